"""Private web links: signed, expiring, and good for one purpose on one incident."""

import base64
import hashlib
import hmac
import re
from dataclasses import dataclass
from datetime import timedelta

from bot.model.incident import Incident
from bot.model.members import Member
from bot.protocol.core.turn import Turn

LASTS = timedelta(hours=24)
_TOKEN = re.compile(r"(\d{1,9})-(\d{1,9})-(\d{1,12})-([a-z2-7]{26})", re.ASCII)


@dataclass(frozen=True)
class Grant:
    incident: int
    # None for a link that is shown to the public, like the one for walk-ins.
    member: Member | None


def make(
    turn: Turn, purpose: str, incident: Incident, member: Member | None, lasts: timedelta = LASTS
) -> str:
    """`PUBLIC_URL/purpose/token`, or "" where the installation has no public URL."""
    if not turn.setup.public_url:
        return ""
    turn.shared.secret = turn.shared.secret or turn.random.randbytes(32).hex()
    claim = f"{incident.id}-{member.id if member else 0}-{int((turn.now + lasts).timestamp())}"
    return f"{turn.setup.public_url}/{purpose}/{claim}-{_signature(turn, purpose, claim)}"


def check(turn: Turn, purpose: str, token: str) -> Grant | None:
    """What a link grants. None if it is forged, has expired, or its owner has left the roster."""
    parts = _TOKEN.fullmatch(token)
    if not parts or not turn.shared.secret:
        return None
    if not hmac.compare_digest(parts[4], _signature(turn, purpose, token.rpartition("-")[0])):
        return None
    member = turn.roster.by_id.get(int(parts[2]))
    if int(parts[3]) <= turn.now.timestamp() or (int(parts[2]) and (member is None or member.retired)):
        return None
    return Grant(int(parts[1]), member)


def _signature(turn: Turn, purpose: str, claim: str) -> str:
    digest = hmac.digest(turn.shared.secret.encode(), f"{purpose}/{claim}".encode(), hashlib.sha256)
    return base64.b32encode(digest).decode().lower()[:26]
