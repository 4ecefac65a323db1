"""`callout demo`."""

import asyncio


def demo() -> None:
    """Try Callout on an invented roster, with no account or token."""
    from bot.drill import terminal

    asyncio.run(terminal.run())
