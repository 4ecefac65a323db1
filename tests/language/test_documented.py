"""The examples in docs/replies.md are read as it says."""

import re
from pathlib import Path

import pytest

from bot.language import read_group, read_member, read_news
from bot.model.incident import Place
from bot.model.writer import Writer
from tests.language.cases import NOW

PAGE = (Path(__file__).parents[2] / "docs" / "replies.md").read_text(encoding="utf-8")
MOVES = {
    "En route": "enroute",
    "Check-in": "checkin",
    "On scene": "onscene",
    "Homeward": "homeward",
    "Home": "home",
}


def rows(heading):
    section = PAGE.split(f"## {heading}\n")[1].split("\n## ")[0]
    return [[cell.strip() for cell in row.split("|")[1:-1]] for row in re.findall(r"^\| .*", section, re.M)][
        1:
    ]


def examples(heading):
    return [
        (label, text)
        for label, cell in rows(heading)
        for text in re.findall(r"`(.+?)`", cell.split("`. ")[0] + "`")
    ]


@pytest.mark.parametrize(("label", "text"), examples("A member's answer"))
def test_answers(label, text):
    reading = read_member(text, NOW)
    assert ("a guess" if reading.guess else reading.status) == label.split(",")[0].lower()


@pytest.mark.parametrize(("label", "text"), examples("A group's report"))
def test_reports(label, text, conference):
    reading = read_group(text, NOW, conference.training)
    firm = reading.counts is not None or reading.times_only
    assert (firm, reading.guess is not None) == (label not in ("A guess", "Unclear"), label == "A guess")


@pytest.mark.parametrize("row", rows("On the way"))
def test_words_on_the_way(row):
    places = (Place.READY, Place.ENROUTE, Place.ONSCENE, Place.HOMEWARD)
    for text in re.findall(r"`(.+?)`", row[0]):
        for place, label in zip(places, row[1:], strict=True):
            if label:
                news = read_news(text, NOW, Writer(place=place))
                assert (news.move, news.sure) == (MOVES[label], True), (text, place)
