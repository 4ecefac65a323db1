"""Sends to Telegram. A message's reference, and the place where a reply belongs, are `chat:message_id`."""

import asyncio
import contextlib
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from time import monotonic
from typing import Any

from telegram import Bot, InlineKeyboardButton, InlineKeyboardMarkup, MessageEntity, ReplyParameters
from telegram.error import BadRequest, ChatMigrated, RetryAfter, TelegramError

from bot.chat.telegram import render
from bot.chat.telegram.errors import is_group, seconds, send_error
from bot.chat.telegram.limits import A_SECOND, CHAT_RATE, SECOND, Allowance, Overall, Share
from bot.chat.telegram.memory import Memory
from bot.chat.telegram.render import Post
from bot.model.members import Via
from bot.model.messages import Message, Priority
from bot.outbox.parcel import Parcel, SendError
from bot.paging.gateway import Gateway, Rate
from bot.protocol.core.turn import Setup

# The longest that a send waits for its turn in a group before it gives way.
PATIENCE = 2


class GroupBusyError(SendError):
    """The group is at its rate limit. It asks for no wait, which would hold up private pages too."""

    def __init__(self) -> None:
        super().__init__("the Telegram group is at its rate limit", retry_after=0)


class TelegramGateway(Gateway):
    via = Via.TELEGRAM
    # The burst makes up for a slow transaction. `Overall` keeps it within Telegram's limit.
    rate = Rate(A_SECOND / SECOND, burst=8)
    # Few, so that a turn-around finds few pages already claimed and waiting for their turn.
    workers = 20
    # Each call has its own shorter limit. This one allows for a message in many parts.
    timeout = 30

    def __init__(self, bot: Bot, memory: Memory, setup: Setup) -> None:
        self._bot = bot
        self._memory = memory
        self._setup = setup
        self._overall = Overall()
        self._groups: dict[str, Allowance] = defaultdict(lambda: Allowance(monotonic()))
        # The parts already sent of each split message, so that a retry goes on from there.
        self._begun: dict[tuple[int, str], list[str]] = {}

    def fits(self, messages: Sequence[Message]) -> bool:
        # Under one message, nobody could tell which buttons answer which page.
        one_question = len({message.buttons for message in messages if message.buttons}) <= 1
        return one_question and render.length(render.whole(messages).text) <= render.MAX_LENGTH

    def cost(self, parcel: Parcel) -> float:
        return len(render.split(render.whole(parcel.messages)))

    def address_rate(self, address: str) -> Rate:
        return CHAT_RATE

    async def send(self, parcel: Parcel) -> str:
        try:
            if parcel.context:
                return await self._answer(parcel)
            if is_group(parcel.address):
                return await self._to_channel(parcel)
            return await self._to_person(parcel)
        except GroupBusyError:
            await asyncio.sleep(1)
            raise

    async def tell(self, chat: str, text: str, reply_to: str = "") -> None:
        """Send a notice directly, without the outbox."""
        await self._call(chat, Post(text), Share.ECHO, reply_to=reply_to)

    async def _to_person(self, parcel: Parcel) -> str:
        # Whoever gets a reply has just been typing, and needs no lesson in it.
        typed = any(item.priority is not Priority.REPLY for item in parcel.items)
        return await self._in_parts(parcel, render.whole(parcel.messages, typed=typed))

    async def _to_channel(self, parcel: Parcel) -> str:
        messages = [replace(message, private="") for message in parcel.messages]
        if not parcel.live:
            return await self._in_parts(parcel, render.whole(messages))
        board = render.board(messages)
        if parcel.replaces:
            try:
                return await self._call(parcel.address, board, Share.BOARD, edit=parcel.replaces)
            except SendError as error:
                if not error.permanent:
                    raise
        return await self._call(parcel.address, board, Share.BOARD)

    async def _answer(self, parcel: Parcel) -> str:
        """Reply to something said in a group. A button press has no message to reply under."""
        group, _, asked = parcel.context.partition(":")
        alone = render.for_asker_alone(parcel.messages)
        echo = render.whole(parcel.messages, typed=False)
        if asked and not alone:
            # If the group is busy or has shut the bot out, the private chat will do.
            with contextlib.suppress(SendError):
                return await self._call(group, echo, Share.ECHO, reply_to=asked)
        try:
            return await self._to_person(parcel)
        except SendError as error:
            if not error.permanent:
                raise
            shut_out = error
        post = render.pointer(parcel.messages, self._setup.telegram_name) if alone else echo
        if not asked and parcel.member is not None:
            post = Post(f"{parcel.recipient}: {post.text}", buttons=post.buttons)
        try:
            return await self._call(group, post, Share.BOARD, reply_to=asked)
        except GroupBusyError:
            # Waiting would keep this member's pages, queued behind the reply, from their next route.
            raise shut_out from None

    async def _in_parts(self, parcel: Parcel, post: Post) -> str:
        key = (parcel.id, post.text)
        refs = self._begun.pop(key, [])
        try:
            for number, part in enumerate(render.split(post)[len(refs) :]):
                if number:
                    await asyncio.sleep(1 / CHAT_RATE.per_second)
                refs.append(await self._call(parcel.address, part, Share.PAGE))
        except BaseException:
            if refs:
                self._begun[key] = refs
            raise
        await self._memory.parts(refs)
        return refs[-1]

    async def _call(self, chat: str, post: Post, share: Share, *, reply_to: str = "", edit: str = "") -> str:
        now_at = await self._memory.chat_now(chat)
        if is_group(now_at):
            await self._take_turn(now_at, share)
        content = await self._content(post)
        edit_chat, _, edit_id = edit.partition(":")
        try:
            if edit_chat == now_at:
                async with self._overall.turn():
                    await self._bot.edit_message_text(chat_id=now_at, message_id=int(edit_id), **content)
                return edit
            # Message ids do not follow a group that has moved.
            if reply_to and now_at == chat:
                content["reply_parameters"] = ReplyParameters(int(reply_to), allow_sending_without_reply=True)
            async with self._overall.turn():
                sent = await self._bot.send_message(now_at, disable_notification=post.quiet, **content)
        except ChatMigrated as error:
            if str(error.new_chat_id) == now_at:
                raise send_error(error, now_at) from None
            await self._memory.moved(chat, str(error.new_chat_id))
            return await self._call(chat, post, share)
        except TelegramError as error:
            if isinstance(error, BadRequest) and "not modified" in error.message:
                return edit
            if isinstance(error, RetryAfter) and is_group(now_at):
                self._groups[now_at].pause(seconds(error), monotonic())
                raise GroupBusyError from None
            raise send_error(error, now_at) from None
        return f"{now_at}:{sent.message_id}"

    async def _take_turn(self, group: str, share: Share) -> None:
        allowance, now = self._groups[group], monotonic()
        wait = allowance.wait(share, now)
        if wait > PATIENCE:
            raise GroupBusyError
        allowance.book(wait, now)
        await asyncio.sleep(wait)

    async def _content(self, post: Post) -> dict[str, Any]:
        keyboard = []
        for row in render.button_rows(post.buttons):
            data = [await self._memory.callback_data(button.command) for button in row]
            keyboard.append(
                [InlineKeyboardButton(b.label, callback_data=d) for b, d in zip(row, data, strict=True)]
            )
        return {
            "text": post.text,
            "entities": [MessageEntity(MessageEntity.BOLD, *span) for span in post.bold] or None,
            "reply_markup": InlineKeyboardMarkup(keyboard) if keyboard else None,
            # For a preview Telegram would open the link itself, and a board link is a secret.
            "disable_web_page_preview": True,
        }
