import pytest

from bot.chat.slack import service
from bot.errors import UserError
from tests.chat.slack.bench import AVERY, on_the_bench
from tests.process import until


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(service, "START_SECONDS", 0.1)


async def test_start_returns_with_the_socket_connected(bench):
    assert len(bench.slack.sockets) == 1


@pytest.mark.parametrize("setting", ["SLACK_BOT_TOKEN", "SLACK_APP_TOKEN"])
async def test_a_wrong_token_stops_start_up_with_one_line_that_names_it(slack, conference, setting):
    with pytest.raises(UserError, match=f"Slack refuses {setting}") as raised:
        async with on_the_bench(slack, conference, **{setting: "x-mistyped"}):
            pass
    assert "mistyped" not in str(raised.value)
    assert "\n" not in str(raised.value)


@pytest.mark.parametrize("outage", ["hang", "fail"])
async def test_slack_being_down_does_not_stop_start_up_and_is_joined_later(
    slack, conference, impatient, outage
):
    getattr(slack, outage)()
    async with on_the_bench(slack, conference):
        assert not slack.sockets
        slack.recover()
        await until(lambda: slack.sockets)
        assert (await slack.command(AVERY, "/board")).acknowledged


async def test_the_workspace_is_remembered_for_a_start_while_the_api_is_down(either, conference, impatient):
    async with on_the_bench(either, conference):
        await until(lambda: either.called("conversations.info"))
    either.mode = "http"
    either.fail()
    async with on_the_bench(either, conference) as bench:
        await either.command(AVERY, "/callout 333 elsewhere", team="T0000002")
        await either.command(AVERY, "/callout 333 here")
        assert [said.text for said in await bench.stored()] == ["/callout 333 here"]


async def test_a_cut_line_is_reconnected_every_time(bench):
    for expected in (2, 3):
        bench.slack.fail("apps.connections.open", times=1)
        bench.slack.drop_sockets()
        await until(lambda expected=expected: bench.slack.connections == expected)
        assert (await bench.slack.command(AVERY, "/board")).acknowledged


async def test_a_line_that_slack_retires_is_heard_until_the_next_is_up(bench):
    slack = bench.slack
    slack.hang("apps.connections.open")
    await slack.retire_socket()
    await until(lambda: slack.waiting)
    assert (await slack.command(AVERY, "/board")).acknowledged
    slack.recover()
    await until(lambda: slack.connections == 2)
    assert (await slack.command(AVERY, "/board")).acknowledged


async def test_the_administrators_hear_once_of_a_token_revoked_while_running(bench, monkeypatch, caplog):
    monkeypatch.setattr(service, "REPORT_AFTER_SECONDS", 0)
    bench.slack.app_token = "xapp-rotated"
    bench.slack.drop_sockets()
    await until(lambda: len(bench.slack.called("apps.connections.open")) >= 4)
    [trouble] = await bench.stored("trouble")
    assert "SLACK_APP_TOKEN" in trouble.text
    assert trouble.via == "slack"
    assert "xapp-loopback" not in caplog.text
