"""The adapter on a real engine that is not running, so that a test can see just what was stored and sent."""

import asyncio
import contextlib
import itertools
from dataclasses import dataclass
from pathlib import Path

from aiohttp import web
from aiohttp.test_utils import TestServer

from bot.chat.slack import adapter
from bot.engine.engine import Engine
from bot.files.roster import read_roster
from bot.model.events import EVENT
from bot.model.members import Via
from bot.model.messages import Message, Priority
from bot.outbox.parcel import Item, Parcel
from bot.paging.adapter import Adapter, Services
from bot.protocol.core.turn import Setup
from bot.settings.conference_file import SAMPLE_ROSTER
from bot.settings.environment import Settings
from bot.store.database import open_database, rows
from bot.store.members import save_members
from tests.loopback.slack import Slack

AVERY, GALE, NOOR, STRANGER = "U00000001", "U00000011", "U00000015", "U99999999"
_parcel_ids = itertools.count(1)


def settings_for(slack, **more):
    return Settings(**{key.lower(): value for key, value in (slack.settings | more).items()})


def parcel(address, *messages, context="", replaces=""):
    messages = [Message(m) if isinstance(m, str) else m for m in messages]
    items = tuple(Item(n, n, message, None, Priority.EVERYONE) for n, message in enumerate(messages))
    return Parcel(next(_parcel_ids), Via.SLACK, address, context, "", None, None, items, replaces=replaces)


@dataclass
class Bench:
    slack: Slack
    engine: Engine
    adapter: Adapter

    @property
    def gateway(self):
        return self.adapter.gateways[0]

    async def send(self, *what, **how):
        return await self.gateway.send(parcel(*what, **how))

    async def post(self, *what, **how):
        await self.send(*what, **how)
        return self.slack.posts[-1]

    async def stored(self, kind="said"):
        async with self.engine.database.transaction() as connection:
            found = await rows(connection, "SELECT event FROM inbox ORDER BY id")
        return [event for (text,) in found if (event := EVENT.validate_json(text)).kind == kind]

    async def eventually_stored(self, kind, count=1):
        async with asyncio.timeout(30):
            while len(events := await self.stored(kind)) < count:  # noqa: ASYNC110
                await asyncio.sleep(0.02)
        return events

    async def open_incident(self):
        await self.slack.command(AVERY, "/callout 333 Overdue hiker")
        await self.engine.drain()

    async def import_members(self, members):
        """As `callout roster import` does, from another connection."""
        async with open_database(self.engine.database.path) as other, other.transaction() as connection:
            await save_members(connection, members)
        await self.engine.drain()

    @contextlib.asynccontextmanager
    async def disk_failing(self):
        async def read_only(value):
            async with self.engine.database.transaction(write=False) as connection:
                await rows(connection, f"PRAGMA query_only = {value}")

        await read_only(1)
        yield
        await read_only(0)


@contextlib.asynccontextmanager
async def on_the_bench(slack, conference, members=None, **settings):
    path = Path("bench.db")
    async with open_database(path, durable=False) as database:
        async with database.transaction() as connection:
            if not await rows(connection, "SELECT 1 FROM members"):
                await save_members(connection, members or read_roster(SAMPLE_ROSTER, conference))
        engine = Engine(
            database, conference, Setup({Via.SLACK}, {Via.SLACK: slack.settings["SLACK_CHANNEL"]})
        )
        await engine.start()
        built = adapter(Services(settings_for(slack, **settings), engine, None))
        built.mount(app := web.Application())
        try:
            async with TestServer(app) as server:
                slack.connect(str(server.make_url("")))
                await built.start()
                yield Bench(slack, engine, built)
        finally:
            await built.close()
        assert not engine.faults
