"""Reads `.env`, as Windows editors and web pages leave it."""

import io
import re
from pathlib import Path

from dotenv import dotenv_values
from dotenv.parser import parse_stream

from bot.errors import UserError
from bot.files.text import read_text

_SHELL_PREFIX = re.compile(r"^[ \t]*(set[ \t]+|\$env:)(?=\w+ *=)", re.IGNORECASE | re.MULTILINE)
_CURLY_QUOTED = re.compile("(?<==) *[\u201c\u2018](.*)[\u201d\u2019] *$", re.MULTILINE)
_QUOTED_PATH = re.compile(r'(?<==) *"(?:[A-Za-z]:|\.\.?)\\[^"\n]*"')


def read_env(path: Path) -> dict[str, str | None]:
    """Empty if there is no such file. A line that cannot be read is refused, since it may be a token."""
    if not path.is_file():
        if (misnamed := path.with_name(f"{path.name}.txt")).is_file():
            raise UserError(f"The editor saved {path} as {misnamed}. Rename it to {path.name}.")
        return {}
    text = _SHELL_PREFIX.sub("", read_text(path).replace("\u00a0", " ").replace("\u200b", ""))
    text = _CURLY_QUOTED.sub(r'"\1"', text)
    # Between double quotes, the \n of C:\new would be a line break.
    text = _QUOTED_PATH.sub(lambda found: re.sub(r"\\+", r"\\\\", found[0]), text)
    for binding in parse_stream(io.StringIO(text)):
        if binding.error or (binding.key and binding.value is None):
            written = binding.original.string
            line = binding.original.line + written[: len(written) - len(written.lstrip())].count("\n")
            raise UserError(f"{path}, line {line}: write it as NAME=value, and close any quotation mark.")
    return dotenv_values(stream=io.StringIO(text))
