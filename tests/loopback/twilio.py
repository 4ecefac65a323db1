"""Twilio on loopback: the REST API with its limits and errors, and the phones at the far end.

    async with Twilio() as twilio:
        twilio.connect(server.url)          # left out, the bot must poll
        ...start the bot with twilio.settings...
        await twilio.text("+14345550116", "Y")
        twilio.to("+14345550116")           # the bodies that this phone was sent

Segments and signatures are worked out here again, so that the bot's own code is not its judge.
"""

import asyncio
import base64
import hmac
import math
import re
import uuid
from dataclasses import dataclass, field
from datetime import UTC, datetime
from email.utils import format_datetime
from time import monotonic
from urllib.parse import urlencode

import aiohttp
from aiohttp import web
from defusedxml.ElementTree import fromstring

ACCOUNT = "AC" + "0" * 32
TOKEN = "loopback-auth-token"
NUMBER = "+14345550100"
PUBLIC_URL = "https://callout.example.org"

_ROOT = f"/2010-04-01/Accounts/{ACCOUNT}"
_ONE_SEPTET = re.compile(r"[\n\r -Z_a-z¡£¤¥§¿ÄÅÆÇÉÑÖØÜßàäåæèéìñòöøùüΓΔΘΛΞΠΣΦΨΩ]")
_TWO_SEPTETS = re.compile(r"[\f\[\\\]^{|}~€]")
_STOP = {"STOP", "STOPALL", "UNSUBSCRIBE", "CANCEL", "END", "QUIT", "REVOKE", "OPTOUT"}
_KEYWORDS = {"STOP": _STOP, "START": {"START", "UNSTOP", "YES"}, "HELP": {"HELP", "INFO"}}


def count_segments(body):
    single, double = len(_ONE_SEPTET.findall(body)), len(_TWO_SEPTETS.findall(body))
    if single + double == len(body):
        size, alone, joined = single + 2 * double, 160, 153
    else:
        size, alone, joined = len(body.encode("utf-16-le", "surrogatepass")) // 2, 70, 67
    return 1 if size <= alone else math.ceil(size / joined)


def sign(url, form, token=TOKEN):
    signed = url + "".join(key + form[key] for key in sorted(form))
    return base64.b64encode(hmac.digest(token.encode(), signed.encode(), "sha1")).decode()


def _sid(prefix):
    return prefix + uuid.uuid4().hex


@dataclass
class Text:
    to: str
    sender: str
    body: str
    status: str = "queued"
    error: int | None = None
    form: dict = field(default_factory=dict)
    sid: str = field(default_factory=lambda: _sid("SM"))
    date: datetime = field(default_factory=lambda: datetime.now(UTC))
    # When the API took it, on the monotonic clock.
    at: float = field(default_factory=monotonic)
    # What the bot's webhook answered to an incoming text.
    answer: "Answer | None" = None
    # The MIME type of each file.
    media: tuple = ()

    @property
    def segments(self):
        return count_segments(self.body)

    def json(self):
        date = format_datetime(self.date)
        return {
            "sid": self.sid,
            "account_sid": ACCOUNT,
            "to": self.to,
            "from": self.sender,
            "body": self.body,
            "status": self.status,
            "error_code": self.error,
            "direction": "inbound" if self.status == "received" else "outbound-api",
            "num_segments": str(self.segments),
            "num_media": str(len(self.media)),
            "date_created": date,
            "date_sent": None if self.status in ("queued", "failed") else date,
        }


@dataclass
class Answer:
    status: int
    body: str

    @property
    def messages(self):
        return [message.text for message in fromstring(self.body).iter("Message")]


@dataclass
class Call:
    # The person's number, whichever way the call was made.
    phone: str
    twiml: str = ""
    form: dict = field(default_factory=dict)
    status: str = "queued"
    outbound: bool = True
    sid: str = field(default_factory=lambda: _sid("CA"))

    @property
    def heard(self):
        """All that the current TwiML says."""
        says = fromstring(self.twiml).iter("Say")
        return " ".join(say.text for say in says for _ in range(int(say.get("loop", 1))))

    @property
    def action(self):
        """Where a key press goes, or None if the call takes none."""
        gather = fromstring(self.twiml).find("Gather")
        return None if gather is None else gather.get("action")

    def key_for(self, words):
        return re.search(rf"Press (\d) for {words}", self.heard, re.IGNORECASE)[1]

    def fields(self):
        ends = (NUMBER, self.phone) if self.outbound else (self.phone, NUMBER)
        direction = "outbound-api" if self.outbound else "inbound"
        return {"CallSid": self.sid, "From": ends[0], "To": ends[1], "Direction": direction}


@dataclass
class _Fault:
    status: int
    code: int
    to: str | None
    times: float
    retry_after: int | None


class Twilio:
    def __init__(self, *, latency=0.0, segments_per_second=None, auto_receipt=None):
        self.latency = latency
        # Real Twilio queues what is over the limit. Refusing it makes an excess plain to see.
        self.segments_per_second = segments_per_second
        # A status, such as "delivered", that each text reaches before its create call has returned.
        self.auto_receipt = auto_receipt
        # As Advanced Opt-Out does, tag keywords with OptOutType.
        self.tags_keywords = False
        # How lists behave: "filtered", "unfiltered", or "missing" for a 404 to every read.
        self.reads = "filtered"
        self.token = TOKEN
        self.texts, self.received, self.calls = [], [], []
        self.opted_out = set()
        # Each request as (method, resource), and each refusal's error code.
        self.requests, self.refused = [], []
        self.waiting = 0
        self.bot_url = self.public_url = None
        self._faults = []
        self._answering = asyncio.Event()
        self._answering.set()
        self._backlog_until = 0.0

    async def __aenter__(self):
        app = web.Application(middlewares=[self._gate])
        app.router.add_post(f"{_ROOT}/Messages.json", self._create_text)
        app.router.add_get(f"{_ROOT}/Messages.json", self._list_texts)
        app.router.add_get(f"{_ROOT}/Messages/{{sid}}.json", self._fetch_text)
        app.router.add_post(f"{_ROOT}/Calls.json", self._create_call)
        app.router.add_get(f"{_ROOT}/Calls/{{sid}}.json", self._fetch_call)
        self._runner = web.AppRunner(app, access_log=None, shutdown_timeout=0.1, handler_cancellation=True)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", 0, backlog=1024).start()
        self.url = f"http://127.0.0.1:{self._runner.addresses[0][1]}"
        self._session = aiohttp.ClientSession(connector=aiohttp.TCPConnector(force_close=True))
        return self

    async def __aexit__(self, *error):
        await self._runner.cleanup()
        await self._session.close()

    def connect(self, bot_url, public_url=PUBLIC_URL):
        """Send webhooks to the bot, signed for `public_url` as if through a proxy, or else for `bot_url`."""
        self.bot_url, self.public_url = bot_url, public_url

    @property
    def settings(self):
        """The bot's environment. Call `connect` first if it is to have a public URL."""
        public = {"CALLOUT_PUBLIC_URL": self.public_url} if self.public_url else {}
        return public | {
            "TWILIO_ACCOUNT_SID": ACCOUNT,
            "TWILIO_AUTH_TOKEN": TOKEN,
            "TWILIO_FROM": NUMBER,
            "TWILIO_API_URL": self.url,
            "TWILIO_SMS_PER_SECOND": str(self.segments_per_second or 10_000),
        }

    def to(self, phone):
        return [text.body for text in self.texts if text.to == phone]

    def fail(self, status=500, code=20500, *, to=None, times=math.inf, retry_after=None):
        """Refuse new texts and calls, to one number or to all."""
        self._faults.append(_Fault(status, code, to, times, retry_after))

    def hang(self):
        """Leave every request unanswered until `recover`. One whose client gives up is never carried out."""
        self._answering.clear()

    def recover(self):
        self._faults.clear()
        self._answering.set()

    # The phones.

    async def text(self, sender, body, *, webhook=True, date=None, media=()):
        """Text the bot's number. With webhook=False it is only listed, as when the bot is down."""
        text = Text(NUMBER, sender, body, "received", date=date or datetime.now(UTC), media=media)
        self.received.append(text)
        kind = next((kind for kind, words in _KEYWORDS.items() if body.strip().upper() in words), None)
        if kind == "STOP":
            self.opted_out.add(sender)
        elif kind == "START":
            self.opted_out.discard(sender)
        text.form = {"MessageSid": text.sid, "From": sender, "To": NUMBER, "Body": body}
        text.form["NumMedia"] = str(len(media))
        text.form |= {f"MediaContentType{n}": kind for n, kind in enumerate(media)}
        if kind and self.tags_keywords:
            text.form["OptOutType"] = kind
        if webhook and self.bot_url:
            await self.announce(text)
        return text

    async def announce(self, text):
        """Send, or repeat, the webhook for an incoming text."""
        text.answer = await self.post("/twilio/sms", text.form)

    async def receipt(self, text, status="delivered", error=None, *, webhook=True):
        text.status, text.error = status, error
        if webhook and (url := text.form.get("StatusCallback")):
            form = {"MessageSid": text.sid, "MessageStatus": status, "From": text.sender, "To": text.to}
            answer = await self.post(url, form | ({"ErrorCode": str(error)} if error else {}))
            assert answer.status < 300, answer

    async def dial(self, caller):
        call = Call(caller, status="in-progress", outbound=False)
        return await self._continue(call, "/twilio/voice", {"CallStatus": "ringing"})

    async def press(self, call, key, *, action=None):
        """Press a key. An earlier `action` repeats that step's webhook."""
        assert action or call.action, f"This call takes no keys: {call.twiml}"
        form = {"CallStatus": "in-progress", "Digits": str(key)}
        return await self._continue(call, action or call.action, form)

    async def hang_up(self, call, status="completed", *, webhook=True):
        call.status = status
        if webhook and (url := call.form.get("StatusCallback")):
            answer = await self.post(url, call.fields() | {"CallStatus": status})
            assert answer.status < 300, answer

    async def _continue(self, call, url, form):
        answer = await self.post(url, call.fields() | form)
        assert answer.status == 200, answer
        assert all(len(say.text) <= 4096 for say in fromstring(answer.body).iter("Say"))
        call.twiml = answer.body
        return call

    async def post(self, url, form, *, token=TOKEN):
        """A signed webhook, to a path or to a URL that the bot gave out. It only ever goes to `bot_url`."""
        base = self.public_url or self.bot_url
        path = url.removeprefix(base)
        assert path.startswith("/"), f"{url} is not under {base}"
        form = {"AccountSid": ACCOUNT, **form}
        headers = {"X-Twilio-Signature": sign(base + path, form, token)}
        async with self._session.post(self.bot_url + path, data=form, headers=headers) as response:
            return Answer(response.status, await response.text())

    # The API.

    @web.middleware
    async def _gate(self, request, handler):
        self.requests.append((request.method, request.path.removeprefix(f"{_ROOT}/")))
        self.waiting += 1
        try:
            await self._answering.wait()
        finally:
            self.waiting -= 1
        expected = "Basic " + base64.b64encode(f"{ACCOUNT}:{self.token}".encode()).decode()
        if request.headers.get("Authorization") != expected:
            return self._error(401, 20003)
        if request.method == "GET" and not isinstance(self.reads, str):
            return web.json_response(self.reads)
        if request.method == "GET" and self.reads == "missing":
            return web.Response(status=404, text="Not Found")
        response = await handler(request)
        await asyncio.sleep(self.latency)
        return response

    def _error(self, status, code, *, about="", retry_after=None):
        self.refused.append(code)
        # Twilio's own messages quote the number, which is why the bot must not pass them on.
        body = {"code": code, "message": f"Error {code} {about}", "status": status}
        headers = {"Retry-After": str(retry_after)} if retry_after else {}
        return web.json_response(body, status=status, headers=headers)

    def _refusal(self, form):
        to = form.get("To", "")
        for fault in self._faults:
            if fault.times and fault.to in (None, to):
                fault.times -= 1
                return self._error(fault.status, fault.code, about=to, retry_after=fault.retry_after)
        if not re.fullmatch(r"\+\d{8,15}", to):
            return self._error(400, 21211, about=to)
        return None if form.get("From") == NUMBER else self._error(400, 21606)

    async def _create_text(self, request):
        form = dict(await request.post())
        if (refusal := self._refusal(form)) is not None:
            return refusal
        text = Text(form["To"], form["From"], form.get("Body", ""), form=form)
        if not text.body:
            return self._error(400, 21602)
        if len(text.body.encode("utf-16-le")) > 3200:
            return self._error(400, 21617)
        if not 1 <= int(form.get("ValidityPeriod", 36000)) <= 36000:
            return self._error(400, 90007)
        if text.to in self.opted_out:
            return self._error(400, 21610, about=text.to)
        if self.segments_per_second:
            if self._backlog_until - text.at > 1:
                return self._error(429, 20429)
            self._backlog_until = max(self._backlog_until, text.at) + text.segments / self.segments_per_second
        self.texts.append(text)
        response = web.json_response(text.json(), status=201)
        if self.auto_receipt:
            await self.receipt(text, self.auto_receipt)
        return response

    async def _list_texts(self, request):
        query = dict(request.query)
        found = [text.json() for text in sorted(self.texts + self.received, key=lambda t: t.date)[::-1]]
        if self.reads == "filtered":
            found = [t for t in found if query.get("To", t["to"]) == t["to"]]
            found = [t for t in found if query.get("From", t["from"]) == t["from"]]
            if after := query.get("DateSent>"):
                # The filter is only promised in whole days.
                days = {text.sid: f"{text.date:%Y-%m-%d}" for text in self.texts + self.received}
                found = [t for t in found if t["date_sent"] and days[t["sid"]] >= after[:10]]
        page, size = int(query.get("Page", 0)), min(int(query.get("PageSize", 50)), 1000)
        more = f"{request.path}?{urlencode(query | {'Page': page + 1})}"
        return web.json_response(
            {
                "messages": found[page * size : (page + 1) * size],
                "page": page,
                "page_size": size,
                "next_page_uri": more if len(found) > (page + 1) * size else None,
            }
        )

    async def _fetch_text(self, request):
        text = next((text for text in self.texts if text.sid == request.match_info["sid"]), None)
        return web.json_response(text.json()) if text else self._error(404, 20404)

    async def _create_call(self, request):
        form = dict(await request.post())
        if (refusal := self._refusal(form)) is not None:
            return refusal
        if not 0 < len(form.get("Twiml", "")) <= 4000:
            return self._error(400, 32018)
        assert fromstring(form["Twiml"]).tag == "Response"
        self.calls.append(call := Call(form["To"], form["Twiml"], form))
        return web.json_response({"sid": call.sid, "status": call.status}, status=201)

    async def _fetch_call(self, request):
        call = next((call for call in self.calls if call.sid == request.match_info["sid"]), None)
        if call is None:
            return self._error(404, 20404)
        return web.json_response({"sid": call.sid, "status": call.status, "to": call.phone})
