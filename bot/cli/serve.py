"""`callout serve`: runs the bot."""

import asyncio
import logging

from bot.settings.conference_file import load_conference
from bot.settings.environment import Settings, load_settings


def serve() -> None:
    # Imported here so that --help does not wait for aiohttp.
    from bot import serve as server

    settings = load_settings(Settings)
    conference = load_conference(settings.callout_config)
    logging.basicConfig(level=logging.CRITICAL, format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    # Only our own log is shown. The SDKs' logs quote tokens, numbers and messages.
    logging.getLogger("bot").setLevel(logging.INFO)
    asyncio.run(server.serve(settings, conference))
