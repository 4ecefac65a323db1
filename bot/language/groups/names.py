"""Finds the people named beside a level: "IC: Orla Penhallow", "Bram Oakhurst as IS"."""

from collections.abc import Sequence

from bot.language.groups.senses import WORDS, is_known
from bot.language.tokens import Token, joined, phrase, word_at

_OWN_LEVEL = phrase(r"\( _level \)|(?:as|is|is our|is the) _level")
_LONGEST = 5


def names_after(
    tokens: Sequence[Token], at: int, most: int | None, uncased: bool, staff: bool
) -> tuple[list[str], int]:
    """The names that follow a level which ends at this position, and the position after them."""
    start = at
    while start < at + 3 and word_at(tokens, start) in WORDS["from_a_level"] and not _is_will(tokens, start):
        start += 1
    bracketed, introduced = word_at(tokens, start - 1) == "(", start > at
    # "1 IC, Orla Penhallow".
    apposed = not introduced and word_at(tokens, start) == "," and (most or word_at(tokens, at - 2) == "our")
    start += bool(apposed)
    names: list[str] = []
    end = at
    # "3 FTM are hurt" names nobody.
    any_case = bracketed or (not most and (introduced or uncased)) or word_at(tokens, start - 1) == ":"
    while (stop := _name_end(tokens, start, any_case or (uncased and staff))) > start:
        # In "IC Orla Penhallow, Bram Oakhurst (IS)" the second name has its own level.
        if (names or not introduced) and not bracketed and _OWN_LEVEL.match(joined(tokens, stop, stop + 3)):
            break
        following = word_at(tokens, stop)
        if (apposed or names) and following.isalpha() and following not in WORDS["after_a_name"]:
            break
        names.append(_written(tokens[start:stop]))
        end = start = stop
        start += word_at(tokens, start) in (",", "/", "+")
        start += word_at(tokens, start) == "and"
        if start == stop or (len(names) == most and not bracketed):
            break
    return names, end + (bracketed and bool(names) and word_at(tokens, end) == ")")


def names_before(tokens: Sequence[Token], at: int, floor: int) -> tuple[list[str], int]:
    """The names that lead up to a level which starts at this position, and where they start."""
    end = at
    while end > max(floor, at - 6) and word_at(tokens, end - 1) in WORDS["to_a_level"]:
        end -= 1
    joint = joined(tokens, end, at).split()
    if word_at(tokens, at) in ("a", "an") and not {"as", "is"} & set(joint):
        return [], at
    several = "as" in joint or "are" in joint or tokens[at].raw.endswith("s")
    names: list[str] = []
    start = at
    while True:
        starts = range(max(floor, end - _LONGEST), end)
        first = next((first for first in starts if _name_end(tokens, first, "as" in joint) == end), None)
        # One capital at the start of a sentence is no name: "Found the IC".
        if first is not None and end - first == 1 and joint[:1] in (["the"], ["our"], ["for"]):
            first = None
        if first is not None:
            names.append(_written(tokens[first:end]))
            start, end = first, first - 1
        if first is None or not several or word_at(tokens, end) != "and":
            return names[::-1], start


def _name_end(tokens: Sequence[Token], start: int, any_case: bool) -> int:
    if word_at(tokens, start) == "_person":
        return start + 1
    at = start
    while at < min(start + _LONGEST, len(tokens)):
        word = tokens[at].word
        joins = (
            word == "-" or word in WORDS["within_a_name"] or (word == "." and len(tokens[at - 1].raw) == 1)
        )
        if at > start and joins and _is_capitalised(tokens, at + 1):
            at += 1
        elif not (_is_capitalised(tokens, at) or (any_case and _is_cased_like(tokens[at], tokens[start]))):
            break
        at += 1
    return at


def _is_common(word: str) -> bool:
    return word in WORDS["common"] or word in WORDS["absent"] or is_known(word)


def _is_will(tokens: Sequence[Token], at: int) -> bool:
    return tokens[at].raw == "Will" and not _is_common(word_at(tokens, at + 1))


def _is_capitalised(tokens: Sequence[Token], at: int) -> bool:
    """Whether the token is capitalised as a name is: Orla, McAllister or an initial, but not SMRG."""
    if not word_at(tokens, at)[:1].isalpha():
        return False
    word, raw = tokens[at]
    # Ty is a name, though "ty" is thanks.
    known = (
        _is_common(word)
        and not (raw.lower() != word and raw.isalpha() and len(raw) < 4)
        and not _is_will(tokens, at)
    )
    return not known and raw[:1].isupper() and (len(raw) == 1 or not raw[-2:].isupper())


def _is_cased_like(token: Token, first: Token) -> bool:
    word, raw = token
    same = (raw.islower(), raw.isupper()) == (first.raw.islower(), first.raw.isupper())
    return (
        same
        and word[0].isalpha()
        and raw[:1].isalpha()
        and not _is_common(word)
        and not word.endswith(("ing", "ed"))
    )


def _written(tokens: Sequence[Token]) -> str:
    return " ".join(token.raw for token in tokens).replace(" - ", "-").replace(" .", ".")
