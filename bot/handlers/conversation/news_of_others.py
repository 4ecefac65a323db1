"""A GDO's or an officer's plain words about somebody else. They never move their sender."""

import re
from dataclasses import replace
from typing import NamedTuple

from bot.handlers.core import context
from bot.handlers.core.permissions import OFFICER_OR_GDO
from bot.language import read_distress, read_member, read_news
from bot.language.subjects import Told, split_subject
from bot.model.incident import OUT, Incident, Place
from bot.model.members import Member
from bot.model.phrases import fold, listed
from bot.model.readings import Distress, Move, Status
from bot.model.writer import Writer
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn

# It is about the writer too, or only supposed or asked, or leaves somebody out.
_NO_REPORT = re.compile(
    r"\b(?:i|im|ive|me|myself|us|we|(?:should|must) (?:be \w+ by now|have)|except|other \d)\b"
    r"|(?:home|base|there|left) yet$"
)
_PLACES = {
    Move.LEAVING: "on the way to base",
    Move.ARRIVED: "at base",
    Move.HOMEWARD: "on the way home",
    Move.HOME: "home",
    Move.CHECK_IN: "still on the road, and all is well",
}
_TIMED = (Move.LEAVING, Move.HOMEWARD, Move.CHECK_IN)
_SOME = re.compile(r"\b(?:first|second|\d+|one|two|three|four|five|six|seven|eight|nine|ten)\b")
_ANSWERS = {Status.YES: "can go", Status.NO: "cannot go", Status.MAYBE: "is a maybe"}


class Report(NamedTuple):
    """The command that some news amounts to."""

    verb: str
    text: str
    # What it would be offered as. Empty if it is sure enough to carry out.
    guess: str = ""
    # The member whom it is about.
    about: int | None = None
    # The search that its guess names.
    number: int | None = None


def read(turn: Turn, member: Member, text: str, number: int | None) -> Report | None:
    """`number` is the search that the message was marked for, if any."""
    incidents = turn.world.incidents.values()
    if "?" in text or not any(OFFICER_OR_GDO.allows(turn, member, incident) for incident in incidents):
        return None
    writer = context.writer(turn, member)
    told = split_subject(
        text,
        writer,
        lambda word: bool(
            not word.isdecimal() and (turn.conference.group(word) or turn.roster.matching(word))
        ),
    )
    # From someone who is out, a bare "turning around" is about themselves.
    if told is None and _counted_place(turn, member.group)[1] and not turn.world.out_on(member.id):
        told = (
            Told([], team=True, subject="", news=text) if re.search(r"\b(?:turn|head)", fold(text)) else None
        )
    if told is None or _NO_REPORT.search(fold(told.news)) or read_distress(text) >= Distress.EMERGENCY:
        return None
    groups = [group.name for word in told.names if (group := turn.conference.group(word))]
    if told.names and not groups:
        return _of_members(turn, member, told)
    is_gdo = any(holders.is_gdo(turn, incident, member) for incident in incidents)
    if not (groups or is_gdo) or context.report(turn, text).counts:
        return None
    return _of_a_team(turn, groups[0] if groups else member.group, told, writer, text, ask=number is None)


def _counted_place(turn: Turn, group: str) -> tuple[Place, bool]:
    """Where a group's counted team is, and whether it has been told to turn around."""
    teams = [
        team for i in turn.world.incidents.values() if group in i.groups for team in i.groups[group].counted
    ]
    place = next((team.place for team in teams if team.place in OUT), Place.READY)
    return place, any(team.turning_since for team in teams)


def _of_a_team(turn: Turn, group: str, told: Told, writer: Writer, text: str, *, ask: bool) -> Report | None:
    place, turning = _counted_place(turn, group)
    said = fold(text).split()
    news = read_news(told.news, turn.local_now, replace(writer, place=Place.READY))
    # Another car may be leaving while the first is on the road.
    if news.move is not Move.LEAVING or place is Place.HOMEWARD or "still" in said:
        news = read_news(told.news, turn.local_now, replace(writer, place=place, ordered_home=turning))
    if news.move is None or news.move not in _PLACES:
        return None
    search = _which_search(turn, group) if ask and news.move is not Move.LEAVING else None
    which = f" for {search.heading}" if search else ""
    guess = "" if news.sure and not which else f"{group}'s team{which} is {_PLACES[news.move]}"
    # The command reads names and numbers from a departure, and from news of only some of them.
    some = _SOME.search(fold(told.subject)) and "all" not in fold(told.subject).split()
    whole = news.move in _TIMED or not news.sure
    words = text if news.move is Move.LEAVING or some else told.news if whole else ""
    return Report(news.move, f"for {group} {words}".strip(), guess, number=search.number if search else None)


def _which_search(turn: Turn, group: str) -> Incident | None:
    """The one search where a group has a tracked team, if the words could be of its team on another."""
    sent = [i for i in turn.world.incidents.values() if group in i.groups and i.groups[group].report]
    tracked = [one for one in sent if one.groups[group].counted or one.groups[group].waiting]
    return tracked[0] if sent[1:] and len(tracked) == 1 else None


def _of_members(turn: Turn, sender: Member, told: Told) -> Report | None:
    whole = turn.roster.matching(" ".join(told.names))
    found = [whole] if len(whole) == 1 else [turn.roster.matching(name) for name in told.names]
    if any(len(matches) != 1 or matches[0] == sender for matches in found):
        return None
    first, *others = dict.fromkeys(matches[0] for matches in found)
    writer, who = context.writer(turn, first), listed([first, *others])
    news = read_news(told.news, turn.local_now, writer)
    if (
        news.move
        and news.move in _PLACES
        and ((writer.place in OUT and news.sure) or news.move is not Move.CHECK_IN)
    ):
        party = f" with {listed(others)}" if others else ""
        words = told.news if news.move in _TIMED else ""
        guess = "" if news.sure else f"{who} {'are' if others else 'is'} {_PLACES[news.move]}"
        return Report(news.move, f"for {first}{party}, {words}".rstrip(", "), guess, first.id)
    status = read_member(told.news, turn.local_now, writer).status
    if status in _ANSWERS and not others and writer.place is Place.READY:
        return Report("avail", f"for {first} {told.news}", f"{first} {_ANSWERS[status]}", first.id)
    return None
