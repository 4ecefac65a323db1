"""Only a team's own word is contact. Team A went out at 17:20, so base is alarmed at 18:30."""

from datetime import timedelta

import pytest

from bot.model.events import Said
from bot.model.members import Via
from tests.rules.scene.staging import refused, scene, send


def heard(net):
    """When each team was last heard."""
    zone = net.simulation.engine.conference.zone
    return {letter: f"{team.heard_at.astimezone(zone):%H:%M}" for letter, team in scene(net).teams.items()}


async def late(net, name, text, minutes, via=Via.SMS):
    address = net.simulation.engine.roster.named(name).address(via)
    sent = net.simulation.now - timedelta(minutes=minutes)
    return await net.submit(Said(via=via, address=address, text=text, at=sent))


@pytest.fixture
async def two(afield):
    """Team B, Lev and Rosa, went out at 17:20 too."""
    await send(afield, "Sweep the creek", "Lev, Rosa")
    return afield


async def test_a_failed_call_is_an_attempt_and_the_alarm_goes_on_widening(afield):
    reply = await afield.play("wait 71m", "Celia: /callout radio A no answer")
    assert reply.saying("failed attempt to raise team A").saying("Last heard 17:20").saying("alarm stands")
    alarm = (await afield.wait("15m")).saying("MISSED RADIO CHECK:").saying("1 failed call since")
    assert alarm.at("18:45").people == {"Celia", "Elena"}
    await afield.say("Celia", "/callout radio A no contact, tried 3 times")
    assert "MISSED its 18:20 check" in (await afield.say("Celia", "/callout tasks")).text
    assert [report.contact for report in scene(afield).reports] == ["failed call", "failed call"]
    assert (await afield.say("Noor", "ok")).saying("no longer overdue").people == {"Celia", "Elena"}


async def test_a_failed_call_before_the_check_is_due_does_not_put_it_off(afield):
    await afield.play("wait 50m", "Celia: /callout radio can't raise Alpha")
    assert (await afield.wait("20m")).at("18:30").to("Celia").saying("MISSED")


async def test_a_teams_report_of_finding_nothing_is_contact(afield):
    await afield.play("wait 71m", "Celia: /callout radio A no contact with the subject")
    assert heard(afield) == {"A": "18:31"}


async def test_the_team_itself_is_heard_whatever_it_says(afield):
    await afield.play("wait 71m", "Imani: /callout radio no answer from base, tried 3 times")
    assert heard(afield) == {"A": "18:31"}


@pytest.mark.parametrize(
    "entry",
    ["radio A battery low", "clue team A red glove", "position A 38.5513, -78.3142"],
)
async def test_an_officer_is_asked_about_an_overdue_team_and_the_answer_counts_from_the_entry(afield, entry):
    asked = await afield.play("wait 71m", f"Celia: /callout {entry}")
    assert (await afield.wait("15m")).to("Celia").saying("MISSED")
    await afield.say("Celia", asked.button("Heard from them"))
    assert heard(afield) == {"A": "18:31"}
    assert [report.contact for report in scene(afield).reports] == ["heard"]


async def test_not_heard_makes_the_words_an_attempt(afield):
    asked = await afield.play("wait 71m", "Celia: /callout radio A radio trouble")
    assert (await afield.say("Celia", asked.button("Not heard"))).saying("Last heard 17:20")
    assert [(r.text, r.contact) for r in scene(afield).reports] == [("radio trouble", "failed call")]


@pytest.mark.parametrize(
    "steps",
    [
        ["clue team A red glove"],
        ["position A 38.5513, -78.3142"],
        ["task 1 radio every=59m", "task 1 radio every=1h"],
        ["task new team=A Scratch the gully", "task 2 go"],
        ["task 1 add Otis"],
        ["task 1 done"],
    ],
)
async def test_what_base_does_for_a_team_does_not_restart_its_clock(afield, steps):
    await afield.play("wait 50m", *(f"Celia: /callout {step}" for step in steps))
    assert (await afield.wait("20m")).at("18:30").to("Celia").saying("MISSED").saying("Last heard 17:20")


async def test_late_words_are_contact_as_of_when_they_were_written(afield):
    await afield.wait("50m")
    assert (await late(afield, "Imani", "callout radio ok", 30)).saying("Next radio check 18:40")
    await late(afield, "Noor", "callout radio at the creek", 45)
    assert heard(afield) == {"A": "17:40"}


async def test_words_so_late_that_the_next_check_is_missed_too_leave_the_alarm(afield):
    await afield.wait("100m")
    assert (await late(afield, "Imani", "callout radio ok", 90)).saying("alarm stands")
    assert (await afield.wait("15m")).to("Celia").saying("MISSED").saying("Last heard 17:30")


async def test_confirming_a_late_text_does_not_make_it_newer(afield):
    await afield.wait("50m")
    await late(afield, "Celia", "callout radio A ok", 30)
    await afield.say("Celia", afield.simulation.last_code("Celia"), via="sms")
    assert heard(afield) == {"A": "17:40"}


async def test_one_entry_covers_several_teams(two):
    reply = await two.play("wait 55m", "Celia: /callout radio A, B all ok")
    assert reply.saying("Logged for team A: all well").saying("Logged for team B: all well")
    assert not (await two.wait("16m")).saying("radio check")


async def test_each_team_in_an_entry_gets_its_own_outcome(two):
    reply = await two.play("wait 55m", "Celia: /callout radio A ok, B no answer")
    assert reply.saying("Logged for team A").saying("failed attempt to raise team B")
    assert heard(two) == {"A": "18:15", "B": "17:20"}


async def test_all_teams_does_not_clear_an_overdue_one_unasked(two):
    out = await two.play("wait 30m", "Imani: ok", "wait 41m", "Celia: /callout radio all teams ok")
    assert out.saying("Did you hear from team B")
    assert heard(two) == {"A": "18:31", "B": "17:20"}


async def test_one_question_covers_every_team_in_doubt(two):
    asked = await two.play("wait 71m", "Celia: /callout radio all teams heard")
    assert heard(two) == {"A": "17:20", "B": "17:20"}
    await two.say("Celia", asked.button("Heard from them"))
    assert heard(two) == {"A": "18:31", "B": "18:31"}


async def test_permission_and_the_code_hold_for_every_team_named(two):
    await two.wait("30m")
    assert "Only the officers" in await refused(two, "Otis", "/callout radio A, B ok")
    assert "no team D" in await refused(two, "Celia", "/callout radio A, D ok")
    assert (await two.say("Imani", "/callout radio A, B ok")).saying("Nothing is recorded for team B")
    await two.say("Celia", "/callout task 2 radio relay=A")
    assert (await two.say("Imani", "callout radio A, B ok", via="sms")).saying("to confirm")
    assert heard(two) == {"A": "17:50", "B": "17:20"}


async def test_returning_written_before_a_recall_does_not_answer_it(afield):
    await afield.play("wait 20m", "Celia: /callout task 1 recall")
    await late(afield, "Imani", "callout radio heading back up to the ridge", 10)
    assert (await afield.wait("10m")).saying("has not answered its recall")
