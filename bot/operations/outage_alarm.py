"""Warns people when the bot is stuck. It uses the gateways directly, as the outbox may be stuck too.

A command can fit on a nearly full disk, and be acknowledged, when the pages that it causes do not.
"""

import asyncio
import contextlib
import logging
from collections.abc import Callable, Iterable, Iterator
from time import monotonic
from typing import NamedTuple

from pydantic import ValidationError

from bot.engine.engine import Engine
from bot.handlers.core.grammar import clean
from bot.model.conference import Duty
from bot.model.events import EVENT, AgencyAlert, Event, Said
from bot.model.members import Member, Via
from bot.model.messages import Message, Priority
from bot.model.phrases import excerpt, listed
from bot.outbox.parcel import Item, Parcel
from bot.paging.gateway import Gateway
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.store.database import StoreError, rows

logger = logging.getLogger(__name__)

ROUND_SECONDS = 1
# Acting on one message takes a fraction of a second, even for thousands of members.
STALLED_SECONDS = 4
# Longer than a roster import holds the database.
UNWELL_SECONDS = 30
RETRY_SECONDS = 60
HELD = (
    "I have your message but cannot act on it, because my database is failing. Nobody has been paged."
    " I will keep trying. If it is urgent, phone dispatch."
)
WELL = "Callout is working again, and is sending what was held up."


class Notice(NamedTuple):
    member: Member
    # Each member hears of each subject once in an outage.
    subject: str
    message: Message
    first: Via | None = None


class OutageAlarm:
    def __init__(
        self, engine: Engine, gateways: Iterable[Gateway], problems: Callable[[], list[str]]
    ) -> None:
        self._engine = engine
        self._gateways = {gateway.via: gateway for gateway in gateways}
        # A call's keys are looked up in the outbox, where these notices are not.
        self._gateways.pop(Via.VOICE, None)
        self._problems = problems
        self._head, self._head_since = 0, monotonic()
        self._well_at = monotonic()
        self._told: set[tuple[Member, str]] = set()
        self._tried_at: dict[tuple[Member, str], float] = {}

    async def round(self) -> None:
        held = await self._held()
        problems = self._problems() or (["messages are not being acted on"] if held else [])
        if problems:
            turn = self._engine.view()
            notices = [notice for event in held for notice in _about(turn, event)]
            if monotonic() - self._well_at >= UNWELL_SECONDS:
                notices += _alarms(turn, problems)
            await asyncio.gather(*(self._tell(turn, notice) for notice in notices))
            return
        self._well_at = monotonic()
        if alarmed := [member for member, subject in self._told if subject == "alarm"]:
            turn = self._engine.view()
            await asyncio.gather(*(self._tell(turn, Notice(m, "well", Message(WELL))) for m in alarmed))
        self._told.clear()
        self._tried_at.clear()

    async def _held(self) -> list[Event]:
        """What waits in the inbox, if the inbox has stopped moving."""
        stalled = monotonic() - self._head_since >= STALLED_SECONDS
        sql = "SELECT id, event FROM inbox WHERE state = 'waiting' ORDER BY id LIMIT ?"
        try:
            async with self._engine.database.transaction(write=False) as connection:
                waiting = await rows(connection, sql, 1000 if stalled else 1)
        except StoreError:
            return []
        head = waiting[0]["id"] if waiting else 0
        if head != self._head:
            self._head, self._head_since, stalled = head, monotonic(), False
        events = []
        for row in waiting if stalled else []:
            with contextlib.suppress(ValidationError):
                events.append(EVENT.validate_json(row["event"]))
        return events

    async def _tell(self, turn: Turn, notice: Notice) -> None:
        """Send a notice once, by the first route that takes it. If none does, a later round tries again."""
        member, key, now = notice.member, (notice.member, notice.subject), monotonic()
        if key in self._told or (key in self._tried_at and now - self._tried_at[key] < RETRY_SECONDS):
            return
        self._tried_at[key] = now
        item = Item(0, 0, notice.message, None, Priority.REPLY)
        for via in sorted(turn.routes(member), key=lambda via: via is not notice.first):
            if gateway := self._gateways.get(via):
                parcel = Parcel(0, via, member.address(via), "", member.name, member.id, None, (item,))
                try:
                    async with asyncio.timeout(gateway.timeout):
                        await gateway.send(parcel)
                except Exception as error:
                    logger.warning("Could not send a warning by %s: %s", via, type(error).__name__)
                else:
                    self._told.add(key)
                    return


def _about(turn: Turn, event: Event) -> Iterator[Notice]:
    """The notices for a stuck event. An agency's request goes to the AOs, as it cannot be answered."""
    if isinstance(event, Said):
        for member in turn.roster.at(event.via, event.address)[:1]:
            yield Notice(member, "held", Message(HELD), event.via)
        agency = next((a for a in turn.conference.agencies if event.address in a.phones), None)
        if agency and event.via is Via.SMS:
            event = AgencyAlert(agency=agency.name, text=event.text, phone=event.address)
    if isinstance(event, AgencyAlert):
        text = (
            f"{clean(event.agency)} asks for help: {excerpt(clean(event.text), 500)}\n"
            "My database is failing, so I cannot run the 100. Settle by phone which AO calls them."
        )
        for member in holders.all_qualified(turn, Duty.AO):
            yield Notice(member, text, Message(text, callback=event.phone))


def _alarms(turn: Turn, problems: list[str]) -> list[Notice]:
    text = (
        f"Callout is not working: {listed(problems)}. Pages and reminders may not be going out, so use the"
        " phone. An administrator should check the server's disk and log."
    )
    dispatch = [m for incident in turn.world.open_incidents for m in holders.all_dispatch(turn, incident)]
    return [Notice(member, "alarm", Message(text)) for member in holders.administrators(turn) + dispatch]
