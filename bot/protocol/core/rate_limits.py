"""Limits on what one person can make the bot send. They never apply to levels, finds, answers or movement."""

from datetime import timedelta

from bot.protocol.core.turn import Turn

WINDOW = timedelta(minutes=10)
TIMES = 3
# Two automatic responders must not answer each other for ever.
REPLY_WINDOW = timedelta(hours=1)
REPLIES = 5


def take(turn: Turn, key: str, times: int = TIMES, window: timedelta = WINDOW) -> bool:
    """Use one of `times` in any `window`. False if they are used up."""
    live = {name: [end for end in ends if end > turn.now] for name, ends in turn.shared.rations.items()}
    turn.shared.rations = {name: ends for name, ends in live.items() if ends}
    if len(live.get(key, ())) >= times:
        return False
    turn.shared.rations.setdefault(key, []).append(turn.now + window)
    return True


def take_reply(turn: Turn, address: str) -> bool:
    return take(turn, f"reply/{address}", REPLIES, REPLY_WINDOW)
