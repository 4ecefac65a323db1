import pytest


async def wade(net, text):
    return (await net.say("Wade", f"/callout member {text}")).text


async def test_a_member_added_from_chat_is_paged_by_the_next_callout(net):
    reply = await wade(net, "add Yara Novak group=blue ridge level=incident commander phone=(434) 555-0130")
    assert "Added Yara Novak (BRMRG IC). Phone 434-555-0130. Reached by sms and voice." in reply
    assert "Yara" in (await net.say("Avery", "/callout 333")).people


async def test_a_change_is_echoed_and_touches_only_what_was_named(net):
    reply = await wade(net, "change elena roles=+GDO -ds email= name=Elena Park")
    assert "roles DS CDO -> CDO GDO" in reply
    elena = net.member("Elena Park")
    assert (elena.roles, elena.email, elena.phone) == (("CDO", "GDO"), "", "+14345550105")


async def test_retiring_asks_first_and_adding_again_restores_the_same_member(net):
    otis = net.member("Otis").id
    assert "Retire Otis Greer (BRMRG FTM)?" in await wade(net, "retire otis")
    assert not net.member("Otis").retired
    assert "Retired Otis Greer" in (await net.say("Wade", "1")).text
    assert net.simulation.engine.roster[otis].retired
    assert "cannot be paged" in await wade(net, "add Otis Greer group=SMRG level=FTL")
    assert net.member("Otis").id == otis


async def test_someone_who_sets_out_while_the_question_waits_is_not_retired(net):
    await net.play("Avery: /callout 333", "Wade: /callout member retire Noor", "Noor: /callout enroute")
    assert "is out on incident 1" in (await net.say("Wade", "1")).text
    assert not net.member("Noor").retired


async def test_a_pin_is_the_next_free_one_unless_given(net):
    for text, pin in (("Otis", "018"), ("Otis", "018"), ("Otis Greer 42", "042"), ("Otis none", "")):
        await wade(net, f"pin {text}")
        assert net.member("Otis").pin == pin


async def test_the_cdo_may_assign_pins_and_nothing_more(net):
    await net.play("Avery: /callout 333", "Avery: /callout 104", "Uri: /callout take cdo")
    await net.say("Uri", "/callout member pin Otis 20")
    assert net.member("Otis").pin == "020"
    for text in ("change Uri roles=ADMIN", "pin Uri roles=ADMIN", "pin Uri pin=21 roles=ADMIN"):
        assert "nothing was done" in (await net.say("Uri", f"/callout member {text}")).text
    assert net.member("Uri").roles == ("CDO",)


async def test_other_members_are_told_whom_to_ask(net):
    assert "Ask Wade Ferris" in (await net.say("Noor", "/callout member pin Noor")).text
    assert net.member("Noor").pin == ""


async def test_a_change_by_text_waits_for_the_code_that_proves_the_sender(net):
    await net.say("Wade", "callout member change Otis level=FTL", via="sms")
    assert net.member("Otis").level == "FTM"
    await net.say("Wade", net.simulation.last_code("Wade"), via="sms")
    assert net.member("Otis").level == "FTL"


async def test_contact_details_are_shown_only_in_chat(net):
    assert "phone: +14345550111" in await wade(net, "show Gale")
    by_text = (await net.say("Wade", "callout member show Gale", via="sms")).text
    assert "BRMRG FTL, GDO, PIN 011" in by_text
    assert "0111" not in by_text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "member add NAME"),
        ("retier Otis", "Did you mean retire?"),
        ("retire", "Give the member's name"),
        ("add Yara Novak", "needs group= and level="),
        ("add Otis Greer group=SMRG level=CQ", "middle initial"),
        ("change Otis", "Say what to change"),
        ("change Otis level=", "needs level="),
        ("change Otis level=FTL phone=555", "not a phone number"),
        ("change Otis phoen=4345550130", "Did you mean phone?"),
        ("change Otis slack=U00000001", "belongs to Avery"),
        ("change Otiss level=FTL", "Did you mean Otis?"),
        ("pin Otis 1", "PIN 001 belongs to Avery"),
        ("pin Otis 098", "the whole of BRMRG"),
        ("retire Wade", "only administrator"),
        ("change Wade roles=AO", "only administrator"),
    ],
)
async def test_a_wrong_command_names_its_cause_and_changes_nothing(net, text, cause):
    before = list(net.simulation.engine.roster)
    assert cause in await wade(net, text)
    assert list(net.simulation.engine.roster) == before
