"""`GET /healthz`. A provider being down is no failure here, since restarting the bot would not mend it."""

import asyncio
from time import monotonic

from aiohttp import web

from bot.paging.courier import Courier
from bot.store import inbox, notes
from bot.store.database import Database

STUCK_SECONDS = 30
PROBE_SECONDS = 10


class Health:
    def __init__(self, couriers: list[Courier]) -> None:
        self.couriers = couriers
        self.ready = False
        self.last_tick = monotonic()
        self.tasks: list[asyncio.Task[None]] = []
        self._unwritable = False
        # The row at the head of the inbox, and when it was first seen there.
        self._head: tuple[int, float] | None = None
        self._head_stuck = False

    def mount(self, app: web.Application) -> None:
        app.router.add_get("/healthz", self._answer)

    async def probe(self, database: Database) -> None:
        """Check the database with a real write, or an idle bot would not notice a full disk."""
        try:
            await notes.remember(database, "health/", {"probe": str(monotonic())})
            async with database.transaction(write=False) as connection:
                head = await inbox.oldest(connection)
        except Exception:
            self._unwritable = True
            raise
        self._unwritable = False
        if head is None or self._head is None or self._head[0] != head.id:
            self._head = (head.id, monotonic()) if head else None
        self._head_stuck = self._head is not None and monotonic() - self._head[1] > STUCK_SECONDS

    def problems(self) -> list[str]:
        if not self.ready:
            return ["not ready"]
        beats = {"the tick": self.last_tick} | {
            f"the {c.gateway.via} courier": c.last_round for c in self.couriers
        }
        found = {f"{name} is stuck": monotonic() - at > STUCK_SECONDS for name, at in beats.items()} | {
            "the inbox is stuck": self._head_stuck,
            "the database cannot be written": self._unwritable,
            "a worker has stopped": any(task.done() for task in self.tasks),
        }
        return [problem for problem, present in found.items() if present]

    async def _answer(self, request: web.Request) -> web.Response:
        problems = self.problems()
        return web.Response(
            text="\n".join(problems or ["ok"]) + "\n",
            status=503 if problems else 200,
            headers={"Cache-Control": "no-store"},
        )
