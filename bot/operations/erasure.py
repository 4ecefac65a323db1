"""Strips the subject's details from an incident.

Anything that somebody typed may name the subject. So these list what stays, and a field or a wording that is
added later goes unless it is added here too.
"""

import re
from collections.abc import Iterable

from pydantic import BaseModel

from bot.model.codes import CODES
from bot.model.conference import Conference, Duty
from bot.model.incident import Incident, Place
from bot.model.members import Roster
from bot.model.messages import Message
from bot.model.scene import Symbol

# The log's trigger allows this word and no other.
ERASED = "[erased]"
# Codes, keys and labels of the bot's own, and who took part.
_KEPT_FIELDS = frozenset({
    "authorized", "by", "call_sign", "code", "doubted", "ending", "frequency", "gear", "guests", "key",
    "label", "letter", "level", "name", "names", "organisation", "owner", "paged", "phone", "raised",
    "relay_team", "skills", "team", "training", "unreached",
})  # fmt: skip
_GUEST = re.compile(r"(?:guest|dog team)(?: \d+)?")
_KEPT_ANSWERS = frozenset({"state", "jurisdiction", "mission", "alerted_by"})


def without_subject(incident: Incident, conference: Conference) -> Incident:
    private = {field.key for field in conference.alert_form if field.private}
    left = _blanked(incident)
    assert isinstance(left, Incident)
    left.title, left.details, left.urgency = "", "", {}
    left.form = {key: value for key, value in incident.form.items() if key in _KEPT_ANSWERS - private}
    # Words that only might be a rider are listed as a guest too, as in "bringing insulin".
    for car in left.teams.values():
        car.guests = [guest if _GUEST.fullmatch(guest) or _is_name(guest) else ERASED for guest in car.guests]
    # The last known position is often the subject's own door.
    left.scene.marks = {n: mark for n, mark in left.scene.marks.items() if mark.symbol is not Symbol.LKP}
    for report in left.scene.reports:
        if report.clue is not None:
            report.point = None
    return left


def _is_name(words: str) -> bool:
    return all(word[0].isupper() for word in words.split())


def _blanked(value: object, *, keep: bool = False) -> object:
    match value:
        case BaseModel():
            fields = {name: _blanked(held, keep=name in _KEPT_FIELDS) for name, held in value}
            return value.model_copy(update=fields)
        case Message():
            return Message(ERASED)
        case dict():
            return {key: _blanked(held, keep=keep) for key, held in value.items()}
        case list():
            return [_blanked(held, keep=keep) for held in value]
    # A subclass of str is an enumeration.
    return ERASED if type(value) is str and value and not keep else value


class LogEraser:
    """Cuts a log entry short at the first word that is not known to be the bot's own."""

    def __init__(self, conference: Conference, roster: Roster) -> None:
        name = _any(member.name for member in roster.by_id.values())
        group = _any(group.name for group in conference.groups)
        duty = _any(duty.name for duty in Duty)
        level = _any(level.code for level in conference.training)
        times = r"(?:, (?:left|leaving|from|until|ETA) (?:[A-Z][a-z]{2} )?\d\d:\d\d)*"
        clock = r"(?:[A-Z][a-z]{2} (?:\d\d? )?)?\d\d:\d\d"
        where = rf"(?:may be )?{_any(Place)}(?: since {clock})?(?:, ETA {clock})?"
        openings = (
            r"Opened incident \d",
            rf"Level set: {group} \d{{3}}(?:; {group} \d{{3}})*",
            rf"Cleared to respond: {_several(group)}",
            r"888: dispatch closed|444: everyone en route is to turn around",
            r"Acknowledged|Authorised|ACA ruling|GO\b",
            _any(f"{code} {conference.code_name(code)}" for code in CODES),
            rf"{name} is (?:the {duty}\b|{group}'s GDO)",
            rf"{name}: (?:not )?available{times}",
            rf"{_several(name)}: {_any(Place)}{times}",
            rf"{group} answered \d{{3}}|No {group} GDO has answered",
            rf"{group} reports (?:nobody|{_several(rf'[0-9]+ {level}')}){times}",
            rf"{group}'s report, due \d\d:\d\d, has not come",
            rf"Could not reach {name}",
            rf"EMERGENCY \d+ from {name}|Emergency \d+, more from {name}|Emergency \d+ is over",
            r"(?:Took|Nobody has taken) emergency \d+",
            r"Not understood|Nobody has seen message \d+ on the attention list",
            rf"Counted team: \d+ (?:person|people) from {group} \({where}\)",
            rf"Nobody whom {group} counted is out|Those whom {group} counted have not left",
            r"Opened task \d+ for team [A-Z]+|Task \d+ (?:in the field|complete|unfinished|cancelled)",
            r"Team [A-Z]+ is (?:back|recalled|debriefed)",
        )
        self._opening = re.compile(f"(?:{'|'.join(openings)})[.,:;]? ?")

    def erase(self, text: str) -> str:
        kept = found[0] if (found := self._opening.match(text)) else ""
        return text if kept == text else kept + ERASED


def _any(words: Iterable[str]) -> str:
    """A pattern for any of these words, longest first. With no words it matches nothing."""
    return f"(?:{'|'.join(map(re.escape, sorted(words, key=len, reverse=True))) or '(?!)'})"


def _several(one: str) -> str:
    return rf"{one}(?:(?:, | and ){one})*"
