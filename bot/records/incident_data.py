"""All that is stored about one incident, read at one moment. Every record is a view of it."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING

from bot.model.conference import Conference, Duty
from bot.model.incident import Incident
from bot.model.log import Entry, Progress
from bot.model.members import Member, Roster, Via
from bot.model.messages import Topic
from bot.model.world import World
from bot.outbox.queue import NO_ROUTE
from bot.records.times import Times
from bot.store import log
from bot.store.database import Connection, Database, moment, rows
from bot.store.members import load_roster
from bot.store.state import load_incident

if TYPE_CHECKING:
    from bot.protocol.safety.accounting import Unaccounted

# An adapter note under this prefix says that an incident's subject details are not to be written again.
ERASED = "records/erased/"
BOT = "Callout"


@dataclass(frozen=True)
class Delivery:
    """One route of one page to a member."""

    page: int
    at: datetime
    member: int
    code: str | None
    # None for a member who has no route at all.
    via: Via | None
    progress: Progress
    error: str
    sent_at: datetime | None
    delivered_at: datetime | None
    answered_at: datetime | None


@dataclass(frozen=True)
class IncidentData:
    conference: Conference
    roster: Roster
    incident: Incident
    entries: list[Entry]
    deliveries: list[Delivery]
    now: datetime
    subject_erased: bool = False

    @cached_property
    def times(self) -> Times:
        end = self.incident.closed_at or self.now
        return Times(self.conference.zone, self.incident.opened_at, max([end, *(e.at for e in self.entries)]))

    @cached_property
    def unaccounted(self) -> "list[Unaccounted]":
        """Everyone who may still be out, as the rules count them."""
        # Imported here, so that listing incidents does not load the rules.
        from bot.protocol.core.turn import Setup, Turn
        from bot.protocol.safety.accounting import unaccounted

        world = World(incidents={self.incident.id: self.incident})
        turn = Turn(self.conference, self.roster, world, Setup(), self.now, Random())
        return unaccounted(turn, self.incident)

    @property
    def reference(self) -> str:
        return reference(self.incident, self.conference)

    @property
    def period(self) -> str:
        start, end = map(self.times.full, (self.incident.opened_at, self.incident.closed_at))
        return f"{start} to {end}" if end else f"From {start}; still open"

    @property
    def dispatcher(self) -> tuple[Duty, Member] | None:
        """Who kept the log at the end."""
        duties = self.incident.duties
        return next(((d, self.roster[duties[d]]) for d in (Duty.CDO, Duty.DS, Duty.AO) if d in duties), None)

    def name(self, member_id: int | None) -> str:
        return self.roster[member_id].name if member_id else ""


def reference(incident: Incident, conference: Conference) -> str:
    """The incident's permanent id, as its digit is reused. It omits the title, which may name someone."""
    opened = incident.opened_at.astimezone(conference.zone)
    return f"{opened:%Y-%m-%d-%H%M}-{'DRILL' if incident.drill else 'incident'}-{incident.id}"


def standing(incident: Incident) -> str:
    return "open" if incident.open else "cancelled" if incident.cancelled else "closed"


async def load(
    database: Database, conference: Conference, incident_id: int, now: datetime
) -> IncidentData | None:
    async with database.transaction(write=False) as connection:
        incident = await load_incident(connection, incident_id)
        if incident is None:
            return None
        roster = await load_roster(connection)
        entries = await log.read(connection, incident_id)
        deliveries = await _deliveries(connection, incident)
        erased = await rows(connection, "SELECT 1 FROM adapter_notes WHERE key = ?", f"{ERASED}{incident_id}")
    return IncidentData(conference, roster, incident, entries, deliveries, now, bool(erased))


async def latest_id(database: Database) -> int | None:
    async with database.transaction(write=False) as connection:
        found = await rows(connection, "SELECT max(id) FROM incidents")
    latest: int | None = found[0][0]
    return latest


async def load_incidents(database: Database) -> tuple[list[Incident], Roster]:
    """Every incident that there has been, oldest first."""
    async with database.transaction(write=False) as connection:
        found = await rows(connection, "SELECT state FROM incidents ORDER BY id")
        roster = await load_roster(connection)
    return [Incident.model_validate_json(row["state"]) for row in found], roster


async def _deliveries(connection: Connection, incident: Incident) -> list[Delivery]:
    # By topic, which has an index and leaves out replies. The 888 is still leaving as records are filed.
    found = await rows(
        connection,
        "SELECT pages.id, created_at, member, code, via, progress, error, sent_at, delivered_at, answered_at"
        " FROM pages LEFT JOIN outbox ON page = pages.id"
        " WHERE topic >= ?1 AND topic < ?1 || char(1114111) AND topic != ?2 AND member IS NOT NULL"
        " ORDER BY pages.id, rung",
        incident.topic(),
        incident.topic(Topic.CLOSED),
    )
    return [
        Delivery(
            row["id"],
            moment(row["created_at"]),
            row["member"],
            row["code"],
            Via(row["via"]) if row["via"] else None,
            Progress(row["progress"] or Progress.FAILED),
            row["error"] if row["via"] else NO_ROUTE,
            *(moment(row[key]) if row[key] else None for key in ("sent_at", "delivered_at", "answered_at")),
        )
        for row in found
    ]
