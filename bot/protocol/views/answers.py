"""Answers to a member's questions. They show no more than the board, GO and the officers' numbers do."""

from typing import NamedTuple

from bot.model.conference import Duty
from bot.model.incident import Incident, Phase, Place
from bot.model.members import Member
from bot.model.phones import read_phone, show_phone
from bot.model.phrases import counted, listed, sentences, shortened, stopped
from bot.model.readings import Status
from bot.protocol.callout import go, group_reports
from bot.protocol.core import holders, who_is_paged
from bot.protocol.core.coded_pages import dispatch_phone, ending_in_words
from bot.protocol.core.turn import Turn
from bot.protocol.travel import checkins, expected
from bot.protocol.travel import turnaround as turning
from bot.protocol.views import board, owed
from bot.protocol.views.owed import Owed

_MOST_NAMED = 6


class Answer(NamedTuple):
    text: str
    # False if the bot does not hold what was asked for, so that a person must get the question.
    known: bool = True


def order(turn: Turn, incident: Incident, member: Member) -> Owed | None:
    """What must lead any answer, if the search has ended or the member has been called off."""
    responder, place = incident.responders.get(member.id), incident.place_of(member.id)
    why = "You are not needed now." if incident.responding else _ended(turn, incident)
    if owed.turnaround(incident, member):
        return Owed(f"TURN AROUND and go home. {why} Answer the 444.", (turning.TURNED,))
    stay = f"Stay home. If you have left, TURN AROUND. {why}"
    if responder and responder.stay_since:
        return Owed(f"{stay} Tell me where you are.", expected.WHERE)
    if incident.responding:
        return None
    if place is Place.ONSCENE or incident.afield(member.id):
        return Owed(why, ())
    orders = {Place.ENROUTE: f"TURN AROUND and go home. {why}", Place.HOMEWARD: f"Keep heading home. {why}"}
    return Owed(f"Stay home. {why}" if place is Place.HOME else orders.get(place, stay), ())


def _ended(turn: Turn, incident: Incident) -> str:
    return f"It is over: {ending_in_words(turn, incident)}." if incident.ending else "It is over."


def where(turn: Turn, incident: Incident, member: Member) -> Answer:
    if incident.afield(member.id):
        return Answer("I cannot guide you from the field. Call base by radio.", known=False)
    known = bool(incident.form.get("directions"))
    return Answer(go.directions(turn, incident), known)


def when(turn: Turn, incident: Incident, member: Member) -> Answer:
    callout, responder = who_is_paged.callout_for(incident, member), incident.responders.get(member.id)
    place = incident.place_of(member.id)
    if callout and callout.at and callout.at > turn.now:
        return Answer(f"People are wanted at base at {turn.clock(callout.at)}.")
    if place not in (Place.READY, Place.ENROUTE) or not who_is_paged.sending(turn, callout):
        return Answer("I have no time for you.", known=False)
    if not (responder and responder.told_to_go):
        return Answer("No set time: people are wanted as soon as they have GO.")
    car = incident.car_of(member.id)
    start, eta = (car and car.etd) or responder.start, (car and car.eta) or responder.eta
    if place is Place.READY and start and start > turn.now:
        return Answer(f"Leave at {turn.clock(start)}, as you said.")
    return Answer(
        sentences(
            "Now: leave as soon as you can."
            if place is Place.READY
            else "As soon as you can safely be there.",
            f"Your ETA is {turn.clock(eta)}." if eta and eta > turn.now else "",
        )
    )


def still_on(turn: Turn, incident: Incident, member: Member) -> Answer:
    if incident.phase is Phase.HOLDING:
        state = f"{ending_in_words(turn, incident)}, but teams are still wanted."
    elif who_is_paged.sending(turn, who_is_paged.callout_for(incident, member)):
        state = "Still on: no find has been reported."
    else:
        whom = f"{member.group} is not" if who_is_paged.any_sending(turn, incident) else "Nobody is"
        state = f"Still open, with no find reported. {whom} being sent now."
    update = f"Last update: {stopped(shortened(incident.update))}" if incident.update else "No updates."
    return Answer(sentences(state, update))


def in_command(turn: Turn, incident: Incident, member: Member) -> Answer:
    duty = next((duty for duty in holders.IN_COMMAND if duty in incident.duties), None)
    if not incident.open:
        return whom_to_ring(turn, incident, member)
    leader = (
        f"{holders.holder(turn, incident, duty)} is in command ({duty.name})."
        if duty
        else "Nobody is in command yet."
    )
    return Answer(sentences(leader, dispatch(turn, incident)))


def dispatch(turn: Turn, incident: Incident) -> str:
    desk = holders.dispatch(turn, incident) if incident.open else []
    return f"Dispatch: {listed(one.with_phone for one in desk)}." if desk else ""


def whom_to_ring(turn: Turn, incident: Incident, member: Member) -> Answer:
    if not (desk := dispatch(turn, incident)):
        gdo = own_gdo(turn, incident, member)
        return Answer(f"Nobody is at dispatch. {gdo.text}", gdo.known)
    line, base = dispatch_phone(turn, incident), incident.form.get("base_phone", "")
    number = read_phone(base, turn.conference.region)
    return Answer(
        sentences(
            desk,
            f"Dispatch line {show_phone(line)}." if line and show_phone(line) not in desk else "",
            f"Base phone {show_phone(number) if number else base}." if base else "",
            "In an emergency call 911.",
        )
    )


def own_gdo(turn: Turn, incident: Incident, member: Member, group: str = "") -> Answer:
    group = group or member.group
    state = incident.groups.get(group)
    if state and state.run_by_dispatch and (desk := dispatch(turn, incident)):
        return Answer(f"Dispatch is running {group}. {desk}")
    gdos = holders.gdo_of(turn, incident, group)
    if not gdos:
        return Answer(f"I know of no GDO for {group}.", known=False)
    return Answer(f"{group}'s GDO: {gdos[0].with_phone if group == member.group else gdos[0]}.")


def who_is_going(
    turn: Turn, incident: Incident, member: Member, group: str = "", *, sees_answers: bool = False
) -> Answer:
    """One group by name, and the rest by count. Without `sees_answers`, only those sent or out are named."""
    group = group or member.group
    others = [one for one in group_reports.available(turn, incident, group) if one != member]
    shown = ((one, _progress(incident, one, sees_answers=sees_answers)) for one in others)
    named = [f"{one} ({progress})" for one, progress in shown if progress][:_MOST_NAMED]
    if more := len(others) - len(named):
        named.append(f"{more} more" if named else f"{counted(more, 'member has', 'members have')} said yes")
    report = state.report if (state := incident.groups.get(group)) else None
    total = sum(sum(board.counts(turn, incident, name).values()) for name in incident.groups)
    nobody = f"nobody{' else' if group == member.group else ''} has told me yes"
    return Answer(
        sentences(
            f"From {group}: {listed(named) or nobody}.",
            f"Its GDO reports {group_reports.describe(turn, report)}." if report and report.counts else "",
            f"Reported available in all groups: {total}." if total and len(incident.groups) > 1 else "",
        )
    )


def are_they_going(turn: Turn, incident: Incident, people: list[Member], *, sees_answers: bool) -> Answer:
    said = (
        f"{one}: {_progress(incident, one, sees_answers=sees_answers) or 'no GO, and no word of leaving'}."
        for one in people[:_MOST_NAMED]
    )
    return Answer(sentences(*said))


def _progress(incident: Incident, member: Member, *, sees_answers: bool) -> str:
    responder = incident.responders.get(member.id)
    if responder and responder.place is not Place.READY:
        return responder.place
    if responder and responder.told_to_go:
        return "has GO"
    return f"said {responder.status}" if sees_answers and responder and responder.status else ""


def next_step(turn: Turn, incident: Incident, member: Member) -> Owed:
    """Whether a member may set out, and the most pressing thing that they owe."""
    responder, place = incident.responders.get(member.id), incident.place_of(member.id)
    # Saying that one has arrived or left is not owed until it happens.
    in_time = (
        {checkins.HOMEWARD}
        if owed.check_in(turn, incident, member)
        else {checkins.HOMEWARD, checkins.CHECK_IN}
    )
    due = (item for item in owed.on(turn, incident, member) if in_time.isdisjoint(item.buttons))
    first = next(due, Owed("", ()))
    if go.ENROUTE in first.buttons:
        return Owed("You have GO.", first.buttons)
    at_a_desk = set(holders.duties_of(incident, member)) - {Duty.IC, Duty.AR, Duty.GR}
    status = incident.status_of(member.id)
    if not incident.responding or (responder and responder.told_to_go) or (at_a_desk and not status):
        return first
    if place is Place.ENROUTE:
        return Owed(sentences("You have no GO yet.", first.text), first.buttons)
    if place is not Place.READY:
        return first
    said = (
        f"I have you as {group_reports.answer_in_words(turn, responder)}."
        if responder and status in (Status.NO, Status.MAYBE)
        else ""
    )
    return Owed(sentences(said, "Do not leave without GO.", first.text), first.buttons)
