"""Reads a text that is nothing but one future time or date."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta

from bot.language.instants import Day, as_meant, elapsed, later, next_time, pinned
from bot.language.mentions import Mention, find_mentions
from bot.language.tokens import Token

_JOINTS = frozenset(("at", "on", "in", "for", "until", "about", ",", ".", "+"))


def read_whole(tokens: Sequence[Token], now: datetime) -> datetime | None:
    marked = find_mentions(tokens, now.date())
    days = [said for _, said in marked if isinstance(said, Day)]
    times = [said for _, said in marked if isinstance(said, Mention)]
    joints = {token.word for token, said in marked if said is None}
    if joints - _JOINTS or len(times) > 1 or len([day for day in days if day.on]) > 1:
        return None
    dated = next((day for day in days if day.on), Day())
    day = replace(dated, part=next((day.part for day in days if day.part), ""))
    moment = _timed(times[0], day, joints, now) if times else _dated(day, now)
    # A weekday that is today, and already past, is next week's.
    if (
        day.on == now.date()
        and any(token.word[:3] == f"{now:%a}".lower() for token in tokens)
        and (not moment or moment.date() != day.on)
    ):
        day = Day(now.date() + timedelta(days=7), day.part)
        moment = _timed(times[0], day, joints, now) if times else _dated(day, now)
    return pinned(moment) if moment and elapsed(now, moment) > timedelta(0) else None


def _timed(mention: Mention, day: Day, joints: set[str], now: datetime) -> datetime | None:
    if mention.opening:
        return None
    if mention.length and (not mention.bare or "in" in joints):
        return None if day.on else later(now, mention.length)
    if not mention.clock:
        return None
    day = as_meant(day, now) or day
    moment = next_time(mention.clock, day, now)
    overnight = day.part == "night" or (moment.hour, moment.minute) == (0, 0)
    return moment if not day.on or moment.date() == day.on or overnight else None


def _dated(day: Day, now: datetime) -> datetime | None:
    # "Tomorrow evening" is not the start of tomorrow, and no hour is guessed for it.
    if not day.on or day.part or day.on == now.date():
        return None
    return later(datetime.combine(day.on, time(), now.tzinfo), timedelta(0))
