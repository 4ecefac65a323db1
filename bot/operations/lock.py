"""Stops a second `serve` on one database, since both would send every page.

The lock is a transaction held open on an empty SQLite file. The system releases it when its holder dies,
however that happens, and it works alike on Windows.
"""

import contextlib
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from bot.errors import UserError

# Long enough to outlast `callout doctor` trying the lock.
PATIENCE_SECONDS = 0.5


class InUseError(UserError):
    pass


def _lock_file(database: Path) -> Path:
    real = database.resolve()
    return real.with_name(f"{real.name}.lock")


@contextlib.contextmanager
def sole_use(database: Path) -> Iterator[None]:
    with contextlib.ExitStack() as stack:
        try:
            lock = sqlite3.connect(_lock_file(database), timeout=PATIENCE_SECONDS, isolation_level=None)
            stack.callback(lock.close)
            lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise InUseError(
                    f"Callout is already running on {database}. Stop it first. Nothing was changed."
                ) from None
            raise UserError(
                f"Cannot use the database {database}: {error}. Check CALLOUT_DB, and that its folder exists"
                f" and this user can write in it and to {_lock_file(database).name}."
            ) from None
        yield


def in_use(database: Path) -> bool:
    if not _lock_file(database).exists():
        return False
    try:
        with sole_use(database):
            return False
    except InUseError:
        return True
