"""111 to 333, drills, and the authorisation."""

import re
from dataclasses import replace

from bot.handlers.callout import level_options
from bot.handlers.core.command import Command, Scope
from bot.handlers.core.options import callback_option, first_word
from bot.handlers.core.permissions import LEVEL_SETTER, OPENER
from bot.handlers.core.request import Request
from bot.handlers.core.which_incident import over, own
from bot.handlers.duties.ao_prompts import ALERT_FORM, prompt_ao
from bot.model.codes import LEVEL_CODES
from bot.model.conference import Duty
from bot.model.incident import Incident, Phase, Place
from bot.model.messages import Button, Field, Form
from bot.model.phrases import counted, fold, lines, listed, sentences
from bot.model.refusal import Refused
from bot.protocol.callout import go, levels, opening
from bot.protocol.core import holders, who_is_paged
from bot.protocol.core.turn import Turn
from bot.protocol.duties import taking, vacancies
from bot.protocol.travel import checkins, turnaround

_NO_AUTHORITY = re.compile(
    r"|y|n|yes|maybe|ok|(?:no|not|none|tbd|unknown|later|waiting|awaiting)\b.*|.*\bpending\b.*"
)
AUTHORISED = Button("Authorised", "authorize", opens_form=True)


def call_out(request: Request, *, drill: bool = False) -> None:
    turn = request.turn
    options, details = level_options.split(request)
    new = re.match(r"new\b[\s:,-]*", details, re.IGNORECASE)
    # "New River Gorge" is a place.
    new = None if re.match(r"New [A-Z]", details) else new
    details = details[new.end() :] if new else details
    running = [incident for incident in turn.world.open_incidents if incident.drill == drill]
    incident = request.target or _meant(request, running, new=bool(new), details=details)
    if incident is None and running and not new:
        _ask_which(request, running, drill=drill)
        return
    if incident and not incident.open:
        raise Refused(f"{over(turn, incident)} For a new search: /callout {request.verb} new DETAILS.")
    if incident and drill and not incident.drill:
        raise Refused(
            f"That is a real search: {incident.name}. For a drill: /callout drill {request.verb} new."
        )
    permission = LEVEL_SETTER if incident else OPENER
    if not permission.allows(turn, request.member, incident):
        raise Refused(permission.refusal(turn, incident, "set its level" if incident else "open an incident"))

    opened = incident is None
    request.target = incident = incident or opening.open_incident(turn, details, drill=drill)
    first_level, was = incident.level is None, incident.level
    opening.describe(incident, details)
    incident.phone = callback_option(turn, options) or incident.phone
    if incident.phase is Phase.ENDED:
        for state in incident.groups.values():
            state.callout = None
    changes = level_options.plan(request, incident, options, details)
    if not changes:
        request.reply(
            sentences(
                f"Already on {request.verb}, so nobody was paged again.",
                "I have saved the details; /callout update TEXT sends news." if details else "",
                "Later pages give the new number; /callout 105 would announce it."
                if "phone" in options
                else "",
                "To change the other groups, add rest=222." if "groups" in options else "",
            )
        )
        return
    if Duty.AO not in incident.duties and holders.qualified(turn, request.member, Duty.AO):
        taking.install(turn, incident, request.member, Duty.AO)
    paged = levels.set_level(turn, incident, changes, opened=opened)
    if all(who_is_paged.sending(turn, state.callout) for state in incident.groups.values()):
        turnaround.call_off(turn, incident)
    _confirm(request, paged, list(changes), lowered=was is not None and request.verb < was)
    if first_level and not paged.delayed and not who_is_paged.waived(turn, incident):
        prompt_ao(request)


def opens_next(turn: Turn, verb: str | None, number: int) -> bool:
    """On the pager net, a second search is opened by giving its level the next digit."""
    return verb in LEVEL_CODES and number == opening.next_number(turn)


def _meant(request: Request, running: list[Incident], *, new: bool, details: str) -> Incident | None:
    """The incident that an unprefixed level code is plainly for."""
    alerts = [
        i for i in running if i.phase is Phase.ALERT and i.duties.get(Duty.AO) in (None, request.member.id)
    ]
    theirs = [alert for alert in alerts if Duty.AO in alert.duties]
    if new:
        return theirs[0] if len(theirs) == 1 and any(incident.level for incident in running) else None
    if len(running) != 1:
        incident = None if details else own(request.member, running, by_place=False)
        return incident if incident and incident.responding else None
    return running[0] if alerts or (not details and running[0].responding) else None


def _ask_which(request: Request, running: list[Incident], *, drill: bool) -> None:
    code = request.verb
    asker = replace(request, verb=f"drill {code}") if drill else request
    choices = {
        str(i.number): asker.again(f"{'Change' if i.responding else 'Restart'} {i.name}", incident=i)
        for i in running
    }
    choices["new"] = asker.again("Open a new incident", f"new {request.text}")
    request.ask(f"This {code} is not sent yet. Which do you mean?", choices)


def _terms(turn: Turn, incident: Incident) -> str:
    """Confirms the options, where there were any."""
    callouts = {
        name: s.callout
        for name, s in incident.groups.items()
        if s.callout and who_is_paged.sending(turn, s.callout)
    }
    special = [c for c in callouts.values() if c.at or c.number or c.limited]
    only = f"Only {listed(callouts)} will be sent." if 0 < len(callouts) < len(incident.groups) else ""
    return sentences(only, who_is_paged.need(turn, special[0]) if special else "")


def _confirm(request: Request, paged: levels.Paged, groups: list[str], *, lowered: bool) -> None:
    turn, incident = request.turn, request.incident
    if paged.delayed:
        at = next(
            state.callout.at for state in incident.groups.values() if state.callout and state.callout.at
        )
        request.reply(
            f"{request.verb} is held for {incident.name}."
            f" I will send it at {turn.clock(at)}. /callout 000 cancels it."
        )
        return
    hunted = [
        f"{counted(len(members), duty.name)} ({vacancies.CODE[duty]})"
        for duty, members in paged.vacancies.items()
        if members
    ]
    due = [state.report_due for name, state in incident.groups.items() if name in groups and state.report_due]
    lacking = go.missing(turn, incident) if who_is_paged.any_sending(turn, incident) else []
    driving = incident.cars_at(Place.ENROUTE) if lowered else []
    sent = sentences(
        f"{request.verb} sent for {incident.name}:",
        f"{counted(len(paged.members), 'member')} of {listed(groups)}"
        + (f", plus {listed(hunted)}." if hunted else "."),
    )
    waits = f"Nobody gets GO until there is {listed(lacking)}." if lacking else ""
    buttons = [ALERT_FORM] if incident.duties.get(Duty.AO) == request.member.id else []
    buttons += [AUTHORISED] if "authorisation" in lacking else []
    buttons += [Button("Turn them around", "444")] if driving else []
    text = lines(
        sent,
        _terms(turn, incident),
        *(
            f"Nobody is eligible to be {duty.name}."
            for duty, members in paged.vacancies.items()
            if not members
        ),
        f"Group reports are due at {turn.clock(min(due))}." if due else "",
        sentences(waits, "To record it: /callout authorize WHO." if "authorisation" in lacking else ""),
        *(f"Still en route: {checkins.names(turn, team)}." for team in driving),
        "A mistake? /callout 000 withdraws it.",
    )
    request.reply(text, *buttons)


def drill(request: Request) -> None:
    code, rest = first_word(request.text)
    if code not in LEVEL_CODES:
        raise Refused("Give the drill a level, like /callout drill 333 Night exercise. Nobody was paged.")
    call_out(replace(request, verb=code, text=rest), drill=True)


def authorize(request: Request) -> None:
    turn, incident = request.turn, request.incident
    who = " ".join((request.fields or {}).get("who", request.text).removeprefix("by ").split())
    if _NO_AUTHORITY.fullmatch(fold(who)) or "?" in who:
        raise Refused("Say who approved it, like /callout authorize Sheriff Dunn. Nothing was recorded.")
    go.authorize(turn, incident, who)
    request.reply(f"Recorded: authorised by {who}. {_gate_news(turn, incident)}")


def _gate_news(turn: Turn, incident: Incident) -> str:
    if not (incident.responding and who_is_paged.any_sending(turn, incident)):
        return "Nobody is being sent at present."
    if lacking := go.missing(turn, incident):
        return f"Nobody gets GO until there is {listed(lacking)}."
    ask = "" if incident.form.get("directions") else " They need directions: /callout form directions=..."
    return f"Everyone available is being told to go.{ask}"


def _authorize_form(request: Request) -> Form:
    suggestion = request.incident.authorized or request.incident.form.get("mission", "")
    field = Field(
        "who", "Who authorised the response?", suggestion, "the RA's name, or the state mission number"
    )
    return Form("Authorisation", "authorize", (field,))


_LEVEL_USAGE = {
    "111": ("[new] [DETAILS] [at=TIME]", "notify the GDOs of a search"),
    "222": ("[new] [DETAILS] [reports=none|GROUPS]", "put everyone on alert"),
    "331": ("[new] [DETAILS] [groups=A,B]", "call out an overhead team"),
    "332": (
        "[new] [DETAILS] [number=N] [levels=A,B] [skills=A,B] [age=N]",
        "call out a quick response team, or a limited one",
    ),
    "333": ("[new] [DETAILS] [groups=A,B] [rest=222] [at=TIME] [phone=NUMBER]", "call out everyone"),
}

COMMANDS = (
    *(
        Command(code, usage, does, call_out, LEVEL_SETTER, Scope.NONE, pages=True)
        for code, (usage, does) in _LEVEL_USAGE.items()
    ),
    Command(
        "drill",
        "LEVEL [DETAILS]",
        "run an exercise on real routes",
        drill,
        LEVEL_SETTER,
        Scope.NONE,
        pages=True,
    ),
    Command(
        "authorize",
        "WHO",
        "record the authorisation to respond",
        authorize,
        LEVEL_SETTER,
        aliases=("authorise",),
        pages=True,
        form=_authorize_form,
    ),
)
