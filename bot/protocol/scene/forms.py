"""A task assignment form in words, and what the officer who has it must do."""

from bot.model.incident import Incident
from bot.model.members import Member
from bot.model.messages import Button
from bot.model.phrases import excerpt, lines, listed, sentences, span, stopped
from bot.model.scene import (
    Comms,
    Condition,
    FieldTeam,
    Job,
    Officer,
    PersonKey,
    Scene,
    Stage,
    Task,
    TaskType,
    TeamState,
)
from bot.protocol.core.turn import Turn
from bot.protocol.scene import comms, gear, geodesy, officers, people

DIFFICULTIES = {
    1: "level walk",
    2: "steep trail",
    3: "hands",
    4: "rope",
    5: "continuous belay",
    6: "direct aid",
}
# Whose desk a form is on.
DESKS = {
    Stage.PEOPLE: Officer.PO,
    Stage.GEAR: Officer.EO,
    Stage.RADIO: Officer.CO,
    Stage.HELD: Officer.CO,
    Stage.BRIEFING: Officer.OO,
    Stage.SNAG: Officer.OO,
}
STAGE_WORDS = {
    Stage.PEOPLE: "needs people",
    Stage.GEAR: "needs gear",
    Stage.RADIO: "needs a radio plan",
    Stage.BRIEFING: "ready to brief",
    Stage.SNAG: "snagged",
    Stage.HELD: "held for a relay",
    Stage.FIELD: "in the field",
    Stage.COMPLETE: "complete",
    Stage.UNFINISHED: "unfinished",
    Stage.CANCELLED: "cancelled",
}
_CONTAINMENT = (TaskType.ROAD_PATROL, TaskType.FOOT_PATROL, TaskType.BLOCK)
_SEARCH = (TaskType.SCRATCH, TaskType.SURVEY, TaskType.SWEEP, TaskType.SATURATION)
_FAMILIES = dict.fromkeys(_CONTAINMENT, TaskType.CONTAINMENT) | dict.fromkeys(_SEARCH, TaskType.SEARCH)
_SHOWN = 12


def family(kind: TaskType) -> TaskType:
    return _FAMILIES.get(kind, kind)


def designator(task: Task) -> str:
    """A task's label on the status map: S3 is task 3, a search."""
    return "".join(dict.fromkeys(family(kind)[0].upper() for kind in task.types)) + str(task.number)


def difficulty(task: Task) -> str:
    return f"{task.difficulty} ({DIFFICULTIES[task.difficulty]})" if task.difficulty else "not rated"


def crew(scene: Scene, task: Task) -> dict[PersonKey, Job]:
    return scene.teams[task.team].people if task.stage in (*DESKS, Stage.FIELD) else task.people


def equipment(scene: Scene, task: Task) -> list[str]:
    """The gear on a form: what the team holds now, and what went out and has been checked in."""
    live = gear.with_team(scene, scene.teams[task.team]) if task.stage in (*DESKS, Stage.FIELD) else []
    return list(dict.fromkeys([*task.gear, *(item.name for item in live)]))


def radio_plan(scene: Scene, task: Task) -> Comms | None:
    return task.comms or (scene.teams[task.team].comms if task.stage in DESKS else None)


def headline(task: Task) -> str:
    return f"Task {task.number}, team {task.team}: {stopped(excerpt(task.assignment, 80))}"


def body(turn: Turn, incident: Incident, task: Task, lead: str = "Task") -> str:
    """The form as text, with all that a team needs to carry out the task."""
    scene = incident.scene
    plan, kit, team = radio_plan(scene, task), equipment(scene, task), crew(scene, task)
    where = (
        "" if task.feature in task.assignment else task.feature,
        geodesy.usng(task.point) if task.point else "",
        f"area {scene.marks[task.area].text}" if task.area else "",
        f"map {task.map}" if task.map else "",
    )
    return lines(
        f"{lead} {task.number}, team {task.team}: {stopped(task.assignment)}",
        f"{listed(task.types).capitalize()}, difficulty {difficulty(task)}.",
        f"Where: {stopped(', '.join(filter(None, where)))}" if any(where) else "",
        f"Team of {len(team)}: {people.crew_in_words(turn, incident, team)}." if team else "",
        f"Gear: {', '.join(kit)}." if kit else "",
        f"Each brings: {stopped(task.personal)}" if task.personal else "",
        f"Transport: {stopped(task.transport)}" if task.transport else "",
        f"Radio: {comms.in_words(plan)}." if plan else "",
        f"Back by {turn.clock(task.back_by)}." if task.back_by else "",
    )


def history(turn: Turn, task: Task) -> list[str]:
    """The time of each step, and who took it."""
    entries = [
        (
            step.at,
            step.by,
            sentences("opened," if step is task.steps[0] else "", STAGE_WORDS[step.stage]),
            step.text,
        )
        for step in task.steps
    ]
    if task.debrief:
        entries.append((task.debrief.at, task.debrief.by, "debriefed", task.debrief.text))
    return [
        f"{turn.clock(at)} {what}{f' ({by})' if by else ''}{f': {note}' if note else ''}"
        for at, by, what, note in entries
    ]


def standing(turn: Turn, incident: Incident, task: Task) -> str:
    words = STAGE_WORDS[task.stage]
    if task.stage in DESKS:
        waited = turn.now - task.steps[-1].at
        return f"{words}, with the {DESKS[task.stage].name}" + (
            f" for {span(waited)}" if waited.total_seconds() >= 60 else ""
        )
    return f"{words} since {turn.clock(task.steps[-1].at)}" if task.stage is Stage.FIELD else words


def team_standing(turn: Turn, team: FieldTeam) -> str:
    if team.state is not TeamState.FIELD:
        return "back, to be debriefed" if team.state is TeamState.BACK else team.state
    recall = team.recall and ("returning" if team.recall.answered else "RECALLED, no answer")
    due = turn.clock(team.check_due) if team.check_due else ""
    parts = [recall or team.state, f"MISSED its {due} check" if team.chased else f"next check {due}"]
    if team.back_by:
        parts.append(f"{'OVERDUE, was due back at' if team.late else 'back by'} {turn.clock(team.back_by)}")
    return ", ".join(parts)


def queue(turn: Turn, incident: Incident, member: Member) -> list[Task]:
    """The forms on this member's desk, longest waiting first."""
    waiting = sorted(incident.scene.tasks_at(*DESKS), key=lambda task: task.steps[-1].at)
    return [task for task in waiting if member in officers.holding(turn, incident, DESKS[task.stage])]


def _some(names: list[str], more: str) -> str:
    return ", ".join(names[:_SHOWN]) + (f" and {len(names) - _SHOWN} more ({more})" if names[_SHOWN:] else "")


def what_next(turn: Turn, incident: Incident, task: Task, reader: Member) -> tuple[str, tuple[Button, ...]]:
    """The advice and buttons for the officer who has the form."""
    scene, typed = incident.scene, f"/callout task {task.number}"
    team = scene.teams[task.team]

    def button(label: str, step: str) -> Button:
        return Button(label, f"task {task.number} {step}")

    briefs = reader in officers.holding(turn, incident, Officer.OO)
    go = (button("Briefed, send them", "go"),) if briefs and team.people else ()
    match task.stage:
        case Stage.PEOPLE:
            free = [person.name for person in people.free(turn, incident)]
            text = lines(
                f"Free in base: {_some(free, '/callout base')}." if free else "Nobody is free in base yet.",
                f"To send a team now: {typed} go NAMES, leader first." if briefs else "",
                f"{'Or step by step' if briefs else 'Pick the team, leader first'}: {typed} people NAMES.",
            )
            return text, (button("Same people", "ok"),) if team.people else ()
        case Stage.GEAR:
            stock = [item.name for item in scene.items.values() if item.condition is Condition.BASE]
            text = lines(
                f"In base: {_some(stock, '/callout gear')}." if stock else "",
                f"Issue gear: {typed} gear ITEMS transport=HOW.",
            )
            return text, (button("Nothing more needed", "ok"), *go)
        case Stage.RADIO:
            usual = comms.in_words(comms.usual(turn, incident, team))
            text = lines(
                "" if radio_plan(scene, task) else f"Unless you change it: {usual}.",
                f"To change it: {typed} radio sign=NAME freq=155.160 relay=TEAM every=30m.",
            )
            return text, (button("Use that", "ok"), button("Hold for a relay", "hold"), *go)
        case Stage.BRIEFING:
            how = "by radio" if team.state is TeamState.FIELD else "face to face"
            return f"Brief {team} {how}, then: {typed} go.", (button("Briefed, send them", "go"),)
        case Stage.SNAG:
            text = lines(
                f"Snag from {task.steps[-1].by}: {stopped(task.steps[-1].text)}",
                f"Change it and it goes round again: {typed} edit TEXT.",
            )
            return text, (button("Send round as it is", "ok"), button("Cancel it", "cancel"))
        case _:
            relay = f"task {task.waits_for}" if task.waits_for else "a relay task"
            return f"It comes back to the CO when {relay} is out. To lift the hold now: {typed} radio.", ()
