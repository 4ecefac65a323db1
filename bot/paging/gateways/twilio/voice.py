"""Rings a member and speaks a page."""

from bot.model.members import Via
from bot.model.phrases import sentences
from bot.outbox.parcel import Parcel
from bot.paging.adapter import Services
from bot.paging.gateway import Gateway
from bot.paging.gateways.twilio import failures, script
from bot.paging.gateways.twilio.account import Account, TwilioError, under_limit
from bot.paging.gateways.twilio.keypad import page_script
from bot.paging.gateways.twilio.receipts import CALL_STATUS
from bot.paging.gateways.twilio.speech import Speech


class VoiceGateway(Gateway):
    via = Via.VOICE
    workers = 20

    def __init__(self, services: Services, account: Account) -> None:
        self._engine = services.engine
        self._account = account
        self._public_url = services.settings.callout_public_url
        self._speech = Speech(services.engine.conference)
        self.rate = under_limit(services.settings.twilio_calls_per_second)

    async def send(self, parcel: Parcel) -> str:
        status = self._public_url and f"{self._public_url}{CALL_STATUS}?parcel={parcel.id}"
        try:
            return await self._account.call(
                parcel.address, twiml=self._script(parcel), status_callback=status
            )
        except TwilioError as error:
            raise await failures.refused(self._engine, self.via, parcel.address, error) from None

    def _script(self, parcel: Parcel) -> str:
        speech, [message] = self._speech, parcel.messages
        # A household may share the phone.
        greeting = speech.of(f"{self._engine.conference.name} page for {parcel.recipient}")
        if self._public_url:
            return page_script(speech, greeting, message, self._public_url, parcel.id)
        how = speech.of(f"Answer by text to this number. {message.reply}") if message.reply else ""
        body = sentences(greeting, script.content(speech, [message]))
        return script.twiml(body, sentences(script.callback(speech, message), how))
