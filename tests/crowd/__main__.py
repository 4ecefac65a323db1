"""`make simulate`: plays many searches, and writes each kind of failure as a drill script."""

import argparse
import gc
import logging
import os
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

from tests.crowd import shrink
from tests.crowd.checks import CHECKS
from tests.crowd.old_faults import FAULTS
from tests.crowd.plan import draw
from tests.crowd.summary import PLAYED, play_seed


def _options():
    parser = argparse.ArgumentParser(prog="python -m tests.crowd", description=__doc__)
    parser.add_argument("--searches", type=int, help="how many to play (1000, or 50 for each old fault)")
    parser.add_argument("--seed", type=int, default=0, help="the seed of the first; the rest count up")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="processes to use")
    parser.add_argument("--faults", action="store_true", help="put each old fault back, and see it caught")
    parser.add_argument("--shrink", type=int, default=1, help="failures to shrink, for each check")
    parser.add_argument("--out", type=Path, default=Path("build/crowd"), help="where the scripts go")
    return parser.parse_args()


def _prepare():
    # A failing route is part of the play, and an exception is reported as a failure.
    logging.disable(logging.ERROR)
    gc.freeze()
    gc.set_threshold(50_000)


def _play(seeds, jobs, fault=""):
    outcomes = []
    with ProcessPoolExecutor(jobs, initializer=_prepare) as pool:
        for outcome in pool.map(partial(play_seed, fault=fault), seeds):
            outcomes.append(outcome)
            if sys.stderr.isatty() or len(outcomes) % 100 == 0:
                failed = sum(bool(one.failures) for one in outcomes)
                end = "\r" if sys.stderr.isatty() else "\n"
                sys.stderr.write(f"{len(outcomes)} of {len(seeds)} played, {failed} failed{end}")
    sys.stderr.write("\033[K" * sys.stderr.isatty())
    return outcomes


def _say(line):
    sys.stdout.write(f"{line}\n")
    sys.stdout.flush()


def _hunt(options):
    outcomes = _play(range(options.seed, options.seed + (options.searches or 1000)), options.jobs)
    tally = sum((outcome.tally for outcome in outcomes), Counter())
    for name in PLAYED:
        _say(f"{tally[name]:>9,}  {name}")
    _say(
        f"{sum(outcome.cpu for outcome in outcomes) / len(outcomes):>9.2f}  CPU seconds a search\n\nFailures"
    )
    for check in CHECKS:
        failed = [(o.seed, failure) for o in outcomes for failure in o.failures if failure.check == check]
        _say(f"{len(failed):>9,}  {check}")
        for seed, failure in failed[:40]:
            _say(f"{'':11}seed {seed}: {failure.what}")
        for seed, _ in failed[: options.shrink]:
            _say(f"{'':11}{shrink.save(*shrink.shrink(draw(seed), check), options.out)}")
    return not any(outcome.failures for outcome in outcomes)


def _put_faults_back(options):
    """A search counts only for a check that it passes without the fault."""
    seeds = range(options.seed, options.seed + (options.searches or 50))

    def broken(fault):
        return {(o.seed, failure.check) for o in _play(seeds, options.jobs, fault) for failure in o.failures}

    anyway, all_caught = broken(""), True
    for fault in FAULTS:
        caught = Counter(check for _, check in broken(fault) - anyway)
        by = ", ".join(f"'{check}' in {caught[check]}" for check in CHECKS if caught[check])
        _say(f"{fault}: {f'caught by {by} of {len(seeds)} searches' if by else 'NOT CAUGHT'}")
        all_caught = all_caught and bool(by)
    return all_caught


if __name__ == "__main__":
    _prepare()
    chosen = _options()
    sys.exit(0 if (_put_faults_back if chosen.faults else _hunt)(chosen) else 1)
