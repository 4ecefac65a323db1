"""Who may report for a team, when they wrote, and asking whether the team itself was heard."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime

from bot.handlers.core.permissions import DISPATCH
from bot.handlers.core.request import Request
from bot.model.messages import Button
from bot.model.phrases import listed, sentences
from bot.model.scene import FieldTeam, TeamState
from bot.model.world import Choice
from bot.protocol.scene import alarms, officers, people, recall

# The field in which a held report keeps its time of writing until its sender answers.
_WRITTEN = "written"
_MOST_CHOICES = 6


def own_team(request: Request) -> FieldTeam | None:
    return request.incident.scene.team_of(people.key_of(request.member))


def may_report(request: Request, team: FieldTeam) -> bool:
    """Whether the sender is on the team or its relay, is an officer at base, or is dispatch."""
    turn, incident, own = request.turn, request.incident, own_team(request)
    if own and (team is own or (team.comms and team.comms.relay_team == own.letter)):
        return True
    return DISPATCH.allows(turn, request.member, incident) or officers.may(turn, incident, request.member)


def admit(request: Request, team: FieldTeam | None) -> None:
    """Refuse a sender who may not report for the team."""
    if team and not may_report(request, team):
        officers.require(request.turn, request.incident, request.member, f"report for {team}")


def needs_confirming(request: Request, named: Sequence[FieldTeam | None]) -> bool:
    """Whether a report is for any team but the sender's own, which a forged text must not mark as safe.

    The request is stamped with its time of writing, so that confirming it does not make it newer.
    """
    for team in named:
        admit(request, team)
    request.fields = {_WRITTEN: written(request).isoformat()}
    return any(team is not own_team(request) for team in named)


def written(request: Request) -> datetime:
    """When the report was written, however long it took to arrive or to be confirmed."""
    at = min(request.at, request.turn.local_now)
    with suppress(KeyError, ValueError, TypeError):
        at = min(at, datetime.fromisoformat((request.fields or {})[_WRITTEN]))
    return at.astimezone(request.turn.conference.zone)


def standing(request: Request, team: FieldTeam, *, contact: bool) -> str:
    """Where a team's timers stand after a report. Unless it was fresh `contact`, when it was last heard."""
    turn = request.turn
    if team.state is not TeamState.FIELD:
        return f"I have it as {team.state}, not in the field."
    assert team.check_due
    due, number = turn.clock(team.check_due), request.incident.scene.last_task(team).number
    if team.chased:
        check = f"It has MISSED its {due} check, and the alarm stands."
    elif team.check_due <= turn.now:
        check = f"Its {due} radio check is still owed."
    else:
        check = f"Next radio check {due}."
    return sentences(
        "" if contact else alarms.last_known(turn, request.incident, team),
        check,
        f"It was due back at {turn.clock(team.back_by)}, and is chased until it is in or has a new time:"
        f" /callout task {number} back by TIME."
        if team.back_by and team.back_by <= turn.now
        else "",
    )


def recall_reminder(team: FieldTeam, *, alone: bool = True) -> tuple[str, list[Button]]:
    """The question and the button for a team that has been heard, but has not answered its recall."""
    if team.state is not TeamState.FIELD or not recall.unanswered(team):
        return "", []
    button = recall.returning(team) if alone else recall.returning(team, f"{team.letter} is returning")
    return f"Team {team.letter} is RECALLED. Is it returning?", [button]


def ask_if_heard(request: Request, teams: Sequence[FieldTeam]) -> None:
    """Ask whether these teams spoke for themselves. The answer counts from when the report was written."""

    def choice(label: str, some: Sequence[FieldTeam], words: str) -> Choice:
        return Choice(
            label=label,
            text=f"/callout radio {', '.join(map(str, some))} {words}",
            member=request.member.id,
            incident=request.incident.id,
            fields={_WRITTEN: written(request).isoformat()},
            confirmed=request.confirmed,
        )

    choices = [choice("Heard from them", teams, "heard"), choice("Not heard", teams, "not heard")]
    if teams[1:]:
        choices += [choice(f"Only {team}", [team], "heard") for team in teams[:_MOST_CHOICES]]
    request.ask(
        f"Did you hear from {listed(teams)} just then? Until you say so, it does not count as contact.",
        {str(number): one for number, one in enumerate(choices, 1)},
    )
