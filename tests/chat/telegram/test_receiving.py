import asyncio
import json
import logging
from datetime import UTC, datetime, timedelta
from time import monotonic

import pytest

from bot.chat.telegram import polling
from bot.errors import UserError
from bot.model.events import Enrolled, Trouble
from bot.model.members import Via
from bot.model.messages import Button, Message
from bot.store.database import rows
from tests.loopback.telegram import BOT, CONFLICT, GROUP, TOKEN, Telegram
from tests.paging.gateways.parcels import refusal, send
from tests.process import until

SILAS = 7000020
ASKING = Message("333 Full callout", buttons=(Button("Yes", "#1 avail yes"),))


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("/callout 333 Old Rag\nupper lot", "/callout 333 Old Rag\nupper lot"),
        ("/callout@asrccalloutbot 333 ask ranger@example.org", "/callout 333 ask ranger@example.org"),
        ("/avail@AsrcCalloutBot yes", "/avail yes"),
        ("/2-333@AsrcCalloutBot", "/2-333"),
        ("/start", "/help"),
    ],
)
async def test_a_command_is_stored_as_typed_without_the_bots_name(bench, telegram, typed, said):
    telegram.say(SILAS, typed)
    asked = telegram.say(SILAS, typed, chat=GROUP)["message"]["message_id"]
    assert [(e.via, e.address, e.text, e.in_channel, e.context) for e in await bench.heard()] == [
        (Via.TELEGRAM, "7000020", said, False, ""),
        (Via.TELEGRAM, "7000020", said, True, f"{GROUP}:{asked}"),
    ]


async def test_a_late_command_keeps_the_time_that_it_was_written(bench, telegram):
    telegram.say(SILAS, "/callout 333", age=7200)
    [said] = await bench.heard()
    assert timedelta(hours=2) <= datetime.now(UTC) - said.at < timedelta(hours=3)


async def test_a_deep_link_enrols_only_in_a_private_chat(bench, telegram):
    telegram.say(SILAS, "/start Ab-9_x")
    telegram.say(SILAS, "/start@AsrcCalloutBot Ab-9_x", chat=GROUP)
    enrolled, said = await bench.heard()
    assert enrolled == Enrolled(token="Ab-9_x", address="7000020")
    assert said.text == "/help"


async def test_chatter_edited_callouts_and_other_bots_business_are_never_stored(bench, telegram):
    typo = telegram.say(SILAS, "callout at six?", chat=GROUP)
    telegram.edit(typo, "/callout 333")
    telegram.say(SILAS, "/callout@OtherBot 333", chat=GROUP)
    telegram.say(SILAS, "yes", chat=GROUP, reply_to_message=typo["message"])
    other_bot = typo["message"] | {"from": BOT | {"id": 9, "username": "OtherBot"}}
    telegram.say(SILAS, "yes", chat=GROUP, reply_to_message=other_bot)
    telegram.say(
        SILAS, "/callout 333", chat=GROUP, forward_origin={"type": "user", "date": 1, "sender_user": BOT}
    )
    telegram.say(SILAS, chat=GROUP, location={"latitude": 38.5, "longitude": -78.3})
    assert await bench.heard() == []
    assert not telegram.posted


@pytest.mark.parametrize("chat", [SILAS, GROUP])
async def test_a_reply_is_tied_to_the_message_that_it_is_under(bench, telegram, chat):
    ref = await send(bench.gateway, chat, ASKING)
    telegram.say(SILAS, "yes, 40 min", chat=chat, under=telegram.posted[0])
    [said] = await bench.heard()
    assert (said.text, said.under) == ("yes, 40 min", ref)


async def test_a_reply_under_any_part_of_a_split_message_is_under_the_whole(bench, telegram):
    ref = await send(bench.gateway, GROUP, Message("ridge " * 800))
    await bench.restart()
    telegram.say(SILAS, "yes", chat=GROUP, under=telegram.posted[0])
    assert [said.under for said in await bench.heard()] == [ref]


async def test_a_location_and_a_caption_are_read(bench, telegram):
    telegram.say(SILAS, location={"latitude": 38.5513, "longitude": -78.3142})
    telegram.say(SILAS, caption="on scene", photo=[])
    assert [e.text for e in await bench.heard()] == ["/callout position 38.55130, -78.31420", "on scene"]


FILE = {"file_id": "a", "file_unique_id": "a"}
PICTURE = FILE | {"width": 1, "height": 1}
STICKER = PICTURE | {"type": "regular", "is_animated": False, "is_video": False}


async def test_attachments_are_named_and_the_adapter_does_not_answer_them(bench, telegram):
    forwarded = {"forward_origin": {"type": "user", "date": 1, "sender_user": BOT}}
    cases = [
        ({"photo": [PICTURE]}, "", "a photo"),
        ({"photo": [PICTURE], "caption": "the car"}, "the car", "a photo"),
        ({"voice": FILE | {"duration": 3}}, "", "a voice clip"),
        ({"audio": FILE | {"duration": 3}}, "", "a voice clip"),
        ({"video": PICTURE | {"duration": 3}}, "", "a video"),
        ({"video_note": FILE | {"duration": 3, "length": 1}}, "", "a video"),
        ({"document": FILE}, "", "a file"),
        ({"document": FILE | {"mime_type": "image/heic"}}, "", "a photo"),
        ({"photo": [PICTURE], "caption": "/callout 333"} | forwarded, "", "a forwarded photo"),
        ({"sticker": STICKER | {"emoji": "👍"}}, "👍", ""),
    ]
    for message, _, _ in cases:
        telegram.say(SILAS, **message)
    telegram.say(SILAS, sticker=STICKER)
    telegram.say(SILAS, chat=GROUP, photo=[PICTURE])
    assert [(e.text, e.attachment) for e in await bench.heard()] == [case[1:] for case in cases]
    assert not telegram.posted


async def test_an_edit_that_changes_the_words_is_heard_at_its_own_time(bench, telegram):
    first = telegram.say(SILAS, "we stopped", age=600)
    telegram.edit(first, "We stopped.")
    changed = telegram.edit(first, "we crashed")
    _, said = await bench.heard()
    assert (said.text, said.at.timestamp()) == ("we crashed", changed["edited_message"]["edit_date"])
    await bench.restart()
    telegram.edit(first, "we crashed on 29")
    assert (await bench.heard())[-1].text == "we crashed on 29"


async def test_an_edit_runs_no_command_but_sos_and_a_live_location_is_read_once(bench, telegram):
    first = telegram.say(SILAS, location={"latitude": 38.5, "longitude": -78.3, "live_period": 900})
    moved = {"location": {"latitude": 38.6, "longitude": -78.3}, "edit_date": first["message"]["date"]}
    telegram.push(edited_message=first["message"] | moved)
    typed = telegram.say(SILAS, "hello")
    for text in ("/callout 333 Old Rag", "/098-554", "/start token", "/checkin we crashed", "/sos"):
        telegram.edit(typed, text)
    assert [e.text for e in await bench.heard()][1:] == ["hello", "Edited: /checkin we crashed", "/sos"]


async def test_sos_has_its_own_row_and_works_after_another_press(bench, telegram):
    await send(bench.gateway, SILAS, Message("Check in", buttons=(*ASKING.buttons, Button("SOS", "sos"))))
    [posted] = telegram.posted
    keyboard = json.loads(posted.form["reply_markup"])["inline_keyboard"]
    assert [[button["text"] for button in row] for row in keyboard] == [["Yes"], ["SOS"]]
    telegram.press(SILAS, posted, "Yes")
    await bench.heard()
    telegram.press(SILAS, posted, "SOS")
    assert (await bench.heard())[-1].text == "/callout sos"


@pytest.mark.parametrize(
    ("message", "told"),
    [
        (
            {"text": "/callout 333", "forward_origin": {"type": "user", "date": 1, "sender_user": BOT}},
            "forwarded",
        ),
        ({"text": "/callout 333", "chat": GROUP, "sender_chat": {"id": GROUP, "type": "group"}}, "who sent"),
    ],
)
async def test_the_sender_of_something_unusable_is_told(bench, telegram, message, told):
    telegram.say(SILAS, **message)
    assert await bench.heard() == []
    assert told in (await until(lambda: telegram.posted))[0].text


async def test_a_stranger_gets_only_a_few_notices(bench, telegram):
    for _ in range(20):
        telegram.say(
            7999999, "yes", forward_origin={"type": "hidden_user", "date": 1, "sender_user_name": "X"}
        )
    await bench.heard()
    await until(lambda: len(telegram.posted) >= 5)
    await bench.adapter.close()
    assert telegram.calls["sendMessage"] == 5


async def test_half_an_emoji_is_left_out_and_the_rest_is_stored(bench, telegram):
    telegram.say(SILAS, "yes \ud83d")
    assert [said.text for said in await bench.heard()] == ["yes"]


async def test_a_press_says_its_command_however_long_and_after_a_restart(bench, telegram):
    long = "#1 log " + "é" * 30
    await send(bench.gateway, GROUP, Message("Board", buttons=(*ASKING.buttons, Button("Note", long))))
    await bench.restart()
    telegram.press(SILAS, telegram.posted[0], "Yes")
    telegram.press(SILAS, telegram.posted[0], "Note")
    assert [e.text for e in await bench.heard()] == ["/callout #1 avail yes", f"/callout {long}"]
    await until(lambda: len(telegram.answers) == 2)


async def test_a_repeated_update_is_stored_once(bench, telegram):
    update = dict(telegram.say(SILAS, "/callout 333"))
    await bench.heard()
    await bench.restart()
    telegram.push(**update)
    assert len(await bench.heard()) == 1


async def test_an_update_that_cannot_be_parsed_blocks_no_other(bench, telegram):
    telegram.push(callback_query={"data": "half"})
    telegram.say(SILAS, "yes")
    assert [said.text for said in await bench.heard()] == ["yes"]


async def test_what_cannot_be_stored_is_not_confirmed_and_its_sender_is_told_once(bench, telegram):
    async def read_only(flag):
        async with bench.engine.database.transaction(write=False) as connection:
            await rows(connection, f"PRAGMA query_only = {flag}")

    await send(bench.gateway, GROUP, ASKING)
    await read_only("ON")
    telegram.say(SILAS, "/callout 333")
    telegram.press(SILAS, telegram.posted[0], "Yes")
    polls = telegram.calls["getUpdates"]
    await until(lambda: telegram.calls["getUpdates"] >= polls + 2 and telegram.answers and telegram.to(SILAS))
    assert len(telegram.pending) == 2
    assert telegram.answers == [m.text for m in telegram.to(SILAS)] == [polling.NOT_STORED]
    await read_only("OFF")
    assert [e.text for e in await bench.heard()] == ["/callout 333", "/callout #1 avail yes"]


@pytest.mark.parametrize(
    ("status", "description", "text"),
    [(409, CONFLICT, polling.CONFLICT), (401, "Unauthorized", polling.REVOKED)],
)
async def test_administrators_hear_once_of_a_second_poller_or_a_revoked_token(
    idle, telegram, status, description, text
):
    idle.engine.clock = lambda: datetime(2026, 3, 14, tzinfo=UTC)
    telegram.fail("getUpdates", status, description, times=2)
    telegram.say(SILAS, "yes")
    await idle.restart()
    trouble, said = await idle.heard()
    assert trouble == Trouble(text=text, via=Via.TELEGRAM)
    assert said.text == "yes"


async def test_administrators_hear_when_nothing_has_come_in_for_long(idle, telegram, monkeypatch):
    monkeypatch.setattr(polling, "DEAF_AFTER", 0)
    telegram.fail("getUpdates", times=1)
    telegram.say(SILAS, "yes")
    await idle.restart()
    assert (await idle.heard())[0].text == polling.DEAF


async def test_start_up_learns_the_name_and_sets_the_menu(bench, telegram):
    assert bench.engine.setup.telegram_name == BOT["username"]
    assert {"callout", "avail", "aca", "page", "board", "sos", "attention"} <= set(
        await until(lambda: telegram.menu)
    )


@pytest.mark.parametrize("answer", [True, None, {}, [1]])
async def test_an_answer_that_is_not_telegrams_stops_neither_start_up_nor_updates(idle, telegram, answer):
    me, telegram.me = telegram.me, answer
    await idle.restart()
    telegram.me = me
    telegram.say(SILAS, "later")
    assert [event.text for event in await idle.heard()] == ["later"]


async def test_a_wrong_token_stops_start_up_and_names_the_setting(idle):
    with pytest.raises(UserError, match="TELEGRAM_BOT_TOKEN") as raised:
        await idle.restart(TELEGRAM_BOT_TOKEN="4242:mistyped")
    assert "mistyped" not in str(raised.value)


@pytest.mark.parametrize("fault", [Telegram.hang, Telegram.fail])
async def test_it_starts_while_telegram_is_down_and_catches_up(idle, telegram, fault):
    fault(telegram)
    await idle.restart()
    telegram.say(SILAS, "/callout@AsrcCalloutBot 333", chat=GROUP)
    telegram.recover()
    assert [said.text for said in await idle.heard()] == ["/callout 333"]


async def test_a_server_without_extras_or_long_polling_is_neither_fatal_nor_hammered(idle):
    async with Telegram(extras=False, long_poll=False) as idle.telegram:
        began = monotonic()
        await idle.restart()
        await send(idle.gateway, SILAS, ASKING)
        idle.telegram.press(SILAS, idle.telegram.posted[0], "Yes")
        assert len(await idle.heard()) == 1
        await until(lambda: idle.telegram.calls["getUpdates"] >= 6)
        assert idle.telegram.calls["getUpdates"] <= 3 + (monotonic() - began) / polling.SHORTEST_ROUND


async def test_a_new_group_is_told_its_id_and_a_known_one_is_not(bench, telegram):
    telegram.add_bot(SILAS, GROUP)
    telegram.add_bot(SILAS, -5550111)
    await until(lambda: telegram.to(-5550111, "TELEGRAM_CHAT=-5550111"))
    assert not telegram.to(GROUP)


async def test_news_of_a_migration_is_stored_before_any_send_fails(bench, telegram):
    telegram.say(SILAS, chat=GROUP, migrate_to_chat_id=-1005550100)
    await bench.heard()
    assert (await send(bench.gateway, GROUP)).startswith("-1005550100:")


async def test_the_token_reaches_no_log_at_any_level(idle, telegram, caplog):
    caplog.set_level(logging.DEBUG)
    telegram.fail(status=500, description=f"No route for /bot{TOKEN}")
    await idle.restart()
    error, _ = await asyncio.gather(refusal(idle.gateway, SILAS), until(lambda: "Cannot take" in caplog.text))
    assert TOKEN not in caplog.text + error.reason
