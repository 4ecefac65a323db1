"""Checks the roster for gaps, using the rules that would do the paging."""

from collections.abc import Iterator

from bot.model.conference import ADMIN, Duty
from bot.model.members import CHAT, Member, Via
from bot.model.phrases import counted, listed
from bot.operations.doctor.finding import Finding, fine, problem, warning
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn

# The hunt for a DS rings at least this many.
ENOUGH_DSS = 4
_IMPORT = "in the roster file, then run callout roster import FILE."
_WITHOUT = {
    Duty.AO: "nobody can start a callout or take an agency's call",
    Duty.IC: "no response can be cleared to go",
    Duty.DS: "dispatch always falls to the AO",
    Duty.ACA: "a 103 reaches nobody at first",
    Duty.CDO: "the DS must keep the board too",
}


def check(turn: Turn) -> Iterator[Finding]:
    if not turn.roster:
        yield problem("The roster is empty, so nobody can be paged.", "Run callout roster import FILE.")
        return
    yield fine(f"{counted(len(turn.roster), 'member')} in {counted(len(turn.roster.groups), 'group')}.")
    yield from _strangers(turn)
    yield from _routes(turn)
    yield from _gdos(turn)
    yield from _duties(turn)
    yield from _last_resorts(turn)


def _named(members: list[Member]) -> str:
    return listed(f"{member} ({member.group})" for member in members)


def _strangers(turn: Turn) -> Iterator[Finding]:
    """Report members whose group or level is no longer in conference.toml."""
    groups = {group.name for group in turn.conference.groups}
    levels = {level.code for level in turn.conference.training}
    if lost := [m for m in turn.roster if m.group not in groups or m.level not in levels]:
        yield problem(
            f"In a group or at a level that conference.toml does not have: {_named(lost)}.",
            f"Check CALLOUT_CONFIG, or correct them {_IMPORT}",
        )


def _routes(turn: Turn) -> Iterator[Finding]:
    routes = {member: set(turn.routes(member)) for member in turn.roster}
    columns = {Via.SLACK: "a Slack id", Via.TELEGRAM: "a Telegram id", Via.SMS: "a mobile number"}
    wanted = listed((words for via, words in columns.items() if via in turn.setup.vias), "or")
    if lost := [member for member, theirs in routes.items() if not theirs]:
        more = "" if Via.SMS in turn.setup.vias else " Or set up Twilio, to reach those who have a phone."
        yield problem(f"No route reaches {_named(lost)}.", f"Give each {wanted} {_IMPORT}{more}")
    else:
        yield fine("Every member has a route.")
    opted_out = [m for m in turn.roster if m.phone in turn.shared.opted_out and Via.SMS in turn.setup.vias]
    if opted_out:
        yield warning(
            f"Opted out of texts: {_named(opted_out)}.", "Ask each to text START to the bot's number."
        )
    one_way = [m for m, theirs in routes.items() if theirs and theirs <= {Via.EMAIL, Via.PAGER}]
    if one_way:
        yield warning(
            f"Reached only by email or pager, and so unable to answer: {_named(one_way)}.",
            f"Give each {wanted} {_IMPORT}",
        )
    if Via.SMS not in turn.setup.vias:
        yield warning(
            "Nobody can be texted or rung, and chat cannot break through Do Not Disturb.", "Set up Twilio."
        )
    elif muted := [m for m, theirs in routes.items() if theirs & {*CHAT} and not (m.phone or m.pager)]:
        yield warning(
            f"No phone to fall back on when chat is muted: {_named(muted)}.", f"Add their numbers {_IMPORT}"
        )


def _gdos(turn: Turn) -> Iterator[Finding]:
    roles = turn.conference.duty(Duty.GDO).roles
    if not roles:
        return
    alone, covered = [], True
    for group in turn.roster.groups:
        gdos = holders.group_gdos(turn, group)
        reached = [gdo for gdo in gdos if turn.routes(gdo)]
        alone += reached if len(reached) == 1 else []
        if not reached:
            covered = False
            yield problem(
                f"{group} has no GDO{_unreachable(gdos)}, so dispatch would have to run it.",
                f"Give the role {roles[0]} to a member of {group} who has a route, {_IMPORT}",
            )
    if covered:
        yield fine("Every group has a GDO.")
    if alone:
        yield warning(
            f"The only GDO of their group: {_named(alone)}.",
            f"Give the role {roles[0]} to a second member of each group {_IMPORT}",
        )


def _unreachable(members: list[Member]) -> str:
    return f" who can be reached (only {listed(members)})" if members else ""


def _duties(turn: Turn) -> Iterator[Finding]:
    staffed = []
    for duty, consequence in _WITHOUT.items():
        rule = turn.conference.duty(duty)
        if not (rule.roles or rule.levels):
            continue
        qualified = holders.all_qualified(turn, duty)
        reached = [member for member in qualified if turn.routes(member)]
        needs = f"the role {rule.roles[0]}" if rule.roles else f"the level {rule.levels[0]}"
        fix = f"Give {needs} to those who are qualified, and each a route, {_IMPORT}"
        if not reached:
            text = f"There is no {duty.name}{_unreachable(qualified)}, so {consequence}."
            yield warning(text, fix) if duty is Duty.CDO else problem(text, fix)
        elif len(reached) < (enough := ENOUGH_DSS if duty is Duty.DS else 2):
            text = f"Too few {duty.name}s: only {listed(reached)} can be reached."
            yield warning(f"{text} There should be at least {enough}.", fix)
        else:
            staffed.append(counted(len(reached), duty.name))
    if staffed:
        yield fine(f"{listed(staffed)} can be reached.")


def _last_resorts(turn: Turn) -> Iterator[Finding]:
    ladders = [
        role for rule in turn.conference.duties.values() for rung in rule.ladder for role in rung.roles
    ]
    for role in dict.fromkeys([ADMIN, *ladders]):
        members = turn.roster.with_role(role)
        if any(map(turn.routes, members)):
            continue
        text = f"There is no {role}{_unreachable(members)}"
        fix = f"Give the role {role} to a member who has a route, {_IMPORT}"
        if role == ADMIN:
            yield problem(f"{text}, so nobody hears of a broken provider or a failed backup.", fix)
        else:
            yield warning(f"{text} to turn to when nobody takes a duty.", fix)
