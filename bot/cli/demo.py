"""`callout demo`."""

import asyncio
import contextlib
import os
import sys
import threading
import webbrowser
from typing import Annotated

import typer


def demo(
    terminal: Annotated[bool, typer.Option("--terminal", help="Play here, not in a browser.")] = False,
) -> None:
    """Try Callout in the drill room, on an invented roster, with no account or token."""
    # Imported here so that the other commands start without them.
    if terminal:
        from bot.drill.terminal import run

        asyncio.run(run())
        return
    from bot.web.room import serve

    # On Windows, Ctrl-C arrives as this and not as a signal to the loop.
    with contextlib.suppress(KeyboardInterrupt):
        asyncio.run(serve(_port(), _ready))


def _port() -> int | None:
    """From the environment alone: the PORT in .env is the real bot's."""
    text = os.environ.get("PORT", "").strip()
    if text.isdecimal() and len(text) <= 5 and 0 < int(text) < 65536:
        return int(text)
    if text:
        typer.echo("PORT is not a number from 1 to 65535, so it is ignored.", err=True)
    return None


def _ready(url: str) -> None:
    typer.echo(f"Drill room: {url}/")
    typer.echo("The roster is invented and nobody is paged. Ctrl-C stops it.")
    desktop = sys.platform in ("darwin", "win32") and "SSH_CONNECTION" not in os.environ
    if sys.stdout.isatty() and (desktop or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        # Some browsers do not return until they are closed.
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
