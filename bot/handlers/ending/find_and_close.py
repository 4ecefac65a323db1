"""The find, the suspension, the turn-around, closing, and 000."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from datetime import timedelta

from bot.handlers.contact.call_requests import group_options
from bot.handlers.core.command import Command, Scope, has_level
from bot.handlers.core.options import words_and_phone
from bot.handlers.core.permissions import DISPATCH, LEVEL_SETTER, OFFICER, Permission
from bot.handlers.core.request import Request
from bot.handlers.ending.undo import undo
from bot.model.codes import FIND_CODES
from bot.model.conference import Duty
from bot.model.incident import Car, Incident, Phase
from bot.model.members import Member
from bot.model.phrases import counted, fold, lines, listed, sentences
from bot.model.refusal import Refused
from bot.protocol.core import last_record
from bot.protocol.core.turn import Turn
from bot.protocol.ending import closing, withdrawal
from bot.protocol.ending import find as ending
from bot.protocol.safety import accounting
from bot.protocol.safety.accounting import Why
from bot.protocol.travel import checkins

GROUP_DISPATCHER = Permission("a GDO", (Duty.GDO,), (Duty.GDO,))
# Past this, a 000 is more likely meant for something else.
RECENT_MISTAKE = timedelta(hours=1)
_SOUNDS_LIKE_HOLD = re.compile(
    r"\bhold\b|\bcoming\b|\bevac|\bcarry[ -]?out|\blitter\b|\bstill need", re.IGNORECASE
)
_MAY_BE_INBOUND = {
    Why.EXPECTED: "Had GO and may be driving, so I am chasing them to stay or turn around",
    Why.UNPLACED: "Set out without saying for which incident",
    Why.DOUBTED: "Not tracked, but sounded as if they were out",
    Why.UNREAD: "Not tracked, but may be out by words that nobody has seen",
    Why.COUNTED: "Counted but not named, so only their GDO can stop them",
}
_STATUS = {"1": "441", "2": "442", "3": "443", "one": "441", "two": "442", "three": "443"}


def _words(request: Request) -> str:
    """The text, after making any phone= in it the number that these pages give."""
    words, phone = words_and_phone(request)
    if option := re.search(r"\b(at|groups?)=", words, re.IGNORECASE):
        raise Refused(
            f"This takes effect at once and for everyone, so {option[0]} cannot be used. Nothing was sent."
        )
    request.incident.phone = phone or request.incident.phone
    return words


def find(request: Request) -> None:
    code, words = request.verb, _words(request)
    if code not in FIND_CODES:
        status = re.search(r"\bstatus\s*([123])\b[\s:,.-]*", words, re.IGNORECASE) or re.match(
            r"(?:status\s*)?(?:44)?([123]|one|two|three)\b[\s:,.-]*", words, re.IGNORECASE
        )
        if not status:
            request.named = True
            choices = {n: request.again(f"Status {n} find", f"{n} {words}") for n in "123"}
            request.ask("Nobody is paged yet. Which status is the find?", choices)
            return
        code, words = _STATUS[status[1].lower()], (words[: status.start()] + words[status.end() :]).strip()
    hold = re.match(r"(?:and |but )?hold\b[\s,.:-]*", words, re.IGNORECASE)
    words = words[hold.end() :] if hold else words
    sure = hold or re.match(r"turn\b", words, re.IGNORECASE)
    if not sure and _SOUNDS_LIKE_HOLD.search(words):
        request.named = True
        asker = replace(request, verb=code)
        choices = {
            "1": asker.again("Turn them around", f"turn {words}"),
            "2": asker.again("Keep them coming", f"hold {words}"),
        }
        request.ask(f"The {code} is not sent yet. What about the teams en route?", choices)
        return
    cars = ending.announce(request.turn, request.incident, code, words, hold=bool(hold))
    _confirm(
        request,
        f"{code} sent to all groups, and to those paged who had not said no.",
        "Teams keep coming until you send /callout 444." if hold else _turned(request, cars),
        "Your words are in the log and were not sent. To send them: /callout update TEXT." if words else "",
    )


def suspend(request: Request) -> None:
    cars = ending.announce(request.turn, request.incident, "445", _words(request))
    _confirm(
        request, "445 sent to all groups, and to those paged who had not said no.", _turned(request, cars)
    )


def turn_around(request: Request) -> None:
    groups, _, phone = group_options(request)
    request.incident.phone = phone or request.incident.phone
    cars = ending.turn_around(request.turn, request.incident, groups)
    running = request.incident.phase is Phase.ACTIVE
    _confirm(
        request,
        _turned(request, cars, groups),
        (
            f"Nobody more{f' from {listed(groups)}' if groups else ''} is sent until you set a level again."
            " To end the search, report a find or suspend."
        )
        if running
        else "",
    )


def _turned(request: Request, cars: list[Car], groups: Collection[str] = ()) -> str:
    """Who is being turned around, and who else may be inbound."""
    turn, incident = request.turn, request.incident
    paged = [car for car in cars if checkins.reachable(turn, car)]
    names = "; ".join(checkins.names(turn, car) for car in paged)
    others: dict[Why, list[str]] = defaultdict(list)
    for one in accounting.unaccounted(turn, incident):
        if one.inbound and (not groups or one.group in groups) and one.name != request.member.name:
            others[one.why].append(one.name)
    return lines(
        f"444 sent to {counted(len(paged), 'car')}: {names}. I will chase until each answers."
        if paged
        else "",
        *(
            f"I CANNOT PAGE {checkins.names(turn, car, phones=True)}, en route."
            for car in cars
            if car not in paged
        ),
        *(f"{lead}: {listed(others[why])}." for why, lead in _MAY_BE_INBOUND.items() if others[why]),
        "" if cars or any(others.values()) else "Nobody is en route, so no 444 was needed.",
    )


def _confirm(request: Request, *said: str) -> None:
    request.reply(lines(*said, "A mistake? /callout 000 withdraws it."))


def close(request: Request) -> None:
    _words(request)
    left = closing.close(request.turn, request.incident)
    request.reply(lines(f"888 sent: {request.incident.name} is closed.", *left))


def reopen(request: Request) -> None:
    why = sentences(f"Reopened by {request.member}.", request.text)
    checkins.reopen(request.turn, request.incident, why, page_ao=False)
    request.reply(
        f"Dispatch is open again for {request.incident.name}. Nobody is called out unless you set a level."
    )


def accept(request: Request) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    theirs = closing.accept_homeward(turn, incident, member)
    others = [
        one.name
        for one in accounting.unaccounted(turn, incident)
        if one.group == member.group and not one.accepted
    ]
    request.reply(
        sentences(
            f"You have accepted {member.group}'s homeward teams"
            + (f": {listed(theirs)}." if theirs else "."),
            "Dispatch may close, and I will tell you if one is overdue.",
            f"Not yet homeward, so still dispatch's: {listed(others)}." if others else "",
        )
    )


def object_to_closing(request: Request) -> None:
    if not request.text:
        raise Refused(
            "Give the reason, like /callout object one car has not called in."
            " To withdraw: /callout object off."
        )
    reason = "" if fold(request.text) in ("off", "none", "withdraw", "withdrawn", "clear") else request.text
    closing.object_to_closing(request.turn, request.incident, request.member, reason)
    request.reply(
        "Recorded: dispatch stays open until you send /callout object off."
        if reason
        else "Your objection is withdrawn."
    )


def disregard(request: Request) -> None:
    turn = request.turn
    last = turn.shared.last_pages.get(request.member.id)
    # With no page to withdraw, it is meant for a record that has just been made.
    record = last_record.of(turn, request.member)
    if last is None and record and turn.now - record.at < turn.conference.times.answer_wait:
        undo(request)
        return
    if last is None:
        raise Refused(
            "You have no page to withdraw."
            " A callout or find cannot be withdrawn once the incident has moved on:"
            " to end one, /callout suspend; to restart one,"
            " /callout reopen if it is closed, then set a level."
        )
    if request.named and last.incident != request.incident.id:
        raise Refused(
            f"Your last page, the {last.code} of {turn.clock(last.at)},"
            f" was not for {request.incident.name}. Nothing was withdrawn."
        )
    if (last.ask_first or turn.now - last.at > RECENT_MISTAKE) and request.text != str(last.serial):
        question = f"Your last page that stands is the {last.code} of {turn.clock(last.at)}. Withdraw it?"
        request.ask(question, {"1": request.again(f"Yes, withdraw the {last.code}", str(last.serial))})
        return
    request.target = turn.world.incidents.get(last.incident or 0)

    def confirm(told: list[Member], now: str) -> None:
        heard = (
            f"I have told the {counted(len(told), 'person', 'people')} who got it."
            if told
            else "Nobody else had got it."
        )
        request.reply(sentences(f"000: your {last.code} of {turn.clock(last.at)} is withdrawn.", heard, now))

    withdrawal.withdraw(turn, request.member, confirm)


def _closed(turn: Turn, member: Member, incident: Incident) -> bool:
    return not incident.open and not incident.cancelled


def _has_group(turn: Turn, member: Member, incident: Incident) -> bool:
    return member.group in incident.groups and (
        incident.open
        or (not turn.world.open_incidents and incident is list(turn.world.incidents.values())[-1])
    )


def _has_page(request: Request) -> bool:
    record = last_record.of(request.turn, request.member)
    return request.member.id in request.turn.shared.last_pages or (record is not None and record.confirmed)


COMMANDS = (
    Command(
        "find",
        "1|2|3 [hold]",
        "report a find",
        find,
        OFFICER,
        aliases=FIND_CODES,
        pages=True,
        about=has_level,
    ),
    Command(
        "suspend",
        "[TEXT]",
        "suspend the search",
        suspend,
        OFFICER,
        aliases=("445",),
        pages=True,
        about=has_level,
    ),
    Command(
        "444",
        "[groups=A,B]",
        "turn around everyone en route",
        turn_around,
        OFFICER,
        aliases=("turnaround",),
        pages=True,
        about=has_level,
    ),
    Command("accept", "", "take on your group's homeward teams", accept, GROUP_DISPATCHER, about=has_level),
    Command(
        "object",
        "REASON | off",
        "object to closing",
        object_to_closing,
        GROUP_DISPATCHER,
        Scope.RECENT,
        about=_has_group,
        pages=True,
    ),
    Command("close", "", "close dispatch", close, DISPATCH, aliases=("888",), pages=True),
    Command(
        "reopen", "[REASON]", "reopen dispatch", reopen, LEVEL_SETTER, Scope.RECENT, about=_closed, pages=True
    ),
    Command("000", "", "withdraw your last page", disregard, scope=Scope.NONE, pages=_has_page),
)
