"""Calls, emergencies and their look-alikes. The messages, here and in the two corpora, are invented and
model-labelled. The reader was fitted to them, so they guard against regressions and measure nothing.
"""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.language import read_distress
from bot.language.distress.verdict import by_patterns
from bot.model.readings import MAX_LENGTH, Distress
from tests.language.cases import load

CORPORA = ("distress", "distress_training")


def rings(text):
    return read_distress(text) >= Distress.EMERGENCY


def test_the_emergencies_in_the_corpus_ring():
    texts = [case["text"] for name in CORPORA for case in load(name) if case["emergency"]]
    missed = [text for text in texts if not rings(text)]
    assert len(missed) <= len(texts) * 0.005, missed


def test_few_look_alikes_in_the_corpus_ring():
    texts = [case["text"] for name in CORPORA for case in load(name) if not case["emergency"]]
    false_alarms = [text for text in texts if rings(text)]
    assert len(false_alarms) <= len(texts) * 0.025, false_alarms


@pytest.mark.parametrize(
    "text",
    [
        "sos",
        "S.O.S.",
        '"SOS"',
        "Maydya",
        "emergency!",
        "this is a mayday",
        "this is an SOS",
        "declaring a mayday",
        "we have a mayday situation",
        "I just pressed the sos on my inreach",
        "snd help",
        "help me",
        "HELP!!",
        "help help",
        "would you please call 911",
        "can't call 911 from here",
        "if you can send help",
        "Crash Detected SOS. I called emergency services from this approximate location.",
    ],
)
def test_an_explicit_call(text):
    assert read_distress(text) is Distress.CALL


@pytest.mark.parametrize(
    "text",
    [
        "help",
        "help?",
        "flat tire",
        "broke down on 29",
        "out of gas",
        "stuck in mud",
        "took a wrong turn",
        "too sleepy to drive",
        "pulled over",
        "slipped and fell but I'm fine",
        "sos was a false alarm",
    ],
)
def test_trouble_needs_a_person_but_no_alarm(text):
    assert read_distress(text) is Distress.TROUBLE


@pytest.mark.parametrize(
    "text",
    [
        "",
        "omw eta 30",
        "what is the sos button for?",
        "no emergency",
        "family emergency, can't come",
        "emergency contact is my wife",
        "happy to help",
        "ive got Silas and Imani with me",
        "me Kira and Jonas",
        "can I help",
        "passed a wreck, all fine",
    ],
)
def test_a_mention_is_nothing(text):
    assert read_distress(text) is Distress.NONE


@pytest.mark.parametrize(
    ("harmless", "emergency"),
    [
        ("no chest pain", "no signal chest pain"),
        ("I don't think we crashed", "oh no we crashed"),
        ("almost crashed", "Ann almost drowned"),
        ("is anyone hurt", "is anyone there we crashed"),
        ("if we crashed I would say", "hope you get this we crashed"),
        ("I'm not hurt", "No, I'm hurt"),
        ("broke my ankle last week", "broke my ankle last week and now I can't walk"),
        ("can't come, hurt my knee", "can't come, just hurt my knee on the way"),
        ("found him, he's unconscious", "found Otis, he's unconscious"),
        ("patient is seizing", "patient is seizing, she is one of ours"),
        ("subject fell", "carrying the subject and Otis fell"),
        ("my wife has chest pain, have to go home", "heading home, my wife has chest pain"),
        ("Kim tripped and fell, she's fine", "I'm fine, Kim tripped and fell"),
        ("cut my hand but I'm ok", "broke my hand but I'm ok"),
        ("drill: searcher down", "not a drill: searcher down"),
        ("ignore my sos", "ignore my last, we crashed"),
        ("my phone is dying", "he is dying"),
        ("I lost the other glove", "I lost the others, headlamp dying"),
    ],
)
def test_a_frame_reaches_only_as_far_as_its_words(harmless, emergency):
    assert by_patterns(harmless) < Distress.EMERGENCY
    assert rings(emergency)


@given(st.text(max_size=200))
def test_a_call_on_its_own_line_survives_whatever_follows(text):
    assert read_distress(f"sos\n{text}") is Distress.CALL


@pytest.mark.parametrize("piece", ["a", "a ", "s ", '"', "no hurt ", "if hurt ", "subject hurt, ", "need a "])
def test_a_call_is_heard_at_the_start_of_the_longest_text(piece):
    assert read_distress(f"sos\n{piece * MAX_LENGTH}") is Distress.CALL
