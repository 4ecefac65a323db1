"""Files each incident's records in its folder when it closes, and again whenever it changes after that."""

import asyncio
import contextlib
import hashlib
import logging
import os
import tempfile
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING

from bot.errors import UserError, frames
from bot.model.conference import Conference
from bot.model.events import Trouble
from bot.records import render_process
from bot.records.catalogue import SUBJECT_FILES, names_for
from bot.records.incident_data import ERASED, load
from bot.records.render_process import RenderError
from bot.settings.environment import CoreSettings
from bot.store import notes
from bot.store.database import Database, StoreError, rows

if TYPE_CHECKING:
    # `callout export` writes records without loading the rules.
    from bot.engine.engine import Engine

logger = logging.getLogger(__name__)

# Lets a burst of changes become one filing.
GAP_SECONDS = 2.0
RETRY = timedelta(minutes=5)
_FILED = "records/filed/"
# The edition of an archived incident, which nothing changes again.
_FINAL = "final"


class FilingError(UserError):
    def __init__(self, folder: Path, error: OSError) -> None:
        super().__init__(f"Cannot write in {folder}: {error.strerror}. Check that folder and the disk.")


def cabinet(settings: CoreSettings) -> Path:
    """The folder that holds a folder for each incident."""
    return settings.callout_records or settings.callout_db.parent / "records"


async def refile(
    database: Database,
    conference: Conference,
    root: Path,
    incident_id: int,
    now: datetime,
    *,
    erase_subject: bool = False,
) -> list[Path]:
    """Write an incident's records afresh from the database, and return their paths.

    `erase_subject` deletes the alert form and takes the subject's details out of the JSON, and no later
    filing or export brings them back. It does not change the incident in the database.
    """
    if erase_subject:
        await notes.remember(database, ERASED, {str(incident_id): now.isoformat()})
    data = await load(database, conference, incident_id, now)
    if data is None:
        raise UserError(f"There is no incident with the id {incident_id}.")
    folder = root / data.reference
    if data.subject_erased:
        # First, so that they go even if nothing can be written in their place.
        await asyncio.to_thread(_delete, folder, SUBJECT_FILES)
    return await asyncio.to_thread(write, folder, await render_process.render(data, names_for(data)))


async def unfiled(database: Database) -> dict[int, str]:
    """Closed incidents that have changed since they were last filed, each with its edition.

    This is worked out from what is stored, so a crash between closing and filing loses nothing.
    """
    async with database.transaction(write=False) as connection:
        found = await rows(
            connection,
            "SELECT id, archived, state, value,"
            " (SELECT max(id) FROM log WHERE incident = incidents.id) AS entry"
            " FROM incidents LEFT JOIN adapter_notes ON key = ?1 || id"
            " WHERE CASE WHEN value IS ?2 THEN 0 ELSE json_extract(state, '$.phase') = 'closed' END"
            " ORDER BY id",
            _FILED,
            _FINAL,
        )
    waiting = {}
    for row in found:
        digest = hashlib.sha256(f"{row['entry']} {row['state']}".encode()).hexdigest()
        if (edition := _FINAL if row["archived"] else digest) != row["value"]:
            waiting[row["id"]] = edition
    return waiting


async def mark_filed(database: Database, incident_id: int, edition: str) -> None:
    await notes.remember(database, _FILED, {str(incident_id): edition})


def write(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write files into a folder. Each appears whole or not at all, and only its owner can read it."""
    try:
        for each in (folder.parent, folder):
            each.mkdir(mode=0o700, parents=True, exist_ok=True)
        for name, content in files.items():
            _replace(folder / name, content)
    except OSError as error:
        raise FilingError(folder, error) from None
    return [folder / name for name in files]


def _replace(path: Path, content: bytes) -> None:
    descriptor, draft = tempfile.mkstemp(prefix=f".{path.name}.", dir=path.parent)
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def _delete(folder: Path, names: Iterable[str]) -> None:
    try:
        for name in names:
            # A crash while writing leaves a draft behind.
            for path in (folder / name, *folder.glob(f".{name}.*")):
                path.unlink(missing_ok=True)
    except OSError as error:
        raise FilingError(folder, error) from None


class Clerk:
    """Watches for closed incidents whose records are missing or out of date, and files them."""

    def __init__(self, engine: "Engine", root: Path) -> None:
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
        for incident_id, edition in (await unfiled(engine.database)).items():
            now = engine.clock()
            if incident_id in self._failed_at and abs(now - self._failed_at[incident_id]) < RETRY:
                continue
            try:
                paths = await refile(engine.database, engine.conference, self._root, incident_id, now)
            except Exception as error:
                # One incident that cannot be filed must not stop the others.
                self._failed_at[incident_id] = now
                await self._report(incident_id, error, now)
            else:
                await mark_filed(engine.database, incident_id, edition)
                self._failed_at.pop(incident_id, None)
                logger.info("Filed %s.", paths[0].parent)

    async def _report(self, incident_id: int, error: Exception, now: datetime) -> None:
        if isinstance(error, UserError):
            reason, where = str(error), error.frames if isinstance(error, RenderError) else ""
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
