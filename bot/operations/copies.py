"""Copies and checks a database file. These block, and each has a connection of its own."""

import contextlib
import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator
from pathlib import Path

from bot.errors import UserError
from bot.store.database import APPLICATION_ID

# A backup must not take the room that the bot needs to record a search.
SPARE_BYTES = 100_000_000
SIDE_FILES = ("-wal", "-shm", "-journal")


def beside(path: Path, ending: str) -> Path:
    return path.with_name(path.name + ending)


def connect(path: Path) -> contextlib.closing[sqlite3.Connection]:
    """Open an existing database. Unlike a plain connect, this never creates the file."""
    uri = f"{path.resolve().as_uri()}?mode=rw"
    return contextlib.closing(sqlite3.connect(uri, uri=True, isolation_level=None))


def size_of(database: Path) -> int:
    return sum(path.stat().st_size for path in (database, beside(database, "-wal")) if path.exists())


def verify(path: Path) -> None:
    """Raise UserError unless this is a whole database of ours."""
    if not path.is_file():
        raise UserError(f"There is no file {path}.")
    try:
        with connect(path) as connection:
            if connection.execute("PRAGMA application_id").fetchone() != (APPLICATION_ID,):
                raise UserError(f"{path} is not a Callout database.")
            whole = connection.execute("PRAGMA integrity_check(1)").fetchone() == ("ok",)
    except sqlite3.OperationalError as error:
        raise UserError(f"Cannot read {path}: {error}.") from None
    except sqlite3.Error as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_NOTADB:
            raise UserError(f"{path} is not a Callout database, or is badly damaged.") from None
        whole = False
    if not whole:
        raise UserError(f"{path} is damaged.")


@contextlib.contextmanager
def draft_for(target: Path) -> Iterator[Path]:
    """An empty file beside `target` that only its owner can read. It is deleted unless it is published."""
    descriptor, name = tempfile.mkstemp(prefix=f".{target.name}.", suffix=".draft", dir=target.parent)
    os.close(descriptor)
    try:
        yield Path(name)
    finally:
        for ending in ("", *SIDE_FILES):
            beside(Path(name), ending).unlink(missing_ok=True)


def publish(draft: Path, target: Path) -> None:
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    draft.replace(target)


def copy(source: Path, draft: Path) -> None:
    """Copy a consistent snapshot of `source` to `draft`. It only reads, so no writer waits for it."""
    with connect(source) as connection:
        connection.execute("VACUUM INTO ?", (str(draft.resolve()),))


def back_up(database: Path, target: Path) -> None:
    """Copy and verify the database. `target` appears whole or not at all."""
    if not database.is_file():
        raise UserError(f"There is no database at {database}. Check CALLOUT_DB.")
    try:
        target.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if shutil.disk_usage(target.parent).free < size_of(database) + SPARE_BYTES:
            raise UserError(f"The disk that holds {target.parent} is nearly full. Make room on it.")
        with draft_for(target) as draft:
            try:
                copy(database, draft)
                verify(draft)
            except (sqlite3.Error, UserError):
                # If the fault is in the original, that is the file to name.
                verify(database)
                raise
            publish(draft, target)
    except (OSError, sqlite3.Error) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise UserError(f"Cannot write in {target.parent}: {reason}. Check it and the disk.") from None
