"""Invented rosters of any size."""

from collections.abc import Iterator
from itertools import cycle, islice
from random import Random

from bot.model.members import Member, Via
from bot.model.phones import read_phone
from bot.settings.conference_file import load_conference

GROUPS = [group.name for group in load_conference().groups]
# Gives every command, in Slack, and is timed in no fan-out.
OFFICER = Member("Alert Officer", GROUPS[0], "IS", ("AO",), slack="U00000001")
ANSWERS = (
    "yes",
    "Y 60",
    "yes, can leave in 20",
    "count me in",
    "can't make it",
    "no",
    "maybe, will know soon",
)


def _phones() -> Iterator[str]:
    """555-0100 to 555-0199 are kept for fiction in every area code."""
    for area in range(501, 990):
        if read_phone(f"{area}5550100"):
            yield from (f"+1{area}555{line:04}" for line in range(100, 200))


def crowd(size: int, via: Via) -> list[Member]:
    """Members who have only this route: a GDO to a group, 6 ICs and 6 DSs, shuffled among the rest."""
    random = Random(size)
    parts: list[tuple[str, str, tuple[str, ...]]] = [(group, "FTL", ("GDO",)) for group in GROUPS]
    parts += [(group, "IC", ()) for group in GROUPS[:6]] + [(group, "IS", ("DS",)) for group in GROUPS[-6:]]
    rest = islice(cycle(GROUPS), size - len(parts))
    parts += [(group, random.choice(("FTL", "FTM", "FTM", "CQ")), ()) for group in rest]
    random.shuffle(parts)
    return [
        Member(
            f"{via.title()} Member{number}",
            *part,
            phone=phone if via is Via.SMS else "",
            slack=f"U{number + 10**7}" if via is Via.SLACK else "",
            telegram=str(number + 7 * 10**6) if via is Via.TELEGRAM else "",
        )
        for number, (part, phone) in enumerate(zip(parts, _phones(), strict=False))
    ]
