"""The status board, served on loopback over a scenario's engine."""

import contextlib
import json
import re

import aiohttp
from aiohttp import web
from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.paging.adapter import Services
from bot.settings.environment import Settings
from bot.web import board, scene
from tests.process import free_port


class Wall:
    def __init__(self, net, client):
        self.net, self.client, self.port = net, client, free_port()
        self.url = net.simulation.setup.public_url = f"http://127.0.0.1:{self.port}"

    async def start(self):
        app = web.Application()
        services = Services(Settings.model_construct(), self.net.simulation.engine, AsyncIOScheduler())
        for pages in (board, scene):
            pages.adapter(services).mount(app)
        self._runner = web.AppRunner(app)
        await self._runner.setup()
        await web.TCPSite(self._runner, "127.0.0.1", self.port).start()

    async def stop(self):
        await self._runner.cleanup()

    async def link(self, name, command="/board"):
        return re.search(r"http://\S+/board/\S+", (await self.net.say(name, command)).text)[0]

    async def html(self, name):
        async with self.client.get(await self.link(name)) as response:
            assert response.status == 200
            return await response.text()

    @contextlib.asynccontextmanager
    async def watching(self, link):
        async with self.client.get(f"{link}/events") as response:
            assert response.content_type == "text/event-stream"
            yield _events(response)


async def _events(response):
    """Each event's data, and "end" for the last."""
    async for line in response.content:
        if line.startswith(b"event: end"):
            yield "end"
            return
        if line.startswith(b"data: "):
            yield json.loads(line[6:])


@contextlib.asynccontextmanager
async def open_wall(net):
    limits = {"timeout": aiohttp.ClientTimeout(60), "read_bufsize": 2**20}
    async with aiohttp.ClientSession(**limits) as client:
        wall = Wall(net, client)
        await wall.start()
        try:
            yield wall
        finally:
            await wall.stop()
