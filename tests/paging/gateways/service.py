"""The whole service in this process, on the sample roster."""

import contextlib
from dataclasses import replace
from pathlib import Path

from bot.files.roster import read_roster
from bot.serve import running
from bot.settings.conference_file import SAMPLE_ROSTER
from bot.store.database import open_database
from bot.store.members import save_members
from tests.paging.gateways.parcels import settings_of
from tests.process import free_port
from tests.scenario import first

AVERY, BRUNO, CELIA, ELENA, GALE, SILAS, WADE = (7000000 + line for line in (1, 2, 3, 5, 11, 20, 24))


async def store_roster(conference, **changes):
    """Everyone is on Telegram and nobody has a pager. `changes` holds other fields, by first name."""
    members = [
        replace(member, telegram=str(7000000 + line), pager="")
        for line, member in enumerate(read_roster(SAMPLE_ROSTER, conference), 1)
    ]
    async with open_database(Path("callout.db")) as database, database.transaction() as connection:
        await save_members(connection, [replace(m, **changes.get(first(m.name), {})) for m in members])


@contextlib.asynccontextmanager
async def serving(conference, settings, **changes):
    await store_roster(conference, **changes)
    async with running(settings_of(PORT=free_port(), **settings), conference) as services:
        yield services
    assert not services.engine.faults
