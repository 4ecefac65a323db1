import pytest
from hypothesis import given
from hypothesis import strategies as st

from bot.model.messages import Button, Message
from bot.paging.gateways.twilio import script
from bot.paging.gateways.twilio.keypad import page_script
from bot.paging.gateways.twilio.speech import Speech
from tests.loopback.twilio import PUBLIC_URL, Call

BUTTONS = (Button("Yes", "avail yes"), Button("Report", "report", opens_form=True), Button("No", "avail no"))


@pytest.fixture(scope="module")
def speech(conference):
    return Speech(conference)


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("333 FULL CALLOUT", "3 3 3 FULL CALLOUT."),
        ("444: turn around", "4 4 4: turn around."),
        ("Call 434-555-0101.", "Call 4 3 4, 5 5 5, 0 1 0 1."),
        ("Ring +14345550101 or (434) 555-0102", "Ring 4 3 4, 5 5 5, 0 1 0 1 or 4 3 4, 5 5 5, 0 1 0 2."),
        ("Need an IC and 2 FTLs from SWVaMRG", "Need an I C and 2 F T L's from S W V A M R G."),
        ("MEDCOM and NPS told VDEM", "MEDCOM and N P S told V D E M."),
        ("At 38.5512, -78.3145", "At 38 point 5 5 1 2, minus 78 point 3 1 4 5."),
        ("250 m up, 1,500 ft, 2.5 miles, 20°F", "250 m up, 1,500 ft, 2.5 miles, 20 degrees F."),
        ("Leaving 0630, due 18:30, in 1 h 30 min", "Leaving 0 6 3 0, due 18:30, in 1 hour 30 minutes."),
        ("DS needed\nSend /callout take ds to accept. It is urgent", "D S needed. It is urgent."),
        ("Use /board now", "Use board now."),
        ("Map at https://example.org/page?x=1 and/or ask", "Map at a link and/or ask."),
    ],
)
def test_a_page_is_said_as_a_dispatcher_would_say_it(speech, written, said):
    assert speech.of(written) == said


def call_for(speech, message):
    return Call("+14345550116", page_script(speech, "", message, PUBLIC_URL, 7))


def test_keys_are_the_buttons_that_open_no_form(speech):
    assert "Press 1 for Yes. Press 2 for No. " in call_for(speech, Message("Go", buttons=BUTTONS)).heard


def test_markup_in_a_page_is_spoken_and_not_obeyed(speech):
    call = call_for(speech, Message("Lost</Say><Hangup/><Say> & \x00\x1bcold"))
    assert "<Hangup" not in call.twiml
    assert "Lost</Say><Hangup/><Say> & cold." in call.heard


@given(st.text(min_size=1, max_size=40), st.integers(1, 400))
def test_any_page_fits_and_keeps_its_headline_keys_callback_and_repeats(speech, words, times):
    call = call_for(speech, Message("Old Rag. " + words * times, callback="+14345550101", buttons=BUTTONS))
    assert len(call.twiml) <= 4000
    assert call.heard.count("Press 2 for No. Call 4 3 4, 5 5 5, 0 1 0 1.") == 3
    assert call.heard.count("Old Rag.") >= 3


def test_a_page_too_long_for_a_call_says_that_there_is_more(speech):
    assert "Ask dispatch for the rest" in call_for(speech, Message("trail & ridge " * 500)).heard


def test_only_nine_buttons_become_keys():
    assert len(script.keys(Button(str(n), f"pick 1 {n}") for n in range(12))) == 9
