"""The state of a search at base: tasks, teams, gear, reports and the map.

It is stored as JSON in the incident, so a new field needs a default.
Nothing is deleted and everything carries its time, so that the map can be drawn as it stood at any moment.
"""

from datetime import datetime, timedelta
from enum import StrEnum
from typing import Literal, NamedTuple

from pydantic import BaseModel

# `m12` is member 12 of the roster, and `w3` is walk-in 3.
PersonKey = str


class Officer(StrEnum):
    MC = "mc"
    OO = "oo"
    PO = "po"
    EO = "eo"
    CO = "co"


class SearcherMark(StrEnum):
    """What a searcher has or can do, in the order of the holes on the registration card."""

    GEAR = "gear"
    RADIO = "radio"
    VEHICLE = "vehicle"
    EMT = "emt"
    HAM = "ham"
    CLIMBER = "climber"
    TRAINEE = "trainee"
    CERTIFIED = "certified"


class TaskType(StrEnum):
    CONTAINMENT = "containment"
    ROAD_PATROL = "road patrol"
    FOOT_PATROL = "foot patrol"
    BLOCK = "block"
    SEARCH = "search"
    SCRATCH = "scratch"
    SURVEY = "survey"
    SWEEP = "sweep"
    SATURATION = "saturation"
    TRACKING = "tracking"
    EVACUATION = "evacuation"
    RELAY = "relay"


class Stage(StrEnum):
    PEOPLE = "people"
    GEAR = "gear"
    RADIO = "radio"
    BRIEFING = "briefing"
    SNAG = "snag"
    HELD = "held"  # until a relay is out
    FIELD = "field"
    COMPLETE = "complete"
    UNFINISHED = "unfinished"
    CANCELLED = "cancelled"


class Job(StrEnum):
    LEADER = "leader"
    MEDIC = "medic"
    RADIO = "radio"
    RESCUE = "rescue"
    DRIVER = "driver"
    SEARCHER = "searcher"


class TeamState(StrEnum):
    BASE = "in base"
    FIELD = "in the field"
    BACK = "back"  # and not yet debriefed
    DISSOLVED = "dissolved"


class Contact(StrEnum):
    """Whether a line of the operations log is the team's own word."""

    HEARD = "heard"
    FAILED = "failed call"
    UNCONFIRMED = "unconfirmed"


class Condition(StrEnum):
    BASE = "in base"
    ISSUED = "issued"
    DAMAGED = "damaged"
    LOST = "lost"


class Symbol(StrEnum):
    BASE = "base"
    LKP = "lkp"
    HAZARD = "hazard"
    ROAD = "road"
    HELISPOT = "helispot"
    POINT = "point"
    AREA = "area"
    LINE = "line"


class Point(NamedTuple):
    """A position in degrees, on WGS 84."""

    lat: float
    lon: float


class Stamp(BaseModel):
    at: datetime
    by: str = ""
    text: str = ""


class Card(BaseModel):
    """What a searcher registers."""

    marks: list[SearcherMark] = []
    contact: str = ""
    notes: str = ""


class Stay(BaseModel):
    since: datetime
    until: datetime | None = None


class Registrant(Card):
    """A walk-in: somebody on scene who is not on the roster."""

    name: str
    phone: str = ""
    organisation: str = ""
    # Since when they have waited for the PO.
    waiting: datetime | None = None
    announced: bool = False
    stays: list[Stay] = []

    @property
    def present(self) -> bool:
        return bool(self.stays) and self.stays[-1].until is None


class StageReached(Stamp):
    """A task reached a stage."""

    stage: Stage


class Comms(BaseModel):
    call_sign: str
    frequency: str = ""
    mode: str = ""
    # A repeater's name, or the letter of the team that relays.
    relay: str = ""
    relay_team: str = ""
    every: timedelta
    # Fixes the checks to the clock. Without it, each is timed from the last contact.
    minute: int | None = None


class Task(BaseModel):
    """One task assignment form."""

    number: int
    team: str
    assignment: str
    feature: str = ""
    map: str = ""
    types: list[TaskType] = []
    difficulty: int | None = None
    point: Point | None = None
    # The mark that outlines it.
    area: int | None = None
    transport: str = ""
    personal: str = ""
    steps: list[StageReached] = []
    # The officers' sections that are done with, in whatever order.
    filled: list[Stage] = []
    skipped: list[Stage] = []
    # The relay task that it is held for. None is any.
    waits_for: int | None = None
    briefed_by_radio: bool = False
    # Everyone and everything that was out on it.
    people: dict[PersonKey, Job] = {}
    gear: list[str] = []
    comms: Comms | None = None
    debrief: Stamp | None = None
    back_by: datetime | None = None

    @property
    def stage(self) -> Stage:
        return self.steps[-1].stage

    def reached(self, stage: Stage) -> StageReached | None:
        return next((step for step in reversed(self.steps) if step.stage is stage), None)


class Recall(BaseModel):
    at: datetime
    # Sent by a find or suspension, so it is lifted if the search goes on.
    automatic: bool = False
    # False for a team that turned for base by itself.
    ordered: bool = True
    answered: datetime | None = None


class Move(BaseModel):
    at: datetime
    state: TeamState


class FieldTeam(BaseModel):
    letter: str
    people: dict[PersonKey, Job] = {}
    moves: list[Move] = []
    comms: Comms | None = None
    heard_at: datetime | None = None
    check_due: datetime | None = None
    # How often base has been told of the check that is now missed.
    chased: int = 0
    # The time to be back that is being chased, and how often base has been told that it has passed.
    back_by: datetime | None = None
    late: int = 0
    # The rest of it has come back without these people.
    stragglers: bool = False
    recall: Recall | None = None
    # People reported as having left the scene while the team was out. The OO has been told.
    doubted: list[PersonKey] = []

    def __str__(self) -> str:
        return f"team {self.letter}"

    @property
    def state(self) -> TeamState:
        return self.moves[-1].state


class Item(BaseModel):
    name: str
    vehicle: bool = False
    owner: str = ""
    condition: Condition = Condition.BASE
    team: str = ""
    notes: list[Stamp] = []


class FieldReport(Stamp):
    """A line of the operations log."""

    team: str = ""
    task: int | None = None
    point: Point | None = None
    # Its number, if it is a clue.
    clue: int | None = None
    contact: Contact = Contact.HEARD


class MapMark(BaseModel):
    symbol: Symbol
    points: list[Point]
    text: str = ""
    # The subject's direction of travel, in degrees from true north.
    heading: int | None = None
    at: datetime
    removed: datetime | None = None


class Scene(BaseModel):
    officers: dict[Officer, int] = {}
    cards: dict[int, Card] = {}
    registrants: dict[int, Registrant] = {}
    tasks: dict[int, Task] = {}
    teams: dict[str, FieldTeam] = {}
    # By folded name.
    items: dict[str, Item] = {}
    reports: list[FieldReport] = []
    marks: dict[int, MapMark] = {}
    # How much of a find or suspension base has acted on.
    ending: Literal["", "holding", "ended"] = ""

    def teams_in(self, *states: TeamState) -> list[FieldTeam]:
        return [team for team in self.teams.values() if team.state in states]

    def tasks_at(self, *stages: Stage) -> list[Task]:
        return [task for task in self.tasks.values() if task.stage in stages]

    def tasks_of(self, team: FieldTeam) -> list[Task]:
        return [task for task in self.tasks.values() if task.team == team.letter]

    def last_task(self, team: FieldTeam) -> Task:
        """The task that the team last went out on, else the one that it is being formed for."""
        tasks = self.tasks_of(team)
        return next((task for task in reversed(tasks) if task.reached(Stage.FIELD)), tasks[-1])

    def is_out_on(self, task: Task) -> bool:
        """Whether the task's team is in the field, and has not been sent on to a later task."""
        team = self.teams[task.team]
        return team.state is TeamState.FIELD and self.last_task(team) is task

    def failed_calls(self, team: FieldTeam) -> list[FieldReport]:
        """The attempts to raise a team since it was last heard."""
        failed = (r for r in self.reports if r.team == team.letter and r.contact is Contact.FAILED)
        return [report for report in failed if team.heard_at is None or report.at > team.heard_at]

    def team_of(self, person: PersonKey) -> FieldTeam | None:
        active = (team for team in self.teams.values() if team.state is not TeamState.DISSOLVED)
        return next((team for team in active if person in team.people), None)

    def last_seen(self, team: FieldTeam) -> FieldReport | None:
        fixes = [r for r in self.reports if r.team == team.letter and r.point and r.clue is None]
        return max(reversed(fixes), key=lambda report: report.at, default=None)

    def marked(self, *symbols: Symbol) -> dict[int, MapMark]:
        return {n: m for n, m in self.marks.items() if not m.removed and (not symbols or m.symbol in symbols)}
