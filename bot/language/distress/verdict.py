"""Reads how urgently a message from a volunteer who is out needs a person.

1. The text is respelled, and figures of speech are blanked.
2. Each clause is searched for signs of distress, which come in kinds.
3. A sign is dropped if it is denied, supposed, asked about, past or somebody else's.
4. A sign that is left rings, unless the message holds the excuse that its kind allows.
5. With no sign, a hint rings if a second hint or a circumstance bears it out.
6. A drill, a test or a retraction is only TROUBLE, unless the writer says that it is real.
7. Learned word weights may raise that verdict to an emergency, or lower one to TROUBLE.

Doubt rings: a person with no other description is taken to be one of ours, and an event to be now.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from bot.language.distress import frames, signs
from bot.language.distress.patterns import compiled
from bot.language.distress.spelling import standard
from bot.language.distress.weights import log_odds
from bot.language.routine import unexplained
from bot.model.readings import MAX_LENGTH, Distress

_BREAK = re.compile(r"(?<!\S)([,.?!]|but)(?!\S)")
# A quotation is a mention only when other words stand beside it.
_QUOTED = re.compile(r"""(?<!\w)["'\u201c\u2018][\w ]{1,20}["'\u201d\u2019](?!\w)""")
# How many characters on either side of a sign can bear on it.
_REACH = 120
# What the patterns' verdict adds to the log odds of the words. Chosen on batches left out of training.
_HEAD_START = {Distress.NONE: -0.9, Distress.TROUBLE: 0.9, Distress.EMERGENCY: 3.0}
_RINGS_AT = 0.3
_I_WILL = re.compile(r"\bill(?= (?:just|be|go|come|text|call|head|turn|get|let|meet|see)\b)", re.IGNORECASE)
_OF_THE_HOUR = re.compile(
    r"(?:^|(?<=[,.;]))\W*(?:sorry|(?:running|gonna be|going to be|will be) (?:\w+ ){0,3}late"
    r"|(?:new )?eta [\w: ]{1,10})\W*(?:[,.;]|$)",
    re.IGNORECASE,
)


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
    # The writer says outright that whoever is harmed is one of ours.
    claimed: bool

    @property
    def is_of_others(self) -> bool:
        return self.has(self.others) and not self.has(frames.ONE_OF_OURS)

    def has(self, pattern: str) -> bool:
        return _has(pattern, self.text)

    def reports(self, kind: str, *, whoever: bool = False) -> bool:
        """Whether a sign of this kind is stated as a present fact: about one of ours, unless `whoever`."""
        return any(
            _is_stated(clause, before, after)
            and (whoever or self.claimed or not _is_anothers(clause, before, sign, after, self.others))
            for clause in self.clauses
            for before, sign, after in _found(kind, clause.text)
        )


# One message is asked about several times on its way through the handlers.
@lru_cache(maxsize=256)
def read_distress(text: str) -> Distress:
    """The most urgent thing that the text reports. It never raises."""
    text = _I_WILL.sub("I'll", text[:MAX_LENGTH])
    level, spelled = by_patterns(text), standard(text)
    # A call always rings. A bare "help", routine words and a rehearsal never do on their weights.
    settled = (
        level is Distress.CALL or set(unexplained(text)) <= {"help", "?"} or _has(frames.REHEARSED, spelled)
    )
    if settled:
        return level
    # "Running late" says nothing against what follows it.
    odds = max(log_odds(spelled), log_odds(standard(_OF_THE_HOUR.sub("", text)) if level else spelled))
    if odds + _HEAD_START[level] >= _RINGS_AT:
        return Distress.EMERGENCY
    return min(level, Distress.TROUBLE)


def by_patterns(text: str) -> Distress:
    """What the patterns alone make of a text."""
    if not _QUOTED.fullmatch(text.strip(" .!")):
        text = _QUOTED.sub("that", text)
    spelled = standard(text)
    message = _parse(spelled)
    level = Distress.CALL if _calls(message) else _harm(message, text)
    if level is Distress.NONE:
        return Distress.TROUBLE if message.reports(signs.TROUBLE) else Distress.NONE
    rehearsed = _has(frames.REHEARSED, spelled) and not message.has(frames.FOR_REAL)
    return Distress.TROUBLE if rehearsed else level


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
    return _Message(text, clauses, others, _has(frames.CLAIMED, spelled))


def _calls(message: _Message) -> bool:
    return message.has(signs.CRY) or any(
        _is_stated(clause, before, after) and not _is_mentioned(before, sign, message.others)
        for clause in message.clauses
        for before, sign, after in _found(signs.CALL, clause.text)
    )


def _is_mentioned(before: str, call: str, others: str) -> bool:
    """Whether a call is only spoken of: "the sos", "the subject called 911"."""
    if " " not in call:
        return _has(frames.MENTIONED, before) and not _has(frames.DECLARED, before)
    return _has(frames.REPORTED, before) or (call.startswith("called") and _has(others, f"{before} {call}"))


def _harm(message: _Message, original: str) -> Distress:
    """EMERGENCY for a sign that stands, and TROUBLE for one that the writer makes light of."""
    if (
        message.reports(signs.THREAT, whoever=True)
        or message.reports(signs.CRASH)
        or message.reports(signs.GRAVE)
        or (message.reports(signs.NEED) and not message.is_of_others)
    ):
        return Distress.EMERGENCY
    # Anything less is an excuse, from someone who is not coming.
    if message.has(frames.DECLINING) and not message.has(frames.JUST_NOW):
        return Distress.NONE
    hurt = message.reports(signs.HURT)
    lost = message.reports(signs.LOST) or (
        bool(re.search(signs.LOST_BY_NAME, original)) and not message.is_of_others
    )
    if lost and not message.has(frames.FOUND_AGAIN):
        return Distress.EMERGENCY
    suspected = (
        hurt
        or (message.reports(signs.HAZARD) and not message.has(frames.SCENERY))
        or (_is_hinted(message) and not message.is_of_others)
    )
    if suspected and not _is_reassured(message):
        return Distress.EMERGENCY
    return Distress.TROUBLE if hurt or lost else Distress.NONE


def _is_hinted(message: _Message) -> bool:
    hints = sum(map(message.reports, signs.HINTS.values()))
    circumstances = map(message.reports, signs.CIRCUMSTANCES.values())
    return bool(hints) and (hints > 1 or any(circumstances)) and not message.has(frames.ROUTINE)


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
