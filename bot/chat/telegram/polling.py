"""Polls for updates, and confirms each only once it is stored.

The SDK's Updater confirms first, so a crash would lose commands.
"""

import asyncio
import logging
from collections.abc import Coroutine
from time import monotonic
from typing import Any

from telegram import Bot, ChatMember, Update
from telegram.error import Conflict, InvalidToken, RetryAfter

from bot.chat.telegram import updates
from bot.chat.telegram.errors import is_group, seconds
from bot.chat.telegram.gateway import TelegramGateway
from bot.chat.telegram.memory import Memory
from bot.chat.telegram.menu import MENU
from bot.engine.engine import Engine
from bot.model.events import Trouble
from bot.model.members import Via
from bot.paging.gateway import Rate
from bot.paging.pace import Pace
from bot.store.database import StoreError

logger = logging.getLogger(__name__)

LONG_POLL_SECONDS = 25
# For a server that answers at once with nothing.
SHORTEST_ROUND = 0.2
LONGEST_BACKOFF = 5
DEAF_AFTER = 120
# After a quiet week Telegram restarts its ids at random, and an old offset could confirm new ones unread.
OFFSET_LASTS = 86400
MAX_ERRANDS = 200
# Anyone on Telegram can write to the bot, and each notice takes a turn from the pages.
NOTICE_RATE = Rate(1 / 60, burst=5)
MAX_NOTICED = 1000
KINDS = ("message", "edited_message", "callback_query", "my_chat_member")

NOT_STORED = (
    "I cannot save that, because my database is failing. Nothing is done yet and nobody is paged."
    " I will keep trying. If it is urgent, phone dispatch."
)
CONFLICT = (
    "Telegram commands are going elsewhere: another program, or a webhook, is using this bot's token."
    " Stop it, or get a new token from @BotFather and put it in TELEGRAM_BOT_TOKEN."
)
REVOKED = "Telegram no longer accepts TELEGRAM_BOT_TOKEN. Get the token from @BotFather, set it and restart."
DEAF = "Telegram is not answering, so commands and answers sent there are not arriving. Use another route."


class Poller:
    def __init__(self, bot: Bot, engine: Engine, memory: Memory, gateway: TelegramGateway) -> None:
        self._bot = bot
        self._engine = engine
        self._memory = memory
        self._gateway = gateway
        self._introduced = False
        self._offset: int | None = None
        self._offset_at = monotonic()
        self._recent = updates.Recent()
        self._warned: set[int] = set()
        self._noticed: dict[int, Pace] = {}
        self._tasks: set[asyncio.Task[Any]] = set()

    async def introduce(self) -> None:
        """Learn the bot's name, without which its commands cannot be told from another bot's."""
        self._engine.setup.telegram_name = (await self._bot.get_me()).username or ""
        self._introduced = True
        self._errand(self._bot.set_my_commands(list(MENU.items())))

    def start(self) -> None:
        self._tasks.add(asyncio.create_task(self._run()))

    async def stop(self) -> None:
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    async def _run(self) -> None:
        failures, heard_at = 0, monotonic()
        while True:
            began = monotonic()
            try:
                if not await self._round():
                    await asyncio.sleep(SHORTEST_ROUND - (monotonic() - began))
                failures, heard_at = 0, monotonic()
            except Exception as error:
                # Only the type is logged: the SDK's message may hold the token.
                if not failures:
                    logger.warning("Cannot take in Telegram's updates: %s", type(error).__name__)
                await self._report(error, monotonic() - heard_at)
                backoff = min(2 ** min(failures, 10) / 2, LONGEST_BACKOFF)
                failures += 1
                await asyncio.sleep(seconds(error) if isinstance(error, RetryAfter) else backoff)

    async def _round(self) -> bool:
        """Fetch and store one batch of updates. False if nothing new came."""
        if not self._introduced:
            await self.introduce()
        if monotonic() - self._offset_at > OFFSET_LASTS:
            self._offset = None
        before = self._offset
        # Raw, because `get_updates` fails the whole batch for ever if it cannot parse one update.
        batch = await self._bot.do_api_request(
            "getUpdates",
            {"offset": before, "timeout": LONG_POLL_SECONDS, "allowed_updates": list(KINDS)},
            read_timeout=LONG_POLL_SECONDS + 10,
        )
        failure = None
        for raw in batch:
            try:
                await self._take(raw, failure)
            except StoreError as error:
                failure = error
            except Exception as error:
                logger.error("Skipped Telegram update %s after %s", raw["update_id"], type(error).__name__)
            if failure is None:
                self._offset, self._offset_at = raw["update_id"] + 1, monotonic()
        if failure:
            raise failure
        self._warned.clear()
        return self._offset != before

    async def _take(self, raw: dict[str, Any], failure: StoreError | None) -> None:
        """Store one update. After an earlier `failure`, only warn its sender, so as to keep the order."""
        update = Update.de_json(raw, self._bot)
        heard = await updates.read(update, self._engine.setup.telegram_name, self._memory, self._recent)
        if heard is None or isinstance(heard, updates.Notice):
            if failure is None:
                await self._note(update, heard)
            return
        try:
            if failure:
                raise failure
            await self._engine.submit(heard, f"telegram/{self._bot.id}/{update.update_id}")
        except StoreError:
            if update.update_id not in self._warned:
                self._warned.add(update.update_id)
                self._tell(update, NOT_STORED)
            raise
        self._recent.note(update)
        if update.callback_query:
            self._errand(update.callback_query.answer("Received. My reply follows."))

    async def _note(self, update: Update, notice: updates.Notice | None) -> None:
        if notice:
            if update.callback_query or self._may_notice(update):
                self._tell(update, notice.text)
        elif update.message and update.message.migrate_to_chat_id:
            await self._memory.moved(str(update.message.chat.id), str(update.message.migrate_to_chat_id))
        elif change := update.my_chat_member:
            chat, outside = str(change.chat.id), (ChatMember.LEFT, ChatMember.BANNED)
            joined = change.old_chat_member.status in outside and change.new_chat_member.status not in outside
            # Telegram's apps do not show a group's id, and the administrator needs it.
            if joined and is_group(chat) and chat not in await self._channels():
                self._tell(update, f"To have callouts posted here, set TELEGRAM_CHAT={chat} and restart me.")

    def _may_notice(self, update: Update) -> bool:
        sender, now = update.effective_user.id if update.effective_user else 0, monotonic()
        if self._engine.roster.at(Via.TELEGRAM, str(sender)):
            return True
        if len(self._noticed) >= MAX_NOTICED:
            self._noticed.clear()
        pace = self._noticed.setdefault(sender, Pace(NOTICE_RATE, now))
        if not pace.allowance(now):
            return False
        pace.spend(1, now)
        return True

    async def _channels(self) -> list[str]:
        own = [group.telegram_chat for group in self._engine.conference.groups]
        chats = [self._engine.setup.channels.get(Via.TELEGRAM, ""), *own]
        return [await self._memory.chat_now(chat) for chat in chats]

    def _tell(self, update: Update, text: str) -> None:
        if update.callback_query:
            self._errand(update.callback_query.answer(text, show_alert=True))
        elif update.effective_chat:
            asked = str(update.message.message_id) if update.message else ""
            self._errand(self._gateway.tell(str(update.effective_chat.id), text, asked))

    def _errand(self, call: Coroutine[Any, Any, object]) -> None:
        """Make a call whose failure loses nothing, without holding up the next update."""
        if len(self._tasks) > MAX_ERRANDS:
            call.close()
            return
        task = asyncio.create_task(call)
        self._tasks.add(task)
        task.add_done_callback(self._errand_done)

    def _errand_done(self, task: asyncio.Task[Any]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and (error := task.exception()):
            logger.debug("A Telegram extra failed: %s", type(error).__name__)

    async def _report(self, error: Exception, deaf_for: float) -> None:
        if isinstance(error, Conflict | InvalidToken):
            kind, text = ("conflict", CONFLICT) if isinstance(error, Conflict) else ("revoked", REVOKED)
        elif deaf_for > DEAF_AFTER and not isinstance(error, StoreError):
            kind, text = "deaf", DEAF
        else:
            return
        key = f"telegram/{kind}/{self._engine.clock():%Y-%m-%dT%H}"
        try:
            if await self._engine.submit(Trouble(text=text, via=Via.TELEGRAM), key):
                logger.error(text)
        except StoreError:
            logger.error(text)
