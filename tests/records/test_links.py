import re
from pathlib import Path
from urllib.parse import urljoin, urlsplit

import pytest
from aiohttp import web
from aiohttp.test_utils import TestClient, TestServer
from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.paging.adapter import Services
from bot.settings.environment import Settings
from bot.web.records import adapter
from tests.process import until
from tests.records.paperwork import PAPERWORK
from tests.records.reading import read


@pytest.fixture
async def records(net):
    return adapter(
        Services(Settings(callout_records=Path("cabinet")), net.simulation.engine, AsyncIOScheduler())
    )


@pytest.fixture
async def client(records):
    app = web.Application()
    records.mount(app)
    async with TestClient(TestServer(app)) as client:
        yield client


async def link(net, name, command="/callout export"):
    [reply] = (await net.say(name, command)).to(name)
    assert "https://" not in reply.message.text
    return urlsplit(reply.message.private).path


async def test_an_officer_gets_a_private_link_that_lists_and_serves_the_records(net, client):
    await net.play("Avery: /callout 333 <b>Hiker</b>", "Elena: /callout take ds")
    path = await link(net, "Elena")
    page = await (await client.get(path)).text()
    assert "<b>" not in page
    offered = [urljoin(path, href) for href in re.findall(r'class="button" href="([^"]+)"', page)]
    assert offered == [f"{path}/{name}" for name in PAPERWORK]
    response = await client.get(f"{path}/ics-214.pdf")
    assert (response.content_type, response.headers["Cache-Control"]) == ("application/pdf", "no-store")
    assert "2026-03-14-1720-incident-1-ics-214.pdf" in response.headers["Content-Disposition"]
    assert "Elena Zúñiga" in read(".pdf", await response.read())
    assert (await client.get(f"{path}/ics-999.pdf")).status == 404


async def test_a_member_who_is_no_officer_is_told_whom_to_ask(net):
    await net.play("Avery: /callout 333")
    out = await net.say("Noor", "/callout export")
    assert "Avery Lindqvist" in out.text
    assert "/records/" not in out.text


async def test_an_officer_of_a_closed_incident_gets_its_records_while_another_is_open(net, client):
    await net.play("Avery: /callout 111 First", "Avery: /callout close", "Bruno: /callout 111 Second")
    page = await (await client.get(await link(net, "Avery"))).text()
    assert "First" in page
    assert "Second" not in page


async def test_a_link_stops_when_it_expires_or_its_owner_is_relieved(net, client):
    await net.play("Avery: /callout 111", "Avery: /callout 106", "Elena: /callout take ds")
    averys, elenas = await link(net, "Avery"), await link(net, "Elena")
    await net.play("Elena: /callout handover ds Farid", "Farid: /callout take ds")
    assert (await client.get(f"{elenas}/alert-form.csv")).status == 404
    assert (await client.get(averys)).status == 200
    await net.wait("25h")
    response = await client.get(averys)
    assert response.status == 404
    assert "/callout export" in await response.text()


async def test_a_board_link_opens_no_records(net, client):
    await net.play("Avery: /callout 333")
    board = await link(net, "Avery", "/board")
    assert (await client.get(board.replace("/board/", "/records/"))).status == 404


async def test_with_no_public_url_the_officer_is_told_who_can_get_them_and_how(net):
    net.simulation.setup.public_url = ""
    await net.play("Avery: /callout 333")
    reply = (await net.say("Avery", "/callout export")).text
    assert "Wade Ferris" in reply
    assert "callout export 1" in reply


async def test_the_running_service_files_at_closing(net, records):
    await records.start()
    try:
        await net.play("Avery: /callout 111", "Avery: /callout close")
        await until(Path("cabinet/2026-03-14-1720-incident-1/incident.json").exists, 90)
    finally:
        await records.stop_receiving()
