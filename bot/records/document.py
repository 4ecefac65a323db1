"""The whole incident as JSON, in the format of docs/records.md.

Every key is written out here, so that a change to the stored state cannot change the format or leak into it.
"""

import json
from datetime import datetime

from bot.model.incident import Car, GroupState, Responder
from bot.records import alert_form, hours, outcomes, scene_document
from bot.records.incident_data import IncidentData, standing

FORMAT, VERSION = "callout-incident", 1
Json = dict[str, object]


def encode(dossier: IncidentData) -> bytes:
    def as_time(value: object) -> str:
        if not isinstance(value, datetime):
            raise TypeError(type(value).__name__)
        return dossier.times.iso(value)

    text = json.dumps(_document(dossier), ensure_ascii=False, indent=2, default=as_time)
    return f"{text}\n".encode(errors="replace")


def _document(dossier: IncidentData) -> Json:
    incident, name = dossier.incident, dossier.name
    ending = incident.ending
    return {
        "format": FORMAT,
        "version": VERSION,
        "made": dossier.now,
        "conference": dossier.conference.name,
        "timezone": dossier.conference.timezone,
        "id": incident.id,
        "number": incident.number,
        "reference": dossier.reference,
        "title": incident.title,
        "drill": incident.drill,
        "state": standing(incident),
        "level": incident.level,
        "opened": incident.opened_at,
        "closed": incident.closed_at,
        "authorized_by": incident.authorized,
        "ending": ending and {"code": ending.code, "time": ending.at, "words": ending.words},
        "alert_form": {a.key: a.value for a in alert_form.answers(dossier) if a.value and not a.private},
        "subject": None if dossier.subject_erased else _subject(dossier),
        "duties": [
            {"duty": t.duty.name, **_who(dossier, t.member), "from": t.start, "to": t.end}
            for t in incident.tenures
        ],
        "groups": [_group(dossier, group, state) for group, state in incident.groups.items()],
        "responders": [_responder(dossier, key, responder) for key, responder in incident.responders.items()],
        "cars": [_car(dossier, team) for team in incident.teams.values() if team.members],
        "equipment_requests": [
            {
                "time": r.at,
                "by": name(r.by),
                "text": r.text,
                "couriers": [name(key) for key in r.couriers],
                "filled": r.filled,
            }
            for r in incident.equipment.values()
        ],
        "aca": {
            "reason": incident.aca_reason,
            "rulings": [{"time": r.at, "by": r.by, "text": r.text} for r in outcomes.rulings(dossier)],
            "removed_for_board_review": [name(member_id) for member_id in incident.removed],
        },
        "deadlines": [
            {"label": m.label, "due": m.due, "done": m.met, "result": m.verdict(dossier.now)}
            for m in incident.marks
        ],
        "hours": [
            {
                "name": p.name,
                "group": p.group,
                **dict(zip(hours.KEYS, p.figures, strict=True)),
                "unended": p.unended,
            }
            for p in hours.by_person([incident], dossier.roster, dossier.now)
        ],
        **scene_document.parts(dossier),
        "pages": _pages(dossier),
        "log": [
            {"time": e.at, "kind": e.kind, "by": e.author, "to": e.to, "text": e.text}
            for e in dossier.entries
        ],
    }


def _who(dossier: IncidentData, member_id: int) -> Json:
    return {"name": dossier.name(member_id), "group": dossier.roster[member_id].group}


def _subject(dossier: IncidentData) -> Json:
    return {
        "reported": dossier.incident.details,
        "form": {a.key: a.value for a in alert_form.answers(dossier) if a.value and a.private},
        "urgency": dossier.incident.urgency,
    }


def _group(dossier: IncidentData, group: str, state: GroupState) -> Json:
    report = state.report
    return {
        "name": group,
        "level": state.callout and state.callout.level,
        "gdo": dossier.name(state.gdo),
        "report": report
        and {
            "time": report.at,
            "by": dossier.name(report.by),
            "counts": report.counts,
            "names": report.names,
            "leaving": report.etd,
            "eta": report.eta,
            "until": report.until,
            "words": report.words,
        },
    }


def _responder(dossier: IncidentData, member_id: int, responder: Responder) -> Json:
    return {
        **_who(dossier, member_id),
        "training": dossier.roster[member_id].level,
        "paged": responder.paged,
        "answer": responder.status,
        "answered": responder.answered_at,
        "words": responder.words,
        "movements": [{"time": visit.at, "place": visit.place} for visit in responder.visits],
    }


def _car(dossier: IncidentData, team: Car) -> Json:
    return {
        "members": [dossier.name(member_id) for member_id in team.members],
        "guests": team.guests,
        "place": team.place,
        "turned_around": team.turned,
    }


def _pages(dossier: IncidentData) -> list[Json]:
    pages: dict[int, Json] = {}
    routes: dict[int, list[Json]] = {}
    for d in dossier.deliveries:
        theirs = routes.setdefault(d.page, [])
        to = dossier.name(d.member)
        pages[d.page] = {"time": d.at, "to": to, "code": d.code, "answered": d.answered_at, "routes": theirs}
        if d.via:
            theirs.append(
                {
                    "via": d.via,
                    "progress": d.progress,
                    "sent": d.sent_at,
                    "delivered": d.delivered_at,
                    "error": d.error,
                }
            )
    return list(pages.values())
