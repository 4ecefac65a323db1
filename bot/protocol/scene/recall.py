"""Calling field teams in, by hand or after a find or suspension, and chasing each until it answers.

The order itself is dropped unsent only when a later order replaces it. An answer stops only the chasing.
"""

from typing import Literal

from bot.model.deadlines import Due
from bot.model.incident import Incident, Phase
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Ladder, Priority, Topic
from bot.model.phrases import counted, lines, listed, sentences, stopped
from bot.model.scene import FieldTeam, Officer, Recall, TaskType, TeamState
from bot.protocol.core import holders
from bot.protocol.core.coded_pages import ending_in_words
from bot.protocol.core.turn import Turn
from bot.protocol.scene import alarms, comms, forms, officers, people

_BASE = (Officer.OO, Officer.CO)
_ENDINGS: dict[Phase, Literal["holding", "ended"]] = {Phase.HOLDING: "holding", Phase.ENDED: "ended"}


def returning(team: FieldTeam, label: str = "Returning") -> Button:
    return Button(label, f"radio {team.letter} returning")


def unanswered(team: FieldTeam) -> bool:
    return team.recall is not None and team.recall.answered is None


def saw(turn: Turn, incident: Incident, team: FieldTeam, member: Member) -> bool:
    """Whether a team's unanswered recall had left for one of its members when they wrote."""
    return (
        team.recall is not None
        and unanswered(team)
        and any(turn.saw(member, _topic(incident, team, part), team.recall.at) for part in ("order", "chase"))
    )


def start(turn: Turn, incident: Incident, team: FieldTeam, why: str, *, automatic: bool = False) -> None:
    team.recall = Recall(at=turn.now, automatic=automatic)
    turn.log(incident, Kind.DECISION, sentences(f"Team {team.letter} is recalled.", stopped(why)))
    served = comms.relaying_for(incident.scene, team)
    text = sentences(
        f"RECALL, {team}: return to base"
        + (f" once you have relayed {listed(served)} in." if served else "."),
        stopped(why),
        "If you are with the subject, stay, and call base." if automatic else "",
    )
    if alarms.has_emergency(turn, incident, team):
        text = sentences(
            f"Team {team.letter}: your EMERGENCY comes first. Anyone who is hurt or lost stays put.",
            "You are under RECALL, but call base before you move.",
            stopped(why),
        )
    members = people.members_on(turn, incident, team)
    leader, topic = people.contact(turn, incident, team), _topic(incident, team, "order")
    turn.stop(topic)
    for to, ladder in ((leader, Ladder.EVERY_TEXT), ([m for m in members if m not in leader], Ladder.FIRST)):
        turn.tell(to, incident, text, returning(team), priority=Priority.ROLE, ladder=ladder, topic=topic)
    due = turn.now + turn.conference.times.recall_repeat
    turn.expect(incident, f"recall/{team.letter}", f"Team {team.letter}'s answer to its recall", due)
    turn.set_deadline(incident, Due.RECALL, team.letter, due)


def chase(turn: Turn, incident: Incident, letter: str) -> None:
    team = incident.scene.teams[letter]
    assert team.recall
    topic, leader = _topic(incident, team, "chase"), people.contact(turn, incident, team)
    text = f"Team {letter} has not answered its recall of {turn.clock(team.recall.at)}."
    turn.log(incident, Kind.DEADLINE, text)
    turn.stop(topic)
    base = alarms.listeners(turn, incident, 1)
    text = sentences(text, _how_to_reach(turn, incident, team), alarms.last_known(turn, incident, team))
    turn.tell(
        base, incident, text, returning(team, f"{letter} is returning"), priority=Priority.ROLE, topic=topic
    )
    text = f"RECALL, {team}: return to base, and say that you have this."
    if not alarms.has_emergency(turn, incident, team):
        turn.tell(leader, incident, text, returning(team), priority=Priority.ROLE, topic=topic)
    turn.set_deadline(incident, Due.RECALL, letter, turn.now + turn.conference.times.recall_repeat)


def answer(turn: Turn, incident: Incident, team: FieldTeam) -> None:
    """Record that a team is returning, whether or not it was recalled."""
    team.recall = team.recall or Recall(at=turn.now, ordered=False)
    team.recall.answered = team.recall.answered or turn.now
    turn.met(incident, f"recall/{team.letter}")
    _rest(turn, incident, team)


def end(turn: Turn, incident: Incident, team: FieldTeam) -> None:
    """Close a team's recall, because it is back or has a new task."""
    if team.recall:
        answer(turn, incident, team)
        team.recall = None


def replace(turn: Turn, incident: Incident, team: FieldTeam) -> None:
    """Close a team's recall because it has a new assignment, and drop what of the recall is unsent."""
    end(turn, incident, team)
    turn.stop(_topic(incident, team, "order"))


def _rest(turn: Turn, incident: Incident, team: FieldTeam) -> None:
    turn.clear_deadlines(incident, Due.RECALL, key=team.letter)
    turn.stop(_topic(incident, team, "chase"))


def follow_ending(turn: Turn, incident: Incident) -> None:
    scene = incident.scene
    now: Literal["", "holding", "ended"] = _ENDINGS.get(incident.phase) or ""
    if now == scene.ending or not scene.teams:
        return
    was, scene.ending = scene.ending, now
    if was == "ended":
        _lift(turn, incident)
    if now and scene.teams_in(TeamState.FIELD):
        _announce(turn, incident)


def _announce(turn: Turn, incident: Incident) -> None:
    scene, news = incident.scene, ending_in_words(turn, incident)
    news = stopped(news[0].upper() + news[1:])
    out, rows, buttons = scene.teams_in(TeamState.FIELD), [], []
    for team in out:
        task = scene.last_task(team)
        # With a hold, or a litter on its way out, base decides who is still needed.
        if team.recall is None and not incident.responding and TaskType.EVACUATION not in task.types:
            start(turn, incident, team, news, automatic=True)
        state = "not recalled" if team.recall is None else "recalled" if unanswered(team) else "returning"
        state += ", as an evacuation" * (team.recall is None and not incident.responding)
        rows.append(
            f"- Team {team.letter}, task {task.number}: {state}. {_how_to_reach(turn, incident, team)}"
        )
        if team.recall is None:
            buttons.append(Button(f"Recall {team.letter}", f"task {task.number} recall"))
        elif unanswered(team):
            buttons.append(returning(team, f"{team.letter} is returning"))
    waiting = [task.number for task in scene.tasks_at(*forms.DESKS)]
    text = lines(
        f"{counted(len(out), 'team is', 'teams are')} still in the field. {news}",
        *rows,
        "Call each on the radio, and record its answer." if any(map(unanswered, out)) else "",
        f"Not yet out: task {listed(waiting)}. Cancel what is not needed." if waiting else "",
    )
    turn.log(incident, Kind.NOTE, text)
    base = officers.holding(turn, incident, Officer.MC, *_BASE)
    topic = incident.topic(Topic.SCENE, "ending")
    turn.tell(base, incident, text, *buttons[:8], priority=Priority.ROLE, topic=topic, author_too=True)
    text = f"Still in the field: {listed(out)}. Dispatch cannot close until they are back."
    desk = [member for member in holders.dispatch(turn, incident) if member not in base]
    turn.tell(desk, incident, text, topic=topic, author_too=True)


def _lift(turn: Turn, incident: Incident) -> None:
    turn.stop(incident.topic(Topic.SCENE, "ending"))
    lifted = [t for t in incident.scene.teams_in(TeamState.FIELD) if t.recall and t.recall.automatic]
    for team in lifted:
        team.recall = None
        turn.waive(incident, f"recall/{team.letter}")
        _rest(turn, incident, team)
        members = people.members_on(turn, incident, team)
        text = (
            f"Team {team.letter}: your recall is withdrawn."
            f" Carry on with task {incident.scene.last_task(team).number}, and call base."
        )
        topic = _topic(incident, team, "order")
        turn.stop(topic)
        turn.tell(members, incident, text, priority=Priority.ROLE, ladder=Ladder.EVERY_TEXT, topic=topic)
    if lifted:
        text = f"The recall of {listed(lifted)} is withdrawn. Tell them on the radio."
        turn.log(incident, Kind.DECISION, text)
        turn.tell(
            officers.holding(turn, incident, *_BASE), incident, text, priority=Priority.ROLE, author_too=True
        )


def note_all_in(turn: Turn, incident: Incident) -> None:
    if not incident.responding and not incident.scene.teams_in(TeamState.FIELD):
        readers = officers.holding(turn, incident, Officer.MC) + holders.dispatch(turn, incident)
        turn.tell(readers, incident, "Every field team is back in base.")


def _how_to_reach(turn: Turn, incident: Incident, team: FieldTeam) -> str:
    leader = people.on_team(turn, incident, team)[0].with_phone
    return sentences(
        "It has an EMERGENCY open." if alarms.has_emergency(turn, incident, team) else "",
        f"{team.comms.call_sign}, {leader}." if team.comms else f"{leader}.",
    )


def _topic(incident: Incident, team: FieldTeam, part: Literal["order", "chase"]) -> str:
    return incident.topic(Topic.SCENE, "recall", team.letter, part)
