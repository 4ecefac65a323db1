"""A token bucket that can say how long to wait without taking a token.

The courier must wait first and choose what to send last, so that a turn-around queued meanwhile goes next.
The usual limiter libraries only offer to wait on behalf of a message already chosen.
"""

from bot.paging.gateway import Rate


class Pace:
    def __init__(self, rate: Rate, now: float) -> None:
        self._rate = rate
        self._tokens = rate.burst
        self._at = now
        self._paused_until = now

    def _level(self, now: float) -> float:
        return min(self._rate.burst, self._tokens + (now - self._at) * self._rate.per_second)

    def allowance(self, now: float) -> int:
        return 0 if now < self._paused_until else max(0, int(self._level(now) + 1e-6))

    def wait(self, now: float) -> float:
        """Seconds until one more may go."""
        return max(0, (1 - self._level(now)) / self._rate.per_second, self._paused_until - now)

    def rested(self, now: float) -> bool:
        """Whether the bucket is full and not paused."""
        return self._level(now) >= self._rate.burst and now >= self._paused_until

    def spend(self, cost: float, now: float) -> None:
        self._tokens, self._at = self._level(now) - cost, now

    def pause(self, seconds: float, now: float) -> None:
        self._paused_until = max(self._paused_until, now + seconds)
