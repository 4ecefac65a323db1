"""The connection, its one transaction at a time, and migrations.

A statement takes microseconds, and a trip to aiosqlite's thread takes a whole turn of a busy event loop while
everything else waits for the transaction. So statements run on the spot, and only a commit, which waits for
the disk, goes to the thread.
"""

import asyncio
import contextlib
import sqlite3
from collections.abc import AsyncIterator, Awaitable, Callable, Iterable, Iterator, Sequence
from datetime import UTC, datetime
from importlib.resources import files
from pathlib import Path
from time import monotonic
from typing import Any, TypeVar

import aiosqlite

from bot.errors import UserError

APPLICATION_ID = 0x43414C4C
# How long a write waits for another program's lock, counting its time in line behind other writes.
LOCKED_SECONDS = 5
T = TypeVar("T")


class StoreError(UserError):
    """The database could not be read or written. Nothing was changed."""


class Connection(aiosqlite.Connection):
    def __init__(self, path: Path) -> None:
        self.direct = direct = sqlite3.connect(
            path, timeout=LOCKED_SECONDS, isolation_level=None, check_same_thread=False
        )
        direct.row_factory = sqlite3.Row
        super().__init__(lambda: direct, iter_chunk_size=64)


Write = Callable[[Connection], Awaitable[T]]


def moment(seconds: float) -> datetime:
    return datetime.fromtimestamp(seconds, UTC)


async def rows(connection: Connection, sql: str, *values: object) -> list[sqlite3.Row]:
    """Run a statement on the event loop. For a slow one, use `connection.execute_fetchall`."""
    return connection.direct.execute(sql, values).fetchall()


async def for_each(connection: Connection, sql: str, values: Iterable[Sequence[object]]) -> None:
    connection.direct.executemany(sql, values)


def is_storage_fault(error: BaseException) -> bool:
    """Whether the file or the disk is at fault, and not what was being stored."""
    return type(error) in (sqlite3.OperationalError, sqlite3.DatabaseError)


@contextlib.contextmanager
def savepoint(connection: Connection) -> Iterator[None]:
    """Mark a part of a transaction that is undone alone if it raises."""
    connection.direct.execute("SAVEPOINT part")
    try:
        yield
    except Exception as error:
        if is_storage_fault(error):
            raise
        connection.direct.execute("ROLLBACK TO part")
        connection.direct.execute("RELEASE part")
        raise
    connection.direct.execute("RELEASE part")


class Database:
    def __init__(self, path: Path, connection: Connection, durable: bool) -> None:
        self.path = path
        self._connection = connection
        self._durable = durable
        # One connection is one transaction, whichever task is using it.
        self._lock = asyncio.Lock()
        self._writes: list[tuple[Write[Any], asyncio.Future[Any]]] = []
        self._writer: asyncio.Task[None] | None = None

    @contextlib.asynccontextmanager
    async def transaction(self, *, write: bool = True) -> AsyncIterator[Connection]:
        """Open a transaction. Never call a provider inside one: everything else waits for it."""
        connection, give_up_at = self._connection, monotonic() + LOCKED_SECONDS
        async with self._lock:
            try:
                await self._begin(write, give_up_at)
                changes = connection.total_changes
                try:
                    yield connection
                    await self._commit(changed=connection.total_changes != changes)
                except BaseException:
                    connection.direct.rollback()
                    raise
            except sqlite3.Error as error:
                if is_storage_fault(error):
                    raise _unusable(self.path, error) from error
                raise

    async def _begin(self, write: bool, give_up_at: float) -> None:
        """Begin a transaction, polling for the lock, since SQLite's own wait would stop the event loop."""
        direct = self._connection.direct
        while True:
            direct.execute("PRAGMA busy_timeout = 0")
            try:
                direct.execute("BEGIN IMMEDIATE" if write else "BEGIN")
                return
            except sqlite3.OperationalError as error:
                if not error.sqlite_errorname.startswith("SQLITE_BUSY") or monotonic() >= give_up_at:
                    raise
            finally:
                direct.execute(f"PRAGMA busy_timeout = {LOCKED_SECONDS * 1000}")
            await asyncio.sleep(0.01)

    async def _commit(self, *, changed: bool) -> None:
        if changed and self._durable:
            await _to_its_end(self._connection.commit())
            return
        if changed:
            # A long wait in a drill must still let other tasks run.
            await asyncio.sleep(0)
        self._connection.direct.commit()

    async def write(self, work: Write[T]) -> T:
        """Run `work` and return once it is on disk. Waiting writes keep their order and share a commit."""
        done: asyncio.Future[T] = asyncio.get_running_loop().create_future()
        self._writes.append((work, done))
        if self._writer is None or self._writer.done():
            self._writer = asyncio.create_task(self._write_all())
        return await done

    async def finish_writes(self) -> None:
        if self._writer:
            await _to_its_end(self._writer)

    async def _write_all(self) -> None:
        while self._writes:
            try:
                async with self.transaction() as connection:
                    outcomes = [await _outcome(connection, work) for work, _ in self._writes]
            except Exception as error:
                outcomes = [error] * len(self._writes)
            for outcome in outcomes:
                _, done = self._writes.pop(0)
                if not done.cancelled():
                    (done.set_exception if isinstance(outcome, Exception) else done.set_result)(outcome)


async def _outcome(connection: Connection, work: Write[T]) -> T | Exception:
    try:
        with savepoint(connection):
            return await work(connection)
    except Exception as error:
        if is_storage_fault(error):
            raise
        return error


async def _to_its_end(work: Awaitable[None]) -> None:
    """Await `work` even if cancelled, so the connection is not handed on while the thread uses it."""
    task = asyncio.ensure_future(work)
    try:
        await asyncio.shield(task)
    except asyncio.CancelledError:
        while not task.done():
            with contextlib.suppress(asyncio.CancelledError):
                await asyncio.wait([task])
        raise


@contextlib.asynccontextmanager
async def open_database(path: Path, *, durable: bool = True) -> AsyncIterator[Database]:
    """Create or migrate the file. Only a drill's temporary file may give up durability."""
    async with contextlib.AsyncExitStack() as stack:
        try:
            connection = Connection(path)
            await stack.enter_async_context(connection)
            await _migrate(connection, path, durable)
        except sqlite3.Error as error:
            raise _unusable(path, error) from error
        database = Database(path, connection, durable)
        stack.push_async_callback(database.finish_writes)
        yield database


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
        " PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY;"
    )
    for number, script in enumerate(scripts[version:], start=version + 1):
        await connection.executescript(
            f"BEGIN IMMEDIATE; {script.read_text(encoding='utf-8')}"
            f" PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {number}; COMMIT;"
        )


def _unusable(path: Path, error: sqlite3.Error) -> StoreError:
    return StoreError(f"Cannot use the database {path}: {error}. Check CALLOUT_DB, its folder and the disk.")
