"""Times in a report of movement, and a time given on its own."""

from datetime import UTC, datetime, timedelta

import pytest

from bot.language import read_member, read_moment, read_times
from bot.model.readings import Times
from tests.language.cases import NOW, ZONE, at
from tests.scenario import open_scenario


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("with Noor and Otis, eta 1930", Times(eta=at(19, 30))),
        ("with Noor and Otis 1930", Times(eta=at(19, 30))),
        ("running 15 late", Times(delay=timedelta(minutes=15))),
        ("home by 9", Times(eta=at(21))),
        ("will be home at 9:15", Times(eta=at(21, 15))),
        ("need to get home, eta 9pm", Times(eta=at(21))),
        ("back home by 10", Times(eta=at(22))),
        ("on scene at 1900", Times(eta=at(19))),
        ("leaving 1830 eta 2000", Times(start=at(18, 30), eta=at(20))),
        ("1930", Times(eta=at(19, 30))),
        ("45", Times(eta=at(18, 5))),
        ("leaving 1715", Times(start=at(17, 15))),
        ("all well, 40 min to go", Times(eta=at(18))),
        ("with 2 others in truck 7", Times()),
        ("passing exit 245 on 81", Times()),
        ("with Noor, call 434-555-0172", Times()),
        ("left at 1700", Times()),
        ("all well", Times()),
        ("", Times()),
    ],
)
def test_a_report_of_movement_gives_its_times(text, times):
    assert read_times(text, NOW) == times


def test_a_time_without_a_cue_fills_the_field_asked_for():
    assert read_times("1830, eta 2000", NOW, bare="start") == Times(start=at(18, 30), eta=at(20))


@pytest.mark.parametrize(
    ("text", "moment"),
    [
        ("0600", at(6, day=15)),
        ("6am", at(6, day=15)),
        ("6", at(18)),
        ("1715", at(17, 15, day=15)),
        ("tomorrow 0600", at(6, day=15)),
        ("7 tomorrow evening", at(19, day=15)),
        ("tonight at 1", at(1, day=15)),
        ("midnight", at(0, day=15)),
        ("12 noon on Monday", at(12, day=16)),
        ("Sunday", at(0, day=15)),
        ("Saturday", at(0, day=21)),
        ("Saturday 0900", at(9, day=21)),
        ("Saturday 1900", at(19)),
        ("next Saturday", at(0, day=21)),
        ("2026-03-20", at(0, day=20)),
        ("2026-03-20T06:30", at(6, 30, day=20)),
        ("2026-03-20 06:30", at(6, 30, day=20)),
        ("Mar 20", at(0, day=20)),
        ("March 20th, 2026", at(0, day=20)),
        ("20 March", at(0, day=20)),
        ("Friday 3/20 6pm", at(18, day=20)),
        ("3/20", at(0, day=20)),
        ("1/5", datetime(2027, 1, 5, tzinfo=ZONE)),
        ("3/20/27", datetime(2027, 3, 20, tzinfo=ZONE)),
        ("2h", at(19, 20)),
        ("in 45", at(18, 5)),
        ("3 days", at(17, 20, day=17)),
        ("2 weeks", at(17, 20, day=28)),
        ("a week", at(17, 20, day=21)),
    ],
)
def test_a_moment_is_the_next_that_fits(text, moment):
    assert read_moment(text, NOW) == moment


@pytest.mark.parametrize(
    "text",
    [
        "",
        "soon",
        "2500",
        "45",
        "0 min",
        "today",
        "today 0900",
        "tomorrow evening",
        "2026-03-01",
        "2/30",
        "6-7pm",
        "6am 7am",
        "Sunday Monday",
        "Sunday 2h",
        "Old Rag 0600",
    ],
)
def test_anything_but_one_future_moment_is_none(text):
    assert read_moment(text, NOW) is None


def test_a_length_is_elapsed_time_when_the_clocks_go_forward():
    assert read_moment("1 day", at(12, day=7)) == at(13, day=8)


def test_an_hour_that_the_clocks_skip_moves_forward():
    assert read_moment("0230", at(1, day=8)) == at(3, 30, day=8)


def test_an_hour_that_comes_twice_is_the_next_of_the_two():
    first_time_round = datetime(2026, 11, 1, 1, 40, tzinfo=ZONE)
    moment = read_moment("0115", first_time_round)
    assert moment.astimezone(UTC) - first_time_round.astimezone(UTC) == timedelta(minutes=35)


BEFORE_CLOCKS_GO_BACK = datetime(2026, 11, 1, 1, 50, tzinfo=ZONE)
BEFORE_CLOCKS_GO_FORWARD = datetime(2026, 3, 8, 1, 50, tzinfo=ZONE)


@pytest.mark.parametrize(
    ("now", "text", "minutes", "shown"),
    [
        (BEFORE_CLOCKS_GO_BACK, "eta 30", 30, "01:20"),
        (BEFORE_CLOCKS_GO_BACK, "eta 0115", 25, "01:15"),
        (BEFORE_CLOCKS_GO_BACK, "eta 75", 75, "02:05"),
        (BEFORE_CLOCKS_GO_FORWARD, "eta 30", 30, "03:20"),
        (BEFORE_CLOCKS_GO_FORWARD, "eta 0315", 25, "03:15"),
    ],
)
def test_a_time_across_a_clock_change_compares_and_subtracts_as_elapsed_time(now, text, minutes, shown):
    for eta in (read_times(text, now).eta, read_member(f"Y {text}", now).times.eta):
        assert eta > now
        assert eta - now == timedelta(minutes=minutes)
        assert f"{eta:%H:%M}" == shown


def test_a_delay_added_to_a_time_is_elapsed_time():
    eta = read_moment("5 min", BEFORE_CLOCKS_GO_BACK)
    assert eta + timedelta(minutes=15) - BEFORE_CLOCKS_GO_BACK == timedelta(minutes=20)


@pytest.mark.parametrize(
    ("now", "words", "moment"),
    [
        (at(0, 40), "tomorrow at 6", at(6)),
        (at(4, 30), "tomorrow 0900", at(9)),
        (at(0, 40), "tomorrow at 2", at(14)),
        (at(0, 40), "7 tomorrow evening", at(19)),
        (at(0, 40), "tomorrow night at 1", at(1, day=15)),
        (at(3), "tomorrow 0100", at(1, day=15)),
        (at(0, 40), "Sunday at 6", at(6, day=15)),
        (at(5), "tomorrow at 6", at(6, day=15)),
        (at(23, 50), "tomorrow at 6", at(6, day=15)),
    ],
)
def test_tomorrow_in_the_small_hours_is_the_day_that_has_begun(now, words, moment):
    assert read_member(f"yes, be there {words}", now).times.eta == moment
    assert read_moment(words, now) in (moment, None)


def test_a_callout_for_tomorrow_in_the_small_hours_is_for_this_morning():
    assert read_moment("tomorrow 0600", at(0, 40)) == at(6)


@pytest.mark.parametrize(
    ("text", "minutes"), [("omw eta 30", 30), ("omw eta 0115", 25), ("Y 30", 30), ("omw eta 75", 75)]
)
async def test_an_eta_is_recorded_as_the_clocks_go_back(text, minutes):
    async with open_scenario(start=BEFORE_CLOCKS_GO_BACK) as net:
        await net.play("Avery: /callout 333 Overdue hiker", f"Otis: {text}")
        recorded = net.incident().car_of(net.member("Otis").id) or net.responder("Otis")
        assert recorded.eta - BEFORE_CLOCKS_GO_BACK.astimezone(UTC) == timedelta(minutes=minutes)
