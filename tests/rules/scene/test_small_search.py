import pytest

from bot.model.events import Said
from bot.model.scene import Stage, TeamState
from bot.store import log
from tests.rules.scene.staging import refused, scene, send


async def test_one_person_gets_a_team_out_with_two_commands(small):
    opened = await small.say("Celia", "/callout task new Sweep the north ridge, difficulty 2")
    assert opened.people == {"Celia"}
    assert "Noor Rahimi" in opened.text
    out = await small.say("Celia", "/callout task 1 go Otis, Noor medic")

    task = scene(small).tasks[1]
    assert (task.stage, task.types, task.difficulty, task.feature) == (
        Stage.FIELD,
        ["sweep"],
        2,
        "north ridge",
    )
    assert out.people == {"Celia", "Otis"}
    [assignment] = out.to("Otis").via("sms")
    for fact in ("Sweep the north ridge", "Noor Rahimi (medic)", "Team Alpha", "18:20"):
        assert fact in assignment.text
    assert "Team A" in (await small.say("Elena", "/board")).text


async def test_skipped_steps_are_logged_and_shown_on_the_form(afield):
    async with afield.simulation.engine.database.transaction(write=False) as connection:
        entries = await log.read(connection, afield.incident().id, 50)
    assert (
        len([entry for entry in entries if "skipped" in entry.text and entry.author == "Celia Marchetti"])
        == 2
    )
    form = (await afield.say("Noor", "/callout task 1")).text
    assert "Skipped: EO and CO" in form
    assert "17:20 in the field (Celia Marchetti): briefed face to face" in form


async def test_a_team_can_be_named_in_the_same_line_but_dogs_are_not_a_team(small):
    await small.say("Celia", "/callout task new Sweep the creek with Imani and Noor")
    await small.say("Celia", "/callout task new Sweep the ridge with dogs")
    first, second = scene(small).tasks.values()
    assert (first.assignment, first.stage, len(scene(small).teams["A"].people)) == (
        "Sweep the creek",
        Stage.GEAR,
        2,
    )
    assert (second.assignment, second.stage) == ("Sweep the ridge with dogs", Stage.PEOPLE)


async def test_what_is_left_out_is_defaulted_but_difficulty_is_never_guessed(small):
    out = await small.say("Celia", "/callout task new Check the shelter")
    assert scene(small).tasks[1].types == ["search"]
    assert "not rated" in out.text


@pytest.mark.parametrize(
    "words", ["difficulty=7", ", difficulty 7", "difficulty: 0", "difficulty 2.5", "difficulty=-1"]
)
async def test_a_difficulty_outside_the_scale_is_refused(small, words):
    assert "1 to 6" in await refused(small, "Celia", f"/callout task new Sweep the ridge {words}")


async def test_a_task_can_be_opened_by_form(small):
    celia = small.member("Celia")
    form = small.simulation.engine.form_for(Said(via="slack", address=celia.slack, text="/callout task new"))
    fields = {
        "assignment": "Walk the creek",
        "type": "scratch",
        "difficulty": form.fields[2].choices[2],
        "map": "",
    }
    await small.say("Celia", f"/callout {form.command}", fields=fields)
    task = scene(small).tasks[1]
    assert (task.assignment, task.types, task.difficulty) == ("Walk the creek", ["scratch"], 3)


async def test_where_there_are_no_dialogs_the_form_is_a_conversation(small):
    await small.play(
        "Celia: /callout task new", "Celia: Walk the creek", "Celia: skip", "Celia: 2", "Celia: done"
    )
    assert scene(small).tasks[1].difficulty == 2


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("Celia", "task 2 go Noor, Lev", "already on team A"),
        ("Celia", "task 2 go Lev, Tess", "not in base"),
        ("Celia", "task 2 go Lev, Rossa", "Did you mean Rosa"),
        ("Celia", "task 2 go Lev leader, Rosa leader", "one leader"),
        ("Celia", "task 2 go", "nobody on it"),
        ("Celia", "task 1 go", "it is in the field"),
        ("Celia", "task 1 cancel", "it is in the field"),
        ("Celia", "task 1 drop Imani, Noor", "whole of team A"),
        ("Celia", "task 2 debrief", "never went out"),
        ("Celia", "task 2 done", "needs people"),
        ("Celia", "task 9", "no task 9"),
        ("Celia", "task 2 goo", "Did you mean go"),
        ("Celia", "task new difficulty=2", "what the team is to do"),
        ("Celia", "task new Sweep type=fishing", "not a type"),
        ("Celia", "task new Sweep team=B", "already waiting on task 2"),
        ("Celia", "task 1 debrief count=1", "team A has 2"),
        ("Lev", "task new Sweep", "Ask Celia"),
        ("Lev", "task 1 back", "Ask Celia"),
        ("Imani", "task 1 debrief", "Only the OO"),
    ],
)
async def test_an_impossible_step_is_refused_with_the_reason_and_changes_nothing(afield, name, text, reason):
    await afield.say("Celia", "/callout task new Sweep the creek")
    assert reason in await refused(afield, name, f"/callout {text}")


async def test_the_debrief_dissolves_the_team_and_frees_its_people(afield):
    await afield.say("Celia", "/callout task 1 debrief count=2 nothing found")
    task = scene(afield).tasks[1]
    assert (task.stage, task.debrief.by, task.debrief.text) == (
        Stage.COMPLETE,
        "Celia Marchetti",
        "nothing found",
    )
    assert not (await afield.wait("2h")).saying("radio check")
    await send(afield, "Sweep the creek", "Noor, Lev")
    assert scene(afield).teams["B"].state is TeamState.FIELD


async def test_a_team_that_is_kept_together_takes_its_next_task_without_the_po(afield):
    await afield.say("Celia", "/callout task 1 debrief keep")
    await afield.say("Celia", "/callout task new Sweep the creek, team A")
    assert scene(afield).tasks[2].stage is Stage.GEAR
    out = await afield.say("Celia", "/callout task 2 go")
    assert out.to("Imani").saying("Sweep the creek")


async def test_a_team_in_the_field_is_reassigned_through_the_co_and_briefed_by_radio(afield):
    await afield.say("Celia", "/callout task new team=A Scratch the creek")
    assert scene(afield).tasks[2].stage is Stage.RADIO
    out = await afield.say("Celia", "/callout task 2 go")
    first, second = scene(afield).tasks.values()
    assert (first.stage, second.stage, second.briefed_by_radio) == (Stage.UNFINISHED, Stage.FIELD, True)
    assert out.to("Imani").saying("Scratch the creek")
    await afield.play("Celia: /callout task 1 done", "Celia: /callout task A debrief")
    assert [(task.stage, bool(task.debrief)) for task in scene(afield).tasks.values()] == [
        (Stage.COMPLETE, True)
    ] * 2


async def test_whoever_is_not_back_with_the_team_is_still_chased(afield):
    await afield.say("Celia", "/callout task 1 back without Noor")
    assert "Imani Cole" in (await afield.say("Celia", "/callout base")).text.partition("Team A")[0]
    assert (await afield.wait("70m")).to("Celia").saying("MISSED").saying("Noor Rahimi")


async def test_cancelling_a_task_frees_its_people_and_gear(small):
    await small.play(
        "Celia: /callout gear add rope",
        "Celia: /callout task new Sweep with Imani",
        "Celia: /callout task 1 gear rope",
        "Celia: /callout task 1 cancel",
    )
    assert scene(small).items["rope"].condition == "in base"
    assert scene(small).team_of(f"m{small.member('Imani').id}") is None


async def test_free_text_never_takes_an_officers_step(afield):
    before = scene(afield)
    await afield.play("Celia: task new Sweep the creek", "Celia: task 1 debrief")
    assert scene(afield) == before


async def test_with_two_incidents_a_task_goes_to_the_one_that_the_sender_commands(small):
    await small.play("Avery: /callout 333 new Lost child", "Bruno: /callout 2-take ic")
    await small.say("Bruno", "/callout task new Sweep the park")
    assert (len(small.incident(1).scene.tasks), len(small.incident(2).scene.tasks)) == (0, 1)
