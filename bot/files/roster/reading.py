"""From a roster file to members."""

from dataclasses import replace
from pathlib import Path

from bot.errors import UserError
from bot.files.roster.headings import recognise
from bot.files.roster.layout import Layout
from bot.files.roster.listing import Listed, Listing, clash_problems, some
from bot.files.roster.rows import Findings, RowReader
from bot.files.tables import read_tables
from bot.model.conference import Conference
from bot.model.members import Member
from bot.model.phrases import fold, listed
from bot.model.refusal import Refused
from bot.protocol.roster.fields import COLUMNS, FieldReader
from bot.protocol.roster.spelling import tidy

_ROSTER_SHEETS = ("roster", "members", "active", "current", "active members", "current members", "all")


def read_roster(path: Path, conference: Conference) -> list[Member]:
    """Read the file's members, in its order. Raises UserError."""
    return read_listing(path, conference).members


def read_listing(path: Path, conference: Conference, *, group: str = "", level: str = "") -> Listing:
    """Read a roster file with its problems. `group` and `level` are defaults for rows that give none."""
    fields, listing, found = FieldReader(conference), Listing(str(path)), Findings()
    defaults = {"group": _option(fields, "group", group), "level": _option(fields, "level", level)}
    if len(conference.groups) == 1:
        defaults["group"] = conference.groups[0].name
    layouts = _choose_sheets([Layout(table) for table in read_tables(path, recognise)], fields, listing)
    for layout in layouts:
        _check_columns(layout, fields, defaults, listing)
        RowReader(layout, fields, defaults, found, layout.table.sheet if len(layouts) > 1 else "").read()
    listing.entries = _without_repeats(found)
    if any("roles" in entry.given for entry in listing.entries):
        # Labels that give one member's roles also say that the rest have none.
        listing.entries = [replace(entry, given=entry.given | {"roles"}) for entry in listing.entries]
    if problems := found.problems + clash_problems(listing.entries):
        raise listing.refusal(problems)
    if not listing.entries:
        raise UserError(f"{path} lists no active members below its header. Check that it is the right file.")
    if guessed := layouts[0].table.guessed:
        _note_guess(listing, guessed)
    listing.notes += [f"{remark}: {some(about)}." for remark, about in found.remarks.items()]
    return listing


def _option(fields: FieldReader, name: str, text: str) -> str:
    try:
        return str(fields.read(name, text))
    except Refused as refusal:
        raise UserError(f"--{name}: {refusal}") from None


def _choose_sheets(layouts: list[Layout], fields: FieldReader, listing: Listing) -> list[Layout]:
    layouts = [layout for layout in layouts if layout.names_people]
    if not layouts:
        raise UserError(
            f"{listing.source} has no header row with a name column."
            f" Put one above the members, with headings like {','.join(COLUMNS)}."
        )
    layouts = [layout for layout in layouts if layout.table.rows] or layouts[:1]
    if len(layouts) == 1:
        return layouts
    named = [layout for layout in layouts if fold(layout.table.sheet) in _ROSTER_SHEETS]
    of_groups = [layout for layout in layouts if fields.group_called(layout.table.sheet)]
    with_levels = [layout for layout in layouts if layout.has("level")]
    chosen = named if len(named) == 1 else of_groups or (with_levels if len(with_levels) == 1 else [])
    others = listed(layout.table.sheet for layout in layouts if layout not in chosen)
    if not chosen:
        raise UserError(
            f"{listing.source} lists people on the sheets {others}."
            " Name the right one Roster, or name each after its group."
        )
    if others:
        listing.notes.append(f"Sheets not read: {others}.")
    return chosen


def _check_columns(layout: Layout, fields: FieldReader, defaults: dict[str, str], listing: Listing) -> None:
    """Report each missing column once, and not for every row."""
    table, labels = layout.table, [label for row in layout.table.rows for label in layout.labels(row)]
    titles = [*layout.titles, *("".join(row.cells) for row in table.rows if sum(map(bool, row.cells)) == 1)]
    elsewhere = {
        "group": any(map(fields.group_called, [*titles, *labels])),
        "level": any(map(fields.level_called, labels)),
    }
    missing = [name for name in defaults if not (defaults[name] or layout.has(name) or elsewhere[name])]
    unread = f"Columns not read: {some([tidy(h) for h in layout.unread])}." if layout.unread else ""
    if missing and table.rows:
        example = {"group": fields.conference.groups[0].name, "level": fields.conference.training[-1].code}
        raise UserError(
            f"{listing.source} has no {listed(missing, 'or')} column. Add {'them' if missing[1:] else 'one'},"
            f" or give everyone the same with {' '.join(f'--{name} {example[name]}' for name in missing)}"
            f" or the like. {unread}".strip()
        )
    if unread and unread not in listing.notes:
        listing.notes.append(unread)


def _without_repeats(found: Findings) -> list[Listed]:
    first: dict[tuple[object, ...], Listed] = {}
    for entry in found.entries:
        if first.setdefault(tuple(vars(entry.member).values()), entry) is not entry:
            found.remarks["Skipped, as the same as an earlier row"].append(entry.place)
    return list(first.values())


def _note_guess(listing: Listing, code_page: str) -> None:
    names = [member.name for member in listing.members if not member.name.isascii()]
    listing.notes.append(
        f"The file is not UTF-8, and was read as {code_page}. Check {some(names, 3) or 'the names'};"
        " if a letter is wrong, save the file as CSV UTF-8 or xlsx."
    )
