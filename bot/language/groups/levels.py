"""Finds a conference's training levels in a report, however they are spelled."""

import re
from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache
from itertools import pairwise

from bot.language.groups.senses import WORDS, is_known
from bot.language.phrasebook import entries, vocabulary
from bot.language.spelling import words
from bot.language.tokens import Token, tokenize, word_at
from bot.model.conference import Training

LEVEL = "_level"
_Spellings = dict[tuple[str, ...], Training]

# The neighbours that tell the level IS from the verb.
_STARTS_A_COUNT = words(", . ; ( / -- - : + and") | {"", "\n"}
_ENDS_A_COUNT = _STARTS_A_COUNT | words(") = plus eta etd is x or but 's can will are")
_LABELLING = words(": = - -- x is (")
_SUBJECTS = words("eta etd total count there it that this the anyone")
_GOES = words("available leaving departing responding en going coming on with")
_WHEREABOUTS = words("home back still driving staying")
_REACH = 20
_KEYS = "qwertyuiop asdfghjkl zxcvbnm"
_SOUNDS_LIKE = {
    sound: number for number, sounds in vocabulary("groups")["numbers"].items() for sound in sounds.split()
}
_BEFORE_A_SOUND = words("and plus have got sending send with ,") | {""}
_SAID = {name: entries(listed) for name, listed in vocabulary("groups")["levels"].items()}


class Ambiguous(Exception):
    """The report can be read in two ways, so the GDO is asked."""


@lru_cache(maxsize=8)
def _spellings(training: tuple[Training, ...]) -> _Spellings:
    full, short = {}, []
    for level in training:
        for name in (level.code, level.name, *level.aliases):
            full[tuple(token.word for token in tokenize([name]) if token.word != "-")] = level
        full |= {tuple(said.split()): level for said in _SAID.get(level.code, ())}
        if len(level.code) > 2:
            full[tuple(level.code.lower())] = level
        *first, last = [token.word for token in tokenize([level.name])] or [""]
        short += [
            ((*first[at:], end), level)
            for at in range(len(first) + (last.isalpha() and last not in WORDS["anybody"]))
            for end in (last, *_SAID.get(last, ()))
        ]
    shared = Counter(ending for ending, _ in short)
    singular = {ending: level for ending, level in short if shared[ending] == 1} | full
    singular.pop((), None)
    plural = {(*name[:-1], f"{name[-1]}s"): level for name, level in singular.items()}
    return plural | singular


def mark_levels(
    tokens: Sequence[Token], training: tuple[Training, ...]
) -> tuple[list[Token], dict[int, Training], list[str]]:
    """The tokens with each level made one, the level at each such position, and the levels only guessed."""
    misspelt: list[str] = []
    spellings = _spellings(training)
    # The hyphen of "callout-qualified" is dropped.
    hyphenated = {(first, "-", second) for name in spellings for first, second in pairwise(name)}
    tokens = [
        _mended(tokens, at, spellings, misspelt)
        for at, token in enumerate(tokens)
        if token.word != "-" or (word_at(tokens, at - 1), "-", word_at(tokens, at + 1)) not in hyphenated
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
    return marked, levels, misspelt


def _elided(tokens: Sequence[Token], training: tuple[Training, ...]) -> _Spellings:
    """Levels named by their last word alone, such as "members" in "two leaders and six members"."""
    first = {token.word.removesuffix("s"): at for at, token in reversed(list(enumerate(tokens)))}
    names = [(level.name.lower().split(), level) for level in training if " " in level.name]
    kin = {
        tuple(name[:-1]): first[name[-1]] for name, _ in names if name[-1] in first.keys() - WORDS["anybody"]
    }
    return {
        (f"{name[-1]}{plural}",): level
        for name, level in names
        for plural in ("", "s")
        if (at := first.get(name[-1], 0))
        and kin.get(tuple(name[:-1]), at) != at
        and is_count(tokens[at - 1].word)
        and word_at(tokens, at + 1) != ":"
    }


def _mended(tokens: Sequence[Token], at: int, spellings: _Spellings, misspelt: list[str]) -> Token:
    """The token, corrected if it is a dictated count or nearly a level. Unsure ones join `misspelt`."""
    token, before = tokens[at], word_at(tokens, at - 1)
    number = _SOUNDS_LIKE.get(token.raw.lower())
    if number and (
        before in _BEFORE_A_SOUND or (before,) in spellings or token.word not in ("to", "for", "free")
    ):
        ahead = tuple(word_at(tokens, at + step) for step in (1, 2, 3))
        level = next((spellings[ahead[:size]] for size in (1, 2, 3) if ahead[:size] in spellings), None)
        if ahead[0] == "members" or (
            level and not (level.staff and token.word in ("for", "to")) and ahead[1] not in ("we", ":")
        ):
            return Token(number, token.raw)
    word = token.raw.lower().removesuffix("s")
    # "3xFTM", "FTMM".
    if len(word) > 2 and (bare := re.sub(r"^x|(.)(?=\1)", "", word),) in spellings and len(bare) < 4:
        return Token(bare, token.raw)
    if len(word) > 4:
        endings = [name[-1] for name in spellings if name[-2:-1] == (before,)]
        return Token(next(iter(get_close_matches(token.word, endings, 1, 0.7)), token.word), token.raw)
    pair = (word, word_at(tokens, at + 1))
    if not is_count(before) or not spellings.keys().isdisjoint(((token.word,), (word,), pair)):
        return token
    codes = [level.code.lower() for level in dict.fromkeys(spellings.values())]
    capitals = token.raw[:2].isupper()
    if capitals and any(word in (code[1:], code[:-1], code[::2]) for code in codes if len(code) == 3):
        raise Ambiguous
    slips = {
        code: [typed + meant for typed, meant in zip(word, code, strict=True) if typed != meant]
        for code in codes
        if len(code) == len(word) > 2 - capitals
    }
    near = [code for code, wrong in slips.items() if len(wrong) == 1 or sorted(code) == sorted(word)]
    sure = [c for c in near if slips[c][1:] or slips[c][0] in _KEYS or slips[c][0][::-1] in _KEYS]
    if len(sure) != 1:
        if not (near and word[2:]):
            return token
        misspelt.append(token.raw)
    return Token((sure or near)[0], token.raw)


def _is_level(tokens: Sequence[Token], at: int, marked: list[Token], shouted: bool, capitals: bool) -> bool:
    """Whether "is" is the level IS. Its case decides, or else its neighbours do."""
    raw, after = tokens[at].raw, word_at(tokens, at + 1)
    before, earlier = word_at(marked, len(marked) - 1), word_at(marked, len(marked) - 2)
    if raw[:2] == "IS" and not shouted:
        return before not in _SUBJECTS
    # "Brush 6 is available".
    numbered = earlier in WORDS["numbered"] or (
        capitals and after in _GOES and earlier.isalpha() and not is_known(earlier)
    )
    if is_count(before) and not numbered and not (capitals and raw == "is" and after.endswith("ing")):
        if after in _ENDS_A_COUNT or is_count(after) or tokens[at + 1].raw.istitle():
            return True
        if raw == "is" and after in _WHEREABOUTS:
            return False
        # Only in "3 FTM, 1 is bringing a litter" is there somebody for the one to be one of.
        if before != "1" or not any(token.word == LEVEL for token in marked[-_REACH:]):
            return True
        if after in _GOES and (shouted or not capitals):
            raise Ambiguous
        return False
    if before in _STARTS_A_COUNT:
        return is_count(after) or after in _LABELLING or (shouted and after not in _SUBJECTS)
    return before in ("as", "our", "or", "an", "no", "x")


def is_count(word: str) -> bool:
    return word.isdecimal() and len(word) < 3
