"""Hands one parcel to a gateway, as a courier would."""

import pytest

from bot.model.messages import Message, Priority
from bot.outbox.parcel import Item, Parcel, SendError
from bot.settings.environment import Settings

CALLOUT = Message(
    "333 Full callout: Overdue hiker, Old Rag\nSay whether you can go.",
    short="333 Full callout: Overdue hiker, Old Rag.",
    callback="+14345550101",
    numeric="333-434-555-0101",
    private="Medical: diabetic",
)


def settings_of(**values):
    return Settings(**{name.lower(): value for name, value in values.items()})


async def send(gateway, address, *messages, priority=Priority.EVERYONE, context="", replaces="", live=False):
    items = tuple(Item(1, 1, message, None, priority) for message in messages or [CALLOUT])
    return await gateway.send(
        Parcel(1, gateway.via, str(address), context, "Vera Lund", 1, 1, items, live, replaces)
    )


async def refusal(*arguments, **options):
    with pytest.raises(SendError) as raised:
        await send(*arguments, **options)
    return raised.value
