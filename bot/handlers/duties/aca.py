"""Asking for the ACA, 999, and the ACA's own commands."""

import re

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.names import leading_name
from bot.handlers.core.options import first_word, words_and_phone
from bot.handlers.core.permissions import ACA, LEVEL_SETTER, Permission
from bot.handlers.core.request import Request
from bot.handlers.duties.vacancies import incident_for, paged_for
from bot.model.conference import Duty
from bot.model.phrases import counted, listed, sentences
from bot.model.refusal import Refused
from bot.protocol.callout import go
from bot.protocol.core import holders
from bot.protocol.duties import aca

ASKER = Permission(
    "an IC, AR, AO, DS or incident staff",
    (Duty.IC, Duty.AR, Duty.AO, Duty.DS, Duty.ACA),
    (Duty.AO,),
    staff=True,
)
CERTIFIER = Permission("the ACA or an administrator", (Duty.ACA,), admin=True)


def ask_for_aca(request: Request) -> None:
    turn = request.turn
    reason, phone = words_and_phone(request)
    if not reason and request.verb == "aca":
        raise Refused("Give the reason, like /aca two searches need the same dog team. Nobody was paged.")
    incident, _ = incident_for(request, reason)
    is_ic = holders.qualified(turn, request.member, Duty.IC)
    complexity = bool(re.match(r"complex(ity)?\b", reason, re.IGNORECASE))
    current = holders.holder(turn, incident, Duty.ACA)
    paged = aca.activate(
        turn, incident, reason or "No reason given", complexity=complexity and is_ic, phone=phone
    )
    request.reply(
        sentences(
            f"{current.with_phone} is the ACA, and I have paged them with your reason."
            if current
            else paged_for(turn, Duty.ACA, paged),
            "Only an IC can waive the exclusions for complexity, so they apply."
            if complexity and not is_ic
            else "",
        )
    )


def conflict(request: Request) -> None:
    aca.declare_conflict(request.turn, request.incident, request.member)
    serving = request.incident.duties.get(Duty.ACA) == request.member.id
    request.reply(
        "Recorded. I am paging for your relief, and you stay ACA until then."
        if serving
        else "Recorded: you will not be paged as ACA for this incident."
    )


def disaster(request: Request) -> None:
    words, phone = words_and_phone(request)
    incident, opened = incident_for(request, words)
    if incident.disaster:
        raise Refused("999 has gone out already, so nobody was paged again.")
    everyone = aca.disaster(request.turn, incident, words, phone, opened=opened)
    request.reply(
        f"999 sent to {counted(len(everyone), 'member')}, and the ACA is activated."
        " Nobody is sent until the ACA approves."
    )


def approve(request: Request) -> None:
    turn, incident = request.turn, request.incident
    if not go.disaster(turn, incident):
        raise Refused(
            "There is no 999, so nothing needs your approval. To appoint an AR: /callout assign ar NAME."
        )
    aca.approve(turn, incident)
    lacking = go.missing(turn, incident)
    request.reply(
        sentences(
            "Approved, for the present level.",
            f"The response still needs {listed(lacking)}." if lacking else "",
        )
    )


def ruling(request: Request) -> None:
    if not request.text:
        raise Refused("Give the ruling, like /callout ruling the dog team goes to incident 2.")
    aca.rule(request.turn, request.incident, request.text)
    request.reply("Your ruling is logged, and the officers of every open incident are told.")


def remove(request: Request) -> None:
    turn, incident = request.turn, request.incident
    duty = next((duty for duty in holders.IN_COMMAND if duty in incident.duties), None)
    if duty is None:
        raise Refused("Nobody is in command, so there is nobody to remove.")
    word, rest = first_word(request.text)
    commander = turn.roster[incident.duties[duty]]
    if not (rest if word == "talked" else word):
        raise Refused(
            f"Give the reason for removing {commander}, for the board's review: /callout remove REASON."
        )
    if word != "talked":
        request.named = True
        question = f"Nothing is done yet. You must talk with {commander.with_phone} first. Have you?"
        request.ask(question, {"1": request.again("We have talked; remove them", f"talked {request.text}")})
        return
    aca.remove(turn, incident, duty, rest)
    request.reply(
        f"{commander} is removed, and it is flagged for board review. I am paging for another IC."
        f" To suspend their certification as well: /callout decertify {commander}."
    )


def certify(request: Request) -> None:
    if not request.text:
        raise Refused(f"Name the IC, like /callout {request.verb} NAME.")
    member, _ = leading_name(request.turn, request.text)
    request.reply(aca.certify(request.turn, request.target, member, suspended=request.verb == "decertify"))


COMMANDS = (
    Command(
        "aca",
        "[complexity] REASON",
        "ask for the ACA",
        ask_for_aca,
        ASKER,
        Scope.OPTIONAL,
        aliases=("103",),
        pages=True,
        rationed=True,
    ),
    Command("conflict", "", "declare a conflict of interest", conflict),
    Command("999", "[TEXT]", "declare a disaster", disaster, LEVEL_SETTER, Scope.OPTIONAL, pages=True),
    Command(
        "approve",
        "",
        "approve a commitment in a disaster",
        approve,
        ACA,
        pages=True,
        about=lambda t, m, i: not i.aca_approved and i.level is not None,
    ),
    Command("ruling", "TEXT", "log a ruling", ruling, ACA, pages=True),
    Command("remove", "REASON", "remove the IC or AR", remove, ACA, pages=True),
    Command(
        "decertify", "NAME", "suspend an IC's certification", certify, CERTIFIER, Scope.OPTIONAL, pages=True
    ),
    Command(
        "recertify", "NAME", "restore an IC's certification", certify, CERTIFIER, Scope.OPTIONAL, pages=True
    ),
)
