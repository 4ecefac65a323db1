"""Reads a level's options into what each group is asked for."""

import re

from bot.handlers.core.options import group_named, phone_continues, short_options, whole_number
from bot.handlers.core.request import Request
from bot.language import read_moment
from bot.model.incident import Callout, Incident
from bot.model.phrases import fold, listed
from bot.model.refusal import Refused, did_you_mean
from bot.protocol.core import who_is_paged
from bot.protocol.core.turn import Turn

_SPELLINGS = {
    "groups": "groups group",
    "rest": "rest",
    "at": "at",
    "phone": "phone",
    "reports": "reports",
    "number": "number count",
    "levels": "levels level",
    "skills": "skills skill",
    "age": "age min_age minage",
}
_KEYS = {spelling: key for key, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_LIMITS = ("levels", "skills", "age")


def split(request: Request) -> tuple[dict[str, str], str]:
    conference = request.turn.conference

    def another_group(value: str, word: str) -> bool:
        return value.endswith(",") and all(conference.group(name) for name in _items(word))

    def another_level(value: str, word: str) -> bool:
        return value.endswith(",") and all(conference.training_level(name) for name in _items(word))

    def more_time(value: str, word: str) -> bool:
        return word.lower().strip(",") in ("am", "pm", "today", "tonight", "tomorrow") or (
            value.isalpha() and word[0].isdigit()
        )

    continues = {"groups": another_group, "reports": another_group, "levels": another_level}
    keys = _KEYS | {level.code.lower(): level.code for level in conference.training if not level.staff}
    options, details = short_options(request, keys, continues | {"phone": phone_continues, "at": more_time})
    # `ftl=4` is number=4, and for any level but the quick response team's own, levels= too.
    for code in [key for key in options if key not in _SPELLINGS]:
        options["number"] = options.pop(code)
        level = conference.levels.get(request.verb)
        if level is None or code not in level.pages:
            options["levels"] = code
    return options, details


def plan(request: Request, incident: Incident, options: dict[str, str], details: str) -> dict[str, Callout]:
    """The groups whose callout would change, and to what."""
    turn = request.turn
    callout = _callout(request, options, details)
    named = _groups(turn, options["groups"]) if "groups" in options else list(turn.roster.groups)
    rest = _level(turn, options["rest"]) if "rest" in options else None
    level = who_is_paged.level_of(turn, callout)
    reporting = _reporting(turn, options.get("reports", "all"), sends=level.sends)
    asks_more = bool(options.keys() - {"groups", "phone", "rest"})
    changes = {}
    for group in turn.roster.groups:
        current = incident.group(group).callout
        if group in named:
            unchanged = current and current.selected and current.level == callout.level and not asks_more
            wanted = current if unchanged else callout
        elif rest or (current and current.selected):
            wanted = Callout(level=rest) if rest else current
        else:
            # All groups report on a response, and only the selected ones send.
            wanted = callout.model_copy(update={"selected": False})
        if wanted and wanted is not current:
            theirs = who_is_paged.level_of(turn, wanted)
            reports = group in reporting and (wanted.selected or theirs.sends) and bool(theirs.pages)
            wanted = wanted.model_copy(update={"reports": reports})
            if wanted != current:
                changes[group] = wanted
    return changes


def _callout(request: Request, options: dict[str, str], details: str) -> Callout:
    turn, code = request.turn, _level(request.turn, request.verb)
    if code != "332" and (limits := [f"{key}=" for key in _LIMITS if key in options]):
        raise Refused(
            f"{listed(limits)} makes a limited callout, so nobody was paged. Send it as /callout 332."
        )
    at = read_moment(options["at"], request.at) if "at" in options else None
    if "at" in options and at is None:
        raise Refused(f"at={options['at']} is not a time, so nobody was paged. Write it like at=0600.")
    stated = re.search(r"\b(\d{1,2}) ?FTLs?\b", details, re.IGNORECASE) if code == "332" else None
    number = options.get("number") or (stated[1] if stated and int(stated[1]) else None)
    return Callout(
        level=code,
        at=at,
        number=whole_number("number=", number, 1, 999) if number else None,
        training=_training(turn, options["levels"]) if "levels" in options else (),
        skills=_skills(turn, options["skills"]) if "skills" in options else (),
        min_age=whole_number("age=", options["age"].rstrip("+"), 1, 99) if "age" in options else None,
    )


def _items(text: str) -> list[str]:
    return [item.strip() for item in re.split(r"[,;+]", text) if item.strip()]


def _level(turn: Turn, code: str) -> str:
    if code not in turn.conference.levels:
        raise Refused(
            f"{turn.conference.name} has no level {code}, so nobody was paged."
            f" Use {listed(turn.conference.levels, 'or')}."
        )
    return code


def _groups(turn: Turn, text: str) -> list[str]:
    if fold(text) == "all":
        return list(turn.roster.groups)
    names = [group_named(turn, word) for word in _items(text) or [text]]
    if not any(name in turn.roster.groups for name in names):
        raise Refused(
            f"{listed(names)} has nobody on the roster, so nobody was paged."
            f" Use {listed(turn.roster.groups, 'or')}."
        )
    return names


def _reporting(turn: Turn, text: str, *, sends: bool) -> list[str]:
    if sends and fold(text) != "all":
        raise Refused(
            "reports= is for a 222. All groups report on a response; choose who sends with groups=."
        )
    return (
        []
        if fold(text) in ("none", "no", "off", "waive", "waived")
        else _groups(turn, "all" if fold(text) == "yes" else text)
    )


def _training(turn: Turn, text: str) -> tuple[str, ...]:
    codes = [level.code for level in turn.conference.training]
    if fold(text) == "all":
        return tuple(codes)
    found = [turn.conference.training_level(word) for word in _items(text) or [text]]
    if not all(found):
        raise Refused(
            f"levels={text} names a level that I do not know, so nobody was paged. Use {listed(codes, 'or')}."
        )
    return tuple(code for code in codes if any(level and level.code == code for level in found))


def _skills(turn: Turn, text: str) -> tuple[str, ...]:
    known = {fold(skill): skill for member in turn.roster for skill in member.skills}
    for word in _items(text) or [text]:
        if fold(word) not in known:
            hint = (
                did_you_mean(word, known.values())
                or " Ask by level instead, and name the skill in the details."
            )
            raise Refused(f"Nobody on the roster has the skill '{word}', so nobody was paged.{hint}")
    return tuple(known[fold(word)] for word in _items(text))
