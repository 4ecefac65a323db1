"""A callout run by text and telephone alone, with the faults that other systems have had."""

import re

import pytest

from bot.model.members import Via
from bot.model.readings import Status
from bot.paging.gateways.twilio.sms import segments
from tests.paging.twilio.rig import AVERY, GALE, OTIS, PETRA, STRANGER
from tests.process import until

CALLOUT = "callout 333 Overdue hiker, Old Rag"


@pytest.fixture
async def called(twilio, bot):
    await bot.command(twilio, AVERY, CALLOUT)
    await bot.settled()
    return bot


async def exchange(twilio, bot, phone, words, media=()):
    """Text the bot, and return every text that this caused."""
    before = len(twilio.texts)
    await twilio.text(phone, words, media=media)
    await bot.settled()
    return twilio.texts[before:]


def to(phone, texts):
    return " ".join(text.body for text in texts if text.to == phone)


@pytest.mark.parametrize("level", ["222", "331", "332", "333"])
async def test_a_members_callout_page_fits_one_segment(net, level):
    out = await net.say("Avery", f"/callout {level} Overdue hiker, Old Rag")
    pages = out.code(level).to("Hollis", "Otis", "Quinn").via("sms")
    assert pages
    assert {segments([page.message]) for page in pages} == {1}, pages


async def test_a_texted_command_pages_nobody_until_its_code_is_texted_back(twilio, bot):
    [asked] = await exchange(twilio, bot, AVERY, "callout 333 Hiker’s pack at 38.55120°N 78.31450°W")
    page = to(OTIS, await exchange(twilio, bot, AVERY, re.search(r"\d{6}", asked.body)[0]))
    assert "Hiker's pack at 38.55120 deg N 78.31450 deg W" in page
    assert "434-555-0101" in page


@pytest.mark.parametrize("words", ["y.", " Y ", "YES"])
async def test_an_answer_is_read_whatever_its_case_spacing_or_tag(twilio, called, words):
    twilio.tags_keywords = True
    [echo] = await exchange(twilio, called, OTIS, words)
    assert (echo.to, called.responder("Otis").status) == (OTIS, Status.YES)


async def test_a_no_with_a_later_time_keeps_the_time_and_the_words(twilio, called):
    await exchange(twilio, called, OTIS, "no, but I could in 2 hours")
    otis = called.responder("Otis")
    assert otis.start is not None
    assert otis.words == "no, but I could in 2 hours"


async def test_an_unreadable_reply_is_asked_about_and_the_gdo_sees_the_words(twilio, called):
    out = await exchange(twilio, called, OTIS, "purple canoe")
    assert to(OTIS, out)
    assert "purple canoe" in to(GALE, out)


async def test_a_picture_with_no_words_is_asked_about(twilio, called):
    out = await exchange(twilio, called, OTIS, "", ["image/jpeg"])
    assert to(OTIS, out)
    assert "a photo" in to(GALE, out)


async def test_reactions_auto_replies_and_strangers_get_no_reply_and_answer_nothing(twilio, called):
    for phone, words in [
        (OTIS, f"Liked “{twilio.to(OTIS)[0]}”"),
        (OTIS, "I'm driving with Do Not Disturb While Driving turned on. I'll see your message later."),
    ]:
        assert await exchange(twilio, called, phone, words) == []
    [shown] = await exchange(twilio, called, STRANGER, "Y")
    assert shown.to == AVERY
    assert "UNKNOWN NUMBER 434-555-0199" in shown.body
    assert called.responder("Otis").status is None


async def test_two_machines_stop_answering_each_other(twilio, called):
    replies = [to(OTIS, await exchange(twilio, called, OTIS, f"Ticket {n} zzz")) for n in range(901, 909)]
    assert 1 <= sum(map(bool, replies)) <= 5


async def test_cancel_is_an_opt_out_that_the_gdo_hears_of_and_start_undoes(twilio, called):
    await exchange(twilio, called, OTIS, "Y")
    out = await exchange(twilio, called, OTIS, "CANCEL")
    assert "Otis Greer" in to(GALE, out)
    assert any("START" in call.heard for call in twilio.calls if call.phone == OTIS)
    assert twilio.refused == []
    await exchange(twilio, called, OTIS, "START")
    assert Via.SMS in called.engine.view().routes(called.engine.roster.named("Otis"))


async def test_help_reaches_a_person(twilio, called):
    assert any("Otis Greer" in text.body for text in await exchange(twilio, called, OTIS, "HELP"))


async def test_with_two_incidents_a_bare_answer_is_asked_about_and_a_late_one_finds_its_own(twilio, called):
    await called.command(twilio, AVERY, "callout 333 new Lost child, Sherando")
    await called.settled()
    assert "Which incident" in to(OTIS, await exchange(twilio, called, OTIS, "Y"))
    assert called.responder("Otis").status is None
    await exchange(twilio, called, PETRA, "1-Y")
    assert called.responder("Petra").status is Status.YES


async def test_only_those_who_have_not_answered_are_rung_and_a_key_answers(twilio, called):
    await exchange(twilio, called, PETRA, "N")
    called.skip("301s")
    called.engine.announce()
    await called.settled()
    assert PETRA not in [call.phone for call in twilio.calls]
    [call] = [call for call in twilio.calls if call.phone == OTIS]
    assert "/" not in call.heard
    await twilio.press(call, 1)
    assert called.responder("Otis").status is Status.YES
    assert "available" in call.heard.lower()
    await twilio.press(call, call.key_for("I cannot"))
    assert called.responder("Otis").status is Status.NO


async def test_a_member_whom_neither_text_nor_call_reached_is_named_on_the_board(twilio, called):
    [text] = [text for text in twilio.texts if text.to == OTIS]
    await twilio.receipt(text, "undelivered", 30007)
    [call] = await until(lambda: twilio.calls)
    await twilio.hang_up(call, "completed")
    board = to(AVERY, await exchange(twilio, called, AVERY, "callout board"))
    assert re.search(r"(?i)not reached.*Otis Greer", board)


async def test_a_key_acknowledges_a_turn_around(twilio, called):
    await exchange(twilio, called, OTIS, "enroute")
    await called.command(twilio, AVERY, "callout find 1")
    await called.settled()
    call = next(call for call in twilio.calls if call.phone == OTIS and "4 4 4" in call.heard)
    await twilio.press(call, 1)
    [team] = called.engine.view().world.numbered(1).teams.values()
    assert team.turned
    assert set(re.findall(r"Press (\d)", call.heard)) == {"9"}, "only SOS is still on offer"
    await twilio.press(call, 1)
    assert called.responder("Otis").place == "homeward", "a second tap must not report the car home"
