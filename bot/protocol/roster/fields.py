"""Reads one field of one member."""

import re
from functools import cache, partial
from typing import Any

from bot.model.conference import ADMIN, Conference
from bot.model.members import Member
from bot.model.phrases import fold, listed
from bot.model.refusal import Refused, did_you_mean
from bot.protocol.roster import addresses
from bot.protocol.roster.spelling import is_blank, items, number_within, quoted, read_name, tidy

COLUMNS = ("name", "group", "level", "roles", "pin", "phone", "email", "slack", "telegram", "pager")
OPTIONAL_COLUMNS = ("skills", "birth_year", "gdo_order")
FIELDS = COLUMNS + OPTIONAL_COLUMNS
REQUIRED = ("name", "group", "level")
# From 100 up, three digits are a pager code.
PINS = tuple(f"{number:03}" for number in range(1, 100))
_LONGEST = 1000
_LONGEST_ROLE = 6
_NOBODY = Member("", "", "")


def written(member: Member, field: str) -> str:
    """A field as text that reads back the same."""
    value = getattr(member, field)
    return " ".join(value) if isinstance(value, tuple) else str(value or "")


def _key(text: str) -> str:
    return fold(text.replace("&", " and ")).replace(" ", "")


class FieldReader:
    def __init__(self, conference: Conference) -> None:
        self.conference = conference
        self._groups = {
            _key(name): g.name for g in conference.groups for name in (g.full_name, g.name) if name
        }
        spelled_out = {
            rule.name: rule.roles[0] for rule in conference.duties.values() if len(rule.roles) == 1
        }
        spelled_out |= {"administrator": ADMIN} if ADMIN in conference.roles else {}
        self._roles = {_key(name): role for name, role in spelled_out.items()}
        self._roles |= {_key(role): role for role in conference.roles}
        self._levels = {
            _key(name) + plural: level.code
            for plural in ("s", "")
            for level in conference.training
            for name in (*level.aliases, level.name, level.code)
        }
        self._readers: dict[str, Any] = {
            "name": read_name,
            # A long roster repeats the same few words.
            "group": cache(self._group),
            "level": cache(self._level),
            "roles": cache(self._role_list),
            "pin": self._pin,
            "phone": partial(addresses.read_member_phone, region=conference.region),
            "email": addresses.read_email,
            "slack": addresses.read_slack,
            "telegram": addresses.read_telegram,
            "pager": addresses.read_pager,
            "skills": _skills,
            "birth_year": _birth_year,
            "gdo_order": _gdo_order,
        }

    def read(self, field: str, text: str) -> Any:  # noqa: ANN401
        """Read a field's text into its value for `Member`, which is empty if the text is. Raises Refused."""
        if len(text) > _LONGEST:
            raise Refused(f"{quoted(text)} is too long. Keep it under {_LONGEST:,} characters.")
        text = tidy(text)
        # Nan and Na are names.
        if not text or (field != "name" and is_blank(text)):
            return getattr(_NOBODY, field)
        return self._readers[field](text)

    def group_called(self, text: str) -> str | None:
        return self._groups.get(_key(text))

    def level_called(self, text: str) -> str | None:
        return self._levels.get(_key(text))

    def role_called(self, text: str) -> str | None:
        key = _key(text)
        return self._roles.get(key) or self._roles.get(key.removesuffix("s"))

    def highest(self, levels: list[str]) -> str:
        return next((level.code for level in self.conference.training if level.code in levels), "")

    def _group(self, text: str) -> str:
        groups = self.conference.groups
        if name := self.group_called(text):
            return name
        # "Blue Ridge", or "Blue Ridge Mountain Rescue Group (BRMRG)".
        meant = {g.name for g in groups if text == g.pin or fold(g.full_name).startswith(f"{fold(text)} ")}
        meant = meant or {self.group_called(part) or "" for part in _parts(text)}
        names = [group.name for group in groups]
        if len(meant) == 1 and all(meant):
            return meant.pop()
        if len(meant) > 1 and all(meant):
            raise Refused(f"{quoted(text)} could be {listed(sorted(meant), 'or')}. Give one group.")
        raise Refused(f"{quoted(text)} is not a group.{did_you_mean(text, names)} Use {listed(names, 'or')}.")

    def _level(self, text: str) -> str:
        if code := self.level_called(text):
            return code
        # "FTM, FTL" is an FTL, but "FTL (trainee)" may not be.
        levels = [self.level_called(part) or "" for part in _parts(text)]
        if levels and all(levels):
            return self.highest(levels)
        codes = [level.code for level in self.conference.training]
        raise Refused(f"{quoted(text)} is not a training level. Use {listed(codes, 'or')}.")

    def _role_list(self, text: str) -> tuple[str, ...]:
        roles = []
        for part in items(re.sub(r"[/&+]", ",", text)):
            words = fold(part).split()
            while words:
                # The longest run first, so that "vice chair" is not a chair.
                for length in range(min(len(words), _LONGEST_ROLE), 0, -1):
                    if role := self.role_called(" ".join(words[:length])):
                        roles.append(role)
                        break
                else:
                    if words[0] != "and":
                        raise self._no_such_role(part if len(words) > 1 else part.split()[-1], words[0])
                del words[:length]
        return tuple(dict.fromkeys(roles))

    def _no_such_role(self, text: str, word: str) -> Refused:
        known = self.conference.roles
        hint = " It is a training level." if self.level_called(word) else did_you_mean(word, known)
        return Refused(f"{quoted(text)} is not a role.{hint} Use {listed(known, 'or')}.")

    def _pin(self, text: str) -> str:
        number = number_within(text, 1, len(PINS))
        if number is None:
            raise Refused(f"{quoted(text)} is not a PIN. Use a number from {PINS[0]} to {PINS[-1]}.")
        pin = PINS[number - 1]
        for group in self.conference.groups:
            if group.pin == pin:
                raise Refused(f"PIN {pin} pages the whole of {group.name}. Choose another.")
        return pin


def _parts(text: str) -> list[str]:
    return items(re.sub(r"[()/]| - ", ",", text))


def _skills(text: str) -> tuple[str, ...]:
    """Read a list of skills, each as one word. Spaces part them unless it has commas or the like."""
    parts = items(text)
    words = parts[0].split() if len(parts) == 1 else ["-".join(part.split()) for part in parts]
    return tuple({fold(word): word for word in words if fold(word) and not is_blank(word)}.values())


def _birth_year(text: str) -> int:
    years = re.findall(r"(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])", text)
    year = int(years[0]) if len(years) == 1 else number_within(text, 1900, 2099)
    if year is None:
        raise Refused(f"{quoted(text)} does not give a year of birth. Write all four digits, like 1985.")
    return year


def _gdo_order(text: str) -> int:
    order = number_within(re.sub(r"(?<=[0-9])(st|nd|rd|th)$", "", text.lower()), 1, 999)
    if order is None:
        raise Refused(f"{quoted(text)} is not a place in the callout order. Use 1 for the first GDO, then 2.")
    return order
