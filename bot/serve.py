"""`callout serve`: one process that holds the engine, the adapters, the couriers and the web server."""

import asyncio
import contextlib
import gc
import logging
import signal
from collections.abc import AsyncIterator
from datetime import UTC

from aiohttp import web
from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.engine.engine import Engine
from bot.errors import UserError
from bot.language import read_distress, read_member
from bot.model.conference import Conference
from bot.model.members import Via
from bot.operations import heartbeat, housekeeping, outage_alarm
from bot.operations.installation import channels_of
from bot.operations.lock import sole_use
from bot.operations.providers import Providers
from bot.operations.workers import Workers
from bot.paging.adapter import Services
from bot.paging.courier import Courier
from bot.protocol.core.turn import Setup
from bot.settings.environment import Settings
from bot.store.database import open_database
from bot.web import health as healthz

logger = logging.getLogger(__name__)

MAX_REQUEST_BYTES = 1_000_000
METRICS_HOST = "127.0.0.1"


async def serve(settings: Settings, conference: Conference) -> None:
    """Run until SIGTERM or Ctrl-C."""
    stop = asyncio.Event()
    for number in (signal.SIGTERM, signal.SIGINT):
        # Windows has no such handlers. There Ctrl-C cancels this task, which leaves in the same order.
        with contextlib.suppress(NotImplementedError):
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    # Otherwise each full collection walks the SDKs' objects: as they load, and again in mid-callout.
    gc.disable()
    async with running(settings, conference):
        gc.freeze()
        gc.enable()
        await stop.wait()
        logger.info("Stopping once the sends in flight have ended.")
    logger.info("Stopped. Anything still queued is sent at the next start.")


@contextlib.asynccontextmanager
async def running(settings: Settings, conference: Conference) -> AsyncIterator[Services]:
    if not settings.has_channel:
        raise UserError(
            "No channel is set up. Run `callout init` to set SLACK_BOT_TOKEN, TELEGRAM_BOT_TOKEN or"
            " TWILIO_ACCOUNT_SID in .env, or try `callout demo`, which needs no account."
        )
    async with contextlib.AsyncExitStack() as stack:
        # Before anything is read: starting puts the other bot's sends in flight back in the queue.
        stack.enter_context(sole_use(settings.callout_db))
        database = await stack.enter_async_context(open_database(settings.callout_db))
        setup = Setup(channels=channels_of(settings), public_url=settings.callout_public_url)
        engine = Engine(database, conference, setup)
        await engine.start()
        services = Services(settings, engine, AsyncIOScheduler(timezone=UTC))

        providers = Providers(services)
        providers.make(stack)
        adapters = providers.adapters.values()
        couriers = [Courier(engine, gateway) for adapter in adapters for gateway in adapter.gateways]
        setup.vias.update(courier.gateway.via for courier in couriers)

        health = healthz.Health(couriers)
        app = web.Application(client_max_size=MAX_REQUEST_BYTES)
        health.mount(app)
        for adapter in adapters:
            adapter.mount(app)
        await _listen(stack, app, settings.callout_host, settings.port, "PORT or CALLOUT_HOST")
        await _offer_metrics(stack, services, health)

        workers = Workers(services, couriers, health)
        await stack.enter_async_context(workers.running())
        await providers.start(stack)
        # The first reading compiles the reader's rules, which must not hold up the first answer.
        read_member("yes", engine.clock())
        read_distress("my leg is cold")
        health.ready = True
        _schedule_upkeep(workers, services, health)
        if not engine.roster:
            logger.warning("The roster is empty. Run `callout roster import FILE`; no restart is needed.")
        routes = ", ".join(via for via in Via if via in setup.vias)
        logger.info(
            "Ready on port %s with %s members. Routes: %s.", settings.port, len(engine.roster), routes
        )
        yield services


def _schedule_upkeep(workers: Workers, services: Services, health: healthz.Health) -> None:
    workers.every(healthz.PROBE_SECONDS, "health probe", lambda: health.probe(services.engine.database))
    last_resort = outage_alarm.OutageAlarm(
        services.engine, [c.gateway for c in health.couriers], health.problems
    )
    workers.every(outage_alarm.ROUND_SECONDS, "outage alarm", last_resort.round)
    workers.every(housekeeping.ROUND_SECONDS, "housekeeping", housekeeping.Housekeeper(services).round)
    if url := services.settings.callout_heartbeat_url.get_secret_value():
        # Not at once, or a bot that crashed after every start would seem well.
        first = min(healthz.PROBE_SECONDS + 2, heartbeat.GAP_SECONDS)
        workers.every(heartbeat.GAP_SECONDS, "heartbeat", heartbeat.Heartbeat(url, health).beat, first=first)


async def _offer_metrics(
    stack: contextlib.AsyncExitStack, services: Services, health: healthz.Health
) -> None:
    if port := services.settings.callout_metrics_port:
        from bot.operations.metrics import Metrics

        app = web.Application()
        Metrics(services, health).mount(app)
        try:
            await _listen(stack, app, METRICS_HOST, port, "CALLOUT_METRICS_PORT")
        except UserError as error:
            logger.error("%s Starting without metrics.", error)


async def _listen(
    stack: contextlib.AsyncExitStack, app: web.Application, host: str, port: int, settings: str
) -> None:
    # No access log: a board link is a secret.
    runner = web.AppRunner(app, access_log=None, shutdown_timeout=2)
    await runner.setup()
    stack.push_async_callback(runner.cleanup)
    try:
        await web.TCPSite(runner, host, port, backlog=1024).start()
    except OSError as error:
        raise UserError(f"Cannot listen on {host}:{port}: {error.strerror}. Change {settings}.") from None
