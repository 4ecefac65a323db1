"""Questions in words. `queries.jsonl` is invented and model-labelled, and the phrases were fitted to it."""

import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.language.queries import About, Names, read_query

CASES = [
    json.loads(line) for line in Path(__file__).with_name("queries.jsonl").read_text("utf-8").splitlines()
]
MEMBERS = {"petra", "otis", "kira", "wade", "tess", "noor", "quinn", "farid"}
NAMES = Names(frozenset({"smrg"}), frozenset({"lost", "child", "old", "rag"}), MEMBERS.__contains__)
LABELS = {About.CALL: "command", About.GDO: "command"}


def test_nearly_every_question_is_answered_and_most_need_no_person():
    asked = [(case["about"], read_query(case["text"], NAMES)) for case in CASES if case["about"]]
    right = [query for about, query in asked if about in [LABELS.get(one, one) for one in query.about]]
    assert len(right) >= 0.95 * len(asked)
    assert sum(query.whole for query in right) >= 0.6 * len(asked)


def test_no_other_message_is_wholly_understood_as_a_question():
    assert not [case for case in CASES if not case["about"] and read_query(case["text"], NAMES).whole]


@pytest.mark.parametrize(
    ("text", "about"),
    [
        ("what's the address", "where"),
        ("addy?", "where"),
        ("directions pls", "where"),
        ("hey sorry, whre do i park? thx", "where"),
        ("where is base for old rag", "where"),
        ("what time do you want us", "when"),
        ("are we still needed", "on"),
        ("still going?", "on"),
        ("has he been found?", "on"),
        ("who's IC", "command"),
        ("who do I call", "call"),
        ("who is my GDO", "gdo"),
        ("anyone else going from my group", "who"),
        ("who's coming from SMRG", "who"),
        ("where is base and who is in charge?", "where command"),
    ],
)
def test_a_whole_question(text, about):
    query = read_query(text, NAMES)
    assert query.whole
    assert query.about == tuple(about.split())


@pytest.mark.parametrize(
    "text",
    [
        "still going",
        "found him",
        "parking",
        "got the address thanks",
        "I know where base is",
        "yes if still needed",
        "can go if you still need people",
        "will leave when you need me",
        "yes, have map, directions, radio",
        "still need help",
        "where is the nearest hospital",
        "where am I",
        "what channel are we on",
        "No idea where that is",
        "R-51 en route to base",
    ],
)
def test_words_that_ask_nothing_that_the_bot_knows(text):
    assert read_query(text, NAMES)[:3] == ((), "", text)


@pytest.mark.parametrize(
    ("text", "rest", "question"),
    [
        ("yes, where is base?", "yes", "where is base?"),
        ("Yes where's base", "Yes", "where's base"),
        ("omw eta 40, who's IC?", "omw eta 40", "who's IC?"),
        ("Where do I park? ETA 19:30, 1.5 hrs", "ETA 19:30, 1.5 hrs", "Where do I park?"),
        ("sorry, can't. any update?", "sorry, can't.", "any update?"),
        ("where is base? lost", "lost", "where is base?"),
        ("where is base? \U0001f691", "\U0001f691", "where is base?"),
    ],
)
def test_other_words_are_kept_as_typed(text, rest, question):
    query = read_query(text, NAMES)
    assert (query.rest, query.question) == (rest, question)


@pytest.mark.parametrize("text", ["where is base im out of gas", "upper or lower lot?", "is anyone coming"])
def test_a_guess_leaves_every_word_for_a_person(text):
    query = read_query(text, NAMES)
    assert query.about
    assert query.rest == text


@given(st.text(), st.sampled_from(["", " where is base", "? who's IC"]))
def test_any_text_can_be_read(text, question):
    query = read_query(text + question, NAMES)
    assert query.about or query.rest == text + question
