"""The conditions that training files wait on: `[not] FACT [VALUE] [of NAME] [on INCIDENT]`.

They ask about the state and never about a message's words, so rewording a message breaks no scenario.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from bot.model.conference import Duty
from bot.model.incident import OUT, GroupState, Incident, Place, Responder
from bot.model.members import Member
from bot.model.phrases import listed
from bot.protocol.core.turn import Turn
from bot.protocol.safety import accounting
from bot.protocol.views import owed

_FACT = re.compile(r"(not )?(\w+)(?: (.+?))??(?: of (\w+))?(?: on (\d))?")


@dataclass(frozen=True)
class Scope:
    """The incident and member that a fact is about, unless it names others."""

    turn: Turn
    number: int
    member: Member
    # Incident, member's name and what reached them: a code, a route, or "rung" for a logged call.
    reached: set[tuple[int, str, str]]

    @property
    def incident(self) -> Incident:
        return self.turn.world.numbered(self.number) or Incident(id=0, number=0, opened_at=self.turn.now)

    @property
    def responder(self) -> Responder:
        return self.incident.responders.get(self.member.id) or Responder()

    def got(self, what: str) -> bool:
        return (self.number, self.member.name, what) in self.reached


FACTS: dict[str, Callable[[Scope, str], object]] = {
    "level": lambda scope, code: scope.incident.level == code if code else scope.incident.level,
    "filled": lambda scope, duty: Duty(duty) in set(scope.incident.duties) - set(scope.incident.by_default),
    "wanted": lambda scope, duty: Duty(duty) in scope.incident.hunts,
    "authorized": lambda scope, _: scope.incident.authorized,
    "form": lambda scope, key: key in scope.incident.form,
    "going": lambda scope, _: scope.incident.going,
    "ruled": lambda scope, _: scope.incident.rulings,
    "inbound": lambda scope, _: scope.incident.at(Place.ENROUTE),
    "out": lambda scope, _: accounting.anyone_out(scope.turn, scope.incident),
    "ended": lambda scope, _: scope.incident.ending,
    "closed": lambda scope, _: not scope.incident.open,
    # The rest are about the member.
    "got": lambda scope, what: scope.got(what),
    "rung": lambda scope, _: scope.got("rung"),
    "answered": lambda scope, _: scope.responder.status,
    "go": lambda scope, _: scope.responder.told_to_go,
    "expected": lambda scope, _: scope.responder.expected_since,
    "counted": lambda scope, _: scope.member.group in dict(scope.incident.counted_teams(*OUT)),
    "place": lambda scope, place: scope.responder.place is Place(place),
    "turning": lambda scope, _: owed.turnaround(scope.incident, scope.member),
    "owes": lambda scope, _: owed.ack(scope.turn, scope.member, scope.incident),
    "reported": lambda scope, _: scope.incident.groups.get(scope.member.group, GroupState()).report,
}


def checked(fact: str) -> str:
    parts = _FACT.fullmatch(fact)
    if not parts or parts[2] not in FACTS:
        raise ValueError(f"'{fact}' is not a fact; use {listed(FACTS, 'or')}")
    return fact


def hold(facts: Iterable[str], scope: Scope) -> bool:
    return all(_holds(fact, scope) for fact in facts)


def _holds(fact: str, scope: Scope) -> bool:
    parts = _FACT.fullmatch(fact)
    assert parts
    negated, name, value, member, number = parts.groups("")
    if member:
        scope = replace(scope, member=scope.turn.roster.named(member))
    if number:
        scope = replace(scope, number=int(number))
    return bool(FACTS[name](scope, value)) != bool(negated)
