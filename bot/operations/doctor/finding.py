"""One thing that the doctor found."""

from dataclasses import dataclass
from enum import StrEnum


class Verdict(StrEnum):
    OK = "ok"
    # Worth mending, but a callout would work.
    WARNING = "warning"
    # A page or a record could be lost.
    PROBLEM = "PROBLEM"


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    text: str
    fix: str = ""


def fine(text: str) -> Finding:
    return Finding(Verdict.OK, text)


def warning(text: str, fix: str) -> Finding:
    return Finding(Verdict.WARNING, text, fix)


def problem(text: str, fix: str = "") -> Finding:
    """Make a finding of a problem. `fix` may be left out if `text` already names one."""
    return Finding(Verdict.PROBLEM, text, fix)


def unreachable(provider: str) -> Finding:
    return problem(
        f"{provider} is not answering.",
        f"Check this computer's internet connection and {provider}'s status page, then try again.",
    )
