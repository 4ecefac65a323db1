"""Members who are still on scene long after a find or suspension."""

from bot.model.deadlines import Due
from bot.model.incident import Incident, Place
from bot.model.log import Kind
from bot.model.messages import Button, Ladder, Priority, Topic
from bot.protocol.core import holders, questions
from bot.protocol.core.turn import Turn
from bot.protocol.travel import checkins

_STILL_HERE = Button("Still on scene", "checkin", when="if you are")
_LEFT = Button("I have left", "homeward alone", when="if you have left")
_HOME = Button("I am home", "home", when="if you are home")


def keep_watch(turn: Turn, incident: Incident) -> None:
    """Time the first check on each car that is on scene after the end. Runs after every turn."""
    if ending := incident.ending:
        for car in incident.cars_at(Place.ONSCENE):
            if not car.chased:
                due = max(ending.at, car.heard_at or ending.at) + turn.conference.times.left_on_scene
                turn.keep_deadline(incident, Due.ON_SCENE, car.id, due)


def chase(turn: Turn, incident: Incident, key: str) -> None:
    """Ask the car's people the first time, and after that name them to dispatch."""
    # An `undo` may have taken the car back.
    if (car := incident.teams.get(int(key))) is None:
        return
    if not (incident.ending and car.place is Place.ONSCENE and car.members):
        car.chased = 0
        return
    members, topic = turn.members(car.members), incident.topic(Topic.CHECKIN, car.id)
    car.chased += 1
    if car.chased == 1:
        text = f"The search ended at {turn.clock(incident.ending.at)}. Are you still on scene?"
        questions.ask(turn, members, incident, text, _STILL_HERE, _LEFT, _HOME, topic=topic)
        turn.set_deadline(incident, Due.ON_SCENE, key, turn.now + turn.conference.times.not_heard_from)
        return
    text = (
        f"STILL ON SCENE, as far as I know: {checkins.names(turn, car, phones=True)}."
        f" The search ended at {turn.clock(incident.ending.at)}, and they have not answered me."
    )
    turn.log(incident, Kind.DEADLINE, text)
    readers = checkins.watchers(turn, incident, car, alarm=True)
    readers += holders.holders(turn, incident, *holders.IN_COMMAND)
    turn.tell(
        [reader for reader in readers if reader not in members],
        incident,
        f"{text} Ring them, then record onscene, homeward or home, like /callout home for {members[0]}.",
        priority=Priority.ROLE,
        ladder=Ladder.EVERY_TEXT if car.chased == 2 else Ladder.FIRST,
        topic=f"{topic}alarm/",
    )
    turn.set_deadline(incident, Due.ON_SCENE, key, turn.now + checkins.gap(turn, car.chased - 1))
