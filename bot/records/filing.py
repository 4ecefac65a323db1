"""Puts an incident's records in their folder, and knows which incidents are waiting for that."""

import asyncio
import hashlib
import os
import tempfile
from collections.abc import Iterable, Mapping
from datetime import datetime
from pathlib import Path

from bot.errors import UserError
from bot.model.conference import Conference
from bot.records import press
from bot.records.catalogue import SUBJECT_FILES, names_for
from bot.records.dossier import ERASED, load
from bot.settings.environment import CoreSettings
from bot.store import notes
from bot.store.database import Database, rows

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
    dossier = await load(database, conference, incident_id, now)
    if dossier is None:
        raise UserError(f"There is no incident with the id {incident_id}.")
    folder = root / dossier.reference
    if dossier.subject_erased:
        # First, so that they go even if nothing can be written in their place.
        await asyncio.to_thread(_delete, folder, SUBJECT_FILES)
    return await asyncio.to_thread(write, folder, await press.render(dossier, names_for(dossier)))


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
    """Each file appears whole or not at all, and only its owner can read it."""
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
