"""Works out who is in a car from a report of movement."""

import re
from collections import Counter
from collections.abc import Iterator

from bot.handlers.core import party_words as vocabulary
from bot.handlers.core.name_lists import UNNAMED, People, Wording
from bot.model.conference import Duty
from bot.model.incident import OUT, ROAD, Car, Place
from bot.model.members import Member
from bot.model.phrases import excerpt, fold, sentences
from bot.model.refusal import Refused
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.travel.riders import Party

_DESK_DUTIES = {Duty.AO, Duty.ACA, Duty.DS, Duty.CDO, Duty.GDO}
_COUNT = "|".join(vocabulary.NUMBERS)
_HEAD_COUNT = re.compile(
    rf"\b({_COUNT}) (?:of us|(?:(?:people|pax|total) )?(?:in (?:the|my|our) (?:car|truck|van)|aboard"
    rf"|on board)|(?:people |pax )?total)\b|\b(?:party|car|carload|group|total) of ({_COUNT})\b"
    rf"|\bwe(?: are|'re) ({_COUNT})(?= [,.]|$)"
)


class CarParty:
    """One reading of one report. `read` may be called once."""

    def __init__(self, turn: Turn, sender: Member, text: str, *, setting_out: bool) -> None:
        self._turn, self._sender, self._setting_out = turn, sender, setting_out
        self._wording = Wording(turn.roster, sender, text)
        self._party = Party(sender)
        self._described: list[str] = []
        self._doubts: list[str] = []

    def read(self, bare: str) -> tuple[Party, list[str]]:
        party, wording = self._party, self._wording
        at = self._read_opening(bare)
        mentioned: list[Member] = []
        while at < len(wording.words):
            end = self._read_cued(at) or self._read_subjects(at)
            if not end:
                found, end = wording.name_at(at)
                if len(found) == 1 and self._is_in_another_car(at, end):
                    party.in_other_cars += found
                elif not self._is_elsewhere(at, end):
                    mentioned += found
            at = max(end, at + 1)
        party.riders = [rider for rider in dict.fromkeys(party.riders) if rider != party.lead]
        self._count_guests()
        # From a rider this parts them from the car. From its driver it says nothing of the riders.
        car = self._car()
        if car and party.lead.id in car.members[1:] and vocabulary.OWN_CAR.search(" ".join(wording.words)):
            party.alone = True
        party.alone |= bool(vocabulary.ONLY_ME.search(" ".join(wording.words)))
        party.riders += self._rest_of_the_car(car) if car and car.place in ROAD else []
        party.alone = party.alone and not (party.riders or party.guests)
        for member in mentioned:
            if member not in (party.lead, self._sender, *party.riders, *party.without):
                self._ask_about(member)
        self._read_others_in_the_car()
        party.may_be_driven = bool(
            (party.riders or party.in_doubt) and vocabulary.MAY_BE_DRIVEN.search(" ".join(wording.words))
        )
        return party, list(dict.fromkeys(self._doubts))

    def _rest_of_the_car(self, car: Car) -> list[Member]:
        """Those whom "both home" or "all home" speaks for, if those are its only words."""
        whole = vocabulary.WHOLE_CAR.fullmatch(" ".join(w for w in self._wording.words if w[0].isalnum()))
        if not whole or ("both" in whole[0] and len(car.members) + len(car.guests) != 2):
            return []
        responders = [i.responders for i in self._turn.world.out_on(self._party.lead.id)]
        together = [
            key for key in car.members if not any(key in r and r[key].maybe_apart for r in responders)
        ]
        return [member for member in self._turn.members(together) if member != self._party.lead]

    def travellers(self) -> list[Member]:
        named = ((at, *self._wording.name_at(at)) for at in range(len(self._wording.words)))
        return [
            found[0]
            for at, found, end in named
            if len(found) == 1 and (self._is_in_another_car(at, end) or not self._is_elsewhere(at, end))
        ]

    def _read_others_in_the_car(self) -> None:
        """Notes those of the lead's car whom the words name, but do not seat: "Petra is staying"."""
        party, wording, car = self._party, self._wording, self._car()
        others = [m for m in self._turn.members(car.members if car else ()) if m != party.lead]
        for at in range(len(wording.words)):
            for member in wording.name_at(at)[0]:
                if member in others and member not in (*party.riders, *party.without):
                    stays = vocabulary.STAYS.match(wording.after(wording.people_at(at, subjects=True).end))
                    (party.without if stays else party.in_doubt).append(member)

    def _read_opening(self, bare: str) -> int:
        """Reads a leading `for`, or a leading name that `bare` explains. Returns the position after it."""
        wording = self._wording
        if wording.word(0) == "for":
            return self._read_for(1)
        found, end = wording.name_at(0)
        if not found or wording.word(end) == "'s" or vocabulary.WITH_ME.match(wording.after(end)):
            return 0
        if (car := self._car()) and found[0].id in car.members and vocabulary.STAYS.match(wording.after(end)):
            return 0
        if bare == "for":
            return self._read_for(0)
        people = wording.people_at(0)
        if self._is_elsewhere(0, people.end):
            return 0
        self._seat(people, certain=False)
        return people.end

    def _read_for(self, at: int) -> int:
        wording, party = self._wording, self._party
        first = wording.name_at(at, cued=True)
        if not first[0] and self._is_own_purpose(at):
            return at
        people = wording.people_at(at, subjects=True)
        if len(first[0]) == 1 and wording.word(first[1]) != "'s":
            party.lead = first[0][0]
            party.riders += [*people.members, *[self._sender] * people.has_sender]
            people.members = []
        elif wording.word(at) not in vocabulary.SELF:
            # A report for somebody else must never be recorded as the sender's own.
            name = people.unknown[0] if people.unknown else " ".join(wording.written[at : at + 3])
            raise Refused(
                sentences(
                    self._why_unknown(name) or f"I cannot tell who '{excerpt(name, 40)}' is.",
                    "Nothing was recorded. Write for NAME, or for GROUP for people whom a group counted"
                    " but did not name.",
                )
            )
        self._seat(people, certain=True)
        return max(people.end, first[1])

    def _is_own_purpose(self, at: int) -> bool:
        """Whether `for` leads to a place or a time, and not to a person."""
        after = self._wording.after(at)
        if purpose := vocabulary.OWN_PURPOSE.match(after):
            return not re.match(r" (?:team|crew|group|staff|people|folks|'s)\b", after[purpose.end() :])
        said = fold(after).removeprefix("the ").split()
        # A title's first part is who is missing, and the rest is where.
        titles = (incident.title for incident in self._turn.world.open_incidents)
        places = (fold(part).split()[:2] for title in titles for part in title.split(",")[1:])
        return any(place and said[: len(place)] == place for place in places)

    def _read_cued(self, at: int) -> int:
        """Reads the list after a cue that ends at this word. Returns the position after it, or 0."""
        wording, party = self._wording, self._party
        word, cue = wording.word(at), wording.before(at + 1)
        if word in ("alone", "solo"):
            party.alone = wording.word(at - 1) != "not"
            return at + 1
        if word == "without":
            people = wording.people_at(at + 1)
            party.without += people.members + [self._sender] * people.has_sender
            return people.end
        if vocabulary.WITH.search(cue):
            people = wording.people_at(at + 1)
            if not vocabulary.NOT_RIDING_WITH.search(cue):
                self._seat(people, certain=True)
            elif re.search(r"\b(?:meet|met|link)", cue) and not self._is_elsewhere(at + 1, people.end):
                return 0
            return people.end
        adding = vocabulary.ADDING.search(cue)
        if not adding and not vocabulary.FETCHING.search(cue):
            return 0
        paired = wording.word(at - 1) in vocabulary.SELF and word in vocabulary.JOINERS
        # People bring things more often than people, so only a capital makes that word a name.
        capital = "".join(wording.written[at + 1 : at + 2]).istitle()
        fetched = capital and (adding or vocabulary.FETCHING_SOMEONE.search(cue))
        strangers = bool(paired or fetched or (adding and word != "bringing"))
        people = wording.people_at(at + 1, strangers=strangers, subjects=paired)
        if vocabulary.NOT_FETCHING.search(cue):
            return people.end
        # "Have Rosa call me" and "getting Rosa's radio" fetch nobody.
        if not (paired or wording.may_end_list(people.end) or adding) or self._is_elsewhere(
            at + 1, people.end
        ):
            return 0
        if not (adding or self._setting_out or vocabulary.WITH_ME.match(wording.after(people.end))):
            self._ask_instead(people)
        self._seat(people, certain=False)
        return people.end

    def _read_subjects(self, at: int) -> int:
        """Reads a list that the words after it put in the car: "Petra's with me", "Jonas and I"."""
        wording = self._wording
        if wording.word(at) in vocabulary.SELF:
            return 0
        starts_clause = not wording.word(at - 1)[:1].isalnum()
        people = wording.people_at(
            at, strangers=starts_clause or wording.written[at].istitle(), subjects=True
        )
        after = wording.after(people.end)
        if (
            not people
            or _HEAD_COUNT.match(wording.after(at))
            or vocabulary.ELSEWHERE_BEFORE.search(wording.before(at))
        ):
            return 0
        if vocabulary.WITH_ME.match(after):
            self._seat(people, certain=True)
        elif people.members and vocabulary.RIDES_WITH.match(after):
            # Theirs is another car, so its riders are not ours.
            cue = next(
                n for n in range(people.end, len(wording.words)) if wording.words[n] in ("with", "w/", "w")
            )
            others = wording.people_at(cue + 1)
            ours = {self._party.lead, *self._party.riders} & {*people.members, *others.members}
            if not (ours or others.has_sender):
                return others.end
            self._seat(people, certain=True)
        elif vocabulary.ABOARD.match(after) or (people.has_sender and self._is_pair(people)):
            if not self._setting_out:
                self._ask_instead(people)
            self._seat(people, certain=False)
        else:
            return 0
        return people.end

    def _is_pair(self, people: People) -> bool:
        """Whether the list ends "and I", unlike "thanks, I will"."""
        return self._wording.word(people.end - 2) in ("and", "&", "+")

    def _is_in_another_car(self, start: int, end: int) -> bool:
        wording = self._wording
        after = wording.after(wording.people_at(start, strangers=False, subjects=True).end)
        on_the_road = vocabulary.FOLLOWS.match(after) or vocabulary.FOLLOWED.search(wording.before(start))
        return bool(on_the_road) and not vocabulary.NOT_YET.search(wording.after(end))

    def _is_elsewhere(self, start: int, end: int) -> bool:
        """Whether the words around a name say plainly that the person is not in this car."""
        wording = self._wording
        if wording.word(start - 1) == "dropping":
            return False
        while start > 1 and wording.word(start - 1) in ("and", "&") and wording.name_at(start - 2)[0]:
            start -= 2
        while wording.word(end) in ("and", "&") and (following := wording.name_at(end + 1))[0]:
            end = following[1]
        return bool(
            vocabulary.ELSEWHERE_BEFORE.search(wording.before(start))
            or vocabulary.ELSEWHERE_AFTER.match(wording.after(end))
        )

    def _seat(self, people: People, *, certain: bool) -> None:
        """Puts people in the car. Unless `certain`, a member who is busy elsewhere is only asked about."""
        for member in people.members:
            if certain or not (self._setting_out and self._is_busy(member)):
                self._party.riders.append(member)
            else:
                self._ask_about(member)
        # A name that is not on the roster is kept as a guest: a report of movement is never refused for it.
        self._party.guests += people.unknown
        self._doubts += [
            sentences(self._why_unknown(name), "Listed as a guest for now.") for name in people.unknown
        ]
        self._described += people.described
        if people.uncounted:
            self._doubts.append(
                "I counted two guests for that. If there are more, send it again with the number."
            )

    def _ask_instead(self, people: People) -> None:
        for member in people.members:
            self._ask_about(member)
        people.members = []

    def _ask_about(self, member: Member) -> None:
        car = self._car()
        if member != self._party.lead and not (car and member.id in car.members):
            self._doubts.append(
                f"{member} is not counted in this car. If they ride in it, send it again with: with {member}."
            )

    def _is_busy(self, member: Member) -> bool:
        """Whether a member holds a desk duty, or is on a scene that the car is not leaving."""
        return any(
            _DESK_DUTIES.intersection(holders.duties_of(incident, member))
            or incident.place_of(member.id) is Place.ONSCENE is not incident.place_of(self._party.lead.id)
            for incident in self._turn.world.open_incidents
        )

    def _car(self) -> Car | None:
        """The car that the lead is already in."""
        cars = (incident.car_of(self._party.lead.id) for incident in self._turn.world.open_incidents)
        return next((car for car in cars if car and car.place in (Place.READY, *OUT)), None)

    def _count_guests(self) -> None:
        """Lists those who were described, then as many more as "4 of us" leaves unexplained."""
        party, car = self._party, self._car()
        party.guests = list(dict.fromkeys([*party.guests, *_labels(self._described)]))
        if not (total := _HEAD_COUNT.search(" ".join(self._wording.words))):
            return
        members = {party.lead.id, *(rider.id for rider in party.riders), *(car.members if car else ())}
        guests = {*party.guests, *(car.guests if car else ())}
        missing = vocabulary.NUMBERS[total[total.lastindex or 0]] - len(members) - len(guests)
        spare = (label for label in _labels([UNNAMED] * (len(guests) + missing)) if label not in guests)
        party.guests += list(spare)[: max(missing, 0)]

    def _why_unknown(self, name: str) -> str:
        try:
            self._turn.roster.named(name)
        except Refused as refusal:
            return str(refusal)
        return ""


def _labels(kinds: list[str]) -> Iterator[str]:
    """A distinct label for each person: "son", "son 2", "guest 1"."""
    seen: Counter[str] = Counter()
    for kind in kinds:
        seen[kind] += 1
        yield f"{kind} {seen[kind]}" if kind == UNNAMED or seen[kind] > 1 else kind
