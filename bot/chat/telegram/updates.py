"""From a Telegram update to an event for the inbox."""

import re
from dataclasses import dataclass

from telegram import CallbackQuery, Chat, Message, Update

from bot.chat.telegram.memory import Memory
from bot.handlers.core.grammar import clean
from bot.model.events import Enrolled, Said
from bot.model.members import Via

_COMMAND = re.compile(r"(/\s*[\w*-]+)(?:@(\w+))?(.*)", re.DOTALL)


@dataclass(frozen=True)
class Notice:
    """A reply that tells the sender why their update was not acted on."""

    text: str


async def read(update: Update, bot_name: str, memory: Memory) -> Said | Enrolled | Notice | None:
    """None for what is no concern of the bot's. That includes edits, which must not page again."""
    if update.callback_query:
        return await _press(update.callback_query, memory)
    if update.message:
        return await _message(update.message, bot_name.lower(), memory)
    return None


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
    if not text:
        unread = message.effective_attachment and not in_group
        return Notice("I read only text and locations, so nothing was recorded. Type it.") if unread else None
    if message.forward_origin:
        return Notice("That was forwarded, so I did not take it as your own words. Type it to send it.")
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
    )


def _words(message: Message) -> str:
    if place := message.location:
        return f"/callout position {place.latitude:.5f}, {place.longitude:.5f}"
    return clean(message.text or message.caption or "")


def _replied_to(message: Message, bot_name: str) -> str:
    """The reference of the bot's own message that this one replies to."""
    original = message.reply_to_message
    if original is None:
        return ""
    author = original.from_user
    ours = author is None or (author.is_bot and (author.username or bot_name).lower() == bot_name)
    return f"{message.chat.id}:{original.message_id}" if ours else ""
