"""Linking chat accounts to the roster."""

import hashlib
from dataclasses import replace
from datetime import timedelta

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.names import leading_name
from bot.handlers.core.permissions import ADMINISTRATOR
from bot.handlers.core.replying import Replier
from bot.handlers.core.request import Request
from bot.model.log import Kind
from bot.model.members import Via
from bot.model.messages import Message, Sender
from bot.model.phrases import fold, span
from bot.model.refusal import Refused
from bot.model.world import Invitation
from bot.protocol.core.turn import Turn

LINK_LASTS = timedelta(days=2)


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
        key: i for key, i in turn.shared.invitations.items() if i.expires > turn.now and i.member != member.id
    }
    turn.shared.invitations = others | {
        _digest(token): Invitation(member=member.id, expires=turn.now + LINK_LASTS)
    }
    url = f"https://t.me/{turn.setup.telegram_name}?start={token}"
    text = (
        f"Open this link on {member}'s phone and press Start."
        f" It works once, for {span(LINK_LASTS)}. Do not share it."
    )
    request.reply_with_link(text, url)


def enrol(turn: Turn, token: str, address: str) -> None:
    invitation = turn.shared.invitations.pop(_digest(token), None)
    sender = Sender(Via.TELEGRAM, address)
    if invitation is None or invitation.expires <= turn.now or turn.roster[invitation.member].retired:
        text = (
            "That link has been used or has expired."
            " Send 'callout link' from Slack or by text, or ask an administrator."
        )
        Replier(turn, sender).to_stranger(text)
        return
    member = turn.author = turn.roster[invitation.member]
    if others := [other for other in turn.roster.at(Via.TELEGRAM, address) if other != member]:
        turn.shared.invitations[_digest(token)] = invitation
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


COMMANDS = (Command("link", "[NAME]", "get a one-time link that connects Telegram", link, scope=Scope.NONE),)
