"""The senses of `vocabulary/answers.toml`, which says what each one holds."""

from enum import StrEnum, auto
from functools import cache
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


@cache
def senses(names: str) -> frozenset[Sense]:
    return frozenset(map(Sense, names.split()))


# Verbs of going that are an answer as they stand, and those that need a "can" or a "will".
STATES = senses("available coming moving rolling leaving readying seeing_you late arrived nearly")
VERBS = senses("go come be_there leave stay")
# What stands between a subject and its verb.
HELPERS = senses("not can might wish past is also day")
SUBJECTS = senses("self other kin name")
EXCUSES = senses("absent busy tied")
DELAYS = senses("late traffic held_up")
