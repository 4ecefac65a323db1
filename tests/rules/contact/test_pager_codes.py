from bot.handlers.conversation.registry import BY_VERB
from bot.model.codes import CODES
from bot.model.events import WeeklyTest
from bot.outbox.parcel import SendError
from tests.rules.cast import BRMRG, CALLOUT, EVERYONE, GDOS, GOING, STAFFED


def numeric(out):
    return {message.message.numeric for message in out}


async def test_a_yes_to_a_test_in_mid_search_sends_nobody_and_asks_again(net):
    await net.play(*GOING, "wait 1m", "Elena: /callout 123")
    out = await net.say("Otis", "Y")
    assert out.saying("123 page is answered").saying("Can you go").people == {"Otis"}
    assert net.responder("Otis").status is None
    assert (await net.say("Otis", "Y")).saying("GO")


async def test_a_yes_to_a_search_that_follows_a_test_is_an_offer_to_go(net):
    await net.play("Elena: /callout 123", "wait 1m", *GOING, "Otis: Y")
    assert net.responder("Otis").status == "yes"


def test_every_conference_code_is_a_command():
    assert set(CODES) <= set(BY_VERB)


async def test_a_code_acts_however_it_was_entered(net):
    out = await net.say("Avery", "/page 333*804*555*0150")
    assert out.code("333").people == EVERYONE
    assert numeric(out.code("333")) == {"333-804-555-0150"}
    await net.say("Noor", "enroute")
    assert (await net.say("Avery", "/callout 441-804-555-0150")).code("444").people == {"Noor"}


async def test_a_text_page_gives_the_code_plain_words_and_its_incident(net):
    [page] = (await net.play(CALLOUT)).to("Otis")
    assert page.text.startswith("333 Full callout: Overdue hiker, Old Rag (incident 1)")
    assert len(page.text) <= 160


async def test_the_callback_is_the_dispatch_phone_else_the_senders(net):
    assert numeric((await net.play(CALLOUT)).code("102")) == {"102-434-555-0101-001"}
    assert (await net.say("Avery", "/callout 105 (434) 555-0160")).code("105").people >= GDOS
    assert numeric((await net.wait("5m")).code("102")) == {"102-434-555-0160-001"}


async def test_a_number_set_during_a_search_does_not_outlive_it(net):
    await net.play(CALLOUT, "Avery: /callout 105 434-555-0160", "Avery: /callout close")
    assert numeric((await net.play("Bruno: /callout 111")).code("111")) == {"111-434-555-0102"}


async def test_the_incident_digit_appears_only_while_several_are_open_and_then_on_the_first_too(net):
    await net.play(CALLOUT, "Bruno: /callout 111 new Lost child")
    assert numeric((await net.say("Avery", "/callout 1-445")).code("445")) == {"1-445-434-555-0101"}
    await net.say("Avery", "/callout 1-close")
    assert numeric((await net.say("Bruno", "/callout 222")).code("222")) == {"222-434-555-0102"}


async def test_a_group_pin_before_554_pages_that_group_alone(net):
    await net.play(*GOING)
    out = await net.say("Farid", "/page 098-554-804-555-0150")
    assert out.code("554").people == {"Gale"}
    assert numeric(out.code("554")) == {"098-554-804-555-0150"}
    assert (await net.wait("5m")).code("554").people == {"Gale", "Kira"}


async def test_a_pin_page_asks_those_people_to_call_and_reports_who_did_not(net):
    out = await net.say("Avery", "/page 002-016-804-555-0150")
    assert out.people == {"Avery", "Bruno", "Vera"}
    assert numeric(out.to("Vera")) == {"002-016-804-555-0150-001"}
    assert (await net.say("Bruno", "ack")).to("Avery").saying("Bruno Okafor")
    [report] = await net.wait("10m")
    assert "Vera Lund" in report.text
    assert "Bruno" not in report.text


async def test_a_pin_that_nobody_has_pages_nobody(net):
    out = await net.say("Avery", "/page 002-077-804-555-0150")
    assert out.people == {"Avery"}
    assert "PIN 077" in out.text


async def test_a_groups_own_code_goes_to_its_members(net):
    assert (await net.say("Gale", "/page 098-601 meet at the locker")).code("601").people == BRMRG
    assert not (await net.say("Lev", "/page 098-601")).code("601")


async def test_551_552_and_553_reach_base_dispatch_and_the_road(net):
    await net.play(*GOING, "Noor: enroute with Otis", "Rosa: yes")
    assert (await net.say("Farid", "/callout 551")).code("551").people == {"Celia"}
    assert (await net.say("Noor", "/callout 552")).code("552").people == {"Farid"}
    assert (await net.say("Farid", "/callout 553")).code("553").people == {"Noor", "Otis"}


async def test_101_from_someone_eligible_takes_the_open_request(net):
    await net.play(CALLOUT)
    out = await net.say("Farid", "/page 101-006")
    assert net.holder("ds") == "Farid"
    assert numeric(out.code("101")) == {"101-006"}


async def test_101_from_the_ao_names_who_handled_it_or_just_closes_the_request(net):
    await net.play(CALLOUT, "Avery: /page 101-003")
    assert net.holder("ic") == "Celia"
    assert (await net.say("Avery", "/callout 101")).code("101").people == {
        "Elena",
        "Farid",
        "Greta",
        "Hollis",
    }
    assert not (await net.wait("20m")).code("106")


async def test_123_reports_who_answered_on_which_route_and_who_could_not_be_reached(net):
    net.simulation.failing["sms", "+14345550117"] = SendError("invalid number", permanent=True)
    assert (await net.say("Wade", "/callout 123")).code("123").people == EVERYONE - {"Petra"}
    await net.play("Noor: ack", "Otis: ok")
    await net.say("Gale", "Y", via="sms")
    [report] = (await net.wait("15m")).to("Wade")
    assert "3 of 24 answered" in report.text
    assert "Noor Rahimi (slack)" in report.text
    assert "Gale Whitlock (sms)" in report.text
    assert "Not reached (1):\n- Petra Kovac (434-555-0117): sms: invalid number" in report.text


async def test_the_weekly_test_reports_to_the_administrators_and_gives_way_to_a_search(net):
    assert (await net.submit(WeeklyTest())).code("123").people == EVERYONE
    assert (await net.wait("15m")).saying("0 of 24 answered").people == {"Wade"}
    await net.play(*STAFFED)
    assert not await net.submit(WeeklyTest())


async def test_an_invalid_page_pages_nobody_and_names_the_field(net):
    out = await net.say("Avery", "/page 333-804-555-013")
    assert out.people == {"Avery"}
    assert "callback number (y)" in out.text
