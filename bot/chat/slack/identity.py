"""Which workspace the bot serves, and its own user id there."""

from dataclasses import dataclass

from slack_sdk.web.async_client import AsyncWebClient

from bot.chat.slack.api import plain_errors
from bot.store import notes
from bot.store.database import Database

_NOTES = "slack/identity/"


@dataclass
class Identity:
    """The workspace and bot user ids, stored so that they are known if Slack is down at start-up."""

    database: Database
    team: str = ""
    user: str = ""

    async def load(self) -> None:
        known = await notes.recall(self.database, _NOTES)
        self.team, self.user = known.get("team", ""), known.get("user", "")

    async def confirm(self, client: AsyncWebClient) -> None:
        with plain_errors():
            answer = await client.auth_test()
        team, user = answer.get("team_id", ""), answer.get("user_id", "")
        if (team, user) != (self.team, self.user):
            self.team, self.user = team, user
            await notes.remember(self.database, _NOTES, {"team": team, "user": user})

    def admits(self, team: str) -> bool:
        """Whether a request is from our workspace. Any is admitted until Slack has told us which that is."""
        return not (self.team and team) or team == self.team
