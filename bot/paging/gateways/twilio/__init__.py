"""Twilio: texts and calls, both ways. It works with or without a public URL."""

import asyncio

from aiohttp import web

from bot.paging.adapter import Adapter, Services
from bot.paging.gateways.twilio.account import Account
from bot.paging.gateways.twilio.keypad import Keypad
from bot.paging.gateways.twilio.polling import Poller
from bot.paging.gateways.twilio.receipts import Receipts
from bot.paging.gateways.twilio.sms import SmsGateway
from bot.paging.gateways.twilio.texts import Texts
from bot.paging.gateways.twilio.voice import VoiceGateway
from bot.paging.gateways.twilio.webhooks import Webhooks


class TwilioAdapter(Adapter):
    def __init__(self, services: Services) -> None:
        settings, engine = services.settings, services.engine
        self._account = account = Account(settings)
        self._webhooks = Webhooks(settings)
        texts, receipts = Texts(engine, account.number), Receipts(engine, account)
        self._receivers = (texts, receipts, Keypad(engine))
        self._poller = Poller(services, account, texts, receipts)
        self._polling: asyncio.Task[None] | None = None
        self.gateways = [SmsGateway(services, account)]
        if settings.twilio_calls_per_second:
            self.gateways = [*self.gateways, VoiceGateway(services, account)]

    def mount(self, app: web.Application) -> None:
        for receiver in self._receivers:
            self._webhooks.mount(app, receiver.routes)

    async def start(self) -> None:
        await self._poller.begin()
        self._polling = asyncio.create_task(self._poller.run())

    async def stop_receiving(self) -> None:
        # Webhooks are still taken: what they store is acted on after the restart.
        if self._polling:
            self._polling.cancel()
            await asyncio.wait([self._polling])

    async def close(self) -> None:
        await self.stop_receiving()
        await self._account.close()


def adapter(services: Services) -> Adapter:
    return TwilioAdapter(services)
