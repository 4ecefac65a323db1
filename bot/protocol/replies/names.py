"""Finds the people named beside a level: "IC: Orla Penhallow", "Bram Oakhurst as IS"."""

from collections.abc import Sequence

from bot.protocol.replies.levels import LEVEL, PEOPLE
from bot.protocol.replies.spelling import words
from bot.protocol.replies.tokens import Token, word_at

_PARTICLES = words("van von de der den del della di da du la le bin al st")
_NO_NAMES = PEOPLE | words(
    """a an the and or but plus with no not none nil nobody yes yeah ok sorry thanks please we i me myself us our my
    he she they you it that this there here is are am was be have has had got can could should would do does
    eta etd at by in on to for from of as if so also only just still now then about until after through both all each
    leaving leave departing depart departure arriving arrive arrival available ready responding coming going heading
    rolling en route sending send bringing driving staying riding confirmed tentative maybe possibly probably
    pending unknown tbd needed need update correction report count group team base scene dispatch gdo today tonight
    tomorrow morning noon midnight monday tuesday wednesday thursday friday saturday sunday sat sun vehicle
    vehicles car cars truck dog dogs new same one another additional add adding change make actually hi hey copy
    out off who names name later soon late home separately direct yet tba qualified trained certified level
    currently already waiting including includes final revised updated so far good free stay time x"""
)
_TO_A_LEVEL = words("is will be can coming going responding serving acting go come serve as our the an a ( -- - , : = 's")
_FROM_A_LEVEL = words("is are will be : = - -- ( named namely")


def names_after(tokens: Sequence[Token], at: int, most: int | None, shouted: bool) -> tuple[list[str], int]:
    """The names that follow the level at this position, and the position after them."""
    start = at + 1
    while start < at + 4 and word_at(tokens, start) in _FROM_A_LEVEL:
        start += 1
    if word_at(tokens, start) == "will" and tokens[start].raw == "Will":
        start -= 0
    if tokens[start - 1].raw == "Will":
        start -= 1
    bracketed = word_at(tokens, start - 1) == "("
    if most and start == at + 1 and word_at(tokens, start) == ",":
        start += 1
    introduced = start > at + 1 and word_at(tokens, start - 1) != ","
    names: list[str] = []
    end = at + 1
    while (stop := _name_end(tokens, start, introduced or shouted)) > start:
        # In "IC Orla Penhallow, Bram Oakhurst (IS)" the second name has its own level.
        if (names or not introduced) and not bracketed and _has_own_level(tokens, stop):
            break
        names.append(_written(tokens[start:stop]))
        end = start = stop
        start += word_at(tokens, start) in (",", "/", "+", ";")
        start += word_at(tokens, start) == "and"
        if start == stop or (len(names) == most and not bracketed):
            break
    return names, end + (bracketed and bool(names) and word_at(tokens, end) == ")")


def _has_own_level(tokens: Sequence[Token], at: int) -> bool:
    ahead = " ".join(token.word for token in tokens[at : at + 5])
    return ahead.startswith((f"( {LEVEL} )", f"as {LEVEL}", f"is {LEVEL}", f"is our {LEVEL}", f"is the {LEVEL}"))


def names_before(tokens: Sequence[Token], at: int, floor: int) -> tuple[list[str], int]:
    """The names that lead up to the level at this position, and where they start."""
    end = at
    while end > max(floor, at - 6) and word_at(tokens, end - 1) in _TO_A_LEVEL:
        end -= 1
    joint = [token.word for token in tokens[end:at]]
    if joint[-1:] in (["a"], ["an"]) and not {"as", "is"} & set(joint):
        return [], at
    several = "as" in joint or tokens[at].raw.endswith("s") and len(tokens[at].raw) > 2
    names: list[str] = []
    start = at
    while True:
        first = next((first for first in range(max(floor, end - 5), end) if _name_end(tokens, first, "as" in joint) == end), None)
        if first is None:
            return names[::-1], start
        names.append(_written(tokens[first:end]))
        start, end = first, first - 1
        if not several or word_at(tokens, end) != "and":
            return names[::-1], start


def _name_end(tokens: Sequence[Token], start: int, any_case: bool) -> int:
    at = start
    while at < min(start + 5, len(tokens)):
        word, raw = tokens[at]
        # An initial, or "Will" and "May", which are also words.
        known = word in _NO_NAMES or word == "will"
        known &= not (raw in ("Will", "A") and word_at(tokens, at + 1) not in _NO_NAMES and at + 1 < len(tokens) and tokens[at + 1].raw.istitle())
        if word == "_person" and at == start:
            return at + 1
        if at > start and (raw == "-" or (raw == "." and len(tokens[at - 1].raw) == 1) or word in _PARTICLES):
            if at + 1 == len(tokens) or not tokens[at + 1].raw[:1].isupper() or tokens[at + 1].word in _NO_NAMES or tokens[at + 1].word == LEVEL:
                break
        elif known or not raw[:1].isalpha() or not word[0].isalpha():
            break
        elif not (raw[0].isupper() and (len(raw) == 1 or not raw.isupper() and not raw[-2:].isupper())):
            if not any_case or (at > start and (raw.islower() != tokens[start].raw.islower() or raw.isupper() != tokens[start].raw.isupper())) or word.endswith(("ing", "ly", "ed")):
                break
        at += 1
    return at


def _written(tokens: Sequence[Token]) -> str:
    return " ".join(token.raw for token in tokens).replace(" - ", "-").replace(" .", ".")
