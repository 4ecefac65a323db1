"""Telegram's rate limits, counted by API call, since one parcel may be several calls."""

import asyncio
import contextlib
from collections import deque
from collections.abc import AsyncIterator
from enum import IntEnum
from time import monotonic

from bot.paging.gateway import Rate
from bot.paging.pace import Pace

CHAT_RATE = Rate(1, burst=3)
A_SECOND = 30
# Each is a little long, since Telegram counts from when a message arrives.
SECOND, MINUTE = 1.02, 61


class Overall:
    """Limits all sends to thirty a second, counted from when Telegram received each."""

    def __init__(self) -> None:
        self._turns = asyncio.Semaphore(A_SECOND)
        self._round_trip = 0.15
        self._taken = 0

    @contextlib.asynccontextmanager
    async def turn(self) -> AsyncIterator[None]:
        await self._turns.acquire()
        self._taken += 1
        # The first turns also open their connections, so they overstate the round trip.
        began, warm = monotonic(), self._taken > A_SECOND
        try:
            yield
            self._round_trip = min(self._round_trip, monotonic() - began)
        finally:
            # The answer's way back and the next message's way out take at least the quickest round trip.
            travel = min(self._round_trip, monotonic() - began) if warm else 0
            asyncio.get_running_loop().call_later(SECOND - travel, self._turns.release)


class Share(IntEnum):
    """How many of the minute's messages may have gone before this kind must give way."""

    ECHO = 12
    BOARD = 15
    PAGE = 20


class Allowance:
    """Tracks a group's 20 messages a minute, which pages, the live board and echoes share."""

    def __init__(self, now: float) -> None:
        self._sent: deque[float] = deque(maxlen=Share.PAGE)
        self._pace = Pace(CHAT_RATE, now)

    def wait(self, share: Share, now: float) -> float:
        minute = self._sent[-share] + MINUTE - now if len(self._sent) >= share else 0
        return max(minute, self._pace.wait(now))

    def book(self, wait: float, now: float) -> None:
        """Reserve a send `wait` seconds from now."""
        self._pace.spend(1, now)
        self._sent.append(now + wait)

    def pause(self, seconds: float, now: float) -> None:
        self._pace.pause(seconds, now)
