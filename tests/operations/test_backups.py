"""Backups, their rotation, and restoring one."""

import contextlib
import os
import shutil
import sqlite3
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from bot.errors import UserError
from bot.model.events import Said
from bot.model.members import Via
from bot.operations import copies
from bot.operations.backups import Backups
from bot.operations.housekeeping import Housekeeper
from bot.operations.lock import sole_use
from bot.operations.restore import restore
from bot.store import notes
from tests.operations.site import DATABASE, query, services_of
from tests.paging.gateways.service import store_roster
from tests.process import callout
from tests.rules.cast import AT_BASE

NOW = datetime(2026, 3, 14, 12, tzinfo=UTC)
BACKUP = Path("kept.db")


async def test_a_backup_neither_waits_for_a_writer_nor_takes_its_unfinished_work(net):
    await net.say("Avery", "/callout 333 Overdue hiker")
    async with net.simulation.engine.database.transaction() as connection:
        await connection.execute("DELETE FROM deadlines")
        copies.back_up(net.simulation.path, BACKUP)
    assert query("SELECT count(*) > 0 FROM deadlines", path=BACKUP) == [(1,)]
    assert query("SELECT state ->> 'title' FROM incidents", path=BACKUP) == [("Overdue hiker",)]
    assert [path.name for path in Path().iterdir()] == ["kept.db"]  # noqa: ASYNC240
    assert os.name != "posix" or BACKUP.stat().st_mode & 0o077 == 0  # noqa: ASYNC240


async def test_backups_are_made_hourly_and_not_more_often(net):
    services = services_of(net)
    for minutes in (0, 30, 31, 5):
        net.simulation.now += timedelta(minutes=minutes)
        # A new one each time, as after a restart.
        await Housekeeper(services).round()
    assert [f"{at:%H:%M}" for at in Backups(services.settings).scheduled()] == ["22:21", "21:20"]


async def test_backups_can_be_turned_off(net):
    services = services_of(net, CALLOUT_BACKUP_HOURS=0)
    await Housekeeper(services).round()
    assert not Backups(services.settings).scheduled()


def crowded(net):
    backups = Backups(services_of(net).settings)
    backups.folder.mkdir()
    for hours in range(1, 24 * 6):
        backups.path(NOW - timedelta(hours=hours)).touch()
    return backups


def test_the_newest_six_are_kept_with_the_last_of_each_day_and_nobody_elses_files(net):
    backups = crowded(net)
    others = [backups.path(NOW - timedelta(days=90), manual=True), backups.folder / "2020-01-01-000000Z.db"]
    for path in others:
        path.touch()
    backups.make(NOW, days=3)
    kept = [f"{at:%d %H}" for at in backups.scheduled()]
    assert kept == ["14 12", "14 11", "14 10", "14 09", "14 08", "14 07", "13 23", "12 23"]
    assert all(path.exists() for path in others)


def test_a_clock_years_ahead_neither_clears_the_backups_nor_puts_off_later_ones(net):
    backups = crowded(net)
    backups.make(NOW + timedelta(days=3650), days=14)
    assert len({at.date() for at in backups.scheduled()}) == 8
    assert backups.due(NOW, timedelta(hours=1))


async def test_a_failing_backup_is_reported_once_a_day_and_retried(net):
    Path("backups").touch()  # noqa: ASYNC240
    services = services_of(net)
    housekeeper, told = Housekeeper(services), []
    for _ in range(3):
        await housekeeper.round()
        told += (await net.wait("70m")).saying("not being backed up")
    assert [message.to for message in told] == ["Wade Ferris"]
    Path("backups").unlink()  # noqa: ASYNC240
    await housekeeper.round()
    assert Backups(services.settings).scheduled()


def test_a_backup_does_not_take_the_last_of_the_disk_or_rotate_when_it_fails(net, monkeypatch):
    backups = crowded(net)
    monkeypatch.setattr(copies, "SPARE_BYTES", shutil.disk_usage(".").total)
    with pytest.raises(UserError, match="nearly full"):
        backups.make(NOW, days=1)
    assert len(list(backups.folder.iterdir())) == 24 * 6 - 1


async def restored(net, conference):
    """Stop the bot, restore BACKUP over its database, and return what it sends on starting."""
    await net.simulation.close()
    done = await restore(BACKUP, net.simulation.path, conference, net.simulation.now)
    return done, await net.restart()


async def test_a_restored_search_pages_nobody_again_and_dispatch_is_told_to_resume_it(net, conference):
    await net.play("Avery: /callout 333 Overdue hiker", "Elena: take ds", "Noor: enroute eta 1845")
    engine = net.simulation.engine
    await notes.remember(engine.database, "twilio/position/", {"+14345550100": "{}"})
    await engine.submit(Said(via=Via.SLACK, address="U00000001", text="/callout 333 new Second"), "k")
    copies.back_up(net.simulation.path, BACKUP)
    await net.wait("20m")

    done, sent = await restored(net, conference)
    assert (done.live, done.unread, done.as_of) == ([1], 1, "Sat 14 Mar 2026 17:20")
    assert done.unsent > 10
    assert sent.people == sent.saying("/callout resume").people == {"Elena", "Wade"}
    assert not await net.wait("4h")
    assert net.responder("Noor").place == "en route"
    assert not await notes.recall(net.simulation.engine.database, "twilio/")
    assert (await net.play("Elena: /callout resume", "wait 1s")).to("Noor")


@pytest.mark.parametrize("search", [(), (*AT_BASE, "Otis: enroute")], ids=["on no search", "on a search"])
@pytest.mark.parametrize("backup_has_it", [True, False])
async def test_an_open_emergency_rings_on_after_a_restore(net, conference, search, backup_has_it):
    await net.play(*search, *["Otis: sos in a ditch"] * backup_has_it)
    copies.back_up(net.simulation.path, BACKUP)
    await net.play(*["Otis: sos in a ditch"] * (not backup_has_it), "wait 30s")

    done, sent = await restored(net, conference)
    assert "EMERGENCY still open" in done.emergencies
    assert "Otis Greer (434-555-0116)" in done.emergencies
    assert "Avery" in sent.saying("in a ditch").via("voice").people
    assert (await net.wait("2m")).saying("in a ditch")
    assert (await net.say("Avery", "ack")).to("Otis").saying("has your emergency")


async def test_each_emergency_that_one_officer_radioed_in_is_restored(net, conference):
    await net.play(*AT_BASE, "Quinn: onscene with Rosa")
    for number, name in ((1, "Quinn"), (2, "Rosa")):
        await net.play("Celia: /callout task new Ridge", f"Celia: /callout task {number} go {name}")
    copies.back_up(net.simulation.path, BACKUP)
    await net.play("Celia: /callout radio A mayday", "Celia: /callout radio B mayday")
    await restored(net, conference)
    assert [emergency.team for emergency in net.incident().emergencies] == ["A", "B"]


async def test_an_emergency_that_cannot_be_restored_is_named(net, conference):
    copies.back_up(net.simulation.path, BACKUP)
    query("DELETE FROM members WHERE name = 'Otis Greer'", path=BACKUP)
    await net.say("Otis", "sos in a ditch")
    done, sent = await restored(net, conference)
    assert "Ring Otis Greer (434-555-0116) now" in done.emergencies
    assert sent.saying("EMERGENCY NOT RESTORED").people == {"Wade"}


async def test_restoring_over_an_unreadable_database_says_that_emergencies_are_unknown(net, conference):
    copies.back_up(net.simulation.path, BACKUP)
    DATABASE.write_bytes(b"\xff" * 20000)
    done = await restore(BACKUP, DATABASE, conference, NOW)
    assert "any emergency raised since the backup is unknown" in done.emergencies
    assert done.aside.read_bytes() == b"\xff" * 20000


async def test_a_button_for_an_emergency_that_the_backup_missed_fits_no_later_one(net, conference):
    copies.back_up(net.simulation.path, BACKUP)
    await net.say("Otis", "sos in a ditch")
    old = (await net.say("Avery", "ack")).button("It is over")
    await net.say("Avery", old)
    await restored(net, conference)
    await net.say("Noor", "sos ladder")
    taken = await net.say("Avery", "ack")
    assert not (await net.say("Avery", old)).to("Noor")
    assert (await net.say("Avery", taken.button("It is over"))).to("Noor").saying("closed your emergency")


async def test_unread_words_are_still_chased_after_a_restore_and_nothing_can_be_undone(net, conference):
    await net.play(*AT_BASE, "Otis: enroute", "Otis: the bridge has a cone on it")
    copies.back_up(net.simulation.path, BACKUP)
    await restored(net, conference)
    await net.say("Otis", "undo")
    assert net.responder("Otis").place == "en route"
    assert (await net.wait("10m")).to("Farid").via("voice").saying("a cone")


async def test_a_button_from_an_incident_that_the_backup_missed_fits_no_later_one(net, conference):
    copies.back_up(net.simulation.path, BACKUP)
    lost = await net.say("Avery", "/callout 333 Overdue hiker")
    _, sent = await restored(net, conference)
    assert not sent
    await net.say("Avery", "/callout 222 Flood")
    await net.say("Noor", f"/callout {lost.to('Noor')[0].message.buttons[0].command}")
    assert net.responder("Noor").status is None


async def test_the_old_database_is_kept_with_what_a_crash_left_in_its_log(net, conference):
    copies.back_up(net.simulation.path, BACKUP)
    await net.say("Avery", "/callout 333 Overdue hiker")
    for ending in ("", "-wal"):
        shutil.copy(copies.beside(net.simulation.path, ending), copies.beside(DATABASE, ending))
    done = await restore(BACKUP, DATABASE, conference, NOW)
    assert query("SELECT count(*) FROM incidents") == [(0,)]
    assert query("SELECT count(*) FROM incidents", path=done.aside) == [(1,)]


def scribble(path):
    with path.open("r+b") as file:
        file.seek(4096)
        file.write(b"\xff" * 20000)


def foreign(path):
    path.unlink()
    with contextlib.closing(sqlite3.connect(path)) as connection:
        connection.execute("CREATE TABLE recipes (name)")


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (Path.unlink, "no file"),
        (lambda path: path.write_bytes(b""), "not a Callout database"),
        (lambda path: path.write_text("name,group\n" * 100), "not a Callout database"),
        (lambda path: path.write_bytes(path.read_bytes()[:30000]), "damaged"),
        (scribble, "damaged"),
        (foreign, "not a Callout database"),
        (lambda path: query("PRAGMA user_version = 99", path=path), "^kept.db was written by a newer"),
        (lambda path: query("UPDATE net SET state = '[]'", path=path), "cannot be read"),
    ],
)
async def test_a_bad_backup_is_refused_and_the_database_left_alone(conference, spoil, said):
    await store_roster(conference)
    copies.back_up(DATABASE, BACKUP)
    spoil(BACKUP)
    with pytest.raises(UserError, match=said):
        await restore(BACKUP, DATABASE, conference, NOW)
    assert query("SELECT count(*) FROM members") == [(24,)]
    assert set(os.listdir()) <= {"callout.db", "callout.db.lock", "kept.db"}  # noqa: PTH208


async def test_the_commands_carry_a_roster_to_a_new_host_but_not_under_a_running_bot(conference):
    await store_roster(conference)
    assert callout("backup", BACKUP).returncode == 0
    again = callout("backup", DATABASE)
    assert (again.returncode, "exists already" in again.stderr) == (1, True)
    with sole_use(Path("new.db")):
        refused = callout("restore", BACKUP, CALLOUT_DB="new.db")
    assert (refused.returncode, "already running" in refused.stderr) == (1, True)
    assert "24 members" in callout("restore", BACKUP, CALLOUT_DB="new.db").stdout
    assert query("SELECT * FROM members", path="new.db") == query("SELECT * FROM members")


def test_backing_up_no_database_says_so_and_creates_none():
    with pytest.raises(UserError, match="Check CALLOUT_DB"):
        copies.back_up(DATABASE, BACKUP)
    assert not list(Path().iterdir())
