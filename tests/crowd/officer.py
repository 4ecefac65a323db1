"""Someone at a desk. They are slow, but do what the bot asks, and record only what they have found out."""

import re

from bot.model.members import Via
from tests.crowd import cast, phrases
from tests.crowd.phone import Phone
from tests.crowd.truth import Where
from tests.crowd.volunteer import ENDINGS, Volunteer

_ALARM = re.compile(r"NOT HEARD FROM|OVERDUE:|INBOUND|STILL ON SCENE|Not closed:|CANNOT PAGE|may be inbound")

_UNREAD = re.compile(r'(\w+ \w+) \([\d-]+\)[^"\n]*"(?:\d-)?([^"]*)"')


class Officer(Phone):
    def __init__(self, stage, name, slow):
        super().__init__(stage, name, slow)
        self.knows_over = set()
        self._ringing, self._seen = set(), set()
        # The news that they last gave in plain words: the search, the verb, and whom it was about.
        self._news = None

    def write(self, text, arrived=None, *, prompt=True):
        super().write(text, arrived, prompt=prompt)

    def command(self, search, words, arrived=None):
        prefix = f"{search.number}-" if search and self.stage.truth.searches[1:] else ""
        self.write(f"{'' if self.via is Via.SMS else '/'}callout {prefix}{words}", arrived)

    def record(self, search, verb, whom):
        """Say where a member, or a group's counted team, is."""
        if self.would_chat(whom):
            self._news = (search, verb, whom)
            words = self.random.choice((phrases.TEAM_NEWS if whom in cast.GDOS else phrases.NEWS)[verb])
            self.write(words.format(name=self.random.choice((whom, whom.split()[0]))))
        else:
            self.command(search, f"{verb} for {whom}")

    def would_chat(self, whom):
        """Whether this news goes in plain words, and not as a command."""
        return False

    def weigh(self, message, guess):
        """Accept a guess that is what they said, if that is still so."""
        yield 0
        search, verb, whom = self._news or (None, "", "")
        about = guess.members or guess.groups
        right = (guess.meaning, about) == (verb, [whom]) and verb == self.whereabouts(search, whom)
        named = re.search(r"Incident (\d)", guess.words)
        self.answer_guess(message, right and (not named or int(named[1]) == search.number))

    def whereabouts(self, search, name):
        """The verb that records where someone is."""
        person = self.stage.people[name]
        if not isinstance(person, Volunteer):
            return "home"
        return "notyet" if person.about_to_go and person.search.number == search.number else person.where

    def read(self, message):
        search, text = self.stage.search_of(message), message.text
        if code := re.search(r"Reply (\d{6}) to confirm", text):
            self.write(code[1])
        elif text.startswith("EMERGENCY from"):
            self.write(self.button(message, r"ack sos \d+") or "ack")
        elif "You have the emergency" in text or "Is it over?" in text:
            yield self.minutes(5, 40)
            for button in message.buttons:
                if "allclear" in button.command:
                    self.command(None, button.command[button.command.index("allclear") :])
        elif "needs a person" in text:
            yield self.minutes(0, 12)
            if not (yield from self._follow_up(text)):
                return
            if (
                numbers := {b.command.split()[-1] for b in message.buttons if "seen " in b.command}
                - self._seen
            ):
                self._seen |= numbers
                self.command(None, f"seen {' '.join(sorted(numbers))}")
        elif search:
            if message.code in ENDINGS or re.search(
                "turn them around|tell them to stay|they must not leave", text, re.I
            ):
                self.knows_over.add(search)
            if _ALARM.search(text):
                self._chase(search, text)
            yield from self.attend(message, search)

    def attend(self, message, search):
        """Do what only this desk does. This is a process."""
        raise NotImplementedError

    def _follow_up(self, text):
        """Ring and record those in a report that the bot could not read. False if one is out of reach."""
        reached = True
        for writer, words in _UNREAD.findall(text):
            if words not in self.stage.reports:
                continue
            yield self.minutes(0.5, 3)
            for name in [name for name in cast.MEMBERS if name == writer or name.split()[0] in words]:
                person = self.stage.people[name]
                if not isinstance(person, Volunteer):
                    continue
                if not self._can_reach(person):
                    reached = False
                    continue
                self.pass_the_word(person)
                if person.about_to_go:
                    self.command(person.search, f"avail for {name} yes")
                else:
                    aboard = [one.name for one in person.car.people] if person.car else []
                    guests = [f" with {one}" for one in cast.GUESTS if one in words and one in aboard]
                    self.command(person.search, f"{person.where} for {name}{''.join(guests[:1])}")
        return reached

    def _chase(self, search, text):
        for name in cast.MEMBERS:
            person = self.stage.people[name]
            if isinstance(person, Volunteer):
                if name in text:
                    self.once(name, self._ring(search, person))
            elif re.search(rf"{name} \S+ had GO|may be driving:[^\n]*{name}", text):
                self.once(name, self._ring_a_desk(search, name))
        for group, gdo in cast.GDOS.items():
            if f"from {group}" in text:
                self.stage.people[gdo].asked_by(self, search)

    def once(self, key, process):
        """Start a call, unless the same one is under way."""

        def guarded():
            yield from process
            self._ringing.discard(key)

        if key not in self._ringing:
            self._ringing.add(key)
            self.stage.start(guarded())

    def pass_the_word(self, person: Volunteer):
        person.asleep_until = 0
        for search in self.knows_over:
            person.learn_it_is_over(search)

    def _can_reach(self, person):
        """Someone with only a pager, or no signal, is reached on their driver's phone."""
        if person.where is Where.HOME:
            return person.has_signal
        return (person.has_signal and cast.writes_on(person.name)) or person.car.driver.has_signal

    def _ring(self, search, person):
        yield self.minutes(2, 20)
        if not self._can_reach(person):
            return
        self.pass_the_word(person)
        search = search if person.where is Where.HOME else person.search
        self.record(search, self.whereabouts(search, person.name), person.name)

    def _ring_a_desk(self, search, name):
        """An officer whom the bot takes to be driving has never left home."""
        yield self.minutes(2, 20)
        self.command(search, f"home for {name}")
