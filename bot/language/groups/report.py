"""Reads a GDO's report. It is firm only if its words are explained, and is otherwise a guess or unclear."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from bot.language.clauses import Clause, split_clauses
from bot.language.groups.levels import Ambiguous, mark_levels
from bot.language.groups.offers import Offer, find_offers
from bot.language.groups.senses import Explained
from bot.language.groups.tallies import Tally, find_tallies, masked
from bot.language.purposes import Purpose
from bot.language.times import Stated, find_times, gather_with_doubts
from bot.language.tokens import phrase, tokenize, word_at
from bot.model.conference import Training, Vocabulary
from bot.model.readings import Change, GroupReading, Times

_SIGNATURE = re.compile(
    r"""\n(?:.*(?i:\b(?:gdo|(?:dispatch|duty)\ officer|cell|mobile)\b).*
    |[~\u2014].*|-\ ?[A-Z][a-z]+(?:\ [A-Z][a-z]+)?
    |[A-Z][a-z]+\ [A-Z][a-z]+(?:,|\ -)\ [A-Z]+(?:(?:[,/]\ ?[A-Z]+)+(?:\n[A-Z]\w+)?
        |\n(?:\w+\ )?(?i:gdo|duty\ officer))
    |(?<!:\n)[A-Z][a-z]+\ [A-Z][a-z]+(?:,.*(?=[\s\S]*\d-\d{4}))?(?:\n.+)+)$
    |\S+\.com/\S+(?:\ -\ [A-Za-z ]+)?$""",
    re.VERBOSE,
)
_SIGNATURE_LENGTH = 200
# The numbers of a list's lines and of members, and call signs.
_NUMBERING = re.compile(r"^(?:\d[.)] |\(\d/\d\))|#\d{3,}\b|\b[AKNW][A-Z]\d[A-Z]{3}\b(?=[,)])", re.MULTILINE)
_REPORTS = re.compile(r"(?<![\d-])\d\d? ?[a-z]|\bet[ad]\b", re.IGNORECASE)
_LONGEST_DRIVE = timedelta(hours=12)
_ONE_OF_THE_CARS = phrase("(?:first|second|third|other) (?:car|truck|van)")
_ON_THE_ROAD = phrase("route|way|rolling|coming")
_THE_GROUP = phrase("we|our|us|team|teams|group|crew|everyone|everybody|they")
_NOT_THE_GROUP = phrase(r"i|my|me|\d+|maybe|might|should have|will have")
_OWN_OFFER = phrase(r"i (?:can|am|will) (?!not|sorry|afraid|let|keep|update)\w+|eta|etd|on my way|_time")


def read_report(
    lines: Sequence[str], now: datetime, training: tuple[Training, ...], team: Vocabulary | None
) -> GroupReading:
    text = _NUMBERING.sub("", "\n".join(lines))
    if (signature := _SIGNATURE.search(text[-_SIGNATURE_LENGTH:])) and not _REPORTS.search(signature[0]):
        text = text.removesuffix(signature[0])
    try:
        tokens, levels, misspelt = mark_levels(tokenize([text], team), training)
        tallies = find_tallies(tokens, levels)
        clauses = split_clauses(masked(tokens, tallies), now.date())
        stated = [said for said in find_times(clauses) if _is_a_time(said, clauses[said.clause])]
        timed: list[set[int]] = [set() for _ in clauses]
        for said in stated:
            timed[said.clause].add(said.use.at)
        written = (" ".join(token.raw for token in tokens[tally.start : tally.end]) for tally in tallies)
        parts = [Explained(clause, used, written) for clause, used in zip(clauses, timed, strict=True)]
        times = _times(clauses, stated, now)
        offers, doubts = find_offers(parts, tallies)
        if not offers:
            return _without_counts(parts, Times() if tallies else times, doubts if tallies else [])
        if _is_own(offers, word_at(tokens, offers[0].tally.start - 1)):
            return GroupReading(None, unexplained=tuple(doubts))
        reading = _counted(parts, offers, times, training)
    except Ambiguous:
        return GroupReading(None)
    doubts += [*misspelt, *_uncounted(parts, offers, reading), *_doubtful_times(parts, stated, times)]
    if doubts and reading.counts is not None:
        likely = replace(times, eta=times.eta or times.doubtful_eta, doubtful_eta=None)
        guess = replace(reading, times=likely) if reading.counts else None
        return GroupReading(None, guess=guess, unexplained=tuple(dict.fromkeys(doubts)))
    return reading


def _without_counts(parts: Sequence[Explained], times: Times, doubts: Sequence[str]) -> GroupReading:
    """Nobody, new times for the group, or no report."""
    told = [p for p in parts if not (p.clause.asks or p.clause.queried or p.clause.conditional)]
    if nobody := [part for part in told if part.has("nobody") and not part.levels]:
        left = min(([part.typed(at) for at in part.unknown()] for part in nobody), key=len)
        unfinished = any(
            part.has("polling", "unsure", "unplaced")
            or _OWN_OFFER.search(part.clause.text)
            or (part.clause.opener in ("but", "except") and part is not told[0] and part not in nobody)
            for part in told
        )
        if not (left or unfinished):
            return GroupReading({})
        guess = GroupReading({}) if len(left) == 1 and not unfinished else None
        return GroupReading(None, guess=guess, unexplained=tuple(left))
    text = " ".join(part.clause.text for part in parts)
    if (
        times != Times()
        and not times.doubtful_eta
        and _THE_GROUP.search(text)
        and not _NOT_THE_GROUP.search(text)
    ):
        return GroupReading(None, times=times, times_only=True)
    return GroupReading(None, unexplained=tuple(doubts))


def _is_own(offers: Sequence[Offer], before: str) -> bool:
    """Whether the only level is the GDO's own: "I'm an FTL", or a name and level signed under an answer."""
    first = offers[0].tally
    signed = before in ("\n", ".", "--", "-") and first.start < first.at
    alone = len(offers) == first.count == 1 and first.by_name
    return (alone and (signed or not first.level.staff)) or all(offer.tally.own for offer in offers)


def _uncounted(parts: Sequence[Explained], offers: Sequence[Offer], reading: GroupReading) -> list[str]:
    """Words for people whom the counts leave out: "me and 2 FTM", "6 going, 2 are FTL"."""
    total, own = sum((reading.counts or {}).values()), any(offer.tally.own for offer in offers)
    return [
        part.typed(at)
        for part in parts
        for at, (word, sense) in enumerate(zip(part.words, part.senses, strict=True))
        if (sense == "unplaced" and not own)
        or (sense == "headcount" and word.isdecimal() and int(word) != total)
    ]


def _counted(
    parts: Sequence[Explained], offers: Sequence[Offer], times: Times, training: tuple[Training, ...]
) -> GroupReading:
    # "Car 1: 2 FTM. Car 2: 3 FTM", or "2 FTM from Salem and 1 FTM from Luray".
    apart = (
        sum(part.senses.count("label") for part in parts) > 2
        or sum(bool(_ONE_OF_THE_CARS.search(part.clause.text)) for part in parts) > 1
        or sum(part.words.count("_vehicle") for part in parts) > 1
        or len({place for part in parts for place in part.origins()}) > 1
    )
    counts, named = _summed(offers, apart)
    if any(part.has("each") and part.levels for part in parts):
        cars = [word for part in parts for word in part.words if word.isdecimal()]
        if len(cars) != 1:
            raise Ambiguous
        counts = {code: count * int(cars[0]) for code, count in counts.items()}
    change = Change.REPLACE
    if offers[0].tally.more or parts[0].has("adds"):
        # "One more FTM, so 4 FTM in all" gives the new count.
        restated = any(offer.revises and not offer.tally.more for offer in offers[1:])
        change = Change.CORRECT if restated else Change.ADD
    elif any(part.has("corrects") for part in parts) or any(offer.tally.changed for offer in offers):
        change = Change.CORRECT
    offered = {code: count for code, count in counts.items() if count}
    zeroed = tuple(code for code in counts if code not in offered)
    if offered:
        names = tuple(name for tally in named if tally.level.staff for name in tally.names)
        return GroupReading(offered, names, times, change, zeroed)
    # "No FTLs" does not say that nobody else can go.
    searchers = {level.code for level in training if not level.staff}
    everyone = len(searchers & set(zeroed)) >= min(2, len(searchers)) or any(p.has("nobody") for p in parts)
    if change is Change.CORRECT or (everyone and not any(part.has("polling") for part in parts)):
        return GroupReading({}, change=change, zeroed=zeroed)
    return GroupReading(None)


def _summed(offers: Sequence[Offer], apart: bool) -> tuple[dict[str, int], list[Tally]]:
    """The count of each level, and the tallies whose names stand, in the order written."""
    counts: dict[str, int] = {}
    standing: dict[str, list[Tally]] = {}
    names: dict[str, int] = {}
    for tally, revises, _ in offers:
        code, count = tally.level.code, tally.count or 0
        if code not in counts or (revises and not tally.more):
            counts[code], standing[code], names[code] = count, [], 0
        elif tally.more or apart or (tally.names and names[code] == counts[code]):
            counts[code] += count
        elif not (tally.names and names[code] + count <= counts[code]):
            # A level counted twice. "1 IC, 2 FTL. The IC is Orla" only puts a name to its count.
            raise Ambiguous
        standing[code].append(tally)
        names[code] += len(tally.names)
    return counts, sorted((tally for kept in standing.values() for tally in kept), key=lambda tally: tally.at)


def _is_a_time(said: Stated, clause: Clause) -> bool:
    """Whether a number is a time, unlike those that end "2 FTL and 3" and "self-sufficient for 36 hours"."""
    use = said.use
    # "Departing Station 14 at 0930".
    after, before = clause.between(use.at + 1, use.at + 3), clause.between(use.at - 1, use.at)
    names = use.mention.bare and (before in ("on", "report") or (not use.link and after == "at _time"))
    if names or (use.cue, use.link) == ("unknown", "for"):
        return False
    small = use.mention.bare and use.mention.length and use.mention.length.seconds < 15 * 60
    return use.purpose is not Purpose.BARE or not (use.cue == "unknown" or (small and not use.link))


def _times(clauses: Sequence[Clause], stated: Sequence[Stated], now: datetime) -> Times:
    # "2 FTM 1900" could be leaving or arriving, but "2 FTM en route, 1900" is arriving.
    arriving = any(not said.use.mention.clock for said in stated) or any(
        _ON_THE_ROAD.search(clause.text) for clause in clauses
    )
    return gather_with_doubts(stated, now, Purpose.ETA if arriving else Purpose.BARE, None)


def _doubtful_times(parts: Sequence[Explained], stated: Sequence[Stated], times: Times) -> Iterator[str]:
    """A second time for one purpose, as when two cars arrive apart, and an "ETA 4" that may be the hour."""
    first = {said.use.purpose: said.use.mention for said in reversed(stated)}
    for said in stated:
        time = said.use.mention
        if (time != first[said.use.purpose] and not said.revises) or (time.bare and times.doubtful_eta):
            yield parts[said.clause].typed(said.use.at)
    # "There by midnight, leaves at 8" is no departure from home.
    if times.start and times.eta and times.eta - times.start > _LONGEST_DRIVE:
        yield parts[stated[-1].clause].typed(stated[-1].use.at)
    # In "2 FTM at noon, 1 FTL now" the hour is not everybody's.
    timed = [part for part in parts if part.timed]
    if times.start and any(
        part.levels and part.words[-1] == "now" for part in parts[parts.index(timed[0]) + 1 :]
    ):
        yield "now"
