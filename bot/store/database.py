"""The connection, its one transaction at a time, and migrations."""

import asyncio
import contextlib
import sqlite3
from collections.abc import AsyncIterator
from datetime import UTC, datetime
from importlib.resources import files
from pathlib import Path

import aiosqlite

from bot.errors import UserError

Connection = aiosqlite.Connection
APPLICATION_ID = 0x43414C4C


class StoreError(UserError):
    """The database could not be read or written. Nothing was changed."""


def moment(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)


async def rows(connection: Connection, sql: str, *values: object) -> list[sqlite3.Row]:
    return list(await connection.execute_fetchall(sql, values))


class Database:
    def __init__(self, path: Path, connection: Connection) -> None:
        self.path = path
        self._connection = connection
        # One connection is one transaction, whichever task is using it.
        self._lock = asyncio.Lock()

    @contextlib.asynccontextmanager
    async def transaction(self, *, write: bool = True) -> AsyncIterator[Connection]:
        """Never call a provider inside one: everything else waits for it."""
        async with self._lock:
            try:
                try:
                    await self._connection.execute_fetchall("BEGIN IMMEDIATE" if write else "BEGIN")
                    yield self._connection
                    await self._connection.commit()
                except BaseException:
                    await asyncio.shield(self._connection.rollback())
                    raise
            except sqlite3.OperationalError as error:
                raise _unusable(self.path, error) from error


@contextlib.asynccontextmanager
async def open_database(path: Path, *, durable: bool = True) -> AsyncIterator[Database]:
    """Create or migrate the file. Only a drill's temporary file may give up durability."""
    async with contextlib.AsyncExitStack() as stack:
        try:
            connection = await stack.enter_async_context(aiosqlite.connect(path, isolation_level=None))
            connection.row_factory = sqlite3.Row
            await _migrate(connection, path, durable)
        except sqlite3.Error as error:
            raise _unusable(path, error) from error
        yield Database(path, connection)


async def _migrate(connection: Connection, path: Path, durable: bool) -> None:
    scripts = sorted((files("bot.store") / "migrations").iterdir(), key=lambda script: script.name)
    [(version, application, tables)] = await rows(
        connection,
        "SELECT user_version, application_id, (SELECT count(*) FROM sqlite_master)"
        " FROM pragma_user_version, pragma_application_id",
    )
    if tables and application != APPLICATION_ID:
        raise StoreError(f"{path} is another program's database. Point CALLOUT_DB at a different file.")
    if version > len(scripts):
        raise StoreError(
            f"{path} was written by a newer Callout. Upgrade Callout, or restore an older backup."
        )
    await connection.executescript(
        f"PRAGMA synchronous = {'FULL' if durable else 'OFF'}; PRAGMA journal_mode = WAL;"
        " PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON;"
    )
    for number, script in enumerate(scripts[version:], start=version + 1):
        await connection.executescript(
            f"BEGIN IMMEDIATE; {script.read_text(encoding='utf-8')}"
            f" PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {number}; COMMIT;"
        )


def _unusable(path: Path, error: sqlite3.Error) -> StoreError:
    return StoreError(f"Cannot use the database {path}: {error}. Check CALLOUT_DB, its folder and the disk.")
