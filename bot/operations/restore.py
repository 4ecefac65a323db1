"""Puts a backup in the database's place, without letting it page anyone a second time."""

import sqlite3
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path

from pydantic import ValidationError

from bot.errors import UserError
from bot.model.conference import Conference
from bot.model.deadlines import Due
from bot.model.events import Trouble
from bot.model.log import Entry, Kind
from bot.model.phrases import counted, listed, sentences
from bot.model.world import World
from bot.operations import copies, open_emergencies
from bot.operations.backups import STAMP
from bot.operations.lock import sole_use
from bot.operations.open_emergencies import OpenEmergency
from bot.outbox.states import DROPPED, QUEUED, SENDING, STANDBY
from bot.store import inbox, log
from bot.store.database import Connection, StoreError, moment, open_database, rows
from bot.store.members import load_roster
from bot.store.notes import TWILIO_POSITION
from bot.store.state import Snapshot, load_snapshot, save_snapshot

# Incidents, emergencies and messages from after the backup still have buttons, which must fit no later one.
SKIPPED_IDS = 100
# Words that need a person are chased whether or not anyone resumes the search.
_NEVER_PAUSED = (Due.ARCHIVE, Due.ATTENTION)


@dataclass
class Restored:
    members: int
    incidents: int
    # The time of its last log entry, in words.
    as_of: str
    unsent: int
    unread: int
    paused: int
    # The digits of incidents that are open, or had timers running.
    live: list[int]
    # What became of open emergencies, in words. Empty if there is none.
    emergencies: str
    aside: Path | None = None


async def restore(backup: Path, database: Path, conference: Conference, now: datetime) -> Restored:
    """Replace the database with a backup. It works on a copy, so a failure changes neither file."""
    database = _checked(backup, database)
    try:
        with sole_use(database), copies.draft_for(database) as draft:
            copies.copy(backup, draft)
            newer = await open_emergencies.read(database)
            try:
                async with open_database(draft) as copy, copy.transaction() as connection:
                    restored = await _quieten(connection, conference, now, newer)
            except StoreError as error:
                raise UserError(str(error).replace(str(draft), str(backup))) from None
            except ValidationError:
                raise UserError(f"{backup} holds an incident that cannot be read. Try another.") from None
            restored.aside = _put_aside(database, now)
            copies.publish(draft, database)
    except (OSError, sqlite3.Error) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise UserError(f"Cannot restore to {database}: {reason}. Check its folder and the disk.") from None
    return restored


def _checked(backup: Path, database: Path) -> Path:
    try:
        copies.verify(backup)
    except UserError as error:
        raise UserError(f"{error} Nothing was changed. Choose another backup.") from None
    if database.is_dir():
        raise UserError(f"{database} is a folder. CALLOUT_DB must name a file.")
    if database.exists() and backup.samefile(database):
        raise UserError(f"{backup} is the database itself. Name a backup.")
    return database.resolve() if database.is_symlink() else database


def _put_aside(database: Path, now: datetime) -> Path | None:
    """Rename the current database. Its write-ahead log moves too, or it would replay into the new one."""
    name = f"{database.stem}-before-restore-{now.astimezone(UTC):{STAMP}}"
    aside = database.with_name(f"{name}.db")
    while aside.exists():
        aside = aside.with_stem(f"{aside.stem}-again")
    for ending in (*copies.SIDE_FILES, ""):
        if copies.beside(database, ending).exists():
            copies.beside(database, ending).rename(copies.beside(aside, ending))
    return aside if aside.exists() else None


async def _quieten(
    connection: Connection, conference: Conference, now: datetime, newer: list[OpenEmergency] | None
) -> Restored:
    """Drop the work that was waiting in the backup, since it has probably been done since."""
    [(last, incidents)] = await rows(
        connection, "SELECT (SELECT max(at) FROM log), (SELECT count(*) FROM incidents)"
    )
    as_of = f"{moment(last).astimezone(conference.zone):%a %d %b %Y %H:%M}" if last else "its first day"
    unsent = await rows(
        connection,
        f"UPDATE outbox SET progress = {DROPPED}, error = 'withdrawn when a backup was restored'"
        f" WHERE progress IN ({QUEUED}, {SENDING}) RETURNING page",
    )
    # A late receipt of failure would otherwise start a page's next route.
    await rows(connection, f"UPDATE outbox SET progress = {DROPPED} WHERE progress = {STANDBY}")
    await rows(connection, "UPDATE pages SET stopped_at = ? WHERE stopped_at IS NULL", now.timestamp())
    unread = await rows(
        connection, "UPDATE inbox SET state = 'set aside' WHERE state = 'waiting' RETURNING id"
    )
    # From its old position, polling would read every text since the backup again.
    await rows(connection, "DELETE FROM adapter_notes WHERE key LIKE ? || '%'", TWILIO_POSITION)

    before = await load_snapshot(connection)
    world = before.world()
    roster = await load_roster(connection)
    lost = open_emergencies.carry_over(newer or [], world, roster)
    paused = _pause(world)
    open_emergencies.ring_at_once(world, roster, now)
    emergencies = _in_words(list(open_emergencies.open_in(world, roster)), lost, unread=newer is None)
    await save_snapshot(connection, before, Snapshot.of(world), world)

    timed = {deadline.incident for deadline in world.shared.paused}
    live = [incident for incident in world.incidents.values() if incident.open or incident.id in timed]
    text = f"I was restored from a backup, and know nothing after {as_of}."
    keys = (None, *(incident.id for incident in live))
    await log.append(connection, [Entry(now, key, Kind.NOTE, "", text) for key in keys])
    if live:
        # Nobody is being chased now, and dispatch must not believe otherwise.
        text += (
            f" Timers are paused on incident {listed(incident.number for incident in live)}, and"
            f" {counted(len({row['page'] for row in unsent}), 'waiting message')} withdrawn."
            " Check /board and correct it, then /callout resume. If it is all over, /callout close."
        )
    if live or emergencies:
        await inbox.add(connection, Trouble(text=sentences(text, emergencies)), None, now)
    return Restored(
        members=len(roster),
        incidents=incidents,
        as_of=as_of,
        unsent=len({row["page"] for row in unsent}),
        unread=len(unread),
        paused=paused,
        live=[incident.number for incident in live],
        emergencies=emergencies,
    )


def _in_words(kept: list[OpenEmergency], lost: list[OpenEmergency], *, unread: bool) -> str:
    def senders(some: list[OpenEmergency]) -> str:
        return listed(one.sender.with_phone for one in some)

    return sentences(
        f"EMERGENCY still open, and chased as soon as the bot runs: {senders(kept)}." if kept else "",
        f"EMERGENCY NOT RESTORED, as the backup's roster lacks its sender. Ring {senders(lost)} now."
        if lost
        else "",
        "The old database cannot be read, so any emergency raised since the backup is unknown. Ask dispatch."
        if unread
        else "",
    )


def _pause(world: World) -> int:
    shared = world.shared
    running = [deadline for deadline in world.deadlines if deadline.kind not in _NEVER_PAUSED]
    for deadline in running:
        del world.deadlines[deadline]
        if not deadline.incident and deadline.kind == Due.SUMMONS:
            shared.summonses.pop(int(deadline.key), None)
    paused = [deadline for deadline in running if deadline.incident]
    shared.paused += [deadline for deadline in paused if deadline not in shared.paused]
    # A stale question, code, 000 or undo must not set off an old command.
    shared.conversations, shared.last_pages, shared.last_records, shared.waiting_prompts = {}, {}, {}, []
    for prompts in shared.prompts.values():
        for prompt in prompts:
            prompt.closed = True
    shared.last_incident += SKIPPED_IDS
    shared.last_emergency += SKIPPED_IDS
    shared.last_attention += SKIPPED_IDS
    return len(paused)
