"""Keeps a cell's text the same on its way through a spreadsheet."""

import contextlib
import csv
import io
import re
from collections.abc import Iterable

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
# A spreadsheet reads this as a number, so it can do no harm.
_PHONE = re.compile(r"\+[0-9]+")
_KEPT_AS_TEXT = re.compile(r'="([0-9+() .-]*)"')
_MISREAD = re.compile("[\xc2-\xf0][^\x00-\x7f]")
_ERROR = re.compile(r"#(N/A|NAME\?|(REF|VALUE|NUM|NULL|DIV/0|ERROR|SPILL|UNCALCULATED)!|#{2,})")
UNCALCULATED = "#UNCALCULATED!"


def defuse(text: str) -> str:
    """Put an apostrophe before what a spreadsheet would run. `cell_text` takes it off again."""
    return f"'{text}" if _FORMULA.match(text) and not _PHONE.fullmatch(text) else text


def write_csv(rows: Iterable[Iterable[str]]) -> str:
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(map(defuse, row) for row in rows)
    return out.getvalue()


def cell_text(raw: str) -> str:
    text = raw.strip().strip("\x00\u200b").strip()
    if text.startswith("'") and _FORMULA.match(text):
        text = text[1:]
    elif kept := _KEPT_AS_TEXT.fullmatch(text):
        text = kept[1]
    if _MISREAD.search(text):
        # Excel opens UTF-8 that has no mark as cp1252, and saves the two letters that each accent became.
        with contextlib.suppress(UnicodeError):
            text = text.encode("cp1252").decode("utf-8")
    return text


def is_error(text: str) -> bool:
    """Whether a spreadsheet left this in place of a value."""
    return _ERROR.fullmatch(text) is not None
