"""Who rides with whom."""

from dataclasses import dataclass, field
from datetime import timedelta

from bot.model.incident import OUT, Car, CountedTeam, Incident, Place
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.phrases import listed
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.safety import accounting
from bot.protocol.travel import checkins, turnaround


@dataclass
class Party:
    """Whom a report is about. With no riders named, it is about the car that `lead` is in."""

    lead: Member
    riders: list[Member] = field(default_factory=list)
    guests: list[str] = field(default_factory=list)
    without: list[Member] = field(default_factory=list)
    # Spoken of, but not as riders. They are not taken home on the driver's word.
    in_doubt: list[Member] = field(default_factory=list)
    # Said to be on the road too, each in a car of their own.
    in_other_cars: list[Member] = field(default_factory=list)
    alone: bool = False
    # "Silas and I" and "riding with Silas" do not say that their writer drives.
    may_be_driven: bool = False


_AT_WORK = timedelta(minutes=30)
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
        leads = leads and not (place is Place.HOME and old.place in (Place.ONSCENE, Place.READY))
        # Being the first to report the way back does not make a passenger its driver.
        leads = leads and not (place is Place.HOME and incident.responder(party.lead.id).passenger)
        # Whoever rang one person may have reached the first to be dropped off.
        leads = leads and not (
            place is Place.HOME and old.place is Place.HOMEWARD and turn.author != party.lead
        )
        aboard = old.members if leads or old.place is place or (old.place, place) in _TOGETHER else []
        aboard = [key for key in aboard if place is Place.ONSCENE or not _has_parted(turn, incident, key)]
    if old and old.place is Place.HOME and place is Place.HOMEWARD and old.members[0] == party.lead.id:
        # A driver who is not home after all has not brought home those who never said so themselves.
        unconfirmed = [member.id for member in accounting.not_confirmed_home(turn, incident)]
        aboard += [] if party.alone else [key for key in old.members if key in unconfirmed]
    if place not in (Place.READY, Place.ENROUTE):
        spoken_of = [member.id for member in party.in_doubt if place is not Place.ONSCENE]
        aboard = [
            key
            for key in aboard
            if incident.place_of(key) is place
            or not (key in spoken_of or incident.responders[key].maybe_apart)
        ]
    return [
        m for m in dict.fromkeys(turn.members(aboard) + named) if m not in party.without or m == party.lead
    ]


def may_be_driven(incident: Incident, party: Party, place: Place) -> bool:
    """Whether a report leaves it open who drives, so that nobody's "home" is the whole car's."""
    own = incident.car_of(party.lead.id)
    rides = own is not None and own.place in OUT and incident.responders[party.lead.id].passenger
    # Someone who set out by their own report may be the driver, or may have a car of their own.
    drove_too = not rides and any(
        car and car is not own and car.place in OUT and not incident.responders[rider.id].passenger
        for rider in party.riders
        for car in [incident.car_of(rider.id)]
    )
    # Whoever is first heard of on the way home may have been driven there, or may be a silent driver.
    places = [incident.place_of(member.id) for member in (party.lead, *party.riders)]
    unheard = place is Place.HOMEWARD and any(was not in OUT for was in places)
    return party.may_be_driven or drove_too or unheard


def repeats_the_car(car: Car | None, party: Party, place: Place) -> bool:
    """Whether a rider in a homeward car says so again, as they would from a car of their own."""
    again = car is not None and car.place is place is Place.HOMEWARD and not car.turning_since
    return bool(car and again and party.lead.id in car.members[1:] and not party.riders)


def may_have_stayed(turn: Turn, incident: Incident, member_id: int) -> bool:
    """Whether a rider may have stayed to work, so that their driver's "home" is not theirs."""
    responder = incident.responders[member_id]
    since = responder.visits[-1].at if responder.visits else turn.now
    return incident.responding and responder.place is Place.ONSCENE and turn.now - since >= _AT_WORK


def _has_parted(turn: Turn, incident: Incident, member_id: int) -> bool:
    """Whether a rider has been on scene so long that they may not be leaving with their driver."""
    responder = incident.responders[member_id]
    if responder.place is not Place.ONSCENE:
        return False
    since = responder.visits[-1].at if responder.visits else turn.now
    return turn.now - since >= turn.conference.times.riders_part or incident.afield(member_id)


def _leave_guests(turn: Turn, incident: Incident, car: Car, host: Member, place: Place | None = None) -> None:
    """Guests with no member beside them cannot be paged, so their host's GDO answers for them."""
    words = f"{listed(car.guests)}, who came with {host.with_phone}"
    team = CountedTeam(counts={"": len(car.guests)}, place=place or car.place, heard_at=turn.now, words=words)
    team.departed, team.eta, car.guests = car.departed, car.eta, []
    incident.group(host.group).counted.append(team)
    text = f"Still {team.place}, with no member: {words}. Place them like /callout home for {host.group}."
    turn.log(incident, Kind.MOVEMENT, text)
    readers = holders.dispatch(turn, incident) + holders.gdo_of(turn, incident, host.group)
    turn.tell(readers, incident, text, author_too=True)


def seat(
    turn: Turn, incident: Incident, old: Car | None, members: list[Member], place: Place, party: Party
) -> Car:
    """The car that holds exactly these people."""
    ids = [member.id for member in members]
    if (
        old
        and old.guests_apart
        and old.guests
        and old.place in OUT
        and place is Place.HOME
        and not party.guests
    ):
        _leave_guests(turn, incident, old, party.lead)
    joined = (car for member in members if (car := incident.car_of(member.id)) and car.place is place)
    old = old if old and (old.place is place or not party.riders) else next(joined, old)
    corrects = party.without or (party.alone and old and old.members[0] == party.lead.id)
    whole = (
        old is not None
        and set(old.members) <= set(ids)
        and (old.place is not Place.HOME or place is Place.HOME)
    )
    # Guests who were home on their host's word are not, if the host is still on the way there.
    with_host = (
        old and old.members[0] == party.lead.id and (old.place is not Place.HOME or place is Place.HOMEWARD)
    )
    guests = old.guests if old and with_host else []
    if old and (whole or (corrects and old.place is place)):
        car = old
        for member_id in [member_id for member_id in old.members if member_id not in ids]:
            _put_back(turn, incident, member_id)
        if corrects and party.alone and old.place is place is Place.HOME and old.guests:
            _leave_guests(turn, incident, old, party.lead, Place.HOMEWARD)
    else:
        car = _new_car(incident)
        # Guests stay with whoever brought them, unless that member says that they are alone.
        dropped_off = place is Place.HOME and incident.responder(party.lead.id).passenger
        if old and guests and not (party.alone or dropped_off):
            car.guests, car.guests_apart, old.guests = guests, old.guests_apart, []
    if guests and party.alone and old and old.place in OUT and old.place is not place and old is car:
        _leave_guests(turn, incident, old, party.lead)
    for member_id in ids:
        if (other := incident.car_of(member_id)) is not car:
            if other and other.members == [member_id] and not party.alone and other.place is not Place.HOME:
                car.guests, other.guests = car.guests + other.guests, []
            unseat(turn, incident, member_id)
            incident.responder(member_id).team = car.id
    car.members = [member_id for member_id in dict.fromkeys(car.members + ids) if member_id in ids]
    car.guests = [] if party.alone else list(dict.fromkeys(car.guests + party.guests))
    return car


def _new_car(incident: Incident) -> Car:
    car = Car(id=max(incident.teams, default=0) + 1, members=[])
    incident.teams[car.id] = car
    return car


def unseat(turn: Turn, incident: Incident, member_id: int) -> None:
    if car := incident.car_of(member_id):
        car.members.remove(member_id)
        incident.responder(member_id).team = None
        if not car.members:
            if car.guests and car.place in OUT:
                _leave_guests(turn, incident, car, turn.roster[member_id])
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
        car = _new_car(incident)
        car.members, car.place, responder.team = [member_id], responder.place, car.id
        if not incident.open:
            checkins.reopen(turn, incident, f"{member} is still {responder.place}.")
        checkins.heard(turn, incident, car)
        if car.place is Place.ENROUTE and not incident.responding:
            turnaround.start(turn, incident, [car])
