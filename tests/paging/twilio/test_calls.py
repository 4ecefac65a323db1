import pytest

from bot.model.members import Member, Via
from bot.model.messages import Button, Ladder, Message, Priority
from bot.model.readings import Status
from tests.paging.twilio.rig import AVERY, OTIS, STRANGER

PAGE = Message(
    "333 Old Rag",
    reply="Reply Y or N.",
    callback="+14345550101",
    private="diabetic",
    buttons=(Button("Yes", "avail yes"), Button("Form", "report", opens_form=True), Button("No", "avail no")),
)


async def rung(twilio, bot, message=PAGE, name="Otis"):
    await bot.page(name, message, ladder=Ladder.PHONE)
    await bot.reaches("sent", Via.VOICE)
    return twilio.calls[0]


async def test_a_page_is_repeated_because_voicemail_cuts_its_start(twilio, bot):
    call = await rung(twilio, bot)
    once = "A S R C page for Otis Greer. 3 3 3 Old Rag. Press 1 for Yes. Press 2 for No."
    once += " Call 4 3 4, 5 5 5, 0 1 0 1."
    assert call.heard == f"{once} {once} {once} Goodbye."


async def test_a_key_says_its_buttons_command_once_even_after_a_restart(twilio, bot):
    call = await rung(twilio, bot)
    action = call.action
    await bot.stop()
    await bot.start()
    for _ in range(2):
        await twilio.press(call, 2, action=action)
    await twilio.hang_up(call)
    [said] = bot.events("said")
    assert (said.via, said.address, said.text) == (Via.VOICE, OTIS, "/callout avail no")
    assert bot.state(Via.VOICE) == ("delivered", "")


@pytest.mark.parametrize(
    ("status", "reason"),
    [("completed", "voicemail"), ("busy", "busy"), ("no-answer", "no answer"), ("failed", "did not connect")],
)
async def test_a_call_with_no_key_press_reached_nobody(twilio, bot, status, reason):
    await twilio.hang_up(await rung(twilio, bot), status)
    assert reason in await bot.reaches("failed", Via.VOICE)
    [unreached] = bot.events("unreached")
    assert unreached.recipient == "Otis Greer"


async def test_a_wrong_key_repeats_the_page_and_counts_for_nothing(twilio, bot):
    call = await rung(twilio, bot)
    for key in ("3", "0", "#", ""):
        await twilio.press(call, key)
        assert call.heard.startswith("That key is not a choice. 3 3 3 Old Rag. Press 1 for Yes.")
    assert (bot.said(), bot.state(Via.VOICE)) == ([], ("sent", ""))
    await twilio.press(call, 1)
    assert bot.said() == ["/callout avail yes"]


async def test_a_page_with_no_choices_still_asks_for_a_key(twilio, bot):
    call = await rung(twilio, bot, Message("Base has moved"))
    await twilio.press(call, call.key_for("message received"))
    assert (bot.said(), bot.state(Via.VOICE)) == ([], ("delivered", ""))


SOS = Button("SOS", "sos")


@pytest.mark.parametrize("others", [0, 1, 2, 12])
async def test_sos_is_always_9_and_is_still_offered_after_another_key(twilio, bot, others):
    buttons = (*(Button(f"Choice {n}", "board") for n in range(others)), SOS)
    call = await rung(twilio, bot, Message("Check in", buttons=buttons))
    assert call.key_for("S O S") == "9"
    assert call.key_for("Choice 0" if others else "message received") == "1"
    if others == 2:
        assert "not a choice" in (await twilio.press(call, 3)).heard
    await twilio.press(call, 1)
    assert call.key_for("S O S") == "9"
    await twilio.press(call, 9)
    assert bot.said()[-1] == "/callout sos"


async def test_an_emergency_is_said_whole_and_its_number_survives_any_length(twilio, bot):
    words = "Help. /callout checkin we crashed <on 29> & called 911. " + "It is dark. " * 400
    page = Message(f'SOS from Petra Lind, 434-555-0117\n"{words}"', callback="+14345550117")
    await bot.page("Otis", page, ladder=Ladder.PHONE, priority=min(Priority))
    await bot.reaches("sent", Via.VOICE)
    heard = twilio.calls[0].heard
    assert "S O S from Petra Lind, 4 3 4, 5 5 5, 0 1 1 7." in heard
    assert "we crashed <on 29> & called 9 1 1." in heard
    assert heard.count("Call 4 3 4, 5 5 5, 0 1 1 7.") == 3


async def test_a_key_on_a_shared_phone_speaks_for_the_member_who_was_paged(twilio, bot):
    await bot.enrol(Member("Ada Greer", "BRMRG", "FTM", phone=OTIS))
    await bot.engine.drain()
    await twilio.press(await rung(twilio, bot, name="Ada"), 1)
    assert bot.events("said")[0].member == bot.engine.roster.named("Ada").id


async def test_a_key_that_cannot_be_stored_says_so(twilio, bot):
    call = await rung(twilio, bot)
    async with bot.failing_writes():
        await twilio.press(call, 1)
    assert "could not record" in call.heard


async def test_a_key_for_a_page_that_is_gone_or_is_anothers_does_nothing(twilio, bot):
    call = await rung(twilio, bot)
    action = call.action
    assert "no longer have that page" in (await twilio.press(call, 1, action=f"{action}000")).heard
    call.phone = AVERY
    assert "no longer have that page" in (await twilio.press(call, 1, action=action)).heard
    assert bot.said() == []


async def test_with_no_public_url_a_call_says_to_answer_by_text(twilio, laptop):
    call = await rung(twilio, laptop)
    assert call.action is None
    assert call.heard.count("Answer by text to this number. Reply Y or N.") == 3
    assert "Press" not in call.heard
    await twilio.hang_up(call, "no-answer")
    assert await laptop.reaches("failed", Via.VOICE) == "no answer"


async def test_nobody_is_rung_when_calls_are_switched_off(twilio, rig):
    await rig.start(twilio.settings, TWILIO_CALLS_PER_SECOND=0)
    await rig.page("Otis", ladder=Ladder.EVERY)
    await rig.settled()
    assert (twilio.to(OTIS), twilio.calls) == (["Test page"], [])


async def test_the_bots_own_question_is_answered_by_key(twilio, bot):
    await bot.command(twilio, AVERY, "callout 333 Overdue hiker, Old Rag")
    await bot.command(twilio, AVERY, "callout 333 new Lost child, Sherando")
    call = await twilio.press(await rung(twilio, bot), 1)
    await twilio.press(call, call.key_for("Incident 1"))
    assert bot.responder("Otis").status is Status.YES


async def test_a_stranger_hears_only_whom_to_ring(twilio, bot):
    await bot.command(twilio, AVERY, "callout 333 Overdue hiker, Old Rag")
    for caller in (STRANGER, "anonymous"):
        call = await twilio.dial(caller)
        assert "9 1 1" in call.heard
        assert "Old Rag" not in call.heard
        assert call.action is None


async def test_a_member_who_rings_hears_the_status_and_can_answer_after_a_restart(twilio, bot):
    await bot.command(twilio, AVERY, "callout 333 Overdue hiker, Old Rag")
    call = await twilio.dial(OTIS)
    assert "3 3 3" in call.heard
    await bot.stop()
    await bot.start()
    assert (await twilio.press(call, 9)).heard.startswith("That key is not a choice. Press 1")
    await twilio.press(call, 1)
    assert bot.responder("Otis").status is Status.YES


async def test_a_shared_phone_is_asked_who_is_calling(twilio, bot):
    await bot.enrol(Member("Ada Greer", "BRMRG", "FTM", phone=OTIS))
    await bot.command(twilio, AVERY, "callout 333 Overdue hiker, Old Rag")
    call = await twilio.dial(OTIS)
    assert "Who is calling?" in (await twilio.press(call, 7)).heard
    await twilio.press(call, call.key_for("Ada Greer"))
    await twilio.press(call, 1)
    assert bot.responder("Ada").status is Status.YES
    assert bot.responder("Otis").status is None
