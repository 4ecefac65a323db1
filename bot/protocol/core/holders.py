"""Who may take a duty, who holds it, and who stands in while nobody does."""

from bot.model.conference import ADMIN, Duty
from bot.model.incident import OUT, Incident
from bot.model.members import Member
from bot.model.readings import Status
from bot.protocol.core.turn import Turn

_STAND_INS = {
    Duty.CDO: (Duty.CDO, Duty.DS, Duty.AO),
    Duty.AR: (Duty.AR, Duty.IC),
    Duty.IC: (Duty.IC, Duty.AR),
}
IN_COMMAND = (Duty.IC, Duty.AR)


def qualified(turn: Turn, member: Member, duty: Duty) -> bool:
    rule = turn.conference.duty(duty)
    if duty is Duty.IC and member.id in turn.shared.suspended:
        return False
    return member.level in rule.levels or any(role in member.roles for role in rule.roles)


def all_qualified(turn: Turn, duty: Duty) -> list[Member]:
    return [member for member in turn.roster if qualified(turn, member, duty)]


def holder(turn: Turn, incident: Incident, duty: Duty) -> Member | None:
    return turn.roster[incident.duties[duty]] if duty in incident.duties else None


def holders(turn: Turn, incident: Incident, *duties: Duty) -> list[Member]:
    return turn.members(incident.duties.get(duty) for duty in duties)


def acting(turn: Turn, incident: Incident, duty: Duty) -> list[Member]:
    """The one person doing a duty's work now, or nobody."""
    return holders(turn, incident, *_STAND_INS.get(duty, (duty,)))[:1]


def dispatch(turn: Turn, incident: Incident) -> list[Member]:
    """Who hears routine news."""
    at_the_desk = holders(turn, incident, Duty.DS) if incident.unstaffed else []
    return at_the_desk or acting(turn, incident, Duty.CDO) or acting(turn, incident, Duty.IC)


def all_dispatch(turn: Turn, incident: Incident) -> list[Member]:
    """Who hears that someone may be in danger."""
    return list(dict.fromkeys(dispatch(turn, incident) + holders(turn, incident, Duty.CDO, Duty.DS)))


def group_gdos(turn: Turn, group: str) -> list[Member]:
    """A group's GDOs in callout order, with any who are away last."""
    gdos = [member for member in turn.roster.groups.get(group, []) if qualified(turn, member, Duty.GDO)]
    return sorted(gdos, key=lambda gdo: (away(turn, gdo), gdo.gdo_order is None, gdo.gdo_order or 0))


def gdo_of(turn: Turn, incident: Incident, group: str) -> list[Member]:
    """The group's GDO or, until one answers, the first to be asked."""
    state = incident.groups.get(group)
    return turn.members([state.gdo]) if state and state.gdo else group_gdos(turn, group)[:1]


def running(turn: Turn, incident: Incident, group: str) -> list[Member]:
    """Whoever is really running a group: its GDO, and dispatch too while no GDO has answered."""
    state, gdo = incident.groups.get(group), gdo_of(turn, incident, group)
    answering = gdo and state and state.gdo and not state.run_by_dispatch
    return gdo if answering else list(dict.fromkeys(dispatch(turn, incident) + gdo))


def all_gdos(turn: Turn, incident: Incident) -> list[Member]:
    """One for each group that the incident has reached."""
    return [gdo for group in incident.groups for gdo in gdo_of(turn, incident, group)]


def gdos_of(turn: Turn, incident: Incident, members: list[Member]) -> list[Member]:
    return [gdo for group in dict.fromkeys(m.group for m in members) for gdo in gdo_of(turn, incident, group)]


def is_gdo(turn: Turn, incident: Incident | None, member: Member) -> bool:
    """Whether a member is qualified as a GDO, or was named as one by dispatch."""
    state = incident.groups.get(member.group) if incident else None
    return qualified(turn, member, Duty.GDO) or (state is not None and state.gdo == member.id)


def duties_of(incident: Incident, member: Member) -> list[Duty]:
    held = [duty for duty, member_id in incident.duties.items() if member_id == member.id]
    for state in incident.groups.values():
        held += [duty for duty, who in ((Duty.GDO, state.gdo), (Duty.GR, state.gr)) if who == member.id]
    return list(dict.fromkeys(held))


def administrators(turn: Turn) -> list[Member]:
    return turn.roster.with_role(ADMIN)


def away(turn: Turn, member: Member) -> bool:
    return turn.shared.away.get(member.id, turn.now) > turn.now


def declined(incident: Incident, member: Member) -> bool:
    return incident.status_of(member.id) is Status.NO and incident.place_of(member.id) not in OUT


def tied_to(turn: Turn, member: Member, *, other_than: Incident) -> Incident | None:
    """Another incident that a member is out on or in command of."""
    for incident in turn.world.incidents.values():
        if incident is other_than:
            continue
        commands = incident.responding and any(incident.duties.get(duty) == member.id for duty in IN_COMMAND)
        if commands or incident.place_of(member.id) in OUT:
            return incident
    return None
