"""From the rows of one sheet to members."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from bot.files.roster.layout import Layout
from bot.files.roster.listing import MOST_PROBLEMS, Listed
from bot.files.tables import Row
from bot.files.tables.cells import UNCALCULATED, is_error
from bot.model.members import Member, Via
from bot.model.phrases import excerpt, fold, listed
from bot.model.refusal import Refused
from bot.protocol.roster.fields import FIELDS, FieldReader
from bot.protocol.roster.spelling import quoted, tidy

_NOT_PAGED = re.compile(
    r"(non ?operational|not operational|observer|deactivated|bot|inactive|not active|retired|former|resigned"
    r"|deceased|left|suspended|(on )?leave|loa|alumni)\b.*|no|n|false|0"
)
_PAGED = re.compile(
    r"|operational|active|current|yes|y|x|true|1|(full )?member|admin|(primary )?owner|.* channel guest"
)
_FOOTER = re.compile(
    r"((grand |sub ?)?totals?|count|(last )?(updated|revised)|as of|printed|notes?)\b.*|[0-9]+( .*)?|"
)
_ONE_CELL = tuple(name for name in FIELDS if name not in ("name", "phone"))


@dataclass
class Findings:
    entries: list[Listed] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    # Each remark, with the rows or people that it is about.
    remarks: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))


class RowReader:
    def __init__(
        self, layout: Layout, fields: FieldReader, defaults: dict[str, str], found: Findings, sheet: str
    ) -> None:
        self._layout = layout
        self._fields = fields
        self._defaults = defaults
        self._found = found
        self._sheet = f"sheet {sheet}, " if sheet else ""
        self._section = next(filter(None, map(fields.group_called, layout.titles)), None)
        self._given = frozenset(name for name in FIELDS if layout.gives(name)) | {"name"}
        self._cells = [name for name in _ONE_CELL if layout.has(name)]
        self._place = ""

    def read(self) -> None:
        for row in self._layout.table.rows:
            if len(self._found.problems) > MOST_PROBLEMS:
                return
            self._place = f"{self._sheet}row {row.number}"
            if self._is_a_member(row) and self._is_paged(row):
                self._read_member(row)

    def _is_a_member(self, row: Row) -> bool:
        layout = self._layout
        filled = [cell for cell in row.cells if cell]
        if len(filled) == 1 and (group := self._fields.group_called(filled[0])):
            self._section = group
            return False
        if layout.repeats_header(row):
            return False
        if _FOOTER.fullmatch(fold(filled[0])) and not self._could_be_somebody(row):
            self._remark("Skipped, as not a member", f"{self._place} ({excerpt(filled[0], 30)})")
            return False
        # In a text file, a cell past the end of the header means that the cells before it have shifted.
        if not layout.table.sheet and any(row.cells[len(layout.table.columns) :]):
            self._found.problems.append(
                f"{self._place}: it has more cells than the header."
                " Put quotation marks around a cell that holds a comma, or give every column a heading."
            )
            return False
        return True

    def _could_be_somebody(self, row: Row) -> bool:
        phone = self._layout.phone(row)
        return bool(
            (phone and sum(map(str.isdigit, phone[1])) >= 7)
            or any("@" in cell or self._fields.level_called(cell) for cell in row.cells if cell)
        )

    def _is_paged(self, row: Row) -> bool:
        status = self._layout.text(row, "status")
        if _NOT_PAGED.fullmatch(fold(status)):
            who = excerpt(tidy(self._layout.name(row)), 40)
            self._remark(f"Left out, with status {quoted(tidy(status))}", f"{who} ({self._place})")
            return False
        if not _PAGED.fullmatch(fold(status)):
            self._remark(f"Taken as active, with status {quoted(tidy(status))}", self._place)
        return True

    def _read_member(self, row: Row) -> None:
        layout, problems = self._layout, self._found.problems
        before = len(problems)
        values = {"name": self._value("name", "name", layout.name(row))}
        values |= {name: self._cell(row, name) for name in self._cells}
        if phone := layout.phone(row):
            values["phone"] = self._value("phone", phone[0].heading, phone[1])
        if len(problems) > before:
            return
        given = self._given | self._from_labels(row, values)
        if not values["name"]:
            self._problem("name", "It is empty. Give the member's name, or delete the row.")
            return
        for name, default in self._defaults.items():
            if not values.get(name):
                values[name], given = default, given - {name}
            if not values[name] and len(problems) == before:
                heading = next((column.heading for column in layout.columns(name)), name)
                self._problem(heading, f"{values['name']} has no {name}. Fill it in, or give --{name}.")
        if len(problems) > before:
            return
        member = Member(**values)
        self._found.entries.append(Listed(member, self._place, given))
        if phone and phone[2] in ("home", "work"):
            self._remark("No mobile, so a home or work phone is used, which may not take texts", member.name)
        if phone and sum(map(str.isdigit, phone[1])) > len(member.phone) and "e+" not in phone[1].lower():
            self._remark("Only one number is kept, and no extension", f"{member} ({member.phone})")
        if not any(member.address(via) for via in Via):
            self._remark("The file gives no way to reach", member.name)

    def _from_labels(self, row: Row, values: dict[str, Any]) -> set[str]:
        """Fill empty fields from the row's labels, and return the names of those filled."""
        fields, labels = self._fields, self._layout.labels(row)
        groups = list(dict.fromkeys(filter(None, map(fields.group_called, labels))))
        if self._defaults["group"] in groups:
            groups = [self._defaults["group"]]
        if len(groups) > 1 and not values.get("group"):
            heading = self._layout.columns("labels")[0].heading
            self._problem(
                heading, f"{values['name']} is in {listed(groups)}. Keep one, or choose with --group."
            )
        found = {
            "group": groups[0] if groups else self._section,
            "level": fields.highest(list(filter(None, map(fields.level_called, labels)))),
            "roles": tuple(dict.fromkeys(filter(None, map(fields.role_called, labels)))),
        }
        filled = {name: value for name, value in found.items() if value and not values.get(name)}
        values |= filled
        return set(filled)

    def _cell(self, row: Row, name: str) -> Any:  # noqa: ANN401
        cells = self._layout.filled(row, name)
        if not cells:
            return self._fields.read(name, "")
        (column, text), *others = cells
        if name != "email" and any(other != text for _, other in others):
            self._problem(column.heading, "Two columns have this heading, and they differ. Delete one.")
        return self._value(name, column.heading, text)

    def _value(self, name: str, heading: str, text: str) -> Any:  # noqa: ANN401
        try:
            if UNCALCULATED in text:
                raise Refused("Its formula was never worked out. Open the file in a spreadsheet and save it.")
            if is_error(text):
                raise Refused(f"{quoted(text)} is a spreadsheet's error. Type the value in its place.")
            return self._fields.read(name, text)
        except Refused as refusal:
            self._problem(heading, str(refusal))
            return None

    def _problem(self, heading: str, cause: str) -> None:
        self._found.problems.append(f"{self._place}, column {tidy(heading)}: {cause}")

    def _remark(self, remark: str, about: str) -> None:
        self._found.remarks[remark].append(about)
