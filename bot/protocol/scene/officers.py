"""The positions at base. Whoever is in command holds every one that is not given out."""

from bot.model.conference import Duty
from bot.model.incident import Incident, Place
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.phrases import listed
from bot.model.refusal import Refused
from bot.model.scene import Officer, TeamState
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn

TITLES = {
    Officer.MC: "mission coordinator",
    Officer.OO: "operations officer",
    Officer.PO: "personnel officer",
    Officer.EO: "equipment officer",
    Officer.CO: "communications officer",
}


def holding(turn: Turn, incident: Incident, *officers: Officer) -> list[Member]:
    """Who holds these positions. One that is not given out falls to the IC, or else to dispatch."""
    fallback = holders.acting(turn, incident, Duty.IC) or holders.dispatch(turn, incident)
    given = incident.scene.officers
    found = [m for o in officers for m in (turn.members([given[o]]) if o in given else fallback)]
    return list(dict.fromkeys(found))


def telling(turn: Turn, incident: Incident, officer: Officer) -> str:
    """Say whether news for an officer is being sent, or else what to do. Empty if the author is that one."""
    holder = holding(turn, incident, officer)
    if turn.author in holder:
        return ""
    if any(map(turn.routes, holder)):
        return f"The {officer.name} is told."
    if holder:
        names = listed((member.with_phone for member in holder), "or")
        return f"I cannot reach the {officer.name}, so tell {names} yourself."
    return f"Nobody is the {officer.name} yet, so tell base yourself."


def may(turn: Turn, incident: Incident, member: Member, *officers: Officer) -> bool:
    """Whether a member holds one of these positions (any, if none is named), or is the IC, AR or MC."""
    given = incident.scene.officers
    if any(given.get(officer) == member.id for officer in (Officer.MC, *(officers or Officer))):
        return True
    return member in holders.holders(turn, incident, *holders.IN_COMMAND)


def require(turn: Turn, incident: Incident, member: Member, doing: str, *officers: Officer) -> None:
    if may(turn, incident, member, *officers):
        return
    who = listed([*(officer.name for officer in officers), "IC"], "or") if officers else "officers at base"
    ask = [m for m in holding(turn, incident, *officers or [Officer.OO]) if may(turn, incident, m, *officers)]
    fix = f"Ask {listed((m.with_phone for m in ask), 'or')}." if ask else "Nobody is in command yet."
    raise Refused(f"Only the {who} can {doing}, so nothing was done. {fix}")


def give(turn: Turn, incident: Incident, officer: Officer, member: Member) -> None:
    scene = incident.scene
    if member in holders.acting(turn, incident, Duty.IC):
        scene.officers.pop(officer, None)
    elif incident.place_of(member.id) is not Place.ONSCENE:
        raise Refused(f"{member} is not on scene. If they are here: /callout onscene for {member}.")
    elif team := scene.team_of(f"m{member.id}"):
        raise Refused(f"{member} is on {team}, so cannot be the {officer.name}.")
    else:
        scene.officers[officer] = member.id
    turn.log(incident, Kind.DECISION, f"{member} is the {officer.name} ({TITLES[officer]})")


def held_by(incident: Incident, member_id: int) -> list[Officer]:
    return [officer for officer in Officer if incident.scene.officers.get(officer) == member_id]


def in_words(turn: Turn, incident: Incident) -> str:
    given = incident.scene.officers
    return ", ".join(
        f"{officer.name} {turn.roster[given[officer]]}" for officer in Officer if officer in given
    )


def drop_absent_officers(turn: Turn, incident: Incident) -> None:
    """Return to the IC the positions of officers who have left the scene."""
    for member in turn.members(incident.scene.officers.values()):
        if incident.place_of(member.id) is Place.ONSCENE:
            continue
        held = held_by(incident, member.id)
        for officer in held:
            del incident.scene.officers[officer]
        text = f"{member} has left the scene and is no longer the {listed(o.name for o in held)}."
        turn.log(incident, Kind.DECISION, text)
        if incident.responding or incident.scene.teams_in(TeamState.FIELD):
            advice = f"You hold that now. To give it out: /callout base {held[0]} NAME."
            turn.tell(holding(turn, incident, *held), incident, f"{text} {advice}", author_too=True)
