"""`base`: who is here, the officers, and walk-ins."""

import re
from dataclasses import replace

from bot.handlers.core.options import first_word, long_options
from bot.handlers.core.permissions import DISPATCH
from bot.handlers.core.request import Request
from bot.handlers.scene import crew
from bot.model.conference import Duty
from bot.model.incident import Place
from bot.model.messages import Button
from bot.model.phrases import counted, excerpt, fold, lines, listed, sentences, stopped
from bot.model.refusal import Refused
from bot.model.scene import Card, Officer, SearcherMark, TeamState
from bot.protocol.core import holders
from bot.protocol.scene import forms, officers, people, registration
from bot.protocol.scene.people import Person

USAGE = "[MARKS | NAME | me | add NAME PHONE | admit NAME | out NAME | qr | mc, oo, po, eo or co NAME]"
_POSITIONS = re.compile(r"(?:(?:mc|oo|po|eo|co)\b(?:[\s,+/:]|and )*)+", re.IGNORECASE)
_PHONE = re.compile(r"[+(]?\d[\d\s().-]{5,}\d")


def run(request: Request) -> None:
    word, rest = first_word(request.text)
    steps = {"add": _add, "admit": _admit, "in": _admit, "out": _sign_out, "qr": _sign, "me": _own_card}
    if word in steps:
        steps[word](request, rest)
    elif found := _POSITIONS.match(request.text):
        _appoint(request, [o for o in Officer if o in fold(found[0]).split()], request.text[found.end() :])
    elif word == "card":
        _card_for(request, rest)
    elif request.text and people.matching(request.turn, request.incident, request.text):
        _show_card(request, people.named(request.turn, request.incident, request.text))
    else:
        _show(request, people.read_marks(request.text))


def pages(request: Request) -> bool:
    """Whether the command names an officer or signs somebody out, which a forged text must not do."""
    return bool(_POSITIONS.match(request.text)) or first_word(request.text)[0] == "out"


def _require_po(request: Request, doing: str) -> None:
    officers.require(request.turn, request.incident, request.member, doing, Officer.PO)


def _row(person: Person) -> str:
    name = person.name if person.member else f"{person.key.upper()} {person.name}"
    return sentences(f"- {name} ({person.standing})", people.marks_in_words(person.marks))


def _show(request: Request, marks: list[SearcherMark]) -> None:
    turn, incident, scene = request.turn, request.incident, request.incident.scene
    free = [person for person in people.free(turn, incident) if set(marks) <= set(person.marks)]
    having = f" with {people.marks_in_words(marks)}" if marks else ""
    rows = [f"Free in base{having}: {len(free) or 'nobody'}.", *map(_row, free)]
    for team in scene.teams_in(TeamState.BASE, TeamState.FIELD, TeamState.BACK):
        if theirs := [p for p in people.on_team(turn, incident, team) if set(marks) <= set(p.marks)]:
            rows.append(f"Team {team.letter} ({team.state}): {listed(theirs)}.")
    if marks:
        request.reply(lines(*rows))
        return
    queue = registration.waiting(scene)
    rows += [
        "Waiting to be admitted:",
        *(f"- {registration.describe(*pair)}" for pair in queue.items()),
    ] * bool(queue)
    guests = [name for car in incident.cars_at(Place.ONSCENE) for name in car.guests]
    if strangers := [name for name in guests if all(p.member for p in people.matching(turn, incident, name))]:
        rows.append(f"Came as guests, and are not registered: {listed(strangers)}.")
    rest = "" if len(scene.officers) == len(Officer) else listed(holders.acting(turn, incident, Duty.IC))
    rows.append(
        sentences(
            stopped(officers.in_words(turn, incident)),
            f"{rest} holds every {'other ' * bool(scene.officers)}position." if rest else "",
        )
    )
    admits = officers.may(turn, incident, request.member, Officer.PO)
    request.reply(
        lines(*rows), *(registration.admit_button(*pair) for pair in list(queue.items())[: 8 * admits])
    )


def _show_card(request: Request, person: Person) -> None:
    if person.member != request.member:
        officers.require(request.turn, request.incident, request.member, "see a searcher's card")
    team = request.incident.scene.team_of(person.key)
    where = f"on {team}, {team.state}" if team else "in base" if person.present else "not in base"
    details = lines(
        person.with_phone if person.phone else "",
        f"Emergency contact: {person.card.contact or 'none given'}",
        person.card.notes,
    )
    text = f"{person} ({person.standing}): {where}. Marks: {people.marks_in_words(person.marks) or 'none'}."
    request.reply(text, private=details)


def _appoint(request: Request, positions: list[Officer], name: str) -> None:
    turn, incident = request.turn, request.incident
    titles = listed(officer.name for officer in positions)
    for officer in positions:
        officers.require(turn, incident, request.member, f"name the {officer.name}", officer)
    if not name.strip():
        raise Refused(f"Say who is to be the {titles}, like /callout base {positions[0]} NAME.")
    person, *others = crew.persons(request, name)
    if others or person.member is None:
        raise Refused(f"The {titles} must be one member of the roster, so nothing was done.")
    before = officers.holding(turn, incident, *positions)
    for officer in positions:
        officers.give(turn, incident, officer, person.member)
    queue = forms.queue(turn, incident, person.member)
    waiting = len(registration.waiting(incident.scene)) * (Officer.PO in positions)
    briefing = lines(
        f"You are the {listed(f'{o.name} ({officers.TITLES[o]})' for o in positions)}, named by"
        f" {request.member}.",
        *(f"- {forms.headline(task)} {forms.STAGE_WORDS[task.stage].capitalize()}." for task in queue),
        f"{counted(waiting, 'walk-in waits', 'walk-ins wait')} for you: /callout base." if waiting else "",
        "" if queue else "Your queue is empty. I will send you each form that reaches you.",
    )
    turn.tell(
        [person.member],
        incident,
        briefing,
        *(Button(f"Task {t.number}", f"task {t.number}") for t in queue[:6]),
    )
    news = f"{person} is the {titles}."
    turn.tell([member for member in before if member != person.member], incident, news)
    request.reply(news)


def _add(request: Request, text: str) -> None:
    turn, incident = request.turn, request.incident
    _require_po(request, "sign in a walk-in")
    fields, rest = long_options(replace(request, text=text), (*registration.LONGEST, "org"))
    phone = _PHONE.search(rest)
    name, marks = (rest[: phone.start()], rest[phone.end() :]) if phone else rest.partition(",")[::2]
    said = {"name": name.strip(" ,"), "phone": phone[0] if phone else "", "marks": marks}
    registrant = registration.read(
        said | {"organisation": fields.get("org", "")} | fields, turn.conference.region, strict=False
    )
    if same := [
        m
        for m in turn.roster.matching(registrant.name)
        if fold(m.name) == fold(registrant.name) and registrant.phone in ("", m.phone)
    ]:
        raise Refused(
            f"{same[0]} is on the roster. To record that they are here: /callout onscene for {same[0]}."
        )
    number = registration.enter(incident.scene, registrant)
    registrant = incident.scene.registrants[number]
    registration.admit(turn, incident, registrant)
    lacks = f"No emergency contact yet: /callout base card W{number} contact=NAME AND PHONE." * (
        not registrant.contact
    )
    request.reply(sentences(f"Signed in: {registration.describe(number, registrant)}.", lacks))


def _walk_ins(request: Request, text: str) -> list[int]:
    numbers = []
    for name in filter(fold, re.split(r"[,;]|\band\b|\s(?=[wW]\d)", text)):
        found = [
            p for p in people.matching(request.turn, request.incident, name, everyone=True) if not p.member
        ]
        person = found[0] if len(found) == 1 else people.named(request.turn, request.incident, name.strip())
        if person.member:
            raise Refused(
                f"{person} is a member, so use /callout onscene for {person}, or homeward for {person}."
            )
        numbers.append(int(person.key[1:]))
    if not numbers:
        raise Refused("Name the walk-ins, or say all. /callout base lists them.")
    return list(dict.fromkeys(numbers))


def _admit(request: Request, text: str) -> None:
    scene = request.incident.scene
    _require_po(request, "admit a walk-in")
    numbers = list(registration.waiting(scene)) if fold(text) == "all" else _walk_ins(request, text)
    for number in numbers:
        registration.admit(request.turn, request.incident, scene.registrants[number])
    names = listed(registration.describe(number, scene.registrants[number]) for number in numbers)
    request.reply(f"Admitted: {names}." if numbers else "Nobody is waiting.")


def _sign_out(request: Request, text: str) -> None:
    turn, incident, scene = request.turn, request.incident, request.incident.scene
    if not DISPATCH.allows(turn, request.member, incident):
        _require_po(request, "sign a walk-in out")
    afield = {key for team in scene.teams_in(TeamState.FIELD) for key in team.people}
    here = [
        number
        for number in registration.present(scene) | registration.waiting(scene)
        if f"w{number}" not in afield
    ]
    numbers = here if fold(text) == "all" else _walk_ins(request, text)
    for number in numbers:
        registration.sign_out(turn, incident, number)
    left = [registrant.name for registrant in registration.present(scene).values()]
    request.reply(
        sentences(
            f"Signed out: {listed(scene.registrants[number].name for number in numbers) or 'nobody'}.",
            f"Still signed in: {excerpt(listed(left), 300)}." if left else "No walk-in is left on scene.",
        )
    )


def _sign(request: Request, text: str) -> None:
    _require_po(request, "put up the registration sign")
    url = registration.sign_link(request.turn, request.incident)
    if not url:
        raise Refused(
            "There is no web address for a QR code: the administrator must set CALLOUT_PUBLIC_URL."
            " Sign walk-ins in yourself: /callout base add NAME PHONE."
        )
    request.reply_with_link("Print or show this sign. Walk-ins scan its QR code to register:", url)


def _own_card(request: Request, text: str) -> None:
    _write_card(request, people.person(request.turn, request.incident, people.key_of(request.member)), text)


def _card_for(request: Request, text: str) -> None:
    _require_po(request, "change a searcher's card")
    name = long_options(replace(request, text=text), ("marks", "contact", "notes"))[1]
    _write_card(request, people.named(request.turn, request.incident, name), text.removeprefix(name))


def _write_card(request: Request, person: Person, text: str) -> None:
    fields, marks = long_options(replace(request, text=text), ("marks", "contact", "notes"))
    if not (fields or marks):
        example = "/callout base me gear radio emt contact=Sam Lee 434-555-0100"
        raise Refused(
            f"Give the marks that apply and an emergency contact, like {example}."
            f" The marks are {people.marks_in_words(SearcherMark)}."
        )
    card = request.incident.scene.cards.setdefault(person.member.id, Card()) if person.member else person.card
    if marks or "marks" in fields:
        card.marks = people.read_marks(f"{marks} {fields.get('marks', '')}")
    card.contact, card.notes = fields.get("contact", card.contact), fields.get("notes", card.notes)
    _show_card(request, people.person(request.turn, request.incident, person.key))
