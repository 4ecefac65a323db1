"""Key presses, and calls to the bot's number.

Nothing about a call is held in memory. A page's keys are found from its parcel, and any other menu travels
in the URL that Twilio signs, so a key means what the caller heard even after a restart.
"""

import base64
import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

from aiohttp import web
from pydantic import TypeAdapter

from bot.engine.engine import Engine
from bot.handlers.conversation.help import spoken_status
from bot.handlers.core.grammar import read_command
from bot.model.events import Said
from bot.model.members import Member, Via
from bot.model.messages import Button, Message
from bot.model.phrases import sentences
from bot.outbox.queue import MESSAGE
from bot.paging.gateways.twilio import script
from bot.paging.gateways.twilio.account import phone_of
from bot.paging.gateways.twilio.speech import Speech
from bot.paging.gateways.twilio.webhooks import Webhook, whole
from bot.store.database import StoreError, rows

logger = logging.getLogger(__name__)

ANSWER = "/twilio/voice"
PAGE_KEY = "/twilio/voice/page"
MENU_KEY = "/twilio/voice/menu"
# A page with nothing to choose still needs a key, or voicemail would pass for a person.
HEARD = Button("message received", "")
NOT_A_CHOICE = "That key is not a choice."
NOT_STORED = "I could not record that. Phone dispatch."
STRANGER = "This line is automatic and takes no messages. In an emergency, hang up and call 9 1 1."
_PAGE = (
    "SELECT message, member, address FROM outbox JOIN pages ON pages.id = page"
    " WHERE outbox.id = ? AND via = 'voice'"
)


@dataclass(frozen=True)
class Menu:
    phone: str
    member: int | None
    keys: tuple[Button, ...]
    # Counts the presses in one call, so that only a repeated webhook is taken for a repeat.
    step: int = 0


_MENU = TypeAdapter(Menu)


def page_script(speech: Speech, opening: str, message: Message, base: str, parcel: int) -> str:
    choices = script.menu(speech, (key.label for key in _page_keys(message)))
    return script.twiml(
        sentences(opening, script.content(speech, [message])),
        sentences(choices, script.callback(speech, message)),
        action=f"{base}{PAGE_KEY}?parcel={parcel}",
    )


def _page_keys(message: Message) -> tuple[Button, ...]:
    return tuple(script.keys(message.buttons)) or (HEARD,)


def _pressed(webhook: Webhook, count: int) -> int | None:
    """The index of the choice that was pressed, or None for any other key."""
    key = whole(webhook.form.get("Digits", ""))
    return key - 1 if key and key <= count else None


def _answers_a_question(button: Button) -> bool:
    words = read_command(f"/callout {button.command}")
    return words is not None and words.verb == "pick"


class Keypad:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._speech = Speech(engine.conference)
        self.routes = {ANSWER: self._answer, PAGE_KEY: self._page_key, MENU_KEY: self._menu_key}

    async def _answer(self, webhook: Webhook) -> str:
        phone = phone_of(webhook.form.get("From", ""))
        members = self._engine.roster.at(Via.VOICE, phone)[: script.MOST_KEYS]
        if not members:
            return script.twiml(STRANGER, times=2)
        index = 0 if len(members) == 1 else _pressed(webhook, len(members))
        if index is None:
            choices = script.menu(self._speech, (member.name for member in members))
            return script.twiml(
                "This phone is shared. Who is calling?", choices, action=webhook.base + ANSWER
            )
        return self._status(webhook, phone, members[index])

    def _status(self, webhook: Webhook, phone: str, member: Member) -> str:
        status = spoken_status(self._engine.view(), member)
        return self._offer(webhook, "", [status], Menu(phone, member.id, tuple(script.keys(status.buttons))))

    async def _page_key(self, webhook: Webhook) -> str:
        parcel = webhook.number("parcel")
        try:
            async with self._engine.database.transaction(write=False) as connection:
                found = await rows(connection, _PAGE, parcel)
            # A database restored from a backup may have given this number to another page.
            if not found or found[0]["address"] != phone_of(webhook.form.get("To") or found[0]["address"]):
                return script.twiml(
                    "I no longer have that page, so nothing was done. Phone dispatch.", times=2
                )
            message = MESSAGE.validate_json(found[0]["message"])
            menu = Menu(found[0]["address"], found[0]["member"], _page_keys(message))
            if (index := _pressed(webhook, len(menu.keys))) is None:
                return page_script(self._speech, NOT_A_CHOICE, message, webhook.base, parcel)
            await self._engine.receipt(parcel)
        except StoreError as error:
            return _not_stored(error)
        return await self._choose(webhook, menu, index)

    async def _menu_key(self, webhook: Webhook) -> str:
        try:
            menu = _MENU.validate_json(base64.urlsafe_b64decode(webhook.query.get("menu", "") + "=="))
        except ValueError:
            raise web.HTTPBadRequest(text="The URL has no menu.") from None
        if (index := _pressed(webhook, len(menu.keys))) is None:
            return self._offer(webhook, NOT_A_CHOICE, [], menu)
        return await self._choose(webhook, menu, index)

    async def _choose(self, webhook: Webhook, menu: Menu, index: int) -> str:
        button = menu.keys[index]
        if button == HEARD:
            return script.twiml("Thank you.", times=1)
        said = Said(via=Via.VOICE, address=menu.phone, member=menu.member, text=f"/callout {button.command}")
        try:
            replies = await self._engine.converse(said, f"{webhook.field('CallSid')}:{menu.step}")
        except StoreError as error:
            return _not_stored(error)
        opening = "" if replies else f"You pressed {index + 1}, and I have it."
        # A reply's own buttons are not offered: a second tap on 1 must not turn "homeward" into "home".
        keys = script.keys(key for reply in replies for key in reply.buttons if _answers_a_question(key))
        lead = ""
        if not keys and len(menu.keys) > 1 and not _answers_a_question(button):
            keys, lead = list(menu.keys), "You can hang up now. To change or add to your answer:"
        return self._offer(
            webhook, opening, replies, replace(menu, keys=tuple(keys), step=menu.step + 1), lead
        )

    def _offer(
        self, webhook: Webhook, opening: str, messages: Sequence[Message], menu: Menu, lead: str = ""
    ) -> str:
        speech, action = self._speech, ""
        if menu.keys:
            token = base64.urlsafe_b64encode(_MENU.dump_json(menu, exclude_defaults=True)).decode()
            action = f"{webhook.base}{MENU_KEY}?menu={token.rstrip('=')}"
        callbacks = dict.fromkeys(script.callback(speech, message) for message in messages)
        body = sentences(opening, script.content(speech, messages))
        ending = sentences(lead, script.menu(speech, (key.label for key in menu.keys)), *callbacks)
        return script.twiml(body, ending, action=action, times=2)


def _not_stored(error: StoreError) -> str:
    logger.error("A key press was not stored: %s", error)
    return script.twiml(NOT_STORED, times=2)
