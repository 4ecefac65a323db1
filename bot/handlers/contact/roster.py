"""Changing the roster from chat."""

import re
from dataclasses import replace
from typing import Any

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.options import first_word, long_options
from bot.handlers.core.permissions import ADMINISTRATOR, Permission
from bot.handlers.core.request import Request
from bot.model.conference import ADMIN, Duty
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.phones import show_phone
from bot.model.phrases import lines, listed, sentences
from bot.model.refusal import Refused, did_you_mean
from bot.protocol.callout import levels
from bot.protocol.core import holders
from bot.protocol.roster.fields import FIELDS, PINS, REQUIRED, FieldReader, written
from bot.protocol.roster.rules import changed_fields, clashes, describe_changes, name_key, needed

_PIN_GIVER = Permission("an administrator or, for PINs, the CDO", (Duty.CDO,), admin=True)
_USAGE = lines(
    "/callout member show NAME",
    "/callout member add NAME group=... level=... phone=...",
    "/callout member change NAME phone=... roles=+GDO",
    "/callout member pin NAME, with a number or none if you wish",
    "/callout member retire NAME",
    f"The fields are {listed(FIELDS)}.",
)


def member(request: Request) -> None:
    action, rest = first_word(request.text)
    if action not in _ACTIONS:
        lead = f"'{action[:30]}' is not something I can do to a member.{did_you_mean(action, _ACTIONS)}"
        raise Refused(lines(lead if action else "Say what to do, and to whom:", _USAGE))
    if action != "pin" and not ADMINISTRATOR.allows(request.turn, request.member, None):
        raise Refused(ADMINISTRATOR.refusal(request.turn, None, f"{action} a member"))
    options, name = long_options(replace(request, text=rest), FIELDS)
    if not (name or (action == "add" and options.get("name"))):
        raise Refused(lines("Give the member's name:", _USAGE))
    if options and action not in ("add", "change") and (action, *options) != ("pin", "pin"):
        raise Refused(f"member {action} takes no fields, so nothing was done. Use member change.")
    _ACTIONS[action](request, name, options)


def _show(request: Request, name: str, options: dict[str, str]) -> None:
    shown = request.turn.roster.named(name)
    details = [f"{field}: {value}" for field in FIELDS[5:] if (value := written(shown, field))]
    request.reply(sentences(f"{_headline(shown)}.", _reach(request, shown)), private=lines(*details))


def _add(request: Request, name: str, options: dict[str, str]) -> None:
    conference = request.turn.conference
    if len(conference.groups) == 1:
        options.setdefault("group", conference.groups[0].name)
    new = _with(request, Member("", "", ""), {"name": name, **options})
    # Someone who comes back keeps their place in old incidents.
    past = [m for m in request.turn.roster.by_id.values() if m.retired and name_key(m) == name_key(new)]
    new = replace(new, id=past[-1].id) if past else new
    calling = [i.name for i in request.turn.world.open_incidents if levels.asks(request.turn, i, new)]
    paged = f"I am paging them for {listed(calling)}." if calling and request.turn.routes(new) else ""
    _save(request, new, f"Added {_headline(new)} to the roster.")
    request.reply(sentences(f"Added {_headline(new)}.", _phone(new), _reach(request, new), paged))


def _change(request: Request, name: str, options: dict[str, str]) -> None:
    if not options:
        raise Refused(lines("Say what to change, as field=value:", _USAGE))
    before = request.turn.roster.named(name)
    after = _with(request, before, options)
    if after == before:
        request.reply(f"{before} has that already, so nothing changed.")
        return
    if ADMIN not in after.roles:
        _spare_the_last_administrator(request, before)
    _save(request, after, f"Changed {before}'s {listed(changed_fields(before, after))} on the roster.")
    reach = "" if request.turn.routes(after) else _reach(request, after)
    request.reply(sentences(f"Changed {before}: {describe_changes(before, after)}.", reach))


def _pin(request: Request, name: str, options: dict[str, str]) -> None:
    turn = request.turn
    if not options and (given := re.fullmatch(r"(.*\S)\s+(\d+|none)", name, re.IGNORECASE | re.DOTALL)):
        name, options = given[1], {"pin": given[2]}
    if not options:
        owner = turn.roster.named(name)
        if owner.pin:
            request.reply(f"{owner} has PIN {owner.pin}. To change it, give the new one after the name.")
            return
        taken = turn.conference.group_pins | {other.pin for other in turn.roster}
        options = {"pin": next((pin for pin in PINS if pin not in taken), "")}
        if not options["pin"]:
            raise Refused("Every PIN is taken. Free one with /callout member pin NAME none.")
    _change(request, name, options)


def _retire(request: Request, name: str, options: dict[str, str]) -> None:
    leaver = request.turn.roster.named(name)
    if why := needed(request.turn.world, leaver):
        raise Refused(f"{leaver} {why}, so they stay on the roster. Retire them afterwards.")
    _spare_the_last_administrator(request, leaver)
    if not request.confirmed:
        request.confirmed = True
        # Not "yes", which may be meant for a callout that has come since.
        choice = request.again(f"Retire {leaver}", f"retire {leaver}")
        request.ask(
            f"Retire {_headline(leaver)}? They will get no more pages. Send 1 to confirm.", {"1": choice}
        )
        return
    _save(request, replace(leaver, retired=True), f"Retired {leaver} from the roster.")
    request.reply(
        f"Retired {_headline(leaver)}. Take them out of the roster file too, or an import adds them."
    )


def _with(request: Request, before: Member, options: dict[str, str]) -> Member:
    fields, values = FieldReader(request.turn.conference), {}
    try:
        for field, text in options.items():
            values[field] = _read(fields, before, field, text)
    except Refused as refusal:
        raise Refused(f"{refusal} Nothing was saved.") from None
    after = replace(before, **values)
    if missing := [f"{field}=" for field in REQUIRED if not getattr(after, field)]:
        raise Refused(f"A member needs {listed(missing)} filled in, so nothing was saved.")
    return after


def _read(fields: FieldReader, before: Member, field: str, text: str) -> Any:  # noqa: ANN401
    """`roles=+GDO -DS` edits the list. Without a sign, it is replaced."""
    if field not in ("roles", "skills") or not re.match(r"[+-]\s*\w", text):
        return fields.read(field, text)
    held = {word.casefold(): word for word in getattr(before, field)}
    parts = re.split(r"(?<![^\s,])([+-])", text)
    for sign, words in zip(parts[1::2], parts[2::2], strict=True):
        for word in fields.read(field, words):
            if sign == "+":
                held.setdefault(word.casefold(), word)
            else:
                held.pop(word.casefold(), None)
    return tuple(held.values())


def _save(request: Request, saved: Member, entry: str) -> None:
    others = [other for other in request.turn.roster if other.id != saved.id]
    for clash in clashes([*others, saved]):
        if clash.second is saved and not saved.retired:
            raise Refused(f"{clash.explain(clash.first.group)} Nothing was saved.")
    request.turn.save(saved)
    request.turn.log(None, Kind.NOTE, entry)


def _spare_the_last_administrator(request: Request, leaver: Member) -> None:
    if holders.administrators(request.turn) == [leaver]:
        raise Refused(
            f"{leaver} is the only administrator, so nothing was done. Give {ADMIN} to another first."
        )


def _headline(shown: Member) -> str:
    facts = (f"{shown.group} {shown.level}", written(shown, "roles"), shown.pin and f"PIN {shown.pin}")
    return f"{shown} ({', '.join(filter(None, facts))})"


def _phone(shown: Member) -> str:
    return f"Phone {show_phone(shown.phone)}." if shown.phone else ""


def _reach(request: Request, shown: Member) -> str:
    routes = request.turn.routes(shown)
    return f"Reached by {listed(routes)}." if routes else "No route reaches them, so they cannot be paged."


def _alters(request: Request) -> bool:
    action, rest = first_word(request.text)
    return action in _ACTIONS and action != "show" and bool(rest)


_ACTIONS = {"add": _add, "change": _change, "retire": _retire, "pin": _pin, "show": _show}

COMMANDS: tuple[Command, ...] = (
    Command(
        "member",
        "add|change|retire|pin|show NAME [field=value ...]",
        "change the roster",
        member,
        may=_PIN_GIVER,
        scope=Scope.NONE,
        # A forged text could otherwise give its sender any member's place.
        pages=_alters,
    ),
)
