"""Reads the text files that people edit by hand, whatever their editor saved them as."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from bot.errors import UserError

MAX_BYTES = 2_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000
# What Excel writes on Windows, on older Macs, as "MS-DOS" and in central Europe. The first wins a tie.
_LATIN_PAGES = ("cp1252", "mac_roman", "cp850", "cp1250")
_OTHER_PAGES = ("cp1251", "cp1253", "cp1255", "cp1256", "cp932", "cp949", "gb18030", "cp950")
_COMMON = "áàâäãåæçéèêëíîïñóôöõøßúûü\u2019\u00a0"
_RARE = "ìòùýÿœðþšžčćďěęąłńňőřśşťůűźż\u2018\u201c\u201d\u2013\u2014"
_ESCAPED = re.compile("[\udc80-\udcff]")
# Double-byte code pages are partly valid UTF-8 by chance, and show as strays next to other odd letters.
_STRAY_RUN = re.compile("[\udc80-\udcff][^\x00-\x7f]{2}|[^\x00-\x7f]{2}[\udc80-\udcff]")
_AS_WINDOWS = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}


class Decoded(NamedTuple):
    text: str
    # The code page, if the file did not say and is not UTF-8.
    guessed: str = ""


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise UserError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    if len(data) > limit:
        raise UserError(f"{path} is over {limit // 1_000_000} MB. Check that it is the right file.")
    return data


def read_text(path: Path) -> str:
    text, guessed = decode(read_bytes(path, MAX_BYTES))
    if guessed in _OTHER_PAGES:
        # These are told apart by statistics, and a wrong guess would go unseen.
        raise UserError(f"{path} is in a code page that cannot be told for certain. Save it as UTF-8.")
    return text


def decode(data: bytes) -> Decoded:
    """Decode a file to text with plain line ends and no byte-order mark."""
    text, guessed = _decode(data)
    # Joining two files leaves a mark in the middle, and `copy` on Windows leaves a Ctrl-Z at the end.
    text = text.replace("\ufeff", "").rstrip("\x1a")
    return Decoded(text.replace("\r\n", "\n").replace("\r", "\n"), guessed)


def _decode(data: bytes) -> Decoded:
    if wide := _wide_encoding(data):
        return Decoded(data.decode(wide, "replace"))
    text = data.decode("utf-8", "surrogateescape")
    stray = _ESCAPED.search(text)
    if not stray:
        return Decoded(text)
    sample = text[max(0, stray.start() - _SAMPLE) : stray.start() + _SAMPLE]
    strays = len(_ESCAPED.findall(sample))
    if 2 * strays <= sum(not letter.isascii() for letter in sample) and not _STRAY_RUN.search(sample):
        # UTF-8, with a few letters added in another editor.
        return Decoded(text.translate(_AS_WINDOWS), "UTF-8 mixed with cp1252")
    page = _code_page(sample.encode("utf-8", "surrogateescape"))
    return Decoded(data.decode(page, "replace"), page)


def _wide_encoding(data: bytes) -> str | None:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return name
    start = data[:400]
    for name, high, low in (("utf-16-le", start[1::2], start[::2]), ("utf-16-be", start[::2], start[1::2])):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return name
    return None


def _code_page(sample: bytes) -> str:
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if 2 * sum(len(run) for run in runs if len(run) > 2) > sum(map(len, runs)):
        # Whole words outside ASCII, so another script.
        from charset_normalizer import from_bytes

        lines = b"\n".join(line for line in sample.splitlines() if not line.isascii())
        best = from_bytes(lines, cp_isolation=list(_OTHER_PAGES), threshold=1).best()
        return best.encoding if best and best.encoding in _OTHER_PAGES else _OTHER_PAGES[0]
    # A detector needs running text. A few accents in a list of names are better judged one by one.
    return max(_LATIN_PAGES, key=lambda page: _likeness(sample.decode(page, "replace")))


def _likeness(text: str) -> int:
    score = 0
    for found in re.finditer(r"[^\x00-\x7f]", text):
        letter, before = found[0], text[found.start() - 1 : found.start()]
        after = text[found.end() : found.end() + 2]
        if letter.isupper():
            misplaced = before.islower() or (before.isalpha() and after != after.upper())
        elif letter == "\u2019":
            misplaced = before.islower() and not after.startswith("s")
        else:
            # A name does not begin with a small letter.
            misplaced = letter.islower() and not before.isalpha()
        if not misplaced:
            score += 3 if letter.lower() in _COMMON else 2 if letter.lower() in _RARE else 0
    return score
