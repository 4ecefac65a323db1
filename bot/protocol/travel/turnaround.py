"""444: every car en route is told by every route, and chased until someone in it answers."""

from collections.abc import Collection

from bot.model.conference import Duty
from bot.model.deadlines import Due
from bot.model.incident import ROAD, Car, Incident, Place
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Ladder, Priority, Topic
from bot.model.phrases import sentences, span
from bot.protocol.callout import go
from bot.protocol.core import holders
from bot.protocol.core.coded_pages import coded
from bot.protocol.core.turn import Turn
from bot.protocol.travel import checkins

TURNING = Button("Turning around", "ack")
# For any message but the 444 itself, since an `ack` answers only a page that has left.
TURNED = Button("Turning around", "homeward", when="once you have turned")


def start(turn: Turn, incident: Incident, cars: list[Car]) -> None:
    times = turn.conference.times
    for car in cars:
        if car.turning_since is None:
            car.turning_since = turn.now
            due = turn.now + times.still_inbound
            turn.expect(
                incident, f"turnaround/{car.id}", f"{turn.roster[car.members[0]]}'s answer to the 444", due
            )
            turn.set_deadline(incident, Due.INBOUND, car.id, due)
        repeat(turn, incident, str(car.id))
        if not checkins.reachable(turn, car):
            still_inbound(turn, incident, str(car.id), "Nobody in the car can be reached.")


def everyone(turn: Turn, incident: Incident, groups: Collection[str] = ()) -> list[Car]:
    """Turn around every car en route, or those that carry someone from these groups."""
    cars = [car for car in incident.cars_at(*ROAD) if car.place is Place.ENROUTE or car.recalled]
    cars = [car for car in cars if not groups or any(m.group in groups for m in turn.members(car.members))]
    start(turn, incident, cars)
    return cars


def call_off(turn: Turn, incident: Incident) -> None:
    """Withdraw the 444, and ask those who turned to come after all."""
    for car in incident.cars_at(*ROAD):
        if car.turning_since or car.turned:
            order = "Keep coming." if car.turning_since else "If you can, turn back towards base and tell me."
            end(turn, incident, car, answered=False)
            car.turned, car.recalled = False, car.place is Place.HOMEWARD
            text = f"Disregard the 444: you are needed after all. {order}"
            buttons = () if car.place is Place.ENROUTE else (go.ENROUTE,)
            members = turn.members(car.members)
            turn.tell(
                members, incident, text, *buttons, priority=Priority.TURNAROUND, ladder=Ladder.EVERY_TEXT
            )


def repeat(turn: Turn, incident: Incident, key: str) -> None:
    car, topic = incident.teams[int(key)], incident.topic(Topic.TURNAROUND, key)
    reasons = {"000": "The callout was a mistake."}
    ending = incident.ending
    why = reasons.get(ending.code, f"{turn.conference.code_name(ending.code)}.") if ending else ""
    turn.set_deadline(incident, Due.TURNAROUND, key, turn.now + turn.conference.times.turnaround_repeat)
    if turn.world.has_emergency(car.members):
        # They are told once. Their line is better kept free for whoever is helping them.
        if car.turning_since != turn.now:
            return
        why = sentences(why, "Your emergency comes first: drive only if it is safe.")
    message = coded(
        turn,
        incident,
        "444",
        sentences(why, "Turn around and go home. Answer as soon as it is safe, or call dispatch."),
        short=sentences(why, "Go home."),
        buttons=(TURNING,),
        sender=next(iter(holders.dispatch(turn, incident)), None),
    )
    turn.stop(topic)
    members = turn.members(car.members)
    turn.page(
        members,
        message,
        incident=incident,
        code="444",
        priority=Priority.TURNAROUND,
        ladder=Ladder.EVERY,
        topic=topic,
    )


def still_inbound(turn: Turn, incident: Incident, key: str, why: str = "") -> None:
    car = incident.teams[int(key)]
    assert car.turning_since
    car.inbound_told = True
    expect = f"Expect them at base at {turn.clock(car.eta)}." if car.eta else "Expect them at base."
    text = sentences(
        f"STILL INBOUND: {checkins.names(turn, car, phones=True)}.",
        why or f"No answer to the 444 in {span(turn.now - car.turning_since)}.",
        "They have an EMERGENCY open." if turn.world.has_emergency(car.members) else expect,
        f"If you reach them: /callout homeward for {turn.roster[car.members[0]]}.",
    )
    turn.log(incident, Kind.DEADLINE, text)
    people = holders.holders(turn, incident, *holders.IN_COMMAND) + checkins.watchers(
        turn, incident, car, alarm=True
    )
    people = [member for member in people if member.id not in car.members]
    turn.tell(
        people,
        incident,
        text,
        priority=Priority.ROLE,
        topic=incident.topic(Topic.INBOUND, key),
        author_too=True,
    )
    turn.set_deadline(incident, Due.INBOUND, key, turn.now + turn.conference.times.overdue_repeat)


def end(turn: Turn, incident: Incident, car: Car, *, answered: bool) -> None:
    """Stop chasing a car's 444: it has answered, arrived or emptied, or the 444 is withdrawn."""
    if car.turning_since is None:
        return
    topic = incident.topic(Topic.TURNAROUND, car.id)
    if answered:
        turn.met(incident, f"turnaround/{car.id}")
        for member in turn.members(car.members):
            turn.answered(member, topic)
        # Base was told to expect them.
        if car.inbound_told and car.place is not Place.ONSCENE:
            text = f"No longer inbound: {checkins.names(turn, car)}."
            turn.tell(holders.acting(turn, incident, Duty.IC), incident, text)
    car.turning_since, car.inbound_told = None, False
    turn.waive(incident, f"turnaround/{car.id}")
    turn.clear_deadlines(incident, Due.TURNAROUND, Due.INBOUND, key=car.id)
    turn.stop(topic)
    turn.stop(incident.topic(Topic.INBOUND, car.id))


def saw(turn: Turn, incident: Incident, member: Member) -> bool:
    """Whether their car's 444 had left for a member when they wrote."""
    car = incident.car_of(member.id)
    if car is None or car.turning_since is None:
        return False
    return turn.saw(member, incident.topic(Topic.TURNAROUND, car.id), car.turning_since)
