"""Telegram on loopback: the Bot API with its limits and errors, and the people at the far end.

    async with Telegram() as telegram:
        ...start the bot with telegram.settings...
        telegram.say(7000007, "/callout 333", chat=GROUP)
        telegram.press(7000020, telegram.to(7000020)[-1], "Yes")

For faults, set `latency`, or use `hang`, `fail` and `recover`. `limits=True` enforces the real rates.
"""

import asyncio
import itertools
import json
import math
import time
from collections import Counter, defaultdict
from dataclasses import dataclass, field

from aiohttp import web

BOT = {"id": 4242, "is_bot": True, "first_name": "Callout", "username": "AsrcCalloutBot"}
TOKEN = f"{BOT['id']}:loopback-secret"
GROUP = -5550100
BLOCKED = "Forbidden: bot was blocked by the user"
NEVER_STARTED = "Forbidden: bot can't initiate conversation with a user"
KICKED = "Forbidden: bot was kicked from the group chat"
CONFLICT = "Conflict: terminated by other getUpdates request; make sure that only one bot instance is running"


class ApiError(Exception):
    def __init__(self, status, description, **parameters):
        self.status = status
        self.body = {"ok": False, "error_code": status, "description": description}
        self.body |= {"parameters": parameters} if parameters else {}


@dataclass
class Posted:
    """A message of the bot's, as last edited."""

    chat: int
    id: int
    form: dict
    edits: int = 0
    # On the monotonic clock.
    at: float = field(default_factory=time.monotonic)

    @property
    def text(self):
        return self.form["text"]

    @property
    def buttons(self):
        rows = json.loads(self.form.get("reply_markup", "{}")).get("inline_keyboard", [])
        return {button["text"]: button["callback_data"] for row in rows for button in row}

    @property
    def bold(self):
        units = self.text.encode("utf-16-le")
        spans = [(e["offset"], e["length"]) for e in json.loads(self.form.get("entities", "[]"))]
        return [units[2 * at : 2 * (at + size)].decode("utf-16-le") for at, size in spans]

    @property
    def reply_to(self):
        return json.loads(self.form.get("reply_parameters", "{}")).get("message_id")

    def json(self):
        return {
            "message_id": self.id,
            "date": int(time.time()),
            "chat": _chat(self.chat),
            "from": BOT,
            "text": self.text,
        }


def _chat(chat):
    return {"id": chat, "type": "private" if chat > 0 else "group"}


def _user(user):
    return {"id": user, "is_bot": False, "first_name": "Member"}


class Telegram:
    def __init__(self, *, limits=False, latency=0, long_poll=True, extras=True):
        self.limits, self.latency, self.long_poll = limits, latency, long_poll
        self.token = TOKEN
        self.posted = []
        # Updates that the bot has not confirmed.
        self.pending = []
        self.fetched = set()
        # False loses every confirmation on its way.
        self.confirming = True
        # Chats that the bot may not write to, each with Telegram's reason.
        self.forbidden = {}
        self.answers = []
        self.menu = []
        self.calls = Counter()
        self.rate_limited = 0
        self.me = BOT
        self._methods = {
            "getMe": self._get_me,
            "getUpdates": self._get_updates,
            "sendMessage": self._send_message,
            "editMessageText": self._edit_message_text,
        }
        if extras:
            self._methods |= {"answerCallbackQuery": self._answer, "setMyCommands": self._set_menu}
        self._update_ids = itertools.count(900)
        self._message_ids = defaultdict(lambda: itertools.count(1))
        self._moved = {}
        self._kinds = set()
        self._taken = defaultdict(list)
        self._failing = {}
        self._hanging = set()
        self._changed = asyncio.Event()

    async def __aenter__(self):
        app = web.Application()
        app.router.add_route("*", "/bot{token}/{method}", self._serve)
        self._runner = web.AppRunner(app, access_log=None, handler_cancellation=True, shutdown_timeout=0.1)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0, backlog=1024).start()
        self.url = f"http://127.0.0.1:{self._runner.addresses[0][1]}/bot"
        return self

    async def __aexit__(self, *error):
        await self._runner.cleanup()

    @property
    def settings(self):
        return {"TELEGRAM_BOT_TOKEN": TOKEN, "TELEGRAM_CHAT": str(GROUP), "TELEGRAM_API_URL": self.url}

    def to(self, chat, saying=""):
        return [m for m in self.posted if m.chat == int(chat) and saying.lower() in m.text.lower()]

    # What people do.

    def say(self, user, text=None, *, chat=None, under=None, age=0, **more):
        """Returns the update. `more` holds further fields of the message, such as `location`."""
        user = int(user)
        chat = chat or user
        if chat == user and self.forbidden.get(user) == NEVER_STARTED:
            del self.forbidden[user]
        message = {
            "message_id": next(self._message_ids[chat]),
            "date": int(time.time() - age),
            "chat": _chat(chat),
            "from": _user(user),
        }
        message |= {"text": text} if text else {}
        message |= {"reply_to_message": under.json()} if under else {}
        return self.push(message=message | more)

    def edit(self, update, text):
        return self.push(edited_message=update["message"] | {"text": text, "edit_date": int(time.time())})

    def press(self, user, posted, label):
        [data] = [data for text, data in posted.buttons.items() if label.lower() in text.lower()]
        press = {"id": f"press{next(self._update_ids)}", "chat_instance": "1", "data": data}
        return self.push(callback_query=press | {"from": _user(int(user)), "message": posted.json()})

    def add_bot(self, user, chat):
        change = {"chat": _chat(chat), "from": _user(user), "date": int(time.time())}
        change["old_chat_member"] = {"user": BOT, "status": "left"}
        change["new_chat_member"] = {"user": BOT, "status": "member"}
        return self.push(my_chat_member=change)

    def migrate(self, old, new):
        self._moved[old] = new

    def push(self, **update):
        """Give `update_id` to repeat an update."""
        self.pending.append({"update_id": next(self._update_ids)} | update)
        self._wake()
        return self.pending[-1]

    # Faults. The method "*" is every method.

    def hang(self, method="*"):
        self._hanging.add(method)

    def fail(self, method="*", status=502, description="Bad Gateway", *, times=math.inf, **parameters):
        self._failing[method] = [times, ApiError(status, description, **parameters)]

    def recover(self):
        self._hanging.clear()
        self._failing.clear()
        self._wake()

    def _wake(self):
        self._changed.set()
        self._changed = asyncio.Event()

    # The API.

    async def _serve(self, request):
        method = request.match_info["method"]
        form = dict(await request.post())
        self.calls[method] += 1
        while self._hanging & {"*", method}:
            await self._changed.wait()
        try:
            if (fault := self._failing.get(method) or self._failing.get("*")) and fault[0] > 0:
                fault[0] -= 1
                raise fault[1]
            if request.match_info["token"] != self.token:
                raise ApiError(401, "Unauthorized")
            if method not in self._methods:
                raise ApiError(404, "Not Found")
            response = web.json_response({"ok": True, "result": await self._methods[method](form)})
        except ApiError as error:
            response = web.json_response(error.body, status=error.status)
        await asyncio.sleep(self.latency)
        return response

    async def _get_me(self, form):
        return self.me

    async def _get_updates(self, form):
        # Telegram does not queue the kinds that the bot has not asked for.
        if kinds := json.loads(form.get("allowed_updates", "[]")):
            self._kinds = {"update_id", *kinds}
        if self.confirming:
            self.pending = [u for u in self.pending if u["update_id"] >= int(form.get("offset", 0))]
        if self.long_poll and not self.pending:
            try:
                await asyncio.wait_for(self._changed.wait(), int(form.get("timeout", 0)))
            except TimeoutError:
                return []
        self.pending = [u for u in self.pending if not self._kinds or u.keys() <= self._kinds]
        self.fetched.update(update["update_id"] for update in self.pending[:100])
        return self.pending[:100]

    async def _send_message(self, form):
        chat = self._admit(form)
        self.posted.append(Posted(chat, next(self._message_ids[chat]), form))
        return self.posted[-1].json()

    async def _edit_message_text(self, form):
        chat = self._admit(form)
        posted = next((m for m in self.to(chat) if m.id == int(form["message_id"])), None)
        if posted is None:
            raise ApiError(400, "Bad Request: message to edit not found")
        if all(form.get(key) == posted.form.get(key) for key in ("text", "reply_markup")):
            raise ApiError(400, "Bad Request: message is not modified")
        posted.form, posted.edits = form, posted.edits + 1
        return posted.json()

    async def _answer(self, form):
        if len(form.get("text", "")) > 200:
            raise ApiError(400, "Bad Request: MESSAGE_TOO_LONG")
        self.answers.append(form.get("text", ""))
        return True

    async def _set_menu(self, form):
        self.menu = [entry["command"] for entry in json.loads(form["commands"])]
        return True

    def _admit(self, form):
        chat, draft = int(form["chat_id"]), Posted(0, 0, form)
        if chat in self._moved:
            description = "Bad Request: group chat was upgraded to a supergroup chat"
            raise ApiError(400, description, migrate_to_chat_id=self._moved[chat])
        if chat in self.forbidden:
            raise ApiError(403, self.forbidden[chat])
        if not form.get("text", "").strip():
            raise ApiError(400, "Bad Request: message text is empty")
        if len(draft.text.encode("utf-16-le")) > 2 * 4096:
            raise ApiError(400, "Bad Request: message is too long")
        if not all(1 <= len(data.encode()) <= 64 for data in draft.buttons.values()):
            raise ApiError(400, "Bad Request: BUTTON_DATA_INVALID")
        if self.limits:
            self._limit(chat)
        return chat

    def _limit(self, chat):
        """30 a second in all, one a second to a chat with a short burst, and 20 a minute to a group."""
        now = time.monotonic()
        windows = [(None, 30, 1), (chat, 8, 5), *([(chat, 20, 60)] if chat < 0 else [])]
        for key, most, seconds in windows:
            taken = self._taken[key]
            if len(taken) >= most and (wait := taken[-most] + seconds - now) > 0:
                self.rate_limited += 1
                wait = math.ceil(wait)
                raise ApiError(429, f"Too Many Requests: retry after {wait}", retry_after=wait)
        self._taken[None].append(now)
        self._taken[chat].append(now)
