"""Taking a duty, or being named to one."""

from bot.model.conference import Duty
from bot.model.deadlines import Due
from bot.model.incident import Incident, Place, Vacancy
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Topic
from bot.model.phones import show_phone
from bot.model.phrases import sentences
from bot.model.refusal import Refused
from bot.protocol.core import commitment, holders, todos
from bot.protocol.core.turn import Briefing, Turn
from bot.protocol.duties import gdo_answers, vacancies

OF_A_GROUP = (Duty.GDO, Duty.GR)


def title(duty: Duty, group: str) -> str:
    return f"{group}'s {duty.name}" if duty in OF_A_GROUP else f"the {duty.name}"


def holder_id(incident: Incident, duty: Duty, group: str) -> int | None:
    if duty not in OF_A_GROUP:
        return incident.duties.get(duty)
    state = incident.groups.get(group)
    return (state.gdo if duty is Duty.GDO else state.gr) if state else None


def offered_to(turn: Turn, incident: Incident, member: Member) -> list[Duty]:
    """The duties that a bare `take` could mean."""
    handed = [handover.duty for handover in incident.handovers if handover.taker == member.id]
    hunted = [
        duty
        for duty, hunt in incident.hunts.items()
        if vacancies.why_not(turn, incident, member, duty) is None
        and (member.id in hunt.paged or member.id != incident.duties.get(duty))
    ]
    return list(dict.fromkeys(handed + hunted))


def take(turn: Turn, incident: Incident, member: Member, duty: Duty, words: str = "") -> bool:
    """Give a member the duty that they ask for. False if it was only passed on as an offer."""
    current = holder_id(incident, duty, member.group)
    hunt = incident.hunts.get(duty)
    if any(handover.duty is duty and handover.taker == member.id for handover in incident.handovers):
        check_free(turn, incident, member, duty)
    elif current == member.id and not (hunt and member.id in hunt.paged):
        raise Refused(f"You are already {title(duty, member.group)} for {incident.name}.")
    else:
        _check_qualified(turn, incident, member, duty)
        check_free(turn, incident, member, duty)
        if (
            current not in (None, member.id)
            and duty not in incident.by_default
            and not (hunt and hunt.relief)
        ):
            assert current
            if duty is Duty.IC:
                _offer(turn, incident, member, words)
                return False
            if not (duty is Duty.GDO and _gdo_is_silent(incident, member.group)):
                raise Refused(
                    f"{turn.roster[current].with_phone} is already"
                    f" {title(duty, member.group)} for {incident.name},"
                    " so nothing changed. They can hand it over to you."
                )
    install(turn, incident, member, duty)
    return True


def _gdo_is_silent(incident: Incident, group: str) -> bool:
    return incident.group(group).run_by_dispatch or incident.group(group).unanswered is not None


def _check_qualified(turn: Turn, incident: Incident, member: Member, duty: Duty) -> None:
    if duty is Duty.AR:
        raise Refused("Only the ACA can appoint an AR. To ask for an ACA: /aca REASON.")
    if duty is Duty.ACA and duty not in incident.hunts and duty not in incident.duties:
        raise Refused("Nobody has asked for an ACA. To ask: /aca REASON.")
    if duty is not Duty.GR and (reason := vacancies.why_not(turn, incident, member, duty)):
        ask = holders.dispatch(turn, incident)
        raise Refused(
            sentences(
                f"You cannot be the {duty.name}: you are {reason}.",
                f"Ask {ask[0].with_phone}." if ask else "",
            )
        )


def check_free(turn: Turn, incident: Incident, member: Member, duty: Duty) -> None:
    """Refuse a member who is barred from a duty even when named to it."""
    reason = vacancies.exclusion(turn, incident, member, duty)
    if duty is Duty.GR and incident.place_of(member.id) is not Place.ONSCENE:
        reason = "not on scene"
    hunt = incident.hunts.get(duty)
    if reason and not (duty is Duty.ACA and hunt and member.id in hunt.widened):
        who, they = ("You", "you") if member == turn.author else (member.name, "they")
        raise Refused(f"{who} cannot be {title(duty, member.group)}: {they} are {reason}.")


def _offer(turn: Turn, incident: Incident, member: Member, words: str) -> None:
    incident.ic_offers[member.id] = words
    commitment.awake(turn, incident, member)
    turn.log(incident, Kind.ANSWER, sentences("Offered to be the IC.", words))
    text = sentences(
        f"{member.with_phone} also offers to be the IC.",
        f'"{words}"' if words else "",
        f"{holders.holder(turn, incident, Duty.IC)} has it.",
        "" if incident.command_on_scene else "Change if they can be on scene sooner.",
    )
    button = Button(f"Make {member.name.split()[0]} IC", f"assign ic {member}")
    deciders = holders.holders(turn, incident, Duty.IC if incident.command_on_scene else Duty.AO)
    turn.tell(
        deciders or holders.dispatch(turn, incident),
        incident,
        text,
        *(() if incident.command_on_scene else (button,)),
    )


def install(turn: Turn, incident: Incident, member: Member, duty: Duty, why: str = "") -> None:
    """Make a member the one holder of a duty, and tell those who need to know."""
    previous = holder_id(incident, duty, member.group)
    dispatch_before = holders.dispatch(turn, incident)
    news = f"{member} is {title(duty, member.group)}."
    turn.log(incident, Kind.DECISION, sentences(news, why))
    drop_handovers(turn, incident, duty, member.group)
    if duty is Duty.GDO:
        state = incident.group(member.group)
        state.gdo, state.run_by_dispatch = member.id, False
        if member == turn.author:
            gdo_answers.heard(turn, incident, member)
    elif duty is Duty.GR:
        incident.group(member.group).gr = member.id
    else:
        incident.duties[duty] = member.id
        incident.by_default = [other for other in incident.by_default if other is not duty]
    if member == turn.author:
        commitment.awake(turn, incident, member)
    if duty in holders.IN_COMMAND:
        incident.ic_offers.pop(member.id, None)
        commitment.commit(turn, incident, member)
        if duty is Duty.IC and incident.place_of(member.id) is Place.ONSCENE:
            command_is_on_scene(turn, incident)

    hunt = incident.hunts.get(duty)
    told = set(turn.members(hunt.paged if hunt else [])) | {member}
    if hunt:
        vacancies.handled(turn, incident, duty, member, news)
        if duty is Duty.AO and incident.level is None:
            number = f" on {show_phone(hunt.phone)}" if hunt.phone else ""
            due = hunt.since + turn.conference.times.call_agency
            todos.add(turn, incident, "call", f"Call the agency{number}", Duty.AO, due)
    if duty is Duty.IC:
        vacancies.ic_found(turn, incident, member, news)
    if previous is not None and previous != member.id:
        told.add(turn.roster[previous])
        text = sentences(f"You are no longer {title(duty, member.group)}: {member.with_phone} is.", why)
        turn.tell([turn.roster[previous]], incident, text)
    officers = dispatch_before + holders.dispatch(turn, incident) + turn.members([hunt.by if hunt else None])
    officers += holders.holders(turn, incident, *((Duty.IC, Duty.AR) if duty is Duty.GR else (Duty.AO,)))
    text = sentences(f"{member.with_phone} is {title(duty, member.group)}.", why)
    turn.tell([officer for officer in officers if officer not in told], incident, text)
    if member != turn.author:
        lead = sentences(f"You are now {title(duty, member.group)}.", why)
        turn.briefings.append(Briefing(incident, member, duty, lead))


def drop_handovers(turn: Turn, incident: Incident, duty: Duty, group: str) -> None:
    for handover in [h for h in incident.handovers if h.duty is duty and h.group in ("", group)]:
        incident.handovers.remove(handover)
        turn.clear_deadlines(incident, Due.HANDOVER, key=handover.key)
        turn.stop(incident.topic(Topic.DUTY, "handover", handover.key))


def vacate(turn: Turn, incident: Incident, duty: Duty, reason: str) -> None:
    """Take a duty from its holder and page for another."""
    del incident.duties[duty]
    drop_handovers(turn, incident, duty, "")
    if duty in holders.IN_COMMAND:
        incident.command_on_scene = False
    wanted = Duty.IC if duty is Duty.AR else duty
    if incident.responding and wanted not in incident.duties:
        vacancies.end(turn, incident, wanted)
        vacancies.start(turn, incident, wanted, Vacancy(since=turn.now, reason=reason, asked_for=True))


def command_is_on_scene(turn: Turn, incident: Incident) -> None:
    incident.command_on_scene = True
    if ar := holders.holder(turn, incident, Duty.AR):
        del incident.duties[Duty.AR]
        drop_handovers(turn, incident, Duty.AR, "")
        turn.log(incident, Kind.DECISION, f"{ar} is relieved as AR")
        turn.tell(
            [ar],
            incident,
            f"You are relieved as AR: {holders.holder(turn, incident, Duty.IC)} is on scene as IC.",
        )
