"""Walk-ins: they register, the PO admits them, and they sign out. They gain no other rights."""

from collections.abc import Mapping
from datetime import timedelta

from bot.protocol import links
from bot.protocol.incident import Incident
from bot.protocol.messages import Button
from bot.protocol.phones import read_phone
from bot.protocol.phrases import counted, excerpt, fold, lines, listed
from bot.protocol.records import Kind
from bot.protocol.refusal import Refused
from bot.protocol.scene import officers, people
from bot.protocol.scene.state import Helper, Officer, Scene, Stay, TeamState
from bot.protocol.turn import Turn
from bot.protocol.world import Deadline

LONGEST = {"name": 60, "phone": 30, "contact": 120, "organisation": 60, "notes": 200, "marks": 120}
SIGN_LASTS = timedelta(days=14)
MOST_WAITING = 150
MOST_HELPERS = 1000
_SHOWN = 8


def sign_link(turn: Turn, incident: Incident) -> str:
    """The page with the QR code, or "" where the installation has no public URL."""
    url = links.make(turn, "join", incident, None, SIGN_LASTS)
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


def read(fields: Mapping[str, str], region: str, *, strict: bool) -> Helper:
    if wrong := faults(fields, region, strict=strict):
        raise Refused(f"The walk-in was not registered. {' '.join(wrong.values())}")
    said = {key: " ".join(fields.get(key, "").split()) for key in LONGEST}
    return Helper(
        name=said["name"],
        phone=read_phone(said["phone"], region) or "",
        organisation=said["organisation"],
        contact=said["contact"],
        notes=said["notes"],
        marks=people.read_marks(said["marks"]),
    )


def waiting(scene: Scene) -> dict[int, Helper]:
    return {number: helper for number, helper in scene.helpers.items() if helper.waiting}


def present(scene: Scene) -> dict[int, Helper]:
    return {number: helper for number, helper in scene.helpers.items() if helper.present}


def full(scene: Scene) -> bool:
    return len(waiting(scene)) >= MOST_WAITING or len(scene.helpers) >= MOST_HELPERS


def enter(scene: Scene, helper: Helper) -> int:
    """Somebody who registers twice, or comes back next day, keeps their number."""
    for number, known in scene.helpers.items():
        if (fold(known.name), known.phone) == (fold(helper.name), helper.phone):
            # A public page must not change the card of someone who has been admitted.
            if not known.stays:
                helper.waiting, helper.announced = known.waiting, known.announced
                scene.helpers[number] = helper
            return number
    if len(scene.helpers) >= MOST_HELPERS:
        raise Refused(f"An incident holds up to {MOST_HELPERS:,} walk-ins, so this one was not registered.")
    scene.helpers[len(scene.helpers) + 1] = helper
    return len(scene.helpers)


def register(turn: Turn, incident: Incident, helper: Helper) -> None:
    if full(incident.scene):
        raise Refused("A walk-in was not registered: too many are waiting for the PO.")
    helper = incident.scene.helpers[enter(incident.scene, helper)]
    if helper.present or helper.waiting:
        return
    helper.waiting, helper.announced = turn.now, False
    turn.log(incident, Kind.NOTE, f"Walk-in {helper.name} has registered")
    if Deadline(incident.id, "walk_ins") not in turn.world.deadlines:
        announce(turn, incident, "")


def announce(turn: Turn, incident: Incident, key: str) -> None:
    """A busload becomes a few messages."""
    queue = waiting(incident.scene)
    new = {number: helper for number, helper in queue.items() if not helper.announced}
    if not new:
        return
    for helper in new.values():
        helper.announced = True
    shown = list(new.items())[:_SHOWN]
    text = lines(
        f"PO: {counted(len(queue), 'walk-in waits', 'walk-ins wait')} to be admitted. See them first.",
        *(f"- {describe(number, helper)}" for number, helper in shown),
        "The rest are in /callout base." if len(queue) > len(shown) else "",
    )
    buttons = [admit_button(number, helper) for number, helper in shown]
    turn.tell(officers.holding(turn, incident, Officer.PO), incident, text, *buttons)
    turn.set_deadline(incident, "walk_ins", "", turn.now + turn.conference.times.walk_in_gap)


def describe(number: int, helper: Helper) -> str:
    facts = "; ".join(filter(None, (helper.organisation, people.marks_in_words(helper.marks))))
    return f"W{number} {helper.name}" + (f" ({facts})" if facts else "")


def admit_button(number: int, helper: Helper) -> Button:
    return Button(f"Admit {excerpt(helper.name, 24)}", f"base admit W{number}")


def admit(turn: Turn, incident: Incident, helper: Helper) -> None:
    if helper.present:
        raise Refused(f"{helper.name} is signed in already, since {turn.clock(helper.stays[-1].since)}.")
    helper.waiting = None
    helper.stays.append(Stay(since=turn.now))
    turn.log(incident, Kind.MOVEMENT, f"Walk-in {helper.name} is admitted to base")


def sign_out(turn: Turn, incident: Incident, number: int) -> None:
    """Also turns away somebody who is waiting."""
    scene, helper = incident.scene, incident.scene.helpers[number]
    team = scene.team_of(f"w{number}")
    if team and team.state is TeamState.FIELD:
        task = scene.last_task(team).number
        raise Refused(
            f"{helper.name} is in the field with {team}, so nobody was signed out."
            f" If they came back early: /callout task {task} drop W{number}."
        )
    if not (helper.present or helper.waiting):
        raise Refused(f"{helper.name} is not signed in.")
    turn.log(
        incident,
        Kind.MOVEMENT,
        f"Walk-in {helper.name} {'has signed out' if helper.present else 'was not admitted'}",
    )
    if helper.present:
        helper.stays[-1].until = turn.now
    helper.waiting = None


def unaccounted(turn: Turn, incident: Incident) -> list[str]:
    def names(helpers: dict[int, Helper]) -> str:
        return listed(people.person(turn, incident, f"w{number}").with_phone for number in helpers)

    here, queue = present(incident.scene), waiting(incident.scene)
    found = [f"Walk-ins not signed out: {names(here)}."] if here else []
    found += [f"Registered and never admitted: {names(queue)}."] if queue else []
    return [*found, "The PO or dispatch signs them out: /callout base out NAME, or all."] if found else []
