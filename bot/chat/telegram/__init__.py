"""Telegram: long polling in, messages with inline buttons out. It needs no public URL."""

import asyncio
import logging
import warnings

from telegram import Bot
from telegram.error import InvalidToken
from telegram.request import HTTPXRequest

from bot.chat.telegram.gateway import TelegramGateway
from bot.chat.telegram.memory import Memory
from bot.chat.telegram.polling import Poller
from bot.errors import UserError
from bot.paging.adapter import Adapter, Services

logger = logging.getLogger(__name__)

START_SECONDS = 2.5
CALL_SECONDS = 8


class TelegramAdapter(Adapter):
    def __init__(self, services: Services) -> None:
        _quieten_the_sdk()
        self._http = HTTPXRequest(read_timeout=CALL_SECONDS)
        bot = Bot(
            services.settings.telegram_bot_token.get_secret_value().strip(),
            base_url=services.settings.telegram_api_url,
            request=self._http,
            get_updates_request=self._http,
        )
        memory = Memory(services.engine.database)
        gateway = TelegramGateway(bot, memory, services.engine.setup)
        self.gateways = [gateway]
        self._poller = Poller(bot, services.engine, memory, gateway)

    async def start(self) -> None:
        try:
            async with asyncio.timeout(START_SECONDS):
                await self._poller.introduce()
        except InvalidToken:
            raise UserError(
                "Telegram refused TELEGRAM_BOT_TOKEN. Copy the whole token from @BotFather to .env."
            ) from None
        # Not only the SDK's errors: it trips on a proxy's answer that is not shaped like Telegram's.
        except Exception:
            logger.warning("Telegram is not answering. Starting without it, and trying again meanwhile.")
        self._poller.start()

    async def stop_receiving(self) -> None:
        await self._poller.stop()

    async def close(self) -> None:
        await self._poller.stop()
        await self._http.shutdown()


def _quieten_the_sdk() -> None:
    # The token is in every URL, and these log URLs and whole messages.
    for name in ("telegram", "httpx", "httpcore"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    # The poller has its reason for the raw call, and `retry_after` is read in both its old and new types.
    warnings.filterwarnings("ignore", message=r"Please use 'Bot\.getUpdates'|.*`retry_after` will be")


def adapter(services: Services) -> Adapter:
    return TelegramAdapter(services)
