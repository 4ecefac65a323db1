from pathlib import Path

import pytest

from bot.errors import UserError
from bot.settings.conference_file import DEFAULTS, load_conference
from bot.settings.env_file import read_env
from bot.settings.environment import Settings, load_settings

TOML = (DEFAULTS / "conference.toml").read_text(encoding="utf-8")
WINDOWS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]


def saved(name, text, encoding="utf-8"):
    Path(name).write_bytes(text.replace("\n", "\r\n").encode(encoding))
    return Path(name)


def one_line(load, *arguments):
    with pytest.raises(UserError) as error:
        load(*arguments)
    [line] = str(error.value).splitlines()
    return line


@pytest.mark.parametrize("encoding", WINDOWS)
def test_a_conference_saved_on_windows_loads(conference, encoding):
    path = saved("c.toml", TOML.replace('name = "ASRC"', 'name\u00a0= "Montaña"'), encoding)
    assert load_conference(path) == conference.model_copy(update={"name": "Montaña"})


@pytest.mark.parametrize(("name", "encoding"), [("Горный отряд", "cp1251"), ("山地救援队", "gbk")])
def test_a_code_page_that_could_be_misread_is_refused(name, encoding):
    assert "Save it as UTF-8" in one_line(
        load_conference, saved("c.toml", TOML.replace("ASRC", name), encoding)
    )


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('name = "ASRC"', "", "name: is missing"),
        ('name = "ASRC"', "name = “ASRC”", "curly quotation marks"),
        ('name = "ASRC"', r'name = "A\SRC"', "backslash"),
        ('name = "ASRC"', "name = ASRC", "name = ASRC. Put the value in quotation marks"),
        ('name = "ASRC"', "name = []", "name: must be text"),
        ("timezone =", "timezon =", "timezon: is not a known key. Did you mean timezone?"),
        ("America/New_York", "Eastern", "timezone: 'Eastern' is not a time zone"),
        ('dispatch_phone = ""', 'dispatch_phone = "55\\n5"', "dispatch_phone: '55 5' is not a phone number"),
        ('pin = "091"', "pin = 91", "groups (entry 2).pin: '91' must be three digits"),
        ('pin = "091"', "pin = 091", "Put the value in quotation marks"),
        ('pin = "091"', 'pin = "090"', "groups.pin lists '090' twice"),
        ('pin = "091"', 'codes = { 333 = "x" }', "groups (entry 2).codes.333: '333' must be a code from 600"),
        ('name = "MARG"', 'name = "M ARG"', "groups (entry 1).name: 'M ARG' must be one word"),
        ('roles = ["AO"]', 'roles = "AO"', "duties.ao.roles: must be a list"),
        ('roles = ["AO"]', 'roles = ["OA"]', "duties.ao.roles names 'OA'"),
        ('do = "phone"', 'do = "ring"', "duties.ao.ladder (entry 2).do: must be 'repeat', 'phone'"),
        ("[duties.gr]", "[duties.boss]", "duties.boss: must be 'ao'"),
        ("[levels.111]", "[levels.999]", "levels names '999'"),
        ("sends = true", 'sends = "maybe"', "levels.331.sends: must be true or false"),
        ("staff = 3", "staff = -1", "levels.331.staff: must be greater than or equal to 0"),
        ('text_after = "2m"', "text_after = 2", "times.text_after: '2' is not a length of time"),
        ('text_after = "2m"', 'text_after = "0m"', "times.text_after: must be longer than zero"),
        ('text_after = "2m"', 'region = "US"', "times.region: is not a known key. It belongs at the top"),
    ],
)
def test_each_kind_of_wrong_conference_gives_one_line_naming_the_key(old, new, cause):
    assert old in TOML
    line = one_line(load_conference, saved("c.toml", TOML.replace(old, new, 1)))
    assert line.startswith("c.toml")
    assert cause in line


def test_a_missing_conference_is_named():
    assert one_line(load_conference, Path("c.toml")).startswith("Cannot read c.toml")


@pytest.mark.parametrize("encoding", WINDOWS)
def test_settings_saved_on_windows_load(encoding):
    settings = load_settings(Settings, saved(".env", "PORT=8081\nSNPP_LOGIN=Zúñiga \n", encoding))
    assert (settings.port, settings.snpp_login) == (8081, "Zúñiga")


def test_the_environment_wins_over_the_file(monkeypatch):
    monkeypatch.setenv("PORT", "8082")
    assert load_settings(Settings, saved(".env", "PORT=8081")).port == 8082


@pytest.mark.parametrize(
    ("line", "value"),
    [
        (r'A="C:\new\test.db"', r"C:\new\test.db"),
        (r'A="C:\\new\\test.db"', r"C:\new\test.db"),
        (r"A=C:\new\test.db", r"C:\new\test.db"),
        ("A=“two words”", "two words"),
        ("A\u00a0=\u00a0b", "b"),
        ("set A=b", "b"),
        ('$env:A = "b"', "b"),
    ],
)
def test_a_setting_written_the_windows_way_keeps_its_value(line, value):
    assert read_env(saved(".env", f"# Settings\n{line}\n")) == {"A": value}


@pytest.mark.parametrize("line", ["TOKEN: secret", 'TOKEN="secret', "secret"])
def test_a_line_that_is_no_setting_is_refused_without_being_quoted(line):
    message = one_line(read_env, saved(".env", f"A=b\n\n{line}\n"))
    assert message.startswith(".env, line 3")
    assert "secret" not in message


def test_a_file_that_notepad_named_env_txt_is_pointed_out():
    saved(".env.txt", "PORT=8081")
    assert "Rename it to .env" in one_line(read_env, Path(".env"))


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ("PORT=eighty", "PORT"),
        ("PORT=70000", "PORT"),
        ("CALLOUT_PUBLIC_URL=example.org", "CALLOUT_PUBLIC_URL"),
        ("SLACK_BOT_TOKEN=secret", "SLACK_CHANNEL"),
        ("SLACK_BOT_TOKEN=secret\nSLACK_CHANNEL=C1", "SLACK_APP_TOKEN"),
        ("SLACK_BOT_TOKEN=secret\nSLACK_APP_TOKEN=secret\nSLACK_CHANNEL=general", "SLACK_CHANNEL"),
        ("TELEGRAM_CHAT=-100", "TELEGRAM_BOT_TOKEN"),
        ("TELEGRAM_BOT_TOKEN=secret\nTELEGRAM_CHAT=@group", "TELEGRAM_CHAT"),
        ("TELEGRAM_API_URL=http://127.0.0.1", "TELEGRAM_API_URL"),
        ("TWILIO_AUTH_TOKEN=secret", "TWILIO_ACCOUNT_SID"),
        ("TWILIO_FROM=555", "TWILIO_FROM"),
        ("TWILIO_SMS_PER_SECOND=0", "TWILIO_SMS_PER_SECOND"),
        ("SMTP_SECURITY=ssl3", "SMTP_SECURITY"),
        ("SMTP_HOST=127.0.0.1", "SMTP_FROM"),
    ],
)
def test_each_kind_of_wrong_setting_gives_one_line_naming_the_key_and_no_secret(text, key):
    line = one_line(load_settings, Settings, saved(".env", text))
    assert key in line
    assert "secret" not in line
