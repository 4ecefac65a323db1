import asyncio
import contextlib
import shutil
import sqlite3
from pathlib import Path

import pytest

from tests.records.reading import SEARCH, dossier_of
from tests.scenario import open_scenario


@pytest.fixture(scope="session")
def history(tmp_path_factory):
    """A database with a closed search, a drill two days later, and the dossier of each."""
    path = tmp_path_factory.mktemp("records") / "callout.db"

    async def play():
        async with open_scenario() as net:
            await net.play(*SEARCH)
            dossier = await dossier_of(net)
            await net.play("wait 49h", "Avery: /callout drill 333 Practice", "Noor: /callout onscene")
            await net.play("wait 10m", "Noor: /callout home", "Avery: /callout close")
            with (
                contextlib.closing(sqlite3.connect(net.simulation.path)) as source,
                contextlib.closing(sqlite3.connect(path)) as copy,
            ):
                source.backup(copy)
            return dossier, await dossier_of(net, 2)

    return path, *asyncio.run(play())


@pytest.fixture
def search(history):
    return history[1]


@pytest.fixture
def drill(history):
    return history[2]


@pytest.fixture
def stored(history, no_real_settings):
    return shutil.copy(history[0], Path("callout.db"))
