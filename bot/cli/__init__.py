"""The `callout` command: its table of subcommands, each imported only when it is run."""

import gc
import os
import sys
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from bot import __version__
from bot.errors import UserError
from bot.model.refusal import Refused

# Each has a module of its name in this package, with a function or a `Typer` of that name.
SUBCOMMANDS = {
    "init": "Ask for the settings, and write them to .env in this folder.",
    "doctor": "Check the settings, providers, database and roster. Nobody is paged. Exit 1 on a problem.",
    "serve": "Run the bot, on each channel whose settings are present.",
    "demo": "Try Callout in the drill room, on an invented roster, with no account or token.",
    "drill": "Play a script through the real engine, on a simulated clock. Nobody is paged.",
    "decode": "Explain a page. Exits 1, naming the wrong field, if it is invalid.",
    "read": "Show how the bot understands a reply.",
    "export": "Write an incident's records: report, log, alert form, ICS 211, 214 and 309, and JSON.",
    "backup": "Copy the database to one checked file. The bot may be running.",
    "restore": "Replace the database with a backup, keeping the old one. Stop the bot first.",
    "roster": "Import, export and check the roster.",
    "equipment": "Import equipment and vehicles for an incident.",
}


class _LazyGroup(TyperGroup):
    """Replaces a subcommand's placeholder with the real one once the command line names it."""

    # `Any`, because Click's types are private in recent versions of Typer.
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:  # noqa: ANN401
        if (name := args[0]) in SUBCOMMANDS:
            command = getattr(import_module(f"{__name__}.{name}"), name)
            parent = typer.Typer()
            if isinstance(command, typer.Typer):
                parent.add_typer(command, name=name, help=SUBCOMMANDS[name])
            else:
                parent.command(name, help=SUBCOMMANDS[name])(command)
            self.add_command(typer.main.get_group(parent).commands[name])
        return super().resolve_command(ctx, args)


app = typer.Typer(
    cls=_LazyGroup,
    help="Alerts and dispatches volunteer search and rescue.",
    no_args_is_help=True,
    add_completion=False,
    # Its tracebacks print local variables, which may hold tokens.
    pretty_exceptions_enable=False,
)
# Placeholders are enough for --help and for "Did you mean".
for _name, _help in SUBCOMMANDS.items():
    app.command(_name, help=_help)(lambda: None)


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"callout {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", help="Show the version and exit.", callback=_show_version, is_eager=True),
    ] = False,
) -> None:
    """Declare the options that come before a subcommand."""


def main() -> None:
    """Run the command line. A user's mistake prints one message and exits 1."""
    # The database and all that comes of it hold members' and subjects' details.
    os.umask(0o077)
    # A Windows pipe defaults to a code page that cannot hold every name.
    for stream in (sys.stdin, sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Imports make many objects and no garbage, so collecting at the usual rate only slows the start.
    gc.set_threshold(100_000)
    # Looking for pydantic's plugins reads the metadata of every installed package.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    try:
        app(prog_name="callout")
    except (UserError, Refused) as error:
        typer.echo(str(error), err=True)
        sys.exit(1)
    finally:
        # Spares the interpreter a walk over every object as it exits.
        gc.freeze()
