"""The operations log and the marks on the status map."""

from datetime import datetime, timedelta

from bot.model.incident import Incident
from bot.model.log import Kind
from bot.model.messages import Priority
from bot.model.phrases import excerpt, fold, sentences, stopped
from bot.model.refusal import Refused
from bot.model.scene import Contact, FieldReport, FieldTeam, MapMark, Officer, Point, Scene, Symbol
from bot.protocol.core.turn import Turn
from bot.protocol.scene import checks, forms, geodesy, officers

SYMBOL_NAMES = {
    Symbol.BASE: "Base",
    Symbol.LKP: "Last known position",
    Symbol.HAZARD: "Hazard",
    Symbol.ROAD: "Road condition",
    Symbol.HELISPOT: "Helispot",
    Symbol.POINT: "Landmark",
    Symbol.AREA: "Area",
    Symbol.LINE: "Line",
}
# The whole scene is stored again at every change.
MOST_POINTS = 20_000
_LATE = timedelta(minutes=2)


def anchor(scene: Scene) -> tuple[Point, str] | None:
    """What positions are measured from, and its name: base, else the best that is known."""
    for symbol, name in ((Symbol.BASE, "base"), (Symbol.LKP, "the last known position")):
        for mark in scene.marked(symbol).values():
            return mark.points[0], name
    known = [mark.points[0] for mark in scene.marked().values()]
    known += [thing.point for thing in scene.tasks.values() if thing.point]
    known += [thing.point for thing in scene.reports if thing.point]
    return (known[0], "the first position on the map") if known else None


def near(scene: Scene) -> Point | None:
    found = anchor(scene)
    return found[0] if found else None


def echo(scene: Scene, point: Point) -> str:
    """A position as USNG and in degrees, with its distance from base, so that a wrong figure shows."""
    found = anchor(scene)
    measured = found and found[0] != point and f", {geodesy.from_there(found[0], point)} of {found[1]}"
    return f"{geodesy.usng(point)} ({geodesy.degrees(point)}){measured or ''}"


def doubtful(turn: Turn, scene: Scene, point: Point) -> bool:
    if home := near(scene):
        return geodesy.metres(home, point) > turn.conference.far_from_base_km * 1000
    # With nothing on the map, the time zone still shows up a longitude that has lost its sign.
    meridian = (turn.local_now.utcoffset() or timedelta()) / timedelta(hours=1) * 15
    return abs((point.lon - meridian + 180) % 360 - 180) > 60


def likely_meant(turn: Turn, scene: Scene, point: Point) -> Point | None:
    """A nearby position with the same figures, if a sign was lost or the two were swapped."""
    lat, lon = point
    slips = (Point(lat, -lon), Point(-lat, lon), Point(lon, lat))
    return next((p for p in slips if geodesy.on_earth(*p) and not doubtful(turn, scene, p)), None)


def record(
    turn: Turn,
    incident: Incident,
    team: FieldTeam | None,
    text: str,
    point: Point | None,
    at: datetime,
    contact: Contact,
    *,
    clue: bool = False,
    quietly: bool = False,
) -> FieldReport:
    """Add a line to the operations log and tell the OO. Only `Contact.HEARD` counts as a radio check."""
    scene, by = incident.scene, turn.author.name if turn.author else ""
    report = FieldReport(at=at, by=by, text=text, point=point, contact=contact)
    if team:
        report.team, report.task = team.letter, scene.last_task(team).number
    if clue:
        report.clue = max((other.clue or 0 for other in scene.reports), default=0) + 1
    if text or point or contact is not Contact.HEARD:
        scene.reports.append(report)
    line = _line(turn, scene, report)
    spoke = team is not None and contact is Contact.HEARD
    to = "Base" if spoke else f"Team {report.team}" if contact is Contact.FAILED else ""
    turn.log(incident, Kind.CALL if to else Kind.NOTE, line, to=to)
    if team and spoke:
        checks.heard(turn, incident, team, at)
    if clue:
        base = officers.holding(turn, incident, Officer.OO, Officer.MC)
        turn.tell(base, incident, line, priority=Priority.ROLE)
    elif text and not quietly:
        turn.tell(officers.holding(turn, incident, Officer.OO), incident, line)
    return report


def _line(turn: Turn, scene: Scene, report: FieldReport) -> str:
    words = sentences(stopped(report.text), f"At {echo(scene, report.point)}." if report.point else "")
    team = f"team {report.team}" if report.team else ""
    if report.clue:
        source = f"CLUE {report.clue} from {team or report.by}"
    elif not team:
        source = report.by
    elif report.contact is Contact.FAILED:
        source = f"Failed attempt to raise {team}"
    elif report.contact is Contact.UNCONFIRMED:
        source = f"About {team}, from {report.by} (contact not confirmed)"
    else:
        source = f"Team {report.team}"
    late = f"As of {turn.clock(report.at)}." if is_late(turn, report.at) else ""
    return sentences(f"{source}: {words or 'radio check, all well.'}", late)


def is_late(turn: Turn, at: datetime) -> bool:
    """Whether a report is old enough that its own time must be shown."""
    return turn.now - at >= _LATE


def settle(turn: Turn, incident: Incident, team: FieldTeam, at: datetime, contact: Contact) -> None:
    """Record whether a team was heard at that time, and mark the unconfirmed lines of that time to match."""
    waiting = (team.letter, at, Contact.UNCONFIRMED)
    reports = [r for r in incident.scene.reports if (r.team, r.at, r.contact) == waiting]
    if contact is Contact.FAILED:
        # A clue or a position that came some other way is no failed call.
        calls = [report for report in reports if not (report.clue or report.point)]
        for report in calls:
            report.contact = contact
        if calls:
            turn.log(incident, Kind.CALL, _line(turn, incident.scene, calls[-1]), to=f"Team {team.letter}")
        else:
            record(turn, incident, team, "not heard", None, at, contact)
        return
    for report in reports:
        report.contact = contact
    turn.log(incident, Kind.CALL, f"Team {team.letter}: heard at {turn.clock(at)}.", to="Base")
    checks.heard(turn, incident, team, at)


def mark(turn: Turn, incident: Incident, new: MapMark) -> int:
    """Add a mark and return its number. It replaces an earlier base, LKP or shape of the same name."""
    scene = incident.scene
    if sum(len(m.points) for m in (new, *scene.marks.values())) > MOST_POINTS:
        raise Refused(f"The map holds up to {MOST_POINTS:,} points, so nothing was added. Send fewer shapes.")
    number = len(scene.marks) + 1
    for old_number, old in scene.marked(new.symbol).items():
        same_name = len(new.points) > 1 and fold(old.text) == fold(new.text)
        if (old.points, old.text, old.heading) == (new.points, new.text, new.heading):
            return old_number
        if new.symbol in (Symbol.BASE, Symbol.LKP) or same_name:
            old.removed = turn.now
            # Ground that was searched keeps the outline that it was searched under.
            for task in scene.tasks_at(*forms.DESKS):
                task.area = number if task.area == old_number else task.area
    scene.marks[number] = new
    turn.log(incident, Kind.NOTE, f"Mark {number} on the map. {describe(new)}")
    return number


def describe(mark: MapMark) -> str:
    parts = (
        excerpt(mark.text),
        geodesy.usng(mark.points[0]) if len(mark.points) == 1 else "",
        "" if mark.heading is None else f"heading {geodesy.compass(mark.heading)}",
    )
    return f"{SYMBOL_NAMES[mark.symbol]}: {', '.join(filter(None, parts))}"


def shape_named(scene: Scene, words: str) -> int:
    shapes = scene.marked(Symbol.AREA, Symbol.LINE)
    for number, shape in shapes.items():
        if fold(words) in (fold(shape.text), fold(shape.text).removeprefix("area ")):
            return number
    known = ", ".join(shape.text for shape in list(shapes.values())[:15])
    fix = f"The areas are: {known}." if known else "Upload areas on the page that /callout map gives."
    raise Refused(f"No area on the map is called '{excerpt(words, 40)}'. {fix}")
