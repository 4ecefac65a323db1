"""Availability, in a member's own words."""

import re
from datetime import timedelta

from bot.handlers.callout import group_reports
from bot.handlers.core import context, names
from bot.handlers.core.command import Command, Scope
from bot.handlers.core.names import leading_name
from bot.handlers.core.permissions import OFFICER_OR_GDO
from bot.handlers.core.request import Request
from bot.handlers.core.which_incident import over
from bot.handlers.travel import guesses, unclear
from bot.handlers.travel import movement as journeys
from bot.language import read_distress, read_news, routine
from bot.model.incident import OUT, ROAD, Car, Incident, Place
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Field, Form, Message
from bot.model.phrases import excerpt, fold, lines, listed, sentences
from bot.model.readings import Distress, MemberReading, Move, Status, Times
from bot.model.refusal import Refused
from bot.model.world import Choice
from bot.protocol.callout import go, level_pages
from bot.protocol.callout import group_reports as reports
from bot.protocol.contact import call_requests
from bot.protocol.core import holders, who_is_paged
from bot.protocol.core.coded_pages import ending_in_words
from bot.protocol.core.turn import Turn
from bot.protocol.duties import gdo_answers, taking, vacancies
from bot.protocol.travel import availability, checkins, expected, turnaround, unplaced
from bot.protocol.travel.riders import Party
from bot.protocol.views import owed

_NUMBER = r"(?:\d\d?|one|two|three|four|five|six|seven|eight|nine|ten)"
_BARE_COUNT = re.compile(
    rf"^(?:(?:yes|ok|we|i|ve|weve|ive|have|got|can|send|sending) )*{_NUMBER} "
    r"(?!(?:min|h|[ap] ?m|ish|o ?clock|and a|to|or|out|away|m\b|eta\b|respond\w* (?:pov|direct))\w*\b)[a-z]"
    rf"|\b(?:first|second|other|last) (?:{_NUMBER}\b(?! ?(?:min|h))|car|truck|team|group)"
)
_SEATS = re.compile(r"\b(?:(?:can|could) (?:take|bring|fit|carry|drive)|room|space|seats?)\b")
_COUNTED = re.compile(r"\b\d\d? ?(?!is\b)([a-z]+)")
# An answer may wait this long in the inbox, behind the callout that it follows.
_IN_LINE = timedelta(seconds=10)


def _involved(incident: Incident, member: Member) -> bool:
    responder = incident.responders.get(member.id)
    hunted = any(member.id in hunt.paged for hunt in incident.hunts.values())
    on_duty = incident.level is not None and bool(holders.duties_of(incident, member))
    return hunted or on_duty or (responder is not None and bool(responder.paged or responder.status))


def _may_be_late(turn: Turn, member: Member, ended: Incident, live: list[int]) -> bool:
    """Whether an answer with no digit could be a late one for an incident that has ended."""
    others = [turn.world.incidents[key] for key in live]
    unanswered = all(incident.status_of(member.id) is None for incident in (ended, *others))
    return unanswered and _involved(ended, member) and all(o.second and o.id > ended.id for o in others)


def _asked(turn: Turn, member: Member, incident: Incident) -> bool:
    """Whether a member's answer could be for this incident."""
    theirs = [other.id for other in turn.world.incidents.values() if _involved(other, member)]
    live = [
        i.id for i in map(turn.world.incidents.__getitem__, theirs) if i.responding or i.may_be_out(member.id)
    ]
    if live:
        return incident.id in live or _may_be_late(turn, member, incident, live)
    # It may be a late answer to the last search that asked them, or to one seen in the channel.
    late = incident.id in theirs[-1:] and not (incident.cancelled and turn.world.open_incidents)
    return late or (incident.responding and incident.level is not None)


def _may_be_driving(request: Request, incidents: list[Incident]) -> None:
    if request.answer().moving:
        unplaced.track(request.turn, request.member, incidents, request.text)


def avail(request: Request) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    if request.fields is not None:
        request.text = request.fields.get("words", "")
    call_requests.answer(turn, member, request.replier.sender.via)
    trouble = bool(request.unread) and read_distress(request.text) >= Distress.TROUBLE
    if not trouble and _group_report(request):
        return
    if request.text.lower().startswith("for ") and turn.roster.matching(request.text.split()[1]):
        _for_another(request)
        return
    reading, car = request.answer(), incident.car_of(member.id)
    setting_out = reading.moving and reading.status is Status.YES
    if _may_have_moved(request) or (
        request.unread and not _safe_to_act_on(request, reading, trouble=trouble)
    ):
        unclear.respond(request)
    elif setting_out and car and car.place is Place.ENROUTE and _says_who_rides(request):
        _on_the_way(request, reading)
    elif car and car.place in ROAD and (times := _times_from_the_road(request, reading)):
        _from_the_road(request, car, times)
    elif reading.status is Status.UNCLEAR or _is_no_answer(request, reading):
        unclear.respond(request)
    elif (unclear.doubts_being_home(request) and not setting_out) or (
        (incident.place_of(member.id) is Place.HOME or (reading.status is Status.YES and not setting_out))
        and not incident.responding
        and unclear.sounds_out(request)
    ):
        unclear.ask_where(request)
    elif setting_out:
        _on_the_way(request, reading)
    elif not incident.open:
        turn.log(incident, Kind.ANSWER, f'After closing: "{request.text}"')
        request.reply(f"{over(turn, incident)} You are not needed; stay where you are.")
    elif turn.written < incident.opened_at - _IN_LINE:
        turn.log(incident, Kind.NOTE, f'Written before the callout: "{request.text}"')
        text = (
            f'Your "{excerpt(request.text, 40)}" was written before this callout, so I have not counted it.'
        )
        request.reply(f"{text} Can you go?", *level_pages.ANSWERS)
    elif not journeys.came_too_late(request, member, None):
        turn.shared.last_records.pop(member.id, None)
        had_go = member.id in incident.expected()
        left = availability.record(
            turn,
            incident,
            member,
            reading,
            request.text,
            at_home=not trouble and _shows_them_at_home(request),
        )
        responder = incident.responder(member.id)
        if (
            responder.doubted_at
            and responder.doubted_at <= turn.written
            and routine.says_they_stayed(request.text)
        ):
            responder.doubted_at = None
        # A GDO who is in hospital or on shift has answered for themselves, and cannot be left with the group.
        tied = reading.status is Status.NO and routine.is_tied_up(request.text)
        _echo(
            request, reading, left, "" if tied else gdo_answers.heard(turn, incident, member), had_go=had_go
        )
        if reading.status is Status.YES:
            _plan_car(request, reading)
        untracked = not (incident.may_be_out(member.id) or request.passed_on)
        if (
            untracked
            and (reading.status is not Status.YES or reading.later)
            and context.may_come_anyway(request.text)
        ):
            passed = request.pass_on(incident, request.text)
            request.reply(f"{passed} If you drive to base for any reason, tell me as you leave.", go.ENROUTE)


def _shows_them_at_home(request: Request) -> bool:
    """Whether a withdrawal after GO is enough to stop looking for its writer on the road."""
    if request.incident.responder(request.member.id).stay_since:
        return routine.says_they_stayed(request.text)
    return not (
        request.unread and (routine.speaks_of_the_road(request.text) or routine.is_strange(request.text))
    )


def _plan_car(request: Request, reading: MemberReading) -> None:
    """Record the riders that a yes names, so that they leave when their driver does."""
    turn, incident, member = request.turn, request.incident, request.member
    try:
        party, doubts = names.party(turn, member, request.text, setting_out=True)
    except Refused:
        return
    # "Can take 2 more" offers seats.
    party.guests = [] if _SEATS.search(fold(request.text)) else party.guests
    free = (
        incident.place_of(one.id) is Place.READY and not holders.tied_to(turn, one, other_than=incident)
        for one in (member, *party.riders)
    )
    if party.lead == member and (party.riders or party.guests) and incident.responding and all(free):
        journeys.carry_out(request, party, Place.READY, reading.times, doubts)
    elif (party.riders or doubts) and not request.passed_on:
        request.reply(sentences(*doubts, str(request.pass_on(incident, request.text))))


def _says_who_rides(request: Request) -> bool:
    party, _ = names.party(request.turn, request.member, request.text, setting_out=True)
    return bool(party.riders or party.guests or party.alone)


def _group_report(request: Request) -> bool:
    """Record the words as a group's report. False if they are not one."""
    turn, incident = request.turn, request.incident
    named, words = group_reports.split_group(request, request.text)
    if not (incident.open and incident.level and (named or group_reports.may_report(request))):
        return False
    report, group = context.report(turn, words, request.at), named or request.member.group
    retimed = report.times_only and group in incident.groups and incident.groups[group].report
    if report.guess and not request.unread:
        group_reports.offer_guess(request, named, report)
        return True
    if report.counts is None and not retimed:
        return False
    group_reports.record_reading(request, named, report, words)
    # A report that was read needs no person, unless its writer may be out.
    request.passed_on = request.passed_on or not turn.world.out_on(request.member.id)
    return True


def _may_have_moved(request: Request) -> bool:
    """Whether words from the road may say that it has ended, and so are no check-in."""
    writer = request.writer
    news = read_news(request.text, request.at, writer)
    return writer.place in ROAD and not news.sure and news.move in (Move.HOME, Move.ARRIVED, Move.NOT_LEFT)


def _safe_to_act_on(request: Request, reading: MemberReading, *, trouble: bool) -> bool:
    """Whether a partly understood message from someone who may be out can still be recorded.

    Setting out only tracks them more closely. Nothing else moves them, or counts as a check-in.
    """
    if request.incident.place_of(request.member.id) in OUT:
        return False
    if reading.status is Status.NO:
        return routine.refuses(request.text)
    return reading.status is Status.YES and (reading.moving or not trouble)


def _times_from_the_road(request: Request, reading: MemberReading) -> Times | None:
    """From a car, a yes is a check-in, and "1930" or "running late" is an ETA."""
    if reading.status is Status.YES:
        return reading.times
    times = request.times()
    return times if reading.status is not Status.NO and times.eta and len(request.text) < 12 else None


def _is_no_answer(request: Request, reading: MemberReading) -> bool:
    """Whether words that read as an answer were said to something other than "can you go?"."""
    turn, incident, member = request.turn, request.incident, request.member
    # "3 going" from a GDO is a count with no levels, and not their own ETA.
    counts = (turn.conference.training_level(word) for word in _COUNTED.findall(fold(request.text)))
    first = turn.roster.matching(fold(request.text).partition(" ")[0])
    of_them = re.search(r"\b(?:they|them|he|she|hes|shes)\b", fold(request.text))
    of_others = (of_them or (first and member not in first)) and not routine.speaks_of_oneself(request.text)
    if (_BARE_COUNT.search(fold(request.text)) or any(counts) or of_others) and group_reports.may_report(
        request
    ):
        return True
    # From base, "leaving in an hour" is about going home.
    if (
        incident.place_of(member.id) is Place.ONSCENE
        and (reading.times.start or reading.times.eta)
        and not reading.moving
    ):
        return True
    if reading.status is Status.YES or not incident.may_be_out(member.id):
        return False
    # To "is all well?" it is trouble, and to "stay or turn around" it does not say where they are.
    if incident.responder(member.id).stay_since:
        return (
            len(request.text.split()) < 2
            or not routine.refuses(request.text)
            or not expected.saw_stay(turn, incident, member)
        )
    if owed.check_in(turn, incident, member) and not owed.turnaround(incident, member):
        return True
    return reading.status is Status.NO and not routine.refuses(request.text)


def _from_the_road(request: Request, car: Car, times: Times) -> None:
    if car.place is Place.ENROUTE and journeys.towards_home(request.text):
        journeys.carry_out(request, Party(request.member), Place.HOMEWARD, times, [])
    else:
        journeys.record_check_in(request, car, times)


def _on_the_way(request: Request, reading: MemberReading) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    party, doubts = names.party(turn, member, request.text, setting_out=True)
    party.lead = member
    if journeys.is_late(request, member, Place.ENROUTE):
        journeys.carry_out(request, party, Place.ENROUTE, reading.times, doubts)
        return
    if incident.place_of(member.id) is Place.ONSCENE:
        if journeys.towards_home(request.text):
            journeys.carry_out(request, party, Place.HOMEWARD, reading.times, doubts)
        else:
            leaving = Choice(
                label="Yes, homeward", text="/callout homeward", member=member.id, incident=incident.id
            )
            request.ask("I have you on scene. Are you on your way home?", {"1": leaving})
        return
    request.recording()
    if incident.responding and not holders.tied_to(turn, member, other_than=incident):
        availability.record(turn, incident, member, reading, request.text)
        gdo_answers.heard(turn, incident, member)
    journeys.carry_out(request, party, Place.ENROUTE, reading.times, doubts)


def _for_another(request: Request) -> None:
    """Record the answer that a member gave a GDO or dispatch by phone."""
    turn, incident = request.turn, request.incident
    if not OFFICER_OR_GDO.allows(turn, request.member, incident):
        raise Refused(OFFICER_OR_GDO.refusal(turn, incident, "answer for someone else"))
    member, words = leading_name(turn, request.text[4:])
    reading = context.answer(turn, member, words, request.at)
    if reading.status is Status.UNCLEAR or not incident.open:
        raise Refused(
            f"Nothing was recorded. Send it like /avail for {member} yes,"
            " ETA 1930, while the incident is open."
        )
    availability.record(turn, incident, member, reading, f"{words} (via {request.member})")
    request.reply(f"Recorded for {member}: {reports.answer_in_words(turn, incident.responder(member.id))}.")


def _echo(
    request: Request, reading: MemberReading, left: list[Incident], became: str, *, had_go: bool
) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    responder = incident.responder(member.id)
    if responder.stay_since:
        request.reply(f"{expected.STAY} Tell me which.", *expected.WHERE[:2])
        return
    if not incident.responding and reading.status is not Status.NO and responder.place not in OUT:
        text = f"Stay where you are: {ending_in_words(turn, incident)}. You are not needed, and thank you."
        request.reply(text, unclear.ON_THE_ROAD)
        return
    if owed.turnaround(incident, member):
        request.reply(
            f"TURN AROUND: {ending_in_words(turn, incident)}.",
            turnaround.TURNED,
        )
        return
    buttons: list[Button] = []
    advice = "From what time?" if responder.later else _advice(turn, incident, member, reading.status)
    if reading.status is Status.NO and responder.place in (Place.ENROUTE, Place.ONSCENE):
        advice = f"I still have you {responder.place}. Tell me when you turn for home."
        buttons = [checkins.HOMEWARD, checkins.ARRIVED[Place.HOMEWARD]]
    elif responder.expected_since and reading.status is Status.NO:
        advice, buttons = "Where are you? You had GO, so I must know.", list(expected.WHERE[:2])
    elif reading.status is Status.NO and had_go:
        advice = "If you had already set out, tell me, so that I can see you home."
        buttons = [unclear.ON_THE_ROAD]
    offered = [
        d
        for d in taking.offered_to(turn, incident, member)
        if d in incident.hunts and member.id not in incident.hunts[d].passed
    ]
    if reading.status is Status.NO and incident.level is None:
        for duty in offered:
            vacancies.pass_up(turn, incident, member, duty)
        offered = []
    buttons += [Button(f"Take {duty.name}", f"take {duty}") for duty in offered]
    state = incident.groups.get(member.group)
    report_owed = state and state.gdo == member.id and incident.ending is None and state.report_due
    text = lines(
        sentences(f"Recorded: {reports.answer_in_words(turn, responder)}.", advice),
        "You stay in command until someone takes over, and I am paging for an IC."
        if reading.status is Status.NO and member in holders.holders(turn, incident, *holders.IN_COMMAND)
        else "",
        *(f"You are no longer counted for {other.name}." for other in left),
        f"Still wanted: {listed(duty.name for duty in offered)}." if offered else "",
        sentences(
            became,
            f"{member.group}'s report is due at {turn.clock(state.report_due)}."
            if state and state.report_due and report_owed
            else "",
        ),
        "Wrong? Just tell me again.",
    )
    guesses.echo(request, reading.times, text, *buttons)


def _advice(turn: Turn, incident: Incident, member: Member, status: Status) -> str:
    if status is Status.MAYBE:
        return "Tell me when you know."
    if status is Status.NO or incident.place_of(member.id) in OUT:
        return ""
    if not who_is_paged.wanted(turn, who_is_paged.callout_for(incident, member), member):
        return "You are not asked to go yet. Do not leave."
    if go.missing(turn, incident):
        return "Wait for GO before you leave."
    # Where numbers are limited, GO may not follow.
    callout = who_is_paged.callout_for(incident, member)
    limited = callout is not None and (
        callout.number or who_is_paged.level_of(turn, callout).staff is not None
    )
    return (
        "Numbers are limited, and GO is a message of its own."
        if limited and not incident.responder(member.id).told_to_go
        else ""
    )


def _form(request: Request) -> Form:
    if group_reports.may_report(request) and request.incident.level:
        return group_reports.form(request)
    field = Field("words", "Can you go?", hint="yes, no or maybe, with your ETA")
    return Form("Availability", "avail", (field,), in_words=Message(field.label, buttons=level_pages.ANSWERS))


COMMANDS = (
    Command(
        "avail",
        "[for NAME] TEXT",
        "give your availability, or as a GDO the group's",
        avail,
        scope=Scope.RECENT,
        about=_asked,
        meanwhile=_may_be_driving,
        form=_form,
    ),
)
