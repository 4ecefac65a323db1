"""The senses of `vocabulary/answers.toml`, which says what each one holds."""

from enum import StrEnum, auto
from typing import NamedTuple


class Sense(StrEnum):
    UNKNOWN = auto()
    SAYING = auto()
    WORRY = auto()
    YES = auto()
    NO = auto()
    MAYBE = auto()
    DECIDING = auto()
    RESERVE = auto()
    DECLINE = auto()
    LONGING = auto()
    HOMEWARD = auto()
    TURNING = auto()
    HOME = auto()
    ARRIVED = auto()
    HERE = auto()
    NEARLY = auto()
    NOT_LEFT = auto()
    WELL = auto()
    LATE = auto()
    TRAFFIC = auto()
    HELD_UP = auto()
    ACK = auto()
    MOVING = auto()
    ROLLING = auto()
    LEAVING = auto()
    AVAILABLE = auto()
    COMING = auto()
    READYING = auto()
    SEEING_YOU = auto()
    ETA = auto()
    GO = auto()
    COME = auto()
    BE_THERE = auto()
    LEAVE = auto()
    STAY = auto()
    ABSENT = auto()
    TIED = auto()
    BUSY = auto()
    UNTIL = auto()
    OFF = auto()
    NEED = auto()
    ERRAND = auto()
    SELF = auto()
    UNIT = auto()
    OTHER = auto()
    KIN = auto()
    NOT = auto()
    CAN = auto()
    MIGHT = auto()
    WISH = auto()
    PAST = auto()
    IS = auto()
    ALSO = auto()
    LATER = auto()
    REGRET = auto()
    APOLOGY = auto()
    RETRACTION = auto()
    JOKE = auto()
    RELIEF = auto()
    TALK = auto()
    SHORT = auto()
    CALL_ME = auto()
    PROVIDED = auto()
    LUCK = auto()
    WAITING = auto()
    COURTESY = auto()
    HARMLESS = auto()
    PASSING = auto()
    PROMISE = auto()
    REMARK = auto()
    TIME = auto()
    DAY = auto()
    COUNT = auto()
    LINK = auto()
    VAGUE = auto()
    # Another member's name, from the roster.
    NAME = auto()


class Phrase(NamedTuple):
    sense: Sense
    start: int
    end: int
    # Its words, in standard spelling.
    text: str


# Verbs of going that are an answer as they stand, and those that need a "can" or a "will".
STATES = frozenset(
    (Sense.AVAILABLE, Sense.COMING, Sense.MOVING, Sense.ROLLING, Sense.LEAVING, Sense.READYING)
) | {Sense.SEEING_YOU, Sense.LATE, Sense.ARRIVED, Sense.NEARLY}
VERBS = frozenset((Sense.GO, Sense.COME, Sense.BE_THERE, Sense.LEAVE, Sense.STAY))
# What stands between a subject and its verb.
HELPERS = frozenset(
    (Sense.NOT, Sense.CAN, Sense.MIGHT, Sense.WISH, Sense.PAST, Sense.IS, Sense.ALSO, Sense.DAY)
)
SUBJECTS = frozenset((Sense.SELF, Sense.OTHER, Sense.KIN, Sense.NAME))
