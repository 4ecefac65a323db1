"""Excel workbooks."""

import contextlib
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import datetime
from itertools import repeat
from typing import Any

from bot.errors import UserError
from bot.files.tables.cells import UNCALCULATED
from bot.files.tables.table import (
    HEADER_WITHIN,
    MAX_COLUMNS,
    MAX_ROWS,
    Recogniser,
    Table,
    filled_rows,
    find_table,
    too_long,
)

# Room for the longest list allowed. A small zip can unpack to gigabytes, and its XML to more in memory.
MAX_UNPACKED = 60_000_000
_MAX_TAGS = 5_000_000
_MAX_STYLE_TAGS = 300_000
_FILLED_ROW = re.compile(rb"</(?:v|is)></c>(?:<c [^<>]*/>)*</row>")
# A program that writes formulas does not work them out. A formula that gave empty text is marked "str".
_NO_RESULT = re.compile(rb'<c (?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def read_workbook(data: bytes, source: str, recognise: Recogniser) -> list[Table]:
    """A table for each visible sheet that has known headings."""
    try:
        with warnings.catch_warnings(), contextlib.ExitStack() as stack:
            # openpyxl warns of each feature that it would drop on saving.
            warnings.simplefilter("ignore")
            uncalculated = _inspect(data, source)
            values = stack.enter_context(_open(data, results=True))
            formulas = stack.enter_context(_open(data, results=False)) if uncalculated else None
            tables = []
            for sheet in values.worksheets:
                if sheet.sheet_state == "visible":
                    rows = filled_rows(_records(sheet, formulas and formulas[sheet.title]), source)
                    tables.append(find_table(rows, recognise, source, sheet=sheet.title))
            return [table for table in tables if table]
    except UserError:
        raise
    # A damaged file surfaces as almost any error, from the zip, XML or workbook layer.
    except Exception:
        raise UserError(
            f"{source} is damaged, or is not an xlsx workbook. Open it and save it again as xlsx or CSV."
        ) from None


def _inspect(data: bytes, source: str) -> bool:
    """Refuse what is too large before parsing it. True if some formula has no stored result."""
    too_large = UserError(f"{source} is too large once unpacked. Save the one sheet as CSV.")
    uncalculated, tags = False, 0
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > MAX_UNPACKED:
            raise too_large
        for part in parts:
            # Only with these two does zipfile stop at the size that a part declares.
            if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise zipfile.BadZipFile
            with archive.open(part) as file:
                content = file.read(part.file_size)
            if len(_FILLED_ROW.findall(content)) > MAX_ROWS + HEADER_WITHIN:
                raise too_long(source)
            count = content.count(b"<")
            tags += count
            if tags > _MAX_TAGS or (part.filename.endswith("styles.xml") and count > _MAX_STYLE_TAGS):
                raise too_large
            uncalculated = uncalculated or (b"</f>" in content and _NO_RESULT.search(content) is not None)
    return uncalculated


def _open(data: bytes, *, results: bool) -> contextlib.closing[Any]:
    from openpyxl import load_workbook

    return contextlib.closing(
        load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)
    )


def _records(sheet: Any, formulas: Any) -> Iterator[list[str]]:  # noqa: ANN401
    for row, written in zip(_values(sheet), _values(formulas) if formulas else repeat(()), strict=False):
        if row.count(None) == len(row) and not any(written):
            yield []
            continue
        cells = ["" if value is None else _text(value) for value in row]
        for position, formula in enumerate(written):
            if formula is not None and row[position] is None:
                cells[position] = UNCALCULATED
        while cells and not cells[-1]:
            cells.pop()
        yield cells


def _values(sheet: Any) -> Iterator[tuple[object, ...]]:  # noqa: ANN401
    # Some programs state a sheet's size wrongly, which would cut it short.
    sheet.reset_dimensions()
    yield from sheet.iter_rows(max_col=MAX_COLUMNS, values_only=True)


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return value.date().isoformat() if isinstance(value, datetime) else str(value)
