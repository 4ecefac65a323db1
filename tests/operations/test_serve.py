"""Starting, stopping, and one bot to a database."""

import asyncio
import os
from datetime import datetime, timedelta

import pytest

from bot.errors import UserError
from bot.operations import housekeeping, providers
from bot.operations.backups import Backups
from bot.operations.lock import in_use
from tests.loopback.slack import Slack
from tests.loopback.telegram import TOKEN as TELEGRAM_TOKEN
from tests.loopback.telegram import Telegram
from tests.loopback.twilio import TOKEN as TWILIO_TOKEN
from tests.loopback.twilio import Twilio
from tests.operations.site import DATABASE, query, start
from tests.paging.gateways.service import AVERY, WADE, store_roster
from tests.process import Server, callout, free_port, until

OTIS = "+14345550116"


@pytest.fixture
async def telegram(conference):
    await store_roster(conference)
    async with Telegram() as server:
        yield server


@pytest.fixture
async def twilio():
    async with Twilio() as server:
        yield server


async def open_a_search(conference, telegram):
    async with start(conference, telegram):
        telegram.say(AVERY, "/callout 111 Overdue hiker")
        await until(lambda: telegram.to(AVERY, "111"))


async def test_a_second_bot_is_refused_and_the_lock_dies_with_the_first(conference, telegram):
    async with Server(**telegram.settings) as first:
        second = await asyncio.to_thread(callout, "serve", PORT=free_port(), **telegram.settings)
        assert (second.returncode, second.stderr.count("\n")) == (1, 1)
        assert "already running" in second.stderr
        assert in_use(DATABASE)
        await first.kill()
    async with start(conference, telegram):
        telegram.say(AVERY, "/callout help")
        await until(lambda: telegram.to(AVERY))


@pytest.mark.skipif(os.name != "posix", reason="needs SIGTERM and links")
async def test_sigterm_finishes_the_sends_in_flight_and_the_next_start_sends_the_rest_once(
    conference, telegram
):
    async with Server(**telegram.settings) as server:
        telegram.hang("sendMessage")
        telegram.say(AVERY, "/callout 222 Flood")
        await until(lambda: telegram.calls["sendMessage"])
        server.process.terminate()
        await until(lambda: "Stopping" in server.log)
        telegram.recover()
        assert await server.process.wait() == 0
    assert telegram.posted
    assert not query("SELECT 1 FROM outbox WHERE progress = 'sending'")
    async with start(conference, telegram):
        await until(lambda: not query("SELECT 1 FROM outbox WHERE progress IN ('queued', 'sending')"))
    members = [AVERY + line for line in range(1, 24)]
    assert [len(telegram.to(member, "222 Alert")) for member in members] == [1] * 23


async def test_a_link_to_the_database_is_the_same_database(conference, telegram, tmp_path):
    (tmp_path / "link.db").symlink_to(DATABASE)
    async with start(conference, telegram):
        with pytest.raises(UserError, match="already running"):
            await start(conference, telegram, CALLOUT_DB="link.db").__aenter__()


async def test_a_wrong_token_at_a_first_start_stops_the_bot_with_one_line(conference, telegram, twilio):
    with pytest.raises(UserError, match=r"^Twilio refused the credentials[^\n]*$"):
        await start(conference, telegram, twilio, TWILIO_AUTH_TOKEN="mistyped").__aenter__()
    assert not in_use(DATABASE)


async def test_in_mid_search_the_bot_starts_without_twilio_and_takes_it_up_once_funded(
    conference, telegram, twilio, monkeypatch
):
    monkeypatch.setattr(providers, "RETRY_SECONDS", 0.05)
    await open_a_search(conference, telegram)
    twilio.token = "suspended"
    async with start(conference, telegram, twilio, TWILIO_POLL_SECONDS=0.05):
        await until(lambda: telegram.to(WADE, "started without it") and telegram.to(AVERY, "Twilio refused"))
        twilio.token = TWILIO_TOKEN
        await until(lambda: query("SELECT 1 FROM adapter_notes WHERE key LIKE 'twilio/position/%'"))
        await twilio.text(OTIS, "callout help")
        await until(lambda: twilio.to(OTIS))


async def test_in_mid_search_a_refused_slack_and_a_bad_mail_setting_stop_nothing(conference, telegram):
    await open_a_search(conference, telegram)
    mail = {"SMTP_HOST": "127.0.0.1", "SMTP_FROM": "not an address"}
    async with Slack() as slack:
        slack.bot_token = "rotated"
        async with start(conference, telegram, slack, **mail):
            await until(lambda: telegram.to(WADE, "SLACK_BOT_TOKEN") and telegram.to(WADE, "SMTP_FROM"))


async def test_a_token_that_has_worked_stops_a_restart_only_if_nobody_could_be_told(
    conference, telegram, twilio
):
    async with start(conference, telegram, twilio):
        pass
    with pytest.raises(UserError, match="Twilio refused"):
        await start(conference, telegram, twilio, TWILIO_AUTH_TOKEN="newly mistyped").__aenter__()
    twilio.token = "suspended"
    async with start(conference, telegram, twilio):
        await until(lambda: telegram.to(WADE, "Twilio refused"))
    telegram.token = "revoked"
    with pytest.raises(UserError, match="refused"):
        await start(conference, telegram, twilio).__aenter__()
    stored = str(query("SELECT * FROM adapter_notes"))
    assert TWILIO_TOKEN not in stored
    assert TELEGRAM_TOKEN not in stored


async def test_the_running_bot_backs_itself_up(conference, telegram, monkeypatch):
    monkeypatch.setattr(housekeeping, "ROUND_SECONDS", 0.05)
    async with start(conference, telegram) as services:
        [backup] = (await until(Backups(services.settings).scheduled)).values()
    assert query("SELECT count(*) FROM members", path=backup) == [(24,)]


async def test_the_tick_goes_on_when_the_clock_is_set_back(conference, telegram):
    async with start(conference, telegram) as services:
        # What the scheduler sees after the clock goes back an hour.
        job = services.scheduler.get_job("tick")
        job.modify(next_run_time=job.next_run_time + timedelta(hours=1))
        await until(lambda: job.next_run_time - datetime.now(job.next_run_time.tzinfo) < timedelta(seconds=2))


async def test_a_worker_that_raises_is_started_again_and_its_words_are_not_logged(
    conference, telegram, caplog
):
    async with start(conference, telegram) as services:
        take_all = services.engine._take_all

        async def broken():
            raise RuntimeError(OTIS)

        services.engine._take_all = broken
        services.engine.announce()
        await until(lambda: "inbox raised RuntimeError" in caplog.text)
        services.scheduler.remove_job("tick")
        services.engine._take_all = take_all
        telegram.say(AVERY, "/callout help")
        await until(lambda: telegram.to(AVERY))
    assert OTIS not in caplog.text
