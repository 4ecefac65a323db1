import asyncio
import html
import re
from datetime import timedelta

import pytest

from bot.model.members import Via
from bot.outbox.parcel import SendError
from bot.web import site
from bot.web.board import chart, feed
from bot.web.board.panels import Board

CALLOUT = ("Avery: /callout 333 Overdue hiker, Old Rag", "Celia: /callout take ic", "Elena: /callout take ds")
GO = (*CALLOUT, "Avery: /callout authorize VDEM", "Noor: enroute with Otis, eta 1845")


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(feed, "GAP_SECONDS", 0.01)
    monkeypatch.setattr(site, "GAP_SECONDS", 0.01)
    monkeypatch.setattr(site, "BEAT_SECONDS", 0.2)


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def panel(page, name):
    return words(re.search(rf'<section id="board-{name}"[^>]*>(.*?)</section>', page, re.DOTALL)[1])


async def next_with(events, name):
    async for news in events:
        if news == "end" or f"board-{name}" in news:
            return news if news == "end" else words(news[f"board-{name}"])
    return None


async def test_the_first_load_holds_the_whole_board(net, wall):
    net.simulation.failing |= dict.fromkeys(
        [(via, net.member("Tess").phone) for via in (Via.SMS, Via.VOICE)],
        SendError("no such number", permanent=True),
    )
    await net.play(*GO, "Gale: 2 FTL 3 FTM leaving 1830", "Quinn: Y", "wait 5m")
    page = await wall.html("Elena")
    assert re.search(r"333 Full callout Overdue hiker, Old Rag .* GO .* 17:25", panel(page, "head"))
    assert "IC Celia Marchetti" in panel(page, "duties")
    assert "Report: SMRG, TSAR by 17:50 25 min" in panel(page, "owed")
    assert "BRMRG ✓ 17:20 · · 2 3 ·" in panel(page, "groups")
    assert "SMRG due 17:50 · · (1) · ·" in panel(page, "groups")
    assert "6 at most" in panel(page, "chart")
    assert "Noor Rahimi, Otis Greer left 17:20 ETA 18:45" in panel(page, "teams")
    assert "Not reached 1 Tess Marlowe TSAR 434-555-0121" in panel(page, "reach")
    assert "Authorised by VDEM" in panel(page, "log")


async def test_an_unfilled_duty_and_a_late_report_are_said_in_words(net, wall):
    await net.play(CALLOUT[0], "wait 33m")
    page = await wall.html("Avery")
    assert "WAIT" in panel(page, "head")
    assert "IC WANTED" in panel(page, "duties")
    assert "TSAR LATE" in panel(page, "groups")
    assert "by 17:50 3 min late" in panel(page, "owed")


async def test_after_a_find_a_car_is_inbound_until_someone_in_it_answers(net, wall):
    await net.play(*GO, "Celia: /callout find 1")
    assert "Still inbound: 1 car Noor Rahimi, Otis Greer" in panel(await wall.html("Rosa"), "alarms")
    await net.say("Otis", "ack")
    assert panel(await wall.html("Rosa"), "alarms") == "Not everyone is accounted for."
    await net.play("Noor: home", "Celia: home")
    assert panel(await wall.html("Rosa"), "alarms") == "Everyone is accounted for."


async def test_those_who_may_be_out_in_no_car_are_shown_and_never_called_nobody(net, wall):
    await net.play(*CALLOUT, "Otis: Y", "Lev: 2 FTL")
    assert "Nobody has set out" in panel(await wall.html("Rosa"), "teams")
    await net.play("Avery: /callout authorize VDEM", "Lev: /callout enroute for SMRG blue van, 434-555-0177")
    await net.say("Celia", "/callout find 1")
    member, gdo, officer = [await wall.html(name) for name in ("Rosa", "Gale", "Elena")]
    assert panel(member, "unaccounted") == (
        "May be out, in no known car Had GO and may be driving: Celia Marchetti; Otis Greer"
        " Counted but not named: 2 people from SMRG (en route since 17:20)"
    )
    assert "Nobody" not in panel(member, "teams") + panel(member, "alarms")
    assert "blue van" not in member
    assert "blue van, [number]" in panel(gdo, "unaccounted")
    assert "Otis Greer (434-555-0116)" in panel(gdo, "unaccounted")
    assert "blue van, 434-555-0177" in panel(officer, "unaccounted")


async def test_an_emergency_heads_the_board_until_it_is_closed(net, wall):
    await net.play(*GO, "Noor: sos in a ditch")
    page = await wall.html("Rosa")
    assert re.findall(r'<section id="board-(\w+)"', page)[:4] == [
        "emergencies", "head", "attention", "unaccounted",
    ]  # fmt: skip
    assert "Noor Rahimi BRMRG, since 17:20. NOBODY HAS TAKEN IT." in panel(page, "emergencies")
    await net.play("wait 1m", "Elena: ack")
    assert "Elena Zúñiga has it, since 17:21." in panel(await wall.html("Rosa"), "emergencies")
    await net.say("Elena", "/callout allclear")
    assert panel(await wall.html("Rosa"), "emergencies") == ""


async def test_words_numbers_and_positions_of_those_in_trouble_follow_the_viewers_sight(net, wall):
    await net.play(
        *GO,
        "Noor: /callout position 38.5517, -78.3146",
        "Noor: the <b>bridge</b> has a cone on it",
        "Noor: sos <i>ditch</i>, ring 540-555-0161",
        "Tess: sos ladder",
    )
    member, other_gdo, officer = [await wall.html(name) for name in ("Rosa", "Lev", "Elena")]
    assert not re.search(r"ditch|bridge|ladder|555-01|tel:", member)
    assert "position" not in panel(member, "emergencies")
    assert "1. URGENT Noor Rahimi 17:20" in panel(member, "attention")
    assert "<i>ditch</i>, ring [number]" in panel(other_gdo, "emergencies")
    assert not re.search(r"555-011[56]", panel(other_gdo, "emergencies") + panel(other_gdo, "attention"))
    for shown in (
        "434-555-0115",
        "ring 540-555-0161",
        "Otis Greer (434-555-0116)",
        "Last position",
        "ladder",
    ):
        assert shown in panel(officer, "emergencies")
    assert "the <b>bridge</b> has a cone" in panel(officer, "attention")
    assert not re.search("<i>ditch|<b>bridge", officer)


async def test_an_emergency_from_a_member_on_no_search_is_shown_with_its_words_only_to_officers(net, wall):
    await net.play(*GO, "Petra: N", "Petra: sos ladder")
    assert "Petra Kovac BRMRG, since 17:20, on no search." in panel(await wall.html("Rosa"), "emergencies")
    assert "ladder" not in await wall.html("Lev")
    assert "ladder" in panel(await wall.html("Elena"), "emergencies")


async def test_a_find_with_a_hold_raises_no_alarm_about_cars(net, wall):
    await net.play(*GO, "Celia: /callout find 2 hold")
    page = await wall.html("Rosa")
    assert "KEEP COMING" in panel(page, "head")
    assert panel(page, "alarms") == ""


async def test_an_overdue_car_is_at_the_top(net, wall):
    await net.play(*GO, "wait 80m")
    assert "Overdue: 1 car Noor Rahimi" in panel(await wall.html("Elena"), "alarms")


@pytest.mark.parametrize(
    ("steps", "head"),
    [
        (["Noor: /callout 100 A walker is missing"], "NO LEVEL"),
        (["Avery: /callout 111 A walker is missing"], "STAND BY"),
        (["Avery: /callout drill 333 Exercise"], "DRILL Exercise"),
        (["Avery: /callout 333", "Avery: /callout 000"], "CANCELLED"),
        (["Avery: /callout 333", "Avery: /callout suspend", "Avery: /callout close"], "CLOSED"),
    ],
)
async def test_every_stage_of_an_incident_has_a_board(net, wall, steps, head):
    await net.play(*steps)
    assert head in panel(await wall.html("Avery"), "head")


async def test_each_viewer_sees_only_what_their_duty_needs(net, wall):
    await net.play(
        *GO,
        "Avery: /callout form medical=diabetic directions=Lower lot",
        "Rosa: no, I have chemo tomorrow",
        "Quinn: enroute",
        "wait 80m",
    )
    # Read at one moment, so that they are drawn from the same shared parts.
    links = [await wall.link(name) for name in ("Elena", "Lev", "Gale", "Silas")]
    responses = await asyncio.gather(*map(wall.client.get, links))
    officer, smrg, brmrg, member = [await response.text() for response in responses]
    numbers = {m.group: set() for m in net.simulation.engine.roster}
    for one in net.simulation.engine.roster:
        numbers[one.group].add(one.phone[-4:])

    def groups_with_numbers(page):
        shown = set(re.findall(r"434-?555-?(01\d\d)", page))
        return {group for group, theirs in numbers.items() if shown & theirs}

    assert [groups_with_numbers(page) for page in (officer, smrg, brmrg, member)] == [
        {"BRMRG", "SMRG", "TSAR"},
        {"SMRG"},
        {"BRMRG"},
        set(),
    ]
    assert ["diabetic" in page for page in (officer, smrg, member)] == [True, False, False]
    assert ["chemo" in page for page in (officer, smrg, member)] == [True, True, False]
    assert panel(member, "log") == ""
    assert "Lower lot" in panel(member, "details")


async def test_an_agencys_number_in_a_reminder_is_kept_from_members(net, wall):
    await net.play("Noor: /callout 100 Lost child phone=540-555-0177", "Avery: /callout take ao")
    assert "540-555-0177" in panel(await wall.html("Avery"), "owed")
    assert "0177" not in await wall.html("Silas")


async def test_members_words_stay_text(net, wall):
    attack = '<img src=x onerror="alert(1)">'
    await net.play(f"Avery: /callout 333 {attack}", f"Noor: yes {attack}", f"Noor: /callout log {attack}")
    await net.say("Avery", "/callout form", fields={"directions": attack, "medical": attack})
    page = await wall.html("Avery")
    assert "<img" not in page
    assert attack in panel(page, "log")


async def test_a_visitor_without_a_valid_link_sees_nothing(net, wall):
    await net.play(*CALLOUT)
    link = await wall.link("Noor")
    base, _, token = link.rpartition("/")
    incident, _, rest = token.split("-", 2)
    as_an_officer = f"{base}/{incident}-{net.member('Elena').id}-{rest}"
    for url in (base, f"{base}/", f"{base}/x", link[:-1], as_an_officer, f"{as_an_officer}/events"):
        async with wall.client.get(url) as response:
            text = await response.text()
        assert (response.status, "Old Rag" in text, "/board" in text) == (403, False, True)


async def test_the_page_loads_nothing_from_elsewhere_and_is_neither_cached_nor_referred(net, wall):
    await net.play(*CALLOUT)
    async with wall.client.get(await wall.link("Noor")) as response:
        page = await response.text()
    assert "default-src 'none'" in response.headers["Content-Security-Policy"]
    assert (response.headers["Referrer-Policy"], response.headers["Cache-Control"]) == (
        "no-referrer",
        "no-store",
    )
    files = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(files) > 3
    for path in files:
        async with wall.client.get(wall.url + path) as response:
            assert (path[:8], response.status) == ("/static/", 200)


async def test_the_stream_sends_only_the_panels_that_changed(net, wall):
    await net.play(CALLOUT[0])
    async with wall.watching(await wall.link("Silas")) as events:
        assert "IC WANTED" in await next_with(events, "duties")
        await net.say("Celia", "/callout take ic")
        news = await anext(news async for news in events if "board-duties" in news)
    assert "IC Celia Marchetti" in words(news["board-duties"])
    assert "board-teams" not in news


async def test_the_stream_ends_when_its_link_expires(net, wall):
    await net.play(*CALLOUT)
    link = await wall.link("Noor")
    async with wall.watching(link) as events:
        await anext(events)
        net.simulation.now += timedelta(hours=24)
        assert await next_with(events, "nothing") == "end"
    async with wall.client.get(link) as response:
        assert response.status == 403


async def test_an_open_board_loses_the_details_when_its_holder_hands_over(net, wall):
    await net.play(*CALLOUT, "Avery: /callout form medical=diabetic")
    async with wall.watching(await wall.link("Elena")) as events:
        assert "diabetic" in await next_with(events, "details")
        await net.play("Elena: /callout handover ds Farid", "Farid: /callout take ds")
        while "diabetic" in (details := await next_with(events, "details")):
            pass
    assert "shown to officers" in details


async def test_viewers_with_the_same_sight_share_one_drawing(net, wall, monkeypatch):
    await net.play(*CALLOUT)
    links = [await wall.link(name) for name in ("Noor", "Rosa", "Silas", "Jonas", "Imani")]
    drawings, draw = [], Board.panels
    monkeypatch.setattr(Board, "panels", lambda board, sight: drawings.append(sight) or draw(board, sight))
    reading = await feed.Feed(net.simulation.engine).next()

    async def always(_):
        return reading

    monkeypatch.setattr(feed.Feed, "next", always)
    responses = await asyncio.gather(*map(wall.client.get, links))
    assert [response.status for response in responses] == [200] * 5
    assert len(drawings) == 1


async def test_all_who_are_waiting_get_one_reading_and_one_may_leave(net):
    source = feed.Feed(net.simulation.engine)
    before = await source.next()
    leaver, *others = [asyncio.create_task(source.next()) for _ in range(3)]
    await asyncio.sleep(0)
    leaver.cancel()
    first, second = await asyncio.gather(*others)
    assert first is second is not before


async def test_the_status_map_appears_with_each_viewers_own_link(net, wall):
    await net.play(*CALLOUT, "Celia: onscene")
    assert "Status map" not in await wall.html("Noor")
    await net.say("Celia", "/callout map base 38.5713, -78.2871")
    for link in [await wall.link(name) for name in ("Noor", "Rosa")]:
        async with wall.client.get(link) as response:
            assert f'href="/map/{link.rpartition("/")[2]}"' in await response.text()


async def test_the_chart_counts_a_report_in_place_of_its_members_answers(net):
    await net.play(CALLOUT[0], "Noor: yes", "Rosa: yes", "Gale: 2 FTL 3 FTM leaving 2200 until tomorrow 1200")
    bars = {f"{bar.start:%a %H}": bar[1:] for bar in chart.bars(net.simulation.engine.view(), net.incident())}
    assert [bars[at] for at in ("Sat 18", "Sat 21", "Sun 09", "Sun 12", "Tue 15")] == [
        (0, 1),
        (5, 1),
        (5, 1),
        (0, 1),
        (0, 1),
    ]
