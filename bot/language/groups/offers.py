"""Picks out the tallies that a GDO offers, from those that are asked for, taken back or in doubt."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from bot.language.clauses import Clause
from bot.language.groups.levels import LEVEL, Ambiguous
from bot.language.groups.tallies import COUNT, Tally
from bot.language.instants import Day
from bot.language.tokens import phrase


class Offer(NamedTuple):
    tally: Tally
    # It follows a "make that" or a "total", and so stands in for an earlier count of its level.
    revises: bool
    # The day that it is offered for, "now" or "later".
    when: Day | str | None


CORRECTS = phrase(
    r"""correction|corrected|correct that|make (?:that|it)|actually|i meant?|oops|typo|scratch that|
    instead of|(?<!no )change|(?:down|up) to _count|now _count|not (?:\d+|_time$|_count)"""
)
_TOTALS = phrase("total|totals|in all|altogether|full (?:report|count)|that makes|bringing us to")

_NOT_OFFERED = phrase(
    """(?:not(?: able to)?(?: have| find| get| send)?(?: any)?|instead of|rather than|(?:down|up) from|
    (?:none|neither)(?: of them| 1)?(?: are| is)?|none of (?:our|the|my)|lack|lacking|
    short (?:on|of)|no (?:luck|joy) (?:on|with|finding|getting)(?: an?| any)?)$"""
)
_ASKED_FOR = phrase(
    r"""(?:^send|please send|need|needs|want|wants|request(?:ed|ing|s)?|ask(?:ed|ing)? for|looking for|
    paged|asked|called|polled|texted|trying to \w+|waiting (?:on|for|to hear from)|checking (?:on|with)|
    working on)(?: the| our| at least)?$"""
)
_LISTING = re.compile(r"(?:^|_count|_level)(?: ?(?:and|or|plus))?$")
_EARLIER = phrase("(?:was|were|had|said|reported|of (?:the|our)|including|includes|incl|out of)$")
_ADDRESSED = phrase("(?:(?:tell|ask|call|contact|to|per|report to) (?:the|your)|your|per|tell)$")
_WANTED = phrase("(?:is |are )?(?:needed|wanted|requested)(?!.)|to _count")
_UNSURE = phrase(
    """maybe|possibly|possible|probably|probable|might|may|tentative(?:ly)?|hopefully|hoping|likely|
    unconfirmed|pending|potentially|not (?:sure|confirmed)|unsure|think|stand by|tbd|_count or _count|
    about _count|_count or so"""
)
_WITHDRAWN_BEFORE = phrase(
    """(?:minus|lost|lose|losing|remove|drop|subtract|less|fewer|down|scratch|cancel|without|
    not (?:field|spare))$"""
)
_WITHDRAWN_AFTER = phrase(
    r"""(?:[a-z]+ ){0,2}(?:dropped|dropping|said no|declined|backed|cancell?ed|bailed|withdrew|sick|fewer|
    less|(?:is|are) (?:all )?out(?=$| of| _day| sick)|
    not(?! _| \d)(?! (?:\w+ ){0,4}(?:until|before|stay|after|past)))"""
)
_ELSEWHERE = phrase(
    """yesterday|usually|normally|last (?:_day|night|time|week)|they (?:have|sent)|other (?:group|team)s?|
    on (?:the|our) roster|heard(?! back| from)|training|reply|example"""
)
_IN_RESERVE = phrase("(?:as|when) (?:needed|required)|in a pinch|last resort|as (?:a )?backup|in reserve")
_DEPENDS = phrase("depend(?:s|ing) on(?! (?:the )?(?:traffic|roads?))")
_SHORT_HANDED = phrase("needed|necessary|required|short|desperate")
_ERRAND = phrase("bring|bringing|carry|stay|call|text|let me know|with (?:a|an|the)")
_FURTHER_NEED = phrase(r"need (?:any )?(?:more|anything|others?|names|me)")


def find_offers(clauses: Sequence[Clause], tallies: Sequence[Tally]) -> list[Offer]:
    offers: list[Offer] = []
    offered: set[str] = set()
    withdrawn: set[str] = set()
    passed_over: set[str] = set()
    remaining = iter(tallies)
    revises = wanting = False
    earlier = Clause()
    for clause, following in zip(clauses, [*clauses[1:], Clause()], strict=False):
        revises |= bool(CORRECTS.search(clause.text) or _TOTALS.search(clause.text))
        revises |= clause.text in ("sorry", "no", "wait", "no wait")
        doubted = _is_doubted(clause, following) or _is_proviso(earlier)
        earlier = clause
        for at, word in enumerate(clause.words):
            if word not in (LEVEL, COUNT):
                continue
            tally = next(remaining)
            code, before, after = tally.level.code, clause.between(at - 5, at), clause.between(at + 1, at + 8)
            # "We need 2 FTL and 4 FTM" asks for both.
            wanting = bool(_ASKED_FOR.search(before)) or (wanting and _LISTING.search(before) is not None)
            if (clause.asks and clause.queried) or _NOT_OFFERED.search(before) or _WANTED.match(after):
                continue
            if wanting and at:
                continue
            if wanting or clause.asks or clause.conditional or (tally.count != 0 and _EARLIER.search(before)):
                passed_over.add(code)
                continue
            if tally.count is None and (
                code in offered or _WITHDRAWN_AFTER.match(after) or _ADDRESSED.search(before)
            ):
                # "The FTL is an EMT."
                continue
            if tally.count is None or (doubted and tally.count) or clause.queried:
                raise Ambiguous
            if tally.count and (_WITHDRAWN_BEFORE.search(before) or _WITHDRAWN_AFTER.match(after)):
                withdrawn.add(code)
                revises = True
            elif not (tally.article and code in offered and before.endswith(("is", "also"))):
                withdrawn.discard(code)
                offered.add(code)
                offers.append(Offer(tally, revises, _when(clause, at)))
    if (offered and passed_over - offered) or _in_waves(offers):
        raise Ambiguous
    if withdrawn & offered:
        # In "3 FTM, 1 FTM can't come" the three may or may not include the one.
        raise Ambiguous
    return offers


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


def _is_doubted(clause: Clause, following: Clause) -> bool:
    # In "2 FTM leaving probably 1900" the doubt is the hour's.
    counts = clause.text.rpartition(COUNT)
    tail = "" if clause.times else counts[2]
    return bool(
        _UNSURE.search(f"{counts[0]}{counts[1]}{tail}")
        or (_UNSURE.fullmatch(following.text.removeprefix("i ")) and following.text != "tbd")
        or _ELSEWHERE.search(clause.text)
        or (following.conditional and not following.fronted and not _is_aside(counts[2], following))
        or _DEPENDS.match(following.text)
        or _IN_RESERVE.search(counts[2])
    )


def _is_aside(after_count: str, condition: Clause) -> bool:
    """Whether an "if" is no condition on the count: "2 FTL, if you need more, say so"."""
    return bool(
        _FURTHER_NEED.search(condition.text) or ("need" in condition.text and _ERRAND.search(after_count))
    )


def _is_proviso(clause: Clause) -> bool:
    """Whether the clause puts a condition on the count after it: "if needed, 2 FTL"."""
    return clause.conditional and clause.fronted and bool(_SHORT_HANDED.search(clause.text))
