import asyncio
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.chat.telegram import render
from bot.chat.telegram.limits import Allowance, Share
from bot.model.messages import Button, Message, Priority
from tests.loopback.telegram import BLOCKED, GROUP, KICKED, NEVER_STARTED
from tests.paging.gateways.parcels import CALLOUT, refusal, send
from tests.process import until

SILAS = 7000020
SUPERGROUP = -1005550100
ANSWERS = tuple(Button(word, f"#1 avail {word.lower()}") for word in ("Yes", "No", "Maybe"))
PAGE = replace(CALLOUT, buttons=ANSWERS, reply="Reply Y, N or M.")
ECHO = Message("Got it: available now.")


async def answer(bench, message, asked=7):
    return await send(bench.gateway, SILAS, message, context=f"{GROUP}:{asked}", priority=Priority.REPLY)


async def board(bench, text, replaces=""):
    return await send(bench.gateway, GROUP, Message(text), live=True, replaces=replaces)


async def test_a_page_has_a_bold_headline_buttons_and_a_way_to_type_the_answer(bench, telegram):
    assert await send(bench.gateway, SILAS, PAGE) == "7000020:1"
    [posted] = telegram.posted
    assert posted.text.splitlines() == [
        "333 Full callout: Overdue hiker, Old Rag",
        "Say whether you can go.",
        "Medical: diabetic",
        "Callback 434-555-0101",
        "Reply Y, N or M.",
    ]
    assert posted.bold == ["333 Full callout: Overdue hiker, Old Rag"]
    assert posted.buttons == {"Yes": "#1 avail yes", "No": "#1 avail no", "Maybe": "#1 avail maybe"}


async def test_a_page_that_says_how_to_reply_does_not_say_it_twice(bench, telegram):
    await send(bench.gateway, SILAS, replace(PAGE, text="333\nPress a button, or reply in your own words."))
    assert PAGE.reply not in telegram.posted[0].text


async def test_words_are_never_markup_and_emoji_do_not_shift_the_bold(bench, telegram):
    first = "🚁 *_[a](b)_* <b>`"
    await send(bench.gateway, SILAS, Message(f"{first}\nmore"), Message("Second\nmore"))
    [posted] = telegram.posted
    assert "parse_mode" not in posted.form
    assert posted.bold == [first, "Second"]


async def test_a_group_post_leaves_out_what_is_private(bench, telegram):
    await send(bench.gateway, GROUP, PAGE)
    assert "diabetic" not in telegram.to(GROUP)[0].text


async def test_messages_go_together_unless_too_long_or_their_buttons_could_be_confused(bench):
    assert bench.gateway.fits([PAGE, ECHO])
    assert not bench.gateway.fits([PAGE, Message("x" * 4000)])
    assert not bench.gateway.fits([PAGE, Message("106", buttons=(Button("Take it", "take ds"),))])


async def test_a_long_message_is_split_and_a_retry_goes_on_where_it_stopped(bench, telegram):
    entries = [f"17:{n % 60:02} entry {n} 🚁" for n in range(300)]
    message = Message("\n".join(entries), buttons=ANSWERS)
    failing = asyncio.create_task(refusal(bench.gateway, SILAS, message))
    await until(lambda: telegram.posted)
    telegram.fail("sendMessage", times=1)
    await failing
    await send(bench.gateway, SILAS, message)
    assert [line for posted in telegram.posted for line in posted.text.splitlines()] == entries
    assert [bool(posted.buttons) for posted in telegram.posted] == [False, True]


@given(st.text("a🚁 \n", min_size=1, max_size=30).filter(str.strip), st.integers(1, 9000))
def test_splitting_loses_nothing_and_every_part_fits(phrase, times):
    parts = render.split(render.whole([Message(phrase * times)]))
    assert all(part.text.strip() and render.length(part.text) <= 4096 for part in parts)
    assert "".join("".join(part.text for part in parts).split()) == "".join((phrase * times).split())


def test_buttons_share_a_row_only_while_their_labels_fit_a_phone():
    buttons = [*ANSWERS, Button("Fill in the alert form", "form"), Button("Board", "board")]
    assert [len(row) for row in render.button_rows(buttons)] == [3, 1, 1]


async def test_a_short_echo_answers_in_the_group_under_the_question(bench, telegram):
    await answer(bench, ECHO)
    assert [(m.chat, m.reply_to, m.text) for m in telegram.posted] == [(GROUP, 7, ECHO.text)]


@pytest.mark.parametrize(
    "message",
    [
        Message("Alert form", private="Medical: diabetic"),
        Message("Log\n" + "17:20 an entry\n" * 10),
        Message("Open https://t.me/AsrcCalloutBot?start=secret"),
        Message("Which incident?", buttons=(Button("1", "#4 pick 12 1"),)),
        Message("Age?", buttons=(Button("Skip", "answer skip"),)),
        Message("Paged 22.", buttons=(Button("Alert form", "#1 form", opens_form=True),)),
    ],
)
async def test_a_reply_for_the_asker_alone_goes_to_their_private_chat(bench, telegram, message):
    await answer(bench, message)
    assert [posted.chat for posted in telegram.posted] == [SILAS]


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        (Message("Paged 22.\nSubject: Dana", private="Medical: diabetic"), ["Paged 22."]),
        (Message("Open https://example.org/board/secret"), []),
    ],
)
async def test_someone_who_never_started_the_bot_gets_only_a_pointer(bench, telegram, message, shown):
    telegram.forbidden[SILAS] = NEVER_STARTED
    await answer(bench, message)
    [posted] = telegram.to(GROUP)
    *headline, pointer = posted.text.splitlines()
    assert (headline, posted.reply_to) == (shown, 7)
    assert "Open @AsrcCalloutBot, press Start" in pointer


async def test_a_press_in_the_group_is_answered_privately_or_else_there_by_name(bench, telegram):
    await answer(bench, ECHO, asked="")
    telegram.forbidden[SILAS] = BLOCKED
    await answer(bench, ECHO, asked="")
    assert [(m.chat, m.text) for m in telegram.posted] == [
        (SILAS, ECHO.text),
        (GROUP, f"Vera Lund: {ECHO.text}"),
    ]


async def test_the_board_is_posted_quietly_and_edited_in_place(bench, telegram):
    ref = await board(bench, "BOARD 1")
    assert telegram.posted[0].form["disable_notification"] == "true"
    assert await board(bench, "BOARD 2", ref) == ref
    assert await board(bench, "BOARD 2", ref) == ref
    assert [(posted.text, posted.edits) for posted in telegram.posted] == [("BOARD 2", 1)]


async def test_a_deleted_board_is_posted_afresh(bench, telegram):
    ref = await board(bench, "BOARD 1")
    telegram.posted.clear()
    assert await board(bench, "BOARD 2", ref) != ref
    assert [posted.text for posted in telegram.posted] == ["BOARD 2"]


async def test_an_overlong_board_stays_one_message_and_says_where_the_rest_is(bench, telegram):
    await board(bench, "BOARD\n" + "Silas Boone, en route\n" * 400)
    [posted] = telegram.posted
    assert posted.text.endswith("en route\n... Send /board for the rest.")


async def test_a_group_that_became_a_supergroup_gets_the_message_and_its_new_id_is_kept(bench, telegram):
    ref = await board(bench, "BOARD 1")
    telegram.migrate(GROUP, SUPERGROUP)
    await send(bench.gateway, GROUP, PAGE)
    await bench.restart()
    moved = await board(bench, "BOARD 2", ref)
    assert await board(bench, "BOARD 3", moved) == moved
    assert [posted.text[:7] for posted in telegram.to(SUPERGROUP)] == ["333 Ful", "BOARD 3"]
    assert telegram.calls["sendMessage"] == 4


@pytest.mark.parametrize(
    ("chat", "description", "reason"),
    [
        (SILAS, BLOCKED, "has blocked the bot on Telegram"),
        (SILAS, NEVER_STARTED, "has not pressed Start in the bot's Telegram chat"),
        (SILAS, "Forbidden: user is deactivated", "the Telegram account is deleted"),
        (GROUP, KICKED, "the bot was removed from the Telegram group"),
    ],
)
async def test_a_closed_chat_fails_for_good_in_plain_words(bench, telegram, chat, description, reason):
    telegram.forbidden[chat] = description
    error = await refusal(bench.gateway, chat)
    assert (error.permanent, error.reason) == (True, reason)


@pytest.mark.parametrize(("status", "permanent"), [(400, True), (401, False), (500, False), (502, False)])
async def test_a_bad_request_is_not_retried_and_an_outage_is(bench, telegram, status, permanent):
    telegram.fail("sendMessage", status)
    assert (await refusal(bench.gateway, SILAS)).permanent is permanent
    assert telegram.calls["sendMessage"] == 1


async def test_retry_after_is_passed_to_the_courier(bench, telegram):
    telegram.fail("sendMessage", 429, "Too Many Requests", retry_after=7)
    assert (await refusal(bench.gateway, SILAS)).retry_after == 7


async def test_a_rate_limited_group_is_left_alone_and_holds_up_nobody_else(bench, telegram):
    telegram.fail("sendMessage", 429, "Too Many Requests", times=1, retry_after=600)
    for _ in range(2):
        assert (await refusal(bench.gateway, GROUP)).retry_after == 0
    await answer(bench, ECHO)
    assert [posted.chat for posted in telegram.posted] == [SILAS]
    assert telegram.calls["sendMessage"] == 2


async def test_more_than_thirty_at_once_never_meet_the_rate_limit(bench, telegram):
    telegram.limits = True
    await asyncio.gather(*(send(bench.gateway, 7000100 + number) for number in range(40)))
    assert (len(telegram.posted), telegram.rate_limited) == (40, 0)


def test_echoes_and_the_board_leave_room_in_a_groups_minute_for_pages():
    allowance, taken = Allowance(0), []
    for second in range(40):
        for share in Share:
            if not allowance.wait(share, second):
                allowance.book(0, second)
                taken.append(share)
    assert len(taken) == 20
    assert taken[-5:] == [Share.PAGE] * 5
    assert Share.ECHO not in taken[12:]
    assert not allowance.wait(Share.PAGE, 61)
