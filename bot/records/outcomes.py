"""How an incident went: its deadlines, how far its pages reached, and what the ACA ruled."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from statistics import median

from bot.model.log import Entry, Kind, Progress
from bot.model.members import Via
from bot.records.incident_data import Delivery, IncidentData

_RULING = "ACA ruling: "
_COUNTED = "Counted team: "
_SENT = (Progress.SENT, Progress.DELIVERED)


@dataclass(frozen=True)
class RouteReach:
    via: Via
    members: int
    sent: int
    delivered: int
    failed: int
    # Pages that left by this route and were answered, by whichever route.
    answered: int
    median_answer: timedelta | None
    errors: dict[str, int]


def reach_by_route(data: IncidentData) -> list[RouteReach]:
    """How far pages got on each route that was tried. Reserve and dropped routes are left out."""
    tried: dict[Via | None, list[Delivery]] = defaultdict(list)
    for delivery in data.deliveries:
        if delivery.progress in (*_SENT, Progress.FAILED):
            tried[delivery.via].append(delivery)
    return [_reach(via, tried[via]) for via in Via if via in tried]


def _reach(via: Via, tried: list[Delivery]) -> RouteReach:
    sent = [delivery for delivery in tried if delivery.progress in _SENT]
    waits = [max(0.0, (d.answered_at - (d.sent_at or d.at)).total_seconds()) for d in sent if d.answered_at]
    return RouteReach(
        via,
        members=len({delivery.member for delivery in tried}),
        sent=len(sent),
        delivered=sum(delivery.progress is Progress.DELIVERED for delivery in sent),
        failed=len(tried) - len(sent),
        answered=len(waits),
        median_answer=timedelta(seconds=median(waits)) if waits else None,
        errors=dict(Counter(d.error for d in tried if d.progress is Progress.FAILED).most_common()),
    )


def never_reached(data: IncidentData) -> dict[int, list[str]]:
    """Members whose every page failed and who were never heard from, with the reasons."""
    reached = {d.member for d in data.deliveries if d.progress in _SENT or d.answered_at}
    reasons: dict[int, dict[str, None]] = defaultdict(dict)
    for d in data.deliveries:
        if d.progress is Progress.FAILED and d.member not in reached:
            reasons[d.member][f"{d.via}: {d.error}" if d.via else d.error] = None
    return {member_id: list(theirs) for member_id, theirs in reasons.items()}


@dataclass(frozen=True)
class Ruling:
    at: datetime | None
    by: str
    text: str


def rulings(data: IncidentData) -> list[Ruling]:
    """The ACA's rulings, from the log where possible: it has times, authors and other incidents' rulings."""
    logged = [
        Ruling(entry.at, entry.author, entry.text.removeprefix(_RULING))
        for entry in data.entries
        if entry.kind is Kind.DECISION and entry.text.startswith(_RULING)
    ]
    texts = {ruling.text for ruling in logged}
    return logged + [Ruling(None, "", text) for text in data.incident.rulings if text not in texts]


def counted_movements(data: IncidentData) -> list[Entry]:
    """What was reported of teams known only by a count. The state forgets one that is home."""
    return [
        replace(entry, text=entry.text.removeprefix(_COUNTED))
        for entry in data.entries
        if entry.kind is Kind.MOVEMENT and entry.text.startswith(_COUNTED)
    ]
