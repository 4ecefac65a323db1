"""One incident's state. It is stored as JSON, so a new field needs a default."""

from datetime import datetime
from enum import StrEnum
from typing import Self

from pydantic import BaseModel, ConfigDict, model_validator

from bot.model.conference import Duty
from bot.model.messages import Message, Topic
from bot.model.readings import Status
from bot.model.safety import AttentionItem, Emergency
from bot.model.scene import Scene, TeamState


class Phase(StrEnum):
    ALERT = "alert"  # a request has come and no level is set
    ACTIVE = "active"
    HOLDING = "holding"  # found, and teams keep coming
    ENDED = "ended"  # found or suspended
    CLOSED = "closed"


class Place(StrEnum):
    READY = "ready"  # has not set out
    ENROUTE = "en route"
    ONSCENE = "on scene"
    HOMEWARD = "homeward"
    HOME = "home"


ROAD = (Place.ENROUTE, Place.HOMEWARD)
OUT = (Place.ENROUTE, Place.ONSCENE, Place.HOMEWARD)


class Callout(BaseModel):
    """What one group is asked for."""

    model_config = ConfigDict(frozen=True)

    level: str
    # False for a group that only reports while others send.
    selected: bool = True
    reports: bool = True
    at: datetime | None = None
    number: int | None = None
    training: tuple[str, ...] = ()
    skills: tuple[str, ...] = ()
    min_age: int | None = None

    @property
    def limited(self) -> bool:
        return bool(self.training or self.skills or self.min_age)


class Report(BaseModel):
    counts: dict[str, int]
    names: list[str] = []
    etd: datetime | None = None
    eta: datetime | None = None
    until: datetime | None = None
    words: str = ""
    by: int
    at: datetime
    # It was confirmed from members' own answers, so everyone in it is known by name.
    by_name: bool = False
    # Its counts are the last report's and some more.
    adds: bool = False


class CountedTeam(BaseModel):
    """People whom a group counted but did not name. Their GDO answers for them."""

    # By training level, with "" for those of no known level.
    counts: dict[str, int]
    place: Place = Place.READY
    # When it left, or was last heard of.
    heard_at: datetime
    departed: datetime | None = None
    eta: datetime | None = None
    # Its time to leave has passed, and nobody has said whether it did.
    assumed: bool = False
    # The GDO gave its size, so members who turn up by name are not taken off it.
    sized: bool = False
    # What the GDO said of who is in it, and of the number in the car.
    words: str = ""
    # Members who are tracked by name, and so are not among these.
    apart: list[int] = []
    turning_since: datetime | None = None
    chased: int = 0
    chased_at: datetime | None = None

    @property
    def size(self) -> int:
        return sum(self.counts.values())


class GroupPage(BaseModel):
    """A page that one of the group's GDOs must answer."""

    code: str
    message: Message
    urgent: bool
    asked: list[int]
    at: datetime | None = None
    topic: str = ""


class GroupState(BaseModel):
    callout: Callout | None = None
    gdo: int | None = None
    gr: int | None = None
    unanswered: GroupPage | None = None
    run_by_dispatch: bool = False
    report: Report | None = None
    report_due: datetime | None = None
    # On a 332, when the resources that were not requested must be reported.
    rest_due: datetime | None = None
    # Members whose answers the GDO has yet to be shown.
    untold: list[int] = []
    objection: str = ""
    accepted_homeward: bool = False
    # When the group was first told to go.
    cleared_at: datetime | None = None
    # Those in the report who are not tracked by name and have not left, and those who have.
    waiting: CountedTeam | None = None
    counted: list[CountedTeam] = []
    # How much of the report has left or been stood down, by training level.
    spent: dict[str, int] = {}
    # The report that `spent` belongs to.
    spent_of: Report | None = None
    # The GDO has acknowledged the find or suspension, or an officer has placed the group's count.
    end_heard: bool = False


class Visit(BaseModel):
    place: Place
    at: datetime


class Responder(BaseModel):
    """One member's part in one incident."""

    paged: str | None = None
    status: Status | None = None
    answered_at: datetime | None = None
    eta: datetime | None = None
    start: datetime | None = None
    until: datetime | None = None
    words: str = ""
    # Available, but not now, and they have not said from when.
    later: bool = False
    # Their last words that could not be read.
    note: str = ""
    # Where numbers are limited, the first to say yes go first.
    in_line: int = 0
    told_to_go: bool = False
    # Set by GO. From then they may be driving, until they or an officer say where they are.
    expected_since: datetime | None = None
    # They withdrew after GO, so they are told of the end in case they had set out.
    withdrew: bool = False
    # When they last said that they had not left.
    not_left_at: datetime | None = None
    # When they are asked whether they have left.
    leave_by: datetime | None = None
    # When they were first ordered to stay or turn around, and whether they have answered that.
    stay_since: datetime | None = None
    stay_answered: bool = False
    # How often dispatch has been told that they are not heard from.
    chased: int = 0
    # When the newest answer or movement on record was written. An older one changes nothing.
    reported_at: datetime | None = None
    position: str = ""
    # When they last wrote something that could not be read.
    unread_at: datetime | None = None
    # When unread words sounded as if they were out. Only later word of where they are ends that.
    doubted_at: datetime | None = None
    # Unread words from their car were by them or about them, so they may have left it.
    maybe_apart: bool = False
    # They set out in a car that someone else reported, so they may be dropped off before the others.
    passenger: bool = False
    # When they last said that they had set out, without saying for which incident.
    unplaced_at: datetime | None = None
    # The officer who last wrote to them with `tell`, and so waits for their reply.
    told_by: int | None = None
    # What that officer wrote, until they reply.
    told: str = ""
    owes_ack: bool = False
    place: Place = Place.READY
    team: int | None = None
    visits: list[Visit] = []


class Car(BaseModel):
    """One car. Its first member reported it."""

    id: int
    members: list[int]
    guests: list[str] = []
    # Unread words were about its guests, so they may have left it.
    guests_apart: bool = False
    place: Place = Place.READY
    etd: datetime | None = None
    departed: datetime | None = None
    eta: datetime | None = None
    heard_at: datetime | None = None
    words: str = ""
    overdue: bool = False
    # When the 444 that nobody in the car has answered was first sent.
    turning_since: datetime | None = None
    inbound_told: bool = False
    turned: bool = False
    # Turned around, then asked to come after all, so it may be driving either way.
    recalled: bool = False
    # How often it has been chased for being still on scene long after the end.
    chased: int = 0


class Vacancy(BaseModel):
    """An open request for someone to take a duty."""

    since: datetime
    by: int | None = None
    reason: str = ""
    paged: list[int] = []
    passed: list[int] = []
    # People whom the ladder has made eligible, whatever their training.
    widened: list[int] = []
    no_exclusions: bool = False
    # Someone sent its code, so it outlasts a level that does not need the duty.
    asked_for: bool = False
    # The holder, if there is one, gives way to whoever takes it.
    relief: bool = False
    phone: str = ""


class Handover(BaseModel):
    duty: Duty
    group: str = ""
    giver: int
    taker: int
    note: str = ""

    @property
    def key(self) -> str:
        return f"{self.duty}:{self.group}"


class Verdict(StrEnum):
    MET = "met"
    LATE = "late"
    MISSED = "missed"
    WAIVED = "waived"  # it stopped mattering before it was due
    PENDING = "pending"


class Obligation(BaseModel):
    """Something owed by a set time, kept so that the records can say whether it was met."""

    key: str
    label: str
    due: datetime
    met: datetime | None = None
    # Set when it stopped mattering, as a report does after a find.
    waived: datetime | None = None

    @property
    def open(self) -> bool:
        return self.met is None and self.waived is None

    def verdict(self, now: datetime) -> Verdict:
        if self.met:
            return Verdict.MET if self.met <= self.due else Verdict.LATE
        # A find does not excuse a report that was already overdue.
        if (self.waived or now) > self.due:
            return Verdict.MISSED
        return Verdict.WAIVED if self.waived else Verdict.PENDING


class Todo(BaseModel):
    text: str
    duty: Duty
    due: datetime


class EquipmentRequest(BaseModel):
    text: str
    by: int
    at: datetime
    couriers: list[int] = []
    filled: str = ""


class Ending(BaseModel):
    code: str
    at: datetime
    words: str = ""


class Tenure(BaseModel):
    """One member's time in one duty, kept for the records."""

    duty: Duty
    member: int
    start: datetime
    end: datetime | None = None


class Incident(BaseModel):
    id: int
    # The digit that people use. It cycles from 1 to 9, so it is not soon reused.
    number: int
    opened_at: datetime
    # A short name, and everything that was said about it.
    title: str = ""
    details: str = ""
    drill: bool = False
    # Opened beside another, so its pages taught a prefix and even its short texts name it.
    second: bool = False
    phase: Phase = Phase.ALERT
    phone: str = ""
    duties: dict[Duty, int] = {}
    # Duties that fell to the AO because nobody took them. Anyone eligible may still take over.
    by_default: list[Duty] = []
    tenures: list[Tenure] = []
    hunts: dict[Duty, Vacancy] = {}
    handovers: list[Handover] = []
    ic_offers: dict[int, str] = {}
    command_on_scene: bool = False
    conflicts: list[int] = []
    # ICs whom the ACA removed, flagged for the board's review.
    removed: list[int] = []
    aca_reason: str = ""
    rulings: list[str] = []
    authorized: str = ""
    disaster: bool = False
    aca_approved: bool = False
    going: bool = False
    approached_by: int | None = None
    groups: dict[str, GroupState] = {}
    responders: dict[int, Responder] = {}
    teams: dict[int, Car] = {}
    # The words of those who have set out, perhaps for this incident and perhaps for another.
    unplaced: dict[int, str] = {}
    # Those of them who have been sent its 444.
    unplaced_turned: list[int] = []
    unreached: dict[int, str] = {}
    unreached_untold: list[int] = []
    form: dict[str, str] = {}
    # To-dos that arise once, and must not come back when the form is saved again.
    raised: list[str] = []
    urgency: dict[str, int] = {}
    todos: dict[str, Todo] = {}
    marks: list[Obligation] = []
    equipment: dict[int, EquipmentRequest] = {}
    update: str = ""
    # Every update since the directions were set, for those who get GO later.
    updates: list[str] = []
    # When the highest level was set.
    level_at: datetime | None = None
    # The roster that the callout went to. See `Roster.edition`.
    roster_edition: int = 0
    emergencies: list[Emergency] = []
    attention: list[AttentionItem] = []
    # After the end, the groups with anyone unaccounted for, with "" for those of no group.
    still_out: list[str] = []
    press: str = ""
    press_draft: str = ""
    unstaffed: str = ""
    scene: Scene = Scene()
    ending: Ending | None = None
    closed_at: datetime | None = None
    # Closed by 000 or by lapsing, not by 888.
    cancelled: bool = False
    # Closed long enough ago that no late reply is expected. It is then no longer loaded.
    archived: bool = False

    @model_validator(mode="after")
    def _keep_the_last_update(self) -> Self:
        """An incident stored before `updates` and `level_at` existed knows only its last update."""
        if self.update and not self.updates and self.level_at is None:
            self.updates = [self.update]
        return self

    @property
    def open(self) -> bool:
        return self.phase is not Phase.CLOSED

    @property
    def responding(self) -> bool:
        """Whether people may still be wanted."""
        return self.phase in (Phase.ALERT, Phase.ACTIVE, Phase.HOLDING)

    @property
    def level(self) -> str | None:
        """The highest level that any group is on."""
        return max((group.callout.level for group in self.groups.values() if group.callout), default=None)

    @property
    def name(self) -> str:
        return f"incident {self.number}" + (f" ({self.title})" if self.title else "")

    @property
    def heading(self) -> str:
        return f"DRILL {self.name}" if self.drill else f"I{self.name[1:]}"

    def topic(self, topic: Topic | None = None, *parts: object) -> str:
        """A path such as `12/duty/ds/`. With no topic, it covers all the incident's pages."""
        return "".join(f"{part}/" for part in (self.id, *([topic] if topic else []), *parts))

    def responder(self, member_id: int) -> Responder:
        if member_id not in self.responders:
            self.responders[member_id] = Responder()
        return self.responders[member_id]

    def group(self, name: str) -> GroupState:
        if name not in self.groups:
            self.groups[name] = GroupState()
        return self.groups[name]

    def place_of(self, member_id: int) -> Place:
        responder = self.responders.get(member_id)
        return responder.place if responder else Place.READY

    def status_of(self, member_id: int) -> Status | None:
        responder = self.responders.get(member_id)
        return responder.status if responder else None

    def car_of(self, member_id: int) -> Car | None:
        responder = self.responders.get(member_id)
        return self.teams[responder.team] if responder and responder.team else None

    def at(self, *places: Place) -> list[int]:
        return [member_id for member_id, responder in self.responders.items() if responder.place in places]

    def expected(self) -> list[int]:
        """Those who have had GO and have not said where they are."""
        return [member_id for member_id, responder in self.responders.items() if responder.expected_since]

    def afield(self, member_id: int) -> bool:
        team = self.scene.team_of(f"m{member_id}")
        return team is not None and team.state is TeamState.FIELD

    def may_be_out(self, member_id: int) -> bool:
        responder = self.responders.get(member_id)
        tracked = responder is not None and (responder.place in OUT or responder.expected_since is not None)
        return tracked or member_id in self.unplaced or self.afield(member_id)

    def counted_teams(self, *places: Place) -> list[tuple[str, CountedTeam]]:
        """The teams known only by a count that are at these places, each with its group."""
        return [
            (group, team)
            for group, state in self.groups.items()
            for team in (*state.counted, state.waiting)
            if team and team.place in places
        ]

    def overdue(self, now: datetime) -> list[str]:
        return [mark.label for mark in self.marks if mark.open and mark.due <= now]

    def cars_at(self, *places: Place) -> list[Car]:
        return [team for team in self.teams.values() if team.place in places and team.members]

    def holders(self) -> list[tuple[Duty, int]]:
        """Every duty that is held now, and by whom. Closing releases everyone."""
        if not self.open:
            return []
        of_groups = [
            (duty, member_id)
            for state in self.groups.values()
            for duty, member_id in ((Duty.GDO, state.gdo), (Duty.GR, state.gr))
            if member_id is not None
        ]
        return [*self.duties.items(), *of_groups]

    def update_tenures(self, now: datetime) -> None:
        """End the tenures of those who have given up a duty, and begin those of the new holders."""
        holding = self.holders()
        running = {(tenure.duty, tenure.member): tenure for tenure in self.tenures if tenure.end is None}
        for key, tenure in running.items():
            if key not in holding:
                tenure.end = now
        self.tenures += [
            Tenure(duty=key[0], member=key[1], start=now) for key in holding if key not in running
        ]
