"""Written pages as words that a speech engine says clearly."""

import re

from bot.handlers.core.grammar import clean
from bot.model.codes import CODES, is_group_code
from bot.model.conference import Conference, Duty
from bot.model.phrases import counted, stopped

_COMMAND = re.compile(r"(?<![\w/.:])/(?=callout\b|avail\b|aca\b|page\b|board\b)", re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"|\u201c[^\u201d]*\u201d')
_PHONE = re.compile(r"(?<![\w.])(?:\+?1[-. ]?)?\(?(\d{3})\)?[-. ]?(\d{3})[-. ]?(\d{4})(?!\d)")
_COORDINATE = re.compile(r"(?:(?<![\w.])([-\u2212]))?(\d+)\.(\d{3,})")
_NUMBER = re.compile(r"(?<!\d)(?<!\d[,.:])\d{3,}(?!\d|,\d{3}|\.\d)")
_SPAN = re.compile(r"\b(\d+) (min|h)\b")
_UNITS = {"min": "minute", "h": "hour"}
_ABBREVIATIONS = ("ETA", "RA", "SMS", "SOS", "TAF", "UTM", "USNG")


class Speech:
    def __init__(self, conference: Conference) -> None:
        names = [conference.name, *(group.name for group in conference.groups)]
        names += [agency.name for agency in conference.agencies if len(agency.name) <= 4]
        names += [level.code for level in conference.training]
        # Half capitals or more: SWVaMRG is spelt out, and a team called Alpine is not.
        self._spelt = {name for name in names if 2 * sum(map(str.isupper, name)) > len(name)}
        self._spelt |= {*_ABBREVIATIONS, *(duty.upper() for duty in Duty)}

    def of(self, text: str) -> str:
        text = re.sub(r"https?://\S+", "a link", clean(text))
        # Quoted words are a member's own, and are said even if they hold a command.
        text = _QUOTED.sub(lambda quoted: _COMMAND.sub("", quoted[0]), text)
        first, *rest = [part for part in re.split(r"\n|(?<=[.!?])\s+", text) if part.strip()] or [""]
        # Typed commands are no use on the phone, but the headline is always said.
        kept = [_COMMAND.sub("", first), *(part for part in rest if not _COMMAND.search(part))]
        return self.words(" ".join(part if part.endswith(":") else stopped(part) for part in kept))

    def words(self, text: str) -> str:
        text = _PHONE.sub(lambda m: ", ".join(map(_one_by_one, m.groups())), clean(text))
        text = _COORDINATE.sub(lambda m: f"{'minus ' if m[1] else ''}{m[2]} point {_one_by_one(m[3])}", text)
        text = _SPAN.sub(lambda m: counted(int(m[1]), _UNITS[m[2]]) if len(m[1]) < 4 else m[0], text)
        text = _NUMBER.sub(lambda m: _one_by_one(m[0]) if _is_code(m[0]) else m[0], text)
        text = re.sub(r"[A-Za-z]{2,}", self._abbreviation, text)
        return " ".join(text.replace("°", " degrees ").split())

    def _abbreviation(self, match: re.Match[str]) -> str:
        word = match[0]
        stem = word.removesuffix("s")
        if stem in self._spelt or re.fullmatch(r"[B-DF-HJ-NP-TV-XZ]{2,}", stem):
            return _one_by_one(stem.upper()) + ("'s" if stem != word else "")
        return word


def _is_code(digits: str) -> bool:
    """Whether to say these digits one by one: a code, PIN, time or grid reference, not a quantity."""
    return len(digits) > 3 or digits in (*CODES, "911") or digits.startswith("0") or is_group_code(digits)


def _one_by_one(characters: str) -> str:
    return " ".join(characters)
