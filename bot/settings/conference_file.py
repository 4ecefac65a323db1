"""Finds and loads conference.toml and the other shipped data."""

import re
import tomllib
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from bot.errors import UserError
from bot.files.text import read_text
from bot.model.conference import Conference
from bot.model.phrases import excerpt, stopped
from bot.model.refusal import did_you_mean

_PACKAGE = Path(__file__).parents[1]
# A wheel carries config/ inside the package; a checkout has it alongside.
DEFAULTS = _PACKAGE / "defaults" if (_PACKAGE / "defaults").is_dir() else _PACKAGE.parent / "config"
SAMPLE_ROSTER = DEFAULTS / "roster.csv"

_TOML_FIXES = (
    ("[\u2018\u2019\u201c\u201d]", 'Retype the curly quotation marks as straight ones (").'),
    (r'"[^"]*\\', "Write each backslash twice, or put the text in single quotation marks."),
    (r"=\s*(0\d|\d+[a-z:]|(?!true|false)[A-Za-z+])", 'Put the value in quotation marks (").'),
)
_PROBLEMS = {
    "missing": "is missing; add it",
    "tuple_type": "must be a list, in square brackets",
    "model_type": "must be a table of keys and values",
    "dict_type": "must be a table of keys and values",
    "string_type": "must be text, in quotation marks",
    "too_short": "must not be empty",
    "bool_parsing": "must be true or false",
    "int_parsing": "must be a whole number",
}
# What each key that has a pattern looks like.
_SHAPES = {
    "name": "one word, with no comma or =",
    "pin": 'three digits from 0, in quotation marks, like "090"',
    "key": "one word in lower case",
    "time": 'a 24-hour time, like "19:00"',
    "region": 'a two-letter country code, like "US"',
    "codes": "a code from 600 to 799",
}


def load_conference(path: Path | None = None) -> Conference:
    path = path or DEFAULTS / "conference.toml"
    # Text copied from a web page has no-break spaces, which TOML does not count as spaces.
    text = read_text(path).replace("\u00a0", " ")
    try:
        return Conference.model_validate(tomllib.loads(text))
    except tomllib.TOMLDecodeError as error:
        raise UserError(f"{path} is not valid TOML: {error}.{_toml_fix(text, str(error))}") from None
    except ValidationError as error:
        # A misspelt key also leaves the right one missing, and the misspelling is the cause.
        first = min(error.errors(), key=lambda one: one["type"] != "extra_forbidden")
        raise UserError(" ".join(f"{path}: {stopped(_explain(first))}".split())) from None


def _toml_fix(text: str, error: str) -> str:
    at = re.search(r"at line (\d+)", error)
    line = text.split("\n")[int(at[1]) - 1] if at else ""
    fix = next((f" {fix}" for pattern, fix in _TOML_FIXES if re.search(pattern, line)), "")
    return f" The line is: {stopped(excerpt(line, 80))}{fix}" if line.strip() else ""


def _explain(error: ErrorDetails) -> str:
    place = [part for part in error["loc"] if part != "[key]"]
    key = "".join(f" (entry {part + 1})" if isinstance(part, int) else f".{part}" for part in place)
    problem = _PROBLEMS.get(error["type"]) or error["msg"].removeprefix("Value error, ")
    if error["type"] == "extra_forbidden":
        hint = did_you_mean(str(place[-1]), _keys(Conference))
        if str(place[-1]) in Conference.model_fields:
            hint = " It belongs at the top of the file, above the first [heading]."
        problem = f"is not a known key.{hint or ' Check its spelling.'}"
    elif error["type"] == "string_pattern_mismatch":
        shape = next((_SHAPES[part] for part in map(str, reversed(place)) if part in _SHAPES), "")
        problem = f"'{excerpt(str(error['input']), 40)}' must be {shape}" if shape else problem
    return f"{key[1:]}: {problem.replace('Input should be', 'must be')}" if key else problem


def _keys(kind: Any) -> set[str]:  # noqa: ANN401
    """Every key that a table of this kind, or one inside it, may have."""
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return set(kind.model_fields).union(
            *(_keys(field.annotation) for field in kind.model_fields.values())
        )
    return set().union(*map(_keys, get_args(kind)))
