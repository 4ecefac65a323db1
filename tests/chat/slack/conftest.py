import pytest

from tests.chat.slack.bench import on_the_bench
from tests.loopback.slack import Slack


@pytest.fixture
async def slack():
    async with Slack("socket") as server:
        yield server


@pytest.fixture(params=["socket", "http"])
async def either(request):
    async with Slack(request.param) as server:
        yield server


@pytest.fixture
async def bench(slack, conference):
    async with on_the_bench(slack, conference) as adapter:
        yield adapter


@pytest.fixture
async def both(either, conference):
    """The adapter in each of its modes."""
    async with on_the_bench(either, conference) as adapter:
        yield adapter
