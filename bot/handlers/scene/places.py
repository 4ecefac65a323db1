"""Positions in commands. One that is far from base is questioned, and stays off the map until answered."""

import re

from bot.handlers.core.request import Request
from bot.model.phrases import sentences
from bot.model.refusal import Refused
from bot.model.scene import Point
from bot.model.world import Choice
from bot.protocol.scene import field_log, geodesy, positions

_SURE = re.compile(r"\s*\bfar=yes\b", re.IGNORECASE)


def words(request: Request) -> str:
    return _SURE.sub("", request.text).strip()


def find(request: Request, text: str, *, expected: bool = False) -> tuple[Point | None, str]:
    return positions.find(text, field_log.near(request.incident.scene), expected=expected)


def required(request: Request, text: str) -> tuple[Point, str]:
    point, rest = find(request, text, expected=True)
    if point is None:
        raise Refused(f"I can read no position there, so nothing was recorded. {positions.EXAMPLES}")
    return point, rest


def doubtful(request: Request, point: Point) -> bool:
    return not _SURE.search(request.text) and field_log.doubtful(request.turn, request.incident.scene, point)


def in_report(request: Request, text: str) -> tuple[Point | None, Point | None, str, str]:
    """A position to trust, one to question, the words to keep, and why a position could not be read."""
    try:
        point, rest = find(request, text)
    except Refused as refusal:
        return None, None, text, f"It is not on the map: {refusal}"
    if point and doubtful(request, point):
        return None, point, text, ""
    return point, None, rest, ""


def question(request: Request, point: Point, command: str, after: str = "") -> None:
    """Ask whether a far position is right. The answer runs `command` with the position and `after`."""
    turn, incident = request.turn, request.incident

    def choice(label: str, place: Point) -> Choice:
        text = sentences(f"/callout {command} {place.lat:.6f}, {place.lon:.6f}", after, "far=yes")
        return Choice(
            label=label,
            text=text,
            member=request.member.id,
            incident=incident.id,
            confirmed=request.confirmed,
        )

    choices = {"1": choice("Yes, it is right", point)}
    if meant := field_log.likely_meant(turn, incident.scene, point):
        choices["2"] = choice(f"No, I meant {geodesy.degrees(meant)}", meant)
    text = f"Is this right? {field_log.echo(incident.scene, point)} is far away, so it is not on the map yet."
    request.ask(f"{text} If a figure is wrong, send it again.", choices)
