"""A group takes 20 messages a minute. Pages, the live board and echoes must share them, in that order."""

from collections import deque
from enum import IntEnum

from bot.paging.gateway import Rate
from bot.paging.pace import Pace

CHAT_RATE = Rate(1, burst=3)
# A little over a minute, since Telegram counts from when a message arrives.
WINDOW = 61


class Share(IntEnum):
    """How many of the minute's messages may have gone before this kind must give way."""

    ECHO = 12
    BOARD = 15
    PAGE = 20


class Allowance:
    def __init__(self, now: float) -> None:
        self._sent: deque[float] = deque(maxlen=Share.PAGE)
        self._pace = Pace(CHAT_RATE, now)

    def wait(self, share: Share, now: float) -> float:
        minute = self._sent[-share] + WINDOW - now if len(self._sent) >= share else 0
        return max(minute, self._pace.wait(now))

    def book(self, wait: float, now: float) -> None:
        """Take the turn that comes after `wait` seconds."""
        self._pace.spend(1, now)
        self._sent.append(now + wait)

    def pause(self, seconds: float, now: float) -> None:
        self._pace.pause(seconds, now)
