"""Run from the project's root: python -m benchmarks [ROW ...]"""

import argparse
import asyncio
import compileall
import contextlib
import os
import tempfile
from pathlib import Path

from rich.console import Console

from benchmarks import answers, fanout, history, limits, startup
from benchmarks.figures import HEADING
from bot.settings.environment import Settings

ROWS = {
    "fanout": fanout.against_apprise,
    "limits": limits.under_limits,
    "ack": answers.acknowledgements,
    "find": answers.finds,
    "scale": fanout.at_scale,
    "history": history.with_history,
    "startup": startup.start_ups,
}
ROW_SECONDS = 360

show = Console(soft_wrap=True, highlight=False, markup=False).print


async def measure(names: list[str], runs: int) -> None:
    show(HEADING)
    for name in names:
        async with asyncio.timeout(ROW_SECONDS * runs):
            for figure in await ROWS[name](runs):
                show(str(figure))


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description="Prints a Markdown table of speeds.")
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"any of {', '.join(ROWS)}; default: all")
    parser.add_argument("--runs", type=int, default=3, help="how many times to measure each; default: 3")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.rows if name not in ROWS]:
        parser.error(f"there is no row called {unknown[0]}. Choose from {', '.join(ROWS)}.")
    if arguments.runs < 1:
        parser.error("--runs must be 1 or more.")
    # A developer's own tokens, proxies and .env must never reach the processes that are started.
    for name in list(os.environ):
        if name.lower() in Settings.model_fields or name.lower().endswith("_proxy"):
            del os.environ[name]
    root = Path(__file__).resolve().parent.parent
    os.environ["PYTHONPATH"] = str(root)
    # As installing does. Otherwise the first start, at least, would time the compiler.
    compileall.compile_dir(root / "bot", quiet=1)
    with tempfile.TemporaryDirectory(prefix="callout-") as folder, contextlib.chdir(folder):
        asyncio.run(measure(arguments.rows or list(ROWS), arguments.runs))


if __name__ == "__main__":
    main()
