from dataclasses import replace

import pytest

from bot.files.roster import read_roster
from bot.settings.conference_file import SAMPLE_ROSTER
from tests.rules.cast import BRMRG, CALLOUT, DSS, EVERYONE, FTLS, GDOS, GDOS_ACK, GOING, ICS, STAFF, STAFFED
from tests.scenario import first, open_scenario


@pytest.mark.parametrize(
    ("code", "paged", "duties", "due"),
    [
        ("111", GDOS, set(), None),
        ("222", EVERYONE, {"106"}, "21:20"),
        ("331", STAFF | GDOS, {"102", "106"}, "19:20"),
        ("332", STAFF | FTLS, {"102", "106"}, "17:50"),
        ("333", EVERYONE, {"102", "106"}, "17:50"),
    ],
)
async def test_each_level_pages_its_people_at_once(net, code, paged, duties, due):
    out = await net.say("Avery", f"/callout {code}")
    assert out.code(code).people == paged
    assert out.code(code).to("#channel")
    assert {page.code for page in out} - {None, code} == duties
    assert out.code("102").people == (ICS if "102" in duties else set())
    assert out.code("106").people == (DSS if "106" in duties else set())
    assert out.code(code).saying(f"by {due}" if due else "No report is needed").people == GDOS


async def test_a_group_with_nobody_on_the_roster_is_not_paged_or_chased(net):
    assert not (await net.play(CALLOUT, "wait 1h")).saying("PVRG")


async def test_a_notification_lapses_after_12_hours_unless_raised(net):
    await net.play("Avery: /callout 111 Overdue hiker", *GDOS_ACK)
    assert not await net.wait("719m")
    assert (await net.wait("1m")).saying("lapsed").people == GDOS | {"Avery"}
    assert not net.incident().open
    await net.play("Avery: /callout 111 Lost child", "wait 1h", "Avery: /callout 222", "wait 12h")
    assert net.incident(2).open


async def test_the_ao_may_delay_a_notification(net):
    assert (await net.say("Avery", "/callout 111 at=0600 Overdue hiker")).people == {"Avery"}
    assert (await net.wait("761m")).code("111").at("06:00").people == GDOS


async def test_an_alert_with_reports_waived_runs_like_a_notification(net):
    out = await net.say("Avery", "/callout 222 reports=none")
    assert out.code("222").people == GDOS
    assert not out.code("106")
    await net.play(*GDOS_ACK, "wait 12h")
    assert not net.incident().open


async def test_an_alert_may_ask_only_some_groups_to_report(net):
    out = await net.say("Avery", "/callout 222 reports=SMRG")
    assert out.code("222").saying("by 21:20").people == {"Lev"}


async def test_an_overhead_team_is_one_ic_and_at_most_three_staff(net):
    await net.play(
        "Avery: /callout 331",
        "Celia: take",
        "Elena: yes",
        "Farid: yes",
        "Greta: yes",
        "Wade: yes",
        "Noor: yes",
    )
    assert (await net.say("Avery", "/callout authorize VDEM")).saying("GO: ").people == {
        "Celia",
        "Elena",
        "Farid",
        "Greta",
    }
    assert (await net.say("Farid", "no")).saying("GO: ").people == {"Wade"}


@pytest.mark.parametrize("words", ["number=2", "ftl=2", "need 2 FTLs at Old Rag"])
async def test_a_quick_response_team_takes_the_stated_number_of_ftls_and_no_ftm(net, words):
    await net.play(
        f"Avery: /callout 332 {words}", "Celia: take", "Quinn: yes", "Noor: yes", "Imani: yes", "Vera: yes"
    )
    assert (await net.say("Avery", "/callout authorize VDEM")).saying("GO: ").people == {
        "Celia",
        "Quinn",
        "Imani",
    }


async def test_on_a_332_the_requested_are_due_in_30_minutes_and_the_rest_in_2_hours(net):
    await net.play("Avery: /callout 332", "Farid: take")
    assert (await net.say("Gale", "2 FTL")).saying("other members are due by 19:20")
    assert (await net.wait("2h")).at("19:20").to("Gale").saying("other members")
    await net.say("Gale", "3 FTM")
    assert net.incident().groups["BRMRG"].report.counts == {"FTL": 2, "FTM": 3}
    assert not (await net.wait("1h")).to("Gale")


@pytest.mark.parametrize(
    ("options", "paged"),
    [
        ("levels=FTM,CQ groups=SMRG", {"Rosa", "Silas"}),
        ("skills=Caver", {"Noor", "Rosa"}),
        ("skill=caver age=21", {"Noor"}),
        ("levels=CQ min_age=21", {"Petra", "Silas"}),
    ],
)
async def test_a_limited_callout_pages_by_level_skill_group_or_age(conference, options, paged):
    extra = {
        "Noor": {"skills": ("caver",), "birth_year": 1990},
        "Rosa": {"skills": ("caver",), "birth_year": 2009},
    }
    members = [replace(m, **extra.get(first(m.name), {})) for m in read_roster(SAMPLE_ROSTER, conference)]
    async with open_scenario(conference, members) as net:
        out = await net.say("Avery", f"/callout 332 {options}")
    assert out.code("332").saying("Limited callout").people == paged | GDOS


@pytest.mark.parametrize(
    ("options", "hint"),
    [
        ("333 groups=BRMGR", "Did you mean BRMRG?"),
        ("333 groups=PVRG", "nobody on the roster"),
        ("333 grups=SMRG", "Did you mean groups?"),
        ("333 at=soonish", "at=0600"),
        ("333 phone=555", "not a full number"),
        ("333 levels=FTL", "/callout 332"),
        ("332 skills=diver", "skill 'diver'"),
        ("332 number=lots", "whole number"),
    ],
)
async def test_a_wrong_option_pages_nobody_and_opens_nothing(net, options, hint):
    [reply] = await net.say("Avery", f"/callout {options}")
    assert hint in reply.text
    assert net.incident() is None


async def test_a_full_callout_for_a_later_hour_is_still_333_with_that_hour(net):
    out = await net.say("Avery", "/callout 333 at=0600 Overdue hiker phone=434 555 0160")
    assert out.code("333").saying("Sun 06:00").saying("434-555-0160").people == EVERYONE
    out = await net.play("Celia: take", "Noor: yes", "Avery: /callout authorize VDEM")
    assert out.to("Noor").saying("GO: be at base at Sun 06:00")


async def test_all_groups_report_and_only_the_selected_ones_send(net):
    out = await net.say("Avery", "/callout 333 groups=BRMRG Overdue hiker")
    assert out.code("333").people == BRMRG | GDOS
    assert out.to("Lev").saying("SMRG is not asked to send").saying("17:50")
    out = await net.play("Celia: take", "Noor: yes", "Rosa: yes", "Avery: /callout authorize VDEM")
    assert out.saying("GO: ").people == {"Celia", "Noor"}


@pytest.mark.parametrize(
    "steps",
    [
        ["Avery: /callout 333 groups=BRMRG rest=222"],
        ["Avery: /callout 222", "Avery: /callout 333 groups=098"],
    ],
)
async def test_the_level_can_differ_by_group(net, steps):
    out = await net.play(*steps)
    assert out.code("333").people == BRMRG
    assert out.code("222").people >= EVERYONE - BRMRG


async def test_every_change_reaches_every_group(net):
    await net.play("Avery: /callout 222", *GDOS_ACK)
    assert (await net.say("Avery", "/callout 333 groups=BRMRG")).people >= GDOS


async def test_the_same_level_again_pages_nobody(net):
    await net.play("Avery: /callout 333 at=0600")
    assert [message.to for message in await net.say("Bruno", "/callout 333")] == ["Bruno Okafor"]


async def test_lowering_the_level_tells_those_called_and_stops_their_ladders(net):
    await net.play(*STAFFED, "Otis: enroute")
    out = await net.say("Celia", "/callout 111")
    assert out.code("111").people == EVERYONE
    assert out.to("Celia").saying("Still en route: Otis Greer")
    assert not (await net.wait("30m")).code("333")


async def test_raising_the_level_keeps_answers_and_asks_for_new_reports(net):
    await net.play("Avery: /callout 222", "Noor: yes", "Gale: 1 FTL", "wait 1h")
    out = await net.say("Avery", "/callout 333")
    assert out.to("Noor").saying("I have you as available")
    assert out.to("Gale").saying("18:50")


@pytest.mark.parametrize(
    "steps",
    [("Celia: take", "Avery: /callout authorize VDEM"), ("Avery: /callout authorize VDEM", "Celia: take")],
)
async def test_nobody_is_told_to_go_until_there_is_both_an_authorisation_and_an_ic(net, steps):
    out = await net.play(
        CALLOUT, "Avery: /callout form directions=Lower lot", "Noor: yes", "Rosa: maybe", steps[0]
    )
    assert out.code("333").saying("Wait for GO").people == EVERYONE
    assert not out.saying("GO: ")
    assert (await net.play(steps[1])).saying("GO: ").saying("Lower lot").people == {"Noor", "Celia"}
    assert (await net.say("Rosa", "yes")).saying("GO: ").people == {"Rosa"}


async def test_a_go_long_after_the_yes_climbs_the_ladder(net):
    await net.play(*STAFFED, "Noor: yes", "wait 2h", "Avery: /callout authorize VDEM")
    assert [page.via for page in (await net.wait("5m")).to("Noor")] == ["sms", "voice"]


async def test_someone_who_leaves_early_is_tracked_and_they_and_dispatch_are_warned(net):
    await net.play(*STAFFED)
    assert (await net.say("Noor", "omw")).saying("Left before GO").people == {"Noor", "Gale", "Farid"}
    assert net.responder("Noor").place == "en route"
    assert (await net.say("Avery", "/callout authorize VDEM")).to("Noor").saying("Keep coming")


async def test_a_member_who_declines_hears_nothing_more_except_a_change_of_level(net):
    await net.play(*GOING, "Rosa: no")
    assert not (await net.play("wait 3h", "Celia: /callout update rain by dusk")).to("Rosa")
    assert [page.code for page in (await net.say("Celia", "/callout 332")).to("Rosa")] == ["332"]
    assert not (await net.play("wait 1h", "Celia: /callout find 1", "Farid: /callout close")).to("Rosa")


async def test_a_drill_says_so_first_in_every_message_and_never_takes_a_real_callout(net):
    out = await net.play(
        "Avery: /callout drill 333 Night exercise",
        "Celia: take",
        "Noor: omw",
        "wait 20m",
        "Celia: /callout find 1",
    )
    assert [message for message in out if not message.text.startswith("DRILL")] == []
    out = await net.say("Bruno", "/callout 333")
    assert {page.incident for page in out.code("333")} == {2}
    assert not out.code("333").saying("DRILL")


@pytest.mark.parametrize("who", ["pending", "not yet", "no", "VDEM approval pending", "VDEM?"])
async def test_what_is_plainly_no_authorisation_is_not_recorded_as_one(net, who):
    await net.play(*STAFFED, f"Avery: /callout authorize {who}")
    assert not net.incident().authorized


async def test_asking_for_help_with_a_level_pages_nobody(net):
    [reply] = await net.say("Avery", "/callout 333 help")
    assert "groups=A,B" in reply.text
