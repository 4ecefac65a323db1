"""Learns the distress reader's word weights. It needs scikit-learn, which nothing else here does."""

import json
import random
import sys
from collections import Counter
from pathlib import Path

from sklearn.feature_extraction import DictVectorizer
from sklearn.linear_model import LogisticRegression

from bot.language.distress import weights as learned
from bot.language.distress.spelling import standard
from bot.language.distress.verdict import by_patterns
from bot.model.readings import Distress

ROOT = Path(__file__).parents[1]
CASES = ROOT / "tests" / "language"
# Smaller weights change almost no reading, and would double the file.
SMALLEST = 0.08
NAMES = "Otis Kim Ann Noor Petra Rosa Quinn Vera Tess Uri Sam Dana Ben Lee Jim Maria Chris Priya Tom Jo"
RIDING = (
    "with {} and {}",
    "homeward with {} and {}",
    "me {} and {}",
    "{} and {} are with me",
    "I have {} and {} in the car",
    "ive got {} and {} with me",
    "we are 3, {}, {} and me",
    "picked up {} and {}",
    "{} is riding with {}",
)


def _read(name: str) -> list[dict]:
    return [json.loads(line) for line in (CASES / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()]


def main() -> None:
    cases = [
        (case["text"], case["emergency"])
        for name in ("distress", "distress_training")
        for case in _read(name)
    ]
    # Everyday answers to a callout, so that ordinary words weigh against an alarm.
    answers = [case["text"] for case in _read("members")[::3]]
    cases += [(text, False) for text in answers if by_patterns(text) is Distress.NONE]
    # Emergencies name people more often than other messages do, and a name alone must not ring.
    chance = random.Random(1)
    cases += [(frame.format(*chance.sample(NAMES.split(), 2)), False) for frame in RIDING for _ in range(25)]
    rows = [learned.features(standard(text)) for text, _ in cases]
    uses = Counter(name for row in rows for name in row)
    vectors = DictVectorizer()
    table = vectors.fit_transform(
        [{name: size for name, size in row.items() if uses[name] > 1} for row in rows]
    )
    model = LogisticRegression(C=10, max_iter=1000).fit(table, [emergency for _, emergency in cases])
    found = zip(vectors.get_feature_names_out(), model.coef_[0], strict=True)
    weights = {name: round(weight, 2) for name, weight in found if abs(weight) >= SMALLEST}
    weights[learned.START] = round(model.intercept_[0], 2)
    path = ROOT / "bot" / "language" / "distress" / learned.WEIGHTS
    path.write_text(json.dumps(weights, sort_keys=True, separators=(",", ":")) + "\n", encoding="utf-8")
    sys.stdout.write(f"{len(weights)} weights from {len(cases)} messages\n")


if __name__ == "__main__":
    main()
