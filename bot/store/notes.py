"""Small facts that an adapter must not forget across a restart."""

from collections.abc import Mapping

from bot.store.database import Database, rows

# The prefix of how far Twilio's texts have been read, which a restore must forget.
TWILIO_POSITION = "twilio/position/"


async def recall(database: Database, prefix: str) -> dict[str, str]:
    """Every note whose key starts with `prefix`, by the rest of its key."""
    async with database.transaction(write=False) as connection:
        sql = "SELECT key, value FROM adapter_notes WHERE key >= ?1 AND key < ?1 || char(1114111)"
        return {row["key"].removeprefix(prefix): row["value"] for row in await rows(connection, sql, prefix)}


async def remember(database: Database, prefix: str, notes: Mapping[str, str]) -> None:
    async with database.transaction() as connection:
        pairs = [(prefix + key, value) for key, value in notes.items()]
        await connection.executemany("REPLACE INTO adapter_notes VALUES (?, ?)", pairs)
