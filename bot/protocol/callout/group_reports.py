"""Group reports: the draft from members' own answers, the GDO's word, and the chase for it."""

from collections import Counter
from datetime import datetime, timedelta

from bot.model.deadlines import Due
from bot.model.incident import Callout, Incident, Place, Report, Responder
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Priority, Topic
from bot.model.phrases import excerpt, lines, listed, sentences, span
from bot.model.readings import Change, GroupReading, Status
from bot.protocol.core import holders, who_is_paged
from bot.protocol.core.turn import Turn

REPORT = Button("Report group", "report", opens_form=True)
# A team that leaves this long after the last is for another day.
_A_SHIFT = timedelta(hours=8)


def example(turn: Turn) -> str:
    field = [level.code for level in turn.conference.training if not level.staff]
    return sentences(*(f"{n} {code}" for n, code in zip((2, 3), field, strict=False)), "leaving 1830")


def request(turn: Turn, incident: Incident, group: str, callout: Callout) -> None:
    """Start the clock on a group's report, if its level asks for one."""
    state, level = incident.group(group), who_is_paged.level_of(turn, callout)
    asked = callout.reports and level.reports_due
    state.report_due = turn.now + level.reports_due if asked and level.reports_due else None
    state.rest_due = turn.now + level.rest_due if asked and level.rest_due else None
    chase(turn, incident, group)


def chase(turn: Turn, incident: Incident, group: str) -> None:
    rest(turn, incident, group)
    if due := incident.group(group).report_due:
        turn.expect(incident, f"report/{group}", f"{group}'s report", due)
        turn.set_deadline(incident, Due.REPORT_DUE, group, max(due, turn.now))
        if due > turn.now:
            turn.set_deadline(incident, Due.REPORT_HALF, group, turn.now + (due - turn.now) / 2)


def rest(turn: Turn, incident: Incident, group: str) -> None:
    turn.waive(incident, f"report/{group}")
    incident.group(group).untold = []
    turn.clear_deadlines(incident, Due.REPORT_HALF, Due.REPORT_DUE, Due.DRAFT, key=group)
    turn.stop(incident.topic(Topic.REPORT, group))


def available(turn: Turn, incident: Incident, group: str) -> list[Member]:
    """Those who have said yes themselves and have not gone home."""
    ids = [
        member_id
        for member_id, responder in incident.responders.items()
        if responder.status is Status.YES and responder.place not in (Place.HOMEWARD, Place.HOME)
    ]
    return [member for member in turn.members(ids) if member.group == group]


def draft(turn: Turn, incident: Incident, group: str, by: int = 0) -> Report:
    members = available(turn, incident, group)
    answers = [incident.responders[member.id] for member in members]
    return Report(
        counts=dict(Counter(member.level for member in members)),
        names=[member.name for member in members if member.level in turn.conference.staff_levels],
        # When all have left and arrived, and when the first must go.
        etd=max((a.start for a in answers if a.start), default=None),
        eta=max((a.eta for a in answers if a.eta), default=None),
        until=min((a.until for a in answers if a.until), default=None),
        by=by,
        at=turn.now,
        by_name=True,
    )


def from_reading(
    turn: Turn, incident: Incident, group: str, reading: GroupReading, by: Member, words: str
) -> Report:
    state, times = incident.group(group), reading.times
    counts, last = dict(reading.counts or {}), state.report
    requested = who_is_paged.requested_levels(turn, state.callout) if state.callout else ()
    the_rest = awaits_rest(incident, group) and not set(counts) & set(requested)
    report = Report(
        counts=counts,
        names=list(reading.names),
        etd=times.start,
        eta=times.eta,
        until=times.until,
        words=words,
        by=by.id,
        at=turn.now,
    )
    if last and (the_rest or reading.change is not Change.REPLACE or reading.counts is None):
        merged = (
            Counter(last.counts) + Counter(counts) if reading.change is Change.ADD else last.counts | counts
        )
        report.counts = {level: n for level, n in merged.items() if level not in reading.zeroed}
        report.names = list(dict.fromkeys(last.names + report.names))
        report.etd, report.eta = report.etd or last.etd, report.eta or last.eta
        report.until = report.until or last.until
        report.adds = the_rest or reading.change is Change.ADD
    return report


def may_add(turn: Turn, incident: Incident, group: str, reading: GroupReading) -> bool:
    """Whether a report that reads as whole may be of more people: it is of other levels, or another day."""
    last, counts = incident.group(group).report, reading.counts
    if not (last and last.counts and counts) or last.by_name or counts == last.counts:
        return False
    if reading.change is not Change.REPLACE or reading.zeroed or awaits_rest(incident, group):
        return False
    before, now = last.etd or last.eta or last.at, reading.times.start or reading.times.eta
    another_day = now is not None and now - before > _A_SHIFT
    return another_day or not counts.keys() & last.counts.keys()


def awaits_rest(incident: Incident, group: str) -> bool:
    state = incident.group(group)
    return state.rest_due is not None and state.report_due == state.rest_due


def record(turn: Turn, incident: Incident, group: str, report: Report) -> None:
    """Store a group's report. It replaces the draft, so that nobody is counted twice."""
    state = incident.group(group)
    requested = who_is_paged.requested_levels(turn, state.callout) if state.callout else ()
    partial = not awaits_rest(incident, group) and set(report.counts) <= set(requested)
    state.report = report
    state.report_due = state.rest_due = state.rest_due if partial and incident.ending is None else None
    turn.met(incident, f"report/{group}")
    chase(turn, incident, group)
    text = f"{group} reports {describe(turn, report)}."
    turn.log(incident, Kind.ANSWER, sentences(text, f'Said: "{report.words}"' if report.words else ""))
    turn.tell(holders.dispatch(turn, incident), incident, text, priority=Priority.REMINDER)


def counts_in_words(turn: Turn, counts: dict[str, int]) -> str:
    order = [level.code for level in turn.conference.training]
    return ", ".join(
        f"{counts[code]} {code}" for code in dict.fromkeys([*order, *counts]) if counts.get(code)
    )


def times_in_words(
    turn: Turn, start: datetime | None, eta: datetime | None, until: datetime | None, lead: str
) -> str:
    labelled = ((lead, start), ("ETA", eta), ("until", until))
    return "".join(f", {label} {turn.clock(moment)}" for label, moment in labelled if moment)


def describe(turn: Turn, report: Report) -> str:
    staff = {code: n for code, n in report.counts.items() if code in turn.conference.staff_levels}
    field = {code: n for code, n in report.counts.items() if code not in staff}
    named = sentences(
        counts_in_words(turn, staff), f"({listed(report.names)})" if report.names and staff else ""
    )
    counts = ", ".join(part for part in (named, counts_in_words(turn, field)) if part)
    return (
        counts + times_in_words(turn, report.etd, report.eta, report.until, "leaving") if counts else "nobody"
    )


def answer_in_words(turn: Turn, responder: Responder) -> str:
    status = {Status.YES: "available", Status.NO: "not available", Status.MAYBE: "maybe"}
    said = status.get(responder.status or Status.UNCLEAR, "no answer")
    said += " later" if responder.later else ""
    return said + times_in_words(turn, responder.start, responder.eta, responder.until, "from")


def answer_line(turn: Turn, member: Member, responder: Responder) -> str:
    # A bare yes or no adds nothing to its reading.
    words = responder.note or (responder.words if " " in responder.words else "")
    place = "" if responder.place is Place.READY else f", {responder.place}"
    quote = f' "{excerpt(words)}"' if words else ""
    return f"{member} ({member.level}): {answer_in_words(turn, responder)}{place}{quote}"


def _reporters(turn: Turn, incident: Incident, group: str) -> list[Member]:
    gdo = holders.gdo_of(turn, incident, group)
    return gdo + (
        holders.dispatch(turn, incident) if incident.group(group).run_by_dispatch or not gdo else []
    )


def _draft_offer(turn: Turn, incident: Incident, group: str) -> tuple[str, tuple[Button, ...]]:
    so_far = draft(turn, incident, group)
    if not so_far.counts:
        return "No member has said yes yet.", (REPORT,)
    label = "Report that instead" if incident.group(group).report else "Confirm"
    confirm = Button(label, f"confirm {group}", when="to make that the report")
    return f"Members' own answers come to {describe(turn, so_far)}.", (confirm, REPORT)


def show_draft(turn: Turn, incident: Incident, group: str) -> None:
    state = incident.group(group)
    answers = [
        answer_line(turn, member, incident.responders[member.id]) for member in turn.members(state.untold)
    ]
    state.untold = []
    offer, buttons = _draft_offer(turn, incident, group)
    standing = f"Your report stands at {describe(turn, state.report)}." if state.report else ""
    text = lines(f"New answers from {group}:", *answers, sentences(offer, standing))
    topic = incident.topic(Topic.REPORT, group)
    turn.tell(
        _reporters(turn, incident, group), incident, text, *buttons, priority=Priority.REMINDER, topic=topic
    )


def remind(turn: Turn, incident: Incident, group: str) -> None:
    due = incident.group(group).report_due
    assert due
    late = turn.now - due
    what = f"{group}'s report" + (" of its other members" if awaits_rest(incident, group) else "")
    when = (
        f"is due at {turn.clock(due)}"
        if late.total_seconds() < 60
        else f"was due at {turn.clock(due)}, {span(late)} ago"
    )
    offer, buttons = _draft_offer(turn, incident, group)
    text = f'{what} {when}. Reply like "{example(turn)}", or "nobody". {offer}'
    waiting = incident.group(group).unanswered
    gdos = turn.members(waiting.asked) if waiting else holders.gdo_of(turn, incident, group)
    turn.tell(
        gdos, incident, text, *buttons, priority=Priority.REMINDER, topic=incident.topic(Topic.REPORT, group)
    )


def overdue(turn: Turn, incident: Incident, group: str) -> None:
    due = incident.group(group).report_due
    assert due
    topic = incident.topic(Topic.REPORT, group)
    turn.stop(topic)
    remind(turn, incident, group)
    gdo = holders.gdo_of(turn, incident, group)
    turn.log(incident, Kind.DEADLINE, f"{group}'s report, due {turn.clock(due)}, has not come")
    offer, buttons = _draft_offer(turn, incident, group)
    text = sentences(
        f"{group}'s report was due at {turn.clock(due)} and has not come.",
        f"Ring {gdo[0].with_phone}." if gdo else "",
        f"You can report for it: /callout report {group} COUNTS.",
        offer,
    )
    dispatch = [member for member in holders.dispatch(turn, incident) if member not in gdo]
    turn.tell(dispatch, incident, text, *buttons, priority=Priority.REMINDER, topic=topic)
    turn.set_deadline(incident, Due.REPORT_DUE, group, turn.now + turn.conference.times.report_repeat)
