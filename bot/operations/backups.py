"""The folder of scheduled backups: when one is due, and which are kept."""

import contextlib
from datetime import UTC, datetime, timedelta
from pathlib import Path

from bot.operations import copies
from bot.settings.environment import CoreSettings

STAMP = "%Y-%m-%d-%H%M%SZ"
KEEP_NEWEST = 6


class Backups:
    def __init__(self, settings: CoreSettings) -> None:
        self._database = settings.callout_db
        self.folder = settings.callout_backups or settings.callout_db.parent / "backups"
        self._prefix = f"{self._database.stem}-"

    def path(self, now: datetime, *, manual: bool = False) -> Path:
        """The path for a backup made now. A manual one is named so that rotation leaves it alone."""
        return self.folder / f"{self._prefix}{'manual-' if manual else ''}{now.astimezone(UTC):{STAMP}}.db"

    def scheduled(self) -> dict[datetime, Path]:
        """The scheduled backups by time, newest first. Other files in the folder are ignored."""
        found = {}
        with contextlib.suppress(OSError):
            for path in self.folder.glob("*.db"):
                with contextlib.suppress(ValueError):
                    at = datetime.strptime(path.stem.removeprefix(self._prefix), STAMP).replace(tzinfo=UTC)
                    if path == self.path(at):
                        found[at] = path
        return dict(sorted(found.items(), reverse=True))

    def due(self, now: datetime, gap: timedelta) -> bool:
        # Either way, so that one made under a wrong clock does not put off all the others.
        return all(abs(now - at) >= gap for at in self.scheduled())

    def make(self, now: datetime, days: int) -> Path:
        """Make a backup, then delete the oldest. They go by count, so a wrong clock cannot clear them."""
        made = self.path(now)
        # A crash leaves its draft behind.
        for draft in self.folder.glob(".*.draft*"):
            if draft.name.startswith(f".{self._prefix}") and "manual" not in draft.name:
                draft.unlink(missing_ok=True)
        copies.back_up(self._database, made)
        past = {at: path for at, path in self.scheduled().items() if at <= now}
        last_of_day = {at.date(): path for at, path in reversed(past.items())}
        kept = {*list(past.values())[:KEEP_NEWEST], *list(last_of_day.values())[-days:]}
        for path in set(past.values()) - kept:
            path.unlink(missing_ok=True)
        return made
