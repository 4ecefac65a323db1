"""Plain words are read against where their writer is, and a guess is offered instead of acted on."""

import pytest

from tests.language.cases import ZONE
from tests.rules.cast import ALL_IN, AT_BASE, GOING, STAFFED

DRIVING = (*AT_BASE, "Otis: omw eta 1900")
ON_SCENE = (*AT_BASE, "Otis: onscene")
HOMEWARD = (*ON_SCENE, "Otis: homeward")
TURNED = (*DRIVING, "Celia: /callout find 1")


def eta(net, name):
    incident, member = net.incident(), net.member(name)
    car = incident.car_of(member.id)
    moment = car.eta if car else incident.responder(member.id).eta
    return moment and f"{moment.astimezone(ZONE):%H:%M}"


@pytest.mark.parametrize(
    ("before", "words", "place"),
    [
        (AT_BASE, "I'm at base", "on scene"),
        (AT_BASE, "arrived", "on scene"),
        (AT_BASE, "left 10 min ago", "en route"),
        (AT_BASE, "Greer 10-76 POV", "en route"),
        (DRIVING, "just pulled into the lot", "on scene"),
        (DRIVING, "here", "on scene"),
        (DRIVING, "10-23", "on scene"),
        (DRIVING, "stopped for gas, all good", "en route"),
        (DRIVING, "will let you know when I'm at base", "en route"),
        (ON_SCENE, "omw home", "homeward"),
        (ON_SCENE, "heading home, back tomorrow at 8", "homeward"),
        (ON_SCENE, "leaving now", "homeward"),
        (ON_SCENE, "all good", "on scene"),
        (HOMEWARD, "here", "home"),
        (HOMEWARD, "dropped petra off, home now", "home"),
        (HOMEWARD, "almost home", "homeward"),
        (HOMEWARD, "Otis here, all good", "homeward"),
        (HOMEWARD, "all ok here", "homeward"),
        (DRIVING, "Otis here, making good time", "en route"),
        (HOMEWARD, "ok will text when home", "homeward"),
        (TURNED, "\N{THUMBS UP SIGN}", "homeward"),
        (TURNED, "great news, turning around", "homeward"),
        (TURNED, "already at base", "on scene"),
    ],
)
async def test_routine_words_are_recorded_and_need_no_person(net, before, words, place):
    await net.play(*before)
    out = await net.say("Otis", words)
    assert net.responder("Otis").place == place
    assert not out.saying("needs a person")


@pytest.mark.parametrize(
    ("before", "words"),
    [
        (DRIVING, "at the trailhead but nobody is here"),
        (DRIVING, "here at the hospital with my passenger"),
        (DRIVING, "home to get my pack then coming"),
        (DRIVING, "turning around, wrong road"),
        (ON_SCENE, "heading out with team 2"),
        (ON_SCENE, "should be home by 9"),
        (ON_SCENE, "I'll be leaving in an hour"),
        (HOMEWARD, "Kira is home"),
        (HOMEWARD, "home, well the motel"),
        (HOMEWARD, "turning around, forgot my pack at base"),
    ],
)
async def test_a_look_alike_moves_nobody_and_reaches_a_person(net, before, words):
    await net.play(*before)
    place = net.responder("Otis").place
    out = await net.say("Otis", words)
    assert net.responder("Otis").place == place
    assert out.to("Farid").saying(words)


async def test_giving_someone_a_lift_home_is_not_being_home(net):
    await net.play(*ON_SCENE, "Petra: onscene", "Otis: taking Petra home")
    assert (net.responder("Otis").place, net.responder("Petra").place) == ("homeward", "homeward")


async def test_someone_who_goes_on_to_base_after_a_find_is_asked_and_the_ic_is_told(net):
    await net.play(*TURNED)
    out = await net.say("Otis", "ack but I'm 5 min away so going to base to sleep")
    assert net.responder("Otis").place == "en route"
    assert out.to("Celia").saying("going to base to sleep")
    assert not out.saying("all is well")


@pytest.mark.parametrize("yes", ["Y", "yes", "1", "\N{THUMBS UP SIGN}"])
async def test_a_guess_is_recorded_only_once_it_is_accepted(net, yes):
    await net.play(*GOING)
    out = await net.say("Otis", "1930")
    assert out.to("Otis").saying("Sounds like yes, ETA 19:30.")
    assert out.people == {"Otis"}
    assert net.responder("Otis").status is None
    await net.say("Otis", yes)
    assert (net.responder("Otis").status, eta(net, "Otis")) == ("yes", "19:30")
    assert not (await net.wait("5m")).saying("needs a person")


async def test_a_guess_that_is_refused_gets_the_question_again(net):
    await net.play(*GOING, "Otis: 1930")
    assert (await net.say("Otis", "N")).to("Otis").saying("Can you go?")
    assert net.responder("Otis").status is None


async def test_a_guess_that_gets_no_answer_goes_to_the_gdo(net):
    await net.play(*GOING, "Otis: heading to work at 6")
    assert (await net.wait("3m")).to("Gale").saying("heading to work at 6")
    assert not net.responder("Otis").told_to_go


async def test_a_late_yes_to_a_guess_of_no_sends_nobody_out(net):
    await net.play(*GOING, "wait 10m", "Otis: I'm in Phoenix", "wait 45m")
    assert (await net.say("Otis", "Y")).to("Otis").saying("Sounds like you cannot go")
    await net.say("Otis", "Y")
    assert net.responder("Otis").status == "no"


async def test_other_words_end_a_guess_so_that_a_later_ok_marks_nobody_home(net):
    await net.play(*HOMEWARD)
    assert (await net.say("Otis", "home, well the motel")).saying("Sounds like you are home")
    await net.play("Otis: still driving", "Otis: ok")
    assert net.responder("Otis").place == "homeward"


async def test_a_no_to_all_is_well_reaches_dispatch(net):
    await net.play(*DRIVING)
    assert (await net.say("Otis", "had a red bull, still driving")).saying("Sounds like all is well")
    assert (await net.say("Otis", "N")).to("Farid").saying("Answered no")


async def test_a_sure_yes_is_kept_while_a_doubtful_time_is_asked_about(net):
    await net.play(*GOING)
    assert (await net.say("Otis", "omw eta 7")).to("Otis").saying("Sounds like ETA 19:00")
    assert (net.responder("Otis").place, eta(net, "Otis")) == ("en route", None)
    assert not (await net.wait("25m")).saying("OVERDUE: Otis")
    await net.say("Otis", "Y")
    assert eta(net, "Otis") == "19:00"


async def test_a_small_eta_from_someone_nearly_there_is_minutes(net):
    await net.play(*GOING, "Otis: omw eta 20", "Otis: eta 7")
    assert eta(net, "Otis") == "17:27"


@pytest.mark.parametrize("words", ["eta +15", "running 15 late", "add 15 min, traffic"])
async def test_a_delay_counts_from_the_last_eta(net, words):
    await net.play(*DRIVING, f"Otis: {words}")
    assert eta(net, "Otis") == "19:15"


@pytest.mark.parametrize(
    ("words", "status"), [("otis omw", "yes"), ("petra omw", None), ("Petra ETA 1930", None)]
)
async def test_a_name_first_is_a_signature_unless_it_is_another_members(net, words, status):
    await net.play(*GOING, f"Otis: {words}")
    assert net.responder("Otis").status == status


async def test_an_answer_with_a_question_is_recorded_and_answered(net):
    await net.play(*GOING, "Avery: /callout form directions=Lower lot")
    out = await net.say("Otis", "yes, who is IC?")
    assert net.responder("Otis").status == "yes"
    assert out.to("Otis").saying("Celia Marchetti")


@pytest.mark.parametrize(
    ("words", "place"), [("Otis is at base", "on scene"), ("reached Otis, he's heading home", "homeward")]
)
async def test_a_gdos_news_of_a_member_moves_that_member_alone(net, words, place):
    await net.play(*DRIVING, f"Gale: {words}")
    assert (net.responder("Otis").place, net.responder("Gale").place) == (place, "ready")


@pytest.mark.parametrize("words", ["Otis should be home by now", "Otis isn't home yet", "is Otis home?"])
async def test_a_gdos_doubt_about_a_member_marks_nobody_home(net, words):
    await net.play(*HOMEWARD, f"Gale: {words}")
    assert net.responder("Otis").place == "homeward"


async def test_a_gdos_word_that_a_member_cannot_go_is_offered(net):
    await net.play(*GOING)
    assert (await net.say("Gale", "Petra can't come")).saying("Sounds like Petra Kovac cannot go")
    await net.say("Gale", "Y")
    assert (net.responder("Petra").status, net.responder("Gale").status) == ("no", None)


async def test_a_late_yes_about_a_team_is_not_the_gdos_own(net):
    await net.play(*AT_BASE, "Lev: 2 FTM", "wait 22m", "Lev: /callout enroute for SMRG", "Lev: Y")
    assert net.responder("Lev").status is None


async def test_x_and_i_does_not_say_who_drives_so_each_reports_home(net):
    await net.play(*AT_BASE, "Quinn: Silas and I are on the road", "Celia: /callout find 1", "Quinn: ack")
    await net.say("Quinn", "home")
    assert (net.responder("Quinn").place, net.responder("Silas").place) == ("home", "homeward")


async def test_a_rider_who_may_have_stayed_to_work_is_not_home_on_the_drivers_word(net):
    await net.play(*AT_BASE, "Otis: omw with Petra", "Otis: onscene", "wait 50m", "Otis: homeward")
    assert (await net.say("Otis", "home")).to("Otis").saying("Not home yet: Petra Kovac")
    assert net.responder("Petra").place == "homeward"


@pytest.mark.parametrize("before", [AT_BASE, DRIVING])
async def test_whoever_is_named_with_the_writer_is_in_the_car(net, before):
    await net.play(*before, "Otis: me and Noor headed that way, eta 1900")
    assert net.responder("Noor").place == "en route"


async def test_a_guest_named_with_the_writer_is_in_the_car(net):
    assert (
        (await net.play(*AT_BASE, "Otis: Marnie and I are on the road")).saying("Recorded").saying("Marnie")
    )


async def test_a_departure_with_guests_rings_no_emergency(net):
    await net.play(*ON_SCENE)
    assert not (await net.say("Otis", "Silas and Marnie and I just left base")).saying("EMERGENCY")
    assert net.responder("Otis").place == "homeward"


@pytest.mark.parametrize(
    "words", ["already on 29 south, 40 min out", "yes, on I-64 now", "already past Madison"]
)
async def test_a_yes_from_a_named_road_is_a_departure(net, words):
    await net.play(*STAFFED, f"Tess: {words}")
    assert net.responder("Tess").place == "en route"


async def test_an_arrival_that_is_denied_goes_to_a_person_and_is_no_check_in(net):
    out = await net.play(*AT_BASE, "Otis: omw eta 1850", "Otis: not going to make it by 7")
    assert out.to("Farid").saying("needs a person")
    assert not out.saying("Checked in")


async def test_a_time_that_is_only_some_of_a_groups_is_not_recorded_for_all(net):
    out = await net.play(*STAFFED, "Gale: 2 ftm but not till noon, 1 ftl now")
    assert out.to("Gale").saying("Sounds like")
    assert net.incident().groups["BRMRG"].report is None


@pytest.mark.parametrize(
    "words",
    [
        "ok almost home",
        "10 min from home",
        "home in 20",
        "ok, will get off at next exit",
        "car wont start, im at the sheetz on 29",
    ],
)
async def test_words_from_the_road_by_someone_untracked_hold_the_close(net, words):
    await net.play(*AT_BASE, "Celia: /callout find 1", *ALL_IN, f"Tess: {words}")
    assert (await net.say("Farid", "/callout close")).saying("Not closed").saying("Tess Marlowe")


@pytest.mark.parametrize("words", ["2 left, other 2 leaving at 7", "first two at base"])
async def test_a_gdos_news_of_some_of_a_team_is_not_their_own_answer(net, words):
    out = await net.play(*AT_BASE, f"Mina: {words}")
    assert net.responder("Mina").status is None
    assert out.to("Farid").saying(words)
    assert out.to("Mina").saying("/callout enroute for TSAR")


async def test_a_stray_no_from_base_goes_to_a_person_and_withdraws_nobody(net):
    out = await net.play(*AT_BASE, "Otis: onscene", "Otis: thanks", "Celia: /callout find 1", "Celia: n")
    assert out.to("Farid").saying('Answered "n" while out')
    assert net.responder("Celia").status != "no"


async def test_a_delay_does_not_quieten_the_emergency_that_follows_it(net):
    out = await net.play(*AT_BASE, "Otis: omw", "Otis: running late, slid off the road")
    assert out.to("Farid").saying("EMERGENCY from Otis")


async def test_an_officer_passes_on_what_a_member_said_by_phone(net):
    await net.play(
        *AT_BASE, "Otis: omw", "Celia: /callout find 1", "Otis: homeward", "Farid: Otis called, he's home"
    )
    assert net.responder("Otis").place == "home"


@pytest.mark.parametrize("words", ["going to old rag now", "heading to Old Rag"])
async def test_to_be_bound_for_the_place_of_the_search_is_to_be_on_the_way(net, words):
    await net.play(*AT_BASE, f"Quinn: {words}")
    assert net.responder("Quinn").place == "en route"


SHERANDO = (*AT_BASE, "Avery: /callout 333 new Missing child, Sherando", "Elena: /callout 2-take ds")


@pytest.mark.parametrize("words", ["heading to sherando instead", "going to sherando now"])
async def test_a_driver_who_turns_for_the_other_search_is_tracked_there(net, words):
    await net.play(*SHERANDO, "Otis: 1-enroute", f"Otis: {words}")
    assert (await net.say("Elena", "/callout 2-find 1")).code("444").people == {"Otis"}


async def test_unread_words_of_a_trip_hold_the_close_until_somebody_has_seen_them(net):
    step = "Quinn: zarf and I are going up the back way in the zarfmobile thing"
    await net.play(*AT_BASE, step, "wait 5m")
    assert not (await net.say("Celia", "/callout find 1")).saying("Nobody is en route")
    assert (await net.play(*ALL_IN, "Farid: /callout close")).saying("Not closed")
    assert (await net.play("Farid: seen all", "Farid: /callout close")).code("888")


async def test_unread_words_hold_nothing_once_their_writer_has_answered(net):
    await net.play(*AT_BASE, "Quinn: going to the zarf convention zarf", "wait 5m", "Quinn: no")
    assert (await net.play("Celia: /callout find 1", *ALL_IN, "Farid: /callout close")).code("888")


async def test_someone_who_cannot_drive_and_has_a_ride_is_not_recorded_as_a_no(net):
    await net.play(*AT_BASE, "Otis: cant drive, truck wont start. petra is picking me up")
    assert net.responder("Otis").status is None


async def test_a_rider_is_not_lost_while_the_driver_is_asked_which_search(net):
    assert (await net.play(*SHERANDO, "Rosa: leaving, silas is with me")).saying("needs a person")


async def test_dispatch_is_shown_the_words_that_were_written(net):
    out = await net.play(*AT_BASE, "Gale: Otis and Petra just left, eta 1930")
    assert out.to("Farid").saying('"Otis and Petra just left, eta 1930"')


async def test_a_delay_with_no_time_is_asked_for_one(net):
    assert (await net.play(*AT_BASE, "Otis: omw eta 1900", "Otis: going to be late")).saying(
        "What is your ETA now?"
    )


@pytest.mark.parametrize("words", ["got rosa and silas, eta 1900", "im 5 min out, ill just come in"])
async def test_ordinary_words_from_a_car_ring_no_alarm(net, words):
    assert not (await net.play(*AT_BASE, "Quinn: omw", f"Quinn: {words}")).saying("EMERGENCY from")


@pytest.mark.parametrize(
    "words", ["just pulled in for gas", "made it to 81", "pulled in for a nap", "made it"]
)
async def test_a_stop_on_the_way_is_not_home(net, words):
    await net.play(*AT_BASE, "Otis: onscene", "Otis: homeward eta 2000", "wait 20m", f"Otis: {words}")
    assert net.responder("Otis").place == "homeward"


async def test_a_stop_on_the_way_is_not_base(net):
    await net.play(*AT_BASE, "Otis: omw", "Otis: just pulled in for gas")
    assert net.responder("Otis").place == "en route"


@pytest.mark.parametrize("words", ["ok back home then", "home it is", "not coming then"])
async def test_agreeing_to_go_home_does_not_say_that_one_is_there(net, words):
    await net.play(*AT_BASE, "Otis: yes", "Celia: /callout find 1", *ALL_IN, f"Otis: {words}")
    assert (await net.say("Farid", "/callout close")).saying("Not closed").saying("Otis Greer")


@pytest.mark.parametrize("words", ["ya 10 min ago", "about 20 min out", "just leaving home"])
async def test_other_ways_of_saying_that_one_has_left(net, words):
    await net.play(*AT_BASE, "Otis: yes", "wait 21m", f"Otis: {words}")
    assert net.responder("Otis").place == "en route"


async def test_a_withdrawal_after_go_in_strange_words_is_asked_where_from(net):
    out = await net.play(*AT_BASE, "Noor: yes", "Noor: cant come, got as far as crozet and my kid called")
    assert out.to("Noor").saying("Where are you?")
    assert net.responder("Noor").expected_since


async def test_an_errand_on_the_way_is_no_departure(net):
    await net.play(*STAFFED, "Otis: i can go, picking up petra on the way")
    assert (net.responder("Otis").status, net.responder("Otis").place) == ("yes", "ready")


async def test_both_home_covers_the_car_whoever_drives(net):
    await net.play(*AT_BASE, "Petra: omw, riding with Otis", "Celia: /callout find 1", "Petra: homeward")
    await net.say("Petra", "both home")
    assert net.responder("Otis").place == "home"


async def test_a_gdo_in_hospital_is_not_left_with_the_group(net):
    await net.play(*STAFFED, "Kira: cant go, im at the ER")
    assert net.incident().groups["BRMRG"].gdo is None


async def test_the_hour_of_leaving_is_no_eta(net):
    await net.play(*AT_BASE, "Otis: left home 1715")
    assert net.incident().car_of(net.member("Otis").id).eta is None


@pytest.mark.parametrize(
    "words", ["ack, Quinn is on the road", "ack, one car still out", "ack Quinn left already"]
)
async def test_what_a_gdo_adds_to_an_ack_reaches_dispatch_and_holds_the_close(net, words):
    await net.play(*AT_BASE, "Quinn: N", "Celia: /callout find 1", "Gale: ack", "Mina: ack", "Celia: home")
    assert (await net.say("Lev", words)).to("Farid").saying(words)
    assert (await net.say("Farid", "/callout close")).saying("Not closed")


@pytest.mark.parametrize("words", ["I can't drive but Uri is giving me a lift", "cant, but Uri is going"])
async def test_what_a_member_says_of_another_holds_the_close_until_it_is_read(net, words):
    await net.play(*AT_BASE, "Uri: no sorry", f"Jonas: {words}", "wait 5m", "Celia: /callout find 1", *ALL_IN)
    assert (await net.say("Farid", "/callout close")).saying("Not closed")


@pytest.mark.parametrize("words", ["yes, on 211 now", "ya im on 29", "yeah passing Warrenton"])
async def test_a_yes_with_a_place_answers_have_you_left(net, words):
    await net.play(*AT_BASE, "Otis: yes", "wait 21m", f"Otis: {words}")
    assert net.responder("Otis").place == "en route"


async def test_the_drivers_time_to_go_is_not_the_eta_of_a_rider_who_is_home(net):
    await net.play(*AT_BASE, "Otis: omw with Petra", "Celia: /callout find 1", "Otis: homeward")
    out = await net.say("Petra", "home. Otis still has 20 min to go")
    assert not out.saying("ETA 17:40")
    assert net.responder("Otis").place == "homeward"


async def test_a_gdo_who_lists_members_is_not_put_in_their_car(net):
    await net.play(*AT_BASE, "Lev: Quinn Rosa and Silas from us, rolling at 1800")
    assert net.responder("Lev").status is None


@pytest.mark.parametrize(
    "words",
    [
        "not coming, did a u-turn on 29",
        "can't make it, I'm on 29 about 20 miles from home",
        "not yet, leaving home in 5",
    ],
)
async def test_only_words_of_having_stayed_answer_the_order_to_stay(net, words):
    await net.play(*AT_BASE, "Noor: yes", "wait 21m", "Celia: /callout find 1", f"Noor: {words}")
    assert net.incident().may_be_out(net.member("Noor").id)


async def test_a_withdrawal_from_the_road_is_tracked_home(net):
    await net.play(*AT_BASE, "Otis: yes", "wait 21m", "Otis: cant make it, heading back")
    assert net.responder("Otis").place == "homeward"


async def test_reaching_the_county_of_the_search_is_not_reaching_base(net):
    await net.play(*AT_BASE, "Noor: omw", "Noor: just got to Old Rag")
    assert net.responder("Noor").place == "en route"


@pytest.mark.parametrize(
    "words",
    [
        "everyone home except Rosa",
        "everyone home but Silas",
        "most are home",
        "they should be home by now",
        "/callout home for SMRG Quinn says he is back safe",
        "/callout home for SMRG Quinn is back safe, all good",
    ],
)
async def test_words_that_leave_someone_out_bring_no_counted_team_home(net, words):
    await net.play(*AT_BASE, "Lev: 3 FTM", "Lev: /callout enroute for SMRG", "Celia: /callout find 1")
    out = await net.play("Lev: /callout homeward for SMRG", f"Lev: {words}", "Lev: y")
    assert [(team.size, team.place) for team in net.incident().groups["SMRG"].counted] == [(3, "homeward")]
    assert not out.saying("Checked in: 3")
    assert net.responder("Lev").place != "home"


async def test_a_no_that_may_have_been_taken_back_gets_the_order_at_a_find(net):
    await net.play(*AT_BASE, "Petra: N", "Petra: sorry that N was a typo, already in the car")
    assert (await net.say("Farid", "seen 1")).saying("I am not tracking Petra Kovac")
    assert (await net.say("Celia", "/callout find 1")).to("Petra").saying("If you have left, turn around")


async def test_a_second_thought_is_a_yes(net):
    await net.play(*AT_BASE, "Rosa: yes", "Rosa: not coming", "Rosa: actually wait, yes")
    assert net.responder("Rosa").status == "yes"


@pytest.mark.parametrize(
    "step", ["Gale: ack, two of ours are still driving back", "Rosa: Silas never got home"]
)
async def test_word_of_someone_still_out_is_chased_after_closing(net, step):
    await net.play(*AT_BASE, "Celia: /callout find 1", *ALL_IN, "Farid: /callout close")
    assert (await net.play(step)).to("Farid").saying(step.partition(": ")[2])
    assert (await net.wait("11m")).saying("NOT SEEN YET")


async def test_a_writers_own_answer_does_not_lift_the_hold_on_their_words_about_another(net):
    await net.play(
        *AT_BASE, "Celia: /callout find 1", *ALL_IN, "Rosa: Silas never got home", "Rosa: can't make it"
    )
    assert (await net.say("Farid", "/callout close")).saying("Not closed")


@pytest.mark.parametrize("words", ["eta 30 min", "well, will be in 10", "sorry hit send too early"])
async def test_words_close_behind_a_home_put_it_in_doubt(net, words):
    await net.play(*AT_BASE, "Otis: omw", "Celia: /callout find 1", *ALL_IN, "Otis: home", f"Otis: {words}")
    assert (await net.say("Farid", "/callout close")).saying("Not closed").saying("Otis Greer")


async def test_a_question_with_no_mark_brings_nobody_home(net):
    await net.play(*AT_BASE, "Otis: omw", "Celia: /callout find 1", "Otis: homeward", "Gale: otis home yet")
    assert net.responder("Otis").place == "homeward"


async def test_a_gdos_bare_count_that_is_leaving_is_a_team_on_the_road(net):
    await net.play(*AT_BASE, "Lev: 3 leaving now, eta 1930")
    assert [(team.size, team.place) for team in net.incident().groups["SMRG"].counted] == [(3, "en route")]


async def test_someone_who_sets_out_again_from_home_is_turned_around(net):
    await net.play(*AT_BASE, "Otis: enroute", "Otis: home", "Otis: got my pack, heading back out")
    await net.play("Quinn: enroute", "Quinn: home", "wait 1m", "Quinn: zarf zarf")
    out = await net.say("Celia", "/callout find 1")
    assert out.code("444").people == {"Otis"}
    assert out.to("Quinn").saying("If you have left, turn around")


async def test_a_guest_is_no_eta(net):
    await net.play(*AT_BASE, "Otis: enroute +1")
    car = net.incident().car_of(net.member("Otis").id)
    assert (car.eta, len(car.guests)) == (None, 1)


async def test_dispatchs_own_unread_words_do_not_hold_its_close(net):
    await net.play(*AT_BASE, "Celia: /callout find 1", *ALL_IN, "Farid: anyone heard from tess")
    assert (await net.say("Farid", "/callout close")).code("888")


@pytest.mark.parametrize("words", ["N, petra is driving", "no, waiting for petra", "no, Noor is driving"])
async def test_a_no_with_a_reason_to_have_you_left_is_no_withdrawal(net, words):
    await net.play(*AT_BASE, "Otis: yes", "wait 21m", f"Otis: {words}")
    assert net.responder("Otis").status == "yes"
    assert net.incident().may_be_out(net.member("Otis").id)


@pytest.mark.parametrize("words", ["im back", "back safe", "made it back", "just got back"])
async def test_back_at_base_is_not_home(net, words):
    out = await net.play(*AT_BASE, "Otis: onscene", "wait 3h", f"Otis: {words}")
    assert net.responder("Otis").place == "on scene"
    assert not out.saying("EMERGENCY from")


async def test_a_driver_who_is_not_home_after_all_still_has_the_rider(net):
    await net.play(*AT_BASE, "Otis: omw with Petra", "Celia: /callout find 1", "Otis: homeward", "Otis: home")
    await net.say("Otis", "oops, we're still driving")
    assert net.responder("Petra").place == "homeward"


async def test_the_scene_of_a_wreck_is_not_base(net):
    await net.play(*AT_BASE, "Otis: omw", "Otis: on scene of a wreck on 29, stopping to help")
    assert net.responder("Otis").place == "en route"


@pytest.mark.parametrize(
    ("words", "aboard"), [("checkin. grabbed my son too", 2), ("leaving, have petra with me", 2)]
)
async def test_a_check_in_seats_whoever_it_adds(net, words, aboard):
    await net.play(*AT_BASE, "Otis: omw", f"Otis: {words}")
    car = net.incident().car_of(net.member("Otis").id)
    assert len(car.members) + len(car.guests) == aboard


async def test_all_is_well_is_not_guessed_from_unknown_words(net):
    out = await net.play(*AT_BASE, "Otis: omw", "Otis: can barely keep my eyes open, 20 min out")
    assert not out.saying("Sounds like all is well")


@pytest.mark.parametrize(
    "words", ["cant search (knee) but bringing coffee to base", "gonna drive over and see if you need hands"]
)
async def test_a_no_or_a_maybe_that_is_coming_anyway_is_named_at_the_find(net, words):
    await net.play(*AT_BASE, f"Tess: {words}")
    out = await net.say("Celia", "/callout find 1")
    assert out.to("Celia").saying("Tess Marlowe")
    assert out.to("Tess").saying("If you have left, turn around")


async def test_seeing_words_from_the_road_does_not_place_anyone(net):
    await net.play(
        *AT_BASE, "Rosa: no", "Rosa: change of plans, silas and i are on 29 now", "Farid: seen all"
    )
    out = await net.play("Celia: /callout find 1", *ALL_IN, "Farid: /callout close")
    assert out.saying("Not closed").saying("Rosa Delgado").saying("Silas Boone")
    await net.play("Rosa: home", "Farid: /callout home for Silas")
    assert (await net.say("Farid", "/callout close")).code("888")


async def test_home_is_not_guessed_from_reaching_a_road(net):
    out = await net.play(*AT_BASE, "Otis: onscene", "Otis: homeward", "Otis: made it to 29")
    assert not out.saying("Sounds like")


@pytest.mark.parametrize(
    "words",
    [
        "need to get pulled out",
        "got pulled out, not going to make it. sorry",
        "running late, got turned around",
    ],
)
async def test_being_stuck_or_lost_goes_to_a_person_and_moves_nobody(net, words):
    out = await net.play(*AT_BASE, "Otis: omw", f"Otis: {words}")
    assert out.to("Farid").saying(words)
    assert not out.saying("Checked in")
    assert net.responder("Otis").place == "en route"


@pytest.mark.parametrize("words", ["no, going back home", "no, turned around"])
async def test_a_no_from_a_car_that_has_turned_back_is_tracked_home(net, words):
    await net.play(*AT_BASE, "Otis: yes", "wait 21m", f"Otis: {words}")
    assert net.responder("Otis").place == "homeward"


async def test_those_whom_unread_words_send_are_named_at_the_find_although_the_words_were_seen(net):
    await net.play(*AT_BASE, "Lev: Quinn and Rosa are going, leaving 1730", "Farid: seen all", "wait 30m")
    assert (
        (await net.say("Celia", "/callout find 1")).to("Celia").saying("Quinn Adeyemi").saying("Rosa Delgado")
    )


@pytest.mark.parametrize("words", ["made it", "arrived", "here", "just pulled in"])
async def test_an_arrival_minutes_after_turning_on_a_long_drive_is_not_home(net, words):
    await net.play(*AT_BASE, "Otis: omw", "wait 50m", "Celia: /callout find 1", "Otis: ack", "wait 4m")
    out = await net.play(f"Otis: {words}", "Otis: Y")
    assert out.to("Farid").saying(f'"{words}"')
    assert net.responder("Otis").place == "homeward"


async def test_a_member_whom_somebody_elses_emergency_names_is_named_at_the_find(net):
    await net.play(*AT_BASE, "Kira: no", "Gale: Kira just called me, she's in a ditch on 231, not hurt")
    out = await net.play("Farid: ack", "Farid: /callout allclear", "Celia: /callout find 1")
    assert out.to("Celia").saying("sounded as if they were out: Kira")
    assert out.to("Kira").code("441")


@pytest.mark.parametrize(
    "words", ["got someone to cover, heading straight from work", "im at the bottom of nethers rd"]
)
async def test_a_no_who_then_sounds_on_the_way_holds_the_close(net, words):
    await net.play(*AT_BASE, "Tess: no", f"Tess: {words}", "wait 5m", "Celia: /callout find 1", *ALL_IN)
    assert (await net.say("Farid", "/callout close")).saying("Not closed")


async def test_spare_seats_are_not_guests(net):
    await net.play(*AT_BASE, "Noor: yes I can go, can take 2 more in my car", "Noor: omw")
    assert net.incident().car_of(net.member("Noor").id).guests == []


async def test_someone_who_is_being_taken_has_not_withdrawn(net):
    await net.play(*AT_BASE, "Uri: y", "wait 21m", "Uri: can't drive, Jonas is taking me")
    assert net.responder("Uri").status == "yes"


async def test_whoever_withdrew_after_go_is_told_to_turn_around_if_they_have_left(net):
    await net.play(*AT_BASE, "Otis: y", "wait 21m", "Otis: im out")
    assert (await net.say("Celia", "/callout find 1")).to("Otis").saying("If you have left, turn around")


async def test_a_reply_that_looks_automatic_but_says_where_it_is_driving_reaches_dispatch(net):
    out = await net.play(*AT_BASE, "Otis: can't talk, driving there now")
    assert out.to("Farid").saying("MAY BE OUT, Otis Greer")


async def test_unnamed_guests_who_are_driving_on_are_not_home(net):
    await net.play(*AT_BASE, "Quinn: omw with 2 new guys", "Celia: /callout find 1", "Quinn: homeward")
    await net.play("Quinn: home, the other two are driving on to Richmond", "Quinn: Y")
    assert [team.size for team in net.incident().groups["SMRG"].counted] == [2]


async def test_dropping_off_a_rider_rings_no_alarm(net):
    await net.play(*AT_BASE, "Rosa: omw with Silas", "Celia: /callout find 1", "Rosa: homeward")
    assert not (await net.say("Rosa", "dropped off Silas")).saying("EMERGENCY from")
