"""The dispatch log, and the two ICS forms that are drawn from it: 214 and 309."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

from bot.model.codes import CODES
from bot.model.log import Entry, Kind
from bot.model.phrases import counted, lines
from bot.records import headers
from bot.records.incident_data import BOT, IncidentData
from bot.records.pdf import Box, Column, Paper, Strong

ACTIVITIES = (Kind.DECISION, Kind.DEADLINE, Kind.MOVEMENT, Kind.CALL, Kind.NOTE, Kind.EMERGENCY)
TRAFFIC = (Kind.PAGE, Kind.ANSWER, Kind.MOVEMENT, Kind.CALL, Kind.EMERGENCY)
# The printed 309 counts a longer list of recipients. The dispatch log and the CSV name them all.
_NAMED = 4
_NOTHING = "Nothing is logged."


def time_column(data: IncidentData) -> Column:
    """A column as wide as this incident's times, for a table whose other columns come to about 9."""
    return Column("Time", max(0.75, 0.4 + 0.075 * len(data.times.short(data.times.last))))


def log_pdf(data: IncidentData) -> bytes:
    sheet = headers.paper(data, "Dispatch log")
    sheet.boxes(*headers.incident_boxes(data))
    sheet.boxes(Box("Period", data.period, 3), Box("Entries", str(len(data.entries))))
    sheet.gap()
    sheet.table(
        [time_column(data), Column("Kind", 1.15), Column("By", 1.7), Column("Entry", 6.15)],
        (
            (
                data.times.short(entry.at),
                entry.kind.capitalize(),
                _sender(entry),
                Strong(entry.text)
                if entry.kind in (Kind.DECISION, Kind.DEADLINE, Kind.EMERGENCY)
                else lines(entry.text, entry.to and f"To: {entry.to}"),
            )
            for entry in _joined(data.entries)
        ),
        empty=_NOTHING,
    )
    return sheet.finish()


def log_csv(data: IncidentData) -> bytes:
    rows = ((data.times.iso(e.at), e.kind, _sender(e), e.to, e.text) for e in data.entries)
    return headers.csv(data, ("time", "kind", "by", "to", "text"), rows)


def ics_214_pdf(data: IncidentData) -> bytes:
    times = data.times
    sheet = _dispatch_form(data, "ICS 214 Activity log")
    duty, member = data.dispatcher or (None, None)
    sheet.boxes(
        Box("Name", member.name if member else ""),
        Box("ICS position", f"Dispatch ({duty.name})" if duty else "Dispatch"),
        Box("Home agency and unit", f"{data.conference.name} {member.group if member else ''}"),
    )
    sheet.heading("Resources assigned")
    sheet.table(
        [Column("Name", 3), Column("ICS position", 3.5), Column("Home agency and unit", 2.5)]
        + [Column(heading, 2) for heading in ("From", "To")],
        (
            (
                data.name(tenure.member),
                f"{data.conference.duty(tenure.duty).name.capitalize()} ({tenure.duty.name})",
                f"{data.conference.name} {data.roster[tenure.member].group}",
                times.short(tenure.start),
                times.short(tenure.end),
            )
            for tenure in data.incident.tenures
        ),
        empty="Nobody took a duty.",
    )
    sheet.heading("Activity log")
    sheet.table(
        [time_column(data), Column("Notable activities", 7.2), Column("By", 1.8)],
        ((times.short(e.at), e.text, e.author) for e in notable(data, ACTIVITIES)),
        empty=_NOTHING,
    )
    headers.sign(sheet, data)
    return sheet.finish()


def ics_214_csv(data: IncidentData) -> bytes:
    rows = ((data.times.iso(e.at), e.text, e.author) for e in notable(data, ACTIVITIES))
    return headers.csv(data, ("time", "activity", "by"), rows)


def ics_309_pdf(data: IncidentData) -> bytes:
    sheet = _dispatch_form(data, "ICS 309 Communications log")
    duty, member = data.dispatcher or (None, None)
    sheet.boxes(
        Box("Net or position", f"{data.conference.name} dispatch"),
        Box("Operator", f"{member} ({duty.name})" if duty else ""),
    )
    sheet.gap()
    sheet.table(
        [time_column(data), Column("From", 1.7), Column("To", 2.1), Column("Message", 5.2)],
        (
            (data.times.short(e.at), _sender(e), _few(e.to) or "Dispatch", e.text)
            for e in _joined(data.entries)
            if e.kind in TRAFFIC
        ),
        empty=_NOTHING,
    )
    headers.sign(sheet, data)
    return sheet.finish()


def ics_309_csv(data: IncidentData) -> bytes:
    rows = (
        (data.times.iso(e.at), _sender(e), e.to or "Dispatch", e.text)
        for e in data.entries
        if e.kind in TRAFFIC
    )
    return headers.csv(data, ("time", "from", "to", "message"), rows)


def _dispatch_form(data: IncidentData, title: str) -> Paper:
    sheet = headers.paper(data, title)
    sheet.boxes(*headers.incident_boxes(data))
    sheet.boxes(Box("Operational period", data.period))
    return sheet


def notable(data: IncidentData, kinds: tuple[Kind, ...]) -> Iterator[Entry]:
    """Entries of these kinds. A reminder that repeats every few minutes is given once, with a count."""
    repeats = defaultdict(list)
    for entry in data.entries:
        if entry.kind is Kind.DEADLINE:
            repeats[entry.text].append(entry.at)
    for entry in (entry for entry in data.entries if entry.kind in kinds):
        if entry.kind is not Kind.DEADLINE:
            yield replace(entry, author=entry.author or BOT)
        elif moments := repeats.pop(entry.text, None):
            again = f" ({len(moments)} times, the last at {data.times.short(moments[-1])})"
            yield replace(entry, author=BOT, text=entry.text + (again if moments[1:] else ""))


def _joined(entries: list[Entry]) -> Iterator[Entry]:
    """Merge the entries of one page, which is logged group by group, into one."""
    for shared, same in groupby(entries, lambda entry: replace(entry, to="")):
        if shared.kind is Kind.PAGE:
            yield replace(shared, to=", ".join(entry.to for entry in same))
        else:
            yield from same


def _sender(entry: Entry) -> str:
    """Who to show as an entry's sender. Deadlines and pages with no code are the bot's own words."""
    passed_on = entry.kind is Kind.PAGE and entry.text.partition(" ")[0] not in CODES
    return BOT if passed_on or entry.kind is Kind.DEADLINE or not entry.author else entry.author


def _few(recipients: str) -> str:
    number = recipients.count(", ") + 1
    return recipients if number <= _NAMED else counted(number, "member")
