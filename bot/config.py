"""Finds and loads conference.toml and the other shipped data."""

import tomllib
from pathlib import Path

from pydantic import ValidationError

from bot.errors import UserError
from bot.protocol.conference import Conference
from bot.textfile import read_text

_PACKAGE = Path(__file__).parent
# A wheel carries config/ inside the package; a checkout has it alongside.
DEFAULTS = _PACKAGE / "defaults" if (_PACKAGE / "defaults").is_dir() else _PACKAGE.parent / "config"
SAMPLE_ROSTER = DEFAULTS / "roster.csv"


def load_conference(path: Path | None = None) -> Conference:
    path = path or DEFAULTS / "conference.toml"
    try:
        return Conference.model_validate(tomllib.loads(read_text(path)))
    except tomllib.TOMLDecodeError as error:
        raise UserError(f"{path} is not valid TOML: {error}.") from None
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(str(part) for part in first["loc"])
        problem = {
            "missing": "is missing; add it",
            "extra_forbidden": "is not a known key; check its spelling",
        }.get(first["type"], first["msg"].removeprefix("Value error, "))
        raise UserError(f"{path}: {f'{key}: ' if key else ''}{problem}.") from None
