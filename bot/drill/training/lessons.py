"""The files in config/training: the guided story, the scenarios, and the cast's ordinary habits."""

import tomllib
from datetime import timedelta
from enum import StrEnum
from typing import Annotated, Any

from pydantic import AfterValidator, AwareDatetime

from bot.drill.simulation import DEFAULT_START
from bot.drill.training import facts
from bot.model.conference import Span, Table
from bot.model.events import AgencyAlert
from bot.settings.conference_file import DEFAULTS

STORY, FREE_PLAY = "story", "free"
NAMES = (STORY, "ordinary", "nobody-answers", "two-searches", FREE_PLAY)

Facts = tuple[Annotated[str, AfterValidator(facts.checked)], ...]


class Device(StrEnum):
    CHAT = "chat"
    CHANNEL = "channel"
    SMS = "sms"
    CALL = "call"
    PAGER = "pager"
    EMAIL = "email"


class Cue(Table):
    """Each of `who` says this once `when` has held for `after`, and again each time it comes to hold."""

    who: tuple[str, ...]
    when: Facts
    after: Span
    say: str
    incidents: tuple[int, ...] = (1,)


class LessonStep(Table):
    """One step of the story. It is over when `until` holds, or once `wait` has passed."""

    title: str
    text: str
    who: str
    device: Device
    # Typed, or on a call the key that is pressed.
    say: str = ""
    wait: Span | None = None
    until: Facts = ()
    then: str


class Task(Table):
    """Something the trainee must do, shown once `when` has held for `after`."""

    when: Facts = ()
    after: Span = timedelta(0)
    alert: AgencyAlert | None = None
    news: str
    do: str
    until: Facts
    within: Span
    # One right answer.
    hint: tuple[str, ...]


class Lesson(Table):
    title: str
    summary: str
    you: str
    brief: str = ""
    outro: str = ""
    start: AwareDatetime = DEFAULT_START
    # Lines of a drill script, played before the trainee arrives.
    prelude: tuple[str, ...] = ()
    # Members whose every route fails, and those who do not follow the ordinary habits.
    unreachable: tuple[str, ...] = ()
    silent: tuple[str, ...] = ()
    habits: bool = True
    # A scenario that is not finished by then is scored as it stands.
    limit: Span | None = None
    cues: tuple[Cue, ...] = ()
    steps: tuple[LessonStep, ...] = ()
    tasks: tuple[Task, ...] = ()


def _read(name: str) -> dict[str, Any]:
    return tomllib.loads((DEFAULTS / "training" / f"{name}.toml").read_text(encoding="utf-8"))


def load(name: str) -> Lesson:
    lesson = Lesson.model_validate(_read(name))
    habits = [Cue.model_validate(cue) for cue in _read("habits")["cues"]] if lesson.habits else []
    apart = {lesson.you, *lesson.silent, *lesson.unreachable}
    habits = [cue.model_copy(update={"who": tuple(n for n in cue.who if n not in apart)}) for cue in habits]
    return lesson.model_copy(update={"cues": (*lesson.cues, *habits)})
