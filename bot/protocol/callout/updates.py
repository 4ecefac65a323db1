"""Updates, which go to the groups and to everyone travelling."""

from bot.model.incident import ROAD, Incident
from bot.model.log import Kind
from bot.model.messages import Message, Priority, Topic
from bot.model.phrases import counted, shortened
from bot.protocol.callout import go
from bot.protocol.core import holders, todos
from bot.protocol.core.turn import Turn
from bot.protocol.core.undo import remember


def update(turn: Turn, incident: Incident, text: str) -> str:
    """Send news to the groups and to everyone travelling. Returns who it went to, in words."""
    topic = incident.topic(Topic.UPDATE)
    remember(turn, "update", incident, topic)
    travellers = turn.members(incident.at(*ROAD)) + go.not_left(turn, incident)
    incident.update, text = text, f"Update: {text}"
    turn.log(incident, Kind.NOTE, text)
    officers = holders.dispatch(turn, incident) + holders.holders(turn, incident, *holders.IN_COMMAND)
    readers = [m for m in travellers + holders.all_gdos(turn, incident) + officers if m != turn.author]
    message = Message(text, short=shortened(text))
    turn.page(readers, message, incident=incident, priority=Priority.DISPATCH, topic=topic)
    turn.post(Message(text), incident, groups=("", *incident.groups), topic=topic)
    todos.done(turn, incident, "groups")
    return f"{counted(len(incident.groups), 'group')} and {len(travellers)} travelling or about to"
