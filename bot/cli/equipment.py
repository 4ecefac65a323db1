"""`callout equipment`: imports an incident's equipment list."""

import asyncio
from datetime import UTC, datetime
from pathlib import Path
from random import SystemRandom
from typing import Annotated

import typer

from bot.errors import UserError
from bot.files.tables import read_tables
from bot.files.tables.equipment import read_equipment, recognise
from bot.handlers.scene import take_file
from bot.model.events import SceneFile
from bot.model.incident import Incident
from bot.model.members import Roster
from bot.model.phrases import listed
from bot.model.world import World
from bot.protocol.core.turn import Setup, Turn
from bot.settings.conference_file import load_conference
from bot.settings.environment import CoreSettings, load_settings
from bot.store import inbox
from bot.store.database import open_database
from bot.store.state import load_snapshot

equipment = typer.Typer(no_args_is_help=True)


@equipment.command("import")
def import_(
    file: Annotated[
        Path, typer.Argument(metavar="FILE", help="A CSV, TSV or xlsx file.", show_default=False)
    ],
    incident: Annotated[int | None, typer.Option(metavar="N", help="Needed if several are open.")] = None,
) -> None:
    """Add a list to an open incident's inventory. What is listed already is left as it stands."""
    settings = load_settings(CoreSettings)
    conference = load_conference(settings.callout_config)
    rows = read_equipment(read_tables(file, recognise), str(file))
    if not settings.callout_db.exists():
        raise UserError(
            f"There is no database at {settings.callout_db}, so no incident is open. Check CALLOUT_DB."
        )

    async def submit() -> str:
        async with open_database(settings.callout_db) as database, database.transaction() as connection:
            world, now = (await load_snapshot(connection)).world(), datetime.now(UTC)
            event = SceneFile(incident=_chosen(world, incident).id, member=None, holds="equipment", rows=rows)
            # Only the running bot changes an incident. This is a trial on a copy; the inbox does the rest.
            outcome = take_file(Turn(conference, Roster([]), world, Setup(), now, SystemRandom()), event)
            await inbox.add(connection, event, None, now)
            return outcome

    typer.echo(f"{asyncio.run(submit())} /callout gear shows them while the bot is running.")


def _chosen(world: World, number: int | None) -> Incident:
    found = [incident for incident in world.open_incidents if number in (None, incident.number)]
    if len(found) == 1:
        return found[0]
    if not world.open_incidents:
        raise UserError("No incident is open. An inventory belongs to an incident, so import it once one is.")
    names = listed(incident.name for incident in world.open_incidents)
    raise UserError(f"Say which incident with --incident N. Open now: {names}.")
