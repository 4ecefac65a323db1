"""`undo`: each sender's last record, kept as the changes that it made to the state and the deadlines.

Comparing the state before and after means that no rule needs an inverse of its own.
"""

import json
from collections.abc import Iterator
from datetime import timedelta
from typing import Any

from bot.model.deadlines import Due
from bot.model.incident import Incident
from bot.model.members import Member
from bot.model.refusal import Refused
from bot.model.world import LastRecord
from bot.protocol.core.turn import Recording, Turn

LASTS = timedelta(hours=2)
# A path into the stored state, with what stood there before and after. None is the default.
Change = tuple[list[str], Any, Any]

# No record changes these, or they must stand even if it is taken back.
_LEFT_OUT: dict[str, Any] = {
    "attention": True,
    "emergencies": True,
    "tenures": True,
    "still_out": True,
    "unreached": True,
    "unreached_untold": True,
    "groups": {"__all__": {"untold"}},
    "scene": {"marks"},
}
_DEADLINES_LEFT_OUT = (Due.DRAFT, Due.ATTENTION, Due.EMERGENCY, Due.QUESTION, Due.HELD, Due.UNREACHED)
# Timers and GO change these by themselves, so a change since is no sign of a newer report.
_SET_BY_TIMERS = frozenset(
    {
        "overdue",
        "chased",
        "chased_at",
        "leave_by",
        "note",
        "owes_ack",
        "maybe_apart",
        "doubted_at",
        "told",
        "told_to_go",
        "expected_since",
        "cleared_at",
        "waiting",
    }
)
# Lists that everybody adds to, so that only the record's own entries are taken out.
_SHARED_LISTS = (["marks"], ["scene", "reports"])
# What was chased or staffed before a find is not wanted back after it.
_OF_ONE_PHASE = ("groups", "hunts", "duties")


def begin(turn: Turn, incident: Incident, words: str, *, confirmed: bool) -> None:
    """Note the state before the author's record. Call it before changing anything."""
    if turn.recording is None:
        turn.recording = Recording(words, incident, confirmed, _states(turn), dict(turn.world.deadlines))


def _states(turn: Turn) -> dict[int, str]:
    incidents = turn.world.incidents.items()
    return {key: i.model_dump_json(exclude_defaults=True, exclude=_LEFT_OUT) for key, i in incidents}


def finish(turn: Turn) -> None:
    """Keep what the turn's record changed. Runs in every turn, before what follows from it."""
    before, turn.recording = turn.recording, None
    if before is None or turn.author is None:
        return
    changes = {
        key: list(_changes([], json.loads(before.states[key]), json.loads(after)))
        for key, after in _states(turn).items()
        if before.states.get(key, after) != after
    }
    now = turn.world.deadlines
    moved = [d for d in before.deadlines | now if before.deadlines.get(d) != now.get(d)]
    records = {key: r for key, r in turn.shared.last_records.items() if turn.now - r.at < LASTS}
    if changes:
        records[turn.author.id] = LastRecord(
            words=before.words,
            at=turn.now,
            serial=turn.serial(),
            incident=before.incident.id,
            phase=before.incident.phase,
            changes=json.dumps(changes, separators=(",", ":")),
            deadlines=[(d, before.deadlines.get(d)) for d in moved if d.kind not in _DEADLINES_LEFT_OUT],
            told=list(dict.fromkeys(page.to.id for page in turn.pages if isinstance(page.to, Member))),
            confirmed=before.confirmed,
        )
    turn.shared.last_records = records


def _changes(path: list[str], before: Any, after: Any) -> Iterator[Change]:  # noqa: ANN401
    if before == after:
        return
    # A table that was empty is filled entry by entry. Deeper down, a new entry stands or falls whole.
    table = len(path) <= 1 or (len(path) == 2 and path[0] == "scene")
    if path in _SHARED_LISTS:
        before, after = before or [], after or []
        # A record only adds entries, or changes them in place.
        changed = [(old, new) for old, new in zip(before, after, strict=False) if old != new]
        yield path, [old for old, _ in changed], [new for _, new in changed] + after[len(before) :]
    elif path[-1:] != ["waiting"] and all(
        isinstance(side, dict) or (side is None and table) for side in (before, after)
    ):
        before, after = before or {}, after or {}
        for key in before | after:
            yield from _changes([*path, key], before.get(key), after.get(key))
    else:
        yield path, before, after


def of(turn: Turn, member: Member) -> LastRecord | None:
    record = turn.shared.last_records.get(member.id)
    live = record and turn.now - record.at < LASTS and record.incident in turn.world.incidents
    return record if live else None


def parts(record: LastRecord) -> list[tuple[str, str]]:
    """The entries that a record changed, as pairs like ("responders", "16") or ("scene/teams", "A")."""
    paths = [path for path, _, _ in json.loads(record.changes).get(str(record.incident), [])]
    split = [(path[:2], path[2:]) if path[0] == "scene" else (path[:1], path[1:]) for path in paths]
    return list(dict.fromkeys(("/".join(table), rest[0]) for table, rest in split if rest))


def take_back(turn: Turn, member: Member, record: LastRecord) -> list[Incident]:
    """Restore what a record changed. Returns the incidents restored, or refuses if others built on it."""
    refusal = Refused(
        f"Things have changed since your '{record.words}' of {turn.clock(record.at)}, so nothing was undone."
        " Send what is true now instead."
    )
    restored = []
    for key, changes in json.loads(record.changes).items():
        if (incident := turn.world.incidents.get(int(key))) is None:
            raise refusal
        moved_on = incident.id == record.incident and incident.phase is not record.phase
        state = json.loads(incident.model_dump_json(exclude_defaults=True))
        for path, before, after in changes:
            if (moved_on and path[0] in _OF_ONE_PHASE) or not _restore(state, path, before, after):
                raise refusal
        turn.world.incidents[incident.id] = Incident.model_validate(state)
        restored.append(turn.world.incidents[incident.id])
    for deadline, at in record.deadlines:
        if at is None:
            turn.world.deadlines.pop(deadline, None)
        else:
            turn.world.deadlines[deadline] = max(at, turn.now)
    del turn.shared.last_records[member.id]
    return restored


def _restore(state: dict[str, Any], path: list[str], before: Any, after: Any) -> bool:  # noqa: ANN401
    """Put one change back. False if something else has changed it since."""
    *parents, key = path
    for parent in parents:
        state = state.setdefault(parent, {})
    now = state.get(key)
    if path == ["marks"]:
        ours = {(mark["key"], mark["due"]) for mark in after}
        state[key] = [mark for mark in now or [] if (mark["key"], mark["due"]) not in ours] + before
    elif path in _SHARED_LISTS:
        if any(entry not in (now or []) for entry in after):
            return False
        state[key] = [entry for entry in now or [] if entry not in after] + before
    elif _SET_BY_TIMERS.isdisjoint(path) and _steady(now) != _steady(after):
        return False
    elif before is None:
        state.pop(key, None)
    else:
        state[key] = before
    return True


def _steady(value: object) -> object:
    if isinstance(value, list):
        return list(map(_steady, value))
    if isinstance(value, dict):
        return {key: held for key, held in value.items() if key not in _SET_BY_TIMERS}
    return value


def forget(turn: Turn, incident: Incident) -> None:
    records = turn.shared.last_records.items()
    turn.shared.last_records = {key: record for key, record in records if record.incident != incident.id}
