"""An installation with every provider on loopback, and its people by first name."""

import asyncio
import contextlib
import re
import sqlite3
from collections import Counter
from dataclasses import replace
from pathlib import Path

import aiohttp

from bot.files.roster import read_roster
from bot.serve import running
from bot.settings.conference_file import DEFAULTS, SAMPLE_ROSTER, load_conference
from bot.store.database import open_database
from bot.store.members import save_members
from tests.faults.forked import ForkedServer
from tests.loopback.slack import Slack
from tests.loopback.smtp import Smtp
from tests.loopback.snpp import Snpp
from tests.loopback.telegram import Telegram
from tests.loopback.twilio import Twilio
from tests.loopback.wctp import Wctp
from tests.paging.gateways.parcels import settings_of
from tests.process import until
from tests.scenario import first

DATABASE = Path("callout.db")
ALERT_TOKEN = "loopback-alert-token"
# Who is given a pager, and its id. Vera has no other route.
SNPP_PAGER, WCTP_PAGER = ("Vera", "5550123"), ("Quinn", "5550118")
_UNFINISHED = (
    "SELECT 1 FROM inbox WHERE state = 'waiting' UNION SELECT 1 FROM outbox"
    " WHERE progress = 'sending' OR (progress = 'queued' AND due_at < strftime('%s') + 1)"
)


def rules(**times):
    """conference.toml with shorter waits, since a real process has a real clock."""
    text = (DEFAULTS / "conference.toml").read_text(encoding="utf-8")
    for key, length in times.items():
        before = r'roles = \["DS"\]\nladder = \[\s+\{ after' if key == "ds_repeat" else f"\n{key}"
        text, found = re.subn(rf'({before} = )"\w+"', rf'\1"{length}"', text)
        assert found == 1, key
    return text


def query(sql, *values, path=DATABASE):
    with contextlib.closing(sqlite3.connect(path)) as connection:
        return connection.execute(sql, values).fetchall()


async def quiet(seconds=30):
    """Wait until the bot has done all that is due."""
    await until(lambda: not query(_UNFINISHED), seconds)


class Rig:
    def __init__(self, mode="socket", *, latency=0.0, **times):
        self.slack = Slack(mode, latency=latency)
        self.telegram = Telegram(latency=latency)
        self.twilio = Twilio(latency=latency)
        self.snpp, self.wctp, self.smtp = Snpp(length=1000), Wctp(), Smtp()
        self._times = times
        self._stack = contextlib.AsyncExitStack()

    async def __aenter__(self):
        """Starts the providers and stores the roster. The bot is started by `server` or `in_process`."""
        for provider in (self.slack, self.telegram, self.twilio, self.snpp, self.wctp, self.smtp):
            await self._stack.enter_async_context(provider)
        self.http = await self._stack.enter_async_context(
            aiohttp.ClientSession(connector=aiohttp.TCPConnector(force_close=True))
        )
        config = Path("conference.toml")
        await asyncio.to_thread(config.write_text, rules(**self._times), encoding="utf-8")
        self.conference = load_conference(config)
        await self._store_roster()
        self.server = ForkedServer(CALLOUT_CONFIG=config, CALLOUT_ALERT_TOKEN=ALERT_TOKEN)
        self.slack.connect(self.server.url)
        self.twilio.connect(self.server.url)
        for provider in (self.slack, self.telegram, self.twilio, self.smtp):
            self.server.settings |= provider.settings
        self._stack.push_async_callback(self.server.kill)
        return self

    async def __aexit__(self, *error):
        await self._stack.aclose()

    async def _store_roster(self):
        pagers = {
            name: f"{carrier.address(pager)}?length=1000"
            for carrier, (name, pager) in ((self.snpp, SNPP_PAGER), (self.wctp, WCTP_PAGER))
        }
        members = [
            replace(member, pager=pagers.get(first(member.name), ""))
            for member in read_roster(SAMPLE_ROSTER, self.conference)
        ]
        self.members = {first(member.name): member for member in members}
        async with open_database(DATABASE) as database, database.transaction() as connection:
            await save_members(connection, members)

    def in_process(self):
        """The whole service in this process, for a test that must reach its clock or its rules."""
        return running(settings_of(**self.server.settings), self.conference)

    # What people do.

    async def say(self, name, words):
        """On their first route. Returns a coroutine function that sends it again until it is acknowledged."""
        member = self.members[name]
        if member.slack:
            send = self.slack.command if words.startswith("/") else self.slack.dm
            delivery = await send(member.slack, words)
            return lambda: self._again(lambda: delivery.acknowledged, lambda: self.slack.deliver(delivery))
        if member.telegram:
            update = self.telegram.say(member.telegram, words)
            # Telegram keeps an update until the bot confirms it.
            return lambda: until(lambda: update not in self.telegram.pending, 120)
        text = await self.twilio.text(member.phone, words, webhook=False)
        await self._announce(text)
        return lambda: self._again(
            lambda: text.answer and text.answer.status == 200, lambda: self._announce(text)
        )

    async def tell(self, name, words):
        """Say it, and return once the bot has acknowledged it."""
        await (await self.say(name, words))()

    async def _announce(self, text):
        with contextlib.suppress(aiohttp.ClientError, ConnectionError):
            await self.twilio.announce(text)

    @staticmethod
    async def _again(acknowledged, send):
        async with asyncio.timeout(120):
            while not acknowledged():
                await asyncio.sleep(0.1)
                await send()

    async def alert(self, **fields):
        headers = {"Authorization": f"Bearer {ALERT_TOKEN}"}
        async with self.http.post(f"{self.server.url}/alerts", json=fields, headers=headers) as response:
            return response.status, await response.text()

    async def get(self, link):
        """A path, or a link that the bot gave out. It only ever goes to the bot."""
        async with self.http.get(self.server.url + link.removeprefix(self.twilio.public_url)) as response:
            return response.status, await response.read()

    # What people get.

    def traffic(self):
        """Everything that the providers have taken, as (route, address, words)."""
        pagers = {pager: self.members[name].pager for name, pager in (SNPP_PAGER, WCTP_PAGER)}
        return [
            *(("slack", post.to, post.shown) for post in self.slack.posts),
            *(("telegram", str(posted.chat), posted.text) for posted in self.telegram.posted),
            *(("sms", text.to, text.body) for text in self.twilio.texts),
            *(("voice", call.phone, call.heard) for call in self.twilio.calls),
            *(("pager", pagers[pager], text) for pager, text in self.snpp.pages + self.wctp.pages),
            *(("email", to, mail.get_content()) for (to,), mail in self.smtp.mails),
        ]

    def received(self):
        return Counter((via, address) for via, address, _ in self.traffic())

    def got(self, name, words="", via=None):
        member = self.members[name]
        return [
            text
            for route, address, text in self.traffic()
            if via in (None, route) and address == member.address(route) and words in text
        ]

    async def sees(self, name, words, via=None, *, times=1, seconds=30):
        try:
            return await until(lambda: self.got(name, words, via)[times - 1 :], seconds)
        except TimeoutError:
            seen = "\n---\n".join(self.got(name, via=via))
            raise AssertionError(f"{name} was not sent {words!r} by {via or 'any route'}:\n{seen}") from None
