"""Holds the rules' state in memory, and keeps it the same as the database's."""

import contextlib
from collections.abc import AsyncIterator, Callable
from datetime import datetime, timedelta
from functools import partial
from random import Random

from bot.engine import clock_jumps
from bot.handlers import entry
from bot.model.conference import Conference
from bot.model.log import AttemptsLookup, Kind
from bot.model.members import Roster, Via
from bot.model.phrases import span
from bot.model.world import World
from bot.outbox import attempts, queue
from bot.protocol.core.turn import Setup, Turn
from bot.store import log
from bot.store.database import Connection, Database, rows, savepoint
from bot.store.members import load_roster, save_members
from bot.store.state import Snapshot, load_snapshot, save_snapshot

Rule = Callable[[Turn], None]


class StateCache:
    def __init__(
        self,
        database: Database,
        conference: Conference,
        setup: Setup,
        random: Random,
        upset: Callable[[], None],
    ) -> None:
        """`upset` is called when anything may have changed: another process wrote, or the clock jumped."""
        self._database = database
        self._turn = partial(Turn, conference=conference, setup=setup, random=random)
        self._upset = upset
        self.roster = Roster([])
        self.world = World()
        # As last committed, and as the last whole turn left it. They differ only inside a transaction.
        self.committed = self._whole = Snapshot.of(self.world)
        self._data_version: int | None = None
        self._reading: clock_jumps.Reading | None = None
        # What turns have left for the engine to do once they are committed.
        self.queued_on: set[Via] = set()
        self.outdated_boards: set[int] = set()

    def turn(self, world: World, now: datetime) -> Turn:
        return self._turn(roster=self.roster, world=world, now=now)

    @contextlib.asynccontextmanager
    async def transaction(self, clock: Callable[[], datetime]) -> AsyncIterator[Connection]:
        outdated = None
        try:
            async with self._database.transaction() as connection:
                outdated, changes = set(self.outdated_boards), connection.total_changes
                await self._catch_up(connection)
                reading = await self._follow_the_clock(connection, clock())
                yield connection
                if connection.total_changes != changes:
                    await clock_jumps.keep(connection, reading)
        except BaseException:
            if outdated is not None:
                self._data_version = None
                self.outdated_boards |= outdated
            raise
        self.committed, self._reading = self._whole, reading

    async def _catch_up(self, connection: Connection) -> None:
        # This changes when another process writes, as a roster import does.
        [(version,)] = await rows(connection, "PRAGMA data_version")
        if version != self._data_version:
            self.committed = self._whole = await load_snapshot(connection)
            self.world = self._whole.world()
            self.roster = await load_roster(connection)
            self._data_version = version
            self._upset()

    async def _follow_the_clock(self, connection: Connection, now: datetime) -> clock_jumps.Reading:
        last = self._reading or await clock_jumps.last_reading(connection, now)
        reading = last.then(now)
        if by := reading.moved - last.moved:
            await queue.shift(connection, by)
            await self.apply(connection, now, lambda turn: _shift(turn, by), settle=False)
            self._upset()
        return reading

    async def apply(self, connection: Connection, now: datetime, rule: Rule, *, settle: bool = True) -> None:
        """Run a rule and store all that it did, or raise and leave everything as it was."""
        turn = self.turn(self.world, now)
        try:
            with savepoint(connection):
                rule(turn)
                await _look_up(connection, turn)
                if settle:
                    entry.settle(turn)
                await self._store(connection, turn)
        except Exception:
            self.world = self._whole.world()
            raise

    async def _store(self, connection: Connection, turn: Turn) -> None:
        after, incidents = Snapshot.of(self.world), self.world.incidents
        await save_snapshot(connection, self._whole, after, self.world)
        await log.append(connection, turn.entries)
        for stop in turn.stops:
            await queue.stop(connection, stop, turn.now)
        self.queued_on |= await queue.enqueue(connection, turn)
        if turn.saved:
            await save_members(connection, turn.saved)
            self.roster = await load_roster(connection)
        # Something falling overdue changes the board and is logged, but changes no state.
        overdue = [logged.incident for logged in turn.entries if logged.kind is Kind.DEADLINE]
        self.outdated_boards.update(after.changed_since(self._whole), filter(None, overdue))
        for key in [key for key, incident in incidents.items() if incident.archived]:
            del incidents[key], after.incidents[key]
        self._whole = after


async def _look_up(connection: Connection, turn: Turn) -> None:
    while turn.lookups:
        lookup = turn.lookups.pop(0)
        if isinstance(lookup, AttemptsLookup):
            lookup.then(await attempts.attempts(connection, lookup.topics, lookup.since))
        else:
            lookup.then(await log.read(connection, lookup.incident, lookup.last))


def _shift(turn: Turn, by: timedelta) -> None:
    turn.world.deadlines = {deadline: at + by for deadline, at in turn.world.deadlines.items()}
    way = "forward" if by > timedelta(0) else "back"
    text = f"The server's clock jumped {way} by about {span(abs(by))}. Running timers were moved with it."
    for incident in (None, *turn.world.open_incidents):
        turn.log(incident, Kind.NOTE, text)
