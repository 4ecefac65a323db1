"""`clue` and `position`. A report from the field is recorded even if part of it is unreadable."""

import re

from bot.handlers.core.request import Request
from bot.handlers.scene import places, vouching
from bot.language.radio import is_all_well
from bot.model import letters
from bot.model.log import Kind
from bot.model.messages import Button, Priority
from bot.model.phrases import excerpt, fold, lines, sentences, stopped
from bot.model.refusal import Refused
from bot.model.scene import Contact, FieldReport, FieldTeam, Officer, Point, TeamState
from bot.protocol.scene import checks, comms, field_log, geodesy, officers, teams

_TEAM = re.compile(r"(?:(?P<said>team) )?(?P<word>[a-z][a-z-]*)(?:(?P<mark> ?[:,])\s*|\s+|$)", re.IGNORECASE)
_LISTED = 15


def _whose(request: Request) -> tuple[FieldTeam | None, str]:
    """The team that a report names, else the sender's own, and the rest of the words."""
    scene, text, own = request.incident.scene, places.words(request), vouching.own_team(request)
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
    if letter in scene.teams and not (ordinary and not is_all_well(rest)):
        return scene.teams[letter], rest
    return own, text


def for_another(request: Request) -> bool:
    """Whether the report is for a team other than the sender's, and so must be confirmed if texted."""
    return vouching.needs_confirming(request, [_whose(request)[0]])


def _record(
    request: Request, team: FieldTeam | None, words: str, point: Point | None, *, clue: bool = False
) -> FieldReport:
    """Log a clue or a position. It is contact only if it comes from the team itself."""
    request.recording()
    contact = Contact.HEARD if team in (None, vouching.own_team(request)) else Contact.UNCONFIRMED
    at = vouching.written(request)
    return field_log.record(request.turn, request.incident, team, words, point, at, contact, clue=clue)


def _confirm(request: Request, team: FieldTeam | None, *said: str, may_ask: bool = True) -> None:
    """Reply with where the team's timers stand, and ask an officer whether an overdue team was heard."""
    if team is None or team.state is not TeamState.FIELD:
        request.reply(sentences(*said))
    elif team is vouching.own_team(request):
        fresh = not field_log.is_late(request.turn, vouching.written(request))
        reminder, buttons = vouching.recall_reminder(team)
        text = sentences(*said, vouching.standing(request, team, contact=fresh))
        request.reply(lines(reminder, text), *buttons)
    elif may_ask and checks.overdue(request.turn, team):
        request.reply(sentences(*said, vouching.standing(request, team, contact=False)))
        vouching.ask_if_heard(request, [team])
    else:
        advice = f"If the team itself gave you this, count it as contact: /callout radio {team.letter} heard."
        text = sentences(*said, vouching.standing(request, team, contact=True), advice)
        request.reply(text, checks.heard_button(team))


def clue(request: Request) -> None:
    turn, incident = request.turn, request.incident
    if not request.text:
        _clues(request)
        return
    if placing := re.fullmatch(r"(\d{1,4}) at (.+)", places.words(request), re.IGNORECASE):
        _place_clue(request, int(placing[1]), placing[2])
        return
    team, text = _whose(request)
    vouching.admit(request, team)
    point, far, words, fault = places.in_report(request, text)
    if not fold(words):
        raise Refused(
            "Say what was found, like /callout clue red glove at 17S QC 3404 7040. Nothing was logged."
        )
    report = _record(request, team, words, point, clue=True)
    unplaced = sentences(fault, f"To put it on the map: /callout clue {report.clue} at POSITION.") * (not far)
    _confirm(
        request,
        team,
        f"Clue {report.clue} logged{f' for {team}' if team else ''}: {stopped(excerpt(words))}",
        f"At {field_log.echo(incident.scene, point)}." if point else unplaced,
        officers.telling(turn, incident, Officer.OO),
        may_ask=not far,
    )
    if far:
        places.question(request, far, f"clue {report.clue} at")


def _place_clue(request: Request, number: int, text: str) -> None:
    turn, incident, scene = request.turn, request.incident, request.incident.scene
    report = next((report for report in scene.reports if report.clue == number), None)
    if report is None:
        raise Refused(f"There is no clue {number}. /callout clue lists them.")
    own = vouching.own_team(request)
    if report.by != request.member.name and not (own and own.letter == report.team):
        officers.require(turn, incident, request.member, "move another team's clue")
    point = places.required(request, text)[0]
    if places.doubtful(request, point):
        places.question(request, point, f"clue {number} at")
        return
    request.recording()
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
    incident = request.incident
    team, text = _whose(request)
    vouching.admit(request, team)
    point, words = places.required(request, text)
    echo = field_log.echo(incident.scene, point)
    if team is None:
        _own_position(request, point, words, echo)
    elif places.doubtful(request, point):
        _record(request, team, sentences(stopped(words), f"In doubt: {echo}."), None)
        places.question(request, point, f"position team {team.letter}")
    else:
        _record(request, team, words, point)
        _confirm(request, team, f"Team {team.letter} is at {echo}.")


def _own_position(request: Request, point: Point, words: str, echo: str) -> None:
    """Log the position of somebody on no team, and offer an officer ways to put it on the map."""
    turn, incident = request.turn, request.incident
    incident.responder(
        request.member.id
    ).position = f"{geodesy.usng(point)} ({geodesy.degrees(point)}) at {turn.clock(turn.written)}"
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
