"""The whole incident as JSON, in the format of docs/records.md.

Every key is written out here, so that a change to the stored state cannot change the format or leak into it.
"""

import json
from datetime import datetime

from bot.model.incident import Car, CountedTeam, GroupState, Place, Responder
from bot.model.safety import Emergency
from bot.records import alert_form, hours, outcomes, scene_document
from bot.records.incident_data import IncidentData, standing

FORMAT, VERSION = "callout-incident", 1
Json = dict[str, object]


def encode(data: IncidentData) -> bytes:
    def as_time(value: object) -> str:
        if not isinstance(value, datetime):
            raise TypeError(type(value).__name__)
        return data.times.iso(value)

    text = json.dumps(_document(data), ensure_ascii=False, indent=2, default=as_time)
    return f"{text}\n".encode(errors="replace")


def _document(data: IncidentData) -> Json:
    incident, name = data.incident, data.name
    ending = incident.ending
    return {
        "format": FORMAT,
        "version": VERSION,
        "made": data.now,
        "conference": data.conference.name,
        "timezone": data.conference.timezone,
        "id": incident.id,
        "number": incident.number,
        "reference": data.reference,
        "title": incident.title,
        "drill": incident.drill,
        "state": standing(incident),
        "level": incident.level,
        "opened": incident.opened_at,
        "closed": incident.closed_at,
        "authorized_by": incident.authorized,
        "ending": ending and {"code": ending.code, "time": ending.at, "words": ending.words},
        "alert_form": {a.key: a.value for a in alert_form.answers(data) if a.value and not a.private},
        "subject": None if data.subject_erased else _subject(data),
        "duties": [
            {"duty": t.duty.name, **_who(data, t.member), "from": t.start, "to": t.end}
            for t in incident.tenures
        ],
        "groups": [_group(data, group, state) for group, state in incident.groups.items()],
        "responders": [_responder(data, key, responder) for key, responder in incident.responders.items()],
        "cars": [_car(data, team) for team in incident.teams.values() if team.members],
        "counted_teams": [_counted(group, team) for group, team in incident.counted_teams(*Place)],
        "counted_movements": [
            {"time": e.at, "by": e.author, "text": e.text} for e in outcomes.counted_movements(data)
        ],
        "unaccounted": [
            {"name": one.name, "group": one.group, "why": one.why.name.lower(), "accepted": one.accepted}
            for one in data.unaccounted
        ],
        "emergencies": [_emergency(data, emergency) for emergency in incident.emergencies],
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
            "rulings": [{"time": r.at, "by": r.by, "text": r.text} for r in outcomes.rulings(data)],
            "removed_for_board_review": [name(member_id) for member_id in incident.removed],
        },
        "deadlines": [
            {"label": m.label, "due": m.due, "done": m.met, "result": m.verdict(data.now)}
            for m in incident.marks
        ],
        "hours": [
            {
                "name": p.name,
                "group": p.group,
                **dict(zip(hours.KEYS, p.figures, strict=True)),
                "unended": p.unended,
            }
            for p in hours.by_person([incident], data.roster, data.now)
        ],
        **scene_document.parts(data),
        "pages": _pages(data),
        "log": [
            {"time": e.at, "kind": e.kind, "by": e.author, "to": e.to, "text": e.text} for e in data.entries
        ],
    }


def _who(data: IncidentData, member_id: int) -> Json:
    return {"name": data.name(member_id), "group": data.roster[member_id].group}


def _subject(data: IncidentData) -> Json:
    return {
        "reported": data.incident.details,
        "form": {a.key: a.value for a in alert_form.answers(data) if a.value and a.private},
        "urgency": data.incident.urgency,
    }


def _group(data: IncidentData, group: str, state: GroupState) -> Json:
    report = state.report
    return {
        "name": group,
        "level": state.callout and state.callout.level,
        "gdo": data.name(state.gdo),
        "report": report
        and {
            "time": report.at,
            "by": data.name(report.by),
            "counts": report.counts,
            "names": report.names,
            "leaving": report.etd,
            "eta": report.eta,
            "until": report.until,
            "words": report.words,
        },
    }


def _responder(data: IncidentData, member_id: int, responder: Responder) -> Json:
    return {
        **_who(data, member_id),
        "training": data.roster[member_id].level,
        "paged": responder.paged,
        "answer": responder.status,
        "answered": responder.answered_at,
        "words": responder.words,
        "movements": [{"time": visit.at, "place": visit.place} for visit in responder.visits],
    }


def _car(data: IncidentData, team: Car) -> Json:
    return {
        "members": [data.name(member_id) for member_id in team.members],
        "guests": team.guests,
        "place": team.place,
        "turned_around": team.turned,
    }


def _counted(group: str, team: CountedTeam) -> Json:
    return {
        "group": group,
        "people": team.size,
        "counts": team.counts,
        "place": team.place,
        "departed": team.departed,
        "assumed": team.assumed,
        "eta": team.eta,
        "words": team.words,
    }


def _emergency(data: IncidentData, emergency: Emergency) -> Json:
    return {
        "number": emergency.number,
        **_who(data, emergency.member),
        "raised": emergency.at,
        "words": emergency.words,
        "whereabouts": emergency.whereabouts,
        "taken_by": data.name(emergency.taken_by),
        "taken": emergency.taken_at,
        "closed": emergency.closed_at,
        "outcome": emergency.outcome,
    }


def _pages(data: IncidentData) -> list[Json]:
    pages: dict[int, Json] = {}
    routes: dict[int, list[Json]] = {}
    for d in data.deliveries:
        theirs = routes.setdefault(d.page, [])
        to = data.name(d.member)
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
