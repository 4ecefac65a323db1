"""Faults that the bot once had, put back one at a time to show that the checks can fail."""

import contextlib
from unittest.mock import patch

from bot.handlers.conversation import calls_for_help, triage
from bot.model.log import Stop
from bot.model.readings import Distress
from bot.protocol.core import rate_limits
from bot.protocol.core.turn import Turn
from bot.protocol.safety import attention
from bot.protocol.travel import counted_checks, counted_teams, expected, riders


def _nothing(*_, **__):
    return None


def _go_expects_nobody():
    yield patch.object(expected, "keep_watch", _nothing)


def _counts_are_not_tracked():
    yield patch.object(counted_checks, "keep_watch", _nothing)
    yield patch.object(counted_teams, "recount", _nothing)


def _ok_answers_what_has_not_left():
    def answered(turn, member, topic):
        turn.stops.append(Stop(topic, member.id, answered=True))

    yield patch.object(Turn, "saw", lambda *_, **__: True)
    yield patch.object(Turn, "answered", answered)


def _riders_leave_with_the_driver():
    yield patch.object(riders, "_has_parted", lambda *_: False)


def _distress_is_not_read():
    for module in (calls_for_help, triage):
        yield patch.object(module, "read_distress", lambda *_, **__: Distress.NONE)
    yield _rationed(lambda readers: attention.Passed([]))


def _held_back_is_passed_on():
    yield _rationed(attention.Passed)


def _rationed(outcome):
    """Hold back a member's unread words after the first few, and report that as `outcome` does."""
    add = attention._add

    def rationed(turn, incident, member, sender, words, readers, **how):
        if member and not rate_limits.take(turn, f"old/{member.id}"):
            return outcome(readers)
        return add(turn, incident, member, sender, words, readers, **how)

    return patch.object(attention, "_add", rationed)


FAULTS = {
    "GO makes nobody expected": _go_expects_nobody,
    "counted teams are not tracked": _counts_are_not_tracked,
    "an ok answers an order that has not left": _ok_answers_what_has_not_left,
    "a rider leaves with the driver after hours": _riders_leave_with_the_driver,
    "distress is not read, and unread words are rationed": _distress_is_not_read,
    "'passed on' is said of what was held back": _held_back_is_passed_on,
}


@contextlib.contextmanager
def put_back(fault):
    """Run with one of `FAULTS`, or with none if `fault` is empty."""
    with contextlib.ExitStack() as stack:
        for change in FAULTS[fault]() if fault else ():
            stack.enter_context(change)
        yield
