"""Makes and starts the adapters, and decides whether one that is refused stops the bot.

Whoever has just typed a wrong token is at the keyboard, and is best served by one line and an exit.
Nobody is watching a restart in mid-search, or one on settings that have worked before, and there an
unfunded Twilio account must not take Slack down with it.
"""

import asyncio
import contextlib
import hashlib
import logging
from dataclasses import dataclass
from importlib import import_module

from pydantic import SecretStr

from bot.errors import UserError
from bot.model.events import Trouble
from bot.model.incident import OUT
from bot.model.members import Via
from bot.paging.adapter import Adapter, Services
from bot.store import notes
from bot.store.database import StoreError

logger = logging.getLogger(__name__)

RETRY_SECONDS = 30.0
_STARTED = "providers/started/"


@dataclass(frozen=True)
class Provider:
    module: str
    # It runs if the first is set, or if there are none.
    settings: tuple[str, ...] = ()
    via: Via | None = None
    # Its adapter goes on trying after a refused start, so it must not be started twice.
    persists: bool = False


# Each is imported only if it is to run: the SDKs are slow to load.
PROVIDERS = (
    Provider("bot.chat.slack", ("slack_bot_token", "slack_app_token"), Via.SLACK, persists=True),
    Provider("bot.chat.telegram", ("telegram_bot_token",), Via.TELEGRAM),
    Provider("bot.paging.gateways.twilio", ("twilio_account_sid", "twilio_auth_token"), Via.SMS),
    Provider("bot.paging.gateways.email", ("smtp_host",), Via.EMAIL),
    Provider("bot.paging.gateways.pager"),
    Provider("bot.web.alerts", ("callout_alert_token",)),
    Provider("bot.web.board"),
    Provider("bot.web.records"),
    Provider("bot.web.scene"),
)
CHANNELS = (Via.SLACK, Via.TELEGRAM, Via.SMS)


class Providers:
    def __init__(self, services: Services) -> None:
        self._services = services
        self.adapters: dict[Provider, Adapter] = {}
        self._refused: dict[Provider, UserError] = {}
        self._retries: list[asyncio.Task[None]] = []
        incidents = services.engine.view().world.incidents.values()
        self._searching = any(incident.open or incident.at(*OUT) for incident in incidents)

    def make(self, stack: contextlib.AsyncExitStack) -> None:
        for provider in PROVIDERS:
            if provider.settings and not getattr(self._services.settings, provider.settings[0]):
                continue
            try:
                adapter = import_module(provider.module).adapter(self._services)
            except UserError as error:
                if not self._searching:
                    raise
                self._refused[provider] = error
            else:
                self.adapters[provider] = adapter
                stack.push_async_callback(adapter.close)

    async def start(self, stack: contextlib.AsyncExitStack) -> None:
        for adapter in self.adapters.values():
            stack.push_async_callback(adapter.stop_receiving)
        stack.push_async_callback(self._stop_retrying)
        results = await asyncio.gather(*(a.start() for a in self.adapters.values()), return_exceptions=True)
        for provider, result in zip(self.adapters, results, strict=True):
            if isinstance(result, UserError) and not isinstance(result, StoreError):
                self._refused[provider] = result
            elif result is not None:
                raise result

        database = self._services.engine.database
        known = await notes.recall(database, _STARTED)
        working = [p for p in self.adapters if p.via in CHANNELS and p not in self._refused]
        for provider, error in self._refused.items():
            proven = known.get(str(provider.via)) == self._fingerprint(provider)
            if not (self._searching or (proven and working)):
                raise error
        with contextlib.suppress(StoreError):
            await notes.remember(database, _STARTED, {str(p.via): self._fingerprint(p) for p in working})
        for provider, error in self._refused.items():
            await self._go_on_without(provider, error)

    async def _go_on_without(self, provider: Provider, error: UserError) -> None:
        # Its courier runs all the same: that is what moves a waiting page to its next route.
        text = f"{error} I have started without it, and pages go by other routes meanwhile."
        logger.error("%s", text)
        with contextlib.suppress(StoreError):
            await self._services.engine.submit(Trouble(text=text, via=provider.via), None)
        if provider in self.adapters and not provider.persists:
            self._retries.append(asyncio.create_task(self._retry(provider)))

    async def _retry(self, provider: Provider) -> None:
        while True:
            await asyncio.sleep(RETRY_SECONDS)
            with contextlib.suppress(UserError):
                await self.adapters[provider].start()
                logger.info("The %s route has started.", provider.via)
                return

    async def _stop_retrying(self) -> None:
        for task in self._retries:
            task.cancel()
        await asyncio.gather(*self._retries, return_exceptions=True)

    def _fingerprint(self, provider: Provider) -> str:
        """A short hash of a provider's settings: enough to show a change, too short to reveal a token."""
        values = [getattr(self._services.settings, name) for name in provider.settings]
        plain = [value.get_secret_value() if isinstance(value, SecretStr) else value for value in values]
        return hashlib.sha256(repr(plain).encode()).hexdigest()[:8]
