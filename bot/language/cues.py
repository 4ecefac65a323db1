"""Finds the words that govern a time: its cue ("leaving") and its link ("by")."""

from typing import NamedTuple

from bot.language.clauses import Clause
from bot.language.mentions import DAY
from bot.language.senses import Sense
from bot.language.spelling import words
from bot.language.tokens import phrase

_SENSES = {
    "foreign": (Sense.ERRAND, Sense.DECIDING, Sense.CALL_ME),
    "end": (Sense.UNTIL,),
    "home": (Sense.HOME,),
    "off": (Sense.OFF,),
    "moving": (Sense.MOVING, Sense.HOMEWARD, Sense.TURNING),
    "eta": (Sense.ETA,),
    "there": (Sense.BE_THERE, Sense.SEEING_YOU, Sense.ARRIVED, Sense.HERE, Sense.NEARLY),
    "leave": (Sense.LEAVE, Sense.LEAVING, Sense.ROLLING),
    "stay": (Sense.STAY,),
    "free": (Sense.AVAILABLE, Sense.GO, Sense.CAN),
    "coming": (Sense.COME, Sense.COMING),
    "busy": (Sense.BUSY, Sense.TIED, Sense.ABSENT),
    "need": (Sense.NEED,),
}
_CUES = {sense: cue for cue, senses in _SENSES.items() for sense in senses}
_VAGUE = words(
    """about like maybe probably possibly hopefully say just only approx est estimated close closer to the a
    next another under less than little bit at least sometime somewhere anywhere anytime any time right
    shortly more now is be will should would of on still"""
)
LINKS = words("at by in within for after from until through before past between")
_SPELLED_LINKS = (
    (phrase("no later than|nlt"), "by"),
    (phrase("(?:no|not) (?:sooner|earlier) than"), "after"),
    (phrase("(?:later than|beyond)$"), "past"),
    (phrase("(?:sooner|earlier) than$"), "before"),
    (phrase("(?:as of|starting|beginning)(?: at| about)?$"), "from"),
    (
        phrase("(?:up to|now to|_day to|^to|available now|available to|(?:until|through|to) _day(?: at)?)$"),
        "until",
    ),
)


class Cue(NamedTuple):
    name: str
    start: int
    end: int
    # Which of the clause's phrases it is.
    index_: int = -1


def last_cue(clause: Clause, floor: int, at: int) -> Cue:
    """The cue that governs the words before `at`. Its name is empty if there is none."""
    best = Cue("", floor, floor)
    for index in range(clause.phrase_at(floor), clause.phrase_at(at - 1) + 1):
        sense, start, end, text = clause.phrases[index]
        if not floor <= start < at or sense not in _CUES:
            continue
        if sense is Sense.CAN and (best.name or not text.startswith(("can", "could", "able"))):
            continue
        gone = sense in (Sense.LEAVING, Sense.ROLLING) and "now" in clause.words[start:at]
        cue = Cue("moving" if gone else _CUES[sense], start, min(end, at), index)
        if not _governs(best, cue, clause):
            best = cue
    return best


def _governs(first: Cue, second: Cue, clause: Clause) -> bool:
    """Whether the first cue outranks the second: "leaving work at 6" is about leaving, not work."""
    gap = set(clause.words[first.end : second.start + 1])
    if first.name in ("leave", "eta", "moving", "off", "end", "there") and second.name in (
        "busy",
        "free",
        "coming",
    ):
        return not gap & {"i", "and", "can", "available", "free", "good"}
    if (first.name, second.name) == ("end", "there"):
        return not gap & {"i", "and", "will", "can"}
    pairs = (("eta", "there"), ("eta", "need"), ("foreign", "busy"), ("there", "there"))
    return (first.name, second.name) in pairs


def link_before(clause: Clause, floor: int, at: int) -> str:
    before = clause.between(floor, at)
    for pattern, link in _SPELLED_LINKS:
        if pattern.search(before):
            return link
    for back in range(at - 1, floor - 1, -1):
        word = clause.words[back]
        if word in LINKS and clause.words[back + 1] != "least":
            return {"through": "until", "within": "in"}.get(word, word)
        if word not in _VAGUE and word != DAY:
            break
    return ""
