import asyncio

import pytest

from bot.model.events import Said
from bot.model.members import Via
from tests.rules.cast import CALLOUT, DSS, EVERYONE, GOING, ICS, STAFFED
from tests.scenario import open_scenario


async def test_a_role_page_goes_by_every_text_route_at_once(net):
    assert {page.via for page in (await net.play(CALLOUT)).code("106").to("Elena")} == {
        "slack",
        "sms",
        "email",
    }


async def test_the_first_to_take_a_duty_has_it_the_rest_get_101_and_the_repeats_stop(net):
    page = (await net.play(CALLOUT)).to("Farid")
    out = await net.say("Farid", page.button("Take DS"))
    assert out.code("101").people == DSS - {"Farid"}
    assert (await net.say("Elena", page.button("Take DS"))).saying("Farid Haddad (434-555-0106) is already")
    assert not (await net.wait("20m")).code("106")
    assert net.holder("ds") == "Farid"


async def test_of_two_at_the_same_instant_exactly_one_wins(net):
    await net.play(CALLOUT)
    engine = net.simulation.engine
    takes = [Said(via="slack", address=net.member(name).slack, text="take ds") for name in ("Elena", "Farid")]
    await asyncio.gather(*(engine.converse(said, said.address) for said in takes))
    assert (
        len([message for message in await net.simulation.run_due() if "You are the DS" in message.text]) == 1
    )


async def test_someone_unqualified_cannot_take_a_duty(net):
    await net.play(CALLOUT)
    assert (await net.play("Noor: take ic", "Noor: take")).people == {"Noor"}
    assert net.holder("ic") is None


async def test_106_repeats_at_5_phones_at_8_and_falls_to_the_ao_at_13(net):
    await net.play(CALLOUT)
    out = await net.wait("13m")
    assert {f"{page.at:%H:%M}" for page in out.code("106")} == {"17:25", "17:28"}
    assert out.code("106").at("17:25").people == DSS
    assert out.code("106").at("17:28").via("voice").people == DSS
    assert out.at("17:33").saying("You are now the DS").people == {"Avery"}
    assert net.holder("ds") == "Avery"
    assert (await net.say("Greta", "take")).to("Avery").saying("no longer the DS")


async def test_with_no_voice_gateway_the_ao_is_given_the_numbers():
    async with open_scenario(vias=[Via.SLACK, Via.SMS]) as net:
        out = await net.play(CALLOUT, "wait 8m")
    assert all(f"434-555-010{n}" in out.at("17:28").to("Avery").text for n in (5, 6, 7, 8))


async def test_someone_who_passes_is_not_paged_for_it_again(net):
    await net.play(CALLOUT, "Elena: pass", "Dmitri: no")
    out = await net.wait("10m")
    assert out.code("106").people == DSS - {"Elena"}
    assert out.code("102").people == ICS - {"Dmitri"}


async def test_with_no_cdo_the_ds_else_the_ao_is_the_cdo(net):
    await net.play(CALLOUT)
    assert (await net.say("Gale", "1 FTL")).people == {"Gale", "Avery"}
    await net.say("Farid", "take")
    assert (await net.say("Lev", "1 FTL")).people == {"Lev", "Farid"}
    assert (await net.say("Farid", "/callout 104")).code("104").people == {"Elena", "Uri"}
    await net.say("Uri", "take")
    assert (await net.say("Mina", "1 FTL")).people == {"Mina", "Uri"}


async def test_106_with_a_ds_in_place_asks_that_ds_to_call(net):
    await net.play(*STAFFED)
    assert (await net.say("Gale", "/callout 106 the CDO is not answering")).code("106").people == {"Farid"}


async def test_102_repeats_at_5_phones_at_10_activates_the_aca_at_15_and_tells_the_chair_at_30(net):
    await net.play(CALLOUT)
    out = await net.wait("30m")
    assert out.at("17:25").code("102").people == ICS
    assert out.at("17:30").code("102").via("voice").people == ICS
    assert out.at("17:35").code("103").people == {"Bruno", "Dmitri"}
    assert out.at("17:50").saying("cannot respond").people == {"Imani", "Avery"}


async def test_a_later_offer_goes_to_the_ao_who_may_change_the_ic_while_they_travel(net):
    await net.play(*GOING, "Celia: enroute eta 2000")
    offer = (await net.say("Dmitri", "take ic there by 1830")).to("Avery")
    assert "there by 1830" in offer.text
    assert net.holder("ic") == "Celia"
    assert (await net.say("Avery", offer.button("Make Dmitri IC"))).people >= {"Celia", "Dmitri"}
    assert net.holder("ic") == "Dmitri"


async def test_the_first_ic_on_scene_takes_command_and_may_pass_it_on(net):
    await net.play(*GOING, "Celia: enroute", "Dmitri: enroute")
    assert (await net.say("Dmitri", "onscene")).to("Celia").saying("no longer the IC")
    await net.play("Celia: onscene", "Avery: /callout assign ic Celia")
    assert net.holder("ic") == "Dmitri"
    await net.play("Dmitri: /callout handover Celia", "Celia: take")
    assert net.holder("ic") == "Celia"


async def test_of_two_ics_in_one_car_the_one_already_named_has_command(net):
    await net.play(*GOING, "Dmitri: enroute with Celia", "Dmitri: onscene")
    assert net.holder("ic") == "Celia"
    assert net.incident().command_on_scene


async def test_the_aca_may_appoint_an_ar_and_the_hunt_for_an_ic_goes_on(net):
    await net.play(CALLOUT, "Avery: /callout authorize VDEM", "Noor: yes", "wait 15m", "Bruno: take aca")
    assert (await net.say("Avery", "/callout assign ar Wade")).saying("Only the ACA")
    assert (await net.say("Bruno", "/callout appoint Wade")).saying("GO: ").people == {"Noor", "Wade"}
    assert not (await net.wait("20m")).saying("cannot respond")
    await net.say("Celia", "take")
    assert (await net.say("Celia", "onscene")).to("Wade").saying("relieved as AR")


async def test_asking_for_the_aca_is_logged_and_dispatch_is_told(net):
    await net.play(*STAFFED)
    out = await net.say("Celia", "/aca two searches want one dog team")
    assert out.code("103").people == {"Bruno", "Dmitri"}
    assert out.to("Farid").saying("one dog team")
    assert (await net.say("Farid", "/callout log")).saying(
        "asked for the ACA: two searches want one dog team"
    )
    assert (await net.say("Dmitri", "take")).code("101").people == {"Bruno"}
    assert net.holder("aca") == "Dmitri"


async def test_the_aca_needs_a_reason_and_someone_entitled_to_ask(net):
    await net.play(*STAFFED)
    assert not (await net.play("Celia: /aca", "Noor: /aca I disagree")).code("103")
    assert (await net.say("Elena", "/aca I disagree with the AR")).code("103")


async def test_a_serving_ic_and_anyone_on_scene_are_not_paged_as_aca_nor_eligible(net):
    await net.play(CALLOUT, "Bruno: take ic", "Bruno: onscene", "Dmitri: onscene")
    assert not (await net.say("Avery", "/aca resources")).code("103")
    await net.play("Bruno: take aca", "Dmitri: take aca")
    assert net.holder("aca") is None


async def test_a_conflict_of_interest_excludes(net):
    await net.play(*STAFFED, "Dmitri: /callout conflict")
    assert (await net.say("Celia", "/aca resources")).code("103").people == {"Bruno"}
    assert (await net.say("Dmitri", "take aca")).saying("conflict of interest")


async def test_the_exclusions_lapse_only_when_an_ic_asks_because_of_complexity(net):
    await net.play(*STAFFED, "Celia: onscene", "Dmitri: onscene")
    assert (await net.say("Avery", "/aca complexity of the search")).code("103").people == {"Bruno"}
    assert (await net.say("Celia", "/aca complexity of the search")).code("103").people == {"Bruno", "Dmitri"}
    await net.say("Dmitri", "take aca")
    assert net.holder("aca") == "Dmitri"


async def test_103_repeats_at_5_then_goes_to_the_chair_and_vice_chair_whatever_their_training(net):
    await net.play(*STAFFED, "Celia: /aca resources")
    assert (await net.say("Imani", "take aca")).saying("not qualified")
    out = (await net.wait("15m")).code("103")
    assert out.at("17:25").people == {"Bruno", "Dmitri"}
    assert out.at("17:30").people == {"Imani"}
    assert "Jonas" in out.at("17:35").people
    await net.say("Jonas", "take")
    assert net.holder("aca") == "Jonas"


async def test_the_aca_stays_until_relieved(net):
    await net.play(*STAFFED, "Celia: /aca resources", "Dmitri: take")
    assert (await net.say("Celia", "/aca another matter")).code("103").people == {"Dmitri"}
    await net.say("Bruno", "take aca")
    assert net.holder("aca") == "Dmitri"


async def test_the_aca_removes_an_ic_only_after_talking_and_it_is_flagged_for_review(net):
    await net.play(*GOING, "Noor: yes", "Farid: /aca doubts about the IC", "Dmitri: take")
    assert (await net.say("Dmitri", "/callout remove unsafe night tasks")).saying("must talk with Celia")
    assert net.holder("ic") == "Celia"
    out = await net.say("Dmitri", "1")
    assert out.saying("board review").people >= {"Celia", "Imani", "Farid"}
    assert out.code("102").people == {"Bruno", "Dmitri"}
    assert out.to("Noor").saying("WAIT")
    assert (await net.say("Celia", "take ic")).saying("removed from command")


async def test_a_suspended_certification_lasts_into_later_incidents_until_restored(net):
    await net.play(
        *STAFFED,
        "Farid: /aca doubts",
        "Dmitri: take",
        "Dmitri: /callout decertify Celia",
        "Farid: /callout close",
    )
    assert (await net.play(CALLOUT)).code("102").people == {"Bruno", "Dmitri"}
    await net.say("Wade", "/callout recertify Celia")
    assert (await net.wait("5m")).code("102").people == ICS


async def test_a_ruling_is_logged_and_reaches_the_officers(net):
    await net.play(*STAFFED, "Celia: /aca resources", "Dmitri: take")
    assert (await net.say("Dmitri", "/callout ruling the dogs stay here")).saying(
        "the dogs stay here"
    ).people == {"Avery", "Celia", "Farid"}


async def test_999_activates_the_aca_who_must_approve_every_commitment(net):
    out = await net.say("Avery", "/callout 999 Flooding in Madison")
    assert (out.code("999").people, out.code("103").people) == (EVERYONE, {"Bruno", "Dmitri"})
    out = await net.play(
        "Dmitri: take", "Avery: /callout 332", "Celia: take", "Quinn: yes", "Avery: /callout authorize VDEM"
    )
    assert not out.saying("GO: ")
    assert (await net.say("Dmitri", "/callout approve")).saying("GO: ").people == {"Celia", "Quinn"}
    assert not (await net.play("Avery: /callout 333", "Noor: yes")).saying("GO: ")


async def test_the_first_gdo_is_paged_then_the_others_at_5_then_dispatch_runs_the_group_at_10(net):
    await net.play("Avery: /callout 331", "Farid: take", "Lev: ack", "Mina: ack")
    out = await net.wait("10m")
    assert {f"{page.at:%H:%M}" for page in out.to("Kira")} == {"17:25"}
    assert out.at("17:30").saying("You run BRMRG").saying("434-555-0112").people == {"Farid"}
    assert not out.saying("You run SMRG")
    assert (await net.say("Kira", "still polling")).to("Farid").saying("no longer run it")
    assert net.incident().groups["BRMRG"].gdo == net.member("Kira").id


async def test_dispatch_may_name_anyone_in_a_group_as_its_gdo(net):
    await net.play(*STAFFED, "Farid: /callout assign gdo Noor", "Noor: 2 FTM")
    assert net.incident().groups["BRMRG"].report.counts == {"FTM": 2}


async def test_the_old_holder_keeps_a_duty_until_the_new_one_accepts_its_briefing(net):
    await net.play(*GOING, "Noor: enroute")
    offer = (await net.say("Farid", "/callout handover ds Elena base calls at 2300")).to("Elena").via("slack")
    assert all(words in offer.text for words in ("base calls at 2300", "IC Celia Marchetti", "1 en route"))
    assert (await net.wait("10m")).to("Farid").saying("has not accepted")
    assert net.holder("ds") == "Farid"
    await net.say("Elena", offer.button("Take DS"))
    assert net.holder("ds") == "Elena"


async def test_a_hand_over_can_be_declined_and_must_go_to_someone_qualified(net):
    await net.play(*STAFFED)
    assert (await net.say("Farid", "/callout handover Noor")).saying("not qualified")
    await net.say("Farid", "/callout handover Elena")
    assert (await net.say("Elena", "pass")).to("Farid").saying("You are still the DS")


async def test_a_ds_with_nobody_in_mind_pages_for_relief(net):
    await net.play(*STAFFED)
    assert (await net.say("Farid", "/callout handover")).code("106").people == DSS - {"Farid"}
    await net.wait("20m")
    assert net.holder("ds") == "Farid"
    await net.say("Greta", "take")
    assert net.holder("ds") == "Greta"


async def test_a_gr_must_be_on_scene_and_hands_over_before_leaving(net):
    await net.play(*GOING)
    assert (await net.say("Noor", "take gr")).saying("not on scene")
    await net.play("Noor: onscene", "Otis: onscene", "Noor: take gr")
    out = await net.say("Noor", "homeward")
    assert out.to("Noor").saying("without handing over")
    assert out.to("Otis").saying("needs a GR")
    assert net.incident().groups["BRMRG"].gr is None


@pytest.mark.parametrize(("giver", "taker", "word"), [("Celia", "Bruno", "yes"), ("Gale", "Kira", "ok")])
async def test_a_plain_yes_accepts_a_hand_over(net, giver, taker, word):
    await net.play(*GOING, f"{giver}: /callout handover {taker}")
    assert (await net.wait("10m")).to(giver).saying("has not accepted")
    assert (await net.say(taker, word)).to(giver).saying("You are no longer")


async def test_an_ic_who_can_no_longer_go_keeps_command_until_another_is_found(net):
    await net.play(*GOING)
    out = await net.say("Celia", "can't make it")
    assert out.code("102").people == {"Bruno", "Dmitri"}
    assert out.saying("in command until").people >= {"Celia", "Avery", "Farid"}
    await net.say("Dmitri", "I can be IC")
    assert net.holder("ic") == "Dmitri"


async def test_an_ic_who_leaves_the_scene_has_command_offered_to_one_who_stays(net):
    await net.play(*GOING, "Dmitri: onscene", "Celia: onscene")
    await net.say("Celia", (await net.say("Dmitri", "homeward")).to("Celia").button("Take IC"))
    assert net.holder("ic") == "Celia"


async def test_an_aca_who_takes_command_on_scene_is_paged_a_relief(net):
    await net.play(*GOING, "Celia: /aca resources", "Dmitri: take")
    assert (await net.say("Dmitri", "onscene")).code("103").people == {"Bruno"}
