"""Walk-ins: they register, the PO admits them, and they sign out. They gain no other rights."""

from collections.abc import Mapping
from datetime import timedelta

from bot.model.deadlines import Deadline, Due
from bot.model.incident import Incident
from bot.model.log import Kind
from bot.model.messages import Button
from bot.model.phones import read_phone
from bot.model.phrases import counted, excerpt, fold, lines, listed
from bot.model.refusal import Refused
from bot.model.scene import Officer, Registrant, Scene, Stay, TeamState
from bot.protocol.core import web_links
from bot.protocol.core.turn import Turn
from bot.protocol.scene import officers, people

LONGEST = {"name": 60, "phone": 30, "contact": 120, "organisation": 60, "notes": 200, "marks": 120}
SIGN_LASTS = timedelta(days=14)
MOST_WAITING = 150
MOST_REGISTRANTS = 1000
_SHOWN = 8


def sign_link(turn: Turn, incident: Incident) -> str:
    """The page with the QR code, or "" where the installation has no public URL."""
    url = web_links.make(turn, "join", incident, None, SIGN_LASTS)
    return url and f"{url}/sign"


def faults(fields: Mapping[str, str], region: str, *, strict: bool) -> dict[str, str]:
    """What is wrong, by field. The PO, unlike the public page, may leave things out."""
    found = {}
    name, phone = fields.get("name", ""), fields.get("phone", "")
    if not any(character.isalpha() for character in fold(name)):
        found["name"] = "Give the first and last name."
    if (phone or strict) and not read_phone(phone, region):
        found["phone"] = "Give the phone number with its area code, like 434-555-0100."
    if strict and sum(character.isdigit() for character in fields.get("contact", "")) < 7:
        found["contact"] = "Give a name and a phone number for us to call in an emergency."
    for key, most in LONGEST.items():
        if len(fields.get(key, "")) > most:
            found[key] = f"Keep the {key} to {most} characters."
    return found


def read(fields: Mapping[str, str], region: str, *, strict: bool) -> Registrant:
    if wrong := faults(fields, region, strict=strict):
        raise Refused(f"The walk-in was not registered. {' '.join(wrong.values())}")
    said = {key: " ".join(fields.get(key, "").split()) for key in LONGEST}
    return Registrant(
        name=said["name"],
        phone=read_phone(said["phone"], region) or "",
        organisation=said["organisation"],
        contact=said["contact"],
        notes=said["notes"],
        marks=people.read_marks(said["marks"]),
    )


def waiting(scene: Scene) -> dict[int, Registrant]:
    return {number: registrant for number, registrant in scene.registrants.items() if registrant.waiting}


def present(scene: Scene) -> dict[int, Registrant]:
    return {number: registrant for number, registrant in scene.registrants.items() if registrant.present}


def full(scene: Scene) -> bool:
    return len(waiting(scene)) >= MOST_WAITING or len(scene.registrants) >= MOST_REGISTRANTS


def enter(scene: Scene, registrant: Registrant) -> int:
    """Store a walk-in and return their number. One who has registered before keeps theirs."""
    for number, known in scene.registrants.items():
        if (fold(known.name), known.phone) == (fold(registrant.name), registrant.phone):
            # A public page must not change the card of someone who has been admitted.
            if not known.stays:
                registrant.waiting, registrant.announced = known.waiting, known.announced
                scene.registrants[number] = registrant
            return number
    if len(scene.registrants) >= MOST_REGISTRANTS:
        raise Refused(
            f"An incident holds up to {MOST_REGISTRANTS:,} walk-ins, so this one was not registered."
        )
    scene.registrants[len(scene.registrants) + 1] = registrant
    return len(scene.registrants)


def register(turn: Turn, incident: Incident, registrant: Registrant) -> None:
    if full(incident.scene):
        raise Refused("A walk-in was not registered: too many are waiting for the PO.")
    registrant = incident.scene.registrants[enter(incident.scene, registrant)]
    if registrant.present or registrant.waiting:
        return
    registrant.waiting, registrant.announced = turn.now, False
    turn.log(incident, Kind.NOTE, f"Walk-in {registrant.name} has registered")
    if Deadline(incident.id, Due.WALK_INS) not in turn.world.deadlines:
        announce(turn, incident, "")


def announce(turn: Turn, incident: Incident, key: str) -> None:
    """Tell the PO of the new walk-ins in one message, so that a busload does not become dozens."""
    queue = waiting(incident.scene)
    new = {number: registrant for number, registrant in queue.items() if not registrant.announced}
    if not new:
        return
    for registrant in new.values():
        registrant.announced = True
    shown = list(new.items())[:_SHOWN]
    text = lines(
        f"PO: {counted(len(queue), 'walk-in waits', 'walk-ins wait')} to be admitted. See them first.",
        *(f"- {describe(number, registrant)}" for number, registrant in shown),
        "The rest are in /callout base." if len(queue) > len(shown) else "",
    )
    buttons = [admit_button(number, registrant) for number, registrant in shown]
    turn.tell(officers.holding(turn, incident, Officer.PO), incident, text, *buttons)
    turn.set_deadline(incident, Due.WALK_INS, "", turn.now + turn.conference.times.walk_in_gap)


def describe(number: int, registrant: Registrant) -> str:
    facts = "; ".join(filter(None, (registrant.organisation, people.marks_in_words(registrant.marks))))
    return f"W{number} {registrant.name}" + (f" ({facts})" if facts else "")


def admit_button(number: int, registrant: Registrant) -> Button:
    return Button(f"Admit {excerpt(registrant.name, 24)}", f"base admit W{number}")


def admit(turn: Turn, incident: Incident, registrant: Registrant) -> None:
    if registrant.present:
        raise Refused(
            f"{registrant.name} is signed in already, since {turn.clock(registrant.stays[-1].since)}."
        )
    registrant.waiting = None
    registrant.stays.append(Stay(since=turn.now))
    turn.log(incident, Kind.MOVEMENT, f"Walk-in {registrant.name} is admitted to base")


def sign_out(turn: Turn, incident: Incident, number: int) -> None:
    """Sign a walk-in out, or turn away one who is waiting."""
    scene, registrant = incident.scene, incident.scene.registrants[number]
    team = scene.team_of(f"w{number}")
    if team and team.state is TeamState.FIELD:
        task = scene.last_task(team).number
        raise Refused(
            f"{registrant.name} is in the field with {team}, so nobody was signed out."
            f" If they came back early: /callout task {task} drop W{number}."
        )
    if not (registrant.present or registrant.waiting):
        raise Refused(f"{registrant.name} is not signed in.")
    turn.log(
        incident,
        Kind.MOVEMENT,
        f"Walk-in {registrant.name} {'has signed out' if registrant.present else 'was not admitted'}",
    )
    if registrant.present:
        registrant.stays[-1].until = turn.now
    registrant.waiting = None


def unaccounted(turn: Turn, incident: Incident) -> list[str]:
    def names(registrants: dict[int, Registrant]) -> str:
        return listed(people.person(turn, incident, f"w{number}").with_phone for number in registrants)

    here, queue = present(incident.scene), waiting(incident.scene)
    found = [f"Walk-ins not signed out: {names(here)}."] if here else []
    found += [f"Registered and never admitted: {names(queue)}."] if queue else []
    return [*found, "The PO or dispatch signs them out: /callout base out NAME, or all."] if found else []
