"""`ack`: answers whichever page is waiting for this member."""

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.request import Request
from bot.handlers.core.which_incident import ask_which
from bot.handlers.scene import reports as field_reports
from bot.handlers.travel import movement as journeys
from bot.language import read_times
from bot.model.incident import ROAD, Place
from bot.model.log import Kind
from bot.model.phrases import listed, sentences
from bot.model.readings import Times
from bot.protocol.contact import call_requests
from bot.protocol.core import commitment
from bot.protocol.duties import gdo_answers
from bot.protocol.travel import checkins, movement
from bot.protocol.travel.riders import Party
from bot.protocol.views import owed


def ack(request: Request) -> None:
    turn, member = request.turn, request.member
    incidents = [request.target] if request.target else list(turn.world.incidents.values())
    waiting = [incident for incident in incidents if owed.ack(turn, member, incident)]
    # A driver is in one car, and their answer is to its 444 whatever else they owe.
    waiting = [incident for incident in waiting if owed.turnaround(incident, member)] or waiting
    if field_reports.acknowledge(request) and not (waiting or call_requests.waiting_for(turn, member)):
        return
    if len(waiting) > 1:
        ask_which(request, waiting)
        return
    codes = call_requests.answer(turn, member, request.replier.sender.via)
    thanks = f"Thank you: the {listed(codes)} page is answered." if codes else ""
    paged = [i for i in incidents if i.open and member.id in i.responders and i.responders[member.id].paged]
    if waiting or (len(paged) == 1 and not codes):
        request.target = (waiting or paged)[0]
    if request.target:
        _on_incident(request, thanks)
    elif len(paged) == 1 and not paged[0].status_of(member.id) and (still := owed.on(turn, paged[0], member)):
        request.target = paged[0]
        request.echo(sentences(thanks, still[0].text), *still[0].buttons)
    else:
        request.echo(thanks or "No page is waiting for your answer. /callout help shows what you can do.")


def _on_incident(request: Request, thanks: str) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    group_page = incident.group(member.group).unanswered if owed.group_page(turn, incident, member) else None
    said = sentences(
        thanks,
        f"The {group_page.code} is answered for {member.group}." if group_page else "",
        gdo_answers.heard(turn, incident, member),
    )
    commitment.awake(turn, incident, member)
    turn.log(incident, Kind.ANSWER, "Acknowledged")
    car = incident.car_of(member.id)
    if car and car.turning_since:
        journeys.carry_out(request, Party(member), Place.HOMEWARD, read_times(request.text, request.at), [])
    elif car and car.place in ROAD:
        movement.check_in(turn, incident, car, Times(), request.text)
        request.echo(sentences(said, f"Checked in. {checkins.describe(turn, car)}."))
    elif incident.place_of(member.id) is Place.READY and (still := owed.on(turn, incident, member)):
        request.echo(sentences(said or "Got it.", still[0].text), *still[0].buttons)
    else:
        request.echo(said or "Got it.")


COMMANDS = (Command("ack", "", "answer the page that waits for you", ack, scope=Scope.NONE),)
