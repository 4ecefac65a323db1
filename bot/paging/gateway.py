"""What the outbox asks of a provider."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from bot.model.members import Via
from bot.model.messages import Message
from bot.outbox.parcel import Parcel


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
        """Send a parcel and return the provider's reference for it, or raise SendError."""

    def fits(self, messages: Sequence[Message]) -> bool:
        """Whether two or more messages can go as one."""
        return False

    def cost(self, parcel: Parcel) -> float:
        """How much of the rate a parcel uses, such as its SMS segments."""
        return 1

    def address_rate(self, address: str) -> Rate | None:
        """A further limit for one chat, if the provider has one."""
        return None
