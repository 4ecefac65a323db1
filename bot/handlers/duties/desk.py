"""Dispatch's desk: the log, phone calls, to-dos and paused timers."""

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.options import first_word
from bot.handlers.core.permissions import OFFICER, OFFICER_OR_GDO, Permission
from bot.handlers.core.request import Request
from bot.model.conference import Duty
from bot.model.log import Entry, Kind, LogLookup
from bot.model.members import CHAT
from bot.model.phrases import counted, excerpt, fold, lines, sentences, stopped
from bot.model.refusal import Refused
from bot.protocol import deadlines
from bot.protocol.core import holders, todos

LOG_LINES = 20
LINES_BY_TEXT = 4


def log(request: Request) -> None:
    turn, incident = request.turn, request.incident
    if request.text:
        turn.log(incident, Kind.NOTE, request.text)
        request.reply(f'Logged at {turn.clock(turn.now)}: "{excerpt(request.text)}"')
        return
    if not OFFICER_OR_GDO.allows(turn, request.member, incident):
        raise Refused(OFFICER_OR_GDO.refusal(turn, incident, "read the log"))

    def show(entries: list[Entry]) -> None:
        # Pages outnumber everything else, and the board already says what came of them.
        said = [e for e in entries if e.kind is not Kind.PAGE or e.text[:3].isdigit()][-LOG_LINES:]
        shown = [
            sentences(
                turn.clock(e.at),
                f"{e.author}:" if e.author else "",
                excerpt(e.text, 200),
                f"(to {excerpt(e.to, 60)})" if e.to else "",
            )
            for e in said
        ]
        lead = f"The end of the log of {incident.name}:"
        if request.replier.sender.via in CHAT:
            request.reply(lead, private=lines(*shown))
        else:
            request.reply(lines(lead, *shown[-LINES_BY_TEXT:]))

    turn.lookups.append(LogLookup(incident.id, LOG_LINES * 20, show))


def call(request: Request) -> None:
    turn, incident = request.turn, request.incident
    if not request.text:
        raise Refused(
            "Say who and what, like /callout call base: two more teams needed at dawn. Nothing was logged."
        )
    turn.log(incident, Kind.CALL, request.text)
    # "call base: ..." is the talk with base that was owed.
    key = next((word for word in fold(request.text).split()[:2] if word in incident.todos), None)
    owed = incident.todos[key].text if key else ""
    if key:
        todos.done(turn, incident, key)
    request.reply(
        sentences(f"Call logged at {turn.clock(turn.now)}.", f"Ticked off: {owed}." if owed else "")
    )


def done(request: Request) -> None:
    turn, incident = request.turn, request.incident
    key, note = first_word(request.text)
    if key not in incident.todos:
        if not incident.todos:
            raise Refused("Nothing is waiting to be done.")
        raise Refused(
            lines(
                "Say which is done:",
                *(f"/callout done {k}: {todo.text}" for k, todo in incident.todos.items()),
            )
        )
    todo = incident.todos[key]
    if note:
        turn.log(incident, Kind.CALL, note)
        if todo.duty is Duty.AR:
            turn.tell(
                holders.dispatch(turn, incident),
                incident,
                f"Shift report from {request.member}: {stopped(note)}",
            )
    todos.done(turn, incident, key)
    request.reply(f"Ticked off: {todo.text}.")


def resume(request: Request) -> None:
    resumed = deadlines.resume(request.turn, request.incident)
    request.reply(
        f"Resumed {counted(resumed, 'timer')}. What is overdue goes out now."
        if resumed
        else "No timer is paused."
    )


_RESUMER = Permission("an officer of the incident, or an administrator", OFFICER.holding, admin=True)

COMMANDS = (
    Command("log", "[TEXT]", "add to the log, or as an officer or GDO read it", log, scope=Scope.RECENT),
    Command("call", "WHO: TEXT", "log a phone call", call, OFFICER_OR_GDO, Scope.RECENT),
    Command(
        "done",
        "KEY [NOTE]",
        "tick off a reminder",
        done,
        OFFICER,
        about=lambda turn, member, i: bool(i.todos),
    ),
    Command(
        "resume",
        "",
        "restart timers paused by downtime",
        resume,
        _RESUMER,
        Scope.RECENT,
        pages=True,
        about=lambda t, m, i: any(d.incident == i.id for d in t.shared.paused),
    ),
)
