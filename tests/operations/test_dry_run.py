"""`callout doctor --dry-run`."""

import json
from datetime import datetime

import pytest

from bot.errors import UserError
from bot.model.members import Member
from bot.operations.dry_run import dry_run
from bot.operations.installation import read_installation
from bot.store.database import open_database
from bot.store.members import save_members
from tests.loopback.twilio import Twilio
from tests.operations.site import DATABASE, query
from tests.paging.gateways.parcels import settings_of
from tests.paging.gateways.service import store_roster
from tests.process import callout

NOW = datetime.fromisoformat("2026-03-14T17:20-04:00")


@pytest.fixture
async def twilio(conference):
    await store_roster(conference)
    async with Twilio(segments_per_second=3) as server:
        yield server
    assert not server.requests


async def report(conference, words, **given):
    settings = settings_of(**given)
    return "\n".join(await dry_run(await read_installation(settings, conference), settings, words, NOW))


def under(text, heading):
    return text.partition(f"\n{heading}\n")[2].partition("\n\n")[0]


async def test_it_shows_who_is_paged_on_this_installations_routes_and_when(conference, twilio):
    query("UPDATE net SET state = ?", json.dumps({"opted_out": ["+14345550116"]}))
    text = await report(conference, "333", **twilio.settings)
    assert "Slack" not in text
    assert "Noor Rahimi" in under(text, "At once").partition("333 Full callout\n    text")[2]
    assert "phone call (1): Otis Greer" in under(text, "At once")
    assert "phone call (4): Elena Zúñiga" in under(text, "After 8 min")
    assert "NOT REACHED, having no route: Vera Lund." in text
    assert query("SELECT count(*) FROM pages") == query("SELECT count(*) FROM incidents") == [(0,)]


async def test_a_level_pages_only_its_own_people(conference, twilio):
    text = await report(conference, "/callout 331", **twilio.settings)
    assert "Celia Marchetti" in text
    assert "Noor Rahimi" not in text


async def test_the_queue_goes_by_segments_and_the_rate(conference, twilio):
    crowd = [Member(f"Member {n}", "SMRG", "FTM", phone=f"+15405550{100 + n}") for n in range(95)]
    async with open_database(DATABASE) as database, database.transaction() as connection:
        await save_members(connection, crowd)
    slow = twilio.settings | {"TWILIO_SMS_PER_SECOND": 1}
    waits = []
    for words in ("222", "222 " + "Overdue hiker near the summit. " * 5):
        first = under(await report(conference, words, **slow), "Texts, at 1 segment a second").split("\n")[0]
        segments = int(first.partition("(")[2].split()[0])
        waits.append(int(first.split()[-2]))
        assert segments <= waits[-1] <= segments * 1.07
    assert waits[0] > 95 + 22
    assert waits[1] > waits[0] + 95


async def test_words_that_would_page_nobody_get_the_bots_own_answer(conference, twilio):
    with pytest.raises(UserError, match=r"would page nobody.*334"):
        await report(conference, "334", **twilio.settings)


async def test_with_no_roster_it_says_how_to_import_one(conference):
    with pytest.raises(UserError, match="roster import"):
        await report(conference, "333")


async def test_the_command_works_before_any_account_exists(conference):
    await store_roster(conference)
    result = callout("doctor", "--dry-run", "333")
    assert result.returncode == 0
    assert "assumed" in result.stdout
    assert "Paged: 24 of 24 members." in result.stdout
