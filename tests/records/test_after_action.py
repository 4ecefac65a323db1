from datetime import datetime, timedelta

import pytest

from bot.model.incident import Obligation
from bot.model.members import Via
from bot.outbox.parcel import SendError
from bot.records import hours, outcomes
from bot.records.incident_data import load_incidents
from tests.records.reading import dossier_of, record
from tests.scenario import first, open_scenario

DUE = datetime.fromisoformat("2026-03-14T18:00-04:00")
MINUTE = timedelta(minutes=1)


def by_name(dossier):
    return {first(p.name): p for p in hours.by_person([dossier.incident], dossier.roster, dossier.now)}


@pytest.mark.parametrize(
    ("facts", "now", "expected"),
    [
        ({"met": DUE}, DUE + MINUTE, "met"),
        ({"met": DUE + MINUTE}, DUE + MINUTE, "late"),
        ({"waived": DUE - MINUTE}, DUE + MINUTE, "waived"),
        ({"waived": DUE + MINUTE}, DUE + MINUTE, "missed"),
        ({}, DUE + MINUTE, "missed"),
        ({}, DUE - MINUTE, "pending"),
    ],
)
def test_a_deadline_is_judged_by_when_it_was_met_or_stopped_mattering(facts, now, expected):
    assert Obligation(key="report", label="Report", due=DUE, **facts).verdict(now) == expected


async def test_a_late_report_is_shown_as_missed_and_by_how_much(net):
    await net.play("Avery: /callout 333", "Gale: 2 FTL 3 FTM", "wait 42m", "Mina: 2 FTM")
    report = await record(net, "after-action.pdf")
    label = {mark.key: mark.label for mark in net.incident().marks}
    assert f"{label['report/BRMRG']} 17:50 17:20 Met" in report
    assert f"{label['report/TSAR']} 17:50 18:02 MISSED: 12 min late" in report
    assert f"{label['report/SMRG']} 17:50 MISSED: still owed" in report
    assert "(2 times, the last at 18:00)" in report
    assert "Still open" in report


def test_hours_are_split_into_scene_travel_and_duty_with_none_counted_twice(search):
    people = by_name(search)
    assert people["Otis"].figures == [0.5, 0.5, 0, 1]
    assert people["Rosa"].figures == [0, 0.75, 0, 0.75]
    assert people["Celia"].figures == [0.5, 0.5, 0, 1]
    assert people["Elena"].figures == [0, 0, 1, 1]
    assert "Petra" not in people
    groups = {group.group: group for group in hours.by_group(list(people.values()))}
    assert (groups["BRMRG"].people, groups["BRMRG"].figures) == (6, [1.5, 1.5, 3, 6])


async def test_a_relieved_officer_keeps_their_hours_and_their_line_on_the_214(net):
    await net.play("Avery: /callout 333", "Elena: /callout take ds", "wait 30m")
    await net.play("Elena: /callout handover ds Farid", "Farid: /callout take ds", "wait 15m")
    people = by_name(await dossier_of(net))
    assert (people["Elena"].figures[-1], people["Elena"].unended) == (0.5, False)
    assert (people["Farid"].figures[-1], people["Farid"].unended) == (0.25, True)
    assert "Elena Zúñiga Dispatch supervisor (DS) ASRC BRMRG 17:20 17:50" in await record(net, "ics-214.pdf")


async def test_holding_duties_on_two_incidents_at_once_counts_once(net):
    await net.play("Avery: /callout 111 One", "Avery: /callout 111 new Two", "wait 1h")
    incidents, roster = await load_incidents(net.simulation.engine.database)
    [avery] = hours.by_person(incidents, roster, net.simulation.now)
    assert (len(avery.incidents), avery.figures[-1]) == (2, 1)


async def test_hours_are_elapsed_time_when_the_clocks_go_back():
    async with open_scenario(start=datetime.fromisoformat("2026-11-01T01:30-04:00")) as net:
        await net.play("Avery: /callout 111", "Noor: /callout onscene", "wait 1h", "Noor: /callout home")
        assert by_name(await dossier_of(net))["Noor"].figures == [1, 0, 0, 1]
        printed = await record(net, "ics-211.pdf")
        assert "01:30 EDT" in printed
        assert "01:30 EST" in printed


async def test_reach_counts_each_route_and_names_whoever_was_never_reached(net):
    net.simulation.failing[Via.PAGER, ""] = SendError("unknown pager id", permanent=True)
    await net.play("Avery: /callout 333", "wait 1m", "Otis: Y 60")
    routes = {route.via: route for route in outcomes.reach_by_route(await dossier_of(net))}
    assert (routes["pager"].members, routes["pager"].sent, routes["pager"].failed) == (1, 0, 1)
    assert (routes["sms"].answered, routes["sms"].median_answer) == (1, MINUTE)
    assert "voice" not in routes
    assert "Vera Lund TSAR pager: unknown pager id" in await record(net, "after-action.pdf")


async def test_rulings_are_listed_and_a_removal_is_flagged_for_the_board(net):
    await net.play(
        "Avery: /callout 333", "Celia: /callout take ic", "Avery: /aca a dispute", "Dmitri: take aca"
    )
    await net.play("Dmitri: /callout ruling Dogs stay", "Dmitri: /callout remove talked unsafe orders")
    report, aca = await record(net, "after-action.pdf"), (await record(net, "incident.json"))["aca"]
    assert "FOR BOARD REVIEW: the ACA removed Celia Marchetti" in report
    assert aca["removed_for_board_review"] == ["Celia Marchetti"]
    assert aca["rulings"][0] == {
        "time": "2026-03-14T17:20:00-04:00",
        "by": "Dmitri Vance",
        "text": "Dogs stay",
    }
    assert len(aca["rulings"]) == 2
    assert "unsafe orders" in report
