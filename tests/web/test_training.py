from datetime import timedelta

import pytest
from pydantic import ValidationError

from bot.drill.training import lessons
from bot.drill.training.session import sit
from bot.model.events import Said
from bot.model.members import Via

SCENARIOS = ("ordinary", "nobody-answers", "two-searches")
HOUR = timedelta(hours=1)


async def say(session, text):
    you = session.member(session.lesson.you)
    await session.say(you, Said(via=Via.SLACK, address=you.slack, text=text))


async def follow_the_hints(session, dawdle=timedelta(seconds=20)):
    followed = set()
    while session.exam.score is None:
        waiting = [task for task, _ in session.exam.open if task not in followed]
        if not waiting:
            await session.wait(HOUR)
            continue
        followed.add(waiting[0])
        await session.wait(dawdle)
        for text in waiting[0].hint:
            await say(session, text)
    assert not session.simulation.engine.faults
    return session.exam.score


@pytest.mark.parametrize("name", SCENARIOS)
async def test_following_the_hints_promptly_earns_full_marks(name):
    async with sit(lessons.load(name)) as session:
        score = await follow_the_hints(session)
    assert [result for result in score.tasks + score.deadlines if result.points < 2] == []
    assert score.percent == 100
    assert len(score.deadlines) >= 8


@pytest.mark.parametrize("name", SCENARIOS)
async def test_doing_nothing_runs_out_of_time_and_fails(name):
    async with sit(lessons.load(name)) as session:
        while session.exam.score is None:
            await session.wait(HOUR)
        assert session.simulation.now - session.exam.began == session.lesson.limit
    assert {result.points for result in session.exam.score.tasks} == {0}
    assert session.exam.score.percent <= 30


async def test_a_slow_dispatcher_gets_half_marks_for_what_was_late():
    async with sit(lessons.load("ordinary")) as session:
        score = await follow_the_hints(session, dawdle=timedelta(minutes=6))
    assert score.tasks[0] == ("Take the DS duty", 1, "1 min late")
    assert [result.points for result in score.deadlines if "DS" in result.label] == [1]
    assert 50 < score.percent < 100


async def test_a_find_sent_after_a_counted_team_has_left_can_still_be_closed():
    async with sit(lessons.load("ordinary")) as session:
        for task in session.lesson.tasks:
            while task not in session.exam.shown:
                assert not session.exam.score, task.do
                await session.wait(HOUR)
            if task.do == "Send the find":
                await session.wait(timedelta(minutes=55))
                assert session.simulation.engine.view().world.numbered(1).groups["TSAR"].counted
            for text in task.hint:
                await say(session, text)
        assert not session.simulation.engine.view().world.open_incidents


async def test_skipping_the_clock_stops_when_a_new_task_arrives():
    async with sit(lessons.load("ordinary")) as session:
        await session.wait(HOUR)
        await say(session, "/callout take ds")
        before = session.simulation.now
        await session.wait(HOUR)
        assert session.simulation.now - before == timedelta(minutes=4)
        assert ["directions" in task.do for task, _ in session.exam.open] == [True]


async def test_a_find_on_the_wrong_search_does_not_count():
    async with sit(lessons.load("two-searches")) as session:
        last = session.lesson.tasks[-1]
        for task in session.lesson.tasks[:-1]:
            while task not in session.exam.shown:
                await session.wait(HOUR)
            for text in task.hint:
                await say(session, text)
        while last not in session.exam.shown:
            await session.wait(HOUR)
        await say(session, "/callout 2-find 1")
        await say(session, "/callout 1-find 1")
        await session.wait(timedelta(minutes=10))
        assert last not in session.exam.done


async def test_in_free_play_nobody_answers():
    async with sit(lessons.load("free")) as session:
        await say(session, "/callout 333 Overdue hiker")
        await session.wait(timedelta(minutes=12))
        incident = session.simulation.engine.view().world.numbered(1)
    assert not any(responder.status for responder in incident.responders.values())
    assert all(state.run_by_dispatch for state in incident.groups.values())


def test_a_misspelt_fact_is_refused_when_its_file_is_read():
    with pytest.raises(ValidationError, match="'not anwsered' is not a fact"):
        lessons.Cue(who=["Noor"], when=["not anwsered"], after="1m", say="yes")
