"""Plays each opening of the cast once in a process, and gives later scenarios a copy of what it left."""

import copy
from itertools import count
from typing import NamedTuple

import pytest

from bot.drill.simulation import DEFAULT_START
from tests.rules import cast
from tests.rules.scene import staging
from tests.scenario import Out, Scenario, open_scenario

OPENINGS = sorted(
    (cast.GOING, cast.AT_BASE, cast.REPORTED, cast.STAFFED, staging.SMALL), key=len, reverse=True
)


class Played(NamedTuple):
    database: bytes
    sent: list
    out: Out
    random: tuple
    next_ref: int


_PLAYED = {}


class QuickScenario(Scenario):
    def __init__(self, simulation):
        super().__init__(simulation)
        self._untouched = self._circumstances()

    def _circumstances(self):
        """All that an opening's outcome depends on."""
        simulation = self.simulation
        connection = simulation.engine.database._connection
        [(outside_writes,)] = connection.direct.execute("PRAGMA data_version")
        routes = (copy.deepcopy(simulation.setup), dict(simulation.failing), set(simulation.held))
        return (
            connection.total_changes,
            outside_writes,
            routes,
            simulation.now,
            simulation.conference.model_dump(),
        )

    async def play(self, *lines):
        opening = next((steps for steps in OPENINGS if lines[: len(steps)] == steps), None)
        fresh = self.simulation.now == DEFAULT_START and not self.simulation.sent
        if not (opening and fresh and self._circumstances() == self._untouched):
            return await super().play(*lines)
        if opening in _PLAYED:
            await self._restore(_PLAYED[opening])
        else:
            _PLAYED[opening] = self._keep(await super().play(*opening))
        return Out([*_PLAYED[opening].out, *await super().play(*lines[len(opening) :])])

    def _keep(self, out):
        simulation = self.simulation
        database, ref = simulation.engine.database._connection.direct.serialize(), next(simulation._refs)
        simulation._refs = count(ref)
        return Played(database, list(simulation.sent), out, simulation._random.getstate(), ref)

    async def _restore(self, played):
        simulation = self.simulation
        await simulation.close()
        simulation.path.write_bytes(played.database)
        simulation._random.setstate(played.random)
        simulation._refs, simulation.sent = count(played.next_ref), list(played.sent)
        assert not await simulation.restart()


@pytest.fixture
async def net(conference, sample_members):
    """The sample roster on a simulated clock, at 17:20 on Saturday 14 March 2026."""
    async with open_scenario(conference.model_copy(deep=True), sample_members) as scenario:
        yield QuickScenario(scenario.simulation)
