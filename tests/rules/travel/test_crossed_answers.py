"""Orders arrive, and an answer counts only for a page that had left before it was written."""

import pytest

from bot.model.events import Said
from tests.rules.cast import AT_BASE, CALLOUT

FIND = "Celia: /callout find 1"


@pytest.mark.parametrize("words", ["ok", "Y", "ack"])
async def test_an_answer_written_before_the_find_does_not_answer_the_444(net, words):
    await net.play(*AT_BASE, "Otis: omw", "wait 62m", FIND)
    assert (await net.play(f"Otis (sms, sent 1m ago): {words}")).to("Otis").saying("TURN AROUND")
    assert net.responder("Otis").place == "en route"
    out = await net.wait("10m")
    assert out.to("Otis").code("444")
    assert out.saying("STILL INBOUND")


async def test_an_ok_that_the_find_passes_in_a_long_inbox_does_not_answer_the_444(net):
    await net.play(*AT_BASE, "Otis: omw", "wait 61m")
    engine = net.simulation.engine
    for name, text in [*[("Rosa", "maybe")] * 30, ("Otis", "ok"), ("Celia", "/callout find 1")]:
        await engine.submit(
            Said(
                via="sms" if name == "Otis" else "slack",
                address=net.member(name).slack or net.member(name).phone,
                text=text,
            ),
            None,
        )
    assert (await net.wait("1s")).to("Otis").code("444")
    assert net.responder("Otis").place == "en route"


async def test_an_ok_deletes_no_queued_444_or_order_to_stay(net):
    await net.play(*AT_BASE, "Otis: omw", "Tess: Y", "hold sms", "hold voice", FIND, "Otis: ok", "Tess: ok")
    out = await net.play("restore sms")
    assert out.to("Otis").code("444")
    assert out.to("Tess").code("441").saying("Stay where you are")
    assert (await net.wait("5m")).people >= {"Otis", "Tess"}


async def test_a_second_yes_deletes_no_queued_go(net):
    await net.play(*AT_BASE, "hold sms", "Otis: Y", "Otis: yes eta 1930")
    assert (await net.play("restore sms")).to("Otis").saying("GO: ")


@pytest.mark.parametrize("later", ["Otis: not coming", FIND])
async def test_a_queued_go_is_dropped_when_something_replaces_it(net, later):
    await net.play(*AT_BASE, "hold sms", "Otis: Y", later)
    assert not (await net.play("restore sms")).to("Otis").saying("GO: ")


async def test_an_ok_written_before_a_recall_does_not_answer_it(net):
    await net.play(
        *AT_BASE, "Otis: onscene", "Celia: /callout task new ridge", "Celia: /callout task 1 go Otis"
    )
    await net.play("wait 5m", "hold sms", "Celia: /callout task 1 recall", "Otis: ok")
    assert (await net.play("restore sms")).to("Otis").saying("RECALL, team A")
    assert (await net.wait("10m")).saying("has not answered its recall")


async def test_reports_that_come_out_of_order_leave_the_newer_one_standing(net):
    await net.play(
        *AT_BASE, "wait 1h", "Otis: omw", "Otis (sms, sent 9m ago): home", "Otis (sms, sent 20m ago): no"
    )
    assert (net.responder("Otis").place, net.responder("Otis").status) == ("en route", "yes")


async def test_a_late_departure_after_a_report_of_home_goes_to_a_person(net):
    await net.play(*AT_BASE, "wait 1h", "Gale: /callout home for Otis")
    assert (await net.play("Otis (sms, sent 9m ago): omw")).to("Farid").saying("omw")


async def test_a_late_check_in_counts_from_when_it_was_written(net):
    await net.play(*AT_BASE, "Otis: omw", "wait 2h")
    assert not (await net.play("Otis (sms, sent 100m ago): all good")).saying("No longer overdue")
    assert (await net.play("Otis (sms, sent 50m ago): checkin")).saying("No longer overdue")
    assert (await net.wait("25m")).saying("OVERDUE: Otis")


async def test_an_answer_written_before_the_callout_is_not_counted_for_it(net):
    await net.play(CALLOUT, "Otis (sms, sent 3m ago): no")
    assert net.responder("Otis").status is None
    assert (await net.wait("5m")).to("Otis").via("voice")


async def test_no_to_is_all_well_goes_to_a_person_and_changes_nothing(net):
    await net.play(*AT_BASE, "Otis: omw", "wait 61m")
    assert (await net.say("Otis", "N")).saying("NOT well").people == {"Farid", "Gale"}
    assert net.responder("Otis").status == "yes"
    assert (await net.wait("15m")).saying("OVERDUE: Otis")


async def test_no_to_a_question_of_the_bots_is_no_withdrawal(net):
    await net.play(*AT_BASE, "Otis: onscene", "Otis: omw", "Otis: no")
    assert (net.responder("Otis").status, net.responder("Otis").place) == ("yes", "on scene")


async def test_a_late_go_carries_the_updates_since_the_directions_were_set(net):
    await net.play(*AT_BASE, "Celia: /callout update old news", "Avery: /callout form directions=Nethers Rd")
    await net.play("Celia: /callout update base moved to Berry Hollow", "Celia: /callout update bring chains")
    await net.play("Celia: /callout update a slip", "Celia: /callout 000")
    for out in (
        await net.say("Tess", "yes"),
        await net.say("Tess", "where"),
        await net.say("Tess", "/callout help"),
    ):
        [told] = out.to("Tess").saying("Nethers Rd")
        assert "Berry Hollow" in told.text
        assert "bring chains" in told.text
        assert "old news" not in told.text
        assert "a slip" not in told.text


async def test_a_member_added_during_a_callout_is_paged(net):
    await net.play(*AT_BASE)
    out = await net.play(
        "Wade: /callout member add Yara Novak group=BRMRG level=FTM phone=434-555-0130", "wait 1s"
    )
    assert out.code("333").people == {"Yara"}
    assert out.to("Wade").saying("I am paging them")
    assert not (await net.restart()).code("333")


async def test_a_key_pressed_on_an_earlier_call_does_not_answer_the_444(net):
    await net.play(*AT_BASE, "Otis: omw", "hold sms", "hold voice", FIND, "Otis (voice): /callout ack")
    assert (await net.play("restore sms")).to("Otis").code("444")


async def test_someone_who_never_said_which_search_holds_the_close_of_one_that_has_ended(net):
    await net.play(*AT_BASE, "Bruno: /callout 333 new Missing child", "Otis: omw", "Celia: /callout 1-find 1")
    await net.play("Celia: home", "Gale: 1-ack", "Lev: 1-ack", "Mina: 1-ack")
    assert (await net.say("Farid", "/callout 1-close")).saying("without saying for which incident: Otis")
    assert (await net.wait("10m")).to("Otis").code("444")
    await net.say("Otis", "2-enroute")
    assert (await net.say("Farid", "/callout 1-close")).code("888")


@pytest.mark.parametrize("outage", ["hold sms", "fail sms for Otis"])
@pytest.mark.parametrize(("answer", "place"), [("y", "en route"), ("ok", "en route"), ("ack", "homeward")])
async def test_a_bare_yes_does_not_answer_a_444_that_has_left_only_as_a_call(net, outage, answer, place):
    await net.play(*AT_BASE, "Otis: omw", "wait 60m", outage, "Celia: /callout find 1", f"Otis: {answer}")
    assert net.responder("Otis").place == place
