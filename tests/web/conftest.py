import pytest

from tests.web.wall import open_wall


@pytest.fixture
async def wall(net):
    async with open_wall(net) as served:
        yield served
