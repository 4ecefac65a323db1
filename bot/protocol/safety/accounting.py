"""Who is unaccounted for. The board, the find, the close and the records all ask this."""

from collections.abc import Iterable
from datetime import datetime
from enum import Enum
from typing import NamedTuple

from bot.model.incident import OUT, CountedTeam, Incident, Place
from bot.model.members import Member
from bot.model.phrases import counted, excerpt, listed, sentences
from bot.model.safety import AttentionItem
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.scene import hooks


class Why(Enum):
    """Why someone is unaccounted for: how that is worded, and how an officer settles it."""

    EMERGENCY = ("Emergency still open", "When it is over: /callout allclear.")
    ENROUTE = ("Still en route", "If you know that someone is home: /callout home for NAME.")
    ONSCENE = ("Still on scene", ENROUTE[1])
    HOMEWARD = (
        "Still homeward",
        f"A GDO can take on their homeward teams with /callout accept. {ENROUTE[1]}",
    )
    EXPECTED = ("Had GO and may be driving", ENROUTE[1])
    UNPLACED = ("Set out without saying for which incident", ENROUTE[1])
    UNREAD = ("May be out, by words that nobody has seen", "Read it with /callout attention.")
    DOUBTED = ("Sounded as if they were out, and not placed since", ENROUTE[1])
    COUNTED = ("Counted but not named", "When the GDO says where they are: /callout home for GROUP.")
    # Base words these itself.
    FIELD = ("", "")

    def __init__(self, heading: str, fix: str) -> None:
        self.heading, self.fix = heading, fix


_AT = {Place.ENROUTE: Why.ENROUTE, Place.ONSCENE: Why.ONSCENE, Place.HOMEWARD: Why.HOMEWARD}


class Unaccounted(NamedTuple):
    """One member, guest, counted team or field team."""

    why: Why
    name: str
    with_phone: str
    group: str = ""
    # They may be driving towards base.
    inbound: bool = False
    # They are homeward and their GDO has taken them on, so dispatch may close.
    accepted: bool = False


def unaccounted(turn: Turn, incident: Incident) -> list[Unaccounted]:
    """Everyone who may be out. Only when this is empty may the bot say that nobody is."""

    def one(why: Why, member: Member, *, inbound: bool = False, accepted: bool = False) -> Unaccounted:
        return Unaccounted(why, member.name, member.with_phone, member.group, inbound, accepted)

    found = []
    for emergency in [emergency for emergency in incident.emergencies if not emergency.closed_at]:
        caller = one(Why.EMERGENCY, turn.roster[emergency.member])
        team = f"team {emergency.team}, reported by " if emergency.team else ""
        found.append(caller._replace(name=team + caller.name, with_phone=team + caller.with_phone))
    for car in incident.cars_at(*OUT):
        inbound, members = car.place is Place.ENROUTE or car.recalled, turn.members(car.members)
        for member in members:
            accepted = not car.overdue and _accepted(incident, member.group, car.place)
            found.append(one(_AT[car.place], member, inbound=inbound, accepted=accepted))
        host = found[-len(members)]
        guests = (f"{guest} (with {host.name})" for guest in car.guests)
        found += [host._replace(name=guest, with_phone=guest) for guest in guests]
    found += [one(Why.EXPECTED, member, inbound=True) for member in turn.members(incident.expected())]
    found += [one(Why.UNPLACED, member, inbound=True) for member in turn.members(incident.unplaced)]
    unread = [member for item in incident.attention for member in in_doubt(turn, incident, item)]
    found += [one(Why.UNREAD, member, inbound=True) for member in dict.fromkeys(unread)]
    doubted = turn.members(key for key, r in incident.responders.items() if r.doubted_at)
    found += [
        one(Why.DOUBTED, member, inbound=True)
        for member in doubted
        if member not in unread and not turn.world.out_on(member.id)
    ]
    found += _counted(turn, incident)
    return found + [Unaccounted(Why.FIELD, text, text) for text in hooks.unaccounted(turn, incident)]


def in_doubt(turn: Turn, incident: Incident, item: AttentionItem) -> list[Member]:
    """The untracked members who may be out by an item's words: those whom it names, and its writer."""
    keys = [*item.named, item.member] if item.doubt else []
    return [
        member
        for member in turn.members(dict.fromkeys(keys))
        if not incident.may_be_out(member.id)
        and not (member.id in item.named and _home_since(incident, member, item.at))
    ]


def _home_since(incident: Incident, member: Member, since: datetime) -> bool:
    responder = incident.responders.get(member.id)
    return bool(
        responder and responder.place is Place.HOME and responder.visits and responder.visits[-1].at > since
    )


def _accepted(incident: Incident, group: str, place: Place) -> bool:
    state = incident.groups.get(group)
    return place is Place.HOMEWARD and state is not None and state.accepted_homeward


def _counted(turn: Turn, incident: Incident) -> Iterable[Unaccounted]:
    teams = incident.counted_teams(Place.READY, *OUT)
    for group, team in teams:
        name = describe_counted(turn, group, team)
        detail = sentences(name, f'"{excerpt(team.words)}"' if team.words else "")
        accepted = team.chased < 2 and _accepted(incident, group, team.place)
        yield Unaccounted(
            Why.COUNTED, name, detail, group, team.place in (Place.READY, Place.ENROUTE), accepted
        )
    for group, state in incident.groups.items():
        # As many members as it counted are tracked by name, but only the GDO knows that they are the same.
        report = state.report
        unsure = report and report.counts and not report.by_name and state.cleared_at and not state.end_heard
        if unsure and not incident.responding and all(group != other for other, _ in teams):
            name = f"any others from {group} (its GDO has not acknowledged the end)"
            yield Unaccounted(Why.COUNTED, name, name, group, inbound=True)


def describe_counted(turn: Turn, group: str, team: CountedTeam) -> str:
    left = turn.clock(team.departed) if team.departed else ""
    if team.place is Place.READY:
        where = "not known to have left"
    elif team.assumed:
        where = f"may be en route since {left}"
    else:
        where = f"{team.place} since {left}" if team.place is Place.ENROUTE else team.place
    eta = f", ETA {turn.clock(team.eta)}" if team.eta and team.place is not Place.ONSCENE else ""
    return f"{counted(team.size, 'person', 'people')} from {group} ({where}{eta})"


def may_be_aboard(turn: Turn, member: Member) -> Incident | None:
    """The search on which a member may be out unnamed, in a counted team or as somebody's rider."""
    for incident in reversed(turn.world.incidents.values()):
        # Dispatch may close while the last teams are still driving home.
        if incident.closed_at and incident.closed_at < turn.written - turn.conference.times.usual_drive:
            continue
        state, responder = incident.groups.get(member.group), incident.responders.get(member.id)
        sent = state is not None and state.cleared_at is not None
        unheard = responder is not None and not (holders.declined(incident, member) or responder.visits)
        if sent and unheard and not holders.duties_of(incident, member):
            return incident
    return None


def lately_out_on(turn: Turn, member: Member) -> Incident | None:
    """The search that a member came home from so lately that their words may be from the road."""
    since = turn.written - turn.conference.times.usual_drive
    for incident in reversed(turn.world.incidents.values()):
        visits = responder.visits if (responder := incident.responders.get(member.id)) else []
        if any(visit.place in OUT for visit in visits) and visits[-1].at > since:
            return incident
    return None


def not_confirmed_home(turn: Turn, incident: Incident) -> list[Member]:
    """The riders who were asked whether they are home, and have not answered."""
    return turn.members(
        key
        for key, prompts in turn.shared.prompts.items()
        if any(p.incident == incident.id and p.topic.endswith("/home/") and not p.closed for p in prompts)
    )


def on_anothers_word(turn: Turn, incident: Incident) -> str:
    names = listed(member.with_phone for member in not_confirmed_home(turn, incident))
    return f"Reported home by someone else, and not confirmed: {names}." if names else ""


def anyone_out(turn: Turn, incident: Incident) -> bool:
    return bool(unaccounted(turn, incident))


def in_words(people: Iterable[Unaccounted], *, phones: bool, most: int = 1000) -> list[str]:
    """A sentence for each reason, naming up to `most` under each."""
    names: dict[Why, list[str]] = {why: [] for why in Why}
    for one in people:
        names[one.why].append(one.with_phone if phones else one.name)
    field = names.pop(Why.FIELD)
    return [
        f"{why.heading}: {listed([*some[:most], f'{len(some) - most} more'] if some[most:] else some)}."
        for why, some in names.items()
        if some
    ] + field


def fixes(people: Iterable[Unaccounted]) -> list[str]:
    """How to settle these, each way once."""
    ways = list(dict.fromkeys(one.why.fix for one in people if one.why.fix))
    return [way for way in ways if not any(way in other and way != other for other in ways)]
