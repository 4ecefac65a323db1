import io
import re
from math import log, pi, radians, tan

import aiohttp
import pypdf
import pytest
from aiohttp import test_utils, web

from bot.paging.adapter import Services
from bot.settings.environment import Settings
from bot.web import scene as pages
from bot.web.scene.join import MOST_A_MINUTE
from tests.rules.scene.staging import DANA, NORTH, areas, scene
from tests.web.wall import open_wall


@pytest.fixture
async def wall(afield):
    async with open_wall(afield) as served:
        yield served


async def link(wall, name, command):
    return re.search(r"http://\S+", (await wall.net.say(name, f"/callout {command}")).text)[0]


async def fetch(wall, url, data=None):
    async with wall.client.request("POST" if data else "GET", url, data=data) as response:
        text = await response.text()
    await wall.net.wait("1s")
    return response.status, text


async def join_link(wall):
    return (await link(wall, "Celia", "base qr")).removesuffix("/sign")


def file(data):
    form = aiohttp.FormData()
    form.add_field("file", io.BytesIO(data), filename="mine")
    return form


async def test_the_printed_form_holds_the_whole_task(wall):
    await wall.net.say("Celia", "/callout task 1 edit Sweep to Zúñiga's cabin, difficulty 3")
    async with wall.client.get(await link(wall, "Imani", "task 1 print")) as response:
        [page] = pypdf.PdfReader(io.BytesIO(await response.read())).pages
    for fact in (
        "Zúñiga's cabin",
        "3 (hands)",
        "Imani Cole",
        "Team Alpha",
        "Celia Marchetti",
        "17S QC 35940 72540",
    ):
        assert fact in page.extract_text()


async def test_the_walk_ins_link_opens_nothing_else_and_tells_nothing_of_the_search(wall):
    url = await join_link(wall)
    assert "Old Rag" not in (await fetch(wall, url))[1]
    assert (await fetch(wall, url.replace("/join/", "/map/")))[0] == 404
    assert (await fetch(wall, url.replace("/join/1-", "/join/2-")))[0] == 404


async def test_the_walk_ins_link_dies_with_its_incident(wall):
    url = await join_link(wall)
    await wall.net.play(
        "Celia: /callout task 1 back",
        "Celia: /callout suspend",
        "Imani: /callout home with Noor, Otis",
        "Lev: /callout home with Rosa, Silas",
        "Celia: /callout home",
        "Elena: /callout close",
    )
    assert not wall.net.incident().open
    await wall.net.say("Avery", "/callout 333 Lost child")
    assert (await fetch(wall, url, DANA))[0] == 404


async def test_registration_is_limited_in_size_and_rate(wall):
    url = await join_link(wall)
    assert (await fetch(wall, url, DANA | {"notes": "x" * 10_000}))[0] == 413
    assert (await fetch(wall, url, DANA | {"notes": "x" * 300}))[0] == 422
    for _ in range(MOST_A_MINUTE):
        async with wall.client.post(url, data=DANA, allow_redirects=False) as response:
            assert response.status == 303
    assert (await fetch(wall, url, DANA))[0] == 429
    await wall.net.wait("1m")
    assert (await fetch(wall, url, DANA))[0] == 200
    assert len(scene(wall.net).registrants) == 1


async def test_only_the_right_officers_own_map_link_can_import(wall):
    board = (await wall.link("Celia")).replace("/board/", "/map/")
    assert (await fetch(wall, board))[0] == 200
    for url in (board, await link(wall, "Lev", "map")):
        assert (await fetch(wall, url, file(areas(North=NORTH))))[0] == 403
        assert "/join/" not in (await fetch(wall, url))[1]
    url = await link(wall, "Celia", "map")
    assert (await fetch(wall, url, file(b"name\nRope\n")))[0] == 422
    assert "over 5 MB" in (await fetch(wall, url, file(b" " * 5_100_000)))[1]
    assert "Added 1 item" in (await fetch(wall, f"{url}?holds=equipment", file(b"name\nRope\n")))[1]
    assert (list(scene(wall.net).items), len(scene(wall.net).marks)) == (["rope"], 1)


async def test_peoples_words_stay_text_on_the_map(wall):
    await wall.net.play(
        "Celia: /callout map hazard 3404 7040 <script>x</script>", "Imani: /callout clue <img src=x>"
    )
    html = (await fetch(wall, await link(wall, "Lev", "map")))[1]
    assert "&lt;script&gt;x" in html
    assert "<script>x" not in html
    assert "<img" not in html


async def test_the_board_gets_nothing_until_base_has_begun(small):
    turn = small.simulation.engine.view()
    assert pages.fragment(turn, small.incident(), small.member("Lev"), "token") == ""


async def test_tiles_are_drawn_and_allowed_only_when_the_setting_names_them(wall):
    url = await link(wall, "Lev", "map")
    assert "<image" not in (await fetch(wall, url))[1]
    app, settings = (
        web.Application(),
        Settings.model_construct(callout_map_tiles=f"{wall.url}/t/{{z}}/{{x}}/{{y}}.png"),
    )
    pages.adapter(Services(settings, wall.net.simulation.engine, None)).mount(app)
    async with test_utils.TestClient(test_utils.TestServer(app)) as client:
        response = await client.get(url.removeprefix(wall.url))
        assert f"img-src {wall.url} " in response.headers["Content-Security-Policy"]
        # The tile that holds base, by the usual formula for slippy maps.
        x, y = (180 - 78.2918) / 360, (1 - log(tan(pi / 4 + radians(38.57) / 2)) / pi) / 2
        assert f"{wall.url}/t/15/{int(x * 2**15)}/{int(y * 2**15)}.png" in await response.text()


async def test_the_maps_own_page_is_not_for_a_member_who_has_stayed_at_home(wall):
    assert (await fetch(wall, await link(wall, "Tess", "map")))[0] == 403
