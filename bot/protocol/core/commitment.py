"""Nobody is committed to two incidents."""

from bot.model.deadlines import Due
from bot.model.incident import Incident, Place
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Topic
from bot.model.readings import Status
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn


def awake(turn: Turn, incident: Incident, member: Member) -> None:
    """Stop the ladders of the pages that a member's word answers. An order that has not left still goes."""
    for topic in (Topic.CALLOUT, Topic.GO, Topic.ENDING):
        turn.answered(member, incident.topic(topic))
    # Someone who answers the channel's post needs no first page of their own.
    callout = incident.topic(Topic.CALLOUT)
    if member == turn.author and turn.written >= incident.opened_at and not turn.saw(member, callout):
        turn.stop(callout, member=member, answered=True)
    if responder := incident.responders.get(member.id):
        responder.owes_ack = False
    incident.unreached.pop(member.id, None)


def commit(turn: Turn, incident: Incident, member: Member) -> list[Incident]:
    """Count a member for this incident. Returns the incidents that they were counted for until now."""
    responder = incident.responder(member.id)
    if responder.status is not Status.YES:
        responder.status, responder.answered_at = Status.YES, turn.now
        responder.in_line = max(other.in_line for other in incident.responders.values()) + 1
        note_answer(turn, incident, member)
    left = []
    for other in turn.world.open_incidents:
        theirs = other.responders.get(member.id)
        if other is incident or theirs is None:
            continue
        turn.stop(other.topic(Topic.CALLOUT), member=member, answered=True)
        if theirs.status is Status.YES and theirs.place is Place.READY:
            theirs.status, theirs.told_to_go, theirs.words = (
                Status.NO,
                False,
                f"Moved to incident {incident.number}",
            )
            theirs.eta = theirs.start = theirs.until = None
            turn.stop(other.topic(Topic.GO, "own"), member=member)
            if other.responding:
                text = f"{member} has moved to {incident.name} and is no longer available for this one."
                turn.log(other, Kind.ANSWER, text)
                turn.tell(
                    holders.gdo_of(turn, other, member.group) + holders.dispatch(turn, other), other, text
                )
                left.append(other)
    return left


def note_answer(turn: Turn, incident: Incident, member: Member) -> None:
    """Queue a member's answer for their GDO, who is shown several at a time."""
    state = incident.groups.get(member.group)
    if state is None or incident.ending or member in holders.gdo_of(turn, incident, member.group):
        return
    if not state.untold:
        turn.set_deadline(incident, Due.DRAFT, member.group, turn.now + turn.conference.times.draft_gap)
    state.untold = list(dict.fromkeys([*state.untold, member.id]))
