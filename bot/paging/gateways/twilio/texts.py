"""Incoming texts, whether a webhook brought them or polling found them."""

import logging
from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

import phonenumbers
from twilio.twiml.messaging_response import MessagingResponse

from bot.engine.engine import Engine
from bot.handlers.core.grammar import clean
from bot.model.events import Said, SmsKeyword
from bot.model.members import Via
from bot.model.phrases import excerpt
from bot.paging.gateways.twilio.account import phone_of
from bot.paging.gateways.twilio.webhooks import EMPTY, Webhook
from bot.protocol.core import rate_limits
from bot.store.database import StoreError, rows

logger = logging.getLogger(__name__)

Action = Literal["stop", "start", "help"]
# Twilio acts on these only when they are the whole text. Taking "Stop." for an opt-out would
# cut off a member whom Twilio still reaches, while missing one is mended by the next refused send.
_KEYWORDS: dict[str, Action] = {
    **dict.fromkeys(("STOP", "STOPALL", "UNSUBSCRIBE", "CANCEL", "END", "QUIT", "REVOKE", "OPTOUT"), "stop"),
    **dict.fromkeys(("START", "UNSTOP"), "start"),
    **dict.fromkeys(("HELP", "INFO"), "help"),
}
_TAGS: dict[str, Action] = {"STOP": "stop", "START": "start", "HELP": "help"}
NOT_STORED = (
    "I could not save your text, so nothing was done and nobody was paged. I will keep trying to read it."
    " If it is urgent, phone dispatch."
)


@dataclass(frozen=True)
class Text:
    sid: str
    phone: str
    body: str
    # Twilio's OptOutType. Only webhooks carry it.
    tag: str = ""
    at: datetime | None = None


class Texts:
    def __init__(self, engine: Engine, number: str) -> None:
        self._engine = engine
        kind = phonenumbers.number_type(phonenumbers.parse(number))
        self._yes_opts_in = kind != phonenumbers.PhoneNumberType.TOLL_FREE
        self._apologies: defaultdict[str, list[datetime]] = defaultdict(list)
        self.routes = {"/twilio/sms": self._webhook}

    async def store(self, text: Text) -> None:
        # A carrier may split an emoji between segments, and half of one cannot be stored.
        engine, word = self._engine, clean(text.body)
        action = _KEYWORDS.get(word.upper())
        tagged = _TAGS.get(text.tag.upper())
        if action := action or (None if tagged == "start" else tagged):
            await engine.submit(SmsKeyword(phone=text.phone, action=action, word=excerpt(word, 40)), text.sid)
            return
        # YES is an answer as well as an opt-in. The opt-in goes first, so that the echo can go by text.
        if tagged or await self._rejoins(text):
            keyword = SmsKeyword(phone=text.phone, action="start", word=excerpt(word, 40))
            await engine.submit(keyword, f"{text.sid}:start")
        if text.at is None or engine.clock() - text.at < engine.conference.times.late_replies:
            # A picture comes with no words, and its sender must still be asked what they meant.
            words = word or "[attachment]"
            await engine.submit(Said(via=Via.SMS, address=text.phone, text=words, at=text.at), text.sid)

    async def _rejoins(self, text: Text) -> bool:
        """Whether an untagged YES has undone an opt-out."""
        yes = self._yes_opts_in and text.body.strip().upper() == "YES"
        if not (yes and text.phone in self._engine.view().shared.opted_out):
            return False
        # Polling finds texts again, and this one may be from before the opt-out.
        async with self._engine.database.transaction(write=False) as connection:
            return not await rows(connection, "SELECT 1 FROM inbox WHERE key = ?", text.sid)

    async def _webhook(self, webhook: Webhook) -> str:
        form, phone = webhook.form, phone_of(webhook.field("From"))
        try:
            await self.store(
                Text(webhook.field("MessageSid"), phone, form.get("Body", ""), form.get("OptOutType", ""))
            )
        except StoreError as error:
            if not self._may_apologise(phone):
                raise
            logger.error("A text was not stored: %s", error)
            response = MessagingResponse()
            response.message(NOT_STORED)
            return str(response)
        return EMPTY

    def _may_apologise(self, phone: str) -> bool:
        """Whether to tell this number that its text was not stored. Capped in memory, as the disk failed."""
        engine, now = self._engine, self._engine.clock()
        if not (
            engine.roster.at(Via.SMS, phone) or any(phone in a.phones for a in engine.conference.agencies)
        ):
            return False
        recent = [at for at in self._apologies[phone] if now - at < timedelta(hours=1)]
        self._apologies[phone] = [*recent, now][: rate_limits.REPLIES]
        return len(recent) < rate_limits.REPLIES
