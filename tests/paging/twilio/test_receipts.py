import pytest

from bot.model.members import Via
from bot.model.messages import Ladder
from bot.paging.gateways.twilio.receipts import FETCHES
from tests.paging.twilio.rig import OTIS, polls
from tests.process import until


async def sent_text(twilio, bot):
    await bot.page("Otis")
    await bot.reaches("sent")
    return twilio.texts[0]


@pytest.mark.parametrize(
    "statuses", [("sent", "delivered"), ("delivered", "sent"), ("delivered", "undelivered", "delivered")]
)
async def test_receipts_in_any_order_never_move_a_text_backwards(twilio, bot, statuses):
    text = await sent_text(twilio, bot)
    for status in statuses:
        await twilio.receipt(text, status)
    await bot.settled()
    assert (bot.state(), twilio.calls) == (("delivered", ""), [])


@pytest.mark.parametrize(("status", "progress"), [("delivered", "delivered"), ("undelivered", "failed")])
async def test_a_receipt_that_comes_before_the_sid_is_stored_still_counts(twilio, bot, status, progress):
    twilio.auto_receipt = status
    await bot.page("Otis")
    await until(lambda: bot.query("SELECT 1 FROM outbox WHERE via = 'sms' AND ref != ''"))
    assert bot.state()[0] == progress


async def test_a_filtered_text_starts_the_next_route_once_however_often_it_is_reported(twilio, bot):
    text = await sent_text(twilio, bot)
    for _ in range(3):
        await twilio.receipt(text, "undelivered", 30007)
    await bot.settled()
    assert bot.state() == ("failed", "filtered as spam by the carrier")
    assert [call.phone for call in twilio.calls] == [OTIS]
    assert twilio.to(OTIS) == ["Test page"]


async def test_an_opt_out_learnt_from_a_receipt_is_recorded(twilio, bot):
    await twilio.receipt(await sent_text(twilio, bot), "failed", 21610)
    await until(lambda: OTIS in bot.engine.view().shared.opted_out)


@pytest.mark.parametrize(("code", "words"), [(30034, "10DLC"), (30032, "toll-free")])
async def test_an_unregistered_number_is_one_piece_of_news_for_the_administrator(twilio, bot, code, words):
    await bot.page(None)
    await bot.settled()
    for text in twilio.texts[:5]:
        await twilio.receipt(text, "undelivered", code)
    [trouble] = bot.events("trouble")
    assert words in trouble.text
    assert trouble.via is Via.SMS


@pytest.mark.parametrize(
    ("status", "code", "state"),
    [
        ("delivered", None, ("delivered", "")),
        ("undelivered", 30003, ("failed", "phone off or out of coverage")),
    ],
)
async def test_with_no_public_url_receipts_are_asked_for(twilio, laptop, status, code, state):
    text = await sent_text(twilio, laptop)
    assert "StatusCallback" not in text.form
    await twilio.receipt(text, status, code)
    await until(lambda: laptop.state() == state)


async def test_a_callouts_receipts_come_from_a_listing_and_not_one_request_each(twilio, rig):
    await rig.start(twilio.settings, TWILIO_POLL_SECONDS=1000)
    await rig.page(None)
    await rig.settled()
    await rig.stop()
    for text in twilio.texts:
        await twilio.receipt(text)
    twilio.requests.clear()
    await rig.start()
    await until(lambda: not rig.query("SELECT 1 FROM outbox WHERE progress = 'sent'"))
    assert len(twilio.requests) < FETCHES < len(twilio.texts)


async def test_a_text_that_never_gets_a_receipt_is_not_asked_after_for_ever(twilio, laptop):
    await sent_text(twilio, laptop)
    laptop.skip("4h")
    await polls(twilio, 5)
    twilio.requests.clear()
    await polls(twilio, 5)
    assert set(twilio.requests) == {("GET", "Messages.json")}


async def test_a_receipt_missed_while_the_bot_was_down_is_fetched_at_start(twilio, bot):
    text = await sent_text(twilio, bot)
    await bot.stop()
    await twilio.receipt(text, "undelivered", 30005, webhook=False)
    await bot.start()
    assert await bot.reaches("failed") == "number unknown to its carrier"


async def test_with_no_public_url_a_call_that_was_picked_up_leaves_time_to_text(twilio, laptop):
    await laptop.page("Otis", ladder=Ladder.PHONE)
    await laptop.reaches("sent", Via.VOICE)
    call = twilio.calls[0]
    await twilio.hang_up(call)
    twilio.requests.clear()
    await until(lambda: twilio.requests.count(("GET", f"Calls/{call.sid}.json")) >= 2)
    assert laptop.state(Via.VOICE) == ("sent", "")
    laptop.skip("4m")
    assert "voicemail" in await laptop.reaches("failed", Via.VOICE)
