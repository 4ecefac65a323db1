"""People who may be on the road although no car of theirs is recorded."""

from datetime import datetime

from bot.model.deadlines import Due
from bot.model.incident import Incident, Place
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Ladder, Message, Priority, Topic
from bot.model.phrases import excerpt, listed
from bot.protocol.callout import go
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn


def unplaced(turn: Turn, member: Member, incidents: list[Incident], words: str) -> None:
    """Track a traveller on every open incident until they say which one."""
    for incident in incidents:
        incident.unplaced[member.id] = words
        turn.log(incident, Kind.MOVEMENT, f'{member} has set out, perhaps for this incident: "{words}"')
    turn.set_deadline(None, Due.UNPLACED, member.id, turn.now + turn.conference.times.turnaround_repeat)


def possible(turn: Turn, member_id: int) -> list[Incident]:
    return [incident for incident in turn.world.incidents.values() if member_id in incident.unplaced]


def placed(turn: Turn, member: Member) -> None:
    if incidents := possible(turn, member.id):
        for incident in incidents:
            del incident.unplaced[member.id]
        turn.clear_deadlines(None, Due.UNPLACED, key=member.id)
        turn.answered(member, Topic.UNPLACED.path)


def ask_again(turn: Turn, _: Incident | None, key: str) -> None:
    member, incidents = turn.roster[int(key)], possible(turn, int(key))
    if not incidents:
        return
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


def _should_have_left(turn: Turn, incident: Incident, member_id: int) -> datetime | None:
    responder, car = incident.responders[member_id], incident.car_of(member_id)
    if not (responder.told_to_go and responder.place is Place.READY and incident.responding):
        return None
    # The first in a planned car answers for it.
    if car and car.members[0] != member_id:
        return None
    start, eta = (car.etd, car.eta) if car else (responder.start, responder.eta)
    return start + turn.conference.times.checkin_grace if start else eta


def watch_departures(turn: Turn, incident: Incident) -> None:
    """Set a check for the time at which each member with GO said they would leave."""
    for member_id, responder in incident.responders.items():
        if responder.told_to_go or responder.leave_by:
            due = _should_have_left(turn, incident, member_id)
            if due != responder.leave_by:
                responder.leave_by = due
                turn.clear_deadlines(incident, Due.LEFT, Due.NEVER_LEFT, key=member_id)
                if due:
                    turn.set_deadline(
                        incident,
                        Due.LEFT,
                        member_id,
                        max(due, turn.now + turn.conference.times.checkin_grace),
                    )


def ask_if_left(turn: Turn, incident: Incident, key: str) -> None:
    text = "Check in, please: have you left? The time that you gave has passed."
    buttons = (
        go.ENROUTE,
        Button("On scene", "onscene", when="if you are there"),
        Button("Not going", "avail no"),
    )
    turn.tell(
        [turn.roster[int(key)]],
        incident,
        text,
        *buttons,
        priority=Priority.REMINDER,
        topic=incident.topic(Topic.GO),
    )
    turn.set_deadline(incident, Due.NEVER_LEFT, key, turn.now + turn.conference.times.eta_grace)


def never_left(turn: Turn, incident: Incident, key: str) -> None:
    member = turn.roster[int(key)]
    text = (
        f"{member.with_phone} has GO, is past the time that they gave,"
        " and has not reported leaving. Ring them."
    )
    turn.log(incident, Kind.DEADLINE, text)
    minders = holders.gdo_of(turn, incident, member.group) + holders.dispatch(turn, incident)
    turn.tell([minder for minder in minders if minder != member], incident, text)
