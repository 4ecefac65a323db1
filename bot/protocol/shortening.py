"""Keeps a pasted essay from holding up hundreds of texts, without cutting a position in two."""

import re

LONGEST = 280
_FIGURE = r"[NSEW-]?\d[\d.\u00b0'\"\u2032\u2033:-]*[A-Z]{0,3}"
# Two or more figures together, as in 38.5513, -78.3142 or 17S QC 3401 7044.
_POSITION = re.compile(
    rf"(?<![\w.]){_FIGURE}(?:[ ,/]{{1,2}}(?:[A-Z]{{1,3}}[ ,]{{1,2}})?{_FIGURE}){{1,7}}(?: [NSEW]\b)?"
    r"|\b\d\d[A-Z]{3}\d{6,10}\b"
)
_MOST_POSITIONS = 3


def shortened(text: str) -> str:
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
