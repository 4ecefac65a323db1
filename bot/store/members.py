"""The stored roster."""

import json
from collections.abc import Iterable
from dataclasses import fields

from bot.model.members import Member, Roster
from bot.store.database import Connection, rows

_COLUMNS = [field.name for field in fields(Member)]
_LISTS = ("roles", "skills")
_NAMES = ", ".join(f'"{column}"' for column in _COLUMNS)
_SAVE = (
    f"INSERT INTO members (position, {_NAMES}) VALUES (0, {', '.join(f':{c}' for c in _COLUMNS)})"
    f" ON CONFLICT (id) DO UPDATE SET ({_NAMES}) = ({', '.join(f':{c}' for c in _COLUMNS)})"
)


async def load_roster(connection: Connection) -> Roster:
    members = []
    for row in await rows(connection, f"SELECT {_NAMES} FROM members ORDER BY position = 0, position, id"):
        values = dict(row)
        values.update({key: tuple(json.loads(row[key])) for key in _LISTS}, retired=bool(row["retired"]))
        members.append(Member(**values))
    return Roster(members)


async def save_members(connection: Connection, members: Iterable[Member]) -> None:
    """Add those whose id is 0 and overwrite the rest."""
    await connection.executemany(
        _SAVE,
        [
            vars(member)
            | {key: json.dumps(getattr(member, key)) for key in _LISTS}
            | {"id": member.id or None}
            for member in members
        ],
    )


async def set_order(connection: Connection, ids: Iterable[int]) -> None:
    """Store the roster's order, which decides a group's first GDO where no callout order is given."""
    await connection.executemany("UPDATE members SET position = ? WHERE id = ?", list(enumerate(ids, 1)))
