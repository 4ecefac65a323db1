"""What became of pages: queued, sent, delivered and answered are four separate facts."""

from bot.model.log import Attempt, Progress
from bot.model.members import Via
from bot.outbox.queue import NO_ROUTE, UNDER_TOPIC
from bot.store.database import Connection, rows


async def attempts(connection: Connection, topics: tuple[str, ...], since: int = 0) -> list[Attempt]:
    found = []
    for topic in topics:
        found += await rows(
            connection,
            "SELECT member, recipient, code, via, progress, error, answered_at"
            " FROM pages LEFT JOIN outbox ON page = pages.id"
            f" WHERE {UNDER_TOPIC} AND serial >= ?2 AND NOT live ORDER BY pages.id, rung",
            topic,
            since,
        )
    return [
        Attempt(
            row["member"],
            row["recipient"],
            row["code"],
            Via(row["via"]) if row["via"] else None,
            Progress(row["progress"] or Progress.FAILED),
            row["error"] if row["via"] else NO_ROUTE,
            row["answered_at"] is not None,
        )
        for row in found
    ]
