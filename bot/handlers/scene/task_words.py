"""Reads a task from one line, in prose or as key=value. Whatever is not a field stays in the assignment."""

import re
from collections.abc import Mapping

from bot.handlers.core.options import QUOTED, outside_quotes
from bot.model import letters
from bot.model.phrases import excerpt, fold, listed
from bot.model.refusal import Refused, did_you_mean, nearest
from bot.model.scene import TaskType
from bot.protocol.scene.forms import DIFFICULTIES

KEYS = {
    **{key: key for key in ("assignment", "feature", "map", "type", "difficulty", "team", "at", "area")},
    **dict.fromkeys(("people", "with"), "people"),
    "types": "type",
    "diff": "difficulty",
    "position": "at",
}
_ONE_WORD = ("difficulty", "team")
_KEY = re.compile(
    r"(?<![^\s,;(])(?:([a-z]+) ?=|(assignment|feature|map|type|difficulty|team) ?:) ?", re.IGNORECASE
)
_FIGURES = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_DIFFICULTY = re.compile(
    r"[,;(]? ?\b(?:(?:with|at) )?(?:difficulty|diff|class(?= [1-6]\b))(?: level| of| is)? ?"
    rf"(?P<value>-?\d+(?:[./-]\d+)?|{'|'.join(_FIGURES)})\b\)?",
    re.IGNORECASE,
)
# Only at the start or in a clause of its own: "relay for team A" is no task for team A.
_TEAM = re.compile(
    r"^(?:for )?team (?P<a>[\w-]+)[:,]?(?: to)? |[,;.] ?(?:for )?team (?P<b>[\w-]+)(?=[,;.]|$)", re.I
)
_CLAUSE = re.compile(r"[,;] ?(?P<key>map|feature|type) (?!the |a |of )(?P<value>[^,;]+)", re.IGNORECASE)
_TYPES = {
    TaskType.ROAD_PATROL: r"road[ _-]?patrol|patrol(?=[^,;]*\b(?:road|rd|route|highway|drive)\b)",
    TaskType.FOOT_PATROL: r"(?:foot[ _-]?)?patrol",
    TaskType.BLOCK: r"(?:road ?|trail ?)?block",
    TaskType.CONTAINMENT: r"contain(?:ment)?",
    TaskType.SCRATCH: r"scratch|hasty",
    TaskType.SURVEY: r"survey",
    TaskType.SWEEP: r"sweep",
    TaskType.SATURATION: r"saturat(?:ion|e)|(?:grid|line) search",
    TaskType.SEARCH: r"search",
    TaskType.TRACKING: r"tracking|track(?= (?:the|from|him|her|them)\b|$)|sign[ -]?cut(?:ting)?",
    TaskType.EVACUATION: r"(?:evac(?:uat(?:e|ion))?|carry[ -]?out)(?! (?:\w+ )?if\b)",
    TaskType.RELAY: r"(?:radio )?relay|repeater",
}
_TYPE = re.compile(
    rf"\b(?:{'|'.join(f'(?P<{kind.name}>{words})' for kind, words in _TYPES.items())})\b", re.I
)
_JOINED = re.compile(r"(?:[,;+/&]|\b(?:and|then|plus))\s*$", re.IGNORECASE)
_FEATURE = re.compile(
    r"((?:[\w'.-]+ ){0,3}(?:ridge|stream|creek|run|river|trail|road|rd|valley|hollow|gap|tower|drainage"
    r"|summit|mountain|knob|falls|lake|pond|cliffs?|saddle|gully|slope|meadow|trailhead)\b)",
    re.IGNORECASE,
)
_BEFORE_A_NAME = re.compile(
    r"^.*\b(?:the|of|on|at|to|up|down|along|around|from|in|near|and|for) ", re.IGNORECASE
)


def read(text: str, filled: Mapping[str, str] | None) -> dict[str, str]:
    """The fields that were given, by the names in KEYS. `filled` is a submitted form."""
    if filled is None:
        fields, prose = _options(" ".join(text.split()))
    else:
        fields, prose = {key: " ".join(value.split()) for key, value in filled.items() if value.strip()}, ""
    prose = " ".join(f"{prose} {fields.pop('assignment', '')}".split())
    if found := _DIFFICULTY.search(prose):
        fields.setdefault("difficulty", found["value"])
        prose = _without(prose, found)
    while found := _CLAUSE.search(prose):
        fields.setdefault(found["key"].lower(), found["value"].strip(" ."))
        prose = _without(prose, found)
    found = _TEAM.search(prose)
    if (
        found
        and (word := found["a"] or found["b"])
        and letters.read(word)
        and (len(word) != 2 or word.isupper())
    ):
        fields.setdefault("team", word)
        prose = _without(prose, found)
    if prose := prose.strip(" ,;"):
        fields["assignment"] = whole[1] if (whole := QUOTED.fullmatch(prose)) else prose
    return fields


def _without(text: str, found: re.Match[str]) -> str:
    """Cut a match out of the text, keeping what stood on either side in separate clauses."""
    before, after = text[: found.start()].strip(), text[found.end() :].strip()
    if before.endswith("."):
        return f"{before} {after.lstrip('.,; ')}".strip()
    return f"{before}{', ' if after[:1].isalnum() else ''}{after}".strip(" ,")


def _options(text: str) -> tuple[dict[str, str], str]:
    keys = []
    for found in outside_quotes(_KEY, text):
        word = (found[1] or found[2]).lower()
        if word in KEYS:
            keys.append((KEYS[word], found))
        elif (
            len(word) > 3
            and (close := nearest(word, KEYS))
            and abs(len(close) - len(word)) < 2
            and close[0] == word[0]
        ):
            raise Refused(
                f"'{word}=' is not a field of a task, so nothing was done.{did_you_mean(word, KEYS)}"
            )
    fields, prose = {}, [text[: keys[0][1].start() if keys else None]]
    for (key, found), end in zip(keys, [*(found.start() for _, found in keys[1:]), len(text)], strict=False):
        value, rest = _value(key, text[found.end() : end].strip())
        fields[key] = value.strip(" ,;")
        prose.append(rest)
    clauses = [part.strip(" ,;") for part in prose if part.strip(" ,;.")]
    return {key: value for key, value in fields.items() if value}, ", ".join(clauses)


def _value(key: str, text: str) -> tuple[str, str]:
    """A field's value, and the prose that follows it."""
    if quoted := QUOTED.match(text):
        return quoted[1], text[quoted.end() :]
    if key in _ONE_WORD:
        value, _, rest = text.partition(" ")
        return value.rstrip(".)"), rest
    if key == "type":
        end = 0
        for found in _TYPE.finditer(text):
            if fold(text[end : found.start()]) not in ("", "and") or (
                end and text[end : found.start()] == " "
            ):
                break
            end = found.end()
        return (text[:end], text[end:]) if end else (text, "")
    if key in ("assignment", "people", "at"):
        return text, ""
    value, rest = (*re.split("[,;] ", text, maxsplit=1), "")[:2]
    return value, rest


def difficulty(value: str) -> int:
    word = value.lower()
    by_name = {name: number for number, label in DIFFICULTIES.items() for name in (label, *label.split())}
    by_name |= {name: number for number in DIFFICULTIES for name in (str(number), _FIGURES[number])}
    # A form's choices read "2 steep trail".
    if number := by_name.get(word) or by_name.get(word.partition(" ")[0]):
        return number
    scale = ", ".join(f"{number} {label}" for number, label in DIFFICULTIES.items())
    raise Refused(f"Difficulty runs from 1 to 6, not '{excerpt(value, 20)}', so nothing was done: {scale}.")


def types(text: str, *, prose: bool) -> list[TaskType]:
    """The task types named. In prose, "sweep to the relay tower" is one, and "sweep, then relay" two."""
    found: list[TaskType] = []
    for match in _TYPE.finditer(text):
        if not (prose and found) or _JOINED.search(text[: match.start()]):
            found.append(TaskType[match.lastgroup or ""])
    if not found and not prose:
        raise Refused(f"'{excerpt(text, 30)}' is not a type of task. Use {listed(TaskType, 'or')}.")
    general = (TaskType.SEARCH, TaskType.CONTAINMENT)
    return list(dict.fromkeys(found[:1] + [kind for kind in found[1:] if not prose or kind not in general]))


def feature(assignment: str) -> str:
    found = _FEATURE.search(_TYPE.sub("the", assignment))
    name = _BEFORE_A_NAME.sub("", found[1]) if found else ""
    return name if " " in name else ""
