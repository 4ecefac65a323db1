"""Members who have had GO and have not said where they are. Each may be driving."""

from collections import defaultdict
from datetime import datetime, timedelta

from bot.model.deadlines import Deadline, Due
from bot.model.incident import Incident, Place, Responder
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Ladder, Priority, Topic
from bot.model.phrases import lines, sentences
from bot.model.readings import Times
from bot.protocol.core import holders, questions, who_is_paged
from bot.protocol.core.coded_pages import coded
from bot.protocol.core.turn import Turn
from bot.protocol.travel import checkins

LEFT = Button("I'm en route", "enroute", when="if you have left")
NOT_LEFT = Button("Not yet", "notyet", when="if not yet")
NOT_COMING = Button("Not coming", "avail not coming", when="if you will not go")
WHERE = (
    Button("At home", "home", when="if you are at home"),
    Button("Turning around", "homeward", when="if you are on the road"),
    Button("On scene", "onscene", when="if you are at base"),
)
STAY = "Stay where you are. If you have already left, turn around and go home."
# After this long, an order that nobody answers repeats at the slower pace of an overdue car.
_KEEN = timedelta(minutes=30)


def question_topic(incident: Incident, member_id: int) -> str:
    return incident.topic(Topic.EXPECTED, member_id)


def stay_topic(incident: Incident) -> str:
    return incident.topic(Topic.TURNAROUND, "stay")


def keep_watch(turn: Turn, incident: Incident) -> None:
    """Expect whoever has GO, time their checks, and order them to stay once it is over. Runs every turn."""
    to_stop = []
    for member_id, responder in incident.responders.items():
        if responder.told_to_go and responder.place is Place.READY and not responder.expected_since:
            responder.expected_since, responder.not_left_at = turn.now, None
            _leave_others(turn, incident, turn.roster[member_id])
        if not responder.expected_since:
            continue
        member = turn.roster[member_id]
        if responder.stay_since and _wanted_again(turn, incident, member):
            turn.stop(stay_topic(incident), member=member)
            responder.stay_since, responder.stay_answered, responder.not_left_at = None, False, turn.now
        if responder.stay_since:
            if not responder.stay_answered and not turn.has_deadline(incident, Due.STAY):
                turn.keep_deadline(incident, Due.STAY, "", turn.now + turn.conference.times.turnaround_repeat)
            continue
        if incident.responding:
            _set_checks(turn, incident, member)
        else:
            to_stop.append(member)
    order_to_stay(turn, incident, to_stop)


def _wanted_again(turn: Turn, incident: Incident, member: Member) -> bool:
    sending = who_is_paged.sending(turn, who_is_paged.callout_for(incident, member))
    return incident.responding and (sending or incident.responders[member.id].told_to_go)


def _leave_others(turn: Turn, incident: Incident, member: Member) -> None:
    """Someone is looked for on one incident, the latest to send them."""
    for other in turn.world.incidents.values():
        theirs = other.responders.get(member.id)
        if other is not incident and theirs and not theirs.told_to_go:
            placed(turn, other, member)


def _set_checks(turn: Turn, incident: Incident, member: Member) -> None:
    responder = incident.responders[member.id]
    ask, name = _check_times(turn, incident, member)
    if ask == responder.leave_by:
        return
    if responder.leave_by:
        turn.stop(question_topic(incident, member.id), member=member)
    responder.leave_by, responder.chased = ask, 0
    turn.set_deadline(incident, Due.LEFT, member.id, max(ask, turn.now))
    turn.set_deadline(
        incident, Due.NEVER_LEFT, member.id, max(name, turn.now + turn.conference.times.answer_wait)
    )


def _check_times(turn: Turn, incident: Incident, member: Member) -> tuple[datetime, datetime]:
    """When a member is asked whether they have left, and when dispatch is told that they have not said."""
    responder, car, times = incident.responders[member.id], incident.car_of(member.id), turn.conference.times
    callout = who_is_paged.callout_for(incident, member)
    since = max(at for at in (responder.expected_since, responder.not_left_at) if at)
    leaves = max(since, (car and car.etd) or responder.start or since)
    at_base = [
        at for at in ((car and car.eta) or responder.eta, callout and callout.at) if at and at > leaves
    ]
    due = max(at_base, default=None)
    # Nobody who is wanted at dawn, and gave no time to leave, is woken at midnight to be asked.
    if due and leaves == since and due - since > times.usual_drive:
        return due - times.not_heard_from, due
    ask = leaves + times.ask_if_left
    name = ask + times.not_heard_from
    if due:
        ask = min(ask, due)
        name = min(name, max(due, ask + times.answer_wait))
    return ask, name


def ask_if_left(turn: Turn, incident: Incident, key: str) -> None:
    responder = incident.responders[int(key)]
    car = incident.car_of(int(key))
    # The first in a planned car answers for it.
    if car and car.members[0] != int(key) and car.members[0] in incident.expected():
        return
    if responder.expected_since and not responder.stay_since:
        text = "Have you left for base? I have had no word that you have."
        topic = question_topic(incident, int(key))
        questions.ask(turn, [turn.roster[int(key)]], incident, text, LEFT, NOT_LEFT, NOT_COMING, topic=topic)


def not_heard_from(turn: Turn, incident: Incident, key: str) -> None:
    """Name to their GDOs and dispatch, in one message each, all who are now due to be named."""
    deadlines = turn.world.deadlines
    members = [
        member
        for member in turn.members(incident.expected())
        if str(member.id) == key
        or ((at := deadlines.get(Deadline(incident.id, Due.NEVER_LEFT, str(member.id)))) and at <= turn.now)
    ]
    theirs: dict[Member, list[Member]] = defaultdict(list)
    for member in members:
        responder = incident.responders[member.id]
        base = holders.holders(turn, incident, *holders.IN_COMMAND) if responder.stay_since else []
        readers = holders.all_dispatch(turn, incident) + holders.gdo_of(turn, incident, member.group) + base
        others = [reader for reader in dict.fromkeys(readers) if reader != member]
        for reader in others or [m for m in turn.members(incident.duties.values()) if m != member]:
            theirs[reader].append(member)
        turn.log(incident, Kind.DEADLINE, f"Not heard from: {_standing(turn, member, responder)}")
        responder.chased += 1
        turn.set_deadline(
            incident, Due.NEVER_LEFT, member.id, turn.now + checkins.gap(turn, responder.chased)
        )
    for reader, silent in theirs.items():
        responders = [incident.responders[member.id] for member in silent]
        name = silent[0].name if len(silent) == 1 else "NAME"
        ways = "home, homeward or onscene" if responders[0].stay_since else "enroute, onscene, notyet or home"
        text = lines(
            "NOT HEARD FROM, and may be driving:",
            *(f"- {_standing(turn, m, r)}" for m, r in zip(silent, responders, strict=True)),
            f"Ring them, then record {ways}, like /callout {ways.partition(',')[0]} for {name}.",
        )
        first = any(responder.chased == 1 for responder in responders)
        ladder = Ladder.EVERY_TEXT if first else Ladder.FIRST
        turn.tell([reader], incident, text, priority=Priority.ROLE, ladder=ladder)


def _standing(turn: Turn, member: Member, responder: Responder) -> str:
    assert responder.expected_since
    if responder.stay_answered:
        fact = "knows that it is over, and has not said where they are"
    elif responder.stay_since and not turn.routes(member):
        fact = "cannot be paged, so does not know to stay or turn around"
    elif responder.stay_since:
        fact = "has not answered the order to stay or turn around, so may be inbound"
    else:
        fact = "has not reported leaving" + (f", ETA {turn.clock(responder.eta)}" if responder.eta else "")
    return f"{member.with_phone} had GO at {turn.clock(responder.expected_since)} and {fact}."


def order_to_stay(turn: Turn, incident: Incident, members: list[Member]) -> None:
    """Give one order for both cases, since nobody knows which is true, and chase it like a 444."""
    if not members:
        return
    times = turn.conference.times
    for member in members:
        responder = incident.responders[member.id]
        responder.told_to_go, responder.leave_by, responder.chased = False, None, 0
        responder.stay_since, responder.stay_answered = turn.now, member == turn.author
        turn.stop(question_topic(incident, member.id), member=member)
        turn.stop(incident.topic(Topic.GO, "own"), member=member)
        turn.clear_deadlines(incident, Due.LEFT, key=member.id)
        wait = times.not_heard_from if member == turn.author else times.still_inbound
        turn.set_deadline(incident, Due.NEVER_LEFT, member.id, turn.now + wait * bool(turn.routes(member)))
    _page_stay(turn, incident, [member for member in members if member != turn.author])
    if turn.author in members:
        body = "You had GO yourself, and have not said where you are."
        message = coded(turn, incident, _code(incident) or "444", body, buttons=WHERE)
        turn.page(
            [turn.author],
            message,
            incident=incident,
            code=_code(incident),
            priority=Priority.REPLY,
            topic=stay_topic(incident),
        )
    turn.set_deadline(incident, Due.STAY, "", turn.now + times.turnaround_repeat)


def _code(incident: Incident) -> str | None:
    """The code of the find or suspension that the order to stay follows, if it follows one."""
    ending = incident.ending
    return ending.code if ending and not incident.responding and ending.code != "000" else None


def _page_stay(turn: Turn, incident: Incident, members: list[Member]) -> None:
    code, ending = _code(incident), incident.ending
    why = "The callout was a mistake." if ending and ending.code == "000" else ""
    dispatcher = next(iter(holders.dispatch(turn, incident)), None)
    body = sentences(why, STAY, "Tell me which.")
    message = coded(
        turn, incident, code or "444", body, short=sentences(why, STAY), buttons=WHERE[:2], sender=dispatcher
    )
    turn.page(
        members,
        message,
        incident=incident,
        code=code,
        priority=Priority.TURNAROUND,
        ladder=Ladder.EVERY,
        topic=stay_topic(incident),
    )


def repeat_stay(turn: Turn, incident: Incident, key: str) -> None:
    silent = {
        member: responder.stay_since
        for member in turn.members(incident.expected())
        if (responder := incident.responders[member.id]).stay_since and not responder.stay_answered
    }
    if not silent:
        return
    for member in silent:
        turn.stop(stay_topic(incident), member=member)
    _page_stay(turn, incident, list(silent))
    times, keen = turn.conference.times, turn.now - max(silent.values()) < _KEEN
    turn.set_deadline(
        incident, Due.STAY, "", turn.now + (times.turnaround_repeat if keen else times.overdue_repeat)
    )


def saw_stay(turn: Turn, incident: Incident, member: Member) -> bool:
    """Whether the order to stay had left for a member when they wrote."""
    responder = incident.responders.get(member.id)
    since = responder.stay_since if responder else None
    return since is not None and turn.saw(member, stay_topic(incident), since)


def acknowledge_stay(turn: Turn, incident: Incident, member: Member) -> None:
    """Stop repeating the order. They are still looked for until they say where they are."""
    responder = incident.responders[member.id]
    turn.answered(member, stay_topic(incident))
    if not responder.stay_answered:
        responder.stay_answered, responder.chased = True, 0
        turn.set_deadline(incident, Due.NEVER_LEFT, member.id, turn.now + turn.conference.times.still_inbound)


def not_left(turn: Turn, incident: Incident, member: Member, times: Times) -> None:
    """Record that a member is still at home. With GO they are asked again later, and without it let go."""
    responder = incident.responder(member.id)
    turn.log(incident, Kind.MOVEMENT, f"{member} has not left")
    if not responder.told_to_go:
        placed(turn, incident, member)
        return
    if responder.chased:
        _tell_found(turn, incident, member, "has not left yet")
    responder.not_left_at, responder.start, responder.eta = turn.written, times.start, times.eta
    if car := incident.car_of(member.id):
        car.etd, car.eta = times.start, times.eta
        for rider in car.members if car.members[0] == member.id else ():
            incident.responder(rider).not_left_at = turn.written
    turn.stop(question_topic(incident, member.id), member=member)


def placed(turn: Turn, incident: Incident, member: Member, where: str = "") -> None:
    """Stop looking for a member, now that they or an officer have said where they are."""
    responder = incident.responders.get(member.id)
    if responder is None or responder.expected_since is None:
        return
    if responder.chased:
        # A journey is news to dispatch and the GDO anyway.
        _tell_found(turn, incident, member, f"is {where or 'accounted for'}", base_only=where in list(Place))
    turn.answered(member, stay_topic(incident))
    turn.stop(question_topic(incident, member.id), member=member)
    turn.clear_deadlines(incident, Due.LEFT, Due.NEVER_LEFT, key=member.id)
    responder.expected_since = responder.leave_by = responder.stay_since = responder.not_left_at = None
    responder.stay_answered, responder.chased = False, 0


def _tell_found(
    turn: Turn, incident: Incident, member: Member, fact: str, *, base_only: bool = False
) -> None:
    """Those who were told to ring someone must hear that they need not."""
    readers = holders.all_dispatch(turn, incident) + holders.gdo_of(turn, incident, member.group)
    readers = [] if base_only else readers
    if incident.responders[member.id].stay_since:
        readers += holders.holders(turn, incident, *holders.IN_COMMAND)
    turn.tell([m for m in readers if m != member], incident, f"Heard from: {member} {fact}.")
