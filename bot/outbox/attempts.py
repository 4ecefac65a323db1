"""What became of pages: queued, sent, delivered and answered are four separate facts."""

from collections.abc import Iterable
from datetime import datetime

from bot.model.log import Attempt, Progress, Seen
from bot.model.members import Via
from bot.outbox.queue import HAD_LEFT, NO_ROUTE, UNDER_TOPIC
from bot.store.database import Connection, moment, rows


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


async def seen(connection: Connection, member: int, topics: Iterable[str], by: datetime) -> list[Seen]:
    """For each topic under these, the newest page that had left for a member by then."""
    sql = (
        "SELECT topic, max(created_at), max(sent_at), max(page), max(via NOT IN ('voice', 'email'))"
        " FROM pages JOIN outbox ON page = pages.id"
        f" WHERE member = ?2 AND {UNDER_TOPIC} AND {HAD_LEFT} <= ?3 GROUP BY topic"
    )
    return [
        Seen(member, found, moment(made), moment(left), page, bool(as_text))
        for topic in topics
        for found, made, left, page, as_text in await rows(connection, sql, topic, member, by.timestamp())
    ]
