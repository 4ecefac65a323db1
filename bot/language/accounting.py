"""Decides whether a reading explains its message well enough to be acted on, or may only be offered."""

from collections.abc import Sequence

from bot.language.clauses import Clause
from bot.language.frames import Who
from bot.language.purposes import Purpose
from bot.language.senses import HELPERS, STATES, VERBS, Sense
from bot.language.signals import Says, Signal
from bot.language.signatures import is_a_signature
from bot.language.spelling import may_be_a_refusal
from bot.language.verdict import Evidence
from bot.model.readings import Status

# After one of these, unknown words are a detail of the writer's own trip: "bringing the drone".
_DETAILS = frozenset(
    (
        Sense.WORRY,
        Sense.REMARK,
        Sense.PROMISE,
        Sense.PASSING,
        Sense.HARMLESS,
        Sense.READYING,
        Sense.NEED,
        Sense.CALL_ME,
    )
) | {Sense.TRAFFIC, Sense.HELD_UP}
_EXCUSES = frozenset((Sense.ABSENT, Sense.BUSY, Sense.TIED))
# Denying one of these says nothing against coming: "not bringing the dog".
_DENIABLE = _DETAILS | _EXCUSES | STATES | VERBS | {Sense.ERRAND, Sense.DECLINE, Sense.TIME}
_DENIED_BY_NO = VERBS | {Sense.AVAILABLE, Sense.ALSO, Sense.UNKNOWN, None}
_INTERJECTIONS = (Sense.YES, Sense.NO, Sense.COURTESY, Sense.ACK)
# How many strange words an answer can bear: in its own clause, beside a verb, and beside a time.
_WITHIN, _BESIDE_A_VERB, _BESIDE_A_TIME = 1, 4, 3


def strange_words(clause: Clause) -> list[str]:
    """The words of a clause that are neither known, nor names, nor part of a detail."""
    strange, detail = [], False
    for index, one in enumerate(clause.phrases):
        placed = one.text == "after" or (index > 0 and one.text in ("from", "by"))
        personal = one.text == "am" or (one.sense is Sense.SELF and clause.sense_at(index + 1) is Sense.CAN)
        detail = (detail or placed or personal or one.sense in _DETAILS) and one.sense is not Sense.IS
        if (
            one.sense is Sense.UNKNOWN
            and one.text[0].isalpha()
            and not (detail or clause.is_a_proper_noun(index))
        ):
            strange.append(one.text)
    return strange


def has_a_stray_negation(clause: Clause) -> bool:
    """Whether some "not" denies nothing that is known, or a "no" runs into a verb."""
    for index, one in enumerate(clause.phrases):
        if one.sense is Sense.NO and clause.sense_at(index + 1) in _DENIED_BY_NO and _answers_within(clause):
            return True
        if one.sense is Sense.NOT and clause.sense_at(index - 1) is Sense.COMING:
            return True
        if one.sense is Sense.NOT:
            at = index + 1
            while clause.sense_at(at) in HELPERS or clause.sense_at(at) in (Sense.LINK, Sense.VAGUE):
                at += 1
            if clause.sense_at(at) not in _DENIABLE:
                return True
    return False


def _answers_within(clause: Clause) -> bool:
    return bool(clause.senses & (STATES | VERBS | {Sense.CAN}))


def has_a_slip(clause: Clause) -> bool:
    return any(one.sense is Sense.UNKNOWN and may_be_a_refusal(one.text) for one in clause.phrases)


def is_explained(evidence: Evidence, status: Status) -> bool:
    if status is Status.YES:
        return _yes_stands(evidence)
    if status is Status.NO:
        return _no_stands(evidence)
    # A maybe sends nobody out and withdraws nobody.
    return True


def _told(evidence: Evidence) -> list[Clause]:
    """The clauses that bear on the answer: no questions, signatures, or mottos on a line of their own."""
    return [
        clause
        for clause in evidence.clauses
        if not (clause.asks or clause.queried or is_a_signature(clause))
        and not (clause.opener == "\n" and len(strange_words(clause)) > 2 and Sense.SELF not in clause.senses)
    ]


def _is_chatter(clause: Clause) -> bool:
    """Whether a clause is about something other than the writer: "that is the right trailhead"."""
    opens = next((one.sense for one in clause.phrases if one.sense not in _INTERJECTIONS), None)
    subject = opens in (Sense.BE_THERE, Sense.UNKNOWN, Sense.VAGUE, Sense.LUCK, Sense.NAME)
    told_of = subject and (clause.senses & {Sense.IS, Sense.PAST} or "are" in clause.words)
    return Sense.REMARK not in clause.senses and bool(
        told_of or clause.senses & {Sense.TALK, Sense.RELIEF} or opens is Sense.OTHER
    )


def _yes_stands(evidence: Evidence) -> bool:
    offers = evidence.saying(Says.YES)
    vouched = _gives_an_eta_apart(evidence, offers)
    yes = [signal for signal in offers if signal.sure or vouched]
    if not yes:
        # A thumbs-up with a time.
        return "_thumb" in evidence.words and all(signal.sense is Sense.TIME for signal in offers)
    doubted = (
        evidence.clauses
        if all(signal.slight for signal in yes)
        else [evidence.clauses[s.clause] for s in yes]
    )
    if all(s.slight and s.sense is Sense.TIME for s in yes) and "would" in evidence.words:
        return False
    if any(map(has_a_slip, doubted)) or _is_taken_back(evidence, yes[-1]):
        return False
    full = [signal for signal in yes if not signal.slight]
    # Someone who gives an ETA as well has said it twice.
    twice = vouched or ("eta" in evidence.words and any(said.use.cue == "eta" for said in evidence.stated))
    if _is_excused_anyway(evidence, yes[-1].clause) or _is_denied(evidence, yes, twice=twice):
        return False
    if twice:
        return True
    if any(not signal.sure for signal in evidence.saying(Says.NO)) or (
        not full and Sense.WISH in evidence.senses
    ):
        return False
    if (
        evidence.saying(Says.NO)
        and not any(s.sense is Sense.YES for s in yes)
        and any(Sense.UNKNOWN in evidence.clauses[s.clause].senses for s in yes)
    ):
        return False
    told = _told(evidence)
    strange = sum(len(strange_words(clause)) for clause in told)
    if full:
        apologises = told and Sense.REGRET in told[-1].senses and strange and not evidence.senses & _DELAYS
        plain = any(_is_plain(evidence.clauses[signal.clause]) for signal in full)
        return plain and not apologises and (strange <= _BESIDE_A_VERB or any(s.moving for s in full))
    others = [evidence.clauses[signal.clause] for signal in evidence.saying(Says.HEARSAY)]
    if any(not _ALONG & set(clause.words) for clause in others):
        return False
    told = [clause for clause in told if not any(clause is other for other in others)]
    strange = sum(len(strange_words(clause)) for clause in told)
    if any(said.use.cue == "hint" for said in evidence.stated):
        return (
            not evidence.senses & (_EXCUSES | {Sense.DECLINE})
            and strange <= _BESIDE_A_TIME
            and not any(_is_chatter(c) and not c.senses & _DELAYS for c in told)
        )
    timed = evidence.stated and any(signal.sense is Sense.YES for signal in yes)
    objects = any(
        clause.opener == "but" and Sense.UNKNOWN in clause.senses and not clause.times for clause in told
    )
    return not (objects or any(map(_is_chatter, told))) and strange <= (_BESIDE_A_TIME if timed else 0)


_ALONG = frozenset(("too", "also", "well", "with"))
_DELAYS = frozenset((Sense.LATE, Sense.TRAFFIC, Sense.HELD_UP, Sense.APOLOGY))


def _is_plain(clause: Clause) -> bool:
    """Whether an answer's own clause holds little else. "Coming from the south the sign is hidden" does."""
    strange = strange_words(clause)
    return (
        len(strange) <= _WITHIN or (Sense.SELF in clause.senses and len(strange) <= _BESIDE_A_VERB)
        if not (
            strange
            and (Sense.IS in clause.senses or "there is" in clause.text)
            and Sense.SELF not in clause.senses
        )
        else False
    )


def _is_taken_back(evidence: Evidence, last: Signal) -> bool:
    ending = evidence.clauses[-1]
    retracted = last.clause < len(evidence.clauses) - 1 and ending.phrases[-1].sense is Sense.RETRACTION
    return Sense.JOKE in evidence.senses or (retracted and ending.text != "typo")


def _is_denied(evidence: Evidence, yes: Sequence[Signal], *, twice: bool) -> bool:
    """Whether a negation is left over. An answer given twice bears one in some other clause."""
    weighed = [
        evidence.clauses[s.clause] for s in evidence.saying(Says.NO, Says.LIMIT, Says.HEARSAY, Says.MAYBE)
    ]
    own = [evidence.clauses[signal.clause] for signal in yes]
    driving = any(signal.moving for signal in yes)
    return any(
        has_a_stray_negation(clause) and clause not in weighed and (clause in own or not (twice or driving))
        for clause in _told(evidence)
    )


def _gives_an_eta_apart(evidence: Evidence, offers: Sequence[Signal]) -> bool:
    """Whether a clause that is only an ETA vouches for another that is not wholly explained."""
    verbs = [signal.clause for signal in offers if signal.sense in STATES | {Sense.YES}]
    return any(
        said.use.purpose in (Purpose.ETA, Purpose.BARE)
        and any(clause < said.clause for clause in verbs)
        and not strange_words(evidence.clauses[said.clause])
        for said in evidence.stated
    )


def _is_excused_anyway(evidence: Evidence, offer: int) -> bool:
    """Whether an excuse stands beside the yes, with no "but" or later hour to reconcile them."""
    clauses = evidence.clauses
    excuses = evidence.saying(Says.ABSENT)
    if not evidence.stated and (Sense.REGRET in evidence.senses or "wish" in evidence.words):
        excuses += evidence.saying(Says.BUSY, Says.WISH)
    elif not evidence.stated:
        excuses += [
            s for s in evidence.saying(Says.BUSY) if s.clause > offer and clauses[s.clause].opener == "but"
        ]
    turn = max((at for at, clause in enumerate(clauses[: offer + 1]) if clause.opener == "but"), default=0)
    for excuse in excuses:
        clause = clauses[excuse.clause]
        # "I'm in. Have to work Monday" only says when they must stop.
        another_day = any(day.on for day in clause.days.values()) and "until" not in clause.words
        overcome = excuse.clause < turn or (excuse.clause <= offer and evidence.stated)
        if not overcome and not (excuse.clause >= offer and another_day):
            return True
    return False


def _no_stands(evidence: Evidence) -> bool:
    clauses, refusals = evidence.clauses, evidence.saying(Says.NO)
    no = [signal for signal in refusals if signal.sure]
    if Sense.JOKE in evidence.senses:
        return False
    if not no:
        return _excuse_stands(evidence, bool(refusals))
    last = no[-1].clause
    reasons = {signal.clause for signal in evidence.saying(Says.ABSENT, Says.BUSY, Says.WISH)}
    if all(signal.slight for signal in no) and not reasons and Sense.REGRET not in evidence.senses:
        near = [clause for clause in clauses[last : last + 2] if not is_a_signature(clause)]
        if any(_is_chatter(clause) or len(strange_words(clause)) > 1 or clause.asks for clause in near):
            return False
    if any(said.use.cue == "eta" for said in evidence.stated) or any(
        c.senses == {Sense.TIME} and not any(time.bare and time.length for time in c.times.values())
        for c in clauses
    ):
        return False
    # An offer that was not understood may follow: "can't tonight, but tomorrow is wide open".
    return not any(
        _may_be_an_offer(clause) and n not in reasons for n, clause in enumerate(clauses) if n > last
    )


def _may_be_an_offer(clause: Clause) -> bool:
    hopeful = clause.opener == "but" or clause.senses & {
        Sense.AVAILABLE,
        Sense.CAN,
        Sense.WELL,
        Sense.CALL_ME,
        Sense.ACK,
    }
    return bool(
        (clause.days or clause.times)
        and hopeful
        and not clause.senses & {Sense.NOT, Sense.REGRET, Sense.DECLINE}
    )


def _excuse_stands(evidence: Evidence, refused: bool) -> bool:
    """Whether a reason is a no by itself: it is the writer's, and nothing beside it pulls the other way."""
    clauses = evidence.clauses
    if evidence.senses & {
        Sense.TRAFFIC,
        Sense.HELD_UP,
        Sense.APOLOGY,
        Sense.LATE,
        Sense.OFF,
    } and not evidence.saying(Says.ABSENT):
        return False
    if any(
        c.opener == "but" and c.senses & {Sense.CAN, Sense.OFF} and Sense.NOT not in c.senses for c in clauses
    ):
        return False
    sorry = Sense.REGRET in evidence.senses or refused
    if evidence.saying(Says.WISH):
        return sorry or bool({"wish", "but", "if", "other", "spirit"} & evidence.words)
    reasons: Sequence[Signal] = evidence.saying(Says.ABSENT, Says.BUSY)
    if sorry:
        return bool(reasons) and not (
            refused and Sense.REGRET not in evidence.senses and any(map(_is_chatter, clauses))
        )
    own = [signal for signal in reasons if signal.who is not Who.UNKNOWN]
    strange = sum(len(strange_words(clause)) for clause in _told(evidence))
    if any(signal.says is Says.ABSENT for signal in own):
        return strange <= 3
    lasting = any(clause.days for clause in clauses)
    return any(s.sense is Sense.TIED or (s.sure and lasting) for s in own) and strange <= 2
