"""Equipment requests from base, and their couriers."""

from bot.handlers.core.command import Command, has_level, has_text
from bot.handlers.core.names import leading_name
from bot.handlers.core.options import first_word, whole_number
from bot.handlers.core.permissions import OFFICER, OFFICER_OR_GDO
from bot.handlers.core.request import Request
from bot.model.phrases import lines, listed, sentences
from bot.model.refusal import Refused
from bot.protocol.travel import equipment_requests


def need(request: Request) -> None:
    turn, incident = request.turn, request.incident
    if not request.text:
        wanted = [f"{number}. {item.text}" for number, item in equipment_requests.unfilled(incident).items()]
        request.reply(
            lines("Base needs:", *wanted)
            if wanted
            else "No equipment request is open. To make one: /callout need TEXT."
        )
        return
    number = equipment_requests.request(turn, incident, request.member, request.text)
    request.reply(
        f"Request {number} sent to the groups."
        f" It stays open until its courier arrives, or /callout filled {number}."
    )


def _request_number(request: Request) -> tuple[int, str]:
    word, rest = first_word(request.text)
    waiting = equipment_requests.unfilled(request.incident)
    if not word.isdigit() and len(waiting) == 1:
        return next(iter(waiting)), request.text
    if not word.isdigit() or whole_number("The request", word, 1, 9999) not in waiting:
        raise Refused(
            sentences(
                "That is not an open request.", f"Open: {listed(waiting)}." if waiting else "None is open."
            )
        )
    return int(word), rest


def courier(request: Request) -> None:
    number, name = _request_number(request)
    member = leading_name(request.turn, name)[0] if name else request.member
    if member != request.member and not OFFICER_OR_GDO.allows(request.turn, request.member, request.incident):
        raise Refused(OFFICER_OR_GDO.refusal(request.turn, request.incident, "name someone else as courier"))
    equipment_requests.name_courier(request.turn, request.incident, number, member)
    couriers = request.turn.members(request.incident.equipment[number].couriers)
    request.reply(
        f"Request {number} is with {listed(couriers)}. I track them like any team, from their ENROUTE."
    )


def filled(request: Request) -> None:
    number, how = _request_number(request)
    equipment_requests.fill(request.turn, request.incident, number, how or f"Marked by {request.member}")
    request.reply(f"Request {number} is filled, and the groups are told.")


COMMANDS = (
    Command("need", "[TEXT]", "ask the groups for equipment", need, OFFICER, pages=has_text, about=has_level),
    Command(
        "courier",
        "N [NAME]",
        "say who is bringing equipment",
        courier,
        about=lambda t, m, i: bool(equipment_requests.unfilled(i)),
    ),
    Command(
        "filled",
        "N [TEXT]",
        "close an equipment request",
        filled,
        OFFICER_OR_GDO,
        about=lambda t, m, i: bool(equipment_requests.unfilled(i)),
    ),
)
