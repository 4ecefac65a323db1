"""Everyone in a car counts, and nobody is moved towards safety on a guess."""

import pytest

from tests.rules.cast import AT_BASE, GDOS_ACK


@pytest.mark.parametrize(
    ("step", "riders"),
    [
        ("Otis: grabbing petra then heading out", ["Otis", "Petra"]),
        ("Quinn: omw, have Rosa and Silas", ["Quinn", "Rosa", "Silas"]),
        ("Tess: me and Jonas are on the way", ["Tess", "Jonas"]),
        ("Uri: leaving now w/ Vera", ["Uri", "Vera"]),
        ("Mina: Vera is driving up by herself, left 10 min ago", ["Vera"]),
        ("Otis: omw, tell Celia", ["Otis"]),
    ],
)
async def test_those_named_in_a_departure_are_on_the_road(net, step, riders):
    await net.play(*AT_BASE, step)
    assert sorted(net.incident().at("en route")) == sorted(net.member(name).id for name in riders)


async def test_guests_count_and_are_named_at_the_close(net):
    await net.play(*AT_BASE, "Kira: omw with my husband and 2 new people")
    assert len(net.incident().car_of(net.member("Kira").id).guests) == 3
    assert not net.incident().attention
    assert (await net.say("Farid", "/callout close")).saying("husband (with Kira O'Dowd)")


async def test_a_guest_who_is_left_behind_is_still_accounted_for(net):
    await net.play(
        *AT_BASE, "Noor: omw with Dana Whitfield", "Noor: onscene", "Celia: /callout find 1", *GDOS_ACK
    )
    assert (await net.say("Noor", "/callout homeward alone")).to("Gale").saying("Dana Whitfield")
    await net.play("Noor: home", "Celia: home")
    assert (await net.say("Farid", "/callout close")).saying("Not closed").saying("Dana Whitfield")


async def test_soon_after_arriving_a_rider_leaves_with_the_driver(net):
    await net.play(*AT_BASE, "Otis: onscene with Petra", "wait 1h", "Otis: homeward")
    assert net.responder("Petra").place == "homeward"


@pytest.mark.parametrize(
    ("answer", "place"),
    [
        ("wait 1m", "on scene"),
        ("Otis: N", "on scene"),
        ("Otis: Y", "home"),
        ("Petra: homeward with Otis", "home"),
    ],
)
async def test_after_two_hours_a_rider_leaves_with_the_driver_only_if_one_of_them_says_so(net, answer, place):
    await net.play(*AT_BASE, "Otis: onscene with Petra", "wait 10h")
    assert (await net.say("Otis", "homeward")).to("Otis").saying("Are they in your car?")
    await net.play(answer, "wait 50m", "Otis: home")
    assert net.responder("Petra").place == place


async def test_a_driver_who_never_left_does_not_speak_for_those_who_were_to_ride(net):
    await net.play(*AT_BASE, "Noor: /callout team with Petra", "Noor: home")
    assert "may be driving: Petra Kovac" in await net.standing()


@pytest.mark.parametrize(
    "words", ["home for everyone", "onscene for team 2", "homeward for all BRMRG", "home for bob"]
)
async def test_a_for_that_names_nobody_known_never_means_the_sender(net, words):
    await net.play(*AT_BASE, "Farid: /callout enroute")
    await net.play(f"Celia: /callout {words}", f"Farid: /callout {words}")
    assert (net.responder("Celia").place, net.responder("Farid").place) == ("on scene", "en route")


async def test_dispatch_hears_of_a_car_that_cannot_be_paged(net):
    await net.play(*AT_BASE, "Wade: /callout member add Yara Novak group=BRMRG level=FTM")
    assert (
        (await net.say("Gale", "/callout enroute for Yara"))
        .to("Farid")
        .saying("Nobody in this car can be paged")
    )
    out = await net.say("Celia", "/callout find 1")
    assert out.to("Celia").saying("I CANNOT PAGE Yara Novak")
    assert not out.saying("444 sent")


async def test_a_rider_who_is_picked_up_on_the_way_or_named_in_a_yes_is_recorded(net):
    await net.play(*AT_BASE, "Noor: omw", "Noor: picked up Imani", "Rosa: yes, riding with Silas")
    assert net.responder("Imani").place == "en route"
    assert net.responder("Silas").team == net.responder("Rosa").team is not None


async def test_a_bare_verb_with_for_is_about_the_person_named(net):
    await net.play(*AT_BASE, "Otis: omw", "Gale: homeward for Otis")
    assert (net.responder("Otis").place, net.responder("Gale").place) == ("homeward", "ready")


@pytest.mark.parametrize(
    "steps",
    [
        ["heading home, Petra is staying"],
        ["heading home, Petra still out"],
        ["heading home, Petra is riding with Uri"],
        ["/callout homeward Petra stayed for the debrief"],
        ["heading home", "Petra is staying"],
        ["heading home", "oops Petra is not with me"],
    ],
)
async def test_a_rider_whom_the_driver_speaks_of_apart_is_not_taken_home(net, steps):
    await net.play(*AT_BASE, "Noor: omw with Petra", "Noor: here", *(f"Noor: {step}" for step in steps))
    await net.play("wait 30m", "Noor: home")
    assert net.responder("Petra").place == "on scene"


async def test_a_rider_who_is_spoken_of_on_the_way_in_stays_in_the_car(net):
    await net.play(*AT_BASE, "Noor: omw with Petra", "Noor: /callout checkin Petra says hi")
    assert net.responder("Petra").team == net.responder("Noor").team
    await net.play("Noor: here", "Noor: Y")
    assert net.responder("Petra").place == "on scene"


@pytest.mark.parametrize(
    "doubt",
    ["Petra: Im not with Otis, driving myself", "Otis: Petra wasnt at her house, going on without her"],
)
async def test_after_unread_words_by_or_about_a_rider_the_driver_is_asked(net, doubt):
    await net.play(*AT_BASE, "Otis: omw with Petra", doubt, "Farid: seen all")
    assert (await net.say("Otis", "on scene")).to("Otis").saying("Petra Kovac, whom I still have en route")
    assert (await net.wait("80m")).to("Farid").saying("OVERDUE: Petra")


@pytest.mark.parametrize(("answer", "place"), [("Y", "home"), ("N", "homeward"), ("", "homeward")])
async def test_a_rider_who_wrote_of_trouble_is_home_only_if_someone_says_so(net, answer, place):
    await net.play(*AT_BASE, "Otis: omw with Petra", "Celia: /callout find 1", "Otis: ack")
    await net.play("Petra: Otis dropped me at the park and ride, my car wont start", "Farid: seen all")
    await net.play("wait 20m", "Otis: home", *[f"Otis: {answer}"] * bool(answer))
    assert (net.responder("Otis").place, net.responder("Petra").place) == ("home", place)


@pytest.mark.parametrize(
    "steps",
    [
        ["leaving with Otis eta 1900"],
        ["Otis and I are in the car, eta 1900"],
        ["yes, Otis is riding with me", "omw"],
        ["yes, leaving 1800 with Otis", "omw"],
    ],
)
async def test_a_rider_named_before_leaving_is_turned_around_with_the_driver(net, steps):
    await net.play(*AT_BASE, *(f"Noor: {step}" for step in steps))
    assert (await net.play("Celia: /callout find 1")).code("444").people == {"Noor", "Otis"}


async def test_dispatch_is_told_who_is_home_only_on_a_drivers_word(net):
    await net.play(
        *AT_BASE, "Quinn: omw with Rosa", "Celia: /callout find 1", *GDOS_ACK, "Celia: home", "Quinn: ack"
    )
    assert (await net.say("Quinn", "home")).to("Farid").saying("not confirmed: Rosa Delgado")


@pytest.mark.parametrize("words", ["omw in my own truck eta 1930", "/callout enroute separately"])
async def test_a_rider_who_is_in_their_own_car_must_answer_the_444_themselves(net, words):
    await net.play(*AT_BASE, "Quinn: leaving with Silas eta 1900", f"Silas: {words}")
    await net.play("Celia: /callout find 1", "Quinn: ack")
    assert (await net.wait("5m")).code("444").people == {"Silas"}


async def test_a_driver_in_their_own_truck_keeps_their_riders(net):
    await net.play(*AT_BASE, "Quinn: leaving with Silas", "Quinn: omw in my own truck")
    assert net.responder("Silas").team == net.responder("Quinn").team


async def test_a_rider_who_was_left_at_base_is_put_back_there(net):
    await net.play(*AT_BASE, "Noor: omw with Petra", "Noor: onscene", "Noor: heading home")
    await net.say("Petra", "I'm still at base, Noor left without me")
    assert (net.responder("Noor").place, net.responder("Petra").place) == ("homeward", "on scene")


TURNED_WITH_PETRA = (
    *AT_BASE,
    "Otis: enroute with Petra",
    "Celia: /callout find 1",
    "Otis: homeward",
    "wait 40m",
)


@pytest.mark.parametrize(
    "words", ["will be in 15", "eta 1900", "almost", "nearly, just getting gas", "Y in 10 min"]
)
async def test_a_rider_who_does_not_agree_to_being_home_holds_the_close(net, words):
    await net.play(*TURNED_WITH_PETRA, "Celia: home", *GDOS_ACK, "Otis: home", f"Petra: {words}")
    assert (await net.say("Farid", "/callout close")).saying("Not closed").saying("Petra Kovac")


async def test_a_riders_thanks_hold_nothing_and_whoever_closes_hears_who_has_not_confirmed(net):
    await net.play(*TURNED_WITH_PETRA, "Celia: home", *GDOS_ACK, "Otis: home", "Petra: goodnight")
    out = await net.say("Farid", "/callout close")
    assert out.code("888")
    assert out.to("Farid").saying("not confirmed: Petra Kovac")


async def test_a_driver_can_take_back_a_home_that_covered_the_car(net):
    out = await net.play(*TURNED_WITH_PETRA, "Otis: home")
    assert out.to("Otis").saying("If the others are not home yet, reply HOME ALONE")
    await net.say("Otis", "home alone")
    assert (net.responder("Otis").place, net.responder("Petra").place) == ("home", "homeward")


@pytest.mark.parametrize("words", ["driving myself home from here", "got my car, heading home"])
async def test_a_rider_who_reports_the_way_home_again_may_have_a_car_of_their_own(net, words):
    await net.play(*TURNED_WITH_PETRA, f"Petra: {words}", "Otis: home")
    assert (net.responder("Otis").place, net.responder("Petra").place) == ("home", "homeward")


async def test_two_who_set_out_apart_are_not_brought_home_by_one(net):
    await net.play(
        *AT_BASE, "Otis: enroute", "Petra: enroute", "Otis: here with Petra", "Celia: /callout find 1"
    )
    await net.play("Otis: homeward", "Otis: home")
    assert (net.responder("Otis").place, net.responder("Petra").place) == ("home", "homeward")


@pytest.mark.parametrize(
    "words", ["omw, riding with Otis", "Otis picked me up, on our way", "me and Otis are omw"]
)
async def test_whoever_writes_as_a_passenger_does_not_bring_the_driver_home(net, words):
    await net.play(*AT_BASE, f"Petra: {words}", "Celia: /callout find 1", "Petra: homeward", "Petra: home")
    assert (net.responder("Petra").place, net.responder("Otis").place) == ("home", "homeward")


async def test_unread_words_at_base_keep_a_rider_there(net):
    await net.play(*AT_BASE, "Otis: onscene with Petra", "Celia: /callout find 1")
    out = await net.play("Petra: im staying, Otis is heading home", "Otis: homeward")
    assert out.to("Otis").saying("Are they in your car?")
    assert net.responder("Petra").place == "on scene"


async def test_the_driver_of_somebody_else_is_not_seated(net):
    await net.play(*AT_BASE, "Otis: onscene with Petra", "Quinn: onscene")
    await net.say("Otis", "leaving, Petra is riding back with Quinn")
    assert [net.responder(name).place for name in ("Petra", "Quinn")] == ["on scene", "on scene"]


@pytest.mark.parametrize(
    ("words", "guests"), [("grabbed Marnie, rolling", ["Marnie"]), ("omw, taking Skyline", [])]
)
async def test_a_stranger_who_is_fetched_is_a_guest_and_a_road_is_not(net, words, guests):
    await net.play(*AT_BASE, f"Otis: {words}")
    assert net.incident().car_of(net.member("Otis").id).guests == guests


async def test_a_no_who_then_joins_a_car_holds_the_close(net):
    await net.play(*AT_BASE, "Quinn: N", "Quinn: actually im jumping in with Otis")
    assert (await net.say("Celia", "/callout find 1")).to("Celia").saying("Quinn Adeyemi")


async def test_an_ok_that_repeats_the_order_to_go_home_is_no_arrival(net):
    await net.play(*AT_BASE, "Otis: omw", "wait 30m", "Celia: /callout find 1", "Otis: ok home")
    assert net.responder("Otis").place != "home"


async def test_whoever_joins_a_reported_car_may_be_its_driver(net):
    await net.play(*AT_BASE, "Petra: omw", "Otis: omw with Petra", "Celia: /callout find 1")
    await net.play("Petra: homeward", "Petra: home")
    assert net.responder("Otis").place == "homeward"


async def test_riders_in_a_report_that_came_late_are_still_tracked(net):
    await net.play(
        *AT_BASE, "wait 20m", "Otis: enroute", "Otis (sms, sent 15m ago): grabbed Petra and Dale, rolling"
    )
    car = net.incident().car_of(net.member("Otis").id)
    assert (net.responder("Petra").place, car.guests) == ("en route", ["Dale"])


async def test_a_guest_stays_in_the_car_when_a_passenger_is_dropped_off(net):
    await net.play(*AT_BASE, "Petra: Otis and Marnie piccked me up, on our way", "Celia: /callout find 1")
    await net.play("Petra: homeward", "Petra: home")
    car = net.incident().car_of(net.member("Otis").id)
    assert (car.place, car.guests) == ("homeward", ["Marnie"])


async def test_a_rider_still_on_the_road_is_not_taken_to_offer_for_another_search(net):
    await net.play(*TURNED_WITH_PETRA, "Avery: /callout 333 new Missing child, Sherando", "Otis: home")
    out = await net.say("Petra", "22 min to my place")
    assert out.to("Farid").saying("MAY BE OUT, Petra Kovac")
    assert net.responder("Petra", 2).status is None


@pytest.mark.parametrize(
    ("step", "out"),
    [
        ("Gale: Otis and Petra left, Noor is following in her own car", ["Otis", "Petra", "Noor"]),
        ("Petra: omw, following Otis", ["Petra", "Otis"]),
        ("Lev: SMRG is rolling, Quinn driving with Rosa and Silas", ["Quinn", "Rosa", "Silas"]),
        ("Mina: TSAR en route, Tess plus 2 eta 1930", ["Tess"]),
        ("Quinn: me rosa and silas leaving now", ["Quinn", "Rosa", "Silas"]),
        ("Otis: omw, Noor is following later", ["Otis"]),
    ],
)
async def test_everyone_whom_a_departure_puts_on_the_road_is_turned_around(net, step, out):
    await net.play(*AT_BASE, step)
    assert (await net.say("Celia", "/callout find 1")).code("444").people == set(out)


async def test_a_rider_who_parts_from_a_car_that_must_turn_around_is_still_chased(net):
    await net.play(*AT_BASE, "Noor: enroute with Petra", "Noor: Petra has the zarf", "Celia: /callout find 1")
    await net.say("Petra", "checkin")
    assert (await net.wait("12m")).to("Petra").code("444")


@pytest.mark.parametrize(
    "words", ["enroute, dropping Petra at base", "omw, dropping Petra off at base then parking"]
)
async def test_someone_who_is_to_be_dropped_at_base_is_in_the_car(net, words):
    await net.play(*AT_BASE, f"Noor: {words}")
    assert [net.responder(name).place for name in ("Noor", "Petra")] == ["en route", "en route"]


async def test_guests_who_are_not_home_after_all_become_their_gdos(net):
    await net.play(*AT_BASE, "Noor: enroute with 2 friends", "Celia: /callout find 1", "Noor: homeward")
    await net.play("Noor: home", "Noor: home alone")
    assert [(team.size, team.place) for team in net.incident().groups["BRMRG"].counted] == [(2, "homeward")]


async def test_a_gdos_follower_is_in_a_car_of_her_own(net):
    await net.play(*AT_BASE, "Lev: /callout enroute for SMRG Quinn left, Rosa following in her own car")
    await net.play("Celia: /callout find 1", "Quinn: ack")
    assert (net.responder("Quinn").place, net.responder("Rosa").place) == ("homeward", "en route")


async def test_riders_in_a_late_report_go_to_a_person_if_the_car_has_been_at_base_since(net):
    await net.play(*AT_BASE, "wait 20m", "Noor: onscene", "Noor: homeward")
    out = await net.play("Noor (sms, sent 15m ago): enroute with Petra")
    assert out.to("Farid").saying("enroute with Petra")
    assert net.responder("Petra").place == "ready"


THREE_HOMEWARD = (*AT_BASE, "Noor: enroute with Petra and Otis", "Celia: /callout find 1", "Noor: homeward")


@pytest.mark.parametrize(
    ("steps", "left"),
    [
        (["Noor: all home except Petra"], "Petra"),
        (["Petra: got out at the Sheetz, waiting for my sister", "Noor: all home"], "Petra"),
        (["Otis: both home"], "Noor"),
        (["Noor: home, just me"], "Otis"),
    ],
)
async def test_a_home_for_the_whole_car_leaves_out_whoever_is_in_doubt(net, steps, left):
    await net.play(*THREE_HOMEWARD, *steps)
    assert net.responder(left).place == "homeward"


async def test_someone_who_was_not_in_a_car_that_was_turned_around_is_told_to_stay(net):
    await net.play(*AT_BASE, "Noor: enroute with Petra", "Celia: /callout 444 BRMRG")
    assert (await net.say("Noor", "/callout enroute alone")).to("Petra").saying("Stay where you are")


async def test_a_rider_whom_a_yes_will_bring_leaves_with_the_driver(net):
    await net.play(*AT_BASE, "Silas: no car tonight", "Rosa: yes I'll bring Silas", "Rosa: we're leaving now")
    assert net.responder("Silas").place == "en route"


async def test_a_name_in_a_yes_that_is_not_seated_is_asked_about(net):
    assert (await net.play(*AT_BASE, "Noor: yes, Kira too")).to("Noor").saying("Kira O'Dowd is not counted")


@pytest.mark.parametrize(
    "steps",
    [
        ["Quinn: heading home, Eli is staying to help with the carryout", "Quinn: home"],
        ["Quinn: homeward", "Quinn: home. Eli took the truck on to his place", "Quinn: Y"],
        ["Quinn: homeward", "Quinn: dropped him at his truck, he has another hour to drive", "Quinn: home"],
    ],
)
async def test_a_guest_who_may_have_left_the_car_becomes_the_gdos(net, steps):
    await net.play(*AT_BASE, "Quinn: enroute with Eli", "Quinn: onscene", *steps)
    assert net.responder("Quinn").place == "home"
    assert [team.words.split(",")[0] for team in net.incident().groups["SMRG"].counted] == ["Eli"]


async def test_a_rider_who_is_only_him_in_unread_words_is_not_brought_home(net):
    await net.play(
        *TURNED_WITH_PETRA, "Otis: dropped her at the park and ride, she's driving herself", "Otis: home"
    )
    assert net.responder("Petra").place == "homeward"


async def test_the_board_names_whoever_is_still_in_an_overdue_car(net):
    await net.play(*AT_BASE, "Petra: omw, riding with Otis", "Celia: /callout find 1", "Petra: homeward")
    await net.play("Petra: home", "wait 80m")
    assert "Check-in from Otis Greer's car" in net.board
