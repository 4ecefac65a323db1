"""`gear`: the inventory, and what comes back."""

import re
from dataclasses import replace

from bot.handlers.core.options import first_word, long_options
from bot.handlers.core.request import Request
from bot.model import letters
from bot.model.phrases import counted, excerpt, fold, lines, sentences
from bot.model.refusal import Refused
from bot.model.scene import Condition, Item, Officer, Scene
from bot.protocol.scene import gear, officers, teams

USAGE = "[ITEM | add ITEMS | in TEAM or ITEMS | damaged, lost or repaired ITEM: NOTE]"
_QUANTITY = re.compile(
    r"(\d{1,4})(?: ?[x\u00d7] | (?!(?:m|ft|mm|foot|meter|metre|wd|wheel)\b))(.+)", re.IGNORECASE
)
_CONDITIONS = {"damaged": Condition.DAMAGED, "broken": Condition.DAMAGED, "lost": Condition.LOST}
_RETURNS, _MENDS = ("in", "return", "returned"), ("repaired", "fixed", "found")


def read_list(text: str) -> list[tuple[int, str]]:
    """Read quantities and names: `2 radios, 50 m rope` is two of `radios` and one of `50 m rope`."""
    parts = [" ".join(part.split()) for part in re.split(r"[,;\n]| and ", text)]
    counts = [(_QUANTITY.fullmatch(part), part) for part in parts if part]
    if any(found and not int(found[1]) for found, _ in counts):
        raise Refused("A quantity must be 1 or more, so nothing was done.")
    return [(int(found[1]), found[2]) if found else (1, part) for found, part in counts]


def run(request: Request) -> None:
    word, rest = first_word(request.text)
    if word not in ("add", *_RETURNS, *_CONDITIONS, *_MENDS):
        _show(request)
        return
    officers.require(request.turn, request.incident, request.member, "change the inventory", Officer.EO)
    if not rest:
        example = "4 radios, litter, vehicle Truck 1" if word == "add" else "Radio 2"
        raise Refused(f"Name the gear, like /callout gear {word} {example}. Nothing was done.")
    if word == "add":
        _add(request, rest)
    elif word in _RETURNS:
        _check_in(request, rest)
    else:
        item, note = _one(request.incident.scene, rest)
        if word in _MENDS:
            gear.restore(request.turn, request.incident, item, note)
        else:
            gear.write_off(request.turn, request.incident, item, _CONDITIONS[word], note)
        request.reply(f"{item.name} is {gear.whereabouts(item)}.")


def _add(request: Request, text: str) -> None:
    options, text = long_options(replace(request, text=text), ("owner",))
    entries = []
    for quantity, name in read_list(text):
        vehicle = re.fullmatch(r"vehicles?:? (\D.*)", name, re.IGNORECASE)
        name = vehicle[1] if vehicle else name
        # "4 radios" become Radio 1 to Radio 4.
        name = (
            re.sub(r"(?<=[^s])s$", "", re.sub("ies$", "y", re.sub("(?<=ss)es$", "", name)))
            if quantity > 1
            else name
        )
        entry = gear.Entry(name=name[0].upper() + name[1:], quantity=quantity, vehicle=bool(vehicle))
        entries.append(entry.model_copy(update={"owner": excerpt(options.get("owner", ""), 60)}))
    if not entries:
        raise Refused("Name the gear, like /callout gear add 4 radios, litter. Nothing was done.")
    new, known = gear.add(request.turn, request.incident, entries)
    listed_already = (
        f"Listed already: {gear.names(known)}. To add more of a kind, give the new total." if known else ""
    )
    request.reply(sentences(f"Added: {gear.names(new)}." if new else "Nothing was added.", listed_already))


def _check_in(request: Request, text: str) -> None:
    scene = request.incident.scene
    wanted, _, missing = re.sub(r"(?i)\b(except|but not|but|without)\b", "\0", text).partition("\0")
    word = fold(wanted).removeprefix("team ")
    if letters.read(word) and (word != fold(wanted) or not gear.of_kind(scene, word)):
        items = gear.with_team(scene, teams.named(scene, word))
    else:
        items = [_one(scene, name)[0] for _, name in read_list(wanted)]
    kept = [item for _, name in read_list(missing) for item in gear.known(scene, name)]
    items = [item for item in {item.name: item for item in items}.values() if item not in kept]
    if not items:
        raise Refused("None of that is out, so nothing was checked in.")
    theirs = {item.team for item in items}
    gear.check_in(request.turn, request.incident, items)
    left = [item for item in scene.items.values() if item.team and item.team in theirs]
    request.reply(
        sentences(f"Checked in: {gear.names(items)}.", f"Still out: {gear.names(left)}." if left else "")
    )


def _one(scene: Scene, text: str) -> tuple[Item, str]:
    """The item that a text starts by naming, and the rest of it."""
    words = text.split()
    lengths = range(min(len(words), 10), 0, -1)
    length = next(
        (n for n in lengths if fold(words[n - 1]) and gear.of_kind(scene, " ".join(words[:n]))), len(words)
    )
    # "Radio 9" is not "Radio", with the note "9".
    length += fold("".join(words[length : length + 1])).isdigit() and not words[length - 1].endswith(":")
    found = gear.known(scene, " ".join(words[:length]))
    if len(found) > 1:
        raise Refused(f"Say which one: {gear.names(found[:12])}. Nothing was done.")
    return found[0], " ".join(words[length:]).lstrip("-: ")


def _show(request: Request) -> None:
    turn, scene = request.turn, request.incident.scene
    if request.text:
        rows = []
        for item in gear.known(scene, request.text):
            rows.append(f"{item.name}{f' ({item.owner})' if item.owner else ''}: {gear.whereabouts(item)}")
            rows += [f"- {turn.clock(note.at)} {note.text}" for note in item.notes]
        request.reply(lines(*rows))
        return
    if not scene.items:
        request.reply(
            "The inventory is empty. To add to it: /callout gear add 4 radios, litter, vehicle Truck 1."
        )
        return
    ready = [item for item in scene.items.values() if item.condition is Condition.BASE]
    groups = {
        "In base": [item for item in ready if not item.vehicle],
        "Vehicles in base": [item for item in ready if item.vehicle],
        **{
            f"Team {team.letter} ({team.state})": gear.with_team(scene, team) for team in scene.teams.values()
        },
        **{
            c.capitalize(): [i for i in scene.items.values() if i.condition is c] for c in gear.OUT_OF_SERVICE
        },
    }
    rows = [f"{title}: {gear.names(items)}." for title, items in groups.items() if items]
    request.reply(lines(f"Inventory, {counted(len(scene.items), 'item')}:", *rows))
