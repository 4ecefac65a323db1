"""Hands rows to couriers and records how each send ended. The retry policy is all here."""

import json
import logging
import sqlite3
from collections.abc import Collection
from datetime import datetime

from pydantic import ValidationError

from bot.model.events import Unreached
from bot.model.log import Progress
from bot.model.members import Via
from bot.model.messages import Message, Priority
from bot.outbox.parcel import Carrier, Item, Parcel, SendError
from bot.outbox.queue import MESSAGE
from bot.outbox.states import DELIVERED, FAILED, QUEUED, SENDING, SENT, STANDBY, Fell
from bot.store import inbox
from bot.store.database import Connection, for_each, rows

logger = logging.getLogger(__name__)

# A route that keeps failing is stood in for after this many tries, and is itself tried a few more.
FALL_AFTER = 2
GIVE_UP_AFTER = 7
# The last route is tried until the page is stale, but dispatch hears of it after this many.
REPORT_AFTER = 4
LONGEST_BACKOFF = 60
LONG_WAIT = 15

_SELECT = (
    "SELECT outbox.id, page, via, address, context, priority, ref, parcel,"
    " member, recipient, incident, code, message, live"
    " FROM outbox JOIN pages ON pages.id = page"
    f" WHERE progress = {QUEUED} AND via = ?1 AND due_at <= ?2 AND created_at >= ?3"
)


async def claim(
    connection: Connection,
    gateway: Carrier,
    now: datetime,
    oldest: datetime,
    room: int,
    busy: Collection[str],
    lowest: Priority,
) -> list[Parcel]:
    """Up to `room` parcels, most urgent first and down to `lowest`, none for an address in `busy`."""
    window = (gateway.via, now.timestamp(), oldest.timestamp())
    heads = await rows(
        connection,
        (
            f"{_SELECT} AND address NOT IN (SELECT value FROM json_each(?4))"
            " AND priority <= ?5 ORDER BY priority, outbox.id LIMIT ?6"
        ),
        *window,
        json.dumps(list(busy)),
        lowest,
        room,
    )
    if not heads:
        return []
    waiting: dict[str, list[sqlite3.Row]] = {head["address"]: [] for head in heads}
    # The + stops SQLite from reading the route's whole queue to save itself a small sort.
    sql = f"{_SELECT} AND address IN (SELECT value FROM json_each(?4)) ORDER BY +priority, outbox.id"
    for row in await rows(connection, sql, *window, json.dumps(list(waiting))):
        waiting[row["address"]].append(row)
    parcels = [_pack(gateway, due, now) for due in waiting.values()]
    # Nor may a receipt for this try cover what was in an earlier one and is now left out.
    await for_each(connection, "UPDATE outbox SET parcel = NULL WHERE parcel = ?", [(p.id,) for p in parcels])
    await for_each(
        connection,
        f"UPDATE outbox SET progress = {SENDING}, parcel = ? WHERE id = ?",
        [(parcel.id, item.row) for parcel in parcels for item in parcel.items],
    )
    return parcels


def _pack(gateway: Carrier, due: list[sqlite3.Row], now: datetime) -> Parcel:
    head = due[0]
    items: list[Item] = []
    for row in due:
        # One incident to a message, so that a reply under it cannot be about the wrong one.
        alike = all(row[key] == head[key] for key in ("context", "incident", "member"))
        # Nothing rides with a 444 or an emergency where that would cost it another segment.
        slows = gateway.via is Via.SMS and head["priority"] <= Priority.TURNAROUND
        # A receipt for an earlier try of this parcel may still come, and must cover nothing new.
        joins_late = head["parcel"] == head["id"] != row["parcel"]
        if items and (head["live"] or row["live"] or slows or joins_late or not alike):
            continue
        item = Item(row["id"], row["page"], _message(row), row["code"], Priority(row["priority"]))
        if items and not _fits(gateway, [*items, item]):
            break
        items.append(item)
    return Parcel(
        id=head["id"],
        via=gateway.via,
        address=head["address"],
        context=head["context"],
        recipient=head["recipient"],
        member=head["member"],
        incident=head["incident"],
        items=tuple(items),
        live=bool(head["live"]),
        replaces=head["ref"] if head["live"] else "",
        claimed_at=now,
    )


def _message(row: sqlite3.Row) -> Message:
    """Every route carries the same words, so no other could stand in for damaged ones."""
    try:
        return MESSAGE.validate_json(row["message"])
    except ValidationError:
        logger.error("The words of page %s cannot be read.", row["page"])
        what = f"{row['code']} page" if row["code"] else "message"
        return Message(f"I had a {what} for you, but a fault of mine lost its words. Phone dispatch.")


def _fits(gateway: Carrier, items: list[Item]) -> bool:
    try:
        return gateway.fits([item.message for item in items])
    except Exception as error:
        logger.error("%s raised %s packing page %s", gateway.via, type(error).__name__, items[-1].page)
        return False


async def next_due(connection: Connection, after: datetime, via: Via | None = None) -> float | None:
    route = "via = ?" if via else "? IS NULL"
    sql = f"SELECT min(due_at) FROM outbox WHERE progress = {QUEUED} AND {route} AND due_at > ?"
    due: float | None = (await rows(connection, sql, via, after.timestamp()))[0][0]
    return due


async def vias_due(connection: Connection, now: datetime) -> set[Via]:
    sql = f"SELECT DISTINCT via FROM outbox WHERE progress = {QUEUED} AND due_at <= ?"
    return {Via(row["via"]) for row in await rows(connection, sql, now.timestamp())}


async def sent(connection: Connection, results: list[tuple[Parcel, str]], now: datetime) -> None:
    # A receipt, or a newer edit of a live page, may have moved the row on already.
    await for_each(
        connection,
        "UPDATE outbox SET ref = ?, sent_at = ?, attempts = attempts + 1,"
        f" error = CASE progress WHEN {FAILED} THEN error ELSE '' END,"
        f" progress = CASE progress WHEN {SENDING} THEN {SENT} ELSE progress END WHERE id = ?",
        [
            (ref, (parcel.claimed_at or now).timestamp(), item.row)
            for parcel, ref in results
            for item in parcel.items
        ],
    )


async def failed(connection: Connection, parcel: Parcel, error: SendError, now: datetime) -> None:
    for row in await _rows(connection, f"parcel = ? AND progress = {SENDING}", parcel.id):
        limited = error.retry_after is not None
        attempts = row["attempts"] + (not limited)
        if error.permanent or (row["fell"] == Fell.STOOD_IN and attempts >= GIVE_UP_AFTER):
            await _give_up(connection, row, error.reason, now)
            continue
        wait = (
            min(2 ** min(attempts - 1, 10), LONGEST_BACKOFF)
            if error.retry_after is None
            else error.retry_after
        )
        await rows(
            connection,
            "UPDATE outbox SET progress = ?, due_at = ?, attempts = ?, error = ? WHERE id = ?",
            Progress.DROPPED if row["stopped_at"] else Progress.QUEUED,
            now.timestamp() + wait,
            attempts,
            error.reason,
            row["id"],
        )
        if not row["fell"] and (attempts >= FALL_AFTER or wait > LONG_WAIT):
            await _fall(connection, row, error.reason, now, report=attempts >= REPORT_AFTER)


async def receipt(connection: Connection, parcel_id: int, failure: str | None, now: datetime) -> None:
    """The provider's last word on a parcel. Receipts come in any order and never move a row backwards."""
    if failure is None:
        await rows(
            connection,
            f"UPDATE outbox SET progress = {DELIVERED}, delivered_at = ?, error = ''"
            f" WHERE parcel = ? AND progress != {DELIVERED}",
            now.timestamp(),
            parcel_id,
        )
        return
    for row in await _rows(connection, f"parcel = ? AND progress IN ({SENDING}, {SENT})", parcel_id):
        await _give_up(connection, row, failure, now)


async def bypass(connection: Connection, via: Via, reason: str, now: datetime) -> bool:
    """A provider is down or stalled: start the next route for everything that waits on it and has one."""
    waiting = await _rows(
        connection,
        f"via = ? AND progress = {QUEUED} AND NOT fell AND (due_at <= ? OR attempts) AND stopped_at IS NULL"
        " AND EXISTS (SELECT 1 FROM outbox later WHERE later.page = outbox.page AND later.rung > outbox.rung"
        f" AND later.progress IN ({STANDBY}, {QUEUED}) AND NOT later.fell AND later.error = '')",
        via,
        now.timestamp(),
    )
    for row in waiting:
        await _fall(connection, row, reason, now, report=False)
    return bool(waiting)


async def _rows(connection: Connection, which: str, *values: object) -> list[sqlite3.Row]:
    return await rows(
        connection,
        "SELECT outbox.id, page, rung, via, attempts, fell, member,"
        " recipient, incident, code, topic, stopped_at"
        f" FROM outbox JOIN pages ON pages.id = page WHERE {which}",
        *values,
    )


async def _give_up(connection: Connection, row: sqlite3.Row, reason: str, now: datetime) -> None:
    await rows(
        connection, f"UPDATE outbox SET progress = {FAILED}, error = ? WHERE id = ?", reason, row["id"]
    )
    if row["fell"] != Fell.REPORTED:
        await _fall(connection, row, reason, now, report=True)


async def _fall(
    connection: Connection, row: sqlite3.Row, reason: str, now: datetime, *, report: bool
) -> None:
    """Start the next route, unless another is under way. With none left, report it."""
    if row["stopped_at"]:
        return
    sql = "SELECT * FROM outbox WHERE page = ? AND id != ? ORDER BY rung"
    others = await rows(connection, sql, row["page"], row["id"])
    # Each channel is its own audience, so one cannot stand in for another.
    others = others if row["member"] is not None else []
    later = [o for o in others if o["progress"] == Progress.STANDBY or _scheduled(o, now)]
    working = [o for o in others if o not in later and _working(o)]
    if any(other["rung"] >= row["rung"] for other in working):
        fell = Fell.STOOD_IN
    elif later:
        sql = f"UPDATE outbox SET progress = {QUEUED}, due_at = ? WHERE id = ?"
        await rows(connection, sql, now.timestamp(), later[0]["id"])
        fell = Fell.STOOD_IN
    elif working:
        fell = Fell.STOOD_IN
    elif report:
        causes = [f"{o['via']}: {o['error']}" for o in others if o["error"]] + [f"{row['via']}: {reason}"]
        page = {key: row[key] for key in ("member", "recipient", "incident", "code", "topic")}
        await inbox.add(connection, Unreached(**page, reason="; ".join(causes)), None, now)
        # Any route still retrying is now the page's only hope, and must not be given up early.
        await rows(
            connection, "UPDATE outbox SET fell = ? WHERE page = ? AND fell", Fell.REPORTED, row["page"]
        )
        fell = Fell.REPORTED
    else:
        return
    await rows(connection, "UPDATE outbox SET fell = ? WHERE id = ?", fell, row["id"])


def _scheduled(row: sqlite3.Row, now: datetime) -> bool:
    return bool(row["progress"] == Progress.QUEUED and not row["error"] and row["due_at"] > now.timestamp())


def _working(row: sqlite3.Row) -> bool:
    return row["progress"] in (Progress.SENT, Progress.DELIVERED) or (
        row["progress"] in (Progress.QUEUED, Progress.SENDING) and not row["fell"]
    )
