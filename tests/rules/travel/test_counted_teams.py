"""Those whom a group counted but did not name are a team that its GDO answers for."""

import pytest

from tests.rules.cast import AT_BASE, GDOS_ACK

TIMED = (*AT_BASE, "Lev: 1 FTL 4 FTM leaving 1750, eta 2000")
UNTIMED = (*AT_BASE, "Lev: 1 FTL 2 FTM")
FIND = "Celia: /callout find 1"
ENDED = (FIND, *GDOS_ACK, "Celia: home")


async def closes(net):
    return bool((await net.say("Farid", "/callout close")).code("888"))


@pytest.mark.parametrize(("report", "asked"), [(TIMED, "17:50"), (UNTIMED, "17:40")])
async def test_the_gdo_is_asked_at_its_time_to_leave_or_20_minutes_after_go(net, report, asked):
    await net.play(*report)
    out = await net.wait("70m")
    [question] = out.saying("Have they left?").saying("who is in the car").saying("number")
    assert (question.to, f"{question.at:%H:%M}") == ("Lev Abramov", asked)
    assert out.to("Farid").saying("NOT HEARD FROM").saying("from SMRG")


async def test_members_who_are_tracked_by_name_are_not_counted_twice(net):
    await net.play(*UNTIMED, "Quinn: yes", "Rosa: omw", "Silas: omw")
    assert "1 person from SMRG (not known to have left)" in await net.standing()


async def test_a_confirmed_draft_has_nobody_unnamed(net):
    await net.play(*AT_BASE, "Rosa: omw", "Lev: confirm")
    assert "Counted" not in await net.standing()


async def test_once_its_time_has_passed_base_hears_of_it_at_a_find_and_it_holds_the_close(net):
    await net.play(*TIMED, "wait 2h")
    out = await net.play(FIND)
    assert out.saying("INBOUND").saying("5 people from SMRG").people == {"Celia", "Farid", "Lev"}
    assert not out.saying("Nobody is en route")
    await net.play(*GDOS_ACK, "Celia: home")
    assert (await net.wait("10m")).saying("STILL INBOUND").people == {"Celia", "Farid", "Lev"}
    assert (await net.say("Farid", "/callout close")).saying("5 people from SMRG")
    await net.say("Lev", "/callout homeward for SMRG")
    assert not await closes(net)
    await net.say("Lev", "home for SMRG")
    assert await closes(net)


@pytest.mark.parametrize("report", [UNTIMED, TIMED], ids=["no time", "not yet due"])
async def test_before_it_is_on_the_road_the_find_names_the_count_and_the_gdos_ack_is_enough(net, report):
    await net.play(*report)
    assert (await net.play(FIND)).to("Celia").saying("people from SMRG")
    await net.play("Celia: home", "Gale: ack", "Mina: ack")
    assert not await closes(net)
    await net.say("Lev", "ack")
    assert not (await net.wait("3h")).saying("SMRG")
    assert await closes(net)


async def test_an_ok_written_before_the_find_is_no_acknowledgement(net):
    await net.play(*UNTIMED, "wait 5m", FIND, "Celia: home", "Lev (slack, sent 1m ago): ok")
    assert not await closes(net)


async def test_if_the_gdo_sleeps_through_the_find_the_team_leaves_on_time(net):
    await net.play(*TIMED, FIND)
    assert (await net.wait("31m")).to("Celia").saying("INBOUND").saying("from SMRG")


async def test_y_and_n_answer_whether_it_has_left(net):
    await net.play(*TIMED, "wait 31m", "Lev: N")
    assert "5 people from SMRG (not known to have left" in await net.standing()
    assert net.incident().groups["SMRG"].report.counts == {"FTL": 1, "FTM": 4}
    assert (await net.wait("1h")).to("Lev").saying("Have they left?")
    await net.say("Lev", "Y")
    assert "5 people from SMRG (en route since 18:51" in await net.standing()
    assert net.responder("Lev").status is None


@pytest.mark.parametrize(
    "words", ["our team of 5 just left", "team is rolling, all 5", "SMRG team of five is on the way"]
)
async def test_news_of_the_team_does_not_put_the_gdo_in_the_car(net, words):
    await net.play(*UNTIMED)
    assert (await net.say("Lev", words)).to("Lev").saying("5 people from SMRG").saying("Who is in the car")
    assert net.responder("Lev").place == "ready"


async def test_names_given_for_it_are_tracked_and_its_number_is_shown_when_it_is_overdue(net):
    await net.play(*UNTIMED, "Lev: /callout enroute for SMRG Quinn and two others, 540-555-0161, eta 1900")
    assert net.responder("Quinn").place == "en route"
    out = await net.wait("75m")
    assert out.to("Lev").saying("Check on 2 people from SMRG")
    assert out.to("Farid").saying("OVERDUE: 2 people from SMRG").saying("540-555-0161")


@pytest.mark.parametrize("words", ["nobody", "2 FTM leaving 2300"])
async def test_a_new_report_takes_no_team_off_the_road(net, words):
    await net.play(*TIMED, "wait 31m", "Lev: Y", f"Lev: {words}")
    assert "5 people from SMRG (en route" in await net.standing()


async def test_a_second_team_needs_its_own_reports(net):
    await net.play(*TIMED, "wait 31m", "Lev: Y", "Lev: /callout onscene for SMRG", "Lev: 2 FTM leaving 1900")
    await net.play("wait 2h", *ENDED)
    assert (await net.say("Lev", "/callout home for SMRG")).saying("Not covered by that").saying("5 people")
    assert not await closes(net)
    assert (await net.wait("4h")).to("Lev").saying("Are they still there?")


async def test_a_gdo_may_accept_it_homeward_and_is_still_chased(net):
    await net.play(*TIMED, "wait 1h", *ENDED, "Lev: /callout homeward for SMRG", "Lev: /callout accept")
    out = await net.say("Farid", "/callout close")
    assert out.to("Lev").saying("until these are home: 5 people from SMRG")
    assert not out.saying("Nobody is out")
    assert (await net.wait("75m")).saying("OVERDUE: 5 people")
    assert net.incident().open


async def test_only_a_gdo_or_an_officer_places_it(net):
    await net.play(*TIMED, "wait 1h", "Otis: /callout home for SMRG")
    assert "5 people from SMRG" in await net.standing()


async def test_a_gdo_with_go_is_asked_one_thing_at_a_time(net):
    await net.play(*AT_BASE, "Lev: 3 FTM", "Lev: /callout avail yes I can go myself")
    [first] = (await net.wait("21m")).to("Lev").saying("left")
    assert "Have they left?" in first.text
    assert (await net.say("Lev", "N")).to("Lev").saying("Have you left for base?")
    await net.say("Lev", "Y")
    assert (net.responder("Lev").place, net.incident().groups["SMRG"].counted) == ("en route", [])


@pytest.mark.parametrize(
    "words", ["HOMEWARD FOR SMRG", "turned them around", "told them, they're heading back"]
)
async def test_the_gdo_may_answer_the_order_as_it_is_worded(net, words):
    await net.play(*TIMED, "wait 1h", FIND, f"Lev: {words}")
    assert "5 people from SMRG (homeward" in await net.standing()
    assert net.responder("Lev").place == "ready"


@pytest.mark.parametrize(
    "words", ["team left, 6 in two cars", "/callout enroute for SMRG Bob, Sue, Al, Cy, Di and Ed"]
)
async def test_a_size_that_the_gdo_gives_stands_and_is_no_eta(net, words):
    await net.play(*UNTIMED, f"Lev: {words}", "Rosa: omw")
    assert "6 people from SMRG (en route since 17:20)" in await net.standing()


async def test_a_report_of_some_of_a_team_leaves_the_rest_where_they_were(net):
    await net.play(*UNTIMED, "Lev: /callout enroute for SMRG")
    assert (await net.say("Lev", "/callout home for SMRG but not all")).saying("nothing was recorded")
    await net.say("Lev", "/callout home for SMRG 2 of them, the other is still driving")
    assert "1 person from SMRG (en route" in await net.standing()


async def test_with_only_an_eta_it_is_on_the_road_for_the_last_hour(net):
    await net.play(*AT_BASE, "Lev: 2 FTM eta 2000", "wait 2h", *ENDED)
    assert not await closes(net)


@pytest.mark.parametrize(("later", "inbound"), [("20m", False), ("45m", True)])
async def test_a_member_who_leaves_long_after_a_counted_team_is_not_one_of_it(net, later, inbound):
    await net.play(*AT_BASE, "Lev: 1 FTM leaving 1730", f"wait {later}", "Rosa: omw")
    assert bool((await net.play(FIND)).saying("INBOUND, and I cannot page them")) is inbound


HOMEWARD = (*TIMED, "Lev: /callout enroute for SMRG 540-555-0161", FIND, "Lev: /callout homeward for SMRG")


@pytest.mark.parametrize(
    ("words", "left"),
    [
        ("2 of 5", 3),
        ("2/5", 3),
        ("1 person", 4),
        ("2", 3),
        ("1 FTL 2 FTM", 2),
        ("Bob and Sue", 3),
        ("except Rosa", 5),
        ("all but one", 5),
        ("4 of them still driving", 5),
        ("the first car", 5),
        ("all 5", 0),
        ("everyone is back safe", 0),
        ("they never left", 0),
    ],
)
async def test_only_as_many_are_home_as_the_gdo_plainly_says(net, words, left):
    await net.play(*HOMEWARD, f"Lev: /callout home for SMRG {words}")
    assert sum(team.size for team in net.incident().groups["SMRG"].counted) == left


@pytest.mark.parametrize("words", ["home for SMRG?", "home for Otis?"])
async def test_a_question_places_nobody(net, words):
    await net.play(*HOMEWARD, "Otis: homeward", f"Lev: {words}")
    assert "5 people from SMRG (homeward" in await net.standing()
    assert net.responder("Otis").place == "homeward"


TWO_TEAMS = (*TIMED, "Lev: /callout onscene for SMRG", "wait 5m", "Lev: 2 more FTM")


async def test_placing_one_team_does_not_settle_another(net):
    await net.play(*TWO_TEAMS, FIND, "Gale: ack", "Mina: ack", "Celia: home")
    await net.play("Lev: /callout homeward for SMRG 5 people", "Lev: /callout home for SMRG 5 people")
    assert not await closes(net)


@pytest.mark.parametrize(
    ("words", "inbound"),
    [
        ("/callout homeward for SMRG the 5 people at base", 2),
        ("/callout homeward for SMRG", 2),
        ("turned them around", 0),
        ("Turned around", 0),
    ],
)
async def test_a_team_that_leaves_base_is_not_taken_for_one_that_is_inbound(net, words, inbound):
    order = (await net.play(*TWO_TEAMS, "Lev: /callout enroute for SMRG 2 people", FIND)).to("Lev")
    await net.say("Lev", order.saying("INBOUND").button(words) if words[0] == "T" else words)
    teams = net.incident().groups["SMRG"].counted
    assert sorted(team.size for team in teams) == [2, 5]
    assert sum(team.size for team in teams if team.turning_since) == inbound


async def test_a_driving_gdo_who_is_turning_around_speaks_for_themselves(net):
    await net.play(
        *TIMED, "Lev: /callout enroute for SMRG", "Lev: /callout enroute", FIND, "Lev: turning around"
    )
    assert net.responder("Lev").place == "homeward"
    assert (await net.wait("15m")).saying("STILL INBOUND: 4 people from SMRG")


async def test_the_number_in_the_car_outlives_later_words(net):
    await net.play(*HOMEWARD, "Lev: /callout homeward for SMRG slowly")
    assert (await net.wait("80m")).saying("OVERDUE").saying("540-555-0161")


async def test_a_member_who_sets_out_does_not_replace_the_last_of_a_team_that_has_left(net):
    await net.play(
        *AT_BASE, "Lev: 1 FTM leaving 1730", "wait 11m", "Lev: they have left", "wait 10m", "Rosa: omw"
    )
    assert (await net.play(FIND)).saying("INBOUND, and I cannot page them: 1 person from SMRG")


@pytest.mark.parametrize(
    ("words", "inbound"),
    [
        ("3 FTM on the road eta 2000", True),
        ("3 FTM just left, eta 2000", True),
        ("3 FTM, have not left yet", False),
        ("3 FTM will be on the road soon", False),
    ],
)
async def test_a_report_that_says_they_have_left_puts_them_on_the_road(net, words, inbound):
    await net.play(*AT_BASE, f"Lev: {words}", "wait 1m", *ENDED)
    assert await closes(net) is not inbound
