"""Radio checks, reports, positions and the recall."""

from dataclasses import replace

from bot.model.scene import Officer, Stage
from bot.protocol.core.turn import Setup
from bot.protocol.scene import officers, recall
from tests.rules.scene.staging import refused, register, scene, send


async def test_a_missed_radio_check_is_chased_until_the_team_is_heard_even_after_a_restart(afield):
    assert (await afield.wait("65m")).saying("radio check is due").at("18:20").people == {"Imani"}
    await afield.restart()
    missed = (await afield.wait("25m")).saying("missed")
    assert missed.at("18:30").people == {"Celia", "Imani", "Noor"}
    assert "434-555-0109" in missed.at("18:45").to("Celia").text
    assert "MISSED" in (await afield.say("Elena", "/board")).text
    assert (
        (await afield.say("Noor", missed.to("Noor").button("All well")))
        .to("Celia")
        .saying("no longer overdue")
    )
    assert not (await afield.wait("59m")).saying("radio check")


async def test_the_mc_and_dispatch_are_brought_in_when_a_check_stays_missed(large):
    await send(large, "Sweep", "Imani")
    missed = (await large.wait("90m")).saying("MISSED RADIO CHECK:")
    assert missed.at("18:30").people == {"Jonas", "Gale"}
    assert missed.at("18:45").people == {"Jonas", "Gale", "Celia", "Elena"}


async def test_a_new_radio_plan_does_not_forgive_a_missed_check(afield):
    await afield.play("wait 71m", "Celia: /callout task 1 radio every=2h")
    assert (await afield.wait("15m")).to("Celia").saying("MISSED")


async def test_checks_that_are_fixed_to_the_clock_stay_on_it(afield):
    assert "17:45" in (await afield.say("Celia", "/callout task 1 radio every=30m minute=15")).text
    assert "18:15" in (await afield.play("wait 22m", "Imani: /callout radio ok")).saying("Logged").text
    assert "18:45" in (await afield.play("wait 38m", "Imani: /callout radio ok")).saying("Logged").text


async def test_a_team_reports_by_text_without_a_code_but_a_text_cannot_vouch_for_another_team(afield):
    await afield.wait("30m")
    assert (await afield.say("Celia", "callout radio A ok", via="sms")).saying("to confirm")
    assert f"{scene(afield).teams['A'].heard_at:%M}" == "20"
    await afield.say("Noor", "callout radio a bit slow on the rocks", via="sms")
    assert f"{scene(afield).teams['A'].heard_at:%M}" == "50"
    assert "Only the officers" in await refused(afield, "Lev", "/callout radio A ok")


async def test_a_shared_location_is_echoed_and_places_the_senders_team(afield):
    out = await afield.say("Noor", "/callout position 38.55130, -78.31420")
    assert out.people == {"Noor"}
    assert "Team A is at 17S QC 34049 70405" in out.text
    assert "2.9 km SW of base" in out.text


async def test_a_position_far_from_base_is_questioned_and_the_likely_slip_is_offered(afield):
    out = await afield.say("Celia", "/callout position A 38.5513, 78.3142")
    assert scene(afield).last_seen(scene(afield).teams["A"]) is None
    await afield.say("Celia", out.button("I meant"))
    assert scene(afield).last_seen(scene(afield).teams["A"]).point == (38.5513, -78.3142)


async def test_a_far_position_is_taken_once_it_is_confirmed(afield):
    await afield.play("Celia: /callout map helispot 38.03, -78.50 hospital", "Celia: 1")
    assert [(mark.symbol, mark.text) for mark in scene(afield).marks.values()][1:] == [
        ("helispot", "hospital")
    ]


async def test_a_longitude_without_its_sign_is_questioned_even_on_an_empty_map(small):
    assert (await small.say("Celia", "/callout map base 38.57, 78.29")).saying("I meant 38.57000, -78.29000")


async def test_a_task_with_a_far_position_is_opened_and_the_position_questioned(afield):
    out = await afield.say("Celia", "/callout task new Sweep around 38.5513, 78.3142")
    assert scene(afield).tasks[2].point is None
    await afield.say("Celia", out.button("I meant"))
    assert scene(afield).tasks[2].point == (38.5513, -78.3142)


async def test_a_clue_is_never_lost_to_a_mistyped_position(afield):
    out = await afield.say("Imani", "/callout clue red glove at 17S QC 3462 709")
    assert out.to("Celia").saying("red glove")
    await afield.say("Imani", "/callout clue 1 at 3462 7098")
    assert "17S QC 34620 70980" in (await afield.say("Celia", "/callout clue")).text


async def test_a_clue_that_starts_with_a_is_not_team_as(afield):
    await afield.play(
        "Celia: /callout clue A red glove", "Celia: /callout clue Alpha a boot", "Celia: /callout clue A: hat"
    )
    assert [(r.team, r.text) for r in scene(afield).reports] == [
        ("", "A red glove"),
        ("A", "a boot"),
        ("A", "hat"),
    ]


async def test_a_find_lists_the_teams_in_the_field_and_chases_each_until_it_answers(afield):
    await send(afield, "Sweep the creek", "Lev, Rosa")
    out = await afield.say("Elena", "/callout find 1")
    assert out.saying("RECALL, team").people == {"Imani", "Noor", "Lev", "Rosa"}
    assert out.to("Celia").saying("2 teams are still in the field")
    await afield.say("Noor", out.to("Noor").button("Returning"))
    assert (await afield.say("Lev", "/callout radio ok")).saying("RECALLED")
    chased = (await afield.wait("20m")).saying("has not answered its recall")
    assert [m.text[:6] for m in chased.to("Celia")] == ["Team B", "Team B"]
    await afield.say("Celia", "/callout task 1 back")
    assert scene(afield).tasks[1].stage is Stage.UNFINISHED


async def test_an_unsent_recall_outlasts_its_chasing_and_its_answer_but_not_a_new_task(afield):
    turn = afield.simulation.engine.view()
    incident = turn.world.numbered(1)
    team = incident.scene.teams["A"]
    recall.start(turn, incident, team, "storm")
    recall.chase(turn, incident, "A")
    recall.answer(turn, incident, team)
    assert [page.to.name for page in turn.pages] == ["Imani Cole", "Noor Rahimi"]
    recall.replace(turn, incident, team)
    assert not turn.pages


async def test_an_officer_whom_no_route_reaches_is_not_said_to_be_told(afield):
    turn = replace(afield.simulation.engine.view(), setup=Setup())
    assert "I cannot reach the OO, so tell Celia" in officers.telling(turn, afield.incident(), Officer.OO)


async def test_a_withdrawn_find_sends_the_teams_back_to_their_tasks(afield):
    await afield.say("Celia", "/callout find 1")
    assert (await afield.say("Celia", "/callout 000")).saying("recall is withdrawn").people == {
        "Imani",
        "Noor",
    }
    assert not (await afield.wait("30m")).saying("recall")
    assert (await afield.say("Celia", "/callout suspend")).to("Imani").saying("RECALL")


async def test_a_hold_recalls_nobody_and_a_litter_team_is_never_recalled_by_the_bot(afield):
    out = await afield.say("Celia", "/callout find 2 hold")
    assert out.to("Celia").saying("not recalled")
    assert not out.saying("RECALL, team")
    await send(afield, "Evacuate the subject", "Lev, Rosa")
    assert (await afield.say("Celia", "/callout 444")).saying("RECALL, team").people == {"Imani", "Noor"}


async def test_a_member_reported_home_stays_on_the_field_team_until_base_settles_it(afield):
    out = await afield.say("Imani", "homeward")
    assert out.to("Celia").saying("Imani Cole").saying("on team A in the field")
    assert afield.responder("Noor").place == "on scene"
    assert len(scene(afield).teams["A"].people) == 2
    assert not (await afield.say("Lev", "/callout log tea")).to("Celia")
    assert (
        (await afield.say("Celia", "/callout task 1 drop Imani"))
        .to("Noor")
        .saying("You now answer for team A")
    )


async def test_dispatch_cannot_close_over_a_field_team_or_a_walk_in(small):
    await register(small)
    await small.say("Celia", "/callout base admit Dana")
    assert (await send(small, "Sweep", "Dana")).saying("Give them paper")
    await small.play(
        "Celia: /callout suspend",
        "Imani: /callout home with Noor, Otis",
        "Lev: /callout home with Rosa, Silas",
        "Celia: home",
    )
    assert "Team A is still in the field" in await refused(small, "Elena", "/callout close")
    assert "in the field" in await refused(small, "Celia", "/callout base out Dana")
    await small.say("Elena", "/callout task 1 back")
    assert "Dana Whitfield (540-555-0161)" in await refused(small, "Elena", "/callout close")
    await small.play("Elena: /callout base out all", "Elena: /callout close")
    assert not small.incident().open
