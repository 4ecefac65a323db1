"""The four checks, which compare what the bot sent with the truth. docs/simulation.md states each."""

from typing import NamedTuple

from tests.crowd.checks import claims, closed_over, help_calls, turned_around


def _faults(truth):
    return [(at, f"The engine set aside {fault!r}.") for at, fault in truth.faults]


CHECKS = {
    "closed over": closed_over.check,
    "not turned around": turned_around.check,
    "help not sent": help_calls.check,
    "false claim": claims.check,
    "exception": _faults,
}


class Failure(NamedTuple):
    at: float
    check: str
    what: str


def failures(truth):
    """The first failure of each check, earliest first."""
    firsts = {name: min(check(truth), default=None) for name, check in CHECKS.items()}
    return sorted(Failure(first[0], name, first[1]) for name, first in firsts.items() if first)
