"""Applies what a writer takes back, and turns an offer on a condition into a maybe."""

from collections.abc import Sequence

from bot.language.clauses import Clause
from bot.language.signals import FROM_A_TIME, Says, Signal
from bot.language.tokens import phrase

_RETRACTION = phrase(
    """(?:scratch|strike|cancel|disregard|ignore|belay) (?:that|my last|last|previous|the above)|never mind|
    actually|^wait|oops|correction|change of plans?|plans? (?:have |has )?changed|changed my mind|
    on second thoughts?|i meant?|typo|turns out"""
)
_PROVIDED = phrase("as long as|provided|assuming")
# These bear on the hour, and not on whether the writer comes.
_NO_CONDITION = phrase(
    """traffic|roads?|that (?:works|is ok|helps|is alright)|not (?:sooner|earlier|before)|all goes|anything|
    (?:anyone|anybody|someone) (?:needs|wants|is looking)|that changes|things change|lucky|i hurry|
    you (?:hear|tell me|say)|i could$|i (?:were|was|had) not"""
)
_SHORT_HANDED = phrase(
    """need|needed|short|shorthanded|desperate|necessary|nobody|required|thin|else|really|stuck|enough|
    numbers|still \\w+|goes|runs|continues|extends"""
)
_HARD_UP = phrase(
    """short|shorthanded|desperate|really|nobody|thin|must|absolutely|enough|else|
    need (?:me|more|people|bodies)"""
)
_CALL_ME = phrase("call|text|ping|page|let me know|try me|wake me|hit me up|use me|count me|put me")
# What an "if" may hang on besides the answer: "can bring a litter if needed".
_ERRAND = phrase(
    """let me know|call|text|ping|tell me|bring|bringing|drive|take|pick|carry|have (?:a|an|the|my|room)|
    room for|stay|lead|sorry|holler|grab|longer|later|sooner|earlier|carpool|ride"""
)
_ANSWERS = (Says.YES, Says.NO, Says.MAYBE)


def standing(clauses: Sequence[Clause], signals: Sequence[Signal]) -> list[Signal]:
    answers = [signal for signal in signals if signal.says in _ANSWERS and signal.kind not in FROM_A_TIME]
    spoken = clauses[: answers[-1].clause + 1] if answers else []
    turn = max((number for number, clause in enumerate(spoken) if _RETRACTION.search(clause.text)), default=0)
    kept = [signal for signal in signals if signal.clause >= turn]
    answered = {signal.clause for signal in kept if signal.says in (Says.YES, Says.NO, Says.WISH)}
    offered = any(signal.says in (Says.YES, Says.WISH) for signal in kept)
    return kept + [
        Signal(Says.MAYBE, number, "condition")
        for number, clause in enumerate(clauses)
        if (clause.conditional or _PROVIDED.search(clause.text))
        and _is_condition(clauses, number, answered, offered)
    ]


def _is_condition(clauses: Sequence[Clause], number: int, answered: set[int], offered: bool) -> bool:
    clause = clauses[number]
    if _NO_CONDITION.search(clause.text):
        return False
    beside = [at for at in (number - 1, number + 1) if 0 <= at < len(clauses) and not clauses[at].asks]
    needed = bool(_SHORT_HANDED.search(clause.text))
    if (number and clauses[number - 1].words[-1] == "only") or (clause.opener == "unless" and needed):
        return True
    if not offered and _HARD_UP.search(clause.text):
        return not beside or any(_CALL_ME.search(clauses[at].text) or at in answered for at in beside)
    # An "if" belongs to the words before it, unless a stop or a "but" has closed them.
    hung_on = beside[-1:] if clause.fronted else beside[:1]
    if any(at not in answered and _ERRAND.search(clauses[at].text) for at in hung_on):
        return False
    if answered:
        return offered or needed or clause.opener == "unless"
    return (
        not beside
        and (needed or clause.text.startswith("i "))
        and not any(c.asks or c.queried for c in clauses)
    )
