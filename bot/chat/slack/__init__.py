"""Slack, over Socket Mode or signed HTTP. This package only translates; the rules are elsewhere."""

from bot.chat.slack.service import Slack
from bot.paging.adapter import Adapter, Station


def adapter(station: Station) -> Adapter:
    return Slack(station)
