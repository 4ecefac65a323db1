"""Setting, raising and lowering the level, group by group."""

from collections import defaultdict
from dataclasses import dataclass, field

from bot.model.conference import Duty
from bot.model.deadlines import Due
from bot.model.incident import OUT, Callout, Incident, Phase, Place
from bot.model.lifecycle import Transition, advance
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Ladder, Message, Priority, Topic
from bot.model.phrases import listed
from bot.protocol.callout import gdo_pages, go, group_reports, level_pages, opening
from bot.protocol.core import holders, todos, who_is_paged
from bot.protocol.core.turn import Turn
from bot.protocol.core.undo import overtake, remember
from bot.protocol.duties import vacancies
from bot.protocol.safety import accounting


@dataclass
class Paged:
    members: list[Member] = field(default_factory=list)
    vacancies: dict[Duty, list[Member]] = field(default_factory=dict)
    delayed: bool = False


def set_level(turn: Turn, incident: Incident, changes: dict[str, Callout], *, opened: bool) -> Paged:
    """Put these groups on these callouts. The other groups stay as they are, and are told."""
    before, level = {name: state.callout for name, state in incident.groups.items()}, incident.level
    overtake(turn, incident)
    parts = (Topic.CALLOUT, Topic.GDO, Topic.GO, Topic.DUTY)
    last = remember(turn, max(c.level for c in changes.values()), incident, *map(incident.topic, parts))
    last.opened, last.phase, last.ending = opened, incident.phase, incident.ending
    last.callouts = {name: before.get(name) for name in changes}
    last.reports_due = {name: incident.group(name).report_due for name in changes}

    if incident.phase is Phase.ENDED:
        _start_afresh(incident)
    advance(incident, Transition.SET_LEVEL)
    if incident.phase is Phase.ACTIVE:
        incident.ending = None
    incident.aca_approved = False
    for name, callout in changes.items():
        incident.group(name).callout = callout
    if incident.level != level:
        incident.level_at = turn.now
    incident.roster_edition = turn.roster.edition
    top = _highest(changes)
    turn.log(incident, Kind.DECISION, "Level set: " + "; ".join(f"{n} {c.level}" for n, c in changes.items()))
    todos.done(turn, incident, "call")
    set_lapse(turn, incident)

    turn.clear_deadlines(incident, Due.DELAYED)
    if (
        top.at
        and top.at > turn.now
        and not who_is_paged.level_of(turn, top).pages
        and not any(before.values())
    ):
        turn.set_deadline(incident, Due.DELAYED, "", top.at)
        turn.clear_deadlines(incident, Due.LAPSE)
        return Paged(delayed=True)
    return _announce(turn, incident, changes, before)


def _start_afresh(incident: Incident) -> None:
    """Forget the answers and reports from before a stand-down."""
    for state in incident.groups.values():
        state.report, state.accepted_homeward, state.cleared_at = None, False, None
    for key, responder in incident.responders.items():
        if responder.place not in (Place.ENROUTE, Place.ONSCENE) and key not in incident.duties.values():
            responder.status = responder.eta = responder.start = responder.until = None
            responder.told_to_go = False


def send_delayed(turn: Turn, incident: Incident, key: str) -> None:
    set_lapse(turn, incident)
    _announce(turn, incident, {name: s.callout for name, s in incident.groups.items() if s.callout}, {})


def _highest(changes: dict[str, Callout]) -> Callout:
    return max(changes.values(), key=lambda callout: (callout.selected, callout.level))


def _announce(
    turn: Turn, incident: Incident, changes: dict[str, Callout], before: dict[str, Callout | None]
) -> Paged:
    paged = Paged(vacancies=fill_duties(turn, incident))
    top = _highest(changes)
    topic = incident.topic(Topic.CALLOUT)
    turn.post(level_pages.for_channel(turn, incident, top), incident, code=top.level, topic=topic)
    for name, callout in changes.items():
        turn.stop(incident.topic(Topic.CALLOUT, name))
        group_reports.request(turn, incident, name, callout)
        message = level_pages.for_channel(turn, incident, callout)
        turn.post(
            message, incident, code=callout.level, groups=[name], topic=incident.topic(Topic.CALLOUT, name)
        )
        paged.members += _page_group(turn, incident, name, callout, before.get(name))

    news = f"{listed(changes)} now on {top.level}."
    for name, state in incident.groups.items():
        if name not in changes and state.callout:
            text = f"{news} {name} stays on {state.callout.level}."
            turn.tell(holders.gdo_of(turn, incident, name), incident, text, topic=topic)
    officers = [member for member in turn.members(incident.duties.values()) if member not in paged.members]
    turn.tell(officers, incident, news, topic=topic)
    if go.disaster(turn, incident) and who_is_paged.any_sending(turn, incident):
        acas = [aca for other in turn.world.open_incidents for aca in holders.holders(turn, other, Duty.ACA)]
        text = f"{news} Nobody is sent until you approve it."
        turn.tell(acas, incident, text, Button("Approve", "approve"), priority=Priority.ROLE, topic=topic)
    return paged


def fill_duties(turn: Turn, incident: Incident) -> dict[Duty, list[Member]]:
    """Page for the duties that the level needs, and stop paging for those that it no longer does."""
    callouts = (
        []
        if who_is_paged.waived(turn, incident)
        else [s.callout for s in incident.groups.values() if s.callout]
    )
    needed = dict.fromkeys(
        duty for callout in callouts for duty in who_is_paged.level_of(turn, callout).duties
    )
    for duty in (Duty.IC, Duty.DS):
        if duty not in needed and duty in incident.hunts and not incident.hunts[duty].asked_for:
            vacancies.end(turn, incident, duty)
    vacant = [duty for duty in needed if duty not in incident.duties and duty not in incident.hunts]
    return {duty: vacancies.start(turn, incident, duty) for duty in vacant}


def _page_group(
    turn: Turn, incident: Incident, group: str, callout: Callout, before: Callout | None
) -> list[Member]:
    topic = incident.topic(Topic.CALLOUT, group)
    quiet = who_is_paged.waived(turn, incident)
    first = holders.gdo_of(turn, incident, group)
    personally = not quiet and any(who_is_paged.selects(turn, callout, gdo) for gdo in first)
    message = level_pages.for_gdo(turn, incident, group, callout, personally=personally)
    paged = gdo_pages.page(
        turn,
        incident,
        group,
        callout.level,
        message,
        urgent=who_is_paged.level_of(turn, callout).sends,
        topic=topic,
    )

    asked, bystanders = [], defaultdict(list)
    for member in turn.roster.groups.get(group, []):
        responder = incident.responders.get(member.id)
        if responder and responder.place is Place.READY and not who_is_paged.wanted(turn, callout, member):
            responder.told_to_go = False
        if member in paged or not _free(turn, incident, member):
            continue
        out = incident.place_of(member.id) in OUT
        if not quiet and not out and who_is_paged.selects(turn, callout, member):
            asked.append(member)
        elif (
            responder
            and (responder.paged or out)
            and before
            and (out or callout.level < before.level or who_is_paged.wanted(turn, before, member))
        ):
            bystanders[out].append(member)
    ask(turn, incident, group, callout, asked)
    for out, members in bystanders.items():
        message = level_pages.for_bystander(turn, incident, callout, out=out)
        turn.page(
            members, message, incident=incident, code=callout.level, priority=Priority.EVERYONE, topic=topic
        )
    everyone = paged + asked + [member for members in bystanders.values() for member in members]
    for member in everyone:
        incident.responder(member.id).paged = callout.level
    return everyone


def _free(turn: Turn, incident: Incident, member: Member) -> bool:
    if holders.away(turn, member):
        return False
    others = (other for other in turn.world.incidents.values() if other is not incident)
    return not any(other.place_of(member.id) in (Place.ENROUTE, Place.ONSCENE) for other in others)


def ask(turn: Turn, incident: Incident, group: str, callout: Callout, members: list[Member]) -> None:
    """Page members for their availability, ICs and staff first."""
    sends = who_is_paged.level_of(turn, callout).sends
    alike: dict[tuple[Priority, Ladder, str], list[Member]] = defaultdict(list)
    for member in members:
        responder = incident.responder(member.id)
        priority = who_is_paged.priority(turn, member)
        wake = sends and not holders.declined(incident, member)
        responder.owes_ack = wake and responder.status is not None
        standing = group_reports.answer_in_words(turn, responder) if responder.status else ""
        alike[priority, Ladder.WAKE if wake else Ladder.FIRST, standing].append(member)
    topic = incident.topic(Topic.CALLOUT, group)
    for (priority, ladder, standing), same in alike.items():
        message = level_pages.for_member(turn, incident, callout, standing)
        turn.page(
            same,
            message,
            incident=incident,
            code=callout.level,
            priority=priority,
            ladder=ladder,
            topic=topic,
        )


def ask_the_silent(turn: Turn, incident: Incident) -> None:
    """Page again those who never answered, once the mistake that cut the callout short is withdrawn."""
    for group, state in incident.groups.items():
        if state.callout and who_is_paged.sending(turn, state.callout):
            silent = [
                member
                for member in turn.roster.groups.get(group, [])
                if incident.status_of(member.id) is None
                and who_is_paged.selects(turn, state.callout, member)
                and _free(turn, incident, member)
            ]
            turn.stop(incident.topic(Topic.CALLOUT, group))
            ask(turn, incident, group, state.callout, silent)


def asks(turn: Turn, incident: Incident, member: Member) -> bool:
    """Whether the callout, as it stands, pages this member for their availability."""
    running = incident.responding and not turn.has_deadline(incident, Due.DELAYED)
    selected = who_is_paged.selects(turn, who_is_paged.callout_for(incident, member), member)
    return running and selected and not who_is_paged.waived(turn, incident) and _free(turn, incident, member)


def page_newcomers(turn: Turn, incident: Incident) -> None:
    """Page those whom a change to the roster has brought into the callout. Runs after every turn."""
    known, incident.roster_edition = incident.roster_edition, turn.roster.edition if incident.level else 0
    if known in (0, incident.roster_edition):
        return
    for member in turn.roster:
        responder, callout = incident.responders.get(member.id), who_is_paged.callout_for(incident, member)
        if (
            callout
            and not (responder and (responder.paged or responder.status))
            and asks(turn, incident, member)
        ):
            ask(turn, incident, member.group, callout, [member])
            incident.responder(member.id).paged = callout.level


def set_lapse(turn: Turn, incident: Incident) -> None:
    """Set the time at which a notification, or an alert with no reports, lapses unless it is raised."""
    levels = [
        who_is_paged.level_of(turn, state.callout) for state in incident.groups.values() if state.callout
    ]
    lapses = [level.lapse for level in levels if level.lapse]
    turn.clear_deadlines(incident, Due.LAPSE)
    if len(lapses) == len(levels) or who_is_paged.waived(turn, incident):
        turn.set_deadline(
            incident, Due.LAPSE, "", turn.now + max(lapses, default=turn.conference.times.alert_lapse)
        )


def lapse(turn: Turn, incident: Incident, key: str, *, quietly: bool = False) -> None:
    if accounting.anyone_out(turn, incident) or (
        incident.phase is Phase.ALERT and (incident.disaster or Duty.ACA in incident.duties)
    ):
        turn.set_deadline(incident, Due.LAPSE, "", turn.now + turn.conference.times.alert_lapse)
        return
    text = f"The {incident.level or 'alert'} has lapsed, since it was not raised. Nothing more is needed."
    told = holders.all_gdos(turn, incident)
    opening.shut(turn, incident, cancelled=True)
    turn.log(incident, Kind.DECISION, text)
    if not quietly:
        turn.tell(told + turn.members(incident.duties.values()), incident, text, priority=Priority.ADMIN)
        if incident.level:
            turn.post(Message(text), incident)
