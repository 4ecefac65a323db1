"""Signed HTTP: the routes that Slack calls when Socket Mode is off."""

from aiohttp import web
from slack_bolt.adapter.aiohttp import to_aiohttp_response, to_bolt_request
from slack_bolt.async_app import AsyncApp
from slack_sdk.signature import SignatureVerifier

PATHS = ("/slack/events", "/slack/commands", "/slack/interactions")


class Webhook:
    def __init__(self, app: AsyncApp, signing_secret: str) -> None:
        self._app = app
        self._verifier = SignatureVerifier(signing_secret)
        self._stopping = False

    def mount(self, app: web.Application) -> None:
        for path in PATHS:
            app.router.add_post(path, self._receive)

    async def stop(self) -> None:
        self._stopping = True

    async def _receive(self, request: web.Request) -> web.Response:
        body = await request.read()
        if not self._signed(request, body):
            # Slack's check of the certificate need not be signed, and asks for nothing.
            if b"ssl_check=1" in body.split(b"&"):
                return web.Response()
            return web.Response(status=401, text="Bad signature. Check SLACK_SIGNING_SECRET and the clock.\n")
        if self._stopping:
            return web.Response(status=503, text="Shutting down.\n")
        try:
            parsed = await to_bolt_request(request)
        except (ValueError, LookupError, TypeError, AttributeError):
            return web.Response(status=400, text="That is not a Slack payload.\n")
        return await to_aiohttp_response(await self._app.async_dispatch(parsed))

    def _signed(self, request: web.Request, body: bytes) -> bool:
        try:
            return self._verifier.is_valid_request(body, dict(request.headers))
        except (ValueError, TypeError, OverflowError):
            # The SDK raises on a timestamp that is no number, and on bytes that are not text.
            return False
