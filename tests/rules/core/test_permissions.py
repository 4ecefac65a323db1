import pytest

from bot.handlers.conversation.registry import BY_VERB
from bot.model.events import Said
from tests.rules.cast import CALLOUT, GOING, STAFFED


async def test_a_member_without_the_role_pages_nobody_and_is_told_whom_to_ask(net):
    out = await net.say("Noor", "/callout 333 Overdue hiker")
    assert out.people == {"Noor"}
    assert "Avery Lindqvist (434-555-0101)" in out.text
    assert net.incident() is None


async def test_a_stranger_in_chat_is_told_whom_to_ask(net):
    [reply] = await net.submit(Said(via="slack", address="U99999999", text="/callout 333"))
    assert reply.to == "U99999999"
    assert "not on the ASRC roster" in reply.text
    assert "Wade Ferris" in reply.text


async def test_a_stranger_by_sms_gets_no_reply(net):
    assert not await net.submit(Said(via="sms", address="+14345550199", text="callout 333"))


@pytest.mark.parametrize("name", ["Avery", "Bruno", "Celia", "Farid"])
async def test_an_ao_or_an_officer_of_the_incident_may_set_the_level(net, name):
    await net.play(*STAFFED)
    await net.say(name, "/callout 222")
    assert net.incident().level == "222"


async def test_an_ic_who_is_not_this_incidents_may_not_set_the_level_or_report_a_find(net):
    await net.play(*STAFFED)
    out = await net.play("Dmitri: /callout 222", "Dmitri: /callout find 1", "Bruno: /callout find 1")
    assert out.people == {"Dmitri", "Bruno"}
    assert (net.incident().level, net.incident().ending) == ("333", None)


async def test_an_officer_who_is_no_ao_may_not_open_another_incident(net):
    await net.play(*STAFFED)
    out = await net.say("Celia", "/callout 333 new Lost child")
    assert out.people == {"Celia"}
    assert net.incident(2) is None


async def test_the_ao_may_close_only_while_standing_in_for_dispatch(net):
    await net.play(*STAFFED, "Celia: /callout find 1")
    assert (await net.say("Avery", "/callout close")).saying("Farid Haddad")
    assert not (await net.say("Celia", "/callout close")).code("888")
    assert (await net.say("Farid", "/callout close")).code("888")
    await net.play("Avery: /callout 333 Lost child")
    assert (await net.say("Avery", "/callout close")).code("888")


@pytest.mark.parametrize(("name", "may"), [("Gale", True), ("Elena", True), ("Noor", False)])
async def test_staff_and_gdos_may_send_106(net, name, may):
    await net.play(CALLOUT)
    assert bool((await net.say(name, "/callout 106")).code("106")) is may


async def test_a_group_is_reported_by_its_own_gdos_and_by_dispatch(net):
    await net.play(*STAFFED)
    assert (await net.say("Noor", "2 FTL 3 FTM")).to("Noor").saying("Gale Whitlock")
    assert (await net.say("Lev", "/avail BRMRG 2 FTL")).saying("Only BRMRG's GDOs")
    assert net.incident().groups["BRMRG"].report is None
    await net.say("Farid", "/avail BRMRG 4 FTM")
    assert net.incident().groups["BRMRG"].report.counts == {"FTM": 4}
    await net.say("Kira", "1 FTM")
    assert net.incident().groups["BRMRG"].report.counts == {"FTM": 1}


async def test_only_a_gdo_an_officer_or_someone_in_the_car_reports_for_another(net):
    await net.play(*GOING, "Otis: enroute with Petra")
    await net.say("Rosa", "/callout home for Otis")
    assert net.responder("Otis").place == "en route"
    await net.say("Gale", "/callout onscene for Otis")
    assert net.responder("Petra").place == "on scene"


@pytest.mark.parametrize("text", ["", "1", "Celia", "ic Noor", "remove everything"])
async def test_no_command_from_an_ordinary_member_sends_a_code_but_100_or_552(net, text):
    await net.play(*GOING)
    for verb in BY_VERB.keys() - {"100", "552"}:
        out = await net.say("Rosa", f"/callout {verb} {text}")
        assert out.to("Rosa"), verb
        assert not [message for message in out if message.code], verb
    assert (net.incident().level, net.holder("ic"), net.holder("ds")) == ("333", "Celia", "Farid")


async def test_a_stranger_changes_nothing_with_any_command(net):
    await net.play(*GOING)
    before = net.incident()
    # A call for help is shown to dispatch, whoever sends it.
    for address, verb in enumerate(BY_VERB.keys() - {"sos", "mayday"}, 7999000):
        out = await net.submit(Said(via="telegram", address=str(address), text=f"/callout {verb} 1"))
        assert [message.to for message in out] == [str(address)]
    assert net.incident() == before
