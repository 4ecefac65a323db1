"""Who a callout would page, how and when: the production rules on this roster, with nothing sent."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta

from bot.drill.simulation import Sent, Simulation, simulate
from bot.errors import UserError
from bot.model.conference import Duty
from bot.model.members import CHAT, Member, Via
from bot.model.messages import Priority
from bot.model.phrases import counted, excerpt, listed, sentences, span
from bot.model.world import SharedState
from bot.operations.installation import Installation
from bot.paging.gateways.twilio.account import under_limit
from bot.paging.gateways.twilio.sms import segments
from bot.protocol.core import holders
from bot.settings.environment import Settings
from bot.store.database import rows

LENGTH = timedelta(minutes=15)
_BY = {Via.SMS: "text", Via.VOICE: "phone call", Via.SLACK: "Slack", Via.TELEGRAM: "Telegram"}


async def dry_run(installation: Installation, settings: Settings, words: str, now: datetime) -> list[str]:
    """Simulate a command and describe its pages. `words` follow /callout, like `332 groups=BRMRG`."""
    conference, command = installation.conference, words.strip().removeprefix("/callout").strip()
    if not installation.roster:
        raise UserError(f"No roster is stored in {settings.callout_db}. Run callout roster import FILE.")
    async with simulate(conference, installation.roster, now, installation.vias) as simulation:
        await _copy_shared_state(simulation, installation.world.shared)
        simulation.setup.channels = installation.channels
        sender = _sender(simulation)
        sent = await simulation.say(sender.name, f"/callout {command}")
        if code := simulation.last_code(sender.name):
            sent = await simulation.say(sender.name, code)
        if all(one.priority is Priority.REPLY for one in sent):
            answer = next((one.message.text for one in sent), "nothing.")
            raise UserError(f"/callout {command} would page nobody. The bot would answer: {answer}")
        sent += await simulation.wait(LENGTH)
        turn = simulation.engine.view()
    pages = [one for one in sent if not one.edit and one.priority is not Priority.REPLY]
    unreached = {key for incident in turn.world.incidents.values() for key in incident.unreached}
    people = {one.to for one in pages if not one.to.startswith("#")}
    report = [
        f"Dry run of /callout {command}, sent by {sender}, if nobody answers for {span(LENGTH)}."
        " Nothing is sent.",
        f"Routes: {listed(_BY.get(via, via) for via in Via if via in installation.vias)}."
        + ("" if settings.has_channel else " No channel is set up yet, so these are assumed."),
        *_timeline(pages, now),
        "",
        f"Paged: {len(people)} of {counted(len(installation.roster), 'member')}.",
    ]
    if unreached:
        report.append(f"NOT REACHED, having no route: {listed(turn.members(sorted(unreached)))}.")
    texts = [one for one in sent if one.via is Via.SMS]
    report += _queue(texts, now, "text", settings.twilio_sms_per_second, lambda one: segments([one.message]))
    calls = [one for one in sent if one.via is Via.VOICE]
    return report + _queue(calls, now, "call", settings.twilio_calls_per_second, lambda _: 1)


async def _copy_shared_state(simulation: Simulation, real: SharedState) -> None:
    """Copy into the simulation the shared state that affects who is paged, but no running search."""
    shared = SharedState(
        opted_out=real.opted_out, away=real.away, suspended=real.suspended, dispatch_phone=real.dispatch_phone
    )
    async with simulation.engine.database.transaction() as connection:
        await rows(connection, "UPDATE net SET state = ?", shared.model_dump_json())
    await simulation.restart()


def _sender(simulation: Simulation) -> Member:
    turn = simulation.engine.view()
    for member in holders.all_qualified(turn, Duty.AO):
        if {*CHAT, Via.SMS} & {*turn.routes(member)}:
            return member
    raise UserError("No AO on the roster has a route to send a callout from. Run callout doctor.")


def _when(at: datetime, start: datetime) -> str:
    return "At once" if at - start < timedelta(seconds=1) else f"After {span(at - start)}"


def _timeline(pages: list[Sent], start: datetime) -> Iterator[str]:
    moments: dict[str, dict[str, dict[Via, list[str]]]] = defaultdict(lambda: defaultdict(dict))
    for one in pages:
        headline = one.message.text.partition("\n")[0]
        what = headline.partition(":")[0].partition(" (")[0] if one.code else excerpt(headline, 90)
        names = moments[_when(one.at, start)][what].setdefault(one.via, [])
        names += [] if one.to in names else [one.to]
    for when, messages in moments.items():
        yield ""
        yield when
        for what, routes in messages.items():
            yield f"  {what}"
            for via, names in routes.items():
                yield f"    {_BY.get(via, via)} ({len(names)}): {', '.join(names)}"


def _queue(
    sent: list[Sent], start: datetime, noun: str, per_second: float, cost: Callable[[Sent], int]
) -> list[str]:
    """Describe how long these sends would take. Each counts alone, though some may share a text."""
    if not sent:
        return []
    waves: dict[str, list[Sent]] = defaultdict(list)
    for one in sent:
        waves[_when(one.at, start)].append(one)
    unit = "segment" if noun == "text" else noun
    report = ["", f"{noun.title()}s, at {per_second:g} {unit}{'' if per_second == 1 else 's'} a second"]
    free = start
    for when, wave in waves.items():
        units = sum(map(cost, wave))
        free = max(free, wave[0].at) + timedelta(seconds=units / under_limit(per_second).per_second)
        size = sentences(counted(len(wave), noun), f"({counted(units, unit)})" if unit != noun else "")
        wait = math.ceil((free - wave[0].at).total_seconds())
        report.append(
            f"  {when}: {size}, all out within {f'{wait} s' if wait < 300 else span(free - wave[0].at)}"
        )
    return report
