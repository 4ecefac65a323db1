"""Turns Slack's payloads into `Said` events, each with a key for dropping repeats."""

import hashlib
import json
import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from bot.chat import edits
from bot.chat.slack import views
from bot.chat.slack.blocks import OPENS_FORM, Json
from bot.chat.slack.markup import unwrap
from bot.chat.slack.places import Place, is_dm
from bot.handlers.conversation.registry import BY_VERB
from bot.handlers.core.grammar import read_command
from bot.model.events import Said
from bot.model.members import Via
from bot.paging import attachments

SHORTCUTS = ("/avail", "/aca", "/page", "/board", "/sos")
# Any other subtype is a deletion, a bot's post or a notice.
_WRITTEN = (None, "thread_broadcast", "file_share", "me_message")
# Slack holds an event for a day at most. A longer delay means a wrong clock.
IMPLAUSIBLY_LATE = timedelta(hours=26)


@dataclass(frozen=True)
class Heard:
    said: Said
    key: str | None
    may_open_form: bool = False
    from_home: bool = False


def workspace(body: Json) -> str:
    return str(body.get("team_id") or (body.get("team") or {}).get("id") or "")


def command(body: Json) -> Heard:
    # An administrator may have renamed /callout, if another app has the name.
    name = body["command"].lower() if body["command"].lower() in SHORTCUTS else "/callout"
    text = f"{name} {unwrap(body.get('text') or '')}".strip()
    words = read_command(text)
    said = _said(body["user_id"], text, Place(body.get("channel_id", "")))
    known = BY_VERB.get(words.verb) if words else None
    opens = bool(words and known and known.form and words.text.lower() == known.form_on)
    return Heard(said, _trigger_key(body), may_open_form=opens)


def press(body: Json, now: datetime) -> Heard | None:
    action, container = body["actions"][0], body.get("container") or {}
    if not action.get("value"):
        return None
    pressed = body.get("message") or {}
    channel = container.get("channel_id") or (body.get("channel") or {}).get("id", "")
    thread = container.get("thread_ts") or pressed.get("thread_ts") or ""
    # A message that has replies is its own thread's parent, yet it is pressed in the channel.
    own = container.get("message_ts") or pressed.get("ts")
    place = Place(channel) if thread == own else Place(channel, thread)
    said = _said(body["user"]["id"], f"/callout {action['value']}", place)
    return Heard(
        said.model_copy(update={"at": _time(action.get("action_ts"), now)}),
        _trigger_key(body),
        may_open_form=action.get("action_id", "").startswith(OPENS_FORM),
        from_home=(body.get("view") or {}).get("type") == "home",
    )


def submission(body: Json) -> Heard:
    view = body["view"]
    origin = views.Origin.of(view)
    fields = views.filled(view, changes_only=origin.changes_only)
    said = _said(body["user"]["id"], f"/callout {origin.command}", Place.read(origin.context))
    # Send may be pressed again after a time-out. That is a repeat, unless something was changed first.
    digest = hashlib.sha256(json.dumps(fields, sort_keys=True).encode()).hexdigest()[:16]
    key = f"slack:view:{view['id']}:{digest}"
    return Heard(said.model_copy(update={"fields": fields}), key, from_home=origin.from_home)


def message(event: Json, bot_user: str, now: datetime) -> Heard | None:
    """Read a message event, or an edit. None if it is not meant for the bot."""
    if event.get("subtype") == "message_changed":
        return _edit(event, bot_user, now)
    # An edited mention also arrives as `message_changed`, which alone says what it was before.
    return None if event.get("edited") else _written(event, bot_user, now)


def _edit(event: Json, bot_user: str, now: datetime) -> Heard | None:
    after, before = event.get("message") or {}, event.get("previous_message") or {}
    # Slack sends this event for a link's preview and a thread's new reply too.
    if not after.get("edited") or edits.same_words(before.get("text") or "", after.get("text") or ""):
        return None
    where = {"channel": event["channel"], "channel_type": event.get("channel_type")}
    heard = _written(after | where, bot_user, now)
    if heard is None or not (text := edits.as_heard(heard.said.text)):
        return None
    # Its files were reported with the original.
    changes = {"text": text, "at": _time(event["ts"], now), "attachment": ""}
    return Heard(heard.said.model_copy(update=changes), f"{heard.key}:edit:{event['ts']}")


def _written(event: Json, bot_user: str, now: datetime) -> Heard | None:
    by_bot = event.get("bot_id") or event.get("user") in (None, bot_user, "USLACKBOT")
    if by_bot or event.get("subtype") not in _WRITTEN:
        return None
    channel, ts, raw = event["channel"], event["ts"], event.get("text") or ""
    thread = event.get("thread_ts") or ts
    place = Place(channel, "" if thread == ts else thread)
    direct = event.get("channel_type") == "im" or is_dm(channel)
    to_bot = direct or (bool(place.ts) and (not bot_user or event.get("parent_user_id") in (None, bot_user)))

    mention = re.match(rf"\s*<@{re.escape(bot_user)}(?:\|[^>]*)?>[\s:,]*", raw)
    text = unwrap(raw[mention.end() :] if mention else raw)
    attachment = _attachment(event)
    only_a_file = bool(attachment) and not text
    if mention and not only_a_file:
        text = _addressed(text, may_be_answer=to_bot)
    if not (text or attachment) or not (mention or to_bot):
        return None

    under_ours = bool(bot_user) and event.get("parent_user_id") == bot_user
    said = _said(event["user"], text, Place("") if direct else place).model_copy(
        update={
            "under": str(place) if place.ts else "",
            "to_bot": under_ours or (bool(mention) and only_a_file),
            "at": _time(ts, now),
            "attachment": attachment,
        }
    )
    # Not the event id: a mention arrives twice, as two kinds of event.
    return Heard(said, f"slack:message:{Place(channel, ts)}")


def _attachment(event: Json) -> str:
    files = event.get("files") or [{}] * (event.get("subtype") == "file_share")
    return attachments.described(
        # A clip recorded in Slack may be stored as a video type.
        attachments.VOICE_CLIP
        if file.get("subtype") == "slack_audio"
        else attachments.kind_of(file.get("mimetype") or "")
        for file in files
    )


def _time(ts: str | None, now: datetime) -> datetime | None:
    """The moment that a Slack timestamp stands for, unless the host's clock must be wrong."""
    if not ts:
        return None
    written = datetime.fromtimestamp(float(ts), UTC)
    return written if now - written < IMPLAUSIBLY_LATE else None


def _addressed(text: str, *, may_be_answer: bool) -> str:
    """Make a command of what follows a mention, unless it may be an answer such as "2 FTL 3 FTM"."""
    spelt_out = re.sub(r"^(?:/?callout\b|/)?\s*", "/callout ", text, count=1, flags=re.IGNORECASE).strip()
    words = read_command(spelt_out)
    known = words is not None and (words.verb in BY_VERB or re.fullmatch(r"\d{3}(-\d+)*|", words.verb))
    return text if may_be_answer and not known else spelt_out


def _said(user: str, text: str, place: Place) -> Said:
    in_channel = bool(place.channel) and not is_dm(place.channel)
    return Said(
        via=Via.SLACK,
        address=user,
        text=text,
        context=str(place) if in_channel else "",
        in_channel=in_channel,
    )


def _trigger_key(body: Json) -> str | None:
    return f"slack:trigger:{body['trigger_id']}" if body.get("trigger_id") else None
