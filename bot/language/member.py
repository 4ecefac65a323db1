"""Reads one member's answer."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from bot.language.clauses import Clause, split_clauses
from bot.language.conditions import standing
from bot.language.instants import elapsed
from bot.language.purposes import Purpose
from bot.language.signals import Says
from bot.language.spelling import words
from bot.language.stances import stances
from bot.language.times import gather
from bot.language.tokens import Token, phrase, tokenize, word_at
from bot.language.verdict import Evidence, weigh
from bot.language.voices import own_words
from bot.model.readings import MemberReading, Status

_LETTERS = {"y": "yes", "n": "no", "m": "maybe"}
# The answers of the SARCALL system: available, limited, not available.
_SARCALL = _LETTERS | {"a": "yes", "l": "available"}
# Before any other word a letter is no answer: "N side of the ridge".
_AFTER_A_LETTER = words(
    """eta etd sorry leaving on en i can not will after until from in at by about available responding coming
    out working work sick away busy maybe if but be free tomorrow tonight thanks checking depends need have
    heading there should must good see arriving departing"""
)
_NAME = re.compile(r"[-~\u2014 ]{0,4}(?:[A-Z][\w'.-]{0,20} ){1,3}[A-Z][\w'.-]{1,20} ?(?:$|[,|/(\u2022-])")
_LATER = phrase("later|after(?! all)|afterwards?|once|as soon as|when i")
# Everyone waits for GO, so waiting for it is not coming later.
_ON_GO = phrase(
    r"(?:as soon as|once|when|after) (?:you (?:say|give|tell|need|want|call|send)|(?:i |we )?"
    r"(?:(?:get|have|got|hear) (?:the |a )?(?:go|word"
    r"|green light)|(?:am |are )?(?:cleared|authorized|needed)))"
)
# Nobody offers to come to a search later than this.
_FARTHEST_START = timedelta(hours=72)


def read_answer(lines: Sequence[str], now: datetime) -> MemberReading:
    today = now.date()
    clauses = split_clauses(_decoded(tokenize(_unsigned(lines, today))), today)
    signals, stated = own_words(clauses, today)
    evidence = Evidence(clauses, standing(clauses, signals), stated)
    status = weigh(evidence)
    if status in (Status.NO, Status.UNCLEAR):
        return MemberReading(status)
    if status is Status.MAYBE:
        # "Not sure, give me 20 min" is time to decide in.
        stated = [said for said in stated if (said.use.cue, said.use.purpose) != ("need", Purpose.START)]
    times = gather(stated, now, Purpose.ETA if status is Status.YES else Purpose.START)
    if times.start and elapsed(now, times.start) > _FARTHEST_START:
        return MemberReading(Status.UNCLEAR)
    offers = evidence.saying(Says.YES) if status is Status.YES and not times.start else []
    moving = any(signal.moving for signal in offers)
    scoped = [clauses[number] for number in {signal.clause for signal in offers if signal.scoped}]
    later = bool(scoped) and not (moving or times.eta) and all(_is_later(clause, today) for clause in scoped)
    return MemberReading(status, times, moving, later=later)


def _is_later(clause: Clause, today: date) -> bool:
    days = [
        (day.on > today if day.on else day.part == "am")
        for at, day in clause.days.items()
        if clause.between(at - 1, at) not in ("until", "through") or "not" in clause.words
    ]
    return all(days) if days else bool(_LATER.search(_ON_GO.sub("", clause.text)))


def _unsigned(lines: Sequence[str], today: date) -> Sequence[str]:
    """The lines above the signature, since mottos below it are full of "ready" and "responding"."""
    for at, line in enumerate(lines[1:], 1):
        if (name := _NAME.match(line)) and not any(map(_answers, split_clauses(tokenize([name[0]]), today))):
            # An ETA can follow a name, and is never part of a signature.
            return [*lines[:at], *(line for line in lines[at:] if re.match(r"(?i)et[ad]\b", line))]
    return lines


def _answers(clause: Clause) -> bool:
    return bool(clause.times or clause.days or "eta" in clause.words or stances().search(clause.text))


def _decoded(tokens: list[Token]) -> list[Token]:
    """The tokens with one-letter answers, such as "Y", written out as words."""
    coded = word_at(tokens, 0) == "sar"
    at = coded + (coded and word_at(tokens, 1) in ("-", ":", ",", "--"))
    letter, following, rest = word_at(tokens, at), word_at(tokens, at + 1), tokens[at + 1 :]
    coded |= letter == "a" and following.isdecimal() and word_at(tokens, at + 2) in ("", ".", "minutes")
    meaning = (_SARCALL if coded else _LETTERS).get(letter)
    if not meaning or (following == "/" and word_at(tokens, at + 2) in _LETTERS):
        return tokens[at:]
    if coded and (following, word_at(tokens, at + 2) in _SARCALL) == ("sar", True):
        # Two codes at once are no answer.
        return []
    if not coded and following.isalpha() and following not in _AFTER_A_LETTER:
        return tokens
    if letter != "l":
        return [Token(meaning, ""), Token(",", ""), *rest]
    if not any(token.word[0].isdecimal() or token.word in ("noon", "midnight") for token in rest):
        return [Token("maybe", ""), Token(",", ""), *rest]
    if following[0].isdecimal():
        return [Token(meaning, ""), Token("in" if len(following) == 2 else "from", ""), *rest]
    return [Token(meaning, ""), Token(",", ""), *rest]
