"""The roster's `pager` column."""

import re
from dataclasses import dataclass
from urllib.parse import unquote, urlsplit

USUAL_LENGTH = 160
SHORTEST, LONGEST = 40, 1000


@dataclass(frozen=True)
class Pager:
    scheme: str
    host: str
    port: int | None
    path: str
    id: str
    numeric: bool = False
    # The most characters that the carrier passes on in one page.
    length: int = USUAL_LENGTH


def read_address(address: str) -> Pager:
    """Read a pager address. A ValueError says why not, without quoting it: it may be a phone number."""
    wrong = ValueError("the roster's pager address is not snpp://host:port/id or wctp://host/path/id")
    try:
        url = urlsplit(address)
        port = url.port
    except ValueError:
        raise wrong from None
    path, _, last = url.path.rpartition("/")
    pager_id = unquote(last)
    # A space or a line break in an id would be read as more of the SNPP dialogue.
    plain = all(re.fullmatch(r"[!-~]+", text) for text in (address, pager_id))
    if not (plain and url.hostname and (url.scheme == "wctp" or (url.scheme == "snpp" and not path))):
        raise wrong
    option = url.query.lower()
    sized = re.fullmatch(r"length=(\d{1,4})", option)
    length = int(sized[1]) if sized else USUAL_LENGTH
    if not (sized or option in ("", "numeric")) or not SHORTEST <= length <= LONGEST:
        raise ValueError(f"a pager address can end only in ?numeric or ?length=N ({SHORTEST} to {LONGEST})")
    return Pager(url.scheme, url.hostname, port, path, pager_id, option == "numeric", length)
