"""Sending a team out, changing it, and bringing it back."""

import re

from bot.handlers.core.request import Request
from bot.handlers.scene import back_times, crew, vouching
from bot.handlers.scene.task_forms import answer
from bot.model.log import Kind
from bot.model.messages import Button, Priority
from bot.model.phrases import lines, listed, sentences
from bot.model.refusal import Refused
from bot.model.scene import FieldTeam, Officer, Stage, Task, TeamState
from bot.protocol.scene import checks, gear, officers, people, recall, sorties, tasks, teams
from bot.protocol.scene.tasks import Act

_BY_RADIO = re.compile(r"^radio$|[\s,]*\b(?:by|over(?: the)?) radio\b", re.IGNORECASE)
_IN_PERSON = re.compile(r"[\s,]*\b(?:face[ -]to[ -]face|in person)\b", re.IGNORECASE)
_COUNT = re.compile(r"\bcount ?=? ?(\d{1,3})\b[\s,]*", re.IGNORECASE)
_SOUNDS_UNFINISHED = re.compile(
    r"\b(?:unfinished|incomplete|partial|partly|ran out of"
    r"|(?:not|n't)(?: \w+)? (?:complete|finish|cover|search|done)"
    r"|only (?:did|covered|searched|finished)|(?:half|part|side|end) only|only (?:the \w+ )?half|half done)",
    re.IGNORECASE,
)
_FLAGS = re.compile(r"(keep(?: together)?|unfinished)(?![\w'])[\s,:.]*", re.IGNORECASE)


def go(request: Request, task: Task, text: str) -> None:
    turn, incident = request.turn, request.incident
    tasks.allow(task, Act.BRIEF)
    back, text = back_times.take(request, text)
    team = incident.scene.teams[task.team]
    reassigned = team.state is TeamState.FIELD
    task.back_by = back.when if back else task.back_by
    if names := _IN_PERSON.sub("", _BY_RADIO.sub("", text)).strip():
        if re.match(r"(?:at|in|not|after|when|later)\b", names, re.IGNORECASE):
            raise Refused(
                "'go' sends the team out now, so nothing was done."
                f" Send /callout task {task.number} go when it leaves."
            )
        officers.require(turn, incident, request.member, "pick a team", Officer.PO)
        tasks.staff(turn, incident, task, crew.read(request, names))
        task.filled.append(Stage.PEOPLE)
    notes = sorties.brief(turn, incident, task, by_radio=bool(_BY_RADIO.search(text)))
    assert team.check_due
    told = [member for member in people.contact(turn, incident, team) if member != request.member]
    text = lines(
        f"Team {team.letter} is in the field on task {task.number}:"
        f" {people.crew_in_words(turn, incident, team.people)}.",
        sentences(
            f"{listed(told)} is being sent the assignment." if told else "",
            vouching.standing(request, team, contact=False)
            if reassigned
            else f"First radio check {turn.clock(team.check_due)}.",
            f"Due back by {turn.clock(team.back_by)}." if team.back_by and team.back_by > turn.now else "",
            f"Skipped, and logged: {listed(task.skipped)}." if task.skipped else "",
        ),
        *notes,
        f"When they return: /callout task {task.number} debrief.",
    )
    # A new task is base's word, and not the team's.
    asks = reassigned and checks.overdue(turn, team)
    request.reply(text, *([checks.heard_button(team)] if reassigned and not asks else []))
    if asks:
        vouching.ask_if_heard(request, [team])


def _team(request: Request, task: Task) -> FieldTeam:
    team = request.incident.scene.teams[task.team]
    if team.state is TeamState.DISSOLVED:
        raise Refused(f"Team {team.letter} has been dissolved, so nothing was done.")
    return team


def add(request: Request, task: Task, text: str) -> None:
    team = _team(request, task)
    before = people.contact(request.turn, request.incident, team)
    teams.add(request.turn, request.incident, team, crew.read(request, text, team))
    _changed(request, task, team, new_leader=before != people.contact(request.turn, request.incident, team))


def drop(request: Request, task: Task, text: str) -> None:
    team = _team(request, task)
    before = people.contact(request.turn, request.incident, team)
    teams.drop(request.turn, request.incident, team, crew.persons(request, text, team))
    tasks.lose_people(request.turn, request.incident, team)
    _changed(request, task, team, new_leader=before != people.contact(request.turn, request.incident, team))


def _changed(request: Request, task: Task, team: FieldTeam, *, new_leader: bool) -> None:
    turn, incident = request.turn, request.incident
    if new_leader and team.state is TeamState.FIELD:
        tasks.tell_leader(turn, incident, incident.scene.last_task(team), f"You now answer for {team}.")
    names = people.crew_in_words(turn, incident, team.people) or "nobody"
    answer(request, task, f"Team {team.letter} is now: {names}.")


def done(request: Request, task: Task, text: str) -> None:
    turn, incident, team = request.turn, request.incident, request.incident.scene.teams[task.team]
    tasks.allow(task, Act.COMPLETE)
    if team is vouching.own_team(request):
        checks.heard(turn, incident, team, vouching.written(request))
    if _SOUNDS_UNFINISHED.search(text):
        _partly_done(request, task, text)
        return
    sorties.finish(turn, incident, task, Stage.COMPLETE, text)
    news, buttons = f"Task {task.number} is complete.", []
    if team.state is TeamState.FIELD and task is incident.scene.last_task(team) and not team.recall:
        news += f" Team {team.letter} is still in the field, and its radio checks go on."
        buttons = [
            Button("Call them in", f"task {task.number} recall"),
            Button("They are back", f"task {task.number} back"),
        ]
    advice = sentences(news, f"To reassign it: /callout task new team={team.letter} TEXT." if buttons else "")
    operations = officers.holding(turn, incident, Officer.OO)
    turn.tell(
        operations, incident, sentences(advice, f'{request.member}: "{text}"' if text else ""), *buttons
    )
    if request.member in operations:
        request.reply(advice, *buttons)
    else:
        request.reply(sentences(news, officers.telling(turn, incident, Officer.OO)))


def _partly_done(request: Request, task: Task, text: str) -> None:
    turn, incident = request.turn, request.incident
    turn.log(incident, Kind.NOTE, f"Task {task.number} is partly done: {text}")
    news = f'Task {task.number} is NOT marked complete, since "{text}" sounds unfinished.'
    button = Button("It is complete", f"task {task.number} done")
    turn.tell(officers.holding(turn, incident, Officer.OO), incident, f"{request.member}: {news}", button)
    request.reply(f"{news} Your words are logged.", button)


def call_in(request: Request, task: Task, text: str) -> None:
    turn, incident, team = request.turn, request.incident, _team(request, task)
    sorties.require_in_field(turn, team)
    recall.start(turn, incident, team, text)
    news, button = f"Team {team.letter} is recalled.", recall.returning(team, f"{team.letter} is returning")
    advice = f"{news} Call it on the radio, and record its answer."
    turn.tell(officers.holding(turn, incident, Officer.CO), incident, advice, button, priority=Priority.ROLE)
    request.reply(f"{news} I will chase it until it answers.", button)


def _check_current(request: Request, task: Task, team: FieldTeam) -> None:
    """Refuse an old task's number for a team that has since gone out on another."""
    current = request.incident.scene.last_task(team)
    if team.state is TeamState.FIELD and current is not task:
        raise Refused(
            f"Team {team.letter} is out on task {current.number} now, so nothing was changed."
            f" If task {task.number} was finished: /callout task {task.number} done."
            f" If the team is back: /callout task {current.number} debrief."
        )


def _count(team: FieldTeam, task: Task, text: str) -> str:
    found = _COUNT.search(text)
    if found and int(found[1]) != len(team.people):
        raise Refused(
            f"You counted {int(found[1])}, and {team} has {len(team.people)}, so nothing was changed."
            f" If someone is still out: /callout task {task.number} back without NAME."
        )
    return _COUNT.sub("", text).strip()


def back(request: Request, task: Task, text: str) -> None:
    request.recording()
    turn, incident, team = request.turn, request.incident, _team(request, task)
    _check_current(request, task, team)
    if _some_still_out(request, team, text):
        return
    if rest := _count(team, task, text):
        raise Refused(
            f"I cannot read '{rest[:40]}'. Send /callout task {task.number} back, back without NAME,"
            " or for a team that is still out, back by TIME."
        )
    notes, team.stragglers = sorties.come_back(turn, incident, team), False
    sorties.ask_for_debrief(turn, incident, team)
    kit = gear.with_team(incident.scene, team)
    buttons = (
        [sorties.gear_button(team)]
        if kit and officers.may(turn, incident, request.member, Officer.EO)
        else []
    )
    if officers.may(turn, incident, request.member, Officer.OO):
        buttons += sorties.debrief_buttons(incident, team)
    text = lines(
        f"Team {team.letter} is back, and its radio checks stop. Count {len(team.people)}:"
        f" {listed(people.on_team(turn, incident, team))}.",
        f"To check in: {gear.names(kit)}." if kit else "",
        *notes,
    )
    request.reply(text, *buttons)


def _some_still_out(request: Request, team: FieldTeam, text: str) -> bool:
    """Handle `without NAMES`: those named stay out as the team, and are chased. False if none is named."""
    turn, incident = request.turn, request.incident
    found = re.match(r"(?:without|except|missing) (.+)", text, re.IGNORECASE | re.DOTALL)
    if not found:
        return False
    out = crew.persons(request, found[1], team)
    if team.state is not TeamState.FIELD or any(person.key not in team.people for person in out):
        raise Refused(f"{listed(out)}: not in the field with {team}, so nothing was done.")
    returned = [person for person in people.on_team(turn, incident, team) if person not in out]
    teams.drop(turn, incident, team, returned)
    team.stragglers = True
    news = (
        f"STILL OUT from {team}: {listed(person.with_phone for person in out)}. Back in base:"
        f" {listed(returned) or 'nobody'}."
    )
    turn.tell(
        officers.holding(turn, incident, Officer.OO, Officer.MC), incident, news, priority=Priority.ROLE
    )
    request.reply(f"{news} The team stays in the field, and its radio checks go on.")
    return True


def debrief(request: Request, task: Task, text: str) -> None:
    request.recording()
    turn, incident, team = request.turn, request.incident, request.incident.scene.teams[task.team]
    _check_current(request, task, team)
    if _some_still_out(request, team, text):
        return
    if team.stragglers and team.state is TeamState.FIELD:
        raise Refused(
            f"Not debriefed: {listed(people.on_team(turn, incident, team))} is STILL OUT from {team}."
            f" Once they are in, send /callout task {task.number} back, and then debrief."
        )
    notes, flags = _count(team, task, text), []
    while flag := _FLAGS.match(notes):
        flags.append(flag[1].lower().split()[0])
        notes = notes[flag.end() :]
    # Ground wrongly marked as searched is the worse mistake, and `done` mends the other.
    unfinished = "unfinished" in flags or bool(_SOUNDS_UNFINISHED.search(notes))
    said = sorties.debrief(turn, incident, team, notes, keep="keep" in flags, unfinished=unfinished)
    last = incident.scene.last_task(team)
    kept = team.state is TeamState.BASE and not tasks.pending(incident.scene, team)
    checks_in = gear.with_team(incident.scene, team) and officers.may(
        turn, incident, request.member, Officer.EO
    )
    text = lines(
        *said,
        f"Task {last.number} is complete." if last.stage is Stage.COMPLETE else "",
        f"To send it again: /callout task new team={team.letter} TEXT. To dissolve it, debrief it again."
        if kept
        else "",
    )
    request.reply(text, *([sorties.gear_button(team)] if checks_in else []))
