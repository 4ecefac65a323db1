"""Reads a member's words in context: their team's vocabulary, the roster, and where they are."""

import re
from datetime import datetime

from bot.language import read_group, read_member, routine
from bot.model.conference import Vocabulary
from bot.model.incident import Place
from bot.model.members import Member
from bot.model.phrases import fold
from bot.model.readings import GroupReading, MemberReading
from bot.model.safety import Hints
from bot.model.writer import Writer
from bot.protocol.core.turn import Turn

_GOING = ("heading", "going", "driving", "rolling", "responding", "way", "en route")
_WHERE = re.compile(r"\b(?:heading|headed|(?:im|i am|were|we are) at)\b")
_ANYWAY = re.compile(
    r"\b(?:but|gonna|ill|will|going to) (?:(?!not |cant |wont )\w+ ){0,4}"
    r"(?:to base|(?:drive|head|come|swing) (?:over|by|out|up))\b"
)


def writer(turn: Turn, member: Member) -> Writer:
    """The team's words, the roster's names, and where this member was last known to be."""
    incidents = [*turn.world.out_on(member.id), *reversed(turn.world.incidents.values())]
    car = next((car for incident in incidents[:1] if (car := incident.car_of(member.id))), None)
    return Writer(
        vocabulary=_vocabulary(turn),
        name=frozenset(fold(member.name).split()),
        others=turn.roster.name_words,
        place=incidents[0].place_of(member.id) if incidents else Place.READY,
        ordered_home=car is not None and bool(car.turning_since or car.turned),
        eta=car.eta if car else None,
    )


def _vocabulary(turn: Turn) -> Vocabulary:
    """The team's words. While one search is open, to be bound for its place is to be bound for base."""
    words, opened = turn.conference.vocabulary, turn.world.open_incidents
    # A title's first part is who is missing, and the rest is where.
    places = [fold(part) for part in opened[0].title.split(",")[1:2]] if len(opened) == 1 else []
    bound = {
        f"{going} to {place}": f"{going} to base"
        for place in places
        for going in _GOING
        if 0 < len(place.split()) < 4
    }
    return words.model_copy(update={"means": bound | words.means}) if bound else words


def answer(turn: Turn, member: Member, text: str, at: datetime | None = None) -> MemberReading:
    return read_member(text, at or turn.local_now, writer(turn, member))


def report(turn: Turn, text: str, at: datetime | None = None) -> GroupReading:
    return read_group(text, at or turn.local_now, turn.conference.training, turn.conference.vocabulary)


def hints(turn: Turn, member: Member, text: str) -> Hints:
    names = (
        []
        if routine.only_agrees(text, turn.roster.name_words)
        else routine.names_in(text, turn.roster.name_words)
    )
    others = turn.roster.ids_named_in(re.sub(r"['\u2019]s\b", "", " ".join(names))) - {member.id}
    return Hints(
        others=sorted(others),
        of_a_trip=bool(routine.may_be_of_a_trip(text) or may_come_anyway(text) or _WHERE.search(fold(text))),
    )


def may_come_anyway(text: str) -> bool:
    """Whether words that are no yes still speak of a trip: "can't search, but bringing coffee to base"."""
    return _ANYWAY.search(fold(text)) is not None


def has_just_turned(turn: Turn, member: Member) -> bool:
    """Whether a member turned around too lately to be home, and so may have gone on to base instead."""
    for incident in turn.world.out_on(member.id):
        visits = incident.responders[member.id].visits[-2:]
        if [visit.place for visit in visits] == [Place.ENROUTE, Place.HOMEWARD]:
            return turn.written - visits[1].at < (visits[1].at - visits[0].at) / 2
    return False
