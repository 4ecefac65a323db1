"""`task`: which step is meant, and who may take it."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from bot.handlers.core.options import first_word
from bot.handlers.core.permissions import DISPATCH
from bot.handlers.core.request import Request
from bot.handlers.scene import back_times, places, task_desks, task_forms, task_sorties
from bot.model import letters
from bot.model.phrases import excerpt, lines
from bot.model.refusal import Refused, did_you_mean
from bot.model.scene import Officer, Task
from bot.protocol.scene import officers, people, tasks, teams

OO, PO, EO, CO = Officer.OO, Officer.PO, Officer.EO, Officer.CO


@dataclass(frozen=True)
class TaskStep:
    usage: str
    # Completes "Only the OO can ...".
    does: str
    run: Callable[[Request, Task, str], None]
    # Empty for any officer.
    officers: tuple[Officer, ...] = ()
    team_too: bool = False
    # Dispatch takes such news by phone, and cannot close without it.
    dispatch_too: bool = False


STEPS = {
    "go": TaskStep(
        "[NAMES] [by radio] [back by TIME]", "brief a team and send it out", task_sorties.go, (OO,)
    ),
    "people": TaskStep("NAMES", "pick a team", task_desks.staff, (PO,)),
    "gear": TaskStep("ITEMS [transport=HOW] [personal=WHAT]", "issue gear", task_desks.equip, (EO,)),
    "radio": TaskStep(
        "[sign= freq= mode= relay= every= minute= back=]", "set a radio plan", task_desks.connect, (CO,)
    ),
    "ok": TaskStep("", "pass a form on as it stands", task_desks.pass_on),
    "snag": TaskStep("SUGGESTION", "send a form back to the OO", task_desks.snag),
    "hold": TaskStep("[for N] [WHY]", "hold a task until a relay is out", task_desks.hold, (CO,)),
    "edit": TaskStep("TEXT", "change a task", task_forms.edit, (OO,)),
    "cancel": TaskStep("[WHY]", "cancel a task", task_desks.cancel, (OO,)),
    "add": TaskStep("NAMES", "add to a team", task_sorties.add, (PO, OO)),
    "drop": TaskStep("NAMES", "take people off a team", task_sorties.drop, (PO, OO), dispatch_too=True),
    "done": TaskStep("[NOTE]", "mark a task complete", task_sorties.done, (OO, CO), team_too=True),
    "recall": TaskStep("[WHY]", "call a team in", task_sorties.call_in, (OO,)),
    "back": TaskStep(
        "[without NAMES]", "record a team's return", task_sorties.back, team_too=True, dispatch_too=True
    ),
    "due": TaskStep("TIME", "set a team's time to be back", task_forms.due, team_too=True, dispatch_too=True),
    "debrief": TaskStep("[keep] [unfinished] [NOTES]", "debrief a team", task_sorties.debrief, (OO,)),
    "print": TaskStep("", "print a form", task_forms.print_form, team_too=True),
}
_ALIASES = {
    "brief": "go",
    "send": "go",
    "team": "people",
    "assign": "people",
    "skip": "ok",
    "complete": "done",
    "pdf": "print",
}
_TASK = re.compile(r"[#a-z]{0,3}?(\d{1,6})\b[\s:,.]*", re.IGNORECASE)


def _read(request: Request) -> tuple[Task, str, str]:
    """The task, the step and the rest. `task go 3` is as good as `task 3 go`."""
    scene, text = request.incident.scene, places.words(request)
    word, rest = first_word(text)
    if word in (*STEPS, *_ALIASES) and (found := _TASK.match(rest)):
        text = f"{found[1]} {word} {rest[found.end() :]}"
    if found := _TASK.match(text):
        task, rest = tasks.numbered(scene, int(found[1])), text[found.end() :]
    elif letters.read(word) and word not in STEPS:
        team = teams.named(scene, word)
        back = first_word(rest)[0] in (
            "done",
            "recall",
            "back",
            "due",
            "debrief",
        ) or back_times.PROMISE.match(rest)
        task = (None if back else tasks.pending(scene, team)) or scene.last_task(team)
    else:
        raise Refused(
            lines(
                f"Say which task, like /callout task 3 {word if word in STEPS else 'go'}. Nothing was done.",
                "" if word in STEPS else f"To open one: /callout task new {excerpt(text, 60)}",
            )
        )
    # `task 3 Imani, Noor` picks its people.
    if request.turn.roster.matching(first_word(rest)[0]) and first_word(rest)[0] not in STEPS:
        rest = f"people {rest}"
    # `task 3 back by 1600` gives a time, and must not bring the team in.
    if back_times.PROMISE.match(rest):
        rest = f"due {rest}"
    step, rest = first_word(rest)
    step = _ALIASES.get(step, step)
    if step and step not in STEPS:
        hint = did_you_mean(step, STEPS) or f" The steps are: {', '.join(STEPS)}."
        raise Refused(f"'{excerpt(step, 30)}' is not a step, so task {task.number} is unchanged.{hint}")
    return task, step, rest


def _admit(request: Request, task: Task, step: TaskStep) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    on_team = people.key_of(member) in incident.scene.teams[task.team].people
    if not ((step.team_too and on_team) or (step.dispatch_too and DISPATCH.allows(turn, member, incident))):
        officers.require(turn, incident, member, step.does, *step.officers)


def run(request: Request) -> None:
    word, rest = first_word(places.words(request))
    if word == "new":
        task_forms.new(request, rest)
    elif word == "list":
        task_forms.show_all(request)
    elif word in ("", "help"):
        _own_or_help(request, own=not word)
    else:
        task, name, rest = _read(request)
        if name:
            _admit(request, task, STEPS[name])
            STEPS[name].run(request, task, rest)
        else:
            task_forms.show(request, task)


def pages(request: Request) -> bool:
    """Whether the step pages others. Whoever may not take it is refused here, before any code is sent."""
    word = first_word(request.text)[0]
    if word == "new":
        officers.require(request.turn, request.incident, request.member, "open a task", OO)
        return bool(request.incident.scene.officers)
    if word in ("", "help", "list"):
        return False
    task, name, _ = _read(request)
    if name:
        _admit(request, task, STEPS[name])
    return name not in ("", "print")


def _own_or_help(request: Request, *, own: bool) -> None:
    scene = request.incident.scene
    if own and (team := scene.team_of(people.key_of(request.member))):
        task_forms.show(request, scene.last_task(team))
        return
    steps = [
        " ".join(f"/callout task N {name} {step.usage} - {step.does}".split()) for name, step in STEPS.items()
    ]
    text = lines("/callout task new TEXT - open a task", "/callout task N - see it", *steps)
    request.reply(
        text, short=f"Send 'callout task new TEXT', or 'callout task N' and one of: {', '.join(STEPS)}."
    )
