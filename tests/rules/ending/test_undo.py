"""`undo` takes back the sender's last record and restores its timers."""

import pytest

from tests.rules.cast import AT_BASE, CALLOUT, GDOS_ACK

AFIELD = (
    *AT_BASE,
    "Imani: onscene with Noor",
    "Celia: /callout task new ridge",
    "Celia: /callout task 1 go Imani, Noor",
)


def state(net):
    world = net.simulation.engine.view().world
    incident = net.incident().model_dump(
        exclude={"tenures": True, "groups": {"__all__": {"untold"}}, "marks": True}
    )
    return incident, {key: at for key, at in world.deadlines.items() if key.kind != "draft"}


@pytest.mark.parametrize(
    ("before", "record"),
    [
        ((*AT_BASE, "Otis: Y"), "Otis: omw with Petra eta 1900"),
        ((*AT_BASE, "Otis: omw"), "Otis: onscene"),
        ((*AT_BASE, "Otis: omw"), "Otis: checkin"),
        ((*AT_BASE, "Otis: omw with Petra"), "Gale: /callout home for Otis"),
        ((*AT_BASE, "Lev: 2 FTM"), "Lev: 1 FTL leaving 1900"),
        ((*AT_BASE, "Lev: 2 FTM", "Lev: /callout enroute for SMRG"), "Lev: /callout home for SMRG"),
        (AFIELD, "Celia: /callout radio A ok"),
        (AFIELD, "Celia: /callout task 1 back"),
        (AFIELD, "Imani: /callout clue red glove"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
async def test_everything_is_as_it_was(net, before, record):
    await net.play(*before, "wait 11m")
    was = state(net)
    await net.play(record)
    assert state(net) != was
    name = record.partition(":")[0]
    assert (await net.play("restart", f"{name}: undo")).to(name).saying("Undone")
    assert state(net) == was


async def test_a_radio_check_for_the_wrong_team_is_missed_on_time_and_the_log_keeps_both(net):
    await net.play(*AFIELD, "wait 55m", "Celia: /callout radio A ok", "Celia: /callout undo")
    assert (await net.wait("15m")).saying("MISSED RADIO CHECK").at("18:30")
    log = (await net.say("Celia", "/callout log")).text
    assert "Took back 'radio A ok'" in log


async def test_a_timer_that_has_passed_meanwhile_fires_at_once(net):
    await net.play(*AT_BASE, "Otis: omw", "wait 70m", "Gale: /callout home for Otis", "wait 20m")
    assert (await net.say("Gale", "undo")).saying("OVERDUE: Otis")


async def test_those_who_were_told_hear_the_correction(net):
    await net.play(*AT_BASE, "Otis: omw", "Otis: home")
    assert (await net.say("Otis", "undo")).saying("Correction").saying("en route").people == {"Gale", "Farid"}


async def test_a_car_that_is_back_on_the_road_after_a_find_is_turned_around(net):
    await net.play(*AT_BASE, "Otis: omw", "Gale: /callout onscene for Otis", "Celia: /callout find 1")
    assert (await net.say("Gale", "undo")).code("444").people == {"Otis"}


async def test_taking_back_a_report_of_home_reopens_dispatch(net):
    await net.play(*AT_BASE, "Otis: homeward", "Celia: /callout find 1", *GDOS_ACK, "Celia: home")
    await net.play("Gale: /callout home for Otis", "Farid: /callout close", "Gale: undo")
    assert net.incident().open
    assert (await net.wait("75m")).saying("OVERDUE: Otis")


async def test_it_is_refused_once_others_have_built_on_the_record(net):
    await net.play(*AT_BASE, "Gale: /callout enroute for Otis", "Otis: onscene")
    assert (await net.say("Gale", "undo")).saying("Things have changed")
    assert net.responder("Otis").place == "on scene"


async def test_it_never_reaches_past_a_page_an_answer_or_an_undo(net):
    await net.play(*AT_BASE, "Celia: /callout update rain", "Otis: omw", "Otis: onscene", "Otis: undo")
    assert (await net.say("Celia", "undo")).saying("/callout 000")
    assert (await net.say("Otis", "undo")).saying("no recent movement")
    assert (net.responder("Celia").place, net.responder("Otis").place) == ("on scene", "en route")


async def test_a_000_with_no_page_to_withdraw_takes_back_the_record(net):
    await net.play(*AFIELD, "Celia: /callout task 1 back", "Celia: /callout 000")
    assert net.incident().scene.teams["A"].state == "in the field"


async def test_it_never_takes_back_anothers_go(net):
    await net.play(CALLOUT, "Farid: take ds", "Avery: /callout authorize Dunn", "Otis: Y", "Celia: onscene")
    assert (await net.say("Celia", "undo")).to("Otis").saying("WAIT")
    assert (await net.say("Farid", "/callout suspend")).to("Otis").saying("turn around")


async def test_it_leaves_no_timer_for_a_car_that_is_gone_and_restarts_an_order_to_stay(net):
    await net.play(
        *AT_BASE, "Tess: Y", "Otis: onscene", "Celia: /callout find 1", "Otis: undo", "Tess: home", "wait 6m"
    )
    await net.say("Tess", "undo")
    assert (await net.wait("5h")).to("Tess").saying("Stay where you are")
