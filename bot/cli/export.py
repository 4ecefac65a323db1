"""`callout export`: writes or prints incidents' records and volunteers' hours."""

import asyncio
import sys
from codecs import BOM_UTF8
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from bot.errors import UserError
from bot.files.tables import write_csv
from bot.model.conference import Conference
from bot.model.incident import Incident
from bot.model.members import Roster
from bot.model.phrases import counted, excerpt, listed
from bot.records import filing, hours, incident_data
from bot.records.catalogue import FILES, names_for
from bot.records.incident_data import IncidentData
from bot.settings.conference_file import load_conference
from bot.settings.environment import CoreSettings, load_settings
from bot.store.database import open_database


def export(
    incident: Annotated[
        int | None, typer.Argument(metavar="ID", help="An id from --list. Default: the latest incident.")
    ] = None,
    list_: Annotated[bool, typer.Option("--list", help="List the incidents.")] = False,
    folder: Annotated[
        Path | None, typer.Option(help="Make the incident's folder in this one. Default: CALLOUT_RECORDS.")
    ] = None,
    print_: Annotated[
        str | None, typer.Option("--print", metavar="FILE", help="Print one record, such as ics-211.csv.")
    ] = None,
    json: Annotated[bool, typer.Option("--json", help="Print the whole incident as JSON.")] = False,
    hours_: Annotated[
        bool, typer.Option("--hours", help="Print each volunteer's hours on real incidents, as CSV.")
    ] = False,
    since: Annotated[
        datetime | None,
        typer.Option(
            formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="With --hours or --list: opened from this day."
        ),
    ] = None,
    until: Annotated[
        datetime | None,
        typer.Option(
            formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="With --hours or --list: opened up to this day."
        ),
    ] = None,
) -> None:
    modes = {
        "--list": list_,
        "--folder": folder,
        "--print": print_ is not None,
        "--json": json,
        "--hours": hours_,
    }
    if len(given := [flag for flag, value in modes.items() if value]) > 1:
        raise UserError(f"{listed(given)} do different things. Give one of them.")
    if (since or until) and not (list_ or hours_):
        raise UserError("--since and --until go with --hours or --list.")
    if since and until and since > until:
        raise UserError("--since is later than --until. Swap them.")
    settings = load_settings(CoreSettings)
    conference = load_conference(settings.callout_config)
    if not settings.callout_db.exists():
        raise UserError(f"There is no database at {settings.callout_db}, so no records. Check CALLOUT_DB.")
    if list_ or hours_:
        incidents, roster = asyncio.run(_load_all(settings.callout_db))
        if incident is not None and not (incidents := [i for i in incidents if i.id == incident]):
            raise _unknown(incident)
        days = {i.id: i.opened_at.astimezone(conference.zone).date() for i in incidents}
        chosen = [
            i
            for i in incidents
            if (not since or since.date() <= days[i.id]) and (not until or days[i.id] <= until.date())
        ]
        _list(chosen, conference) if list_ else _hours(chosen, roster)
        return
    dossier = asyncio.run(_load(settings.callout_db, conference, incident))
    if json or print_ is not None:
        _print(dossier, "incident.json" if print_ is None else print_.lower())
        return
    files = {name: FILES[name].render(dossier) for name in names_for(dossier)}
    for path in filing.write((folder or filing.cabinet(settings)) / dossier.reference, files):
        typer.echo(path)


async def _load_all(path: Path) -> tuple[list[Incident], Roster]:
    async with open_database(path) as database:
        return await incident_data.load_incidents(database)


async def _load(path: Path, conference: Conference, incident_id: int | None) -> IncidentData:
    async with open_database(path) as database:
        latest = await incident_data.latest_id(database)
        if latest is None:
            raise UserError(f"There has been no incident, so {path} holds no records.")
        wanted = latest if incident_id is None else incident_id
        dossier = (
            await incident_data.load(database, conference, wanted, datetime.now(UTC))
            if 0 < wanted <= latest
            else None
        )
    if dossier is None:
        raise _unknown(wanted)
    return dossier


def _unknown(incident_id: int) -> UserError:
    return UserError(f"No incident has the id {incident_id}. `callout export --list` shows them.")


def _list(incidents: list[Incident], conference: Conference) -> None:
    typer.echo(
        f"{'ID':>4}  {'Opened':16}  Number  Level  {'State':9}  Title" if incidents else "No incidents."
    )
    for i in incidents:
        # Somebody's words must not drive the terminal.
        title = "".join(c for c in excerpt(i.title) if c.isprintable())
        typer.echo(
            f"{i.id:>4}  {i.opened_at.astimezone(conference.zone):%Y-%m-%d %H:%M}  {i.number:<6}"
            f"  {i.level or '':5}"
            f"  {incident_data.standing(i):9}  {'DRILL ' if i.drill else ''}{title}".rstrip()
        )


def _hours(incidents: list[Incident], roster: Roster) -> None:
    real = [incident for incident in incidents if not incident.drill]
    people = hours.by_person(real, roster, datetime.now(UTC))
    rows = [
        (p.name, p.group, str(len(p.incidents)), *(f"{figure:.2f}" for figure in p.figures)) for p in people
    ]
    typer.echo(write_csv([("name", "group", "incidents", *hours.KEYS), *rows]).encode(), nl=False)
    # Kept out of the CSV, where a total would be summed again.
    for line in (*hours.by_group(people), hours.together("All", people)):
        people_in = counted(line.people, "person", "people")
        typer.echo(f"{line.group}: {line.figures[-1]:,.2f} h by {people_in}", err=True)
    drills = len(incidents) - len(real)
    left_out = f", leaving out {counted(drills, 'drill')}" if drills else ""
    typer.echo(f"From {counted(len(real), 'incident')}{left_out}.", err=True)


def _print(dossier: IncidentData, name: str) -> None:
    if name not in FILES:
        raise UserError(f"There is no record called '{excerpt(name, 40)}'. Use {listed(FILES, 'or')}.")
    if name not in names_for(dossier):
        raise UserError("That incident's subject details have been erased, so it has no alert form.")
    if name.endswith(".pdf") and sys.stdout.isatty():
        raise UserError(f"A PDF cannot be shown here. Send it to a file: --print {name} > {name}")
    # The mark that Excel needs would only confuse the next program in a pipe.
    typer.echo(FILES[name].render(dossier).removeprefix(BOM_UTF8), nl=False)
