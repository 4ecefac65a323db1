"""Finds which of several searches a message names, by a word that only its description holds."""

import re
from collections.abc import Collection, Mapping
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from bot.language.phrasebook import vocabulary
from bot.model.phrases import fold

_WORD = re.compile(r"[^\W_]+(?:['\u2019][^\W_]+)*")
_AGE = re.compile(r"\b(\d\d?) ?(?:yo|y o|yom|yof|yrs? old|years? old)\b")
_OLDEST_CHILD, _YOUNGEST_ELDER = 12, 70
_GOING = re.compile(r"\b(?:head(?:ing|ed)|going|driving|rolling)$", re.IGNORECASE)


class Mention(NamedTuple):
    search: int
    # The characters of the name, with its "for the" and its "search".
    start: int
    end: int
    # It says which search the message is for. Otherwise it may be only a place or a person.
    pointed: bool
    # It does so in so many words: "for Chesapeake", "the Chesapeake search", "Chesapeake: ...".
    led: bool


@cache
def listed_as(kind: str) -> frozenset[str]:
    return frozenset(vocabulary("searches")["words"][kind].split())


def _alike(description: str) -> set[str]:
    """A description's words, and others for the same kind of subject."""
    words = set(fold(description).split())
    for age in map(int, _AGE.findall(fold(description))):
        words |= {"child"} if age <= _OLDEST_CHILD else {"elderly"} if age >= _YOUNGEST_ELDER else set()
    rows = [set(row.split()) for row in vocabulary("searches")["alike"].values()]
    return words.union(*(row for row in rows if row & words))


def mentions(text: str, descriptions: Mapping[int, str], taken: Collection[str] = ()) -> list[Mention]:
    """Each place where a text names one of the searches. Words in `taken` name something else."""
    found = list(_WORD.finditer(text))
    words = [fold(match[0]) for match in found]
    alike = {key: _alike(description) for key, description in descriptions.items()}

    def joined(at: int) -> bool:
        """Whether no mark parts this word from the one before it."""
        return 0 < at < len(words) and text[found[at - 1].end() : found[at].start()].isspace()

    named: list[Mention] = []
    end = 0
    for at, word in enumerate(words):
        owners = [key for key, theirs in alike.items() if word in theirs]
        if at < end or len(owners) != 1 or word in taken or not _could_name(word):
            continue
        own = fold(descriptions[owners[0]]).split()
        pairs = set(pairwise(own))
        start, end = at, at + 1
        while joined(start) and (words[start - 1], words[start]) in pairs and not _links(words[start - 1]):
            start -= 1
        while joined(end) and (words[end - 1], words[end]) in pairs and not _links(words[end]):
            end += 1
        while joined(start) and words[start - 1] in ("the", "missing", "lost", "little"):
            start -= 1
        before = words[start - 1] if joined(start) else ""
        led, tailed = before in listed_as("leads"), joined(end) and words[end] in listed_as("tails")
        alone = word in own and not (joined(start) and joined(end))
        pointed = before not in listed_as("elsewhere") and (led or tailed or alone)
        end += tailed
        first, last = found[start - led].start(), found[end - 1].end()
        named.append(Mention(owners[0], first, last, pointed, led or tailed or text[last:].startswith(":")))
    return named


def _could_name(word: str) -> bool:
    return len(word) > 2 and not word.isdecimal() and word not in listed_as("common")


def _links(word: str) -> bool:
    return word in listed_as("leads") or word in listed_as("elsewhere")


def without(text: str, named: Collection[Mention]) -> str:
    """The text with these names taken out."""
    for mention in sorted(named, key=lambda one: -one.start):
        before = text[: mention.start].rstrip()
        # "Heading to Sherando" is still heading somewhere.
        bound = _GOING.search(before) and text[mention.start :].lower().startswith("to ")
        text = f"{before} {'to base ' if bound else ''}{text[mention.end :].lstrip()}"
    return re.sub(r"\s+(?=[,.;:!?])", "", text).strip(" ,;:-")


def chosen(text: str, descriptions: Mapping[int, str]) -> list[int]:
    """The searches, given oldest first, that an answer to "which?" picks. None if it says anything else."""
    named, keys = mentions(text, descriptions), list(descriptions)
    rest = set(fold(without(text, named)).split()) - listed_as("padding") - listed_as("tails")
    if "?" in text:
        return []
    if named:
        picked = list(dict.fromkeys(mention.search for mention in named))
        return picked if rest <= {"yes", "y", "and"} else []
    for kind, picked in (("first", keys[:1]), ("last", keys[-1:]), ("every", keys)):
        if rest and rest - {"of", "them"} <= listed_as(kind) and (kind == "every" or len(keys) == 2):
            return picked
    return []
