"""The people on the roster, and the routes that reach them."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from zlib import crc32

from bot.model.phones import name_and_phone
from bot.model.phrases import excerpt, fold, listed
from bot.model.refusal import Refused, did_you_mean


class Via(StrEnum):
    """Routes, in the order that they are tried."""

    SLACK = "slack"
    TELEGRAM = "telegram"
    SMS = "sms"
    PAGER = "pager"
    EMAIL = "email"
    VOICE = "voice"


CHAT = (Via.SLACK, Via.TELEGRAM)
_ADDRESS_FIELD = {
    Via.SLACK: "slack",
    Via.TELEGRAM: "telegram",
    Via.SMS: "phone",
    Via.PAGER: "pager",
    Via.EMAIL: "email",
    Via.VOICE: "phone",
}


@dataclass(frozen=True)
class Member:
    name: str
    group: str
    level: str
    roles: tuple[str, ...] = ()
    pin: str = ""
    phone: str = ""
    email: str = ""
    slack: str = ""
    telegram: str = ""
    pager: str = ""
    skills: tuple[str, ...] = ()
    birth_year: int | None = None
    gdo_order: int | None = None
    # A retired member keeps their row, so that old incidents still name them.
    retired: bool = False
    # 0 until stored.
    id: int = 0

    def __str__(self) -> str:
        return self.name

    def __hash__(self) -> int:
        return hash(self.id)

    @property
    def with_phone(self) -> str:
        return name_and_phone(self.name, self.phone)

    def address(self, via: Via) -> str:
        address: str = getattr(self, _ADDRESS_FIELD[via])
        return address


class Roster:
    """Iterates over current members in roster order. Looking up an id finds retired ones too."""

    def __init__(self, members: Iterable[Member]) -> None:
        self.by_id = {member.id: member for member in members}
        self._current = [member for member in self.by_id.values() if not member.retired]

    def __iter__(self) -> Iterator[Member]:
        return iter(self._current)

    def __len__(self) -> int:
        return len(self._current)

    def __getitem__(self, member_id: int) -> Member:
        return self.by_id[member_id]

    @cached_property
    def groups(self) -> dict[str, list[Member]]:
        """The members of each group that has any."""
        groups = defaultdict(list)
        for member in self:
            groups[member.group].append(member)
        return dict(groups)

    @cached_property
    def edition(self) -> int:
        """A number that changes when a member joins, leaves, or changes group or level."""
        return crc32(repr([(member.id, member.group, member.level) for member in self]).encode())

    @cached_property
    def _addresses(self) -> dict[tuple[Via, str], list[Member]]:
        index = defaultdict(list)
        for member in self:
            for via in Via:
                if address := member.address(via):
                    index[via, address].append(member)
        return dict(index)

    @cached_property
    def _names(self) -> dict[str, list[Member]]:
        index = defaultdict(list)
        for member in self:
            name = fold(member.name)
            words = name.split() or [name]
            for key in {name, words[0], words[-1], member.pin, fold(member.slack)} - {""}:
                index[key].append(member)
        return dict(index)

    def at(self, via: Via, address: str) -> list[Member]:
        """Who writes from this address. A household may share a phone."""
        return self._addresses.get((via, address), [])

    def with_role(self, *roles: str) -> list[Member]:
        return [member for member in self if any(role in member.roles for role in roles)]

    def with_pin(self, pin: str) -> Member | None:
        return next((member for member in self if pin and member.pin == pin), None)

    @property
    def name_words(self) -> Container[str]:
        """Every word that could name a member, folded."""
        return self._names.keys()

    def ids_named_in(self, text: str) -> set[int]:
        """The members whom any one word of a text could name."""
        return {member.id for word in fold(text).split() for member in self.matching(word)}

    def matching(self, words: str) -> list[Member]:
        """Everyone that a full name, else a first name, else a last name, PIN or Slack id could mean."""
        wanted = fold(words)
        found = self._names.get(wanted, [])
        return (
            [member for member in found if fold(member.name) == wanted]
            or [member for member in found if fold(member.name).startswith(f"{wanted} ")]
            or found
        )

    def named(self, words: str) -> Member:
        found = self.matching(words)
        if len(found) == 1:
            return found[0]
        if found:
            raise Refused(f"'{words}' could be {listed(found, 'or')}. Give the full name.")
        names = [name for member in self for name in (member.name, member.name.split()[0])]
        raise Refused(f"Nobody on the roster is called '{excerpt(words, 40)}'.{did_you_mean(words, names)}")
