"""Telegram's errors, in words for dispatch. The SDK's own text may hold the token."""

from datetime import timedelta

from telegram.error import BadRequest, Forbidden, InvalidToken, RetryAfter, TelegramError, TimedOut

from bot.outbox.parcel import SendError

_NEVER_STARTED = "has not pressed Start in the bot's Telegram chat"
_REFUSALS = {
    "blocked": "has blocked the bot on Telegram",
    "deactivated": "the Telegram account is deleted",
    "initiate": _NEVER_STARTED,
    "chat not found": f"{_NEVER_STARTED}, or the roster's id is wrong",
}
_GROUP_REFUSALS = {
    "rights": "the bot may not post in the Telegram group",
    "kicked": "the bot was removed from the Telegram group",
    "not a member": "the bot is not in the Telegram group",
    "chat not found": "the bot is not in the Telegram group, or its id is wrong",
}


def is_group(chat: str) -> bool:
    return chat.startswith("-")


def seconds(error: RetryAfter) -> float:
    wait = error.retry_after
    return wait.total_seconds() if isinstance(wait, timedelta) else wait


def send_error(error: TelegramError, chat: str) -> SendError:
    match error:
        case RetryAfter():
            return SendError("Telegram's rate limit", retry_after=seconds(error))
        case Forbidden() | BadRequest():
            known = _GROUP_REFUSALS if is_group(chat) else _REFUSALS
            reasons = (reason for words, reason in known.items() if words in error.message.lower())
            return SendError(next(reasons, "Telegram refused the message"), permanent=True)
        case InvalidToken():
            # Not the fault of one address, so it counts towards the provider being down.
            return SendError("Telegram refused TELEGRAM_BOT_TOKEN")
        case TimedOut():
            return SendError("timed out")
        case _:
            return SendError("Telegram is not answering")
