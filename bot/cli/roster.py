"""`callout roster`: imports, exports and checks the roster."""

import asyncio
import sys
from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from bot.errors import UserError
from bot.files.roster.listing import Listing, canonical_csv
from bot.files.roster.reading import read_listing
from bot.model.conference import Conference
from bot.model.members import Member, Roster
from bot.model.phrases import counted
from bot.settings.conference_file import load_conference
from bot.settings.environment import CoreSettings, load_settings
from bot.store.database import open_database
from bot.store.members import load_roster

roster = typer.Typer(no_args_is_help=True)

File = Annotated[Path, typer.Argument(metavar="FILE", help="A CSV, TSV or xlsx file.", show_default=False)]
Group = Annotated[str, typer.Option(help="The group of members for whom the file gives none.")]
Level = Annotated[str, typer.Option(help="The training level of members for whom the file gives none.")]


@roster.command("import")
def import_(
    file: File,
    group: Group = "",
    level: Level = "",
    yes: Annotated[bool, typer.Option("--yes", help="Remove missing members without asking.")] = False,
) -> None:
    """Store a roster. Groups that the file does not mention are left alone."""
    # Imported here because they load the models of incidents, which `check` and `export` do not need.
    from bot.files.roster.plan import Plan
    from bot.files.roster.storing import import_listing

    settings = load_settings(CoreSettings)
    conference = load_conference(settings.callout_config)
    listing = _read(file, conference, group, level)

    async def attempt(may_remove: Callable[[Member], bool]) -> tuple[Plan, bool]:
        async with open_database(settings.callout_db) as database:
            return await import_listing(database, listing, conference, datetime.now(UTC), may_remove)

    plan, stored = asyncio.run(attempt(lambda _: yes))
    shown = plan.describe()
    _show(shown)
    if not stored:
        # Asked between two transactions, so that the running bot never waits for the answer.
        _confirm_removal(len(plan.removed))
        plan, stored = asyncio.run(attempt(set(plan.removed).__contains__))
        if not stored:
            raise UserError("The roster changed while you were asked, so nothing was stored. Import again.")
        seen = set(shown)
        _show(line for line in plan.describe() if line not in seen)
    typer.echo(f"Imported: {plan.summary}. The roster now has {len(plan.roster):,}.")


@roster.command()
def export() -> None:
    """Print the stored roster as CSV."""
    path = load_settings(CoreSettings).callout_db

    async def load() -> Roster:
        async with open_database(path) as database, database.transaction(write=False) as connection:
            return await load_roster(connection)

    stored = asyncio.run(load()) if path.exists() else Roster([])
    if not stored:
        typer.echo(
            f"No roster is stored in {path}. Check CALLOUT_DB, or run callout roster import.", err=True
        )
    _print_csv(stored)


@roster.command()
def check(file: File, group: Group = "", level: Level = "") -> None:
    """Print how a file reads, as CSV. Nothing is stored."""
    conference = load_conference(load_settings(CoreSettings).callout_config)
    _print_csv(_read(file, conference, group, level).members)


def _read(file: Path, conference: Conference, group: str, level: str) -> Listing:
    listing = read_listing(file, conference, group=group, level=level)
    for note in listing.notes:
        typer.echo(note, err=True)
    return listing


def _show(lines: Iterable[str]) -> None:
    if text := "\n".join(lines):
        typer.echo(text)


def _print_csv(members: Iterable[Member]) -> None:
    # As bytes, so that Windows changes neither the line ends nor the encoding.
    typer.echo(canonical_csv(members).encode(), nl=False)


def _confirm_removal(number: int) -> None:
    typer.echo(f"Remove {counted(number, 'member')} and import? [y/N] ", nl=False)
    answer = sys.stdin.readline() if sys.stdin else ""
    if not (answer and sys.stdin.isatty()):
        typer.echo()
    if answer.strip().lower() not in ("y", "yes"):
        raise UserError(
            "Nothing was changed. To remove them, answer y or add --yes; to keep them, add them to the file."
        )
