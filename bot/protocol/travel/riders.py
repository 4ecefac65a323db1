"""Who rides with whom."""

from dataclasses import dataclass, field

from bot.model.incident import OUT, Car, Incident, Place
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
    named, old = [party.lead, *party.riders], incident.car_of(party.lead.id)
    cars_of = [car for member in named if (car := incident.car_of(member.id)) and car.place is place]
    if party.alone:
        aboard = []
    elif party.riders or old is None:
        # Naming someone joins the car that they are in. It never drops the others.
        aboard = [member_id for car in cars_of if place is not Place.ONSCENE for member_id in car.members]
    else:
        # A rider may be dropped at home, or stay at base, without the rest of the car.
        leads = old.members[0] == party.lead.id and old.place is not Place.HOME
        # Those who came with a driver may be in the field when the driver gets home.
        leads = leads and (old.place, place) != (Place.ONSCENE, Place.HOME)
        aboard = old.members if leads or old.place is place or (old.place, place) in _TOGETHER else []
    return [
        m for m in dict.fromkeys(turn.members(aboard) + named) if m not in party.without or m == party.lead
    ]


def seat(
    turn: Turn, incident: Incident, old: Car | None, members: list[Member], place: Place, party: Party
) -> Car:
    """The car that holds exactly these people."""
    ids = [member.id for member in members]
    joined = (car for member in members if (car := incident.car_of(member.id)) and car.place is place)
    old = old if old and (old.place is place or not party.riders) else next(joined, old)
    corrects = party.without or (party.alone and old and old.members[0] == party.lead.id)
    whole = (
        old is not None
        and set(old.members) <= set(ids)
        and (old.place is not Place.HOME or place is Place.HOME)
    )
    if old and (whole or (corrects and old.place is place)):
        car = old
        for member_id in [member_id for member_id in old.members if member_id not in ids]:
            _put_back(turn, incident, member_id)
    else:
        car = _new_team(incident)
    for member_id in ids:
        if incident.car_of(member_id) is not car:
            unseat(turn, incident, member_id)
            incident.responder(member_id).team = car.id
    car.members = [member_id for member_id in dict.fromkeys(car.members + ids) if member_id in ids]
    car.guests = [] if party.alone else list(dict.fromkeys(car.guests + party.guests))
    return car


def _new_team(incident: Incident) -> Car:
    car = Car(id=len(incident.teams) + 1, members=[])
    incident.teams[car.id] = car
    return car


def unseat(turn: Turn, incident: Incident, member_id: int) -> None:
    if car := incident.car_of(member_id):
        car.members.remove(member_id)
        incident.responder(member_id).team = None
        if not car.members:
            turnaround.end(turn, incident, car, answered=False)
            checkins.heard(turn, incident, car)


def _put_back(turn: Turn, incident: Incident, member_id: int) -> None:
    """Return a rider who was counted in by mistake to where they were before."""
    responder = incident.responder(member_id)
    responder.visits = responder.visits[:-1]
    responder.place, responder.team = responder.visits[-1].place if responder.visits else Place.READY, None
    member = turn.roster[member_id]
    if responder.place in OUT and holders.tied_to(turn, member, other_than=incident):
        responder.place = Place.HOME
    turn.log(incident, Kind.MOVEMENT, f"Correction: {member} was not in that car, and is {responder.place}.")
    if responder.place in OUT:
        car = _new_team(incident)
        car.members, car.place, responder.team = [member_id], responder.place, car.id
        if not incident.open:
            checkins.reopen(turn, incident, f"{member} is still {responder.place}.")
        checkins.heard(turn, incident, car)
        if car.place is Place.ENROUTE and not incident.responding:
            turnaround.start(turn, incident, [car])
