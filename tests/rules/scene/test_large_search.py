import pytest

from bot.model.scene import Stage
from tests.process import callout
from tests.rules.scene.staging import refused, scene, send

TO_THE_CO = (
    "Gale: /callout task new Sweep the north ridge",
    "Kira: /callout task 1 people Imani, Noor",
    "Uri: /callout task 1 gear radio",
)


async def test_the_form_passes_from_desk_to_desk_and_each_officer_is_prompted_in_turn(large):
    steps = [
        ("Gale", "task new Sweep the north ridge, difficulty 3", "Kira"),
        ("Kira", "task 1 people Noor, leader=Imani, Otis (radio operator)", "Uri"),
        ("Uri", "task 1 gear 2 radios transport=Truck 1 to the gap personal=helmet", "Jonas"),
        ("Jonas", "task 1 radio sign=Ridge freq=155.160 mode=FM every=30m", "Gale"),
        ("Gale", "task 1 go", "Imani"),
    ]
    for officer, text, prompted in steps:
        await large.wait("2m")
        out = await large.say(officer, f"/callout {text}")
        assert out.people == {officer, prompted}
    for fact in ("Otis Greer (radio)", "Radio 1, Radio 2, Truck 1", "helmet", "Ridge, 155.160 FM", "18:00"):
        assert fact in out.to("Imani").text
    task = scene(large).tasks[1]
    assert [f"{step.at:%M} {step.by.split()[0]}" for step in task.steps] == [
        "22 Gale",
        "24 Kira",
        "26 Uri",
        "28 Jonas",
        "30 Gale",
    ]
    assert not task.skipped


async def test_each_officer_has_a_queue_which_goes_with_the_position(large):
    await large.play(*TO_THE_CO, "Gale: /callout task new Sweep the creek", "wait 7m")
    queue = (await large.say("Kira", "/callout tasks")).text.partition("Being prepared")[0]
    assert "Task 2" in queue
    assert "7 min" in queue
    assert "Task 1" not in queue
    assert "Task 1" in (await large.say("Jonas", "/callout help")).text
    assert (await large.say("Kira", "/callout base po Mina")).to("Mina").saying("Sweep the creek")
    assert "Ask Mina" in await refused(large, "Kira", "/callout task 2 people Lev")


async def test_a_snag_goes_back_to_the_oo_and_the_form_starts_again(large):
    await large.play(*TO_THE_CO[:2])
    out = await large.say("Uri", "/callout task 1 snag no rope; go by the trail")
    assert out.to("Gale").saying("go by the trail")
    assert "snagged" in await refused(large, "Gale", "/callout task 1 go")
    out = await large.say("Gale", "/callout task 1 edit Sweep the ridge trail")
    assert out.to("Kira").saying("Imani Cole (leader)")
    assert (await large.say("Kira", out.to("Kira").button("Same people"))).to("Uri").saying("ridge trail")


async def test_a_gap_in_communications_holds_the_form_until_a_relay_is_out(large):
    await large.play(*TO_THE_CO)
    assert (await large.say("Jonas", "/callout task 1 hold dead ground")).to("Gale").saying("relay")
    assert "held for a relay" in await refused(large, "Gale", "/callout task 1 go")
    await send(large, "Sweep the creek", "Otis")
    assert scene(large).tasks[1].stage is Stage.HELD

    out = await send(large, "Relay from the saddle", "Lev, Rosa")
    await large.say("Jonas", out.to("Jonas").button("Use that"))
    assert (await large.say("Gale", "/callout task 1 go")).to("Imani").saying("through team C")
    assert (await large.say("Lev", "/callout radio A ok")).saying("Logged for team A")
    assert (await large.say("Gale", "/callout task 3 back")).to("Jonas").saying("team A with no relay")


async def test_a_task_held_for_one_relay_is_not_forgotten_when_that_is_cancelled(large):
    await large.play(
        *TO_THE_CO, "Gale: /callout task new Relay from the gap", "Jonas: /callout task 1 hold for 2"
    )
    await send(large, "Relay from the tower", "Lev")
    assert scene(large).tasks[1].stage is Stage.HELD
    assert (await large.say("Gale", "/callout task 2 cancel")).to("Jonas").saying("needs another relay")


async def test_a_team_is_not_sent_out_to_relay_through_one_that_is_in_base(large):
    await large.play(
        *TO_THE_CO, "Gale: /callout task new Relay from the gap", "Jonas: /callout task 1 radio relay=B"
    )
    assert "not in the field" in await refused(large, "Gale", "/callout task 1 go")
    assert "circle" in await refused(large, "Jonas", "/callout task 2 radio relay=A")


async def test_officers_may_fill_their_parts_ahead_of_their_turn(large):
    await large.play(TO_THE_CO[0], "Jonas: /callout task 1 radio 155.160", "Uri: /callout task 1 gear none")
    assert (await large.say("Kira", "/callout task 1 people Lev")).people == {"Kira", "Gale"}


@pytest.mark.parametrize(
    ("plan", "reason"),
    [
        ("sign=alpha", "team A has the call sign"),
        ("freq=155.16 mode=P25", "would jam"),
        ("freq=155.160 every=1h minute=45", "Choose another minute"),
        ("every=1m", "from 5 min"),
        ("every=45m minute=10", "cannot keep to one minute"),
        ("relay=Q", "no team Q"),
    ],
)
async def test_a_radio_plan_that_clashes_is_refused(large, plan, reason):
    await large.play(*TO_THE_CO, "Jonas: /callout task 1 radio freq=155.160 mode=FM every=30m minute=15")
    await large.say("Gale", "/callout task new Sweep the creek")
    assert reason in await refused(large, "Jonas", f"/callout task 2 radio {plan}")


async def test_teams_may_share_a_frequency_and_the_chart_shows_them(large):
    await large.play(*TO_THE_CO, "Jonas: /callout task 1 radio freq=155.160 every 30 min minute=15")
    await large.play(
        "Gale: /callout task new Sweep the creek", "Jonas: /callout task 2 radio minute=20 relay=Hogback"
    )
    chart = (await large.say("Jonas", "/callout radio")).text
    assert "Team Alpha, 155.160, check in every 30 min from :15" in chart
    assert "Team Bravo, 155.160, through Hogback" in chart


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("Uri", "task 1 people Lev", "Ask Kira"),
        ("Uri", "task 1 ok", "Ask Kira"),
        ("Gale", "task 1 go Lev", "Ask Kira"),
        ("Kira", "task 1 people Uri", "is the EO"),
        ("Kira", "base co Lev", "Only the CO"),
        ("Celia", "base co Tess", "not on scene"),
    ],
)
async def test_an_officer_does_only_their_own_job(large, name, text, reason):
    await large.play(TO_THE_CO[0])
    assert reason in await refused(large, name, f"/callout {text}")


async def test_a_position_returns_to_the_ic_when_its_holder_leaves(large):
    assert (await large.say("Kira", "homeward alone")).to("Celia").saying("no longer the PO")
    assert (await large.play(TO_THE_CO[0])).to("Celia").saying("needs people")


async def test_a_team_whose_people_go_home_before_it_leaves_goes_back_to_the_po(large):
    await large.play(*TO_THE_CO)
    assert (await large.say("Imani", "homeward")).to("Kira").saying("needs people")
    assert not scene(large).teams["A"].people


async def test_a_step_that_pages_others_needs_a_code_when_it_comes_by_text(large):
    await large.say("Gale", "/callout task new Sweep the ridge", via="sms")
    assert not scene(large).tasks
    assert (await large.text("Gale", "callout task new Sweep the creek")).to("Kira")


def test_the_drill_ends_with_every_team_back():
    played = callout("drill", "task-assignment", "--json")
    assert played.returncode == 0, played.stderr
    for fact in (
        "is snagged",
        "held by the CO",
        "MISSED RADIO CHECK",
        "NOT CHECKED IN",
        "Every field team is back",
    ):
        assert fact in played.stdout
    assert "nothing was done" not in played.stdout
