"""A second opinion on distress: a weight for each word and pair of words, learned from labelled messages.

Patterns miss what nobody thought of, and words alone miss who was hurt and when. Together they miss less.
`python -m benchmarks.train_distress` writes the weights.
"""

import json
import re
from functools import cache
from importlib.resources import files
from itertools import pairwise

WEIGHTS = "weights.json"
# The weight that every message starts with.
START = ""


def features(spelled: str) -> dict[str, float]:
    """A message's words, their first four letters and their pairs, scaled so that length does not count."""
    words = ["^", *re.findall(r"\w+|[?!,]", spelled), "$"]
    found = {*words, *map(" ".join, pairwise(words)), *(f"{word[:4]}-" for word in words if len(word) > 4)}
    return dict.fromkeys(found, 3 / len(found) ** 0.5)


def log_odds(spelled: str) -> float:
    """How much more often such words reported an emergency than not."""
    weights = _weights()
    return weights[START] + sum(weights.get(name, 0) * size for name, size in features(spelled).items())


@cache
def _weights() -> dict[str, float]:
    weights: dict[str, float] = json.loads(
        (files("bot.language.distress") / WEIGHTS).read_text(encoding="utf-8")
    )
    return weights
