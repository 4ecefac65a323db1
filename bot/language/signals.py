"""Finds what each clause says about going: yes, no, maybe, or something that only leans."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from enum import Enum, auto

from bot.language.clauses import Clause
from bot.language.cues import PLACE
from bot.language.days import MONTHS
from bot.language.mentions import DAY, TIME
from bot.language.stances import stances
from bot.language.subjects import Frame, follows_a_name, frame
from bot.language.tokens import phrase


class Says(Enum):
    YES = auto()
    NO = auto()
    MAYBE = auto()
    # A no that covers only some hours: "can't make it by 7".
    LIMIT = auto()
    # "Would love to".
    WISH = auto()
    # Far off or laid up, which is a no unless they say otherwise.
    ABSENT = auto()
    # Occupied, which is a no only with an apology.
    BUSY = auto()
    # Somebody else's answer.
    HEARSAY = auto()


@dataclass(frozen=True)
class Signal:
    says: Says
    clause: int
    # The kind of stance that gave it; else "sign", "condition", or one of `FROM_A_TIME`.
    kind: str
    # The writer named themself.
    own: bool = False
    # It holds for a stated day or hour, or only for now.
    scoped: bool = False
    moving: bool = False


FROM_A_TIME = ("time", "distance")

_SIGNS = {"_tick": Says.YES, "_cross": Says.NO, "_shrug": Says.MAYBE}
_FORMERLY = phrase("(?:was|said|from|told you|chang\\w+ my)(?: an?)?$")
_QUOTING = phrase("(?:says|say|saying|told (?:me|them)|reply|replied|texted|sent|answered|not)(?: an?)?$")
_LEAD_IN = phrase(
    """(?:_time|^_person|_day|ok|sorry|copy|copy that|roger|hell|heck|oh|um|well|actually|now|yes|no|yeah|
    unfortunately|sadly|wait|meant|^responding|(?:yes|no|maybe) (?:and|to(?: an?)?)|
    (?:^|i am |(?:it|that|this) (?:is|will be|has to be|is going to be) |answer is |
    (?:me|me down|that|it|answer) (?:as|to|for) |make (?:that|it|me) )(?:now |still |
    definitely )?(?:an? )?(?:big|hard|definite|firm|solid|an?|still|definitely)|i am|answer is|
    (?:me|me down|that|it|answer) (?:as|to|for)|make (?:that|it|me))$"""
)
_OTHER_ERRAND = phrase(
    """(?:(?:to|for|at) )?(?:(?:the|_day|'s|next) ){0,3}
    (?:training|meeting|practice|class|party|picnic|potluck|drill|banquet|fundraiser)(?= _day|$| next| on)|
    (?:for|to|on) (?:vacation|work|the airport|bed|dinner|a trip)"""
)
_NOT_BEFORE = phrase(
    r"""(?:(?:there|it|here|out|now|right now|_day|(?:to|at) base) ){0,2}(?:until|before|
    for(?= (?:\w+ ){0,3}_time))"""
)
_IN_PART = phrase(
    r"""(?:(?:there|it|to base|_day) ){0,2}(?:(?:by|at|in|from|between|after|past) (?:about )?_time|_time|
    any (?:sooner|earlier|faster)|sooner|earlier|(?:in|on) time|right away|immediately|(?:just |quite )?yet|
    for long|long|the whole|with (?:the|my|a) \w+|alone)"""
)
_NOT_YET = phrase(
    rf"""(?:(?:to|for) {PLACE} |from \w+ )?(?:(?:in|at|by|about) (?:about )?(?:_time|
    a (?:few|bit|minutes|sec))|_day|soon|shortly|later|after|once|when|as soon|momentarily)"""
)
_SCOPE = phrase("_day|_time|now|later|the moment|yet|then|after(?! all)|afterwards?|once|when|as soon")
_VEHICLE = phrase("(?:car|truck|jeep|van|vehicle|engine) (?:will|would|does|is|can) not")
_CHILD = phrase("kids?|child|son|daughter|baby|toddler")
_HOUSEHOLD = phrase(
    "kids?|child|son|daughter|baby|wife|husband|spouse|partner|family|mom|dad|car|truck|\\w*sitter|nanny|boss|coworker|dog|relief"
)


def find_signals(clause: Clause, number: int, today: date) -> Iterator[Signal]:
    if clause.text in _SIGNS:
        yield Signal(_SIGNS[clause.text], number, "sign")
    floor = 0
    for match in stances().finditer(clause.text):
        kind = str(match.lastgroup)
        at, end = clause.positions[match.start()], clause.positions[match.end() + 1]
        view = frame(clause, end if kind == "modal" else at, floor)
        own = view.who == "self" or bool({"my", "me", "i"} & set(clause.words[at:end]))
        if not floor and view.foreign and _takes_any_subject(kind, clause, at) and follows_a_name(clause, at):
            view, own = replace(view, who="other"), False
        if (
            says := _aside(kind, view, clause, at)
            if kind in _ASIDES
            else _going(kind, view, own, clause, (at, end), today)
        ):
            scoped = bool(_SCOPE.search(clause.between(max(floor, at - 3), end + 6)))
            moving = (
                says is Says.YES and kind in ("moving", "leaving") and _is_now(kind, view, clause, at, end)
            )
            yield Signal(says, number, kind, own, scoped, moving)
        floor = end


def _takes_any_subject(kind: str, clause: Clause, at: int) -> bool:
    """Whether the phrase may be about someone else despite its "my", as in "Wren omw"."""
    return kind == "absent" or clause.tokens[at].raw.lower().startswith("omw")


_ASIDES = ("idle", "yes", "no", "maybe", "reserve", "absent", "busy")


def _aside(kind: str, view: Frame, clause: Clause, at: int) -> Says | None:
    """What a phrase says when it is not a verb of going, such as a bare yes, no or maybe."""
    before = clause.between(at - 6, at)
    if kind == "idle" or _FORMERLY.search(before):
        return None
    if kind in ("yes", "no"):
        # They count where they stand alone, and not where they are talked about.
        alone = not _QUOTING.search(before) and (not at or _LEAD_IN.search(before))
        return None if not alone else Says.YES if kind == "yes" else Says.NO
    if kind in ("maybe", "reserve"):
        theirs = view.foreign and clause.words[at] in ("might", "may")
        theirs |= clause.words[at:] in (["maybe"], ["tentative"], ["unsure"]) and follows_a_name(clause, at)
        return Says.HEARSAY if theirs else Says.MAYBE
    if view.denied or view.unreal:
        return None
    if view.who == "other":
        # A child's fever keeps a parent home, a spouse's trip may, and a teammate's does not.
        if kind == "absent" and _CHILD.search(before):
            return Says.ABSENT
        if _HOUSEHOLD.search(before):
            return Says.BUSY
        return Says.HEARSAY if kind == "absent" else None
    return Says.ABSENT if kind == "absent" else Says.BUSY


def _going(
    kind: str, view: Frame, own: bool, clause: Clause, span: tuple[int, int], today: date
) -> Says | None:
    at, end = span
    after = clause.between(end, end + 8)
    if view.foreign and view.denied and _VEHICLE.search(clause.between(at - 4, at)):
        # "Car won't start" is an excuse, and nobody else's answer.
        return Says.BUSY
    if (
        view.foreign
        and not own
        and not (kind == "decline" and clause.words[0] in ("that", "it", "this", DAY))
    ):
        return Says.HEARSAY
    if (view.unreal and not view.wished) or _OTHER_ERRAND.match(after):
        return None
    if kind == "wish" or view.wished:
        return None if view.denied else Says.WISH
    if view.doubted:
        return Says.MAYBE
    if kind == "decline":
        return None if view.denied else Says.NO
    if view.denied and clause.words[end - 1] in ("late", "behind"):
        return None
    if not view.who and clause.between(at - 2, at) == "do not":
        # An order to others: "don't go in from the east".
        return None
    if view.denied:
        return _refusal(clause, end, today)
    if kind == "verb" and not view.modal and clause.words[at] != "be":
        return None
    if clause.between(at - 1, at) == "would" and TIME not in after and DAY not in after:
        return Says.WISH
    return Says.YES


def _refusal(clause: Clause, end: int, today: date) -> Says:
    after = clause.between(end, end + 8)
    if not (until := _NOT_BEFORE.match(after)):
        return Says.LIMIT if _IN_PART.match(after) else Says.NO
    at = end + until[0].count(" ") + 1
    # With a clock time, the time itself gives the yes.
    if TIME in after or not (
        at in clause.days
        or clause.words[at : at + 1] in (["next"], ["further"])
        or clause.between(at, at + 1) in MONTHS
    ):
        return Says.LIMIT
    day = clause.days.get(at)
    soon = day and ((day.on - today).days <= 1 if day.on else day.part)
    return Says.YES if soon else Says.NO


def _is_now(kind: str, view: Frame, clause: Clause, at: int, end: int) -> bool:
    planned = (
        view.modal or _NOT_YET.match(clause.between(end, end + 6)) or "about to" in clause.between(at - 3, at)
    )
    return not planned and (kind == "moving" or "now" in clause.words[max(at - 1, 0) : end + 4])
