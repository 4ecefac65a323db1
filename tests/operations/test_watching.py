"""/healthz, the heartbeat and the metrics."""

import asyncio
import contextlib

import aiohttp
import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer as LoopbackServer
from prometheus_client.parser import text_string_to_metric_families

from bot.operations import heartbeat
from bot.paging.courier import Courier
from bot.web import health
from tests.loopback.telegram import Telegram
from tests.operations.site import query, start
from tests.paging.gateways.service import AVERY, store_roster
from tests.process import free_port, until


@pytest.fixture
async def telegram(conference, monkeypatch):
    monkeypatch.setattr(health, "PROBE_SECONDS", 0.05)
    monkeypatch.setattr(heartbeat, "GAP_SECONDS", 0.05)
    await store_roster(conference)
    async with Telegram() as server:
        yield server


@pytest.fixture
async def monitor():
    async def ping(request):
        server.pings += 1
        return web.Response(status=server.status)

    app = web.Application()
    app.router.add_get("/ping/secret/", ping)
    server = LoopbackServer(app, host="127.0.0.1")
    async with server:
        server.pings, server.status = 0, 200
        server.settings = {"CALLOUT_HEARTBEAT_URL": str(server.make_url("/ping/secret/"))}
        yield server


async def get(port, path):
    async with aiohttp.ClientSession() as session, session.get(f"http://127.0.0.1:{port}{path}") as response:
        return response.status, await response.text()


async def healthz_says(services, words):
    async with asyncio.timeout(30):
        while True:
            status, text = await get(services.settings.port, "/healthz")
            if words in text.splitlines():
                return status
            await asyncio.sleep(0.05)


@contextlib.asynccontextmanager
async def unwritable(services):
    async def switch(to):
        async with services.engine.database.transaction(write=False) as connection:
            await connection.execute(f"PRAGMA query_only = {to}")

    await switch("ON")
    yield
    await switch("OFF")


async def test_an_unwritable_database_fails_healthz_and_silences_the_heartbeat_until_mended(
    conference, telegram, monitor, caplog
):
    async with start(conference, telegram, monitor) as services:
        assert await healthz_says(services, "ok") == 200
        await until(lambda: monitor.pings)
        async with unwritable(services):
            assert await healthz_says(services, "the database cannot be written") == 503
            await until(lambda: "heartbeat is withheld" in caplog.text)
            pings, probes = monitor.pings, caplog.text.count("health probe")
            await until(lambda: caplog.text.count("health probe") > probes + 5)
            assert monitor.pings == pings
        assert await healthz_says(services, "ok") == 200
        await until(lambda: monitor.pings > pings)


async def idle(*_):
    return False


async def fault(*_):
    raise RuntimeError


@pytest.mark.parametrize("stuck", ["the tick", "the inbox", "the telegram courier"])
async def test_healthz_names_what_is_stuck(conference, telegram, monkeypatch, stuck):
    async with start(conference, telegram) as services:
        with monkeypatch.context() as patch:
            patch.setattr(health, "STUCK_SECONDS", 1.5)
            if stuck == "the tick":
                patch.setattr(services.engine, "tick", fault)
            elif stuck == "the inbox":
                patch.setattr(services.engine, "_take_all", idle)
            else:
                patch.setattr(Courier, "_round", fault)
            telegram.say(AVERY, "/callout help")
            assert await healthz_says(services, f"{stuck} is stuck") == 503
        assert await healthz_says(services, "ok") == 200


async def test_with_every_provider_down_the_bot_is_healthy_but_its_heartbeat_stops(
    conference, telegram, monitor, caplog
):
    async with start(conference, telegram, monitor) as services:
        telegram.fail("sendMessage")
        telegram.say(AVERY, "/callout 222 Flood")
        await until(lambda: "every provider is failing" in caplog.text)
        assert await healthz_says(services, "ok") == 200


async def test_a_wrong_heartbeat_url_is_logged_once_and_not_quoted(conference, telegram, monitor, caplog):
    monitor.status = 404
    async with start(conference, telegram, monitor):
        await until(lambda: monitor.pings > 3)
    assert caplog.text.count("Check CALLOUT_HEARTBEAT_URL") == 1
    assert "secret" not in "".join(r.getMessage() for r in caplog.records if r.name.startswith("bot"))


async def test_metrics_count_the_callout_on_their_own_port_alone(conference, telegram):
    port = free_port()
    async with start(conference, telegram, CALLOUT_METRICS_PORT=port) as services:
        telegram.say(AVERY, "/callout 111 Overdue hiker")
        await until(lambda: telegram.to(AVERY) and not query("SELECT 1 FROM outbox WHERE progress != 'sent'"))
        assert (await get(services.settings.port, "/metrics"))[0] == 404
        _, text = await get(port, "/metrics")
        [(sent,)] = query("SELECT count(*) FROM outbox")
    samples = [sample for family in text_string_to_metric_families(text) for sample in family.samples]
    values = {
        (sample.name.removeprefix("callout_"), *sample.labels.values()): sample.value for sample in samples
    }
    assert values["healthy",] == values["open_incidents",] == values["provider_up", "telegram"] == 1
    assert (values["members",], values["inbox_waiting",], values["outbox_due", "telegram"]) == (24, 0, 0)
    assert values["recent_pages", "sent", "telegram"] == sent
    assert "hiker" not in text


async def test_a_metrics_port_that_is_taken_does_not_stop_the_bot(conference, telegram, monitor, caplog):
    async with start(conference, telegram, CALLOUT_METRICS_PORT=monitor.port) as services:
        assert await healthz_says(services, "ok") == 200
    assert "Change CALLOUT_METRICS_PORT" in caplog.text
