"""The drill room's page, panel by panel."""

from datetime import timedelta
from functools import cache

from bot.drill.simulation import Sent
from bot.drill.training import lessons
from bot.drill.training.lessons import Device, Lesson
from bot.model.incident import Incident, Place
from bot.model.members import Member
from bot.model.readings import Status
from bot.paging.buttons import is_sos
from bot.protocol.core import holders, web_links
from bot.web import site
from bot.web.board.feed import Reading
from bot.web.board.panels import PANELS, clock
from bot.web.board.sight import Sight
from bot.web.room.seat import Seat, devices

_PANELS = ("menu", "timing", "guide", "people", "holder", "screen", "under", "stage")
_LINK_LASTS = timedelta(days=365)
_ANSWERS = {Status.YES: ("yes", "good"), Status.NO: ("no", ""), Status.MAYBE: ("maybe", "warn")}


@cache
def catalogue() -> dict[str, Lesson]:
    return {name: lessons.load(name) for name in lessons.NAMES}


async def look(seat: Seat) -> dict[str, object]:
    """The HTML of every panel by its id, and what the page's script needs."""
    engine = seat.session.simulation.engine
    turn = engine.view()
    latest = (turn.world.open_incidents or list(turn.world.incidents.values()))[-1:]
    incident = turn.world.numbered(seat.watching or 0) or next(iter(latest), None)
    seen: dict[str, object] = {f"board-{name}": "" for name in (*PANELS, "scene")}
    if incident:
        # A fixed expiry, or the map would be sent again every second.
        link = web_links.make(
            turn, "board", incident, seat.member, incident.opened_at + _LINK_LASTS - turn.now
        )
        token = link.rpartition("/")[2]
        seen |= await Reading(engine, turn).panels(incident, seat.member, Sight(officer=True), token)
    values = {
        "seat": seat,
        "session": seat.session,
        "turn": turn,
        "incident": incident,
        "catalogue": catalogue(),
        "devices": devices,
        "is_sos": is_sos,
        "badge": lambda member: _badge(incident, member),
        "from_bot": lambda line: isinstance(line, Sent),
    }
    macros = site.templates.get_template("room/panels.html").make_module(values)
    seen |= {name: getattr(macros, name)().strip() for name in _PANELS}
    return seen | {"clock": clock(turn, running=seat.running), "compose": _compose(seat)}


def _compose(seat: Seat) -> dict[str, object]:
    story, name = seat.session.story, seat.member.name.split()[0]
    step = None if story.done else story.step
    theirs = step and (step.who, step.device) == (name, seat.device)
    prompts = {
        Device.CHAT: f"Write as {name}",
        Device.CHANNEL: f"Reply to the last post as {name}",
        Device.SMS: f"Text as {name}",
    }
    return {
        "prompt": "" if seat.visiting or seat.session.exam.score else prompts.get(seat.device, ""),
        "draft": step.say if step and theirs else "",
    }


def _badge(incident: Incident | None, member: Member) -> tuple[str, str]:
    """A word on where a member stands, and its tone."""
    if incident is None:
        return "", ""
    if member.id in incident.unreached:
        return "not reached", "bad"
    if (place := incident.place_of(member.id)) is not Place.READY:
        return place, "good"
    if duties := holders.duties_of(incident, member):
        return duties[0].name, "held"
    return _ANSWERS.get(incident.status_of(member.id) or Status.UNCLEAR, ("", ""))
