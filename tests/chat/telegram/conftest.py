import contextlib
from pathlib import Path

import pytest
from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.chat.telegram import adapter
from bot.engine.engine import Engine
from bot.model.events import EVENT
from bot.model.members import Via
from bot.paging.adapter import Services
from bot.protocol.core.turn import Setup
from bot.store.database import open_database, rows
from tests.loopback.telegram import GROUP, Telegram
from tests.paging.gateways.parcels import settings_of
from tests.process import until


class Bench:
    """The adapter with a database but no rules, so that what it stores stays in the inbox to be seen."""

    def __init__(self, telegram, engine, stack):
        self.telegram, self.engine, self._stack = telegram, engine, stack
        self.adapter = None

    async def restart(self, **settings):
        if self.adapter:
            await self.adapter.close()
        settings = settings_of(**self.telegram.settings | settings)
        self.adapter = adapter(Services(settings, self.engine, AsyncIOScheduler()))
        self._stack.push_async_callback(self.adapter.close)
        [self.gateway] = self.adapter.gateways
        await self.adapter.start()

    async def stored(self):
        async with self.engine.database.transaction(write=False) as connection:
            found = await rows(connection, "SELECT event FROM inbox ORDER BY id")
        return [EVENT.validate_json(row["event"]) for row in found]

    async def heard(self):
        """The inbox, once every update has been confirmed."""
        await until(lambda: not self.telegram.pending)
        return await self.stored()


@pytest.fixture
async def telegram():
    async with Telegram() as telegram:
        yield telegram


@pytest.fixture
async def idle(telegram, conference):
    """A bench whose adapter has yet to be started."""
    async with contextlib.AsyncExitStack() as stack:
        database = await stack.enter_async_context(open_database(Path("callout.db"), durable=False))
        engine = Engine(database, conference, Setup(channels={Via.TELEGRAM: str(GROUP)}))
        yield Bench(telegram, engine, stack)


@pytest.fixture
async def bench(idle):
    await idle.restart()
    return idle
