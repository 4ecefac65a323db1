"""Faults of the bot or a provider, which the administrators must hear of."""

from dataclasses import replace
from datetime import timedelta

from bot.model.log import Kind
from bot.model.members import Via
from bot.model.messages import Priority
from bot.protocol.core import holders, rate_limits
from bot.protocol.core.turn import Turn

QUIET = timedelta(hours=1)


def report(turn: Turn, text: str, via: Via | None = None) -> None:
    """Tell administrators and dispatch of a fault, at most hourly, on a route that is not `via`."""
    if not rate_limits.take(turn, f"trouble/{via or text}", 1, QUIET):
        return
    turn.log(None, Kind.NOTE, text)
    dispatch = [
        member for incident in turn.world.open_incidents for member in holders.dispatch(turn, incident)
    ]
    first = len(turn.pages)
    turn.tell(
        holders.administrators(turn) + dispatch, None, text, priority=Priority.DISPATCH, author_too=True
    )
    turn.pages[first:] = [
        replace(
            page, routes=tuple(route for route in page.routes if route not in (via, Via.VOICE)) or page.routes
        )
        for page in turn.pages[first:]
    ]
