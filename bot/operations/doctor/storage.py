"""Checks the database, its disk and its backups."""

import os
import shutil
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path

from bot.errors import UserError
from bot.model.phrases import counted, span
from bot.operations import copies
from bot.operations.backups import Backups
from bot.operations.doctor.finding import Finding, fine, problem, warning
from bot.operations.lock import in_use
from bot.records.filing import cabinet
from bot.settings.environment import Settings

LOW_BYTES = 1_000_000_000


def check_private(path: Path, holds: str) -> Iterator[Finding]:
    if os.name == "posix" and path.is_file() and path.stat().st_mode & 0o007:
        yield warning(f"Any user of this computer can read {holds} in {path}.", f"Run chmod 600 {path}")


def check_database(settings: Settings) -> list[Finding]:
    path = settings.callout_db
    if not path.exists():
        return [
            problem(
                f"There is no database at {path.absolute()}.",
                "Run this in the bot's folder, or check CALLOUT_DB. If it is new: callout roster import FILE",
            )
        ]
    try:
        copies.verify(path)
    except UserError as error:
        return [problem(str(error), "Check CALLOUT_DB. If that is the right file: callout restore FILE")]
    findings = [fine(f"{path.absolute()} is whole ({_size(copies.size_of(path))})."), *_disk(path.parent)]
    findings += check_private(path, "members' and subjects' details")
    findings += _writable(path) or _writable(path.parent) or _running(path)
    findings += _writable(cabinet(settings))
    if "DYNO" in os.environ:
        findings.append(
            problem(
                "This host wipes its disk at every restart, and the roster and any open search with it.",
                "Move the bot to a host that has a persistent disk.",
            )
        )
    return findings


def _running(path: Path) -> list[Finding]:
    try:
        if in_use(path):
            return [fine("The bot is running.")]
    except UserError as error:
        return [problem(str(error))]
    return [warning("The bot is not running.", "Start it: callout serve")]


def _disk(folder: Path) -> Iterator[Finding]:
    free = shutil.disk_usage(folder).free
    text = f"{_size(free)} is free on the disk."
    if free < copies.SPARE_BYTES:
        yield problem(f"Only {text} With a full disk, nobody is paged.", "Make room on it now.")
    else:
        yield warning(f"Only {text}", "Make room on it.") if free < LOW_BYTES else fine(text)


def _writable(path: Path) -> list[Finding]:
    there = next(place for place in (path, *path.absolute().parents) if place.exists())
    if os.access(there, os.W_OK) and (there == path or there.is_dir()):
        return []
    return [
        problem(f"This user cannot write to {path}.", "Run as the bot's user, or make that user its owner.")
    ]


def check_backups(settings: Settings, now: datetime) -> list[Finding]:
    backups, gap = Backups(settings), timedelta(hours=settings.callout_backup_hours)
    if not gap:
        return [warning("Scheduled backups are off.", "Remove CALLOUT_BACKUP_HOURS, or set it to 1.")]
    if backups.folder.is_file():
        return [problem(f"{backups.folder} is a file.", "Set CALLOUT_BACKUPS to a folder.")]
    if findings := _writable(backups.folder):
        return findings
    made = backups.scheduled()
    if not made:
        fix = "The bot makes one a minute after it starts. If it has been running, read its log."
        return [warning(f"There is no scheduled backup in {backups.folder} yet.", fix)]
    at, newest = next(iter(made.items()))
    try:
        copies.verify(newest)
    except UserError as error:
        return [problem(str(error), "Check that disk, then run callout backup.")]
    age = f"The newest of {counted(len(made), 'backup')} in {backups.folder} is {span(abs(now - at))} old"
    if now - at > 2 * gap:
        findings.append(
            warning(f"{age}.", "They are made only while the bot runs. If it does, read its log.")
        )
    else:
        findings.append(fine(f"{age}, and whole."))
    database = settings.callout_db
    if database.exists() and database.stat().st_dev == newest.stat().st_dev:
        findings.append(
            warning(
                "The backups are on the same disk as the database.",
                "Set CALLOUT_BACKUPS to a folder on another disk, or copy them elsewhere every day.",
            )
        )
    return findings


def _size(size: int) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e9 else f"{size / 1e6:.1f} MB"
