"""Radio checks: prompted when due, and chased when missed. Only contact with the team restarts the clock."""

from datetime import datetime

from bot.model.deadlines import Due
from bot.model.incident import Incident
from bot.model.messages import Button, Priority, Topic
from bot.model.scene import FieldTeam, TeamState
from bot.protocol.core.turn import Turn
from bot.protocol.scene import alarms, comms, people


def all_well(team: FieldTeam) -> Button:
    return Button("All well", f"radio {team.letter} ok")


def heard_button(team: FieldTeam) -> Button:
    return Button(f"Heard from {team.letter}", f"radio {team.letter} heard")


def overdue(turn: Turn, team: FieldTeam) -> bool:
    """Whether a team in the field is past its radio check or its time to be back."""
    return any(due and due <= turn.now for due in (team.check_due, team.back_by))


def is_news(team: FieldTeam, at: datetime) -> bool:
    """Whether words of that time are no older than the last contact with a team in the field."""
    return team.state is TeamState.FIELD and (team.heard_at is None or at >= team.heard_at)


def heard(turn: Turn, incident: Incident, team: FieldTeam, at: datetime) -> None:
    """Record that a team spoke at that time, and count its next check from then."""
    if not is_news(team, at) or team.comms is None:
        return
    team.heard_at, due = at, comms.next_check(turn, team.comms, at)
    if team.chased and due + turn.conference.times.radio_grace <= turn.now:
        # The words were so long on their way that the check after them is missed too.
        team.check_due = due
        return
    _clear(turn, incident, team, f"heard from at {turn.clock(at)}")
    _set(turn, incident, team, due)


def start(turn: Turn, incident: Incident, team: FieldTeam) -> None:
    """Start the checks of a team that is leaving base."""
    heard(turn, incident, team, turn.now)


def stop(turn: Turn, incident: Incident, team: FieldTeam) -> None:
    """End the checks of a team that is back."""
    _clear(turn, incident, team, f"back at {turn.clock(turn.now)}")
    team.heard_at = turn.now


def reschedule(turn: Turn, incident: Incident, team: FieldTeam) -> None:
    """Count a new schedule from the last contact. A check that is already due stays due."""
    if team.comms and team.heard_at and team.check_due and team.check_due > turn.now:
        _set(turn, incident, team, max(comms.next_check(turn, team.comms, team.heard_at), turn.now))


def _clear(turn: Turn, incident: Incident, team: FieldTeam, how: str) -> None:
    turn.met(incident, f"radio/{team.letter}")
    turn.clear_deadlines(incident, Due.RADIO_DUE, Due.RADIO_MISSED, key=team.letter)
    turn.stop(_topic(incident, team))
    if team.chased:
        text = (
            f"Team {team.letter} has made its radio check, {how}, but is still late back."
            if team.late
            else f"Team {team.letter} is no longer overdue: {how}."
        )
        turn.tell(alarms.listeners(turn, incident, team.chased), incident, text)
    team.check_due, team.chased = None, 0


def _set(turn: Turn, incident: Incident, team: FieldTeam, due: datetime) -> None:
    team.check_due, limit = due, due + turn.conference.times.radio_grace
    turn.set_deadline(incident, Due.RADIO_DUE, team.letter, max(due, turn.now))
    turn.set_deadline(incident, Due.RADIO_MISSED, team.letter, max(limit, turn.now))
    turn.expect(incident, f"radio/{team.letter}", f"Radio check from {team}", limit)


def prompt(turn: Turn, incident: Incident, letter: str) -> None:
    team = incident.scene.teams[letter]
    text = f"Team {letter}: your radio check is due. Call base, or answer here if all is well."
    leader = people.contact(turn, incident, team)
    turn.tell(
        leader, incident, text, all_well(team), priority=Priority.REMINDER, topic=_topic(incident, team)
    )


def missed(turn: Turn, incident: Incident, letter: str) -> None:
    team = incident.scene.teams[letter]
    assert team.check_due
    team.chased += 1
    alarm = alarms.Alarm(
        news=f"MISSED RADIO CHECK: {team}, task {incident.scene.last_task(team).number},"
        f" was due at {turn.clock(team.check_due)}.",
        buttons=(heard_button(team), Button("No answer", f"radio {letter} no answer")),
        to_team=f"Team {letter} has missed its radio check. Call base now, or answer here.",
        team_buttons=(all_well(team),),
    )
    alarms.sound(turn, incident, team, alarm, team.chased, _topic(incident, team))
    turn.set_deadline(incident, Due.RADIO_MISSED, letter, turn.now + turn.conference.times.radio_repeat)


def _topic(incident: Incident, team: FieldTeam) -> str:
    return incident.topic(Topic.SCENE, "radio", team.letter)
