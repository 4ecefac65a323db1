"""The app's Home tab: what this person owes and can do now."""

import asyncio
import contextlib
import logging
from collections import defaultdict

from slack_sdk.web.async_client import AsyncWebClient

from bot.chat.slack import views
from bot.chat.slack.api import SlackError, plain_errors
from bot.engine.engine import Engine
from bot.handlers.conversation.help import overview
from bot.model.conference import Duty
from bot.model.members import Via
from bot.model.messages import Message
from bot.model.phrases import listed
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.store.database import StoreError

logger = logging.getLogger(__name__)


class HomeTab:
    def __init__(self, engine: Engine, client: AsyncWebClient) -> None:
        self._engine = engine
        self._client = client
        # One at a time for each person, so that an older view cannot land on top of a newer one.
        self._publishing: defaultdict[str, asyncio.Lock] = defaultdict(asyncio.Lock)

    async def publish(self, user: str) -> None:
        async with self._publishing[user]:
            view = views.home(_contents(self._engine.view(), user))
            try:
                with plain_errors():
                    await self._client.views_publish(user_id=user, view=view)
            except SlackError as error:
                logger.warning("A Home tab was not shown: %s", error)

    async def refresh(self, user: str) -> None:
        """Wait for the user's button press to be handled, then redraw their tab."""
        with contextlib.suppress(StoreError):
            await self._engine.drain()
        await self.publish(user)


def _contents(turn: Turn, user: str) -> list[Message]:
    if members := turn.roster.at(Via.SLACK, user):
        # Slack redraws the tab only when it is opened, so it says how old it is.
        return [*overview(turn, members[0]), Message(f"As of {turn.local_now:%a %H:%M}.")]
    names = (holders.administrators(turn) or holders.all_qualified(turn, Duty.AO))[:3]
    return [
        Message(
            f"You are not on the {turn.conference.name} roster, so you will not be paged.\n"
            f"Ask {listed(names, 'or') or 'whoever runs this bot'} to add you; your Slack id is {user}."
        )
    ]
