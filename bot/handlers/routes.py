"""A member's own routes: seeing and testing them, being away, linking accounts, and SMS keywords."""

import hashlib
from dataclasses import replace
from datetime import timedelta

from bot.handlers.command import Command, Scope
from bot.handlers.people import leading_name
from bot.handlers.permissions import ADMINISTRATOR
from bot.handlers.request import Request
from bot.protocol import holders
from bot.protocol.events import SmsKeyword
from bot.protocol.incident import OUT, Incident
from bot.protocol.members import CHAT, Member, Via
from bot.protocol.messages import Ladder, Message, Page, Priority, Sender
from bot.protocol.phones import show_phone
from bot.protocol.phrases import fold, lines, listed, sentences, span
from bot.protocol.records import Kind
from bot.protocol.refusal import Refused
from bot.protocol.replies import read_moment
from bot.protocol.replies.reading import Status
from bot.protocol.turn import Turn
from bot.protocol.world import Invitation

LINK_LASTS = timedelta(days=2)
LONGEST_AWAY = timedelta(days=366)


def _route_line(turn: Turn, member: Member, via: Via) -> str:
    address = member.address(via)
    shown = "linked" if via in CHAT else show_phone(address) if via in (Via.SMS, Via.VOICE) else address
    if via is Via.SMS and address in turn.net.opted_out:
        shown += ", OPTED OUT. Text START to the bot's number to get pages again"
    return f"- {via}: {shown if address else 'not set'}"


def routes(request: Request) -> None:
    turn, member = request.turn, request.member
    working = turn.routes(member)
    if fold(request.text) == "test":
        for via in working:
            message = Message(f"Test of your {via} route. No answer is needed.", numeric="123")
            turn.pages.append(Page(member, message, Priority.EVERYONE, topic="test/", routes=(via,)))
        request.reply(
            f"I am sending you a test by {listed(working)}. If one does not come, tell an administrator."
        )
        return
    away = f"You are away until {turn.clock(turn.net.away[member.id])}." if holders.away(turn, member) else ""
    text = lines(
        "Your routes, in the order that I try them:",
        *(_route_line(turn, member, via) for via in Via if via in turn.setup.vias),
        away,
        "/callout routes test tries each. An administrator can change them.",
    )
    request.reply(text)


def away(request: Request) -> None:
    turn, member = request.turn, request.member
    words = request.text.lower().removeprefix("until").removeprefix("till").removeprefix("for").strip()
    if fold(words) in ("off", "no", "back", "over"):
        turn.net.away.pop(member.id, None)
        request.reply("Welcome back. You will be paged again.")
        return
    until = read_moment(words, request.at) if words else None
    if until is None or not turn.now < until < turn.now + LONGEST_AWAY:
        raise Refused(
            "Give a date within a year, like /callout away until Mar 20. To come back: /callout away off."
        )
    turn.net.away = {key: at for key, at in turn.net.away.items() if at > turn.now} | {member.id: until}
    turn.log(None, Kind.NOTE, f"Away until {until:%Y-%m-%d %H:%M}")
    busy = [
        i.name
        for i in turn.world.open_incidents
        if holders.duties_of(i, member) or i.place_of(member.id) in OUT
    ]
    request.reply(
        sentences(
            (
                f"You will get no callouts until {until:%a %b} {until.day}, {until:%H:%M}."
                " To come back sooner: /callout away off."
            ),
            f"You still have a part in {listed(busy)}." if busy else "",
        )
    )


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode()).hexdigest()


def link(request: Request) -> None:
    turn = request.turn
    if not turn.setup.telegram_name:
        raise Refused("Telegram is not set up here, or cannot be reached just now. Ask an administrator.")
    name = "" if fold(request.text) == "telegram" else request.text
    member = leading_name(turn, name)[0] if name else request.member
    if member != request.member and not ADMINISTRATOR.allows(turn, request.member, None):
        raise Refused(ADMINISTRATOR.refusal(turn, None, "make a link for someone else"))
    token = turn.random.randbytes(18).hex()
    others = {
        key: i for key, i in turn.net.invitations.items() if i.expires > turn.now and i.member != member.id
    }
    turn.net.invitations = others | {
        _digest(token): Invitation(member=member.id, expires=turn.now + LINK_LASTS)
    }
    url = f"https://t.me/{turn.setup.telegram_name}?start={token}"
    text = (
        f"Open this link on {member}'s phone and press Start."
        f" It works once, for {span(LINK_LASTS)}. Do not share it."
    )
    request.reply_with_link(text, url)


def enrol(turn: Turn, token: str, address: str) -> None:
    invitation = turn.net.invitations.pop(_digest(token), None)
    sender = Sender(Via.TELEGRAM, address)
    if invitation is None or invitation.expires <= turn.now or turn.roster[invitation.member].retired:
        text = (
            "That link has been used or has expired."
            " Send 'callout link' from Slack or by text, or ask an administrator."
        )
        turn.reply(sender, Message(text), None)
        return
    member = turn.author = turn.roster[invitation.member]
    if others := [other for other in turn.roster.at(Via.TELEGRAM, address) if other != member]:
        turn.net.invitations[_digest(token)] = invitation
        text = f"This Telegram account is {others[0]}'s, and the link is for {member}. Nothing was changed."
        turn.reply(sender, Message(text), None)
        return
    turn.save(replace(member, telegram=address))
    turn.log(None, Kind.NOTE, "Linked a Telegram account")
    text = (
        f"Linked: you are {member} of {member.group}, and pages will reach you here."
        " /callout help shows what you can do."
    )
    turn.reply(replace(sender, member=member), Message(text), None)


def link_slack(turn: Turn, by_email: dict[str, str]) -> None:
    for member in turn.roster:
        account = by_email.get(member.email.lower()) if member.email and not member.slack else None
        # A household that shares an email cannot share an account.
        shared = (
            sum(other.email.lower() == member.email.lower() for other in turn.roster) > 1
            if account
            else False
        )
        if account and not shared and not turn.roster.at(Via.SLACK, account):
            turn.save(replace(member, slack=account))
            turn.log(None, Kind.NOTE, f"Linked {member}'s Slack account by email")


def sms_keyword(turn: Turn, keyword: SmsKeyword) -> None:
    members, out = turn.roster.at(Via.SMS, keyword.phone), turn.net.opted_out
    if keyword.action == "help":
        for member in members:
            text = (
                f"{member.with_phone} texted {keyword.word.upper() or 'HELP'}."
                " It may only be a request for instructions, but ring them."
            )
            _tell_minders(turn, member, text)
            turn.reply(
                Sender(Via.SMS, keyword.phone, member=member),
                Message("In an emergency call 911. Text 'callout help' for what you can do."),
                None,
            )
        return
    if not members or (keyword.phone in out) == (keyword.action == "stop"):
        return
    turn.net.opted_out = (
        [*out, keyword.phone] if keyword.action == "stop" else [p for p in out if p != keyword.phone]
    )
    for member in members:
        turn.net.heard_on.pop(member.id, None)
        if keyword.action == "start":
            _tell_minders(turn, member, f"{member} gets texts again.", Priority.ADMIN)
        else:
            _opted_out(turn, member, keyword.word.upper())


def _involved(turn: Turn, member: Member) -> list[Incident]:
    return [
        i
        for i in turn.world.incidents.values()
        if (i.open and member.id in i.responders) or i.place_of(member.id) in OUT
    ]


def _opted_out(turn: Turn, member: Member, word: str) -> None:
    counted_on = [i for i in _involved(turn, member) if i.status_of(member.id) in (Status.YES, Status.MAYBE)]
    text = sentences(
        f"{member.with_phone} has opted out of texts" + (f" by sending {word}." if word else "."),
        (
            f"They may have meant to withdraw from {listed(i.name for i in counted_on)},"
            " where I still count them. Ring them."
        )
        if counted_on and word
        else "",
        "To get pages again they must text START."
        if turn.routes(member)
        else "I now have no way to page them; they must text START.",
    )
    _tell_minders(turn, member, text)
    message = Message(
        sentences(
            f"Your text{f' {word}' if word else ''} has stopped all pages by SMS.",
            "To get them again, text START to the same number.",
            "To withdraw from a callout, answer NO instead.",
        )
    )
    turn.page([member], message, incident=None, priority=Priority.EVERYONE, ladder=Ladder.FIRST)


def _tell_minders(turn: Turn, member: Member, text: str, priority: Priority = Priority.DISPATCH) -> None:
    incidents = _involved(turn, member)
    logs: list[Incident | None] = [*incidents] or [None]
    for incident in logs:
        turn.log(incident, Kind.NOTE, text)
    gdos = [gdo for i in incidents for gdo in holders.gdo_of(turn, i, member.group)] or holders.group_gdos(
        turn, member.group
    )[:1]
    dispatch = [
        officer for i in incidents if i.place_of(member.id) in OUT for officer in holders.dispatch(turn, i)
    ]
    minders = [minder for minder in gdos + dispatch if minder != member] or holders.administrators(turn)
    turn.tell(minders, incidents[0] if len(incidents) == 1 else None, text, priority=priority)


COMMANDS = (
    Command("routes", "[test]", "see or test how you are paged", routes, scope=Scope.NONE),
    Command("away", "until DATE | off", "get no callouts until a date", away, scope=Scope.NONE),
    Command("link", "[NAME]", "get a one-time link that connects Telegram", link, scope=Scope.NONE),
)
