"""`GET /healthz`."""

import asyncio
from time import monotonic

from aiohttp import web

from bot.paging.courier import Courier

STUCK_SECONDS = 30


class Health:
    def __init__(self, couriers: list[Courier]) -> None:
        self.couriers = couriers
        self.ready = False
        self.last_tick = monotonic()
        self.tasks: list[asyncio.Task[None]] = []

    def mount(self, app: web.Application) -> None:
        app.router.add_get("/healthz", self._answer)

    def problems(self) -> list[str]:
        if not self.ready:
            return ["not ready"]
        beats = {"the tick": self.last_tick} | {
            f"the {c.gateway.via} courier": c.last_round for c in self.couriers
        }
        problems = [f"{name} is stuck" for name, at in beats.items() if monotonic() - at > STUCK_SECONDS]
        return problems + ["a worker has stopped" for task in self.tasks if task.done()]

    async def _answer(self, request: web.Request) -> web.Response:
        problems = self.problems()
        return web.Response(text="\n".join(problems or ["ok"]) + "\n", status=503 if problems else 200)
