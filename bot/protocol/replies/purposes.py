"""Decides what each time in a clause is for: arriving, setting out, the end, or a delay."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from bot.protocol.replies.clauses import Clause
from bot.protocol.replies.mentions import AFTER_A_TIME, DAY, TIME, Mention
from bot.protocol.replies.spelling import words
from bot.protocol.replies.subjects import frame
from bot.protocol.replies.tokens import phrase


class Purpose(StrEnum):
    ETA = "eta"
    START = "start"
    UNTIL = "until"
    # Free from this time; a range is a window.
    FREE = "free"
    # Busy for a range, free after it.
    FREED = "freed"
    DRIVE = "drive"
    LATE = "late"
    EARLY = "early"
    BARE = "bare"


@dataclass(frozen=True)
class Use:
    at: int
    mention: Mention
    purpose: Purpose
    # The word that joins it to its cue: "at", "in", "until", or "".
    link: str
    cue: str
    who: str

    @property
    def is_any_number(self) -> bool:
        """Neither its form nor a neighbouring word marks it as a time."""
        return self.purpose is Purpose.BARE and self.mention.bare and bool(self.mention.length) and not self.link


PLACE = "(?:the )?(?:base(?: camp)?|scene|site|staging(?: area)?|icp|cp|command post|trailhead|search|rendezvous|location)"
_CUES = {
    "foreign": """know|call|text|confirm|check|checking|update|decide|answer|tell|report|back to you|hear|sunset|
        closes?|closed|opens?|briefing|starts|started|begins|said|was|were|left|departed|sent|got(?! until| to)|since|last seen|
        missing|dark|rain|snow|storm|instead of|rather than|polling|numbers|count|woke|been|ate|paged?""",
    "end": r"""(?:have|has|need|needs|must|got)(?: to)? (?:\w+ )?(?:leave|go|gone|home|back|out|done|off|stop|bail|quit|
        split|head \w+|return|wrap up|released|clear|at work)|hard (?:stop|out)|cut ?off|drop dead|back home|turn into a pumpkin""",
    "off": r"""(?:get|gets|getting|am|be|is) (?:off|out of \w+|done|home|back)(?: \w+)?|off(?: work| shift| duty)?|
        (?:shift|work|class|meeting|it|game|dinner) (?:ends|is over|finishes|gets out|lets out|is done)|
        finish(?:es|ing)?|done|clock out|land|back(?: in town)?|wraps? up|out of (?:work|class)""",
    "moving": """(?:leaving|heading \\w+|rolling(?: out)?|departing|out the door)(?: \\w+)? now|just left|left \\w+|
        on (?:my|the|our) way|en route|inbound|underway""",
    "eta": "eta|arriv(?:e|es|al|ing)",
    "there": rf"""(?:at|to|on|reach|make|hit) {PLACE}|^base|there|see (?:you|yeah|everyone)|meet(?: you)?|show up|be in|be here|
        pull(?:ing)? in|roll(?:ing)? in|expect (?:me|us|them)|(?:gps|waze|maps|google|nav) (?:says|shows|has me)|puts (?:me|us)|with you""",
    "leave": rf"""(?:etd|leave|leaves|leaving|depart(?:s|ing|ure)?|roll(?:s|ing)?(?: out)?|
        head(?:s|ing)? (?:out|over|in|up|down|off|that way|your way|there|to {PLACE})|out the door|(?:on|hit|hitting) the road|
        wheels (?:up|rolling)|set(?:ting)? (?:out|off)|tak(?:e|ing) off|get going|launch(?:ing)?|start driving)(?: (?:for|to) {PLACE})?""",
    "stay": "stay|staying|remain|last|commit|give you|yours",
    "free": """available|availability|free|ready|good(?: to go)?|open|start|starting|deploy|go|help|respond|do|window|
        join|get away|clear|can|could|able|works?(?= for)|in(?= (?:from|after|until|for))""",
    "coming": "come|coming|make it|make that|responding|going|driving|heading",
    "busy": """work|working|shift|class|busy|tied up|stuck|meeting|dinner|on call|on duty|away|out of town|kids|
        babysitting|appointment|wedding|booked|occupied|committed|church|school|game|unavailable""",
    "need": "need|give me|take me|takes|(?<=will )take|(?<=should )take",
}
_CUE = phrase("|".join(f"(?P<{name}>{pattern})" for name, pattern in _CUES.items()))
_VAGUE = words(
    """about like maybe probably possibly hopefully say just only approx est estimated roughly close closer to the
    a next another under less than little bit at least sometime anytime any time right shortly more now is be will
    should would of on still"""
)
_LINKS = words("at by in within for after from until through before past between")
_FILLER = _VAGUE | _LINKS | words(
    f"""yes yeah y m a l n no not sar ok sure i am we are and it then sorry copy roger so or out ish tops max thanks
    latest earliest please all _count _level later sooner earlier make that actually call says {DAY} {TIME}"""
)  # fmt: skip
_FOLLOWING = phrase(
    rf"""(?:or so |or less |more )?(?:(?P<late>late|later(?! than)|behind|delay|longer|delayed)|(?P<early>early|earlier|ahead|sooner)|
    (?P<ago>ago|shift|long|of \w+|notice|sleep|nap)|(?P<drive>drive|driving time|of driving|travel|trip|to get there|on the road)|
    (?P<eta>out(?! of| the)|away|(?:to|from|until) {PLACE}|from (?:you|there))|
    (?P<start>to (?:pack|load|get|grab|gear|change|finish|wrap)))"""
)
_LABELLED = phrase(rf"(?P<eta>eta|arrival|(?:at|on) {PLACE})|(?P<start>etd|departure)|(?P<free>onwards?|on$|works)")
_DELAY = phrase(
    r"(?:delayed|behind|late|add|adding|plus|push(?:ed|ing)?(?: \w+){0,2} back|slipp(?:ed|ing))(?: by| about| another| an extra)*$"
)
_NO_LATER = phrase("no later than|nlt")
_NO_SOONER = phrase("(?:no|not|any) (?:sooner|earlier) than")
_REACH = 14


def find_uses(clause: Clause, earlier_cue: str = "") -> Iterator[Use]:
    """`earlier_cue` is how the last clause ended, for a time set off by a comma."""
    floor, cue_before = 0, earlier_cue
    for at, mention in clause.times.items():
        floor = max(floor, at - _REACH)
        cue, cue_at, cue_end = last_cue(clause, floor, at)
        link = _link(clause, floor, at)
        view = frame(clause, cue_at if cue else max(floor, _phrase_start(clause, floor, at)), floor)
        alone = all(word in _FILLER for word in clause.words[floor:at])
        denied = view.denied or "not" in clause.words[cue_end:at] or (not cue and alone and "not" in clause.words[floor:at])
        if not cue:
            cue = "unknown" if not alone else cue_before if cue_before in ("leave", "there", "eta") and not floor else ""
        purpose = _by_what_follows(clause, at, mention, cue, floor) if cue != "foreign" else None
        if purpose is None and not (mention.length and _FOLLOWING.match(clause.between(at + 1, at + 5))):
            purpose = _denied(cue, link, mention) if denied else _affirmed(cue, link, mention, clause)
        if not link and _counts_something(clause, at, mention, cue, cue_end) and purpose in (Purpose.BARE, Purpose.FREE, Purpose.START, Purpose.UNTIL):
            purpose = None
        if cue == "need" and purpose and "there" in clause.words[at : at + 7]:
            purpose = Purpose.ETA
        if purpose and not (view.unreal and cue not in ("eta", "", "off")):
            who = "" if cue in ("off", "busy") and view.foreign and not _of_a_person(clause) else view.who
            yield Use(at, mention, purpose, link, "not" if denied else cue, who)
        floor, cue_before = at + 1, cue


def _counts_something(clause: Clause, at: int, mention: Mention, cue: str, cue_end: int) -> bool:
    """ "Can seat 4", "coming with a 24 hour pack"."""
    if not mention.length:
        return False
    following = clause.between(at + 1, at + 2)
    if following.isalpha() and following not in AFTER_A_TIME and not _FOLLOWING.match(clause.between(at + 1, at + 5)):
        return True
    return mention.bare and bool(cue) and not all(word in _FILLER for word in clause.words[cue_end:at])


def _of_a_person(clause: Clause) -> bool:
    return not {"shift", "work", "class", "meeting", "it", "game", "dinner", "i", "have"} & set(clause.words[:_REACH])


def last_cue(clause: Clause, floor: int, at: int) -> tuple[str, int, int]:
    """The cue that governs the words before `at`, with its first position and the one after its last."""
    text = clause.between(floor, at)
    best = ("", floor, floor)
    for match in _CUE.finditer(text):
        name = str(match.lastgroup)
        start = floor + text.count(" ", 0, match.start())
        # "Leaving work at 6" is about leaving, and "ETA from work is 7" about arriving.
        governed = best[0] in ("leave", "eta", "moving", "off", "end", "there") and name in ("busy", "free", "coming")
        governed &= not {"i", "and", "can"} & set(clause.words[best[2] : start + 1]) and match[0] not in ("available", "free", "good")
        if not governed and not (best[0] == "eta" and name in ("there", "need")) and not (best[0] == "foreign" and name == "busy"):
            best = (name, best[1] if name == best[0] == "there" else start, start + match[0].count(" ") + 1)
    return best


def _phrase_start(clause: Clause, floor: int, at: int) -> int:
    while at > floor and clause.words[at - 1] in _LINKS | {"about"}:
        at -= 1
    return at


def _link(clause: Clause, floor: int, at: int) -> str:
    before = clause.between(floor, at)
    if _NO_LATER.search(before):
        return "by"
    if _NO_SOONER.search(before):
        return "after"
    if before.endswith(("later than", "beyond")):
        return "past"
    if before.endswith(("as of", "starting")):
        return "from"
    if before.endswith(("up to", "now to", "now", f"{DAY} to", f"{TIME} to", f"to {DAY}")) and "eta" not in before:
        return "until" if not before.endswith("now") or "available now" in before else ""
    if floor and before == "to":
        return "until"
    for back in range(at - 1, floor - 1, -1):
        word = clause.words[back]
        if word in _LINKS and clause.between(back + 1, back + 2) != "least":
            if word == "at" and clause.between(back - 2, back) in (f"until {DAY}", f"through {DAY}"):
                return "until"
            return {"through": "until", "within": "in"}.get(word, word)
        if word not in _VAGUE and word != DAY:
            break
    return ""


def _by_what_follows(clause: Clause, at: int, mention: Mention, cue: str, floor: int) -> Purpose | None:
    after = clause.between(at + 1, at + 5)
    if mention.length:
        if match := _FOLLOWING.match(after):
            return None if match.lastgroup == "ago" else Purpose(str(match.lastgroup))
        before = clause.between(floor, at)
        if _DELAY.search(before):
            return Purpose.LATE
        if before.endswith(("drive is", "drive time", "drive time is", "travel time", "drive is about")):
            return Purpose.DRIVE
    # "1830 departure", but not the first time in "1830 eta 2000".
    label = _LABELLED.match(after)
    if label and cue in ("", "unknown", "moving", "coming", "free") and TIME not in after.removeprefix(label[0]).split()[:1]:
        return Purpose(str(label.lastgroup))
    if label and cue in ("", "unknown") and not floor and list(clause.times)[-1] < len(clause.words) - 1:
        return Purpose(str(label.lastgroup))
    return None


def _denied(cue: str, link: str, mention: Mention) -> Purpose | None:
    """ "Not until 8" is a start, and "not after 10" an end."""
    if cue in ("foreign", "unknown"):
        return None
    if link in ("until", "before") or (link == "for" and mention.length and not mention.bare):
        return None if cue == "stay" else Purpose.ETA if cue in ("there", "eta") else Purpose.START
    return Purpose.UNTIL if link in ("after", "past") else None


def _affirmed(cue: str, link: str, mention: Mention, clause: Clause) -> Purpose | None:
    if cue == "foreign":
        return None
    if cue == "busy":
        return Purpose.FREED if link == "until" or (link == "for" and mention.length) else Purpose.FREE if link == "after" and "after work" in clause.text else None
    if cue == "off":
        return Purpose.UNTIL if link == "until" else Purpose.FREED
    if link == "until" or cue == "end":
        return Purpose.UNTIL
    if cue == "eta":
        return Purpose.ETA
    if link == "for":
        timed = mention.length and not mention.bare
        return Purpose.UNTIL if timed else Purpose.ETA if cue == "there" and not mention.length else None
    if cue == "leave":
        # "Rolling, 40 min" is on the road already.
        return Purpose.ETA if not link and "rolling" in clause.words and not mention.clock else Purpose.START
    if cue == "stay":
        return Purpose.FREE if mention.opening or link == "from" else Purpose.UNTIL
    if link in ("after", "from"):
        return None if mention.bare and cue == "unknown" and link == "from" else Purpose.FREE
    if cue == "there":
        return Purpose.ETA
    if cue == "need":
        return None if mention.clock and not mention.length else Purpose.START if "take" not in clause.words else Purpose.DRIVE
    if cue == "moving":
        return Purpose.START if link in ("in", "at", "by") and not {"now", "left"} & set(clause.words[:_REACH]) else Purpose.BARE
    if cue == "free":
        if link == "before":
            return Purpose.UNTIL
        return Purpose.FREE if link or mention.opening or not mention.length else Purpose.BARE
    return Purpose.BARE
