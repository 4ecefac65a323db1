"""`callout doctor`: each fault is found, named, and given a fix."""

import asyncio
import contextlib
import json
from datetime import UTC, datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest

from bot.files.roster import read_roster
from bot.operations import doctor
from bot.operations.backups import Backups
from bot.settings.conference_file import DEFAULTS, load_conference
from bot.settings.environment import CoreSettings
from bot.store.database import open_database
from bot.store.members import save_members
from tests.loopback.slack_api import CHANNEL
from tests.loopback.smtp import Smtp
from tests.loopback.telegram import GROUP, KICKED, NEVER_STARTED
from tests.operations.accounts import Slack, Telegram, Twilio
from tests.operations.site import DATABASE, query, start
from tests.paging.gateways.service import GALE, store_roster
from tests.process import callout, free_port

pytestmark = pytest.mark.filterwarnings("ignore:Requiring AUTH")


@pytest.fixture
def setenv(monkeypatch):
    def setenv(**settings):
        for key, value in settings.items():
            monkeypatch.setenv(key, str(value))

    return setenv


@pytest.fixture
async def world(conference, setenv):
    """Every provider, all in order."""
    await store_roster(conference)
    servers = {"slack": Slack(), "telegram": Telegram(), "twilio": Twilio(), "smtp": Smtp(account=("u", "p"))}
    async with contextlib.AsyncExitStack() as stack:
        for server in servers.values():
            setenv(**(await stack.enter_async_context(server)).settings)
        setenv(SMTP_USER="u", SMTP_PASSWORD="p")
        yield SimpleNamespace(**servers, setenv=setenv)


async def found(verdict="PROBLEM"):
    """Each finding of that weight, as `Heading: text fix`."""
    return [
        f"{heading}: {finding.text} {finding.fix}"
        async for heading, findings in doctor.examine(datetime.now(UTC))
        for finding in findings
        if finding.verdict == verdict
    ]


async def says(*words, verdict="PROBLEM"):
    lines = await found(verdict)
    assert any(all(word in line for word in words) for line in lines), lines


async def test_a_sound_installation_passes_and_nobody_is_sent_anything(world):
    result = await asyncio.to_thread(callout, "doctor")
    assert (result.returncode, result.stderr) == (0, ""), result.stdout
    assert "not checked" not in result.stdout
    assert "were checked" not in result.stdout
    assert {method for method, _ in world.slack.calls} == {
        "auth.test",
        "apps.connections.open",
        "conversations.info",
        "users.list",
    }
    assert set(world.telegram.calls) == {"getMe", "getWebhookInfo", "getChatMember", "getChat"}
    assert {method for method, _ in world.twilio.requests} == {"GET"}
    assert (world.slack.connections, world.smtp.mails) == (0, [])


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda w: w.setenv(SLACK_BOT_TOKEN="xoxb-hush"), ["refuses SLACK_BOT_TOKEN", "OAuth & Permissions"]),
        (lambda w: w.setenv(SLACK_APP_TOKEN="xapp-hush"), ["refuses SLACK_APP_TOKEN", "connections:write"]),
        (lambda w: w.slack.scopes.remove("im:write"), ["lacks these scopes: im:write.", "reinstall"]),
        (lambda w: w.slack.not_joined.add(CHANNEL), [CHANNEL, "/invite"]),
        (lambda w: w.slack.archived.add(CHANNEL), ["archived", "SLACK_CHANNEL"]),
        (lambda w: w.setenv(SLACK_CHANNEL="C0000009"), ["cannot see", "SLACK_CHANNEL"]),
        (lambda w: w.slack.fail(status=503), ["Slack is not answering"]),
        (lambda w: w.setenv(TELEGRAM_BOT_TOKEN="1:hush"), ["TELEGRAM_BOT_TOKEN", "@BotFather"]),
        (lambda w: w.telegram.forbidden.update({GROUP: KICKED}), [str(GROUP), "TELEGRAM_CHAT"]),
        (lambda w: setattr(w.telegram, "webhook", "https://example.org/hush"), ["webhook"]),
        (lambda w: w.telegram.fail(), ["Telegram is not answering"]),
        (lambda w: w.setenv(TWILIO_AUTH_TOKEN="hush"), ["TWILIO_AUTH_TOKEN", "funds"]),
        (lambda w: w.setenv(TWILIO_FROM="+14345550199"), ["TWILIO_FROM is not a number of this account"]),
        (lambda w: w.twilio.account.update(type="Trial"), ["trial", "Upgrade"]),
        (lambda w: w.twilio.number["capabilities"].update(voice=False), ["cannot make calls"]),
        (lambda w: w.setenv(SMTP_PASSWORD="hush"), ["SMTP_PASSWORD"]),
        (lambda w: w.setenv(SMTP_SECURITY="starttls"), ["SMTP_SECURITY"]),
        (lambda w: w.setenv(SMTP_FROM="nobody"), ["SMTP_FROM must be"]),
        (lambda w: w.setenv(PORT="eighty"), ["PORT", "integer"]),
        (lambda w: w.setenv(CALLOUT_CONFIG="missing.toml"), ["missing.toml"]),
        (lambda w: w.setenv(CALLOUT_BACKUPS="callout.db"), ["CALLOUT_BACKUPS"]),
        (lambda w: w.setenv(DYNO="web.1"), ["wipes its disk"]),
    ],
)
async def test_one_fault_is_one_problem_with_its_fix_and_no_secret(world, spoil, words):
    spoil(world)
    [line] = await found()
    assert all(word in line for word in words), line
    assert "hush" not in line


async def test_members_whose_chat_accounts_cannot_be_reached_are_named(world):
    world.telegram.forbidden[GALE] = NEVER_STARTED
    for number in range(1, 25):
        world.slack.add_user(f"U{number:08}", "", deleted=number == 15)
    warnings = "\n".join(await found("warning"))
    assert "cannot write to Gale Whitlock." in warnings
    assert "Slack id of Noor Rahimi." in warnings


async def test_a_provider_that_hangs_does_not_stop_the_rosters_check(world, monkeypatch):
    monkeypatch.setattr(doctor, "PATIENCE_SECONDS", 0.5)
    world.twilio.hang()
    query("UPDATE members SET roles = '[]' WHERE name LIKE 'Mina%'")
    problems = "\n".join(await found())
    assert "Twilio is not answering" in problems
    assert "TSAR has no GDO" in problems


async def test_the_public_url_must_lead_to_the_bot_and_twilio_must_call_it(world, conference):
    port = free_port()
    url = f"http://127.0.0.1:{port}"
    async with start(conference, PORT=port):
        world.setenv(CALLOUT_PUBLIC_URL=url)
        await says("reaches the bot", verdict="ok")
        await says(f"{url}/twilio/sms", verdict="warning")
        world.setenv(CALLOUT_PUBLIC_URL=world.slack.url)
        await says("Public URL", "not as the bot")


@pytest.mark.parametrize(
    ("changes", "verdict", "words"),
    [
        ({"Mina": {"roles": ()}}, "PROBLEM", ["TSAR has no GDO", "role GDO"]),
        ({"Vera": {"telegram": ""}}, "PROBLEM", ["No route reaches Vera Lund (TSAR)", "roster import"]),
        ({"Mina": {"telegram": "", "phone": "", "email": ""}}, "PROBLEM", ["TSAR has no GDO", "Mina Sato"]),
        ({"Vera": {"telegram": "", "email": "v@example.org"}}, "warning", ["unable to answer", "Vera Lund"]),
        ({"Hollis": {"roles": ()}}, "warning", ["Too few DSs", "Farid Haddad", "at least 4"]),
        ({name: {"roles": ()} for name in ("Elena", "Farid", "Greta", "Hollis")}, "PROBLEM", ["no DS"]),
        ({name: {"roles": ()} for name in ("Avery", "Bruno", "Wade")}, "PROBLEM", ["no AO"]),
        ({name: {"level": "IS"} for name in ("Bruno", "Celia", "Dmitri")}, "PROBLEM", ["no IC", "level IC"]),
        ({name: {"roles": ()} for name in ("Bruno", "Dmitri")}, "PROBLEM", ["no ACA"]),
        ({"Wade": {"roles": ()}}, "PROBLEM", ["no ADMIN"]),
        ({"Imani": {"roles": ()}}, "warning", ["no CHAIR"]),
        ({"Otis": {"group": "GONE"}}, "PROBLEM", ["Otis Greer (GONE)", "conference.toml"]),
    ],
)
async def test_the_rosters_holes_are_found_with_no_provider_set(conference, changes, verdict, words):
    await store_roster(conference, **changes)
    await says("Roster", *words, verdict=verdict)


async def test_routes_are_those_of_this_installation_and_opt_outs_are_named(conference, setenv):
    await store_roster(conference)
    query("UPDATE net SET state = ?", json.dumps({"opted_out": ["+14345550116"]}))
    await says("Opted out", "Otis Greer", "START", verdict="warning")
    async with Slack() as slack:
        setenv(**slack.settings)
        await says("No route reaches", "Hollis Tran", "set up Twilio")


async def test_a_single_team_is_not_asked_for_duties_that_it_does_not_have(setenv):
    config = DEFAULTS / "single-team.toml"
    setenv(CALLOUT_CONFIG=config)
    async with open_database(DATABASE) as database, database.transaction() as connection:
        await save_members(
            connection, read_roster(DEFAULTS / "single-team-roster.csv", load_conference(config))
        )
    assert [line for line in await found() if line.startswith("Roster")] == []


async def test_a_stale_backup_and_a_damaged_one_are_noticed(conference):
    await store_roster(conference)
    made = Backups(CoreSettings()).make(datetime.now(UTC) - timedelta(days=3), days=14)
    await says("3 days old", verdict="warning")
    made.write_bytes(b"gone")
    await says("Backups", made.name)


async def test_a_damaged_database_is_reported_without_a_traceback():
    DATABASE.write_bytes(b"not a database" * 100)
    await says("Database", "callout restore")


def test_with_nothing_set_up_it_exits_1_names_a_misspelt_setting_and_creates_nothing():
    Path(".env").write_text("SLAK_BOT_TOKEN=xoxb-hush\n")
    result = callout("doctor")
    assert (result.returncode, result.stderr) == (1, "")
    for words in ("callout init", "Did you mean SLACK_BOT_TOKEN", "roster is empty"):
        assert words in result.stdout
    assert "hush" not in result.stdout
    assert [path.name for path in Path().iterdir()] == [".env"]
