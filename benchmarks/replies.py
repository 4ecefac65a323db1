"""The reply reader's accuracy and speed. Run from the project's root: python -m benchmarks.replies"""

import statistics
import time
import timeit
from collections import Counter
from collections.abc import Callable
from functools import partial

from rich.console import Console

from bot.language import read_group, read_member
from bot.model.readings import MAX_LENGTH
from bot.settings.conference_file import load_conference
from tests.language.cases import NOW, load, outcome

TRAINING = load_conference().training
READERS: dict[str, Callable[[str], object]] = {
    "members": partial(read_member, now=NOW),
    "groups": partial(read_group, now=NOW, training=TRAINING),
}
OUTCOMES = ("exact", "asked", "wrong", "wrong time")
# Each is repeated to the length limit. They load the lexer, one long clause, many clauses, times and names.
REPEATED = ("a", "9", '"', "not ", "yes, ", "if I can, ", "eta 1900 ", "2 FTL 3 FTM ", "IC Orla Penhallow, ")

show = Console(soft_wrap=True, highlight=False, markup=False).print


def milliseconds(read: Callable[[str], object], text: str) -> float:
    # Processor time, and the best of five, since other work on the machine only ever adds to it.
    return min(timeit.repeat(partial(read, text), timer=time.process_time, number=1, repeat=5)) * 1000


def main() -> None:
    held_out = load("held_out")
    for batch in dict.fromkeys(case["kind"] for case in held_out):
        found = Counter(outcome(case, TRAINING) for case in held_out if case["kind"] == batch)
        rates = (f"{key} {found[key]} ({found[key] / found.total():.1%})" for key in OUTCOMES)
        show(f"{batch}, {found.total()} held out: {', '.join(rates)}")
    for name, read in READERS.items():
        times = [milliseconds(read, case["text"]) for case in load(name)]
        median, high = statistics.median(times), statistics.quantiles(times, n=100)[-1]
        show(f"{name}, in ms: median {median:.2f}, 99th percentile {high:.2f}, slowest {max(times):.2f}")
    lengths = (MAX_LENGTH // 4, MAX_LENGTH // 2, MAX_LENGTH)
    show(f"ms in the slower reader at {lengths} characters:")
    for piece in REPEATED:
        texts = [(piece * length)[:length] for length in lengths]
        slowest = [max(milliseconds(read, text) for read in READERS.values()) for text in texts]
        show(f"  {piece!r:24}", *(f"{taken:7.1f}" for taken in slowest))


if __name__ == "__main__":
    main()
