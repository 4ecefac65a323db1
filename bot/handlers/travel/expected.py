"""`notyet`: for someone who has GO and has not left."""

from bot.handlers.core import names
from bot.handlers.core.command import Command, Scope
from bot.handlers.core.permissions import OFFICER_OR_GDO
from bot.handlers.core.request import Request
from bot.handlers.travel import counted_teams, movement
from bot.language import routine
from bot.model.incident import OUT, Place
from bot.model.refusal import Refused
from bot.protocol.callout import go
from bot.protocol.core.coded_pages import ending_in_words
from bot.protocol.travel import expected


def not_yet(request: Request) -> None:
    turn = request.turn
    if group := counted_teams.named_group(request):
        counted_teams.report(request, *group, Place.READY)
        return
    member = names.party(turn, request.member, request.text)[0].lead
    incident = request.target or next(iter(turn.world.out_on(member.id)), None)
    if incident is None or member.id not in incident.expected():
        out = incident and incident.place_of(member.id) in OUT
        raise Refused(
            f"I have {member} {incident.place_of(member.id)},"
            " so nothing changed. If that is wrong, send UNDO or HOME."
            if incident and out
            else f"{member} has no GO that I am waiting on, so nothing changed."
        )
    request.target, responder, own = incident, incident.responder(member.id), member == request.member
    if not own and not OFFICER_OR_GDO.allows(turn, request.member, incident):
        raise Refused(OFFICER_OR_GDO.refusal(turn, incident, "report someone else's movement"))
    # Written before they had the order to stay, it does not show that they stayed.
    # Nor does "not yet": the order has left, but they may not have read it.
    means_to_go = own and not routine.says_they_stayed(request.said)
    if responder.stay_since and (
        turn.written < responder.stay_since
        or means_to_go
        or (own and not expected.saw_stay(turn, incident, member))
    ):
        request.reply(f"{expected.STAY} Tell me which.", *expected.WHERE[:2])
        return
    request.recording()
    times = request.times("start")
    expected.not_left(turn, incident, member, times)
    if responder.told_to_go:
        leaving = f", leaving {turn.clock(times.start)}" if times.start else ""
        text = f"Recorded: {'you have' if own else f'{member} has'} not left{leaving}. GO still stands."
        request.echo(text, *((go.ENROUTE, expected.NOT_COMING) if own else ()))
    else:
        over = "" if incident.responding else f": {ending_in_words(turn, incident)}"
        request.echo(f"Recorded: {'you are' if own else f'{member} is'} at home. Do not leave{over}.")


def _for_another(request: Request) -> bool:
    return request.text.lower().startswith("for ")


COMMANDS = (
    Command(
        "notyet",
        "[for NAME] [TIME]",
        "say that you have GO and have not left",
        not_yet,
        scope=Scope.NONE,
        pages=_for_another,
        settle=movement.settle,
    ),
)
