"""100, the alert form, and the AO's aids."""

from dataclasses import replace

from bot.handlers.callout.levels import AUTHORISED
from bot.handlers.core.command import Command, Scope, has_text
from bot.handlers.core.options import long_options, words_and_phone
from bot.handlers.core.permissions import LEVEL_SETTER, Permission
from bot.handlers.core.request import Request
from bot.handlers.duties.ao_prompts import ALERT_FORM
from bot.handlers.duties.vacancies import paged_for
from bot.model.conference import Duty
from bot.model.incident import Callout
from bot.model.log import Kind
from bot.model.messages import Field, Form
from bot.model.phrases import fold, lines, listed, sentences, span
from bot.model.refusal import Refused
from bot.protocol.callout import alert, levels, opening
from bot.protocol.core import holders

APPROACHER = Permission("an IC or ACA", qualified=(Duty.IC, Duty.ACA))
NOTE_READER = replace(LEVEL_SETTER, who="an AO, DS or IC", qualified=(Duty.AO, Duty.DS, Duty.IC))


def page_ao(request: Request) -> None:
    turn = request.turn
    words, phone = words_and_phone(request)
    request.target, paged = alert.request(turn, words, phone or request.member.phone)
    request.reply(
        sentences(
            paged_for(turn, Duty.AO, paged),
            f"Expect a call within {span(turn.conference.times.call_agency)}."
            if any(map(turn.routes, paged))
            else "",
        )
    )


def form(request: Request) -> None:
    turn, incident = request.turn, request.incident
    fields = {field.key: field for field in turn.conference.alert_form}
    values, rest = long_options(request, fields)
    if request.fields is not None:
        values |= {key: "" for key, value in request.fields.items() if key in fields and not value}
    elif not values and fold(rest) != "show":
        raise Refused(
            "Give fields like /callout form weather=rain, 40F directions=..."
            f" The fields are: {', '.join(fields)}."
        )
    remarks = alert.fill(turn, incident, values)
    filled = [
        field
        for field in fields.values()
        if field.key in (values or incident.form) and incident.form.get(field.key)
    ]
    shown = {
        private: [f"{f.label}: {incident.form[f.key]}" for f in filled if f.private is private]
        for private in (True, False)
    }
    lead = f"Alert form{' saved' if values else ''}: {len(incident.form)} of {len(fields)} fields are filled."
    offer = "mission" in values and not incident.authorized
    request.reply(
        lines(
            lead,
            *remarks,
            "If that is the approval to respond, record it: /callout authorize WHO." if offer else "",
            *shown[False],
        ),
        *((AUTHORISED,) if offer else ()),
        private=lines(*shown[True]),
    )


def _alert_form(request: Request) -> Form:
    fields = tuple(
        Field(
            f.key,
            f.label,
            request.incident.form.get(f.key, ""),
            choices=("yes", "no") if f.check else (),
            long=f.key in ("directions", "description", "medical", "done"),
        )
        for f in request.turn.conference.alert_form
    )
    return Form("Alert form", "form", fields, keeps_part=True)


def checklist(request: Request) -> None:
    turn, incident = request.turn, request.incident
    items = alert.checklist(turn, incident)
    left = [text for done, text in items if not done]
    request.reply(
        lines(
            f"The AO has {len(left)} of {len(items)} things left:" if left else "The AO's job is finished.",
            *(f"- {text}" for text in left),
            alert.urgency(turn, incident),
            "Consider:" if turn.conference.ao_prompts else "",
            *(f"- {prompt}" for prompt in turn.conference.ao_prompts),
        ),
        ALERT_FORM,
    )


def urgency(request: Request) -> None:
    turn, incident = request.turn, request.incident
    factors = {factor.key: factor for factor in turn.conference.urgency}
    scores, _ = long_options(request, factors)
    for key, value in scores.items():
        if value[:1] not in factors[key].scores or value[1:2].isdigit():
            raise Refused(
                f"{key} must be {listed((f'{n} ({text})' for n, text in factors[key].scores.items()), 'or')}."
                " Nothing was saved."
            )
        incident.urgency[key] = int(value[0])
    if not incident.urgency:
        raise Refused(
            "Score each factor from 1 to 3, like /callout urgency age=1 weather=2."
            f" The factors are {listed(factors)}."
        )
    turn.log(
        incident,
        Kind.NOTE,
        f"Urgency chart: {sum(incident.urgency.values())} from {len(incident.urgency)} factors",
    )
    # The scores describe the subject's health.
    request.reply("The urgency chart is saved.", private=alert.urgency(turn, incident))


def _urgency_form(request: Request) -> Form:
    fields = tuple(
        Field(
            factor.key,
            factor.key.capitalize(),
            choices=tuple(f"{n} {text}" for n, text in factor.scores.items()),
        )
        for factor in request.turn.conference.urgency
    )
    return Form("Urgency chart", "urgency", fields, keeps_part=True)


def notes(request: Request) -> None:
    turn = request.turn
    name, _, note = (part.strip() for part in request.text.partition(":"))
    if not fold(name):
        raise Refused(
            "Name the jurisdiction, like /callout notes Madison County."
            " To add one: /callout notes Madison County: TEXT."
        )
    if note:
        turn.shared.jurisdictions.setdefault(fold(name), []).append(
            f"{note} ({request.member}, {turn.local_now:%b %Y})"
        )
        turn.log(None, Kind.NOTE, f"Note on {name}: {note}")
    known = (
        alert.jurisdiction_notes(turn, name) or f"{name}: we have responded there, and there are no notes."
    )
    request.reply(sentences("Saved." if note else "", known))


def fly_in(request: Request) -> None:
    alert.fly_in(request.turn, request.incident, request.text)
    request.reply(
        "Logged. A ground response must follow to bring them back; I"
        " will remind dispatch until /callout done ground."
    )


def approach(request: Request) -> None:
    """Make the sender the one person who approaches an agency that has not asked for us."""
    turn, member = request.turn, request.member
    new = fold(request.text).startswith("new ")
    words = request.text[4:].strip() if new else request.text
    for other in [request.target] if request.target else [] if new else turn.world.open_incidents:
        if other.approached_by:
            raise Refused(
                f"{turn.roster[other.approached_by].with_phone} is already"
                f" approaching the agency about {other.name}."
                " Do not call them yourself. For a different search: /callout approach new DETAILS."
            )
    if not words and request.target is None:
        raise Refused(
            "Say which search, like /callout approach missing hunter, Bath County. Nobody was paged."
        )
    opened = request.target is None
    request.target = incident = request.target or opening.open_incident(turn, words)
    if not incident.open or (incident.level or "111") != "111":
        raise Refused(f"We are already part of {incident.name}, so there is nobody to approach.")
    incident.approached_by = member.id
    incident.duties.setdefault(Duty.AO, member.id)
    opening.describe(
        incident, f"We were not asked. {member} alone is approaching the agency; nobody else should call."
    )
    changes = {group: Callout(level="111", reports=False) for group in turn.roster.groups}
    levels.set_level(turn, incident, changes, opened=opened)
    request.reply(f"111 sent to {listed(holders.all_gdos(turn, incident))}. You alone approach the agency.")


COMMANDS = (
    Command(
        "100",
        "[TEXT] [phone=NUMBER]",
        "page for an alert officer",
        page_ao,
        scope=Scope.NONE,
        pages=True,
        rationed=True,
    ),
    Command(
        "form",
        "[FIELD=VALUE ... | show]",
        "fill or read the alert form",
        form,
        LEVEL_SETTER,
        form=_alert_form,
        pages=lambda request: has_text(request) and fold(request.text) != "show",
    ),
    Command("checklist", "", "see what the AO has left to do", checklist, LEVEL_SETTER),
    Command(
        "urgency", "[FACTOR=1|2|3 ...]", "score the urgency chart", urgency, LEVEL_SETTER, form=_urgency_form
    ),
    Command(
        "notes", "JURISDICTION[: TEXT]", "read or add notes on a jurisdiction", notes, NOTE_READER, Scope.NONE
    ),
    Command("flyin", "[TEXT]", "record that someone is flown in", fly_in, LEVEL_SETTER),
    Command(
        "approach",
        "[new] DETAILS",
        "approach an agency that has not asked for us",
        approach,
        APPROACHER,
        Scope.NONE,
        pages=True,
    ),
)
