"""`callout demo`: the drill room, on loopback. It reads no token and opens no database but its own."""

import asyncio
import contextlib
import signal
import socket
from collections.abc import AsyncIterator, Callable

from aiohttp import web
from aiohttp.typedefs import Handler
from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.errors import UserError
from bot.paging.adapter import Services
from bot.settings.environment import Settings
from bot.web import board, records, scene, site
from bot.web.room.room import Room

HOST, USUAL_PORT = "127.0.0.1", 8080


@web.middleware
async def _only_this_machine(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Refuse requests from other sites and host names, since any open site can send to loopback."""
    host, origin = request.headers.get("Host", ""), request.headers.get("Origin")
    # With no referrer allowed, a browser gives the origin of our own forms as "null".
    ours = origin in (None, f"http://{host}") or request.headers.get("Sec-Fetch-Site") == "same-origin"
    if host.partition(":")[0].lower() not in (HOST, "localhost") or not ours:
        text = "The drill room answers only its own page. Open the address that callout demo printed."
        return site.notice("Not from here", text, 403)
    return await handler(request)


def _listen(wanted: int | None) -> socket.socket:
    for port in (*([wanted] if wanted else []), USUAL_PORT, 0):
        with contextlib.suppress(OSError):
            return socket.create_server((HOST, port))
    raise UserError(f"Cannot listen on {HOST}. Try `callout demo --terminal`, which needs no port.")


@contextlib.asynccontextmanager
async def open_room(port: int | None = None) -> AsyncIterator[str]:
    """Serve the drill room and yield its address. If `port` is taken, another is used."""
    with _listen(port) as listener:
        url = f"http://{HOST}:{listener.getsockname()[1]}"
        room = Room(url)
        # Every setting at its default, whatever the environment and .env say. No adapter is started.
        services = Services(Settings.model_construct(callout_public_url=url), room.engine, AsyncIOScheduler())
        app = web.Application(middlewares=[_only_this_machine])
        async with room.running():
            for part in (room, *(pages.adapter(services) for pages in (board, records, scene))):
                part.mount(app)
            runner = web.AppRunner(app, access_log=None, shutdown_timeout=2)
            await runner.setup()
            try:
                await web.SockSite(runner, listener).start()
                yield url
            finally:
                await runner.cleanup()


async def serve(port: int | None, ready: Callable[[str], None]) -> None:
    """Run until SIGTERM or Ctrl-C."""
    stop = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        with contextlib.suppress(NotImplementedError):
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    async with open_room(port) as url:
        ready(url)
        await stop.wait()
