"""A message as plain text, for the routes that have no buttons. None of them gets `private`."""

from collections.abc import Sequence

from bot.model.messages import Message
from bot.model.phones import show_phone
from bot.model.phrases import lines, sentences


def _call(message: Message) -> str:
    return f"Callback {show_phone(message.callback)}" if message.callback else ""


def sms_text(messages: Sequence[Message]) -> str:
    # Pages that go together share one callback number, that of the most urgent.
    call = next((_call(message) for message in messages if message.callback), "")
    return sentences(lines(*(sentences(m.short or m.text, m.reply) for m in messages)), call)


def pager_text(message: Message) -> str:
    """For an alphanumeric pager, which cannot reply."""
    return " ".join(sentences(message.short or message.text, _call(message)).split())


def email_text(message: Message) -> str:
    answer = "Replies to this email are not read. Answer in chat, by text or by phone."
    return lines(message.text, _call(message), answer if message.buttons else "")


def chat_text(message: Message) -> str:
    return lines(message.text, message.private, _call(message))
