"""The vocabulary is data: the shipped books, and the entries that a team adds."""

import re

import pytest

from bot.language import explain, read_group, read_member
from bot.language.phrasebook import Phrasebook, vocabulary
from bot.language.senses import Sense
from bot.model.conference import Vocabulary
from bot.model.readings import Status
from bot.model.writer import Writer
from tests.language.cases import NOW, at

TEAM = Vocabulary(
    base=["the Grange", "Station 1"],
    vehicles=["Big Red", "Tanker #", "15"],
    means={"10-7": "on my way", "OTA": "on my way", "code black": "not available"},
)


def read(text):
    return read_member(text, NOW, Writer(TEAM))


def cut(phrases, text):
    words = text.split()
    book = Phrasebook(phrases, {"place": "base; the barn"})
    return [(sense, " ".join(words[start:end])) for sense, start, end in book.explain(words)]


def test_a_template_holds_choices_options_lists_and_numbers():
    phrases = {"go": ["on my/our way [to <place>]"], "unit": ["(truck, rescue unit) _number"]}
    assert cut(phrases, "rescue unit 4 on our way to the barn quickly") == [
        ("unit", "rescue unit 4"),
        ("go", "on our way to the barn"),
        ("", "quickly"),
    ]


def test_the_cut_leaves_fewest_words_over_and_the_first_sense_wins_a_tie():
    phrases = {"long": ["a b"], "first": ["a", "b c"], "second": ["b c"]}
    assert cut(phrases, "a b c") == [("first", "a"), ("first", "b c")]


def test_an_anchored_phrase_matches_only_at_its_end_of_the_words():
    assert [sense for sense, _ in cut({"x": ["^ in", "out $"]}, "in out in out")] == ["x", "", "", "x"]


def test_every_sense_of_the_answers_is_one_that_the_reader_knows():
    assert set(vocabulary("answers")["phrases"]) == set(Sense) - {Sense.UNKNOWN, Sense.NAME}


def test_every_list_is_used():
    tables = vocabulary("answers")
    used = set(re.findall(r"<(\w+)>", " ".join([*tables["phrases"].values(), *tables["lists"].values()])))
    assert set(tables["lists"]) - used == {"reports"}


@pytest.mark.parametrize(
    ("ours", "standard"),
    [
        ("OTA eta 40", "on my way eta 40"),
        ("10-7", "on my way"),
        ("Code Black until Monday", "not available until Monday"),
        ("at the grange by 7", "at base by 7"),
        ("heading to station-1, 30 min", "heading to base, 30 min"),
        ("Big Red en route", "POV en route"),
        ("responding in tanker 40", "responding in POV"),
        ("responding in 15", "responding in POV"),
    ],
)
def test_an_entry_is_read_as_if_its_meaning_had_been_typed(ours, standard):
    assert read(ours) == read(standard)
    assert read(ours).status is not Status.UNCLEAR


@pytest.mark.parametrize("text", ["eta 15", "there in 15 minutes"])
def test_a_vehicles_number_is_still_a_time_where_it_is_written_as_one(text):
    assert read(text).times.eta == at(17, 35)


def test_a_ten_code_is_not_read_into_a_window():
    assert read_member("available 10-8", NOW).times.start == at(22)


def test_a_group_report_uses_the_teams_words(conference):
    assert read_group("2 FTM OTA in Big Red", NOW, conference.training, TEAM).counts == {"FTM": 2}


def test_every_word_is_shown_with_its_sense():
    assert explain("Dana responding POV, bringing zarf", NOW) == [
        ("Dana", "name"),
        ("responding", "coming"),
        ("POV", "harmless"),
        ("bringing", "remark"),
        ("zarf", "unknown"),
    ]


@pytest.mark.parametrize("entry", ["", "  ", "?!", "x" * 61])
def test_an_entry_with_no_words_is_refused(entry):
    with pytest.raises(ValueError, match="a word or a short phrase"):
        Vocabulary(base=[entry])


@pytest.mark.parametrize("entry", ["<base>", "(a [b", "a/b, c", "^ $ x", "\N{FIRE ENGINE} 4"])
def test_marks_in_an_entry_are_no_template(entry):
    team = Vocabulary(vehicles=[entry], means={entry: entry})
    assert read_member("yes eta 30", NOW, Writer(team)).status is Status.YES
