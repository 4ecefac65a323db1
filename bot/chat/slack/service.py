"""Puts the Slack adapter together, starts it, and keeps trying while Slack is down."""

import asyncio
import contextlib
import logging
from collections.abc import Awaitable, Callable
from time import monotonic
from typing import TypeVar

import aiohttp
from aiohttp import web

from bot.chat.slack.api import BAD_TOKEN, TIMEOUT, SlackError, web_client
from bot.chat.slack.chores import Chores
from bot.chat.slack.directory import Directory
from bot.chat.slack.gateway import SlackGateway
from bot.chat.slack.identity import Identity
from bot.chat.slack.receiver import Receiver
from bot.chat.slack.socket_mode import SocketMode
from bot.chat.slack.webhook import Webhook
from bot.errors import UserError
from bot.model.events import Trouble
from bot.model.members import Via
from bot.paging.adapter import Adapter, Services
from bot.store.database import StoreError

logger = logging.getLogger(__name__)

T = TypeVar("T")
START_SECONDS = 3.0
FIRST_PAUSE = 0.2
LONGEST_PAUSE = 5.0
REPORT_AFTER_SECONDS = 60.0
_REFUSED = {*BAD_TOKEN, "account_inactive", "missing_scope"}
_FIXES = {
    "SLACK_BOT_TOKEN": "Copy the Bot User OAuth Token (xoxb-) from the app's OAuth & Permissions page.",
    "SLACK_APP_TOKEN": "Make an app-level token (xapp-) with connections:write under Basic Information.",
}


class Slack(Adapter):
    def __init__(self, services: Services) -> None:
        settings, self._engine = services.settings, services.engine
        self._channels = [settings.slack_channel]
        self._channels += [g.slack_channel for g in self._engine.conference.groups if g.slack_channel]
        self._session = aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(total=TIMEOUT))
        self._client = web_client(settings, self._session)
        self._identity = Identity(self._engine.database)
        self._directory = Directory(self._client, self._engine)
        self._chores = Chores()
        self._upkeep = Chores()
        gateway = SlackGateway(self._client, self._directory, self._engine.database)
        self.gateways = [gateway]
        app = Receiver(self._engine, self._client, gateway, self._identity, self._chores).app
        self._line = (
            SocketMode(app, self._session, settings.slack_app_token.get_secret_value())
            if settings.slack_app_token
            else Webhook(app, settings.slack_signing_secret.get_secret_value())
        )
        # Done once Slack has been reached, with the line to show if it refused a token.
        self._started: asyncio.Future[str] = asyncio.get_running_loop().create_future()

    def mount(self, app: web.Application) -> None:
        if isinstance(self._line, Webhook):
            self._line.mount(app)

    async def start(self) -> None:
        await self._identity.load()
        await self._directory.load()
        self._upkeep.begin(self._connect())
        await asyncio.wait([self._started], timeout=START_SECONDS)
        self._settle()
        if refusal := self._started.result():
            raise UserError(refusal)

    async def stop_receiving(self) -> None:
        await self._upkeep.end()
        await self._line.stop()

    async def close(self) -> None:
        await self.stop_receiving()
        await self._chores.end(grace=1)
        await self._session.close()

    def _settle(self, refusal: str = "") -> None:
        if not self._started.done():
            self._started.set_result(refusal)

    async def _connect(self) -> None:
        await self._persist("SLACK_BOT_TOKEN", self._identify)
        self._upkeep.begin(self._directory.cache_dms())
        self._upkeep.begin(self._directory.link_accounts())
        self._upkeep.begin(self._directory.check_channels(self._channels))
        while isinstance(self._line, SocketMode):
            spent = await self._persist("SLACK_APP_TOKEN", self._line.connect)
            self._settle()
            await spent.wait()
            await asyncio.sleep(FIRST_PAUSE)
        self._settle()

    async def _identify(self) -> None:
        with contextlib.suppress(StoreError):
            await self._identity.confirm(self._client)

    async def _persist(self, setting: str, attempt: Callable[[], Awaitable[T]]) -> T:
        """Try until it works. The log hears of an outage at once, and the administrators if it lasts."""
        began, pause, logged, reported = monotonic(), FIRST_PAUSE, "", False
        while True:
            try:
                result = await attempt()
            except SlackError as error:
                problem, wait = f"Cannot reach Slack: {error.reason}.", error.retry_after or pause
                if error.code in _REFUSED:
                    problem = f"Slack refuses {setting} ({error.code}). {_FIXES[setting]}"
                    if not self._started.done():
                        self._settle(problem)
                        logged = problem
            else:
                if logged:
                    logger.info("Slack is answering again.")
                return result
            if problem != logged:
                logger.warning("%s Still trying; other routes are unaffected.", problem)
                logged = problem
            if not reported and monotonic() - began >= REPORT_AFTER_SECONDS:
                reported = await self._report(problem)
            await asyncio.sleep(wait)
            pause = min(pause * 2, LONGEST_PAUSE)

    async def _report(self, problem: str) -> bool:
        text = f"{problem} Commands typed in Slack may not be heard. Use another route meanwhile."
        with contextlib.suppress(StoreError):
            return await self._engine.submit(Trouble(text=text, via=Via.SLACK), None)
        return False
