"""The status map's own page: earlier states, downloads, uploads and printed forms."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Literal
from urllib.parse import urlsplit

from aiohttp import web

from bot.errors import UserError
from bot.files.maps import export, features
from bot.files.maps.reading import read_shapes
from bot.files.tables import parse_tables
from bot.files.tables.equipment import read_equipment, recognise
from bot.handlers.core.permissions import OFFICER_OR_GDO
from bot.handlers.scene.arrivals import UPLOADERS, take_file
from bot.model.events import SceneFile
from bot.model.incident import Incident, Place
from bot.model.members import Member
from bot.model.phrases import excerpt
from bot.model.refusal import Refused
from bot.model.scene import Officer
from bot.paging.adapter import Services
from bot.protocol.core import web_links
from bot.protocol.core.turn import Turn
from bot.protocol.scene import geodesy, officers, registration
from bot.records.task_form import task_form
from bot.store.database import StoreError
from bot.web import site
from bot.web.scene.picture import picture

MAX_UPLOAD_BYTES = 5_000_000
_DOWNLOADS = {"geojson": (export.geojson, "application/geo+json"), "gpx": (export.gpx, "application/gpx+xml")}


@dataclass(frozen=True)
class Visit:
    request: web.Request
    turn: Turn
    incident: Incident
    member: Member
    # A board link only looks. It may be up on a wall.
    acts: bool

    @property
    def url(self) -> str:
        return f"/map/{self.request.match_info['token']}"

    def may(self, officer: Officer) -> bool:
        return (
            self.acts and self.incident.open and officers.may(self.turn, self.incident, self.member, officer)
        )


View = Callable[[Visit], Awaitable[web.Response]]


class MapPage:
    def __init__(self, services: Services) -> None:
        self._engine, self._tiles = services.engine, services.settings.callout_map_tiles

    def mount(self, app: web.Application) -> None:
        views: dict[str, View] = {
            "": self._show,
            "/map.{format:geojson|gpx}": self._download,
            r"/task-{number:\d{1,6}}.pdf": self._print,
        }
        for path, view in views.items():
            app.router.add_get(f"/map/{{token}}{path}", self._guarded(view))
        app.router.add_post("/map/{token}", self._guarded(self._upload))

    def _guarded(self, view: View) -> Callable[[web.Request], Awaitable[web.Response]]:
        async def handle(request: web.Request) -> web.Response:
            turn, token = self._engine.view(), request.match_info["token"]
            own = web_links.check(turn, "map", token)
            grant = own or web_links.check(turn, "board", token)
            incident = turn.world.incidents.get(grant.incident) if grant else None
            if not (grant and grant.member and incident):
                return site.notice(
                    "This link does not work", "It may have expired. Send /callout map for a new one.", 404
                )
            # Clues and field reports describe the subject.
            responding = incident.place_of(grant.member.id) is not Place.READY
            if not (responding or OFFICER_OR_GDO.allows(turn, grant.member, incident)):
                return site.notice(
                    "The map is for those on the search", "Open it again once you have set out.", 403
                )
            return await view(Visit(request, turn, incident, grant.member, own is not None))

        return handle

    async def _show(self, visit: Visit, note: str = "", status: int = 200) -> web.Response:
        turn, incident = visit.turn, visit.incident
        moments, asked = features.moments(incident.scene), visit.request.query.get("state", "")
        state = min(int(asked), len(moments)) if asked.isdecimal() and len(asked) < 9 else len(moments)
        at = moments[state] if state < len(moments) else None
        reports = [report for report in incident.scene.reports if at is None or report.at <= at]
        response = site.page(
            "scene/map.html",
            status=status,
            incident=incident,
            url=visit.url,
            picture=picture(turn, incident, visit.url, at, self._tiles),
            state=state,
            last=len(moments),
            when=f"As it stood at {turn.clock(at)}" if at else f"Now, {turn.clock(turn.now)}",
            # Every clue, and the latest of the rest.
            reports=[r for age, r in enumerate(reversed(reports)) if r.clue or age < 40],
            clock=turn.clock,
            usng=geodesy.usng,
            uploads=[holds for holds, officer in UPLOADERS.items() if visit.may(officer)],
            sign=registration.sign_link(turn, incident) if visit.may(Officer.PO) else "",
            note=note,
            failed=status != 200,
            tiles=urlsplit(self._tiles).hostname,
        )
        if self._tiles:
            origin = "{0.scheme}://{0.netloc}".format(urlsplit(self._tiles))
            policy = response.headers["Content-Security-Policy"]
            response.headers["Content-Security-Policy"] = policy.replace("img-src", f"img-src {origin}")
        return response

    async def _download(self, visit: Visit) -> web.Response:
        ending = visit.request.match_info["format"]
        write, kind = _DOWNLOADS[ending]
        name = f'attachment; filename="incident-{visit.incident.number}.{ending}"'
        text = await asyncio.to_thread(write, visit.incident)
        return web.Response(
            text=text, content_type=kind, headers=site.HEADERS | {"Content-Disposition": name}
        )

    async def _print(self, visit: Visit) -> web.Response:
        task = visit.incident.scene.tasks.get(int(visit.request.match_info["number"]))
        if task is None:
            return site.notice("There is no such task", "/callout tasks lists them.", 404)
        body = await asyncio.to_thread(task_form, visit.turn, visit.incident, task)
        # A browser's own PDF viewer does not run under the pages' policy.
        headers = {key: value for key, value in site.HEADERS.items() if key != "Content-Security-Policy"}
        return web.Response(body=body, content_type="application/pdf", headers=headers)

    async def _upload(self, visit: Visit) -> web.Response:
        holds: Literal["areas", "equipment"] = (
            "equipment" if visit.request.query.get("holds") == "equipment" else "areas"
        )
        if not visit.may(UPLOADERS[holds]):
            text = (
                f"Only the {UPLOADERS[holds].name} or IC can import {holds}, with a link from /callout map."
            )
            return await self._show(visit, text, 403)
        try:
            name, data = await _file(visit.request)
            if holds == "areas":
                rows = await asyncio.to_thread(read_shapes, data, name)
            else:
                rows = read_equipment(await asyncio.to_thread(parse_tables, data, name, recognise), name)
            event = SceneFile(incident=visit.incident.id, member=visit.member.id, holds=holds, rows=rows)
            turn = self._engine.view()
            outcome = take_file(turn, event)
            await self._engine.submit(event, None)
        except (UserError, Refused) as error:
            return await self._show(visit, str(error), 503 if isinstance(error, StoreError) else 422)
        return await self._show(
            Visit(visit.request, turn, turn.world.incidents[event.incident], visit.member, True), outcome
        )


async def _file(request: web.Request) -> tuple[str, bytes]:
    try:
        field = (await request.clone(client_max_size=MAX_UPLOAD_BYTES).post()).get("file")
    except web.HTTPRequestEntityTooLarge:
        raise UserError(f"That file is over {MAX_UPLOAD_BYTES // 1_000_000} MB. Export less of it.") from None
    except (ValueError, LookupError):
        field = None
    if not isinstance(field, web.FileField):
        raise UserError("Choose a file first.")
    with field.file:
        return excerpt(field.filename, 60), field.file.read()
