from bot.outbox.parcel import SendError
from tests.rules.cast import CALLOUT, EVERYONE, GOING, ICS, REPORTED, STAFFED


async def test_000_undoes_a_mistaken_callout(net):
    await net.play(CALLOUT)
    out = await net.say("Avery", "/callout 000")
    assert out.code("000").people == EVERYONE - {"Avery"}
    assert out.code("000").to("#channel")
    assert {page.message.numeric for page in out.code("000")} == {"000-001"}
    assert not await net.wait("24h")
    assert {page.incident for page in (await net.say("Avery", "/callout 111 Lost child")).code("111")} == {2}


async def test_what_is_queued_is_dropped_and_only_those_who_got_it_are_told(net):
    net.simulation.failing["sms", ""] = SendError("busy", retry_after=10)
    await net.play(CALLOUT)
    net.simulation.failing.clear()
    out = await net.play("Avery: /callout 000", "wait 10m")
    assert not out.to("Otis", "Petra", "Hollis")
    assert out.to("Noor").code("000")


async def test_a_withdrawn_callout_turns_around_anyone_who_has_left(net):
    await net.play(CALLOUT, "Noor: omw")
    assert (await net.say("Avery", "/callout 000")).code("444").people == {"Noor"}
    assert (await net.say("Avery", "/callout close")).saying("Noor Rahimi")


async def test_000_undoes_a_change_of_level(net):
    await net.play("Avery: /callout 111", "Gale: ack", "Lev: ack", "Mina: ack", "Avery: /callout 333")
    assert (await net.say("Avery", "/callout 000")).code("000").saying(
        "111 Notification"
    ).people == EVERYONE - {"Avery"}
    assert not await net.wait("11h")
    assert (await net.wait("1h")).saying("lapsed")


async def test_000_undoes_a_mistaken_find(net):
    await net.play(
        *GOING, "Noor: enroute", "Otis: enroute", "Rosa: yes", "Celia: /callout find 1", "Otis: ack"
    )
    out = await net.say("Celia", "/callout 000")
    assert out.code("000").people == EVERYONE - {"Celia"}
    assert out.to("Otis").saying("turn back towards base")
    assert out.to("Rosa").saying("GO: ")
    assert (net.incident().phase, net.incident().ending) == ("active", None)
    assert not (await net.play("Otis: enroute", "wait 20m")).code("444")
    assert (await net.say("Celia", "/callout find 1")).code("444").people == {"Noor", "Otis"}


async def test_after_a_withdrawn_find_the_chasing_goes_on(net):
    await net.play(CALLOUT, "Avery: /callout find 1")
    assert (await net.say("Avery", "/callout 000")).code("102").people == ICS
    assert (await net.wait("30m")).saying("TSAR's report was due")


async def test_000_withdraws_only_the_senders_last_page(net):
    await net.play(*STAFFED, "Avery: /aca resources")
    assert (await net.say("Farid", "/callout 000")).saying("no page to withdraw")
    assert (await net.say("Avery", "/callout 000")).code("000").people == {
        "Bruno",
        "Dmitri",
    }
    assert not (await net.wait("20m")).code("103")
    assert net.incident().level == "333"


async def test_000_after_an_update_or_an_authorisation_withdraws_that_and_not_the_callout(net):
    await net.play(*GOING, "Noor: yes")
    assert (await net.say("Avery", "/callout 000")).to("Noor").saying("WAIT")
    await net.play("Avery: /callout update wrong lot", "Avery: /callout 000")
    assert (net.incident().phase, net.incident().authorized) == ("active", "")


async def test_a_callout_that_someone_else_has_since_changed_cannot_be_withdrawn(net):
    await net.play(*STAFFED, "Celia: /callout 332")
    assert (await net.say("Avery", "/callout 000")).people == {"Avery"}


async def test_withdrawing_an_old_page_asks_first(net):
    await net.play(*STAFFED, "wait 3h")
    assert (await net.say("Avery", "/callout 000")).saying("333 of 17:20. Withdraw it?")
    assert net.incident().open
    await net.say("Avery", "1")
    assert not net.incident().open


async def test_000_undoes_a_new_phone_a_disaster_and_a_close(net):
    await net.play(*GOING, "Farid: /callout 105 434-555-0160", "Farid: /callout 000")
    await net.play(
        "Farid: /callout 999", "Farid: /callout 000", "Farid: /callout close", "Farid: /callout 000"
    )
    incident = net.incident()
    assert (incident.phone, incident.disaster, incident.hunts, incident.open) == ("", False, {}, True)


async def test_a_second_000_reaches_back_to_the_callout_but_asks_first(net):
    await net.play(*REPORTED, "Avery: /callout update rain", "Avery: /callout 000")
    assert (await net.say("Avery", "/callout 000")).saying("the 333").people == {"Avery"}
    await net.say("Avery", "1")
    assert not net.incident().open


async def test_a_car_asked_back_after_a_withdrawn_find_gets_the_real_444_whether_or_not_it_said_so(net):
    await net.play(*GOING, "Otis: omw", "Noor: omw", "Celia: /callout find 1", "Otis: ack", "Noor: ack")
    await net.play("Celia: /callout 000", "Otis: turning around")
    assert net.responder("Otis").place == "en route"
    assert (await net.say("Celia", "/callout find 1")).code("444").people == {"Otis", "Noor"}


async def test_a_000_that_may_be_meant_for_something_later_does_not_cancel_the_callout_unasked(net):
    await net.play(*STAFFED, "Avery: /callout assign ic Dmitri")
    assert (await net.say("Avery", "/callout 000")).saying("the 333 of 17:20. Withdraw it?")
    assert net.incident().open
