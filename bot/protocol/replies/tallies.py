"""Pairs each level in a report with its number or its names."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from bot.protocol.conference import Training
from bot.protocol.replies.levels import LEVEL, Ambiguous
from bot.protocol.replies.names import names_after, names_before
from bot.protocol.replies.spelling import words
from bot.protocol.replies.tokens import Token, word_at


@dataclass
class Tally:
    level: Training
    # The level's token, and the tokens that the whole tally covers.
    at: int
    start: int
    end: int
    count: int | None = None
    names: list[str] = field(default_factory=list)
    # Its only number is "a", or it is the writer's own level.
    article: bool = False
    own: bool = False


_AMOUNTS = {"a": 1, "an": 1, "another": 1, "single": 1, "no": 0, "both": 2, "dozen": 12, "pair": 2}
_ZEROES = words("none nil nobody")
_BEFORE_A_LEVEL = words(
    "x - -- more additional extra new other experienced qualified certified confirmed available full of our are as : for"
)
_AFTER_A_LEVEL = words(": = - -- x is are ( count available now to at")
_LABELS = words("group team unit incident route truck car vehicle total eta etd at by until in # channel of")
_NOT_PEOPLE = words("minutes hours h m am pm oclock vehicles vehicle cars car trucks truck dogs dog miles")


def find_tallies(tokens: Sequence[Token], levels: dict[int, Training]) -> list[Tally]:
    tallies = [Tally(level, at, at, at + 1) for at, level in levels.items()]
    lefts = [_number_before(tokens, tally.at) for tally in tallies]
    rights = [_number_after(tokens, tally.at) for tally in tallies]
    first = 0
    for last in range(len(tallies)):
        # A run is levels with one number between each two: "2 FTL 3 FTM", or "FTL 2 FTM 3".
        if last + 1 == len(tallies) or rights[last] is None or rights[last] != lefts[last + 1]:
            numbers = lefts if _numbers_lead(tokens, lefts[first], rights[last]) else rights
            for index in range(first, last + 1):
                _count(tallies[index], tokens, numbers[index])
            first = last + 1
    shouted = not any(token.raw[:1].isalpha() and not token.raw.isupper() for token in tokens) or not any(token.raw[:1].isupper() for token in tokens)
    floor = 0
    for index, tally in enumerate(tallies):
        _name(tally, tokens, floor, shouted)
        before = tallies[index - 1]
        if index and tally.count is None and before.count == 0 and word_at(tokens, before.end) in ("or", "/", "nor", ",") and tally.at <= before.end + 2 and not tally.names:
            # "No IC or IS."
            tally.count = 0
        floor = tally.end
    return tallies


def _value(word: str) -> int | None:
    return int(word) if word.isdecimal() and len(word) < 3 else None


def _number_before(tokens: Sequence[Token], at: int) -> int | None:
    for back in range(at - 1, max(at - 5, -1), -1):
        word = tokens[back].word
        if (word, word_at(tokens, back + 1)) == ("nobody", "for"):
            return back
        if _value(word) is not None or word in _AMOUNTS:
            gap = {token.word for token in tokens[back + 1 : at]}
            return None if "for" in gap and word != "0" or word in _AMOUNTS and gap & {"-", "--", ":"} else back
        if word == ")" and word_at(tokens, back - 2) == "(" and _value(word_at(tokens, back - 1)) is not None and word_at(tokens, back - 3) != LEVEL:
            return back - 1
        if word not in _BEFORE_A_LEVEL:
            break
    return None


def _number_after(tokens: Sequence[Token], at: int) -> int | None:
    for ahead in range(at + 1, min(at + 5, len(tokens))):
        word = tokens[ahead].word
        if _value(word) is not None or word in _ZEROES:
            timed = word_at(tokens, ahead - 1) == "at" or word_at(tokens, ahead + 1) in _NOT_PEOPLE
            return None if timed else ahead
        if word not in _AFTER_A_LEVEL:
            break
    return None


def _numbers_lead(tokens: Sequence[Token], opening: int | None, closing: int | None) -> bool:
    if opening is None or closing is None:
        return closing is None
    if word_at(tokens, opening - 1) in _LABELS or tokens[opening].word in _AMOUNTS and tokens[opening].word != "no":
        return tokens[opening].word in _AMOUNTS
    if word_at(tokens, closing + 1)[:1].isalpha() and word_at(tokens, closing + 1) not in ("eta", "etd", "leaving", "departing") or word_at(tokens, closing - 1) in ("(", "to", "now"):
        return True
    raise Ambiguous


def _count(tally: Tally, tokens: Sequence[Token], at: int | None) -> None:
    if at is None:
        return
    word = tokens[at].word
    tally.count = int(word) if word.isdecimal() else _AMOUNTS.get(word, 0)
    tally.article = word in ("a", "an")
    tally.start, tally.end = min(tally.start, at), max(tally.end, at + 1)
    if at < tally.at:
        # "2-3 FTM" and "2 or 3 FTM" are no count yet.
        ranged = word_at(tokens, at - 1) in ("-", "or", "to") and _value(word_at(tokens, at - 2)) is not None
        ranged &= word_at(tokens, at - 3) not in ("from", "eta", "at")
    else:
        ranged = word_at(tokens, at + 1) in ("-", "or", "to") and _value(word_at(tokens, at + 2)) is not None
        tally.end += word_at(tokens, at - 1) == "(" and word_at(tokens, at + 1) == ")"
    if ranged:
        raise Ambiguous


def _name(tally: Tally, tokens: Sequence[Token], floor: int, shouted: bool) -> None:
    if tally.count == 0:
        return
    lead = " ".join(token.word for token in tokens[max(tally.start - 6, floor) : tally.start])
    if tally.count is None or tally.article:
        if lead.endswith(("i am", "me (", "myself (", "me as", "myself as", "i am the", "i will be", "i will be the", "i can be", "i can be the")) or (lead.endswith("as") and {"i", "me"} & set(lead.split())) or lead == "as":
            tally.own, tally.count = True, 1
            return
        bracketed = word_at(tokens, tally.start - 1) in ("(", "as")
        after, end = names_after(tokens, tally.end - 1, None, shouted)
        before, start = names_before(tokens, tally.start, floor)
        if before and (bracketed or not after):
            tally.names, tally.start, tally.article = before, start, False
            tally.end += word_at(tokens, tally.end) == ")" and word_at(tokens, tally.at - 1) == "("
        elif after:
            tally.names, tally.end, tally.article = after, end, False
        tally.count = len(tally.names) or tally.count
    else:
        tally.names, tally.end = names_after(tokens, tally.end - 1, tally.count, shouted)
        if tally.level.staff and len(tally.names) > tally.count:
            raise Ambiguous
