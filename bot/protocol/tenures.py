"""Who held each duty, and when. The incident itself knows only who holds it now."""

from datetime import datetime
from typing import TYPE_CHECKING

from pydantic import BaseModel

from bot.protocol.conference import Duty

if TYPE_CHECKING:
    from bot.protocol.incident import Incident


class Tenure(BaseModel):
    duty: Duty
    member: int
    start: datetime
    end: datetime | None = None


def held(incident: "Incident") -> list[tuple[Duty, int]]:
    """Closing releases everyone."""
    if not incident.open:
        return []
    of_groups = [
        (duty, member_id)
        for state in incident.groups.values()
        for duty, member_id in ((Duty.GDO, state.gdo), (Duty.GR, state.gr))
        if member_id is not None
    ]
    return [*incident.duties.items(), *of_groups]


def settle(tenures: list[Tenure], holding: list[tuple[Duty, int]], now: datetime) -> None:
    """End the tenures of those who have let go, and begin those of the new holders."""
    running = {(tenure.duty, tenure.member): tenure for tenure in tenures if tenure.end is None}
    for key, tenure in running.items():
        if key not in holding:
            tenure.end = now
    tenures += [Tenure(duty=key[0], member=key[1], start=now) for key in holding if key not in running]
