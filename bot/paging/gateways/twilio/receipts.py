"""What became of texts and calls, by callback or by asking."""

import contextlib
import sqlite3
from datetime import timedelta

from bot.engine.engine import Engine
from bot.model.members import Via
from bot.outbox.states import SENT
from bot.paging.gateways.twilio import failures
from bot.paging.gateways.twilio.account import Account, Record, TwilioError, phone_of
from bot.paging.gateways.twilio.webhooks import EMPTY, Webhook, whole
from bot.store.database import moment, rows

TEXT_STATUS = "/twilio/sms/status"
CALL_STATUS = "/twilio/voice/status"
# The most that one round of polling asks.
LIST_PAGES = 5
FETCHES = 10
# A call that takes no keys is answered by text, which takes a moment.
TIME_TO_TEXT = timedelta(minutes=3)

_CALL_FAILURES = {
    "busy": "line busy",
    "no-answer": "no answer",
    "failed": "call did not connect",
    "canceled": "call cancelled",
    # A key press has already made the row delivered, and no receipt moves it back.
    "completed": "picked up but not confirmed; perhaps voicemail",
}
_OUTSTANDING = (
    "SELECT DISTINCT parcel, ref, via, address, sent_at FROM outbox"
    f" WHERE progress = {SENT} AND via IN ('sms', 'voice') AND sent_at > ? AND ref != ''"
)


class Receipts:
    def __init__(self, engine: Engine, account: Account) -> None:
        self._engine = engine
        self._account = account
        self._asked_at: dict[str, float] = {}
        self.routes = {TEXT_STATUS: self._text_webhook, CALL_STATUS: self._call_webhook}

    async def _text_webhook(self, webhook: Webhook) -> str:
        form = webhook.form
        status = form.get("MessageStatus") or webhook.field("SmsStatus")
        # A text in several parts is not delivered until its last part is.
        if not ("more" in webhook.query and status in ("delivered", "read")):
            code, phone = whole(form.get("ErrorCode", "")), phone_of(form.get("To", ""))
            await self._text(webhook.number("parcel"), form.get("MessageSid", ""), phone, status, code)
        return EMPTY

    async def _call_webhook(self, webhook: Webhook) -> str:
        if failure := _CALL_FAILURES.get(webhook.field("CallStatus")):
            await self._engine.receipt(webhook.number("parcel"), failure)
        return EMPTY

    async def _text(self, parcel: int, sid: str, phone: str, status: str, code: int | None) -> None:
        if status in ("delivered", "read"):
            await self._engine.receipt(parcel)
        elif status in ("failed", "undelivered", "canceled"):
            await failures.report(self._engine, Via.SMS, code, phone, sid)
            await self._engine.receipt(parcel, failures.reason(code, "not delivered"))

    async def poll(self) -> None:
        """Ask Twilio about recent sends that have no final status."""
        now = self._engine.clock().timestamp()
        async with self._engine.database.transaction(write=False) as connection:
            oldest = now - self._engine.conference.times.stale.total_seconds()
            outstanding = await rows(connection, _OUTSTANDING, oldest)
        asked = self._asked_at = {row["ref"]: self._asked_at.get(row["ref"], 0) for row in outstanding}
        # Some carriers never report, so the older a send is, the less often it is asked after.
        due = {
            row["ref"]: row for row in outstanding if now - asked[row["ref"]] >= (now - row["sent_at"]) / 5
        }
        if sum(row["via"] == Via.SMS for row in due.values()) > FETCHES:
            with contextlib.suppress(TwilioError):
                await self._list(due, now)
        for row in sorted(due.values(), key=lambda row: asked[row["ref"]])[:FETCHES]:
            asked[row["ref"]] = now
            try:
                await self._fetch(row, now)
            except TwilioError as error:
                if error.status != 404:
                    raise

    async def _list(self, due: dict[str, sqlite3.Row], now: float) -> None:
        """Record the statuses found by listing sent texts, and take those texts out of `due`."""
        since = moment(min(row["sent_at"] for row in due.values())) - timedelta(minutes=5)
        async for page in self._account.pages(since, LIST_PAGES, from_=self._account.number):
            for text in page:
                if row := due.pop(text.sid, None):
                    self._asked_at[text.sid] = now
                    await self._settle(row, text)
            if not any(row["via"] == Via.SMS for row in due.values()):
                return

    async def _fetch(self, row: sqlite3.Row, now: float) -> None:
        if row["via"] == Via.SMS:
            await self._settle(row, await self._account.fetch_text(row["ref"]))
            return
        status = await self._account.call_status(row["ref"])
        early = status == "completed" and now - row["sent_at"] < TIME_TO_TEXT.total_seconds()
        if status in _CALL_FAILURES and not early:
            await self._engine.receipt(row["parcel"], _CALL_FAILURES[status])

    async def _settle(self, row: sqlite3.Row, text: Record) -> None:
        await self._text(row["parcel"], row["ref"], row["address"], text.status, text.error)
