"""Caches members' DM channels and matches accounts to the roster. Paging works without either."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from time import monotonic

from slack_sdk.web.async_client import AsyncWebClient
from slack_sdk.web.async_slack_response import AsyncSlackResponse

from bot.chat.slack.api import SlackError, plain_errors
from bot.chat.slack.places import is_dm, is_user
from bot.engine.engine import Engine
from bot.model.events import SlackAccounts
from bot.paging.gateway import Rate
from bot.paging.pace import Pace
from bot.store import notes
from bot.store.database import StoreError

logger = logging.getLogger(__name__)

ROSTER_POLL_SECONDS = 1.0
RETRY_SECONDS = 60.0
RELINK_SECONDS = 900.0
PAGE_SIZE = 200
# With their bursts, these stay within Tier 3 (50 a minute) and Tier 2 (20).
OPEN_RATE = Rate(40 / 60, burst=10)
LIST_RATE = Rate(10 / 60, burst=10)
_DMS = "slack/dm/"


class Directory:
    def __init__(self, client: AsyncWebClient, engine: Engine) -> None:
        self._client = client
        self._engine = engine
        # The DM channel of each user id.
        self.dms: dict[str, str] = {}
        self._unsaved: dict[str, str] = {}

    async def load(self) -> None:
        self.dms = await notes.recall(self._engine.database, _DMS) | self.dms

    def learn(self, user: str, channel: str) -> None:
        if is_user(user) and is_dm(channel) and self.dms.get(user) != channel:
            self.dms[user] = self._unsaved[user] = channel

    async def cache_dms(self) -> None:
        """Keep opening members' DMs in advance, slowly: opening hundreds during a callout is throttled."""
        pace = Pace(OPEN_RATE, monotonic())
        refused: set[str] = set()
        while True:
            users = (member.slack for member in self._engine.roster if member.slack)
            user = next((user for user in users if user not in self.dms and user not in refused), None)
            try:
                await self._save()
                if user is None:
                    await asyncio.sleep(ROSTER_POLL_SECONDS)
                    continue
                answer = await _paced(pace, self._client.conversations_open, users=user)
                self.learn(user, (answer["channel"] or {}).get("id", ""))
            except (SlackError, StoreError) as error:
                if not (isinstance(error, SlackError) and error.permanent):
                    await asyncio.sleep(RETRY_SECONDS)
                    continue
            if user is not None and user not in self.dms:
                refused.add(user)

    async def _save(self) -> None:
        if saving := dict(self._unsaved):
            await notes.remember(self._engine.database, _DMS, saving)
            self._unsaved = dict(self._unsaved.items() - saving.items())

    async def link_accounts(self) -> None:
        """Look for members with an email and no Slack id: at once for a new one, then now and then."""
        pace = Pace(LIST_RATE, monotonic())
        sought: set[str] = set()
        due = monotonic()
        while True:
            wanted = {m.email.lower() for m in self._engine.roster if m.email and not m.slack}
            if wanted - sought or (wanted and monotonic() >= due):
                sought, due = wanted, monotonic() + RELINK_SECONDS
                try:
                    if found := await self._accounts(pace, wanted):
                        await self._engine.submit(SlackAccounts(by_email=found), None)
                except (SlackError, StoreError) as error:
                    logger.warning("Slack accounts were not matched to the roster: %s", error)
                    if not (isinstance(error, SlackError) and error.permanent):
                        due = monotonic() + RETRY_SECONDS
            await asyncio.sleep(ROSTER_POLL_SECONDS)

    async def _accounts(self, pace: Pace, emails: set[str]) -> dict[str, str]:
        """Find the user ids of these emails. No other address is kept, since the result is stored."""
        found, cursor = {}, None
        while True:
            answer = await _paced(pace, self._client.users_list, limit=PAGE_SIZE, cursor=cursor)
            for user in answer["members"] or []:
                email = (user.get("profile", {}).get("email") or "").lower()
                usable = user.get("is_email_confirmed", True) and not (
                    user.get("deleted") or user.get("is_bot")
                )
                if usable and email in emails:
                    found[email] = user["id"]
            # A short page is not the end. Only an empty cursor is.
            if not (cursor := (answer["response_metadata"] or {}).get("next_cursor")):
                return found

    async def check_channels(self, channels: list[str]) -> None:
        """Warn of channels that are archived or that the bot has not joined, where it hears no replies."""
        for channel in channels:
            try:
                with plain_errors():
                    about = (await self._client.conversations_info(channel=channel))["channel"] or {}
            except SlackError as error:
                about = {"is_member": error.code != "channel_not_found"}
            if about.get("is_archived"):
                logger.warning("Slack channel %s is archived. Unarchive it or name another.", channel)
            elif not about.get("is_member", True):
                logger.warning("The bot is not in Slack channel %s. Type /invite @Callout there.", channel)


async def _paced(
    pace: Pace, method: Callable[..., Awaitable[AsyncSlackResponse]], **arguments: object
) -> AsyncSlackResponse:
    while True:
        await asyncio.sleep(pace.wait(monotonic()))
        pace.spend(1, monotonic())
        try:
            with plain_errors():
                return await method(**arguments)
        except SlackError as error:
            if error.retry_after is None:
                raise
            pace.pause(error.retry_after, monotonic())
