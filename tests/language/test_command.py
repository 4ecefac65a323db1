"""`callout read`, run as a user runs it."""

import json

import pytest
from typer.testing import CliRunner

from bot.cli import app
from bot.settings.conference_file import DEFAULTS

NOW = "2026-03-14T17:20-04:00"


def run(*arguments, lines=()):
    result = CliRunner().invoke(app, ["read", *arguments], input="".join(f"{line}\n" for line in lines))
    assert result.exit_code == 0
    return result


def readings(*arguments, lines):
    return [json.loads(line) for line in run("--json", *arguments, lines=lines).stdout.splitlines()]


def line(text, now=NOW):
    return json.dumps({"text": text, "now": now})


def test_each_line_gets_one_reading():
    assert readings(lines=["\ufeff" + line("leaving in 15, eta 1900"), line("no")]) == [
        {"status": "yes", "from": "2026-03-14T17:35-04:00", "eta": "2026-03-14T19:00-04:00", "until": None},
        {"status": "no", "from": None, "eta": None, "until": None},
    ]


def test_a_group_report_has_its_own_fields_and_no_times_without_counts():
    report, retimed = readings("--group", lines=[line("IC Mae Lin, 2 FTM etd 1830"), line("we leave at 7")])
    times = {"etd": "2026-03-14T18:30-04:00", "eta": None, "until": None}
    assert report == {"counts": {"IC": 1, "FTM": 2}, "names": ["Mae Lin"]} | times
    assert retimed == {"counts": None, "names": [], "etd": None, "eta": None, "until": None}


@pytest.mark.parametrize("now", ["2026-03-14T21:20Z", "2026-03-14T17:20"])
def test_now_is_taken_in_the_conferences_zone(now):
    assert readings(lines=[line("eta 1900", now)])[0]["eta"] == "2026-03-14T19:00-04:00"


def test_now_may_be_left_out():
    assert readings(lines=['{"text": "eta 30"}'])[0]["eta"]


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ("yes", "not JSON"),
        ("", "not JSON"),
        ("[1]", 'no "text"'),
        ('{"text": 5}', 'no "text"'),
        (line("yes", "teatime"), '"now" is not a date'),
        (line("yes", 5), '"now" is not a date'),
        (line("yes " * 1001), "too long: 4,004 characters"),
    ],
)
def test_a_bad_line_is_explained_and_keeps_the_output_in_step(bad, cause):
    result = run("--json", lines=[bad, line("yes")])
    first, second = map(json.loads, result.stdout.splitlines())
    assert (first["status"], second["status"]) == ("unclear", "yes")
    assert cause in first["error"]
    assert result.stderr == f"Line 1: {first['error']}\n"


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        (["omw, running 15 late"], "yes, 15 min late, on the road"),
        (["Liked “yes”"], "unclear, written by a phone"),
        (["can come after work"], "yes, later"),
        (["--group", "IC Mae Lin and 2 FTM"], "1 IC, 2 FTM (Mae Lin)"),
        (["--group", "correction: 3 FTM, no CQ"], "correction: 3 FTM, 0 CQ"),
        (["--group", "we are running 10 min early"], "new times, 10 min early"),
        (["--group", "nobody"], "nobody"),
        (["--group", "hello"], "unclear"),
    ],
)
def test_a_reply_given_as_an_argument_is_shown_in_words(arguments, shown):
    assert run(*arguments).stdout == f"{shown}\n"


def test_plain_lines_are_read_without_json():
    assert run(lines=["no", "x" * 4001, "maybe"]).stdout == "no\nunclear\nmaybe\n"


def test_the_levels_are_those_of_the_configured_conference(tmp_path, monkeypatch):
    config = tmp_path / "conference.toml"
    shipped = (DEFAULTS / "conference.toml").read_text(encoding="utf-8")
    config.write_text(shipped.replace('"COQ"', '"probie"'), encoding="utf-8")
    monkeypatch.setenv("CALLOUT_CONFIG", str(config))
    assert run("--group", "2 probies").stdout == "2 CQ\n"


def test_a_guess_is_unclear_and_explain_shows_it_with_the_words_left_over():
    plain, explained = (
        readings(*flags, lines=[line("yes, zarf loved that movie")])[0] for flags in ((), ("--explain",))
    )
    assert plain == {"status": "unclear", "from": None, "eta": None, "until": None}
    assert explained["unexplained"] == ["zarf", "loved", "movie"]
    assert (explained["guess"], explained["doubt"]) == ("yes", "too many words are left over")
    assert "yes (yes)" in explained["explained"]


def test_explain_shows_what_kept_a_report_from_being_firm():
    assert "unexplained: ATM" in run("--group", "--explain", "2 FTL and 3 ATM").stdout


def test_a_teams_vocabulary_is_read_from_its_configuration(tmp_path, monkeypatch):
    config = tmp_path / "conference.toml"
    config.write_text(
        (DEFAULTS / "conference.toml").read_text("utf-8") + 'means = { OTA = "on my way" }\n', "utf-8"
    )
    assert run("ota").stdout == "unclear\n"
    monkeypatch.setenv("CALLOUT_CONFIG", str(config))
    assert run("ota").stdout == "yes, on the road\n"
