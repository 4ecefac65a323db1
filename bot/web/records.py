"""`GET /records/TOKEN`: an incident's records, for its officers. Also starts the clerk who files them."""

import asyncio
import logging

from aiohttp import web

from bot.handlers.core.permissions import OFFICER
from bot.paging.adapter import Adapter, Services
from bot.protocol.core import web_links
from bot.records import filing, incident_data, render_process
from bot.records.catalogue import FILES, RECORDS, names_for
from bot.records.filing import Clerk
from bot.records.incident_data import IncidentData
from bot.store.database import StoreError
from bot.web import site

logger = logging.getLogger(__name__)


class Records(Adapter):
    def __init__(self, services: Services) -> None:
        self._engine = services.engine
        self._clerk = Clerk(services.engine, filing.cabinet(services.settings))
        self._filing: asyncio.Task[None] | None = None
        # Each download is a process, and an impatient reader must not start twenty.
        self._one_at_a_time = asyncio.Lock()

    def mount(self, app: web.Application) -> None:
        site.mount(app)
        app.router.add_get("/records/{token}", self._serve)
        app.router.add_get("/records/{token}/{name}", self._serve)

    async def start(self) -> None:
        self._filing = asyncio.create_task(self._clerk.run())

    async def stop_receiving(self) -> None:
        # A filing that is cut short is done at the next start.
        if self._filing:
            self._filing.cancel()
            await asyncio.gather(self._filing, return_exceptions=True)

    async def _serve(self, request: web.Request) -> web.Response:
        token, name = request.match_info["token"], request.match_info.get("name")
        try:
            data = await self._admit(token)
            if data is None:
                text = "It has expired, or its owner is no longer an officer of the incident."
                return site.notice(
                    "This link does not work", f"{text} For a new one, send /callout export.", 404
                )
            if name is None:
                return _listing(data, token)
            if name not in names_for(data):
                return site.notice("There is no such record", "Go back, and choose one from the list.", 404)
            return await self._download(data, name)
        except (StoreError, render_process.RenderError) as error:
            logger.error(
                "records: %s\n%s",
                error,
                error.frames if isinstance(error, render_process.RenderError) else "",
            )
            text = "Nothing is lost. Try again, and tell an administrator if it fails again."
            return site.notice("The records could not be made", text, 503)

    async def _admit(self, token: str) -> IncidentData | None:
        engine = self._engine
        turn = engine.view()
        grant = web_links.check(turn, "records", token)
        if grant is None or grant.member is None:
            return None
        data = await incident_data.load(engine.database, engine.conference, grant.incident, turn.now)
        # Asked each time, since a link outlasts a duty.
        return data if data and OFFICER.allows(turn, grant.member, data.incident) else None

    async def _download(self, data: IncidentData, name: str) -> web.Response:
        async with self._one_at_a_time:
            files = await render_process.render(data, [name])
        pdf = name.endswith(".pdf")
        saved_as = f'{"inline" if pdf else "attachment"}; filename="{data.reference}-{name}"'
        headers = site.HEADERS | {"Content-Disposition": saved_as}
        if pdf:
            # Some browsers' viewers are plug-ins, which the pages' policy would block.
            headers["Content-Security-Policy"] = "frame-ancestors 'none'"
        return web.Response(
            body=files[name],
            content_type=FILES[name].media_type,
            charset=None if pdf else "utf-8",
            headers=headers,
        )


def _listing(data: IncidentData, token: str) -> web.Response:
    names = names_for(data)
    records = [record for record in RECORDS if any(FILES[name].record is record for name in names)]
    return site.page("records.html", data=data, incident=data.incident, records=records, token=token)


def adapter(services: Services) -> Adapter:
    return Records(services)
