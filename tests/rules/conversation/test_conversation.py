from dataclasses import replace
from datetime import timedelta

import pytest

from bot.files.roster import read_roster
from bot.model.events import Said
from bot.settings.conference_file import SAMPLE_ROSTER
from tests.rules.cast import CALLOUT, EVERYONE, GOING, STAFFED
from tests.scenario import open_scenario


@pytest.mark.parametrize(
    "text", ["/callout 333", "callout 333", "  /CALLOUT   333: ", "Callout\n333.", "/callout@SarBot 333"]
)
async def test_a_command_works_in_any_case_and_spacing(net, text):
    assert (await net.say("Avery", text)).code("333").people == EVERYONE


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("/callout 33 Old Rag", "333 Old Rag"),
        ("/callout 334", "333"),
        ("/callout fnd 1", "find 1"),
        ("/callout clsoe", "close"),
        ("/calout 333", "333"),
        ("/avial yes", "avail yes"),
    ],
)
async def test_a_mistyped_command_gets_the_nearest_right_one_and_pages_nobody(net, typed, meant):
    [reply] = await net.say("Avery", typed)
    assert f"Did you mean /callout {meant}?" in reply.text


@pytest.mark.parametrize(
    "text", ["found my boots, on my way", "find 1", "441", "333", "close", "suspend", "444"]
)
async def test_free_text_never_pages_others(net, text):
    await net.play(*GOING, "Noor: enroute")
    assert not [message for message in await net.say("Celia", text) if message.code]
    assert net.incident().ending is None


@pytest.mark.parametrize(
    ("text", "status", "place"),
    [
        ("Callout received, on my way", "yes", "en route"),
        ("En route from home", "yes", "en route"),
        ("not en route yet", None, "ready"),
        ("home with a sick kid, sorry can't go", "no", "ready"),
        ("on scene at 1900", "yes", "ready"),
        ("On scene!", "yes", "on scene"),
        ("yes, leaving at 1800", "yes", "ready"),
        ("take care everyone", None, "ready"),
    ],
)
async def test_free_text_is_an_answer_or_the_senders_own_movement(net, text, status, place):
    await net.play(*GOING, f"Noor: {text}")
    assert net.responder("Noor").place == place
    assert status is None or net.responder("Noor").status == status


@pytest.mark.parametrize(
    "text", ["home by 9", "almost home", "not home yet", "/callout home eta 2100", "omw home"]
)
async def test_a_plan_to_be_home_is_not_an_arrival(net, text):
    await net.play(*GOING, "Noor: onscene", "Noor: homeward", f"Noor: {text}")
    assert net.responder("Noor").place == "homeward"


async def test_channel_chatter_is_ignored_unless_it_is_under_a_callout(net):
    post = (await net.play(CALLOUT)).code("333").to("#channel")[0]
    assert not await net.say("Noor", "yes", in_channel=True)
    assert not await net.say("Avery", "callout 222 would have done", in_channel=True)
    assert (await net.say("Noor", "yes", in_channel=True, under=post.ref)).saying("Recorded: available")


async def test_a_reply_to_the_bot_counts_even_if_a_crash_lost_that_messages_reference(net):
    await net.play(CALLOUT)
    said = Said(via="slack", address="U00000015", text="yes", in_channel=True, under="C1:lost")
    assert not await net.submit(said)
    assert (await net.submit(said.model_copy(update={"to_bot": True}))).saying("Recorded: available")


async def test_an_unreadable_reply_is_asked_about_and_the_gdo_sees_the_words(net):
    await net.play(*STAFFED)
    out = await net.say("Noor", "purple monkey dishwasher")
    assert out.to("Noor").button("I can go")
    assert out.to("Gale").saying("purple monkey dishwasher")
    assert (net.responder("Noor").status, net.responder("Noor").note) == (None, "purple monkey dishwasher")


async def test_no_but_later_is_available_from_then_and_the_words_are_kept(net):
    await net.play(*STAFFED)
    assert (await net.say("Noor", "no, but I could in 2 hours")).saying("available, from 19:20")
    assert (await net.say("Gale", "/board BRMRG")).saying("no, but I could in 2 hours")


async def test_a_reaction_that_quotes_the_page_is_no_answer_and_gets_no_reply(net):
    [page] = (await net.play(CALLOUT)).to("Otis")
    assert not await net.say("Otis", f"Liked \u201c{page.text}\u201d")
    assert (await net.wait("5m")).to("Otis").via("voice")


async def test_a_number_gets_at_most_five_unprompted_replies_an_hour(net):
    replies = [len(await net.say("Otis", f"Thank you for contacting us, ticket {n}")) for n in range(8)]
    assert replies == [1] * 5 + [0] * 3
    await net.play(CALLOUT)
    assert (await net.say("Otis", "Y")).saying("Recorded")


async def test_text_that_is_too_long_gets_a_clear_refusal(net):
    assert (await net.say("Noor", "yes " * 1500)).saying("I read up to 4,000")


async def test_an_sms_command_that_pages_others_is_confirmed_by_a_code_texted_back(net):
    [challenge] = await net.say("Avery", "callout 333 Overdue hiker", via="sms")
    code = challenge.text.split()[1]
    assert (await net.say("Avery", "000000", via="sms")).saying("not the code")
    assert (await net.say("Avery", code, via="sms")).code("333").people == EVERYONE
    assert (await net.say("Avery", code, via="sms")).saying("No command is waiting")


@pytest.mark.parametrize("spoil", [["wait 11m"], ["Hollis: 000001", "Hollis: 000002", "Hollis: 000003"]])
async def test_a_code_lapses_with_time_or_wrong_guesses(net, spoil):
    await net.play(CALLOUT, "Hollis: take", "Hollis: callout find 1")
    code = net.simulation.last_code("Hollis")
    assert not (await net.play(*spoil, f"Hollis: {code}")).code("441")


async def test_a_page_in_pager_syntax_by_sms_needs_the_code_too(net):
    assert (await net.say("Avery", "callout page 333", via="sms")).people == {"Avery"}
    assert (await net.text("Avery", "callout page 002")).people == {"Avery", "Bruno"}


async def test_a_command_that_was_long_on_its_way_is_asked_about(net):
    late = Said(
        via="slack", address="U00000001", text="/callout 333", at=net.simulation.now - timedelta(hours=2)
    )
    assert (await net.submit(late)).saying("took 2 h to reach me").people == {"Avery"}
    assert (await net.say("Avery", "1")).code("333")


@pytest.fixture
async def household(conference):
    """Petra shares Otis's phone."""
    members = read_roster(SAMPLE_ROSTER, conference)
    members = [replace(m, phone="+14345550116") if m.name == "Petra Kovac" else m for m in members]
    async with open_scenario(conference, members) as net:
        yield net


async def test_a_reply_from_a_shared_phone_asks_who_is_speaking(household):
    await household.play(CALLOUT)
    assert (await household.say("Otis", "yes")).saying("1. Otis Greer\n2. Petra Kovac")
    await household.play("Otis: 2", "Otis: Otis: no")
    assert (household.responder("Otis").status, household.responder("Petra").status) == ("no", "yes")


async def test_help_shows_each_person_what_they_owe_and_can_do_now(net):
    assert (await net.say("Avery", "/callout help")).saying("/callout 333")
    assert not (await net.say("Noor", "/callout")).saying("/callout 333")
    await net.play(CALLOUT, "Celia: take")
    assert (await net.say("Gale", "help")).saying("Report BRMRG by 17:50")
    assert (await net.say("Celia", "/callout help")).saying("/callout find")
    await net.say("Farid", (await net.say("Farid", "/callout help")).button("Take DS"))
    assert net.holder("ds") == "Farid"
    await net.play("Noor: omw", "Celia: /callout find 1")
    assert (await net.say("Noor", "/callout help")).saying("Turn around")
    assert (await net.say("Noor", "/callout help find")).saying("1|2|3 [hold]")


async def test_a_page_that_waits_on_a_question_is_not_lost_to_a_yes_or_to_silence(net):
    await net.play("Avery: /callout 222 Hiker", "Avery: /callout 333 Hiker")
    assert (await net.say("Avery", "yes")).saying("still waiting")
    assert (await net.wait("2m")).to("Avery").saying("NOT DONE: your '333 Hiker'")
    assert (await net.say("Avery", "same")).code("333").people == EVERYONE


async def test_a_find_whose_code_is_never_sent_back_is_not_forgotten(net):
    await net.play(CALLOUT, "Hollis: take", "Hollis: callout find 1")
    assert (await net.wait("2m")).to("Hollis").saying("NOT DONE: your 'find 1'")
    await net.text("Hollis", "callout find 1")
    assert not (await net.wait("10m")).saying("NOT DONE")


async def test_a_household_can_answer_by_name_or_together_and_anyone_in_its_car_answers_a_444(household):
    net = household
    assert (await net.play(*GOING)).to("Petra").saying("(for Petra)")
    assert (await net.play("Otis: on our way", "wait 2m")).saying("has not said who").people == {
        "Gale",
        "Farid",
    }
    await net.say("Otis", "both")
    assert len(net.incident().at("en route")) == 2
    await net.play("Otis: Petra enroute with Otis", "Celia: /callout find 1", "Otis: ACK")
    assert len(net.incident().at("homeward")) == 2


async def test_arrived_means_wherever_the_car_was_going(net):
    await net.play(*GOING, "Noor: omw", "Rosa: omw", "Noor: arrived", "Rosa: homeward", "Rosa: arrived")
    assert (net.responder("Noor").place, net.responder("Rosa").place) == ("on scene", "home")


async def test_yes_answers_the_bots_own_question(net):
    await net.play(*GOING, "Noor: onscene", "Noor: on my way", "Noor: yes")
    assert net.responder("Noor").place == "homeward"


async def test_a_refused_form_says_that_nothing_was_saved_and_offers_itself_again(net):
    await net.play(*STAFFED)
    out = await net.say("Gale", "/callout #1 report", fields={"ftl": "2", "ftm": "3 or 4"})
    assert out.saying("None of the form was saved").button("again") == "/callout #1 report"


async def test_a_slack_mention_is_passed_on_as_a_name(net):
    await net.play(*STAFFED)
    assert (await net.say("Rosa", "U00000015 can you drive?")).to("Lev").saying("Noor Rahimi can you drive?")
