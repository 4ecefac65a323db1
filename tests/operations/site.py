"""An installation in the current folder, and ways to look inside it."""

import contextlib
import sqlite3
from datetime import UTC
from pathlib import Path

from apscheduler.schedulers.asyncio import AsyncIOScheduler

from bot.paging.adapter import Services
from bot.serve import running
from tests.paging.gateways.parcels import settings_of
from tests.process import free_port

DATABASE = Path("callout.db")


def query(sql, *values, path=DATABASE):
    with contextlib.closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(sql, values).fetchall()


def start(conference, *providers, **more):
    """The whole service, on whatever is stored."""
    given = {key: value for provider in providers for key, value in provider.settings.items()}
    return running(settings_of(**{"PORT": free_port(), **given, **more}), conference)


def services_of(net, **settings):
    """A scenario's engine, as the housekeeper is given it. Its files go in the current folder."""
    simulation = net.simulation
    given = {"CALLOUT_DB": simulation.path, "CALLOUT_BACKUPS": "backups", "CALLOUT_RECORDS": "records"}
    return Services(settings_of(**given | settings), simulation.engine, AsyncIOScheduler(timezone=UTC))
