"""A task's way from desk to desk: OO, PO, EO, CO, and back to the OO for the briefing."""

from enum import StrEnum

from bot.model.incident import Incident
from bot.model.log import Kind
from bot.model.messages import Button, Message, Priority, Topic
from bot.model.phrases import lines, listed, sentences, stopped
from bot.model.refusal import Refused
from bot.model.scene import Comms, FieldTeam, Officer, Scene, Stage, StageReached, Task, TeamState
from bot.protocol.core.turn import Turn
from bot.protocol.scene import checks, comms, forms, gear, officers, people, teams

SECTIONS = (Stage.PEOPLE, Stage.GEAR, Stage.RADIO)
MOST_TASKS = 999


class Act(StrEnum):
    """What can be done to a task, worded to complete "Cannot ... task 3"."""

    EDIT = "change"
    STAFF = "pick people for"
    EQUIP = "issue gear for"
    CONNECT = "set the radio plan of"
    PASS = "pass on"
    SNAG = "send back"
    HOLD = "hold"
    BRIEF = "send out"
    COMPLETE = "complete"
    CANCEL = "cancel"


_ON_ITS_WAY = (*SECTIONS, Stage.BRIEFING)
# An act at a stage that is not listed is refused and changes nothing.
ALLOWED = {
    Act.EDIT: (*forms.DESKS, Stage.FIELD),
    Act.STAFF: (*_ON_ITS_WAY, Stage.HELD),
    Act.EQUIP: (*_ON_ITS_WAY, Stage.HELD, Stage.FIELD),
    Act.CONNECT: (*_ON_ITS_WAY, Stage.HELD, Stage.FIELD),
    Act.PASS: (*SECTIONS, Stage.SNAG),
    Act.SNAG: (*_ON_ITS_WAY, Stage.HELD),
    Act.HOLD: _ON_ITS_WAY,
    Act.BRIEF: _ON_ITS_WAY,
    Act.COMPLETE: (Stage.FIELD, Stage.UNFINISHED),
    Act.CANCEL: tuple(forms.DESKS),
}
_WAY_OUT = {
    Stage.SNAG: "The OO must first change it, or send it round again with /callout task {n} ok.",
    Stage.HELD: "Send a relay task out first, or the CO can lift the hold with /callout task {n} radio.",
    Stage.FIELD: "/callout task {n} shows what can be done.",
    Stage.BRIEFING: "To send it out: /callout task {n} go.",
}


def allow(task: Task, act: Act) -> None:
    if task.stage not in ALLOWED[act]:
        state = f"it {'' if task.stage in SECTIONS else 'is '}{forms.STAGE_WORDS[task.stage]}."
        way_out = _WAY_OUT.get(task.stage, "").format(n=task.number)
        raise Refused(sentences(f"Cannot {act} task {task.number}: {state} Nothing was changed.", way_out))


def numbered(scene: Scene, number: int) -> Task:
    if number not in scene.tasks:
        known = (
            f"The last is task {len(scene.tasks)}." if scene.tasks else "To open one: /callout task new TEXT."
        )
        raise Refused(f"There is no task {number}. {known}")
    return scene.tasks[number]


def pending(scene: Scene, team: FieldTeam) -> Task | None:
    return next((task for task in scene.tasks_of(team) if task.stage in forms.DESKS), None)


def reach(turn: Turn, incident: Incident, task: Task, stage: Stage, note: str = "") -> None:
    """Move the form, note the time, and prompt the officer who has it now."""
    task.steps.append(
        StageReached(at=turn.now, by=turn.author.name if turn.author else "", stage=stage, text=note)
    )
    turn.log(
        incident, Kind.DECISION, f"Task {task.number} {forms.STAGE_WORDS[stage]}{f': {note}' if note else ''}"
    )
    # A prompt that has not left yet is out of date.
    turn.stop(incident.topic(Topic.SCENE, "task", task.number))
    if stage in forms.DESKS and stage is not Stage.HELD:
        prompt(turn, incident, task)


def prompt(turn: Turn, incident: Incident, task: Task, lead: str = "", *, author_too: bool = False) -> None:
    desk, topic = forms.DESKS[task.stage], incident.topic(Topic.SCENE, "task", task.number)
    turn.stop(topic)
    for officer in officers.holding(turn, incident, desk):
        advice, buttons = forms.what_next(turn, incident, task, officer)
        others = len(forms.queue(turn, incident, officer)) - 1
        text = lines(
            sentences(
                f"{desk.name}: task {task.number}"
                f" {'' if task.stage in SECTIONS else 'is '}{forms.STAGE_WORDS[task.stage]}.",
                lead,
            ),
            forms.body(turn, incident, task),
            advice,
            f"If it cannot be done: /callout task {task.number} snag SUGGESTION." * (task.stage in SECTIONS),
            f"{others} more in your queue: /callout tasks." if others else "",
        )
        turn.tell([officer], incident, text, *buttons, topic=topic, author_too=author_too)


def open_task(turn: Turn, incident: Incident, task: Task) -> None:
    """Number a new task and send it to its first desk. Its team is formed unless it exists."""
    scene = incident.scene
    if len(scene.tasks) >= MOST_TASKS:
        raise Refused(f"An incident holds up to {MOST_TASKS} tasks, so this one was not opened.")
    team = scene.teams.get(task.team) or teams.form(turn, scene, task.team)
    if team.state is TeamState.DISSOLVED:
        raise Refused(
            f"Team {team.letter} has been dissolved. Leave the team out, and I will give a new letter."
        )
    if waiting := pending(scene, team):
        raise Refused(
            f"Team {team.letter} is already waiting on task {waiting.number}. Change or cancel that first."
        )
    task.number, task.team = len(scene.tasks) + 1, team.letter
    scene.tasks[task.number] = task
    turn.log(incident, Kind.DECISION, f"Opened task {task.number} for {team}: {task.assignment}")
    begin(turn, incident, task)


def begin(turn: Turn, incident: Incident, task: Task) -> None:
    """Send a new or snagged form to its first desk. Earlier choices stay, for the officers to confirm."""
    team = incident.scene.teams[task.team]
    task.filled, task.skipped = [], []
    if team.state is TeamState.FIELD:
        task.filled = [Stage.PEOPLE, Stage.GEAR]
    elif team.people and not task.steps:
        task.filled = [Stage.PEOPLE]
    reach(turn, incident, task, next_desk(task))


def next_desk(task: Task) -> Stage:
    return next((stage for stage in SECTIONS if stage not in task.filled), Stage.BRIEFING)


def fill(turn: Turn, incident: Incident, task: Task, section: Stage) -> None:
    task.filled = list(dict.fromkeys([*task.filled, section]))
    moves = task.stage in SECTIONS or (task.stage is Stage.HELD and section is Stage.RADIO)
    if moves and next_desk(task) is not task.stage:
        reach(turn, incident, task, next_desk(task))


def skip(turn: Turn, incident: Incident, task: Task, section: Stage) -> None:
    task.skipped.append(section)
    turn.log(
        incident, Kind.DECISION, f"Task {task.number}: the {forms.DESKS[section].name}'s step was skipped"
    )


def staff(turn: Turn, incident: Incident, task: Task, crew: teams.Crew) -> None:
    team = incident.scene.teams[task.team]
    if team.state is TeamState.FIELD:
        raise Refused(
            f"Team {team.letter} is in the field. To change it:"
            f" /callout task {task.number} add NAME, or drop NAME."
        )
    team.people = {}
    teams.add(turn, incident, team, crew)


def connect(turn: Turn, incident: Incident, task: Task, plan: Comms) -> None:
    team = incident.scene.teams[task.team]
    comms.check(incident, team, plan)
    task.comms = plan
    turn.log(incident, Kind.DECISION, f"Radio plan for task {task.number}: {comms.in_words(plan)}")
    # A team in the field keeps to its old plan until it is briefed on the new task.
    if team.state is not TeamState.FIELD or task.stage is Stage.FIELD:
        use_plan(turn, incident, team, plan)


def use_plan(turn: Turn, incident: Incident, team: FieldTeam, plan: Comms) -> None:
    """Give a team a radio plan, and move its next check if the schedule has changed."""
    old, team.comms = team.comms, plan.model_copy()
    if old and comms.schedule(old) != comms.schedule(plan):
        checks.reschedule(turn, incident, team)


def hold(turn: Turn, incident: Incident, task: Task, relay: Task | None, why: str) -> None:
    task.waits_for = relay.number if relay else None
    task.filled = [stage for stage in task.filled if stage is not Stage.RADIO]
    reach(turn, incident, task, Stage.HELD, why)
    text = sentences(
        f"Task {task.number} is held by the CO until {f'task {relay.number}' if relay else 'a relay'} is"
        " out.",
        f"Why: {stopped(why)}" if why else "",
        "" if relay else "To open one: /callout task new Relay from WHERE.",
    )
    turn.tell(officers.holding(turn, incident, Officer.OO), incident, text)


def cancel(turn: Turn, incident: Incident, task: Task, why: str) -> None:
    scene, team = incident.scene, incident.scene.teams[task.team]
    told = officers.holding(turn, incident, forms.DESKS[task.stage])
    reach(turn, incident, task, Stage.CANCELLED, why)
    kit = []
    if all(other.stage is Stage.CANCELLED for other in scene.tasks_of(team)):
        kit = gear.with_team(scene, team)
        gear.check_in(turn, incident, kit)
        told += officers.holding(turn, incident, Officer.EO) if kit else []
        teams.move(turn, incident, team, TeamState.DISSOLVED)
    text = sentences(
        f"Task {task.number} is cancelled.", stopped(why), f"Back in stock: {gear.names(kit)}." if kit else ""
    )
    turn.tell(told, incident, text, priority=Priority.REMINDER)
    if orphans := [held for held in scene.tasks_at(Stage.HELD) if held.waits_for == task.number]:
        for held in orphans:
            held.waits_for = None
        text = (
            f"Task {listed(held.number for held in orphans)} waited for task {task.number}, and now needs"
            " another relay."
        )
        turn.tell(officers.holding(turn, incident, Officer.OO, Officer.CO), incident, text, author_too=True)


def lose_people(turn: Turn, incident: Incident, team: FieldTeam) -> None:
    """If a team has nobody left, send its waiting task back to the PO, or dissolve it if it has none."""
    if team.people:
        return
    task = pending(incident.scene, team)
    if task is None:
        if team.state is TeamState.BASE:
            teams.move(turn, incident, team, TeamState.DISSOLVED)
    elif Stage.PEOPLE in task.filled:
        task.filled.remove(Stage.PEOPLE)
        if task.stage in _ON_ITS_WAY:
            reach(turn, incident, task, Stage.PEOPLE, "nobody is left on the team")


def tell_leader(turn: Turn, incident: Incident, task: Task, lead: str) -> bool:
    """Send the form to the team's leader. Returns False if nobody on the team can be reached."""
    team = incident.scene.teams[task.team]
    to = people.contact(turn, incident, team)
    due = f"Next radio check {turn.clock(team.check_due)}." if team.check_due else ""
    if team.check_due and team.check_due <= turn.now:
        due = "Your radio check is due: call base, or answer here."
    text = lines(lead, forms.body(turn, incident, task), due)
    button = Button("Radio check", f"radio {team.letter} ok")
    message = Message(
        text, reply="To report: 'callout {v}radio TEXT' or 'callout {v}clue TEXT'.", buttons=(button,)
    )
    turn.page([m for m in to if m != turn.author], message, incident=incident, priority=Priority.ROLE)
    return bool(to)
