"""Which cell of a row holds each field."""

import re
from collections import defaultdict

from bot.files.roster.headings import meaning
from bot.files.tables import Column, Row, Table
from bot.model.phrases import fold
from bot.protocol.roster.spelling import is_blank, items, tidy

# A page is a text first, so a mobile is preferred.
_PHONES = ("mobile", "phone", "home", "work")
_PHONE_LABELS = {"mobile": "mobile|cell|iphone", "home": "home", "work": "work", "": "fax|pager"}
# The kinds of which every column is read, not only the best.
_SEVERAL = (*_PHONES, "email", "labels", "handle", "phone label", "email label")


class Layout:
    def __init__(self, table: Table) -> None:
        self.table = table
        self._columns: dict[str, list[Column]] = defaultdict(list)
        for column in sorted((column for column in table.columns if column.key), key=_rank):
            kind = self._columns[column.key or ""]
            if not kind or column.key in _SEVERAL or _rank(column) == _rank(kind[0]):
                kind.append(column)
        # Only in Slack's export, which has a username too, is a bare "userid" a Slack id.
        accounts = self._columns.pop("account", [])
        if self.has("handle") and not self.has("slack"):
            self._columns["slack"] = accounts
        self._labels = {_rank(column): column for column in self.columns("phone label")}
        self._header = [(column, fold(column.heading)) for column in table.columns if column.key]

    def columns(self, kind: str) -> list[Column]:
        return self._columns.get(kind, [])

    def has(self, *kinds: str) -> bool:
        return any(self.columns(kind) for kind in kinds)

    def gives(self, field: str) -> bool:
        return self.has(*_PHONES) if field == "phone" else self.has(field)

    @property
    def names_people(self) -> bool:
        return self.has("name", "handle", "first", "last")

    @property
    def titles(self) -> list[str]:
        """What the list is called, nearest the header first."""
        return [*("".join(row.cells) for row in reversed(self.table.titles)), self.table.sheet]

    @property
    def unread(self) -> list[str]:
        """The headings of the columns that hold something and are not used."""
        read = {column for columns in self._columns.values() for column in columns}
        return [
            column.heading
            for column in self.table.columns
            if column.heading and column not in read and any(row.cell(column) for row in self.table.rows)
        ]

    def repeats_header(self, row: Row) -> bool:
        return all(fold(row.cell(column)) == heading for column, heading in self._header)

    def filled(self, row: Row, kind: str) -> list[tuple[Column, str]]:
        return [(column, text) for column in self.columns(kind) if (text := row.cell(column))]

    def text(self, row: Row, kind: str) -> str:
        return next((text for _, text in self.filled(row, kind)), "")

    def name(self, row: Row) -> str:
        whole, first, last = (self.text(row, kind) for kind in ("name", "first", "last"))
        # Beside a surname column, "Name" is the first name.
        if whole and last and not self.has("first") and f" {fold(last)} " not in f" {fold(whole)} ":
            return f"{whole} {last}"
        parts = [first, self.text(row, "middle"), last] if first or last else []
        return whole or " ".join(filter(None, parts)) or self.text(row, "handle")

    def labels(self, row: Row) -> list[str]:
        return [
            label for _, text in self.filled(row, "labels") for label in items(tidy(text).replace("/", ","))
        ]

    def phone(self, row: Row) -> tuple[Column, str, str] | None:
        """The best number: its column, its text, and which kind of phone it is."""
        found = [
            (column, text, self._phone_kind(row, column, kind))
            for kind in _PHONES
            for column, text in self.filled(row, kind)
            if not is_blank(tidy(text))
        ]
        return min((one for one in found if one[2]), key=lambda one: _PHONES.index(one[2]), default=None)

    def _phone_kind(self, row: Row, column: Column, kind: str) -> str:
        if label := self._labels.get(_rank(column)):
            words = row.cell(label).lower()
            return next((k for k, said in reversed(_PHONE_LABELS.items()) if re.search(said, words)), kind)
        return kind


def _rank(column: Column) -> int:
    found = meaning(column.heading)
    return found[1] if found else 0
