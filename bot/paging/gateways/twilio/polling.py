"""Asks Twilio for texts and receipts. With a public URL it only picks up webhooks that were missed."""

import asyncio
import contextlib
import logging
from collections.abc import Awaitable, Callable
from datetime import UTC, datetime, timedelta

from pydantic import BaseModel

from bot.errors import UserError
from bot.model.members import Via
from bot.paging.adapter import Services
from bot.paging.gateways.twilio import failures
from bot.paging.gateways.twilio.account import Account, TwilioError
from bot.paging.gateways.twilio.receipts import Receipts
from bot.paging.gateways.twilio.texts import Text, Texts
from bot.store import notes
from bot.store.database import StoreError

logger = logging.getLogger(__name__)

NOTES = notes.TWILIO_POSITION
# A text can be listed after later ones.
OVERLAP = timedelta(minutes=10)
MOST_PAGES = 100
START_SECONDS = 2.5
SLOWER_WITH_WEBHOOKS = 12
DEAF_AFTER = timedelta(minutes=2)


class Position(BaseModel):
    """How far polling has read: all before `since`, and `seen`. Stored, so new fields need defaults."""

    since: datetime
    seen: dict[str, datetime] = {}


class Poller:
    def __init__(self, services: Services, account: Account, texts: Texts, receipts: Receipts) -> None:
        self._engine = services.engine
        self._account = account
        self._texts = texts
        self._receipts = receipts
        self._webhooks = bool(services.settings.callout_public_url)
        self._gap = services.settings.twilio_poll_seconds * (SLOWER_WITH_WEBHOOKS if self._webhooks else 1)
        # Twilio's times are in whole seconds.
        self._position = Position(since=self._engine.clock().replace(microsecond=0))

    async def begin(self) -> None:
        """Check the credentials. On the very first start, pass over the texts that are already there."""
        database, number = self._engine.database, self._account.number
        stored = (await notes.recall(database, NOTES)).get(number)
        earlier = None
        try:
            async with asyncio.timeout(START_SECONDS):
                earlier = await self._unseen(Position(since=self._position.since - OVERLAP))
        except TwilioError as error:
            if error.status == 401:
                raise UserError(f"Twilio refused the credentials. {failures.CREDENTIALS_FIX}.") from None
        except TimeoutError:
            pass
        if stored:
            self._position = Position.model_validate_json(stored)
        elif earlier is None:
            await self._keep(self._position)
        else:
            await self._advance(Position(since=self._position.since - OVERLAP), earlier)

    async def run(self) -> None:
        # Apart, so that a slow round of receipts holds up no reply.
        await asyncio.gather(
            self._repeat("texts", self._read_texts, vital=not self._webhooks),
            self._repeat("receipts", self._receipts.poll, vital=False),
        )

    async def _repeat(self, what: str, poll: Callable[[], Awaitable[None]], *, vital: bool) -> None:
        failing_since = None
        while True:
            wait = self._gap
            try:
                await poll()
                failing_since = None
            # Whatever went wrong, polling must go on.
            except Exception as error:
                if failing_since is None:
                    failing_since = self._engine.clock()
                    cause = error if isinstance(error, TwilioError | StoreError) else type(error).__name__
                    logger.warning("Cannot read %s from Twilio, and will keep trying: %s", what, cause)
                if isinstance(error, TwilioError):
                    wait = max(wait, error.retry_after or 0)
                    with contextlib.suppress(StoreError):
                        await self._report(error, vital and self._engine.clock() - failing_since > DEAF_AFTER)
            await asyncio.sleep(wait)

    async def _report(self, error: TwilioError, deaf: bool) -> None:
        if error.status == 401:
            await failures.report(self._engine, Via.SMS, failures.UNAUTHORISED)
        # A server that keeps no list of texts is not one that is down.
        elif deaf and error.status not in (404, 405):
            text = (
                "Replies by text are not being read, because Twilio is not answering. They will be once it"
                " does. Check the bot's internet connection."
            )
            await failures.raise_trouble(self._engine, Via.SMS, text, "polling")

    async def _read_texts(self) -> None:
        if unseen := await self._unseen(self._position):
            for text in unseen:
                try:
                    await self._texts.store(text)
                except StoreError:
                    raise
                # Trying it for ever would keep every later text unread.
                except Exception as error:
                    logger.error("Skipped the text %s after %s", text.sid, type(error).__name__)
            await self._advance(self._position, unseen)

    async def _unseen(self, position: Position) -> list[Text]:
        """The incoming texts after `position`, oldest first."""
        number = self._account.number
        found: dict[str, Text] = {}
        async for page in self._account.pages(position.since, MOST_PAGES, to=number):
            # Reversed, so that texts of the same second keep their order.
            incoming = [r for r in reversed(page) if r.inbound and r.to == number and r.sid]
            texts = sorted(map(Text.listed, incoming), key=_when)
            new = [text for text in texts if text.sid not in position.seen and _when(text) >= position.since]
            found = {text.sid: text for text in new} | found
            too_old = any(last.at and last.at < position.since for last in page[-1:])
            if too_old or (texts and texts[0].sid in position.seen):
                break
        return sorted(found.values(), key=_when)

    async def _advance(self, position: Position, texts: list[Text]) -> None:
        """Store the position past these texts.

        It uses Twilio's times, so a wrong clock here loses nothing.
        """
        seen = position.seen | {text.sid: _when(text) for text in texts}
        dated = [min(text.at, self._engine.clock()) - OVERLAP for text in texts if text.at]
        since = max([position.since, *dated])
        await self._keep(Position(since=since, seen={sid: at for sid, at in seen.items() if at >= since}))

    async def _keep(self, position: Position) -> None:
        await notes.remember(self._engine.database, NOTES, {self._account.number: position.model_dump_json()})
        self._position = position


def _when(text: Text) -> datetime:
    return text.at or datetime.max.replace(tzinfo=UTC)
