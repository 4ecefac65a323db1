"""En route, check-in, on scene, homeward, home."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta

from bot.handlers.core import names
from bot.handlers.core.command import Command, Scope
from bot.handlers.core.permissions import OFFICER_OR_GDO
from bot.handlers.core.request import Request
from bot.handlers.core.which_incident import ask_which
from bot.handlers.travel import counted_teams, guesses
from bot.language import routine
from bot.model.incident import OUT, ROAD, Car, Incident, Place
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button
from bot.model.phrases import excerpt, lines, sentences, span
from bot.model.readings import Status, Times
from bot.model.refusal import Refused
from bot.protocol.callout import go, group_reports
from bot.protocol.core import holders
from bot.protocol.core.coded_pages import ending_in_words
from bot.protocol.travel import checkins, movement, turnaround, unplaced
from bot.protocol.travel.riders import Party

_PLACES = {
    "team": Place.READY,
    "enroute": Place.ENROUTE,
    "onscene": Place.ONSCENE,
    "homeward": Place.HOMEWARD,
    "home": Place.HOME,
}
# Not "leaving home", nor "going home to get my pack".
_TOWARDS_HOME = re.compile(
    r"(?:^|\b(?:route|omw|way|head(?:ing|ed)|going|driving"
    r"|back)\s+(?:to\s+)?)home\b(?!\s+(?:first|to|for)\b)",
    re.IGNORECASE,
)


def towards_home(text: str) -> bool:
    return bool(_TOWARDS_HOME.search(text))


def _incident(request: Request, lead: Member, place: Place | None) -> Incident | None:
    """The incident that a movement belongs to. None if there is none, or the sender had to be asked."""
    turn = request.turn
    recent = list(turn.world.incidents.values())
    tests: tuple[Callable[[Incident], bool], ...] = (
        lambda i: i is request.target,
        # Someone on the way home from one search may be setting out for the next.
        lambda i: (
            place is Place.ENROUTE
            and i.responding
            and i.status_of(lead.id) is Status.YES
            and i.place_of(lead.id) is Place.READY
        ),
        lambda i: i.place_of(lead.id) in OUT,
        lambda i: lead.id in i.unplaced,
        lambda i: i.may_be_out(lead.id),
        lambda i: i.open and i.status_of(lead.id) is Status.YES and i.place_of(lead.id) is not Place.HOME,
        lambda i: i.open and i.level is not None,
        lambda i: i.open,
        lambda i: i is recent[-1],
    )
    for fits in tests:
        if found := [incident for incident in recent if fits(incident)]:
            if len(found) > 1:
                if place in (Place.ENROUTE, Place.ONSCENE) and lead == request.member:
                    unplaced.track(turn, lead, found, request.text or request.verb)
                ask_which(request, found)
                return None
            request.target = found[0]
            return found[0]
    turn.log(None, Kind.MOVEMENT, f"{lead}, with no incident open: {request.verb} {request.text}")
    request.reply(
        "No incident is open, so there is nowhere to go. I have logged your message."
        " If you were called out, phone whoever called you."
    )
    return None


def _party(request: Request) -> tuple[Party, list[str]]:
    """Who a report is about. A bare name is read so that a mistake tracks one too many, not too few."""
    bare = "with" if request.verb in ("enroute", "team") else "for"
    return names.party(
        request.turn,
        request.member,
        request.text,
        bare=bare,
        setting_out=bare == "with" or request.verb == "homeward",
    )


def _may_report_for(request: Request, lead: Member) -> None:
    turn, member = request.turn, request.member
    car = request.incident.car_of(member.id)
    same_car = car is not None and lead.id in car.members
    if lead != member and not same_car and not OFFICER_OR_GDO.allows(turn, member, request.incident):
        raise Refused(OFFICER_OR_GDO.refusal(turn, request.incident, "report someone else's movement"))


def _reported_for_group(request: Request, place: Place | None) -> bool:
    """Record a report that is `for GROUP`. False if it is not one."""
    if not (group := counted_teams.named_group(request)):
        return False
    # "En route for BRMRG" from one of its members is their own departure.
    if place is Place.ENROUTE and not counted_teams.may_report(request, group[0]):
        request.text = group[1]
        return False
    counted_teams.report(request, *group, place)
    return True


def is_late(request: Request, member: Member, place: Place | None) -> bool:
    """Whether a report, or with no `place` an answer, is older than the last one on record."""
    responder = request.incident.responders.get(member.id)
    if responder is None or responder.reported_at is None or responder.reported_at <= request.turn.written:
        return False
    # A later yes does not unsay a departure.
    return not (place in OUT and responder.place is Place.READY and responder.status is not Status.NO)


def came_too_late(request: Request, member: Member, place: Place | None) -> bool:
    """Set aside a report or an answer that is late, and say so."""
    if not is_late(request, member, place):
        return False
    turn, incident = request.turn, request.incident
    responder = incident.responder(member.id)
    words = request.said or request.words
    turn.log(incident, Kind.NOTE, f'Written at {turn.clock(turn.written)}, before a later report: "{words}"')
    standing = (
        group_reports.answer_in_words(turn, responder) if responder.place is Place.READY else responder.place
    )
    # If it is the true one after all, someone is out whom nobody is tracking.
    doubt = request.pass_on(incident, words, loud=True) if place in OUT and responder.place not in OUT else ""
    text = f'Your "{excerpt(words, 40)}" of {turn.clock(turn.written)} came late, after a newer report.'
    request.reply(
        sentences(text, f"I still have {member} as {standing}. If that is wrong, send it again.", str(doubt))
    )
    return True


def report(request: Request) -> None:
    place = _PLACES[request.verb]
    if place is not Place.READY and _reported_for_group(request, place):
        return
    party, doubts = _party(request)
    if not (incident := _incident(request, party.lead, place)):
        return
    _may_report_for(request, party.lead)
    was = incident.place_of(party.lead.id)
    if place is Place.ENROUTE and was in OUT and towards_home(request.text):
        place = Place.HOMEWARD
    if place is Place.READY and any(incident.place_of(rider.id) is Place.ENROUTE for rider in party.riders):
        place = Place.ENROUTE
    if place is Place.READY:
        _check_plan(request, party)
    times = request.times("start" if place is Place.READY else "eta")
    # "On scene in 30" and "home by 9" are still on the road.
    if times.eta and timedelta(0) < times.eta - request.at < movement.LONGEST_DRIVE:
        if place is Place.HOME and was is Place.HOME:
            party.alone = not party.riders
        elif place is Place.HOME and was not in OUT:
            raise Refused(
                f"I have no record of {party.lead} setting out."
                " To say until when you are free: /avail until TIME."
            )
        place = {Place.HOME: Place.HOMEWARD, Place.ONSCENE: Place.ENROUTE}.get(place, place)
    carry_out(request, party, place, times, doubts)


def _check_plan(request: Request, party: Party) -> None:
    if not request.incident.responding:
        raise Refused(f"Do not leave: {ending_in_words(request.turn, request.incident)}.")
    for member in (party.lead, *party.riders):
        if (place := request.incident.place_of(member.id)) in OUT:
            raise Refused(
                f"{member} is {place} already. To add riders to a car on the road:"
                " /callout enroute with NAME."
            )
        if other := holders.tied_to(request.turn, member, other_than=request.incident):
            raise Refused(f"{member} is committed to {other.name}.")


def carry_out(request: Request, party: Party, place: Place, times: Times, doubts: list[str]) -> None:
    turn, incident = request.turn, request.incident
    before, was = incident.car_of(party.lead.id), incident.place_of(party.lead.id)
    if came_too_late(request, party.lead, place):
        _seat_late_riders(request, party)
        return
    request.recording()
    car, warnings = movement.move(turn, incident, party, place, times, request.said or request.text)
    advice, buttons = _what_next(request, car, times)
    if place is Place.HOME and before and before is not car and before.members and before.place in OUT:
        advice = f"Not home yet: {checkins.names(turn, before)}. If they are: /callout home for NAME."
    elif place is Place.HOME and was is Place.READY and incident.responding:
        advice = (
            "There was no report of leaving, and I no longer expect you. If you are still going, say YES."
        )
    elif place in (Place.HOME, Place.HOMEWARD) and was is Place.READY and not incident.responding:
        advice = (
            sentences(f"You are not needed: {ending_in_words(turn, incident)}.", advice) if advice else ""
        )
    late = not incident.responding and place is Place.ENROUTE
    lead = f"TURN AROUND: {ending_in_words(turn, incident)}." if late else ""
    text = lines(
        lead, f"Recorded. {checkins.describe(turn, car)}.", *([] if late else warnings), *doubts, advice
    )
    if warnings or late:
        request.reply(text, *buttons)
    else:
        guesses.echo(request, times if request.member.id in car.members else Times(), text, *buttons)


def _seat_late_riders(request: Request, party: Party) -> None:
    """Track those whom a report names, although it came too late to say where their car is."""
    turn, incident = request.turn, request.incident
    car = incident.car_of(party.lead.id)
    riders = [rider for rider in party.riders if incident.place_of(rider.id) is Place.READY]
    guests = [guest for guest in party.guests if not (car and guest in car.guests)]
    if not (riders or guests):
        return
    if car is None or not (car.place is Place.ENROUTE or (car.place is Place.HOMEWARD and car.turned)):
        # They may have parted since, so a person must find out where each is.
        if not request.passed_on:
            request.reply(str(request.pass_on(incident, request.words, loud=True)))
        return
    aboard = [member for member in turn.members(car.members) if member != party.lead]
    apart = [responder for key in car.members if (responder := incident.responders[key]).maybe_apart]
    whole = replace(party, riders=aboard + riders, guests=guests, without=[], alone=False)
    car, _ = movement.move(turn, incident, whole, car.place, Times(), request.text)
    for responder in apart:
        responder.maybe_apart = True
    request.reply(f"I have added who is with you. {checkins.describe(turn, car)}.")


def _what_next(request: Request, car: Car, times: Times) -> tuple[str, tuple[Button, ...]]:
    turn, incident = request.turn, request.incident
    if request.member.id not in car.members:
        return "Wrong? Send UNDO." if request.said else "", ()
    if car.turning_since:
        return "Answer the 444 once you have turned around.", (turnaround.TURNED,)
    if car.place in ROAD:
        alone = (
            (Button("Just me", "homeward alone", when="if they are not with you"),)
            if car.place is Place.HOMEWARD and car.members[1:] and not car.turned
            else ()
        )
        if car.place is Place.ENROUTE and car.members[1:] and holders.is_gdo(turn, incident, request.member):
            other = turn.roster[next(key for key in car.members if key != request.member.id)]
            alone = (
                Button(
                    "I am not in that car",
                    f"enroute for {other} without me",
                    when="if you are not in that car",
                ),
            )
        eta = "" if car.eta or times.doubtful_eta or car.place is Place.HOMEWARD else "What is your ETA?"
        return sentences(eta, f"I will check on you within {span(turn.conference.times.checkin)}."), (
            checkins.ARRIVED[car.place],
            *alone,
        )
    if car.place is Place.ONSCENE:
        state = incident.groups.get(request.member.group)
        wants_gr = incident.responding and state is not None and state.gr is None and len(incident.groups) > 1
        gr = (
            (Button("Take GR", "take gr", when="to be it"),)
            if wants_gr and not holders.duties_of(incident, request.member)
            else ()
        )
        return sentences("Tell me when you leave.", f"{request.member.group} has no GR yet." if gr else ""), (
            checkins.HOMEWARD,
            *gr,
        )
    if car.place is Place.READY:
        has_go = incident.responder(request.member.id).told_to_go
        return "Tell me when you leave." if has_go else "Leave when you have GO, and tell me.", (go.ENROUTE,)
    if car.members[0] == request.member.id and (car.members[1:] or car.guests):
        return "Thank you.", (Button("Only I am home", "home alone", when="if the others are not home yet"),)
    return "Thank you. Not home yet? Send UNDO.", ()


def check_in(request: Request) -> None:
    if _reported_for_group(request, None):
        return
    party, _ = _party(request)
    if not (incident := _incident(request, party.lead, None)):
        return
    _may_report_for(request, party.lead)
    car = incident.car_of(party.lead.id)
    if car is None or car.place not in OUT:
        # From a car that is out on another search, "heading to this one" is a departure.
        if party.lead == request.member and request.answer().moving:
            report(replace(request, verb="enroute"))
            return
        passed = request.pass_on(incident, request.said or request.words, doubt=True)
        request.reply(
            f"I have no record of that car setting out. {passed} If it is on the road, say so.",
            go.ENROUTE,
            checkins.HOMEWARD,
        )
        return
    joined, doubts = names.party(request.turn, request.member, request.text, setting_out=True)
    newcomers = {rider.id for rider in joined.riders} - set(car.members) or set(joined.guests) - set(
        car.guests
    )
    if newcomers and car.place in ROAD and joined.lead == party.lead:
        carry_out(request, joined, car.place, request.times(), doubts)
    else:
        record_check_in(request, car, request.times())


def record_check_in(request: Request, car: Car, times: Times) -> None:
    turn, member = request.turn, request.member
    # Unread words have put it in doubt that they are still together, so a rider speaks only for themselves.
    if (
        member.id in car.members[1:]
        and car.place in ROAD
        and all(request.incident.responders[key].maybe_apart for key in (member.id, car.members[0]))
    ):
        carry_out(request, Party(member, alone=True), car.place, times, [])
        return
    request.recording()
    movement.check_in(turn, request.incident, car, times, request.text)
    text = f"Checked in. {checkins.describe(turn, car)}."
    if car.turning_since and request.member.id in car.members:
        request.reply(lines("TURN AROUND, then answer the 444.", text), turnaround.TURNED)
    else:
        unknown = "I had no ETA to change. What is it now?" if times.delay and not car.eta else ""
        if times == Times() and routine.speaks_of_a_delay(request.text):
            unknown = "What is your ETA now?"
        arrived = [checkins.ARRIVED[car.place]] if car.place in ROAD else []
        guesses.echo(
            request,
            times if request.member.id in car.members else Times(),
            sentences(text, unknown),
            *arrived,
        )


def _for_another(request: Request) -> bool:
    """Whether the report is about someone else, which by text needs a code: senders can be forged."""
    if group := counted_teams.named_group(request):
        return counted_teams.may_report(request, group[0])
    return _party(request)[0].lead != request.member


def settle(request: Request) -> bool:
    """Find the incident of a report about someone else. False if its sender had to be asked."""
    if group := counted_teams.named_group(request):
        return counted_teams.incident_of(request, group[0]) is not None
    return _incident(request, _party(request)[0].lead, _PLACES.get(request.verb)) is not None


def _command(verb: str, usage: str, does: str) -> Command:
    run = check_in if verb == "checkin" else report
    return Command(verb, usage, does, run, scope=Scope.NONE, pages=_for_another, settle=settle)


COMMANDS = (
    _command("enroute", "[for NAME | GROUP] [with NAMES] [eta TIME]", "report leaving for base"),
    _command("checkin", "[for NAME | GROUP] [eta TIME]", "check in from the road"),
    _command("onscene", "[for NAME | GROUP]", "report arriving at base"),
    _command("homeward", "[for NAME | GROUP] [with NAMES | alone] [eta TIME]", "report leaving for home"),
    _command("home", "[for NAME | GROUP] [alone]", "report arriving home"),
    _command("team", "[for NAME] [with NAMES] [leaving TIME] [eta TIME]", "plan a car before it leaves"),
)
