"""A short run of the crowd, and proof that each check can fail. `make simulate` is the long run."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from tests.crowd import cast, shrink
from tests.crowd.checks import CHECKS, failures
from tests.crowd.old_faults import FAULTS, put_back
from tests.crowd.plan import Call, Mishap, Part, Plan, Way, draw
from tests.crowd.play import play
from tests.crowd.summary import play_seed
from tests.process import callout

OTIS, PETRA, HANK = "Otis Greer", "Petra Kovac", "Hank Tolliver"


def part(name, way=Way.DRIVES, **habits):
    return replace(Part(name, (way,), reports=1, answers=1, slow=0.5, drive=100, sleeps=0), **habits)


def small(seed, *parts, ends=70, mishaps=()):
    """A search with an IC who lives close by, and these people."""
    calls = (Call(at=0, authorised=3, ends=ends, ending="find 1"),)
    return Plan(seed, draw(0).start, calls, (part(cast.ICS[0], drive=10), *parts), mishaps)


CHATTERS = (Mishap("chatter", 45, 15, OTIS), Mishap("breakdown", 51, 15, OTIS))
# For each old fault, the check that catches it and a search in which it matters.
CAUGHT = {
    "GO makes nobody expected": ("closed over", small(0, part(OTIS, reports=0, answers=0))),
    "counted teams are not tracked": (
        "not turned around",
        small(0, part(HANK, Way.COUNTED), mishaps=(Mishap("no signal", 60, 40, HANK),)),
    ),
    "an ok answers an order that has not left": (
        "not turned around",
        small(
            0,
            part(OTIS),
            mishaps=(
                Mishap("hold", 68, 20, route="sms"),
                Mishap("hold", 68, 20, route="voice"),
                Mishap("stray", 71, 0, OTIS),
            ),
        ),
    ),
    "a rider leaves with the driver after hours": (
        "closed over",
        small(26, part(OTIS, drive=25, answers=0), part(PETRA, Way.RIDES, answers=0), ends=420),
    ),
    "distress is not read, and unread words are rationed": (
        "help not sent",
        small(0, part(OTIS), mishaps=CHATTERS),
    ),
    "'passed on' is said of what was held back": ("false claim", small(0, part(OTIS), mishaps=CHATTERS)),
}


def first_seed(test):
    return next(seed for seed in range(1000) if test(draw(seed)))


@pytest.mark.parametrize(
    "seed",
    [first_seed(lambda plan: plan.two_at_once), first_seed(lambda plan: plan.several_days)],
)
def test_a_search_breaks_no_check(seed):
    outcome = play_seed(seed)
    assert outcome.failures == []
    assert outcome.tally["people out"]


def test_every_old_fault_is_tried_and_every_check_catches_one():
    assert CAUGHT.keys() == FAULTS.keys()
    assert {check for check, _ in CAUGHT.values()} == CHECKS.keys() - {"exception"}


@pytest.mark.parametrize("fault", CAUGHT)
def test_an_old_fault_is_caught(fault):
    check, plan = CAUGHT[fault]
    # A change of wording moves every later throw of the dice, so the next seeds stand by.
    for seed in range(plan.seed, plan.seed + 150):
        with put_back(fault):
            if check in [failure.check for failure in failures(play(replace(plan, seed=seed)).truth)]:
                break
    else:
        pytest.fail(f"'{check}' did not catch it")
    assert failures(play(replace(plan, seed=seed)).truth) == []


def test_a_failure_shrinks_to_the_people_and_mishaps_that_it_needs():
    check, plan = CAUGHT["'passed on' is said of what was held back"]
    plan = replace(plan, parts=(*plan.parts, part("Rosa Delgado")), mishaps=(*CHATTERS, Mishap("restart", 9)))
    with put_back("'passed on' is said of what was held back"):
        stage, failure = shrink.shrink(plan, check)
    command = shrink.save(stage, failure, Path("out"))
    script = Path(command.split()[2]).read_text(encoding="utf-8")
    assert "false claim" in script
    assert f"Truth: {OTIS}: enroute" in script
    assert "Rosa" not in script
    assert "restart" not in script
    assert Path("out/roster.csv").exists()


def test_callout_drill_replays_a_run_message_for_message():
    mishaps = (
        Mishap("throttle", 0, 4, route="sms"),
        Mishap("timeout", 68, 4, route="slack"),
        Mishap("fail", 65, 9, OTIS, "sms"),
        Mishap("restart", 72),
    )
    stage = play(small(0, part(OTIS), part(HANK, Way.COUNTED), mishaps=mishaps))
    Path("run.txt").write_text(shrink.as_script(stage), encoding="utf-8")
    result = callout("drill", "run.txt", "--roster", str(cast.ROSTER), "--json")
    replayed = [(m["to"], m["via"], m["text"]) for m in map(json.loads, result.stdout.splitlines())]
    assert replayed == [(m.to, m.via, m.text) for m in stage.truth.sent]
