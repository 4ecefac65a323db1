"""Picks out the counts that a GDO offers, from those that are asked for, taken back or in doubt."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bot.language.clauses import Clause
from bot.language.groups.levels import Ambiguous
from bot.language.groups.senses import Explained
from bot.language.groups.tallies import COUNT, Tally
from bot.language.instants import Day
from bot.language.senses import EXCUSES, STATES

# With more words than this left over in its clause, a count is not even a guess.
_MOST_UNKNOWN = 2


class Offer(NamedTuple):
    tally: Tally
    # It follows a "make that" or a "total", and so stands in for an earlier count of its level.
    revises: bool
    # The day that it is offered for, "now" or "later".
    when: Day | str | None


def find_offers(parts: Sequence[Explained], tallies: Sequence[Tally]) -> tuple[list[Offer], list[str]]:
    """The counts that are offered, and the words, as typed, that put them in doubt."""
    offers: list[Offer] = []
    doubts: list[str] = []
    # Levels that are spoken of in a way that only a count of them can settle.
    unsettled: dict[str, str] = {}
    remaining = iter(tallies)
    revises, timed = False, any(part.timed for part in parts)
    for number, (part, standing) in enumerate(zip(parts, _standings(parts), strict=True)):
        following = parts[number + 1].clause if parts[number + 1 : number + 2] else Clause()
        revises |= part.has("corrects", "totals")
        left = [] if part.clause.asks or (standing == "apart" and part.levels) else part.weighty()
        left += [at for at, sense in enumerate(part.senses) if sense == "restarts" and offers]
        if _is_excused(part, following, tallies):
            code = (tally := next(remaining)).level.code
            doubts += [part.typed(part.levels[0])] if tally.count and code in _codes(offers) else []
            continue
        counts = False
        for at in part.levels:
            tally, sense = next(remaining), part.senses[at]
            code = tally.level.code
            offered = any(offer.tally.level.code == code and offer.tally.count for offer in offers)
            # "I'm an FTL, but stuck on dispatch."
            excused = tally.own and following.opener == "but"
            # "The 4 FTM" are people already spoken of.
            definite = part.clause.between(at - 1, at) in ("the", "those")
            if sense == "refused" or standing == "apart" or excused:
                continue
            if sense == "lost" and tally.count != 0:
                # In "3 FTM, 1 FTM can't come" the three may or may not include the one.
                # In "2 FTM can't come until 1900" they are not lost, and the time is not the others'.
                doubts += [part.typed(at)] if (offered or part.timed) and tally.count else []
                revises = True
            elif tally.count is None or (tally.article and offered and not tally.more):
                # "The FTL is an EMT" adds nobody.
                unsettled[code] = part.typed(at)
            elif tally.count and (sense == "former" or (definite and not tally.names)):
                unsettled[code] = part.typed(at)
            elif tally.count and (standing or sense == "unsure"):
                doubts.append(part.typed(at))
            else:
                offers.append(Offer(tally, revises, _when(part.clause, at)))
                counts |= bool(tally.count)
        left += part.strange(timed) if counts else []
        doubts += [part.typed(at) for at in sorted(set(left))]
    if _in_waves(offers):
        raise Ambiguous
    return offers, doubts + [typed for code, typed in unsettled.items() if code not in _codes(offers)]


def _codes(offers: Sequence[Offer]) -> set[str]:
    return {offer.tally.level.code for offer in offers}


def _is_excused(part: Explained, following: Clause, tallies: Sequence[Tally]) -> bool:
    """Whether a clause beside a report only says why some are not in it: "the 4 CQs have exams"."""
    clause = part.clause
    if len(part.levels) != 1 or len(tallies) < 2 or clause.times or following.opener == "but":
        return False
    verb = clause.between(part.levels[0] + 1, part.levels[0] + 2) in (
        "are",
        "is",
        "have",
        "has",
        "got",
        "all",
    )
    return (
        verb
        and bool(clause.senses & EXCUSES)
        and not (clause.senses & STATES or any(day.on for day in clause.days.values()))
    )


def _standings(parts: Sequence[Explained]) -> Iterator[str]:
    """For each clause, whether its counts are "apart" from the report, "doubted", or neither."""
    standing, listed = "", False
    for number, part in enumerate(parts):
        clause = part.clause
        # The second clause of "we need 2 FTL, 4 FTM" goes on with the first.
        if not (listed and clause.opener == "," and set(part.words) <= {COUNT, "and"}):
            doubted = (
                clause.asks
                or clause.queried
                or clause.conditional
                or any(part.senses[at] == "unsure" for at in part.weighty())
                or len(part.unknown()) > _MOST_UNKNOWN
                or _has_condition(parts, number)
            )
            apart = (clause.asks and clause.queried) or part.has("elsewhere")
            standing = "apart" if apart else "doubted" if doubted else ""
        yield standing
        wants = part.senses[-1] == "refused" and not {"not", "no", "none"} & set(part.words)
        standing = "doubted" if wants else standing
        listed = bool(standing) and part.words[-1] == COUNT


def _has_condition(parts: Sequence[Explained], number: int) -> bool:
    """Whether an "if" beside the clause is about its counts, unlike "2 FTL, if you need more say so"."""
    beside = [part for part in parts[max(number - 1, 0) : number] if part.clause.fronted]
    beside += [part for part in parts[number + 1 : number + 2] if not part.clause.fronted]
    return not parts[number].has("topic") and any(
        part.clause.conditional and not part.has("topic") for part in beside
    )


def _when(clause: Clause, at: int) -> Day | str | None:
    for ahead, word in enumerate(clause.words[at + 1 : at + 8], at + 1):
        if word in (COUNT, "until", "through", "stay", "back"):
            break
        if ahead in clause.days or word in ("now", "later"):
            return clause.days.get(ahead, word)
    return clause.days.get(at - 1) if at == 1 else None


def _in_waves(offers: Sequence[Offer]) -> bool:
    """Whether the counts are for different times and cannot be added: "2 tonight, 4 more tomorrow"."""
    whens = {offer.when for offer in offers if offer.tally.count and not offer.revises} - {None, "later"}
    return len(whens) > 1 or any(offer.tally.more and offer.when not in (None, "now") for offer in offers[1:])
