"""Someone who may go on a search. They say only what is true, but late, loosely or not at all."""

import re
from dataclasses import replace

from bot.model.members import Via
from tests.crowd import cast, phrases
from tests.crowd.car import Car
from tests.crowd.phone import Phone
from tests.crowd.plan import Way
from tests.crowd.style import Style
from tests.crowd.truth import ROAD, CallForHelp, Stay, Where

ENDINGS = ("441", "442", "443", "444", "445", "888")
_ASKS_WHERE = re.compile(
    r"Have you left|Check in, please|You are overdue|Are you still on scene|Where are you\?|Tell me which"
    r"|If you are at home|turn around\b|Are they in your car",
    re.IGNORECASE,
)
_WORDS = {
    Where.ENROUTE: phrases.LEFT,
    Where.ONSCENE: phrases.ARRIVED,
    Where.HOMEWARD: phrases.HOMEWARD,
    Where.HOME: phrases.HOME,
}


class Volunteer(Phone):
    def __init__(self, stage, part, group):
        super().__init__(stage, part.name, part.slow)
        self.part, self.group = part, group
        self.style = Style(self.name, self.random)
        self.car = None
        # The search that they mean to go on, or are on.
        self.search = None
        self.knows_over = set()
        self.commands = set()
        # As an IC, they have written of a find that the bot has not yet sent.
        self.has_a_find = False
        self._decided = set()
        # The riders whom they have taken home on this journey.
        self._dropped = ""
        if Via.SMS in cast.writes_on(self.name) and part.name not in cast.ICS and self.chance(0.3):
            self.via = Via.SMS
        stage.truth.stays[self.name] = [Stay(0, Where.HOME)]
        stage.truth.groups[self.name] = group

    @property
    def where(self):
        return self.car.where if self.car else Where.HOME

    @property
    def about_to_go(self):
        return (
            bool(self.search) and self.search not in self.knows_over and not (self.car and self.car.has_left)
        )

    @property
    def free(self):
        return self.where is Where.HOME and not self.about_to_go

    def way(self, search):
        return self.part.ways[search.index]

    def join(self, search):
        self.search, self.car, self._dropped = search, None, ""
        self._decided.add(search)
        # Whoever answers today's callout is not still waiting to leave for yesterday's.
        self.knows_over |= {s for s in self.stage.truth.searches if s.ended < search.opened}

    def promise(self, search):
        self.stage.truth.promises.setdefault((self.name, search), self.stage.now)

    def learn_it_is_over(self, search):
        self.knows_over.add(search)
        if self.car:
            self.car.turn_if_told()

    def pick(self, options, **blanks):
        """One of these phrases, as they would type it."""
        minutes = max(round(self.car.minutes_left), 1) if self.where in ROAD else self.part.drive
        there = self.stage.clock(self.stage.now + minutes * 60)
        clock = self.random.choice((f"{there:%H%M}", f"{there:%H:%M}", f"{there.hour % 12 or 12}:{there:%M}"))
        return self.style.typed(self.random.choice(options).format(minutes=minutes, clock=clock, **blanks))

    def _tell(self, search, words, arrived=None, **how):
        if arrived:
            self.stage.reports.add(words)
        numbered = self.stage.plan.two_at_once and search and words[0] != "/" and self.chance(0.6)
        words = f"{search.number}-{words}" if numbered else words
        self.write(words, arrived, **how)
        if self.chance(0.04):
            self.write(words, arrived)

    def weigh(self, message, guess):
        if not self.chance(self.part.answers):
            return
        yield self.minutes(5, 45) if self.chance(0.15) else 0
        search, right = self.search, self._is_true(guess)
        if right and guess.meaning in ("yes", "enroute", "onscene", "homeward"):
            going = [self, *(self.stage.people[name] for name in guess.members)]
            self.answer_guess(message, right, lambda: [person.promise(search) for person in going])
            return
        self.answer_guess(message, right)
        if not right and (self.about_to_go or self.where is not Where.HOME) and self.chance(0.7):
            yield self.minutes(0.2, 2)
            self._say_again()

    def _is_true(self, guess):
        aboard = [person.name for person in self.car.people] if self.car else [self.name]
        if guess.meaning == "find":
            return self.has_a_find
        if guess.meaning in list(Where) and (others := set(guess.members) - set(aboard)):
            return all(self.stage.people[name].where == guess.meaning == self.where for name in others)
        return {
            "yes": self.about_to_go or self.where is Where.ENROUTE,
            "notyet": self.about_to_go,
            "no": self.free,
            "time": self.about_to_go or self.where in ROAD,
            "checkin": self.where in ROAD and not self.car.broken_down,
        }.get(guess.meaning, guess.meaning == self.where)

    def _say_again(self):
        """Say in the bot's own word what it did not understand."""
        search = self.search
        if self.about_to_go or self.where is not Where.HOME:
            self._tell(search, "yes" if self.about_to_go else str(self.where), lambda: self.promise(search))

    def read(self, message):
        search, text = self.stage.search_of(message), message.text
        if "Which incident is that for" in text:
            if self.search and self.chance(self.part.answers):
                self.write(str(self.search.number))
        elif "Which status?" in text:
            if self.has_a_find and self.chance(self.part.answers):
                self.write(self.search.call.ending.removeprefix("find "))
        elif "Teams keep coming until you send" in text:
            self.write(f"/callout {search.number}-444")
        elif search is None:
            return
        elif "You are the IC" in text:
            self.commands.add(search)
        elif message.code in ("333", "102"):
            yield from self._answer_callout(message, search)
        elif text.startswith("GO:"):
            yield from self._go(search)
        else:
            if message.code in ENDINGS or re.search("TURN AROUND|Do not leave|Stay where you are", text):
                self.learn_it_is_over(search)
            if _ASKS_WHERE.search(text) and not text.startswith("Recorded"):
                self._answer(message, search)
            elif "Can you go?" in text and search is self.search and self.chance(self.part.answers):
                self._say_again()
            else:
                self._put_right(text)

    def _answer_callout(self, message, search):
        way = self.way(search)
        if search in self._decided or search in self.knows_over or way in (Way.IGNORES, Way.COUNTED):
            return
        self._decided.add(search)
        if way is Way.DECLINES or not self.free:
            if self.free:
                self._tell(search, self.button(message, "avail no") or self.pick(phrases.NO))
            return
        if self.name in cast.ICS:
            self.join(search)
            self.write(f"/callout {search.number}-take ic", lambda: self.promise(search))
            return
        if self.chance(0.1):
            self._tell(search, self.pick(phrases.NO + phrases.MAYBE))
            yield self.minutes(1, 15)
            if not self.free:
                return
        self.join(search)
        # Some riders arrange it with their driver alone.
        if way is not Way.RIDES or self.chance(0.7):
            words = (self.chance(0.4) and self.button(message, "avail yes")) or self.pick(phrases.YES)
            self._tell(search, words, lambda: self.promise(search))
        if way is Way.DROPS_OUT:
            yield self.minutes(5, 60)
            self.knows_over.add(search)
            if self.chance(self.part.reports):
                self._tell(search, self.pick(phrases.DROPS_OUT))
        elif way is Way.DRIVES and self.chance(0.08):
            yield self.minutes(5, 15)
            if self.about_to_go and self.search is search and self.has_signal:
                self._set_out(search, early=True)

    def _go(self, search):
        if self.way(search) is Way.DRIVES:
            yield self.minutes(2, 35)
            if self.about_to_go and self.search is search:
                self._set_out(search)

    def _set_out(self, search, *, early=False):
        riders = [
            other
            for other in self.stage.people.values()
            if isinstance(other, Volunteer)
            and other.group == self.group
            and other.way(search) is Way.RIDES
            and search not in other.knows_over
            and (
                (other.search is search and other.about_to_go) or (other.free and other.search is not search)
            )
        ][:2]
        if self.part.guest:
            guest = replace(self.part, name=self.part.guest, ways=(Way.IGNORES,) * len(self.part.ways))
            riders.append(self.stage.people.get(guest.name) or Volunteer(self.stage, guest, self.group))
        for rider in riders:
            rider.join(search)
            rider.asleep_until = 0
        self.stage.truth.tally["riders"] += len(riders)
        Car(self.stage, search, [self, *riders]).set_out()
        if early or self.chance(self.part.reports):
            self._report(prompt=early, everyone=early)
        else:
            self.stage.truth.tally["silent drivers"] += 1

    def moved(self, *, turned):
        """The car has set out, arrived, turned or left."""
        drives = self.car.driver is self and not self.car.counted_by
        answered_elsewhere = turned or (drives and self.where is Where.ENROUTE)
        if not answered_elsewhere and self.chance(self.part.reports * (1 if drives else 0.15)):
            self._report()
        if self.where is Where.HOME and self.chance(0.2):
            self.asleep_until = self.stage.now + self.minutes(60, 400) * 60

    def dropped_off(self, riders):
        self._dropped = " and ".join(rider.name.split()[0] for rider in riders)
        if self.chance(self.part.reports * 0.5):
            self._tell(self.search, self.pick(phrases.DROPPED_OFF, names=self._dropped))

    def _report(self, *, everyone=False, **how):
        """Say where they are, and perhaps who is with them."""
        search, where = self.search, self.where
        if not (self.car and self.car.has_left):
            self._tell(search, self.pick(phrases.NOT_LEFT[2:] if self.about_to_go else phrases.STAYED))
            return
        if where is Where.HOME and self._dropped and self.chance(0.6):
            self._tell(search, self.pick(phrases.DROPPED_OFF_AND_HOME, names=self._dropped))
            return
        others = [person for person in self.car.people if person is not self]
        options = {Where.ENROUTE: phrases.LEFT_WITH, Where.HOMEWARD: phrases.HOMEWARD_WITH}.get(where)
        if options and self is not self.car.driver:
            first = where is Where.ENROUTE and not self.car.reported
            said = [words for words in options if words not in phrases.ONLY_A_DRIVER_SAYS]
            options = phrases.RIDING_WITH if first else said
        named = (
            others if options and (everyone or self.chance(0.7 if where is Where.ENROUTE else 0.3)) else []
        )
        names = " and ".join(person.name.split()[0] for person in named)

        car = self.car

        def arrived():
            car.reported |= self is car.driver
            for person in (self, *named):
                person.promise(search)

        self._tell(search, self.pick(options if named else _WORDS[where], names=names), arrived, **how)

    def _answer(self, message, search):
        text, where = message.text, self.where
        if not self.chance(self.part.answers):
            return
        bare = self.chance(0.6) and (search is self.search or where is Where.HOME)
        if (
            bare
            and "Have you left" in text
            and where in (Where.HOME, Where.ENROUTE)
            and self.search is search
        ):
            if where is Where.ENROUTE or self.about_to_go:
                self.write("Y" if where is Where.ENROUTE else self.random.choice(("N", "no", "not yet")))
                return
        elif "Check in, please" in text and where in (Where.ENROUTE, Where.HOMEWARD):
            if self.car.broken_down:
                self.write("N", lambda: self.called(""))
                return
            if bare:
                self.write(self.pick(phrases.ALL_WELL))
                return
        elif bare and message.code in ENDINGS and where in (Where.HOME, Where.HOMEWARD):
            self.write(self.pick(phrases.TURNED) if where is Where.HOMEWARD else "ok")
            return
        elif "Are they in your car" in text and where is Where.HOMEWARD:
            asked = [name for name in cast.MEMBERS if name in text]
            aboard = [name for name in asked if self.stage.people[name] in self.car.people]
            self.write("Y" if aboard == asked else "N")
            return
        self._report()

    def _put_right(self, text):
        """Correct the bot when it shows that it has them, or their car, in the wrong place."""
        told = re.search(r"has reported you (en route|on scene|homeward|home)\b", text)
        echo = re.search(r"Recorded\. ([^:]+): homeward", text)
        if not self.chance(self.part.answers):
            return
        if told and told[1].replace(" ", "") != self.where:
            self._report()
        elif echo and self.where is Where.HOMEWARD:
            aboard = [person.name for person in self.car.people]
            if absent := [name for name in cast.MEMBERS if name in echo[1] and name not in aboard]:
                self.write(f"homeward without {' and '.join(absent)}" if aboard[1:] else "homeward alone")

    def called(self, words):
        self.stage.truth.calls_for_help.append(CallForHelp(self.stage.now, self.name, words))
