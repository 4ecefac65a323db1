"""What really happened, beside what the bot sent. The checks read this and nothing else.

Times are seconds from the start of the run.
"""

import math
from collections import Counter
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from tests.crowd import cast
from tests.crowd.plan import Call


class Where(StrEnum):
    """The values are the verbs that record them."""

    HOME = "home"
    ENROUTE = "enroute"
    ONSCENE = "onscene"
    HOMEWARD = "homeward"


ROAD = (Where.ENROUTE, Where.HOMEWARD)


@dataclass(eq=False)
class Search:
    """One callout, as it turned out. A fresh callout of the same incident is another, with its number."""

    index: int
    call: Call
    number: int
    opened: float
    ended: float = math.inf
    # When its dispatcher took the desk from the AO.
    staffed: float = math.inf

    @property
    def dispatcher(self):
        return cast.DISPATCHERS[self.call.desk]


class Stay(NamedTuple):
    """Someone's whereabouts from a moment on."""

    at: float
    where: Where
    search: Search | None = None
    car: tuple[str, ...] = ()
    # The group whose GDO counted them, if they travel in its team.
    counted_by: str = ""


class Heard(NamedTuple):
    """A message that left the bot, as an onlooker would see it."""

    at: float
    to: str
    via: str
    code: str | None
    incident: int | None
    text: str
    buttons: tuple


class CallForHelp(NamedTuple):
    """`at` is when it reached the bot. It has no `words` if it was a bare no to "is all well?"."""

    at: float
    name: str
    words: str


@dataclass
class Outage:
    """A time in which a route, or one member's address on it, did not work."""

    kind: str
    route: str
    who: str
    start: float
    end: float = math.inf


@dataclass
class Truth:
    searches: list[Search] = field(default_factory=list)
    stays: dict[str, list[Stay]] = field(default_factory=dict)
    groups: dict[str, str] = field(default_factory=dict)
    writes_on: dict[str, str | None] = field(default_factory=dict)
    # When the bot or a GDO was first told that someone would go, by name and search.
    promises: dict[tuple[str, Search], float] = field(default_factory=dict)
    # When a GDO took on their homeward teams: the time, the group and the incident.
    accepted: list[tuple[float, str, int]] = field(default_factory=list)
    calls_for_help: list[CallForHelp] = field(default_factory=list)
    outages: list[Outage] = field(default_factory=list)
    sent: list[Heard] = field(default_factory=list)
    # Exceptions that the engine set aside, each with its time.
    faults: list[tuple[float, Exception]] = field(default_factory=list)
    tally: Counter = field(default_factory=Counter)

    def stay(self, name, at):
        return next(stay for stay in reversed(self.stays[name]) if stay.at <= at)

    def promised(self, name, search, at):
        return self.promises.get((name, search), math.inf) <= at

    def outages_on(self, route, name, at):
        return [
            o for o in self.outages if o.route == route and o.who in ("", name) and o.start <= at <= o.end
        ]

    def earliest(self, message):
        """How early a message may have been written, given that its route may have kept it waiting."""
        at = message.at
        # A route that times out is tried again a minute later at most.
        while starts := [
            outage.start
            for outage in self.outages
            if outage.who in ("", message.to)
            and outage.route in (message.via, *cast.routes(message.to)[:1])
            and outage.start < at <= outage.end + 60 * (outage.kind == "timeout")
        ]:
            at = min(starts)
        return at
