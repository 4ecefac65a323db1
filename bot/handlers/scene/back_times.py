"""Finds a time to be back in a command: `back=1600`, "back by 1600", "return by 4pm", "back in 2 hours"."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.handlers.core.request import Request
from bot.language import read_moment
from bot.model.phrases import excerpt, fold
from bot.model.refusal import Refused

_BACK = (
    r"(?<![\w=])(?:(?:and|to|must|should|will|be|is|due|expected) )*(?:back|return(?:ing)?|rtb|due)"
    r"(?: (?:to|at|in) base)?"
)
_BY = r"(?:[ _]?(?:by|time))? ?(?P<key>=) ?|:? (?:by|before|no later than|nlt|(?P<within>(?:with)?in)) "
# These say that the time is still to come. "Back at 1600" may be news of a return.
PROMISE = re.compile(rf"{_BACK}(?:{_BY})", re.IGNORECASE)
_PLAN = re.compile(rf"{_BACK}(?:{_BY}|:? (?:at |(?=\d{{4}}\b|\d\d?(?::\d\d| ?[ap]m)\b)))", re.IGNORECASE)
_DENIED = re.compile(r"\b(?:not|wont|cant|cannot|never|unlikely|doubt)(?: \w+){0,3}$")
_NO_CLOCK = re.compile(rf"{_BACK} (?:by|before|at) (?:dark|dusk|dawn|sunset|sundown|nightfall)\b", re.I)
_LONGEST_TIME = 4
# A time of day that is further off than this has more likely just passed.
_FURTHEST = timedelta(hours=18)
_DAY = re.compile(r"\b(?:tomorrow|mon|tue|wed|thu|fri|sat|sun)", re.IGNORECASE)


@dataclass(frozen=True)
class BackTime:
    # None takes the time off.
    when: datetime | None


def take(request: Request, text: str, *, plan: bool = True) -> tuple[BackTime | None, str]:
    """The time to be back, and the text without it. Unless the text is a `plan`, "back at" is not one."""
    for cue in (_PLAN if plan else PROMISE).finditer(text):
        if _DENIED.search(fold(text[: cue.start()].rpartition(",")[2])):
            continue
        clause = re.split(r"[,;\n()]|\.(?:\s|$)", text[cue.end() :], maxsplit=1)[0]
        ends = [word.end() for word in re.finditer(r"\S+", clause)]
        for end in reversed(ends[:_LONGEST_TIME]):
            words = clause[:end]
            # "Return by 2 routes" gives no time.
            if re.fullmatch(r"\d\d?", words) and end != ends[-1] and not cue["key"]:
                continue
            if found := _time(request, f"in {words}" if cue["within"] else words):
                before, after = text[: cue.start()].rstrip(" ,;("), text[cue.end() + end :].lstrip(")")
                return found, f"{before}{after}".strip(" ,;.")
        if cue["key"]:
            raise unreadable(clause)
    return None, text


def required(request: Request, text: str) -> BackTime:
    """Read a text that is only a time to be back, with or without words like "back by"."""
    found, rest = take(request, text)
    if found is None:
        found, rest = _time(request, text), ""
    if found is None or fold(rest):
        raise unreadable(text)
    return found


def unreadable(text: str) -> Refused:
    return Refused(
        f"I cannot read '{excerpt(text, 40)}' as a time to be back, so nothing was changed."
        " Write it like back by 1600, back in 2h, or back=none."
    )


def has_no_clock(text: str) -> bool:
    """Whether the text says when to be back in words that cannot be timed, like "back by dark"."""
    return bool(_NO_CLOCK.search(text))


def _time(request: Request, words: str) -> BackTime | None:
    if fold(words) == "none":
        return BackTime(None)
    # The reader passes over a trailing "at" or "on", which belongs to the words that follow.
    when = None if re.search(r"(?i) (?:at|on|in|for)$", words) else read_moment(words, request.at)
    if when and when - request.at > _FURTHEST and not _DAY.search(words) and not words.startswith("in "):
        raise Refused(
            f"{when:%H:%M} has passed, so nothing was changed. Give a later time to be back, or say tomorrow."
        )
    return BackTime(when) if when else None
