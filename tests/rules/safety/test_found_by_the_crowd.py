"""Faults that the simulated crowd found, each cut down to the few lines that show it."""

import re

import pytest

from tests.rules.cast import ALL_IN, AT_BASE, CALLOUT, STAFFED

# Gale's one FTM has told only Gale.
COUNTED = (
    *STAFFED,
    "Gale: 1 FTM",
    "Lev: nobody",
    "Mina: nobody",
    "Avery: /callout authorize Sheriff Dunn",
    "Celia: onscene",
)


async def test_a_later_yes_does_not_hide_the_one_whom_the_gdo_counted(net):
    await net.play(*COUNTED, "Noor: omw", "Noor: onscene")
    out = await net.play("Celia: /callout find 1")
    assert "any others from BRMRG" in out.to("Celia").text
    assert not out.saying("Nobody is en route")
    assert (await net.play("wait 10m")).to("Farid").saying("May be inbound: any others from BRMRG")


@pytest.mark.parametrize("words", ["help", "flat tire on 29", "cant make it, transmission just went"])
async def test_trouble_from_someone_who_may_be_in_a_counted_team_reaches_dispatch(net, words):
    await net.play(*COUNTED)
    assert (await net.say("Otis", words)).to("Farid").saying(words)


async def test_their_new_words_are_not_rationed(net):
    await net.play(*COUNTED, *(f"Otis: which gate is number {n}" for n in range(6)))
    assert (await net.say("Otis", "we are all at the Sheetz")).to("Gale").saying("Sheetz")


async def test_their_words_do_not_wait_for_which_incident(net):
    await net.play(*COUNTED, "Avery: /callout 333 new Missing child")
    assert (await net.say("Otis", "we are all at the Sheetz")).to("Gale").saying("Sheetz")


async def test_help_from_someone_who_declined_or_before_go_troubles_nobody(net):
    assert (await net.play(*STAFFED, "Otis: help")).to("Farid").saying("help") == []
    await net.play("Avery: /callout authorize Sheriff Dunn", "Petra: no")
    assert (await net.say("Petra", "help")).people == {"Petra"}


@pytest.mark.parametrize("words", ["on my way home", "leaving base"])
async def test_plain_words_for_going_home_are_recorded_and_need_no_person(net, words):
    await net.play(*AT_BASE, "Otis: onscene")
    out = await net.say("Otis", words)
    assert out.to("Otis").saying("Otis Greer: homeward")
    assert not out.saying("needs a person")


async def test_a_no_from_the_road_reaches_dispatch_although_a_444_came_after_the_question(net):
    await net.play(*AT_BASE, "Otis: omw eta 120", "wait 61m", "Celia: /callout find 1", "Otis: ack")
    out = await net.say("Otis", "N")
    assert out.to("Farid").saying("needs a person")
    assert not out.saying("withdrawn")


async def test_a_driver_can_still_decline_a_duty(net):
    await net.play(CALLOUT, "Farid: omw eta 120", "Avery: /callout 106")
    assert not (await net.say("Farid", "no")).saying("from the road")


@pytest.mark.parametrize("words", ["flat tire on 29", "we crashed"])
async def test_a_call_for_help_that_comes_after_closing_reaches_a_person(net, words):
    await net.play(*AT_BASE, "Otis: homeward", "Celia: /callout find 1", *ALL_IN, "wait 20m")
    await net.play("Farid: /callout home for Otis", "Farid: /callout close")
    assert (await net.play(f"Otis (sms, sent 15m ago): {words}")).to("Gale").saying(words)


async def test_a_gdos_not_yet_that_crossed_with_the_find_does_not_settle_the_team(net):
    await net.play(*COUNTED, "wait 21m", "Celia: /callout find 1", "Celia: home", "Lev: ack", "Mina: ack")
    out = await net.play("Gale (slack, sent 30s ago): N")
    assert out.to("Gale").saying("Tell them to stay")
    assert (await net.play("Farid: /callout close")).saying("1 person from BRMRG")
    assert (await net.play("Gale: /callout notyet for BRMRG", "Farid: /callout close")).code("888")


async def test_a_late_call_from_a_counted_team_reaches_a_person_after_closing(net):
    await net.play(*COUNTED, "Celia: /callout find 1", *ALL_IN, "wait 20m")
    assert (await net.play("Gale: /callout home for BRMRG", "Farid: /callout close")).code("888")
    assert (await net.play("Otis (sms, sent 15m ago): out of gas")).to("Gale").saying("out of gas")


async def test_the_names_of_riders_raise_no_alarm_that_would_lose_them(net):
    await net.play(*AT_BASE, "Rosa: yes")
    out = await net.say("Rosa", "enroute, got Quinn and Vera with me")
    assert not out.saying("EMERGENCY from")
    assert [net.responder(name).place for name in ("Quinn", "Vera")] == ["en route", "en route"]


async def test_a_gdos_yes_to_have_they_left_is_not_taken_as_acknowledging_the_find(net):
    await net.play(*COUNTED, "wait 21m", "Celia: /callout find 1")
    assert (await net.say("Gale", "Y")).to("Farid").saying("INBOUND")


async def test_a_confirmation_code_is_not_taken_as_a_remark_on_an_emergency(net):
    await net.play(*COUNTED, "Otis: omw", "Otis: sos", "Gale: ack")
    assert (await net.text("Gale", "callout enroute for BRMRG")).saying("1 person from BRMRG")


async def test_riders_named_from_a_car_that_is_already_en_route_are_recorded(net):
    await net.play(*AT_BASE, "Quinn: omw", "Quinn: Rosa and Silas and I are on the road")
    assert [net.responder(name).place for name in ("Rosa", "Silas")] == ["en route", "en route"]


async def test_an_ack_for_an_emergency_that_another_took_does_not_vouch_for_a_counted_team(net):
    await net.play(*AT_BASE, "Lev: 2 FTM", "Rosa: omw", "Celia: /callout find 1", "Rosa: sos", "Farid: ack")
    for _ in range(2):
        assert (await net.say("Lev", "ack")).saying("already has the emergency").saying("reply 1-ACK")
    assert net.incident().groups["SMRG"].waiting
    assert (await net.say("Lev", "1-ack")).saying("441 is answered")


@pytest.mark.parametrize("words", ["yes, can leave as soon as you say", "yes once I get GO"])
async def test_a_yes_that_waits_for_go_gets_go(net, words):
    await net.play(*AT_BASE, f"Petra: {words}")
    assert net.responder("Petra").told_to_go


async def test_a_count_that_its_gdo_answers_without_settling_is_named_to_dispatch(net):
    await net.play(*AT_BASE, "Lev: 2 FTM", "Celia: /callout find 1", "Lev: no")
    assert (await net.wait("10m")).to("Farid").saying("MAY BE INBOUND: 2 people from SMRG")
    await net.say("Lev", "/callout home for SMRG")
    assert not (await net.wait("2h")).saying("from SMRG")


async def test_a_second_texted_report_does_not_cancel_the_code_of_the_first(net):
    await net.play(*AT_BASE, "Lev: 2 FTM", "Rosa: omw", "Celia: /callout find 1")
    asked = [await net.say("Lev", f"callout homeward for {whom}", via="sms") for whom in ("SMRG", "Rosa")]
    for out in asked:
        await net.say("Lev", re.search(r"Reply (\d{6})", out.to("Lev").text)[1], via="sms")
    assert [team.place for team in net.incident().groups["SMRG"].counted] == ["homeward"]
    assert net.responder("Rosa").place == "homeward"


async def test_someone_untracked_who_is_leaving_base_is_tracked_home(net):
    await net.play(*AT_BASE, "Celia: /callout find 1", "Noor: leaving base")
    assert net.responder("Noor").place == "homeward"


async def test_a_passenger_who_reports_the_way_back_does_not_bring_the_driver_home(net):
    await net.play(*AT_BASE, "Petra: enroute with Otis", "Celia: /callout find 1")
    await net.play("Otis: homeward alone", "Otis: homeward with Petra", "wait 40m")
    assert net.incident().car_of(net.member("Petra").id).members[0] == net.member("Otis").id
    out = await net.say("Otis", "home")
    assert (net.responder("Otis").place, net.responder("Petra").place) == ("home", "homeward")
    assert out.to("Otis").saying("Not home yet: Petra Kovac")


@pytest.mark.parametrize(("words", "petra"), [("Otis", "homeward"), ("Otis with Petra", "home")])
async def test_an_officer_brings_home_only_those_whom_they_name(net, words, petra):
    await net.play(
        *AT_BASE, "Otis: enroute with Petra", "Celia: /callout find 1", "Otis: homeward", "wait 40m"
    )
    await net.say("Farid", f"/callout home for {words}")
    assert (net.responder("Otis").place, net.responder("Petra").place) == ("home", petra)


TWO = (*AT_BASE, "Avery: /callout 333 new Missing child, Sherando", "Elena: /callout 2-take ds")


async def test_a_no_to_have_you_left_is_no_withdrawal_when_another_search_has_just_ended(net):
    await net.play(*AT_BASE, "Otis: yes", *TWO[-2:], "wait 21m", "Elena: /callout 2-find 3")
    assert (await net.say("Otis", "N")).to("Otis").saying("you have not left")
    assert net.responder("Otis").status == "yes"


async def test_a_texted_report_is_asked_which_search_before_its_code(net):
    await net.play(*TWO, "Bruno: /callout 2-take ic", "Avery: /callout 2-authorize Sheriff Dunn")
    await net.play("Gale: 1: 1 FTM", "Gale: 2: 2 FTM")
    out = await net.say("Gale", "callout home for BRMRG", via="sms")
    assert out.saying("Which incident")
    assert not out.saying("to confirm")


async def test_whoever_reopens_a_search_by_being_out_is_not_told_of_its_staffing(net):
    await net.play(*AT_BASE, "Celia: /callout find 1", *ALL_IN, "Farid: /callout close", "Petra: homeward")
    assert not (await net.wait("30m")).to("Petra").saying("AO")


async def test_a_gdo_who_types_the_label_of_the_button_has_answered_the_page(net):
    await net.play(CALLOUT, "Gale: on it")
    assert net.responder("Gale").status is None
    assert net.incident().groups["BRMRG"].gdo == net.member("Gale").id


async def test_a_ten_code_may_follow_the_digit_of_its_search(net):
    await net.play(*TWO, "Petra: 1-yes", "Petra: 2-10-7")
    assert (net.responder("Petra").status, net.responder("Petra", 2).status) == ("yes", "no")


async def test_a_rider_named_after_the_end_does_not_take_the_place_of_a_team_on_the_road(net):
    await net.play(*AT_BASE, "Gale: 1 FTM leaving 1730", "Petra: omw", "wait 20m")
    await net.play("Celia: /callout find 1", "Gale: ack", "Petra: homeward with Otis")
    assert [team.size for team in net.incident().groups["BRMRG"].counted] == [1]


async def test_a_no_from_the_road_is_not_swallowed_by_a_question_about_which_search(net):
    await net.play(*TWO, "Rosa: 1-enroute", "wait 61m", "Farid: /callout 1-find 3", "Rosa: ok")
    assert (await net.say("Rosa", "Y")).saying("Which incident")
    assert (await net.say("Rosa", "N")).to("Farid").saying('Answered "N"')


@pytest.mark.parametrize(("words", "expected"), [("not yet", True), ("never left", False)])
async def test_not_yet_does_not_show_that_the_order_to_stay_was_read(net, words, expected):
    await net.play(*AT_BASE, "Otis: yes", "wait 21m", "Celia: /callout find 1", f"Otis: {words}")
    assert bool(net.responder("Otis").expected_since) is expected


async def test_a_no_that_is_asked_which_search_may_still_answer_have_you_left(net):
    await net.play(*AT_BASE, "Noor: yes", "wait 21m", *TWO[-2:], "Noor: no", "Noor: 1")
    assert net.responder("Noor").status == "yes"


async def test_a_rider_in_a_departure_that_arrives_after_the_car_reaches_a_person(net):
    await net.play(*AT_BASE, "wait 50m", "Silas: onscene")
    out = await net.play("Silas (sms, sent 45m ago): enroute with Vera")
    assert out.to("Farid").saying("enroute with Vera")


async def test_someone_first_named_on_the_way_home_is_tracked(net):
    await net.play(*AT_BASE, "Rosa: onscene", "Rosa: Rosa here, Vera and I just left base")
    assert net.responder("Vera").place == "homeward"


async def test_a_numbered_report_from_a_gdo_who_has_an_emergency_is_still_a_report(net):
    await net.play(*TWO, "Otis: 1-enroute", "Otis: sos", "Gale: ack", "Gale: 2: 1 FTM")
    assert net.incident(2).groups["BRMRG"].report.counts == {"FTM": 1}


async def test_someone_first_named_on_the_way_home_may_be_the_driver(net):
    await net.play(
        *AT_BASE, "Petra: omw", "Celia: /callout find 1", "Petra: homeward with Noor", "Petra: home"
    )
    assert net.responder("Noor").place == "homeward"


async def test_a_member_who_never_left_home_is_not_the_last_of_a_counted_team(net):
    await net.play(*AT_BASE, "Lev: 1 FTM", "Lev: /callout enroute for SMRG", "Celia: /callout find 1")
    await net.play("Lev: /callout homeward for SMRG", "Farid: /callout home for Rosa")
    assert [team.size for team in net.incident().groups["SMRG"].counted] == [1]


async def test_a_guest_who_is_being_taken_home_is_in_the_car(net):
    await net.play(*AT_BASE, "Otis: onscene", "Otis: taking Noor and Marnie home")
    assert net.incident().car_of(net.member("Otis").id).guests == ["Marnie"]


@pytest.mark.parametrize("ack", ["/callout ack", "1-ack"])
async def test_a_guess_outlives_an_ack(net, ack):
    await net.play(*AT_BASE, "Otis: omw", "Celia: /callout find 1", "Otis: homeward")
    assert (await net.say("Gale", "Otis is home zarf")).saying("Sounds like")
    await net.play(f"Gale: {ack}", "Gale: correct")
    assert net.responder("Otis").place == "home"


async def test_a_rider_named_after_the_drivers_own_number_is_seated(net):
    await net.play(*AT_BASE, "Rosa: 449 Vera and Marnie and I are on the road")
    assert net.responder("Vera").place == "en route"


async def test_a_gdo_whose_chat_is_held_is_texted_the_order_to_turn_their_team_around(net):
    await net.play(*AT_BASE, "Lev: 1 FTM", "wait 21m", "hold slack", "Celia: /callout suspend")
    out = await net.say("Lev", "/callout enroute for SMRG")
    assert out.to("Lev").via("sms").saying("Ring them and turn them around")
