"""A team in the field answers in its own words, as everyone else does."""

import pytest

from tests.rules.cast import GOING


@pytest.fixture
async def out(net):
    await net.play(*GOING, "Imani: onscene with Noor", "Celia: /callout task new Sweep the ridge")
    await net.say("Celia", "/callout task 1 go Imani, Noor")
    return net


@pytest.mark.parametrize(
    "words",
    ["all good", "ok", "/callout ack", "checking in", "/callout radio steep going, A-frame cabin ahead"],
)
async def test_an_answer_that_is_understood_is_the_radio_check(out, words):
    assert not (await out.play("wait 61m", f"Imani: {words}", "wait 15m")).saying("MISSED")


async def test_plain_words_go_to_base_and_on_the_map_and_end_no_search(out):
    told = await out.say("Noor", "found a red glove at 38.5512, -78.3150")
    assert told.saying("red glove").people == {"Noor", "Celia", "Farid"}
    assert out.incident().scene.reports[-1].point
    assert out.incident().ending is None


@pytest.mark.parametrize("words", ["ok coming back", "ack", "on our way back"])
async def test_plain_words_answer_a_recall(out, words):
    told = await out.play("Celia: /callout find 1", f"Imani: {words}", "wait 15m")
    assert not told.saying("has not answered its recall")
    assert out.responder("Imani").place == "on scene"


PARTLY = [
    "not complete, ran out of light",
    "did not cover the east side",
    "with the lower half only",
    "only covered the trail",
]


@pytest.mark.parametrize("notes", PARTLY)
async def test_done_in_part_marks_no_ground_as_searched(out, notes):
    told = await out.say("Imani", f"/callout task 1 done {notes}")
    assert told.saying("NOT marked complete").saying(notes).people == {"Imani", "Celia"}
    assert out.incident().scene.tasks[1].stage != "complete"
    await out.say("Imani", "/callout task 1 done only found a glove")
    assert out.incident().scene.tasks[1].stage == "complete"


@pytest.mark.parametrize("notes", PARTLY)
async def test_a_debrief_that_says_so_leaves_the_task_unfinished(out, notes):
    await out.say("Celia", f"/callout task 1 debrief {notes}")
    assert out.incident().scene.tasks[1].stage == "unfinished"


async def test_task_help_lists_the_steps(out):
    assert (await out.say("Celia", "/callout task help")).saying("task N debrief")


async def test_a_debrief_does_not_declare_a_straggler_back(out):
    await out.say("Celia", "/callout task 1 back without Noor")
    assert (await out.say("Celia", "/callout task 1 debrief Noor is still out")).saying("Not debriefed")
    await out.play("Celia: /callout task 1 back", "Celia: /callout task 1 debrief")
    assert out.incident().scene.teams["A"].state == "dissolved"


async def test_a_search_that_would_evacuate_if_it_found_someone_is_recalled_like_any_other(out):
    await out.play("Otis: onscene", "Celia: /callout task new evacuate if found; search the trail")
    await out.play("Celia: /callout task 2 Otis", "Celia: /callout task 2 go at 1900")
    assert out.incident().scene.teams["B"].state != "in the field"
    await out.say("Celia", "/callout task 2 go")
    assert (await out.say("Celia", "/callout find 1")).to("Otis").saying("RECALL")


async def test_gear_is_named_as_people_say_it(out):
    await out.play(
        "Celia: /callout gear add litter, rope", "Celia: /callout task 1 gear a litter and the rope"
    )
    await out.say("Celia", "/callout gear in A but not the litter")
    assert [item.name for item in out.incident().scene.items.values() if item.team] == ["Litter"]


@pytest.mark.parametrize("step", ["debrief", "back"])
async def test_an_old_task_number_does_not_bring_in_a_reassigned_team(out, step):
    await out.play("Celia: /callout task new team=A Scratch the gully", "Celia: /callout task 2 go")
    assert (await out.say("Celia", f"/callout task 1 {step}")).saying("out on task 2 now")
    assert out.incident().scene.teams["A"].state == "in the field"


async def test_a_radio_report_from_someone_on_no_team_still_reaches_base(out):
    await out.say("Otis", "onscene")
    assert (await out.say("Otis", "/callout radio Petra is injured")).to("Celia").saying("Petra is injured")
