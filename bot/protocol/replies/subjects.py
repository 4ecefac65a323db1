"""Works out who a verb is about, and whether it is denied, doubted or past, from the words before it."""

from dataclasses import dataclass

from bot.protocol.replies.clauses import Clause
from bot.protocol.replies.mentions import DAY, TIME
from bot.protocol.replies.spelling import words
from bot.protocol.replies.tokens import phrase

_MODALS = words("can will could would should able going happy glad ready planning plan intend shall gladly")
_HEDGES = words("might may maybe probably possibly likely unlikely hopefully try trying hope hoping tentatively potentially")
_WISHES = words("love like want wanted wish")
_PAST = words("was were had did thought")
_THIRD_PERSON = words("is has does 's")
_ADVERBS = words(
    """also still now just definitely absolutely certainly totally really actually currently already only
    finally unfortunately sadly regrettably both all again officially simply fully about so very quite
    even ever longer sure surely easily indeed honestly literally most more than too right"""
)
_CHAIN = (
    _MODALS | _HEDGES | _WISHES | _PAST | _THIRD_PERSON | _ADVERBS
    | words(f"am are be been to have do not never need must got get and on {DAY}")
)  # fmt: skip
_SELF = words("i we me myself my our")
_OTHERS = words("he she they you his her their your it that who someone anyone everyone nobody somebody _person")
# Words that end a thought, so that what follows starts afresh even without a comma.
_BREAKS = words(
    f"""yes yeah no ok sorry thanks copy roger received hey hi oh well ugh um hmm yay sure update correction
    new revised updated estimated est current my our sar y n m a l here way route problem worries prob
    please damn dang darn sir guys folks afraid {TIME}"""
)
_REPORTING = phrase("says?|said|saying|told|tells?|heard?|thinks?|sure|bet|assume|knows?|saw|see|ask|asked|looks like|sounds like")
_FINISHED = phrase(
    r"i|am|is|are|have|has|got|was|\w{3,}ing|\w{3,}ed|broke|just|^(?:at|in|on|out|off|home|stuck|no|not|too|sick)"
)
_DENIED = phrase("no (?:way|chance)(?: that)?$")
_DOUBTED = phrase(
    """(?:think|thinking|doubt|hope|hoping|guess|believe|suppose|chance|if|whether|maybe|probably|possibly|hopefully|
    possible|unlikely|likely|not \\w+(?: yet)?|(?:not sure|not know) (?:when|yet when))(?: that)?$"""
)
_BYGONE = phrase("(?:said|thought|told you|when|once|as soon as|before|after|until|while|than)(?: that)?$")
_CALL_SIGN = phrase(r"(?:\w+ )?\d+|\w+ here")
_REACH = 10


@dataclass(frozen=True)
class Frame:
    # "self", "other", "" when the subject is left out, or "unknown" when some other word stands in its place.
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
    """The frame of the verb at this position. Another verb's words end at `floor`."""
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
    return Frame(
        who,
        modal=bool(chain & _MODALS) or bool(chain & _HEDGES),
        denied=denials == 1,
        doubted=bool(chain & _HEDGES) or denials > 1 or bool(_DOUBTED.search(outer)),
        wished=bool(chain & _WISHES) or outer.endswith("wish"),
        unreal=bool(chain & _PAST) or bool(_BYGONE.search(outer)),
    )


def _chained(clause: Clause, at: int) -> bool:
    word, before = clause.words[at], clause.between(at - 1, at)
    if word == "on":
        return before in ("planning", "plan") or clause.between(at + 1, at + 2) == DAY
    return word in _CHAIN and (word != "like" or before in ("would", "really"))


def _who(clause: Clause, start: int, floor: int, chain: set[str]) -> str:
    word = clause.words[start - 1] if start > floor else ""
    if word in _SELF:
        return "self"
    if chain & _THIRD_PERSON:
        return "other"
    if "am" in chain:
        return "self"
    if not word or word in _BREAKS or (word == "that" and clause.between(start - 2, start - 1) in ("copy", "scratch", "roger")):
        return ""
    before = clause.between(max(start - _REACH, floor), start)
    if "and" in chain and start < len(clause.words) and clause.words[start] == "and":
        return "other" if clause.words[floor] in _OTHERS or _is_name(clause, floor) else ""
    if before.endswith(("got it", "on it")):
        return ""
    if before.startswith(("me and", "myself and")):
        return "self"
    if word in _OTHERS or _REPORTING.search(before) or (start - 1 > floor and _is_name(clause, start - 1) and clause.between(start - 2, start - 1) not in ("in", "from", "at", "to", "with")):
        return "other"
    # In "truck is in the shop can't come" the first thought is complete, so a second has begun.
    return "" if floor or _FINISHED.search(before) or _CALL_SIGN.fullmatch(before) else "unknown"


def _is_name(clause: Clause, at: int) -> bool:
    token = clause.tokens[at]
    following = clause.between(at + 1, at + 2)
    return token.raw.istitle() and token.word not in _SELF and (at > 0 or following in _THIRD_PERSON)
