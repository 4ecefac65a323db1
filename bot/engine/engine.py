"""Runs the rules on stored events and due deadlines. Each is stored whole, or set aside whole."""

import asyncio
import logging
from collections.abc import Callable, Collection
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from functools import partial
from random import Random, SystemRandom
from time import monotonic

from bot.engine.backlog import Backlog, Queued
from bot.engine.state_cache import Rule, StateCache
from bot.errors import frames
from bot.handlers import entry
from bot.model.conference import Conference
from bot.model.deadlines import Deadline
from bot.model.events import EVENT, Event, Said
from bot.model.log import Seen
from bot.model.members import Roster, Via
from bot.model.messages import Form, Message, Topic
from bot.model.refusal import Refused
from bot.outbox import attempts, delivery, queue
from bot.protocol import deadlines
from bot.protocol.core import fault_notices
from bot.protocol.core.turn import Setup, Turn
from bot.store import inbox
from bot.store.database import Connection, Database, StoreError, is_storage_fault

logger = logging.getLogger(__name__)

Clock = Callable[[], datetime]
SWEEP_GAP = timedelta(minutes=1)
# Events that wait together share a commit, until they have kept everything else waiting for this long.
SLICE_SECONDS = 0.005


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
        # Events and deadlines whose rule raised. Tests insist that there are none.
        self.faults: list[Exception] = []
        self._state = StateCache(database, conference, setup, random or SystemRandom(), self.announce)
        self._backlog = Backlog()
        self._taking = asyncio.Lock()
        self._swept_at: datetime | None = None
        self._roster_edition: int | None = None
        self._listeners: dict[asyncio.Event, Via | None] = {}
        self._arrived = asyncio.Event()
        self._replies: dict[str, list[Message]] = {}

    @property
    def roster(self) -> Roster:
        return self._state.roster

    async def start(self) -> None:
        async with self._state.transaction(self.clock) as connection:
            await queue.recover(connection)
            # A crash may have come between a change and its board.
            self._state.outdated_boards.update(self._state.world.incidents)

    async def submit(self, event: Event, key: str | None) -> bool:
        """Store an event, to be acted on shortly. False for a repeat of `key`.

        Raises StoreError if it could not be stored; the sender must then be told, not acknowledged.
        """
        new = await self.database.write(lambda connection: inbox.add(connection, event, key, self.clock()))
        self._arrived.set()
        return new

    async def converse(self, said: Said, key: str) -> list[Message]:
        """Store and act on words at once, and return the replies, for a caller who is waiting on the line."""
        replies = self._replies[key] = []
        try:
            await self.submit(said, key)
            await self._take_all()
        finally:
            self._replies.pop(key, None)
        return replies

    async def receipt(self, parcel_id: int, failure: str | None = None) -> None:
        await self.database.write(
            partial(delivery.receipt, parcel_id=parcel_id, failure=failure, now=self.clock())
        )
        # Only a failure can give a route more to do.
        self.announce(() if failure is None else None)

    def view(self) -> Turn:
        """A private copy of the stored state, for boards and forms. Changes to it go nowhere."""
        return self._state.turn(self._state.committed.world(), self.clock())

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
        self.announce(self._state.queued_on)
        self._state.queued_on = set()

    @property
    def next_deadline(self) -> datetime | None:
        return min(self._state.committed.deadlines.values(), default=None)

    async def run(self) -> None:
        """Act on the inbox for ever. Boards are left to the tick: drawing one costs more than an answer."""
        while True:
            self._arrived.clear()
            try:
                await self._take_all()
            except StoreError as error:
                logger.error("inbox: %s", error)
                await asyncio.sleep(1)
            else:
                await self._arrived.wait()

    async def drain(self) -> bool:
        """Act on everything in the inbox, and bring the boards up to date. False if there was no need."""
        acted = await self._take_all()
        if drawn := await self._draw_boards(self.clock()):
            self._announce_queued()
        return acted or drawn

    async def tick(self, now: datetime) -> None:
        """Act on every deadline that is due, and bring the boards up to date."""
        # An answer that is already stored must stop its nag.
        await self._take_all()
        acted = await self._sweep(now) | await self._follow_the_roster(now)
        while (due := self.next_deadline) is not None and due <= now:
            async with self._state.transaction(self.clock) as connection:
                if deadline := deadlines.first_due(self._state.world, now):
                    await self._fire(connection, deadline, now)
            acted = True
        # Only now, so that what is due to one person at one moment leaves as one message.
        if await self._draw_boards(now) or acted:
            self._arrived.set()
            self._announce_queued()

    async def _take_all(self) -> bool:
        acted = False
        async with self._taking:
            while await self._take_some():
                acted = True
                self._announce_queued()
        return acted

    async def _take_some(self) -> bool:
        try:
            async with self._state.transaction(self.clock) as connection:
                await self._backlog.refill(connection, self.roster)
                taken, ends = False, monotonic() + SLICE_SECONDS
                while self._backlog and not (taken and monotonic() > ends):
                    await self._take(connection, self._backlog.take())
                    taken = True
        except BaseException:
            self._backlog.forget()
            raise
        return taken

    async def _take(self, connection: Connection, queued: Queued) -> None:
        row, now = queued.row, self.clock()
        try:
            await self._handle(connection, now, queued.event or EVENT.validate_json(row.event), row)
        except Exception as error:
            self._set_aside(f"inbox row {row.id}", error)
            await self._report(connection, now, lambda turn: entry.ring_anyway(turn, queued.event))
            await self._report(connection, now, lambda turn: entry.apologise(turn, queued.event, row.id))
            await inbox.finish(connection, row, failed=True)
        else:
            await inbox.finish(connection, row, failed=False)

    async def _handle(self, connection: Connection, now: datetime, event: Event, row: inbox.Waiting) -> None:
        ref = event.under if isinstance(event, Said) else ""
        under = await queue.incident_under(connection, ref) if ref else None
        arrival = entry.Arrival(event, row.received_at, under, self._replies.get(row.key or ""))
        arrival = replace(arrival, seen=await self._seen(connection, arrival, now))
        try:
            await self._state.apply(connection, now, arrival.handle)
        except Refused as refusal:
            await self._report(connection, now, partial(arrival.refuse, refusal=refusal))

    async def _seen(self, connection: Connection, arrival: entry.Arrival, now: datetime) -> list[Seen]:
        """The pages that had left for whoever wrote, when they wrote."""
        if not isinstance(said := arrival.event, Said):
            return []
        topics = [incident.topic() for incident in self._state.world.incidents.values()]
        topics += [topic.path for topic in (Topic.EMERGENCY, Topic.ATTENTION, Topic.SUMMONS)]
        return [
            seen
            for member in self.roster.at(said.via, said.address)
            for seen in await attempts.seen(connection, member.id, topics, arrival.written(now))
        ]

    async def _fire(self, connection: Connection, deadline: Deadline, now: datetime) -> None:
        try:
            await self._state.apply(connection, now, lambda turn: deadlines.fire(turn, deadline))
        except Exception as error:
            self._set_aside(f"deadline {deadline.kind}", error)
            if not await self._report(connection, now, lambda turn: deadlines.set_aside(turn, deadline)):
                await self._report(connection, now, lambda turn: turn.world.deadlines.__delitem__(deadline))

    async def _sweep(self, now: datetime) -> bool:
        """Turn what has gone stale, as after days of downtime, into one summary."""
        if self._swept_at is not None and abs(now - self._swept_at) < SWEEP_GAP:
            return False
        async with self._state.transaction(self.clock) as connection:
            missed = await queue.expire(connection, now, self.conference.times.stale)
            stale = bool(missed or deadlines.stale(self._state.turn(self._state.world, now)))
            if stale:
                await self._report(connection, now, lambda turn: deadlines.summarise(turn, missed))
        self._swept_at = now
        return stale

    async def _follow_the_roster(self, now: datetime) -> bool:
        """Settle the state at start and whenever the roster changes, so that a new member is paged."""
        if self._roster_edition == self.roster.edition:
            return False
        async with self._state.transaction(self.clock) as connection:
            edition = self.roster.edition
            await self._report(connection, now, entry.settle)
        self._roster_edition = edition
        return True

    async def _draw_boards(self, now: datetime) -> bool:
        """A board is only a view, so a fault in one undoes nothing that it would have shown."""
        state = self._state
        if not state.outdated_boards:
            return False
        async with state.transaction(self.clock) as connection:
            for key in sorted(state.outdated_boards & state.world.incidents.keys()):
                if not await self._report(connection, now, partial(entry.refresh_boards, changed=[key])):
                    text = "A live board could not be drawn and is out of date. See the server's log."
                    await self._report(connection, now, partial(fault_notices.report, text=text))
            state.outdated_boards.clear()
        return True

    async def _report(self, connection: Connection, now: datetime, rule: Rule) -> bool:
        """Run a rule that only reports, as on a refusal or a fault. If it fails, the rest must go on."""
        try:
            await self._state.apply(connection, now, rule, settle=False)
        except Exception as error:
            self._set_aside("a report", error)
            return False
        return True

    def _set_aside(self, what: str, error: Exception) -> None:
        if is_storage_fault(error):
            # Nothing is wrong with the work, which is tried again once the database is well.
            raise error
        self.faults = [*self.faults[-19:], error]
        logger.error("Set aside %s after %s:\n%s", what, type(error).__name__, frames(error))
