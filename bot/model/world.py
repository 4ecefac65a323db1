"""All the state that the rules see: recent incidents, what they share, and deadlines."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime

from pydantic import BaseModel

from bot.model.conference import Duty
from bot.model.deadlines import Deadline
from bot.model.incident import OUT, Callout, Ending, Incident, Phase
from bot.model.members import Via
from bot.model.messages import Message
from bot.model.safety import Emergency, Hints


class Choice(BaseModel):
    """Words held back until their sender says what was meant."""

    text: str
    label: str = ""
    member: int | None = None
    incident: int | None = None
    fields: dict[str, str] | None = None
    confirmed: bool = False
    # From a shared phone, for everyone who shares it.
    everyone: bool = False


class Question(BaseModel):
    id: int
    at: datetime
    choices: dict[str, Choice]
    # The member whose place or answer an offer would change. A newer word from them voids it.
    about: int | None = None
    # What a no to an offer is answered with, and what it carries out.
    if_not: str = ""
    otherwise: Choice | None = None
    # As it was put, so that it can be put again.
    text: str = ""
    # It offers a guess, so N declines it.
    offer: bool = False
    # The last page that its reader had by then. A bare yes or no answers a later one instead.
    after_page: int = 0
    # The command that waits on it, if it must not be forgotten. Such a question outlasts other words.
    awaits: str = ""
    times_put: int = 1
    put_again_at: datetime | None = None

    def last_put(self, by: datetime) -> datetime:
        """When it had last been put, for someone who wrote at that time."""
        return self.put_again_at if self.put_again_at and self.put_again_at <= by else self.at


class Confirmation(BaseModel):
    code: str
    at: datetime
    choice: Choice
    tries: int = 0
    # It reports where someone is, or a find, so a later command does not take its place.
    is_report: bool = False


class Interview(BaseModel):
    """A form being filled one question at a time."""

    command: str
    member: int
    at: datetime
    questions: dict[str, str]
    answers: dict[str, str] = {}
    keeps_part: bool = False


class Held(BaseModel):
    """Urgent words that are waiting on a question or a code."""

    member: int
    words: str
    moving: bool = False
    # It would turn cars around.
    ending: bool = False
    # It is an answer to a callout, which does not say to which.
    answer: bool = False
    # It was offered back as a guess, and a person must read it if that gets no answer.
    guess: bool = False
    hints: Hints | None = None
    at: datetime | None = None
    # The incidents that it may be for.
    incidents: list[int] = []
    reminded: bool = False


class Conversation(BaseModel):
    """What the bot is waiting to hear from one address."""

    at: datetime
    question: Question | None = None
    # The "which incident?" that their last message answered, since the next may repeat or correct that.
    just_answered: Question | None = None
    confirmation: Confirmation | None = None
    earlier_reports: list[Confirmation] = []
    interview: Interview | None = None
    held: Held | None = None
    last_text: str = ""


class Prompt(BaseModel):
    """A question that the rules put to a member, and the commands that Y and N stand for."""

    incident: int
    topic: str
    at: datetime
    yes: str
    no: str
    # Its reason has ended, so an answer to it changes nothing.
    closed: bool = False


class WaitingPrompt(BaseModel):
    """A question that is held back while its member has another to answer."""

    member: int
    prompt: Prompt
    message: Message


class LastRecord(BaseModel):
    """What an `undo` from its sender would take back."""

    words: str
    at: datetime
    serial: int
    incident: int
    phase: Phase
    # What it changed, as JSON. See `last_record`.
    changes: str
    deadlines: list[tuple[Deadline, datetime | None]]
    told: list[int]
    # By text it needed a confirmation code, so taking it back does too.
    confirmed: bool = False


class CallRequest(BaseModel):
    """A page that asks people to call or answer, outside any duty."""

    code: str
    by: int | None
    at: datetime
    incident: int | None = None
    waiting: list[int]
    answered: dict[int, Via] = {}
    # Each answer is passed on at once. Otherwise the sender gets one report.
    relay: bool = True


class LastPage(BaseModel):
    """What a 000 from its sender would undo."""

    code: str
    at: datetime
    serial: int
    topics: list[str]
    incident: int | None = None
    opened: bool = False
    duty: Duty | None = None
    summons: int | None = None
    phase: Phase | None = None
    ending: Ending | None = None
    callouts: dict[str, Callout | None] | None = None
    reports_due: dict[str, datetime | None] = {}
    phone: str | None = None
    equipment: int | None = None
    # The page before it, which a second 000 would withdraw.
    earlier: "LastPage | None" = None
    # It is not the last thing that its sender did, so a 000 may not be meant for it.
    ask_first: bool = False


class Invitation(BaseModel):
    member: int
    expires: datetime


class SharedState(BaseModel):
    """State that belongs to no one incident. It is stored as JSON, so a new field needs a default."""

    serial: int = 0
    # Signs web links. Made when the first link is.
    secret: str = ""
    last_incident: int = 0
    last_number: int = 0
    dispatch_phone: str = ""
    away: dict[int, datetime] = {}
    opted_out: list[str] = []
    # The route that a member last wrote on, where that is not their first.
    heard_on: dict[int, Via] = {}
    conversations: dict[str, Conversation] = {}
    summonses: dict[int, CallRequest] = {}
    last_pages: dict[int, LastPage] = {}
    invitations: dict[str, Invitation] = {}
    jurisdictions: dict[str, list[str]] = {}
    responded_in: list[str] = []
    suspended: list[int] = []
    # Deadlines that went stale while the bot was down, kept until someone resumes them.
    paused: list[Deadline] = []
    # When each use of a rationed thing stops counting.
    rations: dict[str, list[datetime]] = {}
    # Each member's last few, oldest first, since an answer may be to one before the last.
    prompts: dict[int, list[Prompt]] = {}
    waiting_prompts: list[WaitingPrompt] = []
    last_records: dict[int, LastRecord] = {}
    # Open ones from members who are on no search.
    emergencies: list[Emergency] = []
    last_emergency: int = 0
    last_attention: int = 0


@dataclass
class World:
    shared: SharedState = field(default_factory=SharedState)
    incidents: dict[int, Incident] = field(default_factory=dict)
    deadlines: dict[Deadline, datetime] = field(default_factory=dict)

    @property
    def open_incidents(self) -> list[Incident]:
        return [incident for incident in self.incidents.values() if incident.open]

    def out_on(self, member_id: int) -> list[Incident]:
        """The incidents that a member may be out on, the one where they are known to be first."""
        theirs = [incident for incident in self.incidents.values() if incident.may_be_out(member_id)]
        return sorted(theirs, key=lambda incident: (incident.place_of(member_id) not in OUT, -incident.id))

    def has_emergency(self, member_ids: Collection[int]) -> bool:
        """Whether any of these members has an emergency of their own open."""
        raised = [emergency for incident in self.incidents.values() for emergency in incident.emergencies]
        return any(
            emergency.member in member_ids and not (emergency.closed_at or emergency.team)
            for emergency in raised + self.shared.emergencies
        )

    def numbered(self, number: int) -> Incident | None:
        """The latest incident to carry this digit."""
        return next((i for i in reversed(self.incidents.values()) if i.number == number), None)
