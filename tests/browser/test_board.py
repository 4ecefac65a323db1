import re
from datetime import timedelta

import pytest
from playwright.async_api import expect

from tests.web.wall import open_wall


@pytest.fixture
async def wall(net):
    await net.say("Avery", "/callout 333 Overdue hiker, Old Rag")
    async with open_wall(net) as served:
        yield served


async def test_the_board_follows_the_search_and_keeps_what_the_reader_unfolded(net, wall, page):
    await page.goto(await wall.link("Avery"))
    await expect(page.locator("#board-head")).to_contain_text("WAIT")
    await page.get_by_text("Who has not answered").click()
    await net.play("Celia: /callout take ic", "Avery: /callout authorize VDEM", "Noor: enroute eta 1845")
    await expect(page.locator("#board-teams")).to_contain_text("Noor Rahimi")
    await expect(page.locator("#silent")).not_to_contain_text("Noor Rahimi")
    await expect(page.locator("#silent")).to_have_attribute("open", "")
    await net.say("Celia", "/callout find 1")
    await expect(page.locator("#board-alarms")).to_contain_text("Still inbound: 1 car")


async def test_an_emergency_appears_at_the_top_of_a_phone_and_its_words_stay_text(net, wall, page):
    await page.set_viewport_size({"width": 360, "height": 640})
    await page.goto(await wall.link("Avery"))
    await net.play("Noor: enroute", f"Noor: sos <img src=x> {'a' * 200}")
    emergency = page.locator("#board-emergencies")
    await expect(emergency).to_contain_text("NOBODY HAS TAKEN IT")
    await expect(emergency).to_contain_text("<img src=x>")
    assert (await emergency.bounding_box())["y"] < (await page.locator("#board-head").bounding_box())["y"]
    assert await page.evaluate("document.documentElement.scrollWidth") <= 360
    await net.say("Noor", "/callout allclear")
    await expect(emergency).to_be_hidden()


async def test_countdowns_run_from_the_servers_clock_and_not_the_browsers(net, wall, page):
    await page.goto(await wall.link("Avery"))
    report = page.locator("#board-owed li", has_text="Report").locator("time")
    await expect(report).to_have_text(re.compile(r"^29m 5\ds$"))
    await expect(page.locator("[data-now]")).to_have_text(re.compile(r"^17:20:0\d$"))
    await net.wait("31m")
    await expect(report).to_have_text(re.compile(r"^1m 0\ds late$"))


async def test_a_lost_connection_is_said_plainly_and_mended_by_itself(net, wall, page):
    await page.goto(await wall.link("Avery"))
    await net.say("Elena", "/callout take ds")
    await expect(page.locator("#board-duties")).to_contain_text("Elena")
    await wall.stop()
    await expect(page.get_by_role("alert")).to_contain_text("This board stopped at 17:20")
    await net.say("Celia", "/callout take ic")
    await wall.start()
    await expect(page.locator("#board-duties")).to_contain_text("Celia Marchetti")
    await expect(page.locator("#lost")).to_be_hidden()


async def test_a_connection_that_only_goes_silent_is_noticed(wall, page):
    await page.clock.install()
    # The request is taken and never answered, as by a dead mobile link.
    await page.route("**/events", lambda route: None)
    await page.goto(await wall.link("Avery"))
    await page.clock.run_for(11_000)
    await expect(page.get_by_role("alert")).to_contain_text("Connection lost")


async def test_an_open_board_is_wiped_when_its_link_expires(net, wall, page):
    await page.goto(await wall.link("Avery"))
    net.simulation.now += timedelta(hours=25)
    net.simulation.engine.announce()
    await expect(page.locator("body")).to_contain_text("Send /board")
    await expect(page.locator("body")).not_to_contain_text("Old Rag")


async def test_the_board_is_complete_without_javascript(wall, browser):
    page = await browser.new_page(java_script_enabled=False)
    await page.goto(await wall.link("Avery"))
    await expect(page.locator("#board-owed")).to_contain_text("30 min")
    await expect(page.locator("#board-groups")).to_contain_text("BRMRG")


async def test_nothing_spills_sideways_from_a_small_phone_to_a_wall(net, wall, page):
    await net.play("Noor: enroute with Otis", f"Avery: /callout log {'x' * 300}", "Avery: /callout find 1")
    await page.goto(await wall.link("Avery"))
    for width in (320, 390, 768, 1280, 1920, 3840):
        await page.set_viewport_size({"width": width, "height": 900})
        assert await page.locator("html").evaluate("html => html.scrollWidth") == width
