"""102, 104 and 106: paging for someone to take a duty."""

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.options import words_and_phone
from bot.handlers.core.permissions import LEVEL_SETTER, OPENER, PAGE_SENDER
from bot.handlers.core.request import Request
from bot.model.conference import Duty
from bot.model.incident import Incident, Vacancy
from bot.model.members import Member
from bot.model.messages import Topic
from bot.model.phrases import listed, sentences, stopped
from bot.protocol.callout import opening
from bot.protocol.contact import call_requests
from bot.protocol.core import holders
from bot.protocol.core.coded_pages import ACK, coded
from bot.protocol.core.turn import Turn
from bot.protocol.core.undo import remember
from bot.protocol.duties import taking, vacancies


def incident_for(request: Request, words: str) -> tuple[Incident, bool]:
    """The incident to page for, and whether it had to be opened because none was."""
    if request.target:
        return request.target, False
    turn = request.turn
    request.target = opening.open_incident(turn, words)
    if OPENER.allows(turn, request.member, None):
        taking.install(turn, request.target, request.member, Duty.AO)
    return request.target, True


def paged_for(turn: Turn, duty: Duty, members: list[Member]) -> str:
    if members and not any(turn.routes(member) for member in members):
        return (
            f"I have no way to reach any {duty.name}. Phone {listed((m.with_phone for m in members), 'or')}."
        )
    if members:
        return (
            f"{vacancies.CODE[duty]} sent to {listed(turn.reachable(members))}."
            f" I will repeat it until one of them takes {duty.name}."
        )
    later = next((rung for rung in turn.conference.duty(duty).ladder if rung.do == "widen"), None)
    fallback = listed(member.with_phone for member in turn.roster.with_role(*later.roles)) if later else ""
    return sentences(
        f"Nobody is eligible to be {duty.name}, so nobody was paged.",
        f"It falls to {fallback} next." if fallback else "",
    )


def page_for(request: Request) -> None:
    turn, duty = request.turn, vacancies.DUTY[request.verb]
    words, phone = words_and_phone(request)
    incident, opened = incident_for(request, words)
    current = None if duty in incident.by_default else holders.holder(turn, incident, duty)
    if current and current != request.member and duty not in incident.hunts:
        members = [current, *(vacancies.candidates(turn, incident, duty) if duty is Duty.IC else [])]
        body = sentences(f"Call {request.member}.", stopped(words))
        message = coded(
            turn,
            incident,
            request.verb,
            body,
            name=f"{duty.name}, call",
            buttons=(ACK,),
            phone=phone or request.member.phone,
        )
        call_requests.send(turn, incident, request.verb, members, message)
        request.reply(
            f"{current.with_phone} is the {duty.name}."
            f" {request.verb} sent to {listed(members)}, asking for a call."
        )
        return
    last = remember(turn, request.verb, incident, incident.topic(Topic.DUTY, duty))
    last.opened, last.duty = opened, None if duty in incident.hunts else duty
    hunt = Vacancy(
        since=turn.now, reason=words, phone=phone, asked_for=True, relief=current == request.member
    )
    request.reply(paged_for(turn, duty, vacancies.start(turn, incident, duty, hunt)))


COMMANDS = tuple(
    Command(code, "[TEXT] [phone=NUMBER]", does, page_for, may, Scope.OPTIONAL, pages=True, rationed=True)
    for code, does, may in (
        ("102", "page for an IC", LEVEL_SETTER),
        ("104", "page for a CDO", LEVEL_SETTER),
        ("106", "page for a DS", PAGE_SENDER),
    )
)
