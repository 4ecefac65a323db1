"""The states of an outbox row, and the same as SQL literals.

SQLite uses a partial index only if the query spells the state out, so these are not bound parameters.
"""

from enum import IntEnum

from bot.model.log import Progress

STANDBY = f"'{Progress.STANDBY}'"
QUEUED = f"'{Progress.QUEUED}'"
SENDING = f"'{Progress.SENDING}'"
SENT = f"'{Progress.SENT}'"
DELIVERED = f"'{Progress.DELIVERED}'"
FAILED = f"'{Progress.FAILED}'"
DROPPED = f"'{Progress.DROPPED}'"


class Fell(IntEnum):
    """What has been done about a route that is failing. The values are stored."""

    NO = 0
    STOOD_IN = 1  # another route is carrying the page
    REPORTED = 2  # there is no other, and dispatch has been told
