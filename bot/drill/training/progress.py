"""How far the story or a scenario has got."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import datetime

from bot.drill.training import facts, score
from bot.drill.training.facts import Scope
from bot.drill.training.lessons import Lesson, LessonStep, Task
from bot.drill.training.score import Score
from bot.model.events import AgencyAlert
from bot.protocol.core.turn import Turn


@dataclass
class Story:
    steps: Sequence[LessonStep]
    index: int = 0
    # The step is over, and the guide is saying what came of it.
    done: bool = False
    # The guide did the step and it did not work, because the player has taken the story elsewhere.
    astray: bool = False
    # When a step that only waits is over.
    next_at: datetime | None = None

    @property
    def step(self) -> LessonStep | None:
        return self.steps[self.index] if self.index < len(self.steps) else None

    def advance(self) -> None:
        self.index, self.done, self.astray, self.next_at = self.index + 1, False, False, None

    def check(self, now: datetime, scope: Callable[[str, int], Scope]) -> None:
        if (step := self.step) and not self.done:
            self.next_at = self.next_at or (now + step.wait if step.wait else now)
            self.done = self.next_at <= now and facts.hold(step.until, scope(step.who, 1))


@dataclass
class Exam:
    lesson: Lesson
    began: datetime
    # When each task appeared, and when it was done.
    shown: dict[Task, datetime] = field(default_factory=dict)
    done: dict[Task, datetime] = field(default_factory=dict)
    score: Score | None = None
    _coming: dict[Task, datetime] = field(default_factory=dict)

    @property
    def next_at(self) -> datetime | None:
        return min(filter(None, (*self._coming.values(), self._ends)), default=None)

    @property
    def _ends(self) -> datetime | None:
        return self.began + self.lesson.limit if self.lesson.limit else None

    @property
    def open(self) -> list[tuple[Task, datetime]]:
        """The tasks in hand, with when each is due."""
        return [(task, at + task.within) for task, at in self.shown.items() if task not in self.done]

    def check(self, turn: Turn, scope: Scope) -> AgencyAlert | None:
        """Bring the tasks up to date.

        If a new one begins with an alert, return it: send it and check again.
        """
        if self.score or not self.lesson.tasks:
            return None
        for task in self.lesson.tasks:
            if task not in self.shown and facts.hold(task.when, scope):
                self._coming.setdefault(task, turn.now + task.after)
            if task in self._coming and self._coming[task] <= turn.now:
                self.shown[task] = self._coming.pop(task)
                if task.alert:
                    return task.alert
            if task in self.shown and facts.hold(task.until, scope):
                self.done.setdefault(task, turn.now)
        if (self._ends and turn.now >= self._ends) or self.lesson.tasks[-1] in self.done:
            self.finish(turn)
        return None

    def finish(self, turn: Turn) -> None:
        tasks = [
            score.result(
                task.do, self.shown[task] + task.within if task in self.shown else None, self.done.get(task)
            )
            for task in self.lesson.tasks
        ]
        incidents = turn.world.incidents.values()
        marks = [
            (f"Incident {incident.number}: {mark.label}" if len(incidents) > 1 else mark.label, mark)
            for incident in incidents
            for mark in incident.marks
        ]
        self.score = Score(tasks, score.deadlines(marks, self.began, turn.now))
