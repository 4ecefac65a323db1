"""`callout restore`: puts a backup in the database's place."""

import asyncio
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from bot.model.phrases import counted, listed
from bot.operations.restore import restore as put_back
from bot.settings.conference_file import load_conference
from bot.settings.environment import CoreSettings, load_settings


def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A backup.", show_default=False)],
) -> None:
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
    if done.emergencies:
        typer.echo(done.emergencies)
    typer.echo("Now start the bot: callout serve")
