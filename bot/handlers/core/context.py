"""Reads a member's words in context: their team's vocabulary, the roster, and where they are."""

from datetime import datetime

from bot.language import read_group, read_member
from bot.model.incident import Place
from bot.model.members import Member
from bot.model.phrases import fold
from bot.model.readings import GroupReading, MemberReading
from bot.model.writer import Writer
from bot.protocol.core.turn import Turn


def writer(turn: Turn, member: Member) -> Writer:
    """The team's words, the roster's names, and where this member was last known to be."""
    incidents = [*turn.world.out_on(member.id), *reversed(turn.world.incidents.values())]
    car = next((car for incident in incidents[:1] if (car := incident.car_of(member.id))), None)
    return Writer(
        vocabulary=turn.conference.vocabulary,
        name=frozenset(fold(member.name).split()),
        others=turn.roster.name_words,
        place=incidents[0].place_of(member.id) if incidents else Place.READY,
        ordered_home=car is not None and bool(car.turning_since or car.turned),
        eta=car.eta if car else None,
    )


def answer(turn: Turn, member: Member, text: str, at: datetime | None = None) -> MemberReading:
    return read_member(text, at or turn.local_now, writer(turn, member))


def report(turn: Turn, text: str, at: datetime | None = None) -> GroupReading:
    return read_group(text, at or turn.local_now, turn.conference.training, turn.conference.vocabulary)
