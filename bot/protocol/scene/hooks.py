"""All that dispatch's rules know of task assignment."""

from collections.abc import Callable

from bot.protocol.incident import Incident
from bot.protocol.members import Member
from bot.protocol.messages import Button
from bot.protocol.turn import Turn

# Deadline kinds, and what each does when due.
ACTIONS: dict[str, Callable[[Turn, Incident, str], None]] = {}


def settle(turn: Turn, incident: Incident) -> None:
    """Runs after every turn, for each open incident."""


def unaccounted(turn: Turn, incident: Incident) -> list[str]:
    """Why dispatch cannot close, a sentence each."""
    return []


def owed(turn: Turn, incident: Incident, member: Member) -> list[tuple[str, tuple[Button, ...]]]:
    return []


def can_do(turn: Turn, incident: Incident, member: Member) -> list[str]:
    """Lines for help, without the `/callout`."""
    return []


def board_lines(turn: Turn, incident: Incident) -> list[str]:
    return []
