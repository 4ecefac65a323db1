"""Turns a clock time or a length of time into an instant, across midnight and clock changes."""

from dataclasses import dataclass, replace
from datetime import UTC, date, datetime, time, timedelta, timezone
from zoneinfo import ZoneInfo

# Before this hour, people still speak as if it were the night before.
_WAKING_HOUR = 5


@dataclass(frozen=True)
class Day:
    """A date, a part of a day, or both. A vague day, such as "this weekend", has neither."""

    on: date | None = None
    # "am", "pm", or "night", which runs past midnight.
    part: str = ""
    # Written as "tomorrow" or "the day after tomorrow", and not as a date.
    after_sleep: bool = False


@dataclass(frozen=True)
class Clock:
    hour: int
    minute: int = 0
    # The hour is of 24. Otherwise am or pm is still open.
    exact: bool = False
    # The zone's name, if the writer gave one.
    zone: str = ""


def later(moment: datetime, length: timedelta) -> datetime:
    return (moment.astimezone(UTC) + length).astimezone(moment.tzinfo)


def elapsed(first: datetime, second: datetime) -> timedelta:
    # Python compares and subtracts two times of one zone by the wall clock.
    return second.astimezone(UTC) - first.astimezone(UTC)


def pinned(moment: datetime | None) -> datetime | None:
    """The same local time at a fixed offset, so that it compares and adds rightly across a clock change."""
    return moment and moment.replace(tzinfo=timezone(moment.utcoffset() or timedelta(0)), fold=0)


def as_meant(day: Day | None, now: datetime) -> Day | None:
    """The day that a clock time falls on. In the small hours, "tomorrow" is the day that has just begun."""
    if day and day.on and day.after_sleep and now.hour < _WAKING_HOUR:
        return replace(day, on=day.on - timedelta(days=1))
    return day


def next_time(clock: Clock, day: Day | None, after: datetime) -> datetime:
    """The first time that the clock shows this, on that day if it still can."""
    if clock.zone:
        there = next_time(replace(clock, zone=""), day, after.astimezone(ZoneInfo(clock.zone)))
        return there.astimezone(after.tzinfo)
    day = day or Day()
    hours = _hours(clock, day, after.date())
    days = [after.date() + timedelta(days=ahead) for ahead in range(3)]
    if day.on and day.on >= after.date():
        past_midnight = hours == [0] and clock.minute == 0 and day.part != "am"
        coming_night = day.after_sleep or day.on > after.date() or after.hour > 5
        past_midnight |= day.part == "night" and hours[0] < 12 and coming_night
        days.insert(0, day.on + timedelta(days=past_midnight))
    # An hour comes twice when the clocks go back. One that they skip is moved forward.
    times = (
        later(datetime.combine(on, time(hour, clock.minute, fold=fold), after.tzinfo), timedelta(0))
        for on in days
        for hour in hours
        for fold in (0, 1)
    )
    return next(moment for moment in times if elapsed(after, moment) > timedelta(0))


def _hours(clock: Clock, day: Day, today: date) -> list[int]:
    if clock.exact:
        return [clock.hour]
    am, pm = clock.hour % 12, clock.hour % 12 + 12
    if day.part == "night":
        return [am if am < 6 else pm] if am != 5 else [am, pm]
    if day.part:
        return [am if day.part == "am" else pm]
    # Nobody means the small hours by "tomorrow at 2".
    return [pm] if (day.after_sleep or (day.on and day.on > today)) and am < 4 else [am, pm]
