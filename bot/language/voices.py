"""Tells the writer's own answer and times from what they say about other people."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from bot.language.clauses import Clause
from bot.language.mentions import TIME
from bot.language.purposes import Purpose
from bot.language.signals import Says, Signal, find_signals
from bot.language.times import Stated, find_times
from bot.language.tokens import phrase

_FIRST_PERSON = phrase("i|me|my|we|our|us|myself")
_RELAYED = phrase(
    r"""^(?:(?:yes|no)(?= for| from) )?(?:per|from|for|fwd|relaying|according to|answering for|
    on behalf of|(?:just )?(?:spoke|talked) (?:to|with)(?! my| boss| wife| husband)) (?!me|_\w+|home|work|
    now|sure|this|the|us|a|about|all|it)\w+(?: \w+)?(?=$| yes| no)|
    ^(?!(?:my |the )?(?:i|gps|waze|maps|google|nav|boss|wife|husband|work|doctor|doc) )(?:\w+ ){1,3}(?:says|
    said|texted|called(?! in| into| out)|told|asked|reports)"""
)
# Traffic and trucks are not people.
_THIRD_PERSON = phrase(
    r"""he|she|his|her|they|their|^(?!(?:the )?(?:it|that|this|there|traffic|roads?|gps|truck|car|gear|pack|
    work|shift|plans?|weather|eta|etd|\d+|_time|_day|sitter|boss|bag|tank|meeting|class|drive|bridge|
    highway|answer|schedule|yes|no|maybe|sorry|yeah|ok|\w+ing|available|probably|wife|husband|kids?|knee|
    back|ankle|dog) )(?:\w+ ){1,2}(?:is|'s|has|will|left|just|might|may|needs|wants)"""
)
# "It would take me 3 hours" may be a reason not to come.
_OWN_DRIVE = phrase(
    """(?:(?:will|should|going to)(?: probably| only)? take|^takes?|it takes) me|
    (?:give me|need) (?:about )?_time to (?:get|reach|arrive)"""
)
_HELD_UP = phrase(
    "delay|delayed|late|behind|ahead of schedule|held up|traffic|detour|slow|flat tire|wrong turn"
)
_NEW_TIME = phrase(
    """^(?:(?:now|it is|it|sorry|so|better|probably) ){0,2}(?:(?:make (?:that|it)|more like|closer to|
    look(?:ing|s) like|call it|now|(?:will|going to|should) be(?: closer to| more like)?)(?: about)? _time
    (?: now| instead| for me)?|(?:about )?_time (?:now|instead)|(?:about )?_time for me)$"""
)
_OFFERS = (Says.YES, Says.MAYBE)
_SELF_EVIDENT = (Purpose.ETA, Purpose.LATE, Purpose.EARLY, Purpose.DRIVE)


def own_words(clauses: Sequence[Clause], today: date) -> tuple[list[Signal], list[Stated]]:
    """The writer's signals and times, in order. Other people's answers remain as hearsay."""
    signals: list[Signal] = []
    theirs: set[int] = set()
    offers: set[int] = set()
    following = relayed = False
    for number, clause in enumerate(clauses):
        here = _told(clause, number, today)
        quoting = any(signal.says is Says.HEARSAY for signal in here) or bool(_RELAYED.search(clause.text))
        personal = bool(_FIRST_PERSON.search(clause.text))
        relayed = quoting or (relayed and not personal)
        following = relayed or (not personal and (following or bool(_THIRD_PERSON.search(clause.text))))
        # "Bram is coming, ETA 1900" goes on about Bram, unless the writer has answered first.
        if following and not offers:
            theirs.add(number)
            here = [signal for signal in here if signal.own or _survives(signal, relayed)]
        if any(signal.says in _OFFERS for signal in here):
            offers.add(number)
        signals += here
    first_offer = min(offers, default=len(clauses))
    stated = [
        said
        for said in (_as_new_eta(said, clauses, offers) for said in find_times(clauses))
        if _is_own(said, said.clause in theirs, said.clause >= first_offer)
        and _is_understood(said, clauses[said.clause], said.clause in offers)
    ]
    signals += [signal for said in stated if (signal := _implied(said, clauses[said.clause]))]
    return sorted(signals, key=lambda signal: signal.clause), stated


def _told(clause: Clause, number: int, today: date) -> list[Signal]:
    if clause.asks or clause.conditional:
        return []
    signals = find_signals(clause, number, today)
    return [signal for signal in signals if not clause.queried or signal.own or signal.says is Says.MAYBE]


def _survives(signal: Signal, relayed: bool) -> bool:
    """Whether a signal after words about someone else is the writer's: "sitter is ill, can't come"."""
    if signal.kind in ("yes", "no") and not signal.clause and not relayed:
        return True
    return signal.says is Says.HEARSAY or (signal.says not in _OFFERS and not relayed)


def _is_own(said: Stated, about_another: bool, offered: bool) -> bool:
    who = said.use.who
    return who == "self" or (not about_another and (not who or (who == "unknown" and offered)))


def _is_understood(said: Stated, clause: Clause, beside_an_offer: bool) -> bool:
    use = said.use
    if clause.conditional and use.cue in ("unknown", "busy"):
        return False
    return use.cue != "unknown" or use.purpose in _SELF_EVIDENT or (beside_an_offer and not use.mention.bare)


def _implied(said: Stated, clause: Clause) -> Signal | None:
    """The answer that a time gives by itself, if any: "ETA 30" and "not until 8" are a yes."""
    use = said.use
    if clause.conditional or (clause.queried and use.who != "self"):
        return None
    if clause.words[0] == "base" and use.link != "by":
        # "Base at 1900" may be when it opens.
        return None
    if use.cue == "not":
        answers = use.purpose is not Purpose.UNTIL
    elif use.purpose is Purpose.BARE:
        answers = clause.text in (TIME, f"about {TIME}", f"in {TIME}") and not (
            use.mention.clock or use.mention.bare
        )
    elif use.purpose is Purpose.DRIVE:
        answers = bool(_OWN_DRIVE.search(clause.text))
    elif use.purpose is Purpose.FREE:
        answers = not use.cue and use.link in ("after", "from")
    elif use.purpose is Purpose.UNTIL:
        answers = not use.cue and "only" in clause.words[: use.at][-3:]
    else:
        answers = use.purpose in (Purpose.ETA, Purpose.LATE, Purpose.EARLY) or use.cue == "leave"
    how_far = use.purpose in (Purpose.ETA, Purpose.BARE) and use.cue in ("", "unknown", "busy")
    kind = "distance" if how_far or use.purpose is Purpose.DRIVE else "time"
    return Signal(Says.YES, said.clause, kind, use.who == "self", scoped=True) if answers else None


def _as_new_eta(said: Stated, clauses: Sequence[Clause], offers: set[int]) -> Stated:
    """Makes an ETA of the time in a report of being held up: "delayed, make that 8:15"."""
    number, use = said.clause, said.use
    if use.purpose is not Purpose.BARE or not _NEW_TIME.match(clauses[number].text):
        return said
    earlier = clauses[max(number - 2, 0) : number]
    if any(clause.times for clause in earlier):
        return said
    minutes = use.mention.length and not use.mention.bare
    if any(_HELD_UP.search(clause.text) for clause in earlier) or (minutes and offers):
        return replace(said, use=replace(use, purpose=Purpose.ETA, cue="there", who=""))
    return said
