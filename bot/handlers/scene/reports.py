"""`radio`: a team's check or report, a failed call to it, or the chart. One entry may cover several teams."""

import re
from dataclasses import dataclass, field, replace
from datetime import datetime

from bot.handlers.core.permissions import DISPATCH
from bot.handlers.core.request import Request
from bot.handlers.scene import back_times, places, vouching
from bot.language import radio as radio_words
from bot.language import read_distress, routine
from bot.language.radio import ALL_TEAMS, Call, Sense
from bot.model.incident import Incident
from bot.model.members import Member
from bot.model.messages import Button
from bot.model.phrases import excerpt, fold, lines, listed, sentences, stopped
from bot.model.readings import Distress
from bot.model.refusal import Refused
from bot.model.scene import Contact, FieldTeam, Officer, Point, TeamState
from bot.protocol.core.turn import Turn
from bot.protocol.scene import (
    alarms,
    checks,
    comms,
    field_log,
    forms,
    officers,
    people,
    recall,
    teams,
    time_back,
)


@dataclass
class _Reply:
    """What to say and to ask, gathered team by team."""

    several: bool
    lines: list[str] = field(default_factory=list)
    buttons: list[Button] = field(default_factory=list)
    unconfirmed: list[FieldTeam] = field(default_factory=list)
    far: tuple[FieldTeam, Point] | None = None


def field_team(turn: Turn, member: Member) -> tuple[Incident, FieldTeam] | None:
    """The team that a member is in the field with, and its incident."""
    for incident in turn.world.open_incidents:
        team = incident.scene.team_of(people.key_of(member))
        if team and team.state is TeamState.FIELD:
            return incident, team
    return None


def acknowledge(request: Request) -> bool:
    """From the field, `ack` answers the recall or the radio check. False if they are on no field team."""
    if not (found := field_team(request.turn, request.member)):
        return False
    incident, team = found
    # With an emergency open, "ok" says neither that all is well nor that the team is moving.
    if alarms.has_emergency(request.turn, incident, team):
        request.target = incident
        request.reply("Got it. Your team's emergency is still open. Anyone who is hurt or lost stays put.")
    else:
        word = "returning" if recall.saw(request.turn, incident, team, request.member) else "ok"
        radio(replace(request, verb="radio", text=f"team {team.letter}: {word}", target=incident))
    return True


def _read(request: Request) -> tuple[list[tuple[FieldTeam, Call]], list[str]]:
    """What the entry says of each team, and the letters of the teams that it only mentions."""
    scene, text, own = request.incident.scene, places.words(request), vouching.own_team(request)
    signs = {plan.call_sign: team.letter for team, plan in comms.charted(scene)}
    prefix = re.match(rf"team {own.letter}:\s*", text, re.IGNORECASE) if own else None
    text = text[prefix.end() :] if prefix else text
    calls = radio_words.read_entry(text, scene.teams, signs, afield=own is not None)
    named = [letter for call in calls for letter in call.teams]
    spoken_of = [*named, *(letter for call in calls for letter in call.mentions)]
    found: dict[str, Call] = {}
    for call in calls:
        for letter in call.teams or ([own.letter] if own else []):
            for each, theirs in _expanded(request, letter, call, spoken_of):
                found[each] = _merged(found[each], theirs) if each in found else theirs
    if own:
        allowed = all(x in scene.teams and vouching.may_report(request, scene.teams[x]) for x in found)
        leads = bool(calls and calls[0].leads)
        # A team's own report is never refused for what it says of another.
        if prefix or not found or (not allowed and (own.letter in found or not leads)):
            found = {own.letter: Call([own.letter], text)}
    mentioned = [letter for letter in dict.fromkeys(spoken_of) if letter in scene.teams.keys() - found.keys()]
    return [(teams.named(scene, letter), call) for letter, call in found.items()], mentioned


def _expanded(request: Request, letter: str, call: Call, spoken_of: list[str]) -> list[tuple[str, Call]]:
    """Turn "all teams" into those in the field. It is too loose to clear an overdue one unasked."""
    if letter != ALL_TEAMS:
        return [(letter, call)]
    loose = call if call.sense is Sense.FAILED else replace(call, sense=Sense.DOUBTFUL)
    return [
        (team.letter, loose if checks.overdue(request.turn, team) else call)
        for team in request.incident.scene.teams_in(TeamState.FIELD)
        if team.letter not in spoken_of
    ]


def _merged(first: Call, second: Call) -> Call:
    """Join two calls about one team. If they disagree on whether it was heard, that is in doubt."""
    sense = first.sense if first.sense is second.sense else Sense.DOUBTFUL
    return Call(first.teams, "; ".join(filter(None, (first.words, second.words))), sense)


def for_another(request: Request) -> bool:
    """Whether the entry covers a team other than the sender's, and so must be confirmed if texted."""
    return bool(request.text) and vouching.needs_confirming(request, [team for team, _ in _read(request)[0]])


def radio(request: Request) -> None:
    if not request.text:
        _chart(request)
        return
    calls, mentioned = _read(request)
    if not calls:
        _from_no_team(request)
        return
    request.recording()
    reply = _Reply(several=len(calls) > 1)
    for team, call in calls:
        vouching.admit(request, team)
        _take(request, team, call, reply)
    if mentioned:
        reply.lines.append(f"Nothing is recorded for {listed(f'team {letter}' for letter in mentioned)}.")
    request.reply(lines(*reply.lines), *reply.buttons)
    if reply.unconfirmed:
        vouching.ask_if_heard(request, reply.unconfirmed)
    elif reply.far:
        places.question(request, reply.far[1], f"position {reply.far[0]}")


def _from_no_team(request: Request) -> None:
    """Log words that name no team, since base may have lost track of who is out. An officer must name one."""
    turn, incident, text = request.turn, request.incident, places.words(request)
    if officers.may(turn, incident, request.member, Officer.CO) or DISPATCH.allows(
        turn, request.member, incident
    ):
        raise Refused(
            f"Say which team, like /callout radio A {excerpt(text, 40)}. Nothing was logged."
            " /callout radio shows the chart."
        )
    field_log.record(turn, incident, None, text, None, vouching.written(request), Contact.HEARD)
    told = officers.telling(turn, incident, Officer.OO)
    request.reply(sentences("Logged.", told, "I have you on no field team; if you are on one, tell base."))


def _contact(request: Request, team: FieldTeam, sense: Sense) -> Contact:
    """Decide whether words count as the team's own."""
    if team is vouching.own_team(request) or sense is Sense.HEARD:
        return Contact.HEARD
    if sense is Sense.FAILED:
        return Contact.FAILED
    doubted = sense is Sense.DOUBTFUL or checks.overdue(request.turn, team)
    return Contact.UNCONFIRMED if doubted else Contact.HEARD


def _take(request: Request, team: FieldTeam, call: Call, reply: _Reply) -> None:
    """Record what the entry says of one team, and add its line to the reply."""
    turn, incident, at = request.turn, request.incident, vouching.written(request)
    point, far, words, fault = places.in_report(request, call.words)
    # The team's own report by command is contact, but what it says still needs a person.
    to_read = not request.unread and _needs_reading(request, team, words)
    if to_read and read_distress(words) >= Distress.TROUBLE:
        request.unread = words
    if request.unread and (far or fault or routine.unexplained(words) or not point):
        _take_unread(request, team, words, point, reply)
        reply.far = reply.far or (far and (team, far))
        return
    request.unread, request.passed_on = "", True
    # A position with no other words is a report.
    contact = _contact(request, team, Sense.HEARD if point and not fold(words) else call.sense)
    if contact is Contact.FAILED:
        point, far, words, fault = None, None, call.words, ""
    elif contact is Contact.HEARD:
        at = radio_words.spoken_at(words, at)
    news, quoted = checks.is_news(team, at), stopped(excerpt(words))
    verdicts = {Contact.HEARD: radio_words.is_bare_heard(words), Contact.FAILED: fold(words) == "not heard"}
    if verdicts.get(contact) and not point:
        field_log.settle(turn, incident, team, at, contact)
    else:
        plain_check = contact is Contact.HEARD and radio_words.is_all_well(words)
        words, quoted = ("", "all well.") if plain_check else (words, quoted)
        kept = words or ("" if plain_check else excerpt(request.text))
        field_log.record(turn, incident, team, kept, point, at, contact)
    passed = str(request.pass_on(incident, call.words)) if to_read else ""
    if contact is Contact.FAILED:
        said = f"Logged as a failed attempt to raise {team}, not as contact: {quoted}"
    elif contact is Contact.UNCONFIRMED:
        said = f"Logged about {team}, not yet as contact{f': {quoted}' if quoted else '.'}"
        reply.unconfirmed += [team] if news else []
    else:
        said = sentences(
            f"Team {team.letter} is returning."
            if news and _answers_recall(request, team, words, at)
            else f"Logged for {team}: {quoted}",
            _new_time(replace(request, at=at), team, words) if news else "",
        )
    late = field_log.is_late(turn, at)
    reminder, buttons = vouching.recall_reminder(team, alone=not reply.several)
    if contact is Contact.HEARD:
        reply.lines.append(reminder)
        reply.buttons += buttons
    reply.lines.append(
        sentences(
            said,
            f"At {field_log.echo(incident.scene, point)}." if point else fault,
            f"That is as of {turn.clock(at)}." if late else "",
            passed,
            vouching.standing(request, team, contact=contact is Contact.HEARD and not late),
        )
    )
    reply.far = reply.far or (far and (team, far))


def _needs_reading(request: Request, team: FieldTeam, words: str) -> bool:
    """Whether a team in the field says more of itself than that it is well, or is returning."""
    own = team is vouching.own_team(request) and team.state is TeamState.FIELD
    return own and not radio_words.is_all_well(words) and bool(routine.unexplained(words))


def _take_unread(request: Request, team: FieldTeam, words: str, point: Point | None, reply: _Reply) -> None:
    """Log a team's plain words for a person to read. They may mean trouble, so they are no radio check."""
    turn, incident = request.turn, request.incident
    field_log.record(
        turn, incident, team, words, point, vouching.written(request), Contact.UNCONFIRMED, quietly=True
    )
    passed = request.pass_on(incident, request.unread)
    reminder, buttons = vouching.recall_reminder(team, alone=True)
    where = f"At {field_log.echo(incident.scene, point)}." if point else ""
    reply.lines += [reminder, sentences(f"Logged for {team}: {stopped(excerpt(words))}", where, str(passed))]
    reply.lines.append("It does not count as your radio check. If all is well, reply OK.")
    reply.lines.append("If anyone is lost or hurt, stay put and send SOS.")
    reply.buttons += buttons or [checks.all_well(team)]


def _answers_recall(request: Request, team: FieldTeam, words: str, at: datetime) -> bool:
    """Record that a team is returning if it says so, unless it wrote that before its recall."""
    returning = radio_words.is_returning(words) and (team.recall is None or at >= team.recall.at)
    if returning:
        recall.answer(request.turn, request.incident, team)
    return returning


def _new_time(request: Request, team: FieldTeam, words: str) -> str:
    """Take a new time to be back from a team's words. Returns what to say of it."""
    try:
        back = back_times.take(request, words, plan=False)[0]
    except Refused:
        return "I could not take a time to be back from that."
    if not (back and back.when):
        return ""
    time_back.give(request.turn, request.incident, request.incident.scene.last_task(team), back.when)
    return f"It is due back by {request.turn.clock(back.when)}."


def _chart(request: Request) -> None:
    rows = [
        f"- Team {team.letter}: {comms.in_words(plan)}; {forms.team_standing(request.turn, team)}"
        for team, plan in comms.charted(request.incident.scene)
    ]
    request.reply(
        lines(
            "Communications chart:",
            *rows,
            "To record a call: /callout radio TEAM TEXT. If it failed: /callout radio TEAM not heard.",
        )
        if rows
        else "No team has a radio plan yet. The CO sets one with /callout task N radio."
    )
