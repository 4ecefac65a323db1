"""What the rules send: one channel-neutral message, and how hard to try to deliver it."""

from dataclasses import dataclass
from enum import IntEnum, StrEnum

from bot.model.members import Member, Via


@dataclass(frozen=True)
class Button:
    """Pressing it says `command`, so every button has a typed form."""

    label: str
    command: str
    # A channel that has dialogs asks the engine for this command's form instead of saying it.
    opens_form: bool = False
    # Leads its typed form, so that nobody sends it too soon: "When you arrive, reply HOME."
    when: str = ""


@dataclass(frozen=True)
class Field:
    key: str
    label: str
    value: str = ""
    hint: str = ""
    choices: tuple[str, ...] = ()
    long: bool = False


@dataclass(frozen=True)
class Message:
    """All text is plain, never markup. The first line of `text` is the headline."""

    text: str
    # For SMS, pagers and voice, where `text` is too long.
    short: str = ""
    # How to answer by SMS. Filled in from the buttons if left empty.
    reply: str = ""
    callback: str = ""
    # The page in strict pager syntax.
    numeric: str = ""
    # Details of the subject. Only chat shows them.
    private: str = ""
    buttons: tuple[Button, ...] = ()


@dataclass(frozen=True)
class Form:
    """Every field is optional. Submitting says `command`, with the fields as its options."""

    title: str
    command: str
    fields: tuple[Field, ...]
    # Whether a form left half-filled is worth saving. Half a group report would be a wrong one.
    keeps_part: bool = False
    # For a form that one line of free text can answer: what a channel without dialogs asks instead.
    in_words: Message | None = None


class Priority(IntEnum):
    """The order of sending. The values are stored, so they leave room between them."""

    EMERGENCY = -10
    TURNAROUND = 0
    ROLE = 10
    REPLY = 15
    DISPATCH = 20
    STAFF = 30
    EVERYONE = 40
    ECHO = 45
    REMINDER = 50
    ADMIN = 60


class Ladder(StrEnum):
    FIRST = "first"  # one route; the next only if it fails
    WAKE = "wake"  # chat, then a text, then a phone call, until answered
    EVERY_TEXT = "every_text"
    EVERY = "every"
    PHONE = "phone"


class Topic(StrEnum):
    """What a page is about, and so what stops it. The values are stored, as parts of a path."""

    CALLOUT = "callout"
    GO = "go"
    DUTY = "duty"
    GDO = "gdo"
    REPORT = "report"
    TODO = "todo"
    SUMMONS = "summons"
    TURNAROUND = "turnaround"
    INBOUND = "inbound"
    CHECKIN = "checkin"
    ENDING = "ending"
    CLOSED = "closed"
    NEWS = "news"
    BOARD = "board"
    UPDATE = "update"
    TOLD = "told"
    EQUIPMENT = "equipment"
    DISASTER = "disaster"
    SCENE = "scene"
    REPLY = "reply"
    UNPLACED = "unplaced"
    SUMMARY = "summary"
    PHONE = "phone"
    TEST = "test"
    EMERGENCY = "emergency"
    ATTENTION = "attention"
    EXPECTED = "expected"
    COUNTED = "counted"
    ALL_HOME = "all_home"

    @property
    def path(self) -> str:
        """For a page that belongs to no incident. `Incident.topic` gives the others."""
        return f"{self}/"


@dataclass(frozen=True)
class Channel:
    """The conference's chat channel, or one group's."""

    group: str = ""


@dataclass(frozen=True)
class Sender:
    """Where a message came from, and so where its reply goes."""

    via: Via
    address: str
    # The adapter's own note of the place, such as a channel and thread. Empty means direct.
    context: str = ""
    member: Member | None = None


@dataclass(frozen=True)
class Page:
    """One message for one recipient."""

    to: Member | Channel | Sender
    message: Message
    priority: Priority
    ladder: Ladder = Ladder.FIRST
    incident: int | None = None
    code: str | None = None
    # A path such as `12/duty/ds/`. Stopping a topic stops everything under it.
    topic: str = ""
    # Orders pages against the command that a 000 withdraws.
    serial: int = 0
    # The routes to try, best first. Empty for channels and senders.
    routes: tuple[Via, ...] = ()
    # Edits the earlier message with this topic in place of posting again.
    live: bool = False
