import asyncio
import json
import os
import stat
from pathlib import Path

import pytest

from bot.records import filing, render_process
from bot.records.filing import Clerk
from tests.records.paperwork import PAPERWORK
from tests.records.reading import dossier_of, read

ROOT = Path("records")
FOLDER = ROOT / "2026-03-14-1720-incident-1"
CLOSED = (
    "Avery: /callout 111 Overdue hiker",
    "Avery: /callout form medical=warfarin",
    "Avery: /callout close",
)
ACCEPTED = (
    "Avery: /callout 333 Overdue hiker",
    "Noor: /callout onscene",
    "Avery: /callout find 1",
    "Noor: /callout homeward",
    "Gale: /callout accept",
    "Avery: /callout close",
)


def clerk(net):
    return Clerk(net.simulation.engine, ROOT)


def filed(name):
    return read(name, (FOLDER / name).read_bytes())


async def waiting(net):
    return await filing.unfiled(net.simulation.engine.database)


async def mark_all_filed(net):
    for incident_id, edition in (await waiting(net)).items():
        await filing.mark_filed(net.simulation.engine.database, incident_id, edition)


async def test_an_incident_that_closed_just_before_a_crash_is_filed_once_for_its_owner_alone(net):
    await net.play(*CLOSED)
    await net.restart()
    await clerk(net).file_what_is_due()
    assert {path.name for path in FOLDER.iterdir()} == set(PAPERWORK)
    assert {stat.S_IMODE(path.stat().st_mode) for path in FOLDER.iterdir()} == {0o600}
    assert {stat.S_IMODE(path.stat().st_mode) for path in (ROOT, FOLDER)} == {0o700}
    await net.restart()
    assert await waiting(net) == {}


async def test_a_late_homecoming_is_filed_again(net):
    await net.play(*ACCEPTED)
    await mark_all_filed(net)
    await net.play("wait 30m", "Noor: /callout home")
    await clerk(net).file_what_is_due()
    assert filed("ics-211.csv")[0]["home"] == "2026-03-14T17:50:00-04:00"


async def test_a_reopened_incident_waits_until_it_closes_again(net):
    await net.play(*ACCEPTED)
    await mark_all_filed(net)
    await net.wait("80m")
    assert net.incident().open
    assert await waiting(net) == {}
    await net.play("Noor: /callout home", "Avery: /callout close")
    assert list(await waiting(net)) == [1]


async def test_an_incident_archived_during_a_long_outage_is_still_filed_and_then_left_alone(net):
    await net.play(*CLOSED)
    await net.restart(after="5d")
    assert list(await waiting(net)) == [1]
    await mark_all_filed(net)
    await net.wait("3d")
    assert await waiting(net) == {}


async def test_the_administrator_is_told_once_when_filing_fails_and_it_is_tried_again(net):
    await asyncio.to_thread(ROOT.touch)
    await net.play(*CLOSED)
    persistent = clerk(net)
    await persistent.file_what_is_due()
    told = (await net.wait("2h")).saying("not filed")
    assert told.people == {"Wade"}
    assert str(FOLDER) in told.text
    await persistent.file_what_is_due()
    assert not (await net.wait("10m")).saying("not filed")
    await asyncio.to_thread(ROOT.unlink)
    await persistent.file_what_is_due()
    assert filed("incident.json")["state"] == "closed"


async def test_erased_subject_details_leave_the_folder_and_do_not_come_back(net):
    await net.play(*CLOSED)
    engine = net.simulation.engine
    filing.write(
        FOLDER, dict.fromkeys(("alert-form.pdf", "alert-form.csv", ".incident.json.draft"), b"warfarin")
    )
    await filing.refile(engine.database, engine.conference, ROOT, 1, engine.clock(), erase_subject=True)
    await clerk(net).file_what_is_due()
    assert {path.name for path in FOLDER.iterdir()} == set(PAPERWORK) - {"alert-form.pdf", "alert-form.csv"}
    assert filed("incident.json")["subject"] is None
    assert "warfarin" not in json.dumps(filed("incident.json"))


def test_a_full_disk_leaves_the_earlier_file_whole(monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    filing.write(FOLDER, {"log.csv": b"earlier"})
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(filing.FilingError, match="No space left"):
        filing.write(FOLDER, {"log.csv": b"later"})
    assert [path.read_bytes() for path in FOLDER.iterdir()] == [b"earlier"]


async def test_a_fault_in_rendering_is_reported_without_anybodys_words(net):
    await net.play(*CLOSED)
    with pytest.raises(render_process.RenderError) as caught:
        await render_process.render(await dossier_of(net), ["warfarin"])
    assert "KeyError" in caught.value.frames
    assert "warfarin" not in f"{caught.value} {caught.value.frames}"
