"""A 333 to 400 members on each route, with the provider refusing whatever is over its limit."""

import asyncio

from benchmarks.crowd import crowd
from benchmarks.figures import Figure
from benchmarks.installation import CALLOUT, LATENCY, Arrival, Installation, installed
from bot.model.members import Member, Via
from tests.loopback.slack_api import PER_MINUTE

LIMITS = {
    Via.SMS: "SMS at 3 segments a second",
    Via.TELEGRAM: "Telegram at 30 a second",
    Via.SLACK: f"Slack at {PER_MINUTE['chat.postMessage']} a minute",
}


def _floor(via: Via, sent: list[Arrival]) -> float:
    """The soonest that the limit lets the last of these be handed over."""
    before = sum(arrival.cost for arrival in sent[:-1])
    waits = {
        Via.SMS: before / 3,
        Via.TELEGRAM: before // 30,
        Via.SLACK: before // PER_MINUTE["chat.postMessage"] * 60,
    }
    return waits[via] + LATENCY


def _overtakers(members: list[Member], via: Via, sent: list[Arrival]) -> int:
    """Members with no role or staff training who were paged before some GDO or IC."""
    first = {arrival.address: place for place, arrival in reversed(list(enumerate(sent)))}
    last = max(first[m.address(via)] for m in members if "GDO" in m.roles or m.level == "IC")
    return sum(first[m.address(via)] < last for m in members if not m.roles and m.level != "IC")


def _refusals(site: Installation) -> int:
    return int(len(site.twilio.refused) + len(site.slack.refused) + site.telegram.rate_limited)


async def _route(via: Via, starting: asyncio.Lock) -> list[Figure]:
    members = crowd(400, via)
    await starting.acquire()
    async with installed(members, limits=True) as site:
        began = await site.command(CALLOUT)
        # The rest of the run is spent waiting on the limit, so the next route may start beside it.
        asyncio.get_running_loop().call_later(15 if via is Via.TELEGRAM else 2, starting.release)
        last = await site.reached(members, via, "333", seconds=330)
        sent = [arrival for arrival in site.arrivals(via) if began < arrival.at <= last]
        seconds, floor, name = last + LATENCY - began, _floor(via, sent), LIMITS[via]
        return [
            Figure(f"{name}: last of 400 members", [seconds], "s"),
            Figure(f"{name}: against the floor of {floor:.1f} s", [seconds / floor], "times", 1.1),
            Figure(f"{name}: refusals", [_refusals(site)], "", 0),
            Figure(f"{name}: paged before a GDO or IC", [_overtakers(members, via, sent)], "", 0),
        ]


async def under_limits(_runs: int) -> list[Figure]:
    """One run, since the limits set the time, and it is minutes."""
    starting = asyncio.Lock()
    async with asyncio.TaskGroup() as group:
        routes = [group.create_task(_route(via, starting)) for via in LIMITS]
    return [figure for route in routes for figure in route.result()]
