"""Twilio's error codes in plain words, and who must hear of them."""

import contextlib

from bot.engine.engine import Engine
from bot.model.events import SmsKeyword, Trouble
from bot.model.members import Via
from bot.outbox.parcel import SendError
from bot.paging.gateways.twilio.account import TwilioError
from bot.store.database import StoreError

UNAUTHORISED = 20003
OPTED_OUT = 21610
QUEUE_FULL = 21611
RETRY_AFTER = 1.0

CREDENTIALS_FIX = (
    "Check TWILIO_ACCOUNT_SID and TWILIO_AUTH_TOKEN, and that the account is active and has funds"
)
_REGISTER = "Register it in Twilio's console"
_OWN_NUMBER = "Set TWILIO_FROM to a number of this Twilio account that can text and call"
_UPGRADE = "Upgrade the Twilio account"

# Trouble with one number or one text.
_RECIPIENT = {
    13223: "not a valid phone number",
    13224: "not a number that Twilio can call",
    21211: "not a valid phone number",
    21214: "not a number that Twilio can call",
    21215: "calls to that country are switched off in Twilio",
    21217: "not a valid phone number",
    21408: "texts to that country are switched off in Twilio",
    OPTED_OUT: "opted out of texts",
    QUEUE_FULL: "Twilio's queue is full",
    21614: "not a mobile number",
    30001: "Twilio's queue is full",
    30003: "phone off or out of coverage",
    30004: "texts are blocked on that phone",
    30005: "number unknown to its carrier",
    30006: "a landline, or its carrier cannot be reached",
    30007: "filtered as spam by the carrier",
    30008: "not delivered; the carrier gave no reason",
    30036: "waited too long in Twilio's queue",
}
# Trouble that stops every page, with its fix.
_ACCOUNT = {
    UNAUTHORISED: ("Twilio refused our credentials", CREDENTIALS_FIX),
    21210: ("our number cannot make calls", _OWN_NUMBER),
    21212: ("our number is not valid", _OWN_NUMBER),
    21219: ("a trial account calls only verified numbers", _UPGRADE),
    21606: ("our number cannot send texts", _OWN_NUMBER),
    21608: ("a trial account texts only verified numbers", _UPGRADE),
    21659: ("our number is not a Twilio number", _OWN_NUMBER),
    21660: ("our number belongs to another Twilio account", _OWN_NUMBER),
    30002: ("the Twilio account is suspended", "Check its balance, then ask Twilio"),
    30032: ("our toll-free number is not verified", _REGISTER),
    30034: ("our number is not registered for A2P 10DLC", _REGISTER),
}


def reason(code: int | None, otherwise: str) -> str:
    if code is None:
        return otherwise
    if code in _ACCOUNT:
        return _ACCOUNT[code][0]
    return _RECIPIENT.get(code, f"{otherwise} (Twilio error {code})")


async def report(engine: Engine, via: Via, code: int | None, phone: str = "", sid: str = "") -> None:
    """Submit an opt-out, or a warning to the administrators, if the error code calls for one."""
    if code == OPTED_OUT and via is Via.SMS and phone:
        await engine.submit(SmsKeyword(phone=phone, action="stop"), f"{sid}:refused" if sid else None)
    elif code in _ACCOUNT:
        cause, fix = _ACCOUNT[code]
        what = "Calls" if via is Via.VOICE else "Texts"
        await raise_trouble(engine, via, f"{what} are failing: {cause}. {fix}.", str(code))


async def raise_trouble(engine: Engine, via: Via, text: str, cause: str) -> None:
    # Four hundred texts that fail alike are one piece of news.
    await engine.submit(Trouble(text=text, via=via), f"twilio:{via}:{cause}:{engine.clock():%Y%m%d%H}")


async def refused(engine: Engine, via: Via, phone: str, error: TwilioError) -> SendError:
    """Report a send that Twilio did not take, and say whether to try it again."""
    code = UNAUTHORISED if error.status == 401 else error.code
    # The page must fall to its next route even if the report cannot be stored.
    with contextlib.suppress(StoreError):
        await report(engine, via, code, phone)
    if error.status is None:
        return SendError("Twilio cannot be reached")
    if error.status == 429:
        return SendError("Twilio asked us to slow down", retry_after=error.retry_after or RETRY_AFTER)
    if not 400 <= error.status < 500 or error.status == 408:
        return SendError(f"Twilio is failing (HTTP {error.status})", retry_after=error.retry_after)
    # An account that has run out of funds also answers 401, and its pages should leave once it is topped up.
    return SendError(reason(code, "refused"), permanent=code not in (UNAUTHORISED, QUEUE_FULL))
