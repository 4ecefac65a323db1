"""CSV and its kin, with any usual separator."""

import contextlib
import csv
import io
from collections.abc import Iterator
from itertools import islice

from bot.errors import UserError
from bot.files.tables.table import HEADER_WITHIN, Recogniser, Table, filled_rows, find_table, known_headings
from bot.files.text import decode

_SEPARATORS = ",\t;|"
_SAMPLE = 100_000


def read_delimited(data: bytes, source: str, recognise: Recogniser) -> list[Table]:
    text, guessed = decode(data)
    text = text.replace("\x00", "")
    separator = max(_SEPARATORS, key=lambda one: _best_header(text[:_SAMPLE], one, source, recognise))
    table = find_table(
        filled_rows(_records(text, separator, source), source), recognise, source, guessed=guessed
    )
    return [table] if table else []


def _best_header(text: str, separator: str, source: str, recognise: Recogniser) -> int:
    best = 0
    with contextlib.suppress(UserError):
        for row in islice(filled_rows(_records(text, separator, source), source), HEADER_WITHIN):
            best = max(best, known_headings(row, recognise))
    return best


def _records(text: str, separator: str, source: str) -> Iterator[list[str]]:
    taken: list[str] = []

    def lines() -> Iterator[str]:
        for line in io.StringIO(text):
            taken.append(line)
            yield line

    number = 1
    try:
        for record in csv.reader(lines(), delimiter=separator, skipinitialspace=True):
            # Loose quoting is forgiven within a line. Across lines it would swallow the rows below.
            if len(taken) > 1:
                list(csv.reader(taken, delimiter=separator, skipinitialspace=True, strict=True))
            taken.clear()
            yield record
            number += 1
    except csv.Error:
        cause = (
            'a quotation mark (") is never closed. Close or remove it'
            if len(taken) > 1
            else "a cell is far too long. Check that it is the right file"
        )
        raise UserError(f"{source}, row {number}: {cause}.") from None
