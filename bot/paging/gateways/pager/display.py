"""What a pager can show: digits, or a few lines of ASCII."""

import re
import textwrap
import unicodedata

from bot.model.messages import Message
from bot.model.pager_address import Pager
from bot.model.phones import ten_digits
from bot.outbox.parcel import SendError
from bot.paging.plain import pager_text

# What decomposition would lose or garble. Signs matter in a coordinate.
_ASCII = str.maketrans(
    {
        **dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2015\u2212\u2022\u00b7", "-"),
        **dict.fromkeys("\u2018\u2019\u2032\u00b4", "'"),
        **dict.fromkeys("\u201c\u201d\u2033", '"'),
        **dict.fromkeys("°º", " "),
        **{"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "±": "+/-", "\u00d7": "x", "→": "->", "\u2044": "/"},
        **{"ß": "ss", "æ": "ae", "Æ": "AE", "ø": "o", "Ø": "O", "ł": "l", "Ł": "L", "đ": "d", "Đ": "D"},
    }
)
_INSIDE_A_POSITION = re.compile(r"(?<=[\d,'\"NS]) (?=-?\d|[NSEW]\b)")


def pages_for(pager: Pager, message: Message) -> list[str]:
    if not pager.numeric:
        return _parts(_ascii(pager_text(message)), pager.length)
    digits = message.numeric or ten_digits(message.callback) or message.callback.removeprefix("+")
    if not digits:
        raise SendError("a numeric pager cannot show this message", permanent=True)
    return [_ascii(digits)]


def _ascii(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.translate(_ASCII))
    # A letter that cannot be shown leaves a mark, so that the reader knows that something is missing.
    shown = (c if " " <= c <= "~" else "?" if c.isalnum() else " " if c.isspace() else "" for c in letters)
    return " ".join("".join(shown).split())


def _parts(text: str, length: int) -> list[str]:
    if len(text) <= length:
        return [text]
    joined = _INSIDE_A_POSITION.sub("\0", text)
    label = len("1/9 ")
    while True:
        parts = textwrap.wrap(joined, length - label, break_on_hyphens=False)
        if len(f"{len(parts)}/{len(parts)} ") <= label:
            break
        label += 2
    return [f"{n}/{len(parts)} {part}".replace("\0", " ") for n, part in enumerate(parts, 1)]
