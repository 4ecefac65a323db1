"""The records of an incident, by file name."""

from collections.abc import Callable
from dataclasses import dataclass

from bot.files.maps import export
from bot.model.scene import Scene
from bot.records import after_action, alert_form, check_in, document, logs
from bot.records.incident_data import IncidentData

_MEDIA_TYPES = {
    "pdf": "application/pdf",
    "csv": "text/csv",
    "json": "application/json",
    "geojson": "application/geo+json",
    "gpx": "application/gpx+xml",
}


@dataclass(frozen=True)
class Record:
    stem: str
    title: str
    about: str
    formats: dict[str, Callable[[IncidentData], bytes]]
    # It holds the subject's details.
    subject: bool = False


@dataclass(frozen=True)
class File:
    record: Record
    media_type: str
    render: Callable[[IncidentData], bytes]


_ALERT_FORM = Record(
    "alert-form",
    "Alert form",
    "The request, the subject and the urgency scores",
    {"pdf": alert_form.pdf, "csv": alert_form.csv},
    subject=True,
)
_MAP = Record(
    "map",
    "Status map",
    "Areas, tracks, clues and positions, for CalTopo or a GPS unit",
    {
        "geojson": lambda data: export.geojson(data.incident).encode(),
        "gpx": lambda data: export.gpx(data.incident).encode(),
    },
)
RECORDS = (
    Record(
        "after-action",
        "After-action report",
        "Emergencies, timeline, deadlines, reach, volunteer hours and the ACA's rulings",
        {"pdf": after_action.pdf},
    ),
    Record(
        "dispatch-log",
        "Dispatch log",
        "Every page, answer, decision and call",
        {"pdf": logs.log_pdf, "csv": logs.log_csv},
    ),
    Record("ics-211", "ICS 211", "Check-in list", {"pdf": check_in.pdf, "csv": check_in.csv}),
    Record("ics-214", "ICS 214", "Activity log", {"pdf": logs.ics_214_pdf, "csv": logs.ics_214_csv}),
    Record("ics-309", "ICS 309", "Communications log", {"pdf": logs.ics_309_pdf, "csv": logs.ics_309_csv}),
    _MAP,
    _ALERT_FORM,
    Record("incident", "Whole incident", "For other programs", {"json": document.encode}, subject=True),
)
FILES = {
    f"{record.stem}.{ending}": File(record, _MEDIA_TYPES[ending], render)
    for record in RECORDS
    for ending, render in record.formats.items()
}
SUBJECT_FILES = tuple(name for name, file in FILES.items() if file.record.subject)


def names_for(data: IncidentData) -> list[str]:
    """The names of this incident's record files. There is no alert form once the subject is erased."""
    left_out = [_ALERT_FORM] * data.subject_erased + [_MAP] * (data.incident.scene == Scene())
    return [name for name, file in FILES.items() if file.record not in left_out]
