"""The SMS alphabet and its lengths. One character outside GSM-7 cuts a segment from 160 characters to 70."""

import re
import unicodedata
from functools import lru_cache
from string import ascii_letters, digits

LONGEST_BODY = 1600

_BASIC = frozenset(
    f"{ascii_letters}{digits} \n\r!\"#$%&'()*+,-./:;<=>?@_¡£¤¥§¿ÄÅÆÇÉÑÖØÜßàäåæèéìñòöøùüΓΔΘΛΞΠΣΦΨΩ"
)
# These are sent behind an escape, and so count twice.
_EXTENDED = frozenset("\f[\\]^{|}~€")
_ALPHABET = _BASIC | _EXTENDED
_ALIKE = {
    "'": "`\u00b4\u02b9\u02bb\u02bc\u2018\u2019\u201a\u201b\u2032\u2039\u203a",
    '"': "\u00ab\u00bb\u02ba\u201c\u201d\u201e\u201f\u2033",
    "-": "\u00b7\u2010\u2011\u2012\u2013\u2014\u2015\u2022\u2212",
    " ": "\t\u00a0\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000",
    "": "\u00ad\u200b\u200e\u200f\u2060\ufe0f\ufeff",
    "...": "\u2026",
    "->": "\u2192",
    "<-": "\u2190",
    "<=": "\u2264",
    ">=": "\u2265",
    "+/-": "\u00b1",
    "~": "\u2248",
    "x": "\u00d7",
    "/": "\u2044",
    "oe": "œ",
    "OE": "Œ",
    "l": "ł",
    "L": "Ł",
    "d": "đ",
    "D": "Đ",
    "i": "\u0131",
}
_PLAINER = {ord(character): plain for plain, characters in _ALIKE.items() for character in characters}
_FRACTIONS = {"¼": "1/4", "½": "1/2", "¾": "3/4"}
# The best places to split: a line's end, between two words with no figures in them, then any space.
_BREAKS = (re.compile(r"\n"), re.compile(r"(?<=[^\W\d]{2}|[^\W\d][.!?])\s(?=[^\W\d]{2})"), re.compile(r"\s"))


def to_gsm(text: str) -> str:
    """The text in GSM-7 if that loses no meaning. Otherwise the text as it is, accents and all."""
    if _ALPHABET.issuperset(text):
        return text
    plain = unicodedata.normalize("NFC", text).translate(_PLAINER)
    # Keyboards offer the ordinal mark and the ring as degree signs too.
    plain = re.sub(r"(?: ?°|(?<=\d)[º˚])(\w?)", lambda m: f" deg {m[1]}".rstrip(), plain)
    # The space keeps 1½ from becoming 11/2.
    plain = re.sub(r"(\d?)([¼½¾])", lambda m: f"{m[1]} {_FRACTIONS[m[2]]}".lstrip(), plain)
    plain = "".join(c if c in _ALPHABET else _unaccented(c) for c in plain)
    return plain if _ALPHABET.issuperset(plain) else text


def _unaccented(character: str) -> str:
    # Only letters: a stroke through an equals sign is no accent.
    letter = unicodedata.normalize("NFD", character)[0]
    return letter if letter in ascii_letters else character


def _widths(text: str) -> list[int]:
    if _ALPHABET.issuperset(text):
        return [1 + (character in _EXTENDED) for character in text]
    return [1 + (character > "\uffff") for character in text]


@lru_cache(maxsize=256)
def segments(body: str) -> int:
    alone, joined = (160, 153) if _ALPHABET.issuperset(body) else (70, 67)
    widths = _widths(body)
    if sum(widths) <= alone:
        return 1
    count, used = 1, 0
    for width in widths:
        # A double character is never divided between segments.
        count, used = (count + 1, width) if used + width > joined else (count, used + width)
    return count


@lru_cache(maxsize=256)
def bodies(text: str) -> tuple[str, ...]:
    """The whole text, as one message or as several numbered ones."""
    text = to_gsm(text)
    if sum(_widths(text)) <= LONGEST_BODY:
        return (text,)
    parts = []
    while text:
        end = _break(text, LONGEST_BODY - len("(999/999) "))
        parts.append(text[:end].rstrip())
        text = text[end:].lstrip()
    return tuple(f"({number}/{len(parts)}) {part}" for number, part in enumerate(parts, 1))


def _break(text: str, room: int) -> int:
    end = 0
    for character in text:
        if (room := room - 1 - (character in _EXTENDED or character > "\uffff")) < 0:
            break
        end += 1
    else:
        return end
    for pattern in _BREAKS:
        earliest = 1 if pattern is _BREAKS[-1] else end // 2
        if found := [match.start() for match in pattern.finditer(text, earliest, end + 1)]:
            return found[-1]
    return end
