"""2. After a find, everyone on the road is sent the order, or named to dispatch, within 10 minutes."""

import math
import re

from tests.crowd.checks.allowances import deadline, desk
from tests.crowd.truth import Where

LIMIT = 10 * 60
# Being named as homeward, or as someone who was sent a 444, warns nobody.
_WARNS = re.compile(r"inbound|may be driving|had GO|CANNOT PAGE|Still en route|but not named|OVERDUE:", re.I)


def check(truth):
    for name, stays in truth.stays.items():
        for stay in stays:
            search = stay.search
            if stay.where is not Where.ENROUTE:
                continue
            # The time runs from the find, or from when they set out or told the bot, if that is later.
            start = max(search.ended, stay.at, truth.promises.get((name, search), math.inf))
            if start == math.inf:
                continue
            dispatch = {desk(search, search.ended), desk(search, start + LIMIT)}
            due = deadline(truth, dispatch, start, LIMIT)
            if truth.stay(name, due) == stay and not any(
                _covers(message, name, stay, dispatch)
                for message in truth.sent
                if search.ended <= message.at <= due
            ):
                yield due, f"{name} is still inbound, with no order sent, and dispatch has not been told."


def _covers(message, name, stay, dispatch):
    if message.to in stay.car:
        return message.incident == stay.search.number and "turn around" in message.text.lower()
    names = [name] + [f"from {stay.counted_by}"] * bool(stay.counted_by)
    return message.to in dispatch and any(
        _WARNS.search(line) and "No longer" not in line and any(one in line for one in names)
        for line in message.text.split("\n")
    )
