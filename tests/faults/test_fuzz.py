"""Near misses for each parser: its own vocabulary, shuffled with extremes."""

import asyncio
import contextlib
import csv
import io
import os
import re
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.errors import UserError
from bot.files.roster import read_roster
from bot.files.roster.listing import canonical_csv
from bot.handlers.conversation.registry import BY_VERB
from bot.language import read_group, read_member
from bot.model.pager_syntax import read_page, write_page
from bot.model.refusal import Refused
from bot.protocol.scene import geodesy, positions
from bot.settings.conference_file import SAMPLE_ROSTER
from tests.faults.trial import Moment
from tests.rules.cast import GOING
from tests.scenario import open_scenario

fuzz = settings(max_examples=int(os.environ.get("FAULT_EXAMPLES", "100")))

EXTREMES = (
    *("", "0", "-1", "1", "2", "999", "2400", "9" * 20, "9" * 400, "1e999", "nan", "inf", "0.0", "1/0"),
    *("²", "٣", "①", "½", "İ", "ß", "ﬁ", "\u200b", "\u202e", "\0", "\n", "👍", "\u0301"),
    *("=", "==", ":", ",", "-", "*", "#", "#1", '"', "'", "(", "\\", "%s", "{}", "<b>"),
)
TIMES = (
    *("eta", "leaving", "until", "in", "at", "by", "from", "for", "tomorrow", "noon", "sat", "late", "half"),
    *("1830", "6pm", "12:61", "2:30am", "feb 30", "2/29", "12/31/9999", "0001-01-01", "90 min", "999999d"),
    *("99999999 hours", "days", "h"),
)
ANSWERS = (
    "yes",
    "no",
    "maybe",
    "not",
    "but",
    "if",
    "omw",
    "home",
    "nobody",
    "FTL",
    "FTMs",
    "IC",
    "two",
    "and",
)
PLACES = (
    *("17S", "17", "60X", "0A", "61Z", "1C", "QC", "AA", "ZV", "34049", "70405", "3404970405", "734049"),
    *("4270405", "9999999", "000000", "38.5513", "-78.3142", "90", "-90.0", "180.0", "N", "W", "S", "E"),
    *("38°33'", '05"', "60", "78 18.85", "lat", "lon", "mE", "mN"),
)
PIECES = ("098", "097", "554", "333", "100", "000", "014", "601", "804", "555", "0123", "8045550123", "+1")
THINGS = ("Noor", "Otis", "Gale", "me", "BRMRG", "SMRG", "ic", "ds", "gdo", "A", "B", "radio", "434-555-0160")
STEPS = ("go", "people", "gear", "radio", "hold", "ok", "snag", "edit", "back", "debrief", "cancel", "new")


def phrase(*vocabularies, most=7):
    word = st.one_of(*map(st.sampled_from, (*vocabularies, EXTREMES)))
    joined = st.tuples(word, st.sampled_from([" ", " ", " ", " ", "", ", ", "-"])).map("".join)
    return st.lists(joined, max_size=most).map("".join)


@st.composite
def commands(draw):
    verb = draw(st.sampled_from(sorted(BY_VERB)))
    own = re.findall(r"[a-z]+=?", BY_VERB[verb].usage) or [""]
    value = st.sampled_from(EXTREMES + TIMES + THINGS)
    lead = draw(st.lists(st.sampled_from([*own, *own, "1", *(STEPS if verb == "task" else ())]), max_size=2))
    lead = [word + draw(value) if word.endswith("=") else word for word in lead]
    return " ".join([verb, *lead, draw(phrase(own, THINGS, TIMES, PLACES, ANSWERS, most=4))])


@pytest.fixture(scope="module")
def moments():
    """With nothing open, with teams in the field, and after the find."""

    async def play():
        async with open_scenario() as net:
            found = [Moment(net)]
            await net.play(*GOING, "Noor: enroute with Otis", "Celia: onscene", "Gale: onscene with Kira")
            for order in ("map base 38.55, -78.31", "gear add 2 radios", "task new Sweep", "task 1 go Gale"):
                await net.say("Celia", f"/callout {order}")
            await net.play("Celia: /callout task new Relay", "Celia: /callout need rope")
            found.append(Moment(net))
            await net.play("Celia: /callout find 1")
            return [*found, Moment(net)]

    return asyncio.run(play())


WHEN = st.sampled_from([1, 1, 1, 0, 2])
WHO = st.sampled_from(["Celia", "Celia", "Avery", "Farid", "Gale", "Noor", "Wade"])


@settings(fuzz, max_examples=3 * fuzz.max_examples)
@given(WHEN, WHO, commands())
def test_any_command_is_answered_and_none_raises(moments, when, name, text):
    assert moments[when].command(name, text).answered


@fuzz
@given(st.data(), WHO, st.sampled_from(sorted(f"{c.verb} {c.form_on}" for c in BY_VERB.values() if c.form)))
def test_any_form_is_answered_and_none_raises(moments, data, name, text):
    if form := moments[1].command(name, text).form:
        keys = st.sampled_from([field.key for field in form.fields])
        fields = data.draw(st.dictionaries(keys, phrase(TIMES, THINGS, most=2), max_size=4))
        assert moments[1].command(name, form.command, fields).answered


@fuzz
@given(WHEN, WHO, phrase(ANSWERS, TIMES, THINGS, PIECES))
def test_free_text_never_sends_a_level_or_a_find_to_anyone_else(moments, when, name, text):
    trial = moments[when].say(name, f"so {text}")
    others = {page.code for page in trial.paged if page.to != trial.turn.author}
    assert not others & {"111", "222", "331", "332", "333", "441", "442", "443", "445", "888"}


@fuzz
@given(phrase(ANSWERS, TIMES, most=9), st.integers(0, 366 * 24))
def test_a_reply_is_read_with_no_time_that_is_absurd(conference, text, hours):
    now = datetime(2028, 1, 1, tzinfo=conference.zone) + timedelta(hours=hours)
    for reading in (read_member(text, now), read_group(text, now)):
        times = [value for value in vars(reading).values() if isinstance(value, datetime)]
        assert all(timedelta(days=-2) < time - now < timedelta(days=400) for time in times)


@fuzz
@given(phrase(PIECES))
def test_a_page_is_refused_or_keeps_its_code_and_incident_when_written_again(text):
    groups = ("097", "098")
    with contextlib.suppress(Refused):
        page = read_page(text, groups)
        written = write_page(page)
        assert re.fullmatch("[0-9-]+", written)
        try:
            again = read_page(written, groups)
        except Refused:
            pytest.fail(f"{written} was written and cannot be read")
        assert (again.code, again.group) == (page.code, page.group)
        assert again.incident in (None, page.incident)


@fuzz
@given(phrase(PLACES, PLACES), st.booleans())
def test_a_position_is_refused_or_is_a_place_that_can_be_said_back(text, expected):
    with contextlib.suppress(Refused):
        point, _ = positions.find(text, positions.find("38.5513, -78.3142", None)[0], expected=expected)
        if point:
            assert geodesy.on_earth(*point)
            assert geodesy.usng(point)


@fuzz
@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 9), phrase(THINGS, PIECES, most=2)), max_size=2))
def test_a_roster_with_spoilt_cells_is_refused_by_name_or_survives_an_export(conference, spoilt):
    rows = list(csv.reader(io.StringIO(SAMPLE_ROSTER.read_text(encoding="utf-8"))))[:4]
    for row, column, text in spoilt:
        rows[row][column] = text
    path = Path("roster.csv")
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    try:
        exported = canonical_csv(read_roster(path, conference))
    except UserError as error:
        exported, refusal = None, str(error)
    if exported is None:
        assert refusal.startswith("roster.csv")
    else:
        path.write_text(exported, encoding="utf-8", newline="")
        assert canonical_csv(read_roster(path, conference)) == exported
