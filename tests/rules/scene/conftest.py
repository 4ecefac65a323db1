import pytest

from tests.rules.scene import staging


@pytest.fixture
async def small(net):
    return await staging.small(net)


@pytest.fixture
async def large(net):
    return await staging.large(net)


@pytest.fixture
async def afield(small):
    """Team A, Imani and Noor, went out on task 1 at 17:20."""
    await small.say("Celia", f"/callout map base {staging.BASE}")
    await staging.send(small, "Sweep the north ridge", "Imani, Noor")
    return small
