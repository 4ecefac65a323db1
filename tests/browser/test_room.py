import re

import pytest
from playwright.async_api import expect

from bot.web.room import open_room
from tests.process import free_port


@pytest.fixture
async def room(page):
    async with open_room(free_port()) as url:
        await page.goto(url)
        yield page


async def write(room, text):
    await room.get_by_label("Message", exact=True).fill(text)
    await room.keyboard.press("Enter")


async def onward(room, done, to):
    await expect(room.locator("#guide h2")).to_have_text(f"✓ {done}")
    await room.locator("#guide").get_by_role("button", name="Next").click()
    await expect(room.locator("#guide h2")).to_have_text(to)


async def test_a_newcomer_plays_the_story_by_hand_from_the_callout_to_the_turnaround(room):
    box, board = room.get_by_label("Message", exact=True), room.locator(".board")
    await expect(box).to_have_value(re.compile("^/callout 333"))
    await box.press("Enter")
    await expect(board).to_contain_text("WAIT")
    await onward(room, "Call everyone out", "Answer by text")

    await write(room, "Y 45")
    await onward(room, "Answer by text", "Let the bot chase")
    await room.get_by_role("button", name="+5 min").click()
    await expect(room.locator("#board-duties")).to_contain_text("Celia Marchetti")
    await onward(room, "Let the bot chase", "Pick up the phone")
    await room.locator("#key-1").click()
    await onward(room, "Pick up the phone", "Give the GO")

    await room.locator("#screen").get_by_role("button", name="Authorised").first.click()
    await room.locator("dialog").get_by_role("textbox").first.fill("VDEM mission 26-041")
    await room.get_by_role("button", name="Save").click()
    await expect(room.locator(".standing b")).to_have_text("GO")
    await onward(room, "Give the GO", "Set out")
    await box.press("Enter")
    await onward(room, "Set out", "Let the teams drive")
    await room.locator("#onward").click()
    await onward(room, "Let the teams drive", "Report the find")
    await box.press("Enter")
    await expect(room.locator("#board-alarms")).to_contain_text("Otis Greer")
    await onward(room, "Report the find", "Turn around")
    await box.press("Enter")
    await expect(room.locator("#board-alarms")).not_to_contain_text("Otis Greer")
    await onward(room, "Turn around", "The end of the story")


async def test_a_button_in_chat_moves_the_board(room):
    await room.get_by_role("button", name="Free play").click()
    await room.locator("#under .chip").click()
    await room.keyboard.press("Enter")
    await room.locator("#people").get_by_role("button", name="Bruno").click()
    await expect(room.locator("#holder")).to_contain_text("Bruno Okafor")
    await room.get_by_role("button", name="Take IC").click()
    await expect(room.locator("#board-duties")).to_contain_text("Bruno Okafor")


async def test_a_scenario_gives_hints_and_ends_with_a_score(room):
    await room.get_by_role("button", name="An ordinary callout").click()
    await room.get_by_text("Hint").click()
    await room.get_by_role("button", name="/callout take ds").click()
    await expect(room.get_by_label("Message", exact=True)).to_have_value("/callout take ds")
    await room.keyboard.press("Enter")
    await expect(room.locator("#board-duties")).to_contain_text("Elena")
    await room.get_by_role("button", name="End and score").click()
    await expect(room.locator("#score li", has_text="Take the DS duty")).to_contain_text("on time")
    await expect(room.locator("#score li", has_text="Send the find")).to_contain_text("missed")


async def test_the_room_fits_a_phone(room):
    await room.set_viewport_size({"width": 360, "height": 740})
    await room.locator("#onward").click()
    await expect(room.locator("#board-head")).to_contain_text("333")
    assert await room.locator("html").evaluate("html => html.scrollWidth") == 360
