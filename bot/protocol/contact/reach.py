"""Who answered, who only received, and who could not be reached."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import timedelta
from enum import StrEnum

from bot.model.deadlines import Due
from bot.model.events import Unreached
from bot.model.incident import Incident
from bot.model.log import Attempt, Kind, Progress
from bot.model.members import Member, Via
from bot.model.messages import Topic
from bot.model.phrases import lines, listed
from bot.protocol.core import fault_notices, holders
from bot.protocol.core.turn import Turn
from bot.protocol.safety import attention, emergencies
from bot.protocol.travel import expected, turnaround

# Failures come in a burst, and one list is easier to work through than twenty messages.
GATHER = timedelta(seconds=20)


class Reach(StrEnum):
    """Worst first."""

    UNREACHED = "Not reached"
    QUEUED = "Still queued"
    SENT = "Sent, no answer"
    DELIVERED = "Delivered, no answer"
    ANSWERED = "Answered"


def by_member(attempts: list[Attempt]) -> dict[int, list[Attempt]]:
    grouped = defaultdict(list)
    for attempt in attempts:
        if attempt.member is not None:
            grouped[attempt.member].append(attempt)
    return grouped


def outcome(attempts: list[Attempt]) -> tuple[Reach, str]:
    """How far one member's pages got, and on which routes or why not."""
    if any(attempt.answered for attempt in attempts):
        return Reach.ANSWERED, ""
    errors = list(dict.fromkeys(f"{a.via}: {a.error}" if a.via else a.error for a in attempts if a.error))
    for progress, reach in ((Progress.DELIVERED, Reach.DELIVERED), (Progress.SENT, Reach.SENT)):
        if any(attempt.progress is progress for attempt in attempts):
            vias = dict.fromkeys(
                str(a.via) for a in attempts if a.progress in (Progress.SENT, Progress.DELIVERED)
            )
            return reach, "; ".join([", ".join(vias), *errors])
    if any(a.progress in (Progress.QUEUED, Progress.SENDING) and not a.error for a in attempts):
        return Reach.QUEUED, "; ".join(errors)
    return Reach.UNREACHED, "; ".join(errors) or "withdrawn before it was sent"


def describe(turn: Turn, attempts: list[Attempt], answered_on: Mapping[int, Via] | None = None) -> list[str]:
    sorted_out: dict[Reach, list[str]] = defaultdict(list)
    for member_id, theirs in by_member(attempts).items():
        member, via = turn.roster[member_id], (answered_on or {}).get(member_id)
        reach, detail = (Reach.ANSWERED, "") if via else outcome(theirs)
        if reach is Reach.ANSWERED:
            sorted_out[reach].append(f"{member} ({via})" if via else member.name)
        else:
            sorted_out[reach].append(f"- {member.with_phone}" + (f": {detail}" if detail else ""))
    return [
        f"{reach} ({len(names)}): {', '.join(names)}"
        if reach is Reach.ANSWERED
        else lines(f"{reach} ({len(names)}):", *names)
        for reach in Reach
        if (names := sorted_out[reach])
    ]


def record_unreached(turn: Turn, event: Unreached) -> None:
    incident = turn.world.incidents.get(event.incident or 0)
    if event.member is None:
        if event.recipient.startswith("#"):
            fault_notices.report(
                turn,
                f"I cannot post in {event.recipient} ({event.reason}). Members are still paged directly.",
            )
        return
    if event.topic.startswith((Topic.EMERGENCY.path, Topic.ATTENTION.path)):
        _try_others(turn, incident, event)
    if incident is None or event.topic.startswith(Topic.REPLY.path) or event.member in incident.unreached:
        if incident:
            _check_car(turn, incident, turn.roster[event.member], event)
        return
    member = turn.roster[event.member]
    incident.unreached[member.id] = event.reason
    turn.log(incident, Kind.NOTE, f"Could not reach {member}: {event.reason}")
    if incident.open and not _check_car(turn, incident, member, event):
        if not incident.unreached_untold:
            turn.set_deadline(incident, Due.UNREACHED, "", turn.now + GATHER)
        incident.unreached_untold.append(member.id)


def _try_others(turn: Turn, incident: Incident | None, event: Unreached) -> None:
    """Go on at once to other people if a call for help, or an urgent message, has reached nobody."""
    assert event.member
    emergencies.not_reached(turn, event.topic, event.member)
    if incident:
        attention.not_reached(turn, incident, event.topic, event.member)


def _check_car(turn: Turn, incident: Incident, member: Member, event: Unreached) -> bool:
    """Tell base at once of a 444 that reached nobody in its car. False if the page was no such 444."""
    car, responder = incident.car_of(member.id), incident.responders.get(member.id)
    if (
        responder
        and responder.stay_since
        and not responder.chased
        and event.topic == expected.stay_topic(incident)
    ):
        turn.set_deadline(incident, Due.NEVER_LEFT, member.id, turn.now)
        return True
    if event.code != "444" or car is None or car.turning_since is None:
        return False
    if not car.inbound_told and all(member_id in incident.unreached for member_id in car.members):
        turnaround.still_inbound(turn, incident, str(car.id), "Nobody in the car can be reached.")
    return True


def tell_unreached(turn: Turn, incident: Incident, key: str) -> None:
    members = [m for m in turn.members(incident.unreached_untold) if m.id in incident.unreached]
    incident.unreached_untold = []
    readers: dict[Member, list[Member]] = defaultdict(list)
    for member in members:
        for reader in dict.fromkeys(
            holders.gdo_of(turn, incident, member.group) + holders.dispatch(turn, incident)
        ):
            if reader != member:
                readers[reader].append(member)
    for reader, theirs in readers.items():
        reasons = [f"- {member.with_phone}: {incident.unreached[member.id]}" for member in theirs]
        lead = (
            f"Not reached: {listed(theirs) if len(theirs) < 4 else f'{len(theirs)} members'}."
            " Please try them yourself."
        )
        turn.tell([reader], incident, lines(lead, *reasons))
