"""A find or a suspension, which goes at once to everyone concerned."""

from collections import defaultdict

from bot.model.conference import Duty
from bot.model.deadlines import Due
from bot.model.incident import OUT, Callout, Car, Ending, Incident, Phase, Place
from bot.model.lifecycle import Transition, advance
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Priority, Topic
from bot.model.phrases import listed, sentences, stopped
from bot.model.readings import Status
from bot.model.refusal import Refused
from bot.model.world import LastPage
from bot.protocol.callout import gdo_pages, group_reports
from bot.protocol.callout.level_pages import ANSWERS
from bot.protocol.core import holders
from bot.protocol.core.coded_pages import ACK, coded, ending_in_words
from bot.protocol.core.turn import Turn
from bot.protocol.core.undo import overtake, remember
from bot.protocol.duties import gdo_answers, vacancies
from bot.protocol.safety import emergencies, unconfirmed
from bot.protocol.travel import checkins, counted_checks, expected, turnaround

_HOLD = "Teams are still needed: keep coming."
_HOLD_WAIT = "Teams are still needed. Leave when you have GO."
_HOLD_ASK = "Teams are still needed. Can you go? Wait for GO."
_ORDERS = {
    Place.READY: "Stand down. No answer is needed.",
    Place.ENROUTE: "Turn around.",
    Place.ONSCENE: "Follow the IC's instructions. Tell me when you leave, and when you are home.",
    Place.HOMEWARD: "Tell me when you are home.",
    Place.HOME: "No answer is needed.",
}
_STAY = "Stay where you are. Do not leave for base. If you have left, turn around and reply HOMEWARD."


def announce(turn: Turn, incident: Incident, code: str, words: str, *, hold: bool = False) -> list[Car]:
    """Send a find or suspension to everyone concerned. Returns the cars told to turn around."""
    same = incident.ending is not None and incident.ending.code == code
    if same and hold == (incident.phase is Phase.HOLDING):
        raise Refused(
            f"That has gone out already ({ending_in_words(turn, incident)}), so nobody was paged again."
        )
    was_ended = incident.phase is Phase.ENDED
    _remember(turn, incident, code)
    advance(incident, Transition.SUSPEND if code == "445" else Transition.HOLD if hold else Transition.FIND)
    incident.ending = Ending(code=code, at=turn.now, words=words)
    for state in incident.groups.values():
        state.end_heard = state.end_heard and was_ended
    name = turn.conference.code_name(code)
    turn.log(
        incident, Kind.DECISION, sentences(f"{code} {name}.", "Teams keep coming." if hold else "", words)
    )
    stand_down(turn, incident, keep_hunts=hold)
    unconfirmed.done(turn, incident, turn.author, *unconfirmed.ENDINGS)
    cars = [] if hold else turnaround.everyone(turn, incident)
    if hold and was_ended:
        turnaround.call_off(turn, incident)
    # The manuals do not say what the statuses mean, so a find carries those words alone.
    _tell_everyone(turn, incident, code, stopped(words) if code == "445" else "", hold=hold)
    return cars


def turn_around(turn: Turn, incident: Incident, groups: list[str]) -> list[Car]:
    """Send 444 to some groups or to all. To all after a hold, it also ends the search."""
    ends = incident.phase is Phase.HOLDING and not groups
    last = _remember(turn, incident, "444")
    if not groups:
        advance(incident, Transition.TURN_AROUND)
    turn.log(incident, Kind.DECISION, f"444: {listed(groups) or 'everyone'} en route is to turn around")
    if ends:
        stand_down(turn, incident)
    cars = turnaround.everyone(turn, incident, groups)
    if ends and incident.ending:
        _tell_everyone(
            turn, incident, incident.ending.code, "No more teams are needed.", hold=False, only_involved=True
        )
    elif incident.responding:
        last.callouts = _stop_sending(turn, incident, groups or list(incident.groups))
        last.reports_due = {group: incident.groups[group].report_due for group in last.callouts}
    return cars


def _stop_sending(turn: Turn, incident: Incident, groups: list[str]) -> dict[str, Callout | None]:
    """Send nobody more from groups that are being turned around. Returns their callouts as they were."""
    before = {name: state.callout for name, state in incident.groups.items() if name in groups}
    for name, callout in before.items():
        incident.groups[name].callout = callout and callout.model_copy(update={"selected": False})
        turn.stop(incident.topic(Topic.CALLOUT, name))
    waiting = [member for member in turn.members(incident.expected()) if member.group in groups]
    expected.order_to_stay(turn, incident, waiting)
    for name in before:
        counted_checks.turn_around(turn, incident, name)
    topic = incident.topic(Topic.ENDING)
    text = (
        f"{turn.author} has turned {listed(before)} around. Nobody more is sent until a level is set again."
    )
    gdo_list = [gdo for name in before for gdo in holders.gdo_of(turn, incident, name)]
    turn.tell(gdo_list + holders.dispatch(turn, incident), incident, text, topic=topic)
    return before


def _remember(turn: Turn, incident: Incident, code: str) -> LastPage:
    overtake(turn, incident)
    last = remember(
        turn, code, incident, *map(incident.topic, (Topic.ENDING, Topic.TURNAROUND, Topic.INBOUND, Topic.GDO))
    )
    last.phase, last.ending = incident.phase, incident.ending
    return last


def stand_down(turn: Turn, incident: Incident, *, keep_hunts: bool = False) -> None:
    """Drop the callout pages still queued, and stop chasing what no longer matters."""
    turn.stop(incident.topic(Topic.CALLOUT))
    turn.stop(incident.topic(Topic.ENDING))
    turn.clear_deadlines(incident, Due.LAPSE, Due.DELAYED)
    for group in incident.groups:
        group_reports.rest(turn, incident, group)
        gdo_answers.release(turn, incident, group)
    if not keep_hunts:
        turn.stop(incident.topic(Topic.GO))
        turn.clear_deadlines(incident, Due.EQUIPMENT)
        for duty in [duty for duty in incident.hunts if duty is not Duty.AO or incident.level is None]:
            vacancies.end(turn, incident, duty)


def concerned(turn: Turn, incident: Incident) -> list[Member]:
    """Everyone who was paged or has answered and has not declined, and everyone with a duty."""
    members = turn.members(key for key, r in incident.responders.items() if r.paged or r.status or r.visits)
    members = [m for m in members if not holders.declined(incident, m) or _may_have_set_out(incident, m)]
    return list(dict.fromkeys(members + turn.members(incident.duties.values())))


def _may_have_set_out(incident: Incident, member: Member) -> bool:
    """Whether a member withdrew after GO, or their last words were not understood."""
    responder = incident.responder(member.id)
    unread, read = responder.unread_at, responder.reported_at
    if responder.withdrew and responder.place is Place.READY:
        return True
    return responder.place not in OUT and unread is not None and (read is None or unread >= read)


def _tell_everyone(
    turn: Turn, incident: Incident, code: str, words: str, *, hold: bool, only_involved: bool = False
) -> None:
    topic, inbound = incident.topic(Topic.ENDING), incident.cars_at(Place.ENROUTE)
    summary = (
        _HOLD
        if hold
        else "Do not leave for base." + (" Everyone en route is being turned around." if inbound else "")
    )
    if incident.level:
        message = coded(turn, incident, code, sentences(words, summary))
        turn.post(message, incident, code=code, groups=("", *incident.groups), topic=topic)

    told = []
    for group, state in incident.groups.items():
        theirs = [car for car in inbound if any(m.group == group for m in turn.members(car.members))]
        body = sentences(
            words,
            _HOLD if hold else "Tell anyone who is about to leave to stay.",
            f"You reported {group_reports.describe(turn, state.report)}."
            if state.report and state.report.counts
            else "",
            f"En route: {'; '.join(checkins.names(turn, car) for car in theirs)}." if theirs else "",
            "" if hold else _about_counted(turn, incident, group),
            f"GDO: acknowledge for {group}.",
        )
        message = coded(turn, incident, code, body, buttons=(ACK,))
        state.end_heard = state.end_heard or (
            not hold and turn.author in holders.gdo_of(turn, incident, group) and not state.waiting
        )
        urgent = state.callout is not None and state.callout.level >= "331"
        told += gdo_pages.page(turn, incident, group, code, message, urgent=urgent, topic=topic)

    alike: dict[str, list[Member]] = defaultdict(list)
    for member in concerned(turn, incident):
        responder, order = incident.responder(member.id), _order(turn, incident, member, hold=hold)
        if (
            member in told
            # These get an order of their own, which is chased.
            or (
                (member.id in incident.unplaced or (responder.expected_since and not responder.stay_since))
                and not hold
            )
            or (only_involved and order != _STAY)
        ):
            continue
        responder.owes_ack = False
        alike[order].append(member)
    for order, members in alike.items():
        buttons = ANSWERS if order == _HOLD_ASK else ()
        message = coded(turn, incident, code, sentences(words, order), buttons=buttons)
        priority = Priority.DISPATCH if order == _STAY else Priority.EVERYONE
        turn.page(members, message, incident=incident, code=code, priority=priority, topic=topic)


def _about_counted(turn: Turn, incident: Incident, group: str) -> str:
    """What a GDO's acknowledgement vouches for, if the group counted people whom it did not name."""
    state = incident.groups[group]
    if not (state.report and state.report.counts and not state.report.by_name) or state.counted:
        return ""
    unnamed = f"I do not know {state.waiting.size} of them by name." if state.waiting else ""
    return sentences(
        unnamed, f"If any that I do not track have left, first send /callout enroute for {group}."
    )


def _order(turn: Turn, incident: Incident, member: Member, *, hold: bool) -> str:
    """What the end of the search means for one member."""
    place, status = incident.place_of(member.id), incident.status_of(member.id)
    if place is Place.ONSCENE and member in holders.holders(turn, incident, *holders.IN_COMMAND):
        return "You stay in command while anyone is on scene."
    if emergencies.own(turn, member):
        return "Your emergency is still open, and comes first."
    if hold and place is Place.ENROUTE:
        return _HOLD
    if place is not Place.READY and (hold or not _may_have_set_out(incident, member)):
        return _ORDERS[place]
    if incident.responder(member.id).stay_since and not hold:
        return expected.STAY
    for other in turn.world.open_incidents:
        if other is not incident and other.responding and other.may_be_out(member.id):
            return f"This is NOT your search. Carry on with {other.heading}."
    if status in (Status.YES, Status.MAYBE) and member != turn.author:
        if not hold:
            return _STAY
        return (
            _HOLD
            if incident.responder(member.id).told_to_go
            else _HOLD_WAIT
            if status is Status.YES
            else _HOLD_ASK
        )
    if holders.duties_of(incident, member):
        return "You stay on duty until dispatch closes."
    if _may_have_set_out(incident, member) and not hold:
        return _STAY
    return _HOLD_ASK if hold else _ORDERS[place]
