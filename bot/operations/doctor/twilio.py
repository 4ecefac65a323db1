"""Checks Twilio's credentials, the account, and the number with its webhooks."""

import base64
from collections.abc import AsyncIterator, Iterator
from typing import Any

import aiohttp

from bot.operations.doctor.finding import Finding, fine, problem, unreachable, warning
from bot.operations.installation import Installation
from bot.paging.gateways.twilio.account import READ_SECONDS
from bot.paging.gateways.twilio.failures import CREDENTIALS_FIX
from bot.settings.environment import Settings

Json = dict[str, Any]


async def check(settings: Settings, installation: Installation) -> AsyncIterator[Finding]:
    # Not through the SDK, whose errors for a list drop the status that tells a wrong token from an outage.
    root = f"{settings.twilio_api_url}/2010-04-01/Accounts/{settings.twilio_account_sid}"
    pair = f"{settings.twilio_account_sid}:{settings.twilio_auth_token.get_secret_value()}"
    headers = {"Authorization": f"Basic {base64.b64encode(pair.encode()).decode()}"}
    async with aiohttp.ClientSession(headers=headers, timeout=aiohttp.ClientTimeout(READ_SECONDS)) as session:

        async def read(path: str, **query: str) -> Json | None:
            async with session.get(root + path, params=query, allow_redirects=False) as response:
                if response.status in (404, 405):
                    return None
                response.raise_for_status()
                answer: Json = await response.json()
                return answer

        try:
            account = await read(".json")
            numbers = await read("/IncomingPhoneNumbers.json", PhoneNumber=settings.twilio_from)
        except (aiohttp.ClientError, OSError) as error:
            refused = isinstance(error, aiohttp.ClientResponseError) and error.status in (401, 403)
            yield (
                problem("Twilio refuses the credentials.", f"{CREDENTIALS_FIX}.")
                if refused
                else unreachable("Twilio")
            )
            return
    yield _account(account)
    if numbers is None:
        yield warning("TWILIO_FROM was not checked.", "Send /callout 123, and answer it by text.")
        return
    ours = [n for n in numbers["incoming_phone_numbers"] if n["phone_number"] == settings.twilio_from]
    if not ours:
        yield problem("TWILIO_FROM is not a number of this account.", "Copy it from Twilio's console.")
        return
    for finding in _number(ours[0], settings):
        yield finding


def _account(account: Json | None) -> Finding:
    if account is None:
        return warning("Twilio did not describe the account.", "Check TWILIO_ACCOUNT_SID and TWILIO_API_URL.")
    if (status := account.get("status", "active")) != "active":
        return problem(f"The account is {status}.", "Check its balance, then ask Twilio.")
    if account.get("type") == "Trial":
        return problem("A trial account reaches only verified numbers.", "Upgrade it in Twilio's console.")
    return fine("The credentials work, and the account is active.")


def _number(number: Json, settings: Settings) -> Iterator[Finding]:
    able = {key.lower(): value for key, value in (number.get("capabilities") or {}).items()}
    if not able.get("sms", True):
        yield problem("TWILIO_FROM cannot send texts.", "Buy a number that has both SMS and voice.")
    elif settings.twilio_calls_per_second and not able.get("voice", True):
        yield problem("TWILIO_FROM cannot make calls.", "Buy one that can, or set TWILIO_CALLS_PER_SECOND=0.")
    else:
        yield fine(
            "TWILIO_FROM is this account's. Only /callout 123 shows whether carriers accept its texts."
        )
    for kind, event in (("sms", "A message comes in"), ("voice", "A call comes in")):
        given = number.get(f"{kind}_url") or ""
        wanted = f"{settings.callout_public_url}/twilio/{kind}"
        if settings.callout_public_url and (given, number.get(f"{kind}_method", "POST")) != (wanted, "POST"):
            yield warning(
                f'The number\'s "{event}" does not come to the bot.',
                f"In Twilio's console, set it to the webhook {wanted}, by HTTP POST.",
            )
        elif given.startswith("https://demo.twilio.com/"):
            yield warning(
                f"The number's \"{event}\" still answers with Twilio's sample.",
                "In Twilio's console, point it at a TwiML Bin that holds <Response></Response>.",
            )
