"""Notices a clock that is set back, which would otherwise hold up every deadline and retry by as much."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.store.database import Connection, moment, rows

JUMP = timedelta(minutes=1)
_NONE = timedelta(0)
_NOTE = "engine/clock"


@dataclass(frozen=True)
class Reading:
    """The time when the clock was last looked at."""

    at: datetime
    # How far what was waiting has been moved to follow it. Never above zero.
    moved: timedelta = _NONE

    def then(self, now: datetime) -> "Reading":
        step = now - self.at
        if step < -JUMP:
            return Reading(now, self.moved + step)
        # A machine with no clock battery starts in the past, and leaps to the right time once it is online.
        if step > max(JUMP, -self.moved - JUMP):
            return Reading(now)
        return Reading(now, self.moved)


async def last_reading(connection: Connection, now: datetime) -> Reading:
    found = await rows(connection, "SELECT value FROM adapter_notes WHERE key = ?", _NOTE)
    return Reading(moment(float(found[0]["value"])) if found else now)


async def keep(connection: Connection, reading: Reading) -> None:
    await rows(connection, "REPLACE INTO adapter_notes VALUES (?, ?)", _NOTE, reading.at.timestamp())
