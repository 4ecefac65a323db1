"""Sends parcels: to a channel, as a DM, as a reply that only one person sees, or as an edit."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable, Sequence
from functools import partial

from slack_sdk.web.async_client import AsyncWebClient
from slack_sdk.web.async_slack_response import AsyncSlackResponse

from bot.chat.slack.api import SlackError, plain_errors
from bot.chat.slack.blocks import Post, render
from bot.chat.slack.directory import Directory
from bot.chat.slack.places import Place, is_user
from bot.model.members import Via
from bot.model.messages import Message
from bot.outbox.parcel import Parcel
from bot.paging.gateway import Gateway, Rate
from bot.store import notes
from bot.store.database import Database, StoreError

# Half the courier's patience, which leaves time for the DM that stands in.
EPHEMERAL_SECONDS = 5
_GONE = {"message_not_found", "cant_update_message", "edit_window_closed", "channel_not_found"}
_BAD_BLOCKS = {"invalid_blocks", "invalid_blocks_format", "msg_blocks_too_long"}
_CONTINUED = "slack/continued/"


class SlackGateway(Gateway):
    via = Via.SLACK
    # Slack gives a workspace's ceiling only as "several hundred a minute".
    rate = Rate(5, burst=150)
    workers = 16

    def __init__(self, client: AsyncWebClient, directory: Directory, database: Database) -> None:
        self._client = client
        self._directory = directory
        self._database = database
        # Long parcels that failed partway. The next try carries on, or a rate limit could stop it for ever.
        self._begun: dict[int, list[Place]] = {}

    def address_rate(self, address: str) -> Rate:
        return Rate(1, burst=5)

    def fits(self, messages: Sequence[Message]) -> bool:
        first, *more = render(messages)
        return not more and first.notification == first.text

    async def send(self, parcel: Parcel) -> str:
        posts = render(parcel.messages)
        if parcel.context and (ref := await self._whisper(parcel.address, parcel.context, posts)):
            return ref
        earlier = self._begun.pop(parcel.id, None) or await self._parts_of(parcel.replaces)
        parts = list(earlier)
        try:
            await self._place_all(parcel.address, posts, parts)
        except BaseException:
            if parts != earlier or len(parts) > 1:
                self._begun[parcel.id] = parts
            raise
        if not is_user(parcel.address) or parcel.replaces:
            await self._note_parts(parts, earlier)
        return str(parts[0])

    async def tell(self, user: str, context: str, message: Message) -> None:
        """Reply without the outbox, for when the database is what has failed."""
        posts = render([message])
        if not (context and await self._whisper(user, context, posts)):
            await self._place_all(user, posts, [])

    async def _whisper(self, user: str, context: str, posts: list[Post]) -> str:
        """Post a reply that only `user` sees, where they spoke.

        Returns its reference, or empty on failure.
        """
        place = Place.read(context)
        method = partial(
            self._client.chat_postEphemeral, channel=place.channel, user=user, thread_ts=place.ts or None
        )
        with contextlib.suppress(SlackError, TimeoutError):
            async with asyncio.timeout(EPHEMERAL_SECONDS):
                answers = [await _call(method, post) for post in posts]
            return str(Place(place.channel, answers[0].get("message_ts", "ephemeral")))
        return ""

    async def _place_all(self, address: str, posts: list[Post], parts: list[Place]) -> None:
        """Edit the parts that exist, post the rest and delete any left over. Keeps `parts` up to date."""
        for number, post in enumerate(posts):
            if number < len(parts) and await self._edit(parts[number], post):
                continue
            if number == 0:
                parts.clear()
            # In a channel the rest goes in the thread, where it stays with its start and replies are heard.
            thread = parts[0].ts if parts and not is_user(address) else None
            parts[number : number + 1] = [await self._post(address, post, thread)]
        while len(parts) > len(posts):
            with contextlib.suppress(SlackError), plain_errors():
                await self._client.chat_delete(channel=parts[-1].channel, ts=parts[-1].ts)
            parts.pop()

    async def _edit(self, place: Place, post: Post) -> bool:
        """Replace a message's content. False if the message is gone."""
        try:
            await _call(partial(self._client.chat_update, channel=place.channel, ts=place.ts), post)
        except SlackError as error:
            if error.code not in _GONE:
                raise
            return False
        return True

    async def _post(self, address: str, post: Post, thread: str | None) -> Place:
        channel = self._directory.dms.get(address, address)
        method = partial(
            self._client.chat_postMessage, thread_ts=thread, unfurl_links=False, unfurl_media=False
        )
        try:
            answer = await _call(partial(method, channel=channel), post)
        except SlackError as error:
            if channel == address or error.code != "channel_not_found":
                raise
            # The cached id is another installation's, as after the app was made anew.
            self._directory.dms.pop(address, None)
            return await self._post(address, post, thread)
        place = Place(answer.get("channel", channel), answer.get("ts", ""))
        self._directory.learn(address, place.channel)
        return place

    async def _parts_of(self, ref: str) -> list[Place]:
        if not ref:
            return []
        continued = await notes.recall(self._database, _CONTINUED + ref)
        return [Place.read(part) for part in (ref, *continued.get("", "").split())]

    async def _note_parts(self, parts: list[Place], earlier: list[Place]) -> None:
        if len(parts) > 1 or len(earlier) > 1:
            rest = " ".join(map(str, parts[1:]))
            # It has been sent, and failing now would have it sent again.
            with contextlib.suppress(StoreError):
                await notes.remember(self._database, _CONTINUED, {str(parts[0]): rest})


async def _call(method: Callable[..., Awaitable[AsyncSlackResponse]], post: Post) -> AsyncSlackResponse:
    try:
        with plain_errors():
            return await method(text=post.notification, blocks=post.blocks, parse="none")
    except SlackError as error:
        if error.code not in _BAD_BLOCKS:
            raise
    # Some of Slack's limits on blocks are unpublished, and a page without buttons is better than none.
    with plain_errors():
        return await method(text=post.without_blocks, blocks=[], parse="none")
