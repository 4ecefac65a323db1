"""What each kind of deadline does when it falls due."""

from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from bot.model.deadlines import Deadline, Due
from bot.model.incident import Incident
from bot.model.log import Kind
from bot.model.messages import Button, Ladder, Priority, Topic
from bot.model.phrases import counted, lines, listed
from bot.model.world import World
from bot.protocol.callout import gdo_pages, group_reports, levels, opening
from bot.protocol.contact import call_requests, reach
from bot.protocol.core import fault_notices, holders, questions, todos
from bot.protocol.core.turn import Turn
from bot.protocol.duties import handovers, vacancies
from bot.protocol.safety import accounting, attention, emergencies, unconfirmed
from bot.protocol.scene import hooks
from bot.protocol.travel import (
    checkins,
    counted_checks,
    equipment_requests,
    expected,
    left_on_scene,
    turnaround,
    unplaced,
)

# The incident is None for a deadline that belongs to none.
ACTIONS: dict[Due, Callable[[Turn, Any, str], None]] = {
    Due.TURNAROUND: turnaround.repeat,
    Due.INBOUND: turnaround.still_inbound,
    Due.CHECKIN: checkins.prompt,
    Due.OVERDUE: checkins.overdue,
    Due.HELD: unconfirmed.remind,
    Due.UNPLACED: unplaced.ask_again,
    Due.LEFT: expected.ask_if_left,
    Due.NEVER_LEFT: expected.not_heard_from,
    Due.STAY: expected.repeat_stay,
    Due.COUNTED: counted_checks.chase,
    Due.ON_SCENE: left_on_scene.chase,
    Due.EMERGENCY: emergencies.chase,
    Due.ATTENTION: attention.chase,
    Due.QUESTION: questions.ask_those_waiting,
    Due.OTHER_GDOS: gdo_pages.page_the_others,
    Due.GDO_SILENT: gdo_pages.silent,
    Due.DRAFT: group_reports.show_draft,
    Due.REPORT_HALF: group_reports.remind,
    Due.REPORT_DUE: group_reports.overdue,
    Due.HANDOVER: handovers.unanswered,
    Due.UNREACHED: reach.tell_unreached,
    Due.TODO: todos.remind,
    Due.EQUIPMENT: equipment_requests.remind,
    Due.SUMMONS: call_requests.report,
    Due.DELAYED: levels.send_delayed,
    Due.LAPSE: levels.lapse,
    Due.ARCHIVE: opening.archive,
    **{Due.vacant(duty): partial(vacancies.climb, duty=duty) for duty in vacancies.CODE},
    **hooks.ACTIONS,
}
# Someone who has called for help is still rung for, however long the bot was down.
_NEVER_STALE = (Due.ARCHIVE, Due.EMERGENCY, Due.ATTENTION, Due.QUESTION)
CONVERSATIONS_LAST = timedelta(days=1)


def first_due(world: World, now: datetime) -> Deadline | None:
    due = [deadline for deadline, at in world.deadlines.items() if at <= now]
    return min(due, key=world.deadlines.__getitem__, default=None)


def fire(turn: Turn, deadline: Deadline) -> None:
    del turn.world.deadlines[deadline]
    incident = turn.world.incidents[deadline.incident] if deadline.incident else None
    kind = Due(deadline.kind)
    ACTIONS[kind](turn, incident, deadline.key)
    if kind == Due.ARCHIVE:
        recent = turn.now - CONVERSATIONS_LAST
        turn.shared.conversations = {
            key: talk for key, talk in turn.shared.conversations.items() if talk.at > recent
        }
        turn.shared.heard_on = turn.shared.heard_on if turn.world.open_incidents else {}


def set_aside(turn: Turn, deadline: Deadline) -> None:
    del turn.world.deadlines[deadline]
    turn.shared.paused.append(deadline)
    incident = turn.world.incidents.get(deadline.incident)
    where = f" on {incident.name}" if incident else ""
    what = f"{deadline.kind} {deadline.key}".strip()
    fault_notices.report(
        turn,
        (
            f"A timer ({what}){where} failed and was set aside."
            " Check /board by hand; /callout resume tries it again."
        ),
    )


def stale(turn: Turn) -> list[Deadline]:
    limit = turn.now - turn.conference.times.stale
    return [
        deadline
        for deadline, at in turn.world.deadlines.items()
        if at < limit and deadline.kind not in _NEVER_STALE
    ]


def summarise(turn: Turn, missed: dict[int | None, set[str]]) -> None:
    """Pause the timers that went stale in long downtime, and send dispatch one summary of them."""
    old = stale(turn)
    for key in dict.fromkeys([*(deadline.incident for deadline in old), *(key or 0 for key in missed)]):
        theirs = [deadline for deadline in old if deadline.incident == key]
        since = min((turn.world.deadlines.pop(deadline) for deadline in theirs), default=None)
        incident = turn.world.incidents.get(key)
        unsent = sorted(missed.get(key or None, ()))
        if incident is None:
            for deadline in theirs:
                if deadline.kind == Due.SUMMONS:
                    call_requests.forget(turn, int(deadline.key))
            if unsent:
                turn.log(None, Kind.DEADLINE, f"Too old to send, and dropped: messages for {listed(unsent)}")
        elif any(deadline.kind == Due.LAPSE for deadline in theirs) and not accounting.anyone_out(
            turn, incident
        ):
            levels.lapse(turn, incident, "", quietly=True)
        else:
            turn.shared.paused += theirs
            _summary(turn, incident, theirs, since, unsent)


def _summary(
    turn: Turn, incident: Incident, paused: list[Deadline], since: datetime | None, unsent: list[str]
) -> None:
    out = accounting.in_words(accounting.unaccounted(turn, incident), phones=True)
    late = incident.overdue(turn.now)
    text = lines(
        (
            f"I was not running from about {turn.clock(since)}, so I have paused"
            f" {counted(len(paused), 'old timer')} and paged nobody."
        )
        if since
        else "Some messages could not be sent in time, and I have dropped them.",
        f"Never sent to: {listed(unsent[:30])}{' and others' if unsent[30:] else ''}." if unsent else "",
        f"Missed: {'; '.join(late)}." if late else "",
        "Last known to be out:" if out else "",
        *out,
        "/callout resume starts the timers again. If it is all over, /callout close." if paused else "",
    )
    turn.log(incident, Kind.DEADLINE, text)
    if paused or incident.open:
        readers = holders.all_dispatch(turn, incident) or holders.administrators(turn)
        buttons = (Button("Resume", "resume"),) if paused else ()
        ladder = Ladder.EVERY_TEXT if out else Ladder.FIRST
        turn.tell(
            readers,
            incident,
            text,
            *buttons,
            priority=Priority.DISPATCH,
            ladder=ladder,
            topic=Topic.SUMMARY.path,
        )


def resume(turn: Turn, incident: Incident) -> int:
    theirs = [deadline for deadline in turn.shared.paused if deadline.incident == incident.id]
    turn.shared.paused = [deadline for deadline in turn.shared.paused if deadline not in theirs]
    for deadline in theirs:
        turn.world.deadlines.setdefault(deadline, turn.now)
    turn.log(incident, Kind.DECISION, f"Resumed {counted(len(theirs), 'timer')}")
    return len(theirs)
