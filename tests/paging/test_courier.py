"""The courier's order, pace and retries, with a gateway that the test can hold or fail."""

import asyncio
import contextlib
from datetime import timedelta
from time import monotonic

import pytest

from bot.model.members import Via
from bot.model.messages import Message, Priority
from bot.outbox import delivery, queue
from bot.outbox.parcel import SendError
from bot.paging.courier import Courier
from bot.paging.gateway import Gateway, Rate
from bot.paging.pace import Pace
from tests.operations.site import query
from tests.process import until


class Line(Gateway):
    via = Via.SMS
    rate = Rate(1000, burst=1000)
    workers = 1
    timeout = 60

    def __init__(self):
        self.tried, self.times, self.errors = [], [], []
        self.open = asyncio.Event()
        self.open.set()

    async def send(self, parcel):
        self.tried.append(parcel.messages[0].text)
        self.times.append(monotonic())
        await self.open.wait()
        if self.errors:
            raise self.errors.pop(0)
        return f"ref{len(self.tried)}"


@pytest.fixture
def line():
    return Line()


async def page(net, name, text, priority=Priority.EVERYONE):
    engine = net.simulation.engine
    turn = engine.view()
    turn.setup.vias = {Via.SMS}
    turn.page([net.member(name)], Message(text), incident=None, priority=priority)
    async with engine.database.transaction() as connection:
        engine.announce(await queue.enqueue(connection, turn))


@contextlib.asynccontextmanager
async def carrying(net, line):
    courier = Courier(net.simulation.engine, line)
    task = asyncio.create_task(courier.run())
    try:
        yield courier
    finally:
        line.open.set()
        courier.stop()
        await task


async def test_the_most_urgent_goes_first_and_equals_go_in_the_order_queued(net, line):
    await page(net, "Noor", "first")
    await page(net, "Otis", "second")
    await page(net, "Gale", "role", Priority.ROLE)
    await page(net, "Rosa", "444", Priority.TURNAROUND)
    async with carrying(net, line):
        await until(lambda: len(line.tried) == 4)
    assert line.tried == ["444", "role", "first", "second"]


@pytest.mark.parametrize("urgent", [p for p in Priority if p <= Priority.TURNAROUND])
async def test_only_a_turn_around_or_worse_goes_while_every_worker_hangs(net, line, urgent):
    line.open.clear()
    await page(net, "Noor", "hangs")
    async with carrying(net, line):
        await until(lambda: line.tried)
        await page(net, "Gale", "role", Priority.ROLE)
        await page(net, "Rosa", "444", urgent)
        await until(lambda: len(line.tried) > 1)
        assert line.tried == ["hangs", "444"]


async def test_one_address_has_one_send_in_flight_so_its_messages_keep_their_order(net, line):
    line.workers = 4
    line.open.clear()
    for name, text in (("Noor", "GO"), ("Noor", "WAIT"), ("Otis", "other")):
        await page(net, name, text)
    async with carrying(net, line):
        await until(lambda: "other" in line.tried)
        assert line.tried == ["GO", "other"]
        line.open.set()
        await until(lambda: "WAIT" in line.tried)


async def test_what_goes_next_is_chosen_after_the_wait_for_the_pace(net, line):
    line.rate = Rate(20)
    line.open.clear()
    await page(net, "Noor", "first")
    await page(net, "Otis", "second")
    async with carrying(net, line):
        await until(lambda: line.tried)
        await page(net, "Gale", "role", Priority.ROLE)
        line.open.set()
        await until(lambda: len(line.tried) == 3)
    assert line.tried == ["first", "role", "second"]


@pytest.mark.parametrize("limit", ["cost", "address", "refusal"])
async def test_a_limit_holds_back_the_next_send(net, line, limit):
    if limit == "cost":
        line.rate, line.cost = Rate(30), lambda _: 3
    elif limit == "address":
        line.address_rate = lambda _: Rate(10)
    else:
        line.errors.append(SendError("slow down", retry_after=0.1))
    await page(net, "Noor", "first")
    await page(net, "Noor", "second")
    began = monotonic()
    async with carrying(net, line):
        await until(lambda: len(line.tried) == 2)
    assert line.times[1] - began >= 0.099


async def test_a_failing_send_waits_twice_as_long_each_time_up_to_a_minute(net, line):
    engine, waits = net.simulation.engine, []
    line.errors = [SendError("down")] * 8
    await page(net, "Noor", "page")
    courier = Courier(engine, line)
    while await courier.flush() and len(line.tried) <= 8:
        async with engine.database.transaction() as connection:
            waits.append(await delivery.next_due(connection, engine.clock()) - engine.clock().timestamp())
        assert courier.down == (len(waits) >= 3)
        net.simulation.now += timedelta(seconds=waits[-1])
    assert waits == [1, 2, 4, 8, 16, 32, 60, 60]
    assert not courier.down
    assert not await courier.flush()


async def test_a_permanent_failure_is_not_tried_again(net, line):
    line.errors = [SendError("no such number", permanent=True)]
    await page(net, "Noor", "page")
    courier = Courier(net.simulation.engine, line)
    await courier.flush()
    net.simulation.now += timedelta(minutes=5)
    assert not await courier.flush()


async def test_stopping_finishes_what_is_in_flight_and_leaves_the_rest_for_the_next_start(net, line):
    line.open.clear()
    await page(net, "Noor", "in flight")
    await page(net, "Otis", "waiting")
    async with carrying(net, line):
        await until(lambda: line.tried)
    assert line.tried == ["in flight"]
    assert (await net.restart()).people == {"Otis"}


async def test_a_send_whose_end_a_crash_hid_is_made_again(net, line):
    await page(net, "Noor", "page")
    now = net.simulation.now
    async with net.simulation.engine.database.transaction() as connection:
        assert await delivery.claim(connection, line, now, now, 1, (), Priority.ADMIN)
    assert (await net.restart()).people == {"Noor"}


async def test_a_gateway_that_cannot_pack_or_price_a_message_still_sends_it(net, line):
    line.fits = line.cost = lambda _: 1 / 0
    await page(net, "Noor", "first")
    await page(net, "Noor", "second")
    async with carrying(net, line):
        await until(lambda: line.tried == ["first", "second"])


async def claimed(net, line):
    now, began = net.simulation.now, net.simulation.now - timedelta(hours=1)
    async with net.simulation.engine.database.transaction() as connection:
        [parcel] = await delivery.claim(connection, line, now, began, 1, (), Priority.ADMIN)
    return parcel


async def timed_out(net, parcel):
    async with net.simulation.engine.database.transaction() as connection:
        await delivery.failed(connection, parcel, SendError("timed out"), net.simulation.now)
    net.simulation.now += timedelta(seconds=1)


def texts(parcel):
    return [message.text for message in parcel.messages]


def progress(net):
    sql = "SELECT message ->> 'text', progress FROM outbox JOIN pages ON pages.id = page"
    return dict(query(sql, path=net.simulation.path))


async def test_the_receipt_for_a_reply_retried_alone_does_not_deliver_the_go_that_failed_with_it(net, line):
    line.fits = lambda _: True
    await page(net, "Otis", "reply")
    await page(net, "Otis", "GO")
    together = await claimed(net, line)
    await timed_out(net, together)
    line.fits = lambda _: False
    alone = await claimed(net, line)
    assert (texts(together), texts(alone), alone.id) == (["reply", "GO"], ["reply"], together.id)

    await net.simulation.engine.receipt(alone.id)
    assert progress(net) == {"reply": "delivered", "GO": "queued"}
    assert await Courier(net.simulation.engine, line).flush()
    assert line.tried == ["GO"]


async def test_a_late_receipt_for_a_first_try_does_not_deliver_a_page_that_came_after_it(net, line):
    line.fits = lambda _: True
    await page(net, "Otis", "reply")
    first = await claimed(net, line)
    await timed_out(net, first)
    await page(net, "Otis", "GO")
    await timed_out(net, await claimed(net, line))

    await net.simulation.engine.receipt(first.id)
    assert progress(net) == {"reply": "delivered", "GO": "queued"}
    assert await Courier(net.simulation.engine, line).flush()
    assert line.tried == ["GO"]


def test_a_pace_allows_its_burst_then_its_rate_and_saves_up_no_more_than_the_burst():
    pace = Pace(Rate(2, burst=4), now=0)
    assert (pace.allowance(0), pace.rested(0)) == (4, True)
    pace.spend(5, now=0)
    assert (pace.allowance(0), pace.wait(0), pace.rested(2)) == (0, 1, False)
    assert (pace.allowance(1), pace.allowance(100), pace.rested(100)) == (1, 4, True)
