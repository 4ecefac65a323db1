"""Pairs each level in a report with its number or its names."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from bot.language.groups.levels import LEVEL, Ambiguous, is_count
from bot.language.groups.names import names_after, names_before
from bot.language.groups.senses import WORDS
from bot.language.spelling import words
from bot.language.tokens import Token, joined, phrase, word_at
from bot.model.conference import Training

COUNT = "_count"


@dataclass
class Tally:
    level: Training
    # The level's token, and the tokens that the whole tally covers.
    at: int
    start: int
    end: int
    count: int | None = None
    names: list[str] = field(default_factory=list)
    # Its only number is "a".
    article: bool = False
    # Its count is that of its names.
    by_name: bool = False
    # It is the writer's own level.
    own: bool = False
    # "One more FTM".
    more: bool = False
    # "FTM now 5".
    changed: bool = False


_AMOUNTS = {"no": 0, "neither": 0, "both": 2, "pair": 2, "trio": 3} | dict.fromkeys(
    words("a an another single"), 1
)
_ZEROES = words("none nil nobody")
_MORE = words("more additional extra another other")
_REVISION = phrase(
    r"""(?:[,.;(] |-- )?(?:(?:actually|sorry|oops|no|wait|correction|make (?:that|it)|i meant?|now|down to)
    (?: [,:])? ){1,3}(\d\d?)(?=$| [,.;)])"""
)
_ALL_OF_THEM = phrase(
    r"\d\d? (?:going |coming |responding |people |total |of us )?[,(] (?:all|both)(?: are)?$"
)
_GONE = phrase("(?:scratch|without|lost) (?:the|our)")
_OWN = phrase(
    r"""(?:i am|(?:me|myself) \(|^as|(?:i|me|myself) (?:\w+ ){0,4}as|i (?:will|can) be)
    (?: the| your| only| just)?$"""
)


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
    if len(tallies) == 1:
        _revise(tallies[0], tokens)
    letters = "".join(token.raw for token in tokens)
    uncased = letters.isupper() or letters.islower()
    previous = None
    for tally in tallies:
        if tally.count != 0:
            _name(tally, tokens, previous.end if previous else 0, uncased)
        if tally.count is None and previous and "each" in joined(tokens, previous.start, previous.at):
            tally.count = previous.count
        # "No IC or IS."
        joint = joined(tokens, previous.end, tally.at) if previous and previous.count == 0 else ""
        if tally.count is None and joint in ("or", "/", "nor", ",", ", or"):
            tally.count, tally.start = 0, tally.at - len(joint.split())
        previous = tally
    return tallies


def masked(tokens: Sequence[Token], tallies: Sequence[Tally]) -> list[Token]:
    """The tokens with each tally made one, so that no count is taken for a time."""
    kept: list[Token] = []
    floor = 0
    for tally in tallies:
        kept += tokens[floor : tally.start]
        if word_at(kept, len(kept) - 1) == ":" and word_at(kept, len(kept) - 2) != COUNT:
            kept.append(Token("_heading", ":"))
        kept += [Token(LEVEL if tally.count is None else COUNT, "")]
        floor = tally.end
    return [*kept, *tokens[floor:]]


def _number_before(tokens: Sequence[Token], at: int) -> int | None:
    if all_of_them := _ALL_OF_THEM.search(joined(tokens, max(at - 6, 0), at)):
        return at - all_of_them[0].count(" ") - 1
    for back in range(at - 1, max(at - 5, -1), -1):
        word, gap = tokens[back].word, joined(tokens, back + 1, at).split()
        if "for" in gap:
            return back if word in ("nobody", "0") else None
        if is_count(word):
            # "Headcount 4: IC Orla".
            return None if ":" in gap and word_at(tokens, back - 1) in WORDS["numbered"] else back
        if word in _AMOUNTS:
            return None if {"-", "--", ":", ")"} & set(gap) else back
        if word not in WORDS["before_a_level"]:
            break
    return None


def _number_after(tokens: Sequence[Token], at: int) -> int | None:
    for ahead in range(at + 1, min(at + 5, len(tokens))):
        word = tokens[ahead].word
        if is_count(word) or word in _ZEROES:
            return None if word_at(tokens, ahead + 1) in WORDS["units"] else ahead
        if word not in WORDS["after_a_level"]:
            break
    return None


def _numbers_lead(tokens: Sequence[Token], opening: int | None, closing: int | None) -> bool:
    """Whether a run of levels has each number before its level ("2 FTL") or after it ("FTL 2")."""
    if opening is None or closing is None:
        return closing is None
    if word_at(tokens, opening - 1) in WORDS["numbered"] or tokens[opening + 1].word == ":":
        return False
    # The last number counts something else, or is the sum.
    after = word_at(tokens, closing + 1)
    if (after.isalpha() and after not in ("eta", "etd", "leaving", "departing")) or tokens[
        closing - 1
    ].word == "=":
        return True
    raise Ambiguous


def _count(tally: Tally, tokens: Sequence[Token], at: int | None) -> None:
    if at is None:
        return
    word, side = tokens[at].word, 1 if at > tally.at else -1
    # "2-3 FTM" and "2 or 3 FTM" are no count yet.
    ranged = word_at(tokens, at + side) in ("-", "or", "to") and is_count(word_at(tokens, at + 2 * side))
    ranged |= side < 0 and (word_at(tokens, at - 3), word_at(tokens, at - 1)) == ("between", "and")
    if ranged and word_at(tokens, at + 3 * side) not in ("from", "eta", "at"):
        raise Ambiguous
    bracketed = (word_at(tokens, at - 1), word_at(tokens, at + 1)) == ("(", ")")
    # "Two (2) FTL".
    tally.start = at - 2 if bracketed and word_at(tokens, at - 2) == word else tally.start
    tally.count = int(word) if word.isdecimal() else _AMOUNTS.get(word, 0)
    tally.article = word in ("a", "an")
    tally.start, tally.end = min(tally.start, at - bracketed), max(tally.end, at + 1 + bracketed)
    tally.more = joined(tokens, 0, at) == "+" if at == 1 else word_at(tokens, at - 1) == "another"
    tally.changed = side > 0 and word_at(tokens, at - 1) in ("now", "to")
    tally.more |= bool(_MORE & set(joined(tokens, at, tally.at).split()))


def _revise(tally: Tally, tokens: Sequence[Token]) -> None:
    """Applies a correction that follows the tally, as in "3 FTM, actually 4"."""
    if revision := _REVISION.match(joined(tokens, tally.end, tally.end + 8)):
        tally.count, tally.changed = int(revision[1]), True
        tally.end += revision[0].count(" ") + 1


def _name(tally: Tally, tokens: Sequence[Token], floor: int, uncased: bool) -> None:
    if tally.count and not tally.article:
        tally.names, tally.end = names_after(tokens, tally.end, tally.count, uncased, tally.level.staff)
        if tally.level.staff and len(tally.names) > tally.count:
            raise Ambiguous
        if not tally.names and tally.level.staff and word_at(tokens, tally.start - 1) in ("(", "as"):
            tally.names, tally.start = names_before(tokens, tally.start, floor)
        return
    if _OWN.search(joined(tokens, max(tally.start - 7, floor), tally.start)):
        tally.own, tally.count = True, 1
        return
    if _GONE.search(joined(tokens, max(tally.start - 2, floor), tally.start)):
        tally.count = 0
        return
    after, end = names_after(tokens, tally.end, None, uncased, tally.level.staff)
    before, start = names_before(tokens, tally.start, floor)
    if before and (not after or word_at(tokens, tally.start - 1) in ("(", "as")):
        tally.end += (word_at(tokens, tally.start - 1), word_at(tokens, tally.end)) == ("(", ")")
        tally.names, tally.start = before, start
    else:
        tally.names, tally.end = after, end
    if tally.names:
        tally.count, tally.article, tally.by_name = len(tally.names), False, True
