"""A list of equipment and vehicles, as groups keep them."""

import re

from pydantic import JsonValue

from bot.errors import UserError
from bot.files.tables.cells import is_error
from bot.files.tables.table import Row, Table
from bot.model.phrases import excerpt, fold
from bot.model.refusal import Refused
from bot.protocol.scene import gear

_HEADINGS = {
    "name": ("name", "item", "item name", "equipment", "gear"),
    "description": ("description",),
    "kind": ("kind", "type", "category"),
    "quantity": ("quantity", "qty", "count"),
    "owner": ("owner", "group", "belongs to"),
    "note": ("note", "notes", "comments", "remarks", "condition"),
}
_VEHICLE = re.compile(r"(?:vehicle|car|truck|van|bus|atv|utv|boat|4wd|trailer)s?")
_SHOWN = 10


def recognise(heading: str) -> str | None:
    return next((key for key, spellings in _HEADINGS.items() if fold(heading) in spellings), None)


def read_equipment(tables: list[Table], source: str) -> list[dict[str, JsonValue]]:
    """Read an equipment list into rows for a SceneFile event. An error names every wrong row."""
    entries, faults, seen = [], [], set[str]()
    for table in tables:
        for row in table.rows:
            try:
                if entry := _entry(table, row):
                    if twice := [name for name in entry.names if fold(name) in seen]:
                        raise Refused(f"{twice[0]} is listed twice. Number them, or give one row a quantity.")
                    seen.update(map(fold, entry.names))
                    entries.append(entry)
            except Refused as fault:
                faults.append(f"{f'{table.sheet}, row' if table.sheet else 'Row'} {row.number}: {fault}")
    if faults:
        more = [f"And {len(faults) - _SHOWN} more."] if faults[_SHOWN:] else []
        raise UserError("\n".join([f"Nothing was imported from {source}.", *faults[:_SHOWN], *more]))
    if not entries:
        raise UserError(
            f"{source} lists no equipment."
            " It needs a name column; kind, quantity, owner and notes are optional."
        )
    return [entry.model_dump() for entry in entries]


def _entry(table: Table, row: Row) -> gear.Entry | None:
    cells = {c.key: " ".join(row.cell(c).split()) for c in reversed(table.columns) if c.key}
    if not any(cells.values()) or not cells.keys() & {"name", "description"}:
        return None
    name, quantity = cells.get("name") or cells.get("description", ""), cells.get("quantity") or "1"
    if not name or is_error(name):
        raise Refused("it has no name.")
    if not re.fullmatch(r"[0-9]{1,6}", quantity):
        raise Refused(f"the quantity '{excerpt(quantity, 20)}' is not a whole number.")
    if not int(quantity):
        return None
    entry = gear.Entry(
        name=name,
        quantity=int(quantity),
        vehicle=bool(_VEHICLE.fullmatch(fold(cells.get("kind", "")))),
        owner=excerpt(cells.get("owner", ""), 60),
        note=excerpt(cells.get("note", ""), 200),
    )
    gear.check(entry)
    return entry
