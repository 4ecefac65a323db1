"""Emergencies, counted teams and whoever is unaccounted for, in the records."""

from tests.records.reading import record
from tests.rules.cast import AT_BASE, GDOS_ACK, STAFFED

CALL = (*AT_BASE, "Noor: enroute with Otis", "wait 5m", "Noor: sos in a ditch", "wait 1m")
COUNTED = (
    *STAFFED,
    "Otis: Y",
    "Lev: 2 FTL",
    "Avery: /callout authorize VDEM",
    "Lev: /callout enroute for SMRG blue van",
    "Celia: onscene",
    "Celia: /callout find 1",
    *GDOS_ACK,
    "Celia: home",
)


async def test_an_emergency_is_in_the_report_the_logs_and_the_json(net):
    await net.play(*CALL, "Farid: ack", "wait 9m", "Farid: /callout allclear 1 towed out")
    [emergency] = (await record(net, "incident.json"))["emergencies"]
    assert "Otis Greer" in emergency.pop("whereabouts")
    assert emergency == {
        "number": 1,
        "name": "Noor Rahimi",
        "group": "BRMRG",
        "raised": "2026-03-14T17:25:00-04:00",
        "words": ["sos in a ditch"],
        "taken_by": "Farid Haddad",
        "taken": "2026-03-14T17:26:00-04:00",
        "closed": "2026-03-14T17:35:00-04:00",
        "outcome": "towed out",
    }
    report = await record(net, "after-action.pdf")
    assert '1 17:25 Noor Rahimi "sos in a ditch"' in report
    assert "17:26 Farid Haddad 17:35 towed out" in report
    for name in ("after-action.pdf", "dispatch-log.pdf", "dispatch-log.csv", "ics-214.pdf", "ics-309.csv"):
        written = str(await record(net, name))
        for entry in ("EMERGENCY 1 from Noor Rahimi", "Took emergency 1", "Emergency 1 is over. towed out"):
            assert entry in written, name


async def test_an_emergency_that_nobody_has_taken_says_so(net):
    await net.play(*CALL)
    assert "Not taken STILL OPEN" in await record(net, "after-action.pdf")
    assert (await record(net, "incident.json"))["unaccounted"][0]["why"] == "emergency"


async def test_everyone_is_not_home_while_anyone_is_unaccounted_for(net):
    await net.play(*COUNTED)
    report, document = await record(net, "after-action.pdf"), await record(net, "incident.json")
    assert "Everyone is home" not in report
    assert "Otis Greer (434-555-0116) BRMRG Had GO and may be driving" in report
    assert [(one["name"], one["why"]) for one in document["unaccounted"]] == [
        ("Otis Greer", "expected"),
        ("2 people from SMRG (en route since 17:20)", "counted"),
    ]
    [team] = document["counted_teams"]
    assert (team["group"], team["people"], team["place"], team["words"]) == (
        "SMRG",
        2,
        "en route",
        "blue van",
    )


async def test_a_counted_team_stays_in_the_records_once_it_is_home(net):
    await net.play(*COUNTED, "Otis: home", "wait 20m", "Lev: /callout home for SMRG", "Farid: /callout close")
    report, document = await record(net, "after-action.pdf"), await record(net, "incident.json")
    assert "unaccounted" not in report
    assert "17:40 +0:20 Everyone is home" in report
    assert "17:40 2 people from SMRG (home)" in report
    assert (document["state"], document["unaccounted"], len(document["counted_movements"])) == (
        "closed",
        [],
        2,
    )
