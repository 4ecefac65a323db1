"""Whether a message from someone who is out holds nothing but routine words.

No list of worrying words is complete, so only harmless senses are let through. What is left needs a person.
"""

import re
import unicodedata
from collections.abc import Container, Iterable
from dataclasses import replace
from datetime import date

from bot.language.clauses import Clause, split_clauses
from bot.language.frames import frame
from bot.language.markup import plain
from bot.language.phrasebook import book, vocabulary
from bot.language.senses import HELPERS, STATES, VERBS, Sense, senses
from bot.language.shorthand import decoded, with_labels
from bot.language.signals import Says, find_signals, is_under_way
from bot.language.tokens import phrase, tokenize
from bot.model.incident import Place
from bot.model.phrases import fold
from bot.model.writer import ANYONE, Writer

_ROUTINE = STATES | senses(
    """yes saying ack courtesy regret apology retraction self time day link vague also can is later harmless
    well traffic eta home here homeward turning not_left be_there leave come decline waiting count name
    kin passing promise relief"""
)
_AGREEING = senses("yes ack courtesy relief also saying promise name")
_ON_A_TRIP = senses("nearly homeward turning held_up")
_OF_GOING = _ON_A_TRIP | senses(
    "yes available moving rolling leaving coming leave eta be_there arrived late traffic passing"
)
_STAYED = phrase(
    "never (?:left|set out)|did not (?:leave|go|set out)|stay(?:ing|ed)?|(?:at|am|still) home|couch|in bed"
)
_AFTER_A_LONE_NO = senses("regret self leaving eta time not_left") | {None}
# These are routine before a person, and not before anything else: "picked up Kira".
_COMPANY = senses("name kin self harmless")
_OF_THEIR_OWN = STATES | senses("home here decline homeward turning well")
_PEOPLE = frozenset(
    ("people", "person", "other", "others", "guest", "guests", "rider", "riders", "friends", "off")
)
_FOOTER = re.compile(r"\bsent from my \w+\W*$", re.IGNORECASE)
_HARMLESS_SIGNS = frozenset(vocabulary("answers")["signs"]["harmless"])
# Which day it is changes no word's sense.
_ANY_DAY = date(2001, 1, 1)


def _clauses(text: str, writer: Writer) -> list[Clause]:
    """All of a text's clauses. Nothing is dropped as a quotation or a signature, since it might matter."""
    tokens = tokenize(_FOOTER.sub("", plain(text)).split("\n"), writer.vocabulary)
    return split_clauses(with_labels(decoded(tokens) or tokens), _ANY_DAY, writer)


def unexplained(
    text: str, known: Iterable[str] = (), writer: Writer = ANYONE, *, of_others: bool = False
) -> list[str]:
    """The words and signs in a text that are not routine, folded. `known` holds more names that it may use.

    News of someone else is not routine, unless the text is a report `of_others`.
    """
    names = {word for name in known for word in fold(name).split()}
    left = [
        word
        for clause in _clauses(text, replace(writer, others=_Either(names, writer.others)))
        for index, one in enumerate(clause.phrases)
        if clause.asks
        or not (_is_routine(clause, index) or (of_others and one.sense in _OF_THEIR_OWN | {Sense.OTHER}))
        for word in fold(clause.typed(one)).split() or [one.text]
        if word not in names
    ]
    return left + odd_signs(text) + re.findall(r"https?://|\d\.\d{4}|\b911\b", text)


def odd_signs(text: str) -> list[str]:
    """Question marks, and pictures that are not known to be harmless."""
    return [c for c in text if c == "?" or (unicodedata.category(c) == "So" and c not in _HARMLESS_SIGNS)]


class _Either:
    def __init__(self, *groups: Container[str]) -> None:
        self._groups = groups

    def __contains__(self, word: object) -> bool:
        return any(word in group for group in self._groups)


def _is_routine(clause: Clause, index: int) -> bool:
    sense, _, _, text = clause.phrases[index]
    before, after = clause.sense_at(index - 1), clause.sense_at(index + 1)
    if text in ("going to bed", "going to sleep", "in bed", "heading to bed"):
        return clause.writer.place is Place.HOMEWARD
    if sense is Sense.MIGHT:
        return text.startswith(("probably", "maybe", "hopefully", "likely"))
    if sense in _ROUTINE:
        # "Kira is home" is news of someone else, which is for a person to weigh.
        return sense not in _OF_THEIR_OWN or frame(clause, index).own
    if sense is Sense.NOT:
        at = clause.past(index + 1, HELPERS)
        refused = clause.sense_at(at) in senses("go come coming available time")
        # "Can't go down" is about the ground.
        refused = refused and not clause.phrases[at].text.endswith((" up", " down", " over", " in"))
        lone = before is Sense.CAN and after in (None, Sense.REGRET)
        return frame(clause, index).own and (refused or lone)
    if sense is Sense.NO:
        return before in (None, Sense.REGRET) and after in _AFTER_A_LONE_NO
    if sense in VERBS:
        return frame(clause, index).modal or text == "staying"
    if sense is Sense.REMARK:
        return text != "found" and (
            after in _COMPANY
            or before is Sense.NAME
            or clause.between(clause.phrases[index].end, len(clause.words))[:1].isdecimal()
        )
    if sense in (Sense.UNKNOWN, Sense.UNIT):
        return text.isdecimal() or text == "_unit" or text in _PEOPLE or _is_a_place(clause, index)
    return text in ("it", "that", "you", "people") or (text == "off" and Sense.REMARK in clause.senses)


def _is_a_place(clause: Clause, index: int) -> bool:
    """Whether a word names somewhere that the writer is passing, has left or is bound for."""
    while clause.typed(clause.phrases[index]).istitle() and clause.sense_at(index) in senses("unknown unit"):
        index -= 1
        if index < 0:
            return False
        lead = clause.phrases[index]
        if lead.sense is Sense.PASSING or lead.text.endswith(
            ("from", "via", "left", "departed", "departing", "through", "back to")
        ):
            return True
        if lead.text in ("to", "in", "for") and clause.sense_at(index - 1) in (Sense.HOME, Sense.HOMEWARD):
            return True
    return False


def refuses(text: str) -> bool:
    """Whether a text says in so many words that its writer is not coming."""
    return any(
        signal.says is Says.NO
        and signal.sure
        and not (signal.slight and (number or clause.senses - senses("no regret")))
        for number, clause in enumerate(one for one in _clauses(text, ANYONE) if one.senses != {Sense.REGRET})
        for signal in ([] if clause.asks else find_signals(clause, number, _ANY_DAY))
    )


def speaks_of_oneself(text: str) -> bool:
    return any({"i", "me", "my", "am"} & set(clause.words) for clause in _clauses(text, ANYONE))


def only_agrees(text: str, names: Container[str] = ()) -> bool:
    """Whether the words are no more than a yes or thanks, perhaps to one of these names."""
    return all(clause.senses <= _AGREEING for clause in _clauses(text, Writer(others=names)))


def says_not_left(text: str) -> bool:
    staying = any(
        Sense.NOT_LEFT in clause.senses or "staying" in clause.words for clause in _clauses(text, ANYONE)
    )
    return staying and not refuses(text.replace("staying", ""))


def says_they_stayed(text: str) -> bool:
    """Whether words of not having left say that their writer is staying, unlike "not yet"."""
    clauses = _clauses(text, ANYONE)
    stayed = any(_STAYED.search(one.text) for one in clauses) and not any(one.times for one in clauses)
    return stayed and not (is_strange(text) or "road" in _hints(text))


def is_yet_to_leave(text: str) -> bool:
    planned = any(clause.senses & senses("can later") for clause in _clauses(text, ANYONE))
    return planned or says_not_left(text)


def says_they_left(text: str) -> bool:
    """Whether a group's report says that those whom it counts have set out."""
    views = (
        (clause, index, frame(clause, index))
        for clause in _clauses(text, ANYONE)
        for index in range(len(clause.phrases))
    )
    gone = any(
        is_under_way(clause, index, view) and not view.denied and clause.sense_at(index) is not Sense.HOMEWARD
        for clause, index, view in views
    )
    return gone and not says_not_left(text)


def _hints(text: str) -> set[str]:
    return {found.sense for found in book("hints").explain([t.word for t in tokenize([plain(text)])])}


def hints_at_being_out(text: str) -> bool:
    """Whether words could come from someone who is on the road or at the search."""
    for clause in _clauses(text, ANYONE):
        due_home = Sense.HOME in clause.senses and clause.times and not clause.senses & senses("until off")
        if due_home or clause.senses & _ON_A_TRIP:
            return True
    return "out" in _hints(text)


def may_be_of_a_trip(text: str) -> bool:
    """Whether words that are no question speak of going anywhere at all."""
    told = (clause for clause in _clauses(text, ANYONE) if not (clause.asks or clause.queried))
    return any(clause.senses & _OF_GOING or "left" in clause.words for clause in told)


def names_in(text: str, names: Container[str]) -> list[str]:
    """The words that can only be one of these names, unlike the "will" of "will check"."""
    clauses = _clauses(text, Writer(others=names))
    return [clause.typed(one) for clause in clauses for one in clause.phrases if one.sense is Sense.NAME]


def is_strange(text: str) -> bool:
    """Whether any word is in no phrase of the vocabulary."""
    return any(Sense.UNKNOWN in clause.senses for clause in _clauses(text, ANYONE))


def is_tied_up(text: str) -> bool:
    return any(Sense.TIED in clause.senses for clause in _clauses(text, ANYONE))


def speaks_of_a_delay(text: str) -> bool:
    return any(Sense.LATE in clause.senses for clause in _clauses(text, ANYONE))


def objects(text: str) -> bool:
    """Whether words could be saying that what was just recorded is wrong."""
    return "objection" in _hints(text)


def speaks_of_the_road(text: str) -> bool:
    """Whether a reason for not coming could have arisen on the way."""
    return bool(_hints(text) & {"out", "road"})
