"""The status board as text: a view of the stored state, without subject details or phone numbers."""

from collections import Counter

from bot.model.conference import Duty
from bot.model.deadlines import Deadline, Due
from bot.model.incident import OUT, Incident, Phase, Place
from bot.model.members import Member
from bot.model.messages import Button, Message, Topic
from bot.model.phrases import counted, lines, listed, sentences, stopped
from bot.model.readings import Status
from bot.protocol.callout import go, group_reports
from bot.protocol.core import holders, who_is_paged
from bot.protocol.core.coded_pages import ending_in_words
from bot.protocol.core.turn import Turn
from bot.protocol.safety import accounting, attention, emergencies
from bot.protocol.safety.accounting import Why
from bot.protocol.scene import hooks
from bot.protocol.travel import checkins, equipment_requests

# Slack and Telegram both refuse an edit much past 4,000 characters.
LIVE_LENGTH = 3400
_MOST_NAMED = 12
_IN_NO_CAR = (Why.EXPECTED, Why.UNPLACED, Why.COUNTED)


def standing(turn: Turn, incident: Incident) -> str:
    """Where the incident is in its life, in one sentence."""
    if incident.phase is Phase.CLOSED:
        assert incident.closed_at
        return (
            f"{'Lapsed or withdrawn' if incident.cancelled else 'Closed (888)'}"
            f" at {turn.clock(incident.closed_at)}."
        )
    if incident.phase in (Phase.ENDED, Phase.HOLDING):
        return (
            f"{ending_in_words(turn, incident)}."
            f" {'Teams keep coming' if incident.responding else 'Do not set out'}."
        )
    if incident.level is None:
        return "No level is set."
    lead = (
        f"{incident.level} {turn.conference.code_name(incident.level)}"
        f" since {turn.clock(incident.level_at or incident.opened_at)}."
    )
    if not who_is_paged.any_sending(turn, incident):
        return f"{lead} Nobody is being sent."
    lacking = go.missing(turn, incident)
    return f"{lead} {f'WAIT: needs {listed(lacking)}.' if lacking else 'GO.'}"


def duty_line(turn: Turn, incident: Incident) -> str:
    parts = []
    for duty in Duty:
        if holder := holders.holder(turn, incident, duty):
            parts.append(
                f"{duty.name} {holder}" + (" (nobody took it)" if duty in incident.by_default else "")
            )
        elif duty in incident.hunts:
            parts.append(f"{duty.name} WANTED")
    return ", ".join(parts)


def counts(turn: Turn, incident: Incident, group: str) -> dict[str, int]:
    """The GDO's report, else members' own answers. Never both, so nobody is counted twice."""
    return (incident.groups[group].report or group_reports.draft(turn, incident, group)).counts


def group_line(turn: Turn, incident: Incident, group: str) -> str:
    state, draft = incident.groups[group], group_reports.draft(turn, incident, group)
    facts = [group_reports.describe(turn, state.report)] if state.report else []
    if draft.counts and (state.report is None or state.report.counts != draft.counts):
        facts.append(f"said yes themselves: {group_reports.counts_in_words(turn, draft.counts)}")
    if state.report_due and Deadline(incident.id, Due.REPORT_DUE, group) in turn.world.deadlines:
        late = state.report_due <= turn.now
        facts.append(f"report {'OVERDUE since' if late else 'due'} {turn.clock(state.report_due)}")
    if state.unanswered:
        facts.append(f"{state.unanswered.code} not answered")
    if state.objection:
        facts.append("objects to closing")
    who = [
        state.callout.level if state.callout and state.callout.level != incident.level else "",
        "report only" if state.callout and not state.callout.selected else "",
        "run by dispatch" if state.run_by_dispatch else f"GDO {turn.roster[state.gdo]}" if state.gdo else "",
        f"GR {turn.roster[state.gr]}" if state.gr else "",
    ]
    label = ", ".join(part for part in who if part)
    return f"{group}{f' ({label})' if label else ''}: {'; '.join(facts) or 'no report'}"


def summary(turn: Turn, incident: Incident) -> list[str]:
    total: Counter[str] = sum(
        (Counter(counts(turn, incident, group)) for group in incident.groups), Counter()
    )
    places: Counter[Place] = Counter(
        r.place for r in incident.responders.values() if r.place is not Place.READY
    )
    late = incident.overdue(turn.now)
    # Cars and field teams have lines of their own.
    unseen = [one for one in accounting.unaccounted(turn, incident) if one.why in _IN_NO_CAR]
    wanted = [
        f"{number}. {request.text}" for number, request in equipment_requests.unfilled(incident).items()
    ]
    return [
        *emergencies.headlines(turn, incident),
        attention.headline(turn, incident),
        standing(turn, incident),
        "DISASTER (999): the ACA approves every commitment." if go.disaster(turn, incident) else "",
        duty_line(turn, incident),
        f"Dispatch is unstaffed: {stopped(incident.unstaffed)}" if incident.unstaffed else "",
        sentences(
            f"Available: {group_reports.counts_in_words(turn, dict(total))}."
            if total and incident.responding
            else "",
            ", ".join(f"{places[place]} {place}" for place in Place if places[place]).capitalize() + "."
            if places
            else "",
        ),
        f"OVERDUE: {'; '.join(late)}." if late else "",
        *accounting.in_words(unseen, phones=False, most=_MOST_NAMED),
        f"Base needs: {'; '.join(wanted)}" if wanted and incident.responding else "",
    ]


def _not_reached(turn: Turn, incident: Incident, members: list[Member]) -> str:
    return f"Not reached: {listed(members)}." if members and incident.open else ""


def full(turn: Turn, incident: Incident, *, brief: bool = False) -> str:
    cars = incident.cars_at(Place.READY, *OUT)
    urgent = [car for car in cars if car.overdue or car.turning_since]
    unreached = turn.members(incident.unreached)
    shown = urgent[:10] if brief else urgent + [car for car in cars if car not in urgent]
    return lines(
        f"BOARD for {incident.name}",
        *summary(turn, incident),
        *(group_line(turn, incident, group) for group in incident.groups),
        *hooks.board_lines(turn, incident),
        *(f"- {checkins.describe(turn, car)}" for car in shown),
        f"{counted(len(cars) - len(shown), 'more team')}: see /board." if len(cars) > len(shown) else "",
        f"Not reached: {len(unreached)}." if brief and unreached else _not_reached(turn, incident, unreached),
    )


def for_group(turn: Turn, incident: Incident, group: str) -> list[str]:
    """One group in full, with its members' own words."""
    members = [member for member in turn.members(incident.responders) if member.group == group]
    spoke = [m for m in members if incident.responders[m.id].status or incident.responders[m.id].note]
    unseen = [
        one for one in accounting.unaccounted(turn, incident) if one.why in _IN_NO_CAR and one.group == group
    ]
    spoke.sort(key=lambda member: list(Status).index(incident.status_of(member.id) or Status.UNCLEAR))
    silent = [
        m
        for m in members
        if m not in spoke and incident.responders[m.id].paged and m.id not in incident.unreached
    ]
    return [
        standing(turn, incident),
        group_line(turn, incident, group) if group in incident.groups else "",
        *accounting.in_words(unseen, phones=False),
        *(f"- {group_reports.answer_line(turn, member, incident.responders[member.id])}" for member in spoke),
        f"No answer yet: {listed(silent)}." if silent else "",
        _not_reached(turn, incident, [member for member in members if member.id in incident.unreached]),
    ]


def post(turn: Turn, incident: Incident) -> None:
    """Post the live board, or edit it."""
    undelivered = Deadline(incident.id, Due.DELAYED) in turn.world.deadlines
    if incident.archived or undelivered or not any(r.paged for r in incident.responders.values()):
        return
    text = full(turn, incident)
    text = text if len(text) <= LIVE_LENGTH else full(turn, incident, brief=True)[:LIVE_LENGTH]
    buttons = (Button("What do I owe?", "help"),) if incident.open else ()
    turn.post(Message(text, buttons=buttons), incident, topic=incident.topic(Topic.BOARD), live=True)
