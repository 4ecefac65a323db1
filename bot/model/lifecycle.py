"""The life of an incident, and of a journey to it, as tables."""

from enum import StrEnum

from bot.model.incident import Incident, Phase, Place
from bot.model.refusal import Refused


class Transition(StrEnum):
    SET_LEVEL = "set a level"
    FIND = "report a find"
    HOLD = "report a find with hold"
    SUSPEND = "suspend"
    TURN_AROUND = "turn teams around"
    CLOSE = "close"
    REOPEN = "reopen"


# A pair that is not here is refused and changes nothing.
PHASES = {
    (Phase.ALERT, Transition.SET_LEVEL): Phase.ACTIVE,
    (Phase.ALERT, Transition.FIND): Phase.ENDED,
    (Phase.ALERT, Transition.SUSPEND): Phase.ENDED,
    (Phase.ALERT, Transition.TURN_AROUND): Phase.ALERT,
    (Phase.ALERT, Transition.CLOSE): Phase.CLOSED,
    (Phase.ACTIVE, Transition.SET_LEVEL): Phase.ACTIVE,
    (Phase.ACTIVE, Transition.FIND): Phase.ENDED,
    (Phase.ACTIVE, Transition.HOLD): Phase.HOLDING,
    (Phase.ACTIVE, Transition.SUSPEND): Phase.ENDED,
    (Phase.ACTIVE, Transition.TURN_AROUND): Phase.ACTIVE,
    (Phase.ACTIVE, Transition.CLOSE): Phase.CLOSED,
    (Phase.HOLDING, Transition.SET_LEVEL): Phase.HOLDING,
    (Phase.HOLDING, Transition.FIND): Phase.ENDED,
    (Phase.HOLDING, Transition.HOLD): Phase.HOLDING,
    (Phase.HOLDING, Transition.SUSPEND): Phase.ENDED,
    (Phase.HOLDING, Transition.TURN_AROUND): Phase.ENDED,
    (Phase.HOLDING, Transition.CLOSE): Phase.CLOSED,
    (Phase.ENDED, Transition.SET_LEVEL): Phase.ACTIVE,
    (Phase.ENDED, Transition.FIND): Phase.ENDED,
    (Phase.ENDED, Transition.HOLD): Phase.HOLDING,
    (Phase.ENDED, Transition.SUSPEND): Phase.ENDED,
    (Phase.ENDED, Transition.TURN_AROUND): Phase.ENDED,
    (Phase.ENDED, Transition.CLOSE): Phase.CLOSED,
    (Phase.CLOSED, Transition.REOPEN): Phase.ENDED,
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


def advance(incident: Incident, step: Transition) -> None:
    phase = PHASES.get((incident.phase, step))
    if phase is None:
        raise Refused(f"Cannot {step} on {incident.name}: {_WHY_NOT[incident.phase]}.")
    incident.phase = phase
