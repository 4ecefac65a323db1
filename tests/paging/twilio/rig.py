"""The whole service in this process, with Twilio as its only provider."""

import contextlib
import re
import sqlite3
from pathlib import Path

from bot.engine.engine import wall_clock
from bot.files.roster import read_roster
from bot.model.events import EVENT
from bot.model.members import Via
from bot.model.messages import Ladder, Message, Priority
from bot.model.phrases import read_span
from bot.outbox import queue
from bot.serve import running
from bot.settings.conference_file import SAMPLE_ROSTER
from bot.settings.environment import Settings
from bot.store.database import open_database
from bot.store.members import save_members
from tests.process import free_port, until

DATABASE = Path("callout.db")
AVERY, GALE, OTIS, PETRA = (f"+143455501{n}" for n in ("01", "11", "16", "17"))
STRANGER = "+14345550199"


class Rig:
    def __init__(self, conference):
        self.conference = conference
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.settings = {"PORT": self.port, "TWILIO_CALLS_PER_SECOND": 1000, "TWILIO_POLL_SECONDS": 0.02}
        self.engine = None
        self._stack = contextlib.AsyncExitStack()

    async def __aenter__(self):
        # The sample pager's address is a port that these tests do not own.
        await self.enrol(*(m for m in read_roster(SAMPLE_ROSTER, self.conference) if not m.pager))
        return self

    async def __aexit__(self, *error):
        await self.stop()

    async def enrol(self, *members):
        async with open_database(DATABASE) as database, database.transaction() as connection:
            await save_members(connection, members)

    async def start(self, settings=None, **more):
        self.settings |= (settings or {}) | more
        given = Settings(**{key.lower(): value for key, value in self.settings.items()})
        self.engine = (await self._stack.enter_async_context(running(given, self.conference))).engine
        return self

    async def stop(self):
        await self._stack.aclose()
        assert not (self.engine and self.engine.faults)

    def skip(self, length):
        self.engine.clock = lambda: wall_clock() + read_span(length)

    async def page(self, name, message="Test page", *, ladder=Ladder.FIRST, priority=Priority.EVERYONE):
        """Queue any message, as a rule would. With no name it goes to the whole roster."""
        turn = self.engine.view()
        to = [turn.roster.named(name)] if name else turn.roster
        for one in message if isinstance(message, list) else [message]:
            one = Message(one) if isinstance(one, str) else one
            turn.page(to, one, incident=None, priority=priority, ladder=ladder, topic="test/")
        async with self.engine.database.transaction() as connection:
            await queue.enqueue(connection, turn)
        self.engine.announce()

    def query(self, sql, *values):
        with contextlib.closing(sqlite3.connect(DATABASE)) as connection:
            return connection.execute(sql, values).fetchall()

    def events(self, kind):
        stored = [
            EVENT.validate_json(event) for (event,) in self.query("SELECT event FROM inbox ORDER BY id")
        ]
        return [event for event in stored if event.kind == kind]

    def said(self):
        return [event.text for event in self.events("said")]

    def state(self, via=Via.SMS):
        """The progress and error of the first page that `page` queued."""
        sql = (
            "SELECT progress, error FROM outbox JOIN pages ON pages.id = page"
            " WHERE topic = 'test/' AND via = ? ORDER BY outbox.id"
        )
        return self.query(sql, via)[0]

    async def reaches(self, progress, via=Via.SMS):
        """Wait for that page to get this far, and return its error."""
        await until(lambda: self.state(via)[0] == progress)
        return self.state(via)[1]

    async def settled(self):
        """Wait until everything stored has been acted on and everything due has been sent."""
        sql = (
            "SELECT 1 FROM inbox WHERE state = 'waiting' UNION ALL SELECT 1 FROM outbox"
            " WHERE progress = 'sending' OR progress = 'queued' AND due_at <= ?"
        )
        await until(lambda: not self.query(sql, self.engine.clock().timestamp()))

    async def command(self, twilio, phone, text):
        """Text a command, and then the code that confirms it."""
        before = len(twilio.to(phone))
        await twilio.text(phone, text)
        asked = await until(lambda: re.search(r"Reply (\d{6})", " ".join(twilio.to(phone)[before:])))
        await twilio.text(phone, asked[1])
        await until(lambda: asked[1] in self.said())
        await self.engine.drain()

    def responder(self, name):
        return self.engine.view().world.numbered(1).responder(self.engine.roster.named(name).id)

    @contextlib.asynccontextmanager
    async def failing_writes(self):
        """Every write fails, as on a full disk."""
        await self._query_only("ON")
        try:
            yield
        finally:
            await self._query_only("OFF")

    async def _query_only(self, switch):
        async with self.engine.database.transaction(write=False) as connection:
            await connection.execute(f"PRAGMA query_only = {switch}")


async def polls(twilio, count=2):
    """Wait until the bot has listed texts this many more times, so that one whole round has been stored."""

    def listings():
        return twilio.requests.count(("GET", "Messages.json"))

    enough = listings() + count
    await until(lambda: listings() >= enough)
