"""Keeps a Socket Mode connection open and hands its envelopes to Bolt.

The SDK's client notices a dropped connection only after five seconds or more, and retries a spent address
for ever. Slack does not resend a command typed in the gap, so the connection is kept here instead.
"""

import asyncio
import contextlib
import json

import aiohttp
from slack_bolt.adapter.socket_mode.async_internals import run_async_bolt_app
from slack_bolt.async_app import AsyncApp
from slack_sdk.socket_mode.request import SocketModeRequest

from bot.chat.slack.api import TIMEOUT, SlackError, plain_errors
from bot.chat.slack.blocks import Json
from bot.chat.slack.chores import Chores

HEARTBEAT_SECONDS = 6
# Slack warns about ten seconds before it retires a connection.
OVERLAP_SECONDS = 10
GRACE_SECONDS = 3


class SocketMode:
    def __init__(self, app: AsyncApp, session: aiohttp.ClientSession, app_token: str) -> None:
        self._app = app
        self._session = session
        self._app_token = app_token
        self._readers = Chores()
        self._envelopes = Chores()
        self._stopping = False

    async def connect(self) -> asyncio.Event:
        """Open a connection and wait for Slack's hello. The event is set when another one is needed."""
        hello, spent = asyncio.Event(), asyncio.Event()
        client = self._app.client
        with plain_errors():
            url = (await client.apps_connections_open(app_token=self._app_token)).get("url", "")
            socket = await self._session.ws_connect(url, heartbeat=HEARTBEAT_SECONDS, proxy=client.proxy)
        reader = self._readers.begin(self._read(socket, hello, spent))
        greeting = asyncio.create_task(hello.wait())
        try:
            await asyncio.wait([reader, greeting], timeout=TIMEOUT, return_when=asyncio.FIRST_COMPLETED)
        finally:
            greeting.cancel()
        if not hello.is_set():
            reader.cancel()
            raise SlackError("Slack did not accept the connection")
        return spent

    async def stop(self) -> None:
        """Acknowledge what is being stored, then hang up."""
        self._stopping = True
        await self._envelopes.end(GRACE_SECONDS)
        await self._readers.end()

    async def _read(
        self, socket: aiohttp.ClientWebSocketResponse, hello: asyncio.Event, spent: asyncio.Event
    ) -> None:
        try:
            async with asyncio.timeout(None) as retirement:
                async for frame in socket:
                    envelope = _decoded(frame)
                    if envelope.get("type") == "hello":
                        hello.set()
                    elif envelope.get("type") == "disconnect":
                        # Go on reading while the next connection opens, so that there is no gap.
                        spent.set()
                        retirement.reschedule(asyncio.get_running_loop().time() + OVERLAP_SECONDS)
                    elif not self._stopping and (request := SocketModeRequest.from_dict(envelope)):
                        self._envelopes.begin(self._dispatch(socket, request))
        except (TimeoutError, aiohttp.ClientError, OSError):
            pass
        finally:
            spent.set()
            with contextlib.suppress(TimeoutError):
                async with asyncio.timeout(1):
                    await socket.close()

    async def _dispatch(self, socket: aiohttp.ClientWebSocketResponse, request: SocketModeRequest) -> None:
        response = await run_async_bolt_app(self._app, request)
        if response.status == 200:
            payload = {"payload": json.loads(response.body)} if response.body else {}
            # If the connection has gone, Slack sends an event again and the inbox knows it for a repeat.
            with contextlib.suppress(aiohttp.ClientError, OSError):
                await socket.send_json({"envelope_id": request.envelope_id, **payload})


def _decoded(frame: aiohttp.WSMessage) -> Json:
    with contextlib.suppress(ValueError):
        if frame.type is aiohttp.WSMsgType.TEXT and isinstance(envelope := frame.json(), dict):
            return envelope
    return {}
