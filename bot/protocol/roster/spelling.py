"""Names, numbers and blanks as people and spreadsheets write them."""

import re
import unicodedata

from bot.model.phrases import excerpt, fold
from bot.model.refusal import Refused

LONGEST_NAME = 100
# Terminal colours, controls, and marks that are unseen or that reorder text.
_UNSEEN = re.compile(
    r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1b\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]"
)
_TYPOGRAPHY = str.maketrans("\u2018\u2019\u201c\u201d\u2010\u2011\u2012\u2013\u2014\u2212", "''\"\"------")
_BLANK = re.compile(r"[-?.]*|n/?a|none|nan|null|tbd|unknown", re.IGNORECASE)
_SEPARATOR = re.compile(r":::|[,;|\n]")
_SUFFIX = re.compile(r"(jr|sr|ii|iii|iv|m\.?d|ph\.?d|r\.?n|esq|emt(-[a-z])?)\.?", re.IGNORECASE)
_NAME_PART = re.compile(r"[^\W\d_](?:[^\W\d_]|[ .'\"()-])*")


def tidy(text: str) -> str:
    """Normalise punctuation and spaces. Line breaks stay, since they part the items of a list."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _UNSEEN.sub("", text)).translate(_TYPOGRAPHY)
    return "\n".join(" ".join(line.split()) for line in text.strip().split("\n"))


def is_blank(text: str) -> bool:
    return _BLANK.fullmatch(text) is not None


def items(text: str) -> list[str]:
    return [part for part in map(str.strip, _SEPARATOR.split(text)) if not is_blank(part)]


def quoted(text: str) -> str:
    return f"'{excerpt(text, 60)}'"


def read_name(text: str) -> str:
    """Normalise a name, so that `Okafor, Bruno` is Bruno Okafor. Doing it twice changes nothing."""
    name = " ".join(text.split())
    if "\ufffd" in name:
        raise Refused(f"{quoted(name)} has a letter that was lost in saving. Type it again.")
    if len(name) > LONGEST_NAME or not fold(name):
        raise Refused(
            f"{quoted(name)} is not a name. Give a first and last name, up to {LONGEST_NAME} letters."
        )
    parts = [part.strip() for part in name.split(",") if part.strip()]
    suffixes = [part for part in parts[1:] if _SUFFIX.fullmatch(part)]
    words = [part for part in parts if part not in suffixes]
    if len(words) == 2 and all(map(_NAME_PART.fullmatch, words)):
        return " ".join([words[1], words[0], *suffixes])
    return name.strip(", ")


def whole_digits(text: str) -> str | None:
    """The digits of a whole number, undoing what a spreadsheet does to one."""
    text = unicodedata.normalize("NFKC", text).removeprefix("'")
    if power := re.fullmatch(r"\+?([0-9])[.,]?([0-9]*)[eE]\+?([0-9]{1,2})", text):
        digits, length = power[1] + power[2], int(power[3]) + 1
        if len(digits) < length:
            raise Refused(
                f"{quoted(text)} may have lost digits in a spreadsheet."
                " Format the column as text and type the number again, or import the xlsx."
            )
        return None if digits[length:].strip("0") else digits[:length]
    if re.fullmatch(r"[0-9]{1,3}([,. '])[0-9]{3}(\1[0-9]{3})*", text):
        return re.sub(r"\D", "", text)
    whole = re.fullmatch(r"([0-9]+)([.,]0{1,2})?", text)
    return whole[1] if whole else None


def number_within(text: str, least: int, most: int) -> int | None:
    digits = whole_digits(text.removeprefix("#"))
    return int(digits) if digits and len(digits) < 10 and least <= int(digits) <= most else None
