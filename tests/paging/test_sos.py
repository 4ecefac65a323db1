"""A call for help through the providers' own SDKs, with every provider on loopback."""

import pytest

from tests.faults.rig import Rig
from tests.process import until


@pytest.fixture
async def rig():
    """Elena is dispatch, and Noor (Slack), Silas (Telegram) and Otis (SMS) are driving."""
    async with Rig() as rig, rig.in_process() as services:
        rig.engine = services.engine
        for name, words, reply in (
            ("Avery", "/callout 333 Overdue hiker", "incident 1"),
            ("Elena", "/callout take ds", "You are the DS"),
            *((name, "enroute", "en route") for name in ("Noor", "Silas", "Otis")),
        ):
            await rig.tell(name, words)
            await rig.sees(name, reply)
        yield rig
        assert not services.engine.faults


def emergency(rig):
    [one] = rig.engine.view().world.numbered(1).emergencies
    return one


async def test_an_sos_by_text_rings_dispatch_on_every_route_and_a_key_press_takes_it(rig):
    await rig.tell("Otis", "sos slid into a ditch")
    for via in ("slack", "sms", "voice"):
        await rig.sees("Elena", "slid into a ditch", via)
    await rig.sees("Otis", "911")
    call = next(c for c in rig.twilio.calls if c.phone == rig.members["Elena"].phone and "ditch" in c.heard)
    assert emergency(rig).ringing

    await rig.twilio.press(call, call.key_for("I have it"))
    assert "You have the emergency" in call.heard
    assert rig.engine.roster[emergency(rig).taken_by].name == "Elena Zúñiga"
    await rig.sees("Otis", "has your emergency")


async def test_pressing_sos_in_slack_raises_an_emergency(rig):
    noor = rig.members["Noor"].slack
    assert (await rig.slack.press(noor, await rig.slack.sees(noor, "en route"), "SOS")).acknowledged
    await rig.sees("Elena", "EMERGENCY from Noor Rahimi", "slack")
    await rig.sees("Noor", "911")
    assert emergency(rig).ringing


async def test_pressing_sos_in_telegram_raises_an_emergency(rig):
    silas = int(rig.members["Silas"].telegram)
    rig.telegram.press(silas, (await until(lambda: rig.telegram.to(silas, "en route")))[-1], "SOS")
    await rig.sees("Elena", "EMERGENCY from Silas Boone", "slack")
    await rig.sees("Silas", "911")
    assert emergency(rig).ringing
