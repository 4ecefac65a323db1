"""Tells the writer's own answer and times from what they say about other people."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta

from bot.language.clauses import Clause
from bot.language.frames import Ending, Who
from bot.language.purposes import Purpose, Use
from bot.language.senses import Sense, senses
from bot.language.signals import Says, Signal, find_signals
from bot.language.times import Stated, find_times
from bot.language.tokens import phrase

_FIRST_PERSON = phrase("i|me|my|we|our|us|myself")
_THIRD_PERSON = phrase("he|she|his|her|they|their")
_RELAYED = phrase(
    r"""^(?:(?:yes|no)(?= for| from) )?(?:per|from|for|fwd|relaying|according to|answering for|
    on behalf of|(?:just )?(?:spoke|talked) (?:to|with)(?! my| boss| wife| husband)) (?!me|_\w+|home|work|
    now|sure|this|the|us|a|about|all|it|gps|base)\w+(?: \w+)?(?=$| yes| no)"""
)
_OFFERS = (Says.YES, Says.MAYBE)
_SELF_EVIDENT = (Purpose.ETA, Purpose.LATE, Purpose.EARLY, Purpose.DRIVE)
_ONLY_A_TIME = senses("time vague link also can might self")
_AFTER_AN_ETA = senses("vague also courtesy saying harmless link")
_NEW = phrase(
    "make (?:that|it)|more like|closer to|look(?:ing|s) like|call it|now|instead|be|for me|bump|push\\w*"
)
_TRIP = phrase(
    r"_vehicle|direct|riding|rider|riders|carpooling|of us|swinging by|base|(?:1|my|the) (?:car|truck)"
)
_CHANGED = phrase(
    r"""(?:not|instead of|was) _time|^(?:now _time|_time now)|(?<=, )(?:now _time|_time now)|
    (?:correction|update|updated|revised|amended|make (?:that|it)|(?:push|bump)\w*(?: \w+)?)(?: to)? _time"""
)
_FALLBACKS = senses("no not decline busy")
_THEN = phrase("(?:after(?: that)?|afterwards?|then)(?: on)?$")
_DELAYS = senses("late traffic held_up")
_REASONS = frozenset((Sense.HARMLESS, Sense.RETRACTION))
_NOT_A_TRIP = senses("busy tied absent talk name")


def own_words(clauses: Sequence[Clause], today: date) -> tuple[list[Signal], list[Stated]]:
    """The writer's signals and times, in order. Other people's answers remain as hearsay."""
    signals: list[Signal] = []
    theirs: set[int] = set()
    offers: set[int] = set()
    following = relayed = False
    for number, clause in enumerate(clauses):
        here = _told(clause, number, today)
        # What a spouse says ("wife says go") is part of the writer's own answer.
        allowed = clause.sense_at(0) is Sense.KIN and clause.between(1, 3).startswith(("says", "said"))
        quoting = not allowed and (any(signal.says is Says.HEARSAY for signal in here) or _relays(clause))
        personal = bool(_FIRST_PERSON.search(clause.text))
        relayed = quoting or (relayed and not personal)
        following = relayed or (not personal and (following or _is_of_a_person(clause)))
        relayed = relayed and Sense.KIN not in clause.senses
        # "Bram is coming, ETA 1900" goes on about Bram, unless the writer has answered first.
        if following and not offers:
            theirs.add(number)
            here = [signal for signal in here if signal.own or _survives(signal, relayed or quoting)]
        if any(signal.says in _OFFERS for signal in here):
            offers.add(number)
        signals += here
    first_offer = min(offers, default=len(clauses))
    stated = [
        said
        for said in (_in_its_setting(said, clauses, offers) for said in find_times(clauses))
        if _is_own(said, said.clause in theirs, said.clause >= first_offer)
        and _is_understood(said, clauses[said.clause], said.clause in offers)
    ]
    signals += [signal for said in stated if (signal := _implied(said, clauses[said.clause]))]
    signals = [_as_a_wish(signal, clauses) for signal in signals]
    return sorted(signals, key=lambda signal: signal.clause), stated


def _as_a_wish(signal: Signal, clauses: Sequence[Clause]) -> Signal:
    """Makes a wish of what would have been: "I'd be there in 20, but my car is in the shop"."""
    following = clauses[signal.clause + 1 :]
    hindered = any(
        one.opener in ("but", "except") or (one.conditional and Sense.PAST in one.senses) for one in following
    )
    wished = Sense.LONGING in clauses[signal.clause].senses or (
        hindered and "would" in clauses[signal.clause].words
    )
    return replace(signal, says=Says.WISH) if signal.says is Says.YES and wished else signal


def _told(clause: Clause, number: int, today: date) -> list[Signal]:
    if clause.asks or clause.conditional:
        return []
    if clause.opener == "otherwise" and number:
        # "If I find a ride I'll go, otherwise no."
        return [Signal(Says.MAYBE, number, Sense.PROVIDED)] if clause.senses & _FALLBACKS else []
    signals = find_signals(clause, number, today)
    return [signal for signal in signals if not clause.queried or signal.own or signal.says is Says.MAYBE]


def _named_subject(clause: Clause) -> int:
    """How many phrases at the clause's start could be a person's name."""
    named = (Sense.NAME, Sense.UNKNOWN)
    count = next((n for n, one in enumerate(clause.phrases) if one.sense not in named), len(clause.phrases))
    return count if count < 3 and clause.tokens[0].raw[:1].isalpha() else 0


def _relays(clause: Clause) -> bool:
    named = _named_subject(clause)
    reported = clause.between(named, named + 1) in ("says", "said", "texted", "told", "reports", "called")
    return bool((named and reported) or _RELAYED.search(clause.text))


def _is_of_a_person(clause: Clause) -> bool:
    named = _named_subject(clause)
    return bool(
        _THIRD_PERSON.search(clause.text)
        or (named and clause.sense_at(named) in senses("is can might"))
        or (clause.sense_at(0) is Sense.NAME and Sense.REMARK not in clause.senses)
    )


def _survives(signal: Signal, relayed: bool) -> bool:
    """Whether a signal after words about someone else is the writer's: "sitter is ill, can't come"."""
    if signal.sense in (Sense.YES, Sense.NO) and not signal.clause and not relayed:
        return True
    return signal.says is Says.HEARSAY or (signal.says not in _OFFERS and not relayed)


def _is_own(said: Stated, about_another: bool, offered: bool) -> bool:
    who = said.use.who
    if said.use.purpose is Purpose.DRIVE:
        return offered or not about_another
    if who is Who.SELF or who is Who.OTHER or about_another:
        return who is Who.SELF
    return who is Who.UNSAID or offered or said.use.cue == "eta"


def _is_understood(said: Stated, clause: Clause, beside_an_offer: bool) -> bool:
    use = said.use
    if clause.conditional and use.cue in ("unknown", "busy"):
        return False
    if (
        use.purpose is Purpose.BARE
        and use.mention.bare
        and use.mention.length
        and not _stands_alone(said, clause)
    ):
        return False
    return use.cue != "unknown" or use.purpose in _SELF_EVIDENT or (beside_an_offer and not use.mention.bare)


def _is_no_drive(use: Use) -> bool:
    return not timedelta(minutes=2) <= (use.mention.length or timedelta(0)) <= timedelta(hours=4)


def _stands_alone(said: Stated, clause: Clause) -> bool:
    """Whether a number with no cue is placed as an ETA is, last and after a yes: "omw 40"."""
    index = clause.phrase_at(said.use.at)
    after = {one.sense for one in clause.phrases[index + 1 :]}
    counts = senses("self remark unknown readying")
    return after <= _AFTER_AN_ETA and clause.sense_at(index - 1) not in counts and "got" not in clause.words


def _implied(said: Stated, clause: Clause) -> Signal | None:
    """The answer that a time gives by itself, if any: "ETA 30" and "not until 8" are a yes."""
    use = said.use
    if clause.conditional or (clause.queried and use.who is not Who.SELF):
        return None
    if clause.words[0] == "base" and use.link != "by" and not said.clause:
        # "Base at 1900" may be when it opens.
        return None
    if use.cue == "not":
        answers = use.purpose is not Purpose.UNTIL
    elif use.purpose is Purpose.BARE:
        alone = clause.senses <= _ONLY_A_TIME - {Sense.MIGHT} | {Sense.HARMLESS, Sense.ACK} and use.link in (
            "",
            "in",
        )
        if alone and use.mention.clock and not use.mention.length:
            # A lone "1930" sounds like a yes.
            return Signal(Says.YES, said.clause, Sense.TIME, use.who, scoped=True, sure=False, slight=True)
        answers = (
            alone
            and len(clause.times) == 1
            and Sense.UNIT not in clause.senses
            and not _is_no_drive(use)
            and not (use.mention.clock or use.mention.bare)
        )
    elif use.purpose is Purpose.DRIVE:
        answers = use.cue == "need" and "would" not in clause.words
    elif use.purpose is Purpose.FREE:
        answers = not use.cue and use.link in ("after", "from")
    elif use.purpose is Purpose.UNTIL:
        answers = not use.cue and "only" in clause.words[: use.at][-3:]
    else:
        answers = use.purpose in (Purpose.ETA, Purpose.LATE, Purpose.EARLY) or use.cue == "leave"
    how_far = use.purpose in (Purpose.ETA, Purpose.BARE) and use.cue in ("", "unknown", "busy", "hint")
    slight = how_far or use.purpose is Purpose.DRIVE
    if use.cue not in ("eta", "not") and use.cue_ending is Ending.ELSEWHERE:
        return None
    sure = use.who is not Who.UNKNOWN and (use.cue_ending is Ending.CLOSED or use.cue == "eta")
    # "86 out" may be a member who is not coming.
    odd = use.mention.bare and use.mention.length and use.mention.length % timedelta(minutes=5)
    sure = sure and not (odd and clause.text == "_time out" and not said.clause)
    return (
        Signal(Says.YES, said.clause, Sense.TIME, use.who, True, sure=sure, slight=slight)
        if answers
        else None
    )


def _in_its_setting(said: Stated, clauses: Sequence[Clause], offers: set[int]) -> Stated:
    """Gives a time with no cue of its own the purpose that the clauses around it suggest."""
    use, clause = said.use, clauses[said.clause]
    following = clauses[said.clause + 1 : said.clause + 2]
    if (
        any(said.clause + 1 in offers and not one.times and _THEN.search(one.text) for one in following)
        and use.mention.clock
    ):
        # "Shop shuts at 5, free after that."
        return replace(said, use=replace(use, purpose=Purpose.FREE, cue="free", who=Who.UNSAID))
    if use.purpose is not Purpose.BARE or use.link not in ("", "by", "in", "at") or use.who is Who.OTHER:
        return said
    near = clauses[max(said.clause - 2, 0) : said.clause + 2]
    text, found = " , ".join(one.text for one in near), frozenset().union(*(one.senses for one in near))
    changed = _CHANGED.search(text) or found & _DELAYS or (_NEW.search(clause.text) and found & _REASONS)
    trip = _TRIP.search(text) and not offers
    length = offers and use.mention.length and not use.mention.bare and _NEW.search(clause.text)
    if (changed or trip or length) and use.cue != "unknown" and not clause.senses & _NOT_A_TRIP:
        return replace(said, use=replace(use, purpose=Purpose.ETA, cue="hint", who=Who.UNSAID))
    return said
