from bot.model.events import Said
from bot.protocol.scene.people import walk_ins
from tests.rules.scene.staging import refused, register, scene


async def test_a_walk_in_can_join_a_team_only_once_the_po_has_admitted_them(large):
    out = await register(large)
    assert out.people == {"Kira"}
    await large.say("Gale", "/callout task new Sweep")
    assert "base admit Dana" in await refused(large, "Kira", "/callout task 1 people Lev, Dana")
    assert "Only the PO" in await refused(large, "Lev", "/callout base admit Dana")
    await large.say("Kira", out.button("Admit"))
    assert (await large.say("Kira", "/callout task 1 people Lev, Dana medic")).saying(
        "Dana Whitfield (medic)"
    )


async def test_a_walk_in_gains_no_rights(small):
    await register(small)
    await small.say("Celia", "/callout base admit all")
    out = await small.submit(Said(via="sms", address="+15405550161", text="callout tasks"))
    assert out.saying("UNKNOWN NUMBER") == out
    assert out.people == {"Elena"}
    assert "member of the roster" in await refused(small, "Celia", "/callout base po Dana")


async def test_a_busload_becomes_two_messages_to_the_po(large):
    out = [message for n in range(12) for message in await register(large, name=f"Scout {'abcdefghijkl'[n]}")]
    later = (await large.wait("10m")).saying("to be admitted")
    assert (len(out), len(later)) == (1, 1)
    assert "12 walk-ins" in later.text


async def test_registering_again_makes_no_second_card_and_cannot_change_an_admitted_one(small):
    await register(small)
    await register(small, marks="ham")
    await small.say("Celia", "/callout base admit W1")
    await register(small, contact="Someone else 540-555-0199")
    [dana] = scene(small).registrants.values()
    assert (dana.marks, dana.contact, dana.waiting) == (["ham"], "Sam 540-555-0162", None)


async def test_each_stay_of_a_walk_in_is_on_the_check_in_list(small):
    await small.play(
        "Celia: /callout base add Dana Whitfield (540) 555-0161 emt org=Madison VFD",
        "wait 10m",
        "Celia: /callout base out Dana",
        "wait 10m",
        "Celia: /callout base in Dana",
    )
    first, second = walk_ins(small.incident())
    assert (first.name, first.phone, first.organisation, first.qualifications) == (
        "Dana Whitfield",
        "+15405550161",
        "Madison VFD",
        "EMT",
    )
    assert (f"{first.signed_out:%M}", f"{second.signed_in:%M}", second.signed_out) == ("30", "40", None)


async def test_people_are_found_by_any_combination_of_marks(small):
    await register(small, marks="emt climber")
    await small.play(
        "Celia: /callout base admit all", "Noor: /callout base me emt radio contact=Ali 434-555-0170"
    )

    async def found(marks):
        text = (await small.say("Celia", f"/callout base {marks}")).text
        return {name for name in ("Dana", "Noor", "Silas", "Lev") if name in text}

    assert await found("emt") == {"Dana", "Noor"}
    assert await found("EMT, caver") == {"Dana"}
    assert await found("2 4 8") == {"Noor"}
    assert await found("trainee") == {"Silas"}
    assert "not a mark" in await refused(small, "Celia", "/callout base pilot")


async def test_a_card_is_shown_to_officers_only_and_only_in_chat(small):
    await small.say("Noor", "/callout base me contact=Ali 434-555-0170")
    assert "0170" in (await small.say("Celia", "/callout base Noor")).text
    assert "0170" not in (await small.say("Celia", "callout base Noor", via="sms")).text
    assert "0170" not in await refused(small, "Lev", "/callout base Noor")


async def test_namesakes_are_never_guessed_between(small):
    await small.play("Celia: /callout base add Noor Baker", "Celia: /callout task new Sweep")
    assert "could be" in await refused(small, "Celia", "/callout task 1 go Noor")
    assert (await small.say("Celia", "/callout task 1 go Noor Rahimi W1")).saying(
        "Noor Rahimi (leader), Noor Baker"
    )
    assert "on the roster" in await refused(small, "Celia", "/callout base add Tess Marlowe")
