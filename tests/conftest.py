import os

import pytest
from hypothesis import HealthCheck, settings

from bot.settings.conference_file import load_conference
from tests.rules.scene import staging
from tests.scenario import open_scenario

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

PREFIXES = ("CALLOUT_", "SLACK_", "TELEGRAM_", "TWILIO_", "SMTP_", "SNPP_", "WCTP_")


@pytest.fixture(autouse=True)
def no_real_settings(monkeypatch, tmp_path):
    """A developer's own .env and tokens must never reach a test."""
    monkeypatch.chdir(tmp_path)
    for name in list(os.environ):
        if name.startswith(PREFIXES) or name == "PORT" or name.lower().endswith("_proxy"):
            monkeypatch.delenv(name)


@pytest.fixture(scope="session")
def conference():
    return load_conference()


@pytest.fixture
async def net():
    """The sample roster on a simulated clock, at 17:20 on Saturday 14 March 2026."""
    async with open_scenario() as scenario:
        yield scenario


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
