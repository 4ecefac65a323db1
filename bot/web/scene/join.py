"""The public page where walk-ins register. Its link opens nothing else, and dies with the incident."""

from collections import deque
from datetime import datetime, timedelta

from aiohttp import web

from bot.engine.engine import Engine
from bot.model.events import WalkIn
from bot.model.incident import Incident
from bot.model.scene import SearcherMark
from bot.protocol.core import web_links
from bot.protocol.core.turn import Turn
from bot.protocol.scene import registration
from bot.protocol.scene.people import MARK_LABELS
from bot.store.database import StoreError
from bot.web import site

MAX_FORM_BYTES = 8192
# For the whole service: behind a proxy, a busload has one address anyway.
MOST_A_MINUTE = 60
_AT_THE_DESK = "Go to the registration desk, and they will sign you in."


def _sign(turn: Turn, incident: Incident, token: str) -> web.Response:
    """The printable sign with its QR code. It is at the public link, as browsers print the address."""
    import segno

    url = f"{turn.setup.public_url}/join/{token}"
    code = segno.make_qr(url, error="m").svg_data_uri(scale=10, border=4, light="#fff")
    return site.page(
        "scene/sign.html", conference=turn.conference.name, incident=incident, url=url, code=code
    )


class JoinPage:
    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._taken: deque[datetime] = deque(maxlen=MOST_A_MINUTE)

    def mount(self, app: web.Application) -> None:
        app.router.add_get("/join/{token}", self._handle)
        app.router.add_get("/join/{token}/{sign:sign}", self._handle)
        app.router.add_post("/join/{token}", self._handle)

    async def _handle(self, request: web.Request) -> web.Response:
        turn = self._engine.view()
        grant = web_links.check(turn, "join", request.match_info["token"])
        incident = turn.world.incidents.get(grant.incident) if grant else None
        if incident is None or not incident.open:
            return site.notice(
                "Registration is closed", f"This code is no longer in use. {_AT_THE_DESK}", 404
            )
        if "sign" in request.match_info:
            return _sign(turn, incident, request.match_info["token"])
        if request.method != "POST":
            return _form(turn, incident, {}, {}, done="done" in request.query)
        try:
            posted = await request.clone(client_max_size=MAX_FORM_BYTES).post()
        except (web.HTTPRequestEntityTooLarge, ValueError, LookupError):
            return site.notice(
                "That could not be read", f"Go back and shorten your answers. Or: {_AT_THE_DESK}", 413
            )
        fields = {key: " ".join(str(posted.get(key, "")).split()) for key in registration.LONGEST}
        fields["marks"] = " ".join(mark for mark in SearcherMark if mark in posted.getall("marks", []))
        if faults := registration.faults(fields, turn.conference.region, strict=True):
            return _form(turn, incident, fields, faults, 422)
        crowded = len(self._taken) == MOST_A_MINUTE and turn.now - self._taken[0] < timedelta(minutes=1)
        if crowded or registration.full(incident.scene):
            return _form(
                turn,
                incident,
                fields,
                {
                    "": (
                        "Too many are registering at once."
                        " Try again in a minute, or go to the registration desk."
                    )
                },
                429,
            )
        self._taken.append(turn.now)
        try:
            await self._engine.submit(WalkIn(incident=incident.id, fields=fields), None)
        except StoreError:
            return _form(turn, incident, fields, {"": f"That could not be saved. {_AT_THE_DESK}"}, 503)
        return web.Response(status=303, headers=site.HEADERS | {"Location": "?done"})


def _form(
    turn: Turn,
    incident: Incident,
    fields: dict[str, str],
    faults: dict[str, str],
    status: int = 200,
    *,
    done: bool = False,
) -> web.Response:
    """The registration form. It is public, so it says nothing of the search."""
    return site.page(
        "scene/join.html",
        status=status,
        conference=turn.conference.name,
        drill=incident.drill,
        fields=fields,
        faults=faults,
        longest=registration.LONGEST,
        marks=MARK_LABELS,
        done=done,
    )
