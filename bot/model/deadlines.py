"""A deadline: a stored timer, and what it is for."""

from enum import StrEnum
from typing import NamedTuple

from bot.model.conference import Duty


class Due(StrEnum):
    """The kinds of deadline. The values are stored, so none may change."""

    TURNAROUND = "turnaround"
    INBOUND = "inbound"
    CHECKIN = "checkin"
    OVERDUE = "overdue"
    HELD = "held"
    UNPLACED = "unplaced"
    LEFT = "left"
    NEVER_LEFT = "never_left"
    OTHER_GDOS = "other_gdos"
    GDO_SILENT = "gdo_silent"
    DRAFT = "draft"
    REPORT_HALF = "report_half"
    REPORT_DUE = "report_due"
    HANDOVER = "handover"
    UNREACHED = "unreached"
    TODO = "todo"
    EQUIPMENT = "equipment"
    SUMMONS = "summons"
    DELAYED = "delayed"
    LAPSE = "lapse"
    ARCHIVE = "archive"
    EMERGENCY = "emergency"
    ATTENTION = "attention"
    STAY = "stay"
    COUNTED = "counted"
    ON_SCENE = "on_scene"
    QUESTION = "question"
    RADIO_DUE = "radio_due"
    RADIO_MISSED = "radio_missed"
    RECALL = "recall"
    WALK_INS = "walk_ins"
    VACANT_AO = "hunt/ao"
    VACANT_IC = "hunt/ic"
    VACANT_ACA = "hunt/aca"
    VACANT_DS = "hunt/ds"
    VACANT_CDO = "hunt/cdo"
    TEAM_BACK_DUE = "team_back_due"
    TEAM_BACK_MISSED = "team_back_missed"

    @classmethod
    def vacant(cls, duty: Duty) -> "Due":
        """The next step in paging for this duty."""
        return cls(f"hunt/{duty}")


class Deadline(NamedTuple):
    """Names one row of the deadlines table. Incident 0 holds those that belong to no incident."""

    incident: int
    # A `Due`. It is read as text, so that a damaged row is set aside alone.
    kind: str
    key: str = ""
