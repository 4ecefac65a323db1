"""Weighs a reply's signals into the answer that it leans to. Whatever pulls both ways is unclear."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from bot.language.clauses import Clause
from bot.language.purposes import Purpose
from bot.language.senses import STATES, Sense, senses
from bot.language.signals import Says, Signal
from bot.language.times import Stated
from bot.model.readings import Status

# A doubt about one of these leaves a yes standing.
_DETAILS = senses("time day late eta remark harmless traffic held_up stay")
_RESERVED = (Sense.PROVIDED, Sense.RESERVE)
_SIGNS = ("_tick", "_cross", "_shrug")


@dataclass
class Evidence:
    clauses: Sequence[Clause]
    signals: Sequence[Signal]
    stated: Sequence[Stated]

    @cached_property
    def senses(self) -> frozenset[Sense]:
        return frozenset().union(*(clause.senses for clause in self.clauses))

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(word for clause in self.clauses for word in (clause.opener, *clause.words))

    def saying(self, *says: Says) -> list[Signal]:
        return [signal for signal in self.signals if signal.says in says]


def weigh(evidence: Evidence) -> Status:
    # "No yeah, I'm coming" is an idiom, but alone those words pull both ways.
    if {Sense.YES, Sense.NO} <= evidence.senses <= senses("yes no also vague"):
        return Status.UNCLEAR
    answers = evidence.saying(Says.YES, Says.NO, Says.MAYBE)
    # Words outrank a picture, and an answer that is explained outranks one that is not.
    worded = [signal for signal in answers if evidence.clauses[signal.clause].text not in _SIGNS]
    if not worded and "_thumb" in evidence.words and evidence.saying(Says.NO):
        return Status.UNCLEAR
    answers = worded or answers
    answers = [signal for signal in answers if signal.sure] or answers
    yes, no, maybe = ([s for s in answers if s.says is says] for says in (Says.YES, Says.NO, Says.MAYBE))
    if no or evidence.saying(Says.ABSENT) or (evidence.saying(Says.BUSY) and Sense.REGRET in evidence.senses):
        # "Can't, I'm 5 hours away" gives a reason, and no ETA.
        yes = [signal for signal in yes if not (signal.slight and signal.sense is Sense.TIME)]
    if maybe:
        return _with_doubt(evidence, yes, no, maybe)
    if yes and no:
        return _both_ways(evidence, yes, no)
    if yes or no:
        return Status.YES if yes else Status.NO
    if "_thumb" in evidence.words and any(said.use.purpose is Purpose.BARE for said in evidence.stated):
        return Status.YES
    return Status.NO if _is_excuse(evidence) else Status.UNCLEAR


def _with_doubt(evidence: Evidence, yes: list[Signal], no: list[Signal], maybe: list[Signal]) -> Status:
    clauses = evidence.clauses
    if yes and not no:
        # "Yes, probably 40 minutes" and "in tonight, maybe tomorrow too" doubt only a detail.
        details = all(
            signal.sense not in _RESERVED
            and (signal.clause > yes[0].clause or yes[0].sense is Sense.YES)
            and clauses[signal.clause].senses & _DETAILS
            and "not think" not in clauses[signal.clause].text
            and not (signal.sense is Sense.DECIDING and yes[0].sense is Sense.CAN)
            for signal in maybe
        )
        # "Not sure about the route, but I'm coming."
        overruled = yes[-1].own and clauses[yes[-1].clause].opener == "but" and yes[-1].sense in STATES
        overruled &= all(signal.clause < yes[-1].clause and signal.sense not in _RESERVED for signal in maybe)
        if details or overruled or any(signal.moving for signal in yes):
            return Status.YES
    # "Thought maybe, but I can't."
    settled = no and no[-1].clause > maybe[-1].clause and no[-1].sense is not Sense.NO and not no[-1].scoped
    if settled and not yes and not maybe[0].scoped and maybe[0].sense not in _RESERVED:
        return Status.UNCLEAR
    return Status.MAYBE


def _both_ways(evidence: Evidence, yes: list[Signal], no: list[Signal]) -> Status:
    clauses = evidence.clauses
    if all(s.sense is Sense.YES and not s.scoped for s in yes) and no[-1].clause >= yes[-1].clause:
        if (
            all(s.scoped for s in no)
            and clauses[no[0].clause].opener == "but"
            and no[0].sense is Sense.DECLINE
        ):
            return Status.YES
        # "Yes, I saw it, but can't go."
        heard = evidence.senses & senses("talk ack regret") or "yeah" in evidence.words
        heard = heard or ("but" in evidence.words and clauses[yes[-1].clause].text != "yes")
        return Status.NO if heard and (no[-1].sense is not Sense.NO or no[1:]) else Status.UNCLEAR
    later = [signal for signal in yes if signal.scoped and not signal.moving]
    if any(
        s.sense is Sense.TIME and s.clause == no[-1].clause and "eta" in clauses[s.clause].words for s in yes
    ):
        return Status.UNCLEAR
    if later and all(signal.scoped for signal in no):
        # "Not tonight, but I can tomorrow."
        days = [day for clause in clauses for day in clause.days.values()]
        return Status.YES if len(set(days)) == len(days) and _apart(clauses, later, no) else Status.UNCLEAR
    # "No, but I could in 2 hours", and "no no, I'm coming".
    lone = all(signal.sense is Sense.NO for signal in no) and no[-1].clause <= yes[-1].clause
    turned = (
        later and later[-1].clause > no[-1].clause and (lone or clauses[later[-1].clause].opener == "but")
    )
    idiom = lone and yes[-1].own and (yes[-1].sense in STATES or "yeah" in clauses[no[-1].clause].words)
    return (
        Status.YES
        if (turned and (later[-1].sense is not Sense.TIME or "until" in evidence.words))
        or idiom
        or (turned and clauses[later[-1].clause].opener == "but")
        else Status.UNCLEAR
    )


def _apart(clauses: Sequence[Clause], yes: list[Signal], no: list[Signal]) -> bool:
    """Whether a yes and a no are for different times: in different clauses, and not both for now."""
    together = {signal.clause for signal in no} >= {s.clause for s in yes if s.sense is not Sense.TIME}
    timed = any(signal.sense is Sense.TIME for signal in yes)
    return (timed or not together) and not all("now" in clauses[s.clause].words for s in (*yes, *no))


def _is_excuse(evidence: Evidence) -> bool:
    """Whether the reply declines by its reason alone: "sorry, out of state"."""
    freed = any(
        said.use.purpose not in (Purpose.ETA, Purpose.BARE, Purpose.START) for said in evidence.stated
    )
    if (freed and not evidence.saying(Says.WISH)) or any(
        clause.asks or clause.queried for clause in evidence.clauses
    ):
        return False
    apologises = (
        evidence.clauses[-1:] and evidence.clauses[-1].senses == {Sense.REGRET} and not evidence.stated
    )
    return bool(apologises or evidence.saying(Says.ABSENT, Says.BUSY, Says.WISH))
