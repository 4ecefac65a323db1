"""Finds the clock times, lengths of time and days in a reply, without asking what they are for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

from bot.language.days import read_day
from bot.language.instants import Clock, Day
from bot.language.phrasebook import vocabulary
from bot.language.spelling import words
from bot.language.tokens import Token, typed, word_at

TIME = "_time"
DAY = "_day"


@dataclass(frozen=True)
class Mention:
    """A time as written: a clock time, a length, or both when it is a bare number."""

    clock: Clock | None = None
    length: timedelta | None = None
    # Nothing about it says that it is a time: "7", "1930".
    bare: bool = False
    # Where a range opens. The rest describes its later end.
    opening: "Mention | None" = None


Found = tuple[Mention, int] | None

_MINUTES = {"minutes": 1, "m": 1, "hours": 60, "h": 60, "days": 1440, "d": 1440, "weeks": 10080}
_FRACTIONS = {"1/2": 0.5, "1/4": 0.25, "3/4": 0.75, "half": 0.5, "quarter": 0.25}
_OPENS_A_TIME = words("a an another half quarter couple hours noon midnight")
_BEFORE_ONE_TIME = words("at by there eta")
_HALVES = {"am": 0, "a": 0, "pm": 12, "p": 12}
_SUFFIXES = words("ish oclock sharp local l lt")
_ZONES = {word: zone for zone, names in vocabulary("spelling")["zones"].items() for word in names.split()}
_LABELS = words(
    """route rt rte highway hwy us sr exit unit truck car vehicle engine medic squad group team channel ch
    mile marker mm mp # number pin room lot gate road fr incident mission up down task callout code page
    station period on"""
)
# A bare number before any other word counts that word: "in 2 cars", "200 ft".
AFTER_A_TIME = words(
    """a and but so or to until through then if when once unless at from for with via in on by after about
    i we my eta etd out away late behind early ahead leaving leave departing departure arriving arrive
    arrival can could will should would have need be am not no yes ok sorry thanks please hopefully
    probably maybe possibly depending depends tops max latest earliest though because pov driving bringing
    coming heading going responding en available free good just only now see there onward onwards works
    give instead more longer it that the needs plus got where what who how do does sounds starting
    as also too direct due gone done must back rolling than they"""
)


def find_mentions(tokens: Sequence[Token], today: date) -> list[tuple[Token, Mention | Day | None]]:
    """The tokens, with each time or day made one token and paired with what it says."""
    marked: list[tuple[Token, Mention | Day | None]] = []
    at = 0
    while at < len(tokens):
        unit_follows = word_at(tokens, at + 1) in (*_MINUTES, "an", "of")
        if not ("/" in tokens[at].word and unit_follows) and (day := read_day(tokens, at, today)):
            marked.append((Token(DAY, typed(tokens[at : day[1]])), day[0]))
            at = day[1]
        elif time := _range(tokens, at, today):
            marked.append((Token(TIME, typed(tokens[at : time[1]])), time[0]))
            at = time[1]
        else:
            marked.append((tokens[at], None))
            at += 1
    return marked


def _range(tokens: Sequence[Token], at: int, today: date) -> Found:
    word = tokens[at].word
    found = None if word.isalpha() and word not in _OPENS_A_TIME else _single(tokens, at)
    if not found:
        return None
    first, end = found
    before, joint = word_at(tokens, at - 1), word_at(tokens, end)
    joined = joint in ("-", "--", "to", "or") or (joint, before) == ("and", "between")
    if joined and (second := _single(tokens, end + 1)) and _alike(first, second[0], joint):
        last = second[0]
        if (
            first.length
            and not first.bare
            and last.bare
            and (joint, word_at(tokens, end - 1)) == ("or", "hours")
        ):
            # "An hour or two".
            last = Mention(length=last.length and last.length * 60)
        first, end = replace(last, opening=first, bare=first.bare and last.bare), second[1]
    if first.bare and before == "-" and word_at(tokens, at - 2).isdecimal():
        # The tail of a reference such as 26-014.
        return None
    if first.bare:
        following = word_at(tokens, end)
        counts = following[:1].isalpha() and following not in AFTER_A_TIME
        if before in ("eta", "etd"):
            counts = following in ("miles", "mi", "km", "people")
        # Nothing is counted in four digits that start with a nought.
        counts &= not (following == "is" and not first.length) and not re.fullmatch(r"0\d{3}", word)
        numbered = before in _LABELS and (
            first.length or before not in ("lot", "gate", "road", "truck", "car", "up", "down", "station")
        )
        labelled = numbered and word_at(tokens, at - 2) not in ("en", "the")
        if labelled or following == "%" or (counts and not read_day(tokens, end, today)):
            return None
    return first, end


def _alike(first: Mention, last: Mention, joint: str) -> bool:
    clocks = bool(first.clock and last.clock)
    # A spaced dash is as often a pause: "ETA 1900 - 2 of us".
    if joint == "-" and last.bare and first.length and not first.bare:
        return False
    if joint == "--" and last.bare and bool(last.length) != bool(first.length):
        return False
    return (
        clocks
        or bool(first.length and last.length and (first.length < last.length or joint == "or"))
        or (first.bare and not last.clock and bool(first.length))
    )


def _single(tokens: Sequence[Token], at: int) -> Found:
    found = _spoken(tokens, at) or _length(tokens, at) or _clock(tokens, at)
    if not found:
        return None
    mention, end = found
    end += (word_at(tokens, end), word_at(tokens, end + 1)) == ("-", "ish")
    while word_at(tokens, end) in _SUFFIXES:
        suffix, end = tokens[end].word, end + 1
        mention = replace(mention, bare=mention.bare and suffix != "oclock")
        if (
            mention.clock
            and not mention.clock.exact
            and (suffix == "oclock" or (suffix == "ish" and mention.clock.hour not in (5, 10)))
        ):
            mention = replace(mention, length=None)
    following = word_at(tokens, end + 1)
    # "0400 central", but not "0400 Mountain Road".
    ends = following == "time" or not following.isalpha() or following in AFTER_A_TIME
    ends = ends or len(word_at(tokens, end)) == 3
    if mention.clock and ends and (zone := _ZONES.get(word_at(tokens, end))):
        return Mention(replace(mention.clock, zone=zone)), end + 1 + (following == "time")
    return mention, end


def _spoken(tokens: Sequence[Token], at: int) -> Found:
    """Reads a clock time in words: "quarter past six", "ten to seven", "noon"."""
    word, joint = word_at(tokens, at), word_at(tokens, at + 1)
    if word == "12" and joint in ("noon", "midnight"):
        at, word = at + 1, joint
    if word in ("noon", "midnight"):
        return Mention(Clock(12 if word == "noon" else 0, exact=True)), at + 1
    worded = joint == "minutes"
    joint = word_at(tokens, at + 1 + worded)
    minutes = {"quarter": 15, "half": 30, "5": 5, "10": 10, "15": 15, "20": 20, "25": 25}.get(word)
    sign = {"past": 1, "after": 1, "to": -1, "until": -1, "of": -1, "before": -1}.get(joint)
    if word == "half" and joint.isdecimal():
        sign, at = 1, at - 1
    if not minutes or not sign:
        return None
    spelled, at = worded or not tokens[at].raw.isdecimal(), at + worded
    target = word_at(tokens, at + 2)
    hour = _spoken(tokens, at + 2) if target in ("noon", "midnight") else _clock(tokens, at + 2)
    if not hour or not (clock := hour[0].clock) or clock.minute or word_at(tokens, hour[1]) in _MINUTES:
        return None
    # "10 to 2" in digits is a window.
    if (
        sign < 0
        and word.isdecimal()
        and minutes < 20
        and not (
            joint == "before"
            or worded
            or (spelled and (joint == "to" or word_at(tokens, at - 1) in _BEFORE_ONE_TIME))
        )
    ):
        return None
    hours, minute = divmod(clock.hour * 60 + sign * minutes, 60)
    return Mention(Clock(hours % 24, minute, clock.exact)), hour[1]


def _amount(tokens: Sequence[Token], at: int) -> tuple[float, int] | None:
    word = word_at(tokens, at)
    if word in ("a", "an", "another") and word_at(tokens, at + 1) in ("half", "quarter", "couple"):
        at, word = at + 1, word_at(tokens, at + 1)
    if word == "3" and word_at(tokens, at + 1) == "quarters":
        at, word = at + 1, "3/4"
    if word in _FRACTIONS or word == "couple":
        at += 1 + (word_at(tokens, at + 1) == "of")
        return _FRACTIONS.get(word, 2), at + (word_at(tokens, at) in ("a", "an"))
    if word in ("a", "an", "another"):
        return (1, at + 1) if word_at(tokens, at + 1) in ("hours", "days", "weeks") else None
    if word == "hours" and tokens[at].raw.lower() in ("hour", "hr"):
        within = word_at(tokens, at - 2) == "within"
        return (
            (1, at)
            if within or word_at(tokens, at - 1) not in ("the", "this", "that", "per", "every")
            else None
        )
    if not re.fullmatch(r"\d{1,3}|\d{0,2}\.\d\d?", word):
        return None
    extra, at = _fraction(tokens, at + 1)
    return float(word) + extra, at + (word_at(tokens, at) in ("-", "more", "ish", "+"))


def _fraction(tokens: Sequence[Token], at: int) -> tuple[float, int]:
    """Reads a fraction after a number ("and a half"). Returns it and the position after it."""
    end = at + (word_at(tokens, at) == "and")
    end += word_at(tokens, end) == "a"
    word = word_at(tokens, end)
    return (_FRACTIONS[word], end + 1) if word in _FRACTIONS and (end > at or "/" in word) else (0, at)


def _length(tokens: Sequence[Token], at: int) -> Found:
    amount = _amount(tokens, at)
    if not amount or (unit := _MINUTES.get(word_at(tokens, amount[1]))) is None:
        return None
    minutes, end = amount[0] * unit, amount[1] + 1
    if unit == 60 and amount[0] >= 100:
        return None
    if unit == 60:
        extra, end = _fraction(tokens, end)
        minutes += extra * 60
        rest = end + (word_at(tokens, end) == "and")
        digits, following = word_at(tokens, rest), word_at(tokens, rest + 1)
        if re.fullmatch(r"[0-5]?\d", digits) and _MINUTES.get(following) == 1:
            minutes, end = minutes + int(digits), rest + 2
        elif re.fullmatch(r"[0-5][05]", digits) and (
            not following.isalpha() or following in AFTER_A_TIME or following == "drive"
        ):
            if 12 < amount[0] < 24:
                return Mention(Clock(int(amount[0]), int(digits), exact=True)), rest + 1
            minutes, end = minutes + int(digits), rest + 1
    return Mention(length=timedelta(minutes=round(minutes))), end


def _clock(tokens: Sequence[Token], at: int) -> Found:
    word, end = word_at(tokens, at), at + 1
    if not word[:1].isdecimal():
        return None
    # "Six thirty", "19 30".
    apart = len(word) < 3 and re.fullmatch(r"[0-5][05]", word_at(tokens, end))
    if apart and word.isdecimal() and int(word) < 24 and word_at(tokens, end + 1) not in _MINUTES:
        word, end = f"{word}:{word_at(tokens, end)}", end + 1
    digits = re.fullmatch(r"(\d\d?)(?:([:.]?)(\d\d))?(?::00)?", word)
    if not digits:
        return None
    hour, minute = int(digits[1]), int(digits[3] or 0)
    following = word_at(tokens, end)
    half = _HALVES.get(following)
    if len(following) == 1 and word_at(tokens, end + 1) in ("bit", "little", "lot", "few", "friend", "ride"):
        half = None
    length = timedelta(minutes=int(word)) if word.isdecimal() and len(word) < 4 and word[0] != "0" else None
    if minute > 59 or hour * 60 + minute > 1440:
        return (Mention(length=length, bare=True), end) if length else None
    if half is not None:
        return Mention(Clock(hour % 24 if hour > 12 else hour % 12 + half, minute, exact=True)), end + 1
    exact = hour > 12 or word[0] == "0" or (len(word) == 4 and word.isdecimal())
    clock = Clock(hour % 24, minute, exact)
    if following in ("hours", "h") and digits[3]:
        if digits[2] and not exact and hour < 5:
            return Mention(length=timedelta(hours=hour, minutes=minute)), end + 1
        return Mention(replace(clock, exact=True)), end + 1
    return (Mention(clock, length, bare=digits[2] != ":"), end) if word != "0" else None
