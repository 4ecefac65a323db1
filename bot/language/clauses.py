"""Parts a reply into clauses, and marks those that ask."""

from bisect import bisect_right
from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property

from bot.language.instants import Day
from bot.language.mentions import TIME, Mention, find_mentions
from bot.language.phrasebook import book
from bot.language.senses import Phrase, Sense
from bot.language.spelling import words
from bot.language.tokens import Token, phrase, word_at
from bot.model.phrases import fold
from bot.model.writer import ANYONE, Writer

STOPS = frozenset((".", "?", ";", "\n"))
PAUSES = frozenset((",", "--", "(", ")", "/"))
_CONJUNCTIONS = words("but so though although however because then if unless otherwise except")
_SIGNS = words("_tick _cross _thumb _shrug")
_GREETINGS = words("hey hi hello ugh argh well ok hmm um damn dang darn lol")
_BEFORE_WHETHER = words("sure know see even check checking seeing out unsure")
_UNSAID = frozenset((":", "=", "-", "<", ">", "#", "_"))
_QUESTION = phrase(
    """(?:where|when|what|who|how|why|which)(?! we | i | you )(?: \\w+){0,2} (?:is|are|do|does|did|should|
    can|will|was|'s)|what time|(?:do you )?(?:still )?(?:want|need) (?:me|us)|how (?:many|long|far)|
    any (?:word|update|news|idea)|(?:do|did|are|can|could|will|would|have) (?:you|they|we still|anyone|
    someone)|(?:is|does|has) (?:anyone|anybody)"""
)
_OPENING_QUESTION = phrase(
    """(?:is|are|was|has) (?:it|this|that|there|he|she|the|we)|(?:did|does|is) (?!not|_\\w+|going|coming)\\w+|
    (?:should|shall|can|could|do|am|may|will|would) (?:i|we)|who|anyone|anybody"""
)


@dataclass(eq=False)
class Clause:
    # The mark or conjunction that it follows.
    opener: str = ""
    tokens: list[Token] = field(default_factory=list)
    # What its time and day tokens say, by position.
    times: dict[int, Mention] = field(default_factory=dict)
    days: dict[int, Day] = field(default_factory=dict)
    # It is worded as a question; it merely ends in a question mark.
    asks: bool = False
    queried: bool = False

    # It opens a sentence, or follows a "but".
    fronted: bool = False
    writer: Writer = ANYONE

    @property
    def conditional(self) -> bool:
        return self.opener in ("if", "unless")

    @cached_property
    def words(self) -> list[str]:
        return [token.word for token in self.tokens]

    @cached_property
    def text(self) -> str:
        return " ".join(self.words)

    @cached_property
    def phrases(self) -> list[Phrase]:
        """Every word, under the entry of the vocabulary that explains it."""
        return [
            Phrase(
                Sense(sense) if sense else self._whose(self.tokens[start]),
                start,
                end,
                self.between(start, end),
            )
            for sense, start, end in book("answers").explain(self.words)
        ]

    @cached_property
    def senses(self) -> frozenset[Sense]:
        return frozenset(phrase.sense for phrase in self.phrases)

    def _whose(self, token: Token) -> Sense:
        name = fold(token.raw)
        if "'" in token.raw or (name not in self.writer.others and name[4:]):
            name = name.removesuffix("s")
        if name in self.writer.name:
            return Sense.SELF
        return Sense.NAME if name in self.writer.others else Sense.UNKNOWN

    def phrase_at(self, at: int) -> int:
        """The index of the phrase that holds the word at this position."""
        return bisect_right(self.phrases, at, key=lambda one: one.start) - 1

    def sense_at(self, index: int) -> Sense | None:
        return self.phrases[index].sense if 0 <= index < len(self.phrases) else None

    def past(self, index: int, skipped: Container[Sense | None]) -> int:
        """The index of the first phrase from this one on whose sense is not among those skipped."""
        while index < len(self.phrases) and self.phrases[index].sense in skipped:
            index += 1
        return index

    def is_a_proper_noun(self, index: int) -> bool:
        """Whether a phrase is unknown and capitalised in mid-sentence, as a place's or a person's name is."""
        one = self.phrases[index]
        inside = index > 0 or self.between(1, 3) in ("and i", "and me")
        return one.sense is Sense.UNKNOWN and inside and self.typed(one).istitle()

    def typed(self, phrase: Phrase) -> str:
        return " ".join(token.raw for token in self.tokens[phrase.start : phrase.end] if token.raw)

    def between(self, start: int, end: int) -> str:
        return " ".join(self.words[max(start, 0) : max(end, 0)])


def split_clauses(tokens: Sequence[Token], today: date, writer: Writer = ANYONE) -> list[Clause]:
    marked = find_mentions(tokens, today)
    plain = [token for token, _ in marked]
    clauses = [Clause()]
    for at, (token, said) in enumerate(marked):
        word, clause = token.word, clauses[-1]
        if word in _SIGNS or (word in _GREETINGS and not clause.tokens and not clause.conditional):
            clauses += [Clause(",", [token]), Clause(",")]
        elif _parts(plain, at):
            clause.queried |= word == "?"
            if clause.tokens:
                clauses.append(Clause(word))
            elif word.isalpha() and (clause.opener != "but" or word in ("if", "unless")):
                clause.fronted = clause.opener not in (",", "(", "--")
                clause.opener = word
        elif word not in _UNSAID and word not in PAUSES and word not in STOPS and word != "+":
            if word[0] in "wahdcisn" and not clause.asks and _asks(plain, at, not clause.tokens):
                clause = Clause(",", asks=True)
                clauses.append(clause)
            if isinstance(said, Mention):
                clause.times[len(clause.tokens)] = said
            elif said:
                clause.days[len(clause.tokens)] = said
            clause.tokens.append(token)
    return [replace(clause, writer=writer) for clause in clauses if clause.tokens]


def _parts(tokens: Sequence[Token], at: int) -> bool:
    before, word, after = word_at(tokens, at - 1), tokens[at].word, word_at(tokens, at + 1)
    if word in ("so", "then"):
        idiom = ("or", "think", "hope", "not", "if", "until", "after", "by", "before", "am", "guess")
        return before not in idiom and after not in ("far", "sorry")
    if word == "otherwise" and before == "hear":
        return False
    if word == "if":
        return before not in _BEFORE_WHETHER or (word_at(tokens, at - 2), before) == ("me", "know")
    if word in (":", "-"):
        return before in ("yes", "no", "yeah", "sorry", "maybe", "correction") or after in ("yes", "no")
    if before in ("eta", "etd") and after == TIME:
        return False
    return word in STOPS or word in PAUSES or word in _CONJUNCTIONS


def _asks(tokens: Sequence[Token], at: int, opening: bool) -> bool:
    ahead = " ".join(token.word for token in tokens[at : at + 4])
    if opening:
        return bool(_OPENING_QUESTION.match(ahead) or _QUESTION.match(ahead))
    # "Not sure when I can" and "I can do whatever" ask nothing.
    asked = _QUESTION.match(ahead) and word_at(tokens, at - 1) not in (
        "i",
        "we",
        "you",
        "really",
        "still",
        "not",
        "know",
        "sure",
    )
    return (
        bool(asked) and word_at(tokens, at + 1) not in ("i", "work") and word_at(tokens, at - 1) != "_count"
    )
