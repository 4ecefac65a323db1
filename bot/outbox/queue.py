"""Puts pages in the outbox and takes them back. Runs inside the engine's transaction."""

from datetime import datetime, timedelta

from pydantic import TypeAdapter

from bot.model.events import Unreached
from bot.model.log import Progress, Stop
from bot.model.members import Member, Via
from bot.model.messages import Channel, Ladder, Message, Page, Sender
from bot.outbox.ladders import RouteStep, steps
from bot.outbox.states import DELIVERED, DROPPED, FAILED, QUEUED, SENDING, SENT, STANDBY, Fell
from bot.protocol.core.turn import Turn
from bot.store import inbox
from bot.store.database import Connection, for_each, rows

MESSAGE = TypeAdapter(Message)
NO_ROUTE = "no working route on the roster"
# Slack allows about 50 edits a minute for the whole workspace, and Telegram 20 posts a group.
EDIT_GAP = timedelta(seconds=4)
# A route that has been stood in for is not worth sending long after.
SUPERSEDED = timedelta(minutes=10)
# To be compared with a time. A send that is still in flight may yet fail, so it has not left.
HAD_LEFT = f"progress IN ({SENT}, {DELIVERED}) AND sent_at"
UNDER_TOPIC = "topic >= ?1 AND topic < ?1 || char(1114111)"


async def enqueue(connection: Connection, turn: Turn) -> set[Via]:
    """Returns the routes that have something new to send."""
    vias: set[Via] = set()
    if not turn.pages:
        return vias
    [(page_id,)] = await rows(connection, "SELECT coalesce(max(id), 0) FROM pages")
    now = turn.now.timestamp()
    encoded: dict[int, str] = {}
    pages, routes = [], []
    for page in turn.pages:
        ladder = steps(page, turn.conference, turn.setup)
        member, recipient = _recipient(page)
        if not ladder and (member is None or page.ladder is Ladder.PHONE):
            continue
        vias.update(step.via for step in ladder if step.after is not None)
        if id(page.message) not in encoded:
            encoded[id(page.message)] = MESSAGE.dump_json(page.message, exclude_defaults=True).decode()
        message = encoded[id(page.message)]
        if page.live and await _edit(connection, page, recipient, message, now):
            continue
        page_id += 1
        pages.append(
            (
                page_id,
                now,
                page.serial,
                page.incident,
                member,
                recipient,
                page.code,
                page.topic,
                message,
                page.live,
            )
        )
        routes += [_row(page_id, page, step, now) for step in ladder]
        if not ladder:
            event = Unreached(
                member=member,
                recipient=recipient,
                incident=page.incident,
                code=page.code,
                topic=page.topic,
                reason=NO_ROUTE,
            )
            await inbox.add(connection, event, None, turn.now)
    if pages:
        await for_each(
            connection, "INSERT INTO pages VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL, NULL)", pages
        )
        await for_each(
            connection,
            "INSERT INTO outbox (page, rung, via, address, context, priority, progress, due_at)"
            " VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
            routes,
        )
    return vias


def _recipient(page: Page) -> tuple[int | None, str]:
    match page.to:
        case (Member() as member) | Sender(member=Member() as member):
            return member.id, member.name
        case Channel(group):
            return None, f"#{group or 'channel'}"
        case Sender(address=address):
            return None, address


def _row(page_id: int, page: Page, step: RouteStep, now: float) -> tuple[object, ...]:
    due_at = None if step.after is None else now + step.after.total_seconds()
    progress = Progress.STANDBY if due_at is None else Progress.QUEUED
    return page_id, step.rung, step.via, step.address, step.context, page.priority, progress, due_at


async def _edit(connection: Connection, page: Page, recipient: str, message: str, now: float) -> bool:
    """Send a live page's rows again with the new words. False if it has yet to be posted."""
    sql = "SELECT id, message FROM pages WHERE topic = ? AND recipient = ? AND live"
    for row in await rows(connection, sql, page.topic, recipient):
        if row["message"] != message:
            sql = "UPDATE pages SET message = ?, created_at = ?, stopped_at = NULL WHERE id = ?"
            await rows(connection, sql, message, now, row["id"])
            await rows(
                connection,
                f"UPDATE outbox SET progress = {QUEUED},"
                " due_at = max(?1, min(?1, coalesce(sent_at, ?1)) + ?2)"
                f" WHERE page = ?3 AND progress != {QUEUED}",
                now,
                EDIT_GAP.total_seconds(),
                row["id"],
            )
        return True
    return False


async def stop(connection: Connection, order: Stop, now: datetime) -> None:
    whose = "?2 IS NULL" if order.member is None else "member = ?2"
    which = f"{UNDER_TOPIC} AND {whose} AND serial >= ?3"
    which += f" AND (?6 IS NULL OR EXISTS (SELECT 1 FROM outbox WHERE page = pages.id AND {HAD_LEFT} <= ?6))"
    values = (order.topic, order.member, order.since)
    stopped = await rows(
        connection,
        "UPDATE pages SET stopped_at = coalesce(stopped_at, ?4), answered_at = CASE WHEN ?5 THEN ?4 END"
        f" WHERE {which} AND answered_at IS NULL RETURNING id",
        *values,
        now.timestamp(),
        order.answered,
        order.left_by and order.left_by.timestamp(),
    )
    if stopped:
        await for_each(
            connection,
            f"UPDATE outbox SET progress = {DROPPED} WHERE page = ? AND progress IN ({STANDBY}, {QUEUED})",
            [(row["id"],) for row in stopped],
        )


async def recover(connection: Connection) -> None:
    """After a crash nobody knows whether these left. A duplicate is tolerable and a loss is not."""
    await rows(
        connection,
        "UPDATE outbox SET progress = CASE WHEN (SELECT stopped_at FROM pages WHERE id = page) IS NULL"
        f" THEN {QUEUED} ELSE {DROPPED} END WHERE progress = {SENDING}",
    )


async def shift(connection: Connection, by: timedelta) -> None:
    sql = f"UPDATE outbox SET due_at = due_at + ? WHERE progress = {QUEUED}"
    await rows(connection, sql, by.total_seconds())


async def expire(connection: Connection, now: datetime, stale: timedelta) -> dict[int | None, set[str]]:
    """Give up on pages too old to help. Returns who missed one, by incident."""
    old = await rows(
        connection,
        "SELECT outbox.id, page, incident, recipient, fell, live FROM outbox JOIN pages ON pages.id = page"
        f" WHERE progress = {QUEUED} AND created_at < CASE WHEN fell = {Fell.STOOD_IN} THEN ? ELSE ? END",
        (now - SUPERSEDED).timestamp(),
        (now - stale).timestamp(),
    )
    missed: dict[int | None, set[str]] = {}
    for row in old:
        sql = f"UPDATE outbox SET progress = {FAILED}, error = 'could not be sent in time' WHERE id = ?"
        await rows(connection, sql, row["id"])
        if row["fell"] != Fell.STOOD_IN and not row["live"]:
            missed.setdefault(row["incident"], set()).add(row["recipient"])
    return missed


async def incident_under(connection: Connection, ref: str) -> int | None:
    """The incident of the bot's message that has this provider reference."""
    sql = "SELECT incident FROM outbox JOIN pages ON pages.id = page WHERE ref = ? ORDER BY outbox.id DESC"
    found = await rows(connection, sql, ref)
    return found[0]["incident"] if found else None
