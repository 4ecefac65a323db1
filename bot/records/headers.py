"""The headings, footers and signature boxes that an incident's records share."""

from collections.abc import Iterable, Sequence

from bot.files.tables import write_csv
from bot.model.phrases import sentences
from bot.records.incident_data import BOT, IncidentData
from bot.records.pdf import Box, Paper


def paper(data: IncidentData, title: str, *, landscape: bool = False, notice: str = "") -> Paper:
    incident, times = data.incident, data.times
    made = f"{'Still open. As of' if incident.open else 'Made'} {times.full(data.now)}"
    return Paper(
        title,
        f"{data.conference.name} {incident.name}",
        drill=incident.drill,
        landscape=landscape,
        footer=" · ".join(part for part in (notice, data.reference, made) if part),
        made=data.now,
    )


def incident_boxes(data: IncidentData) -> tuple[Box, Box]:
    incident = data.incident
    mission = incident.form.get("mission", "")
    return (
        Box("Incident name", incident.title or f"Incident {incident.number}", 1.5),
        Box("Incident number", sentences(data.reference, f"(mission {mission})" if mission else ""), 1.5),
    )


def sign(sheet: Paper, data: IncidentData) -> None:
    """Add the "Prepared by" row, with a blank for a person's signature."""
    sheet.gap()
    sheet.boxes(
        Box("Prepared by", f"{BOT}, from the dispatch log", 1.3),
        Box("Date and time", data.times.full(data.now), 1.3),
        Box("Checked by (name, position and signature)", "", 2, lines=2),
    )


def csv(data: IncidentData, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    """Write a CSV whose rows each name the incident, so files can be joined and a drill's say DRILL."""
    reference = data.reference
    text = write_csv([("incident", *headings), *((reference, *row) for row in rows)])
    # Without the byte-order mark, Excel garbles accented names.
    return text.encode("utf-8-sig", errors="replace")
