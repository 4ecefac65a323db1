"""Everything that enters the inbox. These are stored, so a new field needs a default."""

from datetime import datetime
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, JsonValue, TypeAdapter

from bot.model.members import Via


class _Event(BaseModel):
    model_config = ConfigDict(frozen=True)


class Said(_Event):
    """Somebody's words, with the provider's markup already taken off."""

    kind: Literal["said"] = "said"
    via: Via
    address: str
    # A command starts with `/` or `callout`. A button's command starts with `/callout`.
    text: str
    # A submitted form.
    fields: dict[str, str] | None = None
    context: str = ""
    # The provider's reference for the bot's message that this one replies to.
    under: str = ""
    # Said where others can read it. Free text there counts only under an incident's message.
    in_channel: bool = False
    # It certainly replies to the bot, even if a crash lost the reference of that message.
    to_bot: bool = False
    # Set when the adapter knows who it reached, as on a call to a shared phone.
    member: int | None = None
    # When the provider says it was written, if that may be well before it arrived.
    at: datetime | None = None
    # What came with the words, such as "a photo". `text` is then its caption, or empty.
    attachment: str = ""


class Unreached(_Event):
    """Every route of a page has failed."""

    kind: Literal["unreached"] = "unreached"
    member: int | None
    recipient: str
    incident: int | None
    code: str | None
    topic: str
    reason: str


class SmsKeyword(_Event):
    """A word that the carrier acts on: the number opted out, opted in, or asked for help."""

    kind: Literal["sms_keyword"] = "sms_keyword"
    phone: str
    action: Literal["stop", "start", "help"]
    # Empty when the opt-out was learnt from a refused send.
    word: str = ""


class AgencyAlert(_Event):
    kind: Literal["agency_alert"] = "agency_alert"
    agency: str
    text: str
    phone: str = ""


class SlackAccounts(_Event):
    """The workspace's user ids by lower-case email, for linking to the roster."""

    kind: Literal["slack_accounts"] = "slack_accounts"
    by_email: dict[str, str]


class Enrolled(_Event):
    """Someone opened a one-time Telegram link."""

    kind: Literal["enrolled"] = "enrolled"
    token: str
    address: str


class WeeklyTest(_Event):
    kind: Literal["weekly_test"] = "weekly_test"


class WalkIn(_Event):
    """Somebody filled in an incident's registration page."""

    kind: Literal["walk_in"] = "walk_in"
    incident: int
    fields: dict[str, str]


class SceneFile(_Event):
    """What an officer uploaded to an incident, already read into rows."""

    kind: Literal["scene_file"] = "scene_file"
    incident: int
    # None from the command line.
    member: int | None
    holds: Literal["areas", "equipment"]
    rows: list[dict[str, JsonValue]]


class Trouble(_Event):
    """Something that the administrators must hear of, on a route other than `via`."""

    kind: Literal["trouble"] = "trouble"
    text: str
    via: Via | None = None


Event = (
    Said
    | Unreached
    | SmsKeyword
    | AgencyAlert
    | SlackAccounts
    | Enrolled
    | WalkIn
    | SceneFile
    | WeeklyTest
    | Trouble
)
EVENT: TypeAdapter[Event] = TypeAdapter(Annotated[Event, Field(discriminator="kind")])
