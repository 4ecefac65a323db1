"""How a report bears on the last one, and reports in another team's levels."""

from datetime import timedelta

import pytest

from bot.language import read_group
from bot.model.conference import Training
from bot.model.readings import Change, GroupReading, Times
from tests.language.cases import NOW, at, load


@pytest.fixture
def read(conference):
    return lambda text: read_group(text, NOW, conference.training)


@pytest.mark.parametrize(
    ("text", "counts", "change", "zeroed"),
    [
        ("2 FTL 3 FTM", {"FTL": 2, "FTM": 3}, Change.REPLACE, ()),
        ("No change, still 2 FTL", {"FTL": 2}, Change.REPLACE, ()),
        ("2 FTL, not until later", {"FTL": 2}, Change.REPLACE, ()),
        ("2 FTL plus 1 more FTM", {"FTL": 2, "FTM": 1}, Change.REPLACE, ()),
        ("Correction: 4 FTM, not 2", {"FTM": 4}, Change.CORRECT, ()),
        ("make that 3 FTL and no CQ", {"FTL": 3}, Change.CORRECT, ("CQ",)),
        ("Correction: no FTL", {}, Change.CORRECT, ("FTL",)),
        ("FTM now 5", {"FTM": 5}, Change.CORRECT, ()),
        ("Down to 2 FTM", {"FTM": 2}, Change.CORRECT, ()),
        ("one more FTM", {"FTM": 1}, Change.ADD, ()),
        ("another CQ", {"CQ": 1}, Change.ADD, ()),
        ("+2 FTM", {"FTM": 2}, Change.ADD, ()),
        ("Please add 1 FTL", {"FTL": 1}, Change.ADD, ()),
        ("one more FTM, total 4 FTM", {"FTM": 4}, Change.CORRECT, ()),
        ("one more FTM, so now 4 FTM", {"FTM": 4}, Change.CORRECT, ()),
    ],
)
def test_a_report_replaces_corrects_or_adds_to_the_last(read, text, counts, change, zeroed):
    assert read(text) == GroupReading(counts, change=change, zeroed=zeroed)


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("we are now leaving 1900", Times(start=at(19))),
        ("our ETA is now 2030", Times(eta=at(20, 30))),
        ("team is running 20 min late", Times(delay=timedelta(minutes=20))),
    ],
)
def test_a_new_time_for_the_group_is_marked_as_such(read, text, times):
    assert read(text) == GroupReading(None, times=times, times_only=True)


@pytest.mark.parametrize(
    "text", ["now leaving 1900", "eta 30", "I'm leaving our house at 7", "we'll know by 7"]
)
def test_a_time_that_may_be_the_gdos_own_is_not_the_groups(read, text):
    assert read(text) == GroupReading(None)


def test_nothing_a_member_says_of_themself_is_taken_for_a_report(read):
    answers = [case["text"] for case in load("members") if case["status"] != "unclear"]
    assert [text for text in answers if read(text).counts is not None] == []


def test_levels_come_from_the_conference():
    training = [
        Training(code="SM", name="search manager", staff=True),
        Training(code="SARTECH-2", name="search technician", aliases=("ST2",)),
        Training(code="K9", name="dog handler"),
        Training(code="?", name=""),
    ]
    reading = read_group("SM Orla Penhallow, 3 SARTECH-2, two dog handlers, eta 1900", NOW, training)
    assert reading == GroupReading({"SM": 1, "SARTECH-2": 3, "K9": 2}, ("Orla Penhallow",), Times(eta=at(19)))
    assert read_group("2 ST2 1 K9s", NOW, training).counts == {"SARTECH-2": 2, "K9": 1}
    assert read_group("2 FTL", NOW, training).counts is None


def test_without_levels_only_nobody_can_be_read():
    assert read_group("2 FTL", NOW).counts is None
    assert read_group("nobody available", NOW).counts == {}


@pytest.mark.parametrize(
    "text",
    [
        "Room for 2 FTM",
        "3 FTM just got home",
        "Shenandoah is sending 3 FTM",
        "Do you need 2 FTL?",
        "left voicemails for 5 FTM and 2 FTL",
        "3 ftm injured",
        "Needed: 2 FTL 3 FTM",
        "Can take 3 FTM",
        "2 FTM from Salem, 2 FTM from Salem",
    ],
)
def test_a_count_that_is_not_explained_as_an_offer_is_no_report(read, text):
    assert read(text).counts is None


@pytest.mark.parametrize(
    ("text", "guess", "unexplained"),
    [
        ("2 FTL and 3 ATM", {"FTL": 2, "FTM": 3}, ("ATM",)),
        ("2 FTM skedaddling", {"FTM": 2}, ("skedaddling",)),
        ("3 FTM, down 1", {"FTM": 3}, ("1",)),
        ("2 FTL 3 FTM. Ignore my last", {"FTL": 2, "FTM": 3}, ("Ignore", "my", "last")),
        ("1 FTL, 2 FTM can't get off work until 1900", {"FTL": 1}, ("2 FTM",)),
        ("2 FTL and 3", {"FTL": 2}, ("3",)),
        ("4 FTM. Well, not really", {"FTM": 4}, ("not",)),
        ("Revised: 2 FTL, 1 FTM. One dropped out", {"FTL": 2, "FTM": 1}, ("One", "dropped")),
        ("1 FTL eta 1900, 2 FTM eta 2100", {"FTL": 1, "FTM": 2}, ("2100",)),
    ],
)
def test_words_left_over_make_the_counts_a_guess(read, text, guess, unexplained):
    reading = read(text)
    assert (reading.counts, reading.guess.counts, reading.unexplained) == (None, guess, unexplained)


def test_an_eta_that_may_be_the_hour_is_guessed_to_be(read):
    reading = read("2 FTM eta 7")
    assert (reading.counts, reading.guess) == (None, GroupReading({"FTM": 2}, times=Times(eta=at(19))))


def test_a_time_in_another_zone_is_firm(read):
    assert read("2 FTM eta 2000 central") == GroupReading({"FTM": 2}, times=Times(eta=at(21)))
