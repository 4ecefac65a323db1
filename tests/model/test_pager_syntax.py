import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.model.codes import CODES
from bot.model.pager_syntax import PagerPage, read_page, write_page
from bot.model.refusal import Refused

GROUPS = [f"{pin:03}" for pin in range(90, 99)]
PHONE = "8045550134"


@pytest.mark.parametrize(
    ("text", "page"),
    [
        ("333", PagerPage(code="333")),
        ("2-333-804-555-0134", PagerPage(incident=2, code="333", phone=PHONE)),
        ("100*8045550134*005", PagerPage(code="100", phone=PHONE, sender="005")),
        ("100 (804) 555-0134", PagerPage(code="100", phone=PHONE)),
        ("100-1-804-555-0134", PagerPage(code="100", phone=PHONE)),
        ("098-554-804-555-0134", PagerPage(group="098", code="554", phone=PHONE)),
        ("1-098-601-804-555-0134-011", PagerPage(1, "098", "601", (), PHONE, "011")),
        ("098-601-011", PagerPage(group="098", code="601", sender="011")),
        ("101-005", PagerPage(code="101", sender="005")),
        ("000-005", PagerPage(code="000", sender="005")),
        ("3-888", PagerPage(incident=3, code="888")),
        ("002-804-555-0134-005", PagerPage(pins=("002",), phone=PHONE, sender="005")),
        ("002-003-004-8045550134", PagerPage(pins=("002", "003", "004"), phone=PHONE)),
        ("097-098-804-555-0134", PagerPage(pins=("097", "098"), phone=PHONE)),
        ("098-804-555-0134", PagerPage(pins=("098",), phone=PHONE)),
        ("098-011-804-555-0134", PagerPage(group="098", pins=("011",), phone=PHONE)),
        ("098-002-003-804-555-0134", PagerPage(pins=("098", "002", "003"), phone=PHONE)),
    ],
)
def test_pages_are_read_leniently(text, page):
    assert read_page(text, GROUPS) == page


@pytest.mark.parametrize(
    ("text", "field"),
    [
        ("", "(x)"),
        ("555-804-555-0134", "(x) 555"),
        ("33", "(x)"),
        ("804-555-0134", "(x) is missing"),
        ("333-555-0134", "(y)"),
        ("333-804-555-013", "(y)"),
        ("333-804-555-01345", "(y)"),
        ("333-80455512", "(y)"),
        ("0-333", "(v)"),
        ("12-333", "(v)"),
        ("089-554-804-555-0134", "(w) 089"),
        ("100-804-555-0134-500", "(z)"),
        ("100-804-555-0134-5", "(z)"),
        ("100-804-555-0134-005-006", "(z)"),
        ("333-444-804-555-0134", "one code"),
        ("33a", "not digits"),
    ],
)
def test_an_invalid_page_says_which_field_is_wrong(text, field):
    with pytest.raises(Refused) as refusal:
        read_page(text, GROUPS)
    assert field in str(refusal.value)


@pytest.mark.parametrize(
    ("code", "written"),
    [
        ("000", "000-005"),
        ("102", "2-102-804-555-0134-005"),
        ("106", "106-804-555-0134-005"),
        ("333", "2-333-804-555-0134"),
        ("888", "888-804-555-0134"),
    ],
)
def test_pages_are_written_strictly(code, written):
    assert write_page(PagerPage(2, None, code, (), PHONE, "005")) == written


def test_there_are_25_conference_codes():
    assert len(CODES) == 25


pins = st.integers(1, 89).map("{:03}".format)
phones = st.from_regex(r"[2-9][0-9]{2}55501[0-9]{2}", fullmatch=True)


@given(
    st.none() | st.integers(1, 9),
    st.none() | st.sampled_from(GROUPS),
    st.sampled_from(sorted(CODES)) | st.integers(600, 799).map(str),
    st.none() | phones,
    st.none() | pins,
    st.sampled_from("-*"),
)
def test_a_written_code_reads_back_with_the_fields_that_it_allows(incident, group, code, phone, sender, dash):
    allowed = CODES[code].fields if code in CODES else "yz"
    text = write_page(PagerPage(incident, group, code, (), phone, sender)).replace("-", dash)
    kept = {"v": incident, "y": phone, "z": sender}
    v, y, z = (kept[field] if field in allowed else None for field in "vyz")
    assert read_page(text, GROUPS) == PagerPage(v, group, code, (), y, z)


@given(st.lists(pins, min_size=1, max_size=5), phones, st.none() | pins)
def test_a_written_list_of_pins_reads_back(called, phone, sender):
    page = PagerPage(pins=tuple(called), phone=phone, sender=sender)
    assert read_page(write_page(page), GROUPS) == page


@given(st.text("0123456789-* ", max_size=30) | st.text(max_size=12))
def test_any_text_is_a_page_with_an_x_or_is_refused(text):
    try:
        page = read_page(text, GROUPS)
    except Refused:
        return
    assert page.code or page.pins
