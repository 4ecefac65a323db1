"""The same commands on an empty database and on one that holds 1,000 past incidents."""

import asyncio
import contextlib
import sqlite3
from datetime import timedelta
from itertools import cycle
from pathlib import Path
from time import monotonic

from benchmarks.crowd import ANSWERS, GROUPS, OFFICER, crowd
from benchmarks.figures import Figure, ratios
from benchmarks.installation import CALLOUT, enrol, scratch_database, serving
from bot.drill.simulation import simulate
from bot.model.members import Via
from bot.records import filing
from bot.settings.conference_file import load_conference
from bot.store.database import open_database

PAST = 1000
TEXTED, CHATTING = crowd(360, Via.SMS), crowd(40, Via.SLACK)
COMMANDS = ("/avail yes, eta 2 hours", "/board", "/callout help", "/avail no")
# How each column that tells one incident from another differs in copy number n.
_COPIES = {
    "incidents": {"id": "id + n", "state": "json_set(state, '$.id', id + n)"},
    "inbox": {"id": "NULL", "key": "hex(randomblob(16))"},
    "log": {"id": "NULL", "incident": "incident + n"},
    "pages": {
        "id": "id + n * :pages",
        "incident": "incident + n",
        "topic": "CASE WHEN topic LIKE '1/%' THEN (1 + n) || substr(topic, 2) ELSE topic END",
    },
    "outbox": {
        "id": "id + n * :outbox",
        "page": "page + n * :pages",
        "parcel": "parcel + n * :outbox",
        "ref": "CASE ref WHEN '' THEN '' ELSE n || ref END",
    },
}


async def _write_past(path: Path) -> None:
    """Play one callout of two groups to its archiving, and copy its rows."""
    members = [OFFICER, *TEXTED, *CHATTING]
    async with simulate(load_conference(), members, vias=(Via.SLACK, Via.SMS)) as past:
        await past.say(OFFICER.name, f"{CALLOUT} groups={','.join(GROUPS[:2])}")
        for member, words in zip((m for m in members[1::2] if m.group in GROUPS[:2]), cycle(ANSWERS)):
            await past.say(member.name, words)
        await past.say(OFFICER.name, "/callout find 1")
        await past.say(OFFICER.name, "/callout close")
        await past.wait(timedelta(days=7))
        assert not past.engine.view().world.incidents, "The past incident was not archived."
        await past.close()
        await asyncio.to_thread(_copy, past.path, path)
    # Otherwise the bot would spend the run printing a thousand sets of records.
    async with open_database(path, durable=False) as database:
        for incident_id, edition in (await filing.unfiled(database)).items():
            await filing.mark_filed(database, incident_id, edition)


def _copy(original: Path, path: Path) -> None:
    path.write_bytes(original.read_bytes())
    with contextlib.closing(sqlite3.connect(path)) as connection, connection:
        connection.execute("PRAGMA cache_size = -200000")
        last = {table: connection.execute(f"SELECT max(id) FROM {table}").fetchone()[0] for table in _COPIES}
        for table, changed in _COPIES.items():
            names = [row[1] for row in connection.execute(f"PRAGMA table_info({table})")]
            connection.execute(
                f"WITH RECURSIVE copies (n) AS (SELECT 1 UNION SELECT n + 1 FROM copies WHERE n < {PAST - 1})"
                f" INSERT INTO {table} SELECT {', '.join(changed.get(name, name) for name in names)}"
                f" FROM copies CROSS JOIN {table}",
                last,
            )
        connection.execute("UPDATE net SET state = json_set(state, '$.last_incident', ?)", (PAST,))


async def _callout(path: Path) -> tuple[float, float]:
    """Seconds to ready, and seconds from each command to its reply, summed. The providers answer at once."""
    async with serving(path, latency=0) as site:
        steps = [(OFFICER, CALLOUT), *zip(CHATTING, cycle(COMMANDS)), (OFFICER, "/callout find 1")]
        total = 0.0
        for member, text in steps:
            seen, began = len(site.slack.posts), monotonic()
            await site.command(text, member)
            total += await site.reached([member], Via.SLACK, "", since=seen) - began
            if text == CALLOUT:
                total += await site.reached(TEXTED, Via.SMS, "333") - began
                await site.reached(CHATTING, Via.SLACK, "333")
        return site.seconds_to_ready, total


async def with_history(runs: int) -> list[Figure]:
    empty, full, ready = [], [], []
    with scratch_database() as past:
        await _write_past(past)
        megabytes = past.stat().st_size / 1e6
        for _ in range(runs):
            with scratch_database() as path:
                await enrol(path, TEXTED + CHATTING)
                empty.append((await _callout(path))[1])
            with scratch_database() as path:
                await asyncio.to_thread(_restore, past, path)
                seconds_to_ready, seconds = await _callout(path)
            ready.append(seconds_to_ready)
            full.append(seconds)
    work = f"{PAST:,} past incidents ({megabytes:.0f} MB)"
    return [
        Figure(f"{work}: commands against an empty database", ratios(full, empty), "times", 1.2),
        Figure(f"{work}: start to ready", ready, "s", 2),
    ]


def _restore(past: Path, path: Path) -> None:
    """Written through to the disk, so that the bot's first commit does not have to do it."""
    with (
        contextlib.closing(sqlite3.connect(past)) as source,
        contextlib.closing(sqlite3.connect(path)) as copy,
    ):
        source.backup(copy)
