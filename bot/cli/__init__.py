"""The `callout` command."""

import os
import sys

import typer

from bot.cli import backup, decode, demo, doctor, drill, equipment, export, init, read, roster, serve
from bot.errors import UserError
from bot.model.refusal import Refused

app = typer.Typer(
    help="Alerts and dispatches volunteer search and rescue.",
    no_args_is_help=True,
    add_completion=False,
    # Its tracebacks print local variables, which may hold tokens.
    pretty_exceptions_enable=False,
)
app.command()(init.init)
app.command()(doctor.doctor)
app.command()(serve.serve)
app.command()(demo.demo)
app.command()(drill.drill)
app.add_typer(roster.app, name="roster")
app.command()(decode.decode)
app.command()(read.read)
app.command()(export.export)
app.add_typer(equipment.app, name="equipment")
app.command()(backup.backup)
app.command()(backup.restore)


def main() -> None:
    # The database and all that comes of it hold members' and subjects' details.
    os.umask(0o077)
    # A Windows pipe defaults to a code page that cannot hold every name.
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(prog_name="callout")
    except (UserError, Refused) as error:
        typer.echo(str(error), err=True)
        sys.exit(1)
