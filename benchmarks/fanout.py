"""From `/callout 333` to the last text, with no rate limit: against Apprise, and at ten times the size."""

from statistics import mode
from typing import NamedTuple

from benchmarks import peer
from benchmarks.crowd import crowd
from benchmarks.figures import Figure, ratios
from benchmarks.installation import CALLOUT, LATENCY, installed
from bot.model.members import Via


class Fanout(NamedTuple):
    seconds: float
    megabytes: float | None
    usual_text: str


async def _fan_out(size: int) -> Fanout:
    members = crowd(size, Via.SMS)
    async with installed(members) as site:
        began = await site.command(CALLOUT)
        last = await site.reached(members, Via.SMS, "333")
        return Fanout(last + LATENCY - began, site.peak_megabytes, mode(t.body for t in site.twilio.texts))


async def against_apprise(runs: int) -> list[Figure]:
    phones = [member.phone for member in crowd(400, Via.SMS)]
    ours, plain, threaded = [], [], []
    for _ in range(runs):
        fanout = await _fan_out(len(phones))
        ours.append(fanout.seconds)
        plain.append(await peer.seconds_to_send(phones, fanout.usual_text, None))
        threaded.append(await peer.seconds_to_send(phones, fanout.usual_text, 100))
    return [
        Figure("400 texts, no rate limit: Callout", ours, "s"),
        Figure("400 texts: Apprise", plain, "s"),
        Figure("400 texts: Apprise with 100 threads", threaded, "s"),
        Figure("Callout against Apprise", ratios(ours, plain), "times", 0.15),
        Figure("Callout against Apprise with 100 threads", ratios(ours, threaded), "times", 1),
    ]


async def at_scale(runs: int) -> list[Figure]:
    pairs = [(await _fan_out(400), await _fan_out(4000)) for _ in range(runs)]
    small, large = [pair[0].seconds for pair in pairs], [pair[1].seconds for pair in pairs]
    memory = [pair[1].megabytes for pair in pairs if pair[1].megabytes]
    return [
        Figure("4,000 texts, no rate limit", large, "s"),
        Figure("4,000 members against 400", ratios(large, small), "times", 12),
        *([Figure("4,000 members: peak memory", memory, "MB", 250)] if memory else []),
    ]
