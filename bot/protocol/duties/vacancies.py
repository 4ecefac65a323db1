"""Paging for someone to take a duty, and climbing its ladder until they do."""

from bot.model.conference import Duty, Rung
from bot.model.deadlines import Due
from bot.model.incident import Incident, Place, Vacancy
from bot.model.log import Kind
from bot.model.members import Member, Via
from bot.model.messages import Button, Ladder, Priority, Topic
from bot.model.phrases import listed, sentences, span, stopped
from bot.protocol.core import holders
from bot.protocol.core.coded_pages import coded
from bot.protocol.core.turn import Turn

CODE = {Duty.AO: "100", Duty.IC: "102", Duty.ACA: "103", Duty.CDO: "104", Duty.DS: "106"}
DUTY = {code: duty for duty, code in CODE.items()}


def why_not(turn: Turn, incident: Incident, member: Member, duty: Duty) -> str | None:
    """Why a member cannot take a duty, or None if they can."""
    hunt = incident.hunts.get(duty)
    if hunt and member.id in hunt.widened:
        return None
    if not holders.qualified(turn, member, duty):
        return f"not qualified as {duty.name} on the roster"
    return exclusion(turn, incident, member, duty)


def exclusion(turn: Turn, incident: Incident, member: Member, duty: Duty) -> str | None:
    if duty in holders.IN_COMMAND:
        if member.id in incident.removed:
            return "removed from command by the ACA"
        other = holders.tied_to(turn, member, other_than=incident)
        return f"committed to {other.name}" if other else None
    hunt = incident.hunts.get(duty)
    if duty is not Duty.ACA or (hunt and hunt.no_exclusions):
        return None
    if member.id in incident.conflicts:
        return "excluded by a conflict of interest"
    for search in turn.world.open_incidents:
        if member in holders.holders(turn, search, *holders.IN_COMMAND):
            return f"serving as IC or AR on {search.name}"
        if search.place_of(member.id) is Place.ONSCENE:
            return f"on scene at {search.name}"
    return None


def candidates(turn: Turn, incident: Incident, duty: Duty) -> list[Member]:
    hunt = incident.hunts.get(duty)
    return [
        member
        for member in turn.roster
        if why_not(turn, incident, member, duty) is None
        and not (hunt and member.id in hunt.passed)
        # A 100 after closing is for any AO who is awake, the old one included.
        and (member.id != incident.duties.get(duty) or (hunt and hunt.by != member.id and duty is Duty.AO))
        and not holders.away(turn, member)
        # Someone who cannot go to the field may still run a desk from home.
        and not (duty is Duty.IC and holders.declined(incident, member))
    ]


def start(turn: Turn, incident: Incident, duty: Duty, hunt: Vacancy | None = None) -> list[Member]:
    """Page everyone who could take a duty. A vacancy that is open is paged again and keeps its clock."""
    hunt = hunt or Vacancy(since=turn.now)
    hunt.by = turn.author.id if turn.author else None
    if running := incident.hunts.get(duty):
        running.reason, running.phone = hunt.reason or running.reason, hunt.phone or running.phone
        running.no_exclusions |= hunt.no_exclusions
        running.relief |= hunt.relief
        running.asked_for |= hunt.asked_for
    else:
        incident.hunts[duty] = hunt
        ladder = turn.conference.duty(duty).ladder
        for number, rung in enumerate(ladder):
            turn.set_deadline(incident, Due.vacant(duty), number, turn.now + rung.after)
        if ladder:
            turn.expect(incident, f"duty/{duty}", f"Finding the {duty.name}", turn.now + ladder[0].after)
    return _page_all(turn, incident, duty)


def start_if_vacant(turn: Turn, incident: Incident, duty: Duty, reason: str = "") -> list[Member]:
    if duty in incident.duties or duty in incident.hunts:
        return []
    return start(turn, incident, duty, Vacancy(since=turn.now, reason=reason))


def end(turn: Turn, incident: Incident, duty: Duty) -> Vacancy | None:
    turn.clear_deadlines(incident, Due.vacant(duty))
    turn.stop(incident.topic(Topic.DUTY, duty))
    turn.waive(incident, f"duty/{duty}")
    return incident.hunts.pop(duty, None)


def handled(turn: Turn, incident: Incident, duty: Duty, by: Member, news: str) -> None:
    """Close a vacancy, with a 101 to everyone else who was paged."""
    turn.answered(by, incident.topic(Topic.DUTY, duty))
    turn.met(incident, f"duty/{duty}")
    _call_off(turn, incident, duty, by, news)


def ic_found(turn: Turn, incident: Incident, ic: Member, news: str) -> None:
    """Stop paging for an ACA who was wanted only because there was no IC."""
    hunt = incident.hunts.get(Duty.ACA)
    if hunt and not hunt.asked_for and not incident.disaster:
        turn.log(incident, Kind.DECISION, "No ACA is needed, now that there is an IC")
        _call_off(turn, incident, Duty.ACA, ic, news)


def _call_off(turn: Turn, incident: Incident, duty: Duty, by: Member, news: str) -> None:
    if hunt := end(turn, incident, duty):
        others = [m for m in turn.members(hunt.paged) if m != by and m.id not in hunt.passed]
        message = coded(
            turn, incident, "101", f"{news} No need to answer the {CODE[duty]}.", name="Handled", sender=by
        )
        turn.page(others, message, incident=incident, code="101", priority=Priority.DISPATCH)


def pass_up(turn: Turn, incident: Incident, member: Member, duty: Duty) -> None:
    hunt = incident.hunts[duty]
    turn.answered(member, incident.topic(Topic.DUTY, duty))
    if member.id in hunt.passed:
        return
    hunt.passed.append(member.id)
    turn.log(incident, Kind.ANSWER, f"Cannot be the {duty.name}")
    if not candidates(turn, incident, duty):
        text = f"Everyone paged with {CODE[duty]} has said that they cannot be the {duty.name}."
        turn.tell(_askers(turn, incident, hunt), incident, text, priority=Priority.ROLE)


def climb(turn: Turn, incident: Incident, key: str, *, duty: Duty) -> None:
    """Take the step of the duty's ladder that has fallen due."""
    ladder, number = turn.conference.duty(duty).ladder, int(key)
    # The ladder may have been shortened in conference.toml since the hunt began.
    if number >= len(ladder):
        return
    rung, hunt = ladder[number], incident.hunts[duty]
    silence = f"Nobody has taken {duty.name} in {span(rung.after)}."
    match rung.do:
        case "repeat":
            _page_all(turn, incident, duty, silence)
        case "phone":
            _phone(turn, incident, duty, silence)
        case "widen":
            others = turn.roster.with_role(*rung.roles)
            hunt.widened += [member.id for member in others]
            lead = f"{silence} It falls to you as {listed(rung.roles, 'or').lower()}."
            _page(turn, incident, duty, others, Ladder.WAKE, lead)
        case _ if duty in incident.duties or (duty is Duty.IC and Duty.AR in incident.duties):
            # Somebody is doing the job meanwhile, so a slow relief is no emergency.
            turn.tell(_askers(turn, incident, hunt), incident, f"{silence} The present holder carries on.")
            turn.clear_deadlines(incident, Due.vacant(duty))
        case "tell":
            _raise_alarm(turn, incident, hunt, rung, silence)
        case "activate_aca":
            if Duty.ACA not in incident.duties and Duty.ACA not in incident.hunts:
                turn.log(incident, Kind.DECISION, f"ACA activated. {silence}")
                start_if_vacant(turn, incident, Duty.ACA, f"{silence} The ACA may appoint an AR")
                turn.tell(
                    _askers(turn, incident, hunt), incident, f"{silence} I have paged for an ACA (103)."
                )
            else:
                text = f"{silence} You may appoint an AR: /callout assign ar NAME."
                turn.tell(holders.holders(turn, incident, Duty.ACA), incident, text, priority=Priority.ROLE)
        case "fall_to_ao":
            _fall_to_ao(turn, incident, duty, silence)


def _askers(turn: Turn, incident: Incident, hunt: Vacancy) -> list[Member]:
    return turn.members([incident.duties.get(Duty.AO), hunt.by])


def _page_all(turn: Turn, incident: Incident, duty: Duty, lead: str = "") -> list[Member]:
    # A repeat takes the place of a page that is still queued.
    turn.stop(incident.topic(Topic.DUTY, duty))
    return _page(turn, incident, duty, candidates(turn, incident, duty), Ladder.EVERY_TEXT, lead)


def _page(
    turn: Turn, incident: Incident, duty: Duty, members: list[Member], ladder: Ladder, lead: str = ""
) -> list[Member]:
    hunt = incident.hunts[duty]
    hunt.paged = list(dict.fromkeys([*hunt.paged, *(member.id for member in members)]))
    reason = (
        ""
        if hunt.reason == incident.details
        else hunt.reason and stopped(hunt.reason[0].upper() + hunt.reason[1:])
    )
    message = coded(
        turn,
        incident,
        CODE[duty],
        sentences(lead, reason, f"The first to take it is the {duty.name}."),
        short=sentences(lead, reason),
        buttons=(
            Button(f"Take {duty.name}", f"take {duty}"),
            Button(f"Cannot be {duty.name}", f"pass {duty}"),
        ),
        reply=f"Reply {{v}}TAKE {duty.name} or {{v}}PASS.",
        phone=hunt.phone,
        sender=turn.roster[hunt.by] if hunt.by else None,
        details=duty is Duty.AO,
    )
    topic = incident.topic(Topic.DUTY, duty)
    turn.page(
        members,
        message,
        incident=incident,
        code=CODE[duty],
        priority=Priority.ROLE,
        ladder=ladder,
        topic=topic,
    )
    return members


def _phone(turn: Turn, incident: Incident, duty: Duty, silence: str) -> None:
    members = [member for member in candidates(turn, incident, duty) if member.phone]
    if Via.VOICE in turn.setup.vias:
        _page(turn, incident, duty, members, Ladder.PHONE, silence)
    elif members:
        hunt = incident.hunts[duty]
        text = f"{silence} I cannot place calls, so please phone {listed(m.with_phone for m in members)}."
        askers = _askers(turn, incident, hunt) or holders.administrators(turn)
        turn.tell(askers, incident, text, priority=Priority.ROLE, ladder=Ladder.EVERY_TEXT)


def _raise_alarm(turn: Turn, incident: Incident, hunt: Vacancy, rung: Rung, silence: str) -> None:
    turn.log(incident, Kind.DEADLINE, sentences(silence, rung.text))
    people = turn.roster.with_role(*rung.roles) + _askers(turn, incident, hunt)
    text = sentences(silence, rung.text, stopped(hunt.reason) if hunt.reason != incident.title else "")
    turn.tell(people, incident, text, priority=Priority.ROLE, ladder=Ladder.EVERY_TEXT)


def _fall_to_ao(turn: Turn, incident: Incident, duty: Duty, silence: str) -> None:
    if ao := holders.holder(turn, incident, Duty.AO):
        incident.duties[duty] = ao.id
        incident.by_default.append(duty)
        turn.log(incident, Kind.DECISION, f"{ao} is the {duty.name}, since nobody took it")
        text = f"You are now the {duty.name}. {silence} Any {duty.name} can still take over from you."
        turn.tell([ao], incident, text, priority=Priority.ROLE, ladder=Ladder.EVERY_TEXT)
