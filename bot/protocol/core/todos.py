"""Things that a duty owes and only a person can do: one-off calls, and dispatch's rhythm."""

from datetime import datetime

from bot.model.conference import Duty, Rhythm
from bot.model.deadlines import Due
from bot.model.incident import Incident, Todo
from bot.model.log import Kind
from bot.model.members import Member
from bot.model.messages import Button, Priority, Topic
from bot.model.phrases import fold
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn


def add(turn: Turn, incident: Incident, key: str, text: str, duty: Duty, due: datetime) -> None:
    incident.todos[key] = Todo(text=text, duty=duty, due=due)
    turn.expect(incident, f"todo/{key}", text, due)
    turn.set_deadline(incident, Due.TODO, key, max(due, turn.now))


def add_once(turn: Turn, incident: Incident, key: str, text: str, duty: Duty) -> bool:
    if key in incident.raised:
        return False
    incident.raised.append(key)
    add(turn, incident, key, text, duty, turn.now + turn.conference.times.todo_repeat)
    return True


def done(turn: Turn, incident: Incident, key: str) -> None:
    """Tick off a to-do, if it is owed. One that recurs is set again."""
    if todo := incident.todos.get(key):
        turn.met(incident, f"todo/{key}")
        turn.log(incident, Kind.DECISION, f"Done: {todo.text}")
        drop(turn, incident, key)


def drop(turn: Turn, incident: Incident, key: str) -> None:
    incident.todos.pop(key, None)
    turn.waive(incident, f"todo/{key}")
    turn.clear_deadlines(incident, Due.TODO, key=key)
    turn.stop(incident.topic(Topic.TODO, key))


def owner(turn: Turn, incident: Incident, todo: Todo) -> list[Member]:
    return holders.acting(turn, incident, todo.duty) or holders.dispatch(turn, incident)


def button(key: str) -> Button:
    return Button("Done", f"done {key}")


def remind(turn: Turn, incident: Incident, key: str) -> None:
    todo = incident.todos[key]
    text = f"Due {turn.clock(todo.due)}: {todo.text}. Then send /callout done {key}."
    topic = incident.topic(Topic.TODO, key)
    turn.tell(
        owner(turn, incident, todo), incident, text, button(key), priority=Priority.REMINDER, topic=topic
    )
    rhythm = next((rhythm for rhythm in turn.conference.rhythm if rhythm.key == key), None)
    turn.set_deadline(
        incident, Due.TODO, key, turn.now + (rhythm.every if rhythm else turn.conference.times.todo_repeat)
    )


def keep_rhythm(turn: Turn, incident: Incident, *, running: bool) -> None:
    for rhythm in turn.conference.rhythm:
        wanted = running and _applies(turn, incident, rhythm)
        if wanted and rhythm.key not in incident.todos:
            add(turn, incident, rhythm.key, rhythm.text, rhythm.duty, turn.now + rhythm.every)
        elif not wanted and rhythm.key in incident.todos:
            drop(turn, incident, rhythm.key)


def alerted_by(incident: Incident, agency: str) -> bool:
    return f" {fold(agency)} " in f" {fold(incident.form.get('alerted_by', ''))} "


def _applies(turn: Turn, incident: Incident, rhythm: Rhythm) -> bool:
    if rhythm.alerted_by and not alerted_by(incident, rhythm.alerted_by):
        return False
    return bool(holders.acting(turn, incident, rhythm.duty))
