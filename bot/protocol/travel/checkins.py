"""Cars on the road: how they are named, the hourly check-in, and who is overdue."""

from datetime import datetime, timedelta

from bot.model.conference import Duty
from bot.model.deadlines import Due
from bot.model.incident import ROAD, Car, Incident, Place, Vacancy
from bot.model.lifecycle import Transition, advance
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Ladder, Message, Priority, Topic
from bot.model.phrases import listed, sentences
from bot.protocol.core import holders, questions
from bot.protocol.core.coded_pages import coded
from bot.protocol.core.turn import Turn
from bot.protocol.duties import vacancies

ARRIVED = {
    Place.ENROUTE: Button("On scene", "onscene", when="when you arrive"),
    Place.HOMEWARD: Button("Home", "home", when="when you arrive"),
}
CHECK_IN = Button("Check in", "checkin", when="if all is well")
_PROBLEM = Button("I have a problem", "problem", when="if not")
HOMEWARD = Button("Homeward", "homeward", when="when you start home")


def names(turn: Turn, car: Car, *, phones: bool = False) -> str:
    return listed([m.with_phone if phones else m.name for m in turn.members(car.members)] + car.guests)


def reachable(turn: Turn, car: Car) -> bool:
    return any(turn.routes(member) for member in turn.members(car.members))


def describe(turn: Turn, car: Car) -> str:
    parts = [
        f"{names(turn, car)}: {'planned' if car.place is Place.READY else car.place}",
        f"leaving {turn.clock(car.etd)}" if car.place is Place.READY and car.etd else "",
        f"left {turn.clock(car.departed)}" if car.place in ROAD and car.departed else "",
        f"ETA {turn.clock(car.eta)}" if car.eta else "",
        "cannot be reached" if car.place in ROAD and not reachable(turn, car) else "",
        "OVERDUE" if car.overdue else "",
        "444 NOT ANSWERED" if car.turning_since else "",
    ]
    return ", ".join(part for part in parts if part)


def watchers(turn: Turn, incident: Incident, car: Car, *, alarm: bool = False) -> list[Member]:
    """The car's GDOs, and dispatch while it is open."""
    dispatch = (holders.all_dispatch if alarm else holders.dispatch)(turn, incident) if incident.open else []
    return holders.gdos_of(turn, incident, turn.members(car.members)) + dispatch


def gap(turn: Turn, told: int) -> timedelta:
    """How long until an alarm that has gone out `told` times is repeated. It doubles three times."""
    longer: int = 2 ** min(told, 3)
    return turn.conference.times.overdue_repeat * longer


def heard(turn: Turn, incident: Incident, car: Car) -> None:
    """Restart a car's check-in clock, from when the word was written.

    Call it whenever the car reports, moves or empties.
    """
    times, on_the_road = turn.conference.times, car.place in ROAD and bool(car.members)
    car.heard_at, car.chased = max(turn.written, car.heard_at or turn.written), 0
    if car.eta and car.eta + times.eta_grace - times.checkin_grace <= car.heard_at:
        car.eta = None
    # Word that was held up on its way says nothing of how they are now.
    if on_the_road and car.overdue and _limit(turn, car) <= turn.now:
        return
    was_overdue, car.overdue = car.overdue, False
    turn.met(incident, f"checkin/{car.id}")
    turn.clear_deadlines(incident, Due.CHECKIN, Due.OVERDUE, Due.ON_SCENE, key=car.id)
    turn.stop(incident.topic(Topic.CHECKIN, car.id))
    if was_overdue and car.members:
        turn.tell(
            watchers(turn, incident, car, alarm=True), incident, f"No longer overdue. {describe(turn, car)}."
        )
    if on_the_road:
        watch(turn, incident, car)


def _limit(turn: Turn, car: Car) -> datetime:
    """When a car that says nothing more is overdue."""
    times = turn.conference.times
    limit = (car.heard_at or turn.now) + times.checkin + times.checkin_grace
    return min(limit, car.eta + times.eta_grace) if car.eta else limit


def watch(turn: Turn, incident: Incident, car: Car) -> None:
    times, limit = turn.conference.times, _limit(turn, car)
    if limit - times.checkin_grace > turn.now:
        turn.set_deadline(incident, Due.CHECKIN, car.id, limit - times.checkin_grace)
    turn.set_deadline(incident, Due.OVERDUE, car.id, max(limit, turn.now))
    turn.expect(incident, f"checkin/{car.id}", f"Check-in from {turn.roster[car.members[0]]}'s car", limit)


def prompt(turn: Turn, incident: Incident, key: str) -> None:
    car = incident.teams[int(key)]
    # A car that is being chased with a 444 needs no second reason to answer.
    if car.turning_since:
        return
    why = f"Your ETA was {turn.clock(car.eta)}." if car.eta and car.eta <= turn.now else ""
    text = sentences(
        "Check in, please: is all well?", why, "One of you is enough." if len(car.members) > 1 else ""
    )
    members, topic = turn.members(car.members), incident.topic(Topic.CHECKIN, car.id)
    questions.ask(turn, members, incident, text, CHECK_IN, _PROBLEM, ARRIVED[car.place], topic=topic)


def overdue(turn: Turn, incident: Incident, key: str) -> None:
    car = incident.teams[int(key)]
    first, car.overdue = not car.overdue, True
    written = (incident.responders[member_id].unread_at for member_id in car.members)
    unread = [at for at in written if at and car.heard_at and at > car.heard_at]
    text = sentences(
        f"OVERDUE: {names(turn, car, phones=True)}, {car.place}.",
        "They have an EMERGENCY open." if turn.world.has_emergency(car.members) else "",
        f"Last heard {turn.clock(car.heard_at)}." if car.heard_at else "",
        f"Wrote at {turn.clock(max(unread))}, but it was no check-in." if unread else "",
        f"ETA was {turn.clock(car.eta)}." if car.eta else "",
    )
    turn.log(incident, Kind.DEADLINE, text)
    if not incident.open:
        reopen(turn, incident, text)
    lead = turn.roster[car.members[0]]
    advice = f"Ring them, then record it: /callout checkin for {lead}."
    ladder = Ladder.EVERY_TEXT if first else Ladder.FIRST
    topic = incident.topic(Topic.CHECKIN, car.id)
    people = [member for member in watchers(turn, incident, car, alarm=True) if member.id not in car.members]
    turn.tell(people, incident, f"{text} {advice}", priority=Priority.ROLE, ladder=ladder, topic=topic)
    if not car.turning_since:
        message = coded(
            turn,
            incident,
            "553",
            "You are overdue. Answer or call now.",
            buttons=(CHECK_IN, ARRIVED[car.place]),
        )
        ladder = Ladder.EVERY if first else Ladder.FIRST
        members = turn.members(car.members)
        turn.page(
            members,
            message,
            incident=incident,
            code="553",
            priority=Priority.ROLE,
            ladder=ladder,
            topic=topic,
        )
    turn.set_deadline(incident, Due.OVERDUE, car.id, turn.now + turn.conference.times.overdue_repeat)


def rename(turn: Turn, incident: Incident, car: Car) -> None:
    """Name what a car still owes after whoever is now first in it."""
    first = turn.roster[car.members[0]]
    labels = {
        f"checkin/{car.id}": f"Check-in from {first}'s car",
        f"turnaround/{car.id}": f"{first}'s answer to the 444",
    }
    for mark in incident.marks:
        mark.label = labels.get(mark.key, mark.label) if mark.open else mark.label


def reopen(turn: Turn, incident: Incident, why: str, *, page_ao: bool = True) -> None:
    """Open dispatch again after closing, and page for an AO unless `page_ao` is false."""
    advance(incident, Transition.REOPEN)
    incident.closed_at, incident.cancelled = None, False
    for state in incident.groups.values():
        state.accepted_homeward = False
    turn.clear_deadlines(incident, Due.ARCHIVE)
    text = f"Dispatch has reopened. {why}"
    turn.log(incident, Kind.DECISION, text)
    turn.post(Message("Dispatch has reopened."), incident)
    turn.tell(holders.all_dispatch(turn, incident), incident, text)
    # Whoever ran dispatch may be asleep by now.
    if page_ao:
        vacancies.start(turn, incident, Duty.AO, Vacancy(since=turn.now, reason=text, relief=True))
        # Whoever's report reopened it did not ask for an AO, and need not hear how the search for one goes.
        incident.hunts[Duty.AO].by = None
