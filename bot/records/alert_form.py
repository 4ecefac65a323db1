"""The alert form. With the JSON, it is the only record that holds the subject's details."""

from typing import NamedTuple

from bot.model.conference import Duty
from bot.records import headers
from bot.records.incident_data import IncidentData
from bot.records.pdf import Box, Column

# Two answers up to this long share a row.
_SHORT = 90


class Answer(NamedTuple):
    key: str
    label: str
    value: str
    private: bool


def answers(dossier: IncidentData) -> list[Answer]:
    """Every field, blank or not. One since dropped from the configuration is kept, and taken as private."""
    form, fields = dossier.incident.form, dossier.conference.alert_form
    known = {field.key for field in fields}
    return [Answer(field.key, field.label, form.get(field.key, ""), field.private) for field in fields] + [
        Answer(key, key, value, True) for key, value in form.items() if key not in known
    ]


def urgency(dossier: IncidentData) -> list[tuple[str, int, str]]:
    """Each factor that was scored, with what its score means."""
    meanings = {
        (f.key, int(score)): text for f in dossier.conference.urgency for score, text in f.scores.items()
    }
    return [(key, score, meanings.get((key, score), "")) for key, score in dossier.incident.urgency.items()]


def _facts(dossier: IncidentData) -> list[Answer]:
    incident = dossier.incident
    return [
        Answer("alert_officer", "Alert officer", dossier.name(incident.duties.get(Duty.AO)), False),
        Answer("level", "Level", incident.level or "", False),
        Answer("authorized_by", "Authorised by", incident.authorized, False),
        Answer("details", "What was reported", incident.details, True),
    ]


def pdf(dossier: IncidentData) -> bytes:
    sheet = headers.paper(dossier, "Alert form", notice="CONFIDENTIAL: subject details")
    *facts, details = (Box(fact.label, fact.value) for fact in _facts(dossier))
    sheet.boxes(*headers.incident_boxes(dossier))
    sheet.boxes(Box("Opened", dossier.times.full(dossier.incident.opened_at), 1.2), *facts)
    sheet.boxes(details)
    for heading, private in (("The subject (confidential)", True), ("The request", False)):
        waiting = [Box(a.label, a.value) for a in answers(dossier) if a.private == private]
        if waiting:
            sheet.heading(heading)
        while waiting:
            number = 2 if all(len(box.value) <= _SHORT for box in waiting[:2]) else 1
            sheet.boxes(*waiting[:number])
            del waiting[:number]
    if scored := urgency(dossier):
        sheet.heading("Urgency (advice only; 1 is most urgent)")
        sheet.table(
            [Column("Factor", 2), Column("Score", right=True), Column("Meaning", 7)],
            ((key.capitalize(), str(score), meaning) for key, score, meaning in scored),
        )
    return sheet.finish()


def csv(dossier: IncidentData) -> bytes:
    rows = [("opened", "Opened", dossier.times.iso(dossier.incident.opened_at))]
    rows += [answer[:3] for answer in _facts(dossier) + answers(dossier)]
    rows += [(f"urgency_{key}", f"Urgency: {key}", str(score)) for key, score, _ in urgency(dossier)]
    return headers.csv(dossier, ("field", "label", "value"), rows)
