import json
import time
from datetime import UTC, datetime

import pytest

from bot.model.messages import Button, Message
from tests.chat.slack.bench import AVERY, GALE, NOOR, on_the_bench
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
    typed = ["/avail yes", "/aca two searches", "/page 123", "/board", "/sar 222 lost child"]
    for text in typed:
        await bench.slack.command(AVERY, text, channel=dm_of(AVERY))
    stored = await bench.stored()
    assert [said.text for said in stored] == [*typed[:4], "/callout 222 lost child"]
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


async def test_chatter_bots_and_edits_are_acknowledged_and_not_stored(both):
    slack = both.slack
    await slack.say(AVERY, "callout 333 was a long night")
    await slack.say(AVERY, f"thanks <@{BOT_USER}>", raw=True)
    await slack.say(NOOR, "yes", thread_ts="17.5", parent_user_id=GALE)
    await slack.dm(NOOR, "yes", bot_id="B0000009")
    await slack.dm(BOT_USER, "333 Full callout")
    await slack.dm(NOOR, "", subtype="file_share")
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


async def test_only_a_late_message_carries_the_time_it_was_written(bench):
    long_ago = int(time.time()) - 600
    await bench.slack.dm(NOOR, "now")
    await bench.slack.dm(NOOR, "held up", ts=f"{long_ago}.000000")
    assert [said.at for said in await bench.stored()] == [None, datetime.fromtimestamp(long_ago, UTC)]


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
