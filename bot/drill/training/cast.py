"""The members who answer by themselves."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import NamedTuple

from bot.drill.training import facts
from bot.drill.training.facts import Scope
from bot.drill.training.lessons import Cue


class Part(NamedTuple):
    """One cue, assigned to one member on one incident."""

    cue: Cue
    name: str
    number: int

    def words(self, *, several: bool) -> str:
        """The cue's words, with the incident's number if several are open, so that the bot need not ask."""
        text = self.cue.say.removeprefix("/callout ")
        return self.cue.say.removesuffix(text) + (f"{self.number}-" if several else "") + text


class Cast:
    def __init__(self, cues: Sequence[Cue]) -> None:
        self._parts = [Part(cue, name, n) for cue in cues for name in cue.who for n in cue.incidents]
        # None once spoken, until its facts stop holding.
        self._armed: dict[Part, datetime | None] = {}

    @property
    def next_at(self) -> datetime | None:
        return min(filter(None, self._armed.values()), default=None)

    def due(self, now: datetime, scope: Callable[[str, int], Scope]) -> Part | None:
        """The next part that is due, if any. Only one, since what it says may cancel another."""
        for part in self._parts:
            if facts.hold(part.cue.when, scope(part.name, part.number)):
                self._armed.setdefault(part, now + part.cue.after)
            else:
                self._armed.pop(part, None)
        for part, at in self._armed.items():
            if at and at <= now:
                self._armed[part] = None
                return part
        return None
