"""`callout read`: shows how a reply is understood."""

import json
import sys
from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Annotated

import typer

from bot.errors import UserError
from bot.language import explain, read_group, read_member
from bot.model.conference import Conference
from bot.model.phrases import span
from bot.model.readings import MAX_LENGTH, Change, GroupReading, MemberReading, Status, Times
from bot.model.writer import Writer
from bot.settings.conference_file import load_conference
from bot.settings.environment import CoreSettings, load_settings

Reading = MemberReading | GroupReading

_SHAPE = 'write it like {"text": "omw eta 45", "now": "2026-03-14T17:20-04:00"}'
_CHANGES = {Change.REPLACE: "", Change.CORRECT: "correction: ", Change.ADD: "more: "}


def read(
    text: Annotated[
        str | None, typer.Argument(help="The reply. Without it, each line of standard input is read.")
    ] = None,
    group: Annotated[bool, typer.Option("--group", help="Read a GDO's report of their group.")] = False,
    as_json: Annotated[
        bool, typer.Option("--json", help='Print JSON. Input lines are then {"text": ..., "now": ...}.')
    ] = False,
    show_words: Annotated[
        bool, typer.Option("--explain", help="Also show which words were explained, and any guess.")
    ] = False,
) -> None:
    conference = load_conference(load_settings(CoreSettings).callout_config)

    def shown(words: str, now: datetime) -> str:
        reading = _reading(words, now, group, conference)
        more = _explanation(words, now, reading, conference) if show_words else {}
        if as_json:
            return json.dumps(_fields(reading) | more)
        return "\n".join(
            [_words(reading), *(f"  {key}: {_listed(value)}" for key, value in more.items() if value)]
        )

    if text is not None:
        typer.echo(shown(text, datetime.now(UTC)))
        return
    for number, line in enumerate(_lines(), 1):
        try:
            typer.echo(shown(*(_request(line, conference) if as_json else (line, datetime.now(UTC)))))
        except UserError as error:
            # The line still gets its answer, so that output stays in step with input.
            typer.echo(f"Line {number}: {error}", err=True)
            unclear = GroupReading(None) if group else MemberReading(Status.UNCLEAR)
            typer.echo(json.dumps(_fields(unclear) | {"error": str(error)}) if as_json else _words(unclear))


def _lines() -> Iterator[str]:
    for line in sys.stdin:
        yield line.removeprefix("\ufeff").rstrip("\r\n")


def _request(line: str, conference: Conference) -> tuple[str, datetime]:
    try:
        request = json.loads(line)
    except (ValueError, RecursionError):
        raise UserError(f"This is not JSON; {_SHAPE}.") from None
    if not isinstance(request, dict) or not isinstance(request.get("text"), str):
        raise UserError(f'There is no "text" string; {_SHAPE}.')
    if request.get("now") is None:
        return request["text"], datetime.now(UTC)
    try:
        now = datetime.fromisoformat(request["now"])
        return request["text"], now.replace(tzinfo=now.tzinfo or conference.zone).astimezone(conference.zone)
    except (TypeError, ValueError, OverflowError):
        raise UserError(f'"now" is not a date and time; {_SHAPE}.') from None


def _reading(text: str, now: datetime, group: bool, conference: Conference) -> Reading:
    if len(text) > MAX_LENGTH:
        raise UserError(f"The text is too long: {len(text):,} characters. Keep it to {MAX_LENGTH:,}.")
    now = now.astimezone(conference.zone)
    if group:
        return read_group(text, now, conference.training, conference.vocabulary)
    return read_member(text, now, Writer(conference.vocabulary))


def _explanation(
    text: str, now: datetime, reading: Reading, conference: Conference
) -> dict[str, str | list[str]]:
    guess = _words(reading.guess) if reading.guess else ""
    if isinstance(reading, GroupReading):
        return {"unexplained": list(reading.unexplained), "guess": guess}
    phrases = explain(text, now.astimezone(conference.zone), Writer(conference.vocabulary))
    eta = reading.times.doubtful_eta
    return {
        "explained": [f"{words} ({sense})" for words, sense in phrases if sense != "unknown"],
        "unexplained": [words for words, sense in phrases if sense == "unknown"],
        "guess": f"ETA {eta:%a %H:%M}" if eta else guess,
        "doubt": "the number could mean something else" if eta else reading.doubt,
    }


def _listed(value: str | list[str]) -> str:
    return value if isinstance(value, str) else ", ".join(value)


def _fields(reading: Reading) -> dict[str, object]:
    if isinstance(reading, MemberReading):
        return {"status": reading.status.value} | _stamps(reading.times, "from")
    times = Times() if reading.counts is None else reading.times
    return {"counts": reading.counts, "names": list(reading.names)} | _stamps(times, "etd")


def _stamps(times: Times, start: str) -> dict[str, object]:
    moments = {start: times.start, "eta": times.eta, "until": times.until}
    return {
        key: moment and moment.isoformat(timespec="auto" if moment.second else "minutes")
        for key, moment in moments.items()
    }


def _words(reading: Reading) -> str:
    if isinstance(reading, MemberReading):
        parts = [reading.status.value, *_time_words(reading.times, "from")]
        flags = {
            "later": reading.later,
            "on the road": reading.moving,
            "written by a phone": reading.automatic,
        }
        return ", ".join([*parts, *(words for words, holds in flags.items() if holds)])
    times = _time_words(reading.times, "leaving")
    if reading.counts is None:
        return ", ".join(["new times", *times]) if reading.times_only else "unclear"
    counts = (
        reading.counts
        if reading.change is Change.REPLACE
        else reading.counts | dict.fromkeys(reading.zeroed, 0)
    )
    people = ", ".join(f"{count} {level}" for level, count in counts.items()) or "nobody"
    names = f" ({', '.join(reading.names)})" if reading.names else ""
    return ", ".join([f"{_CHANGES[reading.change]}{people}{names}", *times])


def _time_words(times: Times, start: str) -> list[str]:
    moments = {start: times.start, "ETA": times.eta, "until": times.until}
    words = [f"{label} {moment:%a %H:%M}" for label, moment in moments.items() if moment]
    if times.delay:
        words.append(f"{span(abs(times.delay))} {'late' if times.delay.total_seconds() > 0 else 'early'}")
    return words
