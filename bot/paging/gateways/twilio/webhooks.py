"""Lets through only the requests that Twilio signed."""

import logging
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from functools import partial
from urllib.parse import parse_qsl

from aiohttp import web
from twilio.request_validator import RequestValidator

from bot.settings.environment import Settings
from bot.store.database import StoreError

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Webhook:
    # The bot's address as Twilio knows it.
    base: str
    query: Mapping[str, str]
    form: Mapping[str, str]

    def field(self, name: str) -> str:
        if not (value := self.form.get(name)):
            raise web.HTTPBadRequest(text=f"{name} is missing.")
        return value

    def number(self, name: str) -> int:
        """Read a number that the bot put in the URL, or answer 400."""
        if (value := whole(self.query.get(name, ""))) is None:
            raise web.HTTPBadRequest(text=f"The URL needs a number for '{name}'.")
        return value


# Returns TwiML.
Route = Callable[[Webhook], Awaitable[str]]
EMPTY = '<?xml version="1.0" encoding="UTF-8"?><Response></Response>'


def whole(text: str) -> int | None:
    return int(text) if text.isdecimal() and len(text) < 18 else None


class Webhooks:
    def __init__(self, settings: Settings) -> None:
        self._public_url = settings.callout_public_url
        self._validator = RequestValidator(settings.twilio_auth_token.get_secret_value())
        self._warned = False

    def mount(self, app: web.Application, routes: Mapping[str, Route]) -> None:
        for path, route in routes.items():
            app.router.add_post(path, partial(self._handle, route))

    async def _handle(self, route: Route, request: web.Request) -> web.Response:
        # Behind a proxy, the URL that Twilio signed is not the one that arrives.
        base = self._public_url or f"{request.scheme}://{request.host}"
        form = dict(parse_qsl((await request.read()).decode(errors="replace"), keep_blank_values=True))
        if not self._signed(base + request.raw_path, form, request.headers.get("X-Twilio-Signature", "")):
            if not self._warned:
                self._warned = True
                logger.warning(
                    "Refused a Twilio webhook with a wrong signature. If it was real, make CALLOUT_PUBLIC_URL"
                    " match the URL in Twilio's console, and check TWILIO_AUTH_TOKEN."
                )
            raise web.HTTPForbidden(text="Wrong signature.")
        try:
            twiml = await route(Webhook(base, request.query, form))
        except StoreError as error:
            logger.error("Twilio webhook: %s", error)
            raise web.HTTPServiceUnavailable(text="Not stored.") from None
        return web.Response(text=twiml, content_type="text/xml")

    def _signed(self, url: str, form: dict[str, str], signature: str) -> bool:
        try:
            return bool(self._validator.validate(url, form, signature))
        except ValueError:
            return False
