"""What a reply was understood to say.

Times are local to the `now` given, but at a fixed offset: two times in one named zone would compare by
the wall clock, which is wrong across a clock change.
"""

from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import IntEnum, StrEnum

MAX_LENGTH = 4000


class Status(StrEnum):
    YES = "yes"
    NO = "no"
    MAYBE = "maybe"
    UNCLEAR = "unclear"


class Change(StrEnum):
    """How a group's counts bear on its last report."""

    REPLACE = "replace"
    CORRECT = "correct"  # only the levels named change, including those in `zeroed`
    ADD = "add"


class Distress(IntEnum):
    """How urgently a message needs a person."""

    NONE = 0
    TROUBLE = 1  # needs a person but no alarm: a flat tire
    EMERGENCY = 2  # reports harm or danger to the writer or a companion
    CALL = 3  # asks for rescue outright, so it rings even from someone at home


@dataclass(frozen=True)
class Times:
    eta: datetime | None = None
    # Free from, or leaving at.
    start: datetime | None = None
    until: datetime | None = None
    # "running 15 late": a change to an earlier ETA. Negative when early.
    delay: timedelta | None = None
    # The likeliest meaning of an ETA that could well mean something else. It is offered, and not recorded.
    doubtful_eta: datetime | None = None


@dataclass(frozen=True)
class MemberReading:
    status: Status
    times: Times = Times()
    # The writer is on the road now: "omw", "rolling", "leaving now".
    moving: bool = False
    # A phone wrote it: a reaction or an auto-reply.
    automatic: bool = False
    # A yes for later, with no hour given: "not tonight, but I can tomorrow".
    later: bool = False
    # With an unclear status: the answer that it sounds like, which is offered and not acted on.
    guess: "MemberReading | None" = None
    # Why that is only a guess.
    doubt: str = ""


class Move(StrEnum):
    """What a report of travel says. Each value is the command that records it."""

    LEAVING = "enroute"
    ARRIVED = "onscene"
    HOMEWARD = "homeward"
    HOME = "home"
    CHECK_IN = "checkin"
    NOT_LEFT = "notyet"
    ACK = "ack"


@dataclass(frozen=True)
class News:
    """Where the writer says that they are."""

    move: Move | None = None
    # It explains enough of the message to be acted on. Otherwise it may only be offered.
    sure: bool = False
    # It names neither end of the trip: "here", "turning around".
    bare: bool = False
    # Whoever it names is in the car: "taking Tess home".
    lift: bool = False


@dataclass(frozen=True)
class GroupReading:
    # Non-zero counts by training level. Empty means nobody; None means unclear.
    counts: dict[str, int] | None
    names: tuple[str, ...] = ()
    times: Times = Times()
    change: Change = Change.REPLACE
    zeroed: tuple[str, ...] = ()
    # No counts, but new times that are clearly the group's: "we are now leaving 1900".
    times_only: bool = False
    # What it may say, to be offered and not acted on. `counts` is then None.
    guess: "GroupReading | None" = None
    # The words, as typed, that kept it from being firm.
    unexplained: tuple[str, ...] = ()
