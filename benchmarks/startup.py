"""How long the commands that need no SDK take, from the start of the process to its exit."""

import asyncio
import tempfile
from pathlib import Path
from time import perf_counter

from benchmarks.figures import Figure
from bot.settings.conference_file import SAMPLE_ROSTER
from tests.process import callout

LIMIT_SECONDS = 0.5
# In this order: the import makes the database that later ones read.
COMMANDS = (
    "--version",
    "--help",
    "decode 333",
    "read yes",
    "roster check ROSTER",
    "roster import ROSTER",
    "roster export",
    "backup COPY",
    "restore COPY",
    "export --list",
    "equipment import --help",
)


async def start_ups(runs: int) -> list[Figure]:
    # The first round leaves the packages' bytecode behind, and is not counted.
    rounds = [await asyncio.to_thread(_round) for _ in range(1 + 3 * runs)][1:]
    return [
        Figure(f"`callout {command}`", seconds, "s", LIMIT_SECONDS)
        for command, seconds in zip(COMMANDS, zip(*rounds, strict=True), strict=True)
    ]


def _round() -> list[float]:
    seconds = []
    with tempfile.TemporaryDirectory() as folder:
        files = {"ROSTER": SAMPLE_ROSTER, "COPY": Path(folder, "copy.db")}
        for command in COMMANDS:
            began = perf_counter()
            done = callout(*(files.get(w, w) for w in command.split()), CALLOUT_DB=Path(folder, "callout.db"))
            seconds.append(perf_counter() - began)
            done.check_returncode()
    return seconds
