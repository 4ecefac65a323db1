"""Reads how urgently a volunteer's message needs a person."""

import re

from bot.model.readings import MAX_LENGTH, Distress

_DENIED = re.compile(r"\b(no|not|nobody|family|work|passed|subject|the(?= sos))\b( \w+){0,2} $")
_LEVELS = {
    Distress.CALL: r"sos|mayday|^emergency(?! contact)|send help|help me|call 911|help help|^help ?!",
    Distress.EMERGENCY: r"crash(ed)?|wrecked|ditch|rolled|hit a \w+|on fire|injur\w+|hurt|fell(?! asleep)"
    r"|bleeding|chest pains?|unconscious|trapped|ambulance|broken? (\w+ )?(ankle|leg|arm)|(are|am) lost",
    Distress.TROUBLE: r"^help\W*$|flat|broke down|out of gas|stuck|wrong turn|pulled over",
}


def read_distress(text: str) -> Distress:
    """The most urgent thing that the text reports."""
    text = text[:MAX_LENGTH].lower().strip()
    for level, pattern in _LEVELS.items():
        for found in re.finditer(rf"\b(?:{pattern})(?!\w)", text):
            if not _DENIED.search(text[: found.start()][-60:]):
                return level
    return Distress.NONE
