"""The area command authority: asking for one, a disaster, and the ACA's rulings."""

from bot.model.conference import Duty
from bot.model.incident import Incident, Vacancy
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Ladder, Priority, Topic
from bot.model.phrases import sentences, stopped
from bot.protocol.core import holders
from bot.protocol.core.coded_pages import coded
from bot.protocol.core.turn import Turn
from bot.protocol.core.undo import remember
from bot.protocol.duties import taking, vacancies

APPROVE = Button("Approve", "approve")


def activate(
    turn: Turn, incident: Incident, reason: str, *, complexity: bool, phone: str = ""
) -> list[Member]:
    """Page the ACA, or those who could be one. Returns whom it paged."""
    incident.aca_reason = reason
    text = f"{turn.author} has asked for the ACA: {stopped(reason)}"
    turn.log(incident, Kind.DECISION, text)
    topic = incident.topic(Topic.DUTY, Duty.ACA)
    if aca := holders.holders(turn, incident, Duty.ACA):
        remember(turn, "103", incident, topic)
        message = coded(turn, incident, "103", f"You are the ACA. {text}", phone=phone)
        turn.page(
            aca,
            message,
            incident=incident,
            code="103",
            priority=Priority.ROLE,
            ladder=Ladder.EVERY_TEXT,
            topic=topic,
        )
        paged = aca
    else:
        remember(turn, "103", incident, topic).duty = None if Duty.ACA in incident.hunts else Duty.ACA
        hunt = Vacancy(since=turn.now, reason=reason, no_exclusions=complexity, asked_for=True, phone=phone)
        paged = vacancies.start(turn, incident, Duty.ACA, hunt)
    turn.tell(
        [member for member in holders.all_dispatch(turn, incident) if member not in paged], incident, text
    )
    return paged


def declare_conflict(turn: Turn, incident: Incident, member: Member) -> None:
    incident.conflicts = list(dict.fromkeys([*incident.conflicts, member.id]))
    turn.log(incident, Kind.DECISION, "Declared a conflict of interest")
    if Duty.ACA in incident.hunts:
        vacancies.pass_up(turn, incident, member, Duty.ACA)
    if incident.duties.get(Duty.ACA) == member.id:
        hunt = Vacancy(
            since=turn.now, reason=f"{member} has a conflict of interest", relief=True, asked_for=True
        )
        vacancies.start(turn, incident, Duty.ACA, hunt)


def disaster(turn: Turn, incident: Incident, words: str, phone: str, *, opened: bool) -> list[Member]:
    """Tell everyone of a disaster (999). From now the ACA must approve every commitment."""
    topic = incident.topic(Topic.DISASTER)
    last = remember(turn, "999", incident, topic, incident.topic(Topic.DUTY, Duty.ACA))
    last.opened = opened
    last.duty = None if Duty.ACA in incident.hunts or Duty.ACA in incident.duties else Duty.ACA
    incident.disaster, incident.aca_reason = True, sentences("Disaster.", words)
    for other in turn.world.open_incidents:
        other.aca_approved = False
    turn.log(incident, Kind.DECISION, sentences("999 Disaster.", words))
    body = sentences(
        "" if opened else stopped(words), "Do not set out. The ACA now approves every commitment."
    )
    message = coded(turn, incident, "999", body, phone=phone, details=opened)
    everyone = [member for member in turn.roster if not holders.away(turn, member)]
    turn.page(everyone, message, incident=incident, code="999", priority=Priority.EVERYONE, topic=topic)
    turn.post(message, incident, code="999", groups=("", *turn.roster.groups), topic=topic)
    vacancies.start_if_vacant(turn, incident, Duty.ACA, "Disaster: the ACA must approve every commitment")
    text = "Disaster: nobody is sent until you approve it."
    turn.tell(
        holders.holders(turn, incident, Duty.ACA),
        incident,
        text,
        APPROVE,
        priority=Priority.ROLE,
        topic=topic,
    )
    return everyone


def approve(turn: Turn, incident: Incident) -> None:
    incident.aca_approved = True
    turn.log(incident, Kind.DECISION, "The ACA approves the commitment")


def rule(turn: Turn, incident: Incident, text: str) -> None:
    """Log an ACA's ruling on every open incident, and tell all their officers."""
    incident.rulings.append(text)
    told: list[Member] = []
    for other in turn.world.open_incidents:
        if other.drill == incident.drill:
            turn.log(other, Kind.DECISION, f"ACA ruling: {text}")
            told += turn.members(other.duties.values())
    turn.tell(told, incident, f"ACA ruling by {turn.author}: {stopped(text)}")


def remove(turn: Turn, incident: Incident, duty: Duty, reason: str) -> None:
    commander = turn.roster[incident.duties[duty]]
    text = (
        f"{commander} is removed as {duty.name} after a talk with the ACA:"
        f" {stopped(reason)} Flagged for board review."
    )
    rule(turn, incident, text)
    turn.tell(turn.roster.with_role("CHAIR"), incident, text, priority=Priority.REMINDER)
    incident.removed.append(commander.id)
    taking.vacate(turn, incident, duty, f"The {duty.name} has been relieved")


def certify(turn: Turn, incident: Incident | None, member: Member, *, suspended: bool) -> str:
    others = [member_id for member_id in turn.shared.suspended if member_id != member.id]
    # A drill must leave nobody's real certification changed.
    if not (incident and incident.drill):
        turn.shared.suspended = [*others, member.id] if suspended else others
    text = (
        f"{member}'s certification as IC is {'suspended until the board meets' if suspended else 'restored'}."
    )
    if incident:
        rule(turn, incident, text)
    else:
        turn.log(None, Kind.DECISION, text)
    turn.tell([member], incident, text)
    return text
