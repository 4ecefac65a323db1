"""Where people are. A report is always recorded, even when it breaks procedure: record it, then warn."""

from datetime import datetime, timedelta

from bot.model.conference import Duty
from bot.model.deadlines import Due
from bot.model.incident import OUT, ROAD, Car, Incident, Place, Visit
from bot.model.lifecycle import ODD_MOVES
from bot.model.log import Kind
from bot.model.members import Member, Via
from bot.model.messages import Button, Ladder, Priority, Topic
from bot.model.phrases import excerpt, listed, sentences
from bot.model.readings import Status, Times
from bot.protocol.callout import go
from bot.protocol.core import commitment, holders, questions, who_is_paged
from bot.protocol.core.coded_pages import coded
from bot.protocol.core.turn import Turn
from bot.protocol.duties import first_on_scene
from bot.protocol.safety import accounting
from bot.protocol.travel import checkins, equipment_requests, expected, turnaround, unplaced
from bot.protocol.travel.riders import (
    Party,
    may_be_driven,
    may_have_stayed,
    repeats_the_car,
    riding,
    seat,
    unseat,
)

LONGEST_DRIVE = timedelta(hours=18)


def move(
    turn: Turn, incident: Incident, party: Party, place: Place, times: Times, words: str
) -> tuple[Car, list[str]]:
    """Record that people are at a place. Returns their car, and warnings for whoever reported it."""
    old = incident.car_of(party.lead.id)
    drove = old is not None and old.members[0] == party.lead.id
    members = riding(turn, incident, party, place)
    speaks_apart, driver_unknown = repeats_the_car(old, party, place), may_be_driven(incident, party, place)
    for member in members:
        unplaced.placed(turn, member)
        responder = incident.responder(member.id)
        responder.reported_at = max(turn.written, responder.reported_at or turn.written)
        apart = responder.maybe_apart or (
            place is Place.HOMEWARD and may_have_stayed(turn, incident, member.id)
        )
        named = member in (party.lead, *party.riders)
        if place in OUT or (named and turn.written >= (responder.doubted_at or turn.written)):
            responder.doubted_at = None
        responder.maybe_apart = (apart and not named) or (speaks_apart and member == turn.author)
    turning = any(theirs.turning_since for member in members if (theirs := incident.car_of(member.id)))
    ordered = any(incident.responder(member.id).stay_since for member in members)
    was = {member.id: incident.place_of(member.id) for member in members}
    moved = [member for member in members if was[member.id] is not place]
    remark = None if old and old.turning_since else ODD_MOVES.get((was[party.lead.id], place))
    warnings = [remark] if remark else []
    aboard = turn.members(old.members) if old and old.turning_since else []
    car = seat(turn, incident, old, members, place, party)
    # Whoever turns out not to be in a car that was turned around needs an order of their own.
    put_back = [one for one in aboard if incident.place_of(one.id) is Place.READY]
    for one in put_back if incident.responding else ():
        responder = incident.responder(one.id)
        responder.expected_since = responder.expected_since or turn.now
    expected.order_to_stay(turn, incident, put_back if incident.responding else [])
    fresh, eta_before = car.place is not place or car.heard_at is None, car.eta
    car.place, car.words, car.recalled = place, words, False
    _set_times(turn, incident, car, times, fresh=fresh)

    if (
        place in OUT
        and not incident.open
        and (place is not Place.HOMEWARD or any(p not in OUT for p in was.values()))
    ):
        checkins.reopen(turn, incident, f"{checkins.names(turn, car)} reported {place} after closing.")
    for member in moved:
        warnings += _record(turn, incident, member, place)
        if place in OUT and was[member.id] not in OUT:
            incident.responder(member.id).passenger = member.id != car.members[0]
    if driver_unknown:
        for member in members:
            incident.responder(member.id).passenger = True
    if place is not Place.ENROUTE:
        car.turned = car.turned or (car.turning_since is not None and place is not Place.ONSCENE)
        turnaround.end(turn, incident, car, answered=True)
    checkins.heard(turn, incident, car)
    if place is Place.READY:
        for member in members:
            commitment.commit(turn, incident, member)
            commitment.awake(turn, incident, member)
    if (
        place is Place.ONSCENE
        and moved
        and not incident.responding
        and any(p not in OUT for p in was.values())
    ):
        warnings.append("The search is over.")
    if place is Place.ENROUTE and moved:
        warnings += _check_departure(turn, incident, car, moved, ordered=ordered)
        warnings += [] if checkins.reachable(turn, car) else ["Nobody in this car can be paged."]
    elif place is Place.ENROUTE and turning and not car.turning_since:
        # Whoever parts from a car that was told to turn around is still under that order.
        turnaround.start(turn, incident, [car])

    news = checkins.describe(turn, car)
    turn.log(incident, Kind.MOVEMENT, sentences(f"{news}.", f'Said: "{words}"' if words else ""))
    if moved or fresh or car.eta != eta_before:
        # A few words are only the command; more may hold something that was not understood.
        text = sentences(f"{news}.", *warnings, f'"{excerpt(words)}"' if len(words.split()) > 5 else "")
        watchers = [
            member for member in checkins.watchers(turn, incident, car) if member.id not in car.members
        ]
        turn.tell(watchers, incident, text, priority=Priority.DISPATCH if warnings else Priority.REMINDER)
    arrived_together = place is Place.ONSCENE and old is car and set(was.values()) == {Place.ENROUTE}
    _tell_riders(turn, incident, car, [] if arrived_together else moved)
    if old and old is not car and old.members:
        checkins.rename(turn, incident, old)
    if old and old is not car and not party.alone:
        left_at_base = drove and place is Place.HOMEWARD and old.place is Place.ONSCENE
        if left_at_base or any(incident.responders[key].maybe_apart for key in old.members):
            _ask_about_riders(turn, incident, party, old, place)
    for other in party.in_other_cars if place is Place.ENROUTE else ():
        if incident.place_of(other.id) is Place.READY and not holders.tied_to(
            turn, other, other_than=incident
        ):
            theirs, _ = move(turn, incident, Party(other), place, Times(), words)
            warnings.append(f"In another car, {checkins.describe(turn, theirs)}.")
    return car, warnings


def _ask_about_riders(turn: Turn, incident: Incident, party: Party, old: Car, place: Place) -> None:
    """Ask whether those who were not moved with the car are in it. Until one says so, they are not."""
    riders = [rider for rider in turn.members(old.members) if rider not in party.without]
    if not riders or party.riders:
        return
    topic, names = incident.topic(Topic.CHECKIN, old.id, "riders"), ", ".join(map(str, riders))
    verb = place.replace(" ", "")
    yes = Button("With me", f"{verb} with {names}", when="if they are")
    no = Button("Not with me", "checkin" if place in ROAD else verb, when="if not")
    where = "in your car" if place in ROAD else "with you"
    text = f"You came with {listed(riders)}, whom I still have {old.place}. Are they {where}?"
    questions.ask(turn, [party.lead], incident, text, yes, no, topic=topic)
    news = "has left for home" if place is Place.HOMEWARD else f"is {place}"
    button = (
        Button("I am in that car", f"{verb} with {party.lead}", when="if you are in that car")
        if place in ROAD
        else Button(f"I am {place}", verb, when="if you are too")
    )
    riders = [rider for rider in riders if turn.routes(rider) != (Via.PAGER,)]
    text = f"{party.lead} {news}. I still have you {old.place}."
    turn.tell(riders, incident, text, button, priority=Priority.REMINDER, topic=topic)


def settle_unplaced(turn: Turn, incident: Incident) -> None:
    """Turn around those who may be driving to a search that has ended."""
    for member in turn.members(incident.unplaced):
        words = incident.unplaced[member.id]
        if not (others := [other for other in unplaced.possible(turn, member.id) if other.responding]):
            # It is their own report, so the car's clock runs from when they wrote it.
            written, turn.written_at = turn.written_at, incident.responder(member.id).unplaced_at
            move(turn, incident, Party(member), Place.ENROUTE, Times(), words)
            turn.written_at = written
            continue
        if member.id in incident.unplaced_turned:
            continue
        incident.unplaced_turned.append(member.id)
        turn.set_deadline(None, Due.UNPLACED, member.id, turn.now + turn.conference.times.still_inbound)
        going_on = listed((f"{other.name}, reply {other.number}-ENROUTE" for other in others), "; if to")
        body = (
            f"If you are driving to this one, turn around and reply {incident.number}-HOMEWARD."
            f" If to {going_on}."
        )
        message = coded(turn, incident, "444", body)
        turn.page(
            [member],
            message,
            incident=incident,
            code="444",
            priority=Priority.TURNAROUND,
            ladder=Ladder.EVERY,
            topic=Topic.UNPLACED.path,
        )
        text = (
            f"{member.with_phone} set out and never said for which incident, so may be inbound."
            " I have paged them."
        )
        people = holders.acting(turn, incident, Duty.IC) + holders.all_dispatch(turn, incident)
        turn.tell(people, incident, text, author_too=True)


def check_in(turn: Turn, incident: Incident, car: Car, times: Times, words: str) -> None:
    before = car.eta
    _set_times(turn, incident, car, times, fresh=False)
    changed = car.eta != before
    checkins.heard(turn, incident, car)
    turn.log(
        incident,
        Kind.MOVEMENT,
        sentences(f"Checked in. {checkins.describe(turn, car)}.", f'Said: "{words}"' if words else ""),
    )
    if changed:
        text = sentences(f"New ETA. {checkins.describe(turn, car)}.", f'"{words}"' if words else "")
        turn.tell(checkins.watchers(turn, incident, car), incident, text, priority=Priority.REMINDER)


def _set_times(turn: Turn, incident: Incident, car: Car, times: Times, *, fresh: bool) -> None:
    if fresh:
        promised = car.eta if car.departed is None else None
        promised = promised or incident.responder(car.members[0]).eta
        car.eta = (
            promised
            if car.place is Place.ENROUTE and promised and turn.now < promised < turn.now + LONGEST_DRIVE
            else None
        )
        car.departed = turn.written if car.place in ROAD else car.departed
    if car.place is Place.READY:
        car.etd = times.start or car.etd
    if car.place in (Place.READY, *ROAD):
        # "ETA 1700" at 17:20 is a slip, not tomorrow.
        near = times.eta and (car.place is Place.READY or times.eta - turn.now < LONGEST_DRIVE)
        car.eta = times.eta if near else delayed(car.eta, times)


def delayed(eta: datetime | None, times: Times) -> datetime | None:
    return eta + times.delay if eta and times.delay else eta


def _record(turn: Turn, incident: Incident, member: Member, place: Place) -> list[str]:
    responder, warnings = incident.responder(member.id), []
    if place is not Place.READY:
        # Being at home says nothing of a search that they were sent to later.
        for other in turn.world.incidents.values() if place in OUT else [incident]:
            expected.placed(turn, other, member, place)
        # A 444 takes the place of an order to stay.
        if place is Place.ENROUTE:
            turn.stop(expected.stay_topic(incident), member=member)
    if place in OUT:
        warnings += _leave_others(turn, incident, member)
    if place in (Place.ENROUTE, Place.ONSCENE):
        commitment.commit(turn, incident, member)
    was, responder.place = responder.place, place
    responder.visits.append(Visit(place=place, at=turn.now))
    commitment.awake(turn, incident, member)
    if place is Place.ONSCENE:
        warnings += first_on_scene.arrive(turn, incident, member)
        equipment_requests.deliver(turn, incident, member)
    elif was is Place.ONSCENE:
        warnings += first_on_scene.depart(turn, incident, member)
    if place is Place.HOME:
        responder.told_to_go = False
        turn.stop(incident.topic(Topic.GO, "own"), member=member)
    return warnings


def _leave_others(turn: Turn, incident: Incident, member: Member) -> list[str]:
    """Take a member off any other incident that they are out on, since the newer report is true."""
    warnings = []
    for other in turn.world.incidents.values():
        if other is incident:
            continue
        gave_up = first_on_scene.give_up_command(turn, other, member) if other.responding else False
        if other.place_of(member.id) in OUT:
            responder = other.responder(member.id)
            was_on_scene = responder.place is Place.ONSCENE
            unseat(turn, other, member.id)
            responder.place, responder.told_to_go = Place.HOME, False
            responder.visits.append(Visit(place=Place.HOME, at=turn.now))
            if was_on_scene:
                first_on_scene.depart(turn, other, member)
        elif not gave_up:
            continue
        text = f"{member} has left for {incident.name}, and is tracked there from now."
        turn.log(other, Kind.MOVEMENT, text)
        turn.tell(holders.all_dispatch(turn, other) + holders.acting(turn, other, Duty.IC), other, text)
        warnings.append(f"{member} is taken off {other.name}.")
    return warnings


def _check_departure(
    turn: Turn, incident: Incident, car: Car, moved: list[Member], *, ordered: bool
) -> list[str]:
    """Turn a car around if it should not have left. `ordered` is whether it had been told to stay."""
    if not incident.responding or (ordered and not _sending(turn, incident, moved)):
        turnaround.start(turn, incident, [car])
        return ["Turn around." if incident.responding else "The search is over: turn around."]
    if car.turning_since:
        turnaround.start(turn, incident, [car])
        return []
    if lacking := go.missing(turn, incident):
        return [f"Left before GO: the response still needs {listed(lacking)}. Do not start searching."]
    unasked = [
        member
        for member in moved
        if not who_is_paged.wanted(turn, who_is_paged.callout_for(incident, member), member)
        and member not in holders.holders(turn, incident, *holders.IN_COMMAND)
        and not equipment_requests.carries(incident, member)
    ]
    return [f"{listed(unasked)} had not been asked to go. Check with dispatch."] if unasked else []


def _sending(turn: Turn, incident: Incident, members: list[Member]) -> bool:
    return any(who_is_paged.sending(turn, who_is_paged.callout_for(incident, member)) for member in members)


def _tell_riders(turn: Turn, incident: Incident, car: Car, riders: list[Member]) -> None:
    if turn.author is None or car.turning_since:
        return
    # A pager cannot answer.
    riders = [rider for rider in riders if rider != turn.author and turn.routes(rider) != (Via.PAGER,)]
    text = f"{turn.author} has reported you {car.place}."
    if car.place is Place.HOME:
        yes = Button("I am home", "home", when="if you are")
        no = Button("Not home yet", "homeward alone", when="if you are still on the road")
        topic = incident.topic(Topic.CHECKIN, car.id, "home")
        questions.ask(turn, riders, incident, f"{text} Is that right?", yes, no, topic=topic)
        return
    stayed = Button("I'm still on scene", "onscene alone", when="if you have not left")
    fixes = [stayed] if car.place is Place.HOMEWARD and not car.turned else []
    turn.tell(
        riders,
        incident,
        f"{text} If that is wrong, tell me where you are.",
        *fixes,
        priority=Priority.REMINDER,
    )


def follow_restored(turn: Turn, incident: Incident, members: list[Member]) -> None:
    """After an `undo`, bring each car into line with what has happened to the search since."""
    # The GO that went with a departure falls with it, unless they had said yes before.
    for member in [member for member in members if incident.status_of(member.id) is not Status.YES]:
        if (responder := incident.responders.get(member.id)) and not responder.expected_since:
            responder.told_to_go = False
            turn.stop(incident.topic(Topic.GO, "own"), member=member)
    for car in incident.teams.values():
        if car.place is not Place.ENROUTE and not car.recalled:
            turnaround.end(turn, incident, car, answered=False)
        elif car.members and not incident.responding and not car.turning_since:
            turnaround.start(turn, incident, [car])
    if not incident.open and any(not one.accepted for one in accounting.unaccounted(turn, incident)):
        checkins.reopen(turn, incident, "A report that someone was safe has been taken back.")
