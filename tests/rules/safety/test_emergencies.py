"""A call for help rings until a person takes it, whatever else is going on."""

import pytest

from bot.model.events import Said
from bot.model.members import Via
from bot.outbox.parcel import SendError
from tests.rules.cast import AOS, AT_BASE, CALLOUT, GDOS_ACK, GOING

DRIVING = (*AT_BASE, "Otis: omw with Petra eta 1900")
CRASH = "Otis: hit a deer, car is in the ditch, I'm hurt"


def rung(out):
    return out.saying("EMERGENCY from").saying("repeats until")


@pytest.mark.parametrize(
    "words",
    [
        "sos",
        "SOS!!!",
        "/callout sos",
        "/sos",
        "mayday",
        "we crashed",
        "/callout checkin we rolled the truck",
        "/callout we crashed",
        "2-sos",
        "SOS crashed need ambulance. Sent from my car",
        "callout tell Farid I crashed and I am bleeding",
        "callout update I crashed and I am bleeding",
        "omw but Petra is unconscious",
        "sos " + "help " * 1000,
    ],
    ids=lambda words: words[:30],
)
async def test_from_the_road_it_rings_dispatch_and_the_gdo_by_every_route(net, words):
    await net.play(*DRIVING)
    out = await net.say("Otis", words)
    assert rung(out).people == {"Farid", "Gale"}
    assert {m.via for m in rung(out).to("Farid")} == {"slack", "sms", "email", "voice"}
    for fact in ("Otis Greer (434-555-0116)", "Petra Kovac (434-555-0117)", "En route"):
        assert rung(out).saying(fact) == rung(out)
    assert out.to("Otis").saying("Call 911").saying("ringing Farid Haddad")


async def test_from_the_field_it_rings_base_and_dispatch_with_the_last_position_and_resets_no_timer(net):
    await net.play(
        *AT_BASE,
        "Imani: onscene with Noor",
        "Gale: onscene",
        "Celia: /callout base oo Gale",
        "Celia: /callout task new sweep north ridge",
        "Celia: /callout task 1 go Imani, Noor",
        "Imani: /callout position 38.5512, -78.3150",
        "wait 61m",
    )
    out = rung(await net.say("Noor", "mayday"))
    assert out.people == {"Celia", "Gale", "Farid"}
    assert out.saying("team A").saying("Imani Cole").saying("17S QC") == out
    assert (await net.wait("10m")).saying("MISSED RADIO CHECK")


async def test_an_injury_is_no_answer_about_availability(net):
    await net.play(*AT_BASE, "Mina: onscene with Tess")
    before = net.responder("Mina")
    assert rung(await net.say("Mina", "Tess fell, broken ankle, need a litter now")).people == {
        "Celia",
        "Farid",
    }
    assert net.responder("Mina") == before.model_copy(update={"maybe_apart": True})


async def test_it_repeats_every_two_minutes_and_widens_to_the_ao_the_aca_and_the_chair(net):
    await net.play(*DRIVING, CRASH)
    out = await net.wait("6m")
    assert rung(out).at("17:22").people == {"Farid", "Gale", "Avery", "Celia"}
    assert rung(out).at("17:24").people >= {"Bruno", "Dmitri"}
    assert rung(out).at("17:26").via("voice").people >= {"Imani", "Farid"}
    assert out.to("Otis").saying("also ringing")


@pytest.mark.parametrize("words", ["ack", "on it", "/callout ack", "I have it"])
async def test_it_stops_when_someone_takes_it_and_the_sender_hears_who(net, words):
    await net.play(*DRIVING, CRASH)
    out = await net.say("Gale", words)
    assert out.to("Otis").saying("Gale Whitlock (434-555-0111) has your emergency")
    assert out.to("Farid").saying("has taken the emergency")
    assert not rung(await net.wait("29m"))
    assert (await net.wait("1m")).to("Gale").saying("Is it over?")


async def test_neither_a_stray_ok_nor_an_ack_written_before_it_rang_takes_it(net):
    await net.play(*DRIVING, "wait 5m", CRASH, "Farid (slack, sent 2m ago): ack", "Noor: ack")
    assert (await net.say("Gale", "ok")).saying("is NOT taken")
    assert rung(await net.wait("2m")).people >= {"Farid"}


async def test_each_of_two_emergencies_must_be_taken(net):
    await net.play(*DRIVING, "Quinn: omw", CRASH, "Quinn: sos")
    assert (await net.say("Farid", "ack")).to("Farid").saying("STILL RINGING, and not taken: Quinn")
    out = rung(await net.wait("2m"))
    assert out.saying("Quinn") == out != []


async def test_it_heads_the_board_and_holds_the_close_until_it_is_over(net):
    await net.play(*DRIVING, CRASH)
    assert (await net.standing()).split("\n")[1] == "EMERGENCY: Otis Greer, since 17:20. NOBODY HAS TAKEN IT."
    await net.play(
        "Farid: ack", "Celia: /callout find 1", *GDOS_ACK, "Celia: home", "Farid: /callout home for Otis"
    )
    assert "Farid Haddad has it" in await net.standing()
    assert (await net.say("Farid", "/callout close")).saying("Emergency still open: Otis Greer")
    assert (await net.say("Farid", "/callout allclear towed home")).to("Otis").saying("closed your emergency")
    assert "EMERGENCY" not in await net.standing()
    assert (await net.say("Farid", "/callout close")).code("888")


@pytest.mark.parametrize(
    "words", ["false alarm", "Sorry, false alarm", "/callout sos off", "/callout allclear"]
)
async def test_a_false_alarm_is_closed_in_one_step(net, words):
    await net.play(*DRIVING, "Otis: sos")
    assert (await net.say("Otis", words)).saying("is over, says Otis").people == {"Farid", "Gale"}
    assert not (await net.wait("40m")).saying("emergency")


async def test_a_false_alarm_written_before_a_new_call_closes_nothing(net):
    await net.play(*DRIVING, "Otis: sos", "wait 5m", CRASH, "Otis (sms, sent 4m ago): false alarm")
    assert rung(await net.wait("2m"))


async def test_calling_again_after_it_is_taken_rings_again_and_other_words_go_to_whoever_has_it(net):
    await net.play(*DRIVING, CRASH, "wait 2m", "Avery: ack")
    assert "Avery" in (await net.say("Otis", "mile marker 12 on 231")).saying("mile marker 12").people
    assert "Avery" in rung(await net.say("Otis", "Petra is not breathing")).saying("not breathing").people


@pytest.mark.parametrize(
    "pending",
    [
        ["Otis: callout 552 ring me"],
        ["Bruno: /callout 333 new Missing child"],
        [f"Otis: mumble {n}" for n in range(12)],
        ["Celia: /callout find 1"],
        ["restart"],
    ],
    ids=["a code", "a second search", "rate limits", "a 444", "a restart"],
)
async def test_nothing_that_is_pending_stands_in_its_way(net, pending):
    await net.play(*DRIVING, *pending)
    out = await net.play(CRASH)
    assert rung(out).people == {"Farid", "Gale"}
    assert out.to("Otis").saying("Call 911")


async def test_an_open_form_does_not_swallow_it(net):
    await net.play(*GOING, "Celia: omw", "Celia: /callout form")
    assert rung(await net.say("Celia", "I crashed, need an ambulance"))


async def test_it_is_heard_in_the_channel_from_someone_who_is_out(net):
    await net.play(*AT_BASE, "Noor: omw")
    assert rung(await net.say("Noor", "we crashed", in_channel=True))
    assert not await net.say("Rosa", "my laptop crashed", in_channel=True)


async def test_it_is_heard_from_someone_with_go_or_in_a_counted_team(net):
    await net.play(*GOING, "Tess: yes")
    assert rung(await net.say("Tess", "went off the road, I'm bleeding")).saying("may be driving")
    assert rung(await net.say("Otis", "we crashed on 29")).people >= {"Farid", "Gale"}


async def test_from_home_an_injury_is_a_reason_and_no_alarm(net):
    await net.play(*GOING)
    assert not rung(await net.say("Otis", "can't come, I broke my leg"))
    assert net.responder("Otis").status == "no"


async def test_sos_on_no_search_says_to_call_911_and_rings_the_aos(net):
    out = await net.say("Otis", "sos")
    assert rung(out).via("voice").people == AOS
    assert out.to("Otis").saying("Call 911")
    assert (await net.say("Wade", "ack")).to("Otis").saying("Wade Ferris")
    await net.say("Wade", "/callout allclear")
    assert not await net.wait("2h")


async def test_dispatchs_own_emergency_rings_others(net):
    await net.play(CALLOUT, "Avery: omw")
    assert "Gale" in rung(await net.say("Avery", "sos")).people
    assert "Avery" not in rung(await net.wait("10m")).people


async def test_it_widens_at_once_if_nobody_rung_can_be_reached(net):
    await net.play(*DRIVING)
    for name in ("Farid", "Gale"):
        for via in Via:
            if address := net.member(name).address(via):
                net.simulation.failing[via, address] = SendError("refused", permanent=True)
    assert rung(await net.play(CRASH, "wait 1s")).people >= {"Avery"}


async def test_it_outlasts_a_long_outage_and_the_withdrawal_of_the_callout(net):
    await net.play(CALLOUT, "Otis: omw", "Otis: sos", "Avery: /callout 000")
    assert rung(await net.restart(after="5h")).via("voice")


async def test_it_is_never_marked_as_a_drill(net):
    await net.play("Avery: /callout drill 333 Night exercise", "Otis: omw")
    out = rung(await net.say("Otis", "sos"))
    assert out.saying("treat it as real") == out != []
    assert not [m for m in out if m.text.startswith("DRILL")]


async def test_every_set_of_buttons_for_someone_who_may_be_out_ends_in_sos(net):
    await net.play(*AT_BASE)
    out = await net.play(
        "Noor: yes", "wait 21m", "Noor: omw", "wait 80m", "Noor: /callout help", "Celia: /callout find 1"
    )
    with_buttons = [m for m in out.to("Noor") if m.message.buttons]
    assert len(with_buttons) > 5
    assert {m.message.buttons[-1].command for m in with_buttons} == {"sos"}
    assert not [m for m in out.to("Rosa") if "SOS" in [button.label for button in m.message.buttons]]
    assert rung(await net.say("Noor", f"/callout {with_buttons[0].message.buttons[-1].command}"))


async def test_a_call_for_help_from_an_unknown_number_is_shown_and_chased(net):
    await net.play(*GOING)
    out = await net.submit(Said(via="sms", address="+15405550161", text="this is Otis's wife, we crashed"))
    assert out.saying("UNKNOWN NUMBER 540-555-0161").people == {"Farid"}
    assert (await net.wait("10m")).to("Farid").via("voice").saying("we crashed")


async def test_an_officers_words_about_it_raise_no_second_alarm(net):
    await net.play(*DRIVING, CRASH)
    out = await net.say("Gale", "Otis is bleeding, he needs an ambulance")
    assert out.saying("on the emergency from Otis").people == {"Gale", "Farid"}
    assert out.to("Gale").saying("NOBODY HAS TAKEN IT")
    assert (await net.say("Farid", "on it, calling 911 for an ambulance")).to("Otis").saying("Farid Haddad")
    assert len(net.incident().emergencies) == 1


async def test_an_officer_who_is_driving_can_have_an_emergency_too(net):
    await net.play(*DRIVING, "Gale: omw", CRASH)
    assert rung(await net.say("Gale", "I crashed too, need an ambulance")).saying("from Gale")


async def test_advice_to_call_911_is_sent_and_rings_nobody(net):
    await net.play(*DRIVING, "Otis: what if the bridge is out?", "Farid: /callout tell 1")
    out = await net.say("Farid", "call 911")
    assert out.people == {"Farid", "Otis"}


async def test_the_button_on_another_page_takes_no_emergency(net):
    await net.play(*DRIVING)
    page = (await net.say("Celia", "/callout find 1")).to("Gale")
    await net.play(CRASH, f"Gale: {page.button('Got it')}")
    assert rung(await net.wait("2m"))


async def test_the_callers_further_words_join_the_alarm(net):
    await net.play(*DRIVING, CRASH)
    out = await net.say("Otis", "Route 250 by the bridge")
    assert out.saying("ON THEIR EMERGENCY").people == {"Farid", "Gale"}
    assert out.to("Otis").saying("Added to your emergency")
    assert rung(await net.wait("2m")).saying("Route 250")


async def test_further_words_reach_the_aos_from_someone_on_no_search(net):
    await net.say("Otis", "sos")
    assert (await net.say("Otis", "Route 250 by the bridge")).saying("Route 250").people == AOS


async def test_a_casualty_is_told_of_the_find_once_and_an_ok_does_not_put_them_on_the_road_home(net):
    await net.play(*DRIVING, CRASH, "Farid: ack")
    assert (
        (await net.say("Celia", "/callout find 1")).to("Otis").code("444").saying("drive only if it is safe")
    )
    await net.say("Otis", "ok")
    assert net.responder("Otis").place == "en route"
    assert not (await net.wait("20m")).code("444")
    assert (await net.play("Farid: /callout allclear", "wait 5m")).code("444").people == {"Otis", "Petra"}


async def test_an_injury_that_base_logs_for_a_team_gives_that_teams_whereabouts(net):
    await net.play(
        *AT_BASE,
        "Imani: onscene with Noor",
        "Celia: /callout task new ridge",
        "Celia: /callout task 1 go Imani, Noor",
    )
    out = rung(await net.say("Celia", "/callout radio A Imani fell, leg looks broken"))
    assert out.to("Farid").saying("for team A, task 1").saying("Imani Cole (434-555-0109)")


async def test_more_words_do_not_put_off_the_widening(net):
    await net.play(*DRIVING, "Otis: mayday", "wait 90s", "Otis: I am bleeding")
    assert "Avery" in rung(await net.wait("30s")).people


async def test_a_cancel_from_someone_else_closes_nothing_and_a_place_is_no_eta(net):
    await net.play(*DRIVING, "Otis: mayday", "Gale: cancel", "Otis: at 211")
    assert rung(await net.wait("2m")).saying("at 211").saying("ETA 19:00")


async def test_an_officers_own_emergency_is_no_remark_on_another(net):
    await net.play(*AT_BASE, "Noor: onscene", "Noor: mayday twisted ankle", "Celia: ack")
    assert rung(await net.say("Celia", "I have chest pain, need an ambulance")).saying("from Celia")


async def test_a_fault_elsewhere_in_its_turn_does_not_silence_it(net, monkeypatch):
    await net.play(*DRIVING)
    monkeypatch.setattr("bot.protocol.callout.go.keep_current", lambda *_: 1 / 0)
    sent = await net.simulation.say("Otis", "sos")
    assert {m.to for m in sent if "EMERGENCY from" in m.text} == {"Farid Haddad", "Gale Whitlock"}
    assert not [m for m in sent if "nobody was paged" in m.text]


AFIELD = (*AT_BASE, "Quinn: onscene with Rosa", "Celia: /callout task new Ridge")
LOST = "Rosa: separated from my team, headlamp dead"


async def test_ok_from_a_lost_searcher_is_no_radio_check_for_their_team(net):
    await net.play(*AFIELD, "Celia: /callout task 1 go Quinn, Rosa", "wait 75m", LOST)
    assert (await net.say("Rosa", "ok")).to("Rosa").saying("emergency is still open")
    assert (await net.wait("15m")).saying("MISSED RADIO CHECK").saying("EMERGENCY open")


async def test_a_recall_does_not_tell_a_team_with_an_emergency_to_move(net):
    await net.play(*AFIELD, "Celia: /callout task 1 go Quinn, Rosa", LOST, "Farid: ack")
    out = await net.play("Celia: /callout find 1", "wait 25m")
    assert out.saying("hurt or lost stays put").people == {"Quinn", "Rosa"}
    assert not out.saying("return to base")
    assert out.to("Celia").saying("has not answered its recall").saying("EMERGENCY open")


async def test_dispatch_hears_the_first_missed_check_if_the_ic_is_on_that_team(net):
    await net.play(*AFIELD, "Celia: /callout task 1 go Quinn, Celia")
    assert (await net.wait("72m")).to("Farid").saying("MISSED RADIO CHECK")


async def test_alarms_about_a_car_say_that_it_has_an_emergency(net):
    await net.play(*DRIVING, CRASH, "Farid: ack")
    assert (await net.wait("80m")).saying("OVERDUE").saying("EMERGENCY open")
    inbound = (await net.play("Celia: /callout find 1", "wait 15m")).saying("STILL INBOUND")
    assert inbound.saying("EMERGENCY open")
    assert not inbound.saying("Expect them")


async def test_only_whoever_has_an_emergency_may_close_it_with_it_is_over(net):
    await net.play(*DRIVING, CRASH, "Farid: ack", "Otis: it is over", "Gale: it is over")
    assert not net.incident().emergencies[0].closed_at
    await net.say("Farid", "it is over")
    assert net.incident().emergencies[0].closed_at


async def test_a_crash_on_the_way_rings_even_if_it_is_given_as_a_no(net):
    await net.play(*AT_BASE)
    assert rung(await net.say("Imani", "no, I went off the road on the way there"))
    assert not rung(await net.say("Kira", "no, my car is in the shop"))


@pytest.mark.parametrize("typed", [None, "ack sos 1"])
async def test_an_officer_who_is_out_takes_one_with_its_button(net, typed):
    ring = rung(await net.play(*AFIELD, "Rosa: sos cut hand")).to("Celia")
    assert (await net.say("Celia", typed or ring.button("I have it"))).saying("You have the emergency")
    assert not net.incident().attention


@pytest.mark.parametrize(
    "words",
    [
        "hit a deer, bleeding badly, need an ambulance",
        "I crashed on the way to Otis, I'm hurt, send an ambulance",
    ],
)
async def test_whoever_has_one_emergency_can_have_their_own(net, words):
    await net.play(*DRIVING, "Gale: enroute", CRASH, "Gale: ack")
    assert rung(await net.say("Gale", words)).saying("from Gale")


MAYDAY = ("Celia: /callout task 1 go Quinn", "Celia: /callout radio A searcher fell, need an ambulance")


async def test_a_teams_emergency_by_radio_is_apart_from_one_that_its_officer_has(net):
    await net.play(*AFIELD, "Rosa: sos cut hand", "Celia: ack")
    assert rung(await net.play(*MAYDAY)).saying("team A")
    question = await net.say("Celia", "all clear")
    assert not any(emergency.closed_at for emergency in net.incident().emergencies)
    await net.say("Celia", question.button("Rosa"))
    assert [bool(emergency.closed_at) for emergency in net.incident().emergencies] == [True, False]
    await net.say("Celia", "false alarm")
    assert net.incident().emergencies[1].closed_at


async def test_an_old_ack_does_not_take_a_call_that_was_renewed(net):
    await net.play(*DRIVING, CRASH, "wait 1m", "Farid: ack", "wait 5m", "Otis: sos now the car is on fire")
    assert rung(await net.play("Gale (sms, sent 330s ago): ack", "wait 3m"))


@pytest.mark.parametrize(
    "words", ["sorry, we crashed and Silas is bleeding", "can't make it, we hit a deer and I'm hurt"]
)
async def test_a_crash_rings_from_anyone_who_may_be_in_a_counted_team(net, words):
    await net.play(*AT_BASE, "Lev: /callout enroute for SMRG 5 people")
    assert rung(await net.say("Rosa", words))


async def test_help_from_a_gdo_who_is_off_duty_reaches_a_person(net):
    await net.play(*AT_BASE, "Gale: 4 FTM leaving 1725", "wait 15m")
    assert (await net.say("Kira", "help")).to("Farid").saying("needs a person")


@pytest.mark.parametrize(
    "words",
    [
        "A mayday",
        "a sos",
        "team A mayday",
        "A: mayday",
        "A emergency",
        "A reports a mayday",
        "A is calling mayday",
        "A injured searcher",
        "A needs an ambulance",
        "Alpha mayday",
    ],
)
async def test_a_call_for_help_by_radio_rings(net, words):
    await net.play(*AFIELD, "Celia: /callout task 1 go Quinn")
    assert rung(await net.say("Celia", f"/callout radio {words}")).saying("by radio for team A")


async def test_a_caller_who_is_getting_worse_rings_again(net):
    await net.play(*DRIVING, CRASH, "Farid: ack", "wait 5m")
    assert not rung(await net.say("Otis", "we are by mile 12"))
    assert rung(await net.say("Otis", "its getting worse, nobody came"))


async def test_ok_from_a_team_with_a_casualty_does_not_say_that_it_is_returning(net):
    await net.play(*AFIELD, *MAYDAY, "Celia: /callout find 1")
    assert not (await net.say("Quinn", "ok")).saying("returning")
    assert (await net.say("Farid", "/callout close")).saying(
        "Emergency still open: team A, reported by Celia"
    )


async def test_a_crash_rings_from_someone_who_said_home_too_early(net):
    await net.play(*AT_BASE, "Otis: omw", "Celia: /callout find 1", *GDOS_ACK, "Celia: home", "Otis: home")
    assert (await net.say("Farid", "/callout close")).code("888")
    assert rung(await net.play("wait 2m", "Otis: slid off the road"))
