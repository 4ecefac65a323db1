"""`GET /board/{token}`: the status board, for the holder of a link from `/board`."""

from aiohttp import web

from bot.paging.adapter import Adapter, Services
from bot.protocol.core import web_links
from bot.store.database import StoreError
from bot.web import site
from bot.web.board.feed import Feed
from bot.web.board.panels import clock
from bot.web.board.sight import Sight


class StatusBoard(Adapter):
    def __init__(self, services: Services) -> None:
        self._engine = services.engine
        self._feed = Feed(services.engine)
        # Compiled now, and not by the first viewer in the middle of a callout.
        site.templates.get_template("board/panels.html")

    def mount(self, app: web.Application) -> None:
        site.mount(app)
        for path in ("/board", "/board/", "/board/{token}"):
            app.router.add_get(path, self._page)
        app.router.add_get("/board/{token}/events", self._events, allow_head=False)

    async def _look(self, token: str) -> dict[str, object] | None:
        """The board's current contents, or None. The link and its holder's duties are checked each time."""
        reading = await self._feed.next()
        turn = reading.turn
        grant = web_links.check(turn, "board", token)
        incident = turn.world.incidents.get(grant.incident) if grant else None
        if grant is None or grant.member is None or incident is None:
            return None
        panels = await reading.panels(incident, grant.member, Sight.of(turn, incident, grant.member), token)
        return {**panels, "clock": clock(turn), "title": f"Board for {incident.name}"}

    async def _page(self, request: web.Request) -> web.Response:
        try:
            seen = await self._look(request.match_info.get("token", ""))
        except StoreError:
            return site.notice("The board cannot be read", "Try again in a moment, or phone dispatch.", 503)
        return site.page("board/page.html", seen=seen) if seen else _refusal()

    async def _events(self, request: web.Request) -> web.StreamResponse:
        token = request.match_info["token"]
        if web_links.check((await self._feed.next()).turn, "board", token) is None:
            return _refusal()
        return await site.stream(request, self._engine, lambda: self._look(token))


def _refusal() -> web.Response:
    text = "It has expired, or part of it is missing. Send /board to the bot for a new one."
    return site.notice("This link does not work", text, 403)


def adapter(services: Services) -> Adapter:
    return StatusBoard(services)
