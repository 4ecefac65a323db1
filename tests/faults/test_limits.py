"""Floods and oversized messages. Each limit must leave real use alone, and never cost an answer or a find."""

import pytest

from bot.model.events import Enrolled, Said, SmsKeyword
from bot.paging.gateways.twilio.sms import segments
from tests.rules.cast import AOS, GOING, STAFFED
from tests.scenario import Out

FLOOD = 15


async def flood(net, *steps):
    return await net.play(*steps * (FLOOD // len(steps)))


@pytest.mark.parametrize(
    "event",
    [
        Said(via="telegram", address="7999999", text="/callout 333"),
        Enrolled(token="guess", address="7999999"),
    ],
    ids=["commands", "enrolment links"],
)
async def test_a_stranger_in_chat_is_answered_five_times_an_hour(net, event):
    out = Out([message for _ in range(FLOOD) for message in await net.submit(event)])
    assert 1 <= len(out) <= 5
    await net.wait("61m")
    assert await net.submit(event)


async def test_a_strangers_reply_never_goes_ahead_of_a_page(net):
    page = (await net.say("Avery", "/callout 333 Overdue hiker")).to("Noor")[0]
    [reply] = await net.submit(Said(via="slack", address="U99999999", text="/callout help"))
    assert reply.priority > page.priority


@pytest.mark.parametrize(
    "steps",
    [("Noor: /callout 100 Lost child",), ("Noor: /callout 100 Lost child", "Noor: /callout 000")],
    ids=["100", "100 and 000"],
)
async def test_repeating_100_does_not_keep_waking_the_alert_officers(net, steps):
    assert 1 <= len((await flood(net, *steps)).code("100").to("Bruno").via("sms")) <= 5
    assert (await net.say("Noor", "/callout 100 Lost child")).to("Noor").saying("434-555-0101")
    assert (await net.say("Rosa", "/callout 100 Injured climber")).code("100").people == AOS


async def test_repeating_552_does_not_keep_waking_dispatch(net):
    await net.play(*STAFFED)
    assert 1 <= len((await flood(net, "Noor: /callout 552")).code("552").via("sms")) <= 5
    await net.wait("11m")
    assert (await net.say("Noor", "/callout 552")).code("552")


async def test_testing_ones_routes_does_not_run_up_a_phone_bill(net):
    assert 1 <= len((await flood(net, "Noor: /callout routes test")).via("voice")) <= 5


async def test_a_forged_number_does_not_get_its_owner_endless_codes(net):
    assert 1 <= len((await flood(net, "Otis: callout 100")).to("Otis")) <= 10


async def test_a_flood_of_nonsense_is_not_all_passed_to_the_gdo(net):
    await net.play(*STAFFED)
    out = await net.play(*(f"Noor: blorp {'z' * n}" for n in range(FLOOD)))
    for _ in range(FLOOD):
        out += await net.submit(SmsKeyword(phone=net.member("Otis").phone, action="help", word="HELP"))
    assert 1 <= len(out.to("Gale").saying("Noor")) <= 5
    assert 1 <= len(out.to("Gale").saying("Otis")) <= 5


async def test_whoever_has_met_a_limit_can_still_answer_travel_and_be_turned_around(net):
    await net.play(*GOING)
    await flood(net, "Otis: callout 100", "Otis: blorp", "Otis: callout board")
    await net.play("Otis: enroute")
    assert net.responder("Otis").place == "en route"
    assert (await net.say("Celia", "/callout find 1")).code("444").to("Otis")


@pytest.mark.parametrize("command", ["333 new", "100", "update"])
async def test_a_pasted_essay_goes_whole_by_chat_and_does_not_hold_up_the_texts(net, command):
    await net.play(*GOING, "Otis: enroute")
    out = await net.say("Avery", f"/callout {command} Overdue hiker. {'More words. ' * 300}The end.")
    assert out.via("slack").saying("The end.")
    assert max(segments([text.message]) for text in out.via("sms")) <= 4
