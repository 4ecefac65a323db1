"""Slack's ids, and how a message or a thread is written in a reference."""

from typing import NamedTuple


class Place(NamedTuple):
    """A channel, or one message in it. As text it is stored, in references and in `Said.context`."""

    channel: str
    ts: str = ""

    def __str__(self) -> str:
        return f"{self.channel}:{self.ts}" if self.ts else self.channel

    @classmethod
    def read(cls, text: str) -> "Place":
        channel, _, ts = text.partition(":")
        return cls(channel, ts)


def is_user(address: str) -> bool:
    return address.startswith(("U", "W"))


def is_dm(channel: str) -> bool:
    return channel.startswith("D")
