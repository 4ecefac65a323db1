"""Prometheus metrics. They are counts alone, read when asked for, and served on a port of their own."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import timedelta

from aiohttp import web
from prometheus_client import CONTENT_TYPE_LATEST, CollectorRegistry, Gauge, generate_latest

from bot.model.log import Progress
from bot.operations.backups import Backups
from bot.outbox.states import QUEUED
from bot.paging.adapter import Services
from bot.store.database import StoreError, rows
from bot.web.health import Health

RECENT = timedelta(hours=1)


class Metrics:
    def __init__(self, services: Services, health: Health) -> None:
        self._engine = services.engine
        self._backups = Backups(services.settings)
        self._health = health

    def mount(self, app: web.Application) -> None:
        app.router.add_get("/metrics", self._answer)

    async def _answer(self, request: web.Request) -> web.Response:
        registry = CollectorRegistry()
        for name, about, value in self._totals():
            Gauge(f"callout_{name}", about, registry=registry).set(value)
        up = Gauge("callout_provider_up", "0 while a route's sends keep failing", ["via"], registry=registry)
        for courier in self._health.couriers:
            up.labels(courier.gateway.via).set(not courier.down)
        # With the database failing, `callout_healthy` is the figure that matters.
        with suppress(StoreError):
            await self._queues(registry)
        return web.Response(body=generate_latest(registry), headers={"Content-Type": CONTENT_TYPE_LATEST})

    def _totals(self) -> Iterator[tuple[str, str, float]]:
        yield "healthy", "1 while /healthz is 200", not self._health.problems()
        yield "members", "Members on the roster", len(self._engine.roster)
        yield "open_incidents", "Incidents not closed", len(self._engine.view().world.open_incidents)
        last = max((at.timestamp() for at in self._backups.scheduled()), default=0)
        yield "last_backup_timestamp_seconds", "When the newest scheduled backup was made", last

    async def _queues(self, registry: CollectorRegistry) -> None:
        now = self._engine.clock()
        async with self._engine.database.transaction(write=False) as connection:
            [(waiting,)] = await rows(connection, "SELECT count(*) FROM inbox WHERE state = 'waiting'")
            due = await rows(
                connection,
                "SELECT via, count(*), ?1 - min(due_at) FROM outbox"
                f" WHERE progress = {QUEUED} AND due_at <= ?1 GROUP BY via",
                now.timestamp(),
            )
            # Read back from the newest page, so that years of old ones cost nothing.
            recent = await rows(
                connection,
                "SELECT via, progress, count(*) FROM outbox WHERE page > coalesce((SELECT id FROM pages"
                " WHERE created_at < ? AND NOT live ORDER BY id DESC LIMIT 1), 0) GROUP BY +via, progress",
                (now - RECENT).timestamp(),
            )
        Gauge("callout_inbox_waiting", "Messages not yet acted on", registry=registry).set(waiting)
        count = Gauge("callout_outbox_due", "Pages due and not yet sent", ["via"], registry=registry)
        late = Gauge("callout_outbox_wait_seconds", "The longest wait of those", ["via"], registry=registry)
        about = "Pages of the last hour, by how far they got"
        pages = Gauge("callout_recent_pages", about, ["via", "progress"], registry=registry)
        queues = {via: (number, wait) for via, number, wait in due}
        outcomes = {(via, progress): number for via, progress, number in recent}
        for via in (courier.gateway.via for courier in self._health.couriers):
            number, wait = queues.get(via, (0, 0))
            count.labels(via).set(number)
            late.labels(via).set(wait)
            for progress in (Progress.SENT, Progress.DELIVERED, Progress.FAILED):
                pages.labels(via, progress).set(outcomes.get((via, progress), 0))
