"""`callout decode`: explains a page in pager syntax."""

import json
from dataclasses import asdict
from typing import Annotated

import typer

from bot.model.codes import CODES
from bot.model.conference import Conference
from bot.model.pager_syntax import PagerPage, read_page
from bot.model.phones import show_phone
from bot.model.phrases import lines
from bot.settings.conference_file import load_conference
from bot.settings.environment import CoreSettings, load_settings


def decode(
    page: Annotated[list[str], typer.Argument(help="A page in pager syntax, like 098-554-804-555-0134.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print the fields as JSON.")] = False,
) -> None:
    conference = load_conference(load_settings(CoreSettings).callout_config)
    read = read_page(" ".join(page), conference.group_pins)
    typer.echo(json.dumps(asdict(read)) if as_json else _explain(read, conference))


def _explain(page: PagerPage, conference: Conference) -> str:
    group = conference.group(page.group or "")
    if page.code in CODES:
        meaning = conference.code_name(page.code or "")
    else:
        meaning = (group.codes.get(page.code or "") if group else None) or "a code that the group defines"
    called = [(pin, conference.group(pin)) for pin in page.pins]
    return lines(
        f"Incident  {page.incident}" if page.incident else "",
        f"Group     {group.pin} {group.name}" if group else "",
        f"Code      {page.code} {meaning}" if page.code else "",
        *(f"PIN       {pin} {named.name if named else 'that person'}, call" for pin, named in called),
        f"Call      {show_phone(f'+1{page.phone}')}" if page.phone else "",
        f"From      PIN {page.sender}" if page.sender else "",
    )
