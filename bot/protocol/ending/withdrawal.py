"""000: withdraw the sender's last page, tell whoever got it, and undo what it did."""

from collections.abc import Callable

from bot.model.codes import LEVEL_CODES
from bot.model.incident import Ending, Incident, Phase, Place
from bot.model.log import LEFT, Attempt, AttemptsLookup, Kind
from bot.model.members import Member
from bot.model.messages import Ladder, Priority
from bot.model.phrases import excerpt, listed, sentences
from bot.model.world import LastPage
from bot.protocol.callout import go, group_reports, levels, opening
from bot.protocol.contact import call_requests, reach
from bot.protocol.core.coded_pages import coded
from bot.protocol.core.turn import Turn
from bot.protocol.duties import gdo_answers, vacancies
from bot.protocol.ending import find
from bot.protocol.safety import accounting
from bot.protocol.travel import checkins, equipment_requests, turnaround
from bot.protocol.views import board


def withdraw(turn: Turn, sender: Member, then: Callable[[list[Member], str], None]) -> None:
    """Withdraw the sender's last page. `then` gets those who were told, and where things now stand."""
    last = turn.shared.last_pages.pop(sender.id)
    if last.earlier:
        turn.shared.last_pages[sender.id] = last.earlier.model_copy(update={"ask_first": True})
    incident = turn.world.incidents.get(last.incident or 0)
    turn.log(incident, Kind.DECISION, f"000: the {last.code} of {turn.clock(last.at)} is withdrawn")
    topics = (incident.topic(),) if incident and last.opened else tuple(last.topics)
    since = 0 if last.opened else last.serial

    def undo(attempts: list[Attempt]) -> None:
        got_it = [attempt for attempt in attempts if attempt.progress in LEFT]
        members = turn.members(attempt.member for attempt in got_it)
        if incident and last.opened:
            members += turn.members(key for key, responder in incident.responders.items() if responder.status)
        for topic in topics:
            turn.stop(topic, since=since)
        words = f' ("{excerpt(incident.update, 80)}")' if incident and last.code == "update" else ""
        what = f"Disregard the {last.code} of {turn.clock(last.at)}{words}: it was a mistake."
        turned = _undo(turn, incident, last)
        now = _now(turn, incident, last)
        _tell(turn, incident, what, [m for m in dict.fromkeys(members) if m != sender], turned, got_it, now)
        then([member for member in dict.fromkeys(members) if member != sender], now)

    turn.lookups.append(AttemptsLookup(topics, since, undo))


def _undo(turn: Turn, incident: Incident | None, last: LastPage) -> list[Member]:
    """Restore the state from before a page. Returns those who turned around for nothing."""
    if last.summons is not None:
        call_requests.forget(turn, last.summons)
    if last.code == "105":
        for other in [incident] if incident else turn.world.open_incidents:
            other.phone = last.phone or ""
        if not turn.world.open_incidents:
            turn.shared.dispatch_phone = last.phone or ""
    if incident is None:
        return []
    if last.code == "888":
        if not incident.open:
            checkins.reopen(turn, incident, "The 888 was a mistake.", page_ao=False)
        return []
    if not incident.open:
        return []
    if last.opened:
        _cancel(turn, incident)
        return []
    if last.duty:
        vacancies.end(turn, incident, last.duty)
    if last.equipment:
        equipment_requests.close(turn, incident, last.equipment, "withdrawn")
    if last.code == "update":
        incident.updates = [update for update in incident.updates if update != incident.update]
        incident.update = ""
    if last.code == "999":
        incident.disaster = False
    if last.code == "authorisation":
        incident.authorized = ""
    if last.code == "554":
        for group, state in incident.groups.items():
            if state.unanswered and state.unanswered.code == "554":
                gdo_answers.release(turn, incident, group)
    return _restore(turn, incident, last) if last.phase else []


def _cancel(turn: Turn, incident: Incident) -> None:
    if not accounting.anyone_out(turn, incident):
        opening.shut(turn, incident, cancelled=True)
        return
    # People are on the road, so it stays open until they are home.
    incident.phase, incident.ending, incident.disaster = Phase.ENDED, Ending(code="000", at=turn.now), False
    find.stand_down(turn, incident)
    turnaround.everyone(turn, incident)


def _restore(turn: Turn, incident: Incident, last: LastPage) -> list[Member]:
    """Put the phase and the levels back as they were before a change of level, a find or a 444."""
    assert last.phase
    incident.phase, incident.ending = last.phase, last.ending
    for group, callout in (last.callouts or {}).items():
        state = incident.group(group)
        state.callout, state.rest_due = callout, None
        answered = state.report is not None and state.report.at >= last.at
        state.report_due = None if answered else last.reports_due.get(group)
    for group in last.callouts or incident.groups:
        gdo_answers.release(turn, incident, group)
    if not incident.responding:
        find.stand_down(turn, incident)
        turnaround.start(turn, incident, incident.cars_at(Place.ENROUTE))
        return []

    for responder in incident.responders.values():
        responder.owes_ack = False
    for state in incident.groups.values():
        state.end_heard = False
    turned = []
    for car in incident.teams.values():
        turnaround.end(turn, incident, car, answered=False)
        if car.turned and last.code not in LEVEL_CODES and car.heard_at and car.heard_at >= last.at:
            car.turned, car.recalled = False, car.place is Place.HOMEWARD
            turned += turn.members(car.members)
    if incident.phase is not Phase.HOLDING:
        for group in incident.groups:
            group_reports.chase(turn, incident, group)
        levels.set_lapse(turn, incident)
        levels.fill_duties(turn, incident)
        if last.code != "444":
            levels.ask_the_silent(turn, incident)
    for number in equipment_requests.unfilled(incident):
        equipment_requests.chase(turn, incident, number)
    return turned


def _now(turn: Turn, incident: Incident | None, last: LastPage) -> str:
    if incident and last.opened:
        out = listed(one.name for one in accounting.unaccounted(turn, incident))
        return sentences(
            "There is no callout. Do not set out.", out and f"To be accounted for before it closes: {out}."
        )
    if incident and last.phase:
        lead = "The search goes on." if incident.responding and last.code not in LEVEL_CODES else ""
        return sentences(lead, board.standing(turn, incident))
    return ""


def _tell(
    turn: Turn,
    incident: Incident | None,
    what: str,
    members: list[Member],
    turned: list[Member],
    got_it: list[Attempt],
    now: str,
) -> None:
    message = coded(turn, incident, "000", sentences(what, now), name="Disregard")
    # Anyone whom the mistake woke by text must be able to hear that it was one.
    on_many = {
        member_id for member_id, theirs in reach.by_member(got_it).items() if len({a.via for a in theirs}) > 1
    }
    for ladder, wide in ((Ladder.EVERY_TEXT, True), (Ladder.FIRST, False)):
        some = [member for member in members if member not in turned and (member.id in on_many) is wide]
        turn.page(some, message, incident=incident, code="000", priority=Priority.DISPATCH, ladder=ladder)
    channels = dict.fromkeys(
        a.recipient[1:] for a in got_it if a.member is None and a.recipient.startswith("#")
    )
    turn.post(message, incident, code="000", groups=["" if name == "channel" else name for name in channels])
    body = sentences(what, "You are still needed. If you can, turn back towards base and tell me.")
    message = coded(turn, incident, "000", body, name="Disregard", buttons=(go.ENROUTE,))
    turn.page(
        turned, message, incident=incident, code="000", priority=Priority.TURNAROUND, ladder=Ladder.EVERY_TEXT
    )
