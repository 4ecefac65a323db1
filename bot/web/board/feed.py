"""One reading of the state for all who are watching, so that open boards do not slow the pages."""

import asyncio
from dataclasses import dataclass, field
from time import monotonic

from markupsafe import Markup

from bot.engine import Engine
from bot.protocol.turn import Turn
from bot.web.board.panels import Board, read_history
from bot.web.board.sight import Sight

GAP_SECONDS = 0.5


@dataclass
class Reading:
    engine: Engine
    turn: Turn
    _boards: dict[int, Board] = field(default_factory=dict)
    _panels: dict[tuple[int, Sight], dict[str, Markup]] = field(default_factory=dict)
    _lock: asyncio.Lock = field(default_factory=asyncio.Lock)

    async def panels(self, incident_id: int, sight: Sight) -> dict[str, Markup]:
        async with self._lock:
            if incident_id not in self._boards:
                incident = self.turn.world.incidents[incident_id]
                history = await read_history(self.engine.database, incident)
                self._boards[incident_id] = Board(self.turn, incident, history)
            if (incident_id, sight) not in self._panels:
                # Whatever else is waiting goes first.
                await asyncio.sleep(0)
                self._panels[incident_id, sight] = self._boards[incident_id].panels(sight)
        return self._panels[incident_id, sight]


class Feed:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._next: asyncio.Task[Reading] | None = None
        self._taken_at = -GAP_SECONDS

    async def next(self) -> Reading:
        """A reading taken after this call, and shared with everyone else who is waiting for one."""
        self._next = self._next or asyncio.create_task(self._take())
        # One viewer's leaving must not cancel it for the rest.
        return await asyncio.shield(self._next)

    async def _take(self) -> Reading:
        await asyncio.sleep(max(0, self._taken_at + GAP_SECONDS - monotonic()))
        self._next, self._taken_at = None, monotonic()
        return Reading(self._engine, self._engine.view())
