import pytest

from tests.loopback.twilio import Twilio
from tests.paging.twilio.rig import Rig


@pytest.fixture
async def twilio():
    async with Twilio() as server:
        yield server


@pytest.fixture
async def rig(twilio, conference):
    """Not yet started."""
    async with Rig(conference) as rig:
        yield rig


@pytest.fixture
async def bot(twilio, rig):
    """With a public URL. It polls only at start, so that a test sees what the webhooks alone do."""
    twilio.connect(rig.url)
    return await rig.start(twilio.settings, TWILIO_POLL_SECONDS=1000)


@pytest.fixture
async def laptop(twilio, rig):
    """With no public URL."""
    return await rig.start(twilio.settings)
