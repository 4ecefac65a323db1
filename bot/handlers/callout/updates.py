"""What dispatch gives out: updates, press statements, and notice of quiet hours."""

import re

from bot.handlers.core.command import Command, has_level, has_text
from bot.handlers.core.permissions import DISPATCH, OFFICER, Permission
from bot.handlers.core.request import Request
from bot.model.conference import Duty
from bot.model.log import Kind
from bot.model.messages import Button, Message
from bot.model.phrases import fold, listed, stopped
from bot.model.refusal import Refused
from bot.protocol.callout import updates
from bot.protocol.core import holders

SUPERVISOR = Permission("the DS", (Duty.DS,))


SPOKESPERSON = Permission("the IC or ACA", (Duty.IC, Duty.AR, Duty.ACA))


def update(request: Request) -> None:
    if not request.text:
        raise Refused(
            "Give the news, like /callout update base has moved to the upper lot. Nothing was sent."
        )
    request.reply(f"Update sent to {updates.update(request.turn, request.incident, request.text)}.")


def press(request: Request) -> None:
    turn, incident, member = request.turn, request.incident, request.member
    speakers = holders.holders(turn, incident, Duty.IC, Duty.AR, Duty.ACA)
    at_desk = DISPATCH.allows(turn, member, incident)
    # A question, or a word or two, is no statement.
    word = fold(request.text)
    stated = word == "approve" or (len(word.split()) > 1 and not request.text.endswith("?"))
    if (
        word in ("no", "decline", "reject")
        and incident.press_draft
        and SPOKESPERSON.allows(turn, member, incident)
    ):
        incident.press_draft = ""
        turn.tell(
            holders.all_dispatch(turn, incident), incident, f"{member} has not approved the press statement."
        )
        request.reply("Not approved, and dispatch is told. To write another: /callout press TEXT.")
    elif stated and SPOKESPERSON.allows(turn, member, incident):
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
    elif stated and at_desk and speakers and fold(request.text) != "approve":
        incident.press_draft = request.text
        text = f'{member} asks you to approve this for the press: "{request.text}"'
        turn.tell(
            speakers,
            incident,
            text,
            Button("Approve it", "press approve"),
            Button("Decline", "press decline"),
        )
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


COMMANDS = (
    Command(
        "update",
        "TEXT",
        "send news to the groups and travellers",
        update,
        OFFICER,
        pages=True,
        about=has_level,
    ),
    Command(
        "press",
        "[STATEMENT | approve | decline]",
        "see what to tell the press, or approve a statement",
        press,
        pages=has_text,
    ),
    Command("unstaffed", "STATUS | off", "leave dispatch unstaffed", unstaffed, SUPERVISOR, pages=True),
)
