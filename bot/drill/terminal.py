"""The demo in a terminal: speak as anyone on the sample roster, and skip time."""

import sys

from rich.console import Console
from rich.table import Table
from rich.text import Text

from bot.drill import script, transcript
from bot.drill.simulation import Simulation, simulate
from bot.files.roster import read_roster
from bot.files.text import read_text
from bot.settings.conference_file import DEFAULTS, SAMPLE_ROSTER, load_conference

WELCOME = """Callout demo. The roster is invented, the clock is simulated, and nobody is paged.

  Enter        play the next step of a full callout
  NAME: TEXT   speak as anyone, like  Noor: yes, there by 7
  wait 10m     skip time, and watch the bot chase
  who          list the roster
  quit"""


async def run() -> None:
    conference, console = load_conference(), Console(highlight=False)
    async with simulate(conference, read_roster(SAMPLE_ROSTER, conference)) as simulation:
        text = read_text(DEFAULTS / "drills" / "full-callout.txt")
        _, story = script.read_script(text, "full-callout", simulation.engine.roster, conference.zone)
        console.print(Text(WELCOME))
        spoke = False
        while True:
            clock = f"{simulation.now.astimezone(conference.zone):%H:%M}"
            console.print(
                Text(f"\nEnter plays: {story[0].source}" if story else "\nThe story is over.", "dim")
            )
            try:
                line = input(f"{clock} > ").strip()  # noqa: ASYNC250
            except (EOFError, KeyboardInterrupt):
                break
            spoke = True
            if line.lower() in ("quit", "exit", "q") or not (line or story):
                break
            await _act(console, simulation, line, story)
        # With no keyboard, as in a pipeline, the story plays by itself.
        while story and not spoke and not sys.stdin.isatty():
            await _act(console, simulation, "", story)


async def _act(console: Console, simulation: Simulation, line: str, story: list[script.ScriptLine]) -> None:
    roster = simulation.engine.roster
    if line.lower() == "who":
        table = Table("Name", "Group", "Level", "Roles", "Writes by", box=None)
        for member in roster:
            table.add_row(
                member.name,
                member.group,
                member.level,
                " ".join(member.roles),
                simulation.engine.view().routes(member)[0],
            )
        console.print(table)
        return
    if line.lower() in ("help", "?"):
        console.print(Text(WELCOME))
        return
    try:
        # A command with no name is from the alert officer who starts the story.
        step = (
            script.read_step(f"{next(iter(roster))}: {line}" if line.startswith("/") else line, 0, roster)
            if line
            else story[0]
        )
    except ValueError as error:
        console.print(Text(f"{error}.".replace("?.", "?"), "yellow"))
        return
    if story and (
        not line or (step.name, step.text.split()[:2]) == (story[0].name, story[0].text.split()[:2])
    ):
        story.pop(0)
    console.print(Text(step.source, "bold"))
    transcript.show(console, await script.take(simulation, step))
