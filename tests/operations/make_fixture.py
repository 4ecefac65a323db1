"""Writes this release's stored database: `python -m tests.operations.make_fixture`.

Run it just before a release. Once released, a fixture is never written again: it stands for the
databases that people have, and every later release must open it. Everyone in it is invented.
"""

import asyncio
import contextlib
import sqlite3
from importlib.metadata import version
from pathlib import Path

from bot.model.events import Said, SmsKeyword
from bot.model.members import Via
from bot.outbox.parcel import SendError
from bot.store import notes
from tests.scenario import open_scenario

FIXTURES = Path(__file__).parent / "fixtures"

LAST_WEEK = (
    "Avery: /callout 331 Lost child, Big Meadows",
    "Bruno: /callout take ic",
    "Elena: take ds",
    "wait 1m",
    "Bruno: /callout find 1",
    "Gale: ack",
    "Lev: ack",
    "Mina: ack",
    "Elena: /callout close",
    "wait 3d",
)
TODAY = (
    "Avery: /callout 333 Overdue hiker, Old Rag",
    "Celia: /callout take ic",
    "Elena: take ds",
    "Avery: /callout form age=67 medical=diabetic directions=Lower lot",
    "Avery: /callout urgency age=1 weather=2",
    "Avery: /callout authorize VDEM mission 26-041",
    "Avery: /callout notes Madison County: ask for the sheriff",
    "Gale: 2 FTL 3 FTM leaving 1830",
    "Lev: 1 FTL 2 FTM",
    "Rosa: can't make it",
    "Celia: onscene",
    "Imani: onscene with Kira",
    "Celia: /callout map base 38.5700, -78.2930 lower lot",
    "Celia: /callout base add Dana Whitfield 540-555-0161 gear emt",
    "Celia: /callout gear add 2 radios, litter",
    "Celia: /callout task new Sweep the north ridge, difficulty 2",
    "Celia: /callout task 1 go Imani, Kira",
    "Celia: /callout task new Scratch search below the east cliffs, difficulty 4",
    "Imani: /callout clue red glove on the trail at 38.5563, -78.3075",
    "Elena: /callout need a second litter",
    "Noor: enroute with Petra, eta 1845",
    "wait 1m",
)


async def play(net):
    simulation = net.simulation
    await net.play(*LAST_WEEK)
    await net.submit(SmsKeyword(phone=net.member("Tess").phone, action="stop", word="STOP"))
    await net.play(*TODAY)
    # The bot dies with a page that Slack has not taken, and an answer that it has not read.
    simulation.failing[Via.SLACK, net.member("Noor").slack] = SendError("Slack has a fault")
    await net.say("Elena", "/callout update Base has moved to the upper lot")
    await simulation.engine.submit(Said(via=Via.SMS, address=net.member("Otis").phone, text="Y 60"), "SM1")
    await notes.remember(simulation.engine.database, "slack/dm/", {"U00000001": "D00000001"})


def dump(path):
    with contextlib.closing(sqlite3.connect(path)) as connection:
        marks = [
            f"PRAGMA {name} = {connection.execute(f'PRAGMA {name}').fetchone()[0]};"
            for name in ("application_id", "user_version")
        ]
        return "\n".join(["-- Written by make_fixture.py. Do not edit.", *marks, *connection.iterdump(), ""])


async def make():
    async with open_scenario() as net:
        await play(net)
        return dump(net.simulation.path)


if __name__ == "__main__":
    (FIXTURES / f"{version('asrc-callout')}.sql").write_text(asyncio.run(make()), encoding="utf-8")
