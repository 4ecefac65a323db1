"""A member's plain words about their own trip, as the command that records them."""

import re
from dataclasses import replace
from datetime import timedelta

from bot.handlers.core import context
from bot.handlers.core.names import names_a_member, party
from bot.handlers.scene.reports import field_team
from bot.language import read_news, routine
from bot.model.incident import OUT, ROAD, Car, Place
from bot.model.members import Member
from bot.model.phrases import fold
from bot.model.readings import Move, News, Status
from bot.model.refusal import Refused
from bot.model.writer import Writer
from bot.protocol.core.turn import Turn
from bot.protocol.safety import accounting
from bot.protocol.views import owed

# This long before their ETA, "made it" may not mean home.
_TOO_SOON = timedelta(minutes=30)
_ON_THE_WAY = re.compile(r"\b(?:min\w*|miles?|hours?) (?:out|away)\b")
_WE_ARE = r"(?:i ?a?m |we ?a?re )?"
# A command's verb, typed without "callout".
_TYPED = re.compile(
    rf"{_WE_ARE}(?:just |now )?(ack|homeward|en ?route|notyet|take(?= (?:ao|ar|aca|gdo|gr)\b))\b"
)
_RIDING = re.compile(rf"(?:(?:y|yes|yep|yeah) )?{_WE_ARE}(?:riding|going|coming|carpooling) with ")
_PLANNED = re.compile(r"\b(?:not|cant|wont|will|soon|shortly|later|tomorrow|if|when|maybe|yet)\b")


def read(turn: Turn, member: Member, text: str) -> tuple[str, str] | None:
    """The verb and its text. None if the words are for `avail` to read, to offer or to pass on."""
    folded, writer = fold(text), context.writer(turn, member)
    planned, found = _PLANNED.search(folded), _TYPED.match(folded)
    typed = found[1].replace(" ", "") if found and (not planned or found[1] == "notyet") else ""
    if typed in ("notyet", "take"):
        return typed, re.sub(rf"^\W*{typed}\W*", "", text, flags=re.IGNORECASE)
    if typed in ("ack", "homeward"):
        return typed, text
    # A team in the field arrives, turns round and checks in without its car moving.
    if field_team(turn, member):
        return None
    news = read_news(text, turn.local_now, writer)
    if writer.place in ROAD and news.move in (None, Move.CHECK_IN) and _changes_riders(turn, member, text):
        return Move.HOMEWARD if writer.place is Place.HOMEWARD else Move.LEAVING, text
    cars = [car for i in turn.world.incidents.values() if (car := i.car_of(member.id)) and car.place in OUT]
    move = _after_a_recall(turn, news, writer, text) if any(car.recalled for car in cars) else news.move
    still_out = move is Move.LEAVING or (
        routine.hints_at_being_out(text) and accounting.lately_out_on(turn, member)
    )
    if still_out and writer.place is Place.HOME and "still" in folded.split():
        # "Still driving", after "home" was recorded in error.
        return Move.HOMEWARD, text
    recalled = any(car.recalled for car in cars) and move is Move.LEAVING
    if move and (recalled or (news.sure and _applies(turn, member, news, cars, text))):
        return move, _as_their_own(turn, member, news, text)
    # From someone who has had GO, "20 min out" is sent from a car.
    sent = any(member.id in incident.expected() for incident in turn.world.out_on(member.id))
    nearing = (
        sent and _ON_THE_WAY.search(folded) and not routine.is_yet_to_leave(text) and "live" not in folded
    )
    if nearing and context.answer(turn, member, text).status is Status.YES:
        return Move.LEAVING, text
    if typed and writer.place is not Place.ONSCENE:
        return typed, text
    return ("team", text) if _RIDING.match(folded) and names_a_member(turn, text) and not planned else None


def _as_their_own(turn: Turn, member: Member, news: News, text: str) -> str:
    """The text for the command, which would take a name at its start for whom the report is about."""
    if news.lift:
        return re.sub(r"(?i)\b(?:taking|driving|bringing|running)\b", "with", text)
    folded = fold(text)
    named = turn.roster.matching(folded.partition(" ")[0])
    if not (named and member not in named) and not folded.startswith("for "):
        return text
    return f"with {text}" if re.match(r"(?:\w+ ){1,5}and (?:i|me)\b", folded) else f"myself: {text}"


def _applies(turn: Turn, member: Member, news: News, cars: list[Car], text: str) -> bool:
    """Whether a move makes sense for this member now."""
    incidents = turn.world.incidents.values()
    expected = any(member.id in incident.expected() for incident in turn.world.out_on(member.id))
    live = [incident for incident in incidents if incident.responding and incident.level]
    answer = context.answer(turn, member, text)
    due = [car.eta - turn.written for car in cars if car.eta and car.place in ROAD]
    too_soon = any(left > _TOO_SOON for left in due) or context.has_just_turned(turn, member)
    if news.bare and news.move is Move.HOME and too_soon:
        return False
    match news.move:
        case Move.LEAVING:
            # Otherwise `avail` records the yes with it. With two searches, it is for the one that had a yes.
            said_yes = any(incident.status_of(member.id) is Status.YES for incident in live)
            return (turn.several and said_yes) or not answer.moving
        case Move.ARRIVED:
            # Once it is over, someone who never reported leaving may have arrived at either end.
            return not news.bare or (
                bool(cars or live) and not any(_at_roll_call(turn, member, car) for car in cars)
            )
        case Move.HOMEWARD:
            # From work, "heading home" may be the first step towards base.
            from_base = {"base", "scene"} & set(fold(text).split())
            left = (
                expected
                and answer.status is not Status.YES
                and (news.bare or not live or routine.refuses(text))
            )
            return bool(cars or left or from_base or (not live and any(i.level for i in incidents)))
        case Move.HOME:
            # "Home with a sick kid" is a no.
            return bool(cars) or answer.status is Status.UNCLEAR
        case Move.NOT_LEFT:
            return expected and not cars
    return news.move is Move.CHECK_IN and bool(cars)


def _after_a_recall(turn: Turn, news: News, writer: Writer, text: str) -> Move | None:
    """The car was asked to turn back towards base, so only the word "home" means the other way."""
    said = fold(text).split()
    if "home" in said:
        return news.move
    fresh = read_news(text, turn.local_now, replace(writer, place=Place.READY)).move
    if fresh in (Move.LEAVING, Move.HOMEWARD) and "still" not in said:
        return Move.LEAVING
    # A bare "arrived" could be at either end.
    return None if news.bare else news.move


def _changes_riders(turn: Turn, member: Member, text: str) -> bool:
    try:
        named = party(turn, member, text, setting_out=True)[0] if names_a_member(turn, text) else None
    except Refused:
        return False
    if named is None or named.lead != member:
        return False
    cars = (incident.car_of(member.id) for incident in turn.world.out_on(member.id))
    aboard = {key for car in cars if car for key in car.members}
    # In words that are not all understood, a name may be that of another car's driver.
    plain = not (
        _PLANNED.search(fold(text)) or routine.unexplained(text, named.guests, context.writer(turn, member))
    )
    joined = plain and any(rider.id not in aboard for rider in named.riders)
    return joined or any(other != member for other in named.without)


def _at_roll_call(turn: Turn, member: Member, car: Car) -> bool:
    """Whether "here" may only answer a check-in, since one is open and their car is not yet due."""
    asked = any(owed.check_in(turn, incident, member) for incident in turn.world.incidents.values())
    return asked and car.eta is not None and car.eta - turn.written > turn.conference.times.eta_grace
