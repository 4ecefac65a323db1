"""The scheduled backup and the scheduled erasure, and telling the administrators when one fails."""

import asyncio
import contextlib
import logging
from collections.abc import Awaitable, Callable
from datetime import datetime, timedelta

from bot.errors import UserError, log_fault
from bot.model.events import Trouble
from bot.operations import retention
from bot.operations.backups import Backups
from bot.paging.adapter import Services
from bot.records import filing
from bot.store.database import StoreError

logger = logging.getLogger(__name__)

# Also the wait after a start, which has pages to catch up on first.
ROUND_SECONDS = 60.0
RETRY = timedelta(minutes=15)
TIDY_EVERY = timedelta(hours=1)


class Housekeeper:
    def __init__(self, services: Services) -> None:
        self._settings, self._engine = services.settings, services.engine
        self._backups = Backups(services.settings)
        self._tried: dict[str, datetime] = {}

    async def round(self) -> None:
        # Erasure goes first, so that no backup is made of what is already due to go.
        await self._chore("erasure", TIDY_EVERY, self._tidy, "Old details are not being erased.")
        gap = timedelta(hours=self._settings.callout_backup_hours)
        if gap > timedelta(0) and await asyncio.to_thread(self._backups.due, self._engine.clock(), gap):
            await self._chore(
                "backup", min(gap, RETRY), self._back_up, "The database is not being backed up."
            )

    async def _tidy(self) -> None:
        await retention.prune_inbox(self._engine)
        if days := self._settings.callout_retention_days:
            cabinet = filing.cabinet(self._settings)
            await retention.Retention(self._engine, timedelta(days=days), cabinet).enforce()

    async def _back_up(self) -> None:
        await asyncio.to_thread(self._backups.make, self._engine.clock(), self._settings.callout_backup_days)

    async def _chore(self, name: str, gap: timedelta, work: Callable[[], Awaitable[None]], lead: str) -> None:
        now = self._engine.clock()
        if name in self._tried and abs(now - self._tried[name]) < gap:
            return
        self._tried[name] = now
        try:
            await work()
        except Exception as error:
            known = isinstance(error, UserError)
            if not known:
                log_fault(name, error)
            reason = error if known else f"A fault ({type(error).__name__}) stopped it. See the server's log."
            logger.error("%s %s", lead, reason)
            # Once a day: it can wait, and a nag every hour would get the bot muted.
            today = now.astimezone(self._engine.conference.zone).date()
            with contextlib.suppress(StoreError):
                await self._engine.submit(Trouble(text=f"{lead} {reason} I keep trying."), f"{name}/{today}")
