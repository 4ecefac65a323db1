"""Reads a GDO's report. A count that is in any doubt makes the whole report unclear."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from bot.protocol.conference import Training
from bot.protocol.replies.clauses import Clause, split_clauses
from bot.protocol.replies.levels import LEVEL, PEOPLE, Ambiguous, mark_levels
from bot.protocol.replies.purposes import Purpose
from bot.protocol.replies.reading import Change, GroupReading, Times
from bot.protocol.replies.tallies import Tally, find_tallies
from bot.protocol.replies.times import find_times, gather
from bot.protocol.replies.tokens import Token, phrase, tokenize

_COUNT = "_count"
_SIGNATURE = re.compile(r"\b(?:gdo|dispatch officer|cell|mobile)\b|^[~\u2014]|^-\s?[A-Z][a-z]+(?: [A-Z][a-z]+)?$", re.IGNORECASE)

# Before a count, in its clause.
_SUPERSEDED = phrase("(?:not|instead of|rather than|was|were|had|said|reported|from(?= _count to)|(?:down|up) from|scratch the|of (?:the|our))$")
_WANTED = phrase(
    r"""(?:need|needs|needed|want|wants|request(?:ed|ing|s)?|ask(?:ed|ing)? for|looking for|waiting (?:on|for|to hear from)|
    find|tell|ask|call|contact|to the|with the|per|trying to \w+|checking (?:on|with)|working on)(?: \w+){0,2}$"""
)
_UNSURE = phrase(
    """maybe|possibly|possible|probably|probable|might|may|tentative(?:ly)?|hopefully|hoping|likely|unconfirmed|pending|potentially|
    not sure|unsure|think|up to _count(?= _never)|(?:about|least|few|several|some|couple(?: of)?) (?:_count|_level)|_count or _count|stand by|tbd"""
)
_WITHDRAWN = phrase(
    r"""(?:minus|lost|lose|remove|drop|subtract|less|fewer|down|scratch|cancel|without|not (?:send|field|get|have|find|spare)) _count|
    _count (?:\w+ ){0,2}(?:dropped|dropping|backed|cancell?ed|bailed|withdrew|sick|fewer|less|(?:is|are) out|not(?! _| \d| until| before| leaving| arriving))"""
)
_ELSEWHERE = phrase("yesterday|last (?:_day|night|time|week)|they (?:have|are|sent)|other (?:group|team)s?|on (?:the|our) roster|heard|training")
_CORRECTS = phrase(
    r"correction|corrected|correct that|make (?:that|it)|actually|i meant?|oops|typo|scratch that|instead of|change|(?:down|up) to _count|now _count|not (?:\d+|_time|_count)"
)
_ADDS = phrase(r"^(?:\w+ )?(?:add|adding|plus|also)|in addition|as well|_count too|picked up")
_REPLACES = phrase("total|totals|in all|altogether|full (?:report|count)")
_NOBODY = phrase(
    r"""nobody|none|nil|nothing(?= (?:from|to send|available))|^0$|(?:have|has|got|is|are|at|sending) 0$|0 (?:available|from|for|_day|to send)|
    (?:no|0) (?:available )?(?:people|personnel|members?|resources|responders|searchers|volunteers|teams?|takers|bodies|folks|crew)|
    (?:not|never) (?:\w+ ){0,4}(?:anyone|anybody|any (?:people|members|resources|personnel|searchers))|
    not (?:\w+ ){0,3}(?:field|send|provide|muster|raise|staff|put together) (?:a |any )?(?:team|crew|people|resources)|
    (?:we|group|team) (?:have|has) no availability|no availability (?:from|in|for) (?!me|_day)\w+|(?:group|team) (?:is |will |can )?not (?:be )?(?:available|able|respond|responding)|
    (?:everyone|everybody) is (?:out|away|not available|busy)|(?:negative|no) (?:report|response from us)|struck out|came up empty"""
)
_GROUP_DECLINES = re.compile(
    r"\b(?:[A-Z]{2}[A-Za-z]{2,5} (?:is |will be |will |can )?(?i:unable|unavailable|not available|not responding|cannot respond|can't respond|out\b(?! of))"
    r"|(?i:negative|no) (?:from|for) (?:[A-Z]{2}[A-Za-z]{2,5}|us|our group)\b)"
)
_NOT_FINAL = phrase(
    r"""yet|so far|still|else|more|other|answer(?:ed|ing|s)?|repl(?:y|ied|ies)|responded|heard|called|told|knows?|picking up|gotten back|
    until|before|after|maybe|might|may|if|hurt|injured|home|at base|there|seen|needs?|has a|of (?:them|this|that)|polling|checking|except|but me|just me|only me"""
)
_THE_GROUP = phrase("we|our|us|team|teams|group|crew|everyone|everybody|they|all")
_UNPLACED = phrase(
    r"(?:and|plus|with) (?:me|myself)(?! (?:as|_count))|^(?:me|myself) (?:and|plus)(?! _never)|(?:and|plus) (?:\d+|_time)(?: (?:others?|more|people|searchers?))?$|"
    r"\d+ (?:others?|more$)|i (?:am|will be|can|will) (?:go|going|come|coming|responding)(?! as)"
)


def read_report(lines: Sequence[str], now: datetime, training: tuple[Training, ...]) -> GroupReading:
    if len(lines) > 1 and _SIGNATURE.search(lines[-1]) and not re.search(r"(?<![\d-])\d\d? ?[A-Za-z]|\bet[ad]\b", lines[-1], re.IGNORECASE):
        lines = lines[:-1]
    try:
        tokens, levels = mark_levels(tokenize(lines), training)
        tallies = find_tallies(tokens, levels)
        clauses = split_clauses(_masked(tokens, tallies), now.date())
        firm = _firm(clauses, tallies)
        return _counted(clauses, firm, tokens, now, training) if firm else _uncounted(clauses, lines, now, bool(tallies))
    except Ambiguous:
        return GroupReading(None)


def _masked(tokens: Sequence[Token], tallies: Sequence[Tally]) -> list[Token]:
    """The tokens with each tally made one, so that no count is taken for a time."""
    masked: list[Token] = []
    floor = 0
    for tally in tallies:
        masked += [*tokens[floor : tally.start], Token(LEVEL if tally.count is None else _COUNT, "")]
        floor = tally.end
    return [*masked, *tokens[floor:]]


def _firm(clauses: Sequence[Clause], tallies: Sequence[Tally]) -> list[tuple[Tally, bool]]:
    """The tallies that are offered, each with whether it revises what went before."""
    firm: list[tuple[Tally, bool]] = []
    remaining = iter(tallies)
    revised = False
    withdrawn: set[str] = set()
    for number, clause in enumerate(clauses):
        revised |= bool(_CORRECTS.search(clause.text) or _REPLACES.search(clause.text)) or clause.text in ("sorry", "no", "wait")
        following = clauses[number + 1] if number + 1 < len(clauses) else Clause()
        doubted = _UNSURE.search(clause.text) or _UNSURE.fullmatch(following.text) or (following.opener == "if" and "need" not in following.text)
        elsewhere = _ELSEWHERE.search(clause.text)
        for at, word in enumerate(clause.words):
            if word not in (LEVEL, _COUNT):
                continue
            tally, before = next(remaining), clause.between(at - 5, at)
            if clause.asks or clause.opener == "if" or _WANTED.search(before) or _SUPERSEDED.search(before) or clause.between(at + 1, at + 2) in ("needed", "wanted", "requested"):
                continue
            if tally.count is None:
                if before.endswith(("the", "our", "your", "any")) or clause.between(at + 1, at + 2) in ("is", "will", "has", "not", "are"):
                    continue
                raise Ambiguous
            if clause.queried or elsewhere or (doubted and tally.count):
                raise Ambiguous
            if tally.count and _withdrawn(clause, at):
                withdrawn.add(tally.level.code)
                revised = True
            else:
                withdrawn.discard(tally.level.code)
                firm.append((tally, revised))
    if withdrawn & {tally.level.code for tally, _ in firm}:
        raise Ambiguous
    return firm


def _withdrawn(clause: Clause, at: int) -> bool:
    before = _WITHDRAWN.search(clause.between(at - 2, at + 1))
    return bool(before and before[0].endswith(_COUNT)) or bool(_WITHDRAWN.match(clause.between(at, at + 5).replace(f" {_COUNT}", " _")))


def _counted(
    clauses: Sequence[Clause], firm: list[tuple[Tally, bool]], tokens: Sequence[Token], now: datetime, training: tuple[Training, ...]
) -> GroupReading:
    text = " , ".join(clause.text for clause in clauses)
    tallies = [tally for tally, _ in firm]
    if all(tally.own or (tally.names and not tally.level.staff and len(tallies) == 1) for tally in tallies):
        return GroupReading(None)
    if not any(tally.own for tally in tallies) and any(_UNPLACED.search(clause.text) for clause in clauses if not clause.asks):
        return GroupReading(None)
    counts: dict[str, int] = {}
    names: dict[str, list[str]] = {}
    adding = False
    last: dict[str, Tally] = {}
    for tally, revised in firm:
        code, count = tally.level.code, tally.count or 0
        more = bool({"more", "another", "additional", "extra"} & {token.word for token in tokens[tally.start : tally.at]})
        more |= tally.start > 0 and tokens[tally.start - 1].word in ("+", "another") and (code in counts or not counts)
        adding |= more and not counts
        if code not in counts or (revised and not more):
            counts[code], names[code] = count, list(tally.names)
        elif more or (tally.names and len(names[code]) == counts[code]):
            counts[code] += count
            names[code] += tally.names
        elif tally.names and len(names[code]) + count <= counts[code]:
            # "1 IC, 2 FTL. The IC is Orla Penhallow."
            names[code] += tally.names
        else:
            raise Ambiguous
        adding &= not (revised and not more and code in last)
        last[code] = tally
    _check_total(tokens, tallies, sum(counts.values()))
    change = Change.REPLACE
    if (adding or _ADDS.search(clauses[0].text)) and not _REPLACES.search(text):
        change = Change.ADD
    elif _CORRECTS.search(text):
        change = Change.CORRECT
    zeroed = tuple(code for code, count in counts.items() if not count)
    if len(zeroed) == len(counts) and change is not Change.CORRECT:
        # "No FTLs" does not say that nobody else can go.
        field = {level.code for level in training if not level.staff}
        if len(field & set(zeroed)) < min(2, len(field)) and not _NOBODY.search(text):
            return GroupReading(None)
    staff = {name for tally in tallies if tally.level.staff for name in names[tally.level.code]}
    listed = tuple(dict.fromkeys(name for tally in tallies for name in tally.names if name in staff))
    offered = {code: count for code, count in counts.items() if count}
    return GroupReading(offered, listed, _times(clauses, now) if offered else Times(), change, zeroed)


def _check_total(tokens: Sequence[Token], tallies: Sequence[Tally], total: int) -> None:
    """ "6 people, 2 FTL" leaves four unexplained."""
    taken = {at for tally in tallies for at in range(tally.start, tally.end)}
    for at, token in enumerate(tokens[:-1]):
        if at not in taken and token.word.isdecimal() and len(token.word) < 3 and int(token.word) > total:
            following = tokens[at + 1].word
            if tokens[at - 1].word in ("polled", "paged", "called", "asked", "of", "our", "all", "for", "seats"):
                continue
            if following in PEOPLE - {"more"} or following in ("going", "available", "responding") and at == 0:
                raise Ambiguous


def _uncounted(clauses: Sequence[Clause], lines: Sequence[str], now: datetime, levelled: bool) -> GroupReading:
    text = " , ".join(f"{clause.opener} {clause.text}" for clause in clauses)
    told = [clause for clause in clauses if not clause.asks and not clause.queried]
    nobody = any(_NOBODY.search(clause.text) for clause in told) or (told == clauses and _GROUP_DECLINES.search("\n".join(lines)))
    if nobody:
        speaks_for_self = any(clause.opener == "but" or re.search(r"\bi (?:can|am|will) (?!not|sorry|afraid)", clause.text) for clause in clauses[1:] if not _NOBODY.search(clause.text))
        return GroupReading(None if _NOT_FINAL.search(text) or levelled or speaks_for_self else {})
    times = _times(clauses, now)
    ours = _THE_GROUP.search(text) and not {"i", "my", "me"} & set(text.split()) and not levelled
    if ours and times != Times() and not _UNSURE.search(text) and not any(word.isdecimal() for word in text.split()):
        return GroupReading(None, times=times, times_only=True)
    return GroupReading(None)


def _times(clauses: Sequence[Clause], now: datetime) -> Times:
    stated = [said for said in find_times(clauses) if said.use.cue != "unknown" or said.use.purpose is not Purpose.BARE]
    moving = any(said.use.cue in ("moving", "coming") or not said.use.mention.clock for said in stated)
    return gather(stated, now, Purpose.ETA if moving else None)
