"""The engine's transactions, the order of its inbox, and what it does when storing fails."""

import asyncio
import contextlib
import sqlite3
from datetime import timedelta

import pytest

from bot.engine import backlog
from bot.model.events import Said
from bot.model.members import Via
from bot.model.readings import Status
from bot.outbox import queue
from bot.protocol.views import board
from bot.store import database, inbox
from bot.store.database import StoreError, open_database, rows
from tests.rules.cast import CALLOUT, DSS, EVERYONE, GOING

TABLES = ("net", "incidents", "deadlines", "log", "pages", "outbox", "inbox")


def read(path, sql):
    """Through a connection of its own, so only what is committed shows."""
    with contextlib.closing(sqlite3.connect(path)) as connection:
        return connection.execute(sql).fetchall()


def everything(net):
    return {table: read(net.simulation.path, f"SELECT * FROM {table}") for table in TABLES}


async def store(net, *steps):
    """Acknowledged, and not yet acted on. `Celia/sms: yes` names a route."""
    for step in steps:
        who, _, text = step.partition(": ")
        name, _, via = who.partition("/")
        member = net.member(name)
        via = Via(via) if via else next(via for via in Via if member.address(via))
        await net.simulation.engine.submit(Said(via=via, address=member.address(via), text=text), None)


def note(key):
    return lambda connection: rows(connection, "INSERT INTO adapter_notes VALUES (?, '')", key)


async def disk_full(*_, **__):
    raise sqlite3.OperationalError("database or disk is full")


@pytest.fixture
async def durable(tmp_path):
    async with open_database(tmp_path / "callout.db") as opened:
        yield opened


def notes(durable):
    return [key for (key,) in read(durable.path, "SELECT key FROM adapter_notes ORDER BY rowid")]


class TestWrites:
    async def test_that_wait_together_share_one_commit_and_keep_their_order(self, durable):
        statements, keys = [], [str(number) for number in range(50, 0, -1)]
        async with durable.transaction() as connection:
            assert [tuple(row) for row in await rows(connection, "PRAGMA synchronous")] == [(2,)]
        await connection.set_trace_callback(statements.append)
        await asyncio.gather(*(durable.write(note(key)) for key in keys))
        assert statements.count("COMMIT") == 1
        assert notes(durable) == keys

    async def test_return_only_once_they_are_committed(self, durable):
        async def write_and_look(number):
            await asyncio.sleep(number / 2000)
            await durable.write(note(str(number)))
            return str(number) in notes(durable)

        assert all(await asyncio.gather(*map(write_and_look, range(40))))

    async def test_are_not_undone_by_a_neighbour_that_raises_halfway(self, durable):
        async def halfway(connection):
            await note("half")(connection)
            raise ValueError

        writes = [durable.write(work) for work in (note("a"), halfway, note("b"))]
        assert isinstance((await asyncio.gather(*writes, return_exceptions=True))[1], ValueError)
        assert notes(durable) == ["a", "b"]

    async def test_are_all_refused_when_the_disk_fails_under_any_of_them(self, durable):
        writes = [durable.write(work) for work in (note("a"), disk_full, note("b"))]
        assert {type(o) for o in await asyncio.gather(*writes, return_exceptions=True)} == {StoreError}
        await durable.write(note("later"))
        assert notes(durable) == ["later"]

    async def test_go_on_when_one_caller_gives_up(self, durable):
        impatient, patient = (asyncio.create_task(durable.write(note(key))) for key in "ab")
        await asyncio.sleep(0)
        impatient.cancel()
        await patient
        assert "b" in notes(durable)

    async def test_wait_for_another_programs_lock_without_stopping_the_event_loop(self, durable):
        with contextlib.closing(sqlite3.connect(durable.path, isolation_level=None)) as other:
            other.execute("BEGIN IMMEDIATE")
            write = asyncio.create_task(durable.write(note("a")))
            await asyncio.sleep(0.03)
            assert not write.done()
        await write
        assert notes(durable) == ["a"]

    async def test_give_up_on_a_lock_that_stays(self, durable, monkeypatch):
        monkeypatch.setattr(database, "LOCKED_SECONDS", 0)
        with contextlib.closing(sqlite3.connect(durable.path, isolation_level=None)) as other:
            other.execute("BEGIN IMMEDIATE")
            with pytest.raises(StoreError, match="locked"):
                await durable.write(note("a"))

    @pytest.mark.parametrize("turns", range(1, 5))
    async def test_follow_a_transaction_that_was_cancelled_at_any_point(self, durable, turns):
        async def transact():
            async with durable.transaction() as connection:
                await note("a")(connection)
                await asyncio.sleep(0)
                await note("b")(connection)

        task = asyncio.create_task(transact())
        for _ in range(turns):
            await asyncio.sleep(0)
        write = asyncio.create_task(durable.write(note("c")))
        while task.cancel():  # noqa: ASYNC110
            await asyncio.sleep(0)
        await write
        assert notes(durable) in (["c"], ["a", "b", "c"])


async def test_a_repeated_key_is_stored_once_even_within_one_commit(net):
    said = Said(via="slack", address=net.member("Avery").slack, text="/callout 333")
    stored = await asyncio.gather(*(net.simulation.engine.submit(said, "key") for _ in range(3)))
    assert stored == [True, False, False]


@pytest.mark.parametrize("step", [(queue, "enqueue"), (inbox, "finish")], ids=["pages", "inbox row"])
async def test_a_disk_that_fails_late_in_a_turn_changes_nothing_and_the_turn_is_run_again(
    net, monkeypatch, step
):
    await store(net, CALLOUT, "Noor: yes")
    before = everything(net)
    with monkeypatch.context() as patch:
        patch.setattr(*step, disk_full)
        with pytest.raises(StoreError):
            await net.simulation.engine.drain()
    assert everything(net) == before
    assert net.incident() is None

    out = await net.wait("1s")
    assert out.code("333").people >= EVERYONE - {"Noor"}
    assert net.responder("Noor").status is Status.YES
    assert net.incident(2) is None


async def test_a_refusal_undoes_none_of_the_turns_that_share_its_commit(net, monkeypatch):
    monkeypatch.setattr("bot.engine.engine.SLICE_SECONDS", 60)
    await store(net, CALLOUT, "Noor: yes", "Otis: /callout 7-find 1", "Rosa: no")
    assert (await net.wait("1s")).to("Otis").saying("no incident 7")
    await net.restart()
    assert [net.responder(name).status for name in ("Noor", "Rosa")] == [Status.YES, Status.NO]


async def test_what_was_acknowledged_before_a_crash_is_acted_on_after_it(net):
    await store(net, CALLOUT)
    assert (await net.restart()).code("333").people == EVERYONE


async def test_an_answer_that_is_stored_stops_the_nag_that_is_due(net):
    await net.play(CALLOUT)
    await store(net, "Farid: /callout take ds")
    assert not (await net.restart("5m")).code("106")


async def test_a_board_that_a_crash_left_behind_is_brought_up_to_date(net):
    await net.play(CALLOUT, "wait 10s")
    celia = Said(via="slack", address=net.member("Celia").slack, text="/callout take ic")
    await net.simulation.engine.converse(celia, "key")
    assert "IC WANTED" in net.board
    await net.restart()
    assert "IC Celia" in net.board


async def test_a_board_that_cannot_be_drawn_stops_no_page_and_is_reported(net, monkeypatch):
    monkeypatch.setattr(board, "post", lambda *_: 1 / 0)
    sent = await net.simulation.say("Avery", "/callout 333 Overdue hiker")
    assert len({message.to for message in sent if message.code == "333"} - {"#channel"}) == len(EVERYONE)
    assert "Wade Ferris" in {message.to for message in sent if "could not be drawn" in message.text}


async def test_a_clock_that_starts_in_the_past_and_is_then_put_right_leaves_deadlines_as_they_were(net):
    await net.play(CALLOUT, "wait 1m")
    net.simulation.now -= timedelta(days=400)
    assert not await net.restart()
    net.simulation.now += timedelta(days=400)
    assert not await net.wait("30s")
    assert (await net.wait("4m")).code("106").people == DSS


class TestAFind:
    LINE = ("Rosa: yes",) * backlog.LONG_LINE

    @staticmethod
    async def order(net, *steps):
        await store(net, *steps)
        line = backlog.Backlog()
        async with net.simulation.engine.database.transaction() as connection:
            await line.refill(connection, net.simulation.engine.roster)
        return [line.take().event.text for _ in steps]

    @pytest.mark.parametrize("find", ["/callout find 1", "/callout 2-441", "/callout suspend", "123456"])
    async def test_passes_a_long_line_of_answers(self, net, find):
        order = await self.order(net, *self.LINE, "Noor: /avail no", f"Celia: {find}", "Otis: /board")
        assert (order[0], order[-2:]) == (find, ["/avail no", "/board"])

    async def test_waits_its_turn_in_a_short_line(self, net):
        assert (await self.order(net, "Rosa: yes", "Celia: /callout find 1"))[0] == "yes"

    async def test_passes_no_command_and_nothing_that_their_senders_said_before_on_any_route(self, net):
        steps = ("Avery: no", "Avery: /callout 333", "Celia/sms: take", "Celia: /callout find 1")
        order = await self.order(net, *self.LINE, *steps)
        assert order[:4] == [step.partition(": ")[2] for step in steps]

    async def test_still_turns_around_a_driver_whose_departure_it_passed(self, net):
        await net.play(*GOING)
        await store(net, *self.LINE, "Noor: enroute", "Celia: /callout find 1")
        assert (await net.wait("1s")).code("444").people == {"Noor"}
        assert not read(net.simulation.path, "SELECT id FROM inbox WHERE state != 'done'")
