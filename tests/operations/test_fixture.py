"""A database as release 0.1.0 left it in mid-search. Mend the code or add a migration, never the fixture."""

import contextlib
import json
import sqlite3
from datetime import datetime

import pytest

from bot.drill.simulation import Simulation
from bot.model.events import EVENT
from bot.model.members import CHAT, Via
from bot.operations import copies
from bot.outbox.queue import MESSAGE
from bot.protocol import deadlines
from bot.protocol.core.turn import Setup
from bot.records import document, incident_data
from bot.store.database import open_database
from bot.store.members import load_roster
from bot.store.state import load_incident, load_snapshot
from tests.operations.make_fixture import FIXTURES
from tests.operations.site import DATABASE, query
from tests.scenario import Scenario

STOPPED = datetime.fromisoformat("2026-03-17T17:22-04:00")


@pytest.fixture(autouse=True)
def stored(no_real_settings):
    with contextlib.closing(sqlite3.connect(DATABASE)) as connection:
        connection.executescript((FIXTURES / "0.1.0.sql").read_text(encoding="utf-8"))


def leaves(value, path=()):
    if isinstance(value, dict | list):
        pairs = value.items() if isinstance(value, dict) else enumerate(value)
        return {leaf for key, inner in pairs for leaf in leaves(inner, (*path, key))}
    return {(path, value)}


async def test_it_opens_with_everything_in_its_place():
    async with open_database(DATABASE) as database, database.transaction(write=False) as connection:
        roster, world = await load_roster(connection), (await load_snapshot(connection)).world()
        past = await load_incident(connection, 1)
    copies.verify(DATABASE)

    def first(member_id):
        return roster[member_id].name.split()[0]

    elena = roster.named("Elena Zúñiga")
    assert (len(roster), elena.roles, elena.phone, elena.pin) == (24, ("DS", "CDO"), "+14345550105", "005")
    assert (past.title, past.archived, past.ending.code) == ("Lost child, Big Meadows", True, "441")
    assert world.shared.opted_out == ["+14345550121"]
    assert world.shared.jurisdictions["madison county"][0].startswith("ask for the sheriff")

    [incident] = world.incidents.values()
    assert (incident.id, incident.number, incident.level) == (2, 2, "333")
    assert (incident.title, incident.authorized) == ("Overdue hiker, Old Rag", "VDEM mission 26-041")
    assert {duty: first(who) for duty, who in incident.duties.items()} == {
        "ao": "Avery",
        "ic": "Celia",
        "ds": "Elena",
    }
    assert (incident.form["medical"], incident.urgency) == ("diabetic", {"age": 1, "weather": 2})
    assert incident.groups["BRMRG"].report.counts == {"FTL": 2, "FTM": 3}
    assert incident.groups["TSAR"].unanswered.code == "333"
    [car] = incident.cars_at("en route")
    assert list(map(first, car.members)) == ["Noor", "Petra"]
    assert car.eta == datetime.fromisoformat("2026-03-17T18:45-04:00")
    assert incident.equipment[1].text == "a second litter"

    scene = incident.scene
    assert {number: task.stage for number, task in scene.tasks.items()} == {1: "field", 2: "people"}
    assert (scene.tasks[1].assignment, scene.tasks[1].difficulty) == ("Sweep the north ridge", 2)
    assert [registrant.name for registrant in scene.registrants.values()] == ["Dana Whitfield"]
    assert [report.point for report in scene.reports if report.clue] == [(38.5563, -78.3075)]
    assert {"checkin", "gdo_silent", "report_due", "equipment"} <= {due.kind for due in world.deadlines}
    assert {due.kind for due in world.deadlines} <= set(deadlines.ACTIONS)


async def test_no_stored_field_is_silently_dropped():
    async with open_database(DATABASE) as database, database.transaction(write=False) as connection:
        models = {key: await load_incident(connection, key) for key in (1, 2)}
        models[0] = (await load_snapshot(connection)).world().shared
    for key, state in query("SELECT id, state FROM incidents UNION ALL SELECT 0, state FROM net"):
        assert leaves(json.loads(state)) <= leaves(models[key].model_dump(mode="json"))
    for sql, reader in (("SELECT event FROM inbox", EVENT), ("SELECT message FROM pages", MESSAGE)):
        for (text,) in query(sql):
            assert leaves(json.loads(text)) <= leaves(
                json.loads(reader.dump_json(reader.validate_json(text)))
            )


async def test_the_search_carries_on_to_closing(conference):
    setup = Setup(set(Via), dict.fromkeys(CHAT, "#channel"))
    net = Scenario(Simulation(conference, DATABASE, STOPPED, setup))
    try:
        woken = await net.restart("5s")
        assert woken.to("Noor").saying("upper lot")
        assert net.responder("Otis", 2).status == "yes"
        assert (await net.wait("10m")).to("Elena").saying("TSAR")

        found = await net.say("Celia", "/callout find 1")
        assert found.code("444").people == {"Noor", "Petra"}
        held = await net.play(
            "Noor: home with Petra",
            "Celia: /callout task 1 debrief",
            "Celia: /callout base out Dana",
            *(f"{name}: home" for name in ("Imani", "Kira", "Celia")),
            "Elena: /callout close",
        )
        for out in ("Otis Greer", "1 person from BRMRG", "3 people from SMRG"):
            assert held.to("Elena").saying("Not closed").saying(out)
        closed = await net.play("Otis: home", "Gale: ack", "Lev: ack", "Elena: /callout close")
        assert {"Gale", "Lev"} <= closed.code("888").people
        for key, opening in ((1, "Lost child"), (2, "Overdue hiker")):
            record = await incident_data.load(
                net.simulation.engine.database, conference, key, net.simulation.now
            )
            filed = json.loads(document.encode(record))
            assert filed["state"] == "closed"
            assert opening in filed["log"][0]["text"]
    finally:
        await net.simulation.close()
