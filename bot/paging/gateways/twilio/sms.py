"""Sends texts."""

import math
from collections.abc import Sequence

from bot.model.members import Via
from bot.model.messages import Message
from bot.outbox.parcel import Parcel
from bot.paging import plain
from bot.paging.adapter import Services
from bot.paging.gateway import Gateway
from bot.paging.gateways.twilio import failures, gsm
from bot.paging.gateways.twilio.account import Account, TwilioError, under_limit
from bot.paging.gateways.twilio.receipts import TEXT_STATUS

# At three segments a second, a turn-around waits under a second behind a text of this size.
BUNDLE_SEGMENTS = 2
# Twilio would keep trying for ten hours. Failing sooner lets the next route start.
VALID_SECONDS = 600
MOST_WORKERS = 200


class SmsGateway(Gateway):
    via = Via.SMS

    def __init__(self, services: Services, account: Account) -> None:
        self._engine = services.engine
        self._account = account
        self._public_url = services.settings.callout_public_url
        self.rate = under_limit(services.settings.twilio_sms_per_second)
        # Enough that requests which hang until the time-out never hold up the next.
        self.workers = min(MOST_WORKERS, 1 + math.ceil(self.rate.per_second * self.timeout))

    def fits(self, messages: Sequence[Message]) -> bool:
        # Two callback numbers at the end of one text would not say which is for what.
        callbacks = {message.callback for message in messages} - {""}
        return len(callbacks) <= 1 and segments(messages) <= BUNDLE_SEGMENTS

    def cost(self, parcel: Parcel) -> float:
        return segments(parcel.messages)

    async def send(self, parcel: Parcel) -> str:
        *earlier, last = gsm.bodies(plain.sms_text(parcel.messages))
        try:
            for body in earlier:
                await self._create(parcel, body, "&more=1")
            return await self._create(parcel, last)
        except TwilioError as error:
            raise await failures.refused(self._engine, self.via, parcel.address, error) from None

    async def _create(self, parcel: Parcel, body: str, more: str = "") -> str:
        callback = self._public_url and f"{self._public_url}{TEXT_STATUS}?parcel={parcel.id}{more}"
        return await self._account.text(
            parcel.address, body=body, validity_period=VALID_SECONDS, status_callback=callback
        )


def segments(messages: Sequence[Message]) -> int:
    """How many segments these messages take, sent as one text."""
    return sum(map(gsm.segments, gsm.bodies(plain.sms_text(messages))))
