"""`callout backup` and `callout restore`."""

import asyncio
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from bot.errors import UserError
from bot.model.phrases import counted, listed
from bot.operations import copies
from bot.operations.backups import Backups
from bot.settings.conference_file import load_conference
from bot.settings.environment import CoreSettings, load_settings


def backup(
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="A new file, or a folder. Default: the backups folder."),
    ] = None,
) -> None:
    """Copy the database to one checked file. The bot may be running."""
    settings = load_settings(CoreSettings)
    default = Backups(settings).path(datetime.now(UTC), manual=True)
    target = default if file is None else file / default.name if file.is_dir() else file
    if file and target.exists():
        raise UserError(f"{target} exists already, and was left as it is. Name a new file.")
    copies.back_up(settings.callout_db, target)
    typer.echo(f"Backed up to {target}. It holds members' and subjects' details, so keep it private.")


def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A backup.", show_default=False)],
) -> None:
    """Replace the database with a backup, keeping the old one. Stop the bot first."""
    from bot.operations.restore import restore as put_back

    settings = load_settings(CoreSettings)
    conference = load_conference(settings.callout_config)
    done = asyncio.run(put_back(file, settings.callout_db, conference, datetime.now(UTC)))
    held = f"{counted(done.members, 'member')} and {counted(done.incidents, 'incident')}"
    typer.echo(f"Restored {file} to {settings.callout_db}: {held}, as of {done.as_of}.")
    if done.aside:
        typer.echo(f"The old database is kept as {done.aside}. Delete it once you are sure.")
    if done.unsent or done.unread:
        typer.echo(
            f"So that nobody is paged twice, {counted(done.unsent, 'outgoing message')} and"
            f" {counted(done.unread, 'incoming message')} that were waiting are withdrawn."
        )
    if done.live:
        typer.echo(
            f"Still running: incident {listed(done.live)}, with {counted(done.paused, 'timer')} paused."
            " NOBODY IS CHASED until dispatch sends /callout resume. The bot will tell them; ring them too."
        )
    typer.echo("Now start the bot: callout serve")
