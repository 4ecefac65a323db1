"""Works out who a verb is about, and whether it is denied, doubted or past, from the words before it."""

import re
from dataclasses import dataclass

from bot.language.clauses import Clause
from bot.language.mentions import DAY, TIME
from bot.language.spelling import words
from bot.language.tokens import phrase

_MODALS = words(
    "can will could would should able going happy glad ready planning plan intend shall gladly willing"
)
_HEDGES = words(
    """might may maybe probably possibly likely unlikely hopefully try trying hope hoping tentatively
    potentially"""
)
_WISHES = words("love like want wanted wish")
_PAST = words("was were had did thought")
_THIRD_PERSON = words("is has does 's")
_ADVERBS = words(
    """also still now just definitely absolutely certainly totally really actually currently already only
    finally unfortunately sadly regrettably both all again officially simply fully about so very quite
    even ever longer sure surely easily indeed honestly literally most more than too right running delayed
    regretfully reluctantly respectfully happily obviously clearly"""
)
_AUXILIARIES = words(f"am are be been to have do not never need must got get getting and {DAY}")
_CHAIN = _MODALS | _HEDGES | _WISHES | _PAST | _THIRD_PERSON | _ADVERBS | _AUXILIARIES
_AFTER_A_NAME = words("can will could is has might should")
_SELF = words("i we me myself my our")
_OTHERS = words(
    """he she they you his her their your it that who whoever those someone anyone everyone nobody
    somebody _person"""
)
# Words that end a thought, so that what follows starts afresh even without a comma.
_BREAK = phrase(
    rf"""(?:yes|yeah|no|ok|sorry|thanks|copy|roger|received|hey|hi|oh|well|ugh|um|hmm|yay|update|correction|
    new|revised|updated|estimated|est|time of|current|here|way|route|please|damn|dang|darn|sir|guys|folks|
    afraid|lol|alright|cool|great|sweet|gotcha|dude|understood|acknowledged|ack|wilco|noted|yikes|wow|
    {TIME}|(?:copy|scratch|roger) that|(?:got|on) it|(?:for|got) the (?:delay|page|message)|
    saw this|^(?!team|crew|group|squad|dog)(?:\w+ )?\d+)$"""
)
_AS_FOR_ME = phrase(
    "(?:(?:mark|put|count|list|have|show) (?:me|us)(?: down)? (?:as|for)|^(?:me|myself) and .*)$"
)
_REPORTING = phrase(
    """says?|said|saying|told|tells?|heard?|thinks?|sure|bet|assume|knows?|saw|see|ask|asked|looks like|
    sounds like"""
)
_A_THOUGHT = phrase(
    r"is|are|have|has|was|\w{3,}ing|\w{3,}ed|broke|^(?:at|in|on|out|off|home|stuck|no|not|too|sick)"
)
_OWN_THOUGHT = phrase("i|am|^just|^got|^stuck")
_OWN_NEWS = phrase("(?:saw|heard|see) (?:this|the|it|your)")
_NO_MEANS = phrase("(?:no|not have(?: the| a)?|not in a) (?:time|position|way|shape)$")
_NAMED_SUBJECT = phrase(
    r"^(?:my |the )?\w+(?<!ing) (?:\w+ )?(?:is|has|was|'s|got|will|can|left|saw|\w{3,}ed)"
)
_DENIED = phrase("no (?:way|chance)(?: that)?$")
_DOUBTED = phrase(
    r"""(?:think|thinking|doubt|hope|hoping|guess|believe|suppose|(?<!no )chance|if|whether|maybe|probably|
    possibly|hopefully|crossed|praying|wonder|wondering|possible|unlikely|likely|pretty sure|
    not \w+(?: like)?|(?:not sure|not know)(?: yet)?(?: when)?)(?: that)?$"""
)
_BYGONE = phrase(
    "(?:said|thought|did not think|told you|when|once|as soon as|before|after|until|while|than)(?: that)?$"
)
# What opens a hasty reply in the place where a name could stand: "dressed omw", "home sick".
_NO_NAME = words(
    """a an the this no yes here there home up out in on off at from with back awake good fine ready done
    set free available almost nearly soon late later gear bag pack truck car boots coffee gas work shift base
    man bro boss all y'all team copy go leave left woke pretty super real kinda bit little feel way still
    stuck laid down got ankle knee leg foot arm shoulder strong solid firm big soft hard oops okie"""
).union(_CHAIN, _SELF)
_NAMES = re.compile(r"[^\W\d_]{2,}(?: [^\W\d_]{2,})?(?: and [^\W\d_]{2,})?")
_ANY_TIME = re.compile(r"^(?:any time|anywhere|somewhere)$")
_COPULA = re.compile(r"(?: (?:is|'s|are|also|still|out|home|off))+$")
_PARTICIPLE = re.compile(r"\w{4}ed$|\w{3}ing$")
_REACH = 10


@dataclass(frozen=True)
class Frame:
    # "self", "other", "" when the subject is left out, or "unknown" when some other word is in its place.
    who: str
    modal: bool
    denied: bool
    doubted: bool
    wished: bool
    # Past, reported, or only the setting of another verb: "when I'm on my way".
    unreal: bool

    @property
    def foreign(self) -> bool:
        return self.who in ("other", "unknown")


def frame(clause: Clause, at: int, floor: int = 0) -> Frame:
    """Who the verb at this position is about, and in what mood. It looks back no further than `floor`."""
    start = at
    while start > max(floor, at - _REACH) and _chained(clause, start - 1):
        start -= 1
        if clause.words[start] == "and":
            break
    chain = set(clause.words[start:at])
    who = _who(clause, start, floor, chain)
    outer = clause.between(max(start - 5, floor), start - 1) if who == "self" else ""
    denials = clause.words[start:at].count("not") + ("never" in chain) + bool(_DENIED.search(outer))
    denials += clause.between(start - 1, start + 1) == "no longer"
    denials += bool(_NO_MEANS.search(clause.between(start - 4, start)))
    doubted = bool(chain & _HEDGES) or denials > 1 or bool(_DOUBTED.search(outer))
    return Frame(
        who,
        modal=bool(chain & (_MODALS | _HEDGES)),
        denied=denials == 1,
        doubted=doubted,
        wished=bool(chain & _WISHES) or outer.endswith("wish"),
        unreal=bool(chain & _PAST) or bool(_BYGONE.search(outer)),
    )


def follows_a_name(clause: Clause, at: int) -> bool:
    """Whether all that stands before this position could be a name, in any case: "wren omw"."""
    before = _COPULA.sub("", clause.between(0, at)) if at <= _REACH else ""
    return (
        bool(_NAMES.fullmatch(before))
        and not _BREAK.search(before)
        and not any(word in _NO_NAME or _PARTICIPLE.search(word) for word in before.split() if word != "and")
    )


def _chained(clause: Clause, at: int) -> bool:
    word, before = clause.words[at], clause.between(at - 1, at)
    if word in ("will", "may") and clause.between(at + 1, at + 2) in _AFTER_A_NAME:
        return False
    if word == "on":
        return before in ("planning", "plan") or clause.between(at + 1, at + 2) == DAY
    return word in _CHAIN and (word != "like" or before in ("would", "really"))


def _who(clause: Clause, start: int, floor: int, chain: set[str]) -> str:
    before = clause.between(max(start - _REACH, floor), start)
    before = _ANY_TIME.sub("", before)
    word = before.rpartition(" ")[2]
    if word in _SELF or "am" in chain or _AS_FOR_ME.search(before):
        return "self"
    if chain & _THIRD_PERSON or {"to", "all"} <= chain:
        return "other"
    if "and" in chain:
        # The subject is that of the clause's first verb.
        first = clause.between(0, min(start, _REACH))
        shared = _NAMED_SUBJECT.match(first) and not _OWN_THOUGHT.search(first)
        return "other" if shared or (_REPORTING.search(first) and not _OWN_NEWS.search(first)) else ""
    if not word or _BREAK.search(before):
        return ""
    if clause.words[start : start + 1] == ["to"]:
        # "Time to go", "no reason to come".
        return "unknown" if not _NO_MEANS.search(before) else ""
    if word in _OTHERS or _REPORTING.search(before) or _is_name(clause, start - 1):
        return "other"
    if clause.between(start - 2, start - 1) in ("i", "am", "will", "can", "be"):
        # "I'm hardly available": a word that is not known may be a denial.
        return "" if word in ("up", "awake", "home", "sick", "in", "out", "free") else "unknown"
    # In "truck is in the shop can't come" the first thought is complete, so a second has begun.
    second = (
        chain & {"can", "will", "not", "should"} and " " in before and (floor or _A_THOUGHT.search(before))
    )
    second = second or (chain >= {"can", "not"} and (floor or _A_THOUGHT.search(before)))
    return "" if second or (" " in before and _OWN_THOUGHT.search(before)) else "unknown"


def _is_name(clause: Clause, at: int) -> bool:
    """Whether the word is a person's name: capitalised in mid-sentence, and not a place."""
    placed = clause.between(at - 1, at) in ("in", "from", "at", "to", "with", "of")
    return at > 0 and clause.tokens[at].raw.istitle() and not placed
