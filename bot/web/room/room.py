"""The drill room's routes, and the one sitting that they all act on."""

import asyncio
import contextlib
from collections.abc import AsyncIterator
from datetime import timedelta
from time import monotonic
from typing import cast

from aiohttp import web
from pydantic import ValidationError

from bot.drill.training.lessons import STORY
from bot.drill.training.session import sit
from bot.engine.engine import Engine
from bot.model.refusal import Refused
from bot.web import site
from bot.web.health import Health
from bot.web.room import screens
from bot.web.room.actions import Action, act
from bot.web.room.seat import Seat


class _CurrentEngine:
    """Forwards to the current sitting's engine, since routes and streams outlast a sitting."""

    def __init__(self, room: "Room") -> None:
        self._room = room
        self._listeners: set[asyncio.Event] = set()

    def listen(self) -> asyncio.Event:
        self._listeners.add(wake := asyncio.Event())
        return wake

    def unlisten(self, wake: asyncio.Event) -> None:
        self._listeners.discard(wake)

    def announce(self) -> None:
        for wake in self._listeners:
            wake.set()

    def __getattr__(self, name: str) -> object:
        return getattr(self._room.seat.session.simulation.engine, name)


class Room:
    seat: Seat

    def __init__(self, url: str) -> None:
        self.engine = cast(Engine, _CurrentEngine(self))
        self._url = url
        self._health = Health([])
        self._sitting = contextlib.AsyncExitStack()
        # A simulation does one thing at a time.
        self._lock = asyncio.Lock()

    def mount(self, app: web.Application) -> None:
        site.mount(app)
        self._health.mount(app)
        app.router.add_get("/", self._page)
        app.router.add_get("/room/events", self._events, allow_head=False)
        app.router.add_post("/room/act", self._act)

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        await self._open(STORY)
        ticking = asyncio.create_task(self._tick())
        self._health.ready, self._health.tasks = True, [ticking]
        try:
            yield
        finally:
            async with self._lock:
                ticking.cancel()
                await self._sitting.aclose()

    async def _open(self, name: str) -> None:
        if name not in screens.catalogue():
            raise Refused("There is no such scenario. Reload the page.")
        lesson, sitting = screens.catalogue()[name], contextlib.AsyncExitStack()
        session = await sitting.enter_async_context(sit(lesson))
        # So that the links which the bot hands out lead here.
        session.simulation.setup.public_url = self._url
        self.seat = Seat(session, session.member(lesson.you))
        last, self._sitting = self._sitting, sitting
        await last.aclose()

    async def _tick(self) -> None:
        while True:
            before = monotonic()
            await asyncio.sleep(1)
            async with self._lock:
                session = self.seat.session
                if self.seat.running:
                    # A laptop that has slept must not wake to a missed deadline.
                    await session.wait(timedelta(seconds=min(round(monotonic() - before), 3)))
                else:
                    await session.simulation.run_due()
                    await session.catch_up()
            self._health.last_tick = monotonic()
            self.engine.announce()

    async def _look(self) -> dict[str, object]:
        async with self._lock:
            return await screens.look(self.seat)

    async def _page(self, request: web.Request) -> web.Response:
        return site.page("room/page.html", seen=await self._look())

    async def _events(self, request: web.Request) -> web.StreamResponse:
        return await site.stream(request, self.engine, self._look)

    async def _act(self, request: web.Request) -> web.Response:
        form = None
        try:
            action = Action.model_validate_json(await request.read())
            async with self._lock:
                if action.do == "open":
                    await self._open(action.name)
                else:
                    form = await act(self.seat, action)
        except ValidationError:
            return web.json_response({"error": "The room cannot read that. Reload the page."}, status=400)
        except Refused as refusal:
            return web.json_response({"error": str(refusal)}, status=409)
        self.engine.announce()
        return web.json_response({"form": site.render("room/form.html", form=form)} if form else {})
