"""The tick, the inbox, the couriers and the scheduled jobs: kept running, and stopped in order."""

import asyncio
import contextlib
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from datetime import timedelta
from time import monotonic

from apscheduler.triggers.interval import IntervalTrigger

from bot.engine.engine import wall_clock
from bot.errors import log_fault
from bot.model.events import WeeklyTest
from bot.paging.adapter import Services
from bot.paging.courier import Courier
from bot.store.database import StoreError
from bot.web.health import Health

logger = logging.getLogger(__name__)

DRAIN_SECONDS = 15
Work = Callable[[], Awaitable[None]]


class Workers:
    def __init__(self, services: Services, couriers: list[Courier], health: Health) -> None:
        self._engine, self._scheduler = services.engine, services.scheduler
        self._couriers = couriers
        self._health = health
        self._jobs: dict[str, asyncio.Task[bool]] = {}
        self._stopping = False

    def every(self, seconds: float, name: str, work: Work, *, first: float | None = None) -> None:
        start = wall_clock() + timedelta(seconds=seconds if first is None else first)
        self._schedule(name, work, "interval", seconds=seconds, next_run_time=start, misfire_grace_time=None)

    def _schedule(self, name: str, work: Work, trigger: str, **when: object) -> None:
        # In a task of our own, since the scheduler cannot wait for its jobs to end.
        async def begin() -> None:
            if not self._stopping and (name not in self._jobs or self._jobs[name].done()):
                self._jobs[name] = asyncio.create_task(_attempt(name, work))

        self._scheduler.add_job(begin, trigger, id=name, **when)

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        """Run the workers. On exit, handle the stored events and finish the sends in flight."""
        engine = self._engine
        # First, so that stale pages are withdrawn before any courier sees them.
        await _attempt("tick", self._tick)
        self.every(1, "tick", self._tick)
        if test := engine.conference.weekly_test:
            hour, minute = test.time.split(":")
            when = {"day_of_week": test.day, "hour": hour, "minute": minute, "misfire_grace_time": 3600}
            self._schedule("weekly test", self._weekly_test, "cron", timezone=engine.conference.zone, **when)
        self._scheduler.start()
        senders = [asyncio.create_task(self._keep(c.gateway.via, c.run)) for c in self._couriers]
        others = [self._keep("inbox", engine.run), self._keep("clock", self._follow_the_clock)]
        self._health.tasks = [*senders, *map(asyncio.create_task, others)]
        try:
            yield
        finally:
            await self._stop(senders)

    async def _stop(self, senders: list[asyncio.Task[None]]) -> None:
        self._health.ready, self._stopping = False, True
        self._scheduler.shutdown(wait=False)
        for name, job in self._jobs.items():
            if name != "tick":
                job.cancel()
        await asyncio.gather(*self._jobs.values(), return_exceptions=True)
        await _attempt("inbox", self._engine.drain)
        for courier in self._couriers:
            courier.stop()
        await asyncio.wait(senders, timeout=DRAIN_SECONDS)
        for task in self._health.tasks:
            task.cancel()
        await asyncio.gather(*self._health.tasks, return_exceptions=True)

    async def _keep(self, name: str, work: Work) -> None:
        """Run a worker, and restart it if it raises. One that keeps raising shows in /healthz as stuck."""
        while not await _attempt(name, work) and not self._stopping:  # noqa: ASYNC110
            await asyncio.sleep(1)

    async def _tick(self) -> None:
        await self._engine.tick(self._engine.clock())
        self._health.last_tick = monotonic()

    async def _weekly_test(self) -> None:
        # Keyed by the day, since an hour comes twice when the clocks go back.
        today = self._engine.clock().astimezone(self._engine.conference.zone).date()
        await self._engine.submit(WeeklyTest(), f"weekly-test/{today}")

    async def _follow_the_clock(self) -> None:
        """Reschedule jobs when the wall clock is set back, or the tick would stop for as long."""
        while not self._stopping:
            now = wall_clock()
            for job in self._scheduler.get_jobs():
                if (
                    isinstance(job.trigger, IntervalTrigger)
                    and job.next_run_time - now > job.trigger.interval
                ):
                    job.modify(next_run_time=now)
            await asyncio.sleep(1)


async def _attempt(name: str, work: Callable[[], Awaitable[object]]) -> bool:
    try:
        await work()
    except StoreError as error:
        logger.error("%s: %s", name, error)
    except Exception as error:
        log_fault(name, error)
    else:
        return True
    return False
