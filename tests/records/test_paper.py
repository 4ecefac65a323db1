import subprocess
import sys
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.records.pdf import Box, Column, Paper
from bot.records.text_fitting import wrap
from bot.records.times import Times
from tests.records.reading import pages, text


def test_accents_print_and_a_character_outside_the_font_is_named():
    paper = Paper("Log")
    paper.paragraph("Zu\u0301n\u0303iga Nguyễn Łukasz Жанна 👍\ufe0f 李 \x00 \ud800 non\u2011stop {nb}")
    expected = "Zúñiga Nguyễn Łukasz Жанна [thumbs up sign] [U+674E] [U+0000] [U+D800] non-stop {nb}"
    assert expected in text(paper.finish())


def test_every_page_of_a_long_table_has_the_title_the_headings_and_its_number():
    paper = Paper("Log", drill=True)
    paper.table([Column("Time"), Column("Message")], [("12:00", f"entry-{n}") for n in range(120)])
    printed = pages(paper.finish())
    assert len(printed) > 2
    for number, page in enumerate(printed, 1):
        assert all(
            part in page for part in ("Log", "DRILL", "Time Message", f"Page {number} of {len(printed)}")
        )
    assert [word for page in printed for word in page.split() if "entry" in word] == [
        f"entry-{n}" for n in range(120)
    ]


def test_a_cell_or_a_box_taller_than_a_page_loses_no_word():
    words = [f"w{n}x" for n in range(2500)]
    paper = Paper("Log")
    paper.table([Column("A"), Column("B")], [("short", " ".join(words))])
    paper.boxes(Box("Long", " ".join(words)), Box("Blank"))
    assert [word for word in text(paper.finish()).split() if word.endswith("x")] == words * 2


def test_a_double_barrelled_name_breaks_at_its_hyphen():
    assert wrap("Ann Wojciechowska-Núñez", 16, len) == ["Ann", "Wojciechowska-", "Núñez"]


@given(st.text("ab- \n", max_size=80), st.integers(1, 12))
def test_wrapping_keeps_every_letter_within_the_width(words, width):
    lines = wrap(words, width, len)
    assert max(map(len, lines)) <= width
    assert "".join("".join(lines).split()) == "".join(words.split())


@pytest.mark.parametrize(
    ("first", "last", "shown"),
    [
        ("2026-03-14T17:20-04:00", "2026-03-14T23:59-04:00", ["17:20", "23:59"]),
        ("2026-03-14T23:50-04:00", "2026-03-15T00:10-04:00", ["14 Mar 23:50", "15 Mar 00:10"]),
        ("2026-11-01T01:30-04:00", "2026-11-01T01:30-05:00", ["01:30 EDT", "01:30 EST"]),
        ("2026-11-01T01:10-05:00", "2026-11-01T03:00-05:00", ["01:10 EST", "03:00"]),
        ("2026-03-07T22:00-05:00", "2026-03-08T03:00-04:00", ["7 Mar 22:00 EST", "8 Mar 03:00 EDT"]),
    ],
)
def test_a_time_has_its_date_and_zone_only_where_it_needs_them(first, last, shown):
    moments = [datetime.fromisoformat(first), datetime.fromisoformat(last)]
    times = Times(ZoneInfo("America/New_York"), *moments)
    assert [times.short(moment) for moment in moments] == shown


def test_starting_up_does_not_load_the_pdf_library():
    check = "import sys, bot.cli, bot.web.records; print('fpdf' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", check], text=True).strip() == "False"
