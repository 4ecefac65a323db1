"""Clocks that jump, and days of downtime."""

from datetime import timedelta

import pytest

from bot.model.members import Via
from bot.outbox.parcel import SendError
from tests.rules.cast import CALLOUT, DSS, GOING

ON_THE_ROAD = (*GOING, "Noor: enroute with Otis")


async def jump(net, length):
    net.simulation.now += length
    return await net.wait("1s")


@pytest.mark.parametrize("restart", [True, False], ids=["downtime", "a jump forwards"])
async def test_days_later_dispatch_gets_one_summary_no_old_alert_is_paged_and_resume_works(net, restart):
    net.simulation.failing[Via.SMS, ""] = net.simulation.failing[Via.VOICE, ""] = SendError("down")
    await net.play(*ON_THE_ROAD)
    net.simulation.failing.clear()

    out = await (net.restart("3d") if restart else jump(net, timedelta(days=3)))
    assert out.people == {"Farid"}
    assert len({message.page for message in out}) == 1
    assert not [message for message in out if message.code]
    for fact in ("Noor Rahimi", "en route", "Never sent to", "Petra Kovac"):
        assert fact in out.text
    assert not await net.restart("0s")
    assert not await net.wait("2h")

    resumed = await net.say("Farid", out.button("Resume"))
    assert {"Farid", "Gale"} <= resumed.saying("overdue").people
    assert not resumed.code("333")


async def test_a_hunt_from_days_ago_rings_nobody_until_it_is_resumed(net):
    await net.play(CALLOUT)
    out = await net.restart("30d") + await net.wait("1h")
    assert {message.to for message in out} == {"Avery Lindqvist"}
    resumed = await net.say("Avery", "/callout resume") + await net.wait("15m")
    assert [m for m in resumed if m.code == "106"]


async def test_a_new_callout_after_days_of_downtime_goes_out_in_full(net):
    await net.play(CALLOUT)
    await net.restart("3d")
    assert len((await net.say("Bruno", "/callout 333 new Lost child")).code("333").people) == 24


async def test_after_an_hours_downtime_each_missed_reminder_goes_once(net):
    await net.play(*ON_THE_ROAD, "Celia: /callout find 1")
    out = await net.restart("1h")
    assert len(out.code("444").to("Otis").via("sms")) == 1
    assert out.to("Farid").saying("Noor Rahimi")


@pytest.mark.parametrize("back", [timedelta(hours=1), timedelta(days=400)], ids=["an hour", "a year"])
class TestAClockSetBack:
    async def test_holds_up_no_deadline(self, net, back):
        await net.play(CALLOUT, "wait 1m")
        await jump(net, -back)
        assert (await net.wait("5m")).code("106").people == DSS

    async def test_holds_up_no_page_that_was_waiting(self, net, back):
        net.simulation.failing[Via.PAGER, ""] = SendError("down")
        await net.play(CALLOUT)
        net.simulation.failing.clear()
        await jump(net, -back)
        assert (await net.wait("1m")).code("333").to("Vera")

    async def test_while_the_bot_was_off_holds_up_nothing(self, net, back):
        await net.play(CALLOUT, "wait 1m")
        net.simulation.now -= back
        await net.restart()
        assert (await net.wait("6m")).code("106").people == DSS

    async def test_does_not_stop_a_find(self, net, back):
        await net.play(*ON_THE_ROAD)
        await jump(net, -back)
        assert (await net.say("Celia", "/callout find 1")).code("444").people == {"Noor", "Otis"}
        assert (await net.wait("5m")).code("444").people == {"Noor", "Otis"}
