"""The life of an incident, and of a journey to it, as tables."""

from enum import StrEnum

from bot.model.incident import Incident, Phase, Place
from bot.model.refusal import Refused


class Step(StrEnum):
    SET_LEVEL = "set a level"
    FIND = "report a find"
    HOLD = "report a find with hold"
    SUSPEND = "suspend"
    TURN_AROUND = "turn teams around"
    CLOSE = "close"
    REOPEN = "reopen"


# A pair that is not here is refused and changes nothing.
PHASES = {
    (Phase.ALERT, Step.SET_LEVEL): Phase.ACTIVE,
    (Phase.ALERT, Step.FIND): Phase.ENDED,
    (Phase.ALERT, Step.SUSPEND): Phase.ENDED,
    (Phase.ALERT, Step.TURN_AROUND): Phase.ALERT,
    (Phase.ALERT, Step.CLOSE): Phase.CLOSED,
    (Phase.ACTIVE, Step.SET_LEVEL): Phase.ACTIVE,
    (Phase.ACTIVE, Step.FIND): Phase.ENDED,
    (Phase.ACTIVE, Step.HOLD): Phase.HOLDING,
    (Phase.ACTIVE, Step.SUSPEND): Phase.ENDED,
    (Phase.ACTIVE, Step.TURN_AROUND): Phase.ACTIVE,
    (Phase.ACTIVE, Step.CLOSE): Phase.CLOSED,
    (Phase.HOLDING, Step.SET_LEVEL): Phase.HOLDING,
    (Phase.HOLDING, Step.FIND): Phase.ENDED,
    (Phase.HOLDING, Step.HOLD): Phase.HOLDING,
    (Phase.HOLDING, Step.SUSPEND): Phase.ENDED,
    (Phase.HOLDING, Step.TURN_AROUND): Phase.ENDED,
    (Phase.HOLDING, Step.CLOSE): Phase.CLOSED,
    (Phase.ENDED, Step.SET_LEVEL): Phase.ACTIVE,
    (Phase.ENDED, Step.FIND): Phase.ENDED,
    (Phase.ENDED, Step.HOLD): Phase.HOLDING,
    (Phase.ENDED, Step.SUSPEND): Phase.ENDED,
    (Phase.ENDED, Step.TURN_AROUND): Phase.ENDED,
    (Phase.ENDED, Step.CLOSE): Phase.CLOSED,
    (Phase.CLOSED, Step.REOPEN): Phase.ENDED,
}

_WHY_NOT = {
    Phase.ALERT: "no level has been set",
    Phase.ACTIVE: "it is still running",
    Phase.HOLDING: "it is still running",
    Phase.ENDED: "it has ended and is not closed. To call people out again, set a level",
    Phase.CLOSED: "it is closed. /callout reopen opens it again",
}

# Where someone is always gets recorded. A pair that is here is recorded with this remark.
ODD_MOVES = {
    (Place.READY, Place.ONSCENE): "There was no report of leaving.",
    (Place.READY, Place.HOMEWARD): "There was no report of leaving or arriving.",
    (Place.ENROUTE, Place.HOMEWARD): "Turned back before reaching base.",
    (Place.ENROUTE, Place.HOME): "Home without reaching base.",
    (Place.ONSCENE, Place.ENROUTE): "The last report was on scene. If this is the drive home, send HOMEWARD.",
    (
        Place.HOMEWARD,
        Place.ENROUTE,
    ): "The last report was homeward. If this is the drive home, send HOMEWARD.",
    (Place.HOME, Place.ONSCENE): "There was no report of leaving again.",
    (Place.HOME, Place.HOMEWARD): "The last report was home.",
}


def advance(incident: Incident, step: Step) -> None:
    phase = PHASES.get((incident.phase, step))
    if phase is None:
        raise Refused(f"Cannot {step} on {incident.name}: {_WHY_NOT[incident.phase]}.")
    incident.phase = phase
