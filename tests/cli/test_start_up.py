"""A command loads only what it needs."""

from pathlib import Path

import pytest
from typer.testing import CliRunner

from bot import __version__
from bot.cli import SUBCOMMANDS, app
from bot.settings.conference_file import SAMPLE_ROSTER
from tests.process import callout

SDKS = {"aiohttp", "aiosmtplib", "httpx", "slack_bolt", "slack_sdk", "telegram", "twilio"}
HEAVY = SDKS | {"apscheduler", "fpdf", "jinja2", "openpyxl", "pygeodesy", "bot.engine"}


def imported_by(*arguments, says=""):
    """Run a command in a new interpreter, and return the modules that it imported."""
    done = callout(*arguments, PYTHONPROFILEIMPORTTIME=1)
    assert says in done.stderr if says else done.returncode == 0, done.stderr[-2000:]
    modules = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "bot.cli" in modules
    return modules


@pytest.mark.parametrize("option", ["--help", "--version"])
def test_help_and_version_load_no_subcommand(option):
    assert not imported_by(option) & (HEAVY | {"pydantic", "asyncio"})


def test_offline_commands_load_no_sdk():
    assert not imported_by("read", "yes") & HEAVY
    unneeded = HEAVY | {"bot.language"}
    assert not imported_by("decode", "333") & unneeded
    assert not imported_by("roster", "import", SAMPLE_ROSTER) & unneeded
    assert not imported_by("backup", "copy.db") & unneeded
    assert not imported_by("restore", "copy.db") & unneeded
    assert not imported_by("export", "--list") & unneeded
    assert not imported_by("init", says="there is no terminal") & unneeded
    Path("gear.csv").write_text("Item\nLitter\n")
    assert not imported_by("equipment", "import", "gear.csv", says="No incident is open") & HEAVY


def test_version_is_the_packages():
    assert CliRunner().invoke(app, ["--version"]).output == f"callout {__version__}\n"


@pytest.mark.parametrize("name", SUBCOMMANDS)
def test_every_subcommand_loads_and_has_its_help(name):
    result = CliRunner().invoke(app, [name, "--help"], env={"COLUMNS": "200"})
    assert result.exit_code == 0
    assert SUBCOMMANDS[name][:30] in result.output


def test_a_misspelt_subcommand_gets_a_suggestion():
    result = CliRunner().invoke(app, ["decod"])
    assert (result.exit_code, "Did you mean 'decode'" in result.output) == (2, True)
