"""Entries in the radio log. The examples are model-written."""

import pytest

from bot.language.radio import Sense, read_entry, read_sense

FAILED = """no answer|nothing heard|negative contact|no joy|can't raise them|tried 3 times
|straight to voicemail|static only|will try again|not answering|unable to reach|didn't check in
|no reply on 155.160|dead air|nada
|called twice, nothing|no radio contact since 1400|phone rang out|still no word|not heard|out of range
|no answer, last heard heading north|haven't been able to get through|no response, continuing to call"""
HEARD = """ok|all well|no contact with the subject|no sign, continuing north|nothing found, heading back
|battery changed, all well|checked in|at the creek|reports no contact with B|no response to shouts
|subject not responding|got them on the second channel|returning|nothing to report"""
DOUBTFUL = """probably fine|ok?|was ok an hour ago|radio trouble|not ok|garbled|sending B to look|nothing
|no answer at first, now ok|overdue|left a message|should be at the creek|their radio must be off"""


@pytest.mark.parametrize(
    ("sense", "examples"), [(Sense.FAILED, FAILED), (Sense.HEARD, HEARD), (Sense.DOUBTFUL, DOUBTFUL)]
)
def test_whether_the_team_spoke(sense, examples):
    read = {words: read_sense(words.strip()) for words in examples.split("|")}
    assert {words: found for words, found in read.items() if found is not sense} == {}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("A, B all ok", "AB heard"),
        ("a and b ok", "AB heard"),
        ("A B C ok", "ABC heard"),
        ("b, a, c ok", "BAC heard"),
        ("alpha/bravo ok", "AB heard"),
        ("teams A & B ok", "AB heard"),
        ("Ridge and A ok", "CA heard"),
        ("A ok, B no answer", "A heard, B failed"),
        ("A ok B no answer C ok", "A heard, B failed, C heard"),
        ("A ok but nothing from B or C", "A heard, BC failed"),
        ("A ok and nothing from B", "A heard, B failed"),
        ("A ok no answer from B", "A heard, B failed"),
        ("A at the creek B no answer", "A heard, B failed"),
        ("no answer from A, B ok", "A failed, B heard"),
        ("no answer from A, B or C since 3", "ABC failed"),
        ("haven't heard from A", "A failed"),
        ("tried B twice, no joy", "B failed"),
        ("no answer, A", "A failed"),
        ("A - no answer", "A failed"),
        ("A no answer, B too", "A failed, B failed"),
        ("heard from A and B", "AB heard"),
        ("A ok via B", "A heard"),
        ("A met B at the gap", "A doubtful"),
        ("A can't raise B", "A doubtful"),
        ("A battery low", "A unmarked"),
        ("B found a glove", "B heard"),
        ("B ok. A red glove here", "B heard, A doubtful"),
        ("A ok, ridge is steep", "A heard"),
        ("A at N 38 33.078 W 78 18.852", "A heard"),
        ("A, I can't raise them", "A failed"),
        ("all teams ok except B", "* heard"),
        ("all teams ok, B no answer", "* heard, B failed"),
        ("A, Z ok", "AZ heard"),
    ],
)
def test_which_teams_an_entry_covers(text, expected):
    calls = read_entry(text, ("A", "B", "C"), {"Ridge": "C"}, afield=False)
    assert ", ".join(f"{''.join(call.teams)} {call.sense.name.lower()}" for call in calls) == expected
