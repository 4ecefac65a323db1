"""Finds listed phrases among a message's words, and the words that no phrase explains.

A book is a TOML file in `vocabulary/`. Each key of its `[phrases]` is a sense, and holds phrases in standard
spelling, parted by line breaks or semicolons:

    on my/our way       either word
    (head out, roll)    either run of words
    [right] now         optional; it may hold commas too
    <base>              any phrase of that key in `[lists]`
    _number             any whole number
    ^ and $             the start and the end of the words searched
"""

import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from importlib.resources import files
from typing import NamedTuple

NUMBER = "_number"
UNKNOWN = ""

_PARTS = re.compile(r"[()\[\],]|[^\s()\[\],]+")
_CLOSERS = {"(": ")", "[": "]"}


class Found(NamedTuple):
    # `UNKNOWN` for a word that is in no phrase.
    sense: str
    start: int
    end: int


class _State(NamedTuple):
    """A point within phrases: the words that may come next, and the sense of a phrase that ends here."""

    following: Mapping[str, tuple["_State", ...]]
    sense: int | None = None


class Phrasebook:
    def __init__(self, phrases: Mapping[str, Iterable[str]], lists: Mapping[str, str] | None = None) -> None:
        self._senses = list(phrases)
        self._lists = lists or {}
        self._root = _either(
            self._compile(_PARTS.findall(phrase), _State({}, rank))
            for rank, listed in enumerate(phrases.values())
            for phrase in listed
        )

    def explain(self, words: Sequence[str]) -> list[Found]:
        """Cut the words into phrases so that the fewest are left over, and then into the fewest phrases.

        Of two senses that fit the same words, the one that stands first in the book wins.
        """
        # For each position: words left over from there on, phrases from there on, and the first of them.
        best = [(0, 0, Found(UNKNOWN, len(words), len(words)))] * (len(words) + 1)
        for at in range(len(words) - 1, -1, -1):
            left, count, _ = best[at + 1]
            best[at] = (left + 1, count + 1, Found(UNKNOWN, at, at + 1))
            for found in self.starting(words, at):
                left, count, _ = best[found.end]
                if (left, count + 1) <= best[at][:2]:
                    best[at] = (left, count + 1, found)
        cut, at = [], 0
        while at < len(words):
            cut.append(best[at][2])
            at = cut[-1].end
        return cut

    def opens_with(self, word: str) -> bool:
        return word in self._root.following

    def starting(self, words: Sequence[str], at: int) -> Iterator[Found]:
        """Each phrase that starts at this position, shortest first."""
        states = [self._root, *(() if at else self._root.following.get("^", ()))]
        for end in range(at + 1, len(words) + 1):
            word = words[end - 1]
            keys = (word, NUMBER) if word.isdecimal() else (word,)
            states = [after for state in states for key in keys for after in state.following.get(key, ())]
            if not states:
                return
            if end == len(words):
                states += [after for state in states for after in state.following.get("$", ())]
            if ranks := [state.sense for state in states if state.sense is not None]:
                yield Found(self._senses[min(ranks)], at, end)

    def _compile(self, parts: list[str], then: _State) -> _State:
        """The state that reads these parts of a phrase and goes on to `then`."""
        branches = _branches(parts)
        if branches[1:]:
            return _either(self._compile(branch, then) for branch in branches)
        for item in reversed(list(_items(parts))):
            if item[0] in _CLOSERS:
                inner = self._compile(item[1:-1], then)
                then = _either((inner, then)) if item[0] == "[" else inner
            elif item[0].startswith("<"):
                then = self._compile(_PARTS.findall(", ".join(entries(self._lists[item[0][1:-1]]))), then)
            else:
                then = _State(dict.fromkeys(item[0].split("/"), (then,)))
        return then


def _items(parts: Sequence[str]) -> Iterator[list[str]]:
    """Each word, and each whole bracket."""
    depth = start = 0
    for at, part in enumerate(parts):
        depth += (part in _CLOSERS) - (part in _CLOSERS.values())
        if not depth:
            yield list(parts[start : at + 1])
            start = at + 1
    if depth:
        raise ValueError(f"The brackets do not match in: {' '.join(parts)}")


def _branches(parts: Sequence[str]) -> list[list[str]]:
    branches: list[list[str]] = [[]]
    for item in _items(parts):
        if item == [","]:
            branches.append([])
        else:
            branches[-1] += item
    return branches


def _either(states: Iterable[_State]) -> _State:
    following: dict[str, tuple[_State, ...]] = {}
    senses = []
    for state in states:
        for word, after in state.following.items():
            following[word] = following.get(word, ()) + after
        senses += [] if state.sense is None else [state.sense]
    return _State(following, min(senses, default=None))


def entries(text: str) -> list[str]:
    return [entry.strip() for entry in re.split(r"[;\n]", text) if entry.strip()]


@cache
def vocabulary(name: str) -> dict[str, dict[str, str]]:
    """The tables of one file in `vocabulary/`."""
    return tomllib.loads((files(__package__) / "vocabulary" / f"{name}.toml").read_text(encoding="utf-8"))


@cache
def book(name: str) -> Phrasebook:
    """A shipped book. It is built on first use, so commands that read no reply do not wait for it."""
    tables = vocabulary(name)
    return Phrasebook(
        {sense: entries(text) for sense, text in tables["phrases"].items()}, tables.get("lists")
    )
