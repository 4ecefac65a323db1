"""One incident's board, panel by panel."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from markupsafe import Markup

from bot.model.conference import Duty
from bot.model.incident import OUT, Car, Incident, Obligation, Phase, Place
from bot.model.log import Attempt, Entry, Kind
from bot.model.members import Member
from bot.model.messages import Topic
from bot.model.phrases import excerpt, listed
from bot.model.readings import Status
from bot.model.safety import AttentionItem
from bot.outbox.attempts import attempts
from bot.protocol.callout import go, group_reports
from bot.protocol.contact import reach
from bot.protocol.contact.reach import Reach
from bot.protocol.core import holders, who_is_paged
from bot.protocol.core.coded_pages import ending_in_words
from bot.protocol.core.turn import Turn
from bot.protocol.safety import accounting, emergencies
from bot.protocol.safety.accounting import Unaccounted, Why
from bot.protocol.travel import checkins, equipment_requests
from bot.protocol.views import board
from bot.store import log
from bot.store.database import Database
from bot.web import site
from bot.web.board import chart
from bot.web.board.sight import Sight

PANELS = (
    *("emergencies", "head", "attention", "unaccounted", "alarms", "duties", "owed"),
    *("reach", "groups", "chart", "teams", "log", "details"),
)
LOG_LINES = 40
_IN_NO_CAR = (Why.EXPECTED, Why.COUNTED, Why.UNPLACED)


class History(NamedTuple):
    """What the board needs that is not in the state."""

    attempts: list[Attempt]
    entries: list[Entry]


async def read_history(database: Database, incident: Incident) -> History:
    async with database.transaction(write=False) as connection:
        tried = await attempts(connection, (incident.topic(Topic.CALLOUT),))
        entries = await log.read(connection, incident.id, LOG_LINES * 5)
    said: list[Entry] = []
    for entry in entries:
        # Pages outnumber everything else. Only codes are shown, and once for all who got one together.
        if said and entry.kind is Kind.PAGE and replace(entry, to=said[-1].to) == said[-1]:
            said[-1] = replace(entry, to=f"{said[-1].to}, {entry.to}")
        elif entry.kind is not Kind.PAGE or entry.text[:3].isdigit():
            said.append(entry)
    return History(tried, said[-LOG_LINES:])


class Standing(NamedTuple):
    word: str
    tone: str
    why: str


class Owed(NamedTuple):
    label: str
    due: datetime


@dataclass
class Board:
    turn: Turn
    incident: Incident
    history: History
    _parts: dict[tuple[str, str | None, Sight], str] = field(default_factory=dict)

    def panels(self, sight: Sight) -> dict[str, Markup]:
        """The HTML of each panel, by the id of its element. One with nothing to say is empty."""
        values = {"board": self, "turn": self.turn, "incident": self.incident, "sight": sight}
        rules = {
            "cars": checkins,
            "reports": group_reports,
            "excerpt": excerpt,
            "Place": Place,
            "Reach": Reach,
        }
        macros = site.templates.get_template("board/panels.html").make_module(values | rules)
        return {f"board-{name}": getattr(macros, name)().strip() for name in PANELS}

    def once(self, part: str, group: str | None, sight: Sight, caller: Callable[[Sight], str]) -> str:
        """Draw a part about one group, cached. The other groups' GDOs share the plain view of it."""
        key = part, group, sight if sight.officer or sight.group == group else Sight()
        if key not in self._parts:
            self._parts[key] = caller(key[2])
        return self._parts[key]

    @property
    def level_name(self) -> str:
        callouts = [state.callout for state in self.incident.groups.values() if state.callout]
        highest = max(callouts, key=lambda callout: callout.level, default=None)
        return who_is_paged.level_name(self.turn, highest) if highest else "Alert"

    @property
    def standing(self) -> Standing:
        turn, incident = self.turn, self.incident
        if not incident.open:
            return Standing(
                "CANCELLED" if incident.cancelled else "CLOSED", "", board.standing(turn, incident)
            )
        if incident.phase is Phase.HOLDING:
            return Standing("KEEP COMING", "good", ending_in_words(turn, incident))
        if incident.phase is Phase.ENDED:
            return Standing("DO NOT SET OUT", "warn", ending_in_words(turn, incident))
        if incident.level is None:
            return Standing("NO LEVEL", "warn", "The AO sets it")
        if not who_is_paged.any_sending(turn, incident):
            return Standing("STAND BY", "", "Nobody is being sent")
        if lacking := go.missing(turn, incident):
            return Standing("WAIT", "warn", f"Needs {listed(lacking)}")
        return Standing("GO", "good", "Cleared to respond")

    @cached_property
    def emergencies(self) -> list[emergencies.Alarm]:
        """This incident's open ones and those from members on no search, with the untaken first."""
        ours = [
            alarm
            for alarm in emergencies.open_alarms(self.turn)
            if alarm.incident is None or alarm.incident.id == self.incident.id
        ]
        return sorted(ours, key=lambda alarm: not alarm.emergency.ringing)

    @property
    def attention(self) -> list[AttentionItem]:
        return sorted(self.incident.attention, key=lambda item: (not item.urgent, item.number))

    @cached_property
    def unaccounted(self) -> list[Unaccounted]:
        """Everyone who may be out. Only when this is empty may a panel say that nobody is."""
        return accounting.unaccounted(self.turn, self.incident)

    @cached_property
    def in_no_car(self) -> dict[Why, list[Unaccounted]]:
        """Those who may be out and whom the list of cars does not show, by reason."""
        found = {why: [one for one in self.unaccounted if one.why is why] for why in _IN_NO_CAR}
        return {why: people for why, people in found.items() if people}

    @property
    def disaster(self) -> bool:
        return self.incident.open and go.disaster(self.turn, self.incident)

    @property
    def duties(self) -> list[tuple[Duty, Member | None]]:
        usual = (Duty.AO, Duty.IC, Duty.DS, Duty.CDO)
        shown = [d for d in Duty if d in usual or d in self.incident.duties or d in self.incident.hunts]
        return [(duty, holders.holder(self.turn, self.incident, duty)) for duty in shown]

    def stand_in(self, duty: Duty) -> Member | None:
        return next(iter(holders.acting(self.turn, self.incident, duty)), None)

    def gdo(self, group: str) -> list[Member]:
        return holders.gdo_of(self.turn, self.incident, group)

    @cached_property
    def owed(self) -> list[Owed]:
        """What is owed, soonest first. What several groups owe at once is one line, to save room."""
        alike: dict[tuple[datetime, str], list[tuple[str, Obligation]]] = {}
        for mark in sorted((mark for mark in self.incident.marks if mark.open), key=lambda mark: mark.due):
            group = mark.key.partition("/")[2]
            what = mark.label.removeprefix(f"{group}'s ")
            alike.setdefault((mark.due, what), []).append((group, mark))
        return [
            Owed(f"{what.capitalize()}: {', '.join(group for group, _ in marks)}", due)
            if len(marks) > 1 and what != marks[0][1].label
            else Owed(marks[0][1].label, due)
            for (due, what), marks in alike.items()
        ]

    @property
    def requests(self) -> list[str]:
        wanted = equipment_requests.unfilled(self.incident).values() if self.incident.responding else ()
        return [
            request.text
            + (f" (with {listed(self.turn.members(request.couriers))})" if request.couriers else "")
            for request in wanted
        ]

    @cached_property
    def counts(self) -> dict[str, Counter[str]]:
        return {
            group: Counter(board.counts(self.turn, self.incident, group)) for group in self.incident.groups
        }

    @cached_property
    def total(self) -> Counter[str]:
        return sum(self.counts.values(), Counter())

    @cached_property
    def bars(self) -> list[chart.Bar]:
        return chart.bars(self.turn, self.incident)

    @cached_property
    def teams(self) -> dict[Place, list[Car]]:
        """The cars by place: those in trouble first, then by ETA."""

        def order(team: Car) -> tuple[bool, bool, datetime]:
            return not (team.overdue or team.turning_since), team.eta is None, team.eta or self.turn.now

        places = (*OUT, Place.READY, Place.HOME)
        return {
            place: teams for place in places if (teams := sorted(self.incident.cars_at(place), key=order))
        }

    def heads(self, place: Place) -> int:
        return sum(len(team.members) + len(team.guests) for team in self.teams[place])

    @property
    def inbound(self) -> list[Car]:
        """Cars that are still driving to a search that no longer wants them."""
        over = not self.incident.responding
        return [team for team in self.teams.get(Place.ENROUTE, []) if over or team.turning_since]

    @property
    def overdue(self) -> list[Car]:
        return [team for team in self.incident.cars_at(*OUT) if team.overdue]

    @cached_property
    def reach(self) -> dict[Reach, list[tuple[Member, str]]]:
        """Everyone paged, under how far their page got, with the routes or the reason."""
        outcomes = {
            key: reach.outcome(theirs) for key, theirs in reach.by_member(self.history.attempts).items()
        }
        for key, responder in self.incident.responders.items():
            if key in outcomes and (responder.status or responder.place is not Place.READY):
                outcomes[key] = Reach.ANSWERED, ""
        # A later page, such as a 444, may fail for someone who answered the first.
        outcomes |= {key: (Reach.UNREACHED, reason) for key, reason in self.incident.unreached.items()}
        found: dict[Reach, list[tuple[Member, str]]] = {how_far: [] for how_far in Reach}
        for key, (how_far, detail) in outcomes.items():
            found[how_far].append((self.turn.roster[key], detail))
        return found

    @cached_property
    def silent(self) -> dict[str, list[Member]]:
        found: dict[str, list[Member]] = {}
        for how_far in (Reach.QUEUED, Reach.SENT, Reach.DELIVERED):
            for member, _ in self.reach[how_far]:
                found.setdefault(member.group, []).append(member)
        return found

    @cached_property
    def answers(self) -> dict[str, list[str]]:
        """Members' own words, by group, with the available first."""
        spoke = {key: one for key, one in self.incident.responders.items() if one.status or one.note}
        found: dict[str, list[str]] = {}
        for key in sorted(spoke, key=lambda key: list(Status).index(spoke[key].status or Status.UNCLEAR)):
            member = self.turn.roster[key]
            found.setdefault(member.group, []).append(
                group_reports.answer_line(self.turn, member, spoke[key])
            )
        return found


def clock(turn: Turn, *, running: bool = True) -> dict[str, object]:
    """The server's time and offset for static/live.js, since a wall display's own are often wrong."""
    offset = turn.local_now.utcoffset()
    return {
        "now": turn.now.timestamp(),
        "offset": offset.total_seconds() if offset else 0,
        "running": running,
    }
