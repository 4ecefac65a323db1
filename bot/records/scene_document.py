"""Base's part of the incident's JSON: walk-ins, tasks, field reports and the map."""

from bot.model.scene import PersonKey, Task
from bot.protocol.scene.people import walk_ins
from bot.records.incident_data import IncidentData


def parts(data: IncidentData) -> dict[str, object]:
    scene = data.incident.scene
    return {
        "walk_ins": [
            {
                "name": stay.name,
                "organisation": stay.organisation,
                "qualifications": stay.qualifications,
                "from": stay.signed_in,
                "to": stay.signed_out,
            }
            for stay in walk_ins(data.incident)
        ],
        "tasks": [_task(data, task) for task in scene.tasks.values()],
        "field_reports": [
            {
                "time": r.at,
                "by": r.by,
                "team": r.team,
                "task": r.task,
                "clue": r.clue,
                "point": r.point,
                "text": r.text,
                "contact": r.contact,
            }
            for r in scene.reports
        ],
        "map": [
            {"time": m.at, "removed": m.removed, "symbol": m.symbol, "points": m.points, "text": m.text}
            for m in scene.marks.values()
        ],
    }


def _task(data: IncidentData, task: Task) -> dict[str, object]:
    comms, debrief = task.comms, task.debrief
    # Until a task goes out, its people are only on its team.
    team = data.incident.scene.teams.get(task.team)
    people = task.people or (team.people if team else {})
    return {
        "number": task.number,
        "team": task.team,
        "assignment": task.assignment,
        "feature": task.feature,
        "map": task.map,
        "types": task.types,
        "difficulty": task.difficulty,
        "point": task.point,
        "transport": task.transport,
        "back_by": task.back_by,
        "stage": task.stage,
        "steps": [{"time": s.at, "stage": s.stage, "by": s.by, "text": s.text} for s in task.steps],
        "skipped": task.skipped,
        "people": [{"name": _name(data, key), "job": job} for key, job in people.items()],
        "equipment": task.gear,
        "radio": comms and {"call_sign": comms.call_sign, "frequency": comms.frequency, "mode": comms.mode},
        "debrief": debrief and {"time": debrief.at, "by": debrief.by, "text": debrief.text},
    }


def _name(data: IncidentData, key: PersonKey) -> str:
    number = int(key[1:])
    return data.incident.scene.registrants[number].name if key.startswith("w") else data.name(number)
