"""Volunteer hours: on the road, on scene and on duty, with no minute counted twice."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import IntEnum
from itertools import zip_longest
from typing import NamedTuple

from bot.model.incident import OUT, Incident, Place
from bot.model.members import Roster
from bot.model.phrases import fold
from bot.protocol.scene.people import walk_ins

WALK_INS = "Walk-ins"
HEADINGS = ("On scene", "Travel", "Duty", "Total")
KEYS = ("on_scene", "travel", "duty", "total")


class Work(IntEnum):
    """The kinds of volunteer time. A minute that is two of these counts as the first."""

    SCENE = 0
    TRAVEL = 1
    DUTY = 2


class Volunteer(NamedTuple):
    group: str
    name: str
    # Tells namesakes apart: a member's id, or a walk-in's phone.
    key: str


class Stint(NamedTuple):
    incident: int
    work: Work
    start: datetime
    end: datetime
    # Nobody reported its end, so it is counted up to closing, or to now.
    unended: bool = False


@dataclass(frozen=True)
class Hours:
    group: str
    # Empty on a group's line.
    name: str
    people: int
    incidents: frozenset[int]
    by_work: tuple[timedelta, ...]
    unended: bool

    @property
    def total(self) -> timedelta:
        return sum(self.by_work, timedelta())

    @property
    def figures(self) -> list[float]:
        """The totals in hours, in the order of HEADINGS."""
        return [round(length / timedelta(hours=1), 2) for length in (*self.by_work, self.total)]


def by_person(incidents: Iterable[Incident], roster: Roster, now: datetime) -> list[Hours]:
    """Each person's hours, sorted by group and name, with the walk-ins last."""
    stints = defaultdict(list)
    for incident in incidents:
        for volunteer, stint in _stints(incident, roster, incident.closed_at or now):
            stints[volunteer].append(stint)
    order = sorted(stints, key=lambda v: (v.group == WALK_INS, fold(v.group), fold(v.name)))
    return [_add_up(volunteer, stints[volunteer]) for volunteer in order]


def by_group(people: list[Hours]) -> list[Hours]:
    groups = dict.fromkeys(person.group for person in people)
    return [together(group, [person for person in people if person.group == group]) for group in groups]


def together(group: str, people: list[Hours]) -> Hours:
    return Hours(
        group,
        "",
        len(people),
        frozenset(key for person in people for key in person.incidents),
        tuple(sum((person.by_work[work] for person in people), timedelta()) for work in Work),
        any(person.unended for person in people),
    )


def _stints(incident: Incident, roster: Roster, end: datetime) -> Iterator[tuple[Volunteer, Stint]]:
    def member(member_id: int) -> Volunteer:
        return Volunteer(roster[member_id].group, roster[member_id].name, str(member_id))

    def stint(work: Work, start: datetime, until: datetime | None) -> Stint:
        return Stint(incident.id, work, start, max(start, until or end), until is None)

    for member_id, responder in incident.responders.items():
        for visit, following in zip_longest(responder.visits, responder.visits[1:]):
            if visit.place in OUT:
                work = Work.SCENE if visit.place is Place.ONSCENE else Work.TRAVEL
                yield member(member_id), stint(work, visit.at, following.at if following else None)
    for tenure in incident.tenures:
        yield member(tenure.member), stint(Work.DUTY, tenure.start, tenure.end)
    for stay in walk_ins(incident):
        yield Volunteer(WALK_INS, stay.name, stay.phone), stint(Work.SCENE, stay.signed_in, stay.signed_out)


def _add_up(volunteer: Volunteer, stints: list[Stint]) -> Hours:
    covered = [_covered(stint for stint in stints if stint.work <= work) for work in Work]
    return Hours(
        volunteer.group,
        volunteer.name,
        1,
        frozenset(stint.incident for stint in stints),
        tuple(more - less for more, less in zip(covered, [timedelta(), *covered], strict=False)),
        any(stint.unended for stint in stints),
    )


def _covered(stints: Iterable[Stint]) -> timedelta:
    """How much time these take up, however they overlap."""
    total, reached = timedelta(), None
    for stint in sorted(stints, key=lambda each: each.start):
        start = max(stint.start, reached or stint.start)
        reached = max(stint.end, start)
        total += reached - start
    return total
