"""What reaches base from the web pages and the command line."""

from bot.handlers.core.grammar import clean
from bot.model.events import SceneFile, WalkIn
from bot.model.incident import Incident
from bot.model.phrases import counted, listed, sentences
from bot.model.refusal import Refused
from bot.model.scene import MapMark, Officer
from bot.protocol.core.turn import Turn
from bot.protocol.scene import field_log, gear, officers, registration

UPLOADERS = {"areas": Officer.OO, "equipment": Officer.EO}


def _open(turn: Turn, key: int, what: str) -> Incident:
    incident = turn.world.incidents.get(key)
    if incident is None or not incident.open:
        raise Refused(f"{what} came for an incident that is over, and was not taken.")
    return incident


def walk_in(turn: Turn, event: WalkIn) -> None:
    incident = _open(turn, event.incident, "A walk-in's registration")
    fields = {key: clean(value) for key, value in event.fields.items()}
    registration.register(turn, incident, registration.read(fields, turn.conference.region, strict=True))


def take_file(turn: Turn, event: SceneFile) -> str:
    """Import areas or equipment, and say what changed. The sender tries it on a copy first."""
    incident = _open(turn, event.incident, f"A file of {event.holds}")
    if event.member is not None:
        turn.author = turn.roster[event.member]
        officers.require(turn, incident, turn.author, f"import {event.holds}", UPLOADERS[event.holds])
    far: list[int] = []
    if event.holds == "equipment":
        entries = [gear.Entry.model_validate(row) for row in event.rows]
        added, known = map(len, gear.add(turn, incident, entries))
    else:
        before = len(incident.scene.marks)
        for row in event.rows:
            field_log.mark(turn, incident, MapMark.model_validate({**row, "at": turn.now}))
        added = len(incident.scene.marks) - before
        known = len(event.rows) - added
        new = list(incident.scene.marks.items())[before:]
        far = [number for number, mark in new if field_log.doubtful(turn, incident.scene, mark.points[0])]
    thing = "item" if event.holds == "equipment" else "shape"
    return sentences(
        f"Added {counted(added, thing)} to {incident.name}.",
        f"{known} there already." if known else "",
        f"Far from base: mark {listed(far)}. If that is wrong: /callout map remove N." if far else "",
    )
