"""Updates, which go to the groups and to everyone travelling."""

from bot.model.incident import ROAD, Incident
from bot.model.log import Kind
from bot.model.messages import Message, Priority, Topic
from bot.model.phrases import counted, listed, shortened
from bot.protocol.core import holders, todos
from bot.protocol.core.turn import Turn
from bot.protocol.core.undo import remember


def update(turn: Turn, incident: Incident, text: str, *, standing: bool = True) -> str:
    """Send news to the groups and to everyone travelling. Returns who it went to, in words.

    A `standing` update is also given with every later GO.
    """
    topic = incident.topic(Topic.UPDATE)
    remember(turn, "update", incident, topic)
    travellers = turn.members(incident.at(*ROAD)) + turn.members(incident.expected())
    incident.updates += [text] if standing else []
    incident.update, text = text, f"Update: {text}"
    turn.log(incident, Kind.NOTE, text)
    officers = holders.dispatch(turn, incident) + holders.holders(turn, incident, *holders.IN_COMMAND)
    readers = [m for m in travellers + holders.all_gdos(turn, incident) + officers if m != turn.author]
    message = Message(text, short=shortened(text))
    turn.page(readers, message, incident=incident, priority=Priority.DISPATCH, topic=topic)
    turn.post(Message(text), incident, groups=("", *incident.groups), topic=topic)
    todos.done(turn, incident, "groups")
    unreachable = [member for member in travellers if not turn.routes(member)]
    reached = len(travellers) - len(unreachable)
    sent = f"{counted(len(incident.groups), 'group')}, and to {reached} on the road or about to leave"
    return sent + (f", but I cannot page {listed(m.with_phone for m in unreachable)}" if unreachable else "")
