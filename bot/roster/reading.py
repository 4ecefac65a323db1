"""From a roster file to members."""

import csv
import io
from pathlib import Path

from bot.protocol.conference import Conference
from bot.protocol.members import Member
from bot.textfile import read_text


def read_roster(path: Path, conference: Conference) -> list[Member]:
    """The file's members, in its order."""
    return [
        Member(**{**row, "roles": tuple(row["roles"].split())})
        for row in csv.DictReader(io.StringIO(read_text(path)))
    ]
