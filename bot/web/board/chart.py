"""How many people are available over the next three days."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from bot.model.incident import Incident
from bot.protocol.callout import group_reports
from bot.protocol.core.turn import Turn

HOURS, BARS = 3, 25


class Offer(NamedTuple):
    people: int
    start: datetime | None
    until: datetime | None


class Bar(NamedTuple):
    start: datetime
    firm: int
    # Those who did not say how long they can stay.
    open_ended: int

    @property
    def total(self) -> int:
        return self.firm + self.open_ended


def _offers(turn: Turn, incident: Incident) -> Iterator[Offer]:
    """Who is available: each group's report, else its members' answers, so nobody is counted twice."""
    for group, state in incident.groups.items():
        if report := state.report:
            yield Offer(sum(report.counts.values()), report.eta or report.etd, report.until)
        else:
            for member in group_reports.available(turn, incident, group):
                answer = incident.responders[member.id]
                yield Offer(1, answer.eta or answer.start, answer.until)


def bars(turn: Turn, incident: Incident) -> list[Bar]:
    """The chart's bars. Each counts whoever is available for any of its hours."""
    offers, now, length = list(_offers(turn, incident)), turn.local_now, timedelta(hours=HOURS)
    # Local arithmetic, so that midnight stays between two bars when the clocks change.
    first = now.replace(hour=now.hour - now.hour % HOURS, minute=0, second=0, microsecond=0)
    found = []
    for start in (first + length * number for number in range(BARS)):
        begun = [offer for offer in offers if offer.start is None or offer.start < start + length]
        firm = sum(offer.people for offer in begun if offer.until and offer.until > max(start, now))
        found.append(Bar(start, firm, sum(offer.people for offer in begun if offer.until is None)))
    return found
