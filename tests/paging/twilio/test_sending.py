import logging

import pytest

from bot.model.members import Member, Via
from bot.model.messages import Message, Priority
from bot.paging.gateways.twilio.account import under_limit
from bot.paging.gateways.twilio.sms import SmsGateway
from bot.paging.pace import Pace
from tests.loopback.twilio import NUMBER, TOKEN
from tests.paging.twilio.rig import OTIS
from tests.process import until


def crowd(size):
    return [
        Member(f"Searcher {n}", "BRMRG", "FTM", phone=f"+1{201 + n // 100}55501{n % 100:02}")
        for n in range(size)
    ]


async def test_a_text_carries_the_short_form_how_to_reply_and_the_callback_but_nothing_private(twilio, bot):
    message = Message("Long form", "333 “Old Rag”", "Reply Y.", "+14345550101", private="diabetic")
    await bot.page("Otis", message)
    [text] = await until(lambda: twilio.texts)
    assert (text.sender, text.to) == (NUMBER, OTIS)
    assert text.body == '333 "Old Rag" Reply Y. Callback 434-555-0101'
    assert int(text.form["ValidityPeriod"]) <= 600


async def test_pages_share_a_text_only_up_to_two_segments(twilio, bot):
    await bot.page("Otis", [letter * 140 for letter in "abc"])
    await bot.settled()
    assert twilio.to(OTIS) == ["a" * 140 + "\n" + "b" * 140, "c" * 140]


async def test_pages_with_different_callback_numbers_go_apart(twilio, bot):
    await bot.page("Otis", [Message("444", callback="+14345550105"), Message("441", callback="+14345550101")])
    await bot.settled()
    assert twilio.to(OTIS) == ["444 Callback 434-555-0105", "441 Callback 434-555-0101"]


async def test_a_long_message_goes_whole_and_is_delivered_only_with_its_last_part(twilio, bot):
    await bot.page("Otis", "ridge " * 400 + "38.55120, -78.31450")
    await bot.reaches("sent")
    first, last = twilio.texts
    assert (first.body + last.body).count("ridge") == 400
    assert last.body.endswith("38.55120, -78.31450")
    await twilio.receipt(first)
    assert bot.state() == ("sent", "")
    await twilio.receipt(last)
    assert bot.state() == ("delivered", "")


async def test_a_turn_around_is_next_out_behind_400_queued_texts(twilio, rig):
    twilio.segments_per_second = 3
    await rig.enrol(*crowd(400))
    await rig.start(twilio.settings)
    await rig.page(None, "333 FULL CALLOUT")
    await until(lambda: len(twilio.texts) >= 2)
    await rig.page("Searcher 399", "444 TURN AROUND", priority=Priority.TURNAROUND)
    [(claimed,)] = rig.query("SELECT count(*) FROM outbox WHERE parcel IS NOT NULL")
    await until(lambda: len(twilio.texts) > claimed)
    assert any(text.body.startswith("444") for text in twilio.texts[: claimed + 1])
    assert claimed < 100


async def test_a_callout_under_a_limit_is_never_refused(twilio, rig):
    twilio.segments_per_second = 100
    await rig.enrol(*crowd(100))
    await rig.start(twilio.settings)
    await rig.page(None, "two segments " * 15)
    await rig.settled()
    assert len({text.to for text in twilio.texts}) == 123
    assert twilio.refused == []


@pytest.mark.parametrize("limit", [1, 3, 12, 30, 100, 225])
def test_the_pace_stays_inside_the_limit_in_every_second_and_close_to_it(limit):
    pace, now, sent = Pace(under_limit(limit), 0), 0.0, []
    while len(sent) < 1000:
        now += pace.wait(now)
        for _ in range(pace.allowance(now)):
            pace.spend(1, now)
            sent.append(now)
    assert all(later - earlier > 1 for earlier, later in zip(sent, sent[limit:], strict=False))
    assert now < 1.06 * len(sent) / limit


async def test_a_high_limit_sends_hundreds_at_once(twilio, rig):
    await rig.enrol(*crowd(400))
    await rig.start(twilio.settings, TWILIO_POLL_SECONDS=1000)
    twilio.hang()
    await rig.page(None)
    await until(lambda: twilio.waiting >= 200)
    twilio.recover()
    await rig.settled()
    assert sum("Test page" in text.body for text in twilio.texts) == 423


async def test_a_429_is_waited_out_for_as_long_as_twilio_asks(twilio, bot):
    twilio.fail(429, 20429, times=1, retry_after=10)
    await bot.page("Otis")
    await until(lambda: bot.state() == ("queued", "Twilio asked us to slow down"))
    [(wait,)] = bot.query(
        "SELECT due_at - created_at FROM outbox JOIN pages ON pages.id = page WHERE via = 'sms'"
    )
    assert wait >= 10
    assert not twilio.calls


@pytest.mark.parametrize(("status", "code"), [(429, 20429), (503, 20503)])
async def test_a_passing_refusal_is_retried_and_the_text_goes_once(twilio, bot, status, code):
    twilio.fail(status, code, times=1)
    await bot.page("Otis")
    await bot.reaches("sent")
    assert (twilio.refused, twilio.to(OTIS)) == ([code], ["Test page"])


async def test_a_send_that_hangs_times_out_and_is_tried_again(twilio, bot, monkeypatch):
    monkeypatch.setattr(SmsGateway, "timeout", 0.2)
    twilio.hang()
    await bot.page("Otis")
    await until(lambda: bot.state()[1] == "timed out")
    monkeypatch.setattr(SmsGateway, "timeout", 10)
    twilio.recover()
    await until(lambda: twilio.to(OTIS))


@pytest.mark.parametrize(
    ("code", "reason"), [(21211, "not a valid phone number"), (29999, "refused (Twilio error 29999)")]
)
async def test_a_refused_number_falls_to_the_next_route_at_once(twilio, bot, code, reason):
    twilio.fail(400, code, to=OTIS, times=1)
    await bot.page("Otis")
    [call] = await until(lambda: twilio.calls)
    assert (call.phone, bot.state()) == (OTIS, ("failed", reason))


async def test_an_opt_out_learnt_from_a_refused_send_is_recorded(twilio, bot):
    twilio.opted_out.add(OTIS)
    await bot.page("Otis")
    assert await bot.reaches("failed") == "opted out of texts"
    await until(lambda: OTIS in bot.engine.view().shared.opted_out)


async def test_credentials_that_stop_working_are_reported_and_the_page_is_kept(twilio, bot):
    twilio.token = "rotated"
    await bot.page("Otis")
    await until(lambda: bot.state() == ("queued", "Twilio refused our credentials"))
    assert "TWILIO_AUTH_TOKEN" in bot.events("trouble")[0].text
    twilio.token = TOKEN
    await until(lambda: twilio.to(OTIS))


async def test_no_number_token_or_words_reach_the_log(twilio, rig, caplog):
    caplog.set_level(logging.INFO)
    await rig.start(twilio.settings)
    twilio.fail(400, 21211, to=OTIS, times=1)
    await rig.page("Otis", "Overdue hiker")
    await rig.reaches("sent", Via.VOICE)
    assert not any(secret in caplog.text for secret in (TOKEN, "55501", "hiker"))
