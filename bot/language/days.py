"""Reads a day: "tonight", "Sunday morning", "Mar 20", "3/20"."""

import re
from collections.abc import Sequence
from datetime import date, timedelta

from bot.language.instants import Day
from bot.language.spelling import words
from bot.language.tokens import Token, word_at

_WEEKDAY_NAMES = (
    "monday mon",
    "tuesday tue tues",
    "wednesday wed weds",
    "thursday thu thur thurs",
    "friday fri",
    "saturday sat",
    "sunday sun",
)
_WEEKDAYS = {name: number for number, names in enumerate(_WEEKDAY_NAMES) for name in names.split()}
_MONTH_NAMES = "january february march april may june july august september october november december"
MONTHS = {
    spelling: number
    for number, name in enumerate(_MONTH_NAMES.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
_PARTS = {"morning": "am", "afternoon": "pm", "evening": "pm", "eve": "pm", "night": "night"}
_ORDINALS = words("st nd rd th")
_VAGUE = words("weekend weeks month")
_YEARS_AHEAD = 5
_DAWN = words("dawn daybreak sunrise daylight")


def read_day(tokens: Sequence[Token], at: int, today: date) -> tuple[Day, int] | None:
    """The day that starts at this token, and the position after it."""
    lead, word = "", word_at(tokens, at)
    if word in ("this", "next", "all", "the"):
        lead, at, word = word, at + 1, word_at(tokens, at + 1)
    elif word == "in" and word_at(tokens, at + 1) == "the":
        word = word_at(tokens, at + 2)
        part = _PARTS.get(word) or {"am": "am", "pm": "pm"}.get(word)
        return (Day(None, part), at + 3) if part else None
    if word == "tonight":
        return Day(today, "night"), at + 1
    if word in _PARTS and word_at(tokens, at - 1) not in ("good", "last"):
        return (Day() if lead == "all" else Day(today if lead == "this" else None, _PARTS[word])), at + 1
    if word in _VAGUE or (lead, word) == ("all", "days") or word == "overnight":
        return Day(), at + 1
    if word in _DAWN or (word, word_at(tokens, at + 1)) == ("first", "light"):
        return Day(None, "am"), at + 1 + (word == "first")
    found = _named(tokens, at, today, lead) or _dated(tokens, at, today)
    if not found:
        return None
    on, at = found
    after_sleep = word == "tomorrow"
    word = word_at(tokens, at)
    part = _PARTS.get(word) or (word if word in ("am", "pm") else "")
    return Day(on, part, after_sleep), at + bool(part)


def _named(tokens: Sequence[Token], at: int, today: date, lead: str) -> tuple[date, int] | None:
    word = word_at(tokens, at)
    if word in ("today", "tomorrow"):
        after = [word_at(tokens, at - 2), word_at(tokens, at - 1)] == ["days", "after"]
        return today + timedelta(days=(word == "tomorrow") + after), at + 1
    if word not in _WEEKDAYS or (lead, word) == ("the", "sun") or word_at(tokens, at + 1) == "phone":
        return None
    ahead = (_WEEKDAYS[word] - today.weekday()) % 7
    return _dated(tokens, at + 1, today) or (today + timedelta(ahead or 7 * (lead == "next")), at + 1)


def _dated(tokens: Sequence[Token], at: int, today: date) -> tuple[date, int] | None:
    word, following = word_at(tokens, at), word_at(tokens, at + 1)
    year = None
    if iso := re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", word):
        year, month, day, end = int(iso[1]), int(iso[2]), int(iso[3]), at + 1 + (following == "t")
    elif slashed := re.fullmatch(r"(\d\d?)/(\d\d?)(?:/(?:20)?(\d\d))?", word):
        year = 2000 + int(slashed[3]) if slashed[3] else None
        month, day, end = int(slashed[1]), int(slashed[2]), at + 1
    elif word in MONTHS and following.isdecimal():
        month, day, end = MONTHS[word], int(following), at + 2 + (word_at(tokens, at + 2) in _ORDINALS)
    elif word.isdecimal() and following in MONTHS and following != "may":
        month, day, end = MONTHS[following], int(word), at + 2
    else:
        return None
    comma = word_at(tokens, end) == ","
    if not year and word_at(tokens, end + comma) in (str(today.year), str(today.year + 1)):
        year, end = int(tokens[end + comma].word), end + comma + 1
    for candidate in [year] if year else [today.year, today.year + 1]:
        try:
            on = date(candidate, month, day)
        except (ValueError, OverflowError):
            continue
        if on >= today and on.year - today.year <= _YEARS_AHEAD:
            return on, end
    return None
