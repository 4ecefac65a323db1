"""Runs the rules on stored events and due deadlines, one transaction each."""

import asyncio
import contextlib
import logging
import traceback
from collections.abc import AsyncIterator, Callable, Collection, Iterator
from datetime import UTC, datetime, timedelta
from random import Random, SystemRandom

from bot.handlers import entry
from bot.paging.outbox import delivery, queue, reach
from bot.protocol import deadlines
from bot.protocol.conference import Conference
from bot.protocol.events import EVENT, Event, Said
from bot.protocol.members import Roster, Via
from bot.protocol.messages import Form, Message
from bot.protocol.records import AttemptsLookup
from bot.protocol.refusal import Refused
from bot.protocol.turn import Setup, Turn
from bot.protocol.world import Deadline, World
from bot.store import inbox, log
from bot.store.database import Connection, Database, StoreError, rows
from bot.store.members import load_roster, save_members
from bot.store.state import Snapshot, load_snapshot, save_snapshot

logger = logging.getLogger(__name__)

Clock = Callable[[], datetime]
Rule = Callable[[Turn], None]
SWEEP_GAP = timedelta(minutes=1)


def wall_clock() -> datetime:
    return datetime.now(UTC)


class Engine:
    def __init__(
        self,
        database: Database,
        conference: Conference,
        setup: Setup,
        clock: Clock = wall_clock,
        random: Random | None = None,
    ) -> None:
        self.database = database
        self.conference = conference
        self.setup = setup
        self.clock = clock
        self.roster = Roster([])
        # Events and deadlines whose rule raised. Tests insist that there are none.
        self.faults: list[Exception] = []
        self._random = random or SystemRandom()
        self._world = World()
        self._stored = Snapshot.of(self._world)
        self._data_version: int | None = None
        self._swept_at: datetime | None = None
        self._listeners: dict[asyncio.Event, Via | None] = {}
        self._arrived = asyncio.Event()
        self._queued_on: set[Via] = set()
        self._replies: dict[str, list[Message]] = {}

    async def start(self) -> None:
        async with self._transaction() as connection:
            await queue.recover(connection)

    async def submit(self, event: Event, key: str | None) -> bool:
        """Store an event, to be acted on shortly. False for a repeat of `key`.

        Raises StoreError if it could not be stored; the sender must then be told, not acknowledged.
        """
        async with self.database.transaction() as connection:
            new = await inbox.add(connection, event, key, self.clock())
        self._arrived.set()
        return new

    async def converse(self, said: Said, key: str) -> list[Message]:
        """Store and act on words at once, and return the replies, for a caller who is waiting on the line."""
        replies = self._replies[key] = []
        try:
            await self.submit(said, key)
            await self.drain()
        finally:
            self._replies.pop(key, None)
        return replies

    async def receipt(self, parcel_id: int, failure: str | None = None) -> None:
        async with self.database.transaction() as connection:
            await delivery.receipt(connection, parcel_id, failure, self.clock())
        self.announce()

    def view(self) -> Turn:
        """A private copy of the stored state, for boards and forms. Changes to it go nowhere."""
        return self._turn(self._stored.world(), self.clock())

    def form_for(self, said: Said) -> Form | None:
        """The form that these words ask for, if they do and their sender may have it."""
        return entry.form_for(self.view(), said)

    def listen(self, via: Via | None = None) -> asyncio.Event:
        """An event that is set when a route may have work or, with no route, when anything has changed."""
        listener = asyncio.Event()
        self._listeners[listener] = via
        return listener

    def unlisten(self, listener: asyncio.Event) -> None:
        self._listeners.pop(listener, None)

    def announce(self, vias: Collection[Via] | None = None) -> None:
        """Something has changed that concerns these routes. With None, it may concern any, or the inbox."""
        if vias is None:
            self._arrived.set()
        for listener, via in self._listeners.items():
            if via is None or vias is None or via in vias:
                listener.set()

    def _announce_queued(self) -> None:
        self.announce(self._queued_on)
        self._queued_on = set()

    @property
    def next_deadline(self) -> datetime | None:
        return min(self._stored.deadlines.values(), default=None)

    async def run(self) -> None:
        """Act on the inbox for ever."""
        while True:
            self._arrived.clear()
            try:
                await self.drain()
            except StoreError as error:
                logger.error("inbox: %s", error)
                await asyncio.sleep(1)
            else:
                await self._arrived.wait()

    async def drain(self) -> bool:
        """Act on everything in the inbox. False if it was empty."""
        acted = False
        while await self._take_one():
            acted = True
            self._announce_queued()
        return acted

    async def tick(self, now: datetime) -> None:
        """Act on every deadline that is due."""
        # An answer that is already stored must stop its nag.
        await self.drain()
        acted = await self._sweep(now)
        while (due := self.next_deadline) is not None and due <= now:
            async with self._transaction() as connection:
                if deadline := deadlines.first_due(self._world, now):
                    await self._fire(connection, deadline, now)
            acted = True
        # Only now, so that what is due to one person at one moment leaves as one message.
        if acted:
            self._arrived.set()
            self._announce_queued()

    async def _take_one(self) -> bool:
        async with self._transaction() as connection:
            waiting = await inbox.oldest(connection)
            if waiting is None:
                return False
            now, event = self.clock(), None
            try:
                with self._undone_on_error():
                    event = EVENT.validate_json(waiting.event)
                await self._handle(connection, now, event, waiting)
            except _RuleError as error:
                self._set_aside(f"inbox row {waiting.id}", error.cause)
                await self._report(connection, now, lambda turn: entry.apologise(turn, event, waiting.id))
                await inbox.finish(connection, waiting, failed=True)
            else:
                await inbox.finish(connection, waiting, failed=False)
        return True

    async def _handle(
        self, connection: Connection, now: datetime, event: Event, waiting: inbox.Waiting
    ) -> None:
        ref = event.under if isinstance(event, Said) else ""
        under = await queue.incident_under(connection, ref) if ref else None
        arrival = entry.Arrival(event, waiting.received_at, under, self._replies.get(waiting.key or ""))
        try:
            await self._apply(connection, now, arrival.handle)
        except Refused as refusal:
            reason = str(refusal)
            await self._report(connection, now, lambda turn: arrival.refuse(turn, reason))

    async def _fire(self, connection: Connection, deadline: Deadline, now: datetime) -> None:
        try:
            await self._apply(connection, now, lambda turn: deadlines.fire(turn, deadline))
        except (_RuleError, Refused) as error:
            self._set_aside(
                f"deadline {deadline.kind}", error.cause if isinstance(error, _RuleError) else error
            )
            if not await self._report(connection, now, lambda turn: deadlines.set_aside(turn, deadline)):
                del self._world.deadlines[deadline]
                await self._store(connection, self._turn(self._world, now), Snapshot.of(self._world))

    async def _sweep(self, now: datetime) -> bool:
        """Turn what has gone stale, as after days of downtime, into one summary."""
        if self._swept_at is not None and abs(now - self._swept_at) < SWEEP_GAP:
            return False
        async with self._transaction() as connection:
            missed = await queue.expire(connection, now, self.conference.times.stale)
            stale = bool(missed or deadlines.stale(self._turn(self._world, now)))
            if stale:
                await self._report(connection, now, lambda turn: deadlines.summarise(turn, missed))
        self._swept_at = now
        return stale

    async def _report(self, connection: Connection, now: datetime, rule: Rule) -> bool:
        """Run a rule that reports a refusal or a fault. If that fails too, the rest must still go on."""
        try:
            await self._apply(connection, now, rule, settle=False)
        except _RuleError as error:
            self._set_aside("a report", error.cause)
            return False
        return True

    async def _apply(self, connection: Connection, now: datetime, rule: Rule, *, settle: bool = True) -> None:
        """Run a rule and store all that it did, or raise and leave the state as it was."""
        turn = self._turn(self._world, now)
        with self._undone_on_error():
            rule(turn)
        while turn.lookups:
            lookup = turn.lookups.pop(0)
            if isinstance(lookup, AttemptsLookup):
                attempts = await reach.attempts(connection, lookup.topics, lookup.since)
                with self._undone_on_error():
                    lookup.then(attempts)
            else:
                entries = await log.read(connection, lookup.incident, lookup.last)
                with self._undone_on_error():
                    lookup.then(entries)
        with self._undone_on_error():
            if settle:
                entry.settle(turn)
            after = Snapshot.of(self._world)
            if settle:
                entry.refresh_boards(turn, after.changed_since(self._stored))
        await self._store(connection, turn, after)

    async def _store(self, connection: Connection, turn: Turn, after: Snapshot) -> None:
        await save_snapshot(connection, self._stored, after, self._world)
        await log.append(connection, turn.entries)
        for stop in turn.stops:
            await queue.stop(connection, stop, turn.now)
        self._queued_on |= await queue.enqueue(connection, turn)
        if turn.saved:
            await save_members(connection, turn.saved)
            self.roster = await load_roster(connection)
        for key in [key for key, incident in self._world.incidents.items() if incident.archived]:
            del self._world.incidents[key], after.incidents[key]
        self._stored = after

    @contextlib.contextmanager
    def _undone_on_error(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self._world = self._stored.world()
            if isinstance(error, Refused):
                raise
            raise _RuleError(error) from error

    @contextlib.asynccontextmanager
    async def _transaction(self) -> AsyncIterator[Connection]:
        """A transaction in which the state in memory is the stored state."""
        before = None
        try:
            async with self.database.transaction() as connection:
                before = self._stored
                # This changes when another process writes, as a roster import does.
                [(version,)] = await rows(connection, "PRAGMA data_version")
                if version != self._data_version:
                    self._stored = before = await load_snapshot(connection)
                    self._world = self._stored.world()
                    self.roster = await load_roster(connection)
                    self._data_version = version
                    self.announce()
                yield connection
        except BaseException:
            if before is not None:
                self._stored, self._data_version = before, None
            raise

    def _turn(self, world: World, now: datetime) -> Turn:
        return Turn(self.conference, self.roster, world, self.setup, now, self._random)

    def _set_aside(self, what: str, error: Exception) -> None:
        self.faults = [*self.faults[-19:], error]
        # The frames without the message, which may quote a member's words.
        frames = "".join(traceback.format_tb(error.__traceback__))
        logger.error("Set aside %s after %s:\n%s", what, type(error).__name__, frames)


class _RuleError(Exception):
    def __init__(self, cause: Exception) -> None:
        self.cause = cause
