"""Decides what an edited message says. New words must be heard, but no command may run twice."""

import re

from bot.handlers.conversation.registry import BY_VERB
from bot.handlers.core.grammar import read_command

# Words, signed numbers and emoji. Case, spacing and punctuation change no meaning.
_TOKEN = re.compile(r"-?\d+|\w+|[^\x00-\u206f]")
# The commands in which people speak of themselves or their team, and so may report trouble.
_REPORTS = {"ack", "avail", "enroute", "checkin", "onscene", "homeward", "home", "position", "radio", "help"}


def same_words(before: str, after: str) -> bool:
    """Whether an edit left the words alone, as when a link gains a preview."""
    return _TOKEN.findall(before.casefold()) == _TOKEN.findall(after.casefold())


def as_heard(text: str) -> str:
    """The text to give the rules for an edited message. Empty if it must be ignored.

    Free text and `sos` pass as they are. A report becomes plain words, so that "/checkin we crashed"
    is read without the command running again. Any other command is ignored.
    """
    words = read_command(text)
    if words is None or words.verb == "sos":
        return text
    is_command = words.verb in BY_VERB or words.verb[:1].isdecimal()
    return "" if is_command and words.verb not in _REPORTS else f"Edited: {text}"
