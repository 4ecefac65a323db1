"""Weighs a reply's signals. Whatever pulls both ways is unclear, so that the member is asked."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from bot.language.clauses import Clause
from bot.language.mentions import TIME
from bot.language.purposes import Purpose
from bot.language.signals import Says, Signal
from bot.language.times import Stated
from bot.language.tokens import phrase
from bot.model.readings import Status

_REGRET = phrase(
    r"""sorry(?! for| to hear)|unfortunately|sadly|regret\w*|afraid|bummer|(?:good|best of) luck|next time|
    turning (?:about|back)"""
)
_ONLY_HEARD = phrase(
    r"""(?:saw|got|received|read|heard|see) (?:it|that|this|the (?:page|message|text|alert|callout)|
    your \w+)|i know|i heard|never heard|(?:great|good) news|
    (?:have|did) not (?:heard?|seen?)|i agree|glad (?:he|she|they)|
    ^(?:yes|yeah) (?:it|that) is|it is (?:the|not the)|never been|the other|
    (?:that|this) (?:place|area|trail|road) is|that is (?:right|correct|the|my|me|him|her|what|not|awful|
    terrible|crazy|great|good)"""
)
_ABOUT_THE_SEARCH = phrase(
    """^(?:(?:yes|no|yeah) )?(?:the )?(?:he|she|they|base|gate|road|trail|subject|staging|lot|parking|
    weather|map|channel|frequency|there|bridge|park) (?:is|are|was|were|has|have|said|will|moved|found|
    did)"""
)
# A doubt about one of these leaves a yes standing.
_DETAIL = phrase(
    "_time|_day|late|eta|bring|bringing|dog|ride|carpool|traffic|stay|longer|gear|gas|when|exact|borrow|radio|directions"
)
_ALONG = phrase("too|also|as well|with (?:me|us)")
_PUT_OFF = phrase("until|after|before|_day|later")
_NOT_AN_EXCUSE = phrase(
    """but (?:i )?(?:will|can|could|am back|back|should)|found|subject|patient|hiker|
    for the (?:delay|late|slow)|traffic|prayers|thoughts|wrong|to hear|(?:call|get back to) you|
    can not (?:talk|text)"""
)
_TAKEN_BACK = phrase(
    """just kidding|jk|yeah right|(?:scratch|cancel|disregard) that$|never mind$|^not$|in spirit|
    wrong (?:number|chat|thread|person)|from home only|(?:by|over the) phone|remotely"""
)
# Words of refusal or doubt that no stance accounted for.
_STRAY_REFUSAL = phrase(
    r"""(?:can not|will not|not able to|not going to|not be able to)
    (?! (?:wait|stay|say no|believe|talk|text|call|bring|find|drive|take|carry|lead|remember|miss|have|need|
    be (?:long|late|able to (?:stay|bring|drive))|(?:\w+ ){0,6}(?:_time|sooner|earlier|faster)|give|open|
    reach|see|hear|tow|lift|do (?:tech\w*|rope\w*)|let))"""
)
_OFFER = phrase("yes|fine|ok|good|open|works|better|possible|try me|free|off|could|can")
_NO_OFFER = phrase("not|luck|hope|work|working|out of|away|thanks|next")


@dataclass
class Evidence:
    clauses: Sequence[Clause]
    signals: Sequence[Signal]
    stated: Sequence[Stated]

    @cached_property
    def text(self) -> str:
        return " , ".join(f"{clause.opener} {clause.text}" for clause in self.clauses)

    def saying(self, *says: Says) -> list[Signal]:
        return [signal for signal in self.signals if signal.says in says]


def weigh(evidence: Evidence) -> Status:
    said = {word for clause in evidence.clauses for word in clause.words}
    # "No yeah, I'm coming" is an idiom, but alone those words pull both ways.
    if {"no"} < said <= {"no", "yes", "yeah"}:
        return Status.UNCLEAR
    answers = evidence.saying(Says.YES, Says.NO, Says.MAYBE)
    # Words outrank a picture.
    worded = [signal for signal in answers if signal.kind != "sign"]
    if not worded and "_thumb" in evidence.text and evidence.saying(Says.NO):
        return Status.UNCLEAR
    answers = worded or answers
    yes, no, maybe = ([s for s in answers if s.says is says] for says in (Says.YES, Says.NO, Says.MAYBE))
    if no or evidence.saying(Says.ABSENT) or (evidence.saying(Says.BUSY) and _REGRET.search(evidence.text)):
        # "Can't, I'm 5 hours away" gives a reason, and no ETA.
        yes = [signal for signal in yes if signal.kind != "distance"]
    if maybe:
        return _with_doubt(evidence, yes, no, maybe)
    if yes and no:
        return _both_ways(evidence, yes, no)
    if yes:
        return Status.YES if _yes_stands(evidence, yes) else Status.UNCLEAR
    if no:
        return Status.NO if _no_stands(evidence, no) else Status.UNCLEAR
    if "_thumb" in evidence.text and any(said.use.purpose is Purpose.BARE for said in evidence.stated):
        return Status.YES
    return Status.NO if _is_excuse(evidence) else Status.UNCLEAR


def _with_doubt(evidence: Evidence, yes: list[Signal], no: list[Signal], maybe: list[Signal]) -> Status:
    if yes and not no:
        # "Yes, probably 40 minutes" and "in tonight, maybe tomorrow too" doubt only a detail.
        details = all(
            signal.kind not in ("condition", "reserve")
            and (signal.clause > yes[0].clause or yes[0].kind == "yes")
            and _DETAIL.search(evidence.clauses[signal.clause].text)
            for signal in maybe
        )
        # "Not sure about the route, but I'm coming."
        last = evidence.clauses[yes[-1].clause]
        overruled = yes[-1].own and last.opener == "but" and yes[-1].kind in ("state", "leaving")
        overruled &= all(signal.clause < yes[-1].clause and signal.kind == "maybe" for signal in maybe)
        if details or overruled or any(signal.moving for signal in yes):
            return Status.YES
    # "Thought maybe, but I can't."
    settled = no and no[-1].clause > maybe[-1].clause and no[-1].kind != "no" and not no[-1].scoped
    if settled and not yes and not maybe[0].scoped and maybe[0].kind not in ("condition", "reserve"):
        return Status.UNCLEAR
    return Status.MAYBE


def _both_ways(evidence: Evidence, yes: list[Signal], no: list[Signal]) -> Status:
    clauses, text = evidence.clauses, evidence.text
    if all(signal.kind == "yes" and not signal.scoped for signal in yes) and no[-1].clause >= yes[-1].clause:
        if (
            all(signal.scoped for signal in no)
            and clauses[no[0].clause].opener == "but"
            and no[0].kind == "decline"
        ):
            return Status.YES
        # "Yes, I saw it, but can't go."
        heard = _ONLY_HEARD.search(text) or _REGRET.search(text) or "yeah" in text
        heard = heard or (" but " in text and clauses[yes[-1].clause].text != "yes")
        heard = heard and (no[-1].kind != "no" or len(no) > 1)
        return Status.NO if heard else Status.UNCLEAR
    later = [signal for signal in yes if signal.scoped and not signal.moving]
    if not later:
        return Status.UNCLEAR
    offer = later[-1].clause
    if all(signal.scoped for signal in no):
        # "Not tonight, but I can tomorrow."
        days = [day for clause in clauses for day in clause.days.values()]
        apart = len(set(days)) == len(days) and all(
            day.on or day.part for day in clauses[offer].days.values()
        )
        put_off = len(days) > 1 or offer > no[-1].clause or _PUT_OFF.search(clauses[offer].text)
        return Status.YES if apart and put_off else Status.UNCLEAR
    turns = any(clause.opener == "but" for clause in clauses[no[-1].clause + 1 : offer + 1])
    bare = (
        offer > no[-1].clause
        and all(signal.kind == "no" for signal in no)
        and _PUT_OFF.search(clauses[offer].text)
    )
    return Status.YES if turns or bare else Status.UNCLEAR


def _yes_stands(evidence: Evidence, yes: list[Signal]) -> bool:
    clauses, last = evidence.clauses, yes[-1].clause
    if all(signal.kind in ("yes", "sign") for signal in yes) and not evidence.stated:
        hearsay = [clauses[signal.clause].text for signal in evidence.saying(Says.HEARSAY)]
        demurs = evidence.saying(Says.BUSY) and "yeah" in evidence.text and " but " in evidence.text
        if _answers_another(clauses, last) or demurs or not all(map(_ALONG.search, hearsay)):
            return False
    if _is_excused_anyway(evidence, last):
        return False
    explained = {signal.clause for signal in evidence.saying(Says.LIMIT, Says.HEARSAY, Says.YES)}
    return not any(
        _TAKEN_BACK.search(clause.text)
        or (number not in explained and not clause.asks and _STRAY_REFUSAL.search(clause.text))
        for number, clause in enumerate(clauses[last:], last)
    )


def _answers_another(clauses: Sequence[Clause], at: int) -> bool:
    """Whether a lone yes or no answers somebody else's question: "no, base is at the school"."""
    near = clauses[at : at + 2]
    return any(_ABOUT_THE_SEARCH.match(clause.text) or _ONLY_HEARD.search(clause.text) for clause in near)


def _is_excused_anyway(evidence: Evidence, offer: int) -> bool:
    """Whether an excuse stands beside the yes, with no "but" or later hour to reconcile them."""
    excuses = evidence.saying(Says.ABSENT)
    if _REGRET.search(evidence.text) and not _NOT_AN_EXCUSE.search(evidence.text):
        excuses += [] if evidence.stated else evidence.saying(Says.BUSY, Says.WISH)
    elif "wish" in evidence.text:
        excuses += evidence.saying(Says.WISH)
    turn = max(
        (at for at, clause in enumerate(evidence.clauses[: offer + 1]) if clause.opener == "but"), default=0
    )
    for excuse in excuses:
        clause = evidence.clauses[excuse.clause]
        # "I'm in. Have to work Monday" only says when they must stop.
        another_day = (
            any(day.on and not day.part for day in clause.days.values()) and "until" not in clause.words
        )
        overcome = excuse.clause < turn or (excuse.clause <= offer and evidence.stated)
        if not overcome and not (excuse.clause >= offer and another_day):
            return True
    return False


def _no_stands(evidence: Evidence, no: list[Signal]) -> bool:
    clauses, last = evidence.clauses, no[-1].clause
    if all(signal.kind == "no" for signal in no) and _answers_another(clauses, last):
        return False
    if f"eta {TIME}" in clauses[last].text:
        return False
    # An offer that was not understood may follow: "can't tonight, but tomorrow is wide open".
    return not any(
        (clause.days or clause.times)
        and (clause.opener == "but" or _OFFER.search(clause.text))
        and not _NO_OFFER.search(clause.text)
        for clause in clauses[last + 1 :]
    )


def _is_excuse(evidence: Evidence) -> bool:
    """Whether the reply declines by its reason alone: "sorry, out of state"."""
    text = evidence.text
    freed = any(said.use.purpose not in (Purpose.ETA, Purpose.BARE) for said in evidence.stated)
    if (
        freed
        or any(clause.asks or clause.queried for clause in evidence.clauses)
        or _NOT_AN_EXCUSE.search(text)
    ):
        return False
    if evidence.saying(Says.WISH):
        return any(word in text for word in ("wish", " but ", "if i could", "if i were", "if i was", "sorry"))
    return bool(evidence.saying(Says.ABSENT) or (evidence.saying(Says.BUSY) and _REGRET.search(text)))
