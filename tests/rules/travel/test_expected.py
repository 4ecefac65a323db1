"""Whoever has GO may be driving, until they or an officer say where they are."""

from datetime import datetime, timedelta

import pytest

from tests.rules.cast import AT_BASE, GDOS_ACK
from tests.scenario import open_scenario

FIND = "Celia: /callout find 1"
ENDED = (FIND, *GDOS_ACK, "Celia: home")


async def test_they_are_asked_after_20_minutes_and_named_30_later(net):
    await net.play(*AT_BASE, "Otis: Y", "Tess: Y")
    out = await net.wait("1h")
    assert out.saying("Have you left").at("17:40").people == {"Otis", "Tess"}
    named = out.saying("NOT HEARD FROM")
    assert named.at("18:10") == named
    assert named.saying("Otis Greer (434-555-0116)").people == {"Gale", "Farid"}
    assert len(named.to("Farid").via("slack")) == 1
    assert "Had GO and may be driving: Otis Greer and Tess Marlowe." in await net.standing()


@pytest.mark.parametrize(
    ("answer", "asked", "named"),
    [
        ("yes, leaving 1900", "19:20", "19:50"),
        ("Y 30", "17:40", "17:50"),
        ("yes, eta 0600", "05:30", "06:00"),
    ],
)
async def test_the_times_follow_what_they_said(net, answer, asked, named):
    await net.play(*AT_BASE, f"Otis: {answer}")
    out = await net.wait("13h")
    assert f"{out.saying('Have you left')[0].at:%H:%M}" == asked
    assert f"{out.saying('NOT HEARD FROM')[0].at:%H:%M}" == named


@pytest.mark.parametrize("words", ["N", "no", "not yet", "still home", "haven't left", "no, leaving in 10"])
async def test_no_to_have_you_left_withdraws_nobody_and_is_asked_again(net, words):
    await net.play(*AT_BASE, "Otis: Y")
    assert (await net.wait("21m")).to("Otis").saying("Y if you have left, N if not yet").saying("NOT COMING")
    await net.play(f"Otis: {words}", "Otis: N")
    assert (net.responder("Otis").status, net.responder("Otis").told_to_go) == ("yes", True)
    assert (await net.wait("31m")).to("Otis").saying("Have you left")


@pytest.mark.parametrize("words", ["Y", "yes", "yep, eta 1900"])
async def test_yes_to_have_you_left_is_a_departure(net, words):
    await net.play(*AT_BASE, "Otis: Y", "wait 21m", f"Otis: {words}")
    assert net.responder("Otis").place == "en route"


async def test_a_yes_written_before_the_question_is_no_departure(net):
    await net.play(*AT_BASE, "Otis: Y", "wait 21m", "Otis (sms, sent 5m ago): Y")
    assert net.responder("Otis").place == "ready"


@pytest.mark.parametrize("words", ["not coming", "sorry, can't make it after all", "can't come, kid is sick"])
async def test_someone_who_withdraws_is_no_longer_looked_for(net, words):
    await net.play(*AT_BASE, "Otis: Y", "wait 21m", f"Otis: {words}", *ENDED)
    assert (await net.say("Farid", "/callout close")).code("888")


@pytest.mark.parametrize("words", ["can't make it, flat tire on 29", "maybe", "stuck behind a plow"])
async def test_words_that_do_not_say_where_they_are_leave_them_expected(net, words):
    await net.play(*AT_BASE, "Otis: Y", f"Otis: {words}", *ENDED)
    assert (await net.say("Farid", "/callout close")).saying("may be driving: Otis")


async def test_at_a_find_they_get_one_order_for_both_cases_chased_like_a_444(net):
    await net.play(*AT_BASE, "Otis: Y")
    out = await net.play(FIND)
    assert [m.via for m in out.to("Otis")] == ["sms", "voice"]
    assert out.to("Otis").saying("Stay where you are").saying("turn around")
    assert not out.saying("Nobody is en route")
    out = await net.wait("10m")
    assert out.to("Otis").via("voice").at("17:25")
    assert out.at("17:30").saying("Otis Greer").saying("may be inbound").people == {"Celia", "Farid", "Gale"}


async def test_an_ok_stops_the_calls_but_does_not_say_where_they_are(net):
    await net.play(*AT_BASE, "Otis: Y", *ENDED)
    assert (await net.say("Otis", "ok")).saying("Where are you?")
    out = await net.wait("20m")
    assert not out.to("Otis")
    assert out.to("Farid").saying("has not said where they are")
    assert not (await net.say("Farid", "/callout close")).code("888")


@pytest.mark.parametrize(
    "step",
    [
        "Otis: home",
        "Otis: never left",
        "Otis: still at home",
        "Otis: staying put",
        "Gale: /callout home for Otis",
        "Gale: /callout notyet for Otis",
    ],
)
async def test_they_hold_the_close_until_they_or_an_officer_say_where_they_are(net, step):
    await net.play(*AT_BASE, "Otis: Y", "wait 8h", *ENDED)
    assert (await net.say("Farid", "/callout close")).saying("Otis Greer (434-555-0116)")
    assert (await net.play(step)).to("Farid").saying("Everyone is home")
    assert (await net.say("Farid", "/callout close")).saying("Nobody is out")


@pytest.mark.parametrize("words", ["turning around", "homeward", "heading home"])
async def test_one_who_was_driving_is_tracked_home(net, words):
    await net.play(*AT_BASE, "Otis: Y", *ENDED, f"Otis: {words}")
    assert net.responder("Otis").place == "homeward"


async def test_not_yet_written_before_the_find_does_not_show_that_they_stayed(net):
    await net.play(*AT_BASE, "Otis: Y", "wait 25m", *ENDED, "Otis (sms, sent 3m ago): N")
    assert (await net.say("Farid", "/callout close")).saying("may be driving: Otis")


async def test_a_withdrawn_find_gives_them_go_again_and_stops_the_order(net):
    await net.play(*AT_BASE, "Otis: Y", FIND)
    assert (await net.say("Celia", "/callout 000")).to("Otis").saying("GO: ")
    out = await net.wait("25m")
    assert not out.saying("Stay where you are")
    assert out.to("Otis").saying("Have you left")


async def test_a_lowered_level_does_not_forget_them(net):
    await net.play(*AT_BASE, "Otis: Y", "Celia: /callout 222")
    assert (await net.wait("1h")).to("Farid").saying("NOT HEARD FROM").saying("Otis")


async def test_someone_whose_time_has_run_out_is_asked_again_and_gets_no_go(net):
    await net.play("Avery: /callout 222 Hunter overdue", "Elena: take ds", "Uri: yes, til 8pm", "wait 3h30m")
    await net.play("Avery: /callout 333 at=0600", "Celia: take ic")
    out = await net.say("Avery", "/callout authorize VDEM")
    assert out.to("Uri").saying("You were free until 20:00").saying("Can you go at Sun 06:00?")
    assert not out.to("Uri").saying("GO: ")
    assert "333 Full callout since 20:50" in await net.standing()
    assert (await net.say("Uri", "Y")).saying("GO: be at base at Sun 06:00")
    assert (await net.wait("10h")).to("Elena").at("06:00").saying("NOT HEARD FROM").saying("Uri")


async def test_an_eta_is_kept_as_the_clocks_go_back():
    async with open_scenario(start=datetime.fromisoformat("2026-11-01T01:50-04:00")) as net:
        await net.play(*AT_BASE, "Otis: omw eta 30", "Petra: omw eta 0115", "Tess: Y 30", "Quinn: omw eta 75")
        etas = [net.responder(name).eta - net.simulation.now for name in ("Otis", "Petra", "Tess", "Quinn")]
        assert etas == [timedelta(minutes=minutes) for minutes in (30, 25, 30, 75)]
        assert "Otis Greer: en route, left 01:50, ETA 01:20" in await net.standing()


async def test_someone_left_on_scene_is_asked_after_four_hours_and_then_named(net):
    await net.play(*AT_BASE, "Otis: onscene", "Tess: onscene", *ENDED)
    assert (await net.wait("4h")).saying("still on scene?").at("21:20").people == {"Otis", "Tess"}
    await net.say("Tess", "Y")
    out = (await net.wait("30m")).saying("STILL ON SCENE")
    assert out.saying("Otis Greer (434-555-0116)") == out
    assert "Farid" in out.people
