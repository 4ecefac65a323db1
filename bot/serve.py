"""`callout serve`: one process that holds the engine, the adapters, the couriers and the web server."""

import asyncio
import contextlib
import logging
import signal
from collections.abc import AsyncIterator
from datetime import UTC
from importlib import import_module
from time import monotonic

from aiohttp import web
from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.engine import Engine
from bot.errors import UserError
from bot.paging.courier import Courier
from bot.protocol.conference import Conference
from bot.protocol.events import WeeklyTest
from bot.protocol.members import Via
from bot.protocol.turn import Setup
from bot.settings import Settings
from bot.station import Adapter, Station
from bot.store.database import StoreError, open_database
from bot.web.health import Health

logger = logging.getLogger(__name__)

# Each module is started if its setting is present, and imported only then: the SDKs are slow to load.
ADAPTERS = {
    "bot.chat.slack": "slack_bot_token",
    "bot.chat.telegram": "telegram_bot_token",
    "bot.paging.gateways.twilio": "twilio_account_sid",
    "bot.paging.gateways.email": "smtp_host",
    "bot.paging.gateways.pager": None,
    "bot.web.alerts": "callout_alert_token",
    "bot.web.board": None,
    "bot.web.records": None,
    "bot.web.scene": None,
}
DRAIN_SECONDS = 15
MAX_REQUEST_BYTES = 1_000_000


async def serve(settings: Settings, conference: Conference) -> None:
    """Run until SIGTERM or Ctrl-C."""
    stop = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        with contextlib.suppress(NotImplementedError):
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    async with running(settings, conference):
        await stop.wait()


@contextlib.asynccontextmanager
async def running(settings: Settings, conference: Conference) -> AsyncIterator[Station]:
    if not (settings.slack_bot_token or settings.telegram_bot_token or settings.twilio_account_sid):
        raise UserError(
            "No channel is set up. Set SLACK_BOT_TOKEN, TELEGRAM_BOT_TOKEN or TWILIO_ACCOUNT_SID in .env,"
            " or try `callout demo`, which needs no account."
        )
    async with contextlib.AsyncExitStack() as stack:
        database = await stack.enter_async_context(open_database(settings.callout_db))
        channels = {Via.SLACK: settings.slack_channel, Via.TELEGRAM: settings.telegram_chat}
        setup = Setup(
            channels={v: c for v, c in channels.items() if c}, public_url=settings.callout_public_url
        )
        engine = Engine(database, conference, setup)
        await engine.start()
        station = Station(settings, engine, AsyncIOScheduler(timezone=UTC))

        adapters: list[Adapter] = []
        for module, setting in ADAPTERS.items():
            if setting is None or getattr(settings, setting):
                adapters.append(import_module(module).adapter(station))
                stack.push_async_callback(adapters[-1].close)
        couriers = [Courier(engine, gateway) for adapter in adapters for gateway in adapter.gateways]
        setup.vias.update(courier.gateway.via for courier in couriers)

        health = Health(couriers)
        app = web.Application(client_max_size=MAX_REQUEST_BYTES)
        health.mount(app)
        for adapter in adapters:
            adapter.mount(app)
        runner = await _listen(app, settings)
        stack.push_async_callback(runner.cleanup)

        await stack.enter_async_context(_working(station, couriers, health))
        for adapter in adapters:
            stack.push_async_callback(adapter.stop_receiving)
        await _start_all(adapters)
        health.ready = True
        if not engine.roster:
            logger.warning("The roster is empty. Run `callout roster import FILE`; no restart is needed.")
        routes = ", ".join(via for via in Via if via in setup.vias)
        logger.info(
            "Ready on port %s with %s members. Routes: %s.", settings.port, len(engine.roster), routes
        )
        yield station


async def _start_all(adapters: list[Adapter]) -> None:
    for result in await asyncio.gather(*(adapter.start() for adapter in adapters), return_exceptions=True):
        if isinstance(result, BaseException):
            raise result


async def _listen(app: web.Application, settings: Settings) -> web.AppRunner:
    # No access log: a board link is a secret.
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=2)
    await runner.setup()
    try:
        await web.TCPSite(runner, settings.callout_host, settings.port, backlog=1024).start()
    except OSError as error:
        await runner.cleanup()
        where = f"{settings.callout_host}:{settings.port}"
        raise UserError(f"Cannot listen on {where}: {error.strerror}. Change PORT or CALLOUT_HOST.") from None
    return runner


@contextlib.asynccontextmanager
async def _working(station: Station, couriers: list[Courier], health: Health) -> AsyncIterator[None]:
    """The tick, the inbox and the couriers. Leaving finishes what is stored or in flight."""
    engine = station.engine
    ticking = asyncio.Lock()

    async def tick() -> None:
        async with ticking:
            try:
                await engine.tick(engine.clock())
                health.last_tick = monotonic()
            except StoreError as error:
                logger.error("tick: %s", error)

    async def weekly_test() -> None:
        # Keyed by the day, since an hour comes twice when the clocks go back.
        await engine.submit(
            WeeklyTest(), f"weekly-test/{engine.clock().astimezone(engine.conference.zone).date()}"
        )

    # First, so that stale pages are withdrawn before any courier sees them.
    await tick()
    # A late tick must still run; APScheduler's default drops one that is a second late.
    station.scheduler.add_job(tick, "interval", seconds=1, misfire_grace_time=None)
    if test := engine.conference.weekly_test:
        hour, minute = test.time.split(":")
        when = {"day_of_week": test.day, "hour": hour, "minute": minute, "timezone": engine.conference.zone}
        station.scheduler.add_job(weekly_test, "cron", **when, misfire_grace_time=3600)
    station.scheduler.start()
    inbox = asyncio.create_task(engine.run())
    senders = [asyncio.create_task(courier.run()) for courier in couriers]
    health.tasks = [inbox, *senders]
    try:
        yield
    finally:
        health.ready = False
        station.scheduler.pause()
        async with ticking:
            station.scheduler.shutdown(wait=False)
        with contextlib.suppress(StoreError):
            await engine.drain()
        for courier in couriers:
            courier.stop()
        await asyncio.wait(senders, timeout=DRAIN_SECONDS)
        for task in health.tasks:
            task.cancel()
        await asyncio.gather(*health.tasks, return_exceptions=True)
