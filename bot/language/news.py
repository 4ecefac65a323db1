"""Reads where someone says that they are. What the words mean turns on where they were."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bot.language.accounting import has_a_slip, has_a_stray_negation, strange_words
from bot.language.clauses import Clause
from bot.language.frames import Ending, Who, ending, frame
from bot.language.purposes import BYGONE
from bot.language.senses import STATES, VERBS, Sense
from bot.language.signals import is_under_way
from bot.language.tokens import phrase
from bot.model.incident import ROAD, Place
from bot.model.readings import Move, News
from bot.model.writer import Writer

# Being wrong about these only tracks someone more closely, or leaves them among people.
_CHEAP = (Move.LEAVING, Move.HOMEWARD, Move.ARRIVED)
_ALL_WELL = frozenset((Sense.WELL, Sense.NEARLY, Sense.LATE, Sense.TRAFFIC, Sense.ETA, Sense.PASSING))
_TRAVEL = frozenset((Sense.MOVING, Sense.ROLLING, Sense.LEAVING, Sense.HOMEWARD, Sense.TURNING))
_ARRIVALS = frozenset((Sense.ARRIVED, Sense.HERE, Sense.HOME))
# What may stand before an arrival. After anything else it is only a place: "left my pack at base".
_LEADS = frozenset((Sense.SELF, Sense.UNIT, Sense.COURTESY, Sense.ACK, Sense.YES, Sense.WELL)) | {
    *_ARRIVALS,
    Sense.TURNING,
    Sense.HARMLESS,
    Sense.REGRET,
    Sense.RETRACTION,
    Sense.TIME,
    None,
}
_ONLY_ACK = frozenset(
    (Sense.ACK, Sense.COURTESY, Sense.ALSO, Sense.REGRET, Sense.SAYING, Sense.PROMISE, Sense.RELIEF)
)
_LEAVING_BASE = (
    _TRAVEL | _ONLY_ACK | {Sense.SELF, Sense.REMARK, Sense.NAME, Sense.HARMLESS, Sense.TIME, Sense.ETA}
)
_ONWARD = STATES - {Sense.AVAILABLE, Sense.ARRIVED} | VERBS | {Sense.LATER, Sense.ETA, Sense.NOT_LEFT}
_GIVES_A_LIFT = phrase(r"(?:taking|driving|bringing|running|giving)(?: \w+){1,4}$")
_AGAINST = frozenset((Sense.DECLINE, Sense.MAYBE, Sense.DECIDING, Sense.JOKE))


class _Claim(NamedTuple):
    move: Move
    clause: Clause
    # Its own words are explained, and leave no choice of meaning.
    sure: bool = True
    bare: bool = False
    lift: bool = False


def read_news(clauses: Sequence[Clause], writer: Writer, *, routine: bool) -> News:
    """`routine` says that every word of the message is accounted for."""
    place = writer.place
    told = [clause for clause in clauses if not (clause.asks or clause.queried or clause.conditional)]
    claims = [claim for clause in told for claim in _claims(clause, place)]
    moves = [claim for claim in claims if claim.move is not Move.CHECK_IN] or claims
    if not moves:
        return _without_a_move(told, place, routine=routine)
    # "Made it, home now" and "at base, heading home" end where the writer is.
    named = [claim for claim in moves if not claim.bare] or moves
    last = named[-1]
    agreed = {claim.move for claim in named} <= {
        last.move,
        *([Move.HOMEWARD] if last.move is Move.HOME else []),
    }
    stray = not routine and any(map(has_a_stray_negation, told))
    against = stray or any(clause.senses & _AGAINST for clause in told)
    if last.move is Move.HOMEWARD:
        against = any(Sense.JOKE in clause.senses or _denies_travel(clause) for clause in told)
    elsewhere = last.bare and bool(last.clause.senses & {Sense.LINK, Sense.TIED, Sense.BUSY})
    hedged = last.move is Move.ARRIVED and (elsewhere or any(clause.opener == "but" for clause in clauses))
    explained = routine or (
        last.move in _CHEAP
        # With no order to obey, someone who turns around may only have missed the road.
        and not (last.bare and last.move is Move.HOMEWARD and not writer.ordered_home)
        and not (hedged or strange_words(last.clause) or has_a_slip(last.clause))
    )
    if last.move is Move.HOME and _may_go_on(clauses, writer):
        return News(Move.HOME)
    return News(last.move, last.sure and agreed and explained and not against, last.bare, last.lift)


def _may_go_on(clauses: Sequence[Clause], writer: Writer) -> bool:
    """Whether "home" may be only a stop on the way: "home to get my pack"."""
    senses = frozenset().union(*(clause.senses for clause in clauses))
    outbound = writer.place in (Place.READY, Place.ENROUTE) and not writer.ordered_home
    return bool(senses & _ONWARD or (outbound and senses & {Sense.HARMLESS, Sense.LINK, Sense.TIME}))


def _denies_travel(clause: Clause) -> bool:
    return any(
        one.sense in _TRAVEL and frame(clause, index).denied for index, one in enumerate(clause.phrases)
    )


def _without_a_move(told: Sequence[Clause], place: Place, *, routine: bool) -> News:
    senses = frozenset().union(*(clause.senses for clause in told))
    if Sense.ACK in senses and senses <= _ONLY_ACK:
        return News(Move.ACK, sure=routine)
    doubt = senses & {*_AGAINST, Sense.NO, Sense.HOME} or (Sense.NOT in senses and Sense.TIME not in senses)
    # "At 211" is a road.
    timed = any(
        not (time.bare and time.length and "at" in one.words) for one in told for time in one.times.values()
    )
    on_the_way = timed or (routine and senses & {Sense.HARMLESS, Sense.COMING})
    return News(Move.CHECK_IN, sure=routine) if on_the_way and place in ROAD and not doubt else News()


def _claims(clause: Clause, place: Place) -> Iterator[_Claim]:
    for index, (sense, _, _, text) in enumerate(clause.phrases):
        if sense not in (*_ALL_WELL, *_TRAVEL, *_ARRIVALS, Sense.NOT_LEFT, Sense.COMING):
            continue
        view, close = frame(clause, index), ending(clause, index)
        lift = sense is Sense.HOME and _GIVES_A_LIFT.search(clause.between(0, clause.phrases[index].start))
        if (
            (view.who is Who.OTHER and not lift)
            or view.denied
            or view.unreal
            or view.wished
            or close is Ending.ELSEWHERE
        ):
            continue
        sure = view.own and close is Ending.CLOSED
        if sense in _TRAVEL:
            if is_under_way(clause, index, view) or (
                sense is Sense.LEAVING and _is_leaving(clause, index, place)
            ):
                move, clear = _travelling(clause, index, place)
                yield _Claim(move, clause, sure and clear, sense is Sense.TURNING)
        elif lift:
            yield _Claim(
                Move.HOMEWARD,
                clause,
                sure=not clause.senses & {Sense.CAN, Sense.NOT, Sense.LATER, Sense.PAST},
                lift=True,
            )
        elif sense in _ARRIVALS and (view.modal or _is_a_plan(clause, index)):
            # "Home by 9" from the road is an ETA.
            if place in ROAD:
                turned = sense is Sense.HOME and place is Place.ENROUTE
                yield _Claim(
                    Move.HOMEWARD if turned else Move.CHECK_IN, clause, sure and not (turned and view.modal)
                )
        elif sense in _ARRIVALS:
            if (
                clause.sense_at(view.start - 1) in _LEADS
                or view.who in (Who.SELF, Who.SIGNED)
                or clause.phrases[view.start].text == "and"
            ):
                yield _arrival(clause, sense, text, place, sure)
        elif sense is Sense.NOT_LEFT:
            still_there = place is Place.ONSCENE and "home" not in text
            yield _Claim(Move.CHECK_IN if still_there else Move.NOT_LEFT, clause, sure and place not in ROAD)
        elif sense is Sense.NEARLY and place is Place.READY and "home" not in text and text != "about there":
            yield _Claim(Move.LEAVING, clause, sure)
        elif place is not Place.READY and place is not Place.HOME and sense is not Sense.COMING:
            yield _Claim(Move.CHECK_IN, clause, sure)


def _is_leaving(clause: Clause, index: int, place: Place) -> bool:
    """Whether "leaving with Kira", or a bare "leaving" from base, is about this moment."""
    _, _, end, text = clause.phrases[index]
    alone = place is Place.ONSCENE and end == len(clause.words)
    put_off = any(clause.between(at - 1, at) != "eta" for at in clause.times) or clause.days
    with_riders = clause.between(end, end + 1) == "with" and not put_off
    return text.startswith("leaving") and (alone or with_riders) and not frame(clause, index).modal


def _travelling(clause: Clause, index: int, place: Place) -> tuple[Move, bool]:
    """The move that a phrase of travel stands for, and whether it can mean nothing else."""
    sense, start, end, _ = clause.phrases[index]
    to_base = "base" in clause.words[start : end + 3]
    if sense in (Sense.HOMEWARD, Sense.TURNING):
        if "base" in clause.words[end : end + 3] and "from" not in clause.words[end : end + 3]:
            return Move.LEAVING, False
        if sense is Sense.TURNING and place is Place.HOMEWARD:
            return Move.HOMEWARD, clause.writer.ordered_home
        # "Going home to get my pack" is on the way to base.
        return Move.HOMEWARD, clause.between(end, end + 1) not in (
            "to",
            "for",
            "first",
        ) or place is Place.ONSCENE
    if place is Place.ONSCENE:
        # From base, "heading out with team 2" is a task.
        alone = clause.senses <= _LEAVING_BASE
        return Move.HOMEWARD, alone and not to_base and (
            sense is not Sense.MOVING or "road" in clause.words or "left" in clause.words
        )
    if place in ROAD:
        return (Move.LEAVING, False) if to_base and place is Place.HOMEWARD else (Move.CHECK_IN, True)
    return Move.LEAVING, True


def _is_a_plan(clause: Clause, index: int) -> bool:
    """Whether a time, a day or "soon" goes with an arrival, which is then still to come."""
    around = (*clause.phrases[max(index - 2, 0) : index], *clause.phrases[index + 1 : index + 4])
    return any(
        one.sense in (Sense.TIME, Sense.LATER, Sense.DAY) or one.text == "ahead" for one in around
    ) and not clause.phrases[index].text.startswith(BYGONE)


def _arrival(clause: Clause, sense: Sense, text: str, place: Place, sure: bool) -> _Claim:
    if sense is Sense.HERE:
        return _Claim(
            Move.HOME if place is Place.HOMEWARD else Move.ARRIVED, clause, sure and place in ROAD, bare=True
        )
    if sense is Sense.HOME:
        return _Claim(Move.HOME, clause, sure)
    return _Claim(Move.ARRIVED, clause, sure)
