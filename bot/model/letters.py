"""Teams' letters, and how they are said on the radio."""

from collections.abc import Collection
from itertools import count, product
from string import ascii_uppercase

_SPOKEN = (
    "Alpha Bravo Charlie Delta Echo Foxtrot Golf Hotel India Juliet Kilo Lima Mike November Oscar Papa Quebec"
    " Romeo Sierra Tango Uniform Victor Whiskey Xray Yankee Zulu"
)
_BY_LETTER = {word[0]: word for word in _SPOKEN.split()}
_BY_WORD = {word.upper(): letter for letter, word in _BY_LETTER.items()} | {"ALFA": "A", "X-RAY": "X"}


def read(word: str) -> str | None:
    word = word.upper()
    plain = word.isascii() and word.isalpha() and len(word) <= 2
    return word if plain else _BY_WORD.get(word)


def spoken(letter: str) -> str:
    return " ".join(_BY_LETTER[part] for part in letter)


def unused(taken: Collection[str]) -> str:
    """The next free letter: A to Z, then AA. None is used twice, so that the log is never in doubt."""
    every = ("".join(parts) for length in count(1) for parts in product(ascii_uppercase, repeat=length))
    return next(letter for letter in every if letter not in taken)
