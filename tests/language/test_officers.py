from pathlib import Path

import pytest

from bot.language import searches
from bot.language.officers import Act, read_officer

ROWS = Path(__file__).with_name("officers.txt").read_text(encoding="utf-8").splitlines()[1:]
LABELLED = [row.split(" | ") for row in ROWS]
NAMES = {"otis", "farid", "haddad", "celia", "quinn", "tess", "wade", "will"}


def read(text):
    return read_officer(text, lambda word: word.lower() in NAMES)


def label(text):
    reading = read_officer(text.replace("\\n", "\n"), lambda word: word.istitle() or word in NAMES)
    if reading and reading.act is Act.TAKE:
        return "take_ic" if reading.duty == "ic" else "take_dispatch"
    return {Act.ASSIGN: "handover"}.get(reading.act, reading.act) if reading else "other"


def test_the_labelled_messages_are_read_as_labelled():
    assert {text for expected, text in LABELLED if label(text) != expected} == {
        "ill be DO for this",
        # Offered, and not taken.
        "I could take IC if nobody else can",
    }


@pytest.mark.parametrize(
    "text",
    [
        "has he been found?",
        "has he been found",
        "not found yet",
        "we haven't found him",
        "subject not located",
        "nobody has found her",
        "found a glove",
        "found her glove",
        "found her sleeping bag",
        "found the subject's car",
        "found him a ride",
        "found Otis",
        "if we find him",
        "once he's found, turn everyone around",
        "hope they found him",
        "last year we found him by the creek",
        "found him. never mind, wrong guy",
        "we are not suspending",
        "might be calling it off",
        "if nothing turns up, we're suspending",
        "suspending at 2200",
        "I'm calling it a night",
        "don't turn everyone around",
        "waiting on VDEM approval",
        "VDEM has not authorized us",
        "I can't take IC",
        "can Farid take dispatch?",
        "who has dispatch",
        "I'm talking to dispatch",
        "I have dispatch on the phone",
        "I'll be at the command post",
        "grabbing the command trailer",
        "wait who found him",
        "we don't need a full callout",
    ],
)
def test_denied_asked_supposed_and_past_words_are_no_command(text):
    assert read(text) is None


@pytest.mark.parametrize(
    ("text", "status", "hold"),
    [
        ("FOUND HIM. alive, walking out. turn everyone around", "1", False),
        ("subject located alive and well", "1", None),
        ("she's been found, no injuries", "1", None),
        ("got him! he's fine", "1", None),
        ("found him, broken leg, unconscious", "2", None),
        ("found her, can't walk, keep them coming", "2", True),
        ("found him, he's not ok, don't turn anyone around", "2", True),
        ("subject found deceased", "3", None),
        ("status 2 find", "2", None),
        ("we found him", "", None),
        ("we have her. Twisted ankle, otherwise ok", "", None),
        ("team 2 has the subject, cold but fine", "1", None),
        ("they found him", "", None),
        ("they just located her", "", None),
        ("they've found the hiker", "", None),
        ("found him alive", "", None),
        ("found him, not sure he's ok", "", None),
        ("found him, not dead", "", None),
        ("found him, not breathing", "", None),
        ("found him, ok but his leg is mangled", "", None),
        ("found her, sprained wrist, walking out", "", None),
    ],
)
def test_a_finds_status_is_given_only_if_the_words_settle_it(text, status, hold):
    reading = read(text)
    assert (reading.act, reading.code, reading.hold) == (Act.FIND, status, hold)


@pytest.mark.parametrize(
    ("text", "whole"),
    [
        ("I'll take IC, leaving in 10", True),
        ("ok I can be IC, eta 4:30 am", True),
        ("I can do dispatch from home", True),
        ("I can take IC if nobody else does", False),
        ("I'll take IC tomorrow", False),
        ("I'll take IC at 0600", False),
        ("I can do dispatch, not IC", False),
    ],
)
def test_taking_a_duty_is_whole_only_with_nothing_left_over(text, whole):
    assert (read(text).act, read(text).whole) == (Act.TAKE, whole)


@pytest.mark.parametrize(
    ("text", "who"),
    [
        ("VDEM authorized us, mission 26-041", "VDEM, mission 26-041"),
        ("got the green light from Sheriff Dunn", "Sheriff Dunn"),
        ("Sheriff Dunn approved it", "Sheriff Dunn"),
        ("Farid Haddad has dispatch", "Farid Haddad"),
        ("Farid's got the desk", "Farid"),
        ("handing command to celia", "celia"),
    ],
)
def test_who_is_named(text, who):
    assert read(text).who == who


SEARCHES = {1: "Overdue hiker, Old Rag", 2: "missing 4yo, Chesapeake"}


@pytest.mark.parametrize(
    ("text", "search", "rest"),
    [
        ("yes for chesapeake", 2, "yes"),
        ("Old Rag: yes, eta 1900", 1, "yes, eta 1900"),
        ("I can go to Old Rag, eta 1900", 1, "I can go, eta 1900"),
        ("yes for the kid", 2, "yes"),
        ("can do the hiker search after 6", 1, "can do after 6"),
        ("yes, coming from Chesapeake", None, ""),
        ("no, my kid is sick", None, ""),
        ("yes but not chesapeake", None, ""),
    ],
)
def test_a_name_picks_a_search_unless_it_is_only_a_place_or_a_person(text, search, rest):
    named = [mention for mention in searches.mentions(text, SEARCHES) if mention.pointed]
    assert [mention.search for mention in named] == ([search] if search else [])
    assert not named or searches.without(text, named) == rest
