"""Gives each word of a report its sense, from vocabulary/groups.toml."""

import re
from collections.abc import Collection, Iterator
from datetime import timedelta

from bot.language.clauses import Clause
from bot.language.phrasebook import UNKNOWN, book, vocabulary
from bot.language.spelling import words

WORDS = {kind: words(listed) for kind, listed in vocabulary("groups")["words"].items()}

# Left over anywhere in a report, these may change its counts or its times.
_WEIGHTY = words("not no never _figure _cross").union(*map(words, vocabulary("spelling")["zones"].values()))
_GROUP = re.compile(r"\w{2,}rg|\w+sar|delmarva")
_LABEL = re.compile(r"(?!no|or |down |less )[a-z]+(?<!ing)(?<!ed) [\d.]+")
_AFTER_A_GOVERNOR = words("is are has have will can sending for")
_LONGEST_OBJECT = 3
_WITHIN_AN_OBJECT = words("the a an our my his her their of and at in")


class Explained:
    """A clause, with the sense of each word.

    `timed` holds the positions of the times that were put to use, and `tallies` gives each count as typed.
    """

    def __init__(self, clause: Clause, timed: Collection[int], tallies: Iterator[str]) -> None:
        self.clause, self.timed = clause, bool(timed)
        self.words = [word if at in timed else _kind(clause, at) for at, word in enumerate(clause.words)]
        cut = book("groups").explain(self.words)
        self.senses = [found.sense for found in cut for _ in range(found.start, found.end)]
        for at in range(1, len(self.words)):
            if self.senses[at] == UNKNOWN and self._is_a_label(at):
                self.senses[at - 1 : at + 1] = ["label"] * 2
        self.levels = [at for at, word in enumerate(self.words) if word in ("_count", "_level")]
        self._tallies = {at: next(tallies) for at in self.levels}

    def _is_a_label(self, at: int) -> bool:
        """Whether a number names a thing, after a strange noun or a capital: "type 2", "Support 21"."""
        if self.senses[at - 1] == UNKNOWN:
            return bool(_LABEL.fullmatch(f"{self.words[at - 1]} {self.words[at]}"))
        capital = self.senses[at - 1] == "offer" and self.clause.tokens[at - 1].raw.istitle()
        return capital and self.words[at].isdecimal() and 20 < int(self.words[at]) < 100

    def has(self, *senses: str) -> bool:
        return any(sense in self.senses for sense in senses)

    def origins(self) -> list[str]:
        """The places that its counts set out from."""
        return [
            self.typed(at)
            for at, word in enumerate(self.words)
            if (word, self.senses[at]) == ("_name", "origin")
        ]

    def typed(self, at: int) -> str:
        time = self.clause.times.get(at)
        if time and time.clock and not self.words[at].isdecimal():
            return f"{time.clock.hour:02}{time.clock.minute:02}"
        return self._tallies.get(at) or self.clause.tokens[at].raw or self.words[at].strip("_")

    def _own_words(self) -> int:
        """Where the clause turns from its counts to another topic."""
        start = max(self.levels, default=0)
        turns = (at for at in range(start, len(self.words)) if self.senses[at] in ("topic", "polling"))
        return next(turns, len(self.words))

    def unknown(self) -> list[int]:
        """The words in no phrase, but for a preamble, a short object ("from the old mill") and a remark."""
        left: list[int] = []
        free = 0
        for at, sense in enumerate(self.senses[: self._own_words()]):
            if sense == "opens" and self.levels and at < self.levels[0]:
                left = []
            if sense == UNKNOWN and not free:
                left.append(at)
            elif sense == "object":
                free = _LONGEST_OBJECT
            elif self.words[at] not in _WITHIN_AN_OBJECT:
                free = free - 1 if sense == UNKNOWN else 0
        return left

    def strange(self, timed: bool) -> list[int]:
        """The unknown words that cannot be let pass.

        A list of counts is a sign of a report, and so is a time to leave or arrive. Each excuses one word,
        unless that could be the verb of the counts or their owner: "swapped", "Shenandoah is sending".
        """
        left = self.unknown()
        governs = any(
            self.words[at].endswith(("ed", "ing")) or self.clause.between(at + 1, at + 2) in _AFTER_A_GOVERNOR
            for at in left
        )
        return left if governs or len(left) > timed + (len(self.levels) > 1) else []

    def weighty(self) -> list[int]:
        """Denials, numbers and second thoughts that belong to nothing else in the clause."""
        if not self.levels and (self.has("topic", "polling") or self.clause.conditional):
            return []
        offers = any(self.senses[at] != "lost" for at in self.levels)
        # In "2 FTM leaving probably 1900" the doubt is the hour's.
        hedged = max(self.levels, default=0) if self.timed else len(self.words)
        return [
            at
            for at, word in enumerate(self.words[: self._own_words()])
            if self.senses[at] == "retracts"
            or (self.senses[at] == "unsure" and at < hedged + bool(self.levels))
            or (
                self.senses[at] == UNKNOWN
                and (word in _WEIGHTY or word.isdecimal() or (offers and word in WORDS["absent"]))
            )
        ]


def is_known(word: str) -> bool:
    """Whether the word has a sense on its own, and so is not a name."""
    return any(book("groups").starting(("", word, ""), 1))


def _kind(clause: Clause, at: int) -> str:
    """The word as the vocabulary knows it. A bare number that is no time is a number again."""
    word, raw = clause.tokens[at]
    if re.fullmatch(r"0\d\d|\d{3}\.\d+", word):
        return "_code"
    if (time := clause.times.get(at)) and time.bare and time.length:
        return str(time.length // timedelta(minutes=1))
    if time and time.bare and time.clock and clause.between(at - 1, at) not in ("at", "by", "the"):
        return f"{time.clock.hour:02}{time.clock.minute:02}"
    if _GROUP.fullmatch(word):
        return "_group"
    placed = clause.between(at - 2, at).split()
    named = raw.istitle() and (
        {"at", "in", "to", "for", "of", "on", "from"} & set(placed)
        or clause.between(at + 1, at + 2) == "crew"
    )
    return "_name" if named and word not in _WEIGHTY and not is_known(word) else word
