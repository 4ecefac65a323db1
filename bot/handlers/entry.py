"""The engine's way in: takes each stored event to its handler, and settles the turn."""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from bot.handlers import scene
from bot.handlers.contact import account_links
from bot.handlers.conversation import calls_for_help, forms, free_text, router, triage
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
from bot.model.log import Kind, Seen
from bot.model.members import Member, Via
from bot.model.messages import Button, Form, Message, Sender
from bot.model.phrases import lines, sentences
from bot.model.refusal import Refused
from bot.protocol.callout import alert, go, levels
from bot.protocol.contact import call_requests, opt_outs, reach
from bot.protocol.core import fault_notices, last_record, questions
from bot.protocol.core.labels import with_sos
from bot.protocol.core.turn import Turn
from bot.protocol.safety import attention, emergencies
from bot.protocol.scene import hooks
from bot.protocol.travel import all_home, counted_checks, expected, left_on_scene, movement
from bot.protocol.views import board, briefing

_ROUNDING = timedelta(seconds=2)


@dataclass(frozen=True)
class Arrival:
    event: Event
    received_at: datetime
    # The incident of the message that the event replies to.
    under: int | None = None
    spoken: list[Message] | None = None
    seen: list[Seen] = field(default_factory=list)

    def written(self, now: datetime) -> datetime:
        """When the event was written. Providers give whole seconds, so a short gap is no delay."""
        said = self.event.at if isinstance(self.event, Said) else None
        return min(said if said and self.received_at - said > _ROUNDING else self.received_at, now)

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
        turn.written_at, turn.seen = self.written(turn.now), self.seen
        if said.via is not Via.VOICE and free_text.could_answer_anything(said.text):
            turn.seen = [seen for seen in self.seen if seen.as_text]
        if said.via is Via.SMS and not speakers:
            for agency in turn.conference.agencies:
                if said.address in agency.phones:
                    late = said.at and turn.now - said.at > turn.conference.times.old_command
                    sent = f"(sent {turn.clock(said.at)})" if late and said.at else ""
                    alert.from_agency(
                        turn,
                        agency.name,
                        sentences(sent, clean(said.text), said.attachment and f"[Sent {said.attachment}]"),
                        said.address,
                    )
                    return
        at = turn.written.astimezone(turn.conference.zone)
        IncomingMessage(turn, _replier(turn, said, self.spoken), at, speakers).hear(said, self.under)

    def refuse(self, turn: Turn, refusal: Refused) -> None:
        reason = str(refusal)
        if isinstance(self.event, Said):
            if self.spoken:
                self.spoken.clear()
            turn.written_at = self.written(turn.now)
            _decline(turn, self.event, _refusal(self.event, reason), self.spoken)
        else:
            turn.log(None, Kind.NOTE, reason)


def _decline(turn: Turn, said: Said, message: Message, spoken: list[Message] | None = None) -> None:
    """Say that a message was not carried out, and pass it to a person if its sender may be out."""
    replier = _replier(turn, said, spoken)
    if passed := triage.after_refusal(turn, _speakers(turn, said), clean(said.text)):
        replier.say(replace(message, text=lines(message.text, passed)))
        _keep_watch_on_calls(turn)
    else:
        replier.puzzled(message)


def _refusal(said: Said, reason: str) -> Message:
    if said.fields is None:
        return Message(reason)
    # The dialog has closed, and taken their answers with it.
    again = Button("Open the form again", said.text.removeprefix("/callout "), opens_form=True)
    return Message(lines(reason, "None of the form was saved."), buttons=(again,))


def settle(turn: Turn) -> None:
    """Work out what follows from the state, whichever rule changed it. Runs after every turn."""
    # A record's own changes end here. What follows from them, such as GO, is not for `undo` to take back.
    for incident in turn.world.open_incidents if turn.recording else ():
        counted_checks.recount(turn, incident)
    last_record.finish(turn)
    briefing.send_briefings(turn)
    for incident in list(turn.world.incidents.values()):
        if incident.unplaced and not incident.responding:
            movement.settle_unplaced(turn, incident)
    for incident in turn.world.open_incidents:
        levels.page_newcomers(turn, incident)
        go.keep_current(turn, incident)
        expected.keep_watch(turn, incident)
        left_on_scene.keep_watch(turn, incident)
        hooks.after_turn(turn, incident)
    for incident in turn.world.incidents.values():
        counted_checks.keep_watch(turn, incident)
        all_home.keep_watch(turn, incident)
        incident.update_tenures(turn.now)
    questions.ask_those_waiting(turn)
    _keep_watch_on_calls(turn)


def _keep_watch_on_calls(turn: Turn) -> None:
    """Keep calls for help and unread words chased, and give everyone who may be out the SOS button."""
    emergencies.keep_ringing(turn)
    for incident in turn.world.incidents.values():
        attention.keep_chasing(turn, incident)
    for number, page in enumerate(turn.pages):
        member = page.to.member if isinstance(page.to, Sender) else page.to
        if page.message.buttons and isinstance(member, Member) and turn.world.out_on(member.id):
            turn.pages[number] = replace(page, message=with_sos(page.message))


def refresh_boards(turn: Turn, changed: list[int]) -> None:
    for key in changed:
        board.post(turn, turn.world.incidents[key])


def ring_anyway(turn: Turn, event: Event | None) -> None:
    """Raise the emergency in a message whose turn has failed, so that no fault elsewhere can silence it."""
    if isinstance(event, Said) and event.fields is None and (speakers := _speakers(turn, event)):
        calls_for_help.rings(_replier(turn, event), speakers, clean(event.text), overheard=event.in_channel)


def apologise(turn: Turn, event: Event | None, row: int) -> None:
    calling = isinstance(event, Said) and any(
        emergencies.own(turn, member) for member in _speakers(turn, event)
    )
    if isinstance(event, Said) and calling:
        triage.after_refusal(turn, _speakers(turn, event), clean(event.text))
    elif isinstance(event, Said):
        text = (
            "I could not carry that out because of a fault of mine. Nothing was changed and nobody was paged."
            " Your message is kept and the administrators are told. If it is urgent, phone dispatch."
        )
        _decline(turn, event, Message(text))
    if not isinstance(event, Trouble | Unreached):
        fault_notices.report(
            turn, f"A message caused a fault and was set aside: inbox row {row}. See the server's log."
        )


def form_for(turn: Turn, said: Said) -> Form | None:
    words, speakers = read_command(clean(said.text)), _speakers(turn, said)
    command = BY_VERB.get(words.verb) if words else None
    if (
        not (words and command and command.form)
        or not command.asks_for_form(words.text)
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
