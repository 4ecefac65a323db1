"""The entry points through which the rest of the rules use task assignment."""

from collections.abc import Callable

from bot.model.deadlines import Due
from bot.model.incident import Incident, Place
from bot.model.members import Member
from bot.model.messages import Button
from bot.model.phrases import counted, listed, sentences
from bot.model.scene import Officer, Stage, TeamState
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.scene import (
    checks,
    forms,
    gear,
    officers,
    people,
    recall,
    registration,
    sorties,
    tasks,
    teams,
    time_back,
)

# Deadline kinds, and what each does when due.
ACTIONS: dict[Due, Callable[[Turn, Incident, str], None]] = {
    Due.RADIO_DUE: checks.prompt,
    Due.RADIO_MISSED: checks.missed,
    Due.TEAM_BACK_DUE: time_back.ask,
    Due.TEAM_BACK_MISSED: time_back.missed,
    Due.RECALL: recall.chase,
    Due.WALK_INS: registration.announce,
}
_CAN_DO = {
    Officer.OO: ("task new TEXT - open a field task", "tasks - every task, and your queue", "map"),
    Officer.PO: ("base - who is free, and walk-ins",),
    Officer.EO: ("gear - the inventory",),
    Officer.CO: ("radio - the chart", "radio TEAM TEXT - record a team's call"),
}
_MOST_OWED = 5


def after_turn(turn: Turn, incident: Incident) -> None:
    """Bring an open incident's officers, teams and recalls into line with the rest of its state."""
    officers.drop_absent_officers(turn, incident)
    for team in incident.scene.teams_in(TeamState.BASE, TeamState.FIELD, TeamState.BACK):
        if teams.drop_absent_members(turn, incident, team):
            tasks.lose_people(turn, incident, team)
    recall.follow_ending(turn, incident)


def unaccounted(turn: Turn, incident: Incident) -> list[str]:
    """Why dispatch cannot close, a sentence each."""
    found = [
        f"Team {team.letter} is still in the field:"
        f" {listed(p.with_phone for p in people.on_team(turn, incident, team))}."
        f" When it is back: /callout task {incident.scene.last_task(team).number} back."
        for team in incident.scene.teams_in(TeamState.FIELD)
    ]
    return found + registration.unaccounted(turn, incident)


def owed(turn: Turn, incident: Incident, member: Member) -> list[tuple[str, tuple[Button, ...]]]:
    scene, owes = incident.scene, list[tuple[str, tuple[Button, ...]]]()

    def holds(*positions: Officer) -> bool:
        return member in officers.holding(turn, incident, *positions)

    for team in scene.teams_in(TeamState.FIELD):
        theirs, listens = people.key_of(member) in team.people, holds(Officer.OO, Officer.CO)
        if recall.unanswered(team) and (theirs or listens):
            owes.append(
                (
                    f"Team {team.letter} is recalled, and has not answered.",
                    (recall.returning(team, f"{team.letter} is returning"),),
                )
            )
        elif theirs or ((team.chased or team.late) and listens):
            button = Button(f"{team.letter}: all well", checks.all_well(team).command)
            owes.append((f"Team {team.letter}: {forms.team_standing(turn, team)}.", (button,)))
    for task in forms.queue(turn, incident, member)[:_MOST_OWED]:
        text = f"Task {task.number}: {forms.standing(turn, incident, task)}."
        owes.append((text, (Button(f"Task {task.number}", f"task {task.number}"),)))
    if holds(Officer.OO):
        for team in scene.teams_in(TeamState.BACK):
            owes.append((f"Debrief {team}.", sorties.debrief_buttons(incident, team)[:1]))
    if holds(Officer.EO):
        for team in scene.teams_in(TeamState.BACK, TeamState.DISSOLVED):
            if kit := gear.with_team(scene, team):
                owes.append((f"Check in from {team}: {gear.names(kit)}.", (sorties.gear_button(team),)))
    if (queue := registration.waiting(scene)) and holds(Officer.PO):
        owes.append((f"Admit or turn away {counted(len(queue), 'walk-in')}.", (Button("Base", "base"),)))
    return owes


def can_do(turn: Turn, incident: Incident, member: Member) -> list[str]:
    """Lines for help, without the `/callout`."""
    team = incident.scene.team_of(people.key_of(member))
    if team and team.state is TeamState.FIELD:
        return ["task - your assignment", "radio TEXT - report to base", "clue TEXT", "position COORDINATES"]
    commands = member in holders.holders(turn, incident, *holders.IN_COMMAND)
    held = officers.held_by(incident, member.id)
    if commands or Officer.MC in held:
        return [*_CAN_DO[Officer.OO], "base - people and officers", "gear", "radio"]
    if held:
        return list(dict.fromkeys([_CAN_DO[Officer.OO][1], *(line for o in held for line in _CAN_DO[o])]))
    on_scene = incident.responding and incident.place_of(member.id) is Place.ONSCENE
    return ["base me - your emergency contact and what you bring"] if on_scene else []


def board_lines(turn: Turn, incident: Incident) -> list[str]:
    scene = incident.scene
    walk_ins = len(registration.present(scene))
    counts = (
        (len(scene.tasks_at(*forms.DESKS)), "being prepared"),
        (len(scene.tasks_at(Stage.FIELD)), "under way"),
        (len(scene.tasks_at(Stage.COMPLETE)), "complete"),
        (len(scene.tasks_at(Stage.UNFINISHED)), "unfinished"),
    )
    summary = sentences(
        f"{officers.in_words(turn, incident)}." if scene.officers else "",
        f"Tasks: {', '.join(f'{n} {what}' for n, what in counts if n)}." if any(n for n, _ in counts) else "",
        f"{counted(walk_ins, 'walk-in')} signed in." if walk_ins else "",
    )
    out = [
        f"- Team {team.letter} ({len(team.people)}), task {scene.last_task(team).number}:"
        f" {forms.team_standing(turn, team)}"
        for team in scene.teams_in(TeamState.FIELD)
    ]
    return [f"Base: {summary}", *out] if summary else out
