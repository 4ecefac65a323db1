"""Opening, changing and showing a task assignment form."""

import contextlib
import re

from bot.handlers.core.request import Request
from bot.handlers.scene import back_times, crew, places, task_words
from bot.model import letters
from bot.model.log import Kind
from bot.model.messages import Button, Field, Form, Priority
from bot.model.phrases import excerpt, lines, listed, sentences
from bot.model.refusal import Refused
from bot.model.scene import Officer, Point, Stage, Symbol, Task, TaskType, TeamState
from bot.protocol.core import web_links
from bot.protocol.scene import field_log, forms, officers, people, sorties, tasks, time_back

_LONGEST = {"assignment": 1000, "feature": 100, "map": 100}


def blank_form(request: Request) -> Form:
    officers.require(request.turn, request.incident, request.member, "open a task", Officer.OO)
    return Form(
        "New task",
        "task new",
        (
            Field("assignment", "What is the team to do?", long=True),
            Field("type", "Type", hint="like sweep, scratch, road patrol or relay; they combine"),
            Field(
                "difficulty", "Difficulty", choices=tuple(f"{n} {w}" for n, w in forms.DIFFICULTIES.items())
            ),
            Field("feature", "Feature", hint="ridge, stream, road"),
            Field("map", "Map", _last_map(request)),
            Field("at", "Position", hint="USNG, UTM, or latitude and longitude"),
            Field("team", "Team", hint="a letter, for a team that exists"),
        ),
    )


def _last_map(request: Request) -> str:
    return next((task.map for task in reversed(request.incident.scene.tasks.values()) if task.map), "")


def new(request: Request, text: str) -> None:
    turn, incident = request.turn, request.incident
    officers.require(turn, incident, request.member, "open a task", Officer.OO)
    back, text = back_times.take(request, text)
    fields = task_words.read(text, request.fields)
    if back is None and "assignment" in fields:
        back, fields["assignment"] = back_times.take(request, fields["assignment"])
    picks = officers.may(turn, incident, request.member, Officer.PO)
    if "people" in fields:
        officers.require(turn, incident, request.member, "pick a team", Officer.PO)
    elif picks and "team" not in fields:
        _people_in_prose(request, fields)
    task = Task(number=0, team=_letter(fields.get("team", "")), assignment="", map=_last_map(request))
    task.back_by = back.when if back else None
    far = _write(request, task, fields)
    task.assignment = task.assignment or (
        task.feature and f"{listed(task.types or ['search']).capitalize()}: {task.feature}"
    )
    if not task.assignment:
        raise Refused(
            "Say what the team is to do, like /callout task new Sweep the north ridge, difficulty 2."
        )
    task.types = task.types or task_words.types(task.assignment, prose=True) or [TaskType.SEARCH]
    task.feature = task.feature or task_words.feature(task.assignment)
    tasks.open_task(turn, incident, task)
    if "people" in fields:
        tasks.staff(turn, incident, task, crew.read(request, fields["people"]))
        tasks.fill(turn, incident, task, Stage.PEOPLE)
    answer(request, task, forms.body(turn, incident, task, "Opened task"), _untimed(task))
    _question(request, task, far)


def _untimed(task: Task) -> str:
    """Warn that an assignment like "back by dark" sets no time to chase."""
    if task.back_by or not back_times.has_no_clock(task.assignment):
        return ""
    return f"I can chase only a clock time. To give one: /callout task {task.number} back by TIME."


def _people_in_prose(request: Request, fields: dict[str, str]) -> None:
    """Move "with Noor and Otis" from the assignment to the people, but leave "with dogs" in it."""
    found = re.fullmatch(r"(.+?),? with (.+)", fields.get("assignment", ""), re.IGNORECASE)
    with contextlib.suppress(Refused):
        if found and all(person.present for person in crew.persons(request, found[2])):
            fields["assignment"], fields["people"] = found[1], found[2]


def _letter(word: str) -> str:
    letter = letters.read(word.lower().removeprefix("team ")) if word else ""
    if letter is None:
        raise Refused(
            f"A team goes by a letter, not '{excerpt(word, 20)}'. Leave it out, and I will give the next."
        )
    return letter


def _write(request: Request, task: Task, fields: dict[str, str]) -> Point | None:
    """Write the fields onto the task. Returns its position instead if that is too far away to trust."""
    for key, most in _LONGEST.items():
        if len(fields.get(key, "")) > most:
            raise Refused(f"The {key} is over {most:,} characters, so nothing was done. Send it shorter.")
    if "area" in fields and not request.incident.scene.marked(Symbol.AREA, Symbol.LINE):
        # With no areas on the map, it can only be the name of the ground.
        fields.setdefault("feature", excerpt(fields.pop("area"), _LONGEST["feature"]))
    task.assignment = fields.get("assignment", task.assignment)
    task.feature, task.map = fields.get("feature", task.feature), fields.get("map", task.map)
    if "difficulty" in fields:
        task.difficulty = task_words.difficulty(fields["difficulty"])
    if "type" in fields:
        task.types = task_words.types(fields["type"], prose=False)
    if "area" in fields:
        task.area = field_log.shape_named(request.incident.scene, fields["area"])
    point = (
        places.required(request, fields["at"])
        if "at" in fields
        else places.find(request, fields.get("assignment", ""))
    )[0]
    if point and places.doubtful(request, point):
        return point
    task.point = point or task.point
    return None


def _question(request: Request, task: Task, far: Point | None) -> None:
    if far:
        places.question(request, far, f"task {task.number} edit at=")


def edit(request: Request, task: Task, text: str) -> None:
    turn, incident = request.turn, request.incident
    back, rest = back_times.take(request, text)
    fields = task_words.read(rest, None)
    if back and not fields:
        due(request, task, text)
        return
    if not fields or fields.keys() & {"team", "people"}:
        raise Refused(
            f"Give the new assignment or fields, like /callout task {task.number} edit difficulty=3"
            " area=North."
            " A task keeps its team: to give it to another, cancel it and open a new one."
        )
    if back or fields.keys() - {"at", "area"}:
        tasks.allow(task, tasks.Act.EDIT)
    if back:
        time_back.give(turn, incident, task, back.when)
    far = _write(request, task, fields)
    if "assignment" in fields:
        kinds = task_words.types(task.assignment, prose=True)
        task.types = task.types if "type" in fields else kinds or task.types
        task.feature = fields.get("feature") or task_words.feature(task.assignment) or task.feature
    turn.log(incident, Kind.DECISION, f"Task {task.number} changed: {text}")
    if task.stage is Stage.SNAG:
        tasks.begin(turn, incident, task)
    elif task.stage is Stage.FIELD and not far:
        tasks.tell_leader(turn, incident, task, "Your assignment has changed.")
    elif task.stage in forms.DESKS and task.stage is not Stage.HELD and not far:
        tasks.prompt(turn, incident, task, "It has changed.")
    answer(request, task, forms.body(turn, incident, task, "Changed task"), _untimed(task))
    _question(request, task, far)


def due(request: Request, task: Task, text: str) -> None:
    """Set, move or take off the time by which a task's team is to be back."""
    turn, incident, team = request.turn, request.incident, request.incident.scene.teams[task.team]
    out, when = incident.scene.is_out_on(task), back_times.required(request, text).when
    if not out:
        tasks.allow(task, tasks.Act.EDIT)
    if when is None:
        officers.require(turn, incident, request.member, "take off a team's time to be back")
    operations = [] if team.late or not out else officers.holding(turn, incident, Officer.OO)
    time_back.give(turn, incident, task, when)
    news = f"Team {team.letter} " + (
        f"is due back by {turn.clock(when)}" if when else "has no time to be back"
    )
    turn.tell(operations, incident, f"{news}, says {request.member}.")
    if out and people.key_of(request.member) not in team.people:
        turn.tell(people.contact(turn, incident, team), incident, f"{news}.", priority=Priority.ROLE)
    answer(request, task, sentences(f"{news}.", "It is still in the field." if out else ""))


def answer(request: Request, task: Task, *said: str) -> None:
    """Reply, and add what the sender does next or who has the form now."""
    turn, incident = request.turn, request.incident
    advice, buttons = "", tuple[Button, ...]()
    if desk := forms.DESKS.get(task.stage):
        holder = officers.holding(turn, incident, desk)
        if request.member in holder:
            advice, buttons = forms.what_next(turn, incident, task, request.member)
        elif any(map(turn.routes, holder)):
            advice = f"Now with the {desk.name}, {listed(holder)}: {forms.STAGE_WORDS[task.stage]}."
        else:
            advice = f"It waits for the {desk.name}. {officers.telling(turn, incident, desk)}"
    request.reply(lines(*said, advice), *buttons)


def show(request: Request, task: Task) -> None:
    turn, incident = request.turn, request.incident
    team = incident.scene.teams[task.team]
    others = [other.number for other in incident.scene.tasks_of(team) if other is not task]
    text = lines(
        forms.body(turn, incident, task),
        f"Status: {forms.standing(turn, incident, task)}.",
        sentences(
            f"Team {team.letter}: {forms.team_standing(turn, team)}." if task.reached(Stage.FIELD) else "",
            f"Its other tasks: {listed(others)}." if others else "",
        ),
        *forms.history(turn, task),
        f"Skipped: {listed(forms.DESKS[stage].name for stage in task.skipped)}." if task.skipped else "",
    )
    runs_it = officers.may(turn, incident, request.member, Officer.OO)
    if task.stage in forms.DESKS or not runs_it or task is not incident.scene.last_task(team):
        answer(request, task, text)
    elif team.state is TeamState.FIELD:
        steps = {"Task done": "done"} if task.stage is Stage.FIELD else {}
        steps |= {"Team is back": "back", "Recall": "recall"}
        request.reply(text, *(Button(label, f"task {task.number} {step}") for label, step in steps.items()))
    else:
        request.reply(
            text, *(sorties.debrief_buttons(incident, team) if team.state is TeamState.BACK else ())
        )


def print_form(request: Request, task: Task, text: str) -> None:
    url = web_links.make(request.turn, "map", request.incident, request.member)
    if not url:
        raise Refused(
            "There is no web address to print from: the administrator must set CALLOUT_PUBLIC_URL."
            f" /callout task {task.number} shows the whole form."
        )
    request.reply_with_link(f"The form for task {task.number}, to print:", f"{url}/task-{task.number}.pdf")


def show_all(request: Request) -> None:
    turn, incident, scene = request.turn, request.incident, request.incident.scene
    if not scene.tasks:
        request.reply(
            "No task is open yet. The OO opens one like this:"
            " /callout task new Sweep the north ridge, difficulty 2."
        )
        return
    mine = forms.queue(turn, incident, request.member) if incident.open else []
    sections = {
        "Your queue:": mine,
        "Being prepared:": [task for task in scene.tasks_at(*forms.DESKS) if task not in mine],
        "In the field:": scene.tasks_at(Stage.FIELD),
        "Finished:": scene.tasks_at(Stage.COMPLETE, Stage.UNFINISHED, Stage.CANCELLED),
    }
    rows = []
    for title, some in sections.items():
        rows += [title, *(_row(request, task) for task in some)] if some else []
    idle = [
        f"- Team {team.letter}:"
        f" {forms.team_standing(turn, team)}; {listed(people.on_team(turn, incident, team))}"
        for team in scene.teams_in(TeamState.BASE, TeamState.FIELD, TeamState.BACK)
        if not any(task.stage in (*forms.DESKS, Stage.FIELD) for task in scene.tasks_of(team))
    ]
    buttons = [Button(f"Task {task.number}", f"task {task.number}") for task in mine[:6]]
    request.reply(lines(*rows, *(["Teams with no task:", *idle] if idle else [])), *buttons)


def _row(request: Request, task: Task) -> str:
    state = forms.standing(request.turn, request.incident, task)
    if task.stage is Stage.FIELD:
        state = forms.team_standing(request.turn, request.incident.scene.teams[task.team])
    return f"- {forms.headline(task)} {state[0].upper()}{state[1:]}."
