"""The events that wait in the inbox, in the order that they are acted on.

That is the order in which they came, but for one case: a call for help, or an order to turn around,
passes a long line of other people's answers.
It never passes a command, and no sender's messages change places.
"""

import re
from collections import deque
from typing import NamedTuple

from pydantic import ValidationError

from bot.handlers.conversation.registry import BY_VERB
from bot.handlers.core.grammar import clean, read_command
from bot.language import read_distress
from bot.model.events import EVENT, Event, Said
from bot.model.members import Roster
from bot.model.readings import MAX_LENGTH, Distress
from bot.store import inbox
from bot.store.database import Connection

# A shorter line is gone in a tenth of a second.
LONG_LINE = 25
# By text, such an order takes effect when its code is sent back.
_CONFIRMATION = "confirmation"
_URGENT = ("sos", "find", "suspend", "444", _CONFIRMATION)
_ANSWER = "avail"


class Queued(NamedTuple):
    row: inbox.Waiting
    # None if it cannot be read.
    event: Event | None
    verb: str


class Backlog:
    def __init__(self) -> None:
        self._line: deque[Queued] = deque()

    def __bool__(self) -> bool:
        return bool(self._line)

    def take(self) -> Queued:
        return self._line.popleft()

    def forget(self) -> None:
        """After a transaction has failed, what was taken in it is waiting again."""
        self._line.clear()

    async def refill(self, connection: Connection, roster: Roster) -> None:
        newest = max((queued.row.id for queued in self._line), default=0)
        new = [_read(row) for row in await inbox.waiting(connection, after=newest)]
        self._line += new
        urgent = [q for q in new if q.verb in _URGENT and _senders(q, roster)]
        if urgent and len(self._line) > LONG_LINE:
            self._bring_forward(urgent[-1], roster)

    def _bring_forward(self, urgent: Queued, roster: Roster) -> None:
        ahead: set[int] = set()
        senders: set[int] = set()
        for queued in reversed([queued for queued in self._line if queued.row.id <= urgent.row.id]):
            theirs = _senders(queued, roster)
            if queued.verb != _ANSWER or theirs & senders:
                ahead.add(queued.row.id)
                senders |= theirs
        self._line = deque(sorted(self._line, key=lambda queued: queued.row.id not in ahead))


def _read(row: inbox.Waiting) -> Queued:
    try:
        event = EVENT.validate_json(row.event)
    except ValidationError:
        return Queued(row, None, "")
    return Queued(row, event, _verb(event.text) if isinstance(event, Said) else "")


def _verb(text: str) -> str:
    """Free text counts as an answer, since it is only ever about its sender."""
    if read_distress(text[:MAX_LENGTH]) >= Distress.EMERGENCY:
        return "sos"
    text = clean(text[:100])
    if re.search(r"\b\d{6}\W*$", text):
        return _CONFIRMATION
    if words := read_command(text):
        return BY_VERB[words.verb].verb if words.verb in BY_VERB else ""
    return _ANSWER


def _senders(queued: Queued, roster: Roster) -> set[int]:
    """Members, not addresses: one member writes by several routes, and a household shares a phone."""
    said = queued.event
    return {member.id for member in roster.at(said.via, said.address)} if isinstance(said, Said) else set()
