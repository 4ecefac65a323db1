"""One spelling for each word: contractions, slang and slips of the thumb."""

import re
from collections.abc import Iterator
from itertools import takewhile

from bot.language.phrasebook import vocabulary


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_TABLES = vocabulary("spelling")
_SPELLINGS = {variant: word for word, variants in _TABLES["words"].items() for variant in variants.split()}
_ENDINGS = {"n't": "not", "'ll": "will", "'re": "are", "'ve": "have", "'d": "would", "'s": "'s"}

_KEYWORDS = words(_TABLES["slips"]["keywords"])
_NO_SLIPS = words(_TABLES["slips"]["not_slips"])
_REFUSALS = words(_TABLES["slips"]["refusals"])
_RUN_TOGETHER = re.compile(
    r"not$|^.?n.?t.{0,2}$|^(?:no|un).{4}|^.no$|^not.?[a-z]{4}|n't|'nt|^[wc][oa]nt.?be|^no(?:way|chance)|wish|^i'm."
)
_ROWS = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
_VOWELS = "aeiou"


def _near(letter: str) -> str:
    row = next(row for row in _ROWS if letter in row)
    at = row.index(letter)
    return row[max(at - 1, 0) : at + 2]


def _slips(word: str) -> Iterator[str]:
    """The word with a letter dropped, swapped, added or missed. The first letter is seldom wrong."""
    for at in range(1, len(word)):
        head, letter, tail = word[:at], word[at], word[at + 1 :]
        yield head + tail
        yield head + tail[:1] + letter + tail[1:]
        for other in _near(letter):
            yield from (head + other + tail, head + letter + other + tail, head + other + letter + tail)
        if tail == "ng":
            yield f"{head}eing"
        if letter in _VOWELS:
            yield from (head + vowel + tail for vowel in _VOWELS)


_SLIPS = {
    slip: word
    for word in sorted(_KEYWORDS)
    for slip in _slips(word)
    if slip not in _NO_SLIPS and slip not in _KEYWORDS
}


def _letters(word: str) -> tuple[str, frozenset[str]]:
    return word[0], frozenset(word)


# A long word is known by its letters alone, whatever their order: "avialble".
_JUMBLES = {
    _letters(word): word for word in ("available", "unavailable", "tomorrow", "responding", "possibly")
}


def _squeezed(word: str) -> str:
    return re.sub(r"(.)\1+", r"\1", word)


# Held keys and stresses: "waay", "yesss".
_DRAWN_OUT = {_squeezed(word): word for word in words("way yes yeah yep nope sorry maybe omw cant comin")}


def _corrected(word: str) -> str:
    if _squeezed(word) in _DRAWN_OUT:
        return _DRAWN_OUT[_squeezed(word)]
    meant = _JUMBLES.get(_letters(word), "")
    return (
        meant
        if meant and abs(len(meant) - len(word)) < 2 and word not in _NO_SLIPS
        else _SLIPS.get(word, word)
    )


def may_be_a_refusal(word: str) -> bool:
    """Whether an unknown word is one slip from a word that refuses, or has one run into it."""
    return word not in _NO_SLIPS and (
        bool(_RUN_TOGETHER.search(word)) or any(_one_slip_apart(word, refusal) for refusal in _REFUSALS)
    )


def _one_slip_apart(first: str, second: str) -> bool:
    if abs(len(first) - len(second)) > 1:
        return False
    same = sum(1 for _ in takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False)))
    a, b = first[same:], second[same:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


def respell(word: str) -> list[str]:
    """The standard word or words for a lower-case one."""
    if word not in _SPELLINGS:
        word = _corrected(re.sub(r"([a-z])\1{2,}", r"\1", word))
    if word in _SPELLINGS:
        return _SPELLINGS[word].split()
    if "'" in word:
        for ending, meaning in _ENDINGS.items():
            if word.endswith(ending):
                return [*word.removesuffix(ending).split(), meaning]
    return [word]
