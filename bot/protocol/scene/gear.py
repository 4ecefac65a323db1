"""The inventory of equipment and vehicles: in base, issued to a team, or out of service."""

import re
from collections.abc import Iterable

from pydantic import BaseModel, Field

from bot.model.incident import Incident
from bot.model.log import Kind
from bot.model.phrases import excerpt, fold, listed, sentences
from bot.model.refusal import Refused, did_you_mean
from bot.model.scene import Condition, FieldTeam, Item, Scene, Stamp
from bot.protocol.core.turn import Turn

MOST_ITEMS = 2000
MOST_ALIKE = 200
LONGEST_NAME = 60
OUT_OF_SERVICE = (Condition.DAMAGED, Condition.LOST)


class Entry(BaseModel):
    """One line of a list of equipment."""

    name: str
    quantity: int = Field(default=1, ge=1)
    vehicle: bool = False
    owner: str = ""
    note: str = ""

    @property
    def names(self) -> list[str]:
        """A name for each item on this line, numbered if there are several."""
        return [self.name] if self.quantity == 1 else [f"{self.name} {n + 1}" for n in range(self.quantity)]


def check(entry: Entry) -> None:
    if not fold(entry.name) or len(entry.name) > LONGEST_NAME:
        raise Refused(
            f"'{excerpt(entry.name, 40)}' cannot be an item's name: use 1 to {LONGEST_NAME} letters."
        )
    if entry.quantity > MOST_ALIKE:
        raise Refused(
            f"{entry.quantity} of {entry.name} is too many to track one by one; {MOST_ALIKE} is the most."
        )


def add(turn: Turn, incident: Incident, entries: Iterable[Entry]) -> tuple[list[Item], list[Item]]:
    """Add to the inventory. Returns what is new, and what was listed already and is left as it stands."""
    items, new, known = incident.scene.items, [], []
    for entry in entries:
        check(entry)
        for name in entry.names:
            if fold(name) in items:
                known.append(items[fold(name)])
                continue
            notes = [Stamp(at=turn.now, text=entry.note)] if entry.note else []
            items[fold(name)] = Item(name=name, vehicle=entry.vehicle, owner=entry.owner, notes=notes)
            new.append(items[fold(name)])
        if len(items) > MOST_ITEMS:
            raise Refused(f"An incident's inventory holds up to {MOST_ITEMS:,} items, so nothing was added.")
    if new:
        turn.log(incident, Kind.NOTE, f"Added to the inventory: {names(new)}")
    return new, known


def names(items: Iterable[Item]) -> str:
    return ", ".join(item.name for item in items)


def of_kind(scene: Scene, words: str) -> list[Item]:
    """The item with this name, else all that are numbered under it: `radios` finds Radio 1 and Radio 2."""
    wanted = re.sub(r"^(?:a|an|the) (?=\w{3})", "", fold(words)).replace(" ", "")
    spellings = (wanted, wanted.removesuffix("s"), wanted.removesuffix("es"), f"{wanted}s")
    packed = [(key.replace(" ", ""), item) for key, item in scene.items.items()]
    exact = [item for key, item in packed if key in (wanted, fold(words).replace(" ", ""))]
    return exact or [item for key, item in packed if wanted and re.sub(r"\d+$", "", key) in spellings]


def known(scene: Scene, words: str) -> list[Item]:
    if found := of_kind(scene, words):
        return found
    hint = did_you_mean(words, (item.name for item in scene.items.values()))
    raise Refused(
        f"'{excerpt(words, 40)}' is not in the inventory, so nothing was done.{hint}"
        f" To list it: /callout gear add {excerpt(words, 40)}."
    )


def whereabouts(item: Item) -> str:
    if item.condition is Condition.ISSUED:
        return f"out with team {item.team}"
    note = item.notes[-1].text if item.condition in OUT_OF_SERVICE else ""
    return f"out of service ({note})" if note else item.condition


def issue(turn: Turn, incident: Incident, team: FieldTeam, words: str, quantity: int = 1) -> list[Item]:
    alike = known(incident.scene, words)
    if len(alike) == quantity == 1 and alike[0].team == team.letter:
        return alike
    ready = [item for item in alike if item.condition is Condition.BASE]
    if len(ready) < quantity:
        away = [f"{item.name} is {whereabouts(item)}" for item in alike if item not in ready]
        short = f"Base has {len(ready)} of the {quantity} asked for." if quantity > 1 else ""
        raise Refused(sentences("Nothing was issued.", short, f"{'; '.join(away[:6])}." if away else ""))
    for item in ready[:quantity]:
        item.condition, item.team = Condition.ISSUED, team.letter
    turn.log(incident, Kind.NOTE, f"Issued to {team}: {names(ready[:quantity])}")
    return ready[:quantity]


def with_team(scene: Scene, team: FieldTeam) -> list[Item]:
    return [item for item in scene.items.values() if item.team == team.letter]


def check_in(turn: Turn, incident: Incident, items: list[Item]) -> None:
    for item in items:
        if item.condition is not Condition.ISSUED:
            fix = f" If it is fit for use: /callout gear repaired {item.name}." * (
                item.condition in OUT_OF_SERVICE
            )
            raise Refused(f"{item.name} is not out: it is {whereabouts(item)}. Nothing was checked in.{fix}")
    if items:
        teams = listed(dict.fromkeys(item.team for item in items))
        turn.log(incident, Kind.NOTE, f"Checked in from team {teams}: {names(items)}")
    for item in items:
        item.condition, item.team = Condition.BASE, ""


def write_off(turn: Turn, incident: Incident, item: Item, condition: Condition, note: str) -> None:
    what = f"{condition} with team {item.team}" if item.team else condition
    _note(turn, incident, item, f"{what}: {note}" if note else what)
    item.condition, item.team = condition, ""


def restore(turn: Turn, incident: Incident, item: Item, note: str) -> None:
    if item.condition not in OUT_OF_SERVICE:
        raise Refused(f"{item.name} is not out of service: it is {whereabouts(item)}.")
    what = "found" if item.condition is Condition.LOST else "repaired"
    _note(turn, incident, item, f"{what}: {note}" if note else what)
    item.condition = Condition.BASE


def _note(turn: Turn, incident: Incident, item: Item, text: str) -> None:
    item.notes.append(Stamp(at=turn.now, by=turn.author.name if turn.author else "", text=text))
    turn.log(incident, Kind.NOTE, f"{item.name} {text}")
