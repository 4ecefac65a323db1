import json
import time
from datetime import UTC, datetime

import pytest

from bot.chat.slack import views
from bot.model.messages import Button, Message
from tests.chat.slack.bench import AVERY, GALE, NOOR, on_the_bench
from tests.loopback import block_kit
from tests.loopback.slack import BOT_USER, CHANNEL, Slack, dm_of, signed
from tests.process import until

PAGE = Message("333 Full callout", buttons=(Button("Yes", "#1 avail yes"),))


def gist(said):
    return said.address, said.text, said.context, said.under, said.in_channel


async def test_a_command_is_stored_by_the_time_it_is_acknowledged_and_a_repeat_is_not(both):
    sent = await both.slack.command(AVERY, "/callout 333 R&R <hiker>")
    assert sent.acknowledged
    [said] = await both.stored()
    assert gist(said) == (AVERY, "/callout 333 R&R <hiker>", CHANNEL, "", True)
    assert (await both.slack.deliver(sent)).acknowledged
    assert await both.stored() == [said]


async def test_the_shortcuts_keep_their_names_and_a_renamed_command_is_callout(bench):
    typed = [
        "/avail yes",
        "/aca two searches",
        "/page 123",
        "/board",
        "/sos we crashed",
        "/sar 222 lost child",
    ]
    for text in typed:
        await bench.slack.command(AVERY, text, channel=dm_of(AVERY))
    stored = await bench.stored()
    assert [said.text for said in stored] == [*typed[:5], "/callout 222 lost child"]
    assert {(said.context, said.in_channel) for said in stored} == {("", False)}


async def test_a_button_says_its_command_once_and_is_answered_where_it_was_pressed(both):
    slack = both.slack
    await slack.deliver(await slack.press(NOOR, await both.post(NOOR, PAGE), "Yes"))
    await slack.press(NOOR, await both.post(CHANNEL, PAGE), "Yes")
    await slack.press(NOOR, await both.post(NOOR, PAGE, context=f"{CHANNEL}:17.5"), "Yes")
    stored = await both.stored()
    assert {said.text for said in stored} == {"/callout #1 avail yes"}
    assert [said.context for said in stored] == ["", CHANNEL, f"{CHANNEL}:17.5"]


async def test_a_reply_is_under_the_reference_that_its_parent_was_sent_with(both):
    in_channel, in_dm = await both.send(CHANNEL, PAGE), await both.send(NOOR, PAGE)
    await both.slack.say(GALE, "2 FTL", under=both.slack.posts[0])
    await both.slack.say(GALE, "3 FTL", under=both.slack.posts[0], subtype="thread_broadcast")
    await both.slack.dm(NOOR, "yes", under=both.slack.posts[1])
    await both.slack.dm(NOOR, "omw")
    assert [gist(said) for said in await both.stored()] == [
        (GALE, "2 FTL", in_channel, in_channel, True),
        (GALE, "3 FTL", in_channel, in_channel, True),
        (NOOR, "yes", "", in_dm, False),
        (NOOR, "omw", "", "", False),
    ]


async def test_a_mention_is_one_command_except_for_an_answer_under_a_callout(bench):
    post = await bench.post(CHANNEL, PAGE)
    await bench.slack.mention(AVERY, "333 Overdue hiker")
    await bench.slack.mention(AVERY, "/board")
    await bench.slack.mention(AVERY, "")
    await bench.slack.mention(AVERY, "find 1", under=post)
    await bench.slack.mention(GALE, "2 FTL 3 FTM", under=post)
    await bench.slack.mention(GALE, "board", thread_ts="17.5", parent_user_id=NOOR)
    assert [said.text for said in await bench.stored()] == [
        "/callout 333 Overdue hiker",
        "/callout board",
        "/callout",
        "/callout find 1",
        "2 FTL 3 FTM",
        "/callout board",
    ]


async def test_chatter_bots_and_notices_are_acknowledged_and_not_stored(both):
    slack = both.slack
    await slack.say(AVERY, "callout 333 was a long night")
    await slack.say(AVERY, f"thanks <@{BOT_USER}>", raw=True)
    await slack.say(NOOR, "yes", thread_ts="17.5", parent_user_id=GALE)
    await slack.dm(NOOR, "yes", bot_id="B0000009")
    await slack.dm(BOT_USER, "333 Full callout")
    await slack.say(NOOR, "", subtype="file_share", files=[{"mimetype": "image/png"}])
    await slack.dm(AVERY, "", subtype="message_changed", message={"user": AVERY, "text": "/callout 333"})
    await slack.event(
        {"type": "app_mention", "user": AVERY, "text": f"<@{BOT_USER}> 333", "edited": {"ts": "1"}}
    )
    await slack.event({"type": "reaction_added", "user": NOOR, "reaction": "+1"})
    assert all(delivery.acknowledged for delivery in slack.deliveries)
    assert await both.stored() == []


async def test_another_workspace_is_refused_even_with_a_members_id(both):
    refused = await both.slack.command(AVERY, "/callout 333", team="T0000002")
    await both.slack.dm(AVERY, "/callout 333", team="T0000002")
    assert "another Slack workspace" in refused.answer["text"]
    assert await both.stored() == []


async def test_a_message_and_a_press_carry_slacks_time(both):
    long_ago = int(time.time()) - 600
    fresh = await both.slack.dm(NOOR, "now")
    await both.slack.dm(NOOR, "held up", ts=f"{long_ago}.000000")
    pressed = await both.slack.press(NOOR, await both.post(NOOR, PAGE), "Yes")
    stamps = [fresh.payload["event"]["ts"], long_ago, pressed.payload["actions"][0]["action_ts"]]
    assert [said.at for said in await both.stored()] == [
        datetime.fromtimestamp(float(stamp), UTC) for stamp in stamps
    ]


async def test_files_are_named_with_or_without_a_caption(both):
    photo, clip = {"mimetype": "image/jpeg"}, {"mimetype": "video/mp4", "subtype": "slack_audio"}
    shares = [("", [photo]), ("the car", [photo, photo, {"mimetype": "application/pdf"}]), ("", [clip])]
    for caption, files in [*shares, ("", [])]:
        await both.slack.dm(NOOR, caption, subtype="file_share", files=files)
    await both.slack.mention(NOOR, "", subtype="file_share", files=[{"mimetype": "video/mp4"}])
    stored = await both.stored()
    assert [(said.text, said.attachment) for said in stored] == [
        ("", "a photo"),
        ("the car", "2 photos and a file"),
        ("", "a voice clip"),
        ("", "a photo or file"),
        ("", "a video"),
    ]
    assert stored[-1].to_bot


async def test_an_edit_that_changes_the_words_is_heard_once_at_its_own_time(both):
    slack, ref = both.slack, await both.send(CHANNEL, PAGE)
    first = await slack.say(NOOR, "we stopped", under=slack.posts[0])
    tidied = await slack.edit(first, "We stopped.")
    changed = await slack.deliver(await slack.edit(tidied, "we crashed"))
    _, said = await both.stored()
    assert (said.text, said.under) == ("we crashed", ref)
    assert said.at == datetime.fromtimestamp(float(changed.payload["event"]["ts"]), UTC)


async def test_an_edit_runs_no_command_but_sos(bench):
    first = await bench.slack.dm(AVERY, "hello")
    for text in ("callout 333 Old Rag", f"<@{BOT_USER}> 333", "callout checkin we crashed", "callout sos"):
        await bench.slack.edit(first, text)
    await bench.slack.edit(await bench.slack.say(AVERY, "chatter"), "more chatter")
    assert [s.text for s in await bench.stored()] == [
        "hello",
        "Edited: callout checkin we crashed",
        "callout sos",
    ]


async def test_sos_is_red_and_works_after_any_number_of_buttons_and_another_press(bench):
    buttons = (*(Button(f"Choice {n}", f"pick 1 {n}") for n in range(30)), Button("SOS", "sos"))
    post = await bench.post(NOOR, Message("Check in", buttons=buttons))
    assert [button.get("style") for button in block_kit.buttons(post.blocks)] == [None] * 30 + ["danger"]
    await bench.slack.press(NOOR, post, "Choice 0")
    await bench.slack.press(NOOR, post, "SOS")
    assert (await bench.stored())[-1].text == "/callout sos"


def test_a_home_tab_that_is_cut_short_keeps_sos():
    view = views.home([*[PAGE] * 60, Message("You are out", buttons=(Button("SOS", "sos"),))])
    block_kit.check_view(view, "home")
    assert block_kit.buttons(view["blocks"])[-1]["value"] == "sos"


async def test_with_a_failing_disk_the_sender_of_a_command_is_told_that_nobody_was_paged(both):
    async with both.disk_failing():
        sent = await both.slack.command(AVERY, "/callout 333 Overdue hiker")
    assert "not recorded and nobody was paged" in sent.answer["text"]
    assert await both.stored() == []


async def test_with_a_failing_disk_a_message_is_left_for_slack_to_send_again(both):
    slack = both.slack
    page, slack.patience = await both.post(GALE, PAGE), 0.3
    async with both.disk_failing():
        message, pressed = await slack.dm(NOOR, "yes"), await slack.press(GALE, page, "Yes")
        await slack.retry_events()
        await slack.sees(NOOR, "not recorded")
        await slack.sees(GALE, "not recorded")
    assert not message.acknowledged
    assert not pressed.acknowledged
    slack.patience = 20
    await slack.retry_events()
    [said] = await both.stored()
    assert (said.text, said.at.timestamp()) == ("yes", float(message.payload["event"]["ts"]))
    assert len(slack.to(NOOR)) == 1


@pytest.fixture
async def http(conference):
    async with Slack("http") as slack, on_the_bench(slack, conference) as bench:
        yield bench


COMMAND = f"command=%2Fcallout&text=333+hiker&user_id={AVERY}&team_id=T0000001&channel_id={CHANNEL}"


async def test_a_request_without_a_good_fresh_signature_does_nothing(http):
    for headers in (
        {},
        signed(COMMAND, secret="another"),
        signed(COMMAND, age=400),
        signed(COMMAND + "x"),
        signed(COMMAND) | {"X-Slack-Request-Timestamp": "soon"},
        signed(COMMAND) | {"X-Slack-Signature": "v0=é"},
    ):
        assert (await http.slack.post(COMMAND, headers))[0] == 401
    assert (await http.slack.post(f"{COMMAND}&ssl_check=1", {}))[0] == 200
    assert (await http.slack.post("{broken", signed("{broken")))[0] == 400
    assert await http.stored() == []


async def test_all_three_routes_take_commands(http):
    for path in ("/slack/events", "/slack/commands", "/slack/interactions"):
        body = f"{COMMAND}&trigger_id={path}"
        assert (await http.slack.post(body, signed(body), path))[0] == 200
    assert len(await http.stored()) == 3


async def test_slacks_check_of_the_address_is_answered(http):
    body = json.dumps({"type": "url_verification", "challenge": "abc"})
    assert await http.slack.post(body, signed(body)) == (200, '{"challenge": "abc"}')


async def test_socket_mode_opens_no_route(bench):
    assert (await bench.slack.post(COMMAND, signed(COMMAND, secret="")))[0] == 404


async def test_nothing_is_acknowledged_once_shutting_down(both):
    await both.adapter.stop_receiving()
    await until(lambda: not both.slack.sockets)
    assert not (await both.slack.dm(NOOR, "yes")).acknowledged
    assert await both.stored() == []
