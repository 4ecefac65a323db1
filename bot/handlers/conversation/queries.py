"""Questions in plain words that the bot can answer."""

from bot.handlers.core.grammar import Words
from bot.model.members import Member
from bot.model.phrases import fold
from bot.protocol.core.turn import Turn


def read(turn: Turn, member: Member, text: str) -> Words | None:
    """The command that answers a question."""
    return Words("where", "", slash=False) if fold(text) in ("where", "directions") else None
