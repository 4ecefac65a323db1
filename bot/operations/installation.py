"""What is stored and which routes are set, read without starting anything."""

from dataclasses import dataclass
from datetime import datetime
from random import Random

from bot.model.conference import Conference
from bot.model.members import CHAT, Roster, Via
from bot.model.world import World
from bot.protocol.core.turn import Setup, Turn
from bot.settings.environment import Settings
from bot.store.database import open_database
from bot.store.members import load_roster
from bot.store.state import load_snapshot


@dataclass(frozen=True)
class Installation:
    conference: Conference
    roster: Roster
    world: World
    vias: set[Via]
    channels: dict[Via, str]

    def view(self, now: datetime) -> Turn:
        return Turn(self.conference, self.roster, self.world, Setup(self.vias), now, Random())


def channels_of(settings: Settings) -> dict[Via, str]:
    named = zip(CHAT, (settings.slack_channel, settings.telegram_chat), strict=True)
    return {via: channel for via, channel in named if channel}


def routes_of(settings: Settings) -> set[Via]:
    """The routes that the settings turn on. With no channel set, all, so a roster can be judged early."""
    present = {
        Via.SLACK: settings.slack_bot_token,
        Via.TELEGRAM: settings.telegram_bot_token,
        Via.SMS: settings.twilio_account_sid,
        Via.PAGER: True,
        Via.EMAIL: settings.smtp_host,
        Via.VOICE: settings.twilio_account_sid and settings.twilio_calls_per_second,
    }
    return {via for via in Via if present[via] or not settings.has_channel}


async def read_installation(settings: Settings, conference: Conference) -> Installation:
    """Read the stored installation. A missing database reads as an empty one, and is not created."""
    roster, world = Roster([]), World()
    if settings.callout_db.exists():
        async with (
            open_database(settings.callout_db) as stored,
            stored.transaction(write=False) as connection,
        ):
            roster, world = await load_roster(connection), (await load_snapshot(connection)).world()
    return Installation(conference, roster, world, routes_of(settings), channels_of(settings))
