"""Who rides with whom."""

from dataclasses import dataclass, field

from bot.model.incident import OUT, Incident, Place, Team
from bot.model.log import Kind
from bot.model.members import Member
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.travel import checkins, turnaround


@dataclass
class Party:
    """Whom a report is about. With no riders named, it is about the car that `lead` is in."""

    lead: Member
    riders: list[Member] = field(default_factory=list)
    guests: list[str] = field(default_factory=list)
    without: list[Member] = field(default_factory=list)
    alone: bool = False


# The steps that a whole car takes together, whoever in it reports them.
_TOGETHER = {
    (Place.READY, Place.ENROUTE),
    (Place.READY, Place.ONSCENE),
    (Place.ENROUTE, Place.ONSCENE),
    (Place.ENROUTE, Place.HOMEWARD),
}


def riding(turn: Turn, incident: Incident, party: Party, place: Place) -> list[Member]:
    """Everyone that a report moves."""
    named, old = [party.lead, *party.riders], incident.team_of(party.lead.id)
    cars_of = [team for member in named if (team := incident.team_of(member.id)) and team.place is place]
    if party.alone:
        car = []
    elif party.riders or old is None:
        # Naming someone joins the car that they are in. It never drops the others.
        car = [member_id for team in cars_of if place is not Place.ONSCENE for member_id in team.members]
    else:
        # A rider may be dropped at home, or stay at base, without the rest of the car.
        leads = old.members[0] == party.lead.id and old.place is not Place.HOME
        # Those who came with a driver may be in the field when the driver gets home.
        leads = leads and (old.place, place) != (Place.ONSCENE, Place.HOME)
        car = old.members if leads or old.place is place or (old.place, place) in _TOGETHER else []
    return [m for m in dict.fromkeys(turn.members(car) + named) if m not in party.without or m == party.lead]


def seat(
    turn: Turn, incident: Incident, old: Team | None, members: list[Member], place: Place, party: Party
) -> Team:
    """The car that holds exactly these people."""
    ids = [member.id for member in members]
    joined = (team for member in members if (team := incident.team_of(member.id)) and team.place is place)
    old = old if old and (old.place is place or not party.riders) else next(joined, old)
    corrects = party.without or (party.alone and old and old.members[0] == party.lead.id)
    whole = (
        old is not None
        and set(old.members) <= set(ids)
        and (old.place is not Place.HOME or place is Place.HOME)
    )
    if old and (whole or (corrects and old.place is place)):
        team = old
        for member_id in [member_id for member_id in old.members if member_id not in ids]:
            _put_back(turn, incident, member_id)
    else:
        team = _new_team(incident)
    for member_id in ids:
        if incident.team_of(member_id) is not team:
            unseat(turn, incident, member_id)
            incident.responder(member_id).team = team.id
    team.members = [member_id for member_id in dict.fromkeys(team.members + ids) if member_id in ids]
    team.guests = [] if party.alone else list(dict.fromkeys(team.guests + party.guests))
    return team


def _new_team(incident: Incident) -> Team:
    team = Team(id=len(incident.teams) + 1, members=[])
    incident.teams[team.id] = team
    return team


def unseat(turn: Turn, incident: Incident, member_id: int) -> None:
    if team := incident.team_of(member_id):
        team.members.remove(member_id)
        incident.responder(member_id).team = None
        if not team.members:
            turnaround.end(turn, incident, team, answered=False)
            checkins.heard(turn, incident, team)


def _put_back(turn: Turn, incident: Incident, member_id: int) -> None:
    """A rider was counted in by mistake, so they are where they were before."""
    responder = incident.responder(member_id)
    responder.visits = responder.visits[:-1]
    responder.place, responder.team = responder.visits[-1].place if responder.visits else Place.READY, None
    member = turn.roster[member_id]
    if responder.place in OUT and holders.tied_to(turn, member, other_than=incident):
        responder.place = Place.HOME
    turn.log(incident, Kind.MOVEMENT, f"Correction: {member} was not in that car, and is {responder.place}.")
    if responder.place in OUT:
        team = _new_team(incident)
        team.members, team.place, responder.team = [member_id], responder.place, team.id
        if not incident.open:
            checkins.reopen(turn, incident, f"{member} is still {responder.place}.")
        checkins.heard(turn, incident, team)
        if team.place is Place.ENROUTE and not incident.responding:
            turnaround.start(turn, incident, [team])
