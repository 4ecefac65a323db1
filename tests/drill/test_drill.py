import json
from collections import Counter
from pathlib import Path

import pytest

from bot.settings.conference_file import DEFAULTS
from tests.process import callout


def drill(script, *options):
    if "\n" in script:
        Path("script.txt").write_text(script, encoding="utf-8")
        script = "script.txt"
    return callout("drill", script, *options)


def messages(script, *options):
    result = drill(script, "--json", *options)
    assert result.returncode == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_json_gives_one_object_for_each_message_with_the_line_that_caused_it():
    out = messages(
        "# a comment\nstart 2026-07-04T03:00-04:00\n\nAvery Lindqvist: /callout 333\nrestart\nwait 6m\n"
    )
    assert {tuple(message) for message in out} == {("line", "at", "to", "via", "code", "incident", "text")}
    assert [
        (m["line"], m["at"], m["via"], m["code"], m["incident"]) for m in out if m["to"] == "Noor Rahimi"
    ] == [
        (4, "2026-07-04T03:00:00-04:00", "slack", "333", 1),
        (6, "2026-07-04T03:02:00-04:00", "sms", "333", 1),
        (6, "2026-07-04T03:05:00-04:00", "voice", "333", 1),
    ]
    assert {m["via"] for m in out} == {"slack", "telegram", "sms", "voice", "pager", "email"}
    assert "#channel" in {m["to"] for m in out}


def test_deadlines_are_elapsed_time_across_a_clock_change():
    out = messages("start 2026-03-08T01:45-05:00\nAvery: /callout 333\nwait 31m\n")
    assert {m["at"] for m in out if "has not come" in m["text"]} == {"2026-03-08T03:15:00-04:00"}
    assert [m for m in out if m["to"] == "Gale Whitlock" and "by 03:15" in m["text"]]


def test_the_shipped_callout_runs_to_closing_and_a_driver_gets_at_most_eight_messages():
    out = messages("full-callout")
    assert [code for code in dict.fromkeys(m["code"] for m in out) if code] == [
        "102", "106", "333", "101", "103", "444", "441", "888",
    ]  # fmt: skip
    script = (DEFAULTS / "drills" / "full-callout.txt").read_text(encoding="utf-8").splitlines()
    echoes = [
        m
        for m in out
        if m["code"] is None
        and m["text"].startswith("Recorded")
        and m["to"].startswith(script[m["line"] - 1].partition(":")[0])
    ]
    got = Counter(m["to"] for m in out if m not in echoes)
    assert all(0 < got[name] <= 8 for name in ("Noor Rahimi", "Otis Greer", "Petra Kovac"))


def test_the_shipped_emergency_shows_each_kind_of_trouble_and_runs_to_closing():
    out = messages("emergency")
    told = " ".join(m["text"] for m in out if m["to"] == "Elena Zúñiga")
    for words in (
        "NOT HEARD FROM",
        "Counted team",
        "NOT SEEN YET",
        "EMERGENCY from",
        "is closed",
        "Not closed",
    ):
        assert words in told
    assert out[-1]["code"] == "888"


def test_a_drill_takes_another_roster_and_touches_no_database():
    Path("team.csv").write_text(
        "name,group,level,roles,phone\nAnn Lee,SMRG,IC,AO,434-555-0150\n", encoding="utf-8"
    )
    out = messages("Ann: callout 333\nAnn: {code}\n", "--roster", "team.csv")
    assert {m["to"] for m in out if m["code"] == "333"} == {"Ann Lee", "#channel"}
    assert not list(Path().glob("*.db"))


@pytest.mark.parametrize(
    ("script", "words"),
    [
        (
            "Avery: /callout 333\nAvry: yes\n",
            "line 2: Nobody on the roster is called 'Avry'. Did you mean Avery?",
        ),
        ("wait five\n", "line 1: 'five' is not a length of time"),
        ("start tomorrow\n", "line 1: 'tomorrow' is not a time"),
        ("wait 1m\nstart 2026-03-14T17:20\n", "line 2: 'start' must come before"),
        ("hello\n", "line 1: cannot read 'hello'"),
        ("Otis (slack): yes\n", "line 1: Otis Greer has no slack"),
        ("missing.txt", "There is no file missing.txt"),
    ],
)
def test_a_wrong_script_plays_nothing_and_names_the_line(script, words):
    result = drill(script)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert words in result.stderr


def test_the_terminal_demo_lets_one_speak_as_anyone_and_skip_time():
    result = callout("demo", "--terminal", stdin="\nNoor: yes\nwait 5m\nNobody: hi\nwho\nquit\n", COLUMNS=200)
    assert result.returncode == 0, result.stderr
    for words in (
        "333 Full callout",
        "Recorded: available",
        "Nobody has taken DS in 5 min",
        "called 'Nobody'",
        "Vera Lund",
    ):
        assert words in result.stdout


def test_decode_explains_a_page_or_exits_1_with_the_reason():
    assert json.loads(callout("decode", "2-098-554-804-555-0134-005", "--json").stdout) == {
        "incident": 2, "group": "098", "code": "554", "pins": [], "phone": "8045550134", "sender": "005",
    }  # fmt: skip
    assert "098 BRMRG" in callout("decode", "098*554").stdout
    wrong = callout("decode", "555-804-555-0134")
    assert (wrong.returncode, wrong.stdout) == (1, "")
    assert "(x) 555" in wrong.stderr


def test_a_throttle_lets_the_most_urgent_messages_through_and_holds_the_rest():
    out = messages("hold sms\nAvery: /callout 333\nthrottle sms 2\nwait 1m\nrestore sms\n")
    texts = [m for m in out if m["via"] == "sms"]
    assert {m["line"] for m in texts} == {3, 5}
    assert len({m["to"] for m in texts if m["line"] == 3}) == 2
    assert texts[0]["code"] in ("102", "106")


def test_one_members_address_can_fail_and_a_send_that_times_out_is_tried_again():
    out = messages("fail slack for Noor\ntimeout pager\nAvery: /callout 333\nrestore pager\nwait 10s\n")
    assert [m["via"] for m in out if m["to"] == "Noor Rahimi"] == ["sms"]
    assert [m["via"] for m in out if m["to"] == "Rosa Delgado"] == ["slack"]
    assert [m["line"] for m in out if m["to"] == "Vera Lund"] == [5]
