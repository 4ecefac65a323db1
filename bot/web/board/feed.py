"""One reading of the state for all who are watching, so that open boards do not slow the pages."""

import asyncio
import secrets
from dataclasses import dataclass, field
from time import monotonic

from markupsafe import Markup

from bot.engine.engine import Engine
from bot.model.incident import Incident
from bot.model.members import Member
from bot.protocol.core.turn import Turn
from bot.web import scene, site
from bot.web.board.panels import Board, read_history
from bot.web.board.sight import Sight

GAP_SECONDS = 0.5
# With a large roster or a slow machine, the gap grows to hold drawing to this share of the time.
SHARE = 0.15
# The map is drawn with this for a token, so that only the links in it are made for each viewer.
_ANY_TOKEN = secrets.token_hex()


@dataclass
class Reading:
    engine: Engine
    turn: Turn
    # Seconds spent drawing it.
    cost: float = 0
    _boards: dict[int, Board] = field(default_factory=dict)
    _maps: dict[int, Markup] = field(default_factory=dict)
    _panels: dict[tuple[int, Sight], dict[str, Markup]] = field(default_factory=dict)
    _lock: asyncio.Lock = field(default_factory=asyncio.Lock)

    async def panels(self, incident: Incident, member: Member, sight: Sight, token: str) -> dict[str, Markup]:
        key = incident.id, sight
        async with self._lock:
            if incident.id not in self._boards:
                history = await read_history(self.engine.database, incident)
                began = monotonic()
                self._boards[incident.id] = Board(self.turn, incident, history)
                self._maps[incident.id] = scene.fragment(self.turn, incident, member, _ANY_TOKEN)
                self.cost += monotonic() - began
            if key not in self._panels:
                # Whatever else is waiting goes first.
                await asyncio.sleep(0)
                began = monotonic()
                self._panels[key] = self._boards[incident.id].panels(sight)
                self.cost += monotonic() - began
        return self._panels[key] | {"board-scene": self._maps[incident.id].replace(_ANY_TOKEN, token)}


class Feed:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._next: asyncio.Task[Reading] | None = None
        self._last: Reading | None = None
        self._taken_at = 0.0

    async def next(self) -> Reading:
        """A reading taken after this call, and shared with everyone else who is waiting for one."""
        self._next = self._next or asyncio.create_task(self._take())
        # One viewer's leaving must not cancel it for the rest.
        return await asyncio.shield(self._next)

    async def _take(self) -> Reading:
        while self._last and (wait := self._taken_at + self._gap(self._last) - monotonic()) > 0:  # noqa: ASYNC110
            await asyncio.sleep(wait)
        self._next, self._taken_at = None, monotonic()
        self._last = Reading(self._engine, self._engine.view())
        return self._last

    @staticmethod
    def _gap(last: Reading) -> float:
        # Never so long that a page takes the silence for a lost connection.
        return max(GAP_SECONDS, min(last.cost / SHARE, site.BEAT_SECONDS))
