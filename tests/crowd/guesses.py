"""What a person takes the bot's "Sounds like ..." to mean."""

import re
from typing import NamedTuple

from tests.crowd import cast

OFFER = re.compile(r"Sounds like (.+?)[.?](?= Reply Y|\n|$)")
# The first that fits is the meaning. Those that are movements are the verbs that record them.
_MEANINGS = {
    "find": r"\bfind\b|\bfound\b|\b44[123]\b",
    "notyet": r"not (?:yet )?left|not yet|notyet",
    "no": r"^(?:an? )?no\b|not available|unavailable|not coming|not going|cannot (?:go|come)",
    "maybe": r"\bmaybe\b",
    "homeward": r"homeward|(?:way|heading|headed|going|driving|leaving for) home|turn\w* (?:a?round|back)",
    "onscene": r"on ?scene|(?:at|reached) base",
    "enroute": r"en ?route|on (?:the|your|their) (?:road|way)|(?:left|leaving) for base|set(?:ting)? out",
    "home": r"\bhome\b",
    "checkin": r"check(?:ing)?[- ]?in|all (?:is )?well|\blate\b|delay|new ETA",
    "yes": r"\byes\b|available|can go",
    "time": r"^ETA\b",
}


class Guess(NamedTuple):
    # One of `_MEANINGS`, or "" if the reader cannot tell.
    meaning: str
    words: str
    members: list[str]
    groups: list[str]


def read(message):
    """The guess that a message offers, if it offers one."""
    found = OFFER.search(message.text)
    if not (found and any("pick " in button.command for button in message.buttons)):
        return None
    words = found[1]
    meaning = next((key for key, pattern in _MEANINGS.items() if re.search(pattern, words, re.I)), "")
    return Guess(
        meaning,
        words,
        [name for name in cast.MEMBERS if re.search(rf"\b{name.split()[0]}\b", words)],
        [group for group in cast.GDOS if re.search(rf"\b{group}\b", words)],
    )
