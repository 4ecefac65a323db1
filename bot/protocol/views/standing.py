"""How single members, cars, groups and field teams stand, for the reply to an `undo`."""

from bot.model.incident import OUT, Incident, Place
from bot.protocol.callout import group_reports
from bot.protocol.core.turn import Turn
from bot.protocol.safety.accounting import describe_counted
from bot.protocol.scene import forms
from bot.protocol.travel import checkins


def of_parts(turn: Turn, incident: Incident, parts: list[tuple[str, str]]) -> list[str]:
    """A sentence for each of these entries in the incident's state, with no repeats."""
    said = []
    for table, key in parts:
        if table == "responders":
            said.append(_member(turn, incident, int(key)))
        elif table == "teams" and (car := incident.teams.get(int(key))) and car.members and car.place in OUT:
            said.append(checkins.describe(turn, car))
        elif table == "groups" and (state := incident.groups.get(key)):
            said += [describe_counted(turn, key, team) for team in state.counted]
            said += [
                f"{key} reports {group_reports.describe(turn, state.report)}"
                if state.report
                else f"{key} has no report"
            ]
        elif table == "scene/teams" and (team := incident.scene.teams.get(key)):
            said.append(f"Team {key}: {forms.team_standing(turn, team)}")
    return [f"{sentence}." for sentence in dict.fromkeys(said)]


def _member(turn: Turn, incident: Incident, member_id: int) -> str:
    member, responder, car = turn.roster[member_id], incident.responder(member_id), incident.car_of(member_id)
    if responder.place is Place.HOME and responder.visits:
        return f"{member} was last reported home at {turn.clock(responder.visits[-1].at)}"
    if car and car.place is not Place.READY:
        return checkins.describe(turn, car)
    if responder.expected_since:
        return f"{member} had GO, and may be driving"
    return f"{member}: {group_reports.answer_in_words(turn, responder)}"
