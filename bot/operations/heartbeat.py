"""Pings an outside monitor while all is well, so that it raises the alarm if the host dies."""

import logging

import aiohttp

from bot.operations.providers import CHANNELS
from bot.web.health import Health

logger = logging.getLogger(__name__)

GAP_SECONDS = 60.0
TIMEOUT = aiohttp.ClientTimeout(total=10)


class Heartbeat:
    def __init__(self, url: str, health: Health) -> None:
        self._url = url
        self._health = health
        self._last_fault = ""

    async def beat(self) -> None:
        problems = self._health.problems()
        # The administrators hear of one broken provider on another. Of all of them, they can only hear so.
        if all(c.down for c in self._health.couriers if c.gateway.via in CHANNELS):
            problems.append("every provider is failing")
        fault = f"is withheld: {', '.join(problems)}" if problems else await self._ping()
        if fault != self._last_fault:
            logger.warning("The heartbeat %s.", fault or "is being sent again")
        self._last_fault = fault

    async def _ping(self) -> str:
        try:
            async with (
                aiohttp.ClientSession(timeout=TIMEOUT, trust_env=True) as session,
                session.get(self._url) as response,
            ):
                return "" if response.ok else f"got HTTP {response.status}. Check CALLOUT_HEARTBEAT_URL"
        # Not the error's own words, which quote the URL.
        except (aiohttp.ClientError, OSError, ValueError):
            return "got no answer. Check CALLOUT_HEARTBEAT_URL and the connection"
