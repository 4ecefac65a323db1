"""Naming someone to a duty, and handing one over."""

from bot.handlers.core.command import Command
from bot.handlers.core.names import leading_name
from bot.handlers.core.permissions import OFFICER, Permission
from bot.handlers.core.request import Request
from bot.handlers.duties.taking import duty_and_rest, which_duty
from bot.handlers.duties.vacancies import paged_for
from bot.model.conference import Duty
from bot.model.incident import Incident, Vacancy
from bot.model.members import Member
from bot.model.messages import Topic
from bot.model.phrases import listed, sentences, stopped
from bot.model.refusal import Refused
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.core.undo import remember
from bot.protocol.duties import handovers, taking, vacancies

# Who names whom.
NAMERS = {
    Duty.IC: Permission("the AO, the IC or the ACA", (Duty.AO, Duty.IC, Duty.ACA)),
    Duty.AR: Permission("the ACA", (Duty.ACA,)),
    Duty.DS: Permission("the AO or the DS", (Duty.AO, Duty.DS)),
    Duty.CDO: Permission("the DS", (Duty.DS, Duty.CDO)),
    Duty.GDO: Permission("the DS or CDO", (Duty.DS, Duty.CDO)),
    Duty.GR: OFFICER,
    Duty.AO: Permission("the AO or the DS", (Duty.AO, Duty.DS)),
    Duty.ACA: OFFICER,
}


def assign(request: Request) -> None:
    turn, incident = request.turn, request.incident
    duty, name = duty_and_rest(request, strict=False)
    duty = duty or (Duty.AR if request.verb == "appoint" else None)
    if duty is None or not name:
        raise Refused(
            f"Say which duty and whom, like /callout assign cdo NAME. The duties are {listed(Duty)}."
        )
    member, why = leading_name(turn, name)
    permission = NAMERS[duty]
    if not permission.allows(turn, request.member, incident):
        raise Refused(
            permission.refusal(
                turn, incident, f"name {'a' if duty in taking.OF_A_GROUP else 'the'} {duty.name}"
            )
        )
    _check_assignable(request, duty, member)
    if not turn.routes(member):
        raise Refused(
            f"I cannot reach {member.with_phone} on any route,"
            " so they could not be told and would get no alarm."
            " Nothing was changed. Name someone else."
        )
    taking.install(turn, incident, member, duty, sentences(f"Named by {request.member}.", stopped(why)))
    untrained = duty is Duty.AR and member.level not in turn.conference.staff_levels
    request.reply(
        sentences(
            f"{member} is {taking.title(duty, member.group)}, and has been told.",
            f"They are {member.level}; an AR should be incident staff if possible." if untrained else "",
            "The hunt for an IC goes on, and you review the AO's decisions." if duty is Duty.AR else "",
        )
    )


def _check_assignable(request: Request, duty: Duty, member: Member) -> None:
    turn, incident = request.turn, request.incident
    if taking.holder_id(incident, duty, member.group) == member.id and duty not in incident.by_default:
        raise Refused(f"{member} is already {taking.title(duty, member.group)}.")
    if duty in (Duty.AO, Duty.IC, Duty.DS, Duty.ACA) and (
        reason := vacancies.why_not(turn, incident, member, duty)
    ):
        raise Refused(f"{member} cannot be the {duty.name}: they are {reason}.")
    taking.check_free(turn, incident, member, duty)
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
    duty, rest = duty_and_rest(request, strict=False)
    held = holders.duties_of(incident, member)
    if Duty.CDO not in held and duty is Duty.CDO and member in holders.acting(turn, incident, Duty.CDO):
        held.append(Duty.CDO)
    if not held or (duty and duty not in held):
        raise Refused(
            f"You are not {taking.title(duty, member.group) if duty else 'on duty'}"
            f" for {incident.name}, so there is nothing to hand over."
        )
    if not (duty := duty or which_duty(request, held, "Which duty are you handing over?")):
        return
    if rest:
        taker, note = leading_name(turn, rest.removeprefix("to "))
        handovers.offer(turn, incident, member, duty, taker, note)
        request.reply(
            f"I have briefed {taker} and asked them to take over."
            f" You stay {taking.title(duty, member.group)} until they accept."
        )
    elif duty in vacancies.CODE:
        remember(turn, vacancies.CODE[duty], incident, incident.topic(Topic.DUTY, duty)).duty = duty
        hunt = Vacancy(since=turn.now, reason=f"{member} needs relief", relief=True, asked_for=True)
        request.reply(
            f"{paged_for(turn, duty, vacancies.start(turn, incident, duty, hunt))} You keep it until then."
        )
    else:
        raise Refused(f"Name your relief, like /callout handover {duty} NAME.")


def _holds(turn: Turn, member: Member, incident: Incident) -> bool:
    return bool(holders.duties_of(incident, member))


COMMANDS = (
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
