"""A scenario's score: the trainee's own tasks, and the incident's deadlines."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from bot.model.incident import Obligation, Verdict
from bot.model.phrases import span

# The other members meet many deadlines by themselves, so the trainee's own tasks count for more.
TASKS_SHARE = 70


class Result(NamedTuple):
    label: str
    # 2 on time, 1 late, 0 missed.
    points: int
    remark: str


@dataclass(frozen=True)
class Score:
    tasks: list[Result]
    deadlines: list[Result]

    @property
    def percent(self) -> int:
        # With no deadline yet, the tasks are all there is to go by.
        return int(
            TASKS_SHARE * _part(self.tasks) + (100 - TASKS_SHARE) * _part(self.deadlines or self.tasks)
        )

    def count(self, points: int) -> int:
        return sum(result.points == points for result in self.tasks + self.deadlines)


def _part(results: list[Result]) -> float:
    return sum(result.points for result in results) / (2 * len(results))


def result(label: str, due: datetime | None, met: datetime | None) -> Result:
    if due is None or met is None:
        return Result(label, 0, "not done" if due else "you did not get this far")
    if met <= due:
        return Result(label, 2, f"{span(due - met)} to spare")
    return Result(label, 1, f"{span(met - due)} late")


def deadlines(marks: Iterable[tuple[str, Obligation]], began: datetime, now: datetime) -> list[Result]:
    """Score the incident's deadlines, except those met before `began` and those not yet due."""
    return [
        result(label, mark.due, mark.met)
        for label, mark in marks
        if (mark.met >= began if mark.met else mark.verdict(now) is Verdict.MISSED)
    ]
