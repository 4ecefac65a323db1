"""`callout doctor`: checks an installation, or shows whom a callout would page."""

import asyncio
import logging
import shutil
import sys
import textwrap
from collections import Counter
from datetime import UTC, datetime
from typing import Annotated

import typer

from bot.model.phrases import counted
from bot.settings.conference_file import load_conference
from bot.settings.environment import Settings, load_settings

_COLOURS = {"ok": "green", "warning": "yellow", "PROBLEM": "red"}


def doctor(
    dry_run: Annotated[
        str | None,
        typer.Option(
            metavar="LEVEL",
            help='Instead, show whom a callout would page, how and when: 333, or "332 groups=A,B".',
            show_default=False,
        ),
    ] = None,
) -> None:
    # The SDKs' logs quote tokens.
    logging.disable(logging.CRITICAL)
    if dry_run is not None:
        asyncio.run(_dry_run(dry_run))
    elif not asyncio.run(_examine()):
        raise typer.Exit(1)


async def _examine() -> bool:
    from bot.operations.doctor import examine
    from bot.operations.doctor.finding import Verdict

    count: Counter[Verdict] = Counter()
    async for heading, findings in examine(datetime.now(UTC)):
        typer.secho(heading, bold=True)
        for finding in findings:
            count[finding.verdict] += 1
            typer.secho(f"  {finding.verdict:<9}", fg=_COLOURS[finding.verdict], nl=False)
            typer.echo(_wrapped(finding.text, 11, 11).lstrip())
            if finding.fix:
                typer.echo(_wrapped(f"Fix: {finding.fix}", 11, 11))
        typer.echo()
    problems, warnings = count[Verdict.PROBLEM], counted(count[Verdict.WARNING], "warning")
    if problems:
        typer.echo(f"{counted(problems, 'problem')} to mend, and {warnings}.")
    else:
        typer.echo(f"No problems, and {warnings}. To try every route for real, send /callout 123.")
    return not problems


async def _dry_run(words: str) -> None:
    from bot.operations.dry_run import dry_run
    from bot.operations.installation import read_installation

    settings = load_settings(Settings)
    installation = await read_installation(settings, load_conference(settings.callout_config))
    for line in await dry_run(installation, settings, words, datetime.now(UTC)):
        indent = len(line) - len(line.lstrip())
        typer.echo(_wrapped(line.lstrip(), indent, indent + 2))


def _wrapped(text: str, first: int, rest: int) -> str:
    """Indent text, and wrap it if the output is a terminal. A saved report keeps whole lines to search."""
    width = max(shutil.get_terminal_size().columns - 1, 40) if sys.stdout.isatty() else sys.maxsize
    wrapper = textwrap.TextWrapper(
        width, " " * first, " " * rest, break_long_words=False, break_on_hyphens=False
    )
    return wrapper.fill(text)
