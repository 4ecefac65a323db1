"""What arriving at the scene, or leaving it, does to the duties held there."""

from bot.model.conference import Duty
from bot.model.incident import Incident, Place, Vacancy
from bot.model.members import Member
from bot.model.messages import Button, Priority
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.duties import handovers, vacancies
from bot.protocol.duties.taking import command_is_on_scene, drop_handovers, install, vacate


def give_up_command(turn: Turn, incident: Incident, member: Member) -> bool:
    held = [duty for duty in holders.IN_COMMAND if incident.duties.get(duty) == member.id]
    for duty in held:
        vacate(turn, incident, duty, f"{member} has left for another incident")
    return bool(held)


def arrive(turn: Turn, incident: Incident, member: Member) -> list[str]:
    """The first IC on scene takes command."""
    if (
        incident.command_on_scene
        or not incident.responding
        or vacancies.why_not(turn, incident, member, Duty.IC)
    ):
        return []
    # An IC who arrives in the same car as the one already named does not displace them.
    car = incident.car_of(member.id)
    if incident.duties.get(Duty.IC) == member.id:
        command_is_on_scene(turn, incident)
    elif car and incident.duties.get(Duty.IC) in car.members:
        return []
    else:
        install(turn, incident, member, Duty.IC, "The first IC on scene takes command.")
    if incident.duties.get(Duty.ACA) == member.id:
        reason = f"{member} has taken command on scene"
        vacancies.start(
            turn, incident, Duty.ACA, Vacancy(since=turn.now, reason=reason, relief=True, asked_for=True)
        )
    return [f"{member} is the first IC on scene and has command."]


def depart(turn: Turn, incident: Incident, member: Member) -> list[str]:
    """Someone has left the scene, perhaps still holding a duty that must be there."""
    warnings, state = [], incident.groups.get(member.group)
    if state and state.gr == member.id:
        state.gr = None
        drop_handovers(turn, incident, Duty.GR, member.group)
        if stayed := [
            m
            for m in turn.members(incident.at(Place.ONSCENE))
            if m.group == member.group and m.id not in _car(incident, member)
        ]:
            warnings.append(f"{member} left without handing over as GR, so {member.group} has none.")
            text = f"{member.group} needs a GR on scene: {member} has left."
            turn.tell(stayed, incident, text, Button("Take GR", "take gr"), priority=Priority.REMINDER)
    if incident.responding and member in holders.holders(turn, incident, *holders.IN_COMMAND):
        incident.command_on_scene = False
        stayed = [m for m in turn.members(incident.at(Place.ONSCENE)) if m.id not in _car(incident, member)]
        heirs = [
            heir
            for heir in turn.reachable(stayed)
            if vacancies.why_not(turn, incident, heir, Duty.IC) is None
        ]
        if heirs and incident.duties.get(Duty.IC) == member.id:
            handovers.offer(turn, incident, member, Duty.IC, heirs[0], "They have left the scene")
        fix = f"I have asked {heirs[0]} to take over." if heirs else "Hand over: /callout handover NAME."
        warnings.append(f"{member} has left the scene still in command. {fix}")
    return warnings


def _car(incident: Incident, member: Member) -> list[int]:
    car = incident.car_of(member.id)
    return car.members if car else []
