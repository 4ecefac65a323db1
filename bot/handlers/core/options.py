"""`key=value` options in a command's text, or the fields of a submitted form."""

import re
from collections.abc import Callable, Collection, Mapping

from bot.handlers.core.request import Request
from bot.model.phones import read_phone
from bot.model.phrases import listed
from bot.model.refusal import Refused, did_you_mean, nearest
from bot.protocol.core.turn import Turn

_KEY = re.compile(r"(?<!\S)([a-z_]+) ?= ?", re.IGNORECASE)
QUOTED = re.compile('["\u201c]([^"\u201d]*)["\u201d]')
_WORD = re.compile(r"\S*")
_NEXT_WORD = re.compile(r" +([^\s=]+)(?!\S)")

# Given the value so far and the next word, whether that word belongs to the value.
Continues = Callable[[str, str], bool]


def short_options(
    request: Request, keys: Mapping[str, str], continues: Mapping[str, Continues] | None = None
) -> tuple[dict[str, str], str]:
    """Options of one word each, under the names that `keys` gives their spellings, and the other text."""
    if request.fields is not None:
        return _filled(request.fields), request.text
    text, options, rest, position = request.text, {}, [], 0
    while found := _KEY.search(text, position):
        key = keys.get(found[1].lower())
        if key is None:
            if nearest(found[1], keys) and len(found[1]) > 3:
                raise Refused(
                    f"'{found[1]}=' is not an option, so nothing was done.{did_you_mean(found[1], keys)}"
                )
            rest.append(text[position : found.end()])
            position = found.end()
            continue
        rest.append(text[position : found.start()])
        options[key], position = _value(text, found.end(), (continues or {}).get(key))
    return options, " ".join("".join([*rest, text[position:]]).split()).strip(" ,")


def _value(text: str, start: int, continues: Continues | None) -> tuple[str, int]:
    if quoted := QUOTED.match(text, start):
        return quoted[1].strip(), quoted.end()
    word = _WORD.match(text, start)
    assert word
    value, end = word[0], word.end()
    while continues and (more := _NEXT_WORD.match(text, end)) and continues(value, more[1]):
        value, end = f"{value} {more[1]}", more.end()
    return value.strip(",;"), end


def phone_continues(value: str, word: str) -> bool:
    return read_phone(value) is None and bool(re.fullmatch(r"[\d().,-]+", word))


def outside_quotes(pattern: re.Pattern[str], text: str) -> list[re.Match[str]]:
    quoted = [match.span() for match in QUOTED.finditer(text)]
    return [
        key for key in pattern.finditer(text) if not any(start < key.start() < end for start, end in quoted)
    ]


def long_options(request: Request, keys: Collection[str]) -> tuple[dict[str, str], str]:
    """Options whose values run on to the next key, and the text before the first."""
    if request.fields is not None:
        return {key: value for key, value in _filled(request.fields).items() if key in keys}, request.text
    text = request.text
    found = outside_quotes(_KEY, text)
    for key in found:
        if key[1].lower() not in keys and (key is found[0] or (len(key[1]) > 3 and nearest(key[1], keys))):
            hint = did_you_mean(key[1], keys) or f" The fields are: {', '.join(keys)}."
            raise Refused(f"'{key[1]}=' is not a field, so nothing was saved.{hint}")
    found = [key for key in found if key[1].lower() in keys]
    options = {}
    for key, end in zip(found, [*(key.start() for key in found[1:]), len(text)], strict=False):
        value = text[key.end() : end].strip(" ,;\n")
        whole = QUOTED.fullmatch(value)
        options[key[1].lower()] = whole[1] if whole else value
    return options, text[: found[0].start() if found else None].strip(" ,;\n")


def _filled(fields: Mapping[str, str]) -> dict[str, str]:
    return {key: value.strip() for key, value in fields.items() if value.strip()}


def whole_number(name: str, value: str, least: int, most: int) -> int:
    if not (value.isascii() and value.isdecimal() and len(value) < 10 and least <= int(value) <= most):
        raise Refused(f"{name} must be a whole number from {least} to {most}, not '{value}'.")
    return int(value)


def first_word(text: str) -> tuple[str, str]:
    """The first word in lower case, and the rest."""
    word, *rest = text.split(maxsplit=1) or [""]
    return word.lower().strip(":,."), "".join(rest).strip()


def callback_option(turn: Turn, options: dict[str, str]) -> str:
    if "phone" not in options:
        return ""
    phone = read_phone(options["phone"], turn.conference.region)
    if phone is None:
        raise Refused(
            f"phone={options['phone']} is not a full number, so nobody was paged. Write it like 434-555-0100."
        )
    return phone


def group_named(turn: Turn, word: str) -> str:
    group = turn.conference.group(word)
    if group is None:
        hint = did_you_mean(word, turn.roster.groups) or f" The groups are {listed(turn.roster.groups)}."
        raise Refused(f"There is no group '{word}', so nothing was done.{hint}")
    return group.name


def words_and_phone(request: Request) -> tuple[str, str]:
    options, words = short_options(request, {"phone": "phone"}, {"phone": phone_continues})
    return words, callback_option(request.turn, options)
