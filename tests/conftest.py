import gc
import os

import certifi
import pytest
from hypothesis import HealthCheck, settings

from bot.files.roster import read_roster
from bot.settings.conference_file import SAMPLE_ROSTER, load_conference
from tests.rules.scene import staging
from tests.scenario import open_scenario

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

PREFIXES = ("CALLOUT_", "SLACK_", "TELEGRAM_", "TWILIO_", "SMTP_", "SNPP_", "WCTP_")


def pytest_configure():
    # At the default of 700, a seventh of collection goes on looking for garbage among the imports.
    gc.set_threshold(50_000)


def pytest_collection_finish():
    """Exempt the imported modules and the collected tests from every later garbage collection."""
    gc.freeze()


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """Run one worker more than there are cores, since a test of pacing or retries mostly waits."""
    if "PYTEST_XDIST_AUTO_NUM_WORKERS" in os.environ:
        return None
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return cores + 1


@pytest.fixture(scope="session")
def one_authority(tmp_path_factory):
    """A trust store with a single certificate."""
    end = "-----END CERTIFICATE-----\n"
    path = tmp_path_factory.mktemp("trust") / "authority.pem"
    path.write_text(certifi.contents().partition(end)[0] + end)
    return path


@pytest.fixture(autouse=True)
def small_trust_store(request, monkeypatch, one_authority):
    """Spare each HTTP client the parsing of every public authority. Only interop tests leave loopback."""
    if not request.node.get_closest_marker("interop"):
        monkeypatch.setenv("SSL_CERT_FILE", str(one_authority))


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


@pytest.fixture(scope="session")
def sample_members(conference):
    return tuple(read_roster(SAMPLE_ROSTER, conference))


@pytest.fixture
async def net(conference, sample_members):
    """The sample roster on a simulated clock, at 17:20 on Saturday 14 March 2026."""
    async with open_scenario(conference.model_copy(deep=True), sample_members) as scenario:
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
