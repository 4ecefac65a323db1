"""Erases subject details once they have been kept long enough, and forgets old inbox rows.

Old rows are found on a connection of its own and changed a few at a time, so that no page waits for long.
Each step can be done twice, and a note says which are owed, so a crash leaves nothing half erased.
"""

import asyncio
import json
import logging
import sqlite3
from collections.abc import Sequence
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from bot.engine.engine import Engine
from bot.errors import UserError
from bot.model.world import World
from bot.operations import copies
from bot.operations.erasure import ERASED, LogEraser, without_subject
from bot.records import filing, incident_data
from bot.store import notes
from bot.store.database import Database, open_database, rows
from bot.store.state import Snapshot, load_incident, load_snapshot, save_snapshot

logger = logging.getLogger(__name__)

BATCH = 200
# Far longer than any provider goes on repeating a message.
INBOX_KEPT = timedelta(days=30)
_NOTES = "retention/"
_FILES_OWED, _DONE = "files owed", "done"
_SCRUB = "scrub"
_NO_MESSAGE = json.dumps({"text": ERASED})


async def prune_inbox(engine: Engine) -> None:
    """Delete old handled inbox rows. The newest stays, so that no id is given out twice."""
    async with open_database(engine.database.path) as reader:
        old = await _find(
            reader,
            "SELECT id FROM inbox WHERE state = 'done' AND received_at < ?"
            " AND id < (SELECT max(id) FROM inbox)",
            (engine.clock() - INBOX_KEPT).timestamp(),
        )
    await _change(engine.database, "DELETE FROM inbox WHERE id = ?", old)


class Retention:
    def __init__(self, engine: Engine, kept: timedelta, cabinet: Path) -> None:
        self._engine, self._database = engine, engine.database
        self._kept = kept
        self._cabinet = cabinet

    async def enforce(self) -> None:
        now, times = self._engine.clock(), self._engine.conference.times
        eraser = LogEraser(self._engine.conference, self._engine.roster)
        async with open_database(self._database.path) as own:
            done = await notes.recall(own, _NOTES)
            closed = await _find(
                own, "SELECT id, json_extract(state, '$.closed_at') FROM incidents WHERE archived"
            )
            ends = {key: datetime.fromisoformat(at) for key, at in closed if at}
            due = {key: at for key, at in ends.items() if at <= now - self._kept}
            for key in due:
                if str(key) not in done:
                    await self._erase_incident(own, key, eraser)
            # Raw messages do not say which incident they are about, so they go by their age. None goes
            # that could still be sent.
            wanted = max([now - self._kept, *(at + times.late_replies for at in due.values())])
            horizon = min(wanted, now - times.stale)
            await self._erase_pages(own, horizon, list(due))
            await self._erase_traffic(own, horizon, eraser)
            await self._erase_conversations(own, horizon)
        await self._scrub(all_gone=horizon == wanted)
        await self._refile(now)

    async def _erase_incident(self, own: Database, key: int, eraser: LogEraser) -> None:
        await self._erase_log(own, eraser, "incident = ?", key)
        async with self._database.transaction() as connection:
            incident = await load_incident(connection, key)
            assert incident
            state = without_subject(incident, self._engine.conference).model_dump_json(exclude_defaults=True)
            await rows(connection, "UPDATE incidents SET state = ? WHERE id = ?", state, key)
        await notes.remember(self._database, _NOTES, {str(key): _FILES_OWED, _SCRUB: "owed"})
        logger.info(
            "Erased the subject details of %s.", incident_data.reference(incident, self._engine.conference)
        )

    async def _erase_traffic(self, own: Database, horizon: datetime, eraser: LogEraser) -> None:
        before = horizon.timestamp()
        # The key stays, so that a repeat is still known for one.
        sql = "SELECT id FROM inbox WHERE state != 'waiting' AND event != '{}' AND received_at < ?"
        await _change(
            self._database, "UPDATE inbox SET event = '{}' WHERE id = ?", await _find(own, sql, before)
        )
        await self._erase_log(own, eraser, "incident IS NULL AND at < ?", before)
        if not self._engine.view().world.open_incidents:
            # The commands of buttons too long for Telegram to carry. They have no date.
            async with self._database.transaction() as connection:
                await rows(connection, "DELETE FROM adapter_notes WHERE key GLOB 'telegram/button/*'")

    async def _erase_pages(self, own: Database, horizon: datetime, incidents: list[int]) -> None:
        found = await _find(
            own,
            "SELECT id, created_at FROM pages WHERE message != ?"
            " AND (created_at < ? OR incident IN (SELECT value FROM json_each(?)))",
            _NO_MESSAGE,
            horizon.timestamp(),
            json.dumps(incidents),
        )
        # By its date too, since a live board may have been rewritten meanwhile.
        sql = "UPDATE pages SET message = ? WHERE id = ? AND created_at = ?"
        await _change(self._database, sql, [(_NO_MESSAGE, *page) for page in found])

    async def _erase_log(self, own: Database, eraser: LogEraser, which: str, value: object) -> None:
        found = await _find(own, f"SELECT id, text FROM log WHERE {which} AND text != ?", value, ERASED)
        cut = [(left, key) for key, text in found if (left := eraser.erase(text)) != text]
        await _change(self._database, "UPDATE log SET text = ? WHERE id = ?", cut)

    async def _erase_conversations(self, own: Database, horizon: datetime) -> None:
        """Erase old conversations, on a separate connection so that the engine reloads its state."""
        async with self._database.transaction(write=False), own.transaction() as connection:
            before = await load_snapshot(connection)
            world = before.world()
            shared = world.shared
            shared.conversations = {
                key: talk for key, talk in shared.conversations.items() if talk.at >= horizon
            }
            # The key of a report to the administrators is its text.
            shared.rations = {key: ends for key, ends in shared.rations.items() if max(ends) >= horizon}
            _forget_archived(world)
            await save_snapshot(connection, before, Snapshot.of(world), world)

    async def _scrub(self, *, all_gone: bool) -> None:
        """Clear erased bytes from the write-ahead log and, at a quiet time, from the file's free space."""
        owed = (await notes.recall(self._database, _NOTES)).get(_SCRUB) == "owed"
        # Rewriting the file stops everything else, so it waits for a quiet hour.
        rewrite = owed and all_gone and not self._engine.view().world.open_incidents
        async with self._database.transaction(write=False):
            flushed = await asyncio.to_thread(_flush, self._database.path, rewrite)
        if rewrite and flushed:
            await notes.remember(self._database, _NOTES, {_SCRUB: _DONE})

    async def _refile(self, now: datetime) -> None:
        engine = self._engine
        for key, progress in (await notes.recall(self._database, _NOTES)).items():
            if progress == _FILES_OWED:
                paths = await filing.refile(
                    self._database, engine.conference, self._cabinet, int(key), now, erase_subject=True
                )
                await asyncio.to_thread(_delete_drafts, paths)
                await notes.remember(self._database, _NOTES, {key: _DONE})


def _forget_archived(world: World) -> None:
    """Drop the questions, and the records kept for `undo`, that hold words from an archived incident."""
    shared, live = world.shared, world.incidents.keys()
    # One record may have changed several incidents, and it holds what stood in each.
    shared.last_records = {
        key: record
        for key, record in shared.last_records.items()
        if {record.incident, *map(int, json.loads(record.changes))} <= live
    }
    asked = {key: [p for p in prompts if p.incident in live] for key, prompts in shared.prompts.items()}
    shared.prompts = {key: prompts for key, prompts in asked.items() if prompts}
    shared.waiting_prompts = [held for held in shared.waiting_prompts if held.prompt.incident in live]


async def _find(reader: Database, sql: str, *values: object) -> list[tuple[Any, ...]]:
    async with reader.transaction(write=False) as connection:
        return [tuple(row) for row in await rows(connection, sql, *values)]


async def _change(database: Database, sql: str, changes: Sequence[tuple[object, ...]]) -> None:
    for start in range(0, len(changes), BATCH):
        async with database.transaction() as connection:
            await connection.executemany(sql, changes[start : start + BATCH])
        await asyncio.sleep(0)


def _flush(path: Path, rewrite: bool) -> bool:
    """Empty the write-ahead log, after a VACUUM if `rewrite`. False if a reader prevented it."""
    try:
        with copies.connect(path) as connection:
            connection.execute("PRAGMA busy_timeout = 100")
            if rewrite:
                connection.execute("VACUUM")
            return not connection.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()[0]
    except sqlite3.Error as error:
        if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
            return False
        raise UserError(f"Cannot rewrite {path}: {error}. Check the disk.") from None


def _delete_drafts(filed: list[Path]) -> None:
    """Delete the hidden drafts of these records, which a crash while filing leaves behind."""
    for path in filed:
        for draft in path.parent.glob(f".{path.name}.*"):
            draft.unlink(missing_ok=True)
