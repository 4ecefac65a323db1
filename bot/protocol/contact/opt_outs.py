"""Words that the carrier acts on: STOP, START and HELP."""

from bot.model.events import SmsKeyword
from bot.model.incident import OUT, Incident
from bot.model.log import Kind
from bot.model.members import Member, Via
from bot.model.messages import Ladder, Message, Priority, Sender
from bot.model.phrases import listed, sentences
from bot.model.readings import Status
from bot.protocol.core import holders, rate_limits
from bot.protocol.core.turn import Turn
from bot.protocol.safety import attention


def sms_keyword(turn: Turn, keyword: SmsKeyword) -> None:
    members, out = turn.roster.at(Via.SMS, keyword.phone), turn.shared.opted_out
    if keyword.action == "help":
        out_on = [(m, incident) for m in members for incident in turn.world.out_on(m.id)[:1]]
        for member, incident in out_on:
            passed = attention.from_member(turn, incident, member, keyword.word or "HELP", loud=True)
            if passed.readers or rate_limits.take_reply(turn, keyword.phone):
                message = Message(f"In an emergency call 911, then reply SOS. {passed}")
                turn.reply(Sender(Via.SMS, keyword.phone, member=member), message, incident)
        for member in members if not out_on and rate_limits.take(turn, f"help/{keyword.phone}") else []:
            text = (
                f"{member.with_phone} texted {keyword.word.upper() or 'HELP'}."
                " It may only be a request for instructions, but ring them."
            )
            _tell_minders(turn, member, text)
            turn.reply(
                Sender(Via.SMS, keyword.phone, member=member),
                Message("In an emergency call 911. Text 'callout help' for what you can do."),
                None,
            )
        return
    if not members or (keyword.phone in out) == (keyword.action == "stop"):
        return
    turn.shared.opted_out = (
        [*out, keyword.phone] if keyword.action == "stop" else [p for p in out if p != keyword.phone]
    )
    for member in members:
        turn.shared.heard_on.pop(member.id, None)
        if keyword.action == "start":
            _tell_minders(turn, member, f"{member} gets texts again.", Priority.ADMIN)
        else:
            _opted_out(turn, member, keyword.word.upper())


def _involved(turn: Turn, member: Member) -> list[Incident]:
    return [
        i
        for i in turn.world.incidents.values()
        if (i.open and member.id in i.responders) or i.place_of(member.id) in OUT
    ]


def _opted_out(turn: Turn, member: Member, word: str) -> None:
    counted_on = [i for i in _involved(turn, member) if i.status_of(member.id) in (Status.YES, Status.MAYBE)]
    text = sentences(
        f"{member.with_phone} has opted out of texts" + (f" by sending {word}." if word else "."),
        (
            f"They may have meant to withdraw from {listed(i.name for i in counted_on)},"
            " where I still count them. Ring them."
        )
        if counted_on and word
        else "",
        "To get pages again they must text START."
        if turn.routes(member)
        else "I now have no way to page them; they must text START.",
    )
    _tell_minders(turn, member, text)
    message = Message(
        sentences(
            f"Your text{f' {word}' if word else ''} has stopped all pages by SMS.",
            "To get them again, text START to the same number.",
            "To withdraw from a callout, answer NO instead.",
        )
    )
    turn.page([member], message, incident=None, priority=Priority.EVERYONE, ladder=Ladder.FIRST)


def _tell_minders(turn: Turn, member: Member, text: str, priority: Priority = Priority.DISPATCH) -> None:
    incidents = _involved(turn, member)
    logs: list[Incident | None] = [*incidents] or [None]
    for incident in logs:
        turn.log(incident, Kind.NOTE, text)
    gdos = [gdo for i in incidents for gdo in holders.gdo_of(turn, i, member.group)] or holders.group_gdos(
        turn, member.group
    )[:1]
    dispatch = [
        officer for i in incidents if i.may_be_out(member.id) for officer in holders.dispatch(turn, i)
    ]
    minders = [minder for minder in gdos + dispatch if minder != member] or holders.administrators(turn)
    turn.tell(minders, incidents[0] if len(incidents) == 1 else None, text, priority=priority)
