"""Weighs the signals in a member's reply. Whatever pulls both ways is unclear, and the member is asked."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from bot.protocol.replies import lexicon
from bot.protocol.replies.clauses import Clause, split_clauses
from bot.protocol.replies.instants import elapsed
from bot.protocol.replies.mentions import TIME
from bot.protocol.replies.purposes import Purpose
from bot.protocol.replies.reading import MemberReading, Status
from bot.protocol.replies.signals import Says, Signal, find_signals
from bot.protocol.replies.times import Stated, find_times, gather
from bot.protocol.replies.tokens import Token, tokenize, word_at

_CODES = {"y": "yes", "n": "no", "m": "maybe"}
# The answers of the SARCALL system: available, limited, not available.
_SARCALL = _CODES | {"a": "yes", "l": "available"}
_SIGNS = {"_tick": Says.YES, "_cross": Says.NO, "_shrug": Says.MAYBE}
_NAME_LINE = re.compile(r"[-~\u2014 ]{0,4}(?:[A-Z][\w'.-]{0,20} ){1,3}[A-Z][\w'.-]{1,20} ?(?:$|[,|/(\u2022-])")
_FARTHEST_START = timedelta(hours=48)


def read_answer(lines: Sequence[str], now: datetime) -> MemberReading:
    clauses = split_clauses(_decoded(tokenize(_unsigned(lines, now))), now.date())
    signals = [signal for number, clause in enumerate(clauses) for signal in _heard(clause, number)]
    stated = _own_times(clauses, signals)
    signals += [signal for said in stated if (signal := _implied(said, clauses[said.clause]))]
    signals = _standing(clauses, sorted(signals, key=lambda signal: signal.clause))
    status = _weigh(clauses, signals, stated)
    if status in (Status.NO, Status.UNCLEAR):
        return MemberReading(status)
    times = gather(stated, now, Purpose.ETA if status is Status.YES else Purpose.START)
    if times.start and elapsed(now, times.start) > _FARTHEST_START and _any(signals, Says.LIMIT, Says.AWAY):
        return MemberReading(Status.UNCLEAR)
    moving = status is Status.YES and not times.start and any(signal.moving for signal in signals)
    return MemberReading(status, times, moving)


def _unsigned(lines: Sequence[str], now: datetime) -> Sequence[str]:
    """The lines above the writer's name. Mottos below it are full of "ready" and "responding"."""
    for at, line in enumerate(lines):
        if at and (name := _NAME_LINE.match(line)):
            clauses = split_clauses(tokenize([name[0]]), now.date())
            if not any(clause.times or clause.days or "eta" in clause.words or lexicon.STANCES.search(clause.text) for clause in clauses):
                # An ETA can follow a name, but never belongs to a signature.
                return [*lines[:at], *(line for line in lines[at:] if re.match(r"et[ad]\b", line, re.IGNORECASE))]
    return lines


def _decoded(tokens: list[Token]) -> list[Token]:
    """The one-letter answers as words."""
    coded = word_at(tokens, 0) == "sar"
    at = coded + (coded and word_at(tokens, 1) in ("-", ":", ",", "--"))
    letter, following = word_at(tokens, at), word_at(tokens, at + 1)
    if letter == "a" and following.isdecimal() and word_at(tokens, at + 2) in ("", ".", "minutes"):
        coded = True
    meaning = (_SARCALL if coded else _CODES).get(letter)
    if not meaning or (following == "/" and word_at(tokens, at + 2) in _CODES):
        return tokens
    # "N side of the ridge", "Y is the gate locked".
    if not coded and following.isalpha() and following not in lexicon.AFTER_A_LETTER:
        return tokens
    rest = tokens[at + 1 :]
    if letter == "l":
        timed = any(token.word[0].isdecimal() or token.word in ("noon", "midnight") for token in rest)
        link = [Token("in" if len(following) == 2 else "from", "")] * following[:1].isdecimal()
        return [Token(meaning if timed else "maybe", ""), *link, *rest]
    return [Token(meaning, ""), Token(",", ""), *rest]


def _heard(clause: Clause, number: int) -> list[Signal]:
    if clause.text in _SIGNS:
        return [Signal(_SIGNS[clause.text], number, "sign")]
    if clause.asks:
        return []
    signals = list(find_signals(clause, number))
    if clause.opener in ("if", "unless"):
        return []
    return [signal for signal in signals if not clause.queried or signal.own or signal.says is Says.MAYBE]


def _own_times(clauses: Sequence[Clause], signals: list[Signal]) -> list[Stated]:
    """The writer's times. Also drops the signals that only carry on somebody else's sentence."""
    by_clause: dict[int, list[Signal]] = {}
    for signal in signals:
        by_clause.setdefault(signal.clause, []).append(signal)
    theirs, spoken, following = set(), False, False
    for number, clause in enumerate(clauses):
        here = by_clause.get(number, [])
        if {"i", "me", "my", "we"} & set(clause.words) and not any(s.says is Says.HEARSAY for s in here):
            following = False
        spoken |= any(s.says in (Says.YES, Says.MAYBE) and (s.own or not following) for s in here)
        following |= any(signal.says is Says.HEARSAY for signal in here) or bool(lexicon.RELAYED.match(clause.text) or lexicon.THIRD_PERSON.search(clause.text) and not {"i", "me", "my", "we"} & set(clause.words))
        if following and not spoken:
            theirs.add(number)
    hearsay = any(s.says is Says.HEARSAY for s in signals) or any(lexicon.RELAYED.match(clause.text) for clause in clauses)
    first_spoken = min((s.clause for s in signals if s.says in (Says.YES, Says.MAYBE)), default=len(clauses))
    signals[:] = [s for s in signals if s.clause not in theirs or s.own or s.says is Says.HEARSAY or not s.clause and s.kind == "no" or s.says in (Says.AWAY, Says.BUSY) or s.says is Says.NO and not hearsay]
    return [
        said
        for said in find_times(clauses)
        if said.use.who == "self" or (said.use.who != "other" and said.clause not in theirs)
        if said.use.who != "unknown" or said.clause >= first_spoken
        if not (said.use.cue == "unknown" and not _unmistakable(said, by_clause.get(said.clause, [])))
        if not (clauses[said.clause].opener in ("if", "unless") and said.use.cue in ("unknown", "busy"))
    ]


def _unmistakable(said: Stated, beside: Sequence[Signal]) -> bool:
    """Whether a time among unknown words is still the writer's own."""
    if said.use.purpose in (Purpose.ETA, Purpose.LATE, Purpose.EARLY, Purpose.DRIVE):
        return True
    return any(signal.says in (Says.YES, Says.MAYBE) for signal in beside) and not said.use.mention.bare


def _implied(said: Stated, clause: Clause) -> Signal | None:
    """Some times are an answer in themselves: "ETA 30", "not until 8"."""
    use = said.use
    if clause.opener in ("if", "unless") or (clause.queried and use.who != "self"):
        return None
    if use.cue == "not":
        answers = use.purpose is not Purpose.UNTIL
    elif use.purpose is Purpose.BARE:
        answers = clause.text in (TIME, f"about {TIME}", f"in {TIME}") and not use.mention.clock and not use.mention.bare
        return Signal(Says.YES, said.clause, "length", scoped=True) if answers else None
    elif use.purpose is Purpose.FREE:
        answers = not use.cue and use.link in ("after", "from")
    elif use.purpose is Purpose.UNTIL:
        answers = not use.cue and "only" in clause.words
    else:
        answers = use.purpose in (Purpose.ETA, Purpose.LATE, Purpose.EARLY) or use.cue == "leave"
    kind = "distance" if use.purpose is Purpose.ETA and use.cue in ("", "unknown") else "time"
    return Signal(Says.YES, said.clause, kind, use.who == "self", scoped=True) if answers else None


def _standing(clauses: Sequence[Clause], signals: list[Signal]) -> list[Signal]:
    """The signals that the writer has not taken back, with conditions counted as doubt."""
    signals = [signal for signal in signals if signal.says is not Says.HEARSAY or signal.clause]
    last = max((s.clause for s in signals if s.says in (Says.YES, Says.NO, Says.MAYBE) and s.kind not in ("time", "length", "distance")), default=-1)
    turn = max((n for n, clause in enumerate(clauses[: last + 1]) if lexicon.RETRACTION.search(clause.text)), default=0)
    signals = [signal for signal in signals if signal.clause >= turn]
    answered = {signal.clause: signal for signal in signals if signal.says in (Says.YES, Says.NO, Says.WISH)}
    for number, clause in enumerate(clauses):
        if (clause.opener in ("if", "unless") or lexicon.PROVIDED.search(clause.text)) and _is_condition(clauses, number, answered):
            signals.append(Signal(Says.MAYBE, number, "condition"))
    return signals


def _is_condition(clauses: Sequence[Clause], number: int, answered: dict[int, Signal]) -> bool:
    clause, before = clauses[number], clauses[number - 1].text if number else ""
    if lexicon.NO_CONDITION.search(clause.text):
        return False
    needed = bool(lexicon.SHORT_HANDED.search(clause.text))
    if before.endswith("only") or clause.opener == "unless" and needed:
        return True
    if not answered and lexicon.HARD_UP.search(clause.text) and any(lexicon.CALL_ME.search(near.text) for near in clauses[max(number - 1, 0) : number + 2]):
        return True
    if lexicon.ASIDE.search(before) and number - 1 not in answered:
        return False
    if lexicon.ASIDE.search(clause.text) or (number + 1 < len(clauses) and lexicon.ASIDE.search(clauses[number + 1].text) and number + 1 not in answered):
        return False
    if not answered:
        return clause.text.startswith(("i can", "you")) and (needed or clause.text.startswith("i")) or clause.text in ("needed", "necessary")
    return needed or any(signal.says is not Says.NO for signal in answered.values()) or clause.opener == "unless"


def _any(signals: Sequence[Signal], *kinds: Says) -> list[Signal]:
    return [signal for signal in signals if signal.says in kinds]


def _weigh(clauses: Sequence[Clause], signals: list[Signal], stated: Sequence[Stated]) -> Status:
    text = " , ".join(f"{clause.opener} {clause.text}" for clause in clauses)
    if any(signal.kind != "sign" for signal in _any(signals, Says.YES, Says.NO, Says.MAYBE)):
        signals = [signal for signal in signals if signal.kind != "sign"]
    yes, no, maybe = _any(signals, Says.YES), _any(signals, Says.NO), _any(signals, Says.MAYBE)
    if no or _any(signals, Says.AWAY):
        # "Can't, I'm 5 hours away" gives a reason, not an ETA.
        yes = [signal for signal in yes if signal.kind not in ("distance", "length")]
    if maybe:
        return _with_doubt(clauses, yes, no, maybe)
    if yes and no:
        return _both_ways(clauses, yes, no, text)
    if yes:
        return _yes(clauses, signals, yes, text)
    if no:
        return _no(clauses, no, stated, text)
    if "_thumb" in text and any(said.use.purpose is Purpose.BARE for said in stated):
        return Status.YES
    if stated or any(clause.asks or clause.queried for clause in clauses):
        return Status.UNCLEAR
    regrets = lexicon.APOLOGY.search(text)
    excused = _any(signals, Says.AWAY) or (_any(signals, Says.BUSY) and (regrets or _any(signals, Says.WISH)))
    if _any(signals, Says.WISH) and ("wish" in text or " but " in text):
        excused = True
    return Status.NO if excused and not lexicon.COMING_BACK.search(text) else Status.UNCLEAR


def _with_doubt(clauses: Sequence[Clause], yes: list[Signal], no: list[Signal], maybe: list[Signal]) -> Status:
    firm = [signal for signal in yes if signal.kind not in ("time", "length", "distance", "yes")]
    first = maybe[0]
    if any(signal.moving for signal in yes) and not no:
        return Status.YES
    if yes and not no and all(signal.kind != "condition" and signal.clause > yes[0].clause for signal in maybe):
        # "Yes, probably 40 minutes" and "in tonight, maybe tomorrow too" doubt only a detail.
        if all(lexicon.DETAIL.search(clauses[signal.clause].text) for signal in maybe) and (firm or yes[0].kind in ("yes", "time")):
            return Status.YES
    if no and not yes and not first.scoped and first.kind not in ("condition", "reserve") and no[-1].clause > maybe[-1].clause and no[-1].kind != "no" and not no[-1].scoped:
        return Status.UNCLEAR
    return Status.MAYBE


def _both_ways(clauses: Sequence[Clause], yes: list[Signal], no: list[Signal], text: str) -> Status:
    if all(signal.kind == "yes" for signal in yes) and no[-1].clause >= yes[-1].clause:
        # "Yes, I saw it, but can't go."
        heard = lexicon.ONLY_HEARD.search(text) or lexicon.APOLOGY.search(text) or "yeah" in text
        if no[-1].kind != "no" and heard:
            return Status.NO
        return Status.YES if all(signal.scoped for signal in no) and clauses[no[0].clause].opener == "but" else Status.UNCLEAR
    later = [signal for signal in yes if signal.scoped and not signal.moving]
    if all(signal.scoped and signal.kind != "no" for signal in no):
        # "Not tonight, but I can tomorrow."
        apart = {signal.clause for signal in later} - {signal.clause for signal in no} or len(clauses) == 1
        days = [day for clause in clauses for day in clause.days.values()]
        return Status.YES if later and apart and len(set(days)) == len(days) else Status.UNCLEAR
    if later and later[-1].clause > no[-1].clause and any(clause.opener == "but" for clause in clauses[no[-1].clause + 1 : later[-1].clause + 1]):
        return Status.YES
    if all(signal.kind == "no" for signal in no) and later and lexicon.PUT_OFF.search(clauses[later[-1].clause].text):
        return Status.YES
    return Status.UNCLEAR


def _yes(clauses: Sequence[Clause], signals: list[Signal], yes: list[Signal], text: str) -> Status:
    last = yes[-1].clause
    if all(signal.kind in ("yes", "sign") for signal in yes):
        elsewhere = _any(signals, Says.AWAY, Says.HEARSAY) or lexicon.ONLY_HEARD.search(text)
        if elsewhere or any(lexicon.ABOUT_THE_SEARCH.match(clause.text) for clause in clauses[last + 1 : last + 2]):
            return Status.YES if TIME in text and not _any(signals, Says.AWAY) and not elsewhere else Status.UNCLEAR
    # "I'm available but home sick", "on my way... truck broke down".
    if any(signal.clause > last and not signal.scoped for signal in _any(signals, Says.AWAY)):
        return Status.UNCLEAR
    if any(lexicon.TAKEN_BACK.search(clause.text) for clause in clauses[last:]):
        return Status.UNCLEAR
    return Status.YES


def _no(clauses: Sequence[Clause], no: list[Signal], stated: Sequence[Stated], text: str) -> Status:
    if all(signal.kind == "no" for signal in no):
        following = clauses[no[-1].clause : no[-1].clause + 2]
        if any(lexicon.ABOUT_THE_SEARCH.search(clause.text.removeprefix("no ")) for clause in following) or lexicon.ONLY_HEARD.search(text):
            return Status.UNCLEAR
    # An offer that was not understood may follow: "can't tonight, but tomorrow is wide open".
    for clause in clauses[no[-1].clause + 1 :]:
        if (clause.days or clause.times) and not clause.asks and (clause.opener == "but" or lexicon.OFFER.search(clause.text)) and not lexicon.NO_OFFER.search(clause.text):
            return Status.UNCLEAR
    if lexicon.ONLY_NOT_BEFORE.fullmatch(" ".join(clause.text for clause in clauses)):
        return Status.UNCLEAR
    return Status.NO
