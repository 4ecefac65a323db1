"""Finds what each clause says about going: yes, no, maybe, or something that only leans."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto

from bot.protocol.replies import lexicon
from bot.protocol.replies.clauses import Clause
from bot.protocol.replies.mentions import DAY, TIME
from bot.protocol.replies.subjects import Frame, frame


class Says(Enum):
    YES = auto()
    NO = auto()
    MAYBE = auto()
    # A no that covers only some hours: "can't make it by 7".
    LIMIT = auto()
    # "Would love to".
    WISH = auto()
    # Far away or laid up, which is a no unless they say otherwise.
    AWAY = auto()
    # Occupied, which is a no only with an apology.
    BUSY = auto()
    # Somebody else's answer.
    HEARSAY = auto()


@dataclass(frozen=True)
class Signal:
    says: Says
    clause: int
    # The lexicon's name for the words that gave it, or "time".
    kind: str
    # The writer named themself.
    own: bool = False
    # It holds for a stated day or hour, or only for now.
    scoped: bool = False
    moving: bool = False


def find_signals(clause: Clause, number: int) -> Iterator[Signal]:
    floor = 0
    for match in lexicon.STANCES.finditer(clause.text):
        kind = str(match.lastgroup)
        at, end = clause.positions[match.start()], clause.positions[match.end() + 1]
        view = frame(clause, at + (kind == "modal") * (end - at), floor)
        after = clause.between(end, end + 8)
        says = _says(kind, view, clause, at, end, after)
        if says:
            own = view.who == "self" or bool({"my", "me", "i"} & set(clause.words[at:end]))
            nearby = clause.between(max(floor, at - 3), end + 6)
            moving = says is Says.YES and kind in ("moving", "leaving") and _is_now(view, clause, at, end, kind)
            yield Signal(says, number, kind, own, bool(lexicon.SCOPE.search(nearby)), moving)
        floor = end


def _is_now(view: Frame, clause: Clause, at: int, end: int, kind: str) -> bool:
    planned = view.modal or lexicon.NOT_YET.match(clause.between(end, end + 6)) or clause.between(at - 2, at) == "about to"
    return not planned and (kind == "moving" or "now" in clause.words[max(at - 1, 0) : end + 4])


def _says(kind: str, view: Frame, clause: Clause, at: int, end: int, after: str) -> Says | None:
    if kind == "idle":
        return None
    if kind in ("yes", "no"):
        return _answer(kind, clause, at)
    if kind in ("maybe", "reserve"):
        if lexicon.FORMERLY.search(clause.between(at - 3, at)):
            return None
        return Says.HEARSAY if view.foreign and not view.denied and clause.between(at - 1, at) in ("is", "'s") and "it" not in clause.words[:at][-3:] else Says.MAYBE
    if kind in ("away", "busy"):
        # A child's fever keeps a parent home, but a teammate's holiday does not.
        theirs = view.who == "other" and not lexicon.HOUSEHOLD.search(clause.between(at - 6, end + 2))
        if view.denied or view.unreal or theirs:
            return None
        return Says.AWAY if kind == "away" else Says.BUSY
    if view.foreign and not {"my", "me"} & set(clause.words[at:end]):
        return Says.HEARSAY
    if view.unreal and not view.wished:
        return None
    if kind == "wish" or view.wished:
        return None if view.denied else Says.WISH
    if lexicon.OTHER_ERRAND.match(after):
        return None
    if view.doubted:
        return Says.MAYBE
    if kind == "decline":
        return None if view.denied else Says.NO
    if view.denied:
        return _refusal(kind, after)
    if kind == "verb" and not view.modal and not clause.words[at] == "be":
        return None
    if clause.between(at - 1, at) == "would" and TIME not in after and DAY not in after:
        return Says.WISH
    return Says.YES


def _answer(kind: str, clause: Clause, at: int) -> Says | None:
    """A bare yes or no counts where it stands alone, and not where it is talked about."""
    before = clause.between(at - 6, at)
    if lexicon.QUOTING.search(before):
        return None
    if not at or lexicon.LEAD_IN.search(before) or clause.words[at - 1] in ("yes", "no", "yeah"):
        return Says.YES if kind == "yes" else Says.NO
    return None


def _refusal(kind: str, after: str) -> Says | None:
    if lexicon.NOT_BEFORE.match(after):
        # With a clock time, the time itself gives the yes.
        return Says.LIMIT if TIME in after else Says.NO
    if lexicon.IN_PART.match(after) or kind in ("moving", "leaving") and "yet" in after:
        return Says.LIMIT
    return Says.NO
