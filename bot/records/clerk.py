"""Files each incident's records when it closes, and again whenever it changes after that."""

import asyncio
import contextlib
import logging
from datetime import datetime, timedelta
from pathlib import Path

from bot.engine.engine import Engine
from bot.errors import UserError, frames
from bot.model.events import Trouble
from bot.records import filing
from bot.records.press import PressError
from bot.store.database import StoreError

logger = logging.getLogger(__name__)

# Lets a burst of changes become one filing.
GAP_SECONDS = 2.0
RETRY = timedelta(minutes=5)


class Clerk:
    def __init__(self, engine: Engine, root: Path) -> None:
        self._engine = engine
        self._root = root
        self._failed_at: dict[int, datetime] = {}

    async def run(self) -> None:
        wake = self._engine.listen()
        try:
            while True:
                wake.clear()
                try:
                    await self.file_what_is_due()
                except StoreError as error:
                    logger.error("records: %s", error)
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(RETRY.total_seconds()):
                        await wake.wait()
                await asyncio.sleep(GAP_SECONDS)
        finally:
            self._engine.unlisten(wake)

    async def file_what_is_due(self) -> None:
        engine = self._engine
        for incident_id, edition in (await filing.unfiled(engine.database)).items():
            now = engine.clock()
            if incident_id in self._failed_at and abs(now - self._failed_at[incident_id]) < RETRY:
                continue
            try:
                paths = await filing.refile(engine.database, engine.conference, self._root, incident_id, now)
            except Exception as error:
                # One incident that cannot be filed must not stop the others.
                self._failed_at[incident_id] = now
                await self._report(incident_id, error, now)
            else:
                await filing.mark_filed(engine.database, incident_id, edition)
                self._failed_at.pop(incident_id, None)
                logger.info("Filed %s.", paths[0].parent)

    async def _report(self, incident_id: int, error: Exception, now: datetime) -> None:
        if isinstance(error, UserError):
            reason, where = str(error), error.frames if isinstance(error, PressError) else ""
        else:
            reason = f"A fault ({type(error).__name__}) stopped it. See the server's log."
            where = frames(error)
        logger.error("Could not file the incident with id %s. %s\n%s", incident_id, reason, where)
        text = (
            f"The records of a closed incident are not filed. {reason} Nothing is lost, and I keep trying."
            f" To write them elsewhere: callout export {incident_id} --folder FOLDER"
        )
        # Once a day: it can wait, and a nag every few minutes would get the bot muted.
        await self._engine.submit(
            Trouble(text=text), f"records/{incident_id}/{now.astimezone(self._engine.conference.zone).date()}"
        )
