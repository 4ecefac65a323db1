"""How often `read_distress` rings, and its speed: python -m benchmarks.distress [FILE] [--errors]

Each line of the file is {"text": ..., "emergency": true or false}.
"""

import argparse
import json
import statistics
from pathlib import Path

from benchmarks.replies import milliseconds, show
from bot.language import read_distress
from bot.model.readings import Distress

HELD_OUT = Path(__file__).parents[1] / "tests/language/distress_held_out.jsonl"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, default=HELD_OUT)
    parser.add_argument("--errors", action="store_true", help="list the misses and false alarms")
    options = parser.parse_args()
    try:
        lines = options.file.read_text(encoding="utf-8").splitlines()
    except OSError as error:
        parser.error(f"cannot read {options.file}: {error.strerror}")
    cases = [json.loads(line) for line in lines if line.strip()]
    for name, emergency in (("emergencies", True), ("look-alikes", False)):
        texts = [case["text"] for case in cases if case["emergency"] is emergency]
        rings = [read_distress(text) >= Distress.EMERGENCY for text in texts]
        if texts:
            show(f"{name}: {sum(rings)} of {len(texts)} ring ({statistics.mean(rings):.1%})")
        for text, rang in zip(texts, rings, strict=True):
            if options.errors and rang is not emergency:
                show(f"  {text}")
    uncached = read_distress.__wrapped__
    if times := [milliseconds(uncached, case["text"]) for case in cases]:
        show(f"a message: median {statistics.median(times):.2f} ms, slowest {max(times):.2f} ms")


if __name__ == "__main__":
    main()
