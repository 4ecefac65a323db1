"""Finds the header among a sheet's rows."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from bot.errors import UserError
from bot.files.tables.cells import cell_text

MAX_ROWS = 50_000
# A title and notes may take this many filled rows above the header.
HEADER_WITHIN = 50
MAX_COLUMNS = 256
# A sheet has no more than this, blank ones included.
_LAST_ROW = 1_048_576
_LONGEST_HEADING = 80

# What a heading means to the caller, or None.
Recogniser = Callable[[str], str | None]


class Row(NamedTuple):
    # As a spreadsheet numbers it.
    number: int
    cells: list[str]

    def cell(self, column: "Column") -> str:
        return self.cells[column.position] if column.position < len(self.cells) else ""


class Column(NamedTuple):
    position: int
    heading: str
    key: str | None


@dataclass(frozen=True)
class Table:
    # Empty for a text file.
    sheet: str
    # The filled rows above the header.
    titles: list[Row]
    columns: list[Column]
    # The filled rows below the header.
    rows: list[Row]
    # The code page, if it had to be guessed.
    guessed: str = ""


def filled_rows(records: Iterable[list[str]], source: str) -> Iterator[Row]:
    for number, record in enumerate(records, 1):
        if number > _LAST_ROW:
            raise too_long(source)
        if any(record):
            cells = [cell and cell_text(cell) for cell in record[:MAX_COLUMNS]]
            if any(cells):
                yield Row(number, cells)


def columns_of(row: Row, recognise: Recogniser) -> list[Column]:
    return [
        Column(
            position, " ".join(cell.split()), recognise(cell) if 0 < len(cell) <= _LONGEST_HEADING else None
        )
        for position, cell in enumerate(row.cells)
    ]


def known_headings(row: Row, recognise: Recogniser) -> int:
    return len({column.key for column in columns_of(row, recognise)} - {None})


def find_table(
    rows: Iterator[Row], recognise: Recogniser, source: str, *, sheet: str = "", guessed: str = ""
) -> Table | None:
    """Find the table under the first row that has the most known headings."""
    top = list(islice(rows, HEADER_WITHIN))
    scores = [known_headings(row, recognise) for row in top]
    if not any(scores):
        return None
    # A second list lower down may have more columns, and must not hide the people above it.
    at = next(index for index, score in enumerate(scores) if score >= min(max(scores), 4))
    if scores[at + 1 : at + 2] > [scores[at]]:
        at += 1
    body = list(islice(chain(top[at + 1 :], rows), MAX_ROWS + 1))
    if len(body) > MAX_ROWS:
        raise too_long(source)
    return Table(sheet, top[:at], columns_of(top[at], recognise), body, guessed)


def too_long(source: str) -> UserError:
    return UserError(f"{source} has over {MAX_ROWS:,} rows. Check that it is the right file.")
