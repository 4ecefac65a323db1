"""`attention`, `seen`, `tell` and `problem`."""

import re

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.names import leading_name
from bot.handlers.core.permissions import OFFICER, OFFICER_OR_GDO, Permission
from bot.handlers.core.request import Request
from bot.model.incident import Incident
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Field, Form, Ladder, Message, Priority, Topic
from bot.model.phrases import counted, excerpt, fold, lines, listed, sentences
from bot.model.refusal import Refused
from bot.model.safety import AttentionItem
from bot.protocol.core import holders
from bot.protocol.safety import accounting, attention, emergencies
from bot.protocol.scene import officers

Listed = tuple[Incident, AttentionItem]

_SHOWN = 15
# Each handler checks this itself, since base officers and anyone who was sent an item may act too.
_READER = Permission("an officer, a GDO or a base officer", anyone=True)


def _is_officer(request: Request, incident: Incident) -> bool:
    turn, member = request.turn, request.member
    return OFFICER.allows(turn, member, incident) or officers.may(turn, incident, member)


def _theirs(request: Request) -> list[Listed]:
    """The items that the sender may read, the urgent first. A GDO reads their own group's."""
    turn, member = request.turn, request.member
    incidents = [request.target] if request.target else list(turn.world.incidents.values())

    def may_read(incident: Incident, item: AttentionItem) -> bool:
        ours = item.member is not None and turn.roster[item.member].group == member.group
        return (
            member.id in item.readers
            or _is_officer(request, incident)
            or (ours and holders.is_gdo(turn, incident, member))
        )

    found = [
        (incident, item) for incident in incidents for item in incident.attention if may_read(incident, item)
    ]
    if not found and not any(
        _is_officer(request, i) or OFFICER_OR_GDO.allows(turn, member, i) for i in incidents
    ):
        if not incidents:
            raise Refused("No incident is open, so nothing needs a person.")
        raise Refused(OFFICER_OR_GDO.refusal(turn, request.target, "use the attention list"))
    return sorted(found, key=lambda one: (not one[1].urgent, one[1].number))


def show(request: Request) -> None:
    turn, found = request.turn, _theirs(request)
    alarms = [
        line for incident in turn.world.incidents.values() for line in emergencies.headlines(turn, incident)
    ]
    if not found:
        request.reply(lines(*alarms, "Nothing else needs a person." if alarms else "Nothing needs a person."))
        return
    rows = [attention.line(turn, item) for _, item in found[:_SHOWN]]
    more = f"And {len(found) - _SHOWN} more." if found[_SHOWN:] else ""
    buttons = [button for _, item in found[:4] for button in attention.buttons(item, f" {item.number}")]
    buttons += [Button("Seen all", f"seen to {max(item.number for _, item in found)}")] if found[1:] else []
    text = lines(*alarms, f"{counted(len(found), 'message needs', 'messages need')} a person:", *rows, more)
    how = "Reply SEEN and a number, or SEEN ALL. To answer: 'callout tell NUMBER TEXT'."
    request.replier.say(Message(text, reply=how, buttons=tuple(buttons)), request.target)


def seen(request: Request) -> None:
    turn, word = request.turn, fold(request.text)
    # Nobody marks their own words as seen, nor any that came after they wrote.
    found = [
        one for one in _theirs(request) if one[1].member != request.member.id and one[1].at <= turn.written
    ]
    if word == "all" or (not word and len(found) == 1):
        chosen = found
    elif upto := re.fullmatch(r"to (\d{1,9})", word):
        chosen = [one for one in found if one[1].number <= int(upto[1])]
    elif re.fullmatch(r"\d+(?: (?:and )?\d+)*", word):
        chosen = [one for one in found if str(one[1].number) in word.split()]
    elif word:
        member = turn.roster.named(request.text)
        chosen = [one for one in found if one[1].member == member.id]
    elif found:
        raise Refused(
            lines(
                "Say which, like SEEN ALL or one number:",
                *(attention.line(turn, i) for _, i in found[:_SHOWN]),
            )
        )
    else:
        chosen = []
    if not chosen:
        request.reply(f"That is not on the list: it may have been seen already. {_left(request)}")
        return
    mark(request, chosen)


def mark(request: Request, chosen: list[Listed]) -> None:
    """Take items off the list, and repeat them, so that none leaves it unread."""
    for incident, item in chosen:
        attention.mark_seen(request.turn, incident, [item])
    rows = [attention.line(request.turn, item) for _, item in chosen[:_SHOWN]]
    request.reply(lines("Marked as seen:", *rows, _still_untracked(request, chosen), _left(request)))


def _still_untracked(request: Request, chosen: list[Listed]) -> str:
    doubted = (one for incident, item in chosen for one in accounting.in_doubt(request.turn, incident, item))
    names = listed(dict.fromkeys(doubted))
    return (
        f"I am not tracking {names}. If somebody is out: /callout enroute for NAME or GROUP." if names else ""
    )


def _left(request: Request) -> str:
    left = sum(len(i.attention) for i in request.turn.world.incidents.values() if _is_officer(request, i))
    return f"{left} still on the list: /callout attention." if left else ""


def _addressee(request: Request) -> tuple[Member, str]:
    number, _, rest = request.text.partition(" ")
    if not number.rstrip(":").isdecimal() or (len(number.rstrip(":")) == 3 and number.startswith("0")):
        return leading_name(request.turn, request.text)
    item = next((item for _, item in _theirs(request) if str(item.number) == number.rstrip(":")), None)
    if item is None:
        raise Refused(
            f"Message {number[:9]} is not on the list now, so nothing was sent. Use /callout tell NAME TEXT."
        )
    if item.member is None:
        raise Refused(
            f"I write only to members, so nothing was sent. Ring {item.sender}, then send SEEN {item.number}."
        )
    return request.turn.roster[item.member], rest.strip()


def tell(request: Request) -> None:
    turn, sender = request.turn, request.member
    if not request.text:
        raise Refused("Say to whom and what, like /callout tell Otis use the upper lot. Nothing was sent.")
    member, words = _addressee(request)
    words = (request.fields or {}).get("words", words).strip()
    listing = [
        i for i in turn.world.incidents.values() if any(item.member == member.id for item in i.attention)
    ]
    incident = request.target or next(iter(listing), None) or emergencies.incident_of(turn, member)
    incident = incident or next(iter(turn.world.open_incidents[-1:]), None)
    alarm = emergencies.own(turn, member)
    if not (
        OFFICER_OR_GDO.allows(turn, sender, incident)
        or (
            incident
            and (_is_officer(request, incident) or any(sender.id in i.readers for i in incident.attention))
        )
        or (alarm and sender.id in (*alarm.emergency.rung, alarm.emergency.taken_by))
    ):
        raise Refused(OFFICER_OR_GDO.refusal(turn, incident, "write to a member"))
    if not words:
        raise Refused(f"Give the words, like /callout tell {member} use the upper lot. Nothing was sent.")
    if not turn.routes(member):
        raise Refused(f"I have no way to reach {member.with_phone}, so nothing was sent.")
    request.target = incident
    turn.log(incident, Kind.NOTE, f'Told {member}: "{words}"')
    turn.tell(
        [member],
        incident,
        f'From {sender.with_phone}: "{words}"',
        priority=Priority.ROLE,
        ladder=Ladder.FIRST,
        topic=incident.topic(Topic.TOLD) if incident else "",
        author_too=True,
    )
    answered = []
    if incident:
        responder = incident.responder(member.id)
        responder.told_by, responder.told = sender.id, excerpt(words, 100)
        answered = [
            i for i in incident.attention if i.member == member.id != sender.id and i.at <= turn.written
        ]
        attention.mark_seen(turn, incident, answered)
    warning = _still_untracked(request, [(incident, item) for item in answered if incident])
    off = f"That answers {listed(attention.line(turn, item) for item in answered)}" if answered else ""
    request.reply(lines(f'Sending to {member}: "{excerpt(words, 200)}"', off, warning))


def _tell_form(request: Request) -> Form:
    member, _ = _addressee(request)
    return Form("Reply", f"tell {member}", (Field("words", f"What shall I tell {member}?", long=True),))


def problem(request: Request) -> None:
    turn, member = request.turn, request.member
    incident = request.target or emergencies.incident_of(turn, member)
    if incident is None:
        raise Refused(
            "You are on no search, so there is no dispatch to tell. In an emergency call 911, then send SOS."
        )
    request.target = incident
    passed = request.pass_on(incident, request.text or "All is NOT well. Please ring me.", loud=True)
    ask = "" if request.text else "What is wrong, and where are you?"
    car = incident.car_of(member.id)
    order = "TURN AROUND when it is safe." if car and car.turning_since else ""
    request.reply(sentences(order, f"{passed}", ask, "In an emergency call 911, then send SOS."))


COMMANDS = (
    Command("attention", "", "list the messages that need a person", show, _READER, Scope.NONE),
    Command("seen", "N | NAME | all", "take messages off the attention list", seen, _READER, Scope.NONE),
    Command(
        "tell",
        "NAME TEXT",
        "write to one member",
        tell,
        _READER,
        Scope.NONE,
        pages=True,
        form=_tell_form,
        form_on=r"\d+",
    ),
)
PROBLEM = Command(
    "problem", "[TEXT]", "tell dispatch of a problem that is no emergency", problem, scope=Scope.NONE
)
