"""Which stored member each row of a file is. History and linked accounts follow the match."""

from collections import Counter, defaultdict
from collections.abc import Collection

from bot.model.members import Member, Roster
from bot.protocol.roster.rules import name_key

_MARKS = ("email", "pin", "phone", "slack", "telegram", "pager")


def match(members: list[Member], roster: Roster, groups: Collection[str]) -> dict[int, Member]:
    """Match rows to stored members, by position in `members`. `groups` are those the file covers."""
    current = {name_key(member): member for member in roster}
    retired = {name_key(member): member for member in roster.by_id.values() if member.retired}
    matched = {}
    for index, member in enumerate(members):
        stored = current.get(name_key(member)) or retired.get(name_key(member))
        if stored and (stored.group in groups or not _namesakes(member, stored)):
            matched[index] = stored
    taken = {stored.id for stored in matched.values()}
    missing = [stored for stored in roster if stored.id not in taken and stored.group in groups]
    return matched | _renamed({i: m for i, m in enumerate(members) if i not in matched}, missing)


def _renamed(new: dict[int, Member], missing: list[Member]) -> dict[int, Member]:
    holders = defaultdict(list)
    for stored in missing:
        for mark in _marks(stored):
            holders[mark].append(stored)
    claims = Counter(mark for member in new.values() for mark in _marks(member))
    pairs = {}
    for index, member in new.items():
        marks = [mark for mark in _marks(member) if claims[mark] == 1 and len(holders[mark]) == 1]
        likely = {holders[mark][0] for mark in marks if _same_person(member, holders[mark][0])}
        if len(likely) == 1:
            pairs[index] = likely.pop()
    wanted = Counter(pairs.values())
    return {index: stored for index, stored in pairs.items() if wanted[stored] == 1}


def _marks(member: Member) -> list[tuple[str, str]]:
    return [(field, value) for field in _MARKS if (value := getattr(member, field))]


def _agreement(member: Member, stored: Member) -> list[bool]:
    return [value == getattr(stored, field) for field, value in _marks(member) if getattr(stored, field)]


def _namesakes(member: Member, stored: Member) -> bool:
    agreement = _agreement(member, stored)
    return bool(agreement) and not any(agreement)


def _same_person(member: Member, stored: Member) -> bool:
    """Whether enough details agree for this to be the stored member.

    A PIN or a phone alone may have passed to a newcomer, who must not inherit the leaver's accounts.
    """
    agreement = _agreement(member, stored)
    same_first_name = name_key(member).split()[:1] == name_key(stored).split()[:1]
    return sum(agreement) + same_first_name > agreement.count(False)
