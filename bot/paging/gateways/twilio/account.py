"""The SDK's client, with one kind of error and nothing private in its log."""

import asyncio
import contextlib
import logging
import math
from collections.abc import AsyncIterator, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

import aiohttp
from twilio.base.exceptions import TwilioException
from twilio.http.async_http_client import AsyncTwilioHttpClient
from twilio.rest import Client
from twilio.rest.api.v2010.account.call import CallList
from twilio.rest.api.v2010.account.message import MessageInstance, MessageList

from bot.model.phones import read_phone
from bot.paging.gateway import Rate
from bot.paging.gateways.twilio.webhooks import whole
from bot.settings.environment import Settings

PAGE_SIZE = 100
READ_SECONDS = 10
LONGEST_RETRY_AFTER = 300


class TwilioError(Exception):
    """A failed request. It keeps only codes, as Twilio's message quotes numbers. No status: no answer."""

    def __init__(
        self, status: int | None = None, code: int | None = None, retry_after: float | None = None
    ) -> None:
        super().__init__(f"HTTP {status}" if status else "no usable answer")
        self.status = status
        self.code = code
        self.retry_after = retry_after


@dataclass(frozen=True)
class Record:
    """A text, in either direction, as Twilio keeps it."""

    sid: str
    sender: str
    to: str
    body: str
    inbound: bool
    status: str
    error: int | None
    at: datetime | None
    # How many files came with it.
    media: int


def phone_of(address: str | None) -> str:
    """The number in E.164, without a prefix such as `rcs:`. Anything else is returned as it is."""
    return read_phone(address or "") or address or ""


def _record(text: MessageInstance) -> Record:
    return Record(
        sid=text.sid or "",
        sender=phone_of(text.from_),
        to=phone_of(text.to),
        body=text.body or "",
        inbound=text.direction in ("inbound", None),
        status=text.status or "",
        error=text.error_code if isinstance(text.error_code, int) else None,
        at=text.date_sent or text.date_created,
        media=whole(str(text.num_media)) or 0,
    )


class Account:
    def __init__(self, settings: Settings) -> None:
        self.number = settings.twilio_from
        # The SDK logs each URL, phone numbers included.
        http = AsyncTwilioHttpClient(
            pool_connections=False, logger=logging.Logger("twilio", logging.CRITICAL)
        )
        # The couriers' workers bound the connections. The SDK's own session would stop at 100.
        self._session = http.session = aiohttp.ClientSession(
            connector=aiohttp.TCPConnector(limit=0), raise_for_status=_check
        )
        token = settings.twilio_auth_token.get_secret_value()
        client = Client(settings.twilio_account_sid, token, http_client=http)
        client.api.base_url = settings.twilio_api_url
        self._messages, self._calls = client.messages, client.calls

    async def close(self) -> None:
        await self._session.close()

    async def text(self, to: str, **options: object) -> str:
        return await self._create(self._messages, to, options)

    async def call(self, to: str, **options: object) -> str:
        return await self._create(self._calls, to, options)

    async def fetch_text(self, sid: str) -> Record:
        async with _reading():
            return _record(await self._messages(sid).fetch_async())

    async def call_status(self, sid: str) -> str:
        async with _reading():
            return str((await self._calls(sid).fetch_async()).status)

    async def pages(self, since: datetime, most: int, **ends: str) -> AsyncIterator[list[Record]]:
        """Texts to or from a number, newest first. The filters may be applied loosely, or not at all."""
        page = None
        for _ in range(most):
            async with _reading():
                if page is None:
                    # The SDK labels a time as UTC without converting it.
                    after = since.astimezone(UTC)
                    page = await self._messages.page_async(date_sent_after=after, page_size=PAGE_SIZE, **ends)
                elif (page := await page.next_page_async()) is None:
                    return
                texts = [_record(text) for text in page]
            yield texts

    async def _create(self, resource: MessageList | CallList, to: str, options: dict[str, object]) -> str:
        with _translated():
            given = {key: value for key, value in options.items() if value}
            created = await resource.create_async(to=to, from_=self.number, **given)
        return str(created.sid or "")


def under_limit(per_second: float) -> Rate:
    """The rate to send at: 95% of Twilio's limit, since it counts arrivals, which the network bunches.

    Part of the rest is the burst, without which a high rate would need one transaction for each text.
    """
    return Rate(per_second * 0.95, burst=max(1 + per_second * 0.02, per_second * 0.05))


async def _check(response: aiohttp.ClientResponse) -> None:
    """Raise TwilioError for a failed response, before the SDK drops its Retry-After and its code."""
    if response.status < 300:
        return
    code = wait = None
    with contextlib.suppress(ValueError, TypeError, KeyError):
        code = int((await response.json(content_type=None))["code"])
    with contextlib.suppress(ValueError):
        asked = float(response.headers.get("Retry-After", ""))
        wait = min(asked, LONGEST_RETRY_AFTER) if math.isfinite(asked) and asked > 0 else None
    raise TwilioError(response.status, code, wait)


@contextlib.contextmanager
def _translated() -> Iterator[None]:
    try:
        yield
    except (aiohttp.ClientError, OSError, TwilioException) as error:
        raise TwilioError from error
    # A hotel's sign-in page or a proxy answers 200 with something else, on which the SDK trips.
    except (ValueError, TypeError, LookupError, AttributeError) as error:
        raise TwilioError from error


@contextlib.asynccontextmanager
async def _reading() -> AsyncIterator[None]:
    # The SDK's own time-out has no effect. Sends are timed by the courier.
    with _translated():
        async with asyncio.timeout(READ_SECONDS):
            yield
