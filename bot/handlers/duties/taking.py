"""Taking a duty, passing it up, and 101."""

from dataclasses import replace

from bot.handlers.core.command import Command
from bot.handlers.core.options import first_word
from bot.handlers.core.permissions import OFFICER
from bot.handlers.core.request import Request
from bot.handlers.duties.ao_prompts import ALERT_FORM, prompt_ao
from bot.language import read_times
from bot.model.conference import Duty
from bot.model.incident import Incident, Place
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.phrases import lines, listed, sentences
from bot.model.readings import MemberReading, Status, Times
from bot.model.refusal import Refused, did_you_mean
from bot.protocol.callout import group_reports
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.duties import handovers, taking, vacancies
from bot.protocol.safety import unconfirmed
from bot.protocol.travel import availability
from bot.protocol.views import briefing

_DUTIES = "|".join(Duty)


def _duty(word: str) -> Duty | None:
    return Duty(word) if word in list(Duty) else vacancies.DUTY.get(word)


def _offered(turn: Turn, member: Member, incident: Incident) -> bool:
    return bool(taking.offered_to(turn, incident, member))


def which_duty(request: Request, options: list[Duty], question: str) -> Duty | None:
    if len(options) == 1:
        return options[0]
    request.named = True
    request.ask(
        question, {str(n): request.again(d.name, f"{d} {request.text}") for n, d in enumerate(options, 1)}
    )
    return None


def duty_and_rest(request: Request, *, strict: bool) -> tuple[Duty | None, str]:
    word, rest = first_word(request.text)
    duty = _duty(word)
    if word and duty is None and strict:
        raise Refused(
            f"'{word}' is not a duty.{did_you_mean(word, list(Duty))} The duties are {listed(Duty)}."
        )
    return duty, rest if duty else request.text


def take(request: Request) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    duty, words = duty_and_rest(request, strict=True)
    if duty is None:
        options = taking.offered_to(turn, incident, member) or _too_late(turn, incident, member)
        if not (duty := which_duty(request, options, "Which duty are you taking?")):
            return
    if not taking.take(turn, incident, member, duty, words):
        holder = holders.holder(turn, incident, duty)
        request.reply(
            f"{holder} is already the IC. I have passed on your offer, in case you can be on scene sooner."
        )
        return
    # Before the briefing, which would count their own offer among what needs a person.
    unconfirmed.done(turn, incident, member, "take")
    heading = sentences(
        f"You are {taking.title(duty, member.group)} for {incident.name}.",
        _keep_times(request, words) if duty in holders.IN_COMMAND else "",
    )
    request.reply(
        lines(
            heading,
            incident.details if duty is Duty.AO and incident.details != incident.title else "",
            briefing.for_duty(turn, incident, member, duty),
        ),
        *((ALERT_FORM,) if duty is Duty.AO else ()),
        short="" if duty is Duty.AO else sentences(heading, briefing.in_short(turn, incident)),
    )
    if duty is Duty.AO and incident.level is None:
        prompt_ao(request)


def _keep_times(request: Request, words: str) -> str:
    """Record when a new IC leaves or arrives, if they said. Returns what to tell them."""
    turn, incident, member = request.turn, request.incident, request.member
    times = read_times(words, request.at)
    if times == Times() or incident.place_of(member.id) is not Place.READY or not incident.responding:
        return ""
    availability.record(turn, incident, member, MemberReading(Status.YES, times), words)
    return f"Recorded: {group_reports.answer_in_words(turn, incident.responder(member.id))}."


def _too_late(turn: Turn, incident: Incident, member: Member) -> list[Duty]:
    """The duty that a bare `take` most likely means when none is on offer."""
    theirs = [
        duty
        for duty in (Duty.IC, Duty.DS, Duty.ACA, Duty.CDO, Duty.AO, Duty.GDO)
        if holders.qualified(turn, member, duty)
    ]
    if not theirs:
        ask = listed(officer.with_phone for officer in holders.dispatch(turn, incident))
        raise Refused(
            sentences(
                "You are not qualified for any duty that is open, so nothing changed.", ask and f"Ask {ask}."
            )
        )
    return [min(theirs, key=lambda duty: (duty not in incident.duties, duty is Duty.ACA))]


def pass_up(request: Request) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    duty, _ = duty_and_rest(request, strict=True)
    offered = [option for option in taking.offered_to(turn, incident, member) if duty in (None, option)]
    if not offered:
        raise Refused("Nobody is waiting for you to take a duty. To say that you cannot go, reply NO.")
    for option in offered:
        for handover in [h for h in incident.handovers if h.duty is option and h.taker == member.id]:
            handovers.refuse(turn, incident, handover)
        if option in incident.hunts:
            vacancies.pass_up(turn, incident, member, option)
    request.echo(
        f"Recorded: you cannot be {listed((option.name for option in offered), 'or')}."
        " I will not ask again this time."
    )


def handled(request: Request) -> None:
    """101 from someone who can take the duty takes it. From an officer, it closes the request."""
    turn, incident, member = request.turn, request.incident, request.member
    duty, rest = duty_and_rest(request, strict=False)
    by = turn.roster.named(rest) if rest else member
    theirs = [option for option in taking.offered_to(turn, incident, by) if duty in (None, option)]
    if by == member and theirs:
        take(replace(request, verb="take", text=duty or ""))
        return
    if not OFFICER.allows(turn, member, incident) and not any(
        hunt.by == member.id for hunt in incident.hunts.values()
    ):
        raise Refused(OFFICER.refusal(turn, incident, "close a request that they cannot take"))
    options = theirs or [option for option in incident.hunts if duty in (None, option)]
    if not options:
        raise Refused("No request is open, so there is nothing to mark as handled.")
    if not (duty := which_duty(replace(request, text=rest), options, "Which request is handled?")):
        return
    if theirs:
        taking.install(turn, incident, by, duty, f"Recorded by {member}.")
    else:
        turn.log(incident, Kind.DECISION, f"The {vacancies.CODE[duty]} is handled")
        vacancies.handled(turn, incident, duty, by, f"{by} has dealt with it.")
    vacant = (
        ""
        if duty in incident.duties
        else f"There is still no {duty.name}; /callout {vacancies.CODE[duty]} pages again."
    )
    request.reply(
        sentences(
            f"101 sent: the {vacancies.CODE[duty]} is handled by {by}, and its repeats have stopped.", vacant
        )
    )


def _for_another(request: Request) -> bool:
    return bool(request.text) or not taking.offered_to(request.turn, request.incident, request.member)


COMMANDS = (
    Command("take", f"[{_DUTIES}]", "take a duty", take, about=_offered),
    Command("pass", "[DUTY]", "say that you cannot take a duty", pass_up, about=_offered),
    Command(
        "101",
        "[DUTY] [NAME]",
        "mark an open request as handled",
        handled,
        about=lambda t, m, i: bool(i.hunts),
        pages=_for_another,
    ),
)
