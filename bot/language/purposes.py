"""Decides what each time in a clause is for: arriving, setting out, the end, or a delay."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import timedelta
from enum import StrEnum

from bot.language.clauses import Clause
from bot.language.cues import Cue, last_cue, link_before
from bot.language.frames import Ending, Who, ending, frame
from bot.language.mentions import AFTER_A_TIME, TIME, Mention
from bot.language.senses import Sense, senses
from bot.language.tokens import phrase


class Purpose(StrEnum):
    ETA = "eta"
    START = "start"
    UNTIL = "until"
    # Free from this time. A range is a window.
    FREE = "free"
    # Busy until this time, which is a start only if the writer also offers to come.
    FREED = "freed"
    DRIVE = "drive"
    LATE = "late"
    EARLY = "early"
    BARE = "bare"


@dataclass(frozen=True)
class Use:
    at: int
    mention: Mention
    # The cue's name; "not" if it is denied, "" if there is none, "unknown" among words that are not known.
    cue: str
    # The word that joins the time to its cue: "at", "in", "until", or "".
    link: str
    who: Who
    purpose: Purpose = Purpose.BARE
    cue_ending: Ending = Ending.CLOSED


PLACE = "(?:the )?(?:base|site|search|location|callout|lot)"
_AFTER_A_LENGTH = phrase(
    rf"""(?:or so |or less |more )?(?:(?P<late>late|later|behind|delay|longer|delayed)|
    (?P<early>early|earlier|ahead|sooner)|(?P<other>ago|shift|long|of (?!driving)\w+|notice|sleep|nap|
    to (?:figure|check|ask|confirm|decide|find|see|think))|
    (?P<drive>drive|driving time|of driving|travel|trip|on the road$|
    to (?:get (?:out |up |down |over )?there|arrive|drive|(?:get to|reach|make) {PLACE}))|
    (?P<eta>out(?! of| the)|away|(?:to|from|until) {PLACE}|from (?:you|there))|
    (?P<start>to (?:pack|load|get|grab|gear|change|finish|wrap)))"""
)
_BEFORE_A_LENGTH = phrase(
    r"""(?:(?P<late>delayed|behind|late|add|adding|plus|push(?:ed|ing)?(?: \w+){0,2} back|slipp(?:ed|ing))|
    (?P<drive>(?:drive|travel)(?: time)?(?: is)?))(?: by| about| another| an extra){0,3}$"""
)
_LABEL = phrase(
    f"""(?P<eta>eta|arrival|(?:at|on) {PLACE}|by the time i)|(?P<start>etd|departure)|
    (?P<free>onwards?|on$|works|and (?:after|later|on))"""
)
_REPLACED = phrase("(?:_time than|to _time from)$")
_OPENS_A_WINDOW = phrase("_day|until|through")
_ANOTHERS_ETA = phrase(f"(?:for|of|on) (?!me|us|all|about|_count|{PLACE})[a-z]+")
# A time after one of these is when it happened.
BYGONE = (
    "got ",
    "arrived",
    "made it",
    "pulled",
    "signed",
    "rolled",
    "reached",
    "parked",
    "left at",
    "been",
    "departed",
    "returned",
)
_REACH = 14
# As minutes, a bare number over this is no hour of the day.
_LONGEST_HOUR = timedelta(minutes=24)
# Between a cue and its time, these show that the time may be something else's.
_STRANGE = senses("unknown name remark other kin talk")


def find_uses(clause: Clause, earlier_cue: str) -> Iterator[Use]:
    """Each time in the clause, with its purpose. `earlier_cue` serves a time set off by a comma."""
    floor = 0
    for at, mention in clause.times.items():
        floor = max(floor, at - _REACH)
        cue, first = last_cue(clause, floor, at), clause.phrase_at(at)
        view = frame(clause, cue.index_ if cue.name else _lead_in(clause, first))
        plain = not any(
            one.sense in _STRANGE
            and cue.end <= one.start < at
            and not (one.start and clause.typed(one).istitle())
            for one in clause.phrases[max(first - _REACH, 0) : first]
        )
        name = cue.name or ("unknown" if not plain else "" if floor else earlier_cue)
        who = view.who
        if name in ("off", "busy") and who is not Who.SELF and _is_own_day(clause):
            # A shift that ends is nobody's subject.
            who = Who.UNSAID
        elif name == "eta" and _ANOTHERS_ETA.match(clause.between(cue.end, at)):
            who = Who.OTHER
        elif name == "need" and "me" in clause.words[cue.start : cue.end + 1]:
            who = Who.SELF
        link, around = link_before(clause, floor, at), _around(clause, at, name)
        if around and link == "in" and clause.words[cue.end - 1] == "in":
            # The "in" of "get in around 8" is the verb's.
            link = ""
        use = Use(
            at,
            mention,
            name,
            link or around,
            who,
            cue_ending=ending(clause, cue.index_) if cue.name else Ending.CLOSED,
        )
        denied = view.denied or "not" in clause.words[cue.end : at]
        purpose = _purpose(use, clause, cue, denied, plain)
        if purpose and not (view.unreal and name not in ("eta", "", "off")):
            yield replace(use, purpose=purpose, cue="not" if denied else name)
        floor = at + 1


def _around(clause: Clause, at: int, cue: str) -> str:
    """The link that "about" implies: "around 7" is an hour of the day, but "ETA about 7" is minutes."""
    clock = clause.times[at].clock
    if not at or not clock or clock.exact:
        return ""
    around = clause.tokens[at - 1].raw.lower() == "around" and not (cue == "eta" and clock.hour in (5, 10))
    around |= cue == "eta" and clause.words[at - 1] == "to" and clock.hour not in (5, 10)
    return "at" if around or clause.words[at - 1].startswith("arriv") else ""


def _lead_in(clause: Clause, index: int) -> int:
    """The index of the first of the phrases that lead up to a time with no cue: "at about 7"."""
    while clause.sense_at(index - 1) in (Sense.LINK, Sense.VAGUE):
        index -= 1
    return index


def _is_own_day(clause: Clause) -> bool:
    return bool(
        {"kids", "shift", "work", "class", "meeting", "it", "game", "dinner", "i"}
        & set(clause.words[:_REACH])
    )


def _purpose(use: Use, clause: Clause, cue: Cue, denied: bool, plain: bool) -> Purpose | None:
    after = clause.between(use.at + 1, use.at + 7)
    if use.mention.length:
        beside = _AFTER_A_LENGTH.match(after) or _BEFORE_A_LENGTH.search(
            clause.between(cue.start - 3, use.at)
        )
        if beside:
            kind = str(beside.lastgroup)
            return (
                None if kind == "other" or (use.cue, kind) == ("foreign", "eta") or denied else Purpose(kind)
            )
        following = after.partition(" ")[0]
        counts = following.isalpha() and following not in AFTER_A_TIME
        # "Coming with a 24 hour pack", "can seat 4".
        if not use.link and use.cue != "eta" and (counts or (use.mention.bare and cue.name and not plain)):
            return None
    if (
        use.cue == "foreign"
        or clause.between(cue.start, cue.end).startswith(BYGONE)
        or clause.between(use.at - 1, use.at) in ("not", "was")
        or _REPLACED.search(clause.between(use.at - 3, use.at))
    ):
        return None
    if denied:
        return _denied(use)
    label = _LABEL.match(after)
    # "1830 departure", but not the first time in "1830 eta 2000".
    if (
        label
        and use.cue in ("", "unknown", "moving", "coming", "free")
        and (not after.startswith(f"{label[0]} {TIME}") or after.startswith(f"{label[0]} {TIME} drive"))
    ):
        return Purpose(str(label.lastgroup))
    if use.cue == "need":
        soon = (
            Purpose.ETA
            if "there" in clause.words
            else Purpose.DRIVE
            if "take" in clause.between(cue.start, cue.end)
            else Purpose.START
        )
        return soon if use.mention.length else None
    if use.cue == "free" and not use.link and use.mention.clock and _OPENS_A_WINDOW.match(after):
        return Purpose.FREE
    return _affirmed(use, clause.between(cue.start, cue.end))


def _is_short(mention: Mention) -> bool:
    return mention.length is not None and mention.length < timedelta(minutes=100)


def _denied(use: Use) -> Purpose | None:
    """The purpose of a negated time: "not until 8" is a start, and "not after 10" an end."""
    if use.cue == "unknown":
        return None
    if use.link in ("until", "before") or (use.link == "for" and not use.mention.clock):
        return None if use.cue == "stay" else Purpose.ETA if use.cue in ("there", "eta") else Purpose.START
    return Purpose.UNTIL if use.link in ("after", "past") else None


def _affirmed(use: Use, cue_words: str) -> Purpose | None:
    cue, link, mention = use.cue, use.link, use.mention
    lasting = link == "for" and not mention.clock and not mention.bare
    if cue == "busy":
        return Purpose.FREED if link == "until" or lasting else None
    if link == "until" or cue in ("end", "home"):
        return Purpose.UNTIL
    if cue in ("off", "eta"):
        return Purpose.FREED if cue == "off" else Purpose.ETA
    if link == "for":
        return Purpose.UNTIL if lasting else Purpose.ETA if cue == "there" and not mention.length else None
    if cue == "leave":
        # "Rolling, 40 min" is on the road already.
        driving = not link and not mention.clock and cue_words.startswith(("rolling", "heading", "on the"))
        return Purpose.ETA if driving else Purpose.START
    if cue == "stay":
        return Purpose.FREE if mention.opening or link == "from" else Purpose.UNTIL
    if link in ("after", "from"):
        # "Correction from 518".
        sender = (
            link == "from"
            and mention.bare
            and (cue == "unknown" or (not cue and mention.length and mention.length > _LONGEST_HOUR))
        )
        return None if sender and not mention.opening else Purpose.FREE
    if cue == "there" or (cue == "coming" and link in ("at", "by", "in")):
        return Purpose.ETA
    if (
        cue == "moving"
        and mention.clock
        and not link
        and cue_words.startswith("left ")
        and not _is_short(mention)
    ):
        # "Left home 1830" is when it happened.
        return None
    if cue == "moving" and link and not cue_words.endswith(("now", "left")):
        return Purpose.START
    if cue_words in ("do", "can do") and not link and not mention.clock:
        return Purpose.UNTIL
    if cue == "free" and (link or mention.opening or not mention.length):
        return Purpose.UNTIL if link == "before" else Purpose.FREE
    return Purpose.BARE
