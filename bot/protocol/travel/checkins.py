"""Cars on the road: how they are named, the hourly check-in, and who is overdue."""

from bot.model.conference import Duty
from bot.model.incident import ROAD, Hunt, Incident, Place, Team
from bot.model.lifecycle import Step, advance
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Ladder, Message, Priority
from bot.model.phrases import listed, sentences
from bot.protocol.core import holders
from bot.protocol.core.coded_pages import coded
from bot.protocol.core.turn import Turn
from bot.protocol.duties import vacancies

ARRIVED = {
    Place.ENROUTE: Button("On scene", "onscene", when="when you arrive"),
    Place.HOMEWARD: Button("Home", "home", when="when you arrive"),
}
CHECK_IN = Button("Check in", "checkin")
HOMEWARD = Button("Homeward", "homeward", when="when you start home")


def names(turn: Turn, team: Team, *, phones: bool = False) -> str:
    return listed([m.with_phone if phones else m.name for m in turn.members(team.members)] + team.guests)


def reachable(turn: Turn, team: Team) -> bool:
    return any(turn.routes(member) for member in turn.members(team.members))


def describe(turn: Turn, team: Team) -> str:
    parts = [
        f"{names(turn, team)}: {'planned' if team.place is Place.READY else team.place}",
        f"leaving {turn.clock(team.etd)}" if team.place is Place.READY and team.etd else "",
        f"left {turn.clock(team.departed)}" if team.place in ROAD and team.departed else "",
        f"ETA {turn.clock(team.eta)}" if team.eta else "",
        "cannot be reached" if team.place in ROAD and not reachable(turn, team) else "",
        "OVERDUE" if team.overdue else "",
        "444 NOT ANSWERED" if team.turning_since else "",
    ]
    return ", ".join(part for part in parts if part)


def watchers(turn: Turn, incident: Incident, team: Team, *, alarm: bool = False) -> list[Member]:
    """The car's GDOs, and dispatch while it is open."""
    dispatch = (holders.all_dispatch if alarm else holders.dispatch)(turn, incident) if incident.open else []
    return holders.gdos_of(turn, incident, turn.members(team.members)) + dispatch


def heard(turn: Turn, incident: Incident, team: Team) -> None:
    """Start the clock again. Call whenever a car reports, moves or empties."""
    times = turn.conference.times
    was_overdue, team.overdue, team.heard_at = team.overdue, False, turn.now
    if team.eta and team.eta + times.eta_grace - times.checkin_grace <= turn.now:
        team.eta = None
    turn.met(incident, f"checkin/{team.id}")
    turn.clear_deadlines(incident, "checkin", "overdue", key=team.id)
    turn.stop(incident.topic("checkin", team.id))
    if was_overdue and team.members:
        turn.tell(
            watchers(turn, incident, team, alarm=True),
            incident,
            f"No longer overdue. {describe(turn, team)}.",
        )
    if team.place in ROAD and team.members:
        watch(turn, incident, team)


def watch(turn: Turn, incident: Incident, team: Team) -> None:
    times = turn.conference.times
    limit = (team.heard_at or turn.now) + times.checkin + times.checkin_grace
    limit = min(limit, team.eta + times.eta_grace) if team.eta else limit
    if limit - times.checkin_grace > turn.now:
        turn.set_deadline(incident, "checkin", team.id, limit - times.checkin_grace)
    turn.set_deadline(incident, "overdue", team.id, max(limit, turn.now))
    turn.expect(incident, f"checkin/{team.id}", f"Check-in from {turn.roster[team.members[0]]}'s car", limit)


def prompt(turn: Turn, incident: Incident, key: str) -> None:
    team = incident.teams[int(key)]
    # A car that is being chased with a 444 needs no second reason to answer.
    if team.turning_since:
        return
    why = f"Your ETA was {turn.clock(team.eta)}." if team.eta and team.eta <= turn.now else ""
    text = sentences(
        "Check in, please: is all well?", why, "One of you is enough." if len(team.members) > 1 else ""
    )
    buttons, topic = (CHECK_IN, ARRIVED[team.place]), incident.topic("checkin", team.id)
    turn.tell(turn.members(team.members), incident, text, *buttons, priority=Priority.REMINDER, topic=topic)


def overdue(turn: Turn, incident: Incident, key: str) -> None:
    team = incident.teams[int(key)]
    first, team.overdue = not team.overdue, True
    text = sentences(
        f"OVERDUE: {names(turn, team, phones=True)}, {team.place}.",
        f"Last heard {turn.clock(team.heard_at)}." if team.heard_at else "",
        f"ETA was {turn.clock(team.eta)}." if team.eta else "",
    )
    turn.log(incident, Kind.DEADLINE, text)
    if not incident.open:
        reopen(turn, incident, text)
    lead = turn.roster[team.members[0]]
    advice = f"Ring them, then record it: /callout checkin for {lead}."
    ladder = Ladder.EVERY_TEXT if first else Ladder.FIRST
    topic = incident.topic("checkin", team.id)
    people = [
        member for member in watchers(turn, incident, team, alarm=True) if member.id not in team.members
    ]
    turn.tell(people, incident, f"{text} {advice}", priority=Priority.ROLE, ladder=ladder, topic=topic)
    if not team.turning_since:
        message = coded(
            turn,
            incident,
            "553",
            "You are overdue. Answer or call now.",
            buttons=(CHECK_IN, ARRIVED[team.place]),
        )
        ladder = Ladder.EVERY if first else Ladder.FIRST
        members = turn.members(team.members)
        turn.page(
            members,
            message,
            incident=incident,
            code="553",
            priority=Priority.ROLE,
            ladder=ladder,
            topic=topic,
        )
    turn.set_deadline(incident, "overdue", team.id, turn.now + turn.conference.times.overdue_repeat)


def reopen(turn: Turn, incident: Incident, why: str, *, page_ao: bool = True) -> None:
    """Dispatch stays open, or reopens, while anyone is unaccounted for."""
    advance(incident, Step.REOPEN)
    incident.closed_at, incident.cancelled = None, False
    for state in incident.groups.values():
        state.accepted_homeward = False
    turn.clear_deadlines(incident, "archive")
    text = f"Dispatch has reopened. {why}"
    turn.log(incident, Kind.DECISION, text)
    turn.post(Message(text), incident)
    turn.tell(holders.all_dispatch(turn, incident), incident, text)
    # Whoever ran dispatch may be asleep by now.
    if page_ao:
        vacancies.start(turn, incident, Duty.AO, Hunt(since=turn.now, reason=text, relief=True))
