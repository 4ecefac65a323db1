"""Base's web pages: the status map, and registration for walk-ins."""

from aiohttp import web

from bot.paging.adapter import Adapter, Services
from bot.web import site
from bot.web.scene.join import JoinPage
from bot.web.scene.map_page import MapPage
from bot.web.scene.picture import fragment

__all__ = ["adapter", "fragment"]


class ScenePages(Adapter):
    def __init__(self, services: Services) -> None:
        self._pages = (MapPage(services), JoinPage(services.engine))

    def mount(self, app: web.Application) -> None:
        site.mount(app)
        for page in self._pages:
            page.mount(app)


def adapter(services: Services) -> Adapter:
    return ScenePages(services)
