"""Lists, spans and names as people read and type them."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import timedelta
from functools import lru_cache

_UNITS = {"s": 1, "m": 60, "h": 3600, "d": 86400}
LONGEST = 280
_FIGURE = r"[NSEW-]?\d[\d.\u00b0'\"\u2032\u2033:-]*[A-Z]{0,3}"
# Two or more figures together, as in 38.5513, -78.3142 or 17S QC 3401 7044.
_POSITION = re.compile(
    rf"(?<![\w.]){_FIGURE}(?:[ ,/]{{1,2}}(?:[A-Z]{{1,3}}[ ,]{{1,2}})?{_FIGURE}){{1,7}}(?: [NSEW]\b)?"
    r"|\b\d\d[A-Z]{3}\d{6,10}\b"
)
_MOST_POSITIONS = 3


def listed(items: Iterable[object], last: str = "and") -> str:
    words = [str(item) for item in items]
    if len(words) < 2:
        return "".join(words)
    return f"{', '.join(words[:-1])} {last} {words[-1]}"


def counted(number: int, one: str, many: str = "") -> str:
    return f"{number} {one if number == 1 else many or one + 's'}"


def sentences(*parts: str | None) -> str:
    return " ".join(part for part in parts if part)


def lines(*parts: str | None) -> str:
    return "\n".join(part for part in parts if part)


def stopped(text: str) -> str:
    """Somebody's words, ending in exactly one stop."""
    text = text.strip()
    return text if not text or text[-1] in ".!?" else f"{text}."


def excerpt(text: str, limit: int = 120) -> str:
    text = " ".join(text.split())
    return text if len(text) <= limit else text[: limit - 3].rstrip() + "..."


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Text without case, accents or punctuation, so that `zuniga` finds Zúñiga."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    kept = "".join(c for c in letters if not unicodedata.combining(c) and c not in "'\u2019")
    return " ".join(re.findall(r"[^\W_]+", kept))


def read_span(text: str) -> timedelta:
    """Read a length of time such as `90s`, `5m`, `2h`, `3d` or `1h30m`."""
    packed = "".join(text.lower().split())
    if not re.fullmatch(r"(\d{1,6}(\.\d{1,3})?[smhd]){1,4}", packed):
        raise ValueError(f"'{excerpt(text, 40)}' is not a length of time; write it like 30s, 5m, 2h or 3d")
    parts = re.findall(r"([\d.]+)([smhd])", packed)
    return timedelta(seconds=sum(float(number) * _UNITS[unit] for number, unit in parts))


def span(length: timedelta) -> str:
    seconds = round(length.total_seconds())
    if seconds < 60:
        return f"{seconds} s"
    hours, minutes = divmod(round(seconds / 60), 60)
    if hours >= 48:
        return f"{round(hours / 24)} days"
    return sentences(f"{hours} h" if hours else "", f"{minutes} min" if minutes else "")


def shortened(text: str) -> str:
    """Cut a long text down for SMS, keeping any map positions in it whole."""
    if len(text) <= LONGEST + 60:
        return text
    positions = [found for found in _POSITION.finditer(text) if sum(map(str.isdigit, found[0])) >= 6]
    cut = text.rfind(" ", 0, LONGEST)
    cut = next(
        (found.end() for found in positions if found.start() < cut < found.end()), cut if cut > 0 else LONGEST
    )
    kept = [found[0] for found in positions if found.start() >= cut][:_MOST_POSITIONS]
    return " ".join(
        [text[:cut], "...", *(f"{position} ..." for position in kept), "(text BOARD for the rest)"]
    )
