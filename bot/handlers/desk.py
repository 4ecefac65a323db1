"""Dispatch's desk: the log, to-dos, updates, equipment, the press, and quiet hours."""

import re

from bot.handlers.command import Command, Scope, has_level, has_text
from bot.handlers.options import first_word, whole_number
from bot.handlers.people import leading_name
from bot.handlers.permissions import DISPATCH, OFFICER, OFFICER_OR_GDO, Permission
from bot.handlers.request import Request
from bot.protocol import deadlines, equipment, holders, news, todos
from bot.protocol.conference import Duty
from bot.protocol.members import CHAT
from bot.protocol.messages import Button, Message
from bot.protocol.phrases import counted, excerpt, fold, lines, listed, sentences, stopped
from bot.protocol.records import Entry, Kind, LogLookup
from bot.protocol.refusal import Refused

SUPERVISOR = Permission("the DS", (Duty.DS,))
SPOKESPERSON = Permission("the IC or ACA", (Duty.IC, Duty.AR, Duty.ACA))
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
        if request.voice.sender.via in CHAT:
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


def update(request: Request) -> None:
    if not request.text:
        raise Refused(
            "Give the news, like /callout update base has moved to the upper lot. Nothing was sent."
        )
    request.reply(f"Update sent to {news.update(request.turn, request.incident, request.text)}.")


def need(request: Request) -> None:
    turn, incident = request.turn, request.incident
    if not request.text:
        wanted = [f"{number}. {item.text}" for number, item in equipment.unfilled(incident).items()]
        request.reply(
            lines("Base needs:", *wanted)
            if wanted
            else "No equipment request is open. To make one: /callout need TEXT."
        )
        return
    number = equipment.request(turn, incident, request.member, request.text)
    request.reply(
        f"Request {number} sent to the groups."
        f" It stays open until its courier arrives, or /callout filled {number}."
    )


def _request_number(request: Request) -> tuple[int, str]:
    word, rest = first_word(request.text)
    waiting = equipment.unfilled(request.incident)
    if not word.isdigit() and len(waiting) == 1:
        return next(iter(waiting)), request.text
    if not word.isdigit() or whole_number("The request", word, 1, 9999) not in waiting:
        raise Refused(
            sentences(
                "That is not an open request.", f"Open: {listed(waiting)}." if waiting else "None is open."
            )
        )
    return int(word), rest


def courier(request: Request) -> None:
    number, name = _request_number(request)
    member = leading_name(request.turn, name)[0] if name else request.member
    if member != request.member and not OFFICER_OR_GDO.allows(request.turn, request.member, request.incident):
        raise Refused(OFFICER_OR_GDO.refusal(request.turn, request.incident, "name someone else as courier"))
    equipment.name_courier(request.turn, request.incident, number, member)
    request.reply(
        f"{member} is the courier for request {number}. I track them like any team, from their ENROUTE."
    )


def filled(request: Request) -> None:
    number, how = _request_number(request)
    equipment.fill(request.turn, request.incident, number, how or f"Marked by {request.member}")
    request.reply(f"Request {number} is filled, and the groups are told.")


def press(request: Request) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    speakers = holders.holders(turn, incident, Duty.IC, Duty.AR, Duty.ACA)
    at_desk = DISPATCH.allows(turn, member, incident)
    if request.text and SPOKESPERSON.allows(turn, member, incident):
        incident.press = incident.press_draft if fold(request.text) == "approve" else request.text
        if not incident.press:
            raise Refused("No draft is waiting. Write the statement: /callout press TEXT.")
        incident.press_draft = ""
        turn.log(incident, Kind.DECISION, f"Press statement approved: {incident.press}")
        turn.tell(
            holders.all_dispatch(turn, incident),
            incident,
            f'{member} approved this for the press: "{incident.press}"',
        )
        request.reply(f'Approved. Dispatch may give out: "{incident.press}"')
    elif request.text and at_desk and speakers and fold(request.text) != "approve":
        incident.press_draft = request.text
        text = f'{member} asks you to approve this for the press: "{request.text}"'
        turn.tell(speakers, incident, text, Button("Approve it", "press approve"))
        request.reply(f"Sent to {listed(speakers, 'or')} for approval. Do not give it out until then.")
    elif at_desk or member in speakers:
        refer = (
            "Refer the press to"
            f" {listed((m.with_phone for m in speakers), 'or') or 'the IC, once there is one'}."
        )
        request.reply(
            f'You may give out: "{incident.press}" For more: {refer}'
            if incident.press
            else f"No statement is approved. {refer}"
        )
    else:
        desk = listed(m.with_phone for m in holders.dispatch(turn, incident))
        request.reply(f"Say nothing about the search. Refer the press to dispatch: {desk}.")


def unstaffed(request: Request) -> None:
    turn, incident = request.turn, request.incident
    if not request.text:
        raise Refused(
            "Give a status message, like /callout unstaffed search resumes at 0600."
            " To end it: /callout unstaffed off."
        )
    back = re.fullmatch(r"off|over|no|end", fold(request.text))
    incident.unstaffed = "" if back else request.text
    text = (
        "Dispatch is staffed again."
        if back
        else (
            f"Dispatch is unstaffed: {stopped(request.text)} If you need it,"
            f" ring the DS, {request.member.with_phone}."
        )
    )
    turn.log(incident, Kind.DECISION, text)
    turn.post(Message(text), incident)
    turn.tell(holders.all_gdos(turn, incident) + turn.members(incident.duties.values()), incident, text)
    request.reply(text if back else f"{text} The groups are told, and whatever needs a person comes to you.")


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
        "update",
        "TEXT",
        "send news to the groups and travellers",
        update,
        OFFICER,
        pages=True,
        about=has_level,
    ),
    Command("need", "[TEXT]", "ask the groups for equipment", need, OFFICER, pages=has_text, about=has_level),
    Command(
        "courier",
        "N [NAME]",
        "say who is bringing equipment",
        courier,
        about=lambda t, m, i: bool(equipment.unfilled(i)),
    ),
    Command(
        "filled",
        "N [TEXT]",
        "close an equipment request",
        filled,
        OFFICER_OR_GDO,
        about=lambda t, m, i: bool(equipment.unfilled(i)),
    ),
    Command(
        "press",
        "[STATEMENT | approve]",
        "see what to tell the press, or approve a statement",
        press,
        pages=has_text,
    ),
    Command("unstaffed", "STATUS | off", "leave dispatch unstaffed", unstaffed, SUPERVISOR, pages=True),
    Command(
        "resume",
        "",
        "restart timers paused by downtime",
        resume,
        _RESUMER,
        Scope.RECENT,
        pages=True,
        about=lambda t, m, i: any(d.incident == i.id for d in t.net.paused),
    ),
)
