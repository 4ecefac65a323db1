"""A member's own routes: seeing them, testing them, and being away."""

from datetime import timedelta

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.request import Request
from bot.language import read_moment
from bot.model.incident import OUT
from bot.model.log import Kind
from bot.model.members import CHAT, Member, Via
from bot.model.messages import Message, Page, Priority, Topic
from bot.model.phones import show_phone
from bot.model.phrases import fold, lines, listed, sentences, span
from bot.model.refusal import Refused
from bot.protocol.core import holders, rate_limits
from bot.protocol.core.turn import Turn

LONGEST_AWAY = timedelta(days=366)


def _route_line(turn: Turn, member: Member, via: Via) -> str:
    address = member.address(via)
    shown = "linked" if via in CHAT else show_phone(address) if via in (Via.SMS, Via.VOICE) else address
    if via is Via.SMS and address in turn.shared.opted_out:
        shown += ", OPTED OUT. Text START to the bot's number to get pages again"
    return f"- {via}: {shown if address else 'not set'}"


def routes(request: Request) -> None:
    turn, member = request.turn, request.member
    working = turn.routes(member)
    if fold(request.text) == "test":
        if not rate_limits.take(turn, f"test/{member.id}"):
            raise Refused(
                f"You have just tested them {rate_limits.TIMES} times."
                f" Try again in {span(rate_limits.WINDOW)}."
            )
        for via in working:
            message = Message(f"Test of your {via} route. No answer is needed.", numeric="123")
            turn.pages.append(Page(member, message, Priority.EVERYONE, topic=Topic.TEST.path, routes=(via,)))
        request.reply(
            f"I am sending you a test by {listed(working)}. If one does not come, tell an administrator."
        )
        return
    away = (
        f"You are away until {turn.clock(turn.shared.away[member.id])}." if holders.away(turn, member) else ""
    )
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
        turn.shared.away.pop(member.id, None)
        request.reply("Welcome back. You will be paged again.")
        return
    until = read_moment(words, request.at) if words else None
    if until is None or not turn.now < until < turn.now + LONGEST_AWAY:
        raise Refused(
            "Give a date within a year, like /callout away until Mar 20. To come back: /callout away off."
        )
    turn.shared.away = {key: at for key, at in turn.shared.away.items() if at > turn.now} | {member.id: until}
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


COMMANDS = (
    Command("routes", "[test]", "see or test how you are paged", routes, scope=Scope.NONE),
    Command("away", "until DATE | off", "get no callouts until a date", away, scope=Scope.NONE),
)
