import pytest

from bot.model.messages import Button, Message
from bot.outbox.parcel import SendError
from tests.chat.slack.bench import NOOR, on_the_bench, parcel
from tests.loopback.slack import CHANNEL, dm_of

PAGE = Message(
    "333 Full callout: Overdue hiker\nBase at Old Rag",
    private="Diabetic",
    callback="+14345550101",
    buttons=(Button("Yes", "#1 avail yes"), Button("No", "#1 avail no")),
)


def board(rows):
    return "\n".join(f"Team {n} is en route, with an ETA of 19:30" for n in range(rows))


async def test_a_page_has_buttons_and_says_everything_in_its_notification(bench):
    ref = await bench.send(NOOR, PAGE)
    [post] = bench.slack.to(NOOR)
    assert post.text == "333 Full callout: Overdue hiker\nBase at Old Rag\nDiabetic\nCallback 434-555-0101"
    assert post.shown == post.text
    assert post.labels == ["Yes", "No"]
    assert ref == f"{dm_of(NOOR)}:{post.ts}"


async def test_pages_go_as_one_only_while_the_notification_holds_them_all(bench):
    assert bench.gateway.fits([PAGE, PAGE, Message("102 Any IC")])
    assert not bench.gateway.fits([PAGE, Message(board(100))])
    post = await bench.post(NOOR, PAGE, PAGE, "102 Any IC")
    assert post.text.endswith("102 Any IC")
    assert post.labels == ["Yes", "No", "Yes", "No"]


async def test_a_reply_in_a_channel_is_seen_only_by_the_sender_and_stays_in_their_thread(bench):
    post = await bench.post(NOOR, "Recorded.", context=f"{CHANNEL}:17.5")
    assert (post.channel, post.to, post.thread, post.ephemeral) == (CHANNEL, NOOR, "17.5", True)


@pytest.mark.parametrize("fault", [{"error": "user_not_in_channel"}, {"retry_after": 30}, {"status": 404}])
async def test_a_reply_that_cannot_go_in_the_channel_goes_by_dm(bench, fault):
    bench.slack.fail("chat.postEphemeral", **fault)
    post = await bench.post(NOOR, "Recorded.", context=CHANNEL)
    assert (post.channel, post.ephemeral) == (dm_of(NOOR), False)


async def test_a_board_is_edited_in_place_and_posted_afresh_if_deleted(bench):
    ref = await bench.send(CHANNEL, "BOARD 1")
    assert await bench.send(CHANNEL, "BOARD 2", replaces=ref) == ref
    [post] = bench.slack.posts
    assert (post.shown, post.edits) == ("BOARD 2", 1)
    post.deleted = True
    assert await bench.send(CHANNEL, "BOARD 3", replaces=ref) != ref
    assert [post.shown for post in bench.slack.to(CHANNEL)] == ["BOARD 3"]


async def test_a_long_board_grows_into_its_thread_and_shrinks_again_across_a_restart(slack, conference):
    async with on_the_bench(slack, conference) as bench:
        ref = await bench.send(CHANNEL, board(3))
        await bench.send(CHANNEL, board(600), replaces=ref)
    first, *rest = slack.to(CHANNEL)
    assert len(rest) > 1
    assert {post.thread for post in rest} == {first.ts}
    assert "\n".join(post.shown for post in slack.to(CHANNEL)) == board(600)
    async with on_the_bench(slack, conference) as bench:
        assert await bench.send(CHANNEL, board(300), replaces=ref) == ref
    assert "\n".join(post.shown for post in slack.to(CHANNEL)) == board(300)


async def test_a_long_message_that_is_throttled_partway_carries_on_where_it_stopped(bench):
    bench.slack.real_limits = True
    log = parcel(NOOR, board(1500))
    with pytest.raises(SendError) as raised:
        await bench.gateway.send(log)
    assert raised.value.retry_after == 1
    bench.slack.real_limits = False
    await bench.gateway.send(log)
    assert "\n".join(post.shown for post in bench.slack.to(NOOR)) == board(1500)


async def test_a_page_whose_blocks_are_refused_goes_as_text_with_the_commands_to_type(bench):
    bench.slack.fail("chat.postMessage", "invalid_blocks", times=1)
    post = await bench.post(NOOR, PAGE)
    assert "Base at Old Rag" in post.shown
    assert "Yes: /callout #1 avail yes" in post.shown


async def test_a_dm_id_that_slack_no_longer_knows_is_replaced(bench):
    await bench.send(NOOR, "first")
    bench.slack.fail("chat.postMessage", "channel_not_found", times=1)
    await bench.send(NOOR, "second")
    assert [call["channel"] for call in bench.slack.called("chat.postMessage")[-2:]] == [dm_of(NOOR), NOOR]


async def test_a_dead_address_fails_for_good_and_says_why(bench):
    bench.slack.archived.add(CHANNEL)
    bench.slack.deactivated.add(NOOR)
    for address, why in ((CHANNEL, "archived"), (NOOR, "deactivated"), ("C0000404", "no such")):
        with pytest.raises(SendError, match=why) as raised:
            await bench.send(address, PAGE)
        assert raised.value.permanent


@pytest.mark.parametrize(
    ("fault", "retry_after"),
    [
        ({"retry_after": 7}, 7),
        ({"status": 429}, 5),
        ({"status": 503}, None),
        ({"error": "internal_error"}, None),
        ({"error": "token_revoked"}, None),
    ],
)
async def test_a_fault_of_slack_is_left_to_the_outbox_to_retry(bench, fault, retry_after):
    bench.slack.fail("chat.postMessage", **fault)
    with pytest.raises(SendError) as raised:
        await bench.send(NOOR, PAGE)
    assert (raised.value.permanent, raised.value.retry_after) == (False, retry_after)
    assert len(bench.slack.called("chat.postMessage")) == 1
    assert "xoxb" not in raised.value.reason
