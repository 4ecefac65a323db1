"""Whatever is not wholly understood from someone who may be out reaches a person, and is chased."""

import json
from pathlib import Path

import pytest

from bot.model.events import AgencyAlert, Said
from tests.rules.cast import AT_BASE, CALLOUT, GDOS_ACK

DRIVING = (*AT_BASE, "Otis: omw eta 120")
PLACES = {
    "with GO": ["Otis: yes"],
    "en route": ["Otis: omw eta 120"],
    "on scene": ["Otis: onscene"],
    "in the field": ["Otis: onscene", "Celia: /callout task new ridge", "Celia: /callout task 1 go Otis"],
    "homeward": ["Otis: homeward"],
    "turned around": ["Otis: omw", "Celia: /callout find 1"],
    "told to stay": ["Otis: yes", "Celia: /callout find 1"],
}
ODD = (
    "which radio?",
    "flat tire on 64, waiting for AAA",
    "yes but the engine light is on",
    "eta 30, feeling odd",
    "no, road is flooded",
    "ok but Petra is acting strange",
    "ack, smells like gas in here",
    "/callout wobbly",
    "/callout checkin wheel is wobbling",
    "not ok",
    "home is a long way and I keep nodding",
    "yes \N{OCTAGONAL SIGN}",
    "checking in, pulled over and feel odd",
    "home with a flat, stuck at mile 12",
    "my last message failed. flat tire on 231, need a tow",
    "callout where is the gate that is locked",
    "/callout home for everyone",
)


@pytest.mark.parametrize("place", PLACES)
async def test_odd_words_reach_dispatch_wherever_their_writer_is(net, place):
    await net.play(*AT_BASE, *PLACES[place])
    before = net.responder("Otis")
    for words in ODD:
        out = await net.say("Otis", words)
        assert out.to("Farid").saying(words.removeprefix("/").removeprefix("callout ")), words
        assert out.to("Otis") or "message failed" in words, words
    assert (net.responder("Otis").status, net.responder("Otis").place) == (before.status, before.place)
    assert net.incident().may_be_out(net.member("Otis").id)


async def test_no_message_in_the_distress_corpus_stops_short_of_a_person(net):
    corpus = Path(__file__).parents[2] / "language" / "distress.jsonl"
    cases = [json.loads(line) for line in corpus.read_text(encoding="utf-8").splitlines()]
    await net.play(*DRIVING)
    for text in [case["text"] for case in cases if case["emergency"]][::12]:
        assert (await net.say("Otis", text)).to("Farid"), text
        await net.play("Farid: /callout allclear", "Farid: seen all")


@pytest.mark.parametrize(
    "words", ["eta 1930", "running 15 late", "all good", "ok", "Y", "checkin", "on scene"]
)
async def test_routine_words_trouble_nobody(net, words):
    await net.play(*DRIVING, "wait 61m")
    await net.say("Otis", words)
    assert not net.incident().attention


async def test_new_words_are_never_held_back_and_a_repeat_is(net):
    await net.play(*DRIVING)
    for n in range(12):
        out = await net.say("Otis", f"is gate {n} open?")
        assert out.saying(f"gate {n}").people == {"Farid", "Gale", "Otis"}
    out = await net.say("Otis", "is gate 3 open?")
    assert out.people == {"Otis"}
    assert not out.saying("passed it")


async def test_it_is_no_check_in(net):
    await net.play(*DRIVING, "wait 61m", "Otis: which radio?")
    assert (await net.wait("15m")).saying("OVERDUE: Otis")


async def test_from_the_scene_base_hears_too(net):
    await net.play(*AT_BASE, "Otis: onscene")
    assert (await net.say("Otis", "who has the key?")).saying("FROM THE SCENE").people == {"Celia", "Farid"}


async def test_after_ten_minutes_dispatch_is_phoned_and_then_the_other_officers(net):
    await net.play(*DRIVING, "Otis: which radio?")
    calls = (await net.wait("20m")).via("voice").saying("which radio?")
    assert calls.at("17:30").people == {"Farid"}
    assert calls.at("17:40").people == {"Farid", "Gale", "Avery", "Celia"}
    assert "NEEDS A PERSON: 1 message, from Otis Greer" in net.board
    assert "which radio" not in net.board


@pytest.mark.parametrize(
    "step",
    [
        "Farid: seen",
        "Farid: /callout seen 1",
        "Farid: /callout seen Otis",
        "Gale: seen all",
        "Celia: /callout tell Otis lower lot",
    ],
)
async def test_it_stays_until_someone_has_seen_or_answered_it(net, step):
    await net.play(*DRIVING, "Otis: which radio?")
    assert (await net.say("Farid", "/callout attention")).saying('Otis Greer (434-555-0116): "which radio?"')
    await net.play(step)
    assert not net.incident().attention
    assert not (await net.wait("30m")).saying("NOT SEEN")


async def test_seen_covers_nothing_that_came_after_it_was_written_and_nobody_else_may_send_it(net):
    await net.play(*DRIVING, "Otis: which radio?", "wait 2m", "Otis: is the gate open?")
    await net.play("Farid (slack, sent 1m ago): seen all", "Otis: seen all", "Noor: /callout seen 2")
    assert [item.words for item in net.incident().attention] == ["is the gate open?"]
    assert not (await net.say("Noor", "/callout attention")).saying("gate")


async def test_the_reply_button_asks_for_the_words_and_the_members_answer_comes_back(net):
    await net.play(*DRIVING)
    out = await net.say("Otis", "which radio?")
    await net.say("Gale", out.to("Gale").button("Reply"))
    assert (
        (await net.say("Gale", "the lower one"))
        .to("Otis")
        .saying('From Gale Whitlock (434-555-0111): "the lower one"')
    )
    assert not net.incident().attention
    await net.say("Celia", "/callout tell Otis bring the litter")
    assert "Celia" in (await net.say("Otis", "which litter?")).saying("which litter?").people


async def test_only_officers_and_gdos_may_tell(net):
    await net.play(*DRIVING)
    assert (await net.say("Noor", "/callout tell Otis go home")).people == {"Noor"}


async def test_a_bare_help_goes_there_beside_its_usual_reply(net):
    await net.play(*DRIVING)
    out = await net.say("Otis", "help")
    assert out.saying('"help"').people == {"Farid", "Gale"}
    assert out.to("Otis").saying("call 911")
    assert out.to("Otis").saying("You owe")
    await net.say("Rosa", "no")
    assert (await net.say("Rosa", "help")).people == {"Rosa"}


async def test_with_two_searches_it_does_not_wait_for_which_incident(net):
    await net.play(*AT_BASE, "Bruno: /callout 333 new Missing child", "Dmitri: 2-take ic", "Elena: 2-take ds")
    await net.play("Bruno: /callout 2-authorize VDEM", "Petra: 2-Y", "Petra: omw eta 50")
    out = await net.say("Petra", "out of gas on 231, need a tow")
    assert out.saying("need a tow").people == {"Elena", "Gale", "Petra"}
    assert (await net.say("Elena", "/callout 2-log")).saying("need a tow")


async def test_questions_from_home_go_to_whoever_runs_the_group_and_ring_nobody(net):
    await net.play(CALLOUT, "Farid: take ds", "Lev: ack", "wait 11m")
    assert (await net.say("Quinn", "do we need snowshoes?")).saying("needs a person").people == {"Lev"}
    assert "Farid" in (await net.say("Otis", "do we need crampons?")).saying("needs a person").people
    assert len(net.incident().attention) == 2
    assert not (await net.wait("1h")).saying("do we need")


async def test_what_is_held_back_from_home_is_listed_and_not_said_to_be_passed_on(net):
    await net.play(*AT_BASE, "Otis: no", *(f"Otis: is gate {n} open?" for n in range(3)))
    out = await net.say("Otis", "is there water?")
    assert out.people == {"Otis"}
    assert not out.saying("passed it")
    assert len(net.incident().attention) == 4


async def test_unknown_numbers_photos_and_agencies_are_listed_and_never_obeyed(net):
    await net.submit(AgencyAlert(agency="VDEM", text="Overdue hiker"))
    await net.play("Avery: take", "Avery: /callout 333", "Farid: take ds", "Otis: omw")
    await net.submit(Said(via="sms", address="+15405550161", text="callout find 1"))
    await net.submit(Said(via="sms", address="+14345550116", text="", attachment="a photo"))
    await net.submit(AgencyAlert(agency="VDEM", text="Her car is at the upper lot"))
    listed = (await net.say("Farid", "/callout attention")).text
    for words in ("callout find 1", "a photo", "upper lot"):
        assert words in listed
    assert net.incident().ending is None
    assert not (await net.wait("30m")).saying("NOT SEEN")


async def test_it_is_still_chased_after_closing(net):
    await net.play(*AT_BASE, "Otis: homeward", "Celia: /callout find 1", *GDOS_ACK, "Celia: home")
    await net.play("Gale: /callout accept", "Farid: /callout close", "Otis: tire is going soft")
    assert (await net.wait("10m")).via("voice").saying("going soft")


async def test_nobody_is_given_a_duty_or_said_to_be_told_without_a_route(net):
    await net.play(*AT_BASE, "Wade: /callout member add Yara Novak group=BRMRG level=IS roles=DS")
    for command in ("assign cdo Yara", "handover ds Yara", "tell Yara hello"):
        out = await net.say("Farid", f"/callout {command}")
        assert out.people == {"Farid"}
        assert not out.saying("has been told")
    assert (net.holder("cdo"), net.holder("ds")) == (None, "Farid")


async def test_a_stray_ok_marks_nothing_seen_and_is_a_check_in_from_the_road(net):
    await net.play(*DRIVING, "Otis: which radio?")
    assert (await net.say("Farid", "ok")).saying("Still on the attention list")
    assert (await net.say("Otis", "ok")).saying("Checked in")
    assert [item.words for item in net.incident().attention] == ["which radio?"]


@pytest.mark.parametrize(
    "words", ["drove up with the neighbors", "the truck is parked by the church", "we found him!"]
)
async def test_someone_untracked_who_writes_as_if_they_were_out_holds_the_close_until_they_are_placed(
    net, words
):
    await net.play(*AT_BASE)
    out = await net.say("Quinn", words)
    assert out.saying("MAY BE OUT").people == {"Farid", "Lev", *["Celia"] * ("found" in words)}
    assert out.to("Quinn").saying("Where are you?")
    assert (await net.say("Celia", "/callout find 1")).to("Celia").saying("nobody has seen: Quinn")
    await net.play(*GDOS_ACK, "Celia: home")
    assert not (await net.say("Farid", "/callout close")).code("888")
    await net.play("Farid: seen all", "Farid: /callout home for Quinn")
    assert (await net.say("Farid", "/callout close")).code("888")


@pytest.mark.parametrize(
    "words",
    [
        "no",
        "no I'm still driving",
        "not yet, 20 more min",
        "still on the road",
        "oops, wrong",
        "no we stopped to eat",
    ],
)
async def test_someone_who_denies_being_home_holds_the_close(net, words):
    await net.play(*AT_BASE, "Noor: omw with Otis", "Celia: /callout find 1", *GDOS_ACK, "Celia: home")
    await net.play("Noor: turning around", "Noor: home", f"Otis: {words}")
    assert (await net.say("Farid", "/callout close")).saying("Not closed").saying("Otis")
    assert net.responder("Otis").place != "en route"


async def test_a_gdos_count_with_no_levels_is_asked_about_and_is_not_their_own_answer(net):
    await net.play(*AT_BASE)
    assert (await net.say("Lev", "3 going")).to("Lev").saying("give counts like")
    assert net.responder("Lev").status is None


@pytest.mark.parametrize("words", ["almost there", "\U0001f44d"])
async def test_small_talk_from_the_road_needs_nobody_and_moves_nobody(net, words):
    await net.play(*AT_BASE, "Otis: omw", "Otis: here", "Otis: homeward")
    assert not (await net.say("Otis", words)).saying("needs a person")
    assert net.responder("Otis").place == "homeward"


ON_TASK = (
    *AT_BASE,
    "Noor: onscene with Otis",
    "Celia: /callout task new Ridge",
    "Celia: /callout task 1 go Noor, Otis",
)


@pytest.mark.parametrize(
    "words", ["A Otis went ahead 30 min ago, not answering whistle", "creek came up behind us, no way back"]
)
async def test_what_a_team_reports_by_command_reaches_dispatch_and_is_chased(net, words):
    await net.play(*ON_TASK)
    assert {"Celia", "Farid"} <= (await net.say("Noor", f"/callout radio {words}")).people
    assert (await net.wait("11m")).via("voice").to("Farid")


@pytest.mark.parametrize("words", ["A ok", "all well", "A returning", "38.55130, -78.31420"])
async def test_a_teams_routine_report_needs_nobody(net, words):
    await net.play(*ON_TASK, f"Noor: /callout radio {words}")
    assert not net.incident().attention


async def test_a_gdo_is_not_released_while_its_members_are_on_a_field_team(net):
    await net.play(*ON_TASK, "Celia: /callout find 1", "Gale: ack", "Celia: home")
    out = await net.play("Gale: /callout home for Noor", "Gale: /callout home for Otis")
    assert not out.saying("All of BRMRG are home")


@pytest.mark.parametrize(
    ("clue", "rings"),
    [
        ("Otis fell and is unconscious", True),
        ("I fell and broke my leg", True),
        ("blood on a rock, broken branch", False),
        ("Otis found a glove", False),
        ("found the subject, he is unconscious", False),
    ],
)
async def test_harm_to_a_searcher_rings_even_if_it_is_sent_as_a_clue(net, clue, rings):
    await net.play(*ON_TASK)
    assert bool((await net.say("Noor", f"/callout clue {clue}")).saying("EMERGENCY from")) is rings


async def test_a_debrief_recalls_a_report_that_someone_left_the_team(net):
    await net.play(*ON_TASK, "Celia: /callout radio A Otis turned back alone, rest continuing")
    assert (
        (await net.say("Celia", "/callout task 1 debrief")).saying("REALLY HERE").saying("turned back alone")
    )


async def test_an_officer_who_types_the_help_command_wakes_nobody(net):
    await net.play(*AT_BASE)
    assert (await net.say("Celia", "/callout help")).people == {"Celia"}
    assert "Farid" in (await net.say("Celia", "help")).people


@pytest.mark.parametrize("words", ["20 min out", "be there in 15"])
async def test_someone_untracked_who_is_nearly_there_after_a_find_is_turned_and_named(net, words):
    await net.play(*AT_BASE, "wait 40m", "Celia: /callout find 1")
    out = await net.say("Silas", words)
    assert out.to("Silas").saying("turn around")
    assert out.to("Farid").saying("MAY BE OUT, Silas")


@pytest.mark.parametrize(("eta", "place"), [("2030", "en route"), ("1825", "on scene")])
async def test_here_at_a_check_in_long_before_the_eta_is_no_arrival(net, eta, place):
    await net.play(*AT_BASE, f"Noor: omw eta {eta}", "wait 61m", "Noor: here")
    assert net.responder("Noor").place == place


STRANDED = "car died, on the shoulder of 29, freezing"
ALL_BACK = ("Celia: /callout find 1", "Gale: ack", "Lev: ack", "Mina: ack", "Celia: home")


async def test_trouble_on_the_road_after_closing_reaches_a_person_from_anyone_who_was_paged(net):
    await net.play(*AT_BASE, "Quinn: yes", "Quinn: no", *ALL_BACK, "Farid: /callout close")
    assert (await net.say("Quinn", STRANDED)).saying("MAY BE OUT, Quinn").saying(STRANDED)


async def test_trouble_on_the_road_from_someone_recorded_as_home_holds_the_close(net):
    await net.play(*AT_BASE, "Otis: omw", *ALL_BACK, "Otis: home", f"Otis: {STRANDED}")
    assert not (await net.say("Farid", "/callout close")).code("888")


async def test_arrived_from_a_car_that_was_asked_to_turn_back_is_not_home(net):
    await net.play(*AT_BASE, "Otis: omw", "Celia: /callout find 1", "Otis: ack", "Celia: /callout 000")
    assert (await net.say("Otis", "arrived")).saying("needs a person")
    assert net.responder("Otis").place == "homeward"


async def test_a_rider_named_in_an_emergency_is_not_taken_home_by_the_driver(net):
    await net.play(*AT_BASE, "Otis: omw with Petra", "Otis: sos dropped Petra at the store, she is sick")
    await net.play("Farid: ack", "Celia: /callout find 1", "Otis: home")
    assert net.responder("Petra").place == "en route"


async def test_dispatch_hears_the_first_missed_check_once_the_ic_has_left(net):
    await net.play(*ON_TASK, "Celia: homeward")
    assert (await net.wait("72m")).to("Farid").saying("MISSED RADIO CHECK")


async def test_trouble_told_again_is_sent_again_until_it_sounds_like_a_machine(net):
    await net.play(*DRIVING, "wait 61m", "Otis: N")
    for _ in range(2):
        assert (await net.say("Otis", "N")).to("Farid").saying("wrote again")
    assert (await net.say("Otis", "N")).people == {"Otis"}


async def test_the_same_answer_to_a_new_question_is_no_repeat(net):
    await net.play(*DRIVING, "wait 61m", "Otis: hard to say", "Otis: checkin")
    assert (await net.say("Otis", "hard to say")).people == {"Otis"}
    assert (await net.wait("61m")).to("Otis").saying("is all well?")
    assert (await net.say("Otis", "hard to say")).to("Farid").saying("wrote again")
    assert (await net.say("Otis", "hard to say")).people == {"Otis"}


@pytest.mark.parametrize(("seen", "left"), [(1, [2]), (2, [])])
async def test_seeing_words_covers_their_earlier_copies_only(net, seen, left):
    await net.play(*DRIVING, "Otis: flat tire on 29", "Otis: flat tire on 29", f"Farid: /callout seen {seen}")
    assert [item.number for item in net.incident().attention] == left


@pytest.mark.parametrize("words", ["yes", "yes please", "no"])
async def test_a_yes_or_no_to_an_officers_question_goes_to_that_officer_and_records_nothing(net, words):
    await net.play(*AT_BASE, "Otis: omw", "wait 61m", "Farid: /callout tell Otis are you hurt?")
    out = await net.say("Otis", words)
    assert out.to("Farid").saying(f"{words} [in answer to: are you hurt?]")
    assert not out.saying("Checked in")
    assert (await net.wait("11m")).to("Farid").saying("NOT SEEN YET")


async def test_a_no_to_an_officers_question_is_no_withdrawal(net):
    await net.play(*AT_BASE, "Quinn: Y", "Farid: /callout tell Quinn are you at base yet?", "Quinn: no")
    assert net.responder("Quinn").expected_since


async def test_other_answers_to_an_officers_question_are_recorded_and_shown_to_that_officer(net):
    await net.play(*AT_BASE, "Quinn: Y", "Celia: /callout tell Quinn where are you?")
    assert (
        (await net.say("Quinn", "on my way")).to("Celia").saying('answers your "where are you?": "on my way"')
    )
    assert net.responder("Quinn").place == "en route"


async def test_a_yes_answers_a_page_that_came_after_the_officers_words(net):
    await net.play(
        *AT_BASE, "Otis: omw", "Farid: /callout tell Otis use the lower lot", "Celia: /callout find 1"
    )
    await net.say("Otis", "yes")
    assert net.responder("Otis").place == "homeward"


async def test_someone_whose_phone_says_that_they_are_driving_is_told_to_turn_around_if_they_have_left(net):
    await net.play(*AT_BASE, "Silas: cant text, driving")
    assert (await net.say("Celia", "/callout find 1")).to("Silas").saying("If you have left, turn around")


async def test_a_home_that_is_taken_back_from_the_road_is_tracked_again(net):
    await net.play(
        *AT_BASE, "Uri: omw", "Celia: /callout find 1", "Uri: home", "Uri: oops not yet, still on 66"
    )
    assert net.responder("Uri").place == "homeward"


async def test_a_gdos_unanswered_call_is_no_emergency_and_their_correction_is_recorded(net):
    out = await net.play(*AT_BASE, "Lev: quinn not answering", "Lev: actually quinn and rosa just left")
    assert not out.saying("EMERGENCY from")
    assert net.responder("Rosa").place == "en route"


async def test_whoever_unread_words_name_is_named_at_the_find_and_told_to_turn_around(net):
    await net.play(*AT_BASE, "Uri: no", "Uri: Jonas is going though, he left 10 min ago, his phone is dead")
    out = await net.say("Celia", "/callout find 1")
    assert out.to("Celia").saying("Jonas Pell")
    assert out.to("Jonas").saying("If you have left, turn around")
    assert (await net.say("Farid", "seen all")).saying("I am not tracking Jonas Pell")


async def test_a_stranded_rider_whom_nobody_recorded_reaches_dispatch_after_the_end(net):
    await net.play(*AT_BASE, "Silas: no", "Celia: /callout find 1")
    out = await net.say(
        "Silas", "Rosa dropped me at the park and ride and my battery is dead, anyone around?"
    )
    assert out.to("Farid").saying("MAY BE OUT, Silas Boone")


async def test_a_gdo_who_is_on_it_troubles_nobody(net):
    assert not (await net.play(CALLOUT, "Gale: on it")).saying("needs a person")


ROSA_SOUNDS_OUT = (
    *AT_BASE,
    "Celia: /callout find 1",
    *GDOS_ACK,
    "Celia: home",
    "wait 10m",
    "Rosa: stuck behind a tractor on 211 near the gap",
)


@pytest.mark.parametrize(
    "step", ["Rosa (sms, sent 4m ago): home", "Rosa (sms, sent 4m ago): can't make it", "Rosa: no"]
)
async def test_neither_an_older_message_nor_a_bare_no_ends_a_doubt(net, step):
    await net.play(*ROSA_SOUNDS_OUT, step, "Farid: seen all")
    assert (await net.say("Farid", "/callout close")).saying("Not closed").saying("Rosa Delgado")


async def test_a_drivers_second_home_does_not_end_the_riders_doubt(net):
    await net.play(*AT_BASE, "Noor: omw with Petra", "Celia: /callout find 1", *GDOS_ACK, "Celia: home")
    await net.play("Noor: homeward", "Noor: home", "Petra: stuck behind a tractor on 211", "Noor: home")
    assert (await net.play("Farid: seen all", "Farid: /callout close")).saying("Not closed")


async def test_an_ok_before_the_answer_to_an_officer_does_not_make_that_a_withdrawal(net):
    await net.play(
        *AT_BASE, "Quinn: Y", "Farid: /callout tell Quinn have you left yet?", "Quinn: ok", "Quinn: no"
    )
    assert net.responder("Quinn").expected_since


async def test_a_yes_to_an_officer_after_the_end_holds_the_close(net):
    await net.play(*ROSA_SOUNDS_OUT[:-1], "Farid: /callout tell Rosa are you on the road?", "Rosa: yes")
    assert (await net.say("Farid", "/callout close")).saying("Not closed")


async def test_a_crash_rings_although_it_ends_in_not_answering(net):
    await net.play(*AT_BASE, "Noor: omw", "Noor: home", "wait 20m")
    assert (await net.say("Noor", "crashed, Otis not answering")).saying("EMERGENCY from")


@pytest.mark.parametrize("words", ["no, already on the road", "no, on 211 now"])
async def test_a_no_from_the_road_to_have_you_left_is_a_departure(net, words):
    await net.play(*AT_BASE, "Otis: yes", "wait 21m", f"Otis: {words}")
    assert net.responder("Otis").place == "en route"


async def test_a_guest_is_still_out_with_a_driver_who_takes_home_back(net):
    await net.play(*AT_BASE, "Noor: omw with Petra and Sam", "Celia: /callout find 1", "Noor: homeward")
    await net.play("Noor: home", "Noor: still driving")
    car = net.incident().car_of(net.member("Noor").id)
    assert (car.place, car.guests) == ("homeward", ["Sam"])
