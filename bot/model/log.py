"""Log entries, what became of pages, and the rules' questions about both."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from bot.model.members import Via


class Kind(StrEnum):
    PAGE = "page"
    ANSWER = "answer"
    DECISION = "decision"
    MOVEMENT = "movement"
    CALL = "call"
    NOTE = "note"
    DEADLINE = "deadline"
    EMERGENCY = "emergency"


@dataclass(frozen=True)
class Entry:
    """One line of the log. `author` is empty when the bot acted by itself."""

    at: datetime
    incident: int | None
    kind: Kind
    author: str
    text: str
    to: str = ""


class Progress(StrEnum):
    STANDBY = "standby"  # used only if an earlier route fails
    QUEUED = "queued"
    SENDING = "sending"
    SENT = "sent"
    DELIVERED = "delivered"
    FAILED = "failed"
    DROPPED = "dropped"


LEFT = (Progress.SENDING, Progress.SENT, Progress.DELIVERED)


@dataclass(frozen=True)
class Attempt:
    """One route of one page."""

    member: int | None
    recipient: str
    code: str | None
    # None for a member who has no route at all.
    via: Via | None
    progress: Progress
    error: str
    answered: bool


@dataclass(frozen=True)
class Stop:
    """Drop what is still queued under a topic, for one member or for all."""

    topic: str
    member: int | None = None
    answered: bool = False
    since: int = 0
    # Spares the pages that had not left by then, since an answer is only to what was seen.
    left_by: datetime | None = None


@dataclass(frozen=True)
class Seen:
    """The newest page under a topic that had left for a member when they wrote."""

    member: int
    topic: str
    made_at: datetime
    left_at: datetime
    page: int
    # It left by more than a call or an email, which may have gone unnoticed.
    as_text: bool


@dataclass(frozen=True)
class AttemptsLookup:
    """The rules cannot read the database, so they leave a question and what to do with its answer."""

    topics: tuple[str, ...]
    since: int
    then: Callable[[list[Attempt]], None]


@dataclass(frozen=True)
class LogLookup:
    incident: int | None
    last: int
    then: Callable[[list[Entry]], None]
