"""A team's time to be back. It is chased until the team returns or has a new time, whatever it radios."""

from datetime import datetime

from bot.model.deadlines import Due
from bot.model.incident import Incident
from bot.model.log import Kind
from bot.model.messages import Button, Priority, Topic
from bot.model.scene import FieldTeam, Task
from bot.protocol.core.turn import Turn
from bot.protocol.scene import alarms, people


def give(turn: Turn, incident: Incident, task: Task, when: datetime | None) -> None:
    """Put a time to be back on a task, or take it off. It is chased once the team is out on that task."""
    task.back_by, team = when, incident.scene.teams[task.team]
    news = f"is due back by {turn.clock(when)}" if when else "has no time to be back"
    turn.log(incident, Kind.DECISION, f"Task {task.number}: {team} {news}")
    if incident.scene.is_out_on(task) and when != team.back_by:
        turn.waive(incident, _key(team))
        _clear(turn, incident, team, f"Team {team.letter} {news}. The alarm for its old time stops.")
        _watch(turn, incident, team, when)


def start(turn: Turn, incident: Incident, task: Task) -> None:
    """Begin chasing the time on a task that is going out. With none, a reassigned team keeps its own."""
    team = incident.scene.teams[task.team]
    task.back_by = task.back_by or team.back_by
    if task.back_by != team.back_by:
        give(turn, incident, task, task.back_by)


def stop(turn: Turn, incident: Incident, team: FieldTeam) -> None:
    """Stop chasing a team that has returned."""
    turn.met(incident, _key(team))
    _clear(turn, incident, team, f"Team {team.letter} is no longer late: back at {turn.clock(turn.now)}.")


def _watch(turn: Turn, incident: Incident, team: FieldTeam, when: datetime | None) -> None:
    team.back_by = when
    if when:
        asked = max(when, turn.now)
        limit = asked + turn.conference.times.radio_grace
        turn.set_deadline(incident, Due.TEAM_BACK_DUE, team.letter, asked)
        turn.set_deadline(incident, Due.TEAM_BACK_MISSED, team.letter, limit)
        turn.expect(incident, _key(team), f"Team {team.letter} back in base", limit)


def _clear(turn: Turn, incident: Incident, team: FieldTeam, news: str) -> None:
    turn.clear_deadlines(incident, Due.TEAM_BACK_DUE, Due.TEAM_BACK_MISSED, key=team.letter)
    if team.back_by:
        turn.stop(_topic(incident, team))
    if team.late:
        turn.tell(alarms.listeners(turn, incident, team.late), incident, news)
    team.back_by, team.late = None, 0


def ask(turn: Turn, incident: Incident, letter: str) -> None:
    """Ask the team's leader where it is, now that its time has come."""
    team = incident.scene.teams[letter]
    leader, button = people.contact(turn, incident, team), _back(incident, team, "We are back in base")
    topic = _topic(incident, team)
    turn.tell(leader, incident, _question(turn, team), button, priority=Priority.ROLE, topic=topic)


def missed(turn: Turn, incident: Incident, letter: str) -> None:
    """Alarm base about a team that is still out after the grace, and go on doing so."""
    team = incident.scene.teams[letter]
    assert team.back_by
    team.late += 1
    number = incident.scene.last_task(team).number
    alarm = alarms.Alarm(
        news=f"TEAM OVERDUE: {team}, task {number}, was due back at {turn.clock(team.back_by)}.",
        advice=f"If it is in: /callout task {number} back. If not: /callout task {number} back by TIME.",
        buttons=(_back(incident, team, f"{letter} is back"),),
        to_team=_question(turn, team),
        team_buttons=(_back(incident, team, "We are back in base"),),
    )
    alarms.sound(turn, incident, team, alarm, team.late, _topic(incident, team))
    turn.set_deadline(incident, Due.TEAM_BACK_MISSED, letter, turn.now + turn.conference.times.radio_repeat)


def _question(turn: Turn, team: FieldTeam) -> str:
    assert team.back_by
    return (
        f"Team {team.letter}: you were due back at {turn.clock(team.back_by)}. If you are in base, report"
        " there. If not, call base, or answer here with 'back by' and a new time."
    )


def _back(incident: Incident, team: FieldTeam, label: str) -> Button:
    return Button(label, f"task {incident.scene.last_task(team).number} back")


def _key(team: FieldTeam) -> str:
    return f"back/{team.letter}"


def _topic(incident: Incident, team: FieldTeam) -> str:
    return incident.topic(Topic.SCENE, "back", team.letter)
