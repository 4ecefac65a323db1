"""Events, stored before they are acknowledged."""

from dataclasses import dataclass
from datetime import datetime

from bot.model.events import Event
from bot.store.database import Connection, moment, rows


@dataclass(frozen=True)
class Waiting:
    id: int
    key: str | None
    received_at: datetime
    event: str


async def add(connection: Connection, event: Event, key: str | None, now: datetime) -> bool:
    """Store an event. False if one with this key has been seen before."""
    sql = "INSERT INTO inbox (key, received_at, event) VALUES (?, ?, ?) ON CONFLICT DO NOTHING RETURNING id"
    return bool(await rows(connection, sql, key, now.timestamp(), event.model_dump_json()))


async def waiting(connection: Connection, *, after: int = 0, most: int = -1) -> list[Waiting]:
    """The events that have not been handled, oldest first."""
    sql = (
        "SELECT id, key, received_at, event FROM inbox WHERE state = 'waiting' AND id > ? ORDER BY id LIMIT ?"
    )
    return [
        Waiting(row["id"], row["key"], moment(row["received_at"]), row["event"])
        for row in await rows(connection, sql, after, most)
    ]


async def oldest(connection: Connection) -> Waiting | None:
    return next(iter(await waiting(connection, most=1)), None)


async def finish(connection: Connection, row: Waiting, *, failed: bool) -> None:
    state = "set aside" if failed else "done"
    await rows(connection, "UPDATE inbox SET state = ? WHERE id = ?", state, row.id)
