"""`ack`: answers whichever page is waiting for this member."""

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.request import Request
from bot.handlers.core.which_incident import ask_which
from bot.handlers.safety import sos
from bot.handlers.scene import reports as field_reports
from bot.handlers.travel import movement as journeys
from bot.model.incident import ROAD, Incident, Place
from bot.model.log import Kind
from bot.model.messages import Message
from bot.model.phrases import lines, listed, sentences
from bot.model.readings import Times
from bot.protocol.callout import go
from bot.protocol.contact import call_requests
from bot.protocol.core import commitment
from bot.protocol.duties import gdo_answers
from bot.protocol.safety import attention, emergencies
from bot.protocol.travel import checkins, expected, movement, turnaround
from bot.protocol.travel.riders import Party
from bot.protocol.views import owed


def ack(request: Request) -> None:
    turn, member = request.turn, request.member
    if sos.take(request) or _came_second(request):
        return
    request.text = "" if request.text == sos.SOFT else request.text
    for incident in turn.world.incidents.values():
        if unseen := [item for item in incident.attention if member.id in item.readers and item.urgent]:
            rows = [attention.line(turn, item) for item in unseen[-3:]]
            text = lines("Still on the attention list, until you answer it or mark it seen:", *rows)
            request.replier.say(Message(text, buttons=attention.buttons(unseen[-1])), incident)
    incidents = [request.target] if request.target else list(turn.world.incidents.values())
    waiting = [incident for incident in incidents if owed.ack(turn, member, incident)]
    # A driver is in one car, and their answer is to its 444 whatever else they owe.
    waiting = [incident for incident in waiting if owed.turnaround(incident, member)] or waiting
    # GO itself needs no acknowledgement, so any other page comes first.
    waiting = [incident for incident in waiting if not _only_has_go(request, incident)] or waiting
    if field_reports.acknowledge(request) and not (waiting or call_requests.waiting_for(turn, member)):
        return
    if len(waiting) > 1:
        ask_which(request, waiting)
        return
    codes = call_requests.answer(turn, member, request.replier.sender.via)
    thanks = f"Thank you: the {listed(codes)} page is answered." if codes else ""
    paged = [i for i in incidents if i.open and member.id in i.responders and i.responders[member.id].paged]
    paged = [incident for incident in paged if incident.place_of(member.id) in ROAD] or paged
    if waiting or (len(paged) == 1 and not codes):
        request.target = (waiting or paged)[0]
    if request.target:
        _on_incident(request, thanks)
    elif len(paged) == 1 and not paged[0].status_of(member.id) and (still := owed.on(turn, paged[0], member)):
        request.target = paged[0]
        request.echo(sentences(thanks, still[0].text), *still[0].buttons)
    else:
        request.echo(thanks or "No page is waiting for your answer. /callout help shows what you can do.")


def _came_second(request: Request) -> bool:
    """An `ack` that was meant for an emergency must not answer a find, which vouches for a team."""
    turn, member = request.turn, request.member
    if request.target or not (alarm := emergencies.answered_late(turn, member)):
        return False
    taker, caller = turn.roster[alarm.emergency.taken_by or 0], turn.roster[alarm.emergency.member]
    waiting = [incident for incident in turn.world.incidents.values() if owed.ack(turn, member, incident)]
    text = sentences(
        f"{'You have' if taker == member else f'{taker.with_phone} already has'}"
        f" the emergency from {caller}.",
        *(f"A page about {i.name} still needs its own answer: reply {i.number}-ACK." for i in waiting),
    )
    request.replier.say(Message(text), alarm.incident)
    return True


def _only_has_go(request: Request, incident: Incident) -> bool:
    turn, member, responder = request.turn, request.member, incident.responder(request.member.id)
    return (
        responder.told_to_go
        and responder.place is Place.READY
        and not owed.group_page(turn, incident, member)
    )


def _on_incident(request: Request, thanks: str) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    group_page = (
        incident.group(member.group).unanswered if gdo_answers.answers(turn, incident, member) else None
    )
    said = sentences(
        thanks,
        f"The {group_page.code} is answered for {member.group}." if group_page else "",
        gdo_answers.heard(turn, incident, member, ack=True),
    )
    commitment.awake(turn, incident, member)
    turn.log(incident, Kind.ANSWER, "Acknowledged")
    car = incident.car_of(member.id)
    if car and car.place in ROAD and turn.world.has_emergency(car.members):
        request.reply(
            "Got it. Your emergency is still open. Tell me when you are moving again.", checkins.HOMEWARD
        )
    elif turnaround.saw(turn, incident, member):
        journeys.carry_out(request, Party(member), Place.HOMEWARD, request.times(), [])
    elif car and car.turning_since:
        # It was written before the 444 had left, so it answers something else.
        journeys.record_check_in(request, car, Times())
    elif expected.saw_stay(turn, incident, member):
        expected.acknowledge_stay(turn, incident, member)
        request.reply(
            sentences(said or "Got it.", "Where are you? I must know before we close."), *expected.WHERE
        )
    elif car and car.place in ROAD:
        request.recording()
        movement.check_in(turn, incident, car, Times(), request.text)
        turned = (go.ENROUTE,) if car.recalled else ()
        ask = "Have you turned back towards base?" if turned else ""
        request.echo(sentences(said, f"Checked in. {checkins.describe(turn, car)}.", ask), *turned)
    elif incident.place_of(member.id) is Place.READY and (still := owed.on(turn, incident, member)):
        request.echo(sentences(said or "Got it.", still[0].text), *still[0].buttons)
    else:
        unseen = owed.group_page(turn, incident, member) and incident.group(member.group).unanswered
        request.echo(
            said
            or (f"That crossed with the {unseen.code}, which needs its own answer." if unseen else "Got it.")
        )


COMMANDS = (Command("ack", "", "answer the page that waits for you", ack, scope=Scope.NONE),)
