import asyncio
import os
import re
import signal
import socket
import sys

import aiohttp
import pytest

from bot.web.room import open_room
from tests.process import callout, free_port
from tests.web.test_board import words


class Player:
    def __init__(self, client, url):
        self.client, self.url = client, url

    async def post(self, do, **action):
        async with self.client.post(f"{self.url}/room/act", json={"do": do, **action}) as response:
            return response.status, await response.json()

    async def do(self, do, **action):
        status, answer = await self.post(do, **action)
        assert status == 200, answer
        return answer

    async def page(self):
        async with self.client.get(self.url) as response:
            assert response.status == 200
            return await response.text()

    async def sees(self):
        return words(await self.page())

    async def screen(self):
        return words(re.search(r'<div id="screen".*?<div id="under"', await self.page(), re.DOTALL)[0] + ">")

    async def call_out(self):
        await self.do("open", name="free")
        await self.do("say", text="/callout 333 Overdue hiker")


@pytest.fixture
async def player():
    async with open_room(free_port()) as url, aiohttp.ClientSession() as client:
        yield Player(client, url)


async def test_the_guide_can_do_every_step_of_the_story(player):
    for number in range(1, 10):
        await player.do("step")
        assert f"{number} of 9 ✓" in await player.sees()
        await player.do("next")
    seen = await player.sees()
    assert "The end of the story" in seen
    assert "Noor Rahimi, Otis Greer turned" in seen


async def test_a_story_taken_elsewhere_says_so_and_goes_on(player):
    await player.do("step")
    await player.do("say", text="/callout close")
    await player.do("next")
    await player.do("step")
    assert "gone another way" in await player.sees()
    await player.do("next")
    assert "3 of 9" in await player.sees()


async def test_a_pager_shows_its_page_and_cannot_answer(player):
    await player.call_out()
    await player.do("be", name="Vera")
    assert re.search(r"333 Full callout.*numeric pager: 333-434", await player.screen())
    assert (await player.post("say", text="yes"))[0] == 409


async def test_a_key_press_answers_a_call_and_a_wrong_key_does_not(player):
    await player.call_out()
    await player.do("skip", span="5m")
    await player.do("be", name="Petra", device="call")
    assert "Callout is calling" in await player.screen()
    await player.do("key", text="9")
    assert "9 is not a choice" in await player.screen()
    await player.do("key", text="2")
    assert "Petra Kovac (CQ): not available" in await player.sees()
    await player.do("hang-up")
    await player.do("dial")
    assert "overdue hiker" in (await player.screen()).lower()


async def test_sos_is_key_nine_stays_on_offer_and_looks_like_danger(player):
    await player.call_out()
    await player.do("be", name="Noor")
    await player.do("say", text="enroute")
    assert re.search(r'class="danger"[^>]*>SOS<', await player.page())
    await player.do("dial")
    await player.do("key", text="1")
    assert re.search(r'id="key-9"[^>]*class="danger"><b>9</b> <small>SOS<', await player.page())
    await player.do("key", text="9")
    assert "Emergency 1 Noor Rahimi" in await player.sees()


async def test_the_channel_has_one_live_board_and_takes_a_reply_under_the_callout(player):
    await player.call_out()
    await player.do("be", name="Noor", device="channel")
    await player.do("say", text="yes")
    assert (await player.screen()).count("BOARD") == 1
    assert "Noor Rahimi (FTM): available" in await player.sees()


async def test_a_skip_with_no_length_stops_at_the_players_next_message(player):
    await player.call_out()
    await player.do("pause")
    await player.do("be", name="Elena", device="sms")
    await player.do("skip")
    assert re.findall(r"Callout (17:\d\d)", await player.screen()) == ["17:20", "17:22"]


async def test_a_trainee_speaks_only_as_themselves_but_may_ring_anyone(player):
    await player.do("open", name="nobody-answers")
    for text in ("/callout take ao", "/callout 333"):
        await player.do("say", text=text)
    await player.do("be", name="Bruno")
    assert await player.post("say", text="take ic") == (
        409,
        {"error": "In this scenario you speak only as Avery."},
    )
    await player.do("ring", name="Bruno")
    await player.do("skip", span="1m")
    assert "IC Bruno Okafor" in await player.sees()
    await player.do("score")
    assert "Take the AO duty" in await player.sees()
    assert (await player.post("say", text="/board"))[0] == 409


async def test_a_board_link_works_in_the_room_until_the_sitting_ends(player):
    await player.call_out()
    await player.do("say", text="/board")
    link = re.search(r'href="(http[^"]+/board/[^"]+)"', await player.page())[1]
    assert link.startswith(player.url)
    async with player.client.get(link) as response:
        assert "Overdue hiker" in await response.text()
    await player.call_out()
    async with player.client.get(link) as response:
        assert response.status == 403


@pytest.mark.parametrize(
    "action",
    [
        {"do": "explode"},
        {"do": "be", "name": "Nobody"},
        {"do": "be", "name": "Otis", "device": "chat"},
        {"do": "open", "name": "../conference"},
        {"do": "skip", "span": "soon"},
        {"do": "skip", "span": "900d"},
        {"do": "key", "text": "1"},
        {"do": "say", "text": ["yes"]},
    ],
)
async def test_a_bad_action_is_refused_with_a_reason(player, action):
    status, answer = await player.post(**action)
    assert status in (400, 409)
    assert answer["error"].endswith((".", "?"))


async def test_another_site_can_neither_read_nor_drive_the_room(player):
    action = {"do": "say", "text": "/callout 333 From elsewhere"}
    for headers in (
        {"Origin": "https://example.org"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1", "Sec-Fetch-Site": "same-site"},
        {"Host": "example.org", "Origin": "http://example.org", "Sec-Fetch-Site": "same-origin"},
    ):
        async with player.client.post(f"{player.url}/room/act", json=action, headers=headers) as response:
            assert response.status == 403
    async with player.client.get(player.url, headers={"Host": "example.org"}) as response:
        assert response.status == 403
    assert "From elsewhere" not in await player.sees()


async def test_a_port_that_is_taken_gives_way_to_another(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        monkeypatch.setattr("bot.web.room.USUAL_PORT", port)
        async with open_room(port) as url:
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+", url)
            assert not url.endswith(f":{port}")


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
async def test_the_demo_ignores_real_settings_and_stops_cleanly(tmp_path, stop):
    (tmp_path / ".env").write_text("PORT=not-a-port\nCALLOUT_CONFIG=missing.toml\nSLACK_BOT_TOKEN=wrong\n")
    (tmp_path / "scratch").mkdir()
    port = free_port()
    settings = {
        "PORT": str(port),
        "CALLOUT_DB": "real.db",
        "TWILIO_ACCOUNT_SID": "wrong",
        "TMPDIR": str(tmp_path / "scratch"),
    }
    pipe = asyncio.subprocess.PIPE
    demo = await asyncio.create_subprocess_exec(
        sys.executable, "-m", "bot", "demo", env=os.environ | settings, stdout=pipe, stderr=pipe
    )
    try:
        async with asyncio.timeout(90), aiohttp.ClientSession() as client:
            url = re.search(r"http://\S+", (await demo.stdout.readline()).decode())[0]
            assert url == f"http://127.0.0.1:{port}/"
            await Player(client, url.rstrip("/")).call_out()
            async with client.get(f"{url}healthz") as health, client.get(f"{url}room/events") as events:
                assert (health.status, events.status) == (200, 200)
                demo.send_signal(stop)
                _, errors = await demo.communicate()
    finally:
        if demo.returncode is None:
            demo.kill()
    assert (demo.returncode, errors) == (0, b"")
    assert sorted(path.name for path in tmp_path.rglob("*")) == [".env", "scratch"]


def test_the_terminal_demo_is_still_there():
    done = callout("demo", "--terminal", stdin="Avery: /callout 333 Overdue hiker\n")
    assert (done.returncode, "Full callout" in done.stdout) == (0, True)
