"""Field teams: who is on one, and its return and debrief. Nobody is on two."""

from bot.model import letters
from bot.model.incident import Incident, Place
from bot.model.log import Kind
from bot.model.messages import Button, Priority
from bot.model.phrases import listed
from bot.model.refusal import Refused
from bot.model.scene import FieldTeam, Job, Move, Officer, PersonKey, Scene, TeamState
from bot.protocol.core.turn import Turn
from bot.protocol.scene import checks, comms, officers, people, recall, time_back
from bot.protocol.scene.people import Person

Crew = dict[PersonKey, Job]


def named(scene: Scene, word: str) -> FieldTeam:
    team = scene.teams.get(letters.read(word) or "")
    if team is None:
        active = listed(t.letter for t in scene.teams.values() if t.state is not TeamState.DISSOLVED)
        raise Refused(
            f"There is no team {word.upper()[:20]}, so nothing was done. Teams now: {active or 'none'}."
        )
    return team


def form(turn: Turn, scene: Scene, letter: str = "") -> FieldTeam:
    team = FieldTeam(
        letter=letter or letters.unused(scene.teams), moves=[Move(at=turn.now, state=TeamState.BASE)]
    )
    scene.teams[team.letter] = team
    return team


def move(turn: Turn, incident: Incident, team: FieldTeam, state: TeamState) -> None:
    """Change where a team is, starting its timers as it leaves base and stopping them as it returns."""
    was = team.state
    if was is state:
        return
    team.moves.append(Move(at=turn.now, state=state))
    if state is TeamState.FIELD:
        checks.start(turn, incident, team)
    elif was is TeamState.FIELD:
        recall.end(turn, incident, team)
        time_back.stop(turn, incident, team)
        checks.stop(turn, incident, team)


def add(turn: Turn, incident: Incident, team: FieldTeam, crew: Crew) -> None:
    """Put people on a team. If it has no leader, the first searcher becomes one."""
    for key, job in crew.items():
        if key not in team.people:
            _check_free(turn, incident, people.person(turn, incident, key))
        if job is Job.LEADER:
            team.people = {k: Job.SEARCHER if j is Job.LEADER else j for k, j in team.people.items()}
        if key not in team.people or job is not Job.SEARCHER:
            team.people[key] = job
    _find_leader(team)
    if team.state is TeamState.FIELD:
        incident.scene.last_task(team).people |= team.people
    turn.log(
        incident, Kind.DECISION, f"Team {team.letter}: {people.crew_in_words(turn, incident, team.people)}"
    )


def _check_free(turn: Turn, incident: Incident, person: Person) -> None:
    if other := incident.scene.team_of(person.key):
        number = incident.scene.last_task(other).number
        raise Refused(
            f"{person} is already on {other} ({other.state}), so nothing was done."
            f" To take them off it: /callout task {number} drop {person}."
        )
    for elsewhere in turn.world.open_incidents if person.member else ():
        if other := elsewhere.scene.team_of(person.key):
            raise Refused(f"{person} is still on {other} of {elsewhere.name}, so nothing was done.")
    if not person.present:
        fix = f"onscene for {person}" if person.member else f"base admit {person}"
        raise Refused(f"{person} is not in base, so nothing was done. If they are here: /callout {fix}.")
    if person.member and (held := officers.held_by(incident, person.member.id)):
        raise Refused(
            f"{person} is the {held[0].name}, so nothing was done. Give that to someone else first:"
            f" /callout base {held[0]} NAME."
        )


def _find_leader(team: FieldTeam) -> None:
    if team.people and Job.LEADER not in team.people.values():
        spare = [key for key, job in team.people.items() if job is Job.SEARCHER]
        team.people[(spare or list(team.people))[0]] = Job.LEADER


def drop(turn: Turn, incident: Incident, team: FieldTeam, leaving: list[Person]) -> None:
    for person in leaving:
        if person.key not in team.people:
            raise Refused(f"{person} is not on {team}, so nothing was done.")
        del team.people[person.key]
    if team.state is TeamState.FIELD and not team.people:
        number = incident.scene.last_task(team).number
        raise Refused(f"That is the whole of {team}. If they are back: /callout task {number} back.")
    _find_leader(team)
    turn.log(incident, Kind.DECISION, f"Off {team}: {listed(leaving)}")


def come_back(turn: Turn, incident: Incident, team: FieldTeam) -> None:
    move(turn, incident, team, TeamState.BACK)
    turn.log(
        incident, Kind.MOVEMENT, f"Team {team.letter} is back: {listed(people.on_team(turn, incident, team))}"
    )
    if stranded := comms.relaying_for(incident.scene, team):
        text = f"Team {team.letter} is back, which leaves {listed(stranded)} with no relay."
        turn.tell(officers.holding(turn, incident, Officer.CO), incident, text, author_too=True)
    recall.note_all_in(turn, incident)


def drop_absent_members(turn: Turn, incident: Incident, team: FieldTeam) -> bool:
    """Notice members who are reported to have left the scene. True if that changed who is on the team."""
    gone = [p for p in people.on_team(turn, incident, team) if not p.present]
    if team.state is TeamState.FIELD:
        # A driver's "homeward" carries the whole car with it, so this is a doubt for base and not yet a fact.
        for person in [person for person in gone if person.key not in team.doubted]:
            _doubt(turn, incident, team, person)
        team.doubted = [person.key for person in gone]
        return False
    if gone:
        drop(turn, incident, team, gone)
    if gone and incident.responding:
        text = f"{listed(gone)} left the scene, so {team} is down to {len(team.people)}."
        turn.tell(
            officers.holding(turn, incident, Officer.PO),
            incident,
            text,
            priority=Priority.REMINDER,
            author_too=True,
        )
    return bool(gone)


def _doubt(turn: Turn, incident: Incident, team: FieldTeam, person: Person) -> None:
    place = incident.place_of(person.member.id) if person.member else Place.HOME
    where = "as not on scene" if place is Place.READY else place
    text = f"{person.with_phone} is reported {where}, but is on {team} in the field."
    turn.log(incident, Kind.NOTE, text)
    number = incident.scene.last_task(team).number
    buttons = [Button(f"Team {team.letter} is back", f"task {number} back")]
    if len(team.people) > 1:
        buttons.insert(0, Button("Take them off it", f"task {number} drop {person}"))
    base = officers.holding(turn, incident, Officer.OO, Officer.PO)
    turn.tell(
        base, incident, f"{text} Find out which is true.", *buttons, priority=Priority.ROLE, author_too=True
    )
