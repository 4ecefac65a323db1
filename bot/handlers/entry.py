"""The engine's way in: takes each stored event to its handler, and settles the turn."""

from dataclasses import dataclass, replace
from datetime import datetime

from bot.handlers import scene
from bot.handlers.contact import account_links
from bot.handlers.conversation import forms, router
from bot.handlers.conversation.incoming import IncomingMessage
from bot.handlers.conversation.registry import BY_VERB
from bot.handlers.core.grammar import clean, read_command
from bot.handlers.core.replying import Replier
from bot.handlers.core.request import Request
from bot.model.events import (
    AgencyAlert,
    Enrolled,
    Event,
    Said,
    SceneFile,
    SlackAccounts,
    SmsKeyword,
    Trouble,
    Unreached,
    WalkIn,
    WeeklyTest,
)
from bot.model.log import Kind
from bot.model.members import Member, Via
from bot.model.messages import Button, Form, Message, Sender
from bot.model.phrases import lines, sentences
from bot.model.refusal import Refused
from bot.protocol.callout import alert, go
from bot.protocol.contact import call_requests, opt_outs, reach
from bot.protocol.core import fault_notices
from bot.protocol.core.turn import Turn
from bot.protocol.scene import hooks
from bot.protocol.travel import expected, movement
from bot.protocol.views import board, briefing


@dataclass(frozen=True)
class Arrival:
    event: Event
    received_at: datetime
    # The incident of the message that the event replies to.
    under: int | None = None
    spoken: list[Message] | None = None

    def handle(self, turn: Turn) -> None:
        match self.event:
            case Said() as said:
                self._hear(turn, said)
            case AgencyAlert(agency=agency, text=text, phone=phone):
                alert.from_agency(turn, clean(agency), clean(text), phone)
            case Unreached() as unreached:
                reach.record_unreached(turn, unreached)
            case SmsKeyword() as keyword:
                opt_outs.sms_keyword(turn, keyword)
            case SlackAccounts(by_email=by_email):
                account_links.link_slack(turn, by_email)
            case Enrolled(token=token, address=address):
                account_links.enrol(turn, token, address)
            case WalkIn() as walk_in:
                scene.walk_in(turn, walk_in)
            case SceneFile() as file:
                scene.take_file(turn, file)
            case WeeklyTest():
                call_requests.weekly_test(turn)
            case Trouble(text=text, via=via):
                fault_notices.report(turn, text, via)

    def _hear(self, turn: Turn, said: Said) -> None:
        speakers = _speakers(turn, said)
        if said.via is Via.SMS and not speakers:
            for agency in turn.conference.agencies:
                if said.address in agency.phones:
                    late = said.at and turn.now - said.at > turn.conference.times.old_command
                    sent = f"(sent {turn.clock(said.at)})" if late and said.at else ""
                    alert.from_agency(turn, agency.name, sentences(sent, clean(said.text)), said.address)
        at = min(said.at or self.received_at, turn.now).astimezone(turn.conference.zone)
        IncomingMessage(turn, _replier(turn, said, self.spoken), at, speakers).hear(said, self.under)

    def refuse(self, turn: Turn, reason: str) -> None:
        if isinstance(self.event, Said):
            if self.spoken:
                self.spoken.clear()
            _replier(turn, self.event, self.spoken).puzzled(_refusal(self.event, reason))
        else:
            turn.log(None, Kind.NOTE, reason)


def _refusal(said: Said, reason: str) -> Message:
    if said.fields is None:
        return Message(reason)
    # The dialog has closed, and taken their answers with it.
    again = Button("Open the form again", said.text.removeprefix("/callout "), opens_form=True)
    return Message(lines(reason, "None of the form was saved."), buttons=(again,))


def settle(turn: Turn) -> None:
    """Work out what follows from the state, whichever rule changed it. Runs after every turn."""
    briefing.send_briefings(turn)
    for incident in list(turn.world.incidents.values()):
        if incident.unplaced and not incident.responding:
            movement.settle_unplaced(turn, incident)
    for incident in turn.world.open_incidents:
        go.keep_current(turn, incident)
        expected.watch_departures(turn, incident)
        hooks.after_turn(turn, incident)
    for incident in turn.world.incidents.values():
        incident.update_tenures(turn.now)


def refresh_boards(turn: Turn, changed: list[int]) -> None:
    for key in changed:
        board.post(turn, turn.world.incidents[key])


def apologise(turn: Turn, event: Event | None, row: int) -> None:
    if isinstance(event, Said):
        text = (
            "I could not carry that out because of a fault of mine. Nothing was changed and nobody was paged."
            " Your message is kept and the administrators are told. If it is urgent, phone dispatch."
        )
        _replier(turn, event).puzzled(Message(text))
    if not isinstance(event, Trouble | Unreached):
        fault_notices.report(
            turn, f"A message caused a fault and was set aside: inbox row {row}. See the server's log."
        )


def form_for(turn: Turn, said: Said) -> Form | None:
    words, speakers = read_command(clean(said.text)), _speakers(turn, said)
    command = BY_VERB.get(words.verb) if words else None
    if (
        not (words and command and command.form)
        or words.text.lower() != command.form_on
        or len(speakers) != 1
    ):
        return None
    request = Request(turn, _replier(turn, said), speakers[0], words.verb, words.text, turn.local_now)
    if words.bound or words.number:
        request.target = turn.world.incidents.get(words.bound or 0) or turn.world.numbered(words.number or 0)
        if request.target is None:
            return None
    try:
        if not router.admit(command, request):
            return None
        form = command.form(request)
    except Refused:
        return None
    return replace(form, command=forms.bound(request, form.command))


def _speakers(turn: Turn, said: Said) -> list[Member]:
    return [member for member in turn.roster.at(said.via, said.address) if said.member in (None, member.id)]


def _replier(turn: Turn, said: Said, spoken: list[Message] | None = None) -> Replier:
    speakers = _speakers(turn, said)
    return Replier(
        turn,
        Sender(said.via, said.address, said.context, speakers[0] if len(speakers) == 1 else None),
        spoken,
    )
