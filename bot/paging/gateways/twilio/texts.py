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
from bot.paging import attachments
from bot.paging.gateways.twilio.account import Record, phone_of
from bot.paging.gateways.twilio.webhooks import EMPTY, Webhook, whole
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
# Twilio's limit for one message.
MOST_MEDIA = 10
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
    # Only a listing carries it.
    at: datetime | None = None
    attachment: str = ""

    @classmethod
    def listed(cls, record: Record) -> "Text":
        """A text that polling found. A listing counts its files but does not give their types."""
        attachment = attachments.described([attachments.UNKNOWN] * min(record.media, MOST_MEDIA))
        return cls(record.sid, record.sender, record.body, at=record.at, attachment=attachment)

    @classmethod
    def posted(cls, webhook: Webhook) -> "Text":
        """A text that a webhook brought."""
        form = webhook.form
        count = min(whole(form.get("NumMedia", "")) or 0, MOST_MEDIA)
        kinds = (attachments.kind_of(form.get(f"MediaContentType{n}", "")) for n in range(count))
        return cls(
            webhook.field("MessageSid"),
            phone_of(webhook.field("From")),
            form.get("Body", ""),
            form.get("OptOutType", ""),
            attachment=attachments.described(kinds),
        )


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
        tagged = _TAGS.get(text.tag.upper())
        # Words tagged HELP, other than the bare keyword, may be a call for help, so the rules read them.
        action = _KEYWORDS.get(word.upper()) or (tagged if tagged == "stop" else None)
        if action:
            await engine.submit(SmsKeyword(phone=text.phone, action=action, word=excerpt(word, 40)), text.sid)
            if text.attachment:
                await self._say(text, "", f"{text.sid}:media")
            return
        # YES is an answer as well as an opt-in. The opt-in goes first, so that the echo can go by text.
        if tagged == "start" or await self._rejoins(text):
            keyword = SmsKeyword(phone=text.phone, action="start", word=excerpt(word, 40))
            await engine.submit(keyword, f"{text.sid}:start")
        await self._say(text, word, text.sid)

    async def _say(self, text: Text, words: str, key: str) -> None:
        engine = self._engine
        if text.at is None or engine.clock() - text.at < engine.conference.times.late_replies:
            said = Said(via=Via.SMS, address=text.phone, text=words, at=text.at, attachment=text.attachment)
            await engine.submit(said, key)

    async def _rejoins(self, text: Text) -> bool:
        """Whether an untagged YES has undone an opt-out."""
        yes = self._yes_opts_in and text.body.strip().upper() == "YES"
        if not (yes and text.phone in self._engine.view().shared.opted_out):
            return False
        # Polling finds texts again, and this one may be from before the opt-out.
        async with self._engine.database.transaction(write=False) as connection:
            return not await rows(connection, "SELECT 1 FROM inbox WHERE key = ?", text.sid)

    async def _webhook(self, webhook: Webhook) -> str:
        text = Text.posted(webhook)
        try:
            await self.store(text)
        except StoreError as error:
            if not self._may_apologise(text.phone):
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
