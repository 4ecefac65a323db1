"""Slack, over Socket Mode or signed HTTP. This package only translates; the rules are elsewhere."""

from bot.chat.slack.service import Slack
from bot.paging.adapter import Adapter, Services


def adapter(services: Services) -> Adapter:
    return Slack(services)
