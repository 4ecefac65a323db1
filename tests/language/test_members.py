"""What a member's reading holds besides its status and times."""

from datetime import timedelta

import pytest

from bot.language import read_member
from bot.model.readings import MemberReading, Status, Times
from tests.language.cases import NOW, at, load


@pytest.mark.parametrize(
    "text",
    ["omw", "en route", "rolling", "leaving now", "found my boots, on my way", "Heading to base, eta 30"],
)
def test_someone_on_the_road_is_moving(text):
    reading = read_member(text, NOW)
    assert (reading.status, reading.moving) == (Status.YES, True)


@pytest.mark.parametrize(
    "text",
    [
        "leaving at 1800",
        "responding",
        "will head to base",
        "omw in 10",
        "will be en route shortly",
        "heading out after dinner",
        "about to be on my way",
        "leaving soon",
        "yes, will text when I'm on my way",
        "Yes. Bram is on the way too",
        "eta 30",
    ],
)
def test_someone_who_only_plans_to_go_is_not_moving(text):
    reading = read_member(text, NOW)
    assert (reading.status, reading.moving) == (Status.YES, False)


@pytest.mark.parametrize("text", [case["text"] for case in load("members") if case["kind"] == "tapback"])
def test_a_reaction_is_automatic(text):
    assert read_member(text, NOW) == MemberReading(Status.UNCLEAR, automatic=True)


def test_a_driving_auto_reply_is_automatic():
    assert read_member("I'm driving and will see your message when I stop.", NOW).automatic


def test_no_answer_by_a_person_is_ever_automatic():
    answers = [case["text"] for case in load("members") if case["status"] != "unclear"]
    answers += ["Driving, can't text. ETA 30", "on my way. Sent from my car", "I liked that trail", "driving"]
    assert [text for text in answers if read_member(text, NOW).automatic] == []


def test_words_that_may_be_a_machines_are_no_answer_but_still_get_a_question():
    assert read_member("I'm not available, please leave a message", NOW) == MemberReading(Status.UNCLEAR)


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("running 15 late", 15),
        ("half an hour behind", 30),
        ("delayed by 20 min", 20),
        ("going to be 10 min early", -10),
    ],
)
def test_running_late_is_a_yes_with_a_delay(text, minutes):
    assert read_member(text, NOW) == MemberReading(Status.YES, Times(delay=timedelta(minutes=minutes)))


def test_a_new_eta_outranks_a_delay():
    assert read_member("running 15 late, eta 1915", NOW).times == Times(eta=at(19, 15))


@pytest.mark.parametrize(
    "text",
    [
        "not tonight, but I can tomorrow",
        "available in the morning",
        "not available until tomorrow",
        "can come after work",
    ],
)
def test_a_yes_for_later_says_so_and_invents_no_hour(text):
    assert read_member(text, NOW) == MemberReading(Status.YES, later=True)


@pytest.mark.parametrize("text", ["yes", "available tonight and tomorrow", "available until tomorrow"])
def test_a_yes_for_now_is_not_for_later(text):
    assert read_member(text, NOW) == MemberReading(Status.YES)


@pytest.mark.parametrize("text", ["ok", "copy", "👍", ":+1:", "", "   ", "N side of the ridge", "Y/N"])
def test_an_acknowledgement_or_a_stray_letter_is_unclear(text):
    assert read_member(text, NOW) == MemberReading(Status.UNCLEAR)


@pytest.mark.parametrize(
    ("text", "status", "eta"),
    [
        (":thumbsup: 30 min", Status.YES, at(17, 50)),
        (":+1::skin-tone-3: *yes* _eta 1900_", Status.YES, at(19)),
        ("<@U0123ABC> I'm in &amp; eta <tel:18301900|1830-1900>", Status.YES, at(19)),
        ("yes, ~eta 1830~ eta 1900 <https://example.org/12:30|map> <!here>", Status.YES, at(19)),
        ("&gt; can you come?\n:x:", Status.NO, None),
        ("<@U0123ABC> is on the way", Status.UNCLEAR, None),
    ],
)
def test_slack_markup_is_read_as_it_is_shown(text, status, eta):
    reading = read_member(text, NOW)
    assert (reading.status, reading.times.eta) == (status, eta)
