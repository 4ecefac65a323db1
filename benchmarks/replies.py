"""The reply reader's accuracy and speed. Run from the project's root: python -m benchmarks.replies"""

import statistics
import time
import timeit
from collections.abc import Callable
from functools import partial

from rich.console import Console

from bot.language import read_group, read_member
from bot.model.readings import MAX_LENGTH
from bot.settings.conference_file import load_conference
from tests.language.cases import NOW, actual, expected, is_harmful, load

TRAINING = load_conference().training
READERS: dict[str, Callable[[str], object]] = {
    "members": partial(read_member, now=NOW),
    "groups": partial(read_group, now=NOW, training=TRAINING),
}
# Each is repeated to the length limit. They load the lexer, one long clause, many clauses, times and names.
REPEATED = ("a", "9", '"', "not ", "yes, ", "if I can, ", "eta 1900 ", "2 FTL 3 FTM ", "IC Orla Penhallow, ")

show = Console(soft_wrap=True, highlight=False, markup=False).print


def milliseconds(read: Callable[[str], object], text: str) -> float:
    # Processor time, and the best of five, since other work on the machine only ever adds to it.
    return min(timeit.repeat(partial(read, text), timer=time.process_time, number=1, repeat=5)) * 1000


def main() -> None:
    for name, key in (("members", "status"), ("groups", "counts")):
        cases = [case for case in load("held_out") if key in case]
        right = sum(actual(case, TRAINING) == expected(case) for case in cases)
        harmful = sum(is_harmful(case, TRAINING) for case in cases)
        show(f"{name}, held out: {right} of {len(cases)} exact ({right / len(cases):.1%}), {harmful} harmful")
    for name, read in READERS.items():
        times = [milliseconds(read, case["text"]) for case in load(name)]
        show(f"{name}: median {statistics.median(times):.2f} ms, slowest {max(times):.2f} ms")
    lengths = (MAX_LENGTH // 4, MAX_LENGTH // 2, MAX_LENGTH)
    show(f"ms in the slower reader at {lengths} characters:")
    for piece in REPEATED:
        texts = [(piece * length)[:length] for length in lengths]
        slowest = [max(milliseconds(read, text) for read in READERS.values()) for text in texts]
        show(f"  {piece!r:24}", *(f"{taken:7.1f}" for taken in slowest))


if __name__ == "__main__":
    main()
