"""A pager carrier's WCTP gateway on loopback. Like the real ones, it reports failures inside an HTTP 200."""

from aiohttp import web
from defusedxml.ElementTree import ParseError, fromstring

_PROLOGUE = '<?xml version="1.0"?><!DOCTYPE wctp-Operation SYSTEM "wctp-dtd-v1r1.dtd">'


class Wctp:
    def __init__(self, *, account=None):
        """`account` is the (sender, security code) that it insists on. Without one, anyone may send."""
        self.account = account
        # Each as (pager id, text).
        self.pages = []
        # A WCTP error code to fail every page with.
        self.failure = None
        # The arguments of a `web.Response` to give in place of any WCTP.
        self.response = None

    async def __aenter__(self):
        app = web.Application()
        app.router.add_post("/wctp", self._serve)
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.1)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0).start()
        self.port = self._runner.addresses[0][1]
        return self

    async def __aexit__(self, *error):
        await self._runner.cleanup()

    def address(self, pager="5550123"):
        return f"wctp://127.0.0.1:{self.port}/wctp/{pager}"

    def to(self, pager="5550123"):
        return [text for to, text in self.pages if to == pager]

    async def _serve(self, request):
        if self.response:
            return web.Response(**self.response)
        code = self.failure or self._take(await request.read())
        wrapper, success = (
            ("Confirmation", "Success") if self.account else ("SubmitClientResponse", "ClientSuccess")
        )
        result = f'<wctp-Failure errorCode="{code}"/>' if code else f'<wctp-{success} successCode="200"/>'
        body = f"{_PROLOGUE}<wctp-Operation><wctp-{wrapper}>{result}</wctp-{wrapper}></wctp-Operation>"
        return web.Response(text=body, content_type="text/xml")

    def _take(self, body):
        try:
            operation = fromstring(body)
        except ParseError:
            return 301
        submit = operation.find("wctp-SubmitRequest" if self.account else "wctp-SubmitClientMessage")
        if submit is None:
            return 300
        if self.account:
            sender = submit.find("wctp-SubmitHeader/wctp-Originator")
            if sender.get("senderID") != self.account[0]:
                return 401
            if sender.get("securityCode") != self.account[1]:
                return 402
        pager = submit.find("*/wctp-Recipient").get("recipientID")
        if not pager.isdecimal():
            return 403
        self.pages.append((pager, submit.findtext("wctp-Payload/wctp-Alphanumeric")))
        return None
