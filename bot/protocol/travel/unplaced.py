"""Members who have set out while several incidents are open, and have not said for which."""

from bot.model.deadlines import Due
from bot.model.incident import Incident
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Ladder, Message, Priority, Topic
from bot.model.phrases import excerpt, listed
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn


def track(turn: Turn, member: Member, incidents: list[Incident], words: str) -> None:
    """Track a traveller on every open incident until they say which one."""
    for incident in incidents:
        incident.unplaced[member.id], incident.responder(member.id).unplaced_at = words, turn.written
        turn.log(incident, Kind.MOVEMENT, f'{member} has set out, perhaps for this incident: "{words}"')
    turn.set_deadline(None, Due.UNPLACED, member.id, turn.now + turn.conference.times.turnaround_repeat)


def possible(turn: Turn, member_id: int) -> list[Incident]:
    return [incident for incident in turn.world.incidents.values() if member_id in incident.unplaced]


def placed(turn: Turn, member: Member) -> None:
    if incidents := possible(turn, member.id):
        for incident in incidents:
            del incident.unplaced[member.id]
            incident.unplaced_turned = [other for other in incident.unplaced_turned if other != member.id]
        turn.clear_deadlines(None, Due.UNPLACED, key=member.id)
        turn.stop(Topic.UNPLACED.path, member=member, answered=True)


def ask_again(turn: Turn, _: Incident | None, key: str) -> None:
    member, incidents = turn.roster[int(key)], possible(turn, int(key))
    if not incidents:
        return
    # Any 444 goes again with the question.
    for incident in incidents:
        incident.unplaced_turned = [other for other in incident.unplaced_turned if other != member.id]
    ways = tuple(Button(incident.heading, f"#{incident.id} enroute") for incident in incidents)
    reply = f"Reply {listed((f'{incident.number}-ENROUTE' for incident in incidents), 'or')}."
    message = Message(
        f"Which are you driving to: {listed((i.name for i in incidents), 'or')}?", reply=reply, buttons=ways
    )
    turn.page(
        [member],
        message,
        incident=None,
        priority=Priority.DISPATCH,
        ladder=Ladder.EVERY_TEXT,
        topic=Topic.UNPLACED.path,
    )
    text = (
        f'{member.with_phone} wrote "{excerpt(incidents[0].unplaced[member.id])}"'
        " and has not said for which incident."
        f" Ring them, then send /callout {incidents[-1].number}-enroute for {member} with the right digit."
    )
    minders = [
        m for i in incidents for m in holders.gdo_of(turn, i, member.group) + holders.dispatch(turn, i)
    ]
    turn.tell([minder for minder in minders if minder != member], None, text)
    turn.set_deadline(None, Due.UNPLACED, key, turn.now + turn.conference.times.overdue_repeat)
