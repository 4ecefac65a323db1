"""Turns a clock time or a length of time into an instant, across midnight and clock changes."""

from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta


@dataclass(frozen=True)
class Day:
    """ "Tomorrow morning". A vague one, such as "this weekend", has neither field."""

    on: date | None = None
    # "am", "pm", or "night", which runs past midnight.
    part: str = ""


@dataclass(frozen=True)
class Clock:
    hour: int
    minute: int = 0
    # The hour is of 24. Otherwise am or pm is still open.
    exact: bool = False


def later(moment: datetime, length: timedelta) -> datetime:
    return (moment.astimezone(UTC) + length).astimezone(moment.tzinfo)


def elapsed(first: datetime, second: datetime) -> timedelta:
    # Python compares and subtracts two times of one zone by the wall clock.
    return second.astimezone(UTC) - first.astimezone(UTC)


def next_time(clock: Clock, day: Day | None, after: datetime) -> datetime:
    """The first time that the clock shows this, on that day if it still can."""
    day = day or Day()
    hours = _hours(clock, day, after.date())
    days = [after.date() + timedelta(days=ahead) for ahead in range(3)]
    if day.on and day.on >= after.date():
        past_midnight = hours == [0] and clock.minute == 0 and day.part != "am"
        past_midnight |= day.part == "night" and hours[0] < 12 and (day.on > after.date() or after.hour > 5)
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
    return [pm] if day.on and day.on > today and am < 4 else [am, pm]
