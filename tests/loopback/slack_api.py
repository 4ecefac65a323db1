"""Slack's Web API on loopback, with its tokens, limits and errors. Tests use it through slack.py."""

import asyncio
import json
import math
import time
import uuid
from collections import defaultdict
from dataclasses import dataclass, field

from aiohttp import web

from tests.loopback import block_kit
from tests.loopback.block_kit import Invalid, need

BOT_TOKEN, APP_TOKEN = "xoxb-loopback", "xapp-loopback"
TEAM, BOT_USER, CHANNEL = "T0000001", "UCALLOUT", "C0000001"
# Calls a minute. Slack gives the figure for posts only as "several hundred".
PER_MINUTE = {
    "chat.postMessage": 450,
    "chat.postEphemeral": 100,
    "chat.update": 50,
    "chat.delete": 50,
    "conversations.open": 50,
    "conversations.info": 50,
    "users.list": 20,
    "views.open": 100,
    "views.publish": 100,
}
CHANNEL_BURST = 6


def dm_of(user):
    return f"D{user[1:]}"


@dataclass
class Post:
    channel: str
    # Who it is for: the user, for a DM or an ephemeral message, else the channel.
    to: str
    ts: str
    text: str
    blocks: list
    thread: str | None = None
    ephemeral: bool = False
    edits: int = 0
    deleted: bool = False
    at: float = field(default_factory=time.monotonic)

    @property
    def shown(self):
        return block_kit.shown(self.blocks or [{"type": "section", "text": {"type": "", "text": self.text}}])

    @property
    def labels(self):
        return [button["text"]["text"] for button in block_kit.buttons(self.blocks)]


@dataclass
class _Fault:
    method: str | None
    to: str | None
    error: str | None
    status: int
    retry_after: int | None
    times: float


class SlackApi:
    def __init__(self, *, latency=0.0, real_limits=False, trigger_seconds=20.0):
        self.latency = latency
        self.real_limits = real_limits
        # 3 at Slack, which a busy test machine cannot promise.
        self.trigger_seconds = trigger_seconds
        self.bot_token, self.app_token = BOT_TOKEN, APP_TOKEN
        self.channels, self.archived, self.not_joined = {CHANNEL}, set(), set()
        self.deactivated = set()
        # What users.list returns. Any other id that starts with U is a user too.
        self.users = []
        self.posts, self.modals, self.homes = [], {}, {}
        # Each request as (method, arguments), and each refusal as (method, error, detail).
        self.calls, self.refused = [], []
        self.waiting = 0
        self._faults, self._hung, self._recovered = [], set(), asyncio.Event()
        self._triggers, self._tickets = {}, set()
        self._recent, self._backlog = defaultdict(list), defaultdict(float)
        self._last_ts = 0

    def _routes(self, app):
        raise NotImplementedError

    async def __aenter__(self):
        app = web.Application()
        app.router.add_route("*", "/api/{method}", self._call)
        self._routes(app)
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.1, handler_cancellation=True)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0, backlog=1024).start()
        self.url = f"http://127.0.0.1:{self._runner.addresses[0][1]}"
        return self

    async def __aexit__(self, *error):
        await self._runner.cleanup()

    def to(self, who):
        return [post for post in self.posts if post.to == who and not post.deleted]

    def called(self, method):
        return [arguments for name, arguments in self.calls if name == method]

    def add_user(self, user, email, **more):
        self.users.append(
            {"id": user, "deleted": False, "is_bot": False, "profile": {"email": email}, **more}
        )

    def fail(self, method=None, error=None, *, status=None, to=None, times=math.inf, retry_after=None):
        """Refuse one method or all: with Slack's `error`, a 429 and `retry_after`, or a bare HTTP status."""
        status = status or (429 if retry_after else 200 if error else 500)
        self._faults.append(
            _Fault(method, to, "ratelimited" if retry_after else error, status, retry_after, times)
        )

    def hang(self, method=None):
        """Leave requests unanswered until `recover`. One whose client gives up is never carried out."""
        self._hung.add(method)
        self._recovered.clear()

    def recover(self):
        self._faults.clear()
        self._hung.clear()
        self._recovered.set()

    def timestamp(self):
        self._last_ts = max(self._last_ts + 1, time.time_ns() // 1000)
        return f"{self._last_ts // 10**6}.{self._last_ts % 10**6:06}"

    def trigger(self, user):
        self._triggers[trigger := uuid.uuid4().hex] = (user, time.monotonic())
        return trigger

    def redeem(self, ticket):
        """A socket's address works once."""
        known = ticket in self._tickets
        self._tickets.discard(ticket)
        return known

    async def _call(self, request):
        method = request.match_info["method"]
        sent = await request.json() if request.content_type == "application/json" else await request.post()
        arguments = {**request.query, **sent}
        self.calls.append((method, arguments))
        if self._hung & {None, method}:
            self.waiting += 1
            try:
                await self._recovered.wait()
            finally:
                self.waiting -= 1
        response = self._answer(method, arguments, request.headers.get("Authorization", ""))
        await asyncio.sleep(self.latency)
        return response

    def _answer(self, method, arguments, authorization):
        to = self._recipient(arguments.get("channel", ""))
        for fault in self._faults:
            if fault.times and fault.method in (None, method) and fault.to in (None, to):
                fault.times -= 1
                return self._error(method, fault.error, status=fault.status, retry_after=fault.retry_after)
        try:
            handler = getattr(self, f"_api_{method.replace('.', '_')}", None)
            need(handler, method, "unknown_method")
            token = self.app_token if method == "apps.connections.open" else self.bot_token
            need(authorization, "no token", "not_authed")
            need(authorization == f"Bearer {token}", "wrong token", "invalid_auth")
            if self.real_limits and (wait := self._over_limit(method, to)):
                return self._error(method, "ratelimited", status=429, retry_after=math.ceil(wait))
            return web.json_response({"ok": True, **handler(**arguments)})
        except Invalid as invalid:
            return self._error(method, invalid.code, detail=str(invalid))

    def _error(self, method, error, *, status=200, retry_after=None, detail=""):
        self.refused.append((method, error or status, detail))
        if error is None:
            return web.Response(status=status, text="<h1>Sorry</h1>", content_type="text/html")
        headers = {"Retry-After": str(retry_after)} if retry_after else {}
        return web.json_response({"ok": False, "error": error}, status=status, headers=headers)

    def _over_limit(self, method, to):
        now = time.monotonic()
        recent = self._recent[method] = [at for at in self._recent[method] if now - at < 60]
        if len(recent) >= PER_MINUTE.get(method, math.inf):
            return 60 - (now - recent[0])
        if method == "chat.postMessage":
            # One a second to each channel, after a short burst.
            if self._backlog[to] - now > CHANNEL_BURST - 1:
                return 1
            self._backlog[to] = max(self._backlog[to], now) + 1
        recent.append(now)
        return 0

    @staticmethod
    def _recipient(channel):
        return f"U{channel[1:]}" if channel.startswith("D") else channel

    def _open(self, channel):
        """The conversation's id, if the bot can post in it."""
        to = self._recipient(channel)
        need(to not in self.deactivated, to, "user_disabled")
        need(to not in self.archived, to, "is_archived")
        need(to.startswith("U") or to in self.channels, to, "channel_not_found")
        return dm_of(to) if to.startswith("U") else to

    def _posted(self, channel, ts):
        post = next((p for p in self.posts if (p.channel, p.ts) == (channel, ts)), None)
        need(post and not post.deleted and not post.ephemeral, ts, "message_not_found")
        return post

    def _api_auth_test(self, **_):
        return {"team_id": TEAM, "team": "Loopback SAR", "user_id": BOT_USER, "bot_id": "B0000001"}

    def _api_apps_connections_open(self, **_):
        self._tickets.add(ticket := uuid.uuid4().hex)
        return {"url": f"{self.url.replace('http', 'ws')}/link/{ticket}"}

    def _api_chat_postMessage(self, channel, text="", blocks=(), thread_ts=None, **_):
        channel = self._open(channel)
        block_kit.check_message(text, blocks, 40_000)
        self.posts.append(Post(channel, self._recipient(channel), self.timestamp(), text, blocks, thread_ts))
        return {"channel": channel, "ts": self.posts[-1].ts}

    def _api_chat_postEphemeral(self, channel, user, text="", blocks=(), thread_ts=None, **_):
        need(self._open(channel) not in self.not_joined, channel, "channel_not_found")
        block_kit.check_message(text, blocks, 40_000)
        self.posts.append(Post(channel, user, self.timestamp(), text, blocks, thread_ts, ephemeral=True))
        return {"message_ts": self.posts[-1].ts}

    def _api_chat_update(self, channel, ts, text="", blocks=(), **_):
        need(self._open(channel) == channel, "an edit needs the DM's own id", "channel_not_found")
        block_kit.check_message(text, blocks, 4000)
        post = self._posted(channel, ts)
        post.text, post.blocks, post.edits = text, blocks, post.edits + 1
        return {"channel": channel, "ts": ts}

    def _api_chat_delete(self, channel, ts, **_):
        self._posted(channel, ts).deleted = True
        return {"channel": channel, "ts": ts}

    def _api_conversations_open(self, users, **_):
        return {"channel": {"id": self._open(users)}}

    def _api_conversations_info(self, channel, **_):
        need(channel in self.channels, channel, "channel_not_found")
        state = {"is_archived": channel in self.archived, "is_member": channel not in self.not_joined}
        return {"channel": {"id": channel, **state}}

    def _api_users_list(self, limit=0, cursor=0, **_):
        need(limit, "always pass a limit", "limit_required")
        # Pages come short, as Slack's may.
        start, end = int(cursor), int(cursor) + int(limit) // 2
        more = str(end) if end < len(self.users) else ""
        return {"members": self.users[start:end], "response_metadata": {"next_cursor": more}}

    def _api_views_open(self, trigger_id, view, **_):
        need(trigger_id in self._triggers, trigger_id, "invalid_trigger_id")
        user, given = self._triggers[trigger_id]
        need(user, trigger_id, "exchanged_trigger_id")
        need(time.monotonic() - given < self.trigger_seconds, trigger_id, "expired_trigger_id")
        self.modals[user] = self._view(view, "modal")
        self._triggers[trigger_id] = (None, given)
        return {"view": self.modals[user]}

    def _api_views_publish(self, user_id, view, **_):
        self.homes[user_id] = self._view(view, "home")
        return {"view": self.homes[user_id]}

    @staticmethod
    def _view(view, kind):
        view = json.loads(view) if isinstance(view, str) else view
        block_kit.check_view(view, kind)
        return view | {"id": f"V{uuid.uuid4().hex[:10].upper()}", "team_id": TEAM}
