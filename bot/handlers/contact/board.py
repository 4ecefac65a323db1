"""`/board` and `reach`."""

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.options import group_named
from bot.handlers.core.permissions import OFFICER, OFFICER_OR_GDO
from bot.handlers.core.request import Request
from bot.model.incident import Incident
from bot.model.log import Attempt, AttemptsLookup
from bot.model.messages import Topic
from bot.model.phrases import lines, listed, span
from bot.model.refusal import Refused
from bot.protocol.contact import reach
from bot.protocol.core import holders, web_links
from bot.protocol.core.turn import Turn
from bot.protocol.views import board


def show_board(request: Request) -> None:
    turn, text = request.turn, request.text
    if text.isdecimal() and len(text) == 1:
        request.target, text = turn.world.numbered(int(text)), ""
    group = group_named(turn, text) if text else None
    incidents = (
        [request.target]
        if request.target
        else turn.world.open_incidents or list(turn.world.incidents.values())[-1:]
    )
    if not incidents:
        request.reply("No incident is open.")
    for incident in incidents:
        request.target = incident
        if group:
            request.reply(_one_group(request, incident, group))
        elif url := web_links.make(turn, "board", incident, request.member):
            lead = f"Your own live board, good for {span(web_links.LASTS)}:"
            request.reply_with_link(lines(_with_details(turn, incident), lead), url)
        else:
            request.reply(_with_details(turn, incident))


def _with_details(turn: Turn, incident: Incident) -> str:
    """The board, with the details and last update that a text may have cut short."""
    details = f"Details: {incident.details}" if incident.details.rstrip(".") != incident.title else ""
    return lines(
        board.full(turn, incident), details, f"Last update: {incident.update}" if incident.update else ""
    )


def _one_group(request: Request, incident: Incident, group: str) -> str:
    # It quotes members' own words, which may say why they cannot come.
    if not OFFICER_OR_GDO.allows(request.turn, request.member, incident):
        raise Refused(OFFICER_OR_GDO.refusal(request.turn, incident, "see a group's answers"))
    return lines(f"{group} on {incident.name}", *board.for_group(request.turn, incident, group))


def show_reach(request: Request) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    own = None if OFFICER.allows(turn, member, incident) else member.group
    group = group_named(turn, request.text) if request.text else own

    def show(attempts: list[Attempt]) -> None:
        theirs = [a for a in attempts if a.member and group in (None, turn.roster[a.member].group)]
        away = [m for m in turn.roster if holders.away(turn, m) and group in (None, m.group)]
        request.reply(
            lines(
                f"Reach of the callout{f' in {group}' if group else ''}:",
                *reach.describe(turn, theirs) or ["Nobody has been paged."],
                f"Away, so not paged: {listed(away)}." if away else "",
            )
        )

    turn.lookups.append(AttemptsLookup((incident.topic(Topic.CALLOUT),), 0, show))


COMMANDS = (
    Command("board", "[GROUP]", "see the status board", show_board, scope=Scope.NONE, aliases=("status",)),
    Command(
        "reach",
        "[GROUP]",
        "see who answered, who only received, and who was not reached",
        show_reach,
        OFFICER_OR_GDO,
        Scope.RECENT,
    ),
)
