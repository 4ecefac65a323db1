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


def answers(data: IncidentData) -> list[Answer]:
    """Every field of the form, blank or not. One dropped from the configuration is kept, as private."""
    form, fields = data.incident.form, data.conference.alert_form
    known = {field.key for field in fields}
    return [Answer(field.key, field.label, form.get(field.key, ""), field.private) for field in fields] + [
        Answer(key, key, value, True) for key, value in form.items() if key not in known
    ]


def urgency(data: IncidentData) -> list[tuple[str, int, str]]:
    """Each factor that was scored, with what its score means."""
    meanings = {
        (f.key, int(score)): text for f in data.conference.urgency for score, text in f.scores.items()
    }
    return [(key, score, meanings.get((key, score), "")) for key, score in data.incident.urgency.items()]


def _facts(data: IncidentData) -> list[Answer]:
    incident = data.incident
    return [
        Answer("alert_officer", "Alert officer", data.name(incident.duties.get(Duty.AO)), False),
        Answer("level", "Level", incident.level or "", False),
        Answer("authorized_by", "Authorised by", incident.authorized, False),
        Answer("details", "What was reported", incident.details, True),
    ]


def pdf(data: IncidentData) -> bytes:
    sheet = headers.paper(data, "Alert form", notice="CONFIDENTIAL: subject details")
    *facts, details = (Box(fact.label, fact.value) for fact in _facts(data))
    sheet.boxes(*headers.incident_boxes(data))
    sheet.boxes(Box("Opened", data.times.full(data.incident.opened_at), 1.2), *facts)
    sheet.boxes(details)
    for heading, private in (("The subject (confidential)", True), ("The request", False)):
        waiting = [Box(a.label, a.value) for a in answers(data) if a.private == private]
        if waiting:
            sheet.heading(heading)
        while waiting:
            number = 2 if all(len(box.value) <= _SHORT for box in waiting[:2]) else 1
            sheet.boxes(*waiting[:number])
            del waiting[:number]
    if scored := urgency(data):
        sheet.heading("Urgency (advice only; 1 is most urgent)")
        sheet.table(
            [Column("Factor", 2), Column("Score", right=True), Column("Meaning", 7)],
            ((key.capitalize(), str(score), meaning) for key, score, meaning in scored),
        )
    return sheet.finish()


def csv(data: IncidentData) -> bytes:
    rows = [("opened", "Opened", data.times.iso(data.incident.opened_at))]
    rows += [answer[:3] for answer in _facts(data) + answers(data)]
    rows += [(f"urgency_{key}", f"Urgency: {key}", str(score)) for key, score, _ in urgency(data)]
    return headers.csv(data, ("field", "label", "value"), rows)
