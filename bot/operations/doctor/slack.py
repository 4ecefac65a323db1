"""Checks Slack's tokens, the app's scopes, its channels, and members' accounts."""

import re
from collections.abc import AsyncIterator, Iterator

import aiohttp
from slack_sdk.web.async_client import AsyncWebClient
from slack_sdk.web.async_slack_response import AsyncSlackResponse

from bot.chat.slack.api import TIMEOUT, SlackError, plain_errors, web_client
from bot.chat.slack.directory import PAGE_SIZE
from bot.model.members import Roster
from bot.model.phrases import listed
from bot.operations.doctor.finding import Finding, fine, problem, unreachable, warning
from bot.operations.installation import Installation
from bot.settings.conference_file import DEFAULTS
from bot.settings.environment import Settings

_REINSTALL = "Add them under the app's OAuth & Permissions, Bot Token Scopes, then reinstall the app."


def needed_scopes() -> list[str]:
    manifest = (DEFAULTS / "slack-manifest.yaml").read_text(encoding="utf-8")
    return re.findall(r"- (\S+)", manifest.partition("oauth_config:")[2].partition("\nsettings:")[0])


async def check(settings: Settings, installation: Installation) -> AsyncIterator[Finding]:
    async with aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(total=TIMEOUT)) as session:
        client = web_client(settings, session)
        try:
            with plain_errors():
                identity = await client.auth_test()
        except SlackError as error:
            fix = "Copy the Bot User OAuth Token (xoxb-) from the app's OAuth & Permissions page."
            yield _refused("SLACK_BOT_TOKEN", error, fix)
            return
        yield fine(f"SLACK_BOT_TOKEN works, in the workspace {identity.get('team') or identity['team_id']}.")
        yield _scopes(identity)
        yield await _line(client, settings)
        own = {
            group.slack_channel: f"{group.name}'s slack_channel" for group in installation.conference.groups
        }
        for channel, setting in ({settings.slack_channel: "SLACK_CHANNEL"} | own).items():
            if channel:
                yield await _channel(client, channel, setting)
        try:
            users = await _users(client)
        except SlackError as error:
            yield warning(f"Members' accounts were not checked: {error.reason}.", "Try again later.")
        else:
            for finding in _accounts(users, installation.roster):
                yield finding


def _refused(setting: str, error: SlackError, fix: str) -> Finding:
    if not error.code or error.retry_after is not None or "fault" in error.reason:
        return unreachable("Slack")
    return problem(f"Slack refuses {setting} ({error.code}).", fix)


def _scopes(identity: AsyncSlackResponse) -> Finding:
    header = {key.lower(): value for key, value in identity.headers.items()}.get("x-oauth-scopes")
    if header is None:
        return warning("Slack did not list the app's scopes.", "Compare them with slack-manifest.yaml.")
    granted = {scope.strip() for scope in header.split(",")}
    if missing := [scope for scope in needed_scopes() if scope not in granted]:
        return problem(f"The app lacks these scopes: {listed(missing)}.", _REINSTALL)
    return fine("The app has every scope that it needs.")


async def _line(client: AsyncWebClient, settings: Settings) -> Finding:
    if not settings.slack_app_token:
        return fine("Commands come by signed HTTP. Type /callout help in Slack to try SLACK_SIGNING_SECRET.")
    try:
        # The address is never connected to: a second connection would take a share of real commands.
        with plain_errors():
            await client.apps_connections_open(app_token=settings.slack_app_token.get_secret_value())
    except SlackError as error:
        fix = "Make an app-level token (xapp-) with connections:write under the app's Basic Information."
        return _refused("SLACK_APP_TOKEN", error, fix)
    return fine("SLACK_APP_TOKEN works.")


async def _channel(client: AsyncWebClient, channel: str, setting: str) -> Finding:
    invite = "Type /invite @Callout in that channel."
    try:
        with plain_errors():
            about = (await client.conversations_info(channel=channel))["channel"] or {}
    except SlackError as error:
        if error.code == "channel_not_found":
            return problem(f"The bot cannot see the channel {channel}.", f"Check {setting}. {invite}")
        return warning(f"The channel {channel} was not checked: {error.reason}.", "Try again later.")
    name = f"#{about['name']} ({channel})" if about.get("name") else channel
    if about.get("is_archived"):
        return problem(f"The channel {name} is archived.", f"Unarchive it, or change {setting}.")
    if not about.get("is_member", True):
        return problem(f"The bot is not in the channel {name}, so it would hear no replies there.", invite)
    return fine(f"The bot is in the channel {name}.")


async def _users(client: AsyncWebClient) -> dict[str, bool]:
    """Whether each account of the workspace is active."""
    users: dict[str, bool] = {}
    cursor = None
    while True:
        with plain_errors():
            answer = await client.users_list(limit=PAGE_SIZE, cursor=cursor)
        users |= {user["id"]: not user.get("deleted") for user in answer["members"] or []}
        if not (cursor := (answer["response_metadata"] or {}).get("next_cursor")):
            return users


def _accounts(users: dict[str, bool], roster: Roster) -> Iterator[Finding]:
    if users and (gone := [member for member in roster if member.slack and not users.get(member.slack)]):
        yield warning(
            f"No active account in this workspace has the Slack id of {listed(gone)}.",
            "Correct or clear their slack column, then run callout roster import FILE.",
        )
