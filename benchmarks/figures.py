"""What a benchmark reports, and the table that shows it."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import median

HEADING = "| Work | Median (least to most) | Target | |\n|---|---|---|---|"


@dataclass(frozen=True)
class Figure:
    work: str
    # One for each run.
    values: Sequence[float]
    unit: str
    # The most that the median may be. A figure without one is there for comparison.
    limit: float | None = None

    @property
    def met(self) -> bool:
        return self.limit is None or median(self.values) <= self.limit

    def __str__(self) -> str:
        low, high = min(self.values), max(self.values)
        spread = f" ({_rounded(low)} to {_rounded(high)})" if low != high else ""
        measured = f"{_rounded(median(self.values))} {self.unit}".strip() + spread
        target = "" if self.limit is None else f"at most {self.limit:g} {self.unit}".strip()
        verdict = "" if self.limit is None else "met" if self.met else "**missed**"
        return f"| {self.work} | {measured} | {target} | {verdict} |"


def ratios(these: Iterable[float], those: Iterable[float]) -> list[float]:
    """Run by run, so that both sides of a ratio met the same machine."""
    return [this / that for this, that in zip(these, those, strict=True)]


def p99(values: Sequence[float]) -> float:
    return sorted(values)[math.ceil(len(values) * 0.99) - 1]


def _rounded(value: float) -> str:
    return f"{value:.0f}" if value >= 10 or value == int(value) else f"{value:.2f}"
