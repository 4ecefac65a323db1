"""Finds the questions that the bot can answer: where, when, is it still on, who is in command, who is going.

The phrases are in `vocabulary/queries.toml`. A clause is understood only if they explain its every word.
Short of that its topic may be guessed, and its words then stay among those that need a person.
"""

import re
from collections.abc import Callable, Sequence
from enum import StrEnum
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from bot.language.markup import own_lines, plain
from bot.language.phrasebook import UNKNOWN, Phrasebook, book, entries, vocabulary
from bot.language.spelling import words
from bot.language.tokens import Token, tokenize
from bot.model.conference import Vocabulary


class About(StrEnum):
    WHERE = "where"
    WHEN = "when"
    ON = "on"
    COMMAND = "command"
    CALL = "call"
    GDO = "gdo"
    WHO = "who"


GROUP, SEARCH, MEMBER = "_group", "_search", "_member"


class Named(NamedTuple):
    kind: str
    word: str


class Query(NamedTuple):
    about: tuple[About, ...] = ()
    # The question, and the words that it does not explain, each as typed. A guess is in both.
    question: str = ""
    rest: str = ""
    # Every clause is a question, though some may be only guessed at.
    only_asks: bool = False
    named: tuple[Named, ...] = ()

    @property
    def whole(self) -> bool:
        """Whether the message is wholly understood as a question."""
        return bool(self.about) and not self.rest

    def names(self, kind: str) -> list[str]:
        return [name.word for name in self.named if name.kind == kind]


class Names(NamedTuple):
    """What a question may name, in lower case."""

    groups: frozenset[str] = frozenset()
    titles: frozenset[str] = frozenset()
    is_member: Callable[[str], object] = frozenset[str]().__contains__
    vocabulary: Vocabulary | None = None


_CLAUSE_END = re.compile(r"(?:[?!;,\n\u2014\u2026]|\.(?!\w)|\.\.| -+ )[\s?!.,;]*")
_MOST_CLAUSES = 12
_LONGEST = 320
# Marks, and the pictures that say nothing of trouble.
_PAUSES = frozenset(
    " ?!.,;:-()/\u2014\U0001f64f\U0001f642\U0001f914\U0001f605\U0001f602\U0001f634\U0001f60a\U0001f600"
    "\U0001f4cd\U0001f5fa\u23f0\U0001f440\U0001f4de\U0001f697\u2753\U0001f91e"
)
_KEY_WORDS = words(
    """where when what time address directions location parking should still else going needed charge update
    anyone command dispatch search staging"""
)
_VERBS = words("do does did should shall can could will would am are have has may is from in for of")
_ASKS = re.compile(
    r"(?:where|what|who|whose|which|hows?|am i|worth|any\w*|whens|when (?:'s|do|does|should|is|are|am)"
    r"|is|are|do|does|did|has|should)\b(?! not| \d)"
)
_BEFORE_NAME = words("is are has have did will and or _member")
# A title may say "lost" or "injured", so its words count only where they must be naming the search.
_BEFORE_TITLE = words("for on at about to in is the _search")
_NO_TITLE = words("the a an at in on of for to near and is base search")
# With no stop before it, a question must open as only a question does, and not hang on the word before.
_OPENS = words("where what who which how is are am do does did has any anyone anybody should")
_OPENS_TOO = re.compile(
    r"when (?:do|should|is|are|am)\b|(?:need|send|resend) |(?:address|addy|directions)\b|can (?:you|i|we) "
)
_BINDS = words(
    """if unless whether when until once because know knows idea sure see ask asked asking on of for with to
    about from the a an no not do have got get i we he she they that who what or"""
)


def read_query(text: str, names: Names | None = None) -> Query:
    """The questions in a message, and its other words."""
    names = names or Names()
    ends = [0, *(end.end() for end in _CLAUSE_END.finditer(text[:_LONGEST])), len(text)]
    if len(text) > _LONGEST or len(ends) > _MOST_CLAUSES + 2:
        return Query(rest=text)
    clauses = [_read_clause(text[a:b], names) for a, b in pairwise(ends) if a < b]
    only_asks = all(clause.only_asks for clause in clauses)
    if not only_asks:
        # Among other words, "directions" alone may be an item in a list, and "sorry" may be half of a no.
        clauses = [
            clause
            if clause.about and ("?" in clause.question or clause.question.split()[1:])
            else Query(rest=clause.rest or clause.question)
            for clause in clauses
        ]
    about = tuple(dict.fromkeys(one for clause in clauses for one in clause.about))
    if not about:
        return Query(rest=text)
    rest = "".join(clause.rest for clause in clauses).strip(" \n,;-\u2014")
    return Query(
        about,
        "".join(clause.question for clause in clauses).strip(" \n,;"),
        re.sub(r",? (?:and|but)$", "", rest),
        only_asks,
        tuple(name for clause in clauses for name in clause.named),
    )


def _read_clause(text: str, names: Names, *, cut: bool = True) -> Query:
    """One clause. A courtesy comes back as a question about nothing."""
    if "://" in text or "www." in text:
        return Query(rest=text)
    tokens = tokenize(own_lines(plain(text)), names.vocabulary)
    said, named = _with_names([t for t in tokens if t.word != "\n" and not _is_a_pause(t)], names)
    spelled = [token.word for token in said]
    about: list[About] = []
    start = lead = 0
    for found in book("queries").explain(spelled):
        unasked = found.sense.endswith("?") and "?" not in text
        if found.sense == UNKNOWN or unasked or (found.sense == "tail" and not about):
            about, start = [], found.end
        elif found.sense not in ("courtesy", "tail"):
            start = found.start if start and not about else start
            about.append(About(found.sense.removesuffix("?")))
        elif found.start == lead:
            lead = found.end
    if not start:
        return Query(tuple(about), text, "", True, named)
    asks = _ASKS.match(" ".join(spelled[lead:])) is not None
    # "What channel are we on" is one question, and not two.
    if cut and about and not asks and (at := _opening(text, said, start)):
        query = _read_clause(text[at:], names, cut=False)
        if query.whole:
            return query._replace(rest=text[:at], only_asks=False)
    if (asks or "?" in text) and (guess := _guess(spelled)):
        tells = any(
            word in ("i", "we", "my") and before not in _VERBS for before, word in pairwise(["", *spelled])
        )
        return Query((guess,), text, text, not tells, named)
    return Query(rest=text)


def _is_a_pause(token: Token) -> bool:
    return bool(token.raw) and _PAUSES.issuperset(token.raw)


def _guess(spelled: Sequence[str]) -> About | None:
    for about, terms in _guesses():
        if all(any(any(term.starting(spelled, at)) for at in range(len(spelled))) for term in terms):
            return about
    return None


@cache
def _guesses() -> list[tuple[About, list[Phrasebook]]]:
    tables = vocabulary("queries")
    return [
        (About(about), [Phrasebook({about: [term]}, tables["lists"]) for term in line.split("+")])
        for about, text in tables["guesses"].items()
        for line in entries(text)
    ]


@cache
def _spellings() -> dict[str, str]:
    """Each word in the book as itself, and each key word with a letter dropped, doubled or swapped."""
    slips = {
        slip: word
        for word in _KEY_WORDS
        for at in range(1, len(word))
        for slip in (
            word[:at] + word[at + 1 :],
            word[: at + 1] + word[at:],
            word[:at] + word[at + 1 : at + 2] + word[at] + word[at + 2 :],
        )
        if len(slip) > 3
    }
    listed = " ".join(text for table in vocabulary("queries").values() for text in table.values())
    return slips | {word: word for word in re.findall(r"[a-z]+", listed)}


def _with_names(tokens: Sequence[Token], names: Names) -> tuple[list[Token], tuple[Named, ...]]:
    """The tokens with slips mended and each name as its kind, and the names."""
    said: list[Token] = []
    named = []
    for token in tokens:
        raw, last = token.raw.lower(), said[-1].word if said else ""
        word = _spellings().get(token.word)
        if raw in names.groups:
            word = GROUP
        elif raw in names.titles and raw not in _NO_TITLE and last in _BEFORE_TITLE:
            word = SEARCH
        elif not word and last in _BEFORE_NAME and raw.isalpha() and names.is_member(raw):
            word = MEMBER
        if word in (GROUP, SEARCH, MEMBER):
            named.append(Named(word, raw))
        if not word == last == SEARCH:
            said.append(Token(word or token.word, token.raw))
    return said, tuple(named)


def _opening(text: str, tokens: Sequence[Token], start: int) -> int:
    """Where in the text a question begins that follows other words with no stop, or 0 if it may not."""
    first, opening = tokens[start], " ".join(token.word for token in tokens[start : start + 3])
    if tokens[start - 1].word in _BINDS or not (first.word in _OPENS or _OPENS_TOO.match(opening)):
        return 0
    places = [match.start() for match in re.finditer(rf"\b{re.escape(first.raw[:2])}", text)]
    typed = [at for at in places if plain(text[at:]).startswith(first.raw)]
    later = sum(token.raw.startswith(first.raw) for token in tokens[start:])
    return typed[-later] if first.raw and later <= len(typed) else 0
