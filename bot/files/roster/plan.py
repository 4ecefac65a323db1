"""What importing a file would do to the stored roster."""

from dataclasses import dataclass, field, replace

from bot.files.roster.listing import Listed, Listing, by_name, clash_problems, some
from bot.files.roster.matching import match
from bot.model.conference import ADMIN, Conference, Duty
from bot.model.members import CHAT, Member, Roster
from bot.model.phrases import listed
from bot.model.world import World
from bot.protocol.roster.rules import describe_changes, needed

_MOST_ADDED_SHOWN = 50


@dataclass
class Plan:
    added: list[Member] = field(default_factory=list)
    changed: list[tuple[Member, Member]] = field(default_factory=list)
    removed: list[Member] = field(default_factory=list)
    # Missing from the file but needed on an incident, with the reason.
    kept: list[tuple[Member, str]] = field(default_factory=list)
    unchanged: int = 0
    # The whole roster afterwards, in order.
    roster: list[Member] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def writes(self) -> list[Member]:
        retired = [replace(member, retired=True) for member in self.removed]
        return [*self.added, *(after for _, after in self.changed), *retired]

    @property
    def summary(self) -> str:
        return (
            f"{len(self.added):,} added, {len(self.changed):,} changed, {len(self.removed):,} removed,"
            f" {self.unchanged:,} unchanged"
        )

    def describe(self) -> list[str]:
        unshown = len(self.added) - _MOST_ADDED_SHOWN
        return [
            *(f"Add     {m} ({m.group} {m.level})" for m in self.added[:_MOST_ADDED_SHOWN]),
            *([f"Add     {unshown:,} more"] if unshown > 0 else []),
            *(f"Change  {before}: {describe_changes(before, after)}" for before, after in self.changed),
            *(f"Remove  {m} ({m.group} {m.level})" for m in self.removed),
            *(f"Keep    {m}, who is not in the file but {why}. Import again later." for m, why in self.kept),
            *self.notes,
        ]


def plan_import(listing: Listing, roster: Roster, world: World, conference: Conference) -> Plan:
    """Work out what an import would change. Raises UserError if the roster would not be valid."""
    plan, groups = Plan(), {member.group for member in listing.members}
    matched = match(listing.members, roster, groups)
    linked = {(via, m.address(via)) for m in (*roster, *listing.members) for via in CHAT}
    entries = []
    for index, entry in enumerate(listing.entries):
        stored = matched.get(index)
        if stored is None:
            member = entry.member
        elif stored.retired:
            free = {
                via.value: stored.address(via) for via in CHAT if (via, stored.address(via)) not in linked
            }
            links = {name: address for name, address in free.items() if not getattr(entry.member, name)}
            member = replace(entry.member, id=stored.id, **links)  # type: ignore[arg-type]
        else:
            member = _merged(entry, stored)
        if stored is None or stored.retired:
            plan.added.append(member)
        elif member != stored:
            plan.changed.append((stored, member))
        else:
            plan.unchanged += 1
        entries.append(replace(entry, member=member))
    staying = _settle_the_missing(plan, roster, {stored.id for stored in matched.values()}, groups, world)
    if problems := clash_problems(entries, staying):
        raise listing.refusal(problems)
    plan.roster = _in_order([entry.member for entry in entries], staying, roster)
    if alone := sorted({member.group for member in staying} - groups):
        plan.notes.append(f"Left alone, as the file has nobody in them: {listed(alone)}.")
    if defaulted := [
        e.member.name for e, read in zip(entries, listing.members, strict=True) if _kept(e, read)
    ]:
        plan.notes.append(f"Their stored group and level stand, as the file gives none: {some(defaulted)}.")
    plan.notes += _gdo_notes(roster, Roster(m for m in plan.roster if m.id), conference)
    plan.notes += _gaps(plan.roster, conference)
    return plan


def _merged(entry: Listed, stored: Member) -> Member:
    values = {name: getattr(entry.member, name) for name in entry.given}
    # Members link these accounts themselves, so the spreadsheet seldom knows them.
    return replace(stored, **{name: value for name, value in values.items() if value or name not in CHAT})


def _kept(merged: Listed, read: Member) -> bool:
    return (merged.member.group, merged.member.level) != (read.group, read.level)


def _settle_the_missing(
    plan: Plan, roster: Roster, in_file: set[int], groups: set[str], world: World
) -> list[Member]:
    """Decide what becomes of stored members whom the file lacks, and return those who stay."""
    staying = []
    for member in roster:
        if member.id in in_file:
            continue
        if member.group in groups:
            why = needed(world, member)
            if not why:
                plan.removed.append(member)
                continue
            plan.kept.append((member, why))
        staying.append(member)
    return staying


def _in_order(in_file: list[Member], staying: list[Member], roster: Roster) -> list[Member]:
    if in_file != by_name(in_file):
        return in_file + staying
    # An export is sorted by name, and importing it again must not change which GDO is called first.
    positions = {member.id: position for position, member in enumerate(roster)}
    return sorted(in_file + staying, key=lambda member: positions.get(member.id, len(positions)))


def _gdo_notes(before: Roster, after: Roster, conference: Conference) -> list[str]:
    roles, notes = conference.duty(Duty.GDO).roles, []
    old, new = ([m for m in roster.with_role(*roles) if m.gdo_order is None] for roster in (before, after))
    for group in after.groups:
        was, now = ([member.id for member in gdos if member.group == group] for gdos in (old, new))
        if [key for key in was if key in now] != [key for key in now if key in was]:
            order = ", then ".join(after[key].name for key in now)
            notes.append(f"The order of the rows changes the callout order of {group}'s GDOs: {order}.")
    return notes


def _gaps(members: list[Member], conference: Conference) -> list[str]:
    held = {word for member in members for word in (*member.roles, member.level)}
    notes = [
        f"Nobody on the roster can be paged as {rule.name}."
        for rule in map(conference.duty, (Duty.AO, Duty.IC))
        if held.isdisjoint((*rule.roles, *rule.levels))
    ]
    if ADMIN in conference.roles and ADMIN not in held:
        notes.append(
            f"Nobody has the role {ADMIN}, so nobody can change the roster from chat or is told of faults."
        )
    return notes
