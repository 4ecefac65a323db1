"""ICS 211, the check-in list: one row for each time that somebody went out."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from bot.model.incident import Place, Visit
from bot.model.members import Member
from bot.model.phones import show_phone
from bot.protocol.scene.people import walk_ins
from bot.records import headers
from bot.records.incident_data import IncidentData
from bot.records.pdf import Box, Column, Strong


@dataclass(frozen=True)
class CheckIn:
    name: str
    kind: str
    agency: str = ""
    home_unit: str = ""
    phone: str = ""
    leader: str = ""
    travel: str = ""
    assignment: str = ""
    qualifications: str = ""
    departed: datetime | None = None
    # None for somebody who turned around, or is still on the way.
    arrived: datetime | None = None
    left: datetime | None = None
    home: datetime | None = None


def check_ins(data: IncidentData) -> list[CheckIn]:
    """The check-in rows in order of arrival, then those who did not arrive."""
    incident, found = data.incident, []
    for member_id, responder in incident.responders.items():
        member, car = data.roster[member_id], incident.car_of(member_id)
        trips = [_of_member(data, member, trip) for trip in _trips(responder.visits)]
        found += trips
        if trips and car and car.members[:1] == [member_id]:
            # Nobody reports for a guest, so they take the times of their car.
            unknown = replace(trips[-1], agency="", home_unit="", phone="", assignment="", qualifications="")
            found += [replace(unknown, name=guest, kind="Guest") for guest in car.guests]
    found += [
        CheckIn(
            stay.name,
            "Walk-in",
            stay.organisation,
            phone=stay.phone,
            qualifications=stay.qualifications,
            arrived=stay.signed_in,
            left=stay.signed_out,
        )
        for stay in walk_ins(incident)
    ]
    return sorted(found, key=lambda row: (not row.arrived, row.arrived or row.departed or data.now))


def _trips(visits: list[Visit]) -> Iterator[dict[Place, datetime]]:
    """When each place was reached, in each journey out and back."""
    trip: dict[Place, datetime] = {}
    order = list(Place)
    for visit in visits:
        if trip and order.index(visit.place) <= max(map(order.index, trip)):
            # Whoever sets out again from the scene has left it.
            yield trip if Place.HOME in trip else {Place.HOMEWARD: visit.at} | trip
            trip = {}
        if visit.place is not Place.READY and (trip or visit.place is not Place.HOME):
            trip[visit.place] = visit.at
    if trip:
        yield trip


def _of_member(data: IncidentData, member: Member, trip: dict[Place, datetime]) -> CheckIn:
    incident, scene = data.incident, data.incident.scene
    car = incident.car_of(member.id)
    posts = [tenure.duty.name for tenure in incident.tenures if tenure.member == member.id]
    posts += [officer.name for officer, holder in scene.officers.items() if holder == member.id]
    posts += [f"team {task.team}" for task in scene.tasks.values() if f"m{member.id}" in task.people]
    return CheckIn(
        member.name,
        member.level,
        data.conference.name,
        member.group,
        member.phone,
        leader=data.name(car.members[0]) if car and car.members else "",
        travel="Car" if Place.ENROUTE in trip else "",
        assignment=", ".join(dict.fromkeys(posts)),
        qualifications=", ".join((member.level, *member.skills)),
        departed=trip.get(Place.ENROUTE),
        arrived=trip.get(Place.ONSCENE),
        left=trip.get(Place.HOMEWARD) or trip.get(Place.HOME),
        home=trip.get(Place.HOME),
    )


def pdf(data: IncidentData) -> bytes:
    rows, short = check_ins(data), data.times.short
    sheet = headers.paper(data, "ICS 211 Check-in list", landscape=True)
    sheet.boxes(
        *headers.incident_boxes(data),
        Box("Check-in location", "Base", 0.6),
        Box("Start date and time", data.times.full(data.incident.opened_at)),
    )
    sheet.gap()
    widths = {
        "Agency": 5.5, "Kind": 4.2, "Name": 11, "Check-in": 6, "Leader": 9, "No.": 2.5, "Contact": 7.5,
        "Home unit": 5.8, "Departure point, time": 6.2, "Travel": 3.8, "Assignment": 6.5,
        "Qualifications": 7.5, "Check-out": 6,
    }  # fmt: skip
    sheet.table(
        [Column(heading, width) for heading, width in widths.items()],
        (
            (
                *(row.agency, row.kind, Strong(row.name), short(row.arrived), row.leader, "1", _phone(row)),
                *(row.home_unit, short(row.departed), row.travel, row.assignment, row.qualifications),
                short(row.left),
            )
            for row in rows
            if row.arrived
        ),
        empty="Nobody has checked in.",
    )
    if others := [row for row in rows if not row.arrived]:
        sheet.heading("Set out, and did not check in")
        sheet.table(
            [
                Column("Name", 2),
                *map(Column, ("Kind", "Home unit", "Contact", "Departed", "Turned back", "Home")),
            ],
            (
                (
                    *(Strong(row.name), row.kind, row.home_unit, _phone(row)),
                    *map(short, (row.departed, row.left, row.home)),
                )
                for row in others
            ),
        )
    headers.sign(sheet, data)
    return sheet.finish()


def csv(data: IncidentData) -> bytes:
    iso = data.times.iso
    headings = "agency kind name check_in leader people contact home_unit departed travel assignment"
    rows = (
        (
            *(row.agency, row.kind, row.name, iso(row.arrived), row.leader, "1", _phone(row), row.home_unit),
            *(
                iso(row.departed),
                row.travel,
                row.assignment,
                row.qualifications,
                iso(row.left),
                iso(row.home),
            ),
        )
        for row in check_ins(data)
    )
    return headers.csv(data, (*headings.split(), "qualifications", "check_out", "home"), rows)


def _phone(row: CheckIn) -> str:
    return show_phone(row.phone) if row.phone else ""
