"""Plays a callout against the real process, kills it at random moments, and audits what was left.

People send a message again only if it was not acknowledged. What they must then be sent is written here,
and is looked for at the providers, so the bot's own account of itself is not the judge.
"""

import asyncio
import shutil
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from bot.model.incident import Incident
from tests.faults.rig import DATABASE, Rig, query, quiet
from tests.rules.cast import EVERYONE, GDOS

PROVIDER_SECONDS = 0.05
# A page may have to outlast several crashes and start-ups on a busy machine.
PATIENCE = 180
_SENT = "SELECT via, address FROM outbox WHERE sent_at OR progress IN ('sent', 'delivered') GROUP BY parcel"
# A board that changes while it is first being posted is queued again, and is in flight all the same.
_IN_FLIGHT = (
    "SELECT via, address FROM outbox JOIN pages ON pages.id = page"
    " WHERE progress = 'sending' OR (live AND parcel AND ref = '') GROUP BY parcel"
)


@dataclass(frozen=True)
class Scene:
    name: str
    # All said at about the same moment, as (who, words).
    acts: tuple
    # Each as (who, words) or (who, words, times).
    owed: tuple
    # How long the bot is busy with it. Kills fall within this.
    seconds: float = 0.5


SCENES = (
    Scene(
        "callout",
        (("Avery", "/callout 333 Overdue hiker, Old Rag"),),
        tuple((name, "333 Full callout") for name in sorted(EVERYONE)),
    ),
    Scene(
        "deadline",
        (),
        (("Hollis", "Nobody has taken DS"), ("Kira", "GDO: report")),
        seconds=1.5,
    ),
    Scene(
        "answers",
        (
            ("Celia", "/callout take ic"),
            ("Greta", "/callout take ds"),
            ("Avery", "/callout authorize Ranger Diaz"),
            ("Gale", "2 FTL 3 FTM"),
            ("Mina", "1 FTL"),
            ("Noor", "yes"),
            ("Otis", "Y"),
            ("Silas", "yes"),
            ("Tess", "Y"),
            ("Petra", "N"),
        ),
        (
            ("Celia", "You are the IC"),
            ("Greta", "You are the DS"),
            ("Gale", "2 FTL, 3 FTM"),
            ("Mina", "Recorded for TSAR"),
            ("Petra", "not available"),
            *((name, "GO: leave for base") for name in ("Noor", "Otis", "Silas", "Tess")),
        ),
    ),
    Scene(
        "travel",
        (("Noor", "/callout enroute"), ("Otis", "enroute"), ("Silas", "enroute")),
        tuple((name, "en route") for name in ("Noor", "Otis", "Silas")),
    ),
    Scene(
        "find",
        (("Celia", "/callout find 1"),),
        (
            *((name, "444 Turn around") for name in ("Noor", "Silas")),
            ("Otis", "444 Turn around", 2),
            *((name, "441 Status 1 find") for name in sorted(EVERYONE - {"Petra", "Celia"})),
        ),
    ),
    Scene(
        "turn-around",
        tuple((name, "ack") for name in ("Noor", "Otis", "Silas", *sorted(GDOS))),
        tuple((name, "homeward") for name in ("Noor", "Otis", "Silas")),
    ),
)


@dataclass
class Figures:
    kills: Counter = field(default_factory=Counter)
    # Kills that caught an event stored and not yet acted on, or a send under way.
    caught_work: int = 0
    acknowledged: int = 0
    owed: int = 0
    sent: int = 0
    in_flight: int = 0
    duplicates: int = 0


async def play(random, kills, figures, mode):
    """One callout in the current folder, from the first page to the turn-around. Raises on any loss."""
    times = {"ds_repeat": "2s", "other_gdos": "2s", "turnaround_repeat": "3s"}
    async with Rig(mode, latency=PROVIDER_SECONDS, **times) as rig:
        await rig.server.start()
        in_flight = Counter()
        plan = Counter(random.choices(SCENES, weights=(3, 1, 3, 1, 3, 1), k=kills))
        for scene in SCENES:
            delays = [random.uniform(0, 0.1) for _ in scene.acts]
            # Cubed, to crowd the kills into the first instants, where storing and claiming happen.
            moments = [scene.seconds * random.random() ** 3 for _ in range(plan[scene])]
            async with asyncio.TaskGroup() as group:
                group.create_task(_crash(rig, [min(delays, default=0), *moments], in_flight, figures))
                for delay, act in zip(delays, scene.acts, strict=True):
                    group.create_task(_act(rig, delay, *act))
            for name, words, *times in scene.owed:
                await rig.sees(name, words, times=max([1, *times]), seconds=PATIENCE)
            if scene.name == "travel":
                _the_long_deadlines_are_kept()
            figures.kills[scene.name] += plan[scene]
            figures.acknowledged += len(scene.acts)
            figures.owed += len(scene.owed)
        await quiet(PATIENCE)
        assert await rig.server.terminate() == 0
        _each_act_counted_once(rig)
        _duplicates_were_in_flight(rig, in_flight, figures)
        assert "Traceback" not in rig.server.log, rig.server.log


async def _act(rig, delay, name, words):
    await asyncio.sleep(delay)
    await rig.tell(name, words)


async def _crash(rig, moments, in_flight, figures):
    """After the first, each moment is counted from the restart, so it falls in the recovery."""
    await asyncio.sleep(moments[0])
    for moment in moments[1:]:
        await asyncio.sleep(moment)
        await rig.server.kill()
        sending, waiting = _remains()
        in_flight.update(sending)
        figures.caught_work += bool(sending or waiting)
        await rig.server.start()


def _remains():
    """Read from a copy: opening the file itself would do the bot's recovery for it."""
    with tempfile.TemporaryDirectory() as folder:
        for suffix in ("", "-wal"):
            shutil.copy(f"{DATABASE}{suffix}", folder)
        copy = Path(folder) / DATABASE.name
        assert query("PRAGMA integrity_check", path=copy) == [("ok",)]
        sending = query(_IN_FLIGHT, path=copy)
        return sending, query("SELECT id FROM inbox WHERE state = 'waiting'", path=copy)


def _the_long_deadlines_are_kept():
    kinds = query("SELECT kind, key FROM deadlines")
    assert [key for kind, key in kinds if kind == "report_due"] == ["SMRG"], kinds
    assert len([key for kind, key in kinds if kind == "overdue"]) == 3, kinds


def _each_act_counted_once(rig):
    said = query("SELECT state FROM inbox WHERE event ->> 'kind' = 'said'")
    assert said == [("done",)] * sum(len(scene.acts) for scene in SCENES), said
    [(state,)] = query("SELECT state FROM incidents")
    incident, ids = Incident.model_validate_json(state), dict(query("SELECT id, name FROM members"))
    assert {duty: ids[incident.duties[duty]] for duty in ("ic", "ds")} == {
        "ic": "Celia Marchetti",
        "ds": "Greta Nyström",
    }
    assert incident.groups["BRMRG"].report.counts == {"FTL": 2, "FTM": 3}
    assert {ids[key] for key in incident.at("homeward")} == {"Noor Rahimi", "Otis Greer", "Silas Boone"}
    assert not [name for name, group in incident.groups.items() if group.unanswered]
    assert query("SELECT count(*) FROM pages WHERE code = '333' AND recipient = 'Otis Greer'") == [(1,)]
    assert not rig.got("Petra", "441")


def _duplicates_were_in_flight(rig, in_flight, figures):
    assert not query("SELECT via, error FROM outbox WHERE progress = 'failed'")
    recorded = Counter(query(_SENT))
    received = rig.received()
    assert not recorded - received, f"Recorded as sent, and never received: {recorded - received}"
    extra = received - recorded
    assert not extra - in_flight, f"Duplicates that were not in flight: {extra - in_flight}"
    figures.sent += received.total()
    figures.in_flight += in_flight.total()
    figures.duplicates += extra.total()
