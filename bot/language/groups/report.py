"""Reads a GDO's report. A count that is in any doubt makes the whole report unclear."""

import re
from collections.abc import Sequence
from datetime import datetime

from bot.language.clauses import Clause, split_clauses
from bot.language.groups.levels import PEOPLE, Ambiguous, mark_levels
from bot.language.groups.nobody import NOBODY, says_nobody
from bot.language.groups.offers import CORRECTS, Offer, find_offers
from bot.language.groups.tallies import REVISION, Tally, find_tallies, masked
from bot.language.purposes import Purpose
from bot.language.times import find_times, gather
from bot.language.tokens import Token, joined, phrase, tokenize, word_at
from bot.model.conference import Training
from bot.model.readings import Change, GroupReading, Times

_SIGNATURE = re.compile(
    r"(?i:\b(?:gdo|dispatch officer|cell|mobile)\b)|^[~\u2014]|^- ?[A-Z][a-z]+(?: [A-Z][a-z]+)?$"
)
_REPORTS = re.compile(r"(?<![\d-])\d\d? ?[a-z]|\bet[ad]\b", re.IGNORECASE)
_ADDS = phrase(r"^(?:[a-z]+ ){0,2}(?:add|adding|plus|also)|in addition|picked up")
# People who are going, but whose level is not given.
_UNPLACED = phrase(
    r"""(?:and|plus|with) (?:me|myself)(?! as| _count)|^(?:me|myself) (?:and|plus|with|_count)|
    _count (?:and|plus) (?:\d+|_time)$|^(?:and|plus) (?:\d+|_time)$|
    (?:and|plus) (?:\d+|_time) (?:others?|more$|people|searchers?|members?)|\d+ others?|
    i (?:am|will be|can|will) (?:go|going|come|coming|responding)(?! as)"""
)
# A number with no level of its own that changes the count before it: "4 FTM, but 1 dropped".
_STRAY_NUMBER = phrase(
    r"""(?:[,.;(] |-- )?(?:(?:minus|less) \d\d?|(?:or|maybe|possibly) \d\d?(?=$| [,.;)])|
    (?:and|plus) another(?! _level)|
    (?:but|though) \d\d? (?:just |has |have |is )?(?:dropped|cancell?ed|backed|bailed|can not|out|sick))"""
)
_NO_HEADCOUNT = ("polled", "paged", "called", "asked", "of", "our", "all", "for", "seats")
_THE_GROUP = phrase("we|our|us|team|teams|group|crew|everyone|everybody|they")
_NOT_THE_GROUP = phrase(r"i|my|me|\d+|maybe|might|should have|will have")


def read_report(lines: Sequence[str], now: datetime, training: tuple[Training, ...]) -> GroupReading:
    if len(lines) > 1 and _SIGNATURE.search(lines[-1]) and not _REPORTS.search(lines[-1]):
        lines = lines[:-1]
    try:
        tokens, levels = mark_levels(tokenize(lines), training)
        tallies = find_tallies(tokens, levels)
        clauses = split_clauses(masked(tokens, tallies), now.date())
        if offers := find_offers(clauses, tallies):
            _check_complete(clauses, offers, tokens)
            return _counted(clauses, offers, now, training)
    except Ambiguous:
        return GroupReading(None)
    if tallies:
        return GroupReading(None)
    if says_nobody(clauses, "\n".join(lines)):
        return GroupReading({})
    text = " ".join(clause.text for clause in clauses)
    times = _times(clauses, now) if _THE_GROUP.search(text) and not _NOT_THE_GROUP.search(text) else Times()
    return GroupReading(None, times=times, times_only=times != Times())


def _check_complete(clauses: Sequence[Clause], offers: Sequence[Offer], tokens: Sequence[Token]) -> None:
    """Refuse a report that is about the GDO alone, or that speaks of more people than it gives levels for."""
    tallies = [offer.tally for offer in offers]
    first = tallies[0]
    # One name and its level may be the GDO's own, signed under an answer.
    signed = word_at(tokens, first.start - 1) in ("\n", ".", "--", "-") and first.start < first.at
    if (len(tallies) == first.count == 1 and first.by_name and (signed or not first.level.staff)) or all(
        tally.own for tally in tallies
    ):
        raise Ambiguous
    if not any(tally.own for tally in tallies) and any(_UNPLACED.search(clause.text) for clause in clauses):
        raise Ambiguous
    tails = [joined(tokens, tally.end, tally.end + 8) for tally in tallies]
    if any(_STRAY_NUMBER.match(tail) or REVISION.match(tail) for tail in tails):
        raise Ambiguous
    total = sum(tally.count or 0 for tally in tallies)
    taken = {at for tally in tallies for at in range(tally.start, tally.end)}
    for at, token in enumerate(tokens):
        if at in taken or not token.word.isdecimal() or not total < int(token.word) < 100:
            continue
        before, after = word_at(tokens, at - 1), word_at(tokens, at + 1)
        people = after in PEOPLE - {"more"} or (
            not at and after in ("going", "available", "responding", "of")
        )
        if people and before not in _NO_HEADCOUNT:
            raise Ambiguous


def _counted(
    clauses: Sequence[Clause], offers: Sequence[Offer], now: datetime, training: tuple[Training, ...]
) -> GroupReading:
    text = " , ".join(clause.text for clause in clauses)
    counts, named = _summed(offers)
    change = Change.REPLACE
    if offers[0].tally.more or _ADDS.search(clauses[0].text):
        # "One more FTM, so 4 FTM in all" gives the new count.
        restated = any(offer.revises and not offer.tally.more for offer in offers[1:])
        change = Change.CORRECT if restated else Change.ADD
    elif CORRECTS.search(text) or any(offer.tally.changed for offer in offers):
        change = Change.CORRECT
    offered = {code: count for code, count in counts.items() if count}
    zeroed = tuple(code for code in counts if code not in offered)
    if offered:
        names = tuple(name for tally in named if tally.level.staff for name in tally.names)
        return GroupReading(offered, names, _times(clauses, now), change, zeroed)
    # "No FTLs" does not say that nobody else can go.
    searchers = {level.code for level in training if not level.staff}
    everyone = len(searchers & set(zeroed)) >= min(2, len(searchers)) or NOBODY.search(text)
    if change is Change.CORRECT or (everyone and "yet" not in text):
        return GroupReading({}, change=change, zeroed=zeroed)
    return GroupReading(None)


def _summed(offers: Sequence[Offer]) -> tuple[dict[str, int], list[Tally]]:
    """The count of each level, and the tallies whose names stand, in the order written."""
    counts: dict[str, int] = {}
    standing: dict[str, list[Tally]] = {}
    names: dict[str, int] = {}
    for tally, revises, _ in offers:
        code, count = tally.level.code, tally.count or 0
        if code not in counts or (revises and not tally.more):
            counts[code], standing[code], names[code] = count, [], 0
        elif tally.more or (tally.names and names[code] == counts[code]):
            counts[code] += count
        elif not (tally.names and names[code] + count <= counts[code]):
            # A level counted twice. "1 IC, 2 FTL. The IC is Orla" only puts a name to its count.
            raise Ambiguous
        standing[code].append(tally)
        names[code] += len(tally.names)
    return counts, sorted((tally for kept in standing.values() for tally in kept), key=lambda tally: tally.at)


def _times(clauses: Sequence[Clause], now: datetime) -> Times:
    stated = [
        said for said in find_times(clauses) if (said.use.cue, said.use.purpose) != ("unknown", Purpose.BARE)
    ]
    # "2 FTM 1900" could be leaving or arriving, but "2 FTM en route, 1900" is arriving.
    arriving = any(not said.use.mention.clock for said in stated) or any(
        word in clause.text for clause in clauses for word in ("route", "way", "rolling", "coming")
    )
    return gather(stated, now, Purpose.ETA if arriving else None)
