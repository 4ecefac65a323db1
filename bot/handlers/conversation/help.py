"""What one member owes and can do right now: `/callout help`, Slack's App Home, and a call to the bot."""

from collections.abc import Callable, Mapping

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.permissions import ADMINISTRATOR
from bot.handlers.core.request import Request
from bot.model.conference import Duty
from bot.model.incident import Incident, Place
from bot.model.members import Member
from bot.model.messages import Button, Message
from bot.model.phrases import fold, lines, listed, sentences
from bot.model.refusal import Refused, did_you_mean
from bot.protocol.callout import group_reports, level_pages
from bot.protocol.contact import call_requests
from bot.protocol.core import holders
from bot.protocol.core.coded_pages import ACK
from bot.protocol.core.labels import SOS, stamp, with_sos
from bot.protocol.core.turn import Turn
from bot.protocol.safety import accounting
from bot.protocol.scene import hooks
from bot.protocol.views import board, owed

_WHILE_RUNNING = {
    Duty.AO: ("form - the alert form", "checklist - what you have left", "111 to 333 - change the level"),
    Duty.IC: (
        "find 1, 2 or 3 - add hold to keep teams coming",
        "suspend",
        "update TEXT - news for groups and travellers",
        "need TEXT - equipment",
        "aca REASON",
    ),
    Duty.DS: ("assign cdo NAME", "unstaffed STATUS - for quiet hours"),
    Duty.CDO: (
        "attention - messages that need a person",
        "tell NAME TEXT",
        "reach - who has not been reached",
        "report GROUP COUNTS - for a silent group",
        "call WHO: TEXT - log a call",
        "update TEXT",
        "find 1, 2 or 3",
    ),
    Duty.ACA: ("ruling TEXT", "assign ar NAME", "remove REASON - remove the IC"),
    Duty.GDO: (
        "report COUNTS",
        "confirm - report what members told me",
        "reach - who to ring",
        "enroute for NAME - for someone who phoned",
    ),
}
_WHILE_RUNNING[Duty.AR] = _WHILE_RUNNING[Duty.IC]
_AFTER_THE_END = {
    Duty.CDO: ("home for NAME - for someone who phoned", "close"),
    Duty.GDO: (
        "home for NAME - for someone who phoned",
        "accept - take on your homeward teams",
        "object REASON - keep dispatch open",
    ),
}


def _can_do(turn: Turn, incident: Incident, member: Member) -> list[str]:
    held = holders.duties_of(incident, member)
    doing = held + [Duty.CDO] * (member in holders.acting(turn, incident, Duty.CDO))
    table = _WHILE_RUNNING if incident.responding else _AFTER_THE_END
    verbs = {entry.split()[0]: entry for duty in doing for entry in table.get(duty, ())}
    entries = [*verbs.values(), *hooks.can_do(turn, incident, member), *(["handover NAME"] if held else [])]
    return [f"/callout {entry}" for entry in entries]


def _on(turn: Turn, incident: Incident, member: Member) -> Message:
    owes = owed.on(turn, incident, member)
    held = holders.duties_of(incident, member)
    responder = incident.responders.get(member.id)
    buttons = [button for item in owes for button in item.buttons]
    may_answer = (
        incident.responding and incident.level is not None and incident.place_of(member.id) is Place.READY
    )
    buttons += level_pages.ANSWERS if may_answer and not owes else ()
    can_do = _can_do(turn, incident, member) if incident.open else []
    lead = f"{incident.heading}: {board.standing(turn, incident)}"
    owing = [f"- {item.text}" for item in owes]
    text = lines(
        lead,
        sentences(
            f"You are the {listed(duty.name for duty in held)}." if held else "",
            f"Your answer: {group_reports.answer_in_words(turn, responder)}."
            if responder and responder.status and may_answer
            else "",
        ),
        *(["You owe:", *owing] if owes else ["You owe nothing now."]),
        *(["You can:", *can_do] if can_do else []),
    )
    return Message(text, buttons=(*dict.fromkeys(buttons), Button("Board", "board")))


def _messages(turn: Turn, member: Member, incidents: list[Incident]) -> list[tuple[Message, Incident | None]]:
    messages: list[tuple[Message, Incident | None]] = [(_on(turn, i, member), i) for i in incidents]
    waiting = [s.code for s in call_requests.waiting_for(turn, member).values()]
    general = lines(
        "" if incidents else "No incident is open.",
        f"Answer the {listed(waiting)} page." if waiting else "",
        "/callout 333 DETAILS - call everyone out (or 111, 222, 331, 332)"
        if not incidents and holders.qualified(turn, member, Duty.AO)
        else "",
        "SOS - call for help. In an emergency call 911 first.",
        "/callout 100 TEXT - page an alert officer about a new search",
        "/callout routes - see and test how you are paged",
        "/callout away until DATE",
        "/callout member - change the roster" if ADMINISTRATOR.allows(turn, member, None) else "",
        "/callout help all - every command that you may use",
    )
    return [*messages, (Message(general, buttons=(ACK,) if waiting else ()), None)]


def _theirs(turn: Turn, member: Member) -> list[Incident]:
    return [i for i in turn.world.incidents.values() if i.open or owed.on(turn, i, member)]


def overview(turn: Turn, member: Member) -> list[Message]:
    messages = [stamp(m, i, several=turn.several) for m, i in _messages(turn, member, _theirs(turn, member))]
    return [with_sos(messages[0]), *messages[1:]] if turn.world.out_on(member.id) else messages


def spoken_status(turn: Turn, member: Member) -> Message:
    """What a caller hears. Caller id can be forged, so it holds no more than the channel's board."""
    said, buttons = [], []
    for incident in _theirs(turn, member):
        owes = owed.on(turn, incident, member)[:1]
        text = sentences(
            f"{incident.heading}.", board.standing(turn, incident), *(item.text for item in owes)
        )
        keys = tuple(button for item in owes for button in item.buttons if not button.opens_form)
        message = stamp(Message(text, buttons=keys), incident, several=turn.several)
        said.append(message.text)
        suffix = f", incident {incident.number}" if turn.several else ""
        buttons += [Button(button.label + suffix, button.command) for button in message.buttons]
    keys = (*buttons[:8], SOS) if turn.world.out_on(member.id) else tuple(buttons[:9])
    return Message(sentences(*said) or "No incident is open.", buttons=keys)


def usage(command: Command) -> str:
    return sentences(f"/callout {command.verb}", command.usage)


def help_command(commands: Callable[[], Mapping[str, Command]]) -> Command:
    def show_help(request: Request) -> None:
        turn, member, word = request.turn, request.member, fold(request.text)
        if word == "all":
            mine = [c for c in dict.fromkeys(commands().values()) if c.may.allows(turn, member, None)]
            short = f"Commands: {', '.join(c.verb for c in mine)}. Send 'callout help' and one for more."
            request.reply(lines(*(f"{usage(c)} - {c.does}" for c in mine)), short=short)
        elif word:
            if word not in commands():
                raise Refused(
                    f"'{word}' is not a command.{did_you_mean(word, commands())}"
                    " /callout help all lists them."
                )
            command = commands()[word]
            request.reply(f"{usage(command)}\nUse it to {command.does}. For {command.may.who}.")
        else:
            # From someone who is out, the one word may be all that they can manage.
            minding = next(iter(turn.world.out_on(member.id)), None) or accounting.may_be_aboard(turn, member)
            if minding and request.text == "" and not (request.named or request.passed_on):
                passed = request.pass_on(minding, "help", loud=True)
                text = f"If this is an emergency, call 911 and send SOS. You wrote HELP. {passed}"
                request.replier.say(Message(text, buttons=(SOS,), reply="Reply SOS for an alarm."), minding)
            for message, incident in _messages(
                turn, member, [request.target] if request.target else _theirs(turn, member)
            ):
                request.replier.say(message, incident)

    return Command("help", "[all | VERB]", "see what you owe and can do", show_help, scope=Scope.NONE)
