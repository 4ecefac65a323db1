import json
import re

import pytest
from playwright.async_api import expect

from tests.rules.scene import staging
from tests.web.wall import open_wall

PHONE = {"width": 360, "height": 740}
FITS = "document.documentElement.scrollWidth <= innerWidth"


@pytest.fixture
async def base(net):
    await staging.small(net)
    async with open_wall(net):
        await net.say("Celia", f"/callout map base {staging.BASE}")
        yield net


async def link(net, command):
    return re.search(r"http://\S+", (await net.say("Celia", f"/callout {command}")).text)[0]


async def test_an_uploaded_area_is_searched_and_the_slider_goes_back_to_before_it_was(base, page):
    await page.goto(await link(base, "map"))
    upload = {
        "name": "segments.json",
        "mimeType": "application/json",
        "buffer": staging.areas(North=staging.NORTH),
    }
    await page.get_by_label("Areas").set_input_files(upload)
    await page.get_by_role("button", name="Import areas").click()
    await expect(page.get_by_role("status")).to_contain_text("Added 1 shape")

    await base.wait("5m")
    await staging.send(base, "Sweep the north ridge area=North", "Imani, Noor")
    await base.play(
        "wait 5m", "Imani: /callout position 38.558, -78.309", "wait 5m", "Celia: /callout task 1 debrief"
    )
    await page.reload()
    drawing, slider = page.locator(".scene-map:visible"), page.get_by_role("slider")
    await expect(drawing.locator(".m-task rect")).to_have_count(1)
    await expect(drawing.locator(".m-area.is-complete")).to_be_visible()

    await slider.press("ArrowLeft")
    await slider.press("ArrowLeft")
    await expect(page.locator("#when")).to_have_text("As it stood at 17:30")
    await expect(drawing.locator(".m-team")).to_be_visible()
    await expect(drawing.locator(".m-task rect")).to_have_count(0)
    await expect(page.get_by_role("table")).to_contain_text("In the field")
    await slider.press("End")
    await expect(page.get_by_role("table")).to_contain_text("Complete")

    async with page.expect_download() as started:
        await page.get_by_role("link", name="GeoJSON").click()
    assert len(json.loads((await (await started.value).path()).read_text())["features"]) == 3


async def test_the_map_fits_a_phone_and_follows_the_search(base, page):
    await staging.send(base, "Sweep the north ridge", "Imani, Noor")
    await page.set_viewport_size(PHONE)
    await page.clock.install()
    await page.goto(await link(base, "map"))
    await base.say("Imani", "/callout clue red glove at 38.558, -78.309")
    await page.clock.fast_forward(11_000)
    await expect(page.locator(".scene-map.narrow .m-clue")).to_be_visible()
    assert await page.evaluate(FITS)


async def test_a_walk_in_registers_on_a_phone_and_keeps_their_answers_after_a_mistake(base, page):
    await page.goto(await link(base, "base qr"))
    assert await page.get_by_role("img").evaluate("image => image.naturalWidth") > 0
    await page.set_viewport_size(PHONE)
    await page.get_by_role("link").click()
    await page.get_by_label("Your name").fill("Dana Whitfield")
    await page.get_by_label("mobile phone").fill("555-0161")
    await page.get_by_label("Emergency contact").fill("Sam 540-555-0162")
    await page.get_by_label("EMT").check()
    await page.get_by_role("button", name="Register").click()
    await expect(page.get_by_role("alert")).to_contain_text("not registered")
    await expect(page.get_by_label("EMT")).to_be_checked()
    assert await page.evaluate(FITS)

    await page.get_by_label("mobile phone").fill("540-555-0161")
    await page.get_by_role("button", name="Register").click()
    await expect(page.get_by_role("heading")).to_contain_text("registration desk")
    assert (await base.wait("1s")).to("Celia").saying("Dana Whitfield (EMT)")
