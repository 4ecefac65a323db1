"""Roster files for the tests. Everyone in them is invented."""

import csv
import io
from pathlib import Path

from openpyxl import Workbook

from bot.settings.conference_file import SAMPLE_ROSTER

SAMPLE = SAMPLE_ROSTER.read_text(encoding="utf-8")
HEADER, *ROWS = csv.reader(io.StringIO(SAMPLE))


def saved(content, name="roster.csv"):
    path = Path(name)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def as_csv(rows, **dialect):
    out = io.StringIO()
    csv.writer(out, **dialect).writerows(rows)
    return out.getvalue()


def workbook(hidden=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save("roster.xlsx")
    return Path("roster.xlsx")


def without(*names, text=SAMPLE):
    return "".join(line for line in text.splitlines(keepends=True) if not line.startswith(names))
