"""Which routes a page takes, and when."""

from datetime import timedelta
from typing import NamedTuple

from bot.model.conference import Conference, Times
from bot.model.members import CHAT, Member, Via
from bot.model.messages import Channel, Ladder, Page, Priority, Sender
from bot.protocol.core.turn import Setup

NOW = timedelta(0)
_WAKING: tuple[Via, ...] = (Via.SMS, Via.PAGER)


class RouteStep(NamedTuple):
    via: Via
    address: str
    # Steps on one rung go together. A failure starts the next rung only if its own has none left.
    rung: int
    # None: only if an earlier rung fails.
    after: timedelta | None
    context: str = ""


def steps(page: Page, conference: Conference, setup: Setup) -> list[RouteStep]:
    match page.to:
        case Sender(via, address, context):
            return [RouteStep(via, address, 0, NOW, context)]
        case Channel(""):
            return [RouteStep(via, address, 0, NOW) for via, address in setup.channels.items()]
        case Channel(name):
            group = conference.group(name)
            own = {Via.SLACK: group.slack_channel, Via.TELEGRAM: group.telegram_chat} if group else {}
            return [
                RouteStep(via, address, 0, NOW)
                for via, address in own.items()
                if address and via in setup.vias
            ]
        case Member() as member:
            rungs = _rungs(page, conference.times)
            return [
                RouteStep(via, member.address(via), number, after)
                for number, (vias, after) in enumerate(rungs)
                for via in vias
            ]


def _rungs(page: Page, times: Times) -> list[tuple[list[Via], timedelta | None]]:
    texts: list[Via] = [via for via in page.routes if via is not Via.VOICE]
    # Nobody is rung for a reminder.
    voice = [Via.VOICE] if Via.VOICE in page.routes and page.priority < Priority.ECHO else []
    rungs: list[tuple[list[Via], timedelta | None]]
    match page.ladder:
        case Ladder.FIRST:
            rungs = [([via], None) for via in texts + voice]
        case Ladder.WAKE:
            first: list[Via] = [via for via in texts if via in CHAT] or texts[:1]
            second = [via for via in texts if via in _WAKING and via not in first][:1]
            spare = [via for via in texts if via not in first + second]
            rungs = [(first, NOW), (second, times.text_after)]
            # A pager stands in for a failed text. An email wakes nobody, so the phone comes before it.
            rungs += [([via], None) for via in spare if via is not Via.EMAIL]
            rungs += [(voice, times.phone_after), ([via for via in spare if via is Via.EMAIL], None)]
        case Ladder.EVERY_TEXT:
            rungs = [(texts, NOW), (voice, None)]
        case Ladder.EVERY:
            rungs = [(texts + voice, NOW)]
        case Ladder.PHONE:
            rungs = [(voice, NOW)]
    rungs = [rung for rung in rungs if rung[0]]
    return [(vias, NOW if number == 0 else after) for number, (vias, after) in enumerate(rungs)]
