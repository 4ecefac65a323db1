import pytest

from tests.rules.cast import AT_BASE

TWO = (*AT_BASE, "Bruno: /callout 333 new missing 4yo, Chesapeake")


def answers(net, name):
    return net.responder(name, 1).status, net.responder(name, 2).status


@pytest.mark.parametrize("name", ["Celia", "Farid"])
async def test_a_duty_picks_the_search(net, name):
    await net.play(*TWO)
    assert {page.incident for page in (await net.say(name, "/callout find 1")).code("441")} == {1}


async def test_a_duty_does_not_pick_against_a_name(net):
    await net.play(*TWO)
    assert (await net.say("Farid", "/callout suspend Chesapeake")).saying("Which incident")


async def test_an_offer_names_the_search(net):
    await net.play(*TWO)
    assert (await net.say("Celia", "found him, he's fine")).to("Celia").saying("on incident 1")
    assert (await net.say("Bruno", "sheriff approved us")).to("Bruno").saying("on incident 2")
    await net.play("Bruno: Y", "Celia: Y")
    assert (net.incident(1).ending.code, net.incident(2).authorized) == ("441", "sheriff")


async def test_news_of_the_other_search_goes_to_its_own_officers(net):
    await net.play(*TWO)
    out = await net.say("Celia", "they found the kid")
    assert out.to("Bruno").saying("MAY BE A FIND")
    assert not (await net.say("Celia", "Y")).code("441")


@pytest.mark.parametrize("words", ["yes for chesapeake", "Chesapeake yes", "I can go for the little boy"])
async def test_a_name_picks_the_search_and_the_reply_says_which(net, words):
    await net.play(*TWO)
    assert (await net.say("Quinn", words)).to("Quinn").saying("Chesapeake").saying("Recorded")
    assert answers(net, "Quinn") == (None, "yes")


async def test_one_message_may_answer_both(net):
    await net.play(*TWO, "Quinn: no for old rag, yes for chesapeake")
    assert answers(net, "Quinn") == ("no", "yes")


async def test_where_someone_starts_from_picks_nothing(net):
    await net.play(*TWO)
    assert (await net.say("Quinn", "yes, coming from Chesapeake")).saying("Which incident")


async def test_a_drivers_words_about_a_place_reach_a_person_whole(net):
    await net.play(*TWO, "Noor: 1-enroute")
    assert (
        (await net.say("Noor", "took the exit to Chesapeake by mistake")).to("Farid").saying("to Chesapeake")
    )


@pytest.mark.parametrize(
    ("replies", "search"),
    [
        (["the kid"], 2),
        (["old rag"], 1),
        (["the new one"], 2),
        (["the kid", "2"], 2),
        (["the kid", "1"], 1),
        (["which is closer?", "2"], 2),
        (["not the kid", "hmm", "1"], 1),
    ],
)
async def test_an_answer_survives_the_question_about_it(net, replies, search):
    await net.play(*TWO, "Tess: Y", *(f"Tess: {reply}" for reply in replies))
    assert answers(net, "Tess").index("yes") == search - 1
    assert not (await net.wait("20m")).saying("NOT COUNTED")


async def test_a_no_may_be_for_both_and_replaces_a_waiting_yes(net):
    await net.play(*TWO, "Tess: Y", "Tess: N", "Tess: both")
    assert answers(net, "Tess") == ("no", "no")


async def test_an_answer_that_never_says_which_is_chased_and_reaches_a_person(net):
    await net.play(*TWO, "Tess: Y")
    out = await net.wait("20m")
    assert out.to("Tess").saying("NOT COUNTED YET")
    assert out.saying("has not said for which search").people >= {"Mina"}
    await net.say("Tess", "2-Y")
    assert not net.incident(2).attention
