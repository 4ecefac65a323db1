"""The whole service, with Telegram as its only chat."""

import contextlib
import re
import sqlite3

from bot.chat.telegram.menu import MENU
from bot.handlers.conversation.registry import BY_VERB
from bot.model.incident import Place
from tests.loopback.smtp import Smtp
from tests.loopback.telegram import BLOCKED, CONFLICT, GROUP, TOKEN
from tests.paging.gateways.service import AVERY, CELIA, GALE, SILAS, WADE, serving, store_roster
from tests.process import Server, until

CALLOUT = "/callout 333 Overdue hiker, Old Rag"


async def gets(telegram, chat, words):
    return (await until(lambda: telegram.to(chat, words)))[-1]


def incidents(services):
    return list(services.engine.view().world.incidents.values())


def stored(sql):
    with contextlib.closing(sqlite3.connect("callout.db")) as database:
        return database.execute(sql).fetchone()[0]


async def test_a_search_is_run_from_telegram_alone(telegram, conference):
    async with serving(conference, telegram.settings) as services:
        telegram.say(AVERY, "/callout@AsrcCalloutBot 333 Overdue hiker, Old Rag", chat=GROUP)
        telegram.say(SILAS, "yes, 40 min", chat=GROUP, under=await gets(telegram, GROUP, "Answer with"))
        await gets(telegram, GROUP, "available, ETA")
        telegram.press(CELIA, await gets(telegram, CELIA, "102"), "Take IC")
        telegram.say(AVERY, "/authorize Sheriff Dale")
        telegram.press(SILAS, await gets(telegram, SILAS, "GO:"), "en route")
        await gets(telegram, SILAS, "en route, left")
        telegram.say(CELIA, "/callout find 1")
        telegram.press(SILAS, await gets(telegram, SILAS, "444"), "Turning around")
        await gets(telegram, SILAS, "homeward")
        [incident] = incidents(services)
        assert incident.place_of(services.engine.roster.named("Silas").id) is Place.HOMEWARD
        await until(lambda: "Status 1" in telegram.to(GROUP, "BOARD for")[0].text)
    assert len(telegram.to(GROUP, "BOARD for")) == 1


async def test_a_form_opened_in_the_group_is_filled_in_privately(telegram, conference):
    async with serving(conference, telegram.settings) as services:
        telegram.say(AVERY, "/callout 111 Overdue hiker")
        telegram.say(AVERY, "/callout form", chat=GROUP)
        await gets(telegram, AVERY, "agent's name?")
        telegram.say(AVERY, "Sheriff Dale")
        telegram.press(AVERY, await gets(telegram, AVERY, "agent's title?"), "Save")
        await until(lambda: incidents(services)[0].form.get("ra") == "Sheriff Dale")
    assert not telegram.to(GROUP, "Dale") + telegram.to(GROUP, "agent's")


async def test_a_member_enrols_by_a_link_that_works_once(telegram, conference):
    new_phone, stranger = 7000120, 7000199
    async with serving(conference, telegram.settings, Silas={"telegram": ""}) as services:
        telegram.say(WADE, "/callout link Silas", chat=GROUP)
        link = await gets(telegram, WADE, "https://t.me/AsrcCalloutBot?start=")
        token = re.search(r"start=([\w-]{1,64})(\s|$)", link.text)[1]
        telegram.say(new_phone, f"/start {token}")
        telegram.say(stranger, f"/start {token}")
        await gets(telegram, new_phone, "Silas Boone")
        await gets(telegram, stranger, "has been used")
        assert services.engine.roster.named("Silas").telegram == str(new_phone)
    assert not telegram.to(GROUP)


async def test_an_edited_or_stale_command_pages_nobody_until_it_is_confirmed(telegram, conference):
    stale = telegram.say(AVERY, CALLOUT, age=2 * 3600)
    telegram.edit(stale, f"{CALLOUT} summit")
    async with serving(conference, telegram.settings) as services:
        question = await gets(telegram, AVERY, "still right")
        assert not incidents(services)
        telegram.press(AVERY, question, "Yes")
        assert "summit" not in (await gets(telegram, SILAS, "Old Rag")).text


async def test_a_blocked_member_a_moved_group_and_a_429_cost_nobody_their_page(telegram, conference):
    telegram.forbidden[SILAS] = BLOCKED
    telegram.migrate(GROUP, -1005550100)
    telegram.fail("sendMessage", 429, "Too Many Requests", times=1, retry_after=1)
    async with Smtp() as smtp, serving(conference, telegram.settings | smtp.settings) as services:
        telegram.say(AVERY, CALLOUT)
        await until(lambda: smtp.to("silas@example.org"))
        for chat in {int(member.telegram) for member in services.engine.roster} - {SILAS} | {-1005550100}:
            await gets(telegram, chat, "333")


async def test_the_administrator_hears_of_a_second_poller_by_another_route(telegram, conference):
    telegram.fail("getUpdates", 409, CONFLICT)
    async with Smtp() as smtp, serving(conference, telegram.settings | smtp.settings):
        [mail] = await until(lambda: smtp.to("wade@example.org"))
    assert "another program" in mail.get_content()


async def test_a_crash_on_either_side_of_storing_neither_loses_a_command_nor_repeats_it(telegram, conference):
    await store_roster(conference)
    async with Server(**telegram.settings) as server:
        # Fetched, but a locked database keeps it from being stored.
        with contextlib.closing(sqlite3.connect("callout.db", timeout=30)) as lock:
            lock.execute("BEGIN IMMEDIATE")
            update = telegram.say(AVERY, CALLOUT)
            await until(lambda: update["update_id"] in telegram.fetched)
            await server.kill()
        assert stored("SELECT count(*) FROM inbox") == 0

        # Stored and acted on, but Telegram never gets the confirmation.
        telegram.confirming = False
        await server.start()
        await gets(telegram, GALE, "Old Rag")
        await server.kill()
        assert telegram.pending == [update]

        telegram.confirming = True
        await server.start()
        await until(lambda: not telegram.pending)
        await gets(telegram, SILAS, "Old Rag")
        assert await server.terminate() == 0
    assert stored("SELECT count(*) FROM inbox WHERE event LIKE '%Old Rag%'") == 1
    assert TOKEN not in server.log


def test_everything_on_the_menu_is_a_command():
    assert MENU.keys() - BY_VERB.keys() == {"callout"}
