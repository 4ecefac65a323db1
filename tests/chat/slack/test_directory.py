import pytest

from bot.chat.slack import directory
from bot.model.members import Member
from tests.chat.slack.bench import AVERY, NOOR, on_the_bench
from tests.loopback.slack import CHANNEL, dm_of
from tests.process import until

ON_SLACK = Member("Avery Lindqvist", "BRMRG", "IS", slack=AVERY, email="avery@example.org")
UNLINKED = Member("Noor Rahimi", "BRMRG", "FTM", email="Noor@example.org")


@pytest.fixture(autouse=True)
def brisk(monkeypatch):
    monkeypatch.setattr(directory, "ROSTER_POLL_SECONDS", 0.02)


def opened(slack):
    return [call["users"] for call in slack.called("conversations.open")]


async def test_dms_are_opened_ahead_of_need_and_only_once_across_restarts(slack, conference):
    slack.deactivated.add("U00000002")
    gone = Member("Bruno Okafor", "SMRG", "IC", slack="U00000002")
    async with on_the_bench(slack, conference, [ON_SLACK, gone]) as bench:
        await bench.import_members([Member("Noor Rahimi", "BRMRG", "FTM", slack=NOOR)])
        await until(lambda: NOOR in opened(slack))
        assert opened(slack) == [AVERY, "U00000002", NOOR]
    async with on_the_bench(slack, conference) as bench:
        await bench.send(AVERY, "333 Full callout")
    assert slack.called("chat.postMessage")[0]["channel"] == dm_of(AVERY)
    assert opened(slack).count(AVERY) == 1


async def test_a_member_is_linked_by_email_from_a_late_page_despite_a_rate_limit(slack, conference):
    slack.add_user("U00000404", "noor@example.org", deleted=True)
    for number in range(250):
        slack.add_user(f"U1{number:07}", f"visitor{number}@example.org")
    slack.add_user(NOOR, "NOOR@example.org")
    slack.add_user("U00000405", "noor@example.org", is_email_confirmed=False)
    slack.fail("users.list", retry_after=1, times=1)
    async with on_the_bench(slack, conference, [ON_SLACK, UNLINKED]) as bench:
        [accounts] = await bench.eventually_stored("slack_accounts")
        assert accounts.by_email == {"noor@example.org": NOOR}
        await bench.engine.drain()
        assert bench.engine.roster.named("Noor").slack == NOOR


async def test_the_workspace_is_listed_only_once_somebody_needs_linking(slack, conference):
    slack.add_user(NOOR, "noor@example.org")
    async with on_the_bench(slack, conference, [ON_SLACK]) as bench:
        await until(lambda: opened(slack))
        assert not slack.called("users.list")
        await bench.import_members([UNLINKED])
        assert await bench.eventually_stored("slack_accounts")


async def test_somebody_who_joins_slack_later_is_linked_then(slack, conference, monkeypatch):
    monkeypatch.setattr(directory, "RELINK_SECONDS", 0.1)
    async with on_the_bench(slack, conference, [UNLINKED]) as bench:
        await until(lambda: slack.called("users.list"))
        slack.add_user(NOOR, "noor@example.org")
        assert await bench.eventually_stored("slack_accounts")


@pytest.mark.parametrize("fault", [{"error": "unknown_method"}, {"error": "missing_scope"}, {"status": 404}])
async def test_paging_needs_none_of_the_lookups(slack, conference, fault, caplog):
    lookups = ("conversations.open", "conversations.info", "users.list")
    for method in lookups:
        slack.fail(method, **fault)
    async with on_the_bench(slack, conference, [ON_SLACK, UNLINKED]) as bench:
        await until(lambda: len(slack.refused) == len(lookups))
        await bench.send(AVERY, "333 Full callout")
    assert slack.called("chat.postMessage")[0]["channel"] == AVERY
    assert "ERROR" not in caplog.text


async def test_the_log_says_if_the_bot_was_never_invited_to_its_channel(slack, conference, caplog):
    slack.not_joined.add(CHANNEL)
    async with on_the_bench(slack, conference):
        assert await until(lambda: f"not in Slack channel {CHANNEL}. Type /invite" in caplog.text)
