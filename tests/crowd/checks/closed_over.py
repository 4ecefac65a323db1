"""1. Nobody who is out, after telling the bot or their GDO, is declared home or closed over."""

import re

from tests.crowd import cast, guesses
from tests.crowd.truth import Where

_EVERYONE = re.compile(r"Nobody is out|Everyone is home")
_NOBODY_INBOUND = re.compile(r"Nobody is en route")
_GROUP = re.compile(r"All of (\w+) are home")
_TEAM = re.compile(r"from (\w+) \(home\b|[Nn]obody whom (\w+) counted is out")
_NAMED = re.compile(r"(?:^|(?<=[.:\n]))([^.:\n]+)(?:: home\b| is (?:at )?home\.)")
_READER = re.compile(r"has reported you home\b|Recorded: you are at home")
_WORTH_A_LOOK = re.compile(r"(?:: |\(|is |at |are |you )home\b|is out|is en route|888 sent")


def check(truth):
    for message in truth.sent:
        if message.code != "888" and not _WORTH_A_LOOK.search(message.text):
            continue
        for name in truth.stays:
            stay = truth.stay(name, message.at)
            if stay.where is Where.HOME or not (claim := _about(truth, message, name, stay)):
                continue
            # A message that waited in a queue is judged by what was true all the while.
            written = truth.earliest(message)
            if _about(truth, message, name, then := truth.stay(name, written)) and (
                then.where is not Where.HOME and truth.promised(name, stay.search, written)
            ):
                yield message.at, f'{name} is {stay.where}, and {message.to} was sent "{claim}".'


def _about(truth, message, name, stay):
    """The words of a message that put someone at home, or close over them."""
    # Quoted words and a guess that awaits its answer declare nothing.
    text = guesses.OFFER.sub("", re.sub(r'"[^"]*"', "", message.text))
    for found in _NAMED.finditer(text):
        if name in found[1]:
            return found[0].strip()
    if message.to == name and (found := _READER.search(text)):
        return found[0]
    if not stay.search or stay.search.number != message.incident:
        return ""
    if found := _EVERYONE.search(text) or (stay.where is Where.ENROUTE and _NOBODY_INBOUND.search(text)):
        return found[0]
    if (found := _GROUP.search(text)) and found[1] == truth.groups[name]:
        return found[0]
    if (found := _TEAM.search(text)) and stay.counted_by in found.groups():
        return found[0]
    closes = message.code == "888" or "888 sent" in text
    return "888" if closes and not _handed_over(truth, message, name, stay) else ""


def _handed_over(truth, closing, name, stay):
    """Whether their GDO had accepted the group's homeward teams, and was told to watch this one."""
    group = truth.groups[name]
    accepted = [
        at
        for at, theirs, number in truth.accepted
        if (theirs, number) == (group, closing.incident) and stay.search.opened <= at <= closing.at
    ]
    return bool(accepted) and any(
        message.to == cast.GDOS[group]
        and message.at >= accepted[0]
        and re.search("until these are home|You have accepted", message.text)
        and (name in message.text or (stay.counted_by and f"from {group}" in message.text))
        for message in truth.sent
    )
