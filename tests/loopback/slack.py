"""Slack on loopback: a workspace's people, who reach the bot by Socket Mode or signed HTTP.

    async with Slack("socket") as slack:    # or "http"
        ...start the bot with slack.settings...
        slack.connect(server.url)           # only HTTP needs it
        await slack.command("U00000001", "/callout 333 Overdue hiker")
        page = await slack.sees("U00000015", "Overdue hiker")
        await slack.press("U00000015", page, "Yes")

The Web API, with its limits and faults, is in slack_api.py. Each act returns a Delivery, which holds the
acknowledgement and how long it took, and can be sent again with `deliver`.
"""

import asyncio
import contextlib
import hmac
import html
import json
import time
import uuid
from dataclasses import dataclass
from urllib.parse import urlencode

import aiohttp
from aiohttp import web

from tests.loopback import block_kit
from tests.loopback.slack_api import APP_TOKEN, BOT_TOKEN, BOT_USER, CHANNEL, TEAM, SlackApi, dm_of
from tests.process import until

SIGNING_SECRET = "loopback-signing-secret"


def signed(body, *, secret=SIGNING_SECRET, age=0):
    stamp = str(int(time.time() - age))
    digest = hmac.digest(secret.encode(), f"v0:{stamp}:{body}".encode(), "sha256").hex()
    return {"X-Slack-Request-Timestamp": stamp, "X-Slack-Signature": f"v0={digest}"}


@dataclass
class Delivery:
    # As Socket Mode names them: slash_commands, interactive or events_api.
    kind: str
    payload: dict
    tries: int = 0
    acknowledged: bool = False
    # What came back with the acknowledgement.
    answer: dict | None = None
    seconds: float | None = None


class Slack(SlackApi):
    def __init__(self, mode="socket", *, patience=20.0, **limits):
        super().__init__(**limits)
        self.mode = mode
        # Slack waits 3 s for an acknowledgement, which a busy test machine cannot promise.
        self.patience = patience
        self.bot_url = None
        self.deliveries = []
        self.sockets = []
        self.connections = 0
        self._acks = {}

    def _routes(self, app):
        app.router.add_get("/link/{ticket}", self._socket)

    async def __aenter__(self):
        self._session = aiohttp.ClientSession(connector=aiohttp.TCPConnector(limit=0, force_close=True))
        return await super().__aenter__()

    async def __aexit__(self, *error):
        self.drop_sockets()
        await self._session.close()
        await super().__aexit__(*error)

    def connect(self, bot_url):
        self.bot_url = bot_url

    @property
    def settings(self):
        secret = {"socket": {"SLACK_APP_TOKEN": APP_TOKEN}, "http": {"SLACK_SIGNING_SECRET": SIGNING_SECRET}}
        api = {"SLACK_BOT_TOKEN": BOT_TOKEN, "SLACK_CHANNEL": CHANNEL, "SLACK_API_URL": f"{self.url}/api/"}
        return api | secret[self.mode]

    @property
    def ack_seconds(self):
        return [delivery.seconds for delivery in self.deliveries if delivery.acknowledged]

    async def sees(self, who, words, *, since=0):
        """Wait until a user or a channel is shown these words, in a post from index `since` on."""

        def found():
            posts = (post for post in self.posts[since:] if post.to == who and not post.deleted)
            return next((post for post in posts if words.lower() in post.shown.lower()), None)

        try:
            return await until(found)
        except TimeoutError:
            seen = "\n---\n".join(post.shown for post in self.to(who))
            raise AssertionError(f"{who} was not shown {words!r}, only:\n{seen}") from None

    # What people do. Text is escaped as Slack's client would, unless `raw` says that it has markup already.

    async def command(self, user, typed, *, channel=CHANNEL, team=TEAM, raw=False):
        name, _, text = typed.partition(" ")
        payload = {
            "team_id": team,
            "channel_id": channel,
            "user_id": user,
            "command": name,
            "text": text if raw else html.escape(text, quote=False),
            "trigger_id": self.trigger(user),
        }
        return await self.deliver(Delivery("slash_commands", payload))

    async def press(self, user, post, label):
        container = {"type": "message", "channel_id": post.channel, "message_ts": post.ts}
        container |= {"is_ephemeral": post.ephemeral} | ({"thread_ts": post.thread} if post.thread else {})
        where = {"container": container, "channel": {"id": post.channel}}
        if not post.ephemeral:
            where["message"] = {"ts": post.ts, "text": post.text, "blocks": post.blocks}
        return await self._press(user, post.blocks, label, where)

    async def press_at_home(self, user, label):
        view = self.homes[user]
        return await self._press(user, view["blocks"], label, {"container": {"type": "view"}, "view": view})

    async def _press(self, user, blocks, label, where):
        labels = {button["text"]["text"]: button for button in reversed(block_kit.buttons(blocks))}
        button = labels.get(label) or next((b for text, b in labels.items() if label in text), None)
        assert button, f"No button {label!r} among {list(labels)}"
        action = button | {"block_id": "b", "action_ts": self.timestamp()}
        return await self._interact(user, "block_actions", actions=[action], **where)

    async def submit(self, user, **typed):
        """Send their open modal, with these fields changed. It stays open if the bot answers with errors."""
        view, values = self.modals[user], {}
        for block in (block for block in view["blocks"] if block["type"] == "input"):
            element, key = block["element"], block["block_id"]
            if element["type"] == "static_select":
                options = {option["value"]: option for option in element["options"]} | {"": None}
                chosen = options[typed.pop(key)] if key in typed else element.get("initial_option")
                state = {"selected_option": chosen}
            else:
                state = {"value": typed.pop(key, element.get("initial_value")) or None}
            values[key] = {element["action_id"]: {"type": element["type"], **state}}
        assert not typed, f"The form has no {list(typed)}, only {list(values)}"
        delivery = await self._interact(user, "view_submission", view=view | {"state": {"values": values}})
        if delivery.acknowledged and not delivery.answer:
            del self.modals[user]
        return delivery

    async def _interact(self, user, kind, **more):
        payload = {"type": kind, "team": {"id": TEAM}, "user": {"id": user, "team_id": TEAM}, **more}
        return await self.deliver(Delivery("interactive", payload | {"trigger_id": self.trigger(user)}))

    async def dm(self, user, text, *, under=None, **more):
        return await self.say(user, text, channel=dm_of(user), under=under, **more)

    async def say(self, user, text, *, channel=CHANNEL, under=None, raw=False, team=TEAM, **more):
        """Write in a channel, or in the thread under one of the bot's posts."""
        channel = under.channel if under else channel
        event = {
            "type": "message",
            "channel": channel,
            "channel_type": "im" if channel.startswith("D") else "channel",
            "user": user,
            "text": text if raw else html.escape(text, quote=False),
            "ts": self.timestamp(),
        }
        event |= {"thread_ts": under.thread or under.ts, "parent_user_id": BOT_USER} if under else {}
        return await self.event(event | more, team=team)

    async def mention(self, user, text, **where):
        """One mention arrives as two events."""
        first = await self.say(user, f"<@{BOT_USER}> {html.escape(text, quote=False)}", raw=True, **where)
        twin = {key: value for key, value in first.payload["event"].items() if key != "channel_type"}
        return await self.event(twin | {"type": "app_mention"})

    async def edit(self, delivery, text):
        """Change the words of the message that `delivery` carried."""
        event, ts = delivery.payload["event"], self.timestamp()
        where = {key: event[key] for key in ("channel", "channel_type")}
        before = event.get("message") or {key: value for key, value in event.items() if key not in where}
        after = before | {"text": text, "edited": {"user": before["user"], "ts": ts}}
        change = {"subtype": "message_changed", "ts": ts, "message": after, "previous_message": before}
        return await self.event({"type": "message"} | where | change)

    async def open_home(self, user):
        self.homes.pop(user, None)
        await self.event({"type": "app_home_opened", "user": user, "channel": dm_of(user), "tab": "home"})
        return await until(lambda: self.homes.get(user))

    async def event(self, event, *, team=TEAM):
        payload = {
            "type": "event_callback",
            "team_id": team,
            "event": event,
            "event_id": f"Ev{uuid.uuid4().hex[:10].upper()}",
            "event_time": int(time.time()),
            "authorizations": [{"team_id": team, "user_id": BOT_USER, "is_bot": True}],
        }
        return await self.deliver(Delivery("events_api", payload))

    # Carrying it to the bot.

    async def deliver(self, delivery):
        """Send it, or send it again. With the bot down it just stays unacknowledged."""
        if not delivery.tries:
            self.deliveries.append(delivery)
        retry = delivery.tries if delivery.kind == "events_api" else 0
        delivery.tries, delivery.acknowledged, began = delivery.tries + 1, False, time.monotonic()
        with contextlib.suppress(TimeoutError, aiohttp.ClientError, ConnectionError):
            async with asyncio.timeout(self.patience):
                carry = self._by_socket if self.mode == "socket" else self._by_http
                delivery.answer = await carry(delivery, retry)
                delivery.acknowledged, delivery.seconds = True, time.monotonic() - began
        return delivery

    async def retry_events(self):
        """As Slack does for events, and for nothing else."""
        for delivery in list(self.deliveries):
            if delivery.kind == "events_api" and not delivery.acknowledged:
                await self.deliver(delivery)

    async def _by_http(self, delivery, retry):
        as_json = json.dumps(delivery.payload)
        form = {"slash_commands": delivery.payload, "interactive": {"payload": as_json}}.get(delivery.kind)
        body = urlencode(form) if form else as_json
        status, text = await self.post(
            body, signed(body) | ({"X-Slack-Retry-Num": str(retry)} if retry else {})
        )
        if status != 200:
            raise ConnectionError(status)
        return json.loads(text) if text else None

    async def post(self, body, headers, path="/slack/events"):
        kind = "application/json" if body.startswith("{") else "application/x-www-form-urlencoded"
        headers = {"Content-Type": kind, **headers}
        async with self._session.post(self.bot_url + path, data=body, headers=headers) as response:
            return response.status, await response.text()

    async def _by_socket(self, delivery, retry):
        if not self.sockets:
            raise ConnectionError
        socket, envelope_id = self.sockets[-1][0], str(uuid.uuid4())
        envelope = {"envelope_id": envelope_id, "type": delivery.kind, "payload": delivery.payload}
        if delivery.kind == "events_api":
            envelope |= {"retry_attempt": retry, "retry_reason": "timeout" if retry else ""}
        ack = self._acks[socket][envelope_id] = asyncio.get_running_loop().create_future()
        await socket.send_json(envelope | {"accepts_response_payload": delivery.kind != "events_api"})
        return await ack

    async def _socket(self, request):
        if not self.redeem(request.match_info["ticket"]):
            raise web.HTTPForbidden
        socket = web.WebSocketResponse()
        await socket.prepare(request)
        link, waiting = (socket, request.transport), self._acks.setdefault(socket, {})
        self.sockets.append(link)
        self.connections += 1
        try:
            await socket.send_json({"type": "hello", "num_connections": len(self.sockets)})
            async for frame in socket:
                if frame.type is aiohttp.WSMsgType.TEXT:
                    ack = waiting.pop(frame.json()["envelope_id"], None)
                    if ack and not ack.done():
                        ack.set_result(frame.json().get("payload"))
        finally:
            self.sockets.remove(link)
            for ack in self._acks.pop(socket).values():
                if not ack.done():
                    ack.set_exception(ConnectionError())
        return socket

    def drop_sockets(self):
        """Cut the line with no goodbye."""
        for _, transport in self.sockets:
            transport.abort()

    async def retire_socket(self):
        """Ask the bot to reconnect, as Slack does every few hours. The old line works meanwhile."""
        await self.sockets[-1][0].send_json({"type": "disconnect", "reason": "warning"})
