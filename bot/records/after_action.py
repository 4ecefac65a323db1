"""The after-action report: what happened, what was late, who was reached and who gave their time."""

from collections import Counter
from datetime import datetime

from bot.model.incident import Obligation, Place, Verdict
from bot.model.log import Kind
from bot.model.members import Via
from bot.model.phrases import counted, lines, listed, sentences, span
from bot.model.readings import Status
from bot.model.safety import Emergency
from bot.model.scene import Stage
from bot.records import headers, hours, outcomes
from bot.records.incident_data import BOT, IncidentData, standing
from bot.records.logs import notable, time_column
from bot.records.pdf import Box, Column, Paper, Strong

_ORDER = {Verdict.MISSED: 0, Verdict.LATE: 0, Verdict.MET: 1, Verdict.PENDING: 2, Verdict.WAIVED: 3}
_FIRSTS = {Place.ENROUTE: "First to set out", Place.ONSCENE: "First on scene"}


def pdf(data: IncidentData) -> bytes:
    sheet = headers.paper(data, "After-action report")
    people = hours.by_person([data.incident], data.roster, data.now)
    _summary(sheet, data, people)
    _unaccounted(sheet, data)
    _emergencies(sheet, data)
    _area_command(sheet, data)
    _timeline(sheet, data)
    _counted_teams(sheet, data)
    _deadlines(sheet, data)
    _reach(sheet, data)
    _hours(sheet, data, people)
    sheet.heading("Lessons")
    sheet.boxes(Box("What went well", lines=5), Box("What to change, and who will", lines=5))
    headers.sign(sheet, data)
    return sheet.finish()


def _summary(sheet: Paper, data: IncidentData, people: list[hours.Hours]) -> None:
    incident, conference, times = data.incident, data.conference, data.times
    ending, level, responders = incident.ending, incident.level, incident.responders.values()
    outcome = f"{conference.code_name(ending.code)} at {times.short(ending.at)}." if ending else ""
    verdicts = Counter(mark.verdict(data.now) for mark in incident.marks)
    judged = verdicts[Verdict.MET] + verdicts[Verdict.LATE] + verdicts[Verdict.MISSED]
    sheet.boxes(*headers.incident_boxes(data))
    sheet.boxes(
        Box("Period", data.period, 4),
        Box("Length", span((incident.closed_at or data.now) - incident.opened_at), 2),
    )
    sheet.boxes(
        Box("Last level", f"{level} {conference.code_name(level)}" if level else "None was set"),
        Box("Outcome", sentences(outcome, f"{standing(incident).capitalize()}.")),
        Box("Authorised by", incident.authorized),
    )
    figures = {
        "Members paged": sum(bool(r.paged) for r in responders),
        "Answered": sum(r.status is not None for r in responders),
        "Available": sum(r.status is Status.YES for r in responders),
        "Reached the scene": sum(any(v.place is Place.ONSCENE for v in r.visits) for r in responders),
        "Deadlines met": f"{verdicts[Verdict.MET]} of {judged}",
        "Volunteer hours": f"{hours.together('', people).figures[-1]:,.2f}",
    }
    sheet.boxes(*(Box(label, Strong(figure)) for label, figure in figures.items()))
    if tasks := incident.scene.tasks.values():
        complete = sum(task.stage is Stage.COMPLETE for task in tasks)
        sheet.boxes(Box("Field tasks", f"{complete} of {len(tasks)} complete"))


def _unaccounted(sheet: Paper, data: IncidentData) -> None:
    if not data.unaccounted:
        return
    sheet.heading(f"Still unaccounted for at {data.times.full(data.now)}")
    sheet.table(
        [Column("Who", 5.5), Column("Group", 1.2), Column("Why", 3.3)],
        (
            (
                Strong(one.with_phone),
                one.group,
                (one.why.heading or "Base's records") + ("; their GDO has taken them on" * one.accepted),
            )
            for one in data.unaccounted
        ),
    )


def _emergencies(sheet: Paper, data: IncidentData) -> None:
    if not data.incident.emergencies:
        return
    sheet.heading("Emergencies")
    sheet.table(
        [
            Column("No.", 0.5),
            Column("Raised", 1.8),
            Column("Words and whereabouts", 4),
            Column("Taken", 1.8),
            Column("Closed", 2),
        ],
        (_emergency(data, emergency) for emergency in data.incident.emergencies),
    )


def _emergency(data: IncidentData, emergency: Emergency) -> tuple[str, ...]:
    short = data.times.short
    return (
        str(emergency.number),
        lines(short(emergency.at), data.name(emergency.member)),
        lines(*(f'"{words}"' for words in emergency.words), emergency.whereabouts),
        lines(short(emergency.taken_at), data.name(emergency.taken_by)) or Strong("Not taken"),
        lines(short(emergency.closed_at), emergency.outcome) or Strong("STILL OPEN"),
    )


def _counted_teams(sheet: Paper, data: IncidentData) -> None:
    if not (movements := outcomes.counted_movements(data)):
        return
    sheet.heading("Teams counted but not named")
    sheet.paragraph("These people are in neither the check-in list nor the volunteer hours.", small=True)
    sheet.table(
        [time_column(data), Column("Report", 7.2), Column("By", 1.8)],
        ((data.times.short(entry.at), entry.text, entry.author or BOT) for entry in movements),
    )


def _area_command(sheet: Paper, data: IncidentData) -> None:
    incident, rulings = data.incident, outcomes.rulings(data)
    if not (rulings or incident.removed or incident.aca_reason):
        return
    sheet.heading("Area command")
    if removed := [data.name(member_id) for member_id in dict.fromkeys(incident.removed)]:
        sheet.paragraph(Strong(f"FOR BOARD REVIEW: the ACA removed {listed(removed)} from command."))
    if incident.aca_reason:
        sheet.paragraph(f"Why the ACA was asked for: {incident.aca_reason}")
    sheet.table(
        [time_column(data), Column("Ruling", 7.2), Column("By", 1.8)],
        ((data.times.short(ruling.at), ruling.text, ruling.by) for ruling in rulings),
        empty="The ACA made no ruling.",
    )


def _timeline(sheet: Paper, data: IncidentData) -> None:
    incident = data.incident
    events: list[tuple[datetime, str, str]] = [
        (entry.at, entry.text if entry.kind is Kind.DECISION else Strong(entry.text), entry.author)
        for entry in notable(data, (Kind.DECISION, Kind.DEADLINE, Kind.EMERGENCY))
    ]
    visits = [(v.at, v.place, key) for key, r in incident.responders.items() for v in r.visits]
    for place, label in _FIRSTS.items():
        if first := min((visit for visit in visits if visit[1] is place), default=None):
            events.append((first[0], f"{label}: {data.name(first[2])}", ""))
    moves = [visit[0] for visit in visits] + [entry.at for entry in outcomes.counted_movements(data)]
    if moves and not data.unaccounted:
        events.append((max(moves), "Everyone is home", ""))
    sheet.heading("Timeline")
    sheet.table(
        [time_column(data), Column("Elapsed", 0.9, right=True), Column("Event", 6.3), Column("By", 1.8)],
        (
            (data.times.short(at), _elapsed(incident.opened_at, at), text, author)
            for at, text, author in sorted(events, key=lambda event: event[0])
        ),
    )


def _elapsed(start: datetime, moment: datetime) -> str:
    minutes = max(0, int((moment - start).total_seconds() // 60))
    return f"+{minutes // 60}:{minutes % 60:02}"


def _deadlines(sheet: Paper, data: IncidentData) -> None:
    short = data.times.short
    # A long search has hundreds, and the reader is looking for those that were missed.
    marks = sorted(data.incident.marks, key=lambda m: (_ORDER[m.verdict(data.now)], m.due))
    sheet.heading("Deadlines")
    sheet.table(
        [
            Column("What was owed", 5),
            Column("Due", 1.7),
            Column("Done", 1.7),
            Column("Result", 3),
        ],
        ((mark.label, short(mark.due), short(mark.met), _result(mark, data)) for mark in marks),
        empty="Nothing was owed.",
    )


def _result(mark: Obligation, data: IncidentData) -> str:
    match mark.verdict(data.now):
        case Verdict.MET:
            return "Met"
        case Verdict.LATE:
            return Strong(f"MISSED: {span((mark.met or mark.due) - mark.due)} late")
        case Verdict.MISSED:
            return Strong("MISSED: never done" if mark.waived else "MISSED: still owed")
        case Verdict.WAIVED:
            return f"Not needed after {data.times.short(mark.waived)}"
        case Verdict.PENDING:
            return "Not yet due"


def _reach(sheet: Paper, data: IncidentData) -> None:
    routes = outcomes.reach_by_route(data)
    counts = ("Members", "Sent", "Delivered", "Answered", "Median wait", "Failed")
    sheet.heading("Reach by route")
    sheet.paragraph(
        "Counts are of messages to members. Delivered is what the provider confirmed, and not every route"
        " confirms. An answer counts for each route that its page had left by. Many messages need no answer.",
        small=True,
    )
    sheet.table(
        [
            Column("Route"),
            *(Column(heading, 1.15, right=True) for heading in counts),
            Column("Why they failed", 3),
        ],
        (
            (
                "SMS" if route.via is Via.SMS else route.via.capitalize(),
                *map(str, (route.members, route.sent, route.delivered or "-", route.answered)),
                "" if route.median_answer is None else span(route.median_answer),
                str(route.failed),
                "; ".join(f"{error} ({number})" for error, number in route.errors.items()),
            )
            for route in routes
        ),
        empty="No page has been sent.",
    )
    if unreached := outcomes.never_reached(data):
        sheet.heading(f"Never reached: {counted(len(unreached), 'member')}")
        sheet.table(
            [Column("Name", 2.5), Column("Group", 1.2), Column("Why", 6)],
            ((data.name(key), data.roster[key].group, "; ".join(why)) for key, why in unreached.items()),
        )


def _hours(sheet: Paper, data: IncidentData, people: list[hours.Hours]) -> None:
    def figures(line: hours.Hours) -> list[str]:
        return [f"{figure:,.2f}" for figure in line.figures]

    columns = [Column(heading, right=True) for heading in hours.HEADINGS]
    everyone = hours.together("All", people)
    sheet.heading("Volunteer hours by group")
    sheet.paragraph("Duty is time holding a duty while neither on the road nor on scene.", small=True)
    if data.incident.drill:
        sheet.paragraph("This was a drill, so these hours are left out of the statistics.")
    rows = [(group.group, str(group.people), *figures(group)) for group in hours.by_group(people)]
    total = tuple(map(Strong, ("All", str(everyone.people), *figures(everyone))))
    sheet.table([Column("Group", 3.5), Column("People", 1.5, right=True), *columns], [*rows, total])
    sheet.heading("Volunteer hours by member")
    if everyone.unended:
        until = "the time of this report" if data.incident.open else "closing"
        sheet.paragraph(
            f"* Not yet reported home, signed out or relieved. Counted up to {until}.", small=True
        )
    sheet.table(
        [Column("Name", 3.5), Column("Group", 1.5), *columns],
        ((f"{p.name}{' *' if p.unended else ''}", p.group, *figures(p)) for p in people),
        empty="No member has hours on record.",
    )
