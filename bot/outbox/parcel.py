"""What the outbox hands to a provider, and how a provider says that it failed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Protocol

from bot.model.members import Via
from bot.model.messages import Message, Priority


@dataclass(frozen=True)
class Item:
    """One page in a parcel."""

    row: int
    page: int
    message: Message
    code: str | None
    priority: Priority


@dataclass(frozen=True)
class Parcel:
    """The pages due to one address at one moment, to go as one message."""

    id: int
    via: Via
    address: str
    context: str
    # A roster name, `#channel`, `#GROUP`, or a stranger's address.
    recipient: str
    member: int | None
    incident: int | None
    items: tuple[Item, ...]
    live: bool = False
    # The reference of the message to edit, for a live board that has been posted before.
    replaces: str = ""
    # When it was handed to the provider, which is when its pages count as having left.
    claimed_at: datetime | None = None

    @property
    def messages(self) -> list[Message]:
        return [item.message for item in self.items]


class SendError(Exception):
    """The reason is shown to dispatch, so it is plain words with no token or number in it."""

    def __init__(self, reason: str, *, permanent: bool = False, retry_after: float | None = None) -> None:
        super().__init__(reason)
        self.reason = reason
        self.permanent = permanent
        self.retry_after = retry_after


class Carrier(Protocol):
    """What the outbox must know of a provider to pack its parcels."""

    via: Via

    def fits(self, messages: Sequence[Message]) -> bool:
        """Whether two or more messages can go as one."""
