"""The bot answers the questions that it can, and a person gets the others."""

import pytest

from tests.rules.cast import AT_BASE, CALLOUT, STAFFED

DIRECTIONS = "Avery: /callout form directions=Lower lot, Nethers Rd"
DRIVING = (*AT_BASE, DIRECTIONS, "Otis: omw")
FIND = "Celia: /callout find 1"
SECOND = ("Bruno: /callout 333 new Lost child, Big Meadows", "Bruno: /callout 2-form directions=Camp store")
QUESTIONS = ["where is base?", "what time do you want us", "still on?", "who's IC", "who else is going"]


async def answer(net, name, question):
    """The one reply to a question that nobody else hears of."""
    out = await net.say(name, question)
    assert out.people == {name}
    [reply] = out.to(name)
    return reply.text


@pytest.mark.parametrize(
    ("question", "lead"),
    [
        ("addy?", "Directions: Lower lot"),
        ("where", "Directions: Lower lot"),
        ("/callout where is base?", "Directions: Lower lot"),
        ("/callout directions", "Directions: Lower lot"),
        ("when do you need us", "As soon as you can"),
        ("has he been found?", "Still on: no find"),
        ("/callout ask who's IC", "Celia Marchetti is in command"),
        ("who do I call", "Dispatch: Farid"),
        ("who is my gdo", "BRMRG's GDO: Gale"),
        ("anyone else going from my group", "From BRMRG: Celia Marchetti (on scene)"),
        ("is Celia going?", "Celia Marchetti: on scene"),
    ],
)
async def test_a_driver_gets_a_short_answer_and_nobody_is_disturbed(net, question, lead):
    await net.play(*DRIVING)
    text = await answer(net, "Otis", question)
    assert text.startswith(lead)
    assert len(text) <= 160
    assert not net.incident().attention


@pytest.mark.parametrize("question", [*QUESTIONS, "should I leave now?"])
async def test_someone_who_has_not_answered_has_no_go_and_is_asked_again(net, question):
    await net.play(*AT_BASE, DIRECTIONS)
    assert "Do not leave without GO. Can you go?" in await answer(net, "Otis", question)
    assert net.responder("Otis").status is None


async def test_the_time_to_leave_follows_go(net):
    await net.play(*STAFFED, "Otis: Y")
    assert "Do not leave without GO" in await answer(net, "Otis", "should I leave now?")
    await net.play("Avery: /callout authorize Sheriff Dunn", "Tess: yes, leaving at 1900")
    assert (await answer(net, "Otis", "should I leave now?")).startswith("Now: leave")
    assert (await answer(net, "Tess", "when should I leave")).startswith("Leave at 19:00")


async def test_a_set_time_is_given(net):
    await net.play("Avery: /callout 333 Overdue hiker at=0600")
    assert "at base at Sun 06:00" in await answer(net, "Otis", "what time do you want us")


async def test_a_person_gets_what_the_bot_does_not_know_and_is_not_phoned_for_it(net):
    await net.play(*AT_BASE, "Otis: Y")
    out = await net.say("Otis", "where is base?")
    assert out.to("Otis").saying("No directions yet").saying("I passed it to Farid")
    assert out.to("Farid").saying("where is base?")
    assert not (await net.wait("15m")).to("Farid").via("voice")


@pytest.mark.parametrize(
    "words",
    [
        "where is base? low on gas",
        "where is the nearest hospital",
        "is anyone coming?",
        "/callout ask is the bridge safe",
        "/callout directions the gate is locked",
    ],
)
async def test_anything_more_from_the_road_reaches_a_person(net, words):
    await net.play(*DRIVING)
    assert (await net.say("Otis", words)).to("Farid").saying(words.split()[-1])


async def test_a_guess_is_answered_and_passed_on(net):
    await net.play(*DRIVING)
    out = await net.say("Otis", "upper lot or lower lot?")
    assert out.to("Otis").saying("Nethers Rd").saying("I passed it to")
    assert out.to("Farid").saying("upper lot or lower lot?")


@pytest.mark.parametrize("trouble", ["sos", "flat tire, stuck on the shoulder"])
async def test_any_update_from_someone_in_trouble_reaches_a_person(net, trouble):
    await net.play(*DRIVING, f"Otis: {trouble}")
    assert (await net.say("Otis", "any update?")).to("Farid").saying("any update?")


@pytest.mark.parametrize("question", [*QUESTIONS, "ok where do I park"])
async def test_after_a_find_the_order_leads_and_the_question_does_not_answer_it(net, question):
    await net.play(*DRIVING, "Tess: Y", FIND)
    texts = [await answer(net, name, question) for name in ("Otis", "Tess", "Uri")]
    assert [text[:9] for text in texts] == ["TURN AROU", "Stay home", "Stay home"]
    assert "Nethers" not in "".join(texts)
    out = await net.wait("10m")
    assert out.to("Otis").code("444")
    assert out.to("Tess")


async def test_a_question_written_before_the_find_gets_the_order(net):
    await net.play(*DRIVING, "wait 5m", FIND)
    assert (await net.play("Otis (sms, sent 3m ago): still on?")).to("Otis").saying("TURN AROUND")


async def test_teams_that_are_to_keep_coming_are_not_turned_around(net):
    await net.play(*DRIVING, f"{FIND} hold")
    assert "teams are still wanted" in await answer(net, "Otis", "has he been found?")
    assert "Nethers" in await answer(net, "Otis", "where is base?")


async def test_a_question_is_no_check_in(net):
    await net.play(*DRIVING, "wait 61m")
    assert "Check in now" in await answer(net, "Otis", "any update")
    assert (await net.wait("30m")).to("Farid").saying("Otis")


async def test_a_question_is_not_taken_from_an_officer_who_is_writing_to_someone(net):
    await net.play(*DRIVING, "Otis: is the gate open?", "Farid (sms): callout tell 1")
    out = await net.play("Farid (sms): any update?")
    assert out.to("Farid").saying("to confirm 'tell")


async def test_with_no_search(net):
    assert (await answer(net, "Otis", "is it still on?")).startswith("No search is running")


async def test_with_two_searches_their_own_or_the_one_named_is_meant(net):
    await net.play(*DRIVING, *SECOND)
    assert "Nethers" in await answer(net, "Otis", "where is base?")
    assert "Camp store" in await answer(net, "Tess", "where is base for big meadows?")
    assert "Camp store" in await answer(net, "Tess", "2-where is base?")
    both = (await net.say("Tess", "where is base?")).to("Tess")
    assert both.saying("Nethers").saying("Old Rag")
    assert both.saying("Camp store").saying("Big Meadows")


async def test_only_officers_see_the_answers_of_those_who_have_no_go(net):
    await net.play(*STAFFED, "Petra: yes, after my chemo")
    assert "Petra" not in await answer(net, "Otis", "who is going")
    assert "yes" not in await answer(net, "Otis", "is Petra going?")
    assert "Petra" in await answer(net, "Farid", "who is going from BRMRG")


@pytest.mark.parametrize("question", QUESTIONS)
async def test_no_answer_holds_the_subjects_details(net, question):
    await net.play(CALLOUT, DIRECTIONS, "Avery: /callout form medical=dementia")
    assert "dementia" not in await answer(net, "Otis", question)


async def test_an_officer_who_means_to_set_the_directions_is_told_how(net):
    await net.play(CALLOUT)
    assert "/callout form directions=Camp store" in await answer(
        net, "Avery", "/callout directions Camp store"
    )
