"""Fits anybody's words to the font and to a width, losing none of them."""

import unicodedata
from collections.abc import Callable, Container

# The font lacks these, and has their doubles.
_ALIKE = {"\u2010": "-", "\u2011": "-"}
# Joiners, soft hyphens and emoji selectors have no shape in any font.
_SHAPELESS = frozenset("\u00ad\u200b\u200c\u200d\u200e\u200f\u2060\ufe0e\ufe0f\ufeff")


def printable(text: str, glyphs: Container[int]) -> str:
    """Replace each character that the font lacks with its name, like [thumbs up sign], or its number."""
    lines = unicodedata.normalize("NFC", text).splitlines()
    return "\n".join(
        line if line.isascii() and line.isprintable() else "".join(_shown(c, glyphs) for c in line)
        for line in lines
    )


def _shown(character: str, glyphs: Container[int]) -> str:
    if character.isspace():
        return " "
    if character in _SHAPELESS:
        return ""
    if ord(character) in glyphs and character.isprintable():
        return character
    plain = _ALIKE.get(character) or unicodedata.normalize("NFKC", character)
    if plain != character and all(ord(c) in glyphs for c in plain):
        return plain
    name = unicodedata.name(character, "") if unicodedata.category(character) == "So" else ""
    return f"[{name.lower() or f'U+{ord(character):04X}'}]"


def wrap(text: str, width: float, measure: Callable[[str], float]) -> list[str]:
    """Wrap text into one line or more. A word that is too wide is broken, at a hyphen if it has one."""
    lines = []
    space = measure(" ")
    for paragraph in text.split("\n"):
        line, used = "", 0.0
        for word in paragraph.split():
            needed = measure(word)
            if line and used + space + needed <= width:
                line, used = f"{line} {word}", used + space + needed
                continue
            if line:
                lines.append(line)
            *full, line = _broken(word, width, measure) if needed > width else [word]
            lines += full
            used = measure(line)
        lines.append(line)
    return lines


def _broken(word: str, width: float, measure: Callable[[str], float]) -> list[str]:
    pieces, used = [""], 0.0
    for character in word:
        used += measure(character)
        if used > width and pieces[-1]:
            head, hyphen, tail = pieces[-1].rpartition("-")
            fits = bool(head) and measure(tail + character) <= width
            pieces[-1:] = [head + hyphen, tail] if fits else [pieces[-1], ""]
            used = measure(pieces[-1] + character)
        pieces[-1] += character
    return pieces
