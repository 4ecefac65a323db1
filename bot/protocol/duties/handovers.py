"""Handing a duty over. The old holder keeps it until the new one accepts."""

from bot.model.conference import Duty
from bot.model.deadlines import Due
from bot.model.incident import Handover, Incident
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Topic
from bot.model.phrases import sentences, span, stopped
from bot.model.refusal import Refused
from bot.protocol.core import holders
from bot.protocol.core.turn import Briefing, Turn
from bot.protocol.duties.taking import OF_A_GROUP, check_free, drop_handovers, title


def offer(turn: Turn, incident: Incident, giver: Member, duty: Duty, taker: Member, note: str) -> None:
    """Ask someone to take over a duty. The giver keeps it until they accept."""
    if taker == giver:
        raise Refused(f"You hold it already. Name who should relieve you: /callout handover {duty} NAME.")
    if duty in OF_A_GROUP and taker.group != giver.group:
        raise Refused(f"{taker} is in {taker.group}. Name someone in {giver.group}.")
    if duty in (Duty.AO, Duty.IC, Duty.ACA, Duty.DS) and not holders.qualified(turn, taker, duty):
        raise Refused(f"{taker} is not qualified as {duty.name} on the roster. Name someone who is.")
    if not turn.routes(taker):
        raise Refused(f"I have no way to page {taker}, so they could not accept. Name someone else.")
    check_free(turn, incident, taker, duty)
    drop_handovers(turn, incident, duty, giver.group)
    handover = Handover(
        duty=duty, group=giver.group if duty in OF_A_GROUP else "", giver=giver.id, taker=taker.id, note=note
    )
    incident.handovers.append(handover)
    turn.log(incident, Kind.DECISION, sentences(f"Offered {duty.name} to {taker}.", note))
    lead = sentences(
        f"{giver.with_phone} asks you to take over as {title(duty, giver.group)}.", stopped(note)
    )
    buttons = (Button(f"Take {duty.name}", f"take {duty}"), Button("Cannot", f"pass {duty}"))
    topic = incident.topic(Topic.DUTY, "handover", handover.key)
    turn.briefings.append(Briefing(incident, taker, duty, lead, buttons, topic))
    turn.set_deadline(incident, Due.HANDOVER, handover.key, turn.now + turn.conference.times.handover_wait)


def refuse(turn: Turn, incident: Incident, handover: Handover) -> None:
    drop_handovers(turn, incident, handover.duty, handover.group)
    text = (
        f"{turn.roster[handover.taker]} cannot take over."
        f" You are still {title(handover.duty, handover.group)}."
    )
    turn.log(incident, Kind.ANSWER, f"Declined to take over as {handover.duty.name}")
    turn.tell([turn.roster[handover.giver]], incident, text)


def unanswered(turn: Turn, incident: Incident, key: str) -> None:
    [handover] = [handover for handover in incident.handovers if handover.key == key]
    text = (
        f"{turn.roster[handover.taker].with_phone} has not accepted"
        f" in {span(turn.conference.times.handover_wait)}."
        f" You are still {title(handover.duty, handover.group)}. Ring them, or name someone else."
    )
    turn.tell([turn.roster[handover.giver]], incident, text)
