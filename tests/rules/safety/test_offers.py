"""An offer is carried out only by an answer that is meant for it, while it still holds."""

import pytest

from tests.rules.cast import ALL_IN, AT_BASE

DRIVING = (*AT_BASE, "Otis: omw eta 1900")
MAY_BE_HOME = "made it home, dog is sulking"
FOUND = "Celia: found him alive and well"


async def test_news_of_someone_else_with_the_writers_own_moves_neither_wrongly(net):
    out = await net.play(*DRIVING, "Celia: Otis is on his way, I am at base")
    assert net.responder("Otis").place == "en route"
    assert out.saying("needs a person").saying("I am at base")


async def test_a_yes_to_dispatchs_own_question_is_not_for_the_offer(net):
    await net.play(*DRIVING, f"Otis: {MAY_BE_HOME}", "Farid: /callout tell Otis Are you still driving?")
    await net.say("Otis", "yes")
    assert net.responder("Otis").place == "en route"


@pytest.mark.parametrize("between", [(), ("Farid: /callout tell Celia That was another hiker. Hold off.",)])
async def test_an_ok_sends_no_find(net, between):
    await net.play(*DRIVING, FOUND, *between)
    assert not (await net.say("Celia", "ok")).code("441")


async def test_a_find_by_text_keeps_its_code_when_another_report_follows(net):
    await net.play(*DRIVING)
    code = (await net.play("Celia (sms): callout find 1")).to("Celia").text.split()[1]
    await net.play("Celia (sms): Otis is at base")
    assert (await net.play(f"Celia (sms): {code}")).code("441")


@pytest.mark.parametrize("words", ["yes blorp", f"Otis {MAY_BE_HOME}"])
async def test_a_guess_never_ends_the_chase_of_a_find(net, words):
    await net.play(*DRIVING, FOUND, f"Celia: {words}")
    assert (await net.wait("3m")).to("Farid").saying("NOT DONE")
    assert (await net.say("Celia", "Y")).code("441")
    assert net.responder("Otis").place == "en route"


async def test_the_reminder_of_a_find_can_be_answered_on_the_route_it_came_by(net):
    await net.play(*DRIVING, FOUND, "wait 3m")
    assert (await net.play("Celia (sms): Y")).to("Celia").saying("to confirm 'find 1")


async def test_an_offer_about_someone_who_has_written_since_is_void(net):
    await net.play(*DRIVING, f"Gale: Otis {MAY_BE_HOME}", "wait 10m", "Otis: still driving, eta 30")
    assert (await net.say("Gale", "y")).saying("newer word")
    assert net.responder("Otis").place == "en route"


async def test_an_offer_of_a_level_is_void_after_the_find(net):
    await net.play(*DRIVING, "Celia: downgrade to 222", "Farid: /callout find 1")
    assert not (await net.say("Celia", "y")).code("222")


async def test_an_officers_words_from_the_road_reach_a_person_with_the_offer(net):
    await net.play(*AT_BASE, "Farid: enroute eta 30")
    out = await net.say("Farid", "VDEM authorized 26-042, my headlights just quit")
    assert out.saying("FROM THE ROAD").saying("headlights")


async def test_a_guess_still_reaches_a_person_after_a_question(net):
    await net.play(*AT_BASE, "Petra: yes blorp", "Petra: who is IC?")
    assert (await net.wait("3m")).to("Gale").saying("yes blorp")


async def test_a_guess_that_a_plain_answer_replaces_troubles_nobody(net):
    await net.play(*AT_BASE, "Petra: yes blorp", "Petra: on my way")
    assert not (await net.wait("3m")).saying("yes blorp")


async def test_a_no_to_one_search_leaves_a_yes_for_the_other_open(net):
    await net.play(*AT_BASE, "Bruno: /callout 333 new missing 4yo, Chesapeake", "Petra: yes")
    await net.say("Petra", "no for chesapeake")
    await net.say("Petra", "1")
    assert net.responder("Petra").status == "yes"


async def test_a_yes_to_add_or_replace_is_not_the_gdos_own(net):
    await net.play(*AT_BASE, "Lev: 2 FTL", "Lev: 1 FTM")
    assert (await net.say("Lev", "yes")).saying("I need a number")
    assert net.responder("Lev").status is None


async def test_the_find_of_one_search_does_not_stand_down_a_driver_to_the_other(net):
    await net.play(*DRIVING, "Bruno: /callout 333 new missing 4yo, Chesapeake")
    out = await net.say("Bruno", "/callout 2-find 1")
    assert not out.to("Otis").saying("Stand down")


async def test_words_about_another_car_do_not_seat_its_driver(net):
    await net.play(*AT_BASE, "Quinn: omw w tess eta 45", "Quinn: car died. tess got a ride with uri")
    assert net.responder("Uri").place == "ready"
    await net.play("wait 30m", "Tess: all good")
    assert (await net.wait("50m")).saying("OVERDUE: Quinn")


async def test_a_group_that_is_already_driving_holds_the_close(net):
    await net.play(
        *AT_BASE, "Lev: got 1 ftl after all, Jonas, he's already driving", "Celia: /callout find 1"
    )
    await net.play("Lev: ack", "Gale: ack", "Mina: ack", "Celia: home")
    assert not (await net.say("Farid", "/callout close")).code("888")


async def test_a_yes_for_another_day_gets_no_go(net):
    await net.play(*AT_BASE, "Tess: sure, tomorrow")
    assert not net.responder("Tess").told_to_go


TWO_SEARCHES = (*AT_BASE, "Avery: /callout 333 new Missing child, Sherando", "Elena: /callout 2-take ds")


async def test_a_texted_find_for_one_search_does_not_hide_an_unconfirmed_one_for_another(net):
    await net.play(*TWO_SEARCHES, "Avery (sms): callout 1-find 1")
    out = await net.play("Avery (sms): callout 2-find 1", "Avery (sms): {code}", "wait 3m")
    assert out.to("Farid").saying("'1-find 1'").saying("NOT DONE")


async def test_somebody_elses_find_does_not_settle_words_that_may_be_of_the_other_search(net):
    await net.play(*TWO_SEARCHES, "Avery: subject found alive and well", "Elena: /callout 2-find 1")
    assert (await net.wait("3m")).to("Farid").saying("NOT DONE")


@pytest.mark.parametrize(
    "words",
    [
        "two of our team are home, all good",
        "one of our team is home",
        "first car is home, all good",
        "/callout home for SMRG Quinn is back safe",
    ],
)
async def test_news_of_part_of_a_counted_team_does_not_bring_it_all_home(net, words):
    await net.play(*AT_BASE, "Lev: 4 FTM", "Lev: /callout enroute for SMRG", "Celia: /callout find 1")
    await net.play("Lev: /callout homeward for SMRG", f"Lev: {words}")
    assert any(team.place == "homeward" for team in net.incident().groups["SMRG"].counted)


async def test_trouble_in_a_question_after_closing_reaches_a_person(net):
    await net.play(*AT_BASE, "Celia: /callout find 1", *ALL_IN, "Farid: /callout close")
    out = await net.say("Noor", "/callout ask who do I call, my car broke down on 29")
    assert out.to("Farid").saying("my car broke down")


async def test_a_find_that_is_asked_which_search_does_not_hide_one_that_is_waiting(net):
    await net.play(*TWO_SEARCHES, "Avery (sms): callout 1-find 1")
    out = await net.play("Avery (sms): callout find 1", "Avery (sms): 2", "Avery (sms): {code}", "wait 3m")
    assert out.to("Farid").saying("'1-find 1'").saying("NOT DONE")
