"""What a call says, as TwiML. The SDK escapes it, so users' text stays text."""

from collections.abc import Iterable, Mapping, Sequence

from twilio.twiml.voice_response import VoiceResponse

from bot.model.messages import Button, Message
from bot.model.phones import show_phone
from bot.model.phrases import excerpt, sentences, stopped
from bot.paging.buttons import is_sos
from bot.paging.gateways.twilio.speech import Speech

LONGEST_TWIML = 4000
# Voicemail cuts off the start, and someone just woken misses it.
TIMES_SAID = 3
WAIT_SECONDS = 10
MOST_KEYS = 9
# Always the same key, and far from 1, which people press by habit.
SOS_KEY = 9
_GOES_ON = "That is as much as fits in a call. Ask dispatch for the rest."


def keys(buttons: Iterable[Button]) -> list[Button]:
    """The buttons that a call can offer: as many as fit, with SOS always kept and last."""
    offered = [button for button in buttons if not button.opens_form]
    sos = [button for button in offered if is_sos(button)][:1]
    return [button for button in offered if not is_sos(button)][: MOST_KEYS - len(sos)] + sos


def by_key(buttons: Iterable[Button]) -> dict[int, Button]:
    """The button that each key stands for."""
    return {SOS_KEY if is_sos(button) else key: button for key, button in enumerate(keys(buttons), 1)}


def button_menu(speech: Speech, buttons: Iterable[Button]) -> str:
    return menu(speech, {key: button.label for key, button in by_key(buttons).items()})


def menu(speech: Speech, labels: Mapping[int, str]) -> str:
    return sentences(
        *(
            # A question's buttons are numbered already.
            stopped(f"Press {key} for {speech.words(excerpt(label.removeprefix(f'{key}. '), 60))}")
            for key, label in labels.items()
        )
    )


def content(speech: Speech, messages: Sequence[Message]) -> str:
    return sentences(*(speech.of(message.short or message.text) for message in messages))


def callback(speech: Speech, message: Message) -> str:
    return speech.words(f"Call {show_phone(message.callback)}.") if message.callback else ""


def twiml(body: str, ending: str = "", *, action: str = "", times: int = TIMES_SAID) -> str:
    """Say the body and its ending, taking a key for `action` meanwhile. Only the body is ever shortened."""
    if len(document := _document(sentences(body, ending), action, times, 1)) <= LONGEST_TWIML:
        return document
    words, notice = body.split(), ""
    # `loop` leaves no pause between readings, so it is kept for what would not fit otherwise.
    while len(document := _document(sentences(*words, notice, ending), action, 1, times)) > LONGEST_TWIML:
        if not words:
            break
        excess = len(document) - LONGEST_TWIML
        while words and excess > 0:
            excess -= len(words.pop()) + 1
        notice = _GOES_ON
    return document


def _document(words: str, action: str, copies: int, loop: int) -> str:
    response = VoiceResponse()
    speaker = response
    if action:
        # With no finishing key, # and * count as wrong keys and do not end the call.
        speaker = response.gather(
            action=action, method="POST", num_digits=1, timeout=WAIT_SECONDS, finish_on_key=""
        )
    for _ in range(copies):
        speaker.pause(length=1)
        speaker.say(words, loop=loop if loop > 1 else None)
    response.say("Goodbye.")
    return str(response)
