"""Sends one provider's pages from the outbox. Each has its own, so a hung one delays no other."""

import asyncio
import contextlib
import logging
from time import monotonic

from bot.engine.engine import Engine
from bot.model.events import Trouble
from bot.model.messages import Priority
from bot.outbox import delivery
from bot.outbox.parcel import Parcel, SendError
from bot.paging.gateway import Gateway
from bot.paging.pace import Pace
from bot.store import inbox
from bot.store.database import StoreError

logger = logging.getLogger(__name__)

# This many temporary failures in a row mean that the provider is down, not that one address is bad.
DOWN_AFTER = 3
IDLE_SECONDS = 5.0
# Sends that start together hold the event loop, and with it every acknowledgement, until all have started.
MOST_AT_ONCE = 16


class Courier:
    def __init__(self, engine: Engine, gateway: Gateway) -> None:
        self.engine = engine
        self.gateway = gateway
        self.last_round = monotonic()
        self._pace = Pace(gateway.rate, monotonic())
        self._address_pace: dict[str, Pace] = {}
        self._in_flight: dict[str, asyncio.Task[None]] = {}
        self._finished: list[tuple[Parcel, str | SendError]] = []
        self._failures = 0
        self._stalled_until = 0.0
        self._stopping = False
        self._wake = engine.listen(gateway.via)

    @property
    def down(self) -> bool:
        return self._failures >= DOWN_AFTER

    async def run(self) -> None:
        """Send until told to stop, then finish and record what is in flight."""
        while not self._stopping or self._in_flight or self._finished:
            self._wake.clear()
            try:
                wait = await self._round()
            except StoreError as error:
                logger.error("%s: %s", self.gateway.via, error)
                if self._stopping:
                    return
                wait = 1.0
            self.last_round = monotonic()
            if self._stopping and not self._in_flight and not self._finished:
                return
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(wait):
                    await self._wake.wait()

    def stop(self) -> None:
        self._stopping = True
        self._wake.set()

    async def flush(self, most: int = 1_000_000) -> bool:
        """Send what is due without pacing, for a simulated clock. False if nothing was."""
        tried = 0
        while parcels := (await self._exchange(min(most - tried, 1000), set(), max(Priority)))[0]:
            tried += len(parcels)
            for parcel in parcels:
                await self._send(parcel)
        return tried > 0

    async def _round(self) -> float:
        """Record, claim and start sending. Returns how long there is nothing more to do."""
        now, workers = monotonic(), self.gateway.workers
        free, lowest = workers - len(self._in_flight), max(Priority)
        if free <= 0:
            # As many workers again are kept for turn-arounds and emergencies, which must not wait.
            free, lowest = free + workers, Priority.TURNAROUND
        free = 0 if self._stopping else free
        room = min(free, self._pace.allowance(now), MOST_AT_ONCE)
        self._address_pace = {key: pace for key, pace in self._address_pace.items() if not pace.rested(now)}
        cooling = {address: wait for address, pace in self._address_pace.items() if (wait := pace.wait(now))}
        parcels, until_due = await self._exchange(room, {*self._in_flight, *cooling}, lowest)
        for parcel in parcels:
            self._spend(parcel)
            self._in_flight[parcel.address] = asyncio.create_task(self._send(parcel))
        paced = self._pace.wait(monotonic()) if free and not room else IDLE_SECONDS
        return min(IDLE_SECONDS, until_due, paced, *cooling.values())

    def _spend(self, parcel: Parcel) -> None:
        try:
            cost = self.gateway.cost(parcel)
        except Exception:
            # Sending it meets the same fault, which is then logged and retried like any other.
            cost = 1
        self._pace.spend(cost, monotonic())
        if rate := self.gateway.address_rate(parcel.address):
            self._address_pace.setdefault(parcel.address, Pace(rate, monotonic())).spend(1, monotonic())

    async def _exchange(self, room: int, busy: set[str], lowest: Priority) -> tuple[list[Parcel], float]:
        """Record the last results and claim the next parcels, in one transaction."""
        via, finished = self.gateway.via, list(self._finished)
        stalled = self.down or monotonic() < self._stalled_until
        if not (room or finished or stalled):
            return [], IDLE_SECONDS
        errors = [(parcel, result) for parcel, result in finished if isinstance(result, SendError)]
        async with self.engine.database.transaction() as connection:
            now = self.engine.clock()
            if sent := [(parcel, result) for parcel, result in finished if isinstance(result, str)]:
                await delivery.sent(connection, sent, now)
            for parcel, error in errors:
                await delivery.failed(connection, parcel, error, now)
            bypassed = stalled and await delivery.bypass(connection, via, "provider not answering", now)
            if errors and self.down:
                text = (
                    f"{via.title()} is failing: {errors[-1][1].reason}. Pages go by other routes meanwhile."
                )
                await inbox.add(connection, Trouble(text=text, via=via), None, now)
            oldest = now - self.engine.conference.times.stale
            parcels = await delivery.claim(connection, self.gateway, now, oldest, room, busy, lowest)
            due = now.timestamp() if parcels else await delivery.next_due(connection, now, via)
        del self._finished[: len(finished)]
        if errors or bypassed:
            self.engine.announce()
        elif finished:
            self.engine.announce(())
        return parcels, IDLE_SECONDS if due is None else due - now.timestamp()

    async def _send(self, parcel: Parcel) -> None:
        result: str | SendError
        try:
            async with asyncio.timeout(self.gateway.timeout):
                result = await self.gateway.send(parcel)
        except SendError as error:
            result = error
        except TimeoutError:
            result = SendError("timed out")
        except Exception as error:
            # Only the type is logged: an SDK's message may hold a token or a phone number.
            logger.error("%s raised %s on parcel %s", parcel.via, type(error).__name__, parcel.id)
            result = SendError("unexpected error")
        if isinstance(result, str):
            self._failures = 0
        elif result.retry_after is not None and parcel.replaces:
            # Edits have a limit of their own, and waiting for it must not hold back a page.
            pass
        elif result.retry_after is not None:
            self._pace.pause(result.retry_after, monotonic())
            if result.retry_after > delivery.LONG_WAIT:
                self._stalled_until = monotonic() + result.retry_after
        elif not result.permanent:
            self._failures += 1
        self._finished.append((parcel, result))
        self._in_flight.pop(parcel.address, None)
        self._wake.set()
