"""Radio checks: prompted when due, and chased when missed."""

from bot.model.deadlines import Due
from bot.model.incident import Incident
from bot.model.log import Kind
from bot.model.messages import Button, Ladder, Priority, Topic
from bot.model.phrases import listed, sentences
from bot.model.scene import FieldTeam, Officer, TeamState
from bot.protocol.core.turn import Turn
from bot.protocol.scene import comms, geodesy, officers, people

_LISTENERS = (Officer.CO, Officer.OO)


def all_well(team: FieldTeam) -> Button:
    return Button("All well", f"radio {team.letter} ok")


def heard(turn: Turn, incident: Incident, team: FieldTeam) -> None:
    """Start the clock again. Call whenever a team goes out, is heard from or comes back."""
    turn.met(incident, f"radio/{team.letter}")
    if team.chased:
        how = "heard from" if team.state is TeamState.FIELD else "back"
        text = f"Team {team.letter} is no longer overdue: {how} at {turn.clock(turn.now)}."
        turn.tell(officers.holding(turn, incident, *_told(team)), incident, text)
    team.heard_at, team.check_due, team.chased = turn.now, None, 0
    turn.clear_deadlines(incident, Due.RADIO_DUE, Due.RADIO_MISSED, key=team.letter)
    turn.stop(_topic(incident, team))
    watch(turn, incident, team)


def watch(turn: Turn, incident: Incident, team: FieldTeam) -> None:
    """Set the next check. A new schedule does not forgive one that is already missed."""
    if team.state is not TeamState.FIELD or team.comms is None or team.chased:
        return
    team.check_due = comms.next_check(turn, team.comms)
    limit = team.check_due + turn.conference.times.radio_grace
    turn.set_deadline(incident, Due.RADIO_DUE, team.letter, team.check_due)
    turn.set_deadline(incident, Due.RADIO_MISSED, team.letter, limit)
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
    text = sentences(
        "MISSED RADIO CHECK:"
        f" {team}, task {incident.scene.last_task(team).number}, was due at {turn.clock(team.check_due)}.",
        last_known(turn, incident, team),
    )
    turn.log(incident, Kind.DEADLINE, text)
    crew = people.on_team(turn, incident, team)
    advice = sentences(
        f"Try {team.comms.call_sign} on the radio," if team.comms else "",
        f"or ring {listed((person.with_phone for person in crew[:4]), 'or')}.",
    )
    # Loud for the officers, and again when the MC is brought in. After that it only repeats.
    ladder = Ladder.EVERY_TEXT if team.chased <= 2 else Ladder.FIRST
    topic = _topic(incident, team)
    turn.stop(topic)
    base = officers.holding(turn, incident, *_told(team))
    button = Button(f"Heard from {letter}", all_well(team).command)
    turn.tell(base, incident, f"{text} {advice}", button, priority=Priority.ROLE, ladder=ladder, topic=topic)
    if team.chased <= 2:
        members = [person.member for person in crew if person.member and person.member not in base]
        text = f"Team {letter} has missed its radio check. Call base now, or answer here."
        turn.tell(members, incident, text, all_well(team), priority=Priority.ROLE, ladder=ladder, topic=topic)
    turn.set_deadline(incident, Due.RADIO_MISSED, letter, turn.now + turn.conference.times.radio_repeat)


def last_known(turn: Turn, incident: Incident, team: FieldTeam) -> str:
    seen = incident.scene.last_seen(team)
    return sentences(
        f"Last heard {turn.clock(team.heard_at)}." if team.heard_at else "",
        f"Last position {geodesy.usng(seen.point)} at {turn.clock(seen.at)}." if seen and seen.point else "",
    )


def _told(team: FieldTeam) -> tuple[Officer, ...]:
    return (*_LISTENERS, Officer.MC) if team.chased > 1 else _LISTENERS


def _topic(incident: Incident, team: FieldTeam) -> str:
    return incident.topic(Topic.SCENE, "radio", team.letter)
