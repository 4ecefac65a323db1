import aiohttp
import pytest

from bot.model.members import Via
from tests.loopback.twilio import PUBLIC_URL, sign
from tests.paging.twilio.rig import OTIS, STRANGER, polls
from tests.process import until

FORM = {"MessageSid": "SM1", "From": OTIS, "Body": "Y"}
ROUTES = ("sms", "sms/status?parcel=1", "voice", "voice/page?parcel=1", "voice/menu", "voice/status?parcel=1")


def keywords(bot):
    return [(event.action, event.word) for event in bot.events("sms_keyword")]


async def test_a_text_is_stored_before_it_is_acknowledged_and_a_repeat_is_dropped(twilio, bot):
    text = await twilio.text(OTIS, "Y, café & 50% +1 🐕")
    assert (text.answer.status, text.answer.messages) == (200, [])
    [said] = bot.events("said")
    assert (said.via, said.address, said.text) == (Via.SMS, OTIS, "Y, café & 50% +1 🐕")
    await twilio.announce(text)
    assert (text.answer.status, len(bot.events("said"))) == (200, 1)


async def test_a_number_with_an_rcs_prefix_is_recognised(twilio, bot):
    await twilio.text(f"rcs:{OTIS}", "callout help")
    await until(lambda: twilio.to(OTIS))


async def test_every_route_refuses_another_tokens_signature(twilio, bot):
    for route in ROUTES:
        assert (await twilio.post(f"/twilio/{route}", FORM, token="another")).status == 403
    assert bot.said() == []


async def test_a_signature_covers_the_public_url_the_query_and_the_words(bot):
    url = f"{PUBLIC_URL}/twilio/sms?a=1"
    wrong = [
        "",
        "é",
        sign(f"{bot.url}/twilio/sms?a=1", FORM),
        sign(f"{PUBLIC_URL}/twilio/sms", FORM),
        sign(url, FORM | {"Body": "N"}),
    ]
    statuses = []
    async with aiohttp.ClientSession() as session:
        for signature in [*wrong, sign(url, FORM)]:
            headers = {"X-Twilio-Signature": signature}
            async with session.post(f"{bot.url}/twilio/sms?a=1", data=FORM, headers=headers) as response:
                statuses.append(response.status)
    assert statuses == [403] * len(wrong) + [200]


@pytest.mark.parametrize("public_url", [None, "https://example.org/sar/callout"])
async def test_the_url_signed_is_the_one_requested_or_the_public_one_with_its_path(twilio, rig, public_url):
    twilio.connect(rig.url, public_url)
    await rig.start(twilio.settings)
    assert (await twilio.text(OTIS, "Y")).answer.status == 200


async def test_a_signed_request_that_lacks_its_fields_is_refused_and_does_no_harm(twilio, bot):
    for route in ("sms", "sms/status?parcel=x", "voice/page?parcel=" + "9" * 30, "voice/menu?menu=e30"):
        assert (await twilio.post(f"/twilio/{route}", {"MessageStatus": "delivered"})).status == 400


async def test_a_text_that_cannot_be_stored_says_so_and_is_read_later(twilio, rig):
    twilio.connect(rig.url)
    await rig.start(twilio.settings)
    async with rig.failing_writes():
        texts = [await twilio.text(OTIS, f"text {n}") for n in range(6)]
        stranger = await twilio.text(STRANGER, "hello")
    assert all("could not save" in text.answer.messages[0] for text in texts[:5])
    assert (texts[5].answer.status, stranger.answer.status) == (503, 503)
    await until(lambda: rig.said() == [text.body for text in twilio.received])


@pytest.mark.parametrize("tagged", [False, True])
async def test_carrier_keywords_are_never_read_as_answers(twilio, bot, tagged):
    twilio.tags_keywords = tagged
    for word in ("Cancel", " start\n", "END", "unstop", "help", "INFO"):
        await twilio.text(OTIS, word)
    assert keywords(bot) == [
        ("stop", "Cancel"),
        ("start", "start"),
        ("stop", "END"),
        ("start", "unstop"),
        ("help", "help"),
        ("help", "INFO"),
    ]
    assert bot.said() == []


@pytest.mark.parametrize("tag", ["", "HELP"])
async def test_a_call_for_help_is_words_and_only_the_bare_keyword_is_not(twilio, bot, tag):
    calls = ["help me", "HELP!!", "help we crashed", "SOS"]
    for n, body in enumerate([*calls, "Help"]):
        await twilio.post("/twilio/sms", FORM | {"MessageSid": f"SM{n}", "Body": body, "OptOutType": tag})
    assert (keywords(bot), bot.said()) == ([("help", "Help")], calls)


@pytest.mark.parametrize(
    ("public", "named"),
    [
        (True, ["a photo", "a voice clip and a video", "a photo", ""]),
        (False, ["a photo or file", "2 photos or files", "a photo or file", ""]),
    ],
)
async def test_media_and_strangers_reach_the_engine_by_webhook_and_by_polling(twilio, rig, public, named):
    if public:
        twilio.connect(rig.url)
    await rig.start(twilio.settings, TWILIO_POLL_SECONDS=1000 if public else 0.02)
    await twilio.text(OTIS, "", media=["image/jpeg"])
    await twilio.text(STRANGER, "is this him?", media=["audio/amr", "video/3gpp"])
    await twilio.text(OTIS, "HELP", media=["image/png"])
    await twilio.text(STRANGER, "I saw him")
    await until(lambda: len(rig.said()) == 4)
    await rig.settled()
    said = rig.events("said")
    assert [(e.address, e.text) for e in said] == [
        (OTIS, ""),
        (STRANGER, "is this him?"),
        (OTIS, ""),
        (STRANGER, "I saw him"),
    ]
    assert ([e.attachment for e in said], keywords(rig)) == (named, [("help", "HELP")])


async def test_a_keyword_inside_a_sentence_is_no_opt_out(twilio, bot):
    await twilio.text(OTIS, "stop at the gate?")
    assert (keywords(bot), bot.said()) == ([], ["stop at the gate?"])


async def test_an_opt_out_word_added_in_the_console_is_known_by_its_tag(twilio, bot):
    await twilio.post("/twilio/sms", FORM | {"Body": "Alto", "OptOutType": "STOP"})
    assert (keywords(bot), bot.said()) == ([("stop", "Alto")], [])


@pytest.mark.parametrize(("tagged", "expected"), [(False, []), (True, [("start", "Yes")])])
async def test_yes_is_an_answer_even_when_tagged_as_an_opt_in(twilio, bot, tagged, expected):
    twilio.tags_keywords = tagged
    await twilio.text(OTIS, "Yes")
    assert (keywords(bot), bot.said()) == (expected, ["Yes"])


@pytest.mark.parametrize(("words", "opted_out"), [(("STOP", "YES"), []), (("YES", "STOP"), [OTIS])])
async def test_an_untagged_yes_undoes_only_an_earlier_opt_out(twilio, bot, words, opted_out):
    for word in words:
        await twilio.text(OTIS, word)
        await bot.settled()
    await bot.stop()
    await bot.start(TWILIO_POLL_SECONDS=0.002)
    await polls(twilio)
    await bot.engine.drain()
    assert bot.engine.view().shared.opted_out == opted_out
    assert len(keywords(bot)) == 2 - len(opted_out)
