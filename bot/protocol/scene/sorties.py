"""A team's time out: the briefing, the task's completion, the return and the debrief."""

from bot.model.incident import Incident
from bot.model.log import Kind
from bot.model.messages import Button, Priority
from bot.model.phrases import excerpt, fold, listed, sentences, stopped
from bot.model.refusal import Refused
from bot.model.scene import FieldTeam, Officer, SearcherMark, Stage, Stamp, Task, TaskType, TeamState
from bot.protocol.core.turn import Turn
from bot.protocol.scene import comms, forms, gear, officers, people, recall, tasks, teams, time_back

# From here up, the task needs a rope.
_ROPED = 4


def brief(turn: Turn, incident: Incident, task: Task, *, by_radio: bool) -> list[str]:
    """Send the team out, past any steps that are not done. Returns what the briefer should know."""
    scene, team = incident.scene, incident.scene.teams[task.team]
    if not team.people:
        raise Refused(
            f"Team {team.letter} has nobody on it. Name them, leader first:"
            f" /callout task {task.number} go NAMES."
        )
    plan = task.comms or comms.usual(turn, incident, team)
    comms.check(incident, team, plan)
    if plan.relay_team and scene.teams[plan.relay_team].state is not TeamState.FIELD:
        raise Refused(
            f"Task {task.number} relays through team {plan.relay_team}, which is not in the field."
            f" Send that out first, or change the plan: /callout task {task.number} radio relay=none."
        )
    for section in tasks.SECTIONS:
        if section not in task.filled:
            tasks.skip(turn, incident, task, section)
    if task.stage in task.skipped:
        text = f"Task {task.number} has gone out without your step, so it is off your queue."
        turn.tell(
            officers.holding(turn, incident, forms.DESKS[task.stage]),
            incident,
            text,
            priority=Priority.REMINDER,
        )
    notes = _leave_unfinished(turn, incident, team, f"reassigned to task {task.number}")
    task.briefed_by_radio = by_radio or team.state is TeamState.FIELD
    task.comms = plan
    tasks.use_plan(turn, incident, team, plan)
    recall.replace(turn, incident, team)
    task.people, task.gear = dict(team.people), forms.equipment(scene, task)
    teams.move(turn, incident, team, TeamState.FIELD)
    tasks.reach(
        turn,
        incident,
        task,
        Stage.FIELD,
        f"briefed {'by radio' if task.briefed_by_radio else 'face to face'}",
    )
    time_back.start(turn, incident, task)
    if not tasks.tell_leader(turn, incident, task, f"Your assignment, {team}. Briefed by {turn.author}."):
        notes.append(
            f"I cannot reach anyone on the team. Give them paper: /callout task {task.number} print."
        )
    if TaskType.RELAY in task.types:
        _release(turn, incident, task)
    return notes + _cautions(turn, incident, task)


def _cautions(turn: Turn, incident: Incident, task: Task) -> list[str]:
    crew = people.on_team(turn, incident, incident.scene.teams[task.team])
    roped = (task.difficulty or 0) >= _ROPED
    cautions = {
        f"{crew[0]} is going alone.": len(crew) == 1,
        f"The leader, {crew[0]}, is a walk-in.": crew[0].member is None,
        "The task needs a rope, and nobody on the team is marked as a climber.": roped
        and not any(SearcherMark.CLIMBER in person.marks for person in crew),
        "Its time to be back has passed. Give it a new one.": bool(task.back_by and task.back_by <= turn.now),
        "The search has ended.": not incident.responding and TaskType.EVACUATION not in task.types,
    }
    return [f"Note: {text}" for text, true in cautions.items() if true]


def _release(turn: Turn, incident: Incident, relay: Task) -> None:
    for task in incident.scene.tasks_at(Stage.HELD):
        if task.waits_for not in (None, relay.number):
            continue
        team = incident.scene.teams[task.team]
        plan = (task.comms or comms.usual(turn, incident, team)).model_copy()
        if task.team != relay.team:
            plan.relay, plan.relay_team = "", relay.team
        task.comms, task.waits_for = plan, None
        tasks.reach(turn, incident, task, tasks.next_desk(task), f"the relay, team {relay.team}, is out")
        tasks.prompt(turn, incident, task, f"Its relay, team {relay.team}, is out.", author_too=True)


def finish(turn: Turn, incident: Incident, task: Task, stage: Stage, note: str = "") -> None:
    if task.stage is Stage.FIELD:
        task.people = task.people | incident.scene.teams[task.team].people
        task.gear = forms.equipment(incident.scene, task)
    tasks.reach(turn, incident, task, stage, note)


def _leave_unfinished(turn: Turn, incident: Incident, team: FieldTeam, why: str) -> list[str]:
    """Mark the team's running task unfinished, so that its ground is not drawn as searched."""
    running = [task for task in incident.scene.tasks_of(team) if task.stage is Stage.FIELD]
    for task in running:
        finish(turn, incident, task, Stage.UNFINISHED, why)
    return [
        f"Task {t.number} is marked unfinished. If it was completed: /callout task {t.number} done."
        for t in running
    ]


def require_in_field(turn: Turn, team: FieldTeam) -> None:
    if team.state is not TeamState.FIELD:
        raise Refused(f"Team {team.letter} is not in the field: it is {forms.team_standing(turn, team)}.")


def come_back(turn: Turn, incident: Incident, team: FieldTeam) -> list[str]:
    require_in_field(turn, team)
    notes = (
        _leave_unfinished(turn, incident, team, "called in early")
        if team.recall and team.recall.ordered
        else []
    )
    teams.come_back(turn, incident, team)
    return notes


def ask_for_debrief(turn: Turn, incident: Incident, team: FieldTeam) -> None:
    text = f"Team {team.letter} is back and waits for its debrief."
    turn.tell(officers.holding(turn, incident, Officer.OO), incident, text, *debrief_buttons(incident, team))
    _ask_for_gear(turn, incident, team, f"Team {team.letter} is back.")


def debrief_buttons(incident: Incident, team: FieldTeam) -> tuple[Button, ...]:
    command = f"task {incident.scene.last_task(team).number} debrief"
    return Button(f"Debriefed {team.letter}", command), Button("Debriefed, keep together", f"{command} keep")


def gear_button(team: FieldTeam) -> Button:
    return Button(f"All of {team.letter}'s gear is in", f"gear in team {team.letter}")


def _ask_for_gear(turn: Turn, incident: Incident, team: FieldTeam, lead: str) -> None:
    if kit := gear.with_team(incident.scene, team):
        text = f"{lead} To check in: {gear.names(kit)}."
        turn.tell(officers.holding(turn, incident, Officer.EO), incident, text, gear_button(team))


def _said_of(incident: Incident, team: FieldTeam, crew: list[people.Person]) -> list[str]:
    """A warning if a report from this sortie may mean that someone parted from the team."""
    task = incident.scene.last_task(team).number
    first_names = {fold(str(person)).split()[0] for person in crew if fold(str(person))}
    said = [
        f'"{excerpt(report.text, 80)}"'
        for report in incident.scene.reports
        if (report.team, report.task) == (team.letter, task) and first_names & set(fold(report.text).split())
    ]
    return [f"CHECK THAT EACH IS REALLY HERE. It reported {listed(said[-2:])}."] if said else []


def debrief(
    turn: Turn, incident: Incident, team: FieldTeam, notes: str, *, keep: bool, unfinished: bool
) -> list[str]:
    scene = incident.scene
    theirs = [task for task in scene.tasks_of(team) if task.reached(Stage.FIELD)]
    if team.state is TeamState.DISSOLVED or not theirs:
        why = "has been dissolved" if theirs else "never went out"
        raise Refused(f"Team {team.letter} {why}, so there is nothing to debrief.")
    remarks = come_back(turn, incident, team) if team.state is TeamState.FIELD else []
    for task in theirs:
        if task.stage is Stage.FIELD or (unfinished and task is theirs[-1] and task.stage is Stage.COMPLETE):
            finish(turn, incident, task, Stage.UNFINISHED if unfinished else Stage.COMPLETE)
        task.debrief = task.debrief or Stamp(
            at=turn.now, by=turn.author.name if turn.author else "", text=notes
        )
    if waiting := tasks.pending(scene, team):
        keep = True
        remarks.append(f"It stays together for task {waiting.number}.")
    crew, kit = people.on_team(turn, incident, team), gear.with_team(scene, team)
    teams.move(turn, incident, team, TeamState.BASE if keep else TeamState.DISSOLVED)
    text = sentences(
        f"Team {team.letter} is debriefed and {'kept together' if keep else 'dissolved'}.",
        f"Counted {len(crew)}: {listed(crew)}." if crew else "",
        *_said_of(incident, team, crew),
        f"NOT CHECKED IN: {gear.names(kit)}." if kit else "",
    )
    turn.log(incident, Kind.DECISION, sentences(text, stopped(notes)))
    if not keep:
        _ask_for_gear(turn, incident, team, f"Team {team.letter} is dissolved with gear still out.")
        if crew and incident.responding:
            free = f"Free again, from {team}: {listed(crew)}."
            turn.tell(
                officers.holding(turn, incident, Officer.PO), incident, free, priority=Priority.REMINDER
            )
    return [text, *remarks]
