"""Local times on paper: no longer than they need be, and never ambiguous."""

from dataclasses import dataclass
from datetime import datetime
from zoneinfo import ZoneInfo


@dataclass(frozen=True)
class Times:
    zone: ZoneInfo
    first: datetime
    last: datetime

    def short(self, moment: datetime | None) -> str:
        """The time, with the date if the incident crosses midnight, and the zone if the clocks change."""
        if moment is None:
            return ""
        local, first, last = (each.astimezone(self.zone) for each in (moment, self.first, self.last))
        day = "" if first.date() == local.date() == last.date() else f"{local.day} {local:%b} "
        steady = first.utcoffset() == local.utcoffset() == last.utcoffset()
        twice = local.replace(fold=0).utcoffset() != local.replace(fold=1).utcoffset()
        return f"{day}{local:%H:%M}" + ("" if steady and not twice else f" {local:%Z}")

    def full(self, moment: datetime | None) -> str:
        if moment is None:
            return ""
        local = moment.astimezone(self.zone)
        return f"{local:%a} {local.day} {local:%b %Y, %H:%M %Z}"

    def iso(self, moment: datetime | None) -> str:
        return moment.astimezone(self.zone).isoformat(timespec="seconds") if moment else ""
