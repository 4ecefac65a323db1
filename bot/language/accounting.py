"""Decides whether an answer explains its message well enough to be acted on, or may only be offered."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from bot.language.clauses import Clause
from bot.language.frames import Who
from bot.language.leftovers import has_a_slip, has_a_stray_negation, is_chatter, strange_words
from bot.language.purposes import Purpose
from bot.language.senses import DELAYS, EXCUSES, STATES, Sense, senses
from bot.language.signals import Says, Signal
from bot.language.signatures import is_a_signature
from bot.language.tokens import phrase
from bot.language.verdict import Evidence
from bot.model.readings import Status

# How many strange words an answer can bear: in its own clause, and elsewhere beside a verb or a time.
_WITHIN, _BESIDE_A_VERB, _BESIDE_A_TIME = 1, 4, 3
_ALONG = frozenset(("too", "also", "well", "with"))
_RECEIPT = phrase("(?:yes|yeah) (?:i |we )?(?:got|received|saw)")
_A_RIDE = phrase(
    "(?:is|'s) (?:picking|driving|giving|taking) me|riding with|"
    "(?<!not )(?:got|getting|catching) a (?:ride|lift)"
)
_HELD_UP = DELAYS | {Sense.APOLOGY}


def doubt(evidence: Evidence, status: Status) -> str:
    """Why an answer may only be offered. Empty if it may be acted on, as a maybe always may."""
    if status is Status.YES:
        yes = _Yes(evidence)
        return next((reason for reason, holds in _AGAINST_A_YES.items() if holds(yes)), "")
    if status is Status.NO:
        no = _No(evidence)
        return next((reason for reason, holds in _AGAINST_A_NO.items() if holds(no)), "")
    return ""


@dataclass
class _Answer:
    evidence: Evidence

    @cached_property
    def told(self) -> list[Clause]:
        """The clauses that bear on it: no questions, signatures, or mottos on a line of their own."""
        return [
            one
            for one in self.evidence.clauses
            if not (one.asks or one.queried or is_a_signature(one))
            and not (one.opener == "\n" and strange_words(one)[2:] and Sense.SELF not in one.senses)
        ]

    def clauses_of(self, signals: list[Signal]) -> list[Clause]:
        return [self.evidence.clauses[signal.clause] for signal in signals]

    def saying(self, *says: Says) -> list[Clause]:
        return self.clauses_of(self.evidence.saying(*says))

    def has_cue(self, cue: str) -> bool:
        return any(said.use.cue == cue for said in self.evidence.stated)


def _count_strange(clauses: list[Clause]) -> int:
    return sum(len(strange_words(clause)) for clause in clauses)


class _Yes(_Answer):
    @cached_property
    def vouched(self) -> bool:
        """Whether a verb is followed by a clause that is only an ETA."""
        verbs = [s.clause for s in self.evidence.saying(Says.YES) if s.sense in STATES | {Sense.YES}]
        return any(
            said.use.purpose in (Purpose.ETA, Purpose.BARE)
            and said.clause > min(verbs, default=said.clause)
            and not strange_words(self.evidence.clauses[said.clause])
            for said in self.evidence.stated
        )

    @cached_property
    def twice(self) -> bool:
        """Whether it comes with an ETA, which says it a second time and so bears more that is unknown."""
        return self.vouched or ("eta" in self.evidence.words and self.has_cue("eta"))

    @cached_property
    def signals(self) -> list[Signal]:
        return [signal for signal in self.evidence.saying(Says.YES) if signal.sure or self.vouched]

    @cached_property
    def full(self) -> list[Signal]:
        return [signal for signal in self.signals if not signal.slight]

    def is_open(self) -> bool:
        only_a_time = all(signal.sense is Sense.TIME for signal in self.evidence.saying(Says.YES))
        return not self.signals and not (only_a_time and "_thumb" in self.evidence.words)

    def may_be_mistyped(self) -> bool:
        return any(map(has_a_slip, self.clauses_of(self.signals) if self.full else self.evidence.clauses))

    def is_taken_back(self) -> bool:
        last = self.evidence.clauses[-1]
        retracted = last.phrases[-1].sense is Sense.RETRACTION and last not in self.clauses_of(self.signals)
        return Sense.JOKE in self.evidence.senses or (retracted and last.text != "typo")

    def is_denied(self) -> bool:
        weighed, own = (
            self.saying(Says.NO, Says.LIMIT, Says.HEARSAY, Says.MAYBE),
            self.clauses_of(self.signals),
        )
        firm = self.twice or any(signal.moving for signal in self.signals)
        if any(
            has_a_stray_negation(one) and one not in weighed and (one in own or not firm) for one in self.told
        ):
            return True
        refusals = [] if self.twice else self.evidence.saying(Says.NO)
        # "No, I'm on my way" is an idiom only if nothing more is said of the way.
        idiom = refusals and not any(signal.sense is Sense.YES for signal in self.signals)
        return not all(s.sure for s in refusals) or bool(
            idiom and any(Sense.UNKNOWN in c.senses for c in own)
        )

    def is_a_wish(self) -> bool:
        supposed = "would" in self.evidence.words and all(s.sense is Sense.TIME for s in self.signals)
        return not (self.full or self.twice) and (supposed or Sense.WISH in self.evidence.senses)

    def is_excused(self) -> bool:
        """Whether an excuse stands beside it, with no "but" or later hour to reconcile them."""
        evidence, offer = self.evidence, max((signal.clause for signal in self.signals), default=0)
        clauses, excuses = evidence.clauses, evidence.saying(Says.ABSENT)
        if not evidence.stated and (Sense.REGRET in evidence.senses or "wish" in evidence.words):
            excuses += evidence.saying(Says.BUSY, Says.WISH)
        elif not evidence.stated:
            busy = evidence.saying(Says.BUSY)
            excuses += [s for s in busy if s.clause > offer and clauses[s.clause].opener == "but"]
        turn = max((at for at, one in enumerate(clauses[: offer + 1]) if one.opener == "but"), default=0)
        for excuse in excuses:
            clause = clauses[excuse.clause]
            # "I'm in. Have to work Monday" only says when they must stop.
            another_day = any(day.on for day in clause.days.values()) and "until" not in clause.words
            overcome = excuse.clause < turn or (excuse.clause <= offer and evidence.stated)
            if not overcome and not (excuse.clause >= offer and another_day):
                return True
        return False

    def leaves_too_much(self) -> bool:
        if self.twice or not self.signals:
            return False
        return self._verb_leaves_too_much() if self.full else self._word_leaves_too_much()

    def _verb_leaves_too_much(self) -> bool:
        strange, held_up = _count_strange(self.told), self.evidence.senses & _HELD_UP
        if strange and Sense.REGRET in self.told[-1].senses and not held_up:
            return True
        crowded = strange > _BESIDE_A_VERB and not any(signal.moving for signal in self.full)
        return crowded or not any(map(_is_plain, self.clauses_of(self.full)))

    def _word_leaves_too_much(self) -> bool:
        """For a lone yes, or a time that implies one."""
        others = self.saying(Says.HEARSAY)
        if not all(_ALONG & set(clause.words) for clause in others):
            return True
        told = [clause for clause in self.told if clause not in others]
        strange = _count_strange(told)
        if self.has_cue("hint"):
            chatter = any(is_chatter(one) and not one.senses & _HELD_UP for one in told)
            return (
                chatter or strange > _BESIDE_A_TIME or bool(self.evidence.senses & {*EXCUSES, Sense.DECLINE})
            )
        if any(_RECEIPT.search(clause.text) for clause in told) and not self.evidence.stated:
            return True
        timed = self.evidence.stated and any(signal.sense is Sense.YES for signal in self.signals)
        objects = any(one.opener == "but" and Sense.UNKNOWN in one.senses and not one.times for one in told)
        return objects or any(map(is_chatter, told)) or strange > (_BESIDE_A_TIME if timed else 0)


def _is_plain(clause: Clause) -> bool:
    """Whether an answer's own clause holds little else, unlike "coming from the south the sign is hidden"."""
    strange = len(strange_words(clause))
    if Sense.SELF in clause.senses:
        return strange <= _BESIDE_A_VERB
    return strange <= (0 if Sense.IS in clause.senses or "there is" in clause.text else _WITHIN)


class _No(_Answer):
    @cached_property
    def signals(self) -> list[Signal]:
        return [signal for signal in self.evidence.saying(Says.NO) if signal.sure]

    @cached_property
    def reasons(self) -> list[Clause]:
        return self.saying(Says.ABSENT, Says.BUSY, Says.WISH)

    def answers_something_else(self) -> bool:
        """Whether a lone no is followed by talk: "no, base is at the school"."""
        lone = self.signals and all(signal.slight for signal in self.signals)
        if not lone or self.reasons or Sense.REGRET in self.evidence.senses:
            return False
        near = self.evidence.clauses[self.signals[-1].clause :][:2]
        return any(is_chatter(c) or strange_words(c)[1:] or c.asks for c in near if not is_a_signature(c))

    def may_hold_an_offer(self) -> bool:
        """Whether an hour or a day goes with it: "can't tonight, but tomorrow is better"."""
        if not self.signals:
            return False
        clauses = self.evidence.clauses
        # A short number alone is a member's own.
        timed = any(
            one.senses == {Sense.TIME} and not any(time.bare and time.length for time in one.times.values())
            for one in clauses
        )
        following = [one for one in clauses[self.signals[-1].clause + 1 :] if one not in self.reasons]
        return timed or self.has_cue("eta") or any(map(_is_hopeful, following))

    def is_too_weak_a_reason(self) -> bool:
        """With no refusal in words, a reason must be the writer's, and nothing may pull against it."""
        evidence = self.evidence
        if self.signals:
            return False
        if evidence.senses & {*_HELD_UP, Sense.OFF} and not evidence.saying(Says.ABSENT):
            return True
        if any(
            one.text.startswith(("i can ", "can ")) and Sense.NOT not in one.senses for one in self.told[:1]
        ):
            return True
        buts = [one.senses for one in evidence.clauses if one.opener == "but" and Sense.NOT not in one.senses]
        return any(found & senses("can off") for found in buts) or not self._declines_by_its_reason()

    def _declines_by_its_reason(self) -> bool:
        evidence = self.evidence
        sorry, refused = Sense.REGRET in evidence.senses, bool(evidence.saying(Says.NO))
        if evidence.saying(Says.WISH):
            return sorry or refused or bool({"wish", "but", "if", "other", "spirit"} & evidence.words)
        if sorry or refused:
            return bool(self.reasons) and (sorry or not any(map(is_chatter, evidence.clauses)))
        own = [signal for signal in evidence.saying(Says.ABSENT, Says.BUSY) if signal.who is not Who.UNKNOWN]
        strange, lasting = _count_strange(self.told), any(clause.days for clause in evidence.clauses)
        if any(signal.says is Says.ABSENT for signal in own):
            return strange <= _BESIDE_A_TIME
        return strange < _BESIDE_A_TIME and any(s.sense is Sense.TIED or (s.sure and lasting) for s in own)


def _is_hopeful(clause: Clause) -> bool:
    leans = clause.opener == "but" or clause.senses & senses("available can well call_me ack")
    return bool((clause.days or clause.times) and leans) and not clause.senses & senses("not regret decline")


_AGAINST_A_YES: dict[str, Callable[[_Yes], bool]] = {
    "the words around the yes are not explained": _Yes.is_open,
    "an unknown word may be a mistyped no": _Yes.may_be_mistyped,
    "it may be taken back": _Yes.is_taken_back,
    "a negation is left over": _Yes.is_denied,
    "it may be only a wish": _Yes.is_a_wish,
    "a reason for not coming stands beside it": _Yes.is_excused,
    "too many words are left over": _Yes.leaves_too_much,
}
_AGAINST_A_NO: dict[str, Callable[[_No], bool]] = {
    "it may be taken back": lambda no: Sense.JOKE in no.evidence.senses,
    "it may answer something else": _No.answers_something_else,
    "they may have a ride": lambda no: any(_A_RIDE.search(one.text) for one in no.evidence.clauses),
    "an offer may go with it": _No.may_hold_an_offer,
    "it gives only a reason": _No.is_too_weak_a_reason,
}
