"""Loads the labelled replies and compares readings with them. All are invented and model-labelled."""

import json
from collections.abc import Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

from bot.language import read_group, read_member
from bot.model.conference import Training
from bot.model.readings import Times

Case = dict[str, Any]

ZONE = ZoneInfo("America/New_York")
# A Saturday.
NOW = datetime(2026, 3, 14, 17, 20, tzinfo=ZONE)


def load(name: str) -> list[Case]:
    lines = (Path(__file__).parent / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


def at(hour: int, minute: int = 0, day: int = 14) -> datetime:
    return NOW.replace(day=day, hour=hour, minute=minute)


def now_of(case: Case) -> datetime:
    return datetime.fromisoformat(case["now"]).astimezone(ZONE) if "now" in case else NOW


def expected(case: Case) -> list[object]:
    """The answer (a status or counts), then the names, then the three times."""
    group = "counts" in case
    stamps = [case.get(key) for key in ("etd" if group else "from", "eta", "until")]
    times = [stamp and datetime.fromisoformat(stamp).astimezone(UTC) for stamp in stamps]
    return [case["counts" if group else "status"], case.get("names", []), *times]


def actual(case: Case, training: Sequence[Training]) -> list[object]:
    answer: object
    if "counts" in case:
        report = read_group(case["text"], now_of(case), training)
        answer, names, times = report.counts, report.names, Times() if report.times_only else report.times
    else:
        reading = read_member(case["text"], now_of(case))
        answer, names, times = reading.status.value, (), reading.times
    moments = (times.start, times.eta, times.until)
    return [answer, list(names), *(moment and moment.astimezone(UTC) for moment in moments)]


def is_harmful(case: Case, training: Sequence[Training]) -> bool:
    """A wrong yes, no or count is recorded. Any other wrong answer leads to a question."""
    answer = actual(case, training)[0]
    return answer != expected(case)[0] and answer not in (None, "unclear", "maybe")
