"""Reads how urgently a message from a volunteer who is out needs a person.

1. The text is respelled, and figures of speech are blanked.
2. Each clause is searched for signs of distress, which come in kinds.
3. A sign is dropped if it is denied, supposed, asked about, past, rehearsed or somebody else's.
4. A sign that is left rings, unless the message holds the excuse that its kind allows.
5. With no sign, hints of two kinds ring.

Doubt rings: a person with no other description is taken to be one of ours, and an event to be now.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from bot.language import distress_frames as frames
from bot.language import distress_signs as signs
from bot.language.distress_patterns import compiled
from bot.language.distress_spelling import standard
from bot.model.readings import MAX_LENGTH, Distress

_BREAK = re.compile(r"(?<!\S)([,.?!]|but)(?!\S)")
# A quotation is a mention only when other words stand beside it.
_QUOTED = re.compile(r"""(?<=\w )["'\u201c\u2018][\w ]{1,20}["'\u201d\u2019](?!\w)""")
# How many characters on either side of a sign can bear on it.
_REACH = 120


@dataclass(frozen=True)
class _Clause:
    text: str
    asks: bool
    # The clauses before it were about somebody who is not one of ours.
    follows_another: bool


@dataclass(frozen=True)
class _Message:
    text: str
    clauses: list[_Clause]
    # The pattern for people who are not ours.
    others: str

    def has(self, pattern: str) -> bool:
        return _has(pattern, self.text)

    def reports(self, kind: str, *, whoever: bool = False) -> bool:
        """Whether a sign of this kind is stated as a present fact: about one of ours, unless `whoever`."""
        return any(
            _is_stated(clause, before, after)
            and (whoever or not _is_anothers(clause, before, sign, after, self.others))
            for clause in self.clauses
            for before, sign, after in _found(kind, clause.text)
        )


def read_distress(text: str) -> Distress:
    """The most urgent thing that the text reports. It never raises."""
    text = _QUOTED.sub("that", text[:MAX_LENGTH])
    spelled = standard(text)
    message = _parse(spelled)
    rehearsed = _has(frames.REHEARSED, spelled)
    if _calls(message, rehearsed):
        return Distress.CALL
    level = _harm(message, text)
    if level is Distress.EMERGENCY and rehearsed and not message.has(frames.FOR_REAL):
        return Distress.TROUBLE
    if level is Distress.NONE and message.reports(signs.TROUBLE):
        return Distress.TROUBLE
    return level


def _parse(spelled: str) -> _Message:
    text = compiled(frames.FIGURES).sub("_", compiled(frames.ERRAND).sub("_", spelled))
    # Family may be in the car, so they are strangers only to someone who is staying or going home.
    at_home = _has(frames.DECLINING, spelled) or _has(frames.CALLED_HOME, spelled)
    others = frames.OTHERS_OR_FAMILY if at_home else frames.OTHERS
    # "He" in a message about the subject is the subject, even before they are named.
    clauses, another = [], _has("^(he|she)", text) and _has("<subject>", text)
    pieces = [piece.strip() for piece in _BREAK.split(f"{text} .")]
    for words, mark in zip(pieces[::2], pieces[1::2], strict=False):
        if not words:
            continue
        asks = _has(frames.ASKED_WITH_MARK if mark == "?" else frames.ASKED, words)
        clauses.append(_Clause(words, asks and not _has(frames.ASKED_IN_NEED, words), another))
        another = _ends_on_another(words, another, others)
    return _Message(text, clauses, others)


def _calls(message: _Message, rehearsed: bool) -> bool:
    if rehearsed and not message.has(frames.FOR_REAL):
        return False
    return message.has(signs.CRY) or any(
        _is_stated(clause, before, after) and not (" " not in sign and _has(frames.MENTIONED, before))
        for clause in message.clauses
        for before, sign, after in _found(signs.CALL, clause.text)
    )


def _harm(message: _Message, original: str) -> Distress:
    """EMERGENCY for a sign that stands, and TROUBLE for one that the writer makes light of."""
    excuse = message.has(frames.DECLINING) and not message.has(frames.JUST_NOW)
    if message.reports(signs.THREAT, whoever=True) or message.reports(signs.CRASH):
        return Distress.EMERGENCY
    if message.reports(signs.GRAVE):
        return Distress.EMERGENCY
    of_another = message.has(message.others) and not message.has(frames.ONE_OF_OURS)
    if not of_another and message.reports(signs.NEED):
        return Distress.EMERGENCY
    if excuse:
        return Distress.NONE
    reassured = _is_reassured(message)
    hurt = message.reports(signs.HURT)
    lost = message.reports(signs.LOST) or (not of_another and bool(re.search(signs.LOST_BY_NAME, original)))
    if (hurt and not reassured) or (lost and not message.has(frames.FOUND_AGAIN)):
        return Distress.EMERGENCY
    if not (reassured or message.has(frames.SCENERY)) and message.reports(signs.HAZARD):
        return Distress.EMERGENCY
    if not (reassured or of_another) and _is_hinted(message):
        return Distress.EMERGENCY
    return Distress.TROUBLE if hurt or lost else Distress.NONE


def _is_hinted(message: _Message) -> bool:
    return not message.has(frames.ROUTINE) and sum(map(message.reports, signs.HINTS.values())) > 1


def _is_reassured(message: _Message) -> bool:
    """Whether the writer makes light of the last harm named. "I'm fine, Kim is bleeding" does not."""
    for clause in reversed(message.clauses):
        if _has(frames.REASSURED, clause.text):
            return not message.reports(frames.SERIOUS)
        if _has(signs.HURT, clause.text):
            break
    return False


def _has(pattern: str, text: str) -> bool:
    return bool(compiled(pattern).search(text))


def _found(pattern: str, text: str) -> Iterator[tuple[str, str, str]]:
    """Each match, between the words before it and the words after it."""
    for match in compiled(pattern).finditer(text):
        start, end = match.span()
        yield text[max(start - _REACH, 0) : start].strip(), match[0], text[end : end + _REACH].strip()


def _is_stated(clause: _Clause, before: str, after: str) -> bool:
    return not (
        clause.asks
        or _has(frames.DENIED, before)
        or _has(frames.SUPPOSED, before)
        or _has(frames.DENIED_AFTER, after)
        or (_has(frames.PAST, f"{before} {after}") and not _has(frames.AGAIN, f"{before} {after}"))
    )


def _is_anothers(clause: _Clause, before: str, sign: str, after: str, others: str) -> bool:
    if _has("me|us|<mate>", sign) or _has(frames.ON_US, after):
        return False
    if _has(frames.FOR_ANOTHER, after):
        return not _has("<us>|i|we|<mate>", f"{before} {sign}") or _has("^(for|of)", after)
    return _ends_on_another(f"{before} {sign}".strip(), clause.follows_another, others)


def _ends_on_another(words: str, already: bool, others: str) -> bool:
    """Whether the last person spoken of is not one of ours. With nobody spoken of, `already` stands."""
    theirs, ours = (
        max((match.end() for match in compiled(pattern).finditer(words)), default=0)
        for pattern in (others, frames.OURS)
    )
    if theirs or ours:
        return theirs > ours
    return already and not _has(frames.NAMED, words)
