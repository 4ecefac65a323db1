from datetime import UTC, datetime, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.language import read_group, read_member, read_moment, read_times
from bot.model.readings import MAX_LENGTH, GroupReading, MemberReading, Status, Times
from tests.language.cases import NOW, ZONE, load, now_of

MEMBERS = load("members")
WORDS = sorted({word for case in MEMBERS + load("groups") for word in case["text"].split()})
NOWS = st.datetimes(
    timezones=st.just(UTC),
    min_value=datetime.fromisoformat("2026-01-01"),
    max_value=datetime.fromisoformat("2028-12-31"),
).map(lambda moment: moment.astimezone(ZONE))
TEXTS = st.one_of(
    st.text(),
    st.lists(st.sampled_from(WORDS), max_size=14).map(" ".join),
    st.text("0123456789:/.- ahmpFTLIS(),\n"),
)


@settings(max_examples=600)
@given(text=TEXTS, now=NOWS)
def test_any_text_gets_a_coherent_reading(conference, text, now):
    member, group = read_member(text, now), read_group(text, now, conference.training)
    if member.status in (Status.NO, Status.UNCLEAR):
        assert (member.times, member.moving) == (Times(), False)
    assert all(count > 0 for count in (group.counts or {}).values())
    for times in (member.times, group.times, read_times(text, now)):
        for moment in filter(None, (times.start, times.eta, times.until)):
            assert moment.utcoffset() == moment.astimezone(ZONE).utcoffset()
            assert moment.timestamp() > now.timestamp() - 30 * 60
    moment = read_moment(text, now)
    assert moment is None or moment.timestamp() > now.timestamp()


@given(minutes=st.integers(1, 99), now=NOWS)
def test_minutes_are_elapsed_time_on_any_day(minutes, now):
    times = read_member(f"eta {minutes}", now).times
    if times.doubtful_eta:
        assert (times.eta, times.doubtful_eta.hour % 12, times.doubtful_eta.minute) == (None, minutes % 12, 0)
    else:
        assert times.eta.astimezone(UTC) - now.astimezone(UTC) == timedelta(minutes=minutes)


@given(
    counts=st.dictionaries(st.sampled_from(["IC", "IS", "FTL", "FTM", "CQ"]), st.integers(1, 40), min_size=1),
    shape=st.sampled_from(["{n} {level}", "{n}{level}", "{level} {n}", "{level}: {n}", "{level} x{n}"]),
    joint=st.sampled_from([" ", ", ", "\n", " and ", " / "]),
    case=st.sampled_from([str, str.lower]),
)
def test_counts_are_read_in_any_order_shape_and_case(conference, counts, shape, joint, case):
    text = case(joint.join(shape.format(n=n, level=level) for level, n in counts.items()))
    assert read_group(text, NOW, conference.training).counts == counts


@pytest.mark.parametrize(
    "change", [str.upper, str.lower, "  {} \n".format, "{}\n\nSent from my iPhone".format]
)
def test_case_spacing_and_a_footer_never_make_a_wrong_yes_or_no(change):
    plain = [case for case in MEMBERS[::2] if case["kind"] != "signature"]
    readings = [(case, read_member(change(case["text"]), now_of(case)).status) for case in plain]
    assert [
        case["text"] for case, status in readings if status in ("yes", "no") and status != case["status"]
    ] == []


def test_a_reaction_to_any_answer_is_no_answer():
    statuses = {read_member(f"Liked “{case['text']}”", NOW).status for case in MEMBERS}
    assert statuses == {Status.UNCLEAR}


def test_text_over_the_limit_is_not_read(conference):
    assert read_member("yes".ljust(MAX_LENGTH), NOW).status is Status.YES
    text = "yes 2 FTL eta 1900".ljust(MAX_LENGTH + 1)
    assert read_member(text, NOW) == MemberReading(Status.UNCLEAR)
    assert read_group(text, NOW, conference.training) == GroupReading(None)
    assert (read_times(text, NOW), read_moment("0600".ljust(MAX_LENGTH + 1), NOW)) == (Times(), None)


@pytest.mark.parametrize(
    "text",
    [
        "9" * MAX_LENGTH,
        "eta ٣٠",
        "9999-12-31 2400",
        "until 9999-12-31 midnight",
        "Mar 99999999",
        "&#" + "9" * 3000 + ";",
        "\ud800",
    ],
)
def test_odd_digits_and_far_dates_are_unclear(text):
    assert read_member(text, NOW).times == Times()
    assert read_moment(text, NOW) is None


def test_a_clock_at_the_end_of_the_calendar_reads_nothing():
    assert read_member("eta 999 days", NOW.replace(year=9999)) == MemberReading(Status.UNCLEAR)
