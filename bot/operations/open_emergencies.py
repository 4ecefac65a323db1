"""Keeps calls for help alive across a restore: the backup's own, and those that it is too old to know."""

import shutil
import sqlite3
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from pydantic import ValidationError

from bot.model.deadlines import Deadline, Due
from bot.model.members import Member, Roster
from bot.model.safety import Emergency
from bot.model.world import World
from bot.operations import copies
from bot.store.database import StoreError, open_database
from bot.store.members import load_roster
from bot.store.state import load_snapshot


class OpenEmergency(NamedTuple):
    emergency: Emergency
    # 0 for a member who is on no search.
    incident: int
    # The roster that its members' ids belong to.
    roster: Roster

    @property
    def sender(self) -> Member:
        return self.roster[self.emergency.member]


def open_in(world: World, roster: Roster) -> Iterator[OpenEmergency]:
    lists = {0: world.shared.emergencies} | {key: i.emergencies for key, i in world.incidents.items()}
    for key, emergencies in lists.items():
        yield from (OpenEmergency(one, key, roster) for one in emergencies if not one.closed_at)


async def read(database: Path) -> list[OpenEmergency] | None:
    """A stopped bot's open emergencies, or None if its database cannot be read. The file is not changed."""
    try:
        with copies.draft_for(database) as draft:
            if not _copy(database, draft):
                return []
            async with open_database(draft) as copy, copy.transaction(write=False) as connection:
                return list(open_in((await load_snapshot(connection)).world(), await load_roster(connection)))
    except (OSError, sqlite3.Error, StoreError, ValidationError, ValueError):
        return None


def _copy(database: Path, draft: Path) -> bool:
    """Copy the bytes, since opening the file itself would replay its log. False if there is no file."""
    for ending in ("", "-wal"):
        if copies.beside(database, ending).exists():
            shutil.copyfile(copies.beside(database, ending), copies.beside(draft, ending))
    return database.exists()


def carry_over(newer: list[OpenEmergency], world: World, roster: Roster) -> list[OpenEmergency]:
    """Put emergencies into a restored state. Returns those whose sender is not on its roster."""
    left, here = [], {member.name: member.id for member in roster.by_id.values()}
    for one in newer:
        ids = {key: here[member.name] for key, member in one.roster.by_id.items() if member.name in here}
        emergency = one.emergency
        if emergency.member not in ids:
            left.append(one)
            continue
        taker = ids.get(emergency.taken_by or 0)
        carried = emergency.model_copy(
            update={
                "member": ids[emergency.member],
                "rung": [ids[key] for key in emergency.rung if key in ids],
                "unreached": [],
                "taken_by": taker,
                "taken_at": emergency.taken_at if taker else None,
            }
        )
        _put(world, carried, one.incident)
    return left


def _put(world: World, emergency: Emergency, incident_id: int) -> None:
    """Add an emergency, in place of any that the backup has open for the same member and team."""
    shared = world.shared
    shared.last_emergency = max(shared.last_emergency, emergency.number)
    for emergencies in (shared.emergencies, *(i.emergencies for i in world.incidents.values())):
        for place, other in enumerate(emergencies):
            if (other.member, other.team) == (emergency.member, emergency.team) and not other.closed_at:
                emergencies[place] = emergency
                return
    incident = world.incidents.get(incident_id)
    (incident.emergencies if incident else shared.emergencies).append(emergency)


def ring_at_once(world: World, roster: Roster, now: datetime) -> None:
    """Make every open emergency due, since the pages that were ringing for it have been withdrawn."""
    for one in open_in(world, roster):
        world.deadlines[Deadline(0, Due.EMERGENCY, str(one.emergency.number))] = now
