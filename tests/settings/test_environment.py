"""The settings, the files that describe them, and `callout init`."""

import os
import re
import select
import subprocess
import sys
from pathlib import Path

import pytest

from bot.cli import init
from bot.errors import UserError
from bot.settings.env_file import read_env
from bot.settings.environment import ENV_FILE, Settings, load_settings, settings_from
from tests.process import callout

ROOT = Path(__file__).parents[2]
NAMES = sorted(name.upper() for name in Settings.model_fields)


def test_the_example_lists_every_setting_with_its_real_default():
    example = (ROOT / ".env.example").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^#?([A-Z_]+)=", example, re.MULTILINE)) == NAMES
    ENV_FILE.write_text(re.sub(r"^#(?=[A-Z_]+=)", "", example, flags=re.MULTILINE))
    given, usual = load_settings(Settings), Settings()
    assert dict(given) == dict(usual)


def test_the_manual_lists_every_setting():
    manual = (ROOT / "docs" / "settings.md").read_text(encoding="utf-8")
    assert sorted(re.findall(r"^\| `([A-Z_]+)`", manual, re.MULTILINE)) == NAMES


@pytest.mark.parametrize(
    ("name", "value", "said"),
    [
        ("CALLOUT_METRICS_PORT", "8080", "must differ from PORT"),
        ("CALLOUT_RETENTION_DAYS", "0", "must be greater than or equal to 1"),
        ("CALLOUT_RETENTION_DAYS", "a year", "must be a valid integer.$"),
        ("CALLOUT_BACKUP_HOURS", "nan", "must be"),
        ("CALLOUT_HEARTBEAT_URL", "example.org/hush", "must start with https://"),
        ("CALLOUT_PUBLIC_URL", "https://", "not a whole web address"),
        ("CALLOUT_PUBLIC_URL", "https://example.org:port", "not a whole web address"),
    ],
)
def test_a_wrong_value_is_refused_by_name_and_not_quoted(name, value, said):
    with pytest.raises(UserError, match=f"^{name}.*{said}") as refusal:
        settings_from(Settings, {name: value})
    assert "hush" not in str(refusal.value)


def test_init_with_no_terminal_says_what_to_do_instead():
    result = callout("init", stdin="y\n")
    assert result.returncode == 1
    assert ".env.example" in result.stderr
    assert not ENV_FILE.exists()


class Terminal:
    """`callout init` on a real pseudo-terminal, so that what is hidden is really hidden."""

    def __init__(self):
        pty = pytest.importorskip("pty")
        self._end, theirs = pty.openpty()
        self.process = subprocess.Popen(
            [sys.executable, "-m", "bot", "init"],
            stdin=theirs,
            stdout=theirs,
            stderr=theirs,
            start_new_session=True,
        )
        os.close(theirs)
        self.screen, self._read = "", 0

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.kill()
        self.process.wait()
        os.close(self._end)

    def expect(self, pattern):
        while not (found := re.compile(pattern).search(self.screen, self._read)):
            assert select.select([self._end], [], [], 60)[0], self.screen
            self.screen += os.read(self._end, 4096).decode()
        self._read = found.end()

    def answer(self, *pairs):
        for question, answer in pairs:
            self.expect(rf"{question}[^\n]*: ")
            os.write(self._end, f"{answer}\n".encode())


THE_REST = [(words, "") for words in ("conference.toml", "https:// address", "monitor", "folder for backups")]


def test_init_asks_again_after_a_mistake_hides_secrets_and_writes_a_private_file():
    with Terminal() as terminal:
        terminal.answer(
            ("Use Slack", "y"),
            ("Bot User OAuth Token", "xapp-hush"),
            ("Bot User OAuth Token", " xoxb-hush "),
            ("App-level token", "xapp-hush"),
            ("Signing secret", ""),
            ("channel's id", "#callouts"),
            ("Use Slack", ""),
            *[(words, "") for words in ("Bot User OAuth Token", "App-level token", "Signing secret")],
            ("channel's id", "C0000001"),
            *[(words, "n") for words in ("Use Telegram", "Use Twilio", "Send email")],
            *THE_REST,
            ("Days after closing", "90"),
        )
        terminal.expect("callout serve")
        assert terminal.process.wait() == 0
    assert "hush" not in terminal.screen
    assert "not its name" in terminal.screen
    assert read_env(ENV_FILE) == {
        "SLACK_BOT_TOKEN": "xoxb-hush",
        "SLACK_APP_TOKEN": "xapp-hush",
        "SLACK_CHANNEL": "C0000001",
        "CALLOUT_RETENTION_DAYS": "90",
    }
    assert ENV_FILE.stat().st_mode & 0o777 == 0o600


def test_init_leaves_an_existing_file_unless_told_and_then_keeps_what_it_did_not_ask():
    before = "# Ours\nTELEGRAM_BOT_TOKEN=1:hush\nTELEGRAM_CHAT=-5550100\nPORT=9000\n"
    ENV_FILE.write_text(before)
    with Terminal() as terminal:
        terminal.answer(("Change it", ""))
        terminal.expect("Nothing was changed")
    assert ENV_FILE.read_text() == before
    with Terminal() as terminal:
        terminal.answer(
            ("Change it", "y"),
            *[(words, "") for words in ("Use Slack", "Use Telegram", "The token from")],
            ("group for callouts", "-"),
            *[(words, "") for words in ("Use Twilio", "Send email")],
            *THE_REST,
            ("Days after closing", ""),
        )
        terminal.expect("callout serve")
    assert "hush" not in terminal.screen
    assert read_env(ENV_FILE) == {"TELEGRAM_BOT_TOKEN": "1:hush", "PORT": "9000"}


@pytest.mark.parametrize("password", ["it's #1", 'a "b" c', r"C:\new\'x", "${HOME}$x", "ends\\", "naïve= "])
def test_any_password_is_read_back_as_it_was_typed(password):
    init.write({"SMTP_PASSWORD": password, "PORT": "9000"})
    assert read_env(ENV_FILE) == {"SMTP_PASSWORD": password, "PORT": "9000"}
