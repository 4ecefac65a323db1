"""The Web API client, and its errors in plain words."""

import contextlib
from collections.abc import Iterator
from urllib.parse import urlsplit
from urllib.request import proxy_bypass

import aiohttp
from slack_sdk.errors import SlackApiError
from slack_sdk.web.async_client import AsyncWebClient
from slack_sdk.web.async_slack_response import AsyncSlackResponse

from bot.outbox.parcel import SendError
from bot.settings.environment import Settings

TIMEOUT = 10
DEFAULT_RETRY_AFTER = 5.0
BAD_TOKEN = {"invalid_auth", "not_authed", "token_revoked", "token_expired", "not_allowed_token_type"}
# Faults of the whole service or installation. Retrying is what tells the administrators that Slack is down.
_TEMPORARY = dict.fromkeys(BAD_TOKEN, "Slack refuses the bot's token") | dict.fromkeys(
    ("internal_error", "fatal_error", "service_unavailable", "request_timeout", "team_added_to_org"),
    "Slack has a fault",
)
_PERMANENT = {
    "account_inactive": "the Slack account is deactivated",
    "user_disabled": "the Slack account is deactivated",
    "user_not_found": "Slack has no such user",
    "channel_not_found": "Slack has no such user or channel, or the bot is not invited to it",
    "not_in_channel": "the bot is not in the Slack channel; invite it",
    "is_archived": "the Slack channel is archived",
    "restricted_action": "the workspace does not let the bot post there",
    "cannot_dm_bot": "the Slack id on the roster is a bot's",
    "messages_tab_disabled": "the Slack app's Messages tab is turned off",
    "missing_scope": "the Slack app lacks a permission; reinstall it from the manifest",
}


class SlackError(SendError):
    """A failed call to Slack. `code` is Slack's name for the error, or empty if it gave none."""

    def __init__(
        self, reason: str, code: str = "", *, permanent: bool = False, retry_after: float | None = None
    ) -> None:
        super().__init__(reason, permanent=permanent, retry_after=retry_after)
        self.code = code


def web_client(settings: Settings, session: aiohttp.ClientSession) -> AsyncWebClient:
    client = AsyncWebClient(
        settings.slack_bot_token.get_secret_value(),
        base_url=f"{settings.slack_api_url}/",
        session=session,
        # The SDK would resend on a dropped connection, unseen by the outbox.
        retry_handlers=[],
    )
    # The SDK reads HTTPS_PROXY, but applies it to any address and ignores NO_PROXY.
    url = urlsplit(settings.slack_api_url)
    if url.scheme != "https" or proxy_bypass(url.hostname or ""):
        client.proxy = None
    return client


@contextlib.contextmanager
def plain_errors() -> Iterator[None]:
    """Turn whatever a call to Slack raises into a SlackError, since the SDK's messages quote the request."""
    try:
        yield
    except SlackApiError as error:
        raise _explained(error.response) from None
    except TimeoutError:
        raise SlackError("Slack did not answer in time") from None
    except (aiohttp.ClientError, OSError):
        raise SlackError("no connection to Slack") from None


def _explained(response: object) -> SlackError:
    if not isinstance(response, AsyncSlackResponse):
        return SlackError("Slack's answer was unreadable")
    code = str(response.data.get("error", "")) if isinstance(response.data, dict) else ""
    if response.status_code == 429 or code in ("ratelimited", "rate_limited"):
        wait = response.headers.get("Retry-After", "")
        seconds = float(wait) if wait.isdecimal() else DEFAULT_RETRY_AFTER
        return SlackError("Slack's rate limit was reached", "ratelimited", retry_after=seconds)
    if code in _TEMPORARY:
        return SlackError(_TEMPORARY[code], code)
    if not code or response.status_code >= 500:
        return SlackError(f"Slack has a fault (HTTP {response.status_code})")
    return SlackError(_PERMANENT.get(code, f"Slack refused it ({code[:40]})"), code, permanent=True)
