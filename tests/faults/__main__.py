"""The long run: `python -m tests.faults [--kills 200] [--seed 1] [--examples 1500]`."""

import argparse
import asyncio
import contextlib
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from random import Random
from time import monotonic

from tests.conftest import PREFIXES
from tests.faults import crashes

KILLS_A_CALLOUT = 10


def show(line):
    print(line, flush=True)  # noqa: T201


def crash(kills, seed):
    figures, began = crashes.Figures(), monotonic()
    for number, done in enumerate(range(0, kills, KILLS_A_CALLOUT), 1):
        folder, mode = tempfile.mkdtemp(prefix="callout-faults-"), ("http", "socket")[number % 2]
        now = min(KILLS_A_CALLOUT, kills - done)
        try:
            with contextlib.chdir(folder):
                asyncio.run(crashes.play(Random(f"{seed}/{number}"), now, figures, mode))
        except Exception:
            show(f"FAILED in callout {number} of seed {seed}. Its database and log are in {folder}.")
            raise
        shutil.rmtree(folder)
        show(f"Callout {number}: {done + now} of {kills} kills, nothing lost")
    rows = {
        "Kills": f"{figures.kills.total()} ({', '.join(f'{k} {n}' for k, n in figures.kills.items())})",
        "Kills that caught work under way": figures.caught_work,
        "Commands and answers acknowledged": f"{figures.acknowledged}, none lost or run twice",
        "Pages and replies looked for": f"{figures.owed}, none missing",
        "Messages that the providers took": figures.sent,
        "Sends in flight at a kill": figures.in_flight,
        "Duplicates": f"{figures.duplicates}, each to an address with a send in flight",
        "Time": f"{monotonic() - began:.0f} s, seed {seed}",
    }
    for label, value in rows.items():
        show(f"{label:36}{value}")


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.faults", description="The long run of faults.")
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--examples", type=int, default=1500, help="for each fuzzer; 0 runs only the kills")
    options = parser.parse_args()
    # A developer's own tokens must never reach the bot under test.
    for name in list(os.environ):
        if name.startswith(PREFIXES) or name == "PORT" or name.lower().endswith("_proxy"):
            del os.environ[name]
    if options.kills:
        crash(options.kills, options.seed)
    if not options.examples:
        return 0
    command = [sys.executable, "-m", "pytest", "-q", str(Path(__file__).parent)]
    return subprocess.run(command, env=os.environ | {"FAULT_EXAMPLES": str(options.examples)}).returncode


sys.exit(main())
