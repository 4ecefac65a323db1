"""Works out who a phrase is about, in what mood, and whether the words after it are explained."""

from dataclasses import dataclass
from enum import Enum, auto

from bot.language.clauses import Clause
from bot.language.phrasebook import entries, vocabulary
from bot.language.senses import HELPERS, SUBJECTS, Phrase, Sense, senses
from bot.language.spelling import may_be_a_refusal
from bot.language.tokens import VEHICLE


class Who(Enum):
    SELF = auto()
    # No subject is written, so it is the writer.
    UNSAID = auto()
    # The clause opens with what looks like a name, which may be the writer's own: "Dana responding".
    SIGNED = auto()
    OTHER = auto()
    # Some word that is not known stands where the subject would.
    UNKNOWN = auto()


class Ending(Enum):
    CLOSED = auto()
    # It goes on in words that are not known: "in Ohio", "coming up short".
    OPEN = auto()
    # It is bound for somewhere that is not base: "heading to work".
    ELSEWHERE = auto()


@dataclass(frozen=True)
class Frame:
    who: Who
    # The first phrase of the frame.
    start: int
    modal: bool
    denied: bool
    doubted: bool
    wished: bool
    # Past, reported, or only the setting of another verb: "when I'm on my way".
    unreal: bool

    @property
    def own(self) -> bool:
        return self.who in (Who.SELF, Who.UNSAID, Who.SIGNED)


_REPORTS = tuple(f"{entry} " for entry in entries(vocabulary("answers")["lists"]["reports"]))
_OPENINGS = senses("courtesy ack yes no regret count unit")
_REACH = 8
_LONGEST_NAME = 3
# Links that may lead to any place or person and leave the verb's meaning alone: "coming from Luray".
_HARMLESS_LINKS = ("from", "after", "until", "before", "through", "within", "past", "between")
_BOUND = ("to", "for", "toward", "towards", "into")
_NOT_BASE = senses("unknown busy tied absent kin home")
_ARTICLES = ("the", "a", "an", "my", "our", "another", "next", "this", "about", "like")


def frame(clause: Clause, index: int) -> Frame:
    """Reads the words before the phrase with this index."""
    phrases = clause.phrases
    start = _first_helper(clause, index)
    chain = [phrase.sense for phrase in phrases[start:index]]
    who = _who(clause, start, index)
    if who is Who.SELF:
        while clause.sense_at(start - 1) is Sense.SELF:
            start -= 1
        # "I don't think I can", "wish I could", "when I leave".
        outer = _first_helper(clause, start)
        moods = [phrase.sense for phrase in phrases[outer:start] if phrase.sense is not Sense.CAN]
        if moods[-1:] == [Sense.NOT] and phrases[start - 1].text == "not":
            moods = []
        chain += moods
        start = outer if moods else start
    denials = chain.count(Sense.NOT)
    doubted = Sense.MIGHT in chain or denials > 1
    return Frame(
        who,
        start,
        modal=Sense.CAN in chain or Sense.MIGHT in chain,
        denied=denials == 1,
        doubted=doubted,
        wished=Sense.WISH in chain,
        unreal=Sense.PAST in chain,
    )


def _first_helper(clause: Clause, index: int) -> int:
    start = index
    while start > index - _REACH and clause.sense_at(start - 1) in HELPERS:
        start -= 1
        if clause.phrases[start].text == "and":
            break
    return start


def _who(clause: Clause, start: int, index: int) -> Who:
    phrases, before = clause.phrases, clause.sense_at(start - 1)
    chain = {phrase.sense for phrase in phrases[start:index]}
    if before is Sense.UNIT and phrases[start - 1].text == "_label" and Sense.IS in chain:
        return Who.UNKNOWN
    if before in (Sense.SELF, Sense.UNIT) or clause.words[phrases[index].start] in ("i", "am"):
        return Who.SELF
    if index > 1 and before is Sense.HARMLESS and phrases[index].text.startswith("are "):
        return Who.UNKNOWN
    opens = start == 1 or clause.sense_at(start - 2) in (Sense.UNIT, Sense.HARMLESS)
    if opens and is_a_vehicle(phrases[start - 1]) and is_a_report(phrases[index]):
        return Who.SELF
    if clause.text.startswith(("me and ", "me n ", "myself and ", "me with ")) and Sense.IS not in chain:
        return Who.SELF
    if opens and is_a_vehicle(phrases[start - 1]) and Sense.CAN in chain:
        return Who.OTHER
    if (
        before in (Sense.NAME, Sense.KIN)
        and not chain & {Sense.IS, Sense.CAN}
        and _is_company(clause, start - 1)
    ):
        return Who.UNSAID
    if (Sense.IS in chain and before) or before in SUBJECTS or _is_called_will(clause, start):
        return Who.OTHER
    if start < index and phrases[start].text == "and":
        return _shared_subject(clause, start)
    if (
        before is Sense.VAGUE
        and phrases[start - 1].text in ("my", "a")
        and clause.sense_at(index) is not Sense.ETA
        and Sense.CAN in chain
    ):
        return Who.UNKNOWN
    if before is Sense.IS or (
        before is Sense.HARMLESS and is_a_vehicle(phrases[start - 1]) and is_a_report(phrases[index])
    ):
        return Who.UNKNOWN
    if before is Sense.LINK:
        # "Time to go", "thanks for coming".
        return Who.UNKNOWN if phrases[start - 1].text in ("to", "for", "of", "into", "on") else Who.UNSAID
    return _after_strange_words(clause, start, index) if before is Sense.UNKNOWN else Who.UNSAID


def _is_company(clause: Clause, index: int) -> bool:
    """Whether a name ends a list of those whom the writer is with: "with Kira and Petra"."""
    while clause.sense_at(index) in senses("name kin unknown also vague"):
        index -= 1
    return clause.sense_at(index) in senses("remark harmless self moving coming")


def is_a_vehicle(phrase: Phrase) -> bool:
    return phrase.sense is Sense.HARMLESS and phrase.text.endswith((VEHICLE, "truck", "van", "rig"))


def _is_called_will(clause: Clause, start: int) -> bool:
    return not start and clause.words[0] in ("will", "may") and clause.between(1, 2) in ("can", "will", "is")


def _after_strange_words(clause: Clause, start: int, index: int) -> Who:
    phrases, first = clause.phrases, start - 1
    while clause.sense_at(first - 1) is Sense.UNKNOWN or (first > 1 and phrases[first - 1].text == "and"):
        first -= 1
        if start - first > _REACH:
            return Who.UNKNOWN
    strange = phrases[first:start]
    if any(may_be_a_refusal(phrase.text) for phrase in strange):
        return Who.UNKNOWN
    if {phrase.sense for phrase in phrases[:first]} <= _OPENINGS:
        chain = {phrase.text for phrase in phrases[start:index]}
        if chain - {"not", "also", "both", "now", "still"}:
            # "Bram can't go".
            return Who.OTHER if chain & {"can", "will", "might", "are"} else Who.UNKNOWN
        reported = is_a_report(phrases[index]) or phrases[index].sense in senses("yes no eta")
        if first and phrases[first - 1].sense is Sense.NO:
            return Who.UNKNOWN
        # In lower case, only the radio's own verbs make a name of the word before them.
        lower = clause.typed(strange[0]).islower() and phrases[index].sense in (Sense.AVAILABLE, Sense.COMING)
        reported = reported and not (lower and not phrases[index].text.startswith("responding"))
        one = (len(strange) == 1 and len(strange[0].text) > 2) or (
            len(strange) <= _LONGEST_NAME and _could_be_a_name(clause, strange)
        )
        return Who.SIGNED if reported and one and not phrases[index].text.startswith("arriv") else Who.UNKNOWN
    # In "truck is in the garage can't come" the first thought is complete, so a second has begun.
    leads = clause.sense_at(first - 1)
    second = leads in senses("link remark available") or (leads is Sense.VAGUE and first > 1)
    return Who.UNSAID if second else Who.UNKNOWN


def _could_be_a_name(clause: Clause, phrases: list[Phrase]) -> bool:
    return all(clause.typed(one).istitle() or one.text == "and" or one.text.isdecimal() for one in phrases)


def is_a_report(phrase: Phrase) -> bool:
    return f"{phrase.text} ".startswith(_REPORTS)


def _shared_subject(clause: Clause, joint: int) -> Who:
    """The subject after an "and", which is that of the clause's first verb."""
    opening = [phrase.sense for phrase in clause.phrases[:joint]]
    if Sense.SELF in opening:
        return Who.SELF
    named = opening[:1] and opening[0] in (*SUBJECTS, Sense.UNKNOWN) and len(opening) > 1
    return (
        Who.OTHER if named and opening[1] in (*HELPERS, Sense.TALK, Sense.ACK, Sense.REMARK) else Who.UNSAID
    )


def ending(clause: Clause, index: int) -> Ending:
    """Reads the words after the phrase with this index."""
    verb, at, link = clause.phrases[index], index + 1, ""
    after_a_noun = at + (clause.sense_at(at) is Sense.UNKNOWN)
    if verb.sense is not Sense.ETA and Sense.IS in (clause.sense_at(at), clause.sense_at(after_a_noun)):
        # It is part of a subject: "pass is closed".
        return Ending.OPEN
    while clause.sense_at(at) is Sense.ALSO and clause.phrases[at].text != "and":
        at += 1
    if clause.sense_at(at) is Sense.LINK:
        link, at = clause.phrases[at].text, at + 1
    while clause.sense_at(at) is Sense.VAGUE and clause.phrases[at].text in _ARTICLES:
        at += 1
    sense = clause.sense_at(at)
    if sense is None or link in _HARMLESS_LINKS or clause.phrases[at].text.isdecimal():
        return Ending.CLOSED
    named, on_call = clause.is_a_proper_noun(at), verb.text.startswith(("responding", "attending"))
    if link in _BOUND and sense in _NOT_BASE:
        return (
            Ending.CLOSED
            if on_call and "a" not in clause.words[verb.end : verb.end + 2]
            else Ending.ELSEWHERE
        )
    if (
        verb.sense is Sense.AVAILABLE
        and verb.text.endswith("in")
        and not (link or verb.text.startswith("count"))
    ):
        # "I'm in Ohio", "in a meeting".
        return (
            Ending.ELSEWHERE
            if sense in _NOT_BASE or clause.words[verb.end] in ("the", "a")
            else Ending.CLOSED
        )
    # "Responding scene", "omw -Ansel": these verbs keep their meaning, and so does any before a name.
    keeps = on_call or (verb.sense is Sense.MOVING and is_a_report(verb))
    errand = (
        verb.sense in (Sense.GO, Sense.COMING)
        and sense in (Sense.ERRAND, Sense.OFF)
        and not (link or clause.words[verb.end] == "after")
    )
    strange = errand or sense in senses("unknown name talk") or (sense is Sense.OTHER and bool(link))
    return Ending.OPEN if strange and not (keeps or named) else Ending.CLOSED
