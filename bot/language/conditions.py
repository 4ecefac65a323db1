"""Applies what a writer takes back, and turns an offer on a condition into a maybe."""

from collections.abc import Sequence

from bot.language.clauses import Clause
from bot.language.senses import Sense, senses
from bot.language.signals import Says, Signal

_ANSWERS = (Says.YES, Says.NO, Says.MAYBE)
# What an "if" may hang on besides the answer: "can bring a litter if needed".
_ERRANDS = senses("errand remark harmless stay regret")
_NO_CONDITION = senses("luck traffic held_up saying past")


def standing(clauses: Sequence[Clause], signals: Sequence[Signal]) -> list[Signal]:
    answers = [signal for signal in signals if signal.says in _ANSWERS and signal.sense is not Sense.TIME]
    spoken = clauses[: answers[-1].clause + 1] if answers else []
    turn = max((n for n, clause in enumerate(spoken) if Sense.RETRACTION in clause.senses), default=0)
    kept = [signal for signal in signals if signal.clause >= turn]
    answered = {signal.clause for signal in kept if signal.says in (Says.YES, Says.NO, Says.WISH)}
    offered = any(signal.says in (Says.YES, Says.WISH) for signal in kept)
    return kept + [
        Signal(Says.MAYBE, number, Sense.PROVIDED)
        for number, clause in enumerate(clauses)
        if (clause.conditional or Sense.PROVIDED in clause.senses)
        and _is_condition(clauses, number, answered, offered)
    ]


def _is_condition(clauses: Sequence[Clause], number: int, answered: set[int], offered: bool) -> bool:
    clause = clauses[number]
    if clause.senses & _NO_CONDITION or clause.text in ("i could", "not sooner", "not earlier", "not before"):
        return False
    beside = [at for at in (number - 1, number + 1) if 0 <= at < len(clauses) and not clauses[at].asks]
    needed = bool(clause.senses & {Sense.SHORT, Sense.NEED})
    if (number and clauses[number - 1].words[-1] == "only") or (clause.opener == "unless" and needed):
        return True
    if Sense.TALK in clauses[max(number - 1, 0)].senses or clauses[max(number - 1, 0)].text == "what":
        return False
    if Sense.SELF in clause.senses and clause.senses & {Sense.CAN, Sense.AVAILABLE} and not answered:
        # The offer follows with no comma: "if the meeting ends early I could".
        return not any(one.asks or one.queried for one in clauses[number:])
    if not offered and Sense.SHORT in clause.senses and Sense.LATE not in clause.senses:
        asked = (clauses[at].senses & {Sense.CALL_ME, Sense.HERE} or at in answered for at in beside)
        return not beside or any(asked)
    # An "if" belongs to the words before it, unless a stop or a "but" has closed them.
    hung_on = beside[-1:] if clause.fronted else beside[:1]
    if any(at not in answered and clauses[at].senses & {*_ERRANDS, Sense.CALL_ME} for at in hung_on):
        return False
    if answered:
        return offered or needed or clause.opener == "unless"
    asking = any(one.asks or one.queried for one in clauses)
    return not beside and (needed or clause.words[0] == "i") and not asking
