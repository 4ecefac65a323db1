"""`callout roster`."""

import typer

app = typer.Typer(help="Import, export and check the roster.", no_args_is_help=True)
