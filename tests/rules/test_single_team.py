import pytest

from bot.files.roster import read_roster
from bot.settings.conference_file import DEFAULTS, load_conference
from tests.scenario import open_scenario

TEAM = {"Ansel", "Bettina", "Caspian", "Delphine", "Evander"}


@pytest.fixture
async def team():
    conference = load_conference(DEFAULTS / "single-team.toml")
    async with open_scenario(conference, read_roster(DEFAULTS / "single-team-roster.csv", conference)) as net:
        yield net


async def test_a_single_team_runs_a_callout_with_no_gdo_ds_or_authorisation(team):
    out = await team.say("Ansel", "/callout 333 Overdue hunter")
    assert out.saying("333 Callout").people == TEAM
    assert {page.code for page in out} == {"333", "102", None}
    await team.say("Delphine", "Y 40")
    assert (await team.say("Bettina", "take")).saying("GO: ").people == {"Bettina", "Delphine"}
    out = await team.play("Delphine: enroute", "wait 45m")
    assert out.to("Ansel").saying("Delphine Ember (SAR): available")
    assert out.to("Delphine").saying("Check in,")
    assert (await team.say("Bettina", "/callout find 1")).code("444").people == {"Delphine"}
    assert (await team.play("Delphine: home", "Bettina: home", "Ansel: /callout close")).code("888")
    assert not [
        m
        for m in team.simulation.sent
        if any(word in m.text for word in ("GDO", "VDEM", "ASRC", "FTL", " DS"))
    ]


async def test_its_own_ladder_makes_the_duty_officer_the_ic_after_10_minutes(team):
    out = await team.play("Ansel: /callout 333", "Caspian: yes", "wait 10m")
    assert team.holder("ic") == "Ansel"
    assert out.at("15:30").saying("GO: ").people >= {"Caspian"}


async def test_its_standby_pages_everyone_and_lapses_and_a_level_it_lacks_is_refused(team):
    assert (await team.say("Ansel", "/callout 331")).saying("Use 222 or 333")
    assert (await team.say("Ansel", "/callout 222")).saying("222 Standby").people == TEAM
    await team.wait("8h")
    assert not team.incident().open
