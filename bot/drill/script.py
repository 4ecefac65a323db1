"""Drill scripts: one step a line."""

import re
from collections.abc import AsyncIterator, Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

from bot.drill.simulation import DEFAULT_START, Sent, Simulation
from bot.errors import UserError
from bot.model.members import Member, Roster, Via
from bot.model.phrases import excerpt, read_span
from bot.model.refusal import Refused

LONGEST_WAIT = timedelta(days=400)
_VIA = "|".join(Via)
_SPEECH = re.compile(rf"([^:]+?)(?:\s+\(({_VIA})?(?:,?\s*sent ([^():]+) ago)?\))?\s*:\s*(.*)", re.IGNORECASE)
_ROUTE = re.compile(rf"(hold|fail|timeout|restore)\s+({_VIA})(?:\s+for\s+([^:]+))?", re.IGNORECASE)
_THROTTLE = re.compile(rf"throttle\s+({_VIA})\s+(\d{{1,6}})", re.IGNORECASE)
_UNIT_WORDS = re.compile(r"(?<=[\d\s])(?:(s)ec(?:ond)?|(m)in(?:ute)?|(h)(?:ou)?r|(d)ay)s?\b", re.IGNORECASE)


@dataclass(frozen=True)
class ScriptLine:
    """A route changes (`route`), someone speaks (`name`), time passes (`wait`), or else the bot restarts."""

    line: int
    source: str
    name: str = ""
    text: str = ""
    via: Via | None = None
    wait: timedelta | None = None
    # How long ago the words were written.
    ago: timedelta | None = None
    route: str = ""
    # How many messages a throttle lets through.
    most: int = 0


def read_step(source: str, line: int, roster: Roster) -> ScriptLine:
    """Raises ValueError, with the cause and the fix."""
    word, _, rest = source.replace("\t", " ").partition(" ")
    if source.lower() == "restart":
        return ScriptLine(line, source)
    if word.lower() == "wait" and ":" not in rest:
        return ScriptLine(line, source, wait=_length(rest))
    if throttle := _THROTTLE.fullmatch(source):
        return ScriptLine(line, source, via=Via(throttle[1].lower()), route="throttle", most=int(throttle[2]))
    if route := _ROUTE.fullmatch(source):
        return _route_change(source, line, route, roster)
    speech = _SPEECH.fullmatch(source)
    if not speech:
        raise ValueError(f"cannot read '{excerpt(source, 40)}'; write 'NAME: TEXT', 'wait 5m' or 'restart'")
    member = _member(speech[1], roster)
    via = Via(speech[2].lower()) if speech[2] else None
    if not any(member.address(route) for route in ([via] if via else Via)):
        raise ValueError(f"{member} has no {via or 'route'} on the roster to write from")
    return ScriptLine(
        line, source, member.name, speech[4], via, ago=_length(speech[3]) if speech[3] else None
    )


def _member(name: str, roster: Roster) -> Member:
    try:
        return roster.named(name)
    except Refused as refusal:
        raise ValueError(str(refusal).rstrip(".")) from None


def _route_change(source: str, line: int, found: re.Match[str], roster: Roster) -> ScriptLine:
    state, via = found[1].lower(), Via(found[2].lower())
    member = _member(found[3], roster) if found[3] else None
    if member and state == "hold":
        raise ValueError(f"a whole route is held, not one member's; write 'hold {via}'")
    if member and not member.address(via):
        raise ValueError(f"{member} has no {via} on the roster")
    return ScriptLine(line, source, member.name if member else "", via=via, route=state)


def _length(text: str) -> timedelta:
    length = read_span(_UNIT_WORDS.sub(lambda unit: "".join(unit.groups("")), text))
    if length > LONGEST_WAIT:
        raise ValueError(f"a wait can be at most {LONGEST_WAIT.days}d")
    return length


def read_script(text: str, name: str, roster: Roster, zone: ZoneInfo) -> tuple[datetime, list[ScriptLine]]:
    """The whole script is checked before any of it is played."""
    start = DEFAULT_START
    steps: list[ScriptLine] = []
    for number, raw in enumerate(text.split("\n"), 1):
        source = raw.strip()
        if not source or source.startswith("#"):
            continue
        try:
            if re.match(r"start\s+\S", source, re.IGNORECASE) and not roster.matching(
                source.partition(":")[0]
            ):
                start = _start(source[5:].strip(), zone, first=not steps)
            else:
                steps.append(read_step(source, number, roster))
        except ValueError as error:
            raise UserError(f"{name}, line {number}: {error}.".replace("?.", "?")) from None
    return start, steps


def _start(text: str, zone: ZoneInfo, *, first: bool) -> datetime:
    if not first:
        raise ValueError("'start' must come before the first step; use 'wait' to move the clock")
    try:
        start = datetime.fromisoformat(text)
    except ValueError:
        start = datetime.min  # noqa: DTZ901
    if not 1971 <= start.year <= 2999:
        raise ValueError(f"'{excerpt(text, 40)}' is not a time; write it like 2026-03-14T17:20-04:00")
    return start if start.tzinfo else start.replace(tzinfo=zone)


async def take(simulation: Simulation, step: ScriptLine) -> list[Sent]:
    if step.wait is not None:
        sent = await simulation.wait(step.wait)
    elif step.route == "throttle" and step.via:
        sent = await simulation.throttle(step.via, step.most)
    elif step.route and step.via:
        sent = await simulation.set_route(step.via, step.route, step.name)
    elif step.name:
        text = (
            step.text.replace("{code}", simulation.last_code(step.name))
            if "{code}" in step.text
            else step.text
        )
        sent = await simulation.say(step.name, text, via=step.via, ago=step.ago)
    else:
        sent = await simulation.restart()
    return [one for one in sent if not one.edit]


async def play(
    simulation: Simulation, steps: Iterable[ScriptLine]
) -> AsyncIterator[tuple[ScriptLine, list[Sent]]]:
    for step in steps:
        yield step, await take(simulation, step)
