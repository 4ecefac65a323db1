"""The alarm for a team that is silent or late back: who hears it, how loudly, and what is known."""

from dataclasses import dataclass

from bot.model.incident import Incident, Place
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Ladder, Priority
from bot.model.phrases import counted, listed, sentences
from bot.model.scene import FieldTeam, Officer
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.scene import geodesy, officers, people

# The first is loud for the officers, and the second for the MC and dispatch. The rest only repeat.
_LOUD = 2


@dataclass(frozen=True)
class Alarm:
    news: str
    buttons: tuple[Button, ...]
    to_team: str
    team_buttons: tuple[Button, ...]
    advice: str = ""


def listeners(turn: Turn, incident: Incident, count: int) -> list[Member]:
    """The CO and OO. The MC and dispatch too from the second alarm, or if those two are not at base."""
    found = officers.holding(turn, incident, Officer.CO, Officer.OO)
    away = (incident.afield(m.id) or incident.place_of(m.id) in (Place.HOMEWARD, Place.HOME) for m in found)
    if count > 1 or all(away):
        found += officers.holding(turn, incident, Officer.MC) + holders.all_dispatch(turn, incident)
    return list(dict.fromkeys(found))


def sound(turn: Turn, incident: Incident, team: FieldTeam, alarm: Alarm, count: int, topic: str) -> None:
    """Log an alarm and send it for the `count`th time, in place of any earlier one that is unsent."""
    trouble = "It has an EMERGENCY open." if has_emergency(turn, incident, team) else ""
    news = sentences(alarm.news, trouble, last_known(turn, incident, team))
    turn.log(incident, Kind.DEADLINE, news)
    crew = people.on_team(turn, incident, team)
    text = sentences(
        news,
        f"Try {team.comms.call_sign} on the radio," if team.comms else "",
        f"or ring {listed((person.with_phone for person in crew[:4]), 'or')}.",
        alarm.advice,
    )
    base, ladder = listeners(turn, incident, count), Ladder.EVERY_TEXT if count <= _LOUD else Ladder.FIRST
    members = [p.member for p in crew if p.member and p.member not in base and count <= _LOUD]
    turn.stop(topic)
    for to, words, buttons in ((base, text, alarm.buttons), (members, alarm.to_team, alarm.team_buttons)):
        turn.tell(to, incident, words, *buttons, priority=Priority.ROLE, ladder=ladder, topic=topic)


def has_emergency(turn: Turn, incident: Incident, team: FieldTeam) -> bool:
    by_radio = any(one.team == team.letter and not one.closed_at for one in incident.emergencies)
    return by_radio or turn.world.has_emergency([m.id for m in people.members_on(turn, incident, team)])


def last_known(turn: Turn, incident: Incident, team: FieldTeam) -> str:
    """When the team was last heard, the calls that have failed since, and where it last was."""
    seen, failed = incident.scene.last_seen(team), incident.scene.failed_calls(team)
    return sentences(
        f"Last heard {turn.clock(team.heard_at)}." if team.heard_at else "",
        f"{counted(len(failed), 'failed call')} since, the last at {turn.clock(max(r.at for r in failed))}."
        if failed
        else "",
        f"Last position {geodesy.usng(seen.point)} at {turn.clock(seen.at)}." if seen and seen.point else "",
    )
