"""Equipment requests from base. One stays open until it is filled, and a courier is a tracked team."""

from bot.model.deadlines import Due
from bot.model.incident import EquipmentRequest, Incident, Place
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Priority, Topic
from bot.model.phrases import listed, stopped
from bot.protocol.callout import go
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.core.undo import remember


def unfilled(incident: Incident) -> dict[int, EquipmentRequest]:
    return {number: request for number, request in incident.equipment.items() if not request.filled}


def request(turn: Turn, incident: Incident, by: Member, text: str) -> int:
    number = len(incident.equipment) + 1
    topic = incident.topic(Topic.EQUIPMENT, number)
    remember(turn, "equipment request", incident, topic).equipment = number
    incident.equipment[number] = EquipmentRequest(text=text, by=by.id, at=turn.now)
    turn.log(incident, Kind.DECISION, f"Equipment request {number}: {text}")
    words = f"Base needs: {stopped(text)} If your group can bring it: /callout courier {number} NAME."
    people = holders.all_gdos(turn, incident) + holders.dispatch(turn, incident)
    turn.tell(people, incident, words, Button("I will bring it", f"courier {number}"), topic=topic)
    chase(turn, incident, number)
    return number


def chase(turn: Turn, incident: Incident, number: int) -> None:
    turn.set_deadline(incident, Due.EQUIPMENT, number, turn.now + turn.conference.times.equipment_repeat)


def remind(turn: Turn, incident: Incident, key: str) -> None:
    wanted = incident.equipment[int(key)]
    courier = (
        f"With {listed(turn.members(wanted.couriers))}." if wanted.couriers else "Nobody is bringing it."
    )
    text = f"Request {key} from {turn.clock(wanted.at)} is still open: {stopped(wanted.text)} {courier}"
    button = Button("Filled", f"filled {key}")
    turn.tell(holders.dispatch(turn, incident), incident, text, button, priority=Priority.REMINDER)
    chase(turn, incident, int(key))


def name_courier(turn: Turn, incident: Incident, number: int, courier: Member) -> None:
    wanted = incident.equipment[number]
    others = turn.members(key for key in wanted.couriers if key != courier.id)
    wanted.couriers = [*(other.id for other in others), courier.id]
    what = f"request {number}{f', as well as {listed(others)}' if others else ''}: {stopped(wanted.text)}"
    turn.log(incident, Kind.DECISION, f"{courier} is bringing {what}")
    people = [turn.roster[wanted.by], *holders.dispatch(turn, incident), *others]
    turn.tell(people, incident, f"{courier} is bringing {what}")
    turn.tell([courier], incident, f"You are to bring {what} Tell me when you leave.", go.ENROUTE)


def fill(turn: Turn, incident: Incident, number: int, how: str) -> None:
    wanted = incident.equipment[number]
    close(turn, incident, number, how)
    text = f"Request {number} is filled: {stopped(wanted.text)} {stopped(how)}"
    turn.log(incident, Kind.DECISION, text)
    people = [turn.roster[wanted.by], *holders.dispatch(turn, incident), *holders.all_gdos(turn, incident)]
    turn.tell(people, incident, text, priority=Priority.REMINDER)


def close(turn: Turn, incident: Incident, number: int, how: str) -> None:
    incident.equipment[number].filled = how
    turn.clear_deadlines(incident, Due.EQUIPMENT, key=number)


def carries(incident: Incident, member: Member) -> list[int]:
    return [number for number, wanted in unfilled(incident).items() if member.id in wanted.couriers]


def deliver(turn: Turn, incident: Incident, member: Member) -> None:
    for number in carries(incident, member):
        couriers = turn.members(incident.equipment[number].couriers)
        if all(any(v.place is Place.ONSCENE for v in incident.responder(c.id).visits) for c in couriers):
            fill(turn, incident, number, f"{listed(couriers)} brought it")
