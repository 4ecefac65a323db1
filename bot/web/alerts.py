"""`POST /alerts`: an agency's system asks for help, which starts the 100 page."""

import hmac
import json
import math
from codecs import BOM_UTF8
from collections.abc import Mapping
from time import monotonic

from aiohttp import web

from bot.handlers.core.grammar import clean
from bot.model.events import AgencyAlert
from bot.model.phones import read_phone
from bot.model.phrases import lines
from bot.model.readings import MAX_LENGTH
from bot.paging.adapter import Adapter, Services
from bot.paging.gateway import Rate
from bot.paging.pace import Pace
from bot.store.database import StoreError

MAX_BYTES = 65536
FIELDS = {"text": MAX_LENGTH, "agency": 100, "phone": 100, "id": 200}
# Far above real use. It is there to stop a looping sender from waking every alert officer all night.
A_MINUTE, AT_ONCE = 6, 20
_SHAPE = 'Send a JSON object or a form, like {"text": "Overdue hiker, Old Rag"}, in UTF-8.'


class _RefusedError(Exception):
    def __init__(self, status: int, reason: str, headers: Mapping[str, str] | None = None) -> None:
        self.response = web.json_response(
            {"error": f"{reason} Nobody was paged."}, status=status, headers=headers
        )


class Alerts(Adapter):
    def __init__(self, services: Services) -> None:
        self._engine = services.engine
        self._token = services.settings.callout_alert_token.get_secret_value().strip().encode()
        self._pace = Pace(Rate(A_MINUTE / 60, burst=AT_ONCE), monotonic())

    def mount(self, app: web.Application) -> None:
        app.router.add_post("/alerts", self._receive)

    async def _receive(self, request: web.Request) -> web.Response:
        try:
            self._admit(request)
            new = await self._store(await _fields(request))
        except _RefusedError as refusal:
            return refusal.response
        return web.json_response({"status": "accepted" if new else "duplicate"}, status=202)

    def _admit(self, request: web.Request) -> None:
        scheme, _, token = request.headers.get("Authorization", "").partition(" ")
        given = token.strip().encode(errors="replace")
        if not (scheme.lower() == "bearer" and given and hmac.compare_digest(given, self._token)):
            reason = "The token is missing or wrong. Send the header 'Authorization: Bearer TOKEN'."
            raise _RefusedError(401, reason, {"WWW-Authenticate": "Bearer"})

    async def _store(self, fields: dict[str, str]) -> bool:
        if wait := math.ceil(self._pace.wait(monotonic())):
            reason = (
                f"The limit is {AT_ONCE} alerts at once, then {A_MINUTE} a minute. Try again in {wait} s."
            )
            raise _RefusedError(429, reason, {"Retry-After": str(wait)})
        # A number that cannot be dialled as it stands, such as an extension, is still worth passing on.
        phone = read_phone(fields["phone"], self._engine.conference.region) or ""
        exact = phone and not any(map(str.isalpha, fields["phone"]))
        text = lines(fields["text"], f"Phone: {fields['phone']}" if fields["phone"] and not exact else "")
        alert = AgencyAlert(agency=fields["agency"] or "An agency", text=text, phone=phone)
        # Two agencies may both count their alerts from 1.
        key = f"alert/{json.dumps([fields['agency'].casefold(), fields['id']])}" if fields["id"] else None
        self._pace.spend(1, monotonic())
        new = False
        try:
            new = await self._engine.submit(alert, key)
        except StoreError:
            reason = "The alert could not be stored. Send it again, and phone the alert officer."
            raise _RefusedError(503, reason, {"Retry-After": "5"}) from None
        finally:
            # A sender's retries must not use up the room for the next real alert.
            if not new:
                self._pace.spend(-1, monotonic())
        return new


async def _fields(request: web.Request) -> dict[str, str]:
    given = await _body(request.clone(client_max_size=MAX_BYTES))
    fields = {}
    for name, limit in FIELDS.items():
        value = given.get(name)
        if isinstance(value, bool) or not isinstance(value, str | int | None):
            raise _RefusedError(400, f"'{name}' must be text.")
        fields[name] = "" if value is None else clean(str(value))
        if (length := len(fields[name])) > limit:
            raise _RefusedError(413, f"'{name}' is {length:,} characters and the limit is {limit:,}.")
    if not fields["text"]:
        raise _RefusedError(400, f"'text' is missing or empty. {_SHAPE}")
    return fields


async def _body(request: web.Request) -> Mapping[str, object]:
    try:
        # By the body and not its type, since `curl -d` calls JSON a form.
        if request.content_type != "multipart/form-data":
            raw = (await request.read()).removeprefix(BOM_UTF8)
            if request.content_type.endswith("json") or raw.lstrip().startswith(b"{"):
                body = json.loads(raw)
                if not isinstance(body, dict):
                    raise ValueError
                return body
        return await request.post()
    except web.HTTPRequestEntityTooLarge:
        raise _RefusedError(413, f"The request is over the limit of {MAX_BYTES:,} bytes.") from None
    except (ValueError, LookupError, RecursionError):
        raise _RefusedError(400, f"The request cannot be read. {_SHAPE}") from None


def adapter(services: Services) -> Adapter:
    return Alerts(services)
