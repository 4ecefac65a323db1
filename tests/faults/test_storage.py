"""The real process with a disk that is full, or a database that another program has locked."""

import asyncio
import contextlib
import resource
import sqlite3

import pytest

from bot.model.members import Via
from bot.operations import outage_alarm
from bot.outbox.parcel import SendError
from tests.faults.rig import DATABASE, Rig, query, quiet
from tests.process import until
from tests.rules.cast import AOS, STAFFED


@contextlib.contextmanager
def full_disk(rig, room=0):
    """No file of the bot's may grow past its write-ahead log's present size, and `room` more."""
    if not hasattr(resource, "prlimit"):
        pytest.skip("needs Linux")
    pid, log = rig.server.process.pid, DATABASE.with_name(f"{DATABASE}-wal")
    before = resource.prlimit(pid, resource.RLIMIT_FSIZE)
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (log.stat().st_size + room, before[1]))
    try:
        yield
    finally:
        resource.prlimit(pid, resource.RLIMIT_FSIZE, before)


@contextlib.contextmanager
def locked_database(rig):
    with contextlib.closing(sqlite3.connect(DATABASE, isolation_level=None, timeout=30)) as other:
        other.execute("BEGIN IMMEDIATE")
        yield


async def slack_command(rig):
    delivery = await rig.slack.command(rig.members["Celia"].slack, "/callout find 1")
    if delivery.acknowledged:
        assert "not recorded" in delivery.answer["text"]
    else:
        await rig.sees("Celia", "not recorded")


async def slack_button(rig):
    noor = rig.members["Noor"].slack
    page = await rig.slack.sees(noor, "333 Full callout")
    assert not (await rig.slack.press(noor, page, "I can go")).acknowledged
    await rig.sees("Noor", "not recorded")


async def slack_message(rig):
    assert not (await rig.slack.dm(rig.members["Rosa"].slack, "yes")).acknowledged
    await rig.sees("Rosa", "cannot write to my database")


async def slack_form(rig):
    delivery = await rig.slack.submit(rig.members["Avery"].slack, weather="Sleet")
    if delivery.acknowledged:
        assert delivery.answer["response_action"] == "errors"
    else:
        await rig.sees("Avery", "not recorded")


async def telegram_message_and_button(rig):
    mina = rig.members["Mina"].telegram
    update = rig.telegram.say(rig.members["Silas"].telegram, "yes")
    rig.telegram.press(mina, rig.telegram.to(mina, "333 Full callout")[0], "On it")
    await rig.sees("Silas", "cannot save that")
    assert "cannot save that" in (await until(lambda: rig.telegram.answers))[0]
    assert update in rig.telegram.pending


async def text(rig):
    [told] = (await rig.twilio.text(rig.members["Otis"].phone, "Y")).answer.messages
    assert "could not save your text" in told


async def key_press(rig):
    call = await rig.twilio.dial(rig.members["Tess"].phone)
    assert "could not record that" in (await rig.twilio.press(call, 1)).heard


async def agency_alert(rig):
    status, body = await rig.alert(text="Lost child", id="7")
    assert status == 503
    assert "Nobody was paged" in body


CHANNELS = (
    slack_command,
    slack_button,
    slack_message,
    slack_form,
    telegram_message_and_button,
    text,
    key_press,
    agency_alert,
)


@pytest.mark.parametrize(("fault", "mode"), [(full_disk, "socket"), (locked_database, "http")])
async def test_every_sender_is_told_that_nothing_was_stored_and_the_bot_recovers_by_itself(fault, mode):
    async with Rig(mode) as rig:
        # Slack sends no refusal over a socket, so waiting longer for one would prove nothing.
        rig.slack.patience = 3 if mode == "socket" else 20
        rig.server.settings["TWILIO_POLL_SECONDS"] = 0.05
        await rig.server.start()
        await rig.tell("Avery", "/callout 333 Overdue hiker")
        await rig.tell("Celia", "/callout take ic")
        await rig.tell("Avery", "/callout form")
        await quiet()

        with fault(rig):
            # Twilio hangs up after 15 s, and a later apology would reach nobody.
            async with asyncio.timeout(15):
                await asyncio.gather(*(channel(rig) for channel in CHANNELS))
            assert not query("SELECT 1 FROM pages WHERE code IN ('441', '100')")

        # What the providers keep is read without anybody repeating it.
        await rig.slack.retry_events()
        for name in ("Rosa", "Silas", "Otis"):
            await rig.sees(name, "Recorded: available")
        assert not rig.got("Noor", "Recorded")
        assert (await rig.alert(text="Lost child", id="7"))[0] == 202
        await rig.sees("Wade", "Lost child")
        await rig.tell("Celia", "/callout 1-find 1")
        await rig.sees("Otis", "441")
        assert (await rig.get("/healthz"))[0] == 200
        assert "Traceback" not in rig.server.log


async def test_what_fits_on_the_disk_when_its_pages_do_not_is_not_left_in_silence():
    async with Rig() as rig:
        await rig.server.start()
        await quiet()
        # Room for two small rows and a late write from start-up, and not for a callout.
        with full_disk(rig, room=18 * 4096):
            await rig.tell("Avery", "/callout 333 Overdue hiker")
            assert (await rig.alert(agency="VDEM", text="Lost child", phone="434-555-0177"))[0] == 202
            await rig.sees("Avery", "Nobody has been paged")
            for officer in AOS:
                assert "434-555-0177" in (await rig.sees(officer, "VDEM asks for help: Lost child"))[0]
            assert not rig.got("Otis")
        await rig.sees("Otis", "333 Full callout")
        await rig.sees("Wade", "100 Alert officer")
        assert len(rig.got("Avery", "Nobody has been paged")) == 1


async def test_the_administrator_and_dispatch_hear_once_of_a_lasting_fault_and_of_its_end(net, monkeypatch):
    await net.play(*STAFFED)
    simulation, problems = net.simulation, ["the database cannot be written"]
    simulation.failing[Via.SLACK, net.member("Wade").slack] = SendError("down")
    gateways = [courier.gateway for courier in simulation._couriers]
    line = outage_alarm.OutageAlarm(simulation.engine, gateways, lambda: problems)

    async def told():
        await line.round()
        await line.round()
        return await net.wait("1s")

    assert not await told()
    monkeypatch.setattr(outage_alarm, "UNWELL_SECONDS", 0)
    alarms = (await told()).saying("cannot be written")
    assert sorted((m.to, m.via) for m in alarms) == [("Farid Haddad", "slack"), ("Wade Ferris", "sms")]
    assert not await told()
    problems.clear()
    assert len((await told()).saying("working again")) == 2
