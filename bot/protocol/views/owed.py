"""What one member owes right now."""

from typing import NamedTuple

from bot.model.conference import Duty
from bot.model.deadlines import Deadline, Due
from bot.model.incident import ROAD, Incident, Place
from bot.model.members import Member
from bot.model.messages import Button
from bot.model.phrases import counted
from bot.protocol.callout import go, group_reports, level_pages
from bot.protocol.contact import call_requests
from bot.protocol.core import holders, todos
from bot.protocol.core.coded_pages import ACK
from bot.protocol.core.turn import Turn
from bot.protocol.duties import taking
from bot.protocol.safety import emergencies
from bot.protocol.scene import hooks
from bot.protocol.travel import checkins, expected
from bot.protocol.travel import turnaround as turning


class Owed(NamedTuple):
    text: str
    buttons: tuple[Button, ...]


def turnaround(incident: Incident, member: Member) -> bool:
    car = incident.car_of(member.id)
    return car is not None and car.turning_since is not None


def group_page(turn: Turn, incident: Incident, member: Member) -> bool:
    state = incident.groups.get(member.group)
    return state is not None and state.unanswered is not None and holders.is_gdo(turn, incident, member)


def check_in(turn: Turn, incident: Incident, member: Member) -> bool:
    """Whether a member's car has been asked to check in and has not."""
    car = incident.car_of(member.id)
    asked = car is not None and Deadline(incident.id, Due.CHECKIN, str(car.id)) not in turn.world.deadlines
    return asked and incident.place_of(member.id) in ROAD


def ack(turn: Turn, member: Member, incident: Incident) -> bool:
    """Whether a page on this incident waits for a member's acknowledgement."""
    responder = incident.responders.get(member.id)
    waits = (
        turnaround(incident, member) or group_page(turn, incident, member) or check_in(turn, incident, member)
    )
    return waits or (responder is not None and bool(responder.owes_ack or responder.expected_since))


def any_page(turn: Turn, member: Member) -> bool:
    incidents = turn.world.incidents.values()
    return bool(call_requests.waiting_for(turn, member)) or any(
        ack(turn, member, incident) for incident in incidents
    )


def on(turn: Turn, incident: Incident, member: Member) -> list[Owed]:
    """What a member owes on one incident, most pressing first."""
    owed = []
    responder, car = incident.responders.get(member.id), incident.car_of(member.id)
    for alarm in emergencies.open_alarms(turn):
        emergency, name = alarm.emergency, turn.roster[alarm.emergency.member]
        if alarm.incident is incident and emergency.ringing and member.id in emergency.rung:
            owed.append(Owed(f"EMERGENCY from {name}: take it.", (emergencies.take_it(alarm),)))
        elif alarm.incident is incident and emergency.taken_by == member.id:
            owed.append(Owed(f"You have the emergency from {name}.", (emergencies.all_clear(alarm),)))
    if responder and responder.stay_since:
        owed.append(Owed(f"{expected.STAY} Tell me where you are.", expected.WHERE))
    elif turnaround(incident, member):
        owed.append(Owed("Turn around, and answer the 444.", (turning.TURNED,)))
    elif car and car.place in ROAD:
        due = turn.world.deadlines.get(Deadline(incident.id, Due.CHECKIN, str(car.id)))
        text = (
            f"You are {car.place}."
            f" Check in {f'by {turn.clock(due)}' if due else 'now'}, and say when you arrive."
        )
        owed.append(Owed(text, (checkins.CHECK_IN, checkins.ARRIVED[car.place])))
    elif car and car.place is Place.ONSCENE:
        owed.append(Owed("You are on scene. Say when you leave.", (checkins.HOMEWARD,)))
    if not incident.open:
        return owed
    for duty in taking.offered_to(turn, incident, member):
        buttons = (
            Button(f"Take {duty.name}", f"take {duty}"),
            Button(f"Cannot be {duty.name}", f"pass {duty}"),
        )
        if duty not in incident.hunts or member.id not in incident.hunts[duty].passed:
            owed.append(Owed(f"Can you be {taking.title(duty, member.group)}?", buttons))
    owed += _as_gdo(turn, incident, member)
    owed += [Owed(*item) for item in hooks.owed(turn, incident, member)]
    if responder and incident.responding and responder.place is Place.READY:
        if responder.told_to_go:
            owed.append(
                Owed(f"You have GO. Say when you leave. {go.directions(turn, incident)}", (go.ENROUTE,))
            )
        elif responder.paged and responder.status is None and incident.level != "111":
            owed.append(Owed("Can you go?", level_pages.ANSWERS))
    if unseen := [item for item in incident.attention if member.id in item.readers]:
        owed.append(
            Owed(
                f"{counted(len(unseen), 'message needs', 'messages need')} you.",
                (Button("Attention list", "attention"),),
            )
        )
    for key, todo in incident.todos.items():
        if member in todos.owner(turn, incident, todo):
            owed.append(
                Owed(f"By {turn.clock(todo.due)}: {todo.text}.", (Button(f"Done: {key}", f"done {key}"),))
            )
    if incident.responding and incident.duties.get(Duty.AO) == member.id:
        if incident.level is None:
            owed.append(
                Owed(
                    (
                        "Set the level: /callout 111, 222, 331, 332 or 333."
                        " If no response is needed, /callout close."
                    ),
                    (),
                )
            )
        elif "authorisation" in go.missing(turn, incident) and incident.level >= "331":
            owed.append(
                Owed(
                    "Record who authorised the response.",
                    (Button("Authorised", "authorize", opens_form=True),),
                )
            )
    if incident.duties.get(Duty.ACA) == member.id and "the ACA's approval" in go.missing(turn, incident):
        owed.append(Owed("Nobody is sent until you approve.", (Button("Approve", "approve"),)))
    return owed


def _as_gdo(turn: Turn, incident: Incident, member: Member) -> list[Owed]:
    state, owed = incident.groups.get(member.group), []
    if state is None or not holders.is_gdo(turn, incident, member):
        return []
    if state.unanswered:
        owed.append(Owed(f"Answer the {state.unanswered.code} for {member.group}.", (ACK,)))
    if state.report_due and state.gdo in (None, member.id) and incident.ending is None:
        text = (
            f'Report {member.group} by {turn.clock(state.report_due)}, like "{group_reports.example(turn)}".'
        )
        owed.append(Owed(text, (group_reports.REPORT,)))
    return owed
