"""888, which is refused while anyone is unaccounted for or a group objects."""

from bot.model.incident import Incident, Phase, Place
from bot.model.lifecycle import Transition, advance
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Priority, Topic
from bot.model.phrases import fold, lines, listed, sentences, stopped
from bot.model.refusal import Refused
from bot.protocol.callout import opening
from bot.protocol.core import holders, todos
from bot.protocol.core.coded_pages import coded
from bot.protocol.core.turn import Turn
from bot.protocol.core.undo import remember
from bot.protocol.ending import find
from bot.protocol.safety import accounting, attention
from bot.protocol.travel import checkins


def obstacles(turn: Turn, incident: Incident) -> list[str]:
    """Why dispatch cannot close, and how to settle it."""
    out = [one for one in accounting.unaccounted(turn, incident) if not one.accepted]
    objections = [
        f"{name} objects: {stopped(s.objection)}" for name, s in incident.groups.items() if s.objection
    ]
    return [*accounting.in_words(out, phones=True), *accounting.fixes(out), *objections]


def close(turn: Turn, incident: Incident) -> list[str]:
    """Close dispatch (888), or refuse with names. Returns what is left for the closer to do."""
    if in_the_way := obstacles(turn, incident):
        raise Refused(lines(f"Not closed: {incident.name} stays open.", *in_the_way))
    unfinished = _left_to_do(turn, incident)
    # With no find or suspension first, this is the only word that those waiting will get.
    waiting = find.concerned(turn, incident) if incident.phase in (Phase.ACTIVE, Phase.HOLDING) else []
    waiting += turn.members(member_id for hunt in incident.hunts.values() for member_id in hunt.paged)
    waiting = [member for member in waiting if not holders.declined(incident, member)]
    advance(incident, Transition.CLOSE)
    opening.shut(turn, incident, cancelled=False)
    # The 888 tells the GDOs all that a ladder still climbing would.
    for gdo in holders.all_gdos(turn, incident):
        turn.stop(incident.topic(Topic.ENDING), member=gdo)
    topic = incident.topic(Topic.CLOSED)
    remember(turn, "888", incident, topic)
    turn.log(incident, Kind.DECISION, "888: dispatch closed")
    jurisdiction = fold(incident.form.get("jurisdiction", ""))
    if (
        jurisdiction
        and incident.teams
        and not incident.drill
        and jurisdiction not in turn.shared.responded_in
    ):
        turn.shared.responded_in.append(jurisdiction)

    homeward = accounting.unaccounted(turn, incident)
    for car in incident.cars_at(Place.HOMEWARD):
        checkins.watch(turn, incident, car)
    minders = [
        gdo
        for group in dict.fromkeys(one.group for one in homeward)
        for gdo in holders.gdo_of(turn, incident, group)
    ]
    for gdo in minders:
        theirs = listed(one.name for one in homeward if one.group == gdo.group)
        message = coded(
            turn,
            incident,
            "888",
            f"You stay on as GDO until these are home: {theirs}. I go on checking on them.",
        )
        turn.page([gdo], message, incident=incident, code="888", priority=Priority.DISPATCH, topic=topic)
    state = "GDOs are watching the last teams home." if homeward else "Nobody is out."
    message = coded(turn, incident, "888", sentences(state, "Stand down. Thank you."))
    everyone = holders.all_gdos(turn, incident) + turn.members(incident.duties.values()) + waiting
    others = [member for member in everyone if member not in minders]
    turn.page(others, message, incident=incident, code="888", priority=Priority.EVERYONE, topic=topic)
    if incident.level:
        turn.post(message, incident, code="888", groups=("", *incident.groups), topic=topic)
    return unfinished


def _left_to_do(turn: Turn, incident: Incident) -> list[str]:
    conference = turn.conference
    agencies = (
        [conference.state.agency] if conference.state and (incident.authorized or incident.teams) else []
    )
    agencies += [
        a.name for a in conference.agencies if a.tell_on_closing and todos.alerted_by(incident, a.name)
    ]
    left = [f"Tell {listed(agencies)} that dispatch has closed."] if agencies else []
    if silent := [name for name, state in incident.groups.items() if state.unanswered and incident.ending]:
        left.append(f"{listed(silent)} never acknowledged the end of the search. Ring the GDO.")
    if unconfirmed := accounting.on_anothers_word(turn, incident):
        left.append(f"{unconfirmed} Ring them if in doubt.")
    if incident.attention:
        left.append(attention.headline(turn, incident))
    rhythm = {rhythm.key for rhythm in conference.rhythm}
    return left + [f"Not done: {todo.text}." for key, todo in incident.todos.items() if key not in rhythm]


def accept_homeward(turn: Turn, incident: Incident, gdo: Member) -> list[str]:
    """Let a GDO take on their homeward teams, so that dispatch may close. Returns who they are."""
    state = incident.group(gdo.group)
    state.gdo, state.accepted_homeward, state.objection = gdo.id, True, ""
    theirs = [
        one.name for one in accounting.unaccounted(turn, incident) if one.accepted and one.group == gdo.group
    ]
    text = f"{gdo} accepts {gdo.group}'s homeward teams" + (f": {listed(theirs)}." if theirs else ".")
    turn.log(incident, Kind.DECISION, text)
    turn.tell(holders.dispatch(turn, incident), incident, text)
    return theirs


def object_to_closing(turn: Turn, incident: Incident, gdo: Member, reason: str) -> None:
    """Record a group's objection to closing. An empty reason withdraws it."""
    incident.group(gdo.group).objection = reason
    text = (
        f"{gdo.group} objects to closing: {stopped(reason)}"
        if reason
        else f"{gdo.group} no longer objects to closing."
    )
    turn.log(incident, Kind.DECISION, text)
    if reason and not incident.open:
        checkins.reopen(turn, incident, text)
    else:
        turn.tell(holders.all_dispatch(turn, incident), incident, text)
