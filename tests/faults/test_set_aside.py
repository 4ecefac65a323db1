"""One message, deadline or send that raises must not stop the others."""

import logging
from dataclasses import replace

import pytest

from bot.handlers.conversation.registry import BY_VERB
from bot.model.events import Said
from bot.model.members import Via
from bot.protocol import deadlines
from bot.store.database import rows
from tests.rules.cast import CALLOUT, DSS, EVERYONE, STAFFED


@pytest.fixture
def faulty(net, monkeypatch):
    """A scenario that goes on after a fault, as the bot does."""
    monkeypatch.setattr(net.simulation.engine, "faults", [])
    checked = net._checked

    def forgiving(sent):
        net.simulation.engine.faults.clear()
        return checked(sent)

    monkeypatch.setattr(net, "_checked", forgiving)
    return net


def said(net, name, text):
    return Said(via="slack", address=net.member(name).slack, text=text)


async def sql(net, statement, *values):
    async with net.simulation.engine.database.transaction() as connection:
        return [tuple(row) for row in await rows(connection, statement, *values)]


async def test_a_command_that_raises_halfway_changes_nothing_and_the_next_one_runs(
    faulty, monkeypatch, caplog
):
    find = BY_VERB["find"]

    def breaks(request):
        find.run(request)
        raise ValueError(request.text)

    await faulty.play(*STAFFED)
    monkeypatch.setitem(BY_VERB, "find", replace(find, run=breaks))
    await faulty.simulation.engine.submit(said(faulty, "Celia", "/callout find 1 Marguerite"), None)
    with caplog.at_level(logging.INFO, "bot"):
        out = await faulty.say("Noor", "yes")
    assert not out.code("441")
    assert faulty.incident().ending is None
    assert out.to("Celia").saying("nobody was paged")
    assert out.saying("set aside").people == {"Wade", "Farid"}
    assert out.to("Noor").saying("available")
    assert "ValueError" in caplog.text
    assert "Marguerite" not in caplog.text
    assert await sql(faulty, "SELECT count(*) FROM inbox WHERE state = 'set aside'") == [(1,)]
    assert not await faulty.restart()


async def test_a_stored_event_that_cannot_be_read_is_set_aside(faulty):
    await sql(faulty, 'INSERT INTO inbox (received_at, event) VALUES (0, \'{"kind": "from the future"}\')')
    out = await faulty.play(CALLOUT)
    assert out.code("333").people == EVERYONE
    assert out.to("Wade").saying("set aside")


async def test_a_deadline_that_raises_is_reported_the_rest_fire_and_resume_tries_it_again(
    faulty, monkeypatch
):
    await faulty.play(CALLOUT)
    with monkeypatch.context() as patch:
        patch.setitem(deadlines.ACTIONS, "other_gdos", lambda *_: 1 / 0)
        out = await faulty.wait("5m")
    assert out.saying("set aside").people == {"Wade", "Avery"}
    assert out.code("106").people == DSS
    assert not out.to("Kira").saying("GDO: report")
    assert (await faulty.say("Avery", "/callout resume")).to("Kira").saying("GDO: report")


async def test_a_deadline_is_set_aside_even_if_reporting_it_raises_too(faulty, monkeypatch):
    await faulty.play(CALLOUT)
    monkeypatch.setitem(deadlines.ACTIONS, "other_gdos", lambda *_: 1 / 0)
    monkeypatch.setattr("bot.protocol.core.fault_notices.report", lambda *_: 1 / 0)
    assert (await faulty.wait("5m")).code("106").people == DSS


async def test_a_gateway_that_raises_on_one_address_falls_to_the_next_route(net):
    net.simulation.failing[Via.SLACK, net.member("Noor").slack] = KeyError("a bug")
    out = await net.say("Avery", "/callout 333 Overdue hiker")
    assert out.code("333").people == EVERYONE - {"Noor"}
    assert (await net.wait("5s")).code("333").to("Noor").via("sms")


async def test_a_queued_page_that_cannot_be_read_holds_up_no_other(faulty):
    await faulty.play(CALLOUT)
    await sql(faulty, "UPDATE pages SET message = '{}' WHERE recipient = 'Noor Rahimi'")
    assert {"Rosa", "Silas"} <= (await faulty.wait("2m")).code("333").via("sms").people


async def test_a_rule_whose_result_cannot_be_stored_is_set_aside(faulty, monkeypatch):
    def saves_nonsense(request):
        request.turn.save(replace(request.member, name=None))

    monkeypatch.setitem(BY_VERB, "away", replace(BY_VERB["away"], run=saves_nonsense))
    await faulty.simulation.engine.submit(said(faulty, "Noor", "/callout away"), None)
    out = await faulty.play(CALLOUT)
    assert out.code("333").people == EVERYONE
    assert out.to("Noor").saying("nobody was paged")
