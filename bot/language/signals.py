"""Finds what each clause says about going: yes, no, maybe, or something that only leans."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from enum import Enum, auto

from bot.language.clauses import Clause
from bot.language.days import MONTHS
from bot.language.frames import Ending, Frame, Who, ending, frame
from bot.language.mentions import DAY, TIME
from bot.language.senses import EXCUSES, HELPERS, STATES, VERBS, Sense, senses
from bot.language.spelling import may_be_a_refusal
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
    # Occupied, which is a no only when nothing else is said.
    BUSY = auto()
    # Somebody else's answer.
    HEARSAY = auto()


@dataclass(frozen=True)
class Signal:
    says: Says
    clause: int
    # The sense of the phrase that gave it. `TIME` if a time did, and `PROVIDED` if a condition did.
    sense: Sense
    who: Who = Who.UNSAID
    # It holds for a stated day or hour, or only for now.
    scoped: bool = False
    moving: bool = False
    # The words on both sides of it are explained.
    sure: bool = True
    # It takes very little to overturn it: a lone yes, or "40 minutes away".
    slight: bool = False

    @property
    def own(self) -> bool:
        return self.who is Who.SELF


_GOING = STATES | VERBS | {Sense.DECLINE, Sense.CAN}
_ALONE = {Sense.YES: Says.YES, Sense.NO: Says.NO}
# What may stand before a lone yes or no. After anything else it is being talked about.
_LEADS = senses(
    "courtesy ack regret retraction self yes no time day also maybe harmless coming unit well off"
) | {None}
_SLIGHT = senses("yes can readying arrived")
# What may follow a "can" or a "maybe" that has no verb of its own.
_AFTER_CAN = senses("day regret link time later self courtesy") | {None}
_AFTER_MAYBE = senses("day time later link need eta") | {None}
_THOUGHTS = ("think", "thinking", "guess", "believe", "suppose", "hope", "hoping", "try", "trying", "fingers")
# What makes a "no" mean "none": "no cell service".
_NOUNS = senses("unknown harmless other kin errand luck traffic held_up")
_NOT_BEFORE = phrase(
    r"""(?:(?:there|it|here|out|now|right now|_day|(?:to|at) base) ){0,2}(?:until|before|
    for(?= (?:\w+ ){0,3}_time))"""
)
_IN_PART = phrase(
    r"""(?:(?:there|it|to base|_day) ){0,2}(?:(?:by|at|in|from|between|after|past) (?:about )?_time|
    (?:the )?_time|any (?:sooner|earlier|faster)|sooner|earlier|(?:in|on) time|right away|immediately|
    (?:just |quite )?yet|for long|long|the whole|the first|with (?:the|my|a) \w+|alone)"""
)
_SCOPE = phrase("_day|_time|now|later|the moment|yet|then|after(?! all)|afterwards?|once|when|as soon|period")
_NEEDS_MORE = ("from", "off", "in", "about", "cancel", "pass", "skip")
_ERRAND = phrase("picking|pick|grabbing|grab|stopping|stop|getting|get|dropping|drop")
_CHILD = phrase("kids?|child|son|daughter|baby|toddler|twins|little ones?")


def find_signals(clause: Clause, number: int, today: date) -> Iterator[Signal]:
    for index, (sense, start, end, _) in enumerate(clause.phrases):
        if sense is Sense.CAN and not _stands_for_a_verb(clause, index):
            continue
        # "I can" and "can't" are read like a verb that would follow them.
        last = _last_helper(clause, index) if sense is Sense.CAN else index
        view, close = _frame(clause, index, last), ending(clause, last)
        if sense in _GOING:
            says = _going(clause, (index, last), view, close, today)
        else:
            says = _aside(clause, index, view)
        if not says:
            continue
        # A saying such as "sit this one out" keeps its meaning, whatever follows.
        saying = sense is Sense.DECLINE and end - start > 2 and clause.words[end - 1] not in _NEEDS_MORE
        closed = close is Ending.CLOSED or sense not in _GOING or says is Says.BUSY or saying
        sure = (view.own or clause.words[0] in ("it", "that")) and closed
        yield Signal(
            says,
            number,
            sense,
            view.who,
            scoped=bool(_SCOPE.search(clause.between(start - 3, end + 6)))
            and not (sense is Sense.YES and clause.sense_at(index + 1) is Sense.NO),
            moving=says is Says.YES and is_under_way(clause, index, view),
            sure=says is Says.MAYBE or (sure and not (says is Says.YES and _is_crowded(clause, index, view))),
            slight=sense is Sense.NO or (sense in _SLIGHT and says is not Says.NO),
        )


def _is_crowded(clause: Clause, index: int, view: Frame) -> bool:
    """Whether unknown words stand so close to a yes that they may be a slip for what undoes it."""
    sense, start, _, text = clause.phrases[index]
    if sense is Sense.CAN and "would" in clause.words[:start]:
        return True
    near = [] if view.who is Who.SIGNED else [view.start - 2, view.start - 1]
    # These say yes only when they end the thought: "I'm down", but not "I'm down with a bug".
    there = text.startswith("be there") and not (clause.times or clause.senses & senses("remark past"))
    if there or sense is Sense.CAN or text.endswith(("am down", "am in")):
        near += range(index + 1, index + 4)
    unknown = [at for at in near if clause.sense_at(at) is Sense.UNKNOWN]
    return any(_could_be_a_slip(clause, at) for at in unknown)


def _could_be_a_slip(clause: Clause, index: int) -> bool:
    word = clause.phrases[index].text
    return word[0].isalpha() and (
        len(word) < 3 or may_be_a_refusal(word) or not clause.is_a_proper_noun(index)
    )


def _last_helper(clause: Clause, index: int) -> int:
    while clause.sense_at(index + 1) in (Sense.NOT, Sense.CAN):
        index += 1
    return index


def _frame(clause: Clause, index: int, last: int) -> Frame:
    view = frame(clause, index)
    if clause.sense_at(index) is not Sense.CAN:
        return view
    denials = view.denied + sum(one.sense is Sense.NOT for one in clause.phrases[index : last + 1])
    return replace(view, modal=True, denied=denials == 1, doubted=view.doubted or denials > 1)


def _stands_for_a_verb(clause: Clause, index: int) -> bool:
    """Whether a "can" has no verb of its own, as in "I can" and "can't tonight"."""
    text, at = clause.phrases[index].text, _last_helper(clause, index) + 1
    if clause.sense_at(index - 1) is Sense.CAN:
        return False
    if not text.startswith(("can", "could", "able")):
        return text == "will" and clause.sense_at(index - 1) is Sense.SELF and clause.sense_at(at) is None
    following, next_ = clause.sense_at(at), clause.sense_at(clause.past(at, HELPERS - {Sense.DAY}))
    if next_ in _GOING | senses("maybe deciding"):
        return False
    reason = following in EXCUSES or (clause.phrases[at:] and clause.phrases[at].text == "right now")
    reason = bool(reason) and clause.sense_at(at - 1) is Sense.NOT
    return (
        reason or following in _AFTER_CAN or (following is Sense.ALSO and next_ in _AFTER_CAN - {Sense.SELF})
    )


def _aside(clause: Clause, index: int, view: Frame) -> Says | None:
    """What a phrase says when it is not a verb of going, such as a lone yes, or a reason."""
    sense, start, _, text = clause.phrases[index]
    if sense in _ALONE:
        before = clause.sense_at(index - 1)
        led = (
            before in _LEADS | senses("saying worry")
            or view.who is Who.SIGNED
            or clause.between(start - 1, start) in ("a", "to")
        )
        none = sense is Sense.NO and clause.sense_at(index + 1) in _NOUNS
        return _ALONE[sense] if led and not (none or view.unreal or view.denied) else None
    if sense in senses("maybe deciding reserve"):
        named = text in ("might", "may") and view.who in (Who.UNKNOWN, Who.SIGNED)
        theirs = (named or view.who is Who.OTHER) and clause.words[0] not in ("it", "that", "this")
        return None if view.unreal or Sense.TALK in clause.senses else Says.HEARSAY if theirs else Says.MAYBE
    if sense is Sense.MIGHT:
        return Says.MAYBE if view.own and _hedges_the_answer(clause, index) else None
    if view.denied or (view.unreal and sense is not Sense.LONGING):
        return None
    if sense is Sense.LONGING:
        return Says.WISH if view.own else None
    if sense not in senses("absent busy tied turning"):
        return None
    if view.who is Who.OTHER:
        # A child's fever keeps a parent home, a spouse's trip may, and a teammate's does not.
        if sense is Sense.ABSENT and _CHILD.search(clause.between(0, start)):
            return Says.ABSENT
        at_home = clause.senses & {Sense.KIN, Sense.HARMLESS} or clause.sense_at(0) is Sense.BUSY
        return (
            Says.BUSY if at_home or "my" in clause.words else Says.HEARSAY if sense is Sense.ABSENT else None
        )
    if clause.sense_at(index - 1) is Sense.TIME or (
        text == "away" and clause.sense_at(index - 1) is Sense.VAGUE
    ):
        return None
    return Says.ABSENT if sense is Sense.ABSENT else Says.BUSY


def _hedges_the_answer(clause: Clause, index: int) -> bool:
    """Whether a "maybe" with no verb of its own is the answer: "maybe tomorrow", "might be able"."""
    following = clause.sense_at(clause.past(index + 1, HELPERS - {Sense.DAY} | {Sense.SELF}))
    thought = clause.words[clause.phrases[index].start] in _THOUGHTS
    return clause.sense_at(index - 1) in _LEADS and following in _AFTER_MAYBE and not thought


def _going(clause: Clause, span: tuple[int, int], view: Frame, close: Ending, today: date) -> Says | None:
    sense, start, _, text = clause.phrases[span[0]]
    end = clause.phrases[span[1]].end
    if view.who is Who.OTHER and not (
        sense is Sense.DECLINE and clause.words[0] in ("that", "it", "this", DAY)
    ):
        return Says.HEARSAY
    if (
        sense is Sense.ARRIVED
        and view.who is not Who.SELF
        and view.start
        and clause.sense_at(view.start - 1) not in _LEADS - {Sense.REGRET}
    ):
        return None
    if text.partition(" ")[0] in ("leaves", "departs", "heads") and view.who is not Who.SELF:
        return Says.HEARSAY
    if clause.sense_at(view.start - 1) is Sense.TALK:
        return None
    if view.wished:
        return None if view.denied else Says.WISH
    if view.unreal:
        return Says.WISH if "would" in clause.words[:start] else None
    if close is Ending.ELSEWHERE and sense is not Sense.DECLINE and not view.denied:
        return Says.YES if sense is Sense.AVAILABLE and not text.endswith("in") else Says.BUSY
    if view.doubted:
        return None if sense is Sense.LATE else Says.MAYBE
    if sense is Sense.DECLINE:
        return None if view.denied else Says.NO
    if view.denied:
        # An order to others: "don't go in from the east".
        order = view.who is Who.UNSAID and clause.between(start - 2, start) == "do not"
        return None if order or sense in senses("late stay readying") else _refusal(clause, end, today)
    if sense in VERBS and not (view.modal or text.startswith(("be ", "can "))):
        return None
    timed = {TIME, DAY} & set(clause.words[start:])
    return Says.WISH if clause.between(start - 1, start) == "would" and not timed else Says.YES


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


def is_under_way(clause: Clause, index: int, view: Frame) -> bool:
    """Whether a phrase of travel is about this moment, and no plan."""
    sense, start, end, _ = clause.phrases[index]
    now = "now" in clause.words[max(start - 1, 0) : end + 4]
    if view.modal or view.unreal or sense not in senses("moving rolling homeward turning leaving"):
        return False
    after = [one for one in clause.phrases[index + 1 : index + 5] if one.sense is not Sense.VAGUE]
    first = after[0] if after else None
    timed = [one.sense for one in after[:2]] == [Sense.LINK, Sense.TIME] and after[0].text != "for"
    put_off = timed or (
        first and (first.sense in senses("later day past waiting off") or first.text == "after")
    )
    # "Picking up Petra on the way" is a plan.
    errand = clause.between(start, end) == "on the way" and _ERRAND.search(clause.between(0, start))
    return not (put_off or errand) and (sense is not Sense.LEAVING or now)
