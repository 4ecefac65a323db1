"""What each officer does with a form before the team goes out."""

import re
from dataclasses import replace
from datetime import timedelta

from bot.handlers.core.options import long_options, whole_number
from bot.handlers.core.request import Request
from bot.handlers.scene import back_times, crew, inventory, vouching
from bot.handlers.scene.task_forms import answer
from bot.model import letters
from bot.model.phrases import excerpt, fold, read_span, sentences, stopped
from bot.model.refusal import Refused
from bot.model.scene import Comms, Stage, Task, TaskType
from bot.protocol.scene import comms, forms, gear, officers, people, tasks, teams, time_back
from bot.protocol.scene.tasks import Act

_NONE = ("none", "no", "nothing", "direct")
_RADIO_KEYS = {"callsign": "sign", "call": "sign", "frequency": "freq", "channel": "freq", "via": "relay"}
_LONGEST = 60
_SHORTEST_GAP, _LONGEST_GAP = timedelta(minutes=5), timedelta(hours=12)


def staff(request: Request, task: Task, text: str) -> None:
    turn, incident = request.turn, request.incident
    tasks.allow(task, Act.STAFF)
    tasks.staff(turn, incident, task, crew.read(request, text))
    tasks.fill(turn, incident, task, Stage.PEOPLE)
    names = people.crew_in_words(turn, incident, incident.scene.teams[task.team].people)
    answer(request, task, f"Team {task.team}, for task {task.number}: {names}.")


def equip(request: Request, task: Task, text: str) -> None:
    turn, incident = request.turn, request.incident
    tasks.allow(task, Act.EQUIP)
    options, wanted = long_options(replace(request, text=text), ("transport", "personal"))
    if not (options or wanted):
        raise Refused(
            f"Name the gear, like /callout task {task.number} gear 2 radios, litter transport=Truck 1; or"
            " say none."
        )
    team = incident.scene.teams[task.team]
    for quantity, name in inventory.read_list(wanted if fold(wanted) not in _NONE else ""):
        gear.issue(turn, incident, team, name, quantity)
    task.transport, task.personal = (
        options.get("transport", task.transport),
        options.get("personal", task.personal),
    )
    # "Truck 2 to the gap" takes Truck 2 out of base.
    for key, item in incident.scene.items.items():
        if item.vehicle and f" {key} " in f" {fold(options.get('transport', ''))} ":
            gear.issue(turn, incident, team, item.name)
    if task.stage is Stage.FIELD:
        task.gear = forms.equipment(incident.scene, task)
    tasks.fill(turn, incident, task, Stage.GEAR)
    said = sentences(
        f"Team {team.letter} has {gear.names(gear.with_team(incident.scene, team)) or 'no gear from base'}.",
        f"Transport: {stopped(task.transport)}" if task.transport else "",
        f"Each brings: {stopped(task.personal)}" if task.personal else "",
    )
    answer(request, task, said)


def connect(request: Request, task: Task, text: str) -> None:
    turn, incident = request.turn, request.incident
    tasks.allow(task, Act.CONNECT)
    back, text = back_times.take(request, text)
    plan = _plan(request, task, text)
    tasks.connect(turn, incident, task, plan)
    if back:
        time_back.give(turn, incident, task, back.when)
    tasks.fill(turn, incident, task, Stage.RADIO)
    if task.stage is Stage.FIELD:
        tasks.tell_leader(turn, incident, task, "Your radio plan has changed.")
    team = incident.scene.teams[task.team]
    said = sentences(
        f"Radio plan for task {task.number}, team {task.team}: {comms.in_words(plan)}.",
        f"Back by {turn.clock(task.back_by)}." if task.back_by else "",
        vouching.standing(request, team, contact=not team.chased) if task.stage is Stage.FIELD else "",
    )
    answer(request, task, said)


def _plan(request: Request, task: Task, text: str) -> Comms:
    scene = request.incident.scene
    plan = (task.comms or comms.usual(request.turn, request.incident, scene.teams[task.team])).model_copy()
    keys = ("sign", "freq", "mode", "relay", "every", "minute", *_RADIO_KEYS)
    options, rest = long_options(replace(request, text=re.sub(r"(?i)\bevery (?=\d)", "every=", text)), keys)
    options = {_RADIO_KEYS.get(key, key): " ".join(value.split()) for key, value in options.items()}
    if bare := re.fullmatch(r"(\d+\.\d+)(?: ?mhz)?(?:,? (\w+))?", rest, re.IGNORECASE):
        options = {"freq": bare[1], **({"mode": bare[2]} if bare[2] else {}), **options}
    elif rest or any(len(value) > _LONGEST for value in options.values()):
        raise Refused(
            f"I cannot read '{excerpt(rest or text, 40)}' as a radio plan. Give any of:"
            " sign=NAME freq=155.160 mode=FM relay=TEAM every=30m minute=15 back=1600."
        )
    plan.call_sign, plan.mode = options.get("sign", plan.call_sign), options.get("mode", plan.mode)
    plan.frequency = options.get("freq", plan.frequency)
    if "every" in options:
        plan.every = _interval(options["every"])
    if (minute := options.get("minute")) is not None:
        plan.minute = None if fold(minute) in _NONE else whole_number("The minute", minute.lstrip(":"), 0, 59)
    if (relay := options.get("relay")) is not None:
        word, off = fold(relay).removeprefix("team "), fold(relay) in (*_NONE, "")
        plan.relay_team = teams.named(scene, word).letter if letters.read(word) and not off else ""
        plan.relay = "" if off or plan.relay_team else relay
    return plan


def _interval(text: str) -> timedelta:
    packed = re.sub(r"(?<=[hm])[a-z]+", "", "1h" if fold(text) in ("hour", "hourly") else text.lower())
    try:
        every = read_span(f"{packed}m" if packed.isdecimal() else packed)
    except ValueError as error:
        raise Refused(f"{error}.") from None
    if not _SHORTEST_GAP <= every <= _LONGEST_GAP or every.seconds % 60:
        raise Refused(f"Radio checks can be from 5 min to 12 h apart, in whole minutes, not '{text}'.")
    return every


def pass_on(request: Request, task: Task, text: str) -> None:
    """`ok`: send the form to its next desk as it stands."""
    turn, incident, stage = request.turn, request.incident, task.stage
    tasks.allow(task, Act.PASS)
    officers.require(turn, incident, request.member, f"pass on task {task.number} now", forms.DESKS[stage])
    if stage is Stage.RADIO:
        connect(request, task, "")
        return
    if stage is Stage.PEOPLE and not incident.scene.teams[task.team].people:
        raise Refused(f"Team {task.team} has nobody on it yet: /callout task {task.number} people NAMES.")
    if stage is Stage.SNAG:
        tasks.begin(turn, incident, task)
    else:
        tasks.fill(turn, incident, task, stage)
    answer(request, task, f"Task {task.number} goes on as it stands.")


def snag(request: Request, task: Task, text: str) -> None:
    tasks.allow(task, Act.SNAG)
    if not text:
        raise Refused(
            f"Say what is wrong and what would work, like /callout task {task.number} snag no climbers,"
            " go by the trail."
        )
    tasks.reach(request.turn, request.incident, task, Stage.SNAG, text)
    answer(request, task, f"Task {task.number} goes back to the OO.")


def hold(request: Request, task: Task, text: str) -> None:
    tasks.allow(task, Act.HOLD)
    relay = None
    if found := re.match(
        r"(?:(?:for|until) (?:task )?|task )(\d{1,4})\b[\s,:]*|(\d{1,4})$", text, re.IGNORECASE
    ):
        relay, text = tasks.numbered(request.incident.scene, int(found[1] or found[2])), text[found.end() :]
        if relay is task or TaskType.RELAY not in relay.types or relay.stage not in forms.DESKS:
            raise Refused(
                f"Task {relay.number} is not a relay task that is yet to go out, so nothing was held."
            )
    tasks.hold(request.turn, request.incident, task, relay, text)
    answer(request, task, f"Task {task.number} is held.")


def cancel(request: Request, task: Task, text: str) -> None:
    turn, incident = request.turn, request.incident
    tasks.allow(task, Act.CANCEL)
    tasks.cancel(turn, incident, task, text)
    state = forms.team_standing(turn, incident.scene.teams[task.team])
    request.reply(f"Task {task.number} is cancelled. Team {task.team}: {state}.")
