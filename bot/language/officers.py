"""Reads an officer's plain words as the command that they stand for: a find, a duty, an authorisation."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from bot.language.markup import own_lines, plain
from bot.language.phrasebook import UNKNOWN, book, entries, vocabulary
from bot.language.tokens import Token, tokenize
from bot.model.conference import Duty, Vocabulary
from bot.model.readings import MAX_LENGTH


class Act(StrEnum):
    """What words may ask for. Of several in one message, the one that stands first here is read."""

    FIND = auto()
    SUSPEND = auto()
    TURN = auto()
    TAKE = auto()
    AUTHORIZE = auto()
    ASSIGN = auto()
    LEVEL = auto()


@dataclass(frozen=True)
class OfficerReading:
    act: Act
    # No word is left over, and none is a reason to doubt.
    whole: bool
    duty: Duty | None = None
    # The member who is named to the duty, or the authority and its mission number.
    who: str = ""
    # A level's code, or a find's status. Empty if the words do not settle the status.
    code: str = ""
    # After a find, whether teams are to keep coming. None if the words do not say.
    hold: bool | None = None
    # Beside the report, it speaks of one of our own people, who may be the one that is hurt.
    of_ours: bool = False


class _Phrase(NamedTuple):
    sense: str
    tokens: Sequence[Token]


class _Clause(NamedTuple):
    phrases: list[_Phrase]
    # The mark that ends it.
    mark: str


_NAME = "_name"
_LONGEST_WORD = 15
_MARKS = frozenset((",", ".", ";", "?", "\n", "--", "(", ")"))
_STATES = frozenset(("well", "hurt", "dead", "alive", "grave", "status_1", "status_2", "status_3"))
_DOUBTS = frozenset(("not", "if", "unsure", "asks", "need"))
_HARMLESS = frozenset(("filler", "travel", "so", "we_are"))
_MISSION = re.compile(r"(?<![\w-])(?:[a-z]{1,4}-?)?\d{2,4}-\d{2,5}(?![\w-])|(?<=#)\d{3,}", re.IGNORECASE)


def read_officer(
    text: str, is_name: Callable[[str], bool], team: Vocabulary | None = None, *, after_find: bool = False
) -> OfficerReading | None:
    """What the words report or order. None if nothing, or if it is denied, asked, supposed or long past.

    `after_find` is for a writer who has just reported a find, so that the subject's state alone adds to it.
    """
    if len(text) > MAX_LENGTH:
        return None
    clauses = list(_clauses(tokenize(own_lines(plain(text)), team), is_name))
    everything = [phrase for clause in clauses for phrase in clause.phrases]
    stated = list(_stated(clauses))
    if any(phrase.sense == "never_mind" for phrase in everything):
        return None
    if not stated:
        adds = after_find and "?" not in text and _is_of_the_subject(everything)
        return (
            _find(OfficerReading(Act.FIND, whole=False), [one.sense for one in everything]) if adds else None
        )
    act, phrase, before = min(stated, key=lambda one: list(Act).index(one[0]))
    rest = [other for other in everything if other is not phrase]
    # "Ok" is a state only in a find.
    harmless = (other.sense in _HARMLESS or other.tokens[0].word in ("ok", "and", "now") for other in rest)
    reading = OfficerReading(act, whole=all(harmless))
    detail = phrase.sense.partition("_")[2]
    match act:
        case Act.FIND:
            # Whoever stands just before "found" made the find.
            finder = [other for other in before[-2:] if other.sense in ("ours", "we_are")]
            return _find(
                reading, [other.sense for other in everything if not any(other is f for f in finder)]
            )
        case Act.TAKE:
            return replace(reading, duty=Duty(detail))
        case Act.ASSIGN:
            name = " ".join(token.raw.removesuffix("'s") for token in phrase.tokens if token.word == _NAME)
            return replace(reading, duty=Duty(detail), who=name)
        case Act.AUTHORIZE:
            return replace(reading, who=_authority(text))
        case _:
            return replace(reading, code=detail)


def _clauses(tokens: list[Token], is_name: Callable[[str], bool]) -> Iterator[_Clause]:
    start = 0
    for at, token in enumerate([*tokens, Token(".", "")]):
        if token.word in _MARKS:
            if at > start:
                yield _Clause(_explained(tokens[start:at], is_name), token.word)
            start = at + 1


def _explained(tokens: list[Token], is_name: Callable[[str], bool]) -> list[_Phrase]:
    """A clause as phrases. Only a word that no phrase explains can be a name, since Will may be a member."""
    words = [
        "0" if token.word[0].isdigit() and not token.word.isdecimal() else token.word for token in tokens
    ]
    cut = book("officers").explain(words)
    mended = {one.start: word for one in cut if one.sense == UNKNOWN and (word := _meant(words[one.start]))}
    if mended:
        words = [mended.get(at, word) for at, word in enumerate(words)]
        cut = book("officers").explain(words)
    titles = ("mr", "mrs", "ms", "miss", *_listed("authority"))
    titled = {at for at in range(1, len(words)) if words[at - 1] in titles and tokens[at].raw.istitle()}
    # A guest is on no roster: "Rae is hurt".
    titled |= {
        at
        for at in range(len(words) - 1)
        if tokens[at].raw.istitle() and words[at + 1] in ("is", "fell", "collapsed", "got")
    }
    if names := [
        one.start
        for one in cut
        if one.sense == UNKNOWN
        and words[one.start] not in titles
        and (one.start in titled or is_name(tokens[one.start].raw.removesuffix("'s").lstrip("@")))
    ]:
        for at in names:
            words[at], tokens[at] = _NAME, Token(_NAME, tokens[at].raw.lstrip("@"))
        cut = book("officers").explain(words)
    return [_Phrase(one.sense, tokens[one.start : one.end]) for one in cut]


def _meant(word: str) -> str:
    """The key word that a slip of the thumb stands for, or ""."""
    known = _spellings()
    if word in known.values() or word in _listed("unmended") or len(word) > _LONGEST_WORD:
        return ""
    return next((known[short] for short in (word, *_shortened(word)) if short in known), "")


def _shortened(word: str) -> list[str]:
    return [word[:at] + word[at + 1 :] for at in range(1, len(word))]


@cache
def _spellings() -> dict[str, str]:
    """Key words, whole and with a letter dropped. Two spellings are one slip apart if they share a key."""
    words = _listed("spelt")
    return {short: word for word in words for short in _shortened(word)} | {word: word for word in words}


def _stated(clauses: list[_Clause]) -> Iterator[tuple[Act, _Phrase, list[_Phrase]]]:
    """Each phrase that stands as a report or an order, with those before it in its clause."""
    supposing = False
    for clause in clauses:
        senses = [phrase.sense for phrase in clause.phrases]
        for at, phrase in enumerate(clause.phrases):
            act = _act(senses, at)
            if act is None or clause.mark == "?" or "past" in senses:
                continue
            # Someone who would take a duty if nobody else does is asked whether they do.
            doubted = not _DOUBTS.isdisjoint(_governing(senses[:at])) or (supposing and act is not Act.TAKE)
            if not doubted and not _undone(act, phrase, clause.phrases[at + 1 :]):
                yield act, phrase, clause.phrases[:at]
        supposing = clause.mark == "," and (supposing or senses[0] == "if")


def _governing(before: list[str]) -> list[str]:
    """The senses that bear on a phrase. A "but" or "so" ends the reach of a "not"."""
    return before[max((at for at, sense in enumerate(before) if sense in ("but", "so")), default=0) :]


def _act(senses: list[str], at: int) -> Act | None:
    sense = senses[at]
    if sense == "found":
        opens = all(other in ("filler", "we_are") for other in senses[:at])
        return (
            Act.FIND if opens and (len(senses) == 1 or _STATES.intersection(senses[at + 1 :][:1])) else None
        )
    if sense.startswith("status_"):
        return Act.FIND if len(senses) == 1 or "found" in senses else None
    name = sense.partition("_")[0]
    return Act(name) if name in list(Act) else None


def _undone(act: Act, phrase: _Phrase, after: list[_Phrase]) -> bool:
    """Whether the rest of its clause makes a phrase something else: "found her glove", "suspending at 9"."""
    senses, last = [other.sense for other in after], phrase.tokens[-1].word
    if not after or act is Act.TAKE:
        return senses[:1] == ["no_duty"]
    following = after[0].tokens[0].word
    if act is not Act.FIND:
        return following in ("not", "yet") or "if" in senses or (act is Act.SUSPEND and senses[0] == "later")
    if senses[0] == "thing":
        return not (following == "a" and last == "him" and _STATES.intersection(senses))
    describes = last in ("him", "them") or (following.endswith("ing") and "thing" not in senses[:2])
    return following == "yet" or (senses[0] == UNKNOWN and not describes)


def _find(reading: OfficerReading, senses: list[str]) -> OfficerReading:
    ours = any(
        sense in ("ours", "alarm")
        or (sense == "we_are" and after not in ("well", "link", "hold", "turn", "travel"))
        for sense, after in pairwise([*senses, "well"])
    )
    # Harm that may be a searcher's says nothing of the subject.
    unclear = ours and not {"hurt", "dead"}.isdisjoint(senses) and not any("status" in one for one in senses)
    return replace(reading, code="" if unclear else _status(senses), hold=_hold(senses), of_ours=ours)


def _is_of_the_subject(phrases: list[_Phrase]) -> bool:
    """Whether words give the subject's state, and could be about nothing else."""
    senses = {phrase.sense for phrase in phrases}
    if not senses & _STATES or [phrase.tokens[0].word for phrase in phrases] == ["ok"]:
        return False
    opening = phrases[0].tokens[0].word
    return opening in ("he", "she", "his", "her", "subject") or senses <= {*_STATES, "hold", "filler", "link"}


def _status(senses: list[str]) -> str:
    """The status of a find: 1 for well, 2 for hurt, 3 for dead. Words that disagree or hedge give none."""
    said = _STATES.intersection(senses)
    if numbered := [sense[-1] for sense in said if sense.startswith("status_")]:
        return "" if numbered[1:] else numbered[0]
    hedged = any(
        sense in _STATES and {"not", "unsure", "if", "asks"}.intersection(senses[max(at - 3, 0) : at])
        for at, sense in enumerate(senses)
    )
    if hedged:
        return ""
    if said == {"dead"}:
        return "3"
    if said - {"alive"} == {"hurt"}:
        return "2"
    # "Cold but fine" is well, and "fine but ..." is not.
    qualified = any(
        sense in ("not", "need") or (sense == "but" and after != "well")
        for sense, after in pairwise([*senses, ""])
    )
    return "1" if said - {"alive"} == {"well"} and not qualified else ""


def _hold(senses: list[str]) -> bool | None:
    orders = {
        sense
        for at, sense in enumerate(senses)
        if sense in ("hold", "turn") and _DOUBTS.isdisjoint(senses[:at][-1:])
    }
    return orders == {"hold"} if len(orders) == 1 else None


@cache
def _listed(name: str) -> list[str]:
    return entries(vocabulary("officers")["lists"][name])


def _authority(text: str) -> str:
    """Who authorised a response, as it was typed, and any mission number."""
    titles = "|".join(sorted(_listed("authority"), key=len, reverse=True)).replace(" 's", "'s")
    named = re.search(rf"\b(?i:{titles})\b(?: (?i:{titles})\b)?(?: [A-Z][a-z]+\b(?<!ed))?", text)
    mission = _MISSION.search(text)
    return ", ".join(filter(None, (named and named[0], mission and f"mission {mission[0]}")))
