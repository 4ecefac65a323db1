import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

from bot.model.incident import Responder, Visit
from bot.model.log import Entry, Kind
from bot.model.members import Member, Roster
from bot.model.scene import Job, Registrant, SearcherMark, Stage, StageReached, Stay, Task
from bot.records.catalogue import FILES, SUBJECT_FILES
from tests.records.paperwork import PAPERWORK
from tests.records.reading import pages, read, record


def made(dossier, name):
    return read(name, FILES[name].render(dossier))


def changed(dossier):
    return replace(dossier, incident=dossier.incident.model_copy(deep=True))


def with_base(search):
    """The search, with a walk-in who went out on a task."""
    dossier = changed(search)
    start, end = dossier.incident.opened_at, dossier.incident.closed_at
    scene = dossier.incident.scene
    scene.registrants[1] = Registrant(
        name="Zoë Park",
        phone="+14345550177",
        organisation="Madison VFD",
        marks=[SearcherMark.EMT],
        stays=[Stay(since=start, until=end)],
    )
    scene.tasks[1] = Task(
        number=1,
        team="A",
        assignment="Ridge Trail to the summit",
        steps=[StageReached(at=start, stage=Stage.COMPLETE)],
        people={f"m{dossier.roster.named('Noor').id}": Job.LEADER, "w1": Job.SEARCHER},
    )
    return dossier


@pytest.mark.parametrize("name", PAPERWORK)
def test_the_subjects_details_are_in_the_alert_form_and_the_json_alone(search, name):
    content = str(made(search, name))
    assert ("warfarin" in content) == (name in SUBJECT_FILES)
    assert "DRILL" not in content


@pytest.mark.parametrize("name", [name for name in PAPERWORK if name != "incident.json"])
def test_a_drill_says_so_on_every_page_and_row(drill, name):
    content = FILES[name].render(drill)
    parts = pages(content) if name.endswith(".pdf") else [row["incident"] for row in read(name, content)]
    assert parts
    assert all("DRILL" in part for part in parts)


def test_the_log_has_every_entry_in_local_time(search):
    rows, printed = made(search, "dispatch-log.csv"), made(search, "dispatch-log.pdf")
    assert [row["text"] for row in rows] == [entry.text for entry in search.entries]
    assert (rows[0]["time"], rows[0]["by"]) == ("2026-03-14T17:20:00-04:00", "Avery Lindqvist")
    assert all(member.name in printed for member in search.roster)


def test_the_alert_form_prints_blank_fields_too_and_keeps_one_that_is_no_longer_configured(search):
    dossier = changed(search)
    dossier.incident.form["shoe"] = "size 9 Vibram"
    printed = made(dossier, "alert-form.pdf")
    assert all(field.label in printed for field in search.conference.alert_form)
    assert "Sgt. Łukasz Núñez" in printed
    assert made(dossier, "incident.json")["subject"]["form"]["shoe"] == "size 9 Vibram"


def test_the_211_lists_arrivals_walk_ins_and_those_who_turned_around(search):
    dossier = with_base(search)
    rows = {row["name"]: row for row in made(dossier, "ics-211.csv")}
    assert set(rows) == {"Zoë Park", "Celia Marchetti", "Noor Rahimi", "Otis Greer", "Rosa Delgado"}
    otis = rows["Otis Greer"]
    assert [otis[key][11:16] for key in ("departed", "check_in", "check_out", "home")] == [
        *("17:20", "17:35", "18:05", "18:20")
    ]
    assert (otis["leader"], otis["home_unit"], otis["contact"]) == ("Noor Rahimi", "BRMRG", "434-555-0116")
    assert (rows["Zoë Park"]["agency"], rows["Zoë Park"]["qualifications"]) == ("Madison VFD", "EMT")
    assert rows["Noor Rahimi"]["assignment"] == "team A"
    arrived, _, others = made(dossier, "ics-211.pdf").partition("did not check in")
    assert "Zoë Park" in arrived
    assert "Rosa Delgado" in others
    assert "Rosa Delgado" not in arrived


async def test_somebody_who_comes_back_the_next_day_checks_in_twice(net):
    await net.play(
        "Avery: /callout 333", "Noor: onscene", "wait 10m", "Noor: home", "wait 10m", "Noor: onscene"
    )
    rows = await record(net, "ics-211.csv")
    assert [(row["check_in"][11:16], row["check_out"][11:16]) for row in rows] == [
        ("17:20", "17:30"),
        ("17:40", ""),
    ]


async def test_the_214_has_activities_and_the_309_has_traffic(net):
    await net.play("Avery: /callout 333", "Noor: yes", "Avery: /callout log Sheriff wants dogs")
    activities = [row["activity"] for row in await record(net, "ics-214.csv")]
    traffic = await record(net, "ics-309.csv")
    assert "Sheriff wants dogs" in activities
    assert not any(activity.startswith("333") for activity in activities)
    assert "Sheriff wants dogs" not in [row["message"] for row in traffic]
    assert ("Noor Rahimi", "Dispatch") in [(row["from"], row["to"]) for row in traffic]
    assert any(row["from"] == "Avery Lindqvist" and "Noor Rahimi" in row["to"] for row in traffic)


async def test_a_formula_in_somebodys_words_stays_text_in_a_spreadsheet(net):
    await net.play("Avery: /callout 333", 'Avery: /callout log =SUM(A1,"x")')
    assert (await record(net, "dispatch-log.csv"))[-1]["text"] == '\'=SUM(A1,"x")'


def test_four_hundred_members_all_appear(search):
    dossier = changed(search)
    start, end = dossier.incident.opened_at, dossier.incident.closed_at
    many = [Member(f"Søren N{n}x", "TSAR", "FTM", id=1000 + n) for n in range(400)]
    for member in many:
        visits = [Visit(place="on scene", at=start), Visit(place="home", at=end)]
        dossier.incident.responders[member.id] = Responder(visits=visits)
    page = Entry(start, 1, Kind.PAGE, "", "333 to all", ", ".join(member.name for member in many))
    dossier = replace(dossier, roster=Roster([*search.roster, *many]), entries=[page])
    for name in ("ics-211.pdf", "after-action.pdf", "dispatch-log.pdf"):
        assert len(set(re.findall(r"N\d+x", made(dossier, name)))) == 400
    assert "400 members" in made(dossier, "ics-309.pdf")


def test_the_json_gives_names_and_tasks(search):
    document = made(with_base(search), "incident.json")
    assert (document["format"], document["version"], document["state"]) == ("callout-incident", 1, "closed")
    assert document["ending"]["time"] == "2026-03-14T18:05:00-04:00"
    assert ["Noor Rahimi", "Otis Greer"] in [car["members"] for car in document["cars"]]
    assert document["tasks"][0]["people"] == [
        {"name": "Noor Rahimi", "job": "leader"},
        {"name": "Zoë Park", "job": "searcher"},
    ]


async def test_the_json_holds_no_link_secret_or_address(net):
    await net.play("Avery: /callout 333", "Avery: /board", "Avery: /callout export")
    content = json.dumps(await record(net, "incident.json"))
    secret = net.simulation.engine.view().shared.secret
    assert not any(word in content for word in (secret, "example.org", "U0000", "snpp://"))


def test_every_key_of_the_json_is_documented(search):
    def keys(value):
        if isinstance(value, list):
            return {key for item in value for key in keys(item)}
        if not isinstance(value, dict):
            return set()
        configured = ("alert_form", "form", "counts", "urgency")
        return set(value) | keys([item for key, item in value.items() if key not in configured])

    manual = (Path(__file__).parents[2] / "docs" / "records.md").read_text(encoding="utf-8")
    assert {
        key for key in keys(made(with_base(search), "incident.json")) if f"`{key}`" not in manual
    } == set()
