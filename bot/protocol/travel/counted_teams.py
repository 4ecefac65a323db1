"""Teams that a group reported only by a count: who they are, less those tracked by name, and where."""

from collections import Counter
from datetime import datetime, timedelta

from bot.model.incident import OUT, ROAD, CountedTeam, GroupState, Incident, Place, Report
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Priority, Topic
from bot.model.phrases import sentences
from bot.model.readings import Times
from bot.model.refusal import Refused
from bot.protocol.core import holders, who_is_paged
from bot.protocol.core.turn import Turn
from bot.protocol.safety.accounting import describe_counted
from bot.protocol.travel import checkins

# A member who sets out later than this after a team is not one of it.
_TOGETHER = timedelta(minutes=30)
# Where a team is looked for when it is reported at each place, likeliest first.
_COMES_FROM = {
    Place.ENROUTE: (Place.READY, Place.ENROUTE, Place.HOMEWARD),
    Place.ONSCENE: (Place.ENROUTE, Place.READY, Place.ONSCENE, Place.HOMEWARD),
    Place.HOMEWARD: (Place.ONSCENE, Place.ENROUTE, Place.HOMEWARD, Place.READY),
    Place.HOME: (Place.HOMEWARD, Place.ENROUTE, Place.ONSCENE, Place.READY),
}


def topic(incident: Incident, group: str) -> str:
    return incident.topic(Topic.COUNTED, group)


def recount(turn: Turn, incident: Incident, group: str) -> None:
    """Bring a group's counted teams into line with its report and with the members now tracked by name."""
    state = incident.groups[group]
    if state.report != state.spent_of:
        _follow_report(turn, incident, group)
    tracked = [
        member
        for member in turn.roster.groups.get(group, [])
        if (responder := incident.responders.get(member.id))
        and (responder.expected_since or responder.visits)
    ]
    for team in state.counted:
        _take_out_named(turn, incident, group, team, tracked)
    counts = _unnamed(turn, incident, state, tracked)
    before = len(state.counted) + bool(state.waiting)
    state.counted = [team for team in state.counted if team.size]
    if counts and state.report:
        state.waiting = state.waiting or CountedTeam(counts=counts, heard_at=turn.now)
        state.waiting.counts, state.waiting.eta = counts, state.report.eta
        state.waiting.apart = [member.id for member in tracked]
    else:
        state.waiting = None
    if before and not (state.counted or state.waiting):
        turn.stop(topic(incident, group))


def _follow_report(turn: Turn, incident: Incident, group: str) -> None:
    """A new report never takes a team off the road, unless it only puts off an unconfirmed departure."""
    state = incident.groups[group]
    report, last, state.spent_of = state.report, state.spent_of, state.report
    same = report is not None and last is not None and report.counts == last.counts
    later = report is not None and report.etd is not None and report.etd > report.at
    if same and later:
        _take_back_assumed(state)
    if report and not report.adds and (later or not same):
        state.spent = {}
    state.waiting = None
    if not state.counted:
        turn.stop(topic(incident, group))


def _take_back_assumed(state: GroupState) -> None:
    for team in [team for team in state.counted if team.assumed]:
        state.counted.remove(team)
        state.spent = dict(Counter(state.spent) - Counter(team.counts))


def _take_out_named(
    turn: Turn, incident: Incident, group: str, team: CountedTeam, tracked: list[Member]
) -> None:
    """A member who turns up by name, and could have left with this team, is no longer counted in it.

    The last of a team that has left, or may be out after the end, goes only on an officer's word.
    """
    state, vouching = (
        incident.groups[group],
        holders.gdo_of(turn, incident, group) + holders.dispatch(turn, incident),
    )
    for member in [member for member in tracked if member.id not in team.apart]:
        visits = incident.responders[member.id].visits
        aboard = any(visit.place in OUT for visit in visits) and (
            visits[0].place is not Place.ENROUTE
            or visits[0].at - (team.departed or team.heard_at) <= _TOGETHER
        )
        unsure = team.assumed and incident.responding
        may_go = unsure or team.size > 1 or (turn.author in vouching and turn.author != member)
        if aboard and may_go and not team.sized and team.counts.get(member.level):
            team.counts = dict(Counter(team.counts) - Counter([member.level]))
            state.spent = dict(Counter(state.spent) - Counter([member.level]))
            for other in state.counted:
                other.apart += [] if member.id in other.apart else [member.id]
        else:
            team.apart.append(member.id)


def _unnamed(turn: Turn, incident: Incident, state: GroupState, tracked: list[Member]) -> dict[str, int]:
    """Those in the report who may be sent, less those tracked by name and those already placed."""
    report, callout = state.report, state.callout
    if report is None or report.by_name or callout is None or (state.end_heard and not incident.responding):
        return {}
    if not (state.cleared_at or (report.etd and who_is_paged.sending(turn, callout))):
        return {}
    asked = who_is_paged.requested_levels(turn, callout) or tuple(report.counts)
    counts = Counter({level: number for level, number in report.counts.items() if level in asked})
    named = Counter(member.level for member in tracked if _could_be_in(incident, report, member))
    return dict(counts - named - Counter(state.spent))


def _could_be_in(incident: Incident, report: Report, member: Member) -> bool:
    """Whether a report could be counting this member: not if they had come home, or it has yet to leave."""
    responder = incident.responders[member.id]
    earlier = [visit.place for visit in responder.visits if visit.at < report.at]
    if not earlier or responder.expected_since:
        return True
    if earlier[-1] is Place.HOME:
        return len(responder.visits) > len(earlier)
    return report.adds or report.etd is None or report.etd <= report.at


def set_out(state: GroupState, at: datetime, *, assumed: bool) -> CountedTeam:
    """Put a group's waiting team on the road."""
    team, state.waiting = state.waiting, None
    assert team
    team.place, team.departed, team.heard_at, team.assumed, team.chased = Place.ENROUTE, at, at, assumed, 0
    state.spent = dict(Counter(state.spent) + Counter(team.counts))
    state.counted.append(team)
    return team


def place(
    turn: Turn, incident: Incident, group: str, where: Place, times: Times, words: str, size: int | None
) -> CountedTeam | None:
    """Record where a group's counted team is. None if the group has none, and none is out."""
    state = incident.group(group)
    recount(turn, incident, group)
    team = _meant(incident, state, where, size, words)
    if team is None and where is Place.HOME:
        state.end_heard = state.end_heard or not incident.responding
        turn.log(incident, Kind.MOVEMENT, f"Nobody whom {group} counted is out")
        return None
    if team is None:
        # They have left whatever the bot believed, and a team of unknown size is at least one.
        apart = [key for key, r in incident.responders.items() if r.expected_since or r.visits]
        team = state.waiting = CountedTeam(counts={"": 1}, heard_at=turn.now, apart=apart)
    if team is state.waiting:
        set_out(state, turn.written, assumed=False)
    if size and size < team.size and where not in (team.place, Place.ENROUTE):
        team = _split(state, team, size)
    if size and size > team.size and where is not Place.HOME:
        team.counts[""] = team.counts.get("", 0) + size - team.size
    team.sized = team.sized or bool(size)
    if where is not team.place:
        team.departed = turn.written if where in ROAD else team.departed
        team.eta = None
    # The first words are kept, since they may hold the names and the number in the car.
    first = team.words.partition(" / ")[0]
    team.words = " / ".join(dict.fromkeys(filter(None, (first, words)))) if words else team.words
    team.place, team.assumed = where, False
    team.turning_since = team.turning_since if where is Place.ENROUTE else None
    heard(turn, incident, group, team, times)
    if where is Place.HOME:
        state.counted = [other for other in state.counted if other is not team]
    if not (incident.responding or state.waiting) and where in (Place.HOMEWARD, Place.HOME):
        state.end_heard = True
    if where in OUT and not incident.open and not (where is Place.HOMEWARD and state.accepted_homeward):
        checkins.reopen(turn, incident, f"{describe_counted(turn, group, team)} reported after closing.")
    return team


def _split(state: GroupState, team: CountedTeam, size: int) -> CountedTeam:
    """Part some people from a team, as a team of their own. The rest stay where they were."""
    some = team.model_copy(deep=True, update={"counts": {"": size}})
    team.counts, team.sized = {"": team.size - size}, True
    state.counted.append(some)
    return some


def _meant(
    incident: Incident, state: GroupState, where: Place, size: int | None, words: str
) -> CountedTeam | None:
    """The one team that a report is about. With several, each needs a report of its own."""
    teams = [*state.counted, *([state.waiting] if state.waiting else [])]
    order = _COMES_FROM[where]
    if where is Place.ENROUTE and (assumed := [team for team in teams if team.assumed]):
        return assumed[0]
    # Unless it is said to have turned, one that is inbound goes on being chased.
    if where is Place.HOMEWARD and "turn" in words.lower():
        order = (Place.ENROUTE, *order)
    likely = [team for source in order for team in teams if team.place is source]
    fitting = [team for team in likely if team.size == size and team.place is not where]
    return next(iter(fitting or likely), None)


def heard(turn: Turn, incident: Incident, group: str, team: CountedTeam, times: Times) -> None:
    """Restart a team's clock, and pass on the news."""
    alarmed = team.chased >= 2 or team.turning_since is not None
    team.heard_at, team.chased, team.chased_at = max(team.heard_at, turn.written), 0, None
    team.eta = times.eta or (team.eta if team.eta and team.eta > turn.now else None)
    turn.stop(topic(incident, group))
    text = f"Counted team: {describe_counted(turn, group, team)}."
    turn.log(incident, Kind.MOVEMENT, sentences(text, f'Said: "{team.words}"' if team.words else ""))
    readers = holders.gdo_of(turn, incident, group) + holders.dispatch(turn, incident) * incident.open
    readers += (
        holders.holders(turn, incident, *holders.IN_COMMAND) if incident.open and incident.ending else []
    )
    turn.tell(readers, incident, text, priority=Priority.DISPATCH if alarmed else Priority.REMINDER)


def check_in(turn: Turn, incident: Incident, group: str, times: Times) -> CountedTeam:
    """Record word from the group's team that has been silent longest."""
    out = incident.group(group).counted
    if not out:
        raise Refused(
            f"I have no counted team of {group} out. If one has left: /callout enroute for {group}."
        )
    team = min(out, key=lambda team: (not team.chased, team.heard_at))
    team.assumed = False
    heard(turn, incident, group, team, times)
    return team


def not_left(turn: Turn, incident: Incident, group: str, times: Times) -> None:
    """Record that those whom a group counted have not left. Once they are not wanted, that settles them."""
    state = incident.group(group)
    _take_back_assumed(state)
    if state.report:
        eta = times.eta or (state.report.eta if state.report.eta and state.report.eta > turn.now else None)
        state.report = state.spent_of = state.report.model_copy(update={"etd": times.start, "eta": eta})
    state.waiting = None
    recount(turn, incident, group)
    if not (incident.responding and who_is_paged.sending(turn, state.callout)):
        state.spent = dict(state.report.counts) if state.report else {}
        state.end_heard, state.waiting = not incident.responding, None
    elif state.waiting:
        # Asked again after a longer wait than the first.
        state.waiting.heard_at = turn.now + turn.conference.times.checkin - turn.conference.times.ask_if_left
    turn.stop(topic(incident, group))
    turn.log(incident, Kind.MOVEMENT, f"Those whom {group} counted have not left")
