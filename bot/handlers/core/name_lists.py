"""Reads a list of people, such as "Otis, my husband and 2 new people"."""

import re
from dataclasses import dataclass, field

from bot.handlers.core import party_words as vocabulary
from bot.handlers.core.party_words import FUNCTION_WORDS, JOINERS, NUMBERS
from bot.language.spelling import respell
from bot.model.members import Member, Roster

UNNAMED = "guest"

_SEATING = ("picked", "picking", "grabbed", "taking", "driving")
_LONGEST_NAME = 4
# The most words that describe one person or thing, and that a cue or a predicate spans.
_LONGEST_PHRASE = 8
_TOKEN = re.compile(
    r":\+1:|\bw/o\b|\bw/|\d+(?:[:.]\d+)+\w*|'s\b|[^\W_](?:[\w-]|'(?!s\b)(?=\w))*|[,;:&+.!?()\n]",
    re.IGNORECASE,
)


@dataclass
class People:
    members: list[Member] = field(default_factory=list)
    # Names that are not on the roster, or that could be several members.
    unknown: list[str] = field(default_factory=list)
    # One entry a person: "husband", or UNNAMED.
    described: list[str] = field(default_factory=list)
    has_sender: bool = False
    # Several were mentioned with no number: "some friends".
    uncounted: bool = False
    end: int = 0

    def __bool__(self) -> bool:
        return bool(self.members or self.unknown or self.described or self.has_sender)


class Wording:
    """A sender's text as words, read against the roster. Positions count words and marks."""

    def __init__(self, roster: Roster, sender: Member, text: str) -> None:
        self._roster, self._sender = roster, sender
        self.written: list[str] = []
        for word in _TOKEN.findall(re.sub(r"^[ ,.;-]*(?:: )?", "", text.replace("\u2019", "'"))):
            # "Petras in the car".
            run_on = word[3:].endswith("s") and roster.matching(word[:-1]) and not roster.matching(word)
            self.written += [word[:-1], "'s"] if run_on else [word]
        self.words = [_spelled(word) for word in self.written]

    def word(self, at: int) -> str:
        return self.words[at] if 0 <= at < len(self.words) else ""

    def before(self, at: int) -> str:
        return " ".join(self.words[max(at - _LONGEST_PHRASE, 0) : at])

    def after(self, at: int) -> str:
        return " ".join(self.words[at : at + _LONGEST_PHRASE])

    def may_end_list(self, at: int) -> bool:
        word = self.word(at)
        return not word[:1].isalpha() or word in JOINERS or (word in FUNCTION_WORDS and word != "be")

    def name_at(self, at: int, *, cued: bool = False) -> tuple[list[Member], int]:
        """The members that a name here could mean, and the position after it."""
        for end in range(min(at + _LONGEST_NAME, len(self.words)), at, -1):
            words = self.words[at:end]
            if words[0].isdigit() or not all(word[0].isalnum() for word in words):
                continue
            found = self._roster.matching(" ".join(words))
            if found and (cued or words[1:] or not self._is_everyday_word(at)):
                # Of two people with one first name, a driver most likely means the one in their own group.
                own = [member for member in found if member.group == self._sender.group]
                return own if len(own) == 1 else found, end
        return [], at

    def _is_everyday_word(self, at: int) -> bool:
        """Whether "will" or "mark" is no name here. A capital says nothing at the start of a sentence."""
        if self.words[at] not in vocabulary.COMMON_NAMES:
            return False
        if self.written[at].istitle() and self.word(at - 1) not in ("", ".", "!", "?", "\n"):
            return self.word(at + 1) == "be"
        after = self.after(at + 1)
        if self.word(at + 1) in ("is", "'s") or vocabulary.ABOARD.match(after):
            return False
        listed = self.word(at - 1) in ("", *JOINERS) and self.word(at + 1) in (
            "",
            ".",
            "eta",
            "are",
            *JOINERS,
        )
        return not listed and (self.word(at + 1) == "be" or not vocabulary.WITH_ME.match(after))

    def people_at(self, start: int, *, strangers: bool = True, subjects: bool = False) -> People:
        """The list that starts here. Gear and pets in it are passed over.

        Only with `strangers` may an unknown word be a name. Only with `subjects` may a name have a verb
        of its own; otherwise "with Otis, Rosa can't come" ends at Otis.
        """
        people, at = People(end=start), start
        while at < len(self.words):
            end = self._read_item(people, at, at == start, strangers, subjects)
            if end == at:
                break
            people.end = at = end
            while self.word(at) in JOINERS:
                at += 1
            # Only members' names may follow each other with nothing between.
            if at == end and not self.name_at(at)[0]:
                break
        return people

    def _read_item(self, people: People, at: int, first: bool, strangers: bool, subjects: bool) -> int:
        """Adds the person or people at this position. Returns the position after them, or after a thing."""
        if self.word(at) in vocabulary.SELF:
            people.has_sender = True
            return at + 1
        found, end = self.name_at(at, cued=first and at > 0 and self.may_end_list(at + 1))
        if found and self.word(end) == "'s" and (kin := self._kind(end + 1)):
            people.described.append(f"{self.written[at]}'s {kin[0]}")
            return end + 2
        if found:
            if not subjects and self._has_own_verb(end):
                return at
            people.members += found if len(found) == 1 else []
            people.unknown += [" ".join(self.written[at:end])] if found[1:] else []
            return end
        if described := self._read_described(people, at, subjects):
            return described
        if strangers and (end := self._stranger_end(at, first)) > at:
            people.unknown.append(" ".join(self.written[at:end]))
            return end
        return self._thing_end(at)

    def _has_own_verb(self, at: int) -> bool:
        after = self.after(at)
        if self.word(at) == "will" and self.word(at + 1) in ("be", "text", "call", "arrive"):
            # "With Otis will be there at 7" only lacks a comma.
            return False
        riding = vocabulary.WITH_ME.match(after) or vocabulary.ABOARD.match(after)
        return not riding and bool(vocabulary.OWN_VERB.match(after))

    def _kind(self, at: int) -> tuple[str, bool] | None:
        """The kind of person that the word names, and whether it is plural."""
        word = self.word(at)
        if word in ("team", "teams") and self.word(at - 1) in ("dog", "k9", "k-9"):
            return "dog team", word == "teams"
        for noun in (word, vocabulary.PLURALS.get(word), word.removesuffix("s")):
            if noun in vocabulary.RELATIONS or noun in vocabulary.ANYBODY:
                return noun if noun in vocabulary.RELATIONS else UNNAMED, noun != word
        return None

    def _read_described(self, people: People, start: int, subjects: bool) -> int | None:
        """Adds people given by kind or number: "my son Theo", "2 new people", the "2" of "+2"."""
        at, count = start, 0
        while at < start + _LONGEST_PHRASE and not (self._kind(at) and not self._kind(at + 1)):
            word = self.word(at)
            groups = self._roster.groups
            if word in NUMBERS and not count:
                count = NUMBERS[word]
            elif not (
                word in vocabulary.DETERMINERS or word in vocabulary.DESCRIPTIONS or word.upper() in groups
            ):
                break
            at += 1
        if not (kind := self._kind(at)):
            bare = count and self.word(at - 1) in (*NUMBERS, "more", "extra", "new") and self._ends_count(at)
            people.described += [UNNAMED] * count * bool(bare)
            return at if bare else None
        (noun, plural), end = kind, at + 1
        # "My husband's truck" and "the medic bag" are things.
        if (not subjects and self._has_own_verb(end)) or self._continues_as_thing(end):
            return None
        if not plural and (self.name_at(end)[0] or self._stranger_end(end, first=False) > end):
            return self._read_item(people, end, False, True, subjects)
        people.described += [noun] * (count or 1 + plural)
        people.uncounted |= plural and not count
        return end

    def _continues_as_thing(self, at: int) -> bool:
        return _is_thing(self.word(at)) and not self.may_end_list(at)

    def _ends_count(self, at: int) -> bool:
        """Whether a bare number counts people, unlike those of "2 to go", "3 of us" and "+1 434 555 0172"."""
        word = self.word(at)
        return (
            self.may_end_list(at) and not word[:1].isdigit() and word not in ("to", "us", "am", "total", "or")
        )

    def _stranger_end(self, at: int, first: bool) -> int:
        def may_be_name(at: int) -> bool:
            word = self.word(at)
            known = word in FUNCTION_WORDS or word in JOINERS or word in NUMBERS or _is_thing(word)
            known = known or word in vocabulary.DETERMINERS or word in vocabulary.DESCRIPTIONS
            return word.replace("-", "").replace("'", "").isalpha() and len(word) > 1 and not known

        if not may_be_name(at):
            return at
        if self.written[at].istitle():
            end = at + 1 + (may_be_name(at + 1) and self.written[at + 1].istitle())
            return at if self._continues_as_thing(end) or self._has_own_verb(end) else end
        # With no capital to go by, it must stand where only a name would, and look like no plural or verb.
        placed = first or self.word(at - 1) in ("and", "&") or self.word(at + 1) in ("and", "&")
        inflected = re.search(r"(?:...ing|...ed|[^aeiousy]s|[^m]ies)$", self.words[at])
        verb = not first and self.word(at + 1) in (
            "up",
            "out",
            "off",
            "over",
            "a",
            "the",
            "my",
            "you",
            "it",
            "to",
        )
        return at + 1 if placed and self.may_end_list(at + 1) and not (inflected or verb) else at

    def _thing_end(self, at: int) -> int:
        """The position after a thing that a joiner follows: "the litter and"."""
        word = self.word(at)
        if word in vocabulary.DETERMINERS or word.isdigit() or word in NUMBERS or _is_thing(word):
            for end in range(at + 1, at + 5):
                if self.word(end) in ("and", "&", "+", "plus") or (
                    self.word(end) == "," and self.name_at(end + 1)[0]
                ):
                    return end
                if self.may_end_list(end) or self.name_at(end)[0]:
                    break
        return at


def _spelled(word: str) -> str:
    """The word in lower case. A slip is mended only in the verbs that put someone in a car."""
    meant = respell(word)[0] if word.islower() else ""
    return "without" if word.lower() == "w/o" else meant if meant in _SEATING else word.lower()


def _is_thing(word: str) -> bool:
    return word in vocabulary.THINGS or word.removesuffix("s") in vocabulary.THINGS
