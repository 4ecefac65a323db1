"""`callout demo`: serves the drill room, or plays in the terminal."""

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
    # Each is imported here, so that neither waits for the other to load.
    if terminal:
        from bot.drill.terminal import run

        asyncio.run(run())
        return
    from bot.web.room import serve

    # On Windows, Ctrl-C arrives as this and not as a signal to the loop.
    with contextlib.suppress(KeyboardInterrupt):
        asyncio.run(serve(_port(), _ready))


def _port() -> int | None:
    """Return PORT from the environment, if valid. `.env` is not read, since its PORT is the real bot's."""
    text = os.environ.get("PORT", "").strip()
    if text.isdecimal() and len(text) <= 5 and 0 < int(text) < 65536:
        return int(text)
    if text:
        typer.echo("PORT is not a number from 1 to 65535, so it is ignored.", err=True)
    return None


def _ready(url: str) -> None:
    """Print the room's address, and open it in a browser if there is a terminal and a display."""
    typer.echo(f"Drill room: {url}/")
    typer.echo("The roster is invented and nobody is paged. Ctrl-C stops it.")
    desktop = sys.platform in ("darwin", "win32") and "SSH_CONNECTION" not in os.environ
    if sys.stdout.isatty() and (desktop or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        # Some browsers do not return until they are closed.
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
