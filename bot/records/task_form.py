"""The task assignment form, to print. What is not yet known is left as room for a pen."""

from datetime import datetime

from bot.model.incident import Incident
from bot.model.phrases import lines, listed
from bot.model.scene import Job, Stage, Symbol, Task
from bot.protocol.core.turn import Turn
from bot.protocol.scene import comms, forms, geodesy, people
from bot.records.pdf import Box, Column, Paper, Strong

_JOBS = {
    Job.LEADER: "Field team leader",
    Job.MEDIC: "Medic",
    Job.RADIO: "Radio operator",
    Job.RESCUE: "Rescue specialist",
    Job.DRIVER: "Driver",
}


def task_form(turn: Turn, incident: Incident, task: Task) -> bytes:
    def when(moment: datetime) -> str:
        return f"{moment.astimezone(turn.conference.zone):%Y-%m-%d %H:%M}"

    scene = incident.scene
    paper = Paper(
        f"Task assignment form: task {task.number}, team {task.team}",
        f"{turn.conference.name} {incident.name}",
        drill=incident.drill,
        footer=f"Printed {when(turn.now)}. Positions are USNG on WGS 84.",
        made=turn.now,
    )
    paper.boxes(
        Box("Task", Strong(f"{task.number} ({forms.designator(task)} on the map)"), 1.2),
        Box("Team", Strong(task.team), 0.5),
        Box("Type", listed(task.types).capitalize(), 1.3),
        Box("Difficulty, 1 to 6", forms.difficulty(task) if task.difficulty else "", 1.2),
        Box("Opened", when(task.steps[0].at), 1.1),
    )
    place = lines(
        geodesy.usng(task.point) if task.point else "", scene.marks[task.area].text if task.area else ""
    )
    paper.boxes(
        Box("Geographical feature", task.feature, 1.7),
        Box("Map", task.map, 1.3),
        Box("Position or area", place, 2.3),
    )
    paper.boxes(
        Box("Assignment", Strong(task.assignment), 4.2, lines=4),
        Box("Back by", Strong(when(task.back_by)) if task.back_by else "", 1.1),
    )
    _people(paper, turn, incident, task)

    paper.heading("Equipment and transport")
    paper.boxes(
        Box("Group equipment", ", ".join(forms.equipment(scene, task)), lines=2),
        Box("Individual equipment", task.personal),
        Box("Transport", task.transport),
    )
    _communications(paper, incident, task)

    paper.heading("Briefing and debrief")
    briefing, debrief = task.reached(Stage.FIELD), task.debrief
    paper.boxes(
        Box("Briefed at", when(briefing.at) if briefing else ""),
        Box("By", briefing.by if briefing else ""),
        Box(
            "Face to face or by radio",
            ("By radio" if task.briefed_by_radio else "Face to face") if briefing else "",
        ),
        Box("Final debrief at", when(debrief.at) if debrief else ""),
        Box("By", debrief.by if debrief else ""),
    )
    paper.boxes(Box("Ground covered, clues, hazards", debrief.text if debrief else "", lines=5))
    paper.gap(4)
    skipped = f" Skipped: {listed(task.skipped)}." if task.skipped else ""
    paper.paragraph(f"Steps: {'; '.join(forms.history(turn, task))}.{skipped}", small=True)
    return paper.finish()


def _people(paper: Paper, turn: Turn, incident: Incident, task: Task) -> None:
    crew = forms.crew(incident.scene, task)
    paper.heading(f"Personnel: {len(crew)}" if crew else "Personnel")
    rows = []
    for key in sorted(crew, key=lambda key: list(Job).index(crew[key])):
        person = people.person(turn, incident, key)
        rows.append(
            [
                _JOBS.get(crew[key], "Searcher"),
                person.name,
                person.standing,
                people.marks_in_words(person.marks),
                "",
            ]
        )
    blanks = [] if crew else [[label, "", "", "", ""] for label in (*_JOBS.values(), "Searcher", "Searcher")]
    columns = [
        Column("Job", 1.2),
        Column("Name", 1.8),
        Column("From", 1.5),
        Column("Marks", 2),
        Column("Back", 0.45),
    ]
    paper.table(columns, rows + blanks)


def _communications(paper: Paper, incident: Incident, task: Task) -> None:
    plan = forms.radio_plan(incident.scene, task)
    paper.heading("Communications")
    paper.boxes(
        Box("Call sign", Strong(plan.call_sign) if plan else ""),
        Box("Frequency", Strong(plan.frequency) if plan else "", 0.8),
        Box("Mode", plan.mode if plan else "", 0.5),
        Box("Relay or repeater", comms.relay_in_words(plan) or "Direct" if plan else ""),
        Box("Check in", comms.schedule(plan) if plan else "", 1.2),
    )
    base = [geodesy.usng(mark.points[0]) for mark in incident.scene.marked(Symbol.BASE).values()]
    paper.boxes(
        Box("Base is at", "".join(base), 2.3), Box("Base phone", incident.form.get("base_phone", ""), 2.2)
    )
