"""What must hold across the whole roster, and who cannot be taken off it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bot.model.incident import OUT, Place
from bot.model.members import Member
from bot.model.phrases import fold, listed
from bot.model.readings import Status
from bot.model.world import World
from bot.protocol.core import holders
from bot.protocol.roster.fields import FIELDS, written

# A household may share a phone, an email address or a pager. These say who is speaking or who is meant.
_PERSONAL = {"name": "name", "pin": "PIN", "slack": "Slack id", "telegram": "Telegram id"}


class Clash(NamedTuple):
    field: str
    first: Member
    second: Member

    def explain(self, where: str) -> str:
        """Describe the clash. `where` says where to find the member who has the value already."""
        if self.field == "name":
            return (
                f"There is already a {self.first} ({where})."
                " If they are two people, add a middle initial to tell them apart."
            )
        what = f"{_PERSONAL[self.field]} {written(self.second, self.field)}"
        return f"{what} belongs to {self.first} ({where}), so {self.second} cannot have it too. Change one."


def name_key(member: Member) -> str:
    return fold(member.name)


def clashes(members: Iterable[Member]) -> Iterator[Clash]:
    seen: dict[tuple[str, str], Member] = {}
    for member in members:
        for field in _PERSONAL:
            value = name_key(member) if field == "name" else getattr(member, field)
            if value and (first := seen.setdefault((field, value), member)) is not member:
                yield Clash(field, first, member)


def needed(world: World, member: Member) -> str:
    """Why a member must still be reachable, completing "NAME ...". Empty if they can be retired."""
    for incident in world.incidents.values():
        place = incident.place_of(member.id)
        if place in OUT:
            return f"is out on {incident.name}"
        # Late news of a closed incident, such as a car that is overdue, still goes to its officers.
        if duties := [duty.name for duty in holders.duties_of(incident, member)]:
            late = "" if incident.open else ", which is closed but still takes late replies"
            return f"is {listed(duties)} of {incident.name}{late}"
        # They may have set out without saying so, and would miss the turn-around.
        if incident.open and place is Place.READY and incident.status_of(member.id) is Status.YES:
            return f"has said yes to {incident.name}"
    return ""


def changed_fields(before: Member, after: Member) -> list[str]:
    return [field for field in FIELDS if getattr(before, field) != getattr(after, field)]


def describe_changes(before: Member, after: Member) -> str:
    return "; ".join(
        f"{field} {written(before, field) or 'none'} -> {written(after, field) or 'none'}"
        for field in changed_fields(before, after)
    )
