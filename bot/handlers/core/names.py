"""Finds members' names in what was typed."""

import re

from bot.handlers.core.car_party import CarParty
from bot.model.members import Member
from bot.protocol.core.turn import Turn
from bot.protocol.travel.riders import Party

_LONGEST_NAME = 4


def leading_name(turn: Turn, text: str) -> tuple[Member, str]:
    """The member that a text starts by naming, and the rest of it."""
    words = text.split()
    for length in range(min(len(words), _LONGEST_NAME), 1, -1):
        if turn.roster.matching(name := " ".join(words[:length])):
            return turn.roster.named(name), " ".join(words[length:]).lstrip("-: ")
    return turn.roster.named(words[0].strip(",:;") if words else ""), " ".join(words[1:]).lstrip("-: ")


def names_a_member(turn: Turn, text: str) -> bool:
    return any(turn.roster.matching(word) for word in re.findall(r"[^\W\d]+", text))


def party(
    turn: Turn, sender: Member, text: str, *, bare: str = "with", setting_out: bool = False
) -> tuple[Party, list[str]]:
    """Who is in the car that a report is about, and a sentence for each thing in doubt.

    It reads `for NAME`, `with NAMES`, `without NAME`, `alone`, and guests by name, kind or number.
    `bare` is the word understood before a name that the text starts with. With `setting_out`, looser
    words seat a member too: "grabbing Petra", "me and Jonas". Raises Refused for a `for` that names nobody.
    """
    return CarParty(turn, sender, text, setting_out=setting_out).read(bare)


def travellers(turn: Turn, sender: Member, text: str) -> list[Member]:
    """Every member whom a report names, but for those who it says are not on the road."""
    return CarParty(turn, sender, text, setting_out=True).travellers()
