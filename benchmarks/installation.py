"""`callout serve` as a process of its own, with the providers on loopback in this one."""

import asyncio
import contextlib
import tempfile
from collections.abc import AsyncIterator, Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from time import monotonic
from typing import NamedTuple, TypeVar

from benchmarks.crowd import OFFICER
from bot.model.members import Member, Via
from bot.store.database import open_database
from bot.store.members import save_members
from tests.loopback.slack import Slack
from tests.loopback.telegram import Telegram
from tests.loopback.twilio import Twilio
from tests.process import Server, until

LATENCY = 0.1
CALLOUT = "/callout 333 Overdue hiker, Old Rag"
T = TypeVar("T")


class Arrival(NamedTuple):
    """A message as its provider took it."""

    at: float
    address: str
    text: str
    # What it uses of the provider's limit.
    cost: int = 1


@dataclass
class Installation:
    server: Server
    slack: Slack
    twilio: Twilio
    telegram: Telegram
    seconds_to_ready: float

    def arrivals(self, via: Via, since: int = 0) -> list[Arrival]:
        if via is Via.SMS:
            return [Arrival(text.at, text.to, text.body, text.segments) for text in self.twilio.texts[since:]]
        if via is Via.SLACK:
            return [Arrival(post.at, post.to, post.text) for post in self.slack.posts[since:]]
        return [Arrival(post.at, str(post.chat), post.text) for post in self.telegram.posted[since:]]

    async def command(self, text: str, member: Member = OFFICER) -> float:
        """Returns when it was typed."""
        began = monotonic()
        assert (await self.slack.command(member.slack, text)).acknowledged, text
        return began

    async def reached(
        self, members: Iterable[Member], via: Via, words: str, *, since: int = 0, seconds: float = 60
    ) -> float:
        """Wait until each of them has been sent these words. Returns when the provider took the last."""
        waiting, last = {member.address(via) for member in members}, 0.0

        def done() -> bool:
            nonlocal since, last
            for arrival in self.arrivals(via, since):
                since += 1
                if arrival.address in waiting and words in arrival.text:
                    waiting.remove(arrival.address)
                    last = arrival.at
            return not waiting

        await wait_for(f"{words!r} to arrive by {via}", done, seconds)
        return last

    @property
    def peak_megabytes(self) -> float | None:
        """The most memory that the process has held. Only Linux says."""
        assert self.server.process
        with contextlib.suppress(OSError):
            status = Path(f"/proc/{self.server.process.pid}/status").read_text(encoding="utf-8")
            return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6
        return None


async def wait_for(what: str, condition: Callable[[], T], seconds: float = 60) -> T:
    try:
        result: T = await until(condition, seconds)
    except TimeoutError:
        raise TimeoutError(f"Waited {seconds:g} s for {what}.") from None
    return result


@contextlib.contextmanager
def scratch_database() -> Iterator[Path]:
    """In the current folder, which is on the disk being measured."""
    with tempfile.TemporaryDirectory(dir=Path.cwd()) as folder:
        yield Path(folder) / "callout.db"


async def enrol(path: Path, members: Iterable[Member]) -> None:
    async with open_database(path) as database, database.transaction() as connection:
        await save_members(connection, [OFFICER, *members])


@contextlib.asynccontextmanager
async def installed(
    members: Iterable[Member], *, limits: bool = False, slack_mode: str = "socket"
) -> AsyncIterator[Installation]:
    with scratch_database() as path:
        await enrol(path, members)
        async with serving(path, limits=limits, slack_mode=slack_mode) as installation:
            yield installation


@contextlib.asynccontextmanager
async def serving(
    path: Path, *, limits: bool = False, slack_mode: str = "socket", latency: float = LATENCY
) -> AsyncIterator[Installation]:
    async with (
        Slack(slack_mode, latency=latency, real_limits=limits) as slack,
        Twilio(latency=latency, segments_per_second=3 if limits else None) as twilio,
        Telegram(latency=latency, limits=limits) as telegram,
    ):
        server = Server(CALLOUT_DB=path)
        slack.connect(server.url)
        twilio.connect(server.url)
        server.settings |= slack.settings | twilio.settings | telegram.settings
        began = monotonic()
        async with server:
            installation = Installation(server, slack, twilio, telegram, monotonic() - began)
            await wait_for("Slack to connect", lambda: slack.sockets or slack_mode == "http")
            # What follows start-up, such as reading Slack's directory, is no part of any figure.
            await asyncio.sleep(0.5)
            yield installation
        assert "ERROR" not in server.log, server.log
