"""Loads the rules' state, and stores what a turn changed."""

from dataclasses import dataclass
from datetime import datetime

from bot.model.deadlines import Deadline
from bot.model.incident import Incident
from bot.model.world import SharedState, World
from bot.store.database import Connection, for_each, moment, rows


@dataclass(frozen=True)
class Snapshot:
    """A world as stored. Rebuilding from the last one is how a failed turn is undone."""

    shared: str
    incidents: dict[int, str]
    deadlines: dict[Deadline, datetime]

    @staticmethod
    def of(world: World) -> "Snapshot":
        return Snapshot(
            world.shared.model_dump_json(exclude_defaults=True),
            {key: i.model_dump_json(exclude_defaults=True) for key, i in world.incidents.items()},
            dict(world.deadlines),
        )

    def world(self) -> World:
        return World(
            SharedState.model_validate_json(self.shared),
            {key: Incident.model_validate_json(state) for key, state in self.incidents.items()},
            dict(self.deadlines),
        )

    def changed_since(self, before: "Snapshot") -> list[int]:
        return [key for key, state in self.incidents.items() if before.incidents.get(key) != state]


async def load_snapshot(connection: Connection) -> Snapshot:
    [(net,)] = await rows(connection, "SELECT state FROM net")
    incidents = await rows(connection, "SELECT id, state FROM incidents WHERE NOT archived ORDER BY id")
    deadlines = await rows(connection, "SELECT incident, kind, key, due_at FROM deadlines ORDER BY rowid")
    return Snapshot(
        net,
        {row["id"]: row["state"] for row in incidents},
        {Deadline(*row[:3]): moment(row["due_at"]) for row in deadlines},
    )


async def load_incident(connection: Connection, incident_id: int) -> Incident | None:
    """Any incident, archived or not."""
    found = await rows(connection, "SELECT state FROM incidents WHERE id = ?", incident_id)
    return Incident.model_validate_json(found[0]["state"]) if found else None


async def save_snapshot(connection: Connection, before: Snapshot, after: Snapshot, world: World) -> None:
    if after.shared != before.shared:
        await rows(connection, "UPDATE net SET state = ?", after.shared)
    for key in after.changed_since(before):
        archived = world.incidents[key].archived
        await rows(connection, "REPLACE INTO incidents VALUES (?, ?, ?)", key, archived, after.incidents[key])
    if gone := [deadline for deadline in before.deadlines if deadline not in after.deadlines]:
        await for_each(connection, "DELETE FROM deadlines WHERE (incident, kind, key) = (?, ?, ?)", gone)
    moved = [(*d, due.timestamp()) for d, due in after.deadlines.items() if before.deadlines.get(d) != due]
    if moved:
        await for_each(connection, "REPLACE INTO deadlines VALUES (?, ?, ?, ?)", moved)
