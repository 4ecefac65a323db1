import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.paging.gateways.twilio.gsm import bodies, segments, to_gsm
from tests.loopback.twilio import count_segments


@pytest.mark.parametrize(
    ("written", "sent"),
    [
        ("“Old Rag” – hiker’s car…", '"Old Rag" - hiker\'s car...'),
        ("38.5512°N, −78.3145°", "38.5512 deg N, -78.3145 deg"),
        ("38°33′05″N 78º18'52\"W", "38 deg 33'05\"N 78 deg 18'52\"W"),
        ("20 °F and falling", "20 deg F and falling"),
        ("Elena Zúñiga, Greta Nyström, Łukasz, François", "Elena Zuñiga, Greta Nyström, Lukasz, Francois"),
        ("Rene\u0301e", "Renée"),
        ("1½ miles, then ¼ more", "1 1/2 miles, then 1/4 more"),
        ("6:30\u202fPM\u200b", "6:30 PM"),
    ],
)
def test_typographic_characters_become_gsm(written, sent):
    assert to_gsm(written) == sent


@pytest.mark.parametrize("written", ["Zúñiga says 🐕 is “ready”", "Ищем туриста", "A ≠ B", "10² m"])
def test_a_text_that_would_lose_meaning_is_left_as_written(written):
    assert to_gsm(written) == written


@pytest.mark.parametrize(
    ("body", "count"),
    [
        ("a" * 160, 1),
        ("a" * 161, 2),
        ("a" * 306, 2),
        ("a" * 307, 3),
        ("[" * 80, 1),
        ("[" * 81, 2),
        ("a" * 152 + "[" + "a" * 152, 3),
        ("я" * 70, 1),
        ("я" * 71, 2),
        ("🐕" * 36, 2),
    ],
)
def test_segments_are_counted_as_carriers_count_them(body, count):
    assert segments(body) == count


@given(st.text(st.characters(max_codepoint=0x3FF), min_size=1, max_size=1))
def test_the_alphabet_agrees_with_the_loopback_servers(character):
    assert segments(character * 75) == count_segments(character * 75)


@given(
    st.lists(st.sampled_from(["trail", "38.55120,", "-78.31450", "[gate]", "\n", "🐕", "Go."]), min_size=1),
    st.integers(1, 200),
)
def test_a_long_text_is_split_between_words_and_nothing_is_lost(words, times):
    text = " ".join(["Start", *words] * times)
    parts = bodies(text)
    assert all(len(part.encode("utf-16-le")) <= 3200 for part in parts)
    assert " ".join(re.sub(r"^\(\d+/\d+\) ", "", part) for part in parts).split() == text.split()


@pytest.mark.parametrize("padding", range(1560, 1595))
def test_a_split_never_parts_a_latitude_from_its_longitude(padding):
    text = ("go on " * 300)[:padding] + " 38.55120 N, 78.31450 W " + "and beyond " * 20
    assert any("38.55120 N, 78.31450 W" in part for part in bodies(text))


def test_one_endless_word_is_still_sent_whole():
    parts = bodies("x" * 4000)
    assert [part[:6] for part in parts] == ["(1/3) ", "(2/3) ", "(3/3) "]
    assert "".join(part[6:] for part in parts) == "x" * 4000
