"""`callout backup`: copies the database to one checked file."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from bot.errors import UserError
from bot.operations import copies
from bot.operations.backups import Backups
from bot.settings.environment import CoreSettings, load_settings


def backup(
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="A new file, or a folder. Default: the backups folder."),
    ] = None,
) -> None:
    settings = load_settings(CoreSettings)
    default = Backups(settings).path(datetime.now(UTC), manual=True)
    target = default if file is None else file / default.name if file.is_dir() else file
    if file and target.exists():
        raise UserError(f"{target} exists already, and was left as it is. Name a new file.")
    copies.back_up(settings.callout_db, target)
    typer.echo(f"Backed up to {target}. It holds members' and subjects' details, so keep it private.")
