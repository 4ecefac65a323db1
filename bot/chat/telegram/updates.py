"""From a Telegram update to an event for the inbox."""

import re
from dataclasses import dataclass

from telegram import CallbackQuery, Chat, Message, Update

from bot.chat import edits
from bot.chat.telegram.memory import Memory
from bot.handlers.core.grammar import clean
from bot.model.events import Enrolled, Said
from bot.model.members import Via
from bot.paging import attachments

_COMMAND = re.compile(r"(/\s*[\w*-]+)(?:@(\w+))?(.*)", re.DOTALL)
MOST_REMEMBERED = 5000
# By the message's field. An animation also has a `document`, so the order matters.
_ATTACHMENTS = {
    "photo": attachments.PHOTO,
    "voice": attachments.VOICE_CLIP,
    "audio": attachments.VOICE_CLIP,
    "video": attachments.VIDEO,
    "video_note": attachments.VIDEO,
    "animation": attachments.VIDEO,
    "contact": "contact card",
    "poll": "poll",
}


@dataclass(frozen=True)
class Notice:
    """A reply that tells the sender why their update was not acted on."""

    text: str


class Recent:
    """The words of the latest messages, since Telegram does not say what an edit changed."""

    def __init__(self) -> None:
        self._words: dict[tuple[int, int], str] = {}

    def note(self, update: Update) -> None:
        if message := update.message or update.edited_message:
            self._words[message.chat.id, message.message_id] = _words(message)
            if len(self._words) > MOST_REMEMBERED:
                del self._words[next(iter(self._words))]

    def unchanged(self, message: Message) -> bool:
        before = self._words.get((message.chat.id, message.message_id))
        return before is not None and edits.same_words(before, _words(message))


async def read(
    update: Update, bot_name: str, memory: Memory, recent: Recent
) -> Said | Enrolled | Notice | None:
    """Read one update. None if it is no concern of the bot's."""
    if update.callback_query:
        return await _press(update.callback_query, memory)
    if update.message:
        return await _message(update.message, bot_name.lower(), memory)
    # A live location is edited every few seconds.
    if (edited := update.edited_message) and not (edited.location or recent.unchanged(edited)):
        return await _edit(edited, bot_name.lower(), memory)
    return None


async def _edit(message: Message, bot_name: str, memory: Memory) -> Said | None:
    said = await _message(message, bot_name, memory)
    if not isinstance(said, Said) or not (text := edits.as_heard(said.text)):
        return None
    # Its attachment was reported with the original.
    return said.model_copy(update={"text": text, "at": message.edit_date or said.at, "attachment": ""})


async def _press(press: CallbackQuery, memory: Memory) -> Said | Notice:
    command = await memory.command(press.data or "")
    if not command:
        return Notice("That button no longer works, so nothing was done. Send /help for what you can type.")
    group = press.message.chat if press.message and press.message.chat.type != Chat.PRIVATE else None
    return Said(
        via=Via.TELEGRAM,
        address=str(press.from_user.id),
        text=f"/callout {command}",
        context=f"{group.id}:" if group else "",
        in_channel=group is not None,
    )


async def _message(message: Message, bot_name: str, memory: Memory) -> Said | Enrolled | Notice | None:
    in_group = message.chat.type != Chat.PRIVATE
    text = _words(message)
    replied_to = _replied_to(message, bot_name)
    command = _COMMAND.match(text) if not message.location else None
    if command and command[2] and command[2].lower() != bot_name:
        return None
    if in_group and (message.forward_origin or not (command or replied_to)):
        return None
    kind = _attachment_kind(message)
    if not (text or kind):
        return None
    if message.forward_origin:
        if not kind:
            return Notice("That was forwarded, so I did not take it as your own words. Type it to send it.")
        # The caption is somebody else's words.
        text, command, kind = "", None, f"forwarded {kind}"
    if message.sender_chat:
        return Notice("I cannot see who sent that, so nothing was done. Send it to me privately.")
    if message.from_user is None or message.from_user.is_bot:
        return None

    address = str(message.from_user.id)
    if command and command[1].lower() == "/start":
        if command[3].strip() and not in_group:
            return Enrolled(token=command[3].strip(), address=address)
        text = "/help"
    elif command:
        text = command[1] + command[3]
    return Said(
        via=Via.TELEGRAM,
        address=address,
        text=text,
        context=f"{message.chat.id}:{message.message_id}" if in_group else "",
        under=await memory.whole(replied_to) if replied_to else "",
        to_bot=bool(replied_to),
        in_channel=in_group,
        at=message.date,
        attachment=attachments.described([kind] if kind else []),
    )


def _words(message: Message) -> str:
    if place := message.location:
        return f"/callout position {place.latitude:.5f}, {place.longitude:.5f}"
    emoji = message.sticker.emoji if message.sticker else ""
    return clean(message.text or message.caption or emoji or "")


def _attachment_kind(message: Message) -> str:
    """What came with a message, or empty. A sticker and a location are read as words."""
    if message.sticker or message.location or not message.effective_attachment:
        return ""
    media_type = message.document.mime_type if message.document else ""
    otherwise = attachments.kind_of(media_type) if media_type else attachments.FILE
    return next((kind for field, kind in _ATTACHMENTS.items() if getattr(message, field)), otherwise)


def _replied_to(message: Message, bot_name: str) -> str:
    """The reference of the bot's own message that this one replies to."""
    original = message.reply_to_message
    if original is None:
        return ""
    author = original.from_user
    ours = author is None or (author.is_bot and (author.username or bot_name).lower() == bot_name)
    return f"{message.chat.id}:{original.message_id}" if ours else ""
