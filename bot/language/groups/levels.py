"""Finds a conference's training levels in a report, however they are spelled."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from bot.language.spelling import words
from bot.language.tokens import Token, tokenize, word_at
from bot.model.conference import Training

LEVEL = "_level"

# On their own these mean anybody, of whatever level.
PEOPLE = words(
    """member members people person persons searcher searchers personnel folks responder responders volunteer
    volunteers bodies others more total qualified"""
)

# The neighbours that tell the level IS from the verb.
_STARTS_A_COUNT = words(", . ; ( / -- - : + and") | {"", "\n"}
_ENDS_A_COUNT = _STARTS_A_COUNT | words(") = plus eta etd is x or but 's can will are")
_LABELLING = words(": = - -- x is (")
_SUBJECTS = words("eta etd total count there it that this the anyone")
_NUMBERED = words("group team unit car truck vehicle for of all incident")
_GOES = words("available leaving departing responding en going coming on with")
_REACH = 20

# What people call a level, by the last word of its name.
_SHORT = {"leader": ("lead", "ldr"), "staff": ("staffer",)}


class Ambiguous(Exception):
    """The report can be read in two ways, so the GDO is asked."""


@lru_cache(maxsize=8)
def _spellings(training: tuple[Training, ...]) -> dict[tuple[str, ...], Training]:
    full, short = {}, []
    for level in training:
        for name in (level.code, level.name, *level.aliases):
            spelled = tuple(token.word for token in tokenize([name]) if token.word != "-")
            full[spelled] = level
        spelled = tuple(token.word for token in tokenize([level.name]))
        for last in spelled[-1:]:
            endings = [
                (*spelled[at:-1], end) for at in range(len(spelled)) for end in (last, *_SHORT.get(last, ()))
            ]
            short += [
                (ending, level)
                for ending in endings
                if len(ending) > 1 or (last not in PEOPLE and last.isalpha())
            ]
    shared = Counter(ending for ending, _ in short)
    singular = {ending: level for ending, level in short if shared[ending] == 1} | full
    singular.pop((), None)
    plural = {(*name[:-1], f"{name[-1]}s"): level for name, level in singular.items()}
    return plural | singular


def mark_levels(
    tokens: Sequence[Token], training: tuple[Training, ...]
) -> tuple[list[Token], dict[int, Training]]:
    """The tokens with each level made one token, and the level at each such position."""
    spellings = _spellings(training)
    tokens = [
        _mended(tokens, at, spellings)
        for at in range(len(tokens))
        if not _joins_a_name(tokens, at, spellings)
    ]
    spellings = spellings | _elided(tokens, training)
    firsts = {name[0] for name in spellings}
    longest = max(map(len, spellings), default=0)
    typed = [token.raw for token in tokens if token.raw.isalpha() and token.word != "is"]
    shouted = all(word.isupper() for word in typed)
    capitals = any(word[:2].isupper() and (word.lower(),) in spellings for word in typed)
    marked: list[Token] = []
    levels: dict[int, Training] = {}
    at = 0
    while at < len(tokens):
        ahead = tuple(token.word for token in tokens[at : at + longest]) if tokens[at].word in firsts else ()
        size = next((size for size in range(len(ahead), 0, -1) if ahead[:size] in spellings), 0)
        if size and (ahead[:size] != ("is",) or _is_level(tokens, at, marked, shouted, capitals)):
            levels[len(marked)] = spellings[ahead[:size]]
            marked.append(Token(LEVEL, tokens[at + size - 1].raw))
            at += size + (word_at(tokens, at + size) in ("'s", "s"))
        else:
            marked.append(tokens[at])
            at += 1
    return marked, levels


def _elided(tokens: Sequence[Token], training: tuple[Training, ...]) -> dict[tuple[str, ...], Training]:
    """Levels named by their last word alone, such as "members" in "two leaders and six members"."""
    said = {token.word.removesuffix("s") for token in tokens}
    names = [(level.name.lower().split(), level) for level in training]
    kin = {tuple(name[:-1]) for name, _ in names if name[1:] and name[-1] in said - PEOPLE}
    return {
        (f"{name[-1]}{plural}",): level
        for name, level in names
        for plural in ("", "s")
        if name[1:] and name[-1] in PEOPLE and tuple(name[:-1]) in kin and _follows_and(tokens, name[-1])
    }


def _follows_and(tokens: Sequence[Token], word: str) -> bool:
    """Whether the word is always a later item of a list, unlike "members" in "5 members: 1 leader"."""
    return all(
        is_count(word_at(tokens, at - 1)) and word_at(tokens, at - 2) in ("and", "plus", "+", "with")
        for at, token in enumerate(tokens)
        if token.word.removesuffix("s") == word
    )


def _joins_a_name(tokens: Sequence[Token], at: int, spellings: dict[tuple[str, ...], Training]) -> bool:
    """Whether this token is a hyphen inside a level's name, as in "callout-qualified"."""
    if tokens[at].word != "-":
        return False
    pair = (word_at(tokens, at - 1), word_at(tokens, at + 1))
    return any(pair in pairwise(name) for name in spellings)


def _mended(tokens: Sequence[Token], at: int, spellings: dict[tuple[str, ...], Training]) -> Token:
    """The token, corrected if it is a counted word that is nearly a level's code."""
    token = tokens[at]
    word = token.word.removesuffix("s")
    if not is_count(word_at(tokens, at - 1)) or (token.word,) in spellings or (word,) in spellings:
        return token
    codes = [name[0] for name, level in spellings.items() if name == (level.code.lower(),)]
    if swapped := [code for code in codes if sorted(code) == sorted(word) and len(code) > 2]:
        return Token(swapped[0], token.raw)
    near = (code for code in codes if len(code) == len(word) > 2 and sum(map(str.__ne__, code, word)) == 1)
    clipped = token.raw[:2].isupper() and any(
        word in (code[1:], code[:-1], code[::2]) for code in codes if len(code) == 3 == len(word) + 1
    )
    if clipped or any(code[0] == word[0] for code in near):
        raise Ambiguous
    return token


def _is_level(tokens: Sequence[Token], at: int, marked: list[Token], shouted: bool, capitals: bool) -> bool:
    """Whether "is" is the level IS. Its case decides, or else its neighbours do."""
    raw, after = tokens[at].raw, word_at(tokens, at + 1)
    before, earlier = word_at(marked, len(marked) - 1), word_at(marked, len(marked) - 2)
    if raw[:2] == "IS" and not shouted:
        return before not in _SUBJECTS
    if is_count(before) and earlier not in _NUMBERED:
        if after in _ENDS_A_COUNT or is_count(after) or tokens[at + 1].raw.istitle():
            return True
        # Only in "3 FTM, 1 is bringing a litter" is there somebody for the one to be one of.
        if before != "1" or not any(token.word == LEVEL for token in marked[-_REACH:]):
            return True
        if after in _GOES and (shouted or not capitals):
            raise Ambiguous
        return False
    if before in _STARTS_A_COUNT:
        return is_count(after) or after in _LABELLING or (shouted and after not in _SUBJECTS)
    return before in ("as", "our", "or", "an", "no", "x") or (after in (":", "=") and earlier == LEVEL)


def is_count(word: str) -> bool:
    return word.isdecimal() and len(word) < 3
