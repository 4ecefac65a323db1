import pytest

from tests.rules.cast import GDOS, GOING, REPORTED, STAFFED


def report(net, group="BRMRG"):
    return net.incident().groups[group].report


async def test_a_group_report_is_echoed_and_reaches_dispatch_and_the_board(net):
    await net.play(*STAFFED)
    out = await net.say("Gale", "1 IC (Celia Marchetti), 2 FTL 3 FTM leaving 1830, eta 2000, until 0600")
    reading = "1 IC (Celia Marchetti), 2 FTL, 3 FTM, leaving 18:30, ETA 20:00, until Sun 06:00"
    assert out.saying(reading).people == {"Gale", "Farid"}
    await net.wait("5s")
    assert reading in net.board


async def test_a_report_can_come_by_form(net):
    await net.play(*STAFFED)
    await net.say(
        "Gale", "/callout report", fields={"is": "Elena, Avery", "ftm": "3", "cq": "0", "leaving": "1830"}
    )
    assert (report(net).counts, report(net).names) == ({"IS": 2, "FTM": 3}, ["Elena", "Avery"])
    assert (await net.say("Gale", "/callout report", fields={"ftm": "some"})).saying(
        "FTM must be a whole number"
    )


async def test_a_correction_changes_only_what_it_names(net):
    await net.play(*REPORTED, "Gale: Correction: 4 FTM, not 3")
    assert report(net).counts == {"FTL": 2, "FTM": 4}


async def test_dispatch_is_asked_which_group_its_counts_are_for(net):
    await net.play(*STAFFED)
    question = await net.say("Farid", "/avail 2 FTM")
    await net.say("Farid", question.button("TSAR"))
    assert report(net, "TSAR").counts == {"FTM": 2}


async def test_members_answers_roll_up_into_a_draft_that_the_gdo_confirms_in_one_tap(net):
    await net.play(
        *STAFFED,
        "Gale: ack",
        "Noor: yes eta 1900",
        "Otis: Y",
        "Petra: no, sick kid",
        "Imani: maybe",
        "Otis: yes",
    )
    digest = (await net.wait("5m")).to("Gale")
    assert len(digest) == 1
    assert '"no, sick kid"' in digest.text
    await net.say("Gale", digest.button("Confirm"))
    assert (report(net).counts, report(net).names) == ({"IC": 1, "FTM": 2}, ["Celia Marchetti"])


async def test_nobody_is_counted_twice(net):
    await net.play(*STAFFED, "Noor: yes", "Gale: 3 FTM", "Otis: yes")
    assert (await net.say("Noor", "/board")).saying("Available: 3 FTM.")


async def test_nobody_is_a_report(net):
    await net.play(*REPORTED)
    assert report(net, "TSAR").counts == {}
    assert not (await net.wait("2h")).to("Mina")


async def test_a_gdos_own_no_is_not_the_groups_report(net):
    await net.play(*STAFFED)
    assert (await net.say("Gale", "can't make it")).saying("BRMRG's report is due at 17:50")
    assert report(net) is None


async def test_the_gdo_is_reminded_at_half_time_and_when_due_then_dispatch_is_told_every_10_minutes(net):
    await net.play(*STAFFED, "Gale: ack", "Lev: nobody", "Mina: nobody", "wait 5m")
    out = (await net.wait("46m")).saying("BRMRG's report")
    assert [f"{m.at:%H:%M}" for m in out.to("Gale")] == ["17:35", "17:50", "18:00", "18:10"]
    assert [f"{m.at:%H:%M}" for m in out.to("Farid")] == ["17:50", "18:00", "18:10"]
    await net.say("Gale", "1 FTL")
    assert not (await net.wait("1h")).saying("BRMRG's report")


async def test_a_gdo_records_what_a_member_said_by_phone(net):
    await net.play(*GOING)
    assert (await net.say("Mina", "/avail for Vera yes eta 2000")).to("Vera").saying("GO: ")


async def test_a_car_has_riders_an_estimated_then_an_actual_departure_and_an_eta_that_changes(net):
    await net.play(*GOING)
    out = await net.say("Noor", "/callout team with Otis and Petra leaving 1800 eta 1930")
    assert out.saying(
        "Noor Rahimi, Otis Greer and Petra Kovac: planned, leaving 18:00, ETA 19:30"
    ).people == {"Noor", "Gale", "Farid"}
    out = await net.play("wait 45m", "Noor: enroute")
    assert out.saying("en route, left 18:05, ETA 19:30").people == {"Noor", "Gale", "Farid"}
    assert (await net.say("Otis", "running 15 late")).saying("ETA 19:45").people == {"Otis", "Gale", "Farid"}


async def test_arrivals_and_departures_reach_the_gdo_of_each_rider_and_dispatch(net):
    await net.play(*GOING, "Noor: enroute with Rosa")
    for words in ("on scene", "homeward", "home"):
        assert (await net.say("Noor", words)).saying(f"Rosa Delgado: {words}").people == {
            "Noor",
            "Gale",
            "Lev",
            "Farid",
        }


async def test_a_rider_who_is_not_on_the_roster_is_kept_as_a_guest(net):
    await net.play(*GOING)
    out = await net.say("Noor", "/callout enroute with Otsi, eta 1900")
    assert out.to("Noor").saying("Did you mean Otis?")
    assert net.incident().teams[1].guests == ["Otsi"]


async def test_naming_another_rider_adds_them_and_drops_nobody(net):
    await net.play(*GOING, "Noor: enroute with Otis", "Noor: enroute with Petra")
    assert len(net.incident().teams[1].members) == 3


async def test_a_rider_dropped_at_home_does_not_bring_the_driver_home(net):
    await net.play(*GOING, "Noor: enroute with Otis", "Otis: onscene", "Noor: homeward", "Otis: home")
    assert (net.responder("Noor").place, net.responder("Otis").place) == ("homeward", "home")


async def test_a_driver_who_left_alone_can_put_the_riders_back_on_scene(net):
    await net.play(*GOING, "Noor: enroute with Otis", "Noor: onscene")
    await net.say("Noor", (await net.say("Noor", "homeward")).to("Noor").button("Just me"))
    assert (net.responder("Noor").place, net.responder("Otis").place) == ("homeward", "on scene")


async def test_a_car_is_prompted_hourly_and_is_overdue_15_minutes_later(net):
    await net.play(*GOING, "Noor: enroute")
    assert (await net.wait("1h")).at("18:20").saying("Check in").people == {"Noor"}
    await net.play("wait 5m", "Noor: ok")
    out = await net.wait("75m")
    assert out.at("19:25").saying("Check in").people == {"Noor"}
    assert out.at("19:40").saying("OVERDUE: Noor Rahimi (434-555-0115)").people == {"Gale", "Farid"}
    assert (await net.say("Noor", "checkin")).saying("No longer overdue").people == {"Gale", "Farid"}


async def test_a_car_is_overdue_30_minutes_past_its_eta(net):
    await net.play(*GOING, "Noor: enroute eta 1740")
    assert {f"{m.at:%H:%M}" for m in (await net.wait("55m")).saying("OVERDUE: ")} == {"18:10"}


async def test_check_ins_go_on_for_the_drive_home_and_stop_on_scene(net):
    await net.play(*GOING, "Noor: enroute", "Noor: onscene")
    assert not (await net.wait("3h")).to("Noor")
    assert (await net.play("Noor: homeward", "wait 1h")).to("Noor").saying("Check in,")


async def test_someone_on_the_road_who_says_no_is_still_tracked(net):
    await net.play(*GOING, "Noor: enroute")
    assert (await net.say("Noor", "can't make it after all")).to("Gale", "Farid").saying("still tracked")
    assert (await net.say("Farid", "/callout close")).saying("Noor Rahimi")


async def test_the_log_keeps_pages_answers_decisions_and_calls_with_time_and_author(net):
    await net.play(
        *STAFFED,
        "wait 1m",
        "Noor: yes",
        "Farid: /callout call Sheriff: two more teams",
        "Noor: /callout log gate code 12",
    )
    text = (await net.say("Farid", "/callout log")).text
    for entry in (
        "17:20 Avery Lindqvist: 333 Full callout",
        "17:20 Celia Marchetti: Celia Marchetti is the IC",
        "17:21 Noor Rahimi: Noor Rahimi: available",
        "17:21 Farid Haddad: Sheriff: two more teams",
        "Noor Rahimi: gate code 12",
    ):
        assert entry in text


async def test_the_cdo_talks_to_base_every_6_hours_counted_from_the_last_talk(net):
    await net.play(*GOING)
    assert (await net.wait("6h")).at("23:20").saying("Talk to base").people == {"Farid"}
    await net.play("wait 1h", "Farid: /callout call base: nothing new")
    assert [f"{m.at:%H:%M}" for m in (await net.wait("6h")).saying("Talk to base")] == ["06:20"]


async def test_the_groups_are_updated_daily_medcom_if_it_raised_the_alert_and_the_ar_reports_each_shift(net):
    await net.play(*GOING)
    out = await net.wait("24h")
    assert out.saying("daily update").people == {"Farid"}
    assert [f"{m.at:%H:%M} {m.to}" for m in out.saying("shift report")] == [
        "05:20 Celia Marchetti",
        "17:20 Celia Marchetti",
    ]
    assert not out.saying("MEDCOM")
    assert (await net.play("Avery: /callout form alerted_by=UVA Medcom", "wait 24h")).saying(
        "Update MEDCOM"
    ).people == {"Farid"}


async def test_a_change_of_directions_goes_to_the_groups_and_everyone_travelling(net):
    await net.play(*GOING, "Noor: enroute", "Rosa: yes", "Otis: onscene", "Tess: maybe")
    out = await net.say("Celia", "/callout form directions=Upper lot now")
    assert out.saying("Update: ").saying("Upper lot now").people == GDOS | {"Noor", "Rosa", "Farid"}


async def test_an_equipment_request_stays_open_until_its_courier_arrives(net):
    await net.play(*GOING)
    assert (await net.say("Celia", "/callout need two litters")).saying("two litters").people == GDOS | {
        "Farid"
    }
    assert (await net.wait("2h")).saying("still open").people == {"Farid"}
    await net.play("Lev: /callout courier 1 Rosa", "Rosa: enroute")
    assert (await net.say("Rosa", "onscene")).saying("is filled").people >= {"Celia", "Farid"}
    assert not (await net.wait("4h")).saying("still open")


async def test_the_press_is_referred_upwards_or_given_an_approved_statement(net):
    await net.play(*GOING)
    assert (await net.say("Gale", "/callout press we found him")).saying("Refer the press to dispatch: Farid")
    assert (await net.say("Farid", "/callout press")).saying("Refer the press to Celia")
    request = await net.say("Farid", "/callout press Teams are searching tonight")
    assert (await net.say("Farid", "/callout press")).saying("No statement is approved")
    await net.say("Celia", request.button("Approve"))
    assert (await net.say("Farid", "/callout press")).saying('give out: "Teams are searching tonight"')


async def test_the_ds_may_leave_dispatch_unstaffed_with_a_status_and_a_number(net):
    await net.play(*GOING, "Farid: /callout assign cdo Uri")
    out = await net.say("Farid", "/callout unstaffed search resumes at 0600")
    assert out.saying("resumes at 0600").saying("434-555-0106").people >= GDOS
    assert (await net.say("Noor", "enroute")).people == {"Noor", "Gale", "Farid"}
    await net.say("Farid", "/callout unstaffed off")
    assert (await net.say("Otis", "enroute")).people == {"Otis", "Gale", "Uri"}


async def test_the_board_is_one_message_that_stays_current(net):
    await net.play(*STAFFED, "Gale: 2 FTL", "Noor: enroute eta 1900", "wait 31m")
    assert len({m.ref for m in net.simulation.sent if m.text.startswith("BOARD") and m.via == "slack"}) == 1
    for fact in (
        "IC Celia Marchetti",
        "BRMRG (GDO Gale Whitlock): 2 FTL",
        "Noor Rahimi: en route",
        "report OVERDUE since 17:50",
    ):
        assert fact in net.board


@pytest.mark.parametrize(
    "words",
    [
        "/callout enroute Otis, Petra eta 1900",
        "on my way, Otis and Petra are riding with me",
        "omw, picking up otis and petra",
    ],
)
async def test_riders_are_read_however_they_are_named(net, words):
    await net.play(*GOING, f"Noor: {words}")
    assert (await net.say("Celia", "/callout find 1")).code("444").people == {"Noor", "Otis", "Petra"}


async def test_a_rider_can_join_a_car_and_a_name_that_was_not_counted_is_pointed_out(net):
    await net.play(*GOING, "Noor: enroute with Petra", "Otis: riding with Noor")
    assert [len(team.members) for team in net.incident().cars_at("en route")] == [3]
    assert (await net.say("Rosa", "enroute, will meet Silas at the store")).saying(
        "Silas Boone is not counted"
    )


async def test_a_bare_name_never_brings_the_sender_home(net):
    await net.play(*GOING, "Otis: omw", "Gale: omw", "Gale: /callout home Otis")
    assert (net.responder("Otis").place, net.responder("Gale").place) == ("home", "en route")


async def test_a_gdo_who_was_counted_in_a_car_that_they_only_reported_can_get_out(net):
    await net.play(*GOING)
    await net.say("Gale", (await net.say("Gale", "/callout enroute Petra")).button("not in that car"))
    assert (net.responder("Petra").place, net.responder("Gale").place) == ("en route", "ready")


@pytest.mark.parametrize(
    "words",
    ["home to get my pack then coming", "going home to get my pack", "/callout enroute, stopping home first"],
)
async def test_an_errand_at_home_does_not_end_tracking(net, words):
    await net.play(*GOING, "Quinn: omw", f"Quinn: {words}")
    assert net.responder("Quinn").place == "en route"


@pytest.mark.parametrize("words", ["onscene", "I'm staying on scene"])
async def test_a_rider_who_stayed_on_scene_leaves_the_car(net, words):
    await net.play(
        *GOING,
        "Noor: enroute with Petra and Otis",
        "Noor: onscene",
        "Noor: homeward",
        f"Petra: {words}",
        "Noor: home",
    )
    assert [net.responder(name).place for name in ("Noor", "Otis", "Petra")] == ["home", "home", "on scene"]


async def test_a_planned_car_counts_as_a_yes_and_is_asked_about_when_its_time_passes(net):
    assert (await net.play(*GOING, "Noor: /callout team with Petra leaving 1730")).saying("GO: ").people >= {
        "Noor",
        "Petra",
    }
    out = await net.wait("1h")
    assert [f"{m.at:%H:%M}" for m in out.to("Noor", "Petra")] == ["17:50"]
    assert out.at("18:20").saying("Noor Rahimi").saying("Petra Kovac").saying(
        "has not reported leaving"
    ).people == {"Gale", "Farid"}


async def test_those_with_go_who_never_reported_leaving_are_named_at_the_find_and_at_closing(net):
    await net.play(*GOING, "Otis: Y eta 1830")
    assert (await net.say("Celia", "/callout find 1")).to("Celia").saying("stay or turn around: Otis Greer")
    assert (
        (await net.say("Farid", "/callout close"))
        .saying("Had GO and may be driving")
        .saying("Otis Greer (434-555-0116)")
    )


async def test_a_yes_for_some_later_time_gets_no_go_until_it_has_an_hour(net):
    await net.play(*GOING)
    out = await net.say("Noor", "not tonight, but I can tomorrow")
    assert out.saying("available later. From what time?")
    assert not out.saying("GO: ")
    assert (await net.say("Noor", "from 6am")).saying("GO: leave for base at Sun 06:00")


async def test_a_driver_who_gets_home_does_not_bring_home_those_still_on_scene(net):
    await net.play(*GOING, "Noor: omw with Petra and Otis", "Noor: onscene")
    assert (await net.say("Noor", "home")).to("Noor").saying("Not home yet: Petra Kovac and Otis Greer")
    assert len(net.incident().at("on scene")) == 2


async def test_all_good_is_a_check_in_and_trouble_goes_to_dispatch_by_every_route_and_is_none(net):
    await net.play(*GOING, "Rosa: omw", "Otis: omw", "wait 61m", "Otis: all good")
    out = (await net.say("Rosa", "no, flat tire")).saying("FROM THE ROAD").saying("flat tire")
    assert (out.people, {m.via for m in out}) == ({"Lev", "Farid"}, {"slack", "sms", "email"})
    overdue = (await net.wait("30m")).saying("OVERDUE:")
    assert overdue.saying("Rosa") == overdue != []


async def test_go_respects_the_eta_that_was_given(net):
    await net.play(*GOING)
    assert (await net.say("Quinn", "yes, at base 0600 tomorrow")).saying("to be there by Sun 06:00")


async def test_on_scene_at_a_time_still_to_come_is_en_route(net):
    await net.play(*GOING, "Jonas: /callout onscene in 30 min", "Noor: /callout onscene at 1715")
    assert (net.responder("Jonas").place, net.responder("Noor").place) == ("en route", "on scene")


async def test_an_eta_that_has_just_passed_is_asked_for_again(net):
    await net.play(*GOING)
    assert (await net.say("Noor", "omw eta 1700")).to("Noor").saying("What is your ETA?")


async def test_a_request_with_two_couriers_is_filled_when_both_have_arrived(net):
    await net.play(*GOING, "Celia: /callout need two litters and rope", "Lev: /callout courier 1")
    assert (await net.say("Gale", "/callout courier 1 Petra")).to("Lev").saying("as well as Lev")
    assert not (await net.say("Petra", "onscene")).saying("is filled")
    assert (await net.say("Lev", "onscene")).saying("is filled")


@pytest.mark.parametrize("words", ["no", "decline", "what should I say?"])
async def test_what_is_no_statement_is_not_approved_for_the_press(net, words):
    await net.play(*GOING, "Farid: /callout press We are searching", f"Celia: /callout press {words}")
    assert not net.incident().press
