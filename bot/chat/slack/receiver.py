"""The Bolt app. Whatever somebody says is stored before Slack is told that it arrived."""

import asyncio
import contextlib
import logging
import re
from collections import deque
from collections.abc import Awaitable, Callable
from time import monotonic

from slack_bolt import BoltResponse
from slack_bolt.async_app import AsyncApp
from slack_bolt.authorization import AuthorizeResult
from slack_sdk.web.async_client import AsyncWebClient

from bot.chat.slack import payloads, views
from bot.chat.slack.api import SlackError, plain_errors
from bot.chat.slack.blocks import Json
from bot.chat.slack.chores import Chores
from bot.chat.slack.gateway import SlackGateway
from bot.chat.slack.home import HomeTab
from bot.chat.slack.identity import Identity
from bot.chat.slack.payloads import Heard
from bot.engine.engine import Engine
from bot.errors import log_fault
from bot.model.messages import Message
from bot.store.database import StoreError

logger = logging.getLogger(__name__)

# Slack waits three seconds for an acknowledgement, and shows nothing of a later one.
ACK_SECONDS = 2.5
MODAL_SECONDS = 2.0
NOT_RECORDED = (
    "That was not recorded and nobody was paged: I cannot write to my database."
    " Try again in a minute. If it is urgent, phone dispatch."
)
# Slack brings a message again, so "try again" would have it done twice.
NOT_YET = (
    "That was not recorded and nobody was paged: I cannot write to my database."
    " If that is mended within a few minutes, I will act on it and reply. If it is urgent, phone dispatch."
)
ELSEWHERE = "This bot serves another Slack workspace, so nothing was done and nobody was paged."
_ANY = re.compile("")


class Receiver:
    def __init__(
        self,
        engine: Engine,
        client: AsyncWebClient,
        gateway: SlackGateway,
        identity: Identity,
        chores: Chores,
    ) -> None:
        self._engine = engine
        self._client = client
        self._gateway = gateway
        self._identity = identity
        self._chores = chores
        self._home = HomeTab(engine, client)
        self._apologised: deque[str | None] = deque(maxlen=1000)
        self.app = AsyncApp(
            name="callout",
            client=client,
            # Bolt's own would call Slack before the first request, and refuse it if Slack were slow.
            authorize=_authorize,
            # Otherwise Bolt acknowledges an event before its listener has stored it.
            process_before_response=True,
            # The web route checks the signature, before Bolt parses the body.
            request_verification_enabled=False,
            ignoring_self_events_enabled=False,
            attaching_conversation_kwargs_enabled=False,
        )
        self.app.use(self._own_workspace)
        self.app.command(_ANY)(self._command)
        self.app.action(_ANY)(self._press)
        self.app.view(views.FORM)(self._submission)
        self.app.event(_ANY)(self._event)
        self.app.error(_fault)

    async def _own_workspace(self, body: Json, next_: Callable[[], Awaitable[BoltResponse]]) -> BoltResponse:
        if self._identity.admits(payloads.workspace(body)):
            return await next_()
        logger.warning("Refused a request from another Slack workspace.")
        return _ack({"text": ELSEWHERE} if "command" in body else "")

    async def _command(self, body: Json) -> BoltResponse:
        heard, began = payloads.command(body), monotonic()
        if await self._opened_form(heard, body) or await self._stored(heard):
            return _ack()
        if monotonic() - began < ACK_SECONDS:
            return _ack({"text": NOT_RECORDED})
        return self._unacknowledged(heard)

    async def _press(self, body: Json) -> BoltResponse:
        heard = payloads.press(body, self._engine.clock())
        if heard is None or await self._opened_form(heard, body) or await self._stored(heard):
            return _ack()
        return self._unacknowledged(heard)

    async def _submission(self, body: Json) -> BoltResponse:
        heard, began = payloads.submission(body), monotonic()
        if await self._stored(heard):
            return _ack()
        # An error keeps the modal open, with everything that was typed.
        if monotonic() - began < ACK_SECONDS and (inputs := list(body["view"]["state"]["values"])):
            return _ack({"response_action": "errors", "errors": {inputs[0]: NOT_RECORDED}})
        return self._unacknowledged(heard)

    async def _event(self, body: Json) -> BoltResponse:
        event = body["event"]
        if event["type"] == "app_home_opened" and event.get("tab", "home") == "home":
            self._chores.begin(self._home.publish(event["user"]))
        elif event["type"] in ("message", "app_mention"):
            bot_user = self._identity.user or (body.get("authorizations") or [{}])[0].get("user_id", "")
            heard = payloads.message(event, bot_user, self._engine.clock())
            if heard and not await self._stored(heard):
                return self._unacknowledged(heard, NOT_YET)
        return _ack()

    async def _opened_form(self, heard: Heard, body: Json) -> bool:
        """Open the command's form as a modal, if it has one. If none opens, the engine asks in messages."""
        form = self._engine.form_for(heard.said) if heard.may_open_form else None
        if form is None:
            return False
        view = views.modal(form, heard.said.context, from_home=heard.from_home)
        try:
            with plain_errors():
                async with asyncio.timeout(MODAL_SECONDS):
                    await self._client.views_open(trigger_id=body.get("trigger_id", ""), view=view)
        except SlackError as error:
            # A trigger that has been used means a repeat of the request that opened it.
            return error.code == "exchanged_trigger_id"
        return True

    async def _stored(self, heard: Heard) -> bool:
        try:
            await self._engine.submit(heard.said, heard.key)
        except StoreError as error:
            logger.error("Slack: %s", error)
            return False
        if heard.from_home:
            self._chores.begin(self._home.refresh(heard.said.address))
        return True

    def _unacknowledged(self, heard: Heard, apology: str = NOT_RECORDED) -> BoltResponse:
        """Apologise once and answer 503, so that Slack resends an event or marks a command as failed."""
        if heard.key is None or heard.key not in self._apologised:
            self._apologised.append(heard.key)
            self._chores.begin(self._apologise(heard, apology))
        return BoltResponse(status=503)

    async def _apologise(self, heard: Heard, apology: str) -> None:
        with contextlib.suppress(SlackError):
            await self._gateway.tell(heard.said.address, heard.said.context, Message(apology))


async def _authorize(enterprise_id: str | None, team_id: str | None) -> AuthorizeResult:
    # No token: the listeners use the shared client, not the one that Bolt makes for each request.
    return AuthorizeResult(enterprise_id=enterprise_id, team_id=team_id)


async def _fault(error: Exception) -> BoltResponse:
    log_fault("a request from Slack", error)
    return BoltResponse(status=500)


def _ack(body: Json | str = "") -> BoltResponse:
    return BoltResponse(status=200, body=body)
