import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.model.pager_address import read_address
from bot.model.refusal import Refused
from bot.protocol.roster.fields import FIELDS, FieldReader

PHONE = "+14345550101"
SPELLINGS = {
    "name": {
        "Bruno Okafor": ["Okafor, Bruno", "Okafor,Bruno", " Bruno\u00a0 Okafor\u200b", "Bruno\nOkafor"],
        "Kira O'Dowd": ["O’Dowd, Kira"],
        "Elena Zúñiga": ["Elena Zu\u0301n\u0303iga"],
        "Lev Abramov Jr.": ["Abramov, Lev, Jr."],
        "Lev Abramov, Jr.": ["Lev Abramov, Jr."],
        "Nan": ["Nan"],
    },
    "group": {
        "BRMRG": ["brmrg", "B.R.M.R.G.", "Blue Ridge", "098", "Blue Ridge Mountain Rescue Group (BRMRG)"],
        "TSAR": ["Tidewater Search & Rescue"],
        "SWVaMRG": ["SWVAMRG"],
    },
    "level": {
        "FTL": ["ftl", "Field Team Leader", "FTM, FTL", "Field Team Leader (FTL)", "F.T.L."],
        "CQ": ["COQ", "Call-Out Qualified"],
        "IS": ["is", "Incident Staff"],
    },
    "roles": {
        ("DS", "CDO"): ["ds cdo", "DS, CDO", "DS/CDO", "DS and CDO", "Dispatch Supervisor; CDO; DS"],
        ("VICE-CHAIR", "ADMIN"): ["Vice Chair, Administrator"],
        (): ["", "-", "none"],
    },
    "pin": {"007": ["7", "07", "007", "7.0", "'007", "#7"], "099": ["99"], "": ["n/a"]},
    "phone": {
        PHONE: [
            "(434) 555-0101",
            "434.555.0101",
            "434/555-0101",
            "434–555–0101",
            "1 434 555 0101",
            "4345550101.0",
            "4,345,550,101",
            "4.345550101E+09",
            "tel:+1-434-555-0101",
            "434-555-0101 (cell)",
            "C: 434-555-0101",
            "434-555-0101 x12",
            "434-555-0199 (h) / 434-555-0101 (c)",
            "434-555-0101 ::: 434-555-0199",
            "\u202a+1 434 555 0101\u202c",
        ]
    },
    "email": {"a@example.org": ["A@Example.org", "mailto:a@example.org", "Avery <a@example.org>"]},
    "slack": {"U00000001": ["u00000001", "<@U00000001|avery>", "@U00000001"]},
    "telegram": {"7000007": ["7000007.0", "7,000,007"]},
    "skills": {("EMT", "K9"): ["EMT K9", "EMT, K9"], ("swift-water", "EMT"): ["swift water; EMT"]},
    "birth_year": {1985: ["1985", "1985.0", "3/4/1985", "1985-03-04"]},
    "gdo_order": {2: ["2", "2nd", "2.0"]},
}


@pytest.fixture(scope="module")
def fields(conference):
    return FieldReader(conference)


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        (f, text, value)
        for f, values in SPELLINGS.items()
        for value, texts in values.items()
        for text in texts
    ],
)
def test_every_usual_spelling_gives_the_same_value(fields, field, text, value):
    assert fields.read(field, text) == value


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("name", "???", "not a name"),
        ("name", "Z\ufffdniga", "lost in saving"),
        ("group", "BRMGR", "Did you mean BRMRG?"),
        ("group", "BRMRG/SMRG", "could be BRMRG or SMRG"),
        ("level", "FTL (trainee)", "not a training level"),
        ("roles", "AO GOD", "'GOD' is not a role"),
        ("roles", "FTL", "It is a training level"),
        ("pin", "98", "pages the whole of BRMRG"),
        ("pin", "0", "001 to 099"),
        ("pin", "333", "001 to 099"),
        ("pin", "1.5", "not a PIN"),
        ("phone", "555-0101", "area code"),
        ("phone", "555-0101 dad", "not a phone number"),
        ("phone", "000-000-0000", "not a phone number"),
        ("phone", "4.34556E+09", "lost digits"),
        ("email", "avery at example.org", "not an email address"),
        ("slack", "@wade", "not a Slack member id"),
        ("slack", "wade2", "not a Slack member id"),
        ("telegram", "@greta", "not a Telegram user id"),
        ("pager", "5550123", "snpp://host:port/id"),
        ("pager", "snpp://127.0.0.1:99999/1", "not a pager address"),
        ("pager", "snpp://127.0.0.1:444/", "not a pager address"),
        ("pager", "snpp://127.0.0.1/1\nSEND", "not a pager address"),
        ("pager", "snpp://127.0.0.1/1?length=5", "40 to 1000"),
        ("pager", "http://127.0.0.1/wctp/1", "not a pager address"),
        ("birth_year", "3/4/85", "four digits"),
        ("gdo_order", "0", "callout order"),
        ("skills", "x" * 2000, "too long"),
    ],
    ids=lambda value: value[:20],
)
def test_a_doubtful_value_is_refused_with_its_cause(fields, field, text, cause):
    with pytest.raises(Refused) as refusal:
        fields.read(field, text)
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    "address",
    [
        "SNPP://127.0.0.1:4444/5550123",
        "snpp://localhost/5550123?numeric",
        "wctp://127.0.0.1:8443/a/wctp/5550123?length=240",
    ],
)
def test_a_pager_address_that_the_roster_takes_is_one_that_the_gateway_can_use(fields, address):
    assert read_address(fields.read("pager", address)).id == "5550123"


@given(st.sampled_from(FIELDS), st.text() | st.text("019.,+-eEx ()/:<>@Ua\n²٣"))
def test_any_text_is_read_or_refused(fields, field, text):
    with contextlib.suppress(Refused):
        assert isinstance(fields.read(field, text), str | tuple | int | None)
