"""Chasing the teams that are known only by a count, through their GDO."""

from datetime import datetime

from bot.model.deadlines import Due
from bot.model.incident import ROAD, CountedTeam, GroupState, Incident, Place
from bot.model.log import Kind
from bot.model.messages import Button, Ladder, Priority
from bot.model.phrases import counted, excerpt, listed, sentences
from bot.protocol.core import holders, questions, who_is_paged
from bot.protocol.core.turn import Turn
from bot.protocol.safety.accounting import describe_counted
from bot.protocol.travel import checkins, counted_teams


def recount(turn: Turn, incident: Incident) -> None:
    for group, state in incident.groups.items():
        if state.report or state.counted or state.waiting:
            counted_teams.recount(turn, incident, group)


def keep_watch(turn: Turn, incident: Incident) -> None:
    """Recount each group, turn its teams around once it is over, and time the next check. Runs every turn."""
    for group, state in incident.groups.items():
        if incident.going and not state.cleared_at and who_is_paged.sending(turn, state.callout):
            state.cleared_at = turn.now
        if not (state.report or state.counted or state.waiting):
            continue
        if incident.open:
            counted_teams.recount(turn, incident, group)
        if not incident.responding:
            turn_around(turn, incident, group)
        elif who_is_paged.sending(turn, state.callout):
            _call_off(turn, incident, group)
        times = [_due(turn, incident, state, team) for team in (*state.counted, state.waiting) if team]
        due = min((at for at in (*times, _on_the_road_at(turn, state)) if at), default=None)
        turn.keep_deadline(incident, Due.COUNTED, group, due)


def turn_around(turn: Turn, incident: Incident, group: str) -> None:
    """Order the GDO to turn the group's teams around, and warn base. The bot cannot page them itself."""
    for team in incident.groups[group].counted:
        if team.place is Place.ENROUTE and not team.turning_since:
            team.turning_since, team.chased = turn.now, 0
            turn.stop(counted_teams.topic(incident, group))
            _inbound(turn, incident, group, team, "INBOUND, and I cannot page them")


def _call_off(turn: Turn, incident: Incident, group: str) -> None:
    for team in incident.groups[group].counted:
        if team.turning_since:
            team.turning_since, team.chased, team.heard_at = None, 0, turn.now
            turn.stop(counted_teams.topic(incident, group))
            text = f"Needed after all: {describe_counted(turn, group, team)}. Tell them to keep coming."
            turn.tell(holders.running(turn, incident, group), incident, text, ladder=Ladder.EVERY_TEXT)


def _on_the_road_at(turn: Turn, state: GroupState) -> datetime | None:
    """When a team with no report of leaving is taken to have left: an hour before a bare ETA."""
    report = state.report
    if not (state.waiting and report):
        return None
    earliest = max(report.at, state.cleared_at or report.at) + turn.conference.times.ask_if_left
    return report.etd or (
        report.eta and min(report.eta, max(earliest, report.eta - turn.conference.times.checkin))
    )


def _due(turn: Turn, incident: Incident, state: GroupState, team: CountedTeam) -> datetime | None:
    """When a team is next chased: first its GDO is asked, and then dispatch is told, at widening gaps."""
    times = turn.conference.times
    if team.place is Place.READY and not incident.responding:
        # A GDO who is silent is chased for that.
        if state.unanswered or not (incident.open and incident.ending):
            return None
        told = team.chased_at if team.chased_at and team.chased_at > incident.ending.at else None
        return told + checkins.gap(turn, team.chased) if told else incident.ending.at + times.still_inbound
    if team.place is Place.READY and team.chased > 1:
        return None
    if team.place is Place.ONSCENE and not incident.ending:
        return None
    if team.chased_at and team.chased:
        on_the_road = team.place in ROAD and not team.assumed
        first = times.checkin_grace if on_the_road else times.not_heard_from
        first = times.still_inbound if team.turning_since else first
        return team.chased_at + (first if team.chased == 1 else checkins.gap(turn, team.chased - 1))
    if team.place is Place.READY:
        return None if state.report and state.report.etd else team.heard_at + times.ask_if_left
    if team.place is Place.ONSCENE and incident.ending:
        return max(incident.ending.at, team.heard_at) + times.left_on_scene
    if team.assumed:
        return team.heard_at
    late = team.eta + times.eta_grace - times.checkin_grace if team.eta else None
    return min(at for at in (team.heard_at + times.checkin, late) if at)


def chase(turn: Turn, incident: Incident, group: str) -> None:
    state = incident.groups[group]
    if (leaves := _on_the_road_at(turn, state)) and leaves <= turn.now:
        team = counted_teams.set_out(state, leaves, assumed=True)
        turn.log(incident, Kind.MOVEMENT, f"Counted team: {describe_counted(turn, group, team)}.")
        if not incident.responding:
            return
    for team in (*state.counted, *([state.waiting] if state.waiting else [])):
        if (due := _due(turn, incident, state, team)) is None or due > turn.now:
            continue
        if team.turning_since or (team.place is Place.READY and not incident.responding):
            _inbound(turn, incident, group, team, "STILL INBOUND" if team.turning_since else "MAY BE INBOUND")
            continue
        (_alarm if team.chased else _ask)(turn, incident, group, team)
        team.chased, team.chased_at = team.chased + 1, turn.now


def _ask(turn: Turn, incident: Incident, group: str, team: CountedTeam) -> None:
    name, people = describe_counted(turn, group, team), counted(team.size, "person", "people")
    if team.place is Place.READY or team.assumed:
        text = (
            f"{group} counted {people} whom I do not know by name. Have they left?"
            " Tell me who is in the car, and a number in it:"
            f" /callout enroute for {group} NAMES, NUMBER, ETA."
        )
        yes = Button("They have left", f"enroute for {group}", when="if they have left")
        no = Button("Not yet", f"notyet for {group}", when="if not yet")
        other = Button("None is going", f"home for {group}", when="if none is going")
    elif team.place is Place.ONSCENE:
        text = f"The search is over, and I still have {name}. Are they still there?"
        yes = Button("Still on scene", f"onscene for {group}", when="if they are")
        no = Button("They have left", f"homeward for {group}", when="if they have left")
        other = Button("They are home", f"home for {group}", when="if they are home")
    else:
        text = f"Check on {name}. Have you heard from them, and is all well?"
        yes = Button("All well", f"checkin for {group}", when="if you have and it is")
        no = Button("No word", f"problem no word from {group}'s counted team", when="if not")
        there = "onscene" if team.place is Place.ENROUTE else "home"
        other = Button("They have arrived", f"{there} for {group}", when="if they have arrived")
    running = (
        holders.running(turn, incident, group) if incident.open else holders.gdo_of(turn, incident, group)
    )
    topic = counted_teams.topic(incident, group)
    questions.ask(turn, running, incident, text, yes, no, other, topic=topic)


def _alarm(turn: Turn, incident: Incident, group: str, team: CountedTeam) -> None:
    lead = "OVERDUE" if team.place in ROAD and not team.assumed else "NOT HEARD FROM"
    text = sentences(f"{lead}: {_with_words(turn, group, team)}")
    turn.log(incident, Kind.DEADLINE, text)
    if not incident.open:
        checkins.reopen(turn, incident, f"{lead}: {describe_counted(turn, group, team)}.")
    gdo = holders.gdo_of(turn, incident, group)
    verb = "enroute" if team.place is Place.READY or team.assumed else "checkin"
    record = f"then record enroute, onscene, homeward, home or notyet, like /callout {verb} for {group}."
    desk = [member for member in holders.all_dispatch(turn, incident) if member not in gdo]
    asking = f"Ask {gdo[0].with_phone}" if gdo else "Find out"
    for readers, advice in ((gdo, "Find out where they are"), (desk, f"{asking} where they are")):
        turn.tell(
            readers,
            incident,
            f"{text} {advice}, {record}",
            priority=Priority.ROLE,
            ladder=Ladder.EVERY_TEXT if team.chased == 1 and team.place is not Place.READY else Ladder.FIRST,
            topic=f"{counted_teams.topic(incident, group)}alarm/",
        )


def _inbound(turn: Turn, incident: Incident, group: str, team: CountedTeam, lead: str) -> None:
    text = f"{lead}: {_with_words(turn, group, team)}"
    turn.log(incident, Kind.DEADLINE, text)
    gdo, topic = holders.gdo_of(turn, incident, group), f"{counted_teams.topic(incident, group)}alarm/"
    several = incident.groups[group].counted[1:]
    which = f"for {group} {team.size} people" if several else f"for {group}"
    buttons = (
        Button("Turned around", f"homeward {which}{' turned' * bool(several)}", when="once they have turned"),
        Button("They never left", f"home {which}", when="if they are at home"),
    )
    order = f"{text} Ring them and turn them around."
    # A GDO who has just written needs no call, but the route that they wrote on may be slow to answer.
    ladder = Ladder.FIRST if team.chased >= 3 else Ladder.EVERY_TEXT if turn.author in gdo else Ladder.EVERY
    turn.tell(
        gdo,
        incident,
        order,
        *buttons,
        priority=Priority.TURNAROUND,
        ladder=ladder,
        topic=topic,
        author_too=True,
    )
    officers = holders.holders(turn, incident, *holders.IN_COMMAND) + holders.all_dispatch(turn, incident)
    asked = (
        f"I have asked {listed(m.with_phone for m in gdo)} to turn them around."
        if turn.reachable(gdo)
        else ""
    )
    turn.tell(
        [officer for officer in officers if officer not in gdo],
        incident,
        sentences(
            text,
            "Expect them at base." if team.turning_since else "",
            asked or "I can reach no GDO to turn them around.",
        ),
        *buttons,
        priority=Priority.ROLE,
        topic=topic,
        author_too=True,
    )
    team.chased, team.chased_at = team.chased + 1, turn.now


def _with_words(turn: Turn, group: str, team: CountedTeam) -> str:
    return sentences(
        f"{describe_counted(turn, group, team)}.", f'"{excerpt(team.words)}"' if team.words else ""
    )
