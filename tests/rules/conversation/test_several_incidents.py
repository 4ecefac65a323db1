import pytest

from tests.rules.cast import CALLOUT, EVERYONE, GOING

SECOND = "Bruno: /callout 333 new Lost child, Skyland"


async def test_with_one_open_a_level_with_details_asks_which_is_meant(net):
    await net.play("Avery: /callout 222 Overdue hiker")
    question = await net.say("Avery", "/callout 333 Lost child")
    assert [message.to for message in question] == ["Avery Lindqvist"]
    out = await net.say("Avery", question.button("new incident"))
    assert {page.incident for page in out.code("333")} == {2}
    assert (await net.say("Avery", question.button("Change incident 1"))).saying("has been answered")
    assert net.incident(1).level == "222"


@pytest.mark.parametrize(
    "command", ["/callout 222", "/callout find 1", "/callout close", "/aca resources", "/page 441"]
)
async def test_with_two_open_an_ao_is_asked_which(net, command):
    await net.play(CALLOUT, SECOND)
    before = net.incident(1), net.incident(2)
    assert [message.to for message in await net.say("Avery", command)] == ["Avery Lindqvist"]
    assert (net.incident(1), net.incident(2)) == before


async def test_any_code_takes_the_prefix_and_each_incident_has_its_own_duties_and_log(net):
    await net.play(
        CALLOUT, SECOND, "Celia: 1-take", "Dmitri: /callout 2-take ic", "Bruno: /callout 2-log dogs asked for"
    )
    assert (net.holder("ic", 1), net.holder("ic", 2)) == ("Celia", "Dmitri")
    assert not (await net.say("Avery", "/callout 1-log")).saying("dogs asked for")
    assert not (await net.say("Celia", "/callout 2-441")).code("441")
    assert {page.incident for page in (await net.say("Dmitri", "/callout 2-441")).code("441")} == {2}
    assert net.incident(1).ending is None


async def test_the_next_digit_on_a_level_opens_the_second_search_as_on_the_pager_net(net):
    await net.play(CALLOUT)
    assert (await net.say("Bruno", "/callout 5-333")).saying("no incident 5")
    assert {page.incident for page in (await net.say("Bruno", "/page 2-333")).code("333")} == {2}


async def test_a_bare_answer_is_asked_about_and_lands_where_its_sender_says(net):
    await net.play(CALLOUT)
    assert (await net.play(SECOND)).to("Otis").saying("Reply 2-Y, 2-N or 2-M")
    assert (await net.say("Otis", "yes eta 1900")).saying("Which incident")
    await net.say("Otis", "2")
    assert (net.responder("Otis", 1).status, net.responder("Otis", 2).status) == (None, "yes")


@pytest.mark.parametrize(
    "text", ["1-Y", "1y", "1 Y.", "Y1", "#1: yes, eta 1900", "/avail 1-yes", "callout 1-avail yes"]
)
async def test_a_reply_code_is_read_whatever_its_case_spacing_and_punctuation(net, text):
    await net.play(CALLOUT, SECOND, f"Otis: {text}")
    assert (net.responder("Otis", 1).status, net.responder("Otis", 2).status) == ("yes", None)


async def test_a_range_of_hours_is_not_taken_for_a_prefix(net):
    await net.play(CALLOUT, SECOND)
    assert (await net.say("Otis", "2-3 hours out")).saying("Which incident")


async def test_buttons_and_threads_name_their_incident(net):
    first = await net.play(CALLOUT)
    await net.play(SECOND)
    await net.say("Noor", first.to("Noor").button("I can go"))
    await net.say("Gale", "2 FTL", under=first.code("333").to("#channel")[0].ref, in_channel=True)
    await net.say("Lev", "2-1 FTL 2 FTM")
    assert net.responder("Noor", 1).status == "yes"
    assert [bool(net.incident(n).groups["BRMRG"].report) for n in (1, 2)] == [True, False]
    assert net.incident(2).groups["SMRG"].report.counts == {"FTL": 1, "FTM": 2}


async def test_an_answer_goes_to_the_only_incident_that_asked(net):
    await net.play(CALLOUT, "Bruno: /callout 331 new Lost child", "Otis: yes")
    assert net.responder("Otis", 1).status == "yes"


async def test_a_late_yes_for_a_closed_incident_does_not_land_on_one_that_never_asked(net):
    await net.play(CALLOUT, "Avery: /callout close", "Bruno: /callout 331 Lost child", "Otis: yes")
    assert net.responder("Otis", 2).status is None


async def test_nobody_is_committed_to_two(net):
    await net.play(*GOING, "Noor: enroute", "Rosa: yes")
    out = await net.play(SECOND)
    assert out.code("333").people == EVERYONE - {"Noor"}
    assert out.code("102").people == {"Bruno", "Dmitri"}
    assert (await net.play("Noor: 2-yes", "Celia: 2-take ic")).saying("committed to incident 1").people == {
        "Noor",
        "Celia",
    }
    assert (await net.say("Rosa", "2-yes")).to("Farid").saying("has moved to incident 2")
    assert net.responder("Rosa", 1).status == "no"


async def test_movement_goes_to_the_incident_that_the_member_is_committed_to(net):
    await net.play(CALLOUT, SECOND, "Noor: 2-yes", "Noor: enroute", "Noor: running 10 late")
    assert (net.responder("Noor", 1).place, net.responder("Noor", 2).place) == ("ready", "en route")
    assert not (await net.say("Avery", "/callout 1-441")).code("444")


async def test_someone_who_turns_up_at_the_other_search_is_recorded_there_and_both_are_told(net):
    await net.play(*GOING, "Noor: enroute", SECOND)
    assert (await net.say("Noor", "2-onscene")).people >= {"Farid", "Bruno"}
    assert net.incident(1).at("en route") == []
    assert net.responder("Noor", 2).place == "on scene"


async def test_digits_are_not_soon_reused_and_nine_is_the_most(net):
    for _ in range(9):
        await net.say("Avery", "/callout 111 new search")
    assert (await net.say("Avery", "/callout 111 new search")).saying("Nine incidents are open")
    await net.say("Avery", "/callout 4-close")
    assert {page.incident for page in (await net.say("Avery", "/callout 111 new search")).code("111")} == {4}


@pytest.mark.parametrize("words", ["omw eta 1900", "/callout enroute"])
async def test_a_driver_who_does_not_say_for_which_incident_is_chased_and_turned_around(net, words):
    await net.play(*GOING, SECOND, f"Rosa: {words}")
    out = await net.wait("5m")
    assert out.to("Rosa").saying("Which are you driving to")
    assert out.saying("has not said for which incident").people == {"Lev", "Farid", "Bruno"}
    assert (await net.say("Bruno", "/callout 2-close")).saying("without saying for which incident: Rosa")
    out = await net.say("Celia", "/callout 1-find 1")
    assert out.code("444").people == {"Rosa"}
    assert out.to("Celia").saying("may be inbound")
    assert (await net.say("Bruno", "/callout 2-find 1")).code("444").people == {"Rosa"}
    assert "en route" in {net.responder("Rosa", number).place for number in (1, 2)}
    assert (await net.wait("5m")).code("444").to("Rosa")


@pytest.mark.parametrize("answer", ["2", "incident 2", "the child one", "2-enroute"])
async def test_saying_which_incident_ends_that_chase(net, answer):
    await net.play(*GOING, SECOND, "Rosa: omw", f"Rosa: {answer}")
    assert net.responder("Rosa", 2).place == "en route"
    assert not (await net.play("wait 10m", "Celia: /callout 1-find 1")).to("Rosa").code("444")


async def test_a_late_bare_yes_is_not_given_to_the_search_that_taught_a_prefix(net):
    await net.play(*GOING, SECOND, "Celia: /callout 1-find 1", "Farid: /callout 1-close")
    assert (await net.say("Otis", "Y")).saying("Which incident")
    assert (await net.say("Tess", "2-Y")).to("Tess").saying("incident 2")


async def test_a_place_called_new_something_opens_no_second_incident(net):
    await net.play("Avery: /callout 222 New River Gorge, lost climber")
    assert (await net.say("Avery", "/callout 333 New River Gorge")).people == {"Avery"}
    assert net.incident().title == "New River Gorge, lost climber"


async def test_one_members_repeated_100s_are_one_request(net):
    await net.play("Noor: /callout 100 help", "Noor: /callout 100 at Old Rag", "Noor: /callout 100 hurry")
    assert (net.incident().details, net.incident(2)) == ("help. at Old Rag. hurry", None)


async def test_a_gdos_range_is_not_taken_for_a_prefix(net):
    await net.play(CALLOUT)
    assert (await net.play(SECOND)).to("Gale").saying("report BRMRG")
    assert (await net.say("Gale", "1-2 FTL and 3 FTM")).saying("Which incident")
    await net.say("Gale", "1: 2 FTL 3 FTM")
    assert net.incident(1).groups["BRMRG"].report.counts == {"FTL": 2, "FTM": 3}


async def test_someone_who_switched_sets_out_for_the_search_that_they_are_on(net):
    await net.play(*GOING, SECOND, "Rosa: 1-yes", "Rosa: 2-yes", "Rosa: omw")
    assert net.responder("Rosa", 2).place == "en route"


async def test_dispatch_hears_of_a_find_that_waits_for_its_incident(net):
    await net.play(*GOING, SECOND, "Avery: /callout find 1")
    out = await net.wait("3m")
    assert out.to("Avery").via("sms").saying("NOT DONE")
    assert out.to("Farid").saying("Avery Lindqvist").saying("nobody has been turned around")


async def test_a_drivers_ok_is_a_check_in_on_the_incident_that_they_are_driving_to(net):
    await net.play(*GOING, SECOND, "Rosa: 2-enroute", "wait 30m")
    assert (await net.say("Rosa", "ok")).to("Rosa").saying("Checked in")


async def test_a_driver_who_never_said_for_which_incident_was_last_heard_when_they_wrote(net):
    await net.play(
        *GOING, SECOND, "Rosa: omw", "wait 30m", "Celia: /callout 1-find 1", "Bruno: /callout 2-find 1"
    )
    assert (await net.wait("46m")).saying("OVERDUE: Rosa").saying("Last heard 17:20")
