import pytest

from tests.rules.cast import AT_BASE, CALLOUT, GOING, REPORTED, STAFFED

DRIVING = (*AT_BASE, "Otis: omw eta 1900")
FOUND = "Celia: FOUND HIM. alive, walking out. turn everyone around"


def coded(out):
    return [message for message in out if message.code]


async def test_a_find_in_plain_words_is_one_key_away_and_dispatch_sees_it(net):
    await net.play(*DRIVING)
    out = await net.play(FOUND)
    assert out.people == {"Celia", "Farid"}
    assert not coded(out)
    assert out.to("Celia").saying("send the 441 and turn everyone around")
    assert (await net.say("Celia", "Y")).code("444").people == {"Otis"}
    assert not net.incident().attention
    assert not (await net.wait("15m")).saying("FOUND HIM")


async def test_an_unanswered_find_is_chased_and_put_before_dispatch(net):
    await net.play(*DRIVING, FOUND)
    out = await net.wait("3m")
    assert out.to("Celia").via("sms").saying("NOT DONE")
    assert out.to("Farid").saying("nobody has been turned around")
    assert (await net.wait("8m")).to("Farid").via("voice")


async def test_once_dispatch_has_sent_the_find_nobody_is_nagged(net):
    await net.play(*DRIVING, FOUND, "Farid: /callout find 1")
    assert not (await net.wait("15m")).saying("FOUND HIM")


async def test_a_find_with_no_status_asks_for_it(net):
    await net.play(*DRIVING)
    assert (await net.say("Celia", "we found him")).to("Celia").saying("Which status?")
    assert not coded(await net.say("Celia", "Y"))
    assert (await net.say("Celia", "3")).code("443")


@pytest.mark.parametrize(
    ("answer", "code"), [("he's alive and well", "441"), ("deceased", "443"), ("status 2", "442")]
)
async def test_the_status_may_follow_in_words(net, answer, code):
    await net.play(*DRIVING, "Celia: we found him")
    assert (await net.say("Celia", answer)).to("Celia").saying(f"I would send the {code}")
    assert (await net.say("Celia", "y")).code(code)


async def test_the_subjects_injuries_are_no_emergency_and_keep_teams_coming(net):
    await net.play(*DRIVING, "Celia: found him, broken leg, unconscious")
    assert not net.incident().emergencies
    out = await net.say("Celia", "yes")
    assert out.code("442")
    assert not out.code("444")


@pytest.mark.parametrize(
    "words",
    [
        "found him. I fell and broke my leg",
        "found him, Otis is unconscious",
        "MAYDAY found him",
        "we found the subject but now Rae is hurt",
        "found him, I'm hurt and bleeding badly",
    ],
)
async def test_harm_to_one_of_ours_rings_beside_the_find(net, words):
    await net.play(*DRIVING)
    assert (await net.say("Celia", words)).to("Celia").saying("Sounds like a find")
    assert net.incident().emergencies


@pytest.mark.parametrize("words", [FOUND, "Celia: we found him"])
async def test_no_declines_the_offer_and_withdraws_nobody(net, words):
    await net.play(*DRIVING, words)
    assert (await net.say("Celia", "N")).saying("Nothing was changed")
    assert net.responder("Celia").status == "yes"
    assert not (await net.wait("3m")).saying("NOT DONE")


async def test_by_text_the_offer_still_needs_its_code(net):
    await net.play(*DRIVING)
    await net.say("Celia", "subject located, uninjured", via="sms")
    assert not coded(await net.say("Celia", "Y", via="sms"))
    assert (await net.say("Celia", net.simulation.last_code("Celia"), via="sms")).code("441")


async def test_a_late_yes_gets_the_offer_again(net):
    await net.play(*DRIVING, FOUND, "wait 45m")
    out = await net.say("Celia", "Y")
    assert out.saying("nothing is done yet")
    assert not coded(out)
    assert (await net.say("Celia", "Y")).code("441")


async def test_a_yes_after_a_later_page_answers_that_page_and_the_offer_comes_again(net):
    await net.play(*GOING, "Farid: we're suspending for the night", "Bruno: /callout 333 new Lost child")
    out = await net.say("Farid", "Y")
    assert not coded(out)
    assert out.to("Farid").saying("Which incident")
    assert (await net.wait("3m")).to("Farid").saying("NOT DONE")


async def test_a_yes_after_a_check_in_answers_the_check_in(net):
    await net.play(*GOING, "Celia: omw eta 2000", "wait 59m", "Celia: need an overhead team", "wait 2m")
    out = await net.say("Celia", "Y")
    assert out.saying("Checked in")
    assert out.saying("NOT DONE YET")
    assert not coded(out)
    assert (await net.say("Celia", "Y")).saying("331 sent")


async def test_an_offer_outlasts_other_words(net):
    await net.play(*DRIVING, FOUND)
    assert (await net.say("Celia", "family is with him")).to("Celia").saying("NOT DONE YET")
    assert (await net.say("Celia", "yes send it")).code("441")


@pytest.mark.parametrize("place", ["onscene", "enroute", "yes", "maybe"])
async def test_a_members_find_goes_loudly_to_the_ic_and_dispatch(net, place):
    await net.play(*AT_BASE, f"Noor: {place}")
    out = await net.say("Noor", "we found him")
    assert out.saying("MAY BE A FIND").via("sms").people >= {"Celia", "Farid"}
    assert not coded(await net.say("Noor", "Y"))
    await net.say("Celia", out.button("Send the find"))
    assert (await net.say("Celia", "1")).code("441")
    assert not (await net.wait("15m")).saying("NOT SEEN")


async def test_a_field_teams_find_is_logged_as_contact_too(net):
    await net.play(*AT_BASE, "Noor: onscene", "Celia: /callout task new Sweep the trail")
    await net.play("Celia: /callout task 1 assign Noor", "Celia: /callout task 1 out")
    out = await net.say("Noor", "we found him, he's fine")
    assert out.saying("MAY BE A FIND").people == {"Celia", "Farid"}
    assert (await net.say("Celia", "/callout log")).saying("we found him")


@pytest.mark.parametrize(
    ("name", "words", "offer", "done"),
    [
        ("Avery", "VDEM authorized us, mission 26-041", "VDEM, mission 26-041", "Everyone available"),
        ("Avery", "Greta has dispatch", "make Greta Nyström the DS", "is the DS"),
        ("Celia", "we're calling it off", "445", "445 sent"),
        ("Farid", "put everyone on standby", "222", "222 sent"),
        ("Farid", "turn everyone around", "444", "Nobody more is sent"),
    ],
)
async def test_other_orders_are_offered(net, name, words, offer, done):
    await net.play(*REPORTED)
    out = await net.say(name, words)
    assert out.to(name).saying(offer)
    assert not coded(out)
    assert name == "Farid" or out.to("Farid").saying(words)
    assert (await net.say(name, "Y")).to(name).saying(done)
    assert not net.incident().attention


async def test_an_ao_can_open_a_search_in_plain_words(net):
    assert (await net.say("Avery", "need a full callout for a lost hunter, Elkton")).people == {"Avery"}
    assert (await net.say("Avery", "Y")).code("333")
    assert net.incident().title == "a lost hunter, Elkton"


async def test_plain_words_take_a_duty_and_keep_their_time(net):
    await net.play(CALLOUT, "Celia: I'll take IC, leaving in 10", "Hollis: I can do dispatch")
    assert (net.holder("ic"), net.holder("ds")) == ("Celia", "Hollis")
    assert (net.responder("Celia").start - net.simulation.now).total_seconds() == 600


async def test_an_ic_who_is_on_the_way_is_tracked(net):
    await net.play(CALLOUT, "Celia: I've got IC, on my way, eta 1900")
    assert (net.holder("ic"), net.responder("Celia").place) == ("Celia", "en route")


async def test_a_hedged_offer_is_asked_about(net):
    await net.play(CALLOUT)
    out = await net.say("Celia", "I can take IC if nobody closer does")
    assert out.people == {"Celia", "Avery"}
    assert not net.holder("ic")
    await net.say("Celia", "Y")
    assert net.holder("ic") == "Celia"
    assert not net.incident().attention


async def test_someone_unqualified_is_told_why_and_dispatch_hears(net):
    await net.play(CALLOUT)
    out = await net.say("Noor", "I'll take IC")
    assert out.to("Noor").saying("not qualified")
    assert out.to("Avery")
    assert not net.holder("ic")


async def test_an_officers_unread_words_go_to_dispatch_and_not_their_own_group(net):
    await net.play(*STAFFED, "Gale: ack")
    assert (await net.say("Avery", "the family has a drone up")).people == {"Avery", "Farid", "Celia"}


async def test_the_103_for_want_of_an_ic_stops_once_there_is_one(net):
    assert (await net.play(CALLOUT, "wait 16m")).code("103")
    assert (await net.say("Celia", "take ic")).saying("No need to answer the 103")
    assert not (await net.wait("30m")).code("103")


async def test_a_103_that_somebody_asked_for_goes_on(net):
    await net.play(CALLOUT, "wait 16m", "Avery: /aca resources", "Celia: take ic")
    assert "aca" in net.incident().hunts
