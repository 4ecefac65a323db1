"""Paging for a duty, taking one, naming someone to one, and handing one over."""

from dataclasses import replace

from bot.handlers.callouts import ALERT_FORM, OPENER, prompt_ao
from bot.handlers.command import Command, Scope
from bot.handlers.level_options import callback_option
from bot.handlers.options import first_word, phone_continues, short_options
from bot.handlers.people import leading_name
from bot.handlers.permissions import LEVEL_SETTER, OFFICER, PAGE_SENDER, Permission
from bot.handlers.request import Request
from bot.protocol import briefing, duties, holders, hunts, opening, summons
from bot.protocol.coded import ACK, coded, remember
from bot.protocol.conference import Duty
from bot.protocol.incident import Hunt, Incident
from bot.protocol.members import Member
from bot.protocol.phrases import lines, listed, sentences, stopped
from bot.protocol.records import Kind
from bot.protocol.refusal import Refused, did_you_mean
from bot.protocol.turn import Turn

_BY_CODE = {code: duty for duty, code in hunts.CODE.items()}
_DUTIES = "|".join(Duty)
# Who names whom.
_NAMERS = {
    Duty.IC: Permission("the AO, the IC or the ACA", (Duty.AO, Duty.IC, Duty.ACA)),
    Duty.AR: Permission("the ACA", (Duty.ACA,)),
    Duty.DS: Permission("the AO or the DS", (Duty.AO, Duty.DS)),
    Duty.CDO: Permission("the DS", (Duty.DS, Duty.CDO)),
    Duty.GDO: Permission("the DS or CDO", (Duty.DS, Duty.CDO)),
    Duty.GR: OFFICER,
    Duty.AO: Permission("the AO or the DS", (Duty.AO, Duty.DS)),
    Duty.ACA: OFFICER,
}


def _duty(word: str) -> Duty | None:
    return Duty(word) if word in list(Duty) else _BY_CODE.get(word)


def words_and_phone(request: Request) -> tuple[str, str]:
    options, words = short_options(request, {"phone": "phone"}, {"phone": phone_continues})
    return words, callback_option(request.turn, options)


def incident_for(request: Request, words: str) -> tuple[Incident, bool]:
    """A request for a duty with nothing open starts an incident that has no level yet."""
    if request.target:
        return request.target, False
    turn = request.turn
    request.target = opening.open_incident(turn, words)
    if OPENER.allows(turn, request.member, None):
        duties.install(turn, request.target, request.member, Duty.AO)
    return request.target, True


def paged_for(turn: Turn, duty: Duty, members: list[Member]) -> str:
    if members:
        return (
            f"{hunts.CODE[duty]} sent to {listed(members)}."
            f" I will repeat it until one of them takes {duty.name}."
        )
    later = next((rung for rung in turn.conference.duty(duty).ladder if rung.do == "widen"), None)
    fallback = listed(member.with_phone for member in turn.roster.with_role(*later.roles)) if later else ""
    return sentences(
        f"Nobody is eligible to be {duty.name}, so nobody was paged.",
        f"It falls to {fallback} next." if fallback else "",
    )


def page_for(request: Request) -> None:
    turn, duty = request.turn, _BY_CODE[request.verb]
    words, phone = words_and_phone(request)
    incident, opened = incident_for(request, words)
    current = None if duty in incident.by_default else holders.holder(turn, incident, duty)
    if current and current != request.member and duty not in incident.hunts:
        members = [current, *(hunts.candidates(turn, incident, duty) if duty is Duty.IC else [])]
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
        summons.send(turn, incident, request.verb, members, message)
        request.reply(
            f"{current.with_phone} is the {duty.name}."
            f" {request.verb} sent to {listed(members)}, asking for a call."
        )
        return
    last = remember(turn, request.verb, incident, incident.topic("duty", duty))
    last.opened, last.duty = opened, None if duty in incident.hunts else duty
    hunt = Hunt(since=turn.now, reason=words, phone=phone, asked_for=True, relief=current == request.member)
    request.reply(paged_for(turn, duty, hunts.start(turn, incident, duty, hunt)))


def _offered(turn: Turn, member: Member, incident: Incident) -> bool:
    return bool(duties.offered_to(turn, incident, member))


def _which(request: Request, options: list[Duty], question: str) -> Duty | None:
    if len(options) == 1:
        return options[0]
    request.named = True
    request.ask(
        question, {str(n): request.again(d.name, f"{d} {request.text}") for n, d in enumerate(options, 1)}
    )
    return None


def _duty_and_rest(request: Request, *, strict: bool) -> tuple[Duty | None, str]:
    word, rest = first_word(request.text)
    duty = _duty(word)
    if word and duty is None and strict:
        raise Refused(
            f"'{word}' is not a duty.{did_you_mean(word, list(Duty))} The duties are {listed(Duty)}."
        )
    return duty, rest if duty else request.text


def take(request: Request) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    duty, words = _duty_and_rest(request, strict=True)
    if duty is None:
        options = duties.offered_to(turn, incident, member) or _too_late(turn, incident, member)
        if not (duty := _which(request, options, "Which duty are you taking?")):
            return
    if not duties.take(turn, incident, member, duty, words):
        holder = holders.holder(turn, incident, duty)
        request.reply(
            f"{holder} is already the IC. I have passed on your offer, in case you can be on scene sooner."
        )
        return
    heading = f"You are {duties.title(duty, member.group)} for {incident.name}."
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


def _too_late(turn: Turn, incident: Incident, member: Member) -> list[Duty]:
    """Nothing is on offer, so a bare `take` means a duty that has gone or that nobody has paged for."""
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
    duty, _ = _duty_and_rest(request, strict=True)
    offered = [option for option in duties.offered_to(turn, incident, member) if duty in (None, option)]
    if not offered:
        raise Refused("Nobody is waiting for you to take a duty. To say that you cannot go, reply NO.")
    for option in offered:
        for handover in [h for h in incident.handovers if h.duty is option and h.taker == member.id]:
            duties.refuse_handover(turn, incident, handover)
        if option in incident.hunts:
            hunts.pass_up(turn, incident, member, option)
    request.echo(
        f"Recorded: you cannot be {listed((option.name for option in offered), 'or')}."
        " I will not page you for it again."
    )


def handled(request: Request) -> None:
    """101 from someone who can take the duty takes it. From an officer, it closes the request."""
    turn, incident, member = request.turn, request.incident, request.member
    duty, rest = _duty_and_rest(request, strict=False)
    by = turn.roster.named(rest) if rest else member
    theirs = [option for option in duties.offered_to(turn, incident, by) if duty in (None, option)]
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
    if not (duty := _which(replace(request, text=rest), options, "Which request is handled?")):
        return
    if theirs:
        duties.install(turn, incident, by, duty, f"Recorded by {member}.")
    else:
        turn.log(incident, Kind.DECISION, f"The {hunts.CODE[duty]} is handled")
        hunts.handled(turn, incident, duty, by, f"{by} has dealt with it.")
    request.reply(f"101 sent: the {hunts.CODE[duty]} is handled by {by}, and its repeats have stopped.")


def assign(request: Request) -> None:
    turn, incident = request.turn, request.incident
    duty, name = _duty_and_rest(request, strict=False)
    duty = duty or (Duty.AR if request.verb == "appoint" else None)
    if duty is None or not name:
        raise Refused(
            f"Say which duty and whom, like /callout assign cdo NAME. The duties are {listed(Duty)}."
        )
    member, why = leading_name(turn, name)
    permission = _NAMERS[duty]
    if not permission.allows(turn, request.member, incident):
        raise Refused(
            permission.refusal(
                turn, incident, f"name {'a' if duty in duties.OF_A_GROUP else 'the'} {duty.name}"
            )
        )
    _check_assignable(request, duty, member)
    duties.install(turn, incident, member, duty, sentences(f"Named by {request.member}.", stopped(why)))
    untrained = duty is Duty.AR and member.level not in turn.conference.staff_levels
    request.reply(
        sentences(
            f"{member} is {duties.title(duty, member.group)}, and has been told.",
            f"They are {member.level}; an AR should be incident staff if possible." if untrained else "",
            "The hunt for an IC goes on, and you review the AO's decisions." if duty is Duty.AR else "",
        )
    )


def _check_assignable(request: Request, duty: Duty, member: Member) -> None:
    turn, incident = request.turn, request.incident
    if duties.holder_id(incident, duty, member.group) == member.id and duty not in incident.by_default:
        raise Refused(f"{member} is already {duties.title(duty, member.group)}.")
    if duty in (Duty.AO, Duty.IC, Duty.DS, Duty.ACA) and (
        reason := hunts.why_not(turn, incident, member, duty)
    ):
        raise Refused(f"{member} cannot be the {duty.name}: they are {reason}.")
    duties.check_free(turn, incident, member, duty)
    if duty is Duty.ACA and (duty in incident.duties or duty not in incident.hunts):
        raise Refused("An ACA is asked for with /aca REASON, and then stays until they hand over.")
    if (
        duty in holders.IN_COMMAND
        and incident.command_on_scene
        and incident.duties.get(Duty.IC) != request.member.id
    ):
        commander = holders.holder(turn, incident, Duty.IC)
        raise Refused(f"{commander} has command on scene. Only they can pass it on, or the ACA remove them.")


def hand_over(request: Request) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    duty, rest = _duty_and_rest(request, strict=False)
    held = holders.duties_of(incident, member)
    if Duty.CDO not in held and duty is Duty.CDO and member in holders.acting(turn, incident, Duty.CDO):
        held.append(Duty.CDO)
    if not held or (duty and duty not in held):
        raise Refused(
            f"You are not {duties.title(duty, member.group) if duty else 'on duty'}"
            f" for {incident.name}, so there is nothing to hand over."
        )
    if not (duty := duty or _which(request, held, "Which duty are you handing over?")):
        return
    if rest:
        taker, note = leading_name(turn, rest.removeprefix("to "))
        duties.hand_over(turn, incident, member, duty, taker, note)
        request.reply(
            f"I have briefed {taker} and asked them to take over."
            f" You stay {duties.title(duty, member.group)} until they accept."
        )
    elif duty in hunts.CODE:
        remember(turn, hunts.CODE[duty], incident, incident.topic("duty", duty)).duty = duty
        hunt = Hunt(since=turn.now, reason=f"{member} needs relief", relief=True, asked_for=True)
        request.reply(
            f"{paged_for(turn, duty, hunts.start(turn, incident, duty, hunt))} You keep it until then."
        )
    else:
        raise Refused(f"Name your relief, like /callout handover {duty} NAME.")


def _holds(turn: Turn, member: Member, incident: Incident) -> bool:
    return bool(holders.duties_of(incident, member))


def _for_another(request: Request) -> bool:
    return bool(request.text) or not duties.offered_to(request.turn, request.incident, request.member)


COMMANDS = (
    Command("take", f"[{_DUTIES}]", "take a duty", take, about=_offered),
    Command("pass", "[DUTY]", "say that you cannot take a duty", pass_up, about=_offered),
    Command(
        "102", "[TEXT] [phone=NUMBER]", "page for an IC", page_for, LEVEL_SETTER, Scope.OPTIONAL, pages=True
    ),
    Command(
        "104", "[TEXT] [phone=NUMBER]", "page for a CDO", page_for, LEVEL_SETTER, Scope.OPTIONAL, pages=True
    ),
    Command(
        "106", "[TEXT] [phone=NUMBER]", "page for a DS", page_for, PAGE_SENDER, Scope.OPTIONAL, pages=True
    ),
    Command(
        "101",
        "[DUTY] [NAME]",
        "mark an open request as handled",
        handled,
        about=lambda t, m, i: bool(i.hunts),
        pages=_for_another,
    ),
    Command(
        "assign", "DUTY NAME", "name someone to a duty", assign, OFFICER, aliases=("appoint",), pages=True
    ),
    Command(
        "handover",
        "[DUTY] [NAME] [NOTE]",
        "hand a duty over, with a briefing",
        hand_over,
        about=_holds,
        pages=True,
    ),
)
