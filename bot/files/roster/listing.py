"""A roster file as it was read."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from bot.errors import UserError
from bot.files.tables import write_csv
from bot.model.members import Member
from bot.model.phrases import listed
from bot.protocol.roster.fields import COLUMNS, OPTIONAL_COLUMNS, written
from bot.protocol.roster.rules import clashes, name_key

MOST_PROBLEMS = 20


@dataclass(frozen=True)
class Listed:
    member: Member
    # "row 7", with its sheet if the file has several.
    place: str
    # The fields that the file speaks for. A stored member keeps the others.
    given: frozenset[str]


@dataclass
class Listing:
    source: str
    entries: list[Listed] = field(default_factory=list)
    # What was skipped or guessed.
    notes: list[str] = field(default_factory=list)

    @property
    def members(self) -> list[Member]:
        return [entry.member for entry in self.entries]

    def refusal(self, problems: list[str]) -> UserError:
        """The error that lists every problem, one a line, so that the file can be mended in one go."""
        shown = [f"{self.source}, {problem}" for problem in problems[:MOST_PROBLEMS]]
        if len(problems) > MOST_PROBLEMS:
            shown.append(f"There are more problems than these {MOST_PROBLEMS}. Mend them and try again.")
        return UserError("\n".join(shown))


def clash_problems(entries: list[Listed], others: Iterable[Member] = ()) -> list[str]:
    """Where the file's members clash with each other, or with stored members who stay."""
    places = {id(entry.member): entry.place for entry in entries}
    problems = []
    for clash in clashes([*others, *(entry.member for entry in entries)]):
        if place := places.get(id(clash.second)):
            where = places.get(id(clash.first)) or f"on the stored roster, in {clash.first.group}"
            problems.append(f"{place}, column {clash.field}: {clash.explain(where)}")
    return problems


def by_name(members: Iterable[Member]) -> list[Member]:
    return sorted(members, key=name_key)


def canonical_csv(members: Iterable[Member]) -> str:
    ordered = by_name(members)
    columns = [*COLUMNS, *(c for c in OPTIONAL_COLUMNS if any(getattr(member, c) for member in ordered))]
    return write_csv([columns, *([written(member, column) for column in columns] for member in ordered)])


def some(things: list[str], most: int = 10) -> str:
    return listed(things if len(things) <= most else [*things[:most], f"{len(things) - most:,} more"])
