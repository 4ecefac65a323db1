"""What the outbox asks of a provider."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from bot.protocol.members import Via
from bot.protocol.messages import Message, Priority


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


@dataclass(frozen=True)
class Rate:
    per_second: float
    burst: float = 1


class Gateway(ABC):
    """Sends once and reports. Retries, pacing and the next route are the courier's job."""

    via: Via
    rate: Rate = Rate(10, burst=10)
    workers: int = 8
    timeout: float = 10

    @abstractmethod
    async def send(self, parcel: Parcel) -> str:
        """Return the provider's reference for the message, or raise SendError."""

    def fits(self, messages: Sequence[Message]) -> bool:
        """Whether two or more messages can go as one."""
        return False

    def cost(self, parcel: Parcel) -> float:
        """How much of the rate a parcel uses, such as its SMS segments."""
        return 1

    def address_rate(self, address: str) -> Rate | None:
        """A further limit for one chat, if the provider has one."""
        return None
