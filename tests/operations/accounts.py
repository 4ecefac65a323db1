"""The loopback providers, with the read-only calls that only the doctor makes."""

from aiohttp import web

from bot.operations.doctor.slack import needed_scopes
from tests.loopback import slack, telegram, twilio


class Slack(slack.Slack):
    def __init__(self):
        super().__init__()
        self.scopes = needed_scopes()

    def _answer(self, *request):
        response = super()._answer(*request)
        response.headers["X-OAuth-Scopes"] = ",".join(self.scopes)
        return response


class Telegram(telegram.Telegram):
    def __init__(self):
        super().__init__()
        self.webhook = ""
        self._methods |= {
            "getWebhookInfo": self._hook,
            "getChatMember": self._standing,
            "getChat": self._chat,
        }

    async def _hook(self, form):
        return {"url": self.webhook, "has_custom_certificate": False, "pending_update_count": 0}

    async def _standing(self, form):
        self._admit(form | {"text": "unsent"})
        return {"status": "member", "user": telegram.BOT}

    async def _chat(self, form):
        if int(form["chat_id"]) in self.forbidden:
            raise telegram.ApiError(400, "Bad Request: chat not found")
        kinds = (
            "unlimited_gifts",
            "limited_gifts",
            "unique_gifts",
            "premium_subscription",
            "gifts_from_channels",
        )
        about = {
            "accent_color_id": 0,
            "max_reaction_count": 11,
            "accepted_gift_types": dict.fromkeys(kinds, True),
        }
        return {"id": int(form["chat_id"]), "type": "private", **about}


class Twilio(twilio.Twilio):
    def __init__(self):
        super().__init__()
        self.account = {"status": "active", "type": "Full"}
        self.number = {"phone_number": twilio.NUMBER, "capabilities": {"sms": True, "voice": True}}

    @web.middleware
    async def _gate(self, request, handler):
        async def answer(request):
            if request.path.endswith(f"/{twilio.ACCOUNT}.json"):
                return web.json_response(self.account)
            if request.path.endswith("/IncomingPhoneNumbers.json"):
                ours = request.query["PhoneNumber"] == self.number["phone_number"]
                return web.json_response({"incoming_phone_numbers": [self.number] * ours})
            return await handler(request)

        return await super()._gate(request, answer)
