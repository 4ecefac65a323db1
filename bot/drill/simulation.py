"""A whole installation with the clock and the transports swapped, and nothing else."""

import contextlib
import tempfile
from collections.abc import AsyncIterator, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from itertools import count
from pathlib import Path
from random import Random

from bot.engine.engine import Engine
from bot.model.conference import Conference
from bot.model.events import Event, Said
from bot.model.members import CHAT, Member, Via
from bot.model.messages import Message, Priority
from bot.model.refusal import Refused
from bot.outbox import delivery
from bot.outbox.parcel import Item, Parcel, SendError
from bot.paging import plain
from bot.paging.courier import Courier
from bot.paging.gateway import Gateway
from bot.protocol.core.turn import Setup
from bot.store.database import moment, open_database
from bot.store.members import save_members

DEFAULT_START = datetime.fromisoformat("2026-03-14T17:20-04:00")


@dataclass(frozen=True)
class Sent:
    """One page as it left on one route."""

    at: datetime
    to: str
    via: Via
    code: str | None
    incident: int | None
    text: str
    message: Message
    priority: Priority
    page: int
    # Pages that left as one message share this, and a reply under that message quotes it.
    ref: str
    # A new version of a live board, not a new message.
    edit: bool = False


@dataclass
class Simulation:
    conference: Conference
    path: Path
    now: datetime
    setup: Setup
    sent: list[Sent] = field(default_factory=list)
    # Sends that fail, by route and address. The address "" fails the whole route.
    failing: dict[tuple[Via, str], SendError] = field(default_factory=dict)
    # Routes whose queue does not move, as behind a long line of texts.
    held: set[Via] = field(default_factory=set)
    engine: Engine = field(init=False)

    def __post_init__(self) -> None:
        self._stack = contextlib.AsyncExitStack()
        # Seeded, so that a script gives the same transcript every time.
        self._random = Random(0)
        self._couriers: list[Courier] = []
        self._leaving: list[tuple[Parcel, str]] = []
        self._refs = count(1)
        self._numbers: dict[int, int] = {}

    async def restart(self, members: Iterable[Member] = ()) -> list[Sent]:
        """Forget everything but the database, as a crash does."""
        await self.close()
        database = await self._stack.enter_async_context(open_database(self.path, durable=False))
        async with database.transaction() as connection:
            await save_members(connection, members)
        self.engine = Engine(database, self.conference, self.setup, lambda: self.now, self._random)
        self._couriers = [
            Courier(self.engine, _Transport(via, self)) for via in Via if via in self.setup.vias
        ]
        await self.engine.start()
        return await self.run_due()

    async def close(self) -> None:
        await self._stack.aclose()

    async def say(
        self,
        name: str,
        text: str,
        *,
        via: Via | None = None,
        fields: dict[str, str] | None = None,
        under: str = "",
        in_channel: bool = False,
        ago: timedelta | None = None,
    ) -> list[Sent]:
        """A member writes to the bot, on their first route unless another is given."""
        member = self.engine.roster.named(name)
        via = via or next((via for via in Via if via in self.setup.vias and member.address(via)), None)
        if via is None or not member.address(via):
            raise Refused(f"{member} has no {via or 'route'} to write from.")
        address, at = member.address(via), self.now - ago if ago else None
        return await self.submit(
            Said(
                via=via, address=address, text=text, fields=fields, under=under, in_channel=in_channel, at=at
            )
        )

    async def submit(self, event: Event, key: str | None = None) -> list[Sent]:
        await self.engine.submit(event, key)
        return await self.run_due()

    async def set_route(self, via: Via, state: str, name: str = "") -> list[Sent]:
        """Make a route `hold` its queue, `fail` or `timeout` on every send, or `restore` it.

        With a `name`, only that member's address fails or is restored.
        """
        address = self.engine.roster.named(name).address(via) if name else ""
        if not name:
            self.held.discard(via)
        self.failing.pop((via, address), None)
        if state == "hold":
            self.held.add(via)
        elif state == "fail":
            self.failing[via, address] = SendError("the provider refused it", permanent=True)
        elif state == "timeout":
            self.failing[via, address] = SendError("timed out")
        return await self.run_due()

    async def throttle(self, via: Via, most: int) -> list[Sent]:
        """Let a route send its most urgent messages, and hold the rest."""
        self.held.add(via)
        for courier in self._couriers:
            if courier.gateway.via is via:
                await courier.flush(most)
        return await self.run_due()

    async def next_due(self) -> datetime | None:
        """When the next deadline or later step of a ladder falls."""
        async with self.engine.database.transaction(write=False) as connection:
            queued = await delivery.next_due(connection, self.now)
        # Stored times are floats; a microsecond more makes sure that the row is due.
        step = None if queued is None else max(moment(queued), self.now + timedelta(microseconds=1))
        return min((at for at in (self.engine.next_deadline, step) if at), default=None)

    async def wait(self, length: timedelta) -> list[Sent]:
        """Let time pass, stopping at each deadline and each later step of a ladder."""
        end, sent = self.now + length, []
        while self.now < end:
            self.now = max(self.now, min(end, await self.next_due() or end))
            sent += await self.run_due()
        return sent

    async def run_due(self) -> list[Sent]:
        """Do all that is due now. Returns what left, in the order of sending."""
        await self.engine.tick(self.now)
        while True:
            async with self.engine.database.transaction(write=False) as connection:
                due = await delivery.vias_due(connection, self.now)
            tried = [
                await courier.flush() for courier in self._couriers if courier.gateway.via in due - self.held
            ]
            if not any(tried) and not await self.engine.drain():
                break
        if any(parcel.incident and parcel.incident not in self._numbers for parcel, _ in self._leaving):
            self._numbers |= {key: i.number for key, i in self.engine.view().world.incidents.items()}
        sent = [self._record(parcel, item, ref) for parcel, ref in self._leaving for item in parcel.items]
        sent.sort(key=lambda one: (one.priority, one.page))
        self._leaving.clear()
        self.sent += sent
        return sent

    def last_code(self, name: str) -> str:
        """The confirmation code last texted to a member."""
        phone = self.engine.roster.named(name).phone
        conversation = self.engine.view().shared.conversations.get(f"{Via.SMS}:{phone}")
        return conversation.confirmation.code if conversation and conversation.confirmation else ""

    def carry(self, parcel: Parcel) -> str:
        if error := self.failing.get((parcel.via, parcel.address)) or self.failing.get((parcel.via, "")):
            raise error.with_traceback(None)
        ref = parcel.replaces or f"{parcel.via}:{next(self._refs)}"
        self._leaving.append((parcel, ref))
        return ref

    def _record(self, parcel: Parcel, item: Item, ref: str) -> Sent:
        return Sent(
            at=self.now.astimezone(self.conference.zone),
            to=parcel.recipient,
            via=parcel.via,
            code=item.code,
            incident=self._numbers.get(parcel.incident or 0),
            text=_as_seen(item.message, parcel.via),
            message=item.message,
            priority=item.priority,
            page=item.page,
            ref=ref,
            edit=bool(parcel.replaces),
        )


def _as_seen(message: Message, via: Via) -> str:
    if via in CHAT:
        return plain.chat_text(message)
    if via is Via.SMS:
        return plain.sms_text([message])
    return plain.email_text(message) if via is Via.EMAIL else plain.pager_text(message)


class _Transport(Gateway):
    def __init__(self, via: Via, simulation: Simulation) -> None:
        self.via = via
        self._simulation = simulation

    async def send(self, parcel: Parcel) -> str:
        return self._simulation.carry(parcel)

    def fits(self, messages: Sequence[Message]) -> bool:
        return self.via not in (Via.VOICE, Via.PAGER)


@contextlib.asynccontextmanager
async def simulate(
    conference: Conference,
    members: Iterable[Member],
    start: datetime = DEFAULT_START,
    vias: Iterable[Via] = tuple(Via),
) -> AsyncIterator[Simulation]:
    """A fresh installation in a temporary folder. It holds no token, so it can reach no provider."""
    setup = Setup(set(vias), public_url="https://callout.example.org", telegram_name="ExampleCalloutBot")
    setup.channels = {via: "#channel" for via in CHAT if via in setup.vias}
    with tempfile.TemporaryDirectory(prefix="callout-") as folder:
        simulation = Simulation(conference, Path(folder) / "drill.db", start.astimezone(UTC), setup)
        try:
            await simulation.restart(members)
            yield simulation
        finally:
            await simulation.close()
