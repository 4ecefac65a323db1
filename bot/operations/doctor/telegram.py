"""Checks Telegram's token, the bot's groups, and who has pressed Start.

It never fetches updates, which would take them from the running bot.
"""

import asyncio
import contextlib
from collections.abc import AsyncIterator

from telegram import Bot, ChatMember
from telegram.error import BadRequest, ChatMigrated, Forbidden, InvalidToken, TelegramError
from telegram.request import HTTPXRequest

from bot.model.members import Member
from bot.model.phrases import listed
from bot.operations.doctor.finding import Finding, fine, problem, unreachable, warning
from bot.operations.installation import Installation
from bot.settings.environment import Settings

AT_ONCE = 5
MEMBERS_SECONDS = 20


async def check(settings: Settings, installation: Installation) -> AsyncIterator[Finding]:
    http = HTTPXRequest()
    token = settings.telegram_bot_token.get_secret_value().strip()
    bot = Bot(token, base_url=settings.telegram_api_url, request=http, get_updates_request=http)
    try:
        try:
            me = await bot.get_me()
        except InvalidToken:
            yield problem("Telegram refuses TELEGRAM_BOT_TOKEN.", "Copy the whole token from @BotFather.")
            return
        except TelegramError:
            yield unreachable("Telegram")
            return
        yield fine(f"TELEGRAM_BOT_TOKEN works, as @{me.username}.")
        with contextlib.suppress(TelegramError):
            if (await bot.get_webhook_info()).url:
                yield problem(
                    "Another program's webhook is taking this bot's messages.",
                    "Stop that program and delete its webhook, or make a new bot with @BotFather.",
                )
        own = {
            group.telegram_chat: f"{group.name}'s telegram_chat" for group in installation.conference.groups
        }
        for chat, setting in ({settings.telegram_chat: "TELEGRAM_CHAT"} | own).items():
            if chat:
                yield await _group(bot, me.id, chat, setting)
        members = [member for member in installation.roster if member.telegram]
        async for finding in _members(bot, members, me.username or ""):
            yield finding
    finally:
        await http.shutdown()


async def _group(bot: Bot, me: int, chat: str, setting: str) -> Finding:
    outside = problem(
        f"The bot cannot post in the group {chat}.", f"Add it to the group, or check {setting}."
    )
    try:
        standing = await bot.get_chat_member(chat, me)
    except ChatMigrated as moved:
        return warning(f"The group {chat} has a new id.", f"Set {setting} to {moved.new_chat_id}.")
    except (BadRequest, Forbidden):
        return outside
    except TelegramError:
        return warning(f"The group {chat} was not checked.", "Try again later.")
    if standing.status in (ChatMember.LEFT, ChatMember.BANNED) or not getattr(
        standing, "can_send_messages", True
    ):
        return outside
    return fine(f"The bot is in the group {chat}.")


async def _members(bot: Bot, members: list[Member], username: str) -> AsyncIterator[Finding]:
    known: dict[Member, bool] = {}

    async def ask(share: list[Member]) -> None:
        # A rate limit ends the asking, since the running bot shares it.
        with contextlib.suppress(TelegramError):
            for member in share:
                try:
                    await bot.get_chat(member.telegram)
                    known[member] = True
                except (BadRequest, Forbidden):
                    known[member] = False

    with contextlib.suppress(TimeoutError):
        async with asyncio.timeout(MEMBERS_SECONDS):
            await asyncio.gather(*(ask(members[start::AT_ONCE]) for start in range(AT_ONCE)))
    if strangers := [member for member in members if known.get(member) is False]:
        yield warning(
            f"The bot cannot write to {listed(strangers)}.",
            f"Ask each to open @{username} in Telegram and press Start, and check their id on the roster.",
        )
    if len(known) < len(members):
        yield warning(
            f"Only {len(known)} of {len(members)} members' accounts were checked.",
            "Send /callout 123, which tries every route.",
        )
