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
from bot.model.events import Said
from bot.model.members import Member, Via
from bot.model.messages import Button, Message
from bot.model.phrases import sentences
from bot.outbox.queue import MESSAGE
from bot.paging.buttons import is_sos, verb_of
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
HANG_UP = "You can hang up now."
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
    choices = script.button_menu(speech, _page_keys(message))
    return script.twiml(
        sentences(opening, script.content(speech, [message])),
        sentences(choices, script.callback(speech, message)),
        action=f"{base}{PAGE_KEY}?parcel={parcel}",
    )


def _page_keys(message: Message) -> tuple[Button, ...]:
    keys = tuple(script.keys(message.buttons))
    return (HEARD, *keys) if all(map(is_sos, keys)) else keys


def _pressed(webhook: Webhook) -> int:
    """The key that was pressed, or 0 if it was no digit."""
    return whole(webhook.form.get("Digits", "")) or 0


def _answers_a_question(button: Button) -> bool:
    return verb_of(button) == "pick"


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
        callers = dict(enumerate(members, 1))
        caller = members[0] if len(members) == 1 else callers.get(_pressed(webhook))
        if caller is None:
            choices = script.menu(self._speech, {key: member.name for key, member in callers.items()})
            return script.twiml(
                "This phone is shared. Who is calling?", choices, action=webhook.base + ANSWER
            )
        return self._status(webhook, phone, caller)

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
            if _pressed(webhook) not in script.by_key(menu.keys):
                return page_script(self._speech, NOT_A_CHOICE, message, webhook.base, parcel)
            await self._engine.receipt(parcel)
        except StoreError as error:
            return _not_stored(error)
        return await self._choose(webhook, menu)

    async def _menu_key(self, webhook: Webhook) -> str:
        try:
            menu = _MENU.validate_json(base64.urlsafe_b64decode(webhook.query.get("menu", "") + "=="))
        except ValueError:
            raise web.HTTPBadRequest(text="The URL has no menu.") from None
        if _pressed(webhook) not in script.by_key(menu.keys):
            return self._offer(webhook, NOT_A_CHOICE, [], menu)
        return await self._choose(webhook, menu)

    async def _choose(self, webhook: Webhook, menu: Menu) -> str:
        button = script.by_key(menu.keys)[_pressed(webhook)]
        sos = [key for key in menu.keys if is_sos(key)]
        if button == HEARD:
            if not sos:
                return script.twiml("Thank you.", times=1)
            return self._offer(webhook, "Thank you.", [], replace(menu, keys=tuple(sos)), HANG_UP)
        said = Said(via=Via.VOICE, address=menu.phone, member=menu.member, text=f"/callout {button.command}")
        try:
            replies = await self._engine.converse(said, f"{webhook.field('CallSid')}:{menu.step}")
        except StoreError as error:
            return _not_stored(error)
        opening = "" if replies else f"You pressed {_pressed(webhook)}, and I have it."
        # A reply's own buttons are not offered: a second tap on 1 must not turn "homeward" into "home".
        offered = [key for reply in replies for key in reply.buttons]
        keys = [key for key in offered if _answers_a_question(key)]
        earlier = [key for key in menu.keys if not is_sos(key)]
        sos += filter(is_sos, offered)
        lead = HANG_UP if sos and not keys else ""
        if not keys and len(earlier) > 1 and not _answers_a_question(button):
            keys, lead = earlier, f"{HANG_UP} To change or add to your answer:"
        following = replace(menu, keys=tuple(script.keys([*keys, *sos])), step=menu.step + 1)
        return self._offer(webhook, opening, replies, following, lead)

    def _offer(
        self, webhook: Webhook, opening: str, messages: Sequence[Message], menu: Menu, lead: str = ""
    ) -> str:
        speech, action = self._speech, ""
        if menu.keys:
            token = base64.urlsafe_b64encode(_MENU.dump_json(menu, exclude_defaults=True)).decode()
            action = f"{webhook.base}{MENU_KEY}?menu={token.rstrip('=')}"
        callbacks = dict.fromkeys(script.callback(speech, message) for message in messages)
        body = sentences(opening, script.content(speech, messages))
        ending = sentences(lead, script.button_menu(speech, menu.keys), *callbacks)
        return script.twiml(body, ending, action=action, times=2)


def _not_stored(error: StoreError) -> str:
    logger.error("A key press was not stored: %s", error)
    return script.twiml(NOT_STORED, times=2)
