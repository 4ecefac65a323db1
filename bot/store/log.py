"""The append-only log."""

from bot.model.log import Entry, Kind
from bot.store.database import Connection, for_each, moment, rows


async def append(connection: Connection, entries: list[Entry]) -> None:
    if entries:
        await for_each(
            connection,
            "INSERT INTO log (at, incident, kind, author, text, recipients) VALUES (?, ?, ?, ?, ?, ?)",
            [(e.at.timestamp(), e.incident, e.kind, e.author, e.text, e.to) for e in entries],
        )


async def read(connection: Connection, incident: int | None, last: int = -1) -> list[Entry]:
    """An incident's entries, or with None those that belong to no incident, oldest first."""
    found = await rows(
        connection, "SELECT * FROM log WHERE incident IS ? ORDER BY id DESC LIMIT ?", incident, last
    )
    return [
        Entry(moment(row["at"]), incident, Kind(row["kind"]), row["author"], row["text"], row["recipients"])
        for row in reversed(found)
    ]
