"""Who is on scene: members who have reported there, and the walk-ins whom the PO has admitted."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from bot.model.incident import Incident, Place
from bot.model.members import Member
from bot.model.phones import name_and_phone
from bot.model.phrases import excerpt, fold, listed
from bot.model.refusal import Refused, did_you_mean
from bot.model.scene import Card, FieldTeam, Job, PersonKey, SearcherMark
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn

MARK_LABELS = {
    SearcherMark.GEAR: "Minimum personal gear",
    SearcherMark.RADIO: "Field radio",
    SearcherMark.VEHICLE: "Vehicle that may be used",
    SearcherMark.EMT: "EMT",
    SearcherMark.HAM: "Ham radio licence",
    SearcherMark.CLIMBER: "Caver or fifth-class climber",
    SearcherMark.TRAINEE: "SAR trainee, CAP ground team or experienced backpacker",
    SearcherMark.CERTIFIED: "Certified by a SAR conference or the MRA",
}
MARK_WORDS = {
    **{mark.value: mark for mark in SearcherMark},
    **{str(number): mark for number, mark in enumerate(SearcherMark, 1)},
    **dict.fromkeys(("car", "truck", "4wd"), SearcherMark.VEHICLE),
    **dict.fromkeys(("wemt", "aemt", "paramedic"), SearcherMark.EMT),
    **dict.fromkeys(("caver", "cave", "caving", "climbing", "vertical"), SearcherMark.CLIMBER),
    **dict.fromkeys(("cap", "backpacker"), SearcherMark.TRAINEE),
    "mra": SearcherMark.CERTIFIED,
}


@dataclass(frozen=True)
class Person:
    key: PersonKey
    name: str
    phone: str
    # A member's group and training level, or a walk-in's organisation.
    standing: str
    card: Card
    marks: tuple[SearcherMark, ...]
    present: bool
    member: Member | None = None

    def __str__(self) -> str:
        return self.name

    @property
    def with_phone(self) -> str:
        return name_and_phone(self.name, self.phone)


@dataclass(frozen=True)
class SignIn:
    """One stay of one walk-in, for the check-in list."""

    name: str
    phone: str
    organisation: str
    qualifications: str
    signed_in: datetime
    signed_out: datetime | None


def walk_ins(incident: Incident) -> list[SignIn]:
    rows = [
        SignIn(h.name, h.phone, h.organisation, marks_in_words(h.marks), stay.since, stay.until)
        for h in incident.scene.registrants.values()
        for stay in h.stays
    ]
    return sorted(rows, key=lambda row: row.signed_in)


def marks_in_words(marks: Iterable[SearcherMark]) -> str:
    return ", ".join("EMT" if mark is SearcherMark.EMT else mark for mark in marks)


def read_marks(text: str) -> list[SearcherMark]:
    words = [word for word in fold(text).split() if word not in ("and", "with", "none")]
    for word in words:
        if word not in MARK_WORDS and word.removesuffix("s") not in MARK_WORDS:
            raise Refused(
                f"'{excerpt(word, 30)}' is not a mark. The eight are {marks_in_words(SearcherMark)}."
            )
    given = {MARK_WORDS.get(word) or MARK_WORDS[word[:-1]] for word in words}
    return [mark for mark in SearcherMark if mark in given]


def key_of(member: Member) -> PersonKey:
    return f"m{member.id}"


def person(turn: Turn, incident: Incident, key: PersonKey) -> Person:
    number = int(key[1:])
    if key.startswith("w"):
        registrant = incident.scene.registrants[number]
        standing = f"walk-in, {registrant.organisation}" if registrant.organisation else "walk-in"
        return Person(
            key,
            registrant.name,
            registrant.phone,
            standing,
            registrant,
            tuple(registrant.marks),
            registrant.present,
        )
    member = turn.roster[number]
    card = incident.scene.cards.get(number) or Card()
    # The lowest training level is the one that has passed no test yet.
    novice = member.level == turn.conference.training[-1].code
    known = {*card.marks, SearcherMark.TRAINEE if novice else SearcherMark.CERTIFIED}
    skills = fold(" ".join(member.skills)).split()
    known |= {MARK_WORDS[word] for word in skills if word in MARK_WORDS and not word.isdigit()}
    marks = tuple(mark for mark in SearcherMark if mark in known)
    present = incident.place_of(number) is Place.ONSCENE
    return Person(
        key, member.name, member.phone, f"{member.group} {member.level}", card, marks, present, member
    )


def on_scene(turn: Turn, incident: Incident) -> list[Person]:
    keys = [f"m{member_id}" for member_id in incident.at(Place.ONSCENE)]
    keys += [f"w{number}" for number, registrant in incident.scene.registrants.items() if registrant.present]
    return [person(turn, incident, key) for key in keys]


def free(turn: Turn, incident: Incident) -> list[Person]:
    """The people in base who are on no team, and neither in command nor an officer."""
    scene = incident.scene
    staff = (*scene.officers.values(), *(incident.duties.get(duty) for duty in holders.IN_COMMAND))
    busy = {f"m{member_id}" for member_id in staff}
    return [p for p in on_scene(turn, incident) if p.key not in busy and not scene.team_of(p.key)]


def on_team(turn: Turn, incident: Incident, team: FieldTeam) -> list[Person]:
    """The people on a team, leader first."""
    keys = sorted(team.people, key=lambda key: team.people[key] is not Job.LEADER)
    return [person(turn, incident, key) for key in keys]


def members_on(turn: Turn, incident: Incident, team: FieldTeam) -> list[Member]:
    """The roster members on a team. Walk-ins are left out, since they cannot be paged."""
    return [one.member for one in on_team(turn, incident, team) if one.member]


def contact(turn: Turn, incident: Incident, team: FieldTeam) -> list[Member]:
    """The leader or, if the bot cannot reach them, the first on the team whom it can."""
    return [p.member for p in on_team(turn, incident, team) if p.member and turn.routes(p.member)][:1]


def crew_in_words(turn: Turn, incident: Incident, crew: dict[PersonKey, Job]) -> str:
    jobs = sorted(crew.items(), key=lambda pair: list(Job).index(pair[1]))
    return ", ".join(
        f"{person(turn, incident, key)}{'' if job is Job.SEARCHER else f' ({job})'}" for key, job in jobs
    )


def matching(turn: Turn, incident: Incident, words: str, *, everyone: bool = False) -> list[Person]:
    """Everyone a name could mean. Somebody on scene is likelier than their namesake at home."""
    wanted = fold(words)
    keys = [
        f"w{number}"
        for number, registrant in incident.scene.registrants.items()
        for name in [fold(registrant.name)]
        if wanted in (f"w{number}", name, *name.split()[:1], *name.split()[-1:])
    ]
    keys += [key_of(member) for member in turn.roster.matching(words)]
    found = [person(turn, incident, key) for key in keys]
    found = [p for p in found if fold(p.name) == wanted] or found
    return [p for p in found if everyone or p.present or incident.scene.team_of(p.key)] or found


def named(turn: Turn, incident: Incident, words: str, among: Iterable[PersonKey] = ()) -> Person:
    """The one person whom a name means, preferring those in `among`. Refuses if none or several."""
    found, likely = matching(turn, incident, words), set(among)
    found = [p for p in found if p.key in likely] or found
    if len(found) == 1:
        return found[0]
    if found:
        options = listed((f"{p} ({p.standing if p.member else p.key.upper()})" for p in found), "or")
        raise Refused(f"'{words}' could be {options}. Give the full name, or a walk-in's W number.")
    names = [name for p in on_scene(turn, incident) for name in (p.name, p.name.split()[0])]
    hint = did_you_mean(words, names) or " To sign in a walk-in: /callout base add NAME PHONE."
    raise Refused(f"Nobody here is called '{excerpt(words, 40)}', so nothing was done.{hint}")
