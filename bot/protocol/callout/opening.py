"""Opening an incident, shutting it down, and archiving it."""

import re

from bot.model.deadlines import Due
from bot.model.incident import OUT, Incident, Phase
from bot.model.log import Kind
from bot.model.messages import Topic
from bot.model.phrases import sentences, stopped
from bot.model.refusal import Refused
from bot.protocol.core import last_record, questions
from bot.protocol.core.turn import Turn
from bot.protocol.core.undo import overtake
from bot.protocol.safety import accounting

TITLE_LENGTH = 48


def next_number(turn: Turn) -> int | None:
    busy = {i.number for i in turn.world.incidents.values() if i.open or i.at(*OUT)}
    digits = ((turn.shared.last_number + step) % 9 + 1 for step in range(9))
    return next((digit for digit in digits if digit not in busy), None)


def open_incident(turn: Turn, details: str, *, drill: bool = False) -> Incident:
    net, number = turn.shared, next_number(turn)
    if number is None:
        raise Refused(
            "Nine incidents are open, and each needs its own digit. Close one first. Nobody was paged."
        )
    net.last_incident += 1
    net.last_number = number
    phone = next((i.phone for i in turn.world.open_incidents if i.phone and i.drill == drill), "")
    incident = Incident(id=net.last_incident, number=number, opened_at=turn.now, drill=drill, phone=phone)
    incident.second = bool(turn.world.open_incidents)
    turn.world.incidents[incident.id] = incident
    describe(incident, details)
    turn.log(incident, Kind.DECISION, sentences(f"Opened incident {incident.number}.", details))
    turn.set_deadline(incident, Due.LAPSE, "", turn.now + turn.conference.times.alert_lapse)
    return incident


def describe(incident: Incident, details: str) -> None:
    """Add to what is known. The first words also name the incident."""
    details = " ".join(details.split())
    if details and details not in incident.details:
        incident.details = sentences(stopped(incident.details), details)
        incident.title = incident.title or _title(details)


def _title(details: str) -> str:
    if len(details) <= TITLE_LENGTH:
        return details.rstrip(".")
    start = details[: TITLE_LENGTH + 1].rpartition(" ")[0] or details[:TITLE_LENGTH]
    # Half a coordinate is worse than none, so a cut title stops before a run of figures.
    return (re.sub(r"(\s+(\S*\d\S*|[A-Z]{1,2},?))+$", "", start) or start).rstrip(".,;:") + "..."


def shut(turn: Turn, incident: Incident, *, cancelled: bool) -> None:
    """Stop all that an incident has running."""
    incident.phase, incident.closed_at, incident.cancelled = Phase.CLOSED, turn.now, cancelled
    incident.hunts, incident.handovers, incident.todos, incident.going = {}, [], {}, False
    for state in incident.groups.values():
        state.unanswered = None
        state.waiting = None
    for responder in incident.responders.values():
        responder.owes_ack = False
    for key in [key for key, summons in turn.shared.summonses.items() if summons.incident == incident.id]:
        del turn.shared.summonses[key]
    overtake(turn, incident)
    turn.waive(incident)
    turn.clear_deadlines(incident)
    # News of the end must still reach those it has not reached.
    for part in (
        Topic.CALLOUT,
        Topic.GO,
        Topic.DUTY,
        Topic.GDO,
        Topic.REPORT,
        Topic.TODO,
        Topic.SUMMONS,
        Topic.TURNAROUND,
    ):
        turn.stop(incident.topic(part))
    turn.set_deadline(incident, Due.ARCHIVE, "", turn.now + turn.conference.times.late_replies)


def archive(turn: Turn, incident: Incident, key: str) -> None:
    if accounting.anyone_out(turn, incident):
        turn.set_deadline(incident, Due.ARCHIVE, "", turn.now + turn.conference.times.late_replies)
        return
    incident.archived = True
    turn.clear_deadlines(incident)
    turn.clear_deadlines(None, Due.ATTENTION, key=incident.id)
    questions.forget(turn, incident)
    last_record.forget(turn, incident)
    # The numbers start again only when no old button could mean a new item.
    if len(turn.world.incidents) == 1:
        turn.shared.last_attention = 0
    turn.shared.last_pages = {
        sender: p for sender, p in turn.shared.last_pages.items() if p.incident != incident.id
    }
