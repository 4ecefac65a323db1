"""Sets a writer's own name apart from their answer: "Dana responding", and the lines below a sign-off."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from bot.language.clauses import Clause, split_clauses
from bot.language.senses import STATES, Sense, senses
from bot.language.spelling import may_be_a_refusal, words
from bot.language.tokens import tokenize

_NAME = re.compile(r"[-~\u2014 ]{0,4}(?:[A-Z][\w'.-]{0,20} ){1,3}[A-Z][\w'.-]{1,20} ?(?:$|[,|/(\u2022-])")
_ANSWERING = STATES | senses("yes no maybe decline eta absent not")
_ONLY_OF_ONESELF = ("responding", "en route", "not available", "not responding")
_LONGEST_NAME = 3
# After a name, these speak of somebody else.
_OF_ANOTHER = words(
    """is has 's are be can will could should would might may maybe says said was were and just did does
    arriving sick got left to"""
)


def above_the_signature(lines: Sequence[str], today: date) -> Sequence[str]:
    """The lines above a signature, since mottos below it are full of "ready" and "responding"."""
    for at, line in enumerate(lines[1:], 1):
        if (name := _NAME.match(line)) and not any(map(_answers, split_clauses(tokenize([name[0]]), today))):
            # An ETA can follow a name, and is never part of a signature.
            return [*lines[:at], *(line for line in lines[at:] if re.match(r"(?i)et[ad]\b", line))]
    return lines


def _answers(clause: Clause) -> bool:
    return bool(clause.times or clause.days or clause.senses & _ANSWERING)


def without_a_leading_name(clauses: list[Clause]) -> list[Clause]:
    """The clauses, with a name that opens the first made a clause of its own."""
    if not clauses or clauses[0].asks:
        return clauses
    first = clauses[0]
    size = next((n for n, token in enumerate(first.tokens) if not _is_a_name(first, n)), 0)
    if not 0 < size <= _LONGEST_NAME or first.words[size] in _OF_ANOTHER:
        return clauses
    rest = replace(
        first,
        opener=",",
        tokens=first.tokens[size:],
        times={at - size: time for at, time in first.times.items()},
        days={at - size: day for at, day in first.days.items()},
    )
    # Any sentence may open with a capital, so what follows must be an answer and nothing more.
    unknown = sum(
        one.sense is Sense.UNKNOWN and not rest.is_a_proper_noun(index)
        for index, one in enumerate(rest.phrases)
    )
    strange = Sense.IS in rest.senses or unknown > rest.text.startswith(_ONLY_OF_ONESELF)
    return (
        clauses if strange else [Clause(tokens=first.tokens[:size], writer=first.writer), rest, *clauses[1:]]
    )


def _is_a_name(clause: Clause, at: int) -> bool:
    word, raw = clause.tokens[at]
    one = clause.phrases[clause.phrase_at(at)]
    unknown = (
        one.sense is Sense.UNKNOWN
        and (raw[:2].istitle() or _is_a_rank(clause, at))
        and not may_be_a_refusal(word)
    )
    return (
        unknown or word in ("_unit", "_label") or (at > 0 and len(raw) == 1 and raw.isupper() and word != "i")
    )


def _is_a_rank(clause: Clause, at: int) -> bool:
    """Whether capitals stand before a name, as in "FF Okafor"."""
    return clause.tokens[at].raw.isupper() and any(
        token.raw.istitle() for token in clause.tokens[at + 1 : at + 2]
    )


def is_a_signature(clause: Clause) -> bool:
    named = clause.senses <= senses("unknown self unit count here time")
    unknown = (clause.typed(one) for one in clause.phrases if one.sense is Sense.UNKNOWN)
    return (
        named
        and len(clause.words) <= _LONGEST_NAME
        and all(w[:2].istitle() or not w[:1].isalpha() for w in unknown)
    )
