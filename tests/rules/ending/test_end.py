import pytest

from bot.model.members import Via
from bot.outbox.parcel import SendError
from tests.rules.cast import ALL_IN, AOS, CALLOUT, EVERYONE, GDOS, GDOS_ACK, GOING, REPORTED
from tests.scenario import open_scenario

FIND = "Celia: /callout find 1"


@pytest.mark.parametrize(
    ("words", "code"), [("find 1", "441"), ("442", "442"), ("FIND  Status 3", "443"), ("suspend", "445")]
)
async def test_the_end_goes_at_once_to_all_groups_and_everyone_paged_who_has_not_declined(net, words, code):
    await net.play(*GOING, "Rosa: no", "Noor: enroute")
    out = await net.say("Celia", f"/callout {words}")
    assert out.code(code).people == EVERYONE - {"Rosa"}
    assert out.code(code).to("#channel")
    assert out.code("444").people == {"Noor"}


async def test_a_find_without_its_status_asks_and_a_find_carries_only_the_status(net):
    await net.play(*GOING)
    assert (await net.say("Celia", "/callout find alive by the creek")).people == {"Celia"}
    out = await net.say("Celia", "1")
    assert out.code("441").saying("Status 1 find").people == EVERYONE
    assert not out.code("441").saying("alive")


async def test_queued_callout_pages_and_report_reminders_are_dropped(net):
    await net.play(CALLOUT, "Avery: /callout find 1", *GDOS_ACK)
    assert not await net.wait("3h")


async def test_those_about_to_leave_are_told_to_stay_until_they_answer(net):
    await net.play(*GOING, "Noor: yes", "Rosa: yes")
    assert (await net.play(FIND)).saying("Stay where you are").people >= {"Noor", "Rosa"}
    await net.say("Rosa", "ok")
    out = await net.wait("5m")
    assert ([m.via for m in out.to("Noor")], out.to("Rosa")) == (["slack", "sms", "email", "voice"], [])


async def test_444_goes_first_and_by_every_route(net):
    await net.play(*GOING, "Noor: enroute", "Otis: onscene", "Rosa: homeward")
    out = await net.play(FIND)
    assert [(m.to, m.code) for m in out[:4]] == [("Noor Rahimi", "444")] * 4
    assert {m.via for m in out.code("444")} == {"slack", "sms", "email", "voice"}


@pytest.mark.parametrize(
    "answer", ["ack", "/callout ack", "OK", "\U0001f44d", "yes", "turning around", "homeward", "home"]
)
async def test_444_repeats_every_5_minutes_until_someone_in_the_car_answers(net, answer):
    await net.play(*GOING, "Noor: enroute with Otis", "Rosa: enroute", FIND)
    assert (await net.wait("5m")).code("444").via("voice").people == {"Noor", "Otis", "Rosa"}
    await net.say("Noor", answer)
    assert (await net.wait("5m")).code("444").people == {"Rosa"}


async def test_an_auto_reply_or_a_new_eta_does_not_answer_a_444(net):
    await net.play(*GOING, "Otis: enroute", FIND)
    focus = "I'm driving with Focus turned on. I'll see your message when I get there."
    assert not (await net.say("Otis", focus)).to("Otis")
    assert (await net.say("Otis", "eta 20")).to("Otis").saying("TURN AROUND")
    assert (await net.wait("5m")).code("444").people == {"Otis"}


async def test_at_10_minutes_base_dispatch_and_the_gdo_are_told_who_is_still_inbound(net):
    await net.play(*GOING, "Noor: enroute with Otis", FIND, *GDOS_ACK)
    out = (await net.wait("10m")).saying("STILL INBOUND")
    assert out.at("17:30").saying("Noor Rahimi").saying("Otis Greer").people == {"Celia", "Farid", "Gale"}
    assert (await net.say("Gale", "/callout homeward for Noor")).to("Celia").saying("No longer inbound")


async def test_a_car_with_no_route_is_reported_at_once():
    async with open_scenario(vias=[Via.SLACK, Via.TELEGRAM]) as net:
        await net.play(*GOING)
        assert (await net.say("Gale", "/callout enroute for Otis")).saying("cannot be reached")
        assert (await net.play(FIND)).saying("STILL INBOUND: Otis").people == {"Celia", "Farid", "Gale"}


async def test_a_car_whose_every_route_fails_is_reported_at_once(net):
    await net.play(*GOING, "Otis: enroute")
    for via in ("sms", "voice"):
        net.simulation.failing[via, "+14345550116"] = SendError("out of service", permanent=True)
    assert (await net.play(FIND)).saying("STILL INBOUND: Otis").people == {"Celia", "Farid", "Gale"}


async def test_someone_who_sets_out_or_says_yes_afterwards_is_told_at_once(net):
    await net.play(*GOING, FIND)
    assert (await net.say("Rosa", "yes")).saying("Stay where you are: 441 Status 1 find")
    assert (await net.say("Noor", "on my way")).code("444").people == {"Noor"}


async def test_hold_announces_the_find_and_keeps_teams_coming_until_a_later_444(net):
    await net.play(*GOING, "Noor: enroute")
    out = await net.play("Celia: /callout find 2 hold", "Rosa: yes", "Otis: enroute", "wait 20m")
    assert out.code("442").to("Noor").saying("keep coming")
    assert out.to("Rosa").saying("GO: ")
    assert not out.code("444")
    out = await net.say("Celia", "/callout 444")
    assert out.code("444").people == {"Noor", "Otis"}
    assert out.to("Rosa").saying("Stay where you are")


async def test_the_same_find_twice_pages_nobody_and_another_status_corrects_it(net):
    await net.play(*GOING, FIND)
    assert (await net.say("Farid", "/callout 441")).people == {"Farid"}
    assert (await net.say("Celia", "/callout find 2")).code("442").people == EVERYONE


async def test_each_gdo_must_acknowledge_the_end(net):
    await net.play(*GOING, FIND, "Lev: ack", "Mina: ok")
    out = await net.wait("10m")
    assert out.code("441").people == {"Gale", "Kira"}
    assert out.saying("No BRMRG GDO has answered the 441").people == {"Farid"}
    await net.play("Celia: home", "Farid: /callout home for BRMRG")
    assert (await net.say("Farid", "/callout close")).saying("BRMRG never acknowledged")


async def test_888_is_refused_with_names_while_anyone_is_unaccounted_for(net):
    await net.play(*GOING, "Noor: enroute", "Otis: onscene", "Rosa: homeward", FIND, *ALL_IN)
    [refusal] = await net.say("Farid", "/callout close")
    for fact in ("en route: Noor Rahimi", "on scene: Otis Greer", "homeward: Rosa Delgado"):
        assert fact in refusal.text
    assert (await net.play("Noor: home", "Otis: home", "Rosa: home")).to("Farid").saying("Everyone is home")
    out = await net.say("Farid", "/callout 888")
    assert out.code("888").people >= GDOS
    assert not await net.wait("72h")


async def test_888_is_refused_while_a_group_objects(net):
    await net.play(*GOING, FIND, *ALL_IN, "Lev: /callout object one car has not called")
    assert (await net.say("Farid", "/callout close")).saying("SMRG objects: one car has not called")
    await net.say("Lev", "/callout object off")
    assert (await net.say("Farid", "/callout close")).code("888")


async def test_dispatch_can_close_once_a_gdo_accepts_their_homeward_teams_and_the_gdo_stays_on(net):
    await net.play(*GOING, "Noor: onscene", FIND, *ALL_IN, "Gale: /callout accept")
    assert not (await net.say("Farid", "/callout close")).code("888")
    await net.say("Noor", "homeward")
    assert (
        (await net.say("Farid", "/callout close")).code("888").to("Gale").saying("until these are home: Noor")
    )
    assert (await net.say("Noor", "home")).saying("You are released").people == {"Gale"}


async def test_an_overdue_member_reopens_dispatch_and_pages_100(net):
    await net.play(*GOING, "Noor: homeward", FIND, *ALL_IN, "Gale: /callout accept", "Farid: /callout close")
    out = await net.wait("75m")
    assert out.code("100").saying("Noor Rahimi").people == AOS
    assert out.saying("OVERDUE").people >= {"Gale", "Farid"}
    assert net.incident().open
    await net.say("Wade", "take")
    assert net.holder("ao") == "Wade"


async def test_someone_who_sets_out_after_closing_is_turned_around_and_reopens_dispatch(net):
    await net.play(*GOING, FIND, *ALL_IN, "Farid: /callout close")
    assert (await net.say("Noor", "/callout enroute")).code("444").people == {"Noor"}
    assert net.incident().open


async def test_on_closing_the_state_and_medcom_are_told_where_involved(net):
    await net.play(*GOING, "Avery: /callout form alerted_by=MEDCOM", FIND, *ALL_IN)
    assert (await net.say("Farid", "/callout close")).to("Farid").saying("Tell VDEM and MEDCOM")


async def test_closing_without_a_find_tells_those_still_waiting(net):
    await net.play(*REPORTED, "Noor: yes", "Rosa: no")
    assert (await net.say("Farid", "/callout close")).code("888").people == EVERYONE - {"Rosa"}


async def test_a_suspended_search_can_be_reopened_and_called_out_again(net):
    await net.play(
        *GOING,
        "Celia: /callout suspend until dawn",
        *ALL_IN,
        "Farid: /callout close",
        "wait 10h",
        "Avery: /callout reopen",
    )
    question = await net.say("Avery", "/callout 333")
    out = await net.say("Avery", question.button("Restart"))
    assert {page.incident for page in out.code("333")} == {1}
    assert out.code("333").people == EVERYONE


async def test_a_late_reply_is_told_that_its_incident_is_over(net):
    page = (await net.play(*GOING)).to("Noor")
    await net.play(FIND, *ALL_IN, "Farid: /callout close")
    assert (await net.say("Otis", "Y 30")).saying("closed at 17:20")
    await net.play("wait 72h", "Avery: /callout 333 Lost child")
    assert (await net.say("Noor", page.button("I can go"))).saying("is over")
    assert net.responder("Noor", 2).status is None


@pytest.mark.parametrize("words", ["no need to hold", "keep teams coming for the carry out", "alive, hold"])
async def test_words_that_might_mean_hold_are_asked_about(net, words):
    await net.play(*GOING, "Noor: enroute")
    question = await net.say("Celia", f"/callout find 1 {words}")
    assert question.people == {"Celia"}
    assert (await net.say("Celia", question.button("Turn them around"))).code("444").people == {"Noor"}


async def test_a_no_to_a_444_is_told_again_and_passed_on(net):
    await net.play(*GOING, "Noor: enroute", FIND)
    out = await net.say("Noor", "no")
    assert out.to("Noor").saying("TURN AROUND")
    assert out.people == {"Noor", "Gale", "Farid", "Celia"}


@pytest.mark.parametrize(
    "steps", [["Celia: /callout find 1 hold"], ["Celia: /callout 333", "Celia: restart"]]
)
async def test_a_forgotten_hold_or_a_restart_calls_off_the_444s(net, steps):
    await net.play(*GOING, "Noor: omw", "Otis: omw", FIND, "Otis: ack")
    out = await net.play(*steps, "wait 20m")
    assert out.saying("Disregard the 444").people == {"Noor", "Otis"}
    assert not out.code("444")


async def test_a_restart_asks_again_and_sends_nobody_on_an_old_yes(net):
    await net.play(*GOING, "Otis: Y", "Celia: /callout suspend", "wait 10h", "Celia: /callout 333")
    assert [m.code for m in (await net.say("Celia", "1")).to("Otis")] == ["333"]
    assert net.incident().groups["BRMRG"].report is None


async def test_a_hold_sends_nobody_past_the_gate(net):
    await net.play("Avery: /callout 222 Hiker", "Otis: Y")
    assert (await net.say("Avery", "/callout find 2 hold")).to("Otis").saying("Leave when you have GO")


async def test_a_444_for_one_group_turns_its_cars_and_stops_sending_it(net):
    await net.play(*GOING, "Rosa: omw", "Noor: omw", "Quinn: yes")
    out = await net.say("Celia", "/page 097-444")
    assert out.code("444").people == {"Rosa"}
    assert out.to("Quinn").saying("Stay where you are")
    assert (await net.play("Silas: yes", "Otis: yes")).saying("GO: ").people == {"Otis"}
    assert (await net.say("Celia", "/callout 000")).saying("GO: ").people == {"Quinn", "Silas"}


async def test_the_word_status_decides_which_find_it_is(net):
    await net.play(*GOING)
    assert (await net.say("Celia", "/callout find 2 subjects both status 1")).code("441")


async def test_a_suspension_cannot_be_set_for_later(net):
    await net.play(*GOING)
    assert (await net.say("Celia", "/callout suspend at=2200")).people == {"Celia"}


@pytest.mark.parametrize(
    ("words", "place"),
    [
        ("ok turning back", "en route"),
        ("on my way back to base", "en route"),
        ("heading back eta 1900", "en route"),
        ("heading home", "homeward"),
    ],
)
async def test_turning_back_after_a_find_is_withdrawn_is_towards_base(net, words, place):
    await net.play(*GOING, "Noor: enroute", FIND, "Noor: ack", "Celia: /callout 000", f"Noor: {words}")
    assert net.responder("Noor").place == place
