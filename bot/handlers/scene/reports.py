"""`radio`, `clue` and `position`. A report from the field is recorded even if part of it is unreadable."""

import re
from dataclasses import replace

from bot.handlers.core.permissions import DISPATCH
from bot.handlers.core.request import Request
from bot.handlers.scene import places
from bot.model.incident import Incident
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Priority
from bot.model.phrases import excerpt, fold, lines, sentences, stopped
from bot.model.refusal import Refused
from bot.model.scene import FieldTeam, Officer, Point, TeamState
from bot.protocol.core.turn import Turn
from bot.protocol.scene import comms, field_log, forms, geodesy, letters, officers, people, recall, teams

_TEAM = re.compile(r"(?:(?P<said>team) )?(?P<word>[a-z][a-z-]*)(?:(?P<mark> ?[:,])\s*|\s+|$)", re.IGNORECASE)
_ALL_WELL = ("", "ok", "okay", "check", "all well", "all ok", "all is well", "all good")
_RETURNING = re.compile(
    r"(?:(?:copy|ok|roger|we are|were|is) )*"
    r"(?:returning|(?:coming|heading) (?:back|in)|on (?:our|my) way (?:back|in))\b"
)
_LISTED = 15


def _own(request: Request) -> FieldTeam | None:
    return request.incident.scene.team_of(people.key_of(request.member))


def field_team(turn: Turn, member: Member) -> tuple[Incident, FieldTeam] | None:
    """The team that a member is out with. Their plain words are for base."""
    for incident in turn.world.open_incidents:
        team = incident.scene.team_of(people.key_of(member))
        if team and team.state is TeamState.FIELD:
            return incident, team
    return None


def acknowledge(request: Request) -> bool:
    """From the field, `ack` answers the recall or the radio check. False if they are on no field team."""
    if found := field_team(request.turn, request.member):
        incident, team = found
        word = "returning" if recall.unanswered(team) else "ok"
        radio(replace(request, verb="radio", text=f"team {team.letter}: {word}", target=incident))
    return found is not None


def _whose(request: Request) -> tuple[FieldTeam | None, str]:
    """The team that a report names, else the sender's own, and the rest of the words."""
    scene, text, own = request.incident.scene, places.words(request), _own(request)
    for team, plan in comms.charted(scene):
        if called := re.match(rf"{re.escape(plan.call_sign)}(?:\s*[:,]\s*|\s+|$)", text, re.IGNORECASE):
            return team, text[called.end() :]
    found = _TEAM.match(text)
    letter = letters.read(found["word"]) if found else None
    if not found or letter is None:
        return own, text
    rest = text[found.end() :]
    if (found["said"] and (letter in scene.teams or len(letter) == 1)) or (
        found["mark"] and letter in scene.teams
    ):
        return teams.named(scene, letter), rest
    # "A red glove" is a clue and no team, and "N 38 33" is a latitude.
    ordinary = (
        letter in "AI"
        and len(found["word"]) == 1
        and (request.verb == "clue" or (own and own.letter != letter))
    )
    if letter in scene.teams and not (ordinary and fold(rest) not in (*_ALL_WELL, "returning")):
        return scene.teams[letter], rest
    return own, text


def _admit(request: Request, team: FieldTeam | None) -> None:
    turn, incident, own = request.turn, request.incident, _own(request)
    relays = team and own and team.comms and team.comms.relay_team == own.letter
    if team and team is not own and not relays and not DISPATCH.allows(turn, request.member, incident):
        officers.require(turn, incident, request.member, f"report for {team}")


def for_another(request: Request) -> bool:
    """A forged text must not be able to mark another team as safe."""
    team = _whose(request)[0]
    _admit(request, team)
    return team is not _own(request)


def _position_in(request: Request, text: str) -> tuple[Point | None, Point | None, str, str]:
    """A position to trust, one to question, the words to keep, and why a position could not be read."""
    try:
        point, rest = places.find(request, text)
    except Refused as refusal:
        return None, None, text, f"It is not on the map: {refusal}"
    if point and places.doubtful(request, point):
        return None, point, text, ""
    return point, None, rest, ""


def _confirm(request: Request, team: FieldTeam | None, *said: str) -> None:
    if team is None or team.state is not TeamState.FIELD:
        request.reply(sentences(*said))
        return
    assert team.check_due
    text = sentences(*said, f"Next radio check {request.turn.clock(team.check_due)}.")
    if recall.unanswered(team):
        request.reply(
            lines(f"Team {team.letter} is RECALLED. Is it returning?", text), recall.returning(team)
        )
    else:
        request.reply(text)


def radio(request: Request) -> None:
    turn, incident = request.turn, request.incident
    team, text = _whose(request)
    if not request.text:
        _chart(request)
        return
    _admit(request, team)
    if (
        team is None
        and not officers.may(turn, incident, request.member, Officer.CO)
        and not DISPATCH.allows(turn, request.member, incident)
    ):
        # Base may have lost track of who is out, and the words may be urgent.
        field_log.record(turn, incident, None, text, None, request.at)
        request.reply("Logged and passed to base. I have you on no field team; if you are on one, tell base.")
        return
    if team is None:
        raise Refused(
            f"Say which team called, like /callout radio A {excerpt(text, 40)}."
            " /callout radio shows the chart."
        )
    point, far, words, fault = _position_in(request, text)
    returning = team.state is TeamState.FIELD and _RETURNING.match(fold(words))
    if returning:
        recall.answer(turn, incident, team)
    words = "" if fold(words) in _ALL_WELL else words
    field_log.record(turn, incident, team, words, point, request.at)
    _confirm(
        request,
        team,
        f"Team {team.letter} is returning."
        if returning
        else f"Logged for {team}: {stopped(excerpt(words)) or 'all well.'}",
        f"At {field_log.echo(incident.scene, point)}." if point else fault,
        "" if team.state is TeamState.FIELD else f"I have it as {team.state}, not in the field.",
    )
    if far:
        places.question(request, far, f"position team {team.letter}")


def _chart(request: Request) -> None:
    rows = [
        f"- Team {team.letter}: {comms.in_words(plan)}; {forms.team_standing(request.turn, team)}"
        for team, plan in comms.charted(request.incident.scene)
    ]
    request.reply(
        lines("Communications chart:", *rows, "To record a call: /callout radio TEAM TEXT.")
        if rows
        else "No team has a radio plan yet. The CO sets one with /callout task N radio."
    )


def clue(request: Request) -> None:
    turn, incident = request.turn, request.incident
    if not request.text:
        _clues(request)
        return
    if placing := re.fullmatch(r"(\d{1,4}) at (.+)", places.words(request), re.IGNORECASE):
        _place_clue(request, int(placing[1]), placing[2])
        return
    team, text = _whose(request)
    _admit(request, team)
    point, far, words, fault = _position_in(request, text)
    if not fold(words):
        raise Refused(
            "Say what was found, like /callout clue red glove at 17S QC 3404 7040. Nothing was logged."
        )
    report = field_log.record(turn, incident, team, words, point, request.at, clue=True)
    unplaced = sentences(fault, f"To put it on the map: /callout clue {report.clue} at POSITION.") * (not far)
    _confirm(
        request,
        team,
        f"Clue {report.clue} logged{f' for {team}' if team else ''}: {stopped(excerpt(words))}",
        f"At {field_log.echo(incident.scene, point)}." if point else unplaced,
        "" if request.member in officers.holding(turn, incident, Officer.OO) else "The OO is told.",
    )
    if far:
        places.question(request, far, f"clue {report.clue} at")


def _place_clue(request: Request, number: int, text: str) -> None:
    turn, incident, scene = request.turn, request.incident, request.incident.scene
    report = next((report for report in scene.reports if report.clue == number), None)
    if report is None:
        raise Refused(f"There is no clue {number}. /callout clue lists them.")
    own = _own(request)
    if report.by != request.member.name and not (own and own.letter == report.team):
        officers.require(turn, incident, request.member, "move another team's clue")
    point = places.required(request, text)[0]
    if places.doubtful(request, point):
        places.question(request, point, f"clue {number} at")
        return
    report.point = point
    news = f"Clue {number} is at {field_log.echo(scene, point)}."
    turn.log(incident, Kind.NOTE, news)
    turn.tell(officers.holding(turn, incident, Officer.OO), incident, news, priority=Priority.REMINDER)
    request.reply(news)


def _clues(request: Request) -> None:
    found = [report for report in request.incident.scene.reports if report.clue]
    rows = [
        sentences(
            f"{r.clue}. {request.turn.clock(r.at)} {f'team {r.team}' if r.team else r.by}:"
            f" {stopped(excerpt(r.text))}",
            geodesy.usng(r.point) if r.point else "",
        )
        for r in found[-_LISTED:]
    ]
    earlier = "The earlier ones are on /callout map." if found[_LISTED:] else ""
    request.reply(
        lines("Clues:", *rows, earlier) if rows else "No clue is logged. To log one: /callout clue TEXT."
    )


def position(request: Request) -> None:
    turn, incident = request.turn, request.incident
    team, text = _whose(request)
    _admit(request, team)
    point, words = places.required(request, text)
    echo = field_log.echo(incident.scene, point)
    if team is None:
        _own_position(request, point, words, echo)
    elif places.doubtful(request, point):
        field_log.record(
            turn, incident, team, sentences(stopped(words), f"In doubt: {echo}."), None, request.at
        )
        places.question(request, point, f"position team {team.letter}")
    else:
        field_log.record(turn, incident, team, words, point, request.at)
        _confirm(request, team, f"Team {team.letter} is at {echo}.")


def _own_position(request: Request, point: Point, words: str, echo: str) -> None:
    """From somebody on no team, who may be on the road or marking a place for the map."""
    turn, incident = request.turn, request.incident
    turn.log(incident, Kind.MOVEMENT, sentences(f"{request.member} is at {echo}.", words))
    place, buttons = f"{point.lat:.6f}, {point.lon:.6f}", []
    if officers.may(turn, incident, request.member, Officer.OO):
        buttons = [
            Button("Base is here", f"map base {place}"),
            Button("Last known position", f"map lkp {place}"),
        ]
        out = incident.scene.teams_in(TeamState.FIELD)[:6]
        buttons += [Button(f"Team {t.letter} is here", f"position team {t.letter} {place}") for t in out]
    request.reply(f"Logged: {echo}. You are on no field team, so it is not on the map.", *buttons)
