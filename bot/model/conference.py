"""Everything particular to one conference, as conference.toml states it."""

from datetime import timedelta
from enum import StrEnum
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from bot.model.codes import CODES, LEVEL_CODES
from bot.model.phones import read_phone
from bot.model.phrases import fold, listed, read_span

ADMIN = "ADMIN"


class Duty(StrEnum):
    AO = "ao"
    IC = "ic"
    AR = "ar"
    ACA = "aca"
    DS = "ds"
    CDO = "cdo"
    GDO = "gdo"
    GR = "gr"


def _entry(text: str) -> str:
    if not fold(text) or len(text) > 60:
        raise ValueError("must be a word or a short phrase, of up to 60 characters")
    return text


Entry = Annotated[str, AfterValidator(_entry)]


def _span(value: object) -> timedelta:
    length = value if isinstance(value, timedelta) else read_span(str(value))
    if length <= timedelta(0):
        raise ValueError("must be longer than zero")
    return length


def _zone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValueError(f"'{name}' is not a time zone; use a name like America/New_York") from None
    return name


def _phone(text: str) -> str:
    phone = read_phone(text) if text else ""
    if phone is None:
        raise ValueError(f"'{text}' is not a phone number; write it like +14345550100")
    return phone


Span = Annotated[timedelta, BeforeValidator(_span)]
Phone = Annotated[str, AfterValidator(_phone)]


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True, defer_build=True)


class Group(Table):
    name: str = Field(pattern=r"^[^\s,=]+$")
    full_name: str = ""
    pin: str = Field(default="", pattern=r"^(0\d\d)?$")
    slack_channel: str = ""
    telegram_chat: str = ""
    codes: dict[Annotated[str, Field(pattern=r"^[67]\d\d$")], str] = {}


class Training(Table):
    code: str
    name: str
    aliases: tuple[str, ...] = ()
    staff: bool = False


class Level(Table):
    need: str
    pages: tuple[str, ...] = ()
    duties: tuple[Duty, ...] = ()
    sends: bool = False
    staff: int | None = Field(default=None, ge=0)
    reports_due: Span | None = None
    rest_due: Span | None = None
    covering: Span | None = None
    lapse: Span | None = None


class Rung(Table):
    """One step in the hunt for someone to take a duty, timed from the first page."""

    after: Span
    do: Literal["repeat", "phone", "widen", "tell", "activate_aca", "fall_to_ao"]
    roles: tuple[str, ...] = ()
    text: str = ""


class DutyRule(Table):
    name: str
    roles: tuple[str, ...] = ()
    levels: tuple[str, ...] = ()
    ladder: tuple[Rung, ...] = ()


class Times(Table):
    text_after: Span = timedelta(minutes=2)
    phone_after: Span = timedelta(minutes=5)
    call_agency: Span = timedelta(minutes=10)
    alert_lapse: Span = timedelta(hours=12)
    other_gdos: Span = timedelta(minutes=5)
    gdo_silent: Span = timedelta(minutes=10)
    draft_gap: Span = timedelta(minutes=5)
    report_repeat: Span = timedelta(minutes=10)
    checkin: Span = timedelta(hours=1)
    checkin_grace: Span = timedelta(minutes=15)
    eta_grace: Span = timedelta(minutes=30)
    overdue_repeat: Span = timedelta(minutes=30)
    ask_if_left: Span = timedelta(minutes=20)
    not_heard_from: Span = timedelta(minutes=30)
    usual_drive: Span = timedelta(hours=3)
    riders_part: Span = timedelta(hours=2)
    left_on_scene: Span = timedelta(hours=4)
    emergency_repeat: Span = timedelta(minutes=2)
    attention_wait: Span = timedelta(minutes=10)
    turnaround_repeat: Span = timedelta(minutes=5)
    still_inbound: Span = timedelta(minutes=10)
    todo_repeat: Span = timedelta(minutes=30)
    equipment_repeat: Span = timedelta(hours=2)
    handover_wait: Span = timedelta(minutes=10)
    answer_wait: Span = timedelta(minutes=10)
    test_report: Span = timedelta(minutes=15)
    asleep_after: Span = timedelta(minutes=30)
    radio_check: Span = timedelta(hours=1)
    radio_grace: Span = timedelta(minutes=10)
    radio_repeat: Span = timedelta(minutes=15)
    recall_repeat: Span = timedelta(minutes=10)
    walk_in_gap: Span = timedelta(minutes=2)
    old_command: Span = timedelta(minutes=15)
    stale: Span = timedelta(hours=3)
    late_replies: Span = timedelta(hours=48)


class Rhythm(Table):
    """Something one duty owes at intervals while a response runs."""

    key: str = Field(pattern=r"^[a-z]+$")
    duty: Duty
    every: Span
    text: str
    alerted_by: str = ""


class Agency(Table):
    name: str
    phones: tuple[Phone, ...] = ()
    tell_on_closing: bool = False


class State(Table):
    """The state whose agency coordinates responses at home and must hear of those elsewhere."""

    names: tuple[str, ...] = Field(min_length=1)
    agency: str


class FormField(Table):
    key: str = Field(pattern=r"^[a-z_]+$")
    label: str
    private: bool = False
    check: bool = False


class Urgency(Table):
    key: str = Field(pattern=r"^[a-z_]+$")
    scores: dict[Literal["1", "2", "3"], str]


class WeeklyTest(Table):
    day: Literal["mon", "tue", "wed", "thu", "fri", "sat", "sun"]
    time: str = Field(pattern=r"^([01]\d|2[0-3]):[0-5]\d$")


class Vocabulary(Table):
    """A team's own words. Each entry is read as if the writer had typed what it stands for."""

    base: tuple[Entry, ...] = ()
    vehicles: tuple[Entry, ...] = ()
    # Remarks that need no person, even from someone who is out.
    harmless: tuple[Entry, ...] = ()
    means: dict[Entry, Entry] = {}

    def __hash__(self) -> int:
        return hash((self.base, self.vehicles, self.harmless, *self.means.items()))


class Conference(Table):
    name: str
    timezone: Annotated[str, AfterValidator(_zone)]
    region: str = Field(default="US", pattern=r"^[A-Z]{2}$")
    dispatch_phone: Phone = ""
    needs_authorization: bool = True
    far_from_base_km: float = Field(default=25, gt=0)
    roles: tuple[str, ...]
    training: tuple[Training, ...] = Field(min_length=1)
    groups: tuple[Group, ...] = Field(min_length=1)
    codes: dict[str, str] = {}
    levels: dict[str, Level] = Field(min_length=1)
    duties: dict[Duty, DutyRule]
    times: Times = Times()
    rhythm: tuple[Rhythm, ...] = ()
    state: State | None = None
    agencies: tuple[Agency, ...] = ()
    ao_prompts: tuple[str, ...] = ()
    alert_form: tuple[FormField, ...] = ()
    urgency: tuple[Urgency, ...] = ()
    jurisdictions: dict[str, str] = {}
    weekly_test: WeeklyTest | None = None
    vocabulary: Vocabulary = Vocabulary()

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    @property
    def group_pins(self) -> frozenset[str]:
        return frozenset(group.pin for group in self.groups if group.pin)

    @property
    def staff_levels(self) -> frozenset[str]:
        return frozenset(level.code for level in self.training if level.staff)

    def group(self, word: str) -> Group | None:
        """The group with this name, full name or PIN."""
        wanted = fold(word)
        if not wanted:
            return None
        return next((g for g in self.groups if wanted in (fold(g.name), fold(g.full_name), g.pin)), None)

    def training_level(self, word: str) -> Training | None:
        wanted = fold(word)
        for level in self.training:
            spellings = [fold(name) for name in (level.code, level.name, *level.aliases)]
            if wanted in spellings or wanted.removesuffix("s") in spellings:
                return level
        return None

    def code_name(self, code: str) -> str:
        return self.codes.get(code) or CODES[code].meaning

    def duty(self, duty: Duty) -> DutyRule:
        """The rule for a duty. Nobody is paged for one that the file leaves out."""
        return self.duties.get(duty) or DutyRule(name=duty.name)

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        training = tuple(level.code for level in self.training)
        _unique("training", training)
        _unique("groups", tuple(fold(group.name) for group in self.groups))
        _unique("groups.pin", tuple(group.pin for group in self.groups if group.pin))
        _unique("alert_form", tuple(field.key for field in self.alert_form))
        _among("codes", tuple(self.codes), tuple(CODES))
        _among("levels", tuple(self.levels), LEVEL_CODES)
        for code, level in self.levels.items():
            _among(f"levels.{code}.pages", level.pages, training)
            _among(f"levels.{code}.duties", level.duties, (Duty.IC, Duty.DS, Duty.CDO, Duty.ACA))
        for duty, rule in self.duties.items():
            _among(f"duties.{duty}.levels", rule.levels, training)
            _among(f"duties.{duty}.roles", rule.roles, self.roles)
            for rung in rule.ladder:
                _among(f"duties.{duty}.ladder", rung.roles, self.roles)
        if self.state:
            _among("state.agency", (self.state.agency,), tuple(agency.name for agency in self.agencies))
        for needed in (Duty.AO, Duty.IC):
            if not (self.duty(needed).roles or self.duty(needed).levels):
                raise ValueError(f"duties.{needed} needs roles or levels, or nobody could take it")
        return self


def _unique(key: str, values: tuple[str, ...]) -> None:
    for value in values:
        if values.count(value) > 1:
            raise ValueError(f"{key} lists '{value}' twice; remove or rename one")


def _among(key: str, values: tuple[str, ...], known: tuple[str, ...]) -> None:
    for value in values:
        if value not in known:
            raise ValueError(f"{key} names '{value}'; use {listed(known, 'or')}")
