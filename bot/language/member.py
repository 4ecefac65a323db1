"""Reads one member's answer."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta

from bot.language.accounting import doubt
from bot.language.clauses import Clause, split_clauses
from bot.language.conditions import standing
from bot.language.instants import elapsed
from bot.language.purposes import Purpose
from bot.language.senses import Sense
from bot.language.shorthand import decoded, with_labels
from bot.language.signals import Says
from bot.language.signatures import above_the_signature, without_a_leading_name
from bot.language.times import gather_with_doubts
from bot.language.tokens import phrase, tokenize
from bot.language.verdict import Evidence, weigh
from bot.language.voices import own_words
from bot.model.readings import MemberReading, Status
from bot.model.writer import Writer

_LATER = phrase("later|after(?! all)|afterwards?|once|as soon as|when i|period")
# Nobody offers to come to a search later than this.
_FARTHEST_START = timedelta(hours=72)


def own_clauses(lines: Sequence[str], today: date, writer: Writer) -> list[Clause]:
    tokens = with_labels(decoded(tokenize(above_the_signature(lines, today), writer.vocabulary)))
    return without_a_leading_name(split_clauses(tokens, today, writer))


def read_answer(clauses: Sequence[Clause], now: datetime, writer: Writer) -> MemberReading:
    signals, stated = own_words(clauses, now.date())
    evidence = Evidence(clauses, standing(clauses, signals), stated)
    status = weigh(evidence)
    reading = _reading(evidence, status, now, writer)
    reason = doubt(evidence, reading.status)
    return MemberReading(Status.UNCLEAR, guess=reading, doubt=reason) if reason else reading


def _reading(evidence: Evidence, status: Status, now: datetime, writer: Writer) -> MemberReading:
    if status in (Status.NO, Status.UNCLEAR):
        return MemberReading(status)
    stated = evidence.stated
    if status is Status.MAYBE:
        # "Not sure, give me 20 min" is time to decide in.
        stated = [said for said in stated if (said.use.cue, said.use.purpose) != ("need", Purpose.START)]
    times = gather_with_doubts(
        stated, now, Purpose.ETA if status is Status.YES else Purpose.START, writer.eta
    )
    if times.start and elapsed(now, times.start) > _FARTHEST_START:
        return MemberReading(Status.UNCLEAR)
    offers = evidence.saying(Says.YES) if status is Status.YES and not times.start else []
    moving = any(signal.moving and signal.sure for signal in offers)
    scoped = [evidence.clauses[number] for number in {signal.clause for signal in offers if signal.scoped}]
    # "Sure, tomorrow."
    scoped = scoped or [one for one in evidence.clauses if offers and one.senses == {Sense.DAY}]
    later = (
        bool(scoped)
        and not (moving or times.eta or times.delay)
        and all(_is_later(one, now.date()) for one in scoped)
    )
    return MemberReading(status, times, moving, later=later)


def _is_later(clause: Clause, today: date) -> bool:
    days = [
        (day.on > today if day.on else day.part == "am")
        for at, day in clause.days.items()
        if clause.between(at - 1, at) not in ("until", "through") or "not" in clause.words
    ]
    # Everyone waits for GO, so waiting for it is not coming later.
    return all(days) if days else bool(_LATER.search(clause.text)) and Sense.WAITING not in clause.senses
