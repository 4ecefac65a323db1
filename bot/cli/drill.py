"""`callout drill`: plays a script on a simulated clock and prints the messages."""

import asyncio
import json
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer
from rich.console import Console
from rich.text import Text

from bot.errors import UserError
from bot.files.text import read_text
from bot.model.members import Roster
from bot.model.phrases import listed
from bot.settings.conference_file import DEFAULTS, SAMPLE_ROSTER, load_conference
from bot.settings.environment import CoreSettings, load_settings


def find_script(script: Path) -> Path:
    shipped = {path.stem: path for path in sorted((DEFAULTS / "drills").glob("*.txt"))}
    if script.exists():
        return script
    if str(script) not in shipped:
        raise UserError(
            f"There is no file {script}. Give a script's path, or one of these: {listed(shipped, 'or')}."
        )
    return shipped[str(script)]


def drill(
    script: Annotated[
        Path, typer.Argument(help="A script file, or the name of a shipped drill such as full-callout.")
    ],
    roster: Annotated[
        Path | None, typer.Option(help="A roster file. Default: the invented sample roster.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print one JSON object for each outgoing message.")
    ] = False,
) -> None:
    asyncio.run(_drill(find_script(script), roster or SAMPLE_ROSTER, as_json))


async def _drill(path: Path, roster_path: Path, as_json: bool) -> None:
    from bot.drill import script, transcript
    from bot.drill.simulation import simulate
    from bot.files.roster import read_roster

    conference = load_conference(load_settings(CoreSettings).callout_config)
    members = read_roster(roster_path, conference)
    names = Roster(replace(member, id=number) for number, member in enumerate(members, 1))
    start, steps = script.read_script(read_text(path), path.name, names, conference.zone)
    console = Console(highlight=False)
    async with simulate(conference, members, start) as simulation:
        async for step, sent in script.play(simulation, steps):
            if as_json:
                for one in sent:
                    fields = {key: getattr(one, key) for key in ("to", "via", "code", "incident", "text")}
                    typer.echo(json.dumps({"line": step.line, "at": one.at.isoformat(), **fields}))
            else:
                console.print(Text(f"\n{step.source}", "bold"))
                transcript.show(console, sent)
            if simulation.engine.faults:
                raise UserError(
                    f"{path.name}, line {step.line}: this step caused a fault in Callout. Please report it."
                )
