"""Tells a file's format by its content, since its name often says otherwise."""

from pathlib import Path

from bot.errors import UserError
from bot.files.tables.delimited import read_delimited
from bot.files.tables.table import Recogniser, Table
from bot.files.tables.workbook import read_workbook
from bot.files.text import read_bytes

MAX_BYTES = 20_000_000
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old Excel file, or one with a password",
    b"%PDF": "a PDF",
    b"{\\rtf": "a rich text document",
    b"BEGIN:VCARD": "a vCard file",
    b"\x1f\x8b": "compressed",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}


def read_tables(path: Path, recognise: Recogniser) -> list[Table]:
    return parse_tables(read_bytes(path, MAX_BYTES), str(path), recognise)


def parse_tables(data: bytes, source: str, recognise: Recogniser) -> list[Table]:
    """One table for each sheet that has a known heading. `source` names the file in messages."""
    if not data.strip():
        raise UserError(f"{source} is empty. Save or export it again.")
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, source, recognise)
    for start, kind in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise UserError(f"{source} is {kind}. Save the list as CSV, or as xlsx with no password.")
    return read_delimited(data, source, recognise)
