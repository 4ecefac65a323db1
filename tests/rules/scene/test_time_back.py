"""A team's time to be back. It is 17:20."""

import pytest

from bot.records.task_form import task_form
from bot.web.scene.picture import picture
from tests.rules.scene.staging import refused, scene, send


@pytest.mark.parametrize(
    "steps",
    [
        ["new Sweep the ridge, back by 1800", "1 go Imani, Noor"],
        ["new Sweep the ridge back=1800 with=Imani, Noor", "1 go"],
        ["new Sweep the ridge", "1 go Imani, Noor, return by 6pm"],
        ["new Sweep the ridge", "1 radio every=2h back=18:00", "1 go Imani, Noor"],
        ["new Sweep the ridge", "1 go Imani, Noor", "1 edit be back at 1800"],
        ["new Sweep the ridge", "1 go Imani, Noor", "1 back by 1800"],
        ["new Sweep the ridge", "1 go Imani, Noor", "A back in 40 min"],
    ],
)
async def test_the_team_is_asked_at_its_time_and_base_is_alarmed_after_the_grace(small, steps):
    await small.play(*(f"Celia: /callout task {step}" for step in steps))
    assert scene(small).tasks[1].assignment == "Sweep the ridge"
    out = await small.wait("50m")
    assert out.at("18:00").saying("due back at 18:00").people == {"Imani"}
    assert out.at("18:10").saying("TEAM OVERDUE").people == {"Celia"}


@pytest.fixture
async def late(afield):
    await afield.play("Celia: /callout task 1 back by 1800", "wait 51m")
    return afield


async def test_a_radio_check_does_not_clear_it(late):
    assert (await late.say("Imani", "/callout radio ok")).saying("was due back at 18:00")
    assert (await late.wait("15m")).saying("TEAM OVERDUE").people == {"Celia", "Elena"}


@pytest.mark.parametrize(
    "line",
    [
        "Celia: /callout task 1 back",
        "Celia: /callout task 1 back=1900",
        "Celia: /callout task 1 back=none",
        "Imani: /callout radio slow going, back by 1900",
    ],
)
async def test_a_new_time_or_its_return_does(late, line):
    assert not (await late.play(line, "wait 45m")).saying("TEAM OVERDUE")


@pytest.mark.parametrize(
    "steps",
    [
        ["Imani: /callout radio won't be back by 1900"],
        ["Celia: /callout task new team=A Scratch the gully", "Celia: /callout task 2 go"],
    ],
)
async def test_a_time_that_is_denied_or_a_task_with_none_does_not(late, steps):
    await late.play(*steps)
    assert (await late.wait("15m")).saying("TEAM OVERDUE")


@pytest.mark.parametrize("words", ["back by dark", "back by 1700", "back at 1900", "back=soon"])
async def test_a_time_that_is_past_or_unreadable_changes_nothing(afield, words):
    await refused(afield, "Celia", f"/callout task 1 {words}")


async def test_words_that_are_no_time_stay_in_the_assignment(small):
    await send(small, "Sweep out and return by the fire road", "Imani")
    assert (scene(small).tasks[1].assignment[-9:], scene(small).tasks[1].back_by) == ("fire road", None)
    assert (await small.say("Celia", "/callout task new Sweep, back by dark")).saying("only a clock time")


async def test_the_time_is_shown(afield):
    await afield.say("Celia", "/callout task 1 back by 1900")
    for command in ("task 1", "tasks", "radio"):
        assert (await afield.say("Celia", f"/callout {command}")).saying("back by 19:00")
    turn = afield.simulation.engine.view()
    assert "back by 19:00" in picture(turn, afield.incident(), "")
    assert task_form(turn, afield.incident(), scene(afield).tasks[1])
