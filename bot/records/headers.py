"""What every record of an incident carries, on paper and in a spreadsheet."""

from collections.abc import Iterable, Sequence

from bot.files.tables import write_csv
from bot.model.phrases import sentences
from bot.records.incident_data import BOT, IncidentData
from bot.records.pdf import Box, Paper


def paper(dossier: IncidentData, title: str, *, landscape: bool = False, notice: str = "") -> Paper:
    incident, times = dossier.incident, dossier.times
    made = f"{'Still open. As of' if incident.open else 'Made'} {times.full(dossier.now)}"
    return Paper(
        title,
        f"{dossier.conference.name} {incident.name}",
        drill=incident.drill,
        landscape=landscape,
        footer=" · ".join(part for part in (notice, dossier.reference, made) if part),
        made=dossier.now,
    )


def incident_boxes(dossier: IncidentData) -> tuple[Box, Box]:
    incident = dossier.incident
    mission = incident.form.get("mission", "")
    return (
        Box("Incident name", incident.title or f"Incident {incident.number}", 1.5),
        Box("Incident number", sentences(dossier.reference, f"(mission {mission})" if mission else ""), 1.5),
    )


def sign(sheet: Paper, dossier: IncidentData) -> None:
    """The signature is left to a person."""
    sheet.gap()
    sheet.boxes(
        Box("Prepared by", f"{BOT}, from the dispatch log", 1.3),
        Box("Date and time", dossier.times.full(dossier.now), 1.3),
        Box("Checked by (name, position and signature)", "", 2, lines=2),
    )


def csv(dossier: IncidentData, headings: Sequence[str], rows: Iterable[Sequence[str]]) -> bytes:
    """Each row names its incident, so that files can be joined and a drill's rows still say DRILL."""
    reference = dossier.reference
    text = write_csv([("incident", *headings), *((reference, *row) for row in rows)])
    # Without the byte-order mark, Excel garbles accented names.
    return text.encode("utf-8-sig", errors="replace")
