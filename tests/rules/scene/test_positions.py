import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.model.refusal import Refused
from bot.model.scene import Point
from bot.protocol.scene import geodesy, positions

SUMMIT, BASE = Point(38.5513, -78.3142), Point(38.57, -78.29)


@pytest.mark.parametrize(
    "text",
    [
        "17S QC 34049 70405",
        "17sqc3404970405",
        "17 S QC 3405 7040",
        "USNG 17S QC 34049-70405",
        "QC 3405 7040",
        "3405 7040",
        "34057040",
        "17S 734049 4270405",
        "17N 0734049mE 4270405mN",
        "UTM zone 17 734049E, 4270405N",
        "734049 4270405",
        "38.55130, -78.31420",
        "38.5513 -78.3142",
        "38.5513,−78.3142",
        "(38.5513, -78.3142)",
        "lat 38.5513 lon -78.3142",
        "N38.5513 W78.3142",
        "38.5513N 78.3142W",
        "38.5513° N, 78.3142° W",
        "78.3142W 38.5513N",
        "N 38 33.078 W 078 18.852",
        "38°33.078'N 78°18.852'W",
        "38 33.078, -78 18.852",
        "38 33.078 -78 18.852",
        "38°33'04.7\"N 78°18'51.1\"W",
        "38° 33′ 04.7″ N, 78° 18′ 51.1″ W",
        "38 33 04.7 N 78 18 51.1 W",
        "38 33 04.7, -78 18 51.1",
        "38 33 04.7 -78 18 51.1",
        "38:33:04.7 -78:18:51.1",
    ],
)
def test_the_usual_spellings_all_give_the_same_place(text):
    point, rest = positions.find(text, BASE, expected=True)
    assert geodesy.metres(point, SUMMIT) < 8
    assert rest == ""


def test_the_washington_monument_has_the_reference_that_the_usng_standard_uses_as_its_example():
    point, _ = positions.find("18S UJ 23480 06470", None)
    assert geodesy.metres(point, Point(38.8895, -77.0353)) < 20


def test_s_is_a_northern_band_unless_the_figures_or_base_say_south():
    assert positions.find("17S 734049 4270405", None)[0].lat > 0
    assert positions.find("56S 334369 6250948", None)[0].lat == pytest.approx(-33.87, abs=0.01)


@pytest.mark.parametrize(
    "text",
    [
        "2 boot prints, size 10.5 11.5",
        "ring 555 0100",
        "20 m at 1530",
        "seen 12:30 14:45",
        "went 10 20 N then 5 10 E",
    ],
)
def test_ordinary_figures_in_a_report_are_no_position(text):
    assert positions.find(text, BASE) == (None, text)


def test_the_words_around_a_position_are_kept():
    assert positions.find("red glove at 17S QC 3405 7040 by the creek", BASE)[1] == "red glove by the creek"


@pytest.mark.parametrize(
    "text",
    [
        "17S QC 3405 704",
        "17S QC 3405704",
        "17T QC 3405 7040",
        "17S AC 3405 7040",
        "98.5513, -78.3142",
        "38.5513, -278.3142",
        "38 63.078 N 78 18.852 W",
        "38.5513N 78.3142N",
        "99S 734049 4270405",
        "PC 3405 7040",
    ],
)
def test_an_impossible_position_is_refused(text):
    with pytest.raises(Refused):
        positions.find(text, BASE, expected=True)


def test_a_shortened_reference_needs_base():
    with pytest.raises(Refused, match="base is not on the map"):
        positions.find("3405 7040", None, expected=True)


@settings(max_examples=60)
@given(st.floats(-79, 83), st.floats(-179.9, 179.9))
def test_an_echoed_reference_reads_back_as_the_same_place(lat, lon):
    point = Point(lat, lon)
    assert geodesy.metres(positions.find(geodesy.usng(point), None)[0], point) < 1.5


@given(st.text("0123456789 .,-NSEWQC°'", max_size=30), st.booleans())
def test_any_text_gives_a_real_place_or_none_or_a_refusal(text, expected):
    with contextlib.suppress(Refused):
        point, _ = positions.find(text, BASE, expected=expected)
        assert point is None or geodesy.usng(point)
