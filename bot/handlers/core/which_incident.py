"""Replies for a command whose incident is in doubt, or over."""

from bot.handlers.core.request import Request
from bot.model.incident import Incident
from bot.protocol.core.turn import Turn


def ask_which(request: Request, incidents: list[Incident]) -> None:
    choices = {str(i.number): request.again(i.heading, incident=i) for i in incidents}
    request.ask("Which incident is that for? It counts once you choose.", choices)


def over(turn: Turn, incident: Incident) -> str:
    when = f" at {turn.clock(incident.closed_at)}" if incident.closed_at else ""
    return f"That is over: {incident.name} closed{when}."
