import socket
from datetime import UTC, datetime, timedelta

import pytest

from bot.errors import UserError
from bot.paging.gateways.twilio import account, polling
from tests.loopback.twilio import NUMBER, Text
from tests.paging.twilio.rig import OTIS, STRANGER, polls
from tests.process import until


def ago(**length):
    return (datetime.now(UTC) - timedelta(**length)).replace(microsecond=0)


async def test_a_polled_text_is_read_once_and_dated_by_twilio(twilio, laptop):
    text = await twilio.text(f"rcs:{OTIS}", "callout help", date=ago(minutes=1))
    await until(lambda: twilio.to(OTIS))
    await polls(twilio)
    [said] = laptop.events("said")
    assert (said.address, said.at) == (OTIS, text.date)


async def test_texts_from_before_the_first_start_are_never_replayed(twilio, rig):
    await twilio.text(OTIS, "last week", date=ago(days=7))
    await twilio.text(OTIS, "this very second")
    await rig.start(twilio.settings)
    await twilio.text(OTIS, "new")
    await polls(twilio)
    await rig.stop()
    await rig.start()
    await polls(twilio)
    assert rig.said() == ["new"]


@pytest.mark.parametrize("installation", ["bot", "laptop"])
@pytest.mark.parametrize("reads", ["filtered", "unfiltered"])
async def test_texts_sent_while_the_bot_was_down_are_read_in_order(twilio, rig, installation, reads):
    twilio.reads = reads
    if installation == "bot":
        twilio.connect(rig.url)
    await rig.start(twilio.settings)
    await rig.stop()
    words = [f"text {n}" for n in range(account.PAGE_SIZE + 20)]
    for word in words:
        await twilio.text(STRANGER, word, webhook=False)
        twilio.texts.append(Text(OTIS, NUMBER, "one of ours", "delivered"))
    twilio.received.append(Text("+14345550198", OTIS, "to another number of the account", "received"))
    await rig.start()
    await until(lambda: len(rig.said()) >= len(words))
    assert rig.said() == words


async def test_a_text_that_came_by_webhook_is_not_read_again_by_polling(twilio, rig):
    twilio.connect(rig.url)
    await rig.start(twilio.settings, TWILIO_POLL_SECONDS=0.002)
    await twilio.text(OTIS, "Y")
    await polls(twilio)
    assert rig.said() == ["Y"]


async def test_a_text_listed_after_a_later_one_is_still_read(twilio, laptop):
    await twilio.text(STRANGER, "later")
    await until(laptop.said)
    await twilio.text(STRANGER, "earlier", date=ago(minutes=2))
    await until(lambda: laptop.said() == ["later", "earlier"])


async def test_half_an_emoji_is_left_out_and_holds_up_no_later_text(twilio, laptop):
    await twilio.text(STRANGER, "yes \ud83d")
    await twilio.text(STRANGER, "later")
    await until(lambda: laptop.said() == ["yes", "later"])


async def test_a_clock_that_runs_fast_loses_no_text(twilio, laptop):
    laptop.skip("5h")
    for count in (1, 2):
        await twilio.text(STRANGER, "hello")
        await until(lambda count=count: len(laptop.said()) == count)


async def test_after_days_of_downtime_only_opt_outs_are_still_acted_on(twilio, laptop):
    laptop.skip("3d")
    await twilio.text(OTIS, "Y")
    await twilio.text(OTIS, "STOP")
    await until(lambda: laptop.events("sms_keyword"))
    assert laptop.said() == []


async def test_wrong_credentials_stop_start_up_and_name_the_setting(twilio, rig):
    with pytest.raises(UserError, match="TWILIO_AUTH_TOKEN") as refusal:
        await rig.start(twilio.settings, TWILIO_AUTH_TOKEN="mistyped")
    assert "mistyped" not in str(refusal.value)


async def test_a_server_with_no_list_of_texts_still_sends_and_alarms_nobody(twilio, rig, caplog):
    twilio.reads = "missing"
    await rig.start(twilio.settings)
    await rig.page("Otis")
    await polls(twilio)
    rig.skip("10m")
    await polls(twilio, 3)
    assert (twilio.to(OTIS), rig.state(), rig.events("trouble")) == (["Test page"], ("sent", ""), [])
    assert caplog.text.count("Cannot read texts") == 1


@pytest.mark.parametrize("answer", [{"ok": True}, [], None, {"messages": [7]}, {"meta": {}, "messages": 1}])
async def test_an_answer_that_is_not_twilios_stops_neither_start_up_nor_later_texts(twilio, rig, answer):
    twilio.reads = answer
    await rig.start(twilio.settings)
    twilio.reads = "filtered"
    await twilio.text(OTIS, "later")
    await until(lambda: rig.said() == ["later"])


async def test_a_hung_twilio_does_not_stop_start_up_or_lose_what_came_meanwhile(twilio, rig, monkeypatch):
    monkeypatch.setattr(polling, "START_SECONDS", 0.05)
    await twilio.text(OTIS, "old", date=ago(minutes=1))
    twilio.hang()
    await rig.start(twilio.settings)
    await twilio.text(OTIS, "meanwhile")
    twilio.recover()
    await until(lambda: rig.said() == ["meanwhile"])


async def test_administrators_hear_when_replies_cannot_be_read(twilio, rig, caplog):
    # Bound but not listening, so every connection is refused.
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        await rig.start(twilio.settings, TWILIO_API_URL=f"http://127.0.0.1:{closed.getsockname()[1]}")
        await until(lambda: "Cannot read texts" in caplog.text)
        assert rig.events("trouble") == []
        rig.skip("3m")
        troubles = await until(lambda: rig.events("trouble"))
        await rig.stop()
    assert "not being read" in troubles[0].text
