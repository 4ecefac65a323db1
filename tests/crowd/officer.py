"""Someone at a desk. They are slow, but do what the bot asks, and record only what they have found out."""

import re

from bot.model.members import Via
from tests.crowd import cast
from tests.crowd.phone import Phone
from tests.crowd.truth import Where
from tests.crowd.volunteer import ENDINGS, Volunteer

_ALARM = re.compile(r"NOT HEARD FROM|OVERDUE:|INBOUND|STILL ON SCENE|Not closed:|CANNOT PAGE|may be inbound")


class Officer(Phone):
    def __init__(self, stage, name, slow):
        super().__init__(stage, name, slow)
        self.knows_over = set()
        self._ringing, self._seen = set(), set()

    def write(self, text, arrived=None, *, prompt=True):
        super().write(text, arrived, prompt=prompt)

    def command(self, search, words, arrived=None):
        prefix = f"{search.number}-" if search and self.stage.truth.searches[1:] else ""
        self.write(f"{'' if self.via is Via.SMS else '/'}callout {prefix}{words}", arrived)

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

    def _chase(self, search, text):
        for name in cast.MEMBERS:
            if name in text and name not in (cast.AO, *cast.DISPATCHERS, *cast.GDOS.values()):
                self.once(name, self._ring(search, self.stage.people[name]))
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

    def _ring(self, search, person):
        yield self.minutes(2, 20)
        if not (person.has_signal and (cast.writes_on(person.name) or person.where is Where.HOME)):
            # Someone with only a pager is reached on their driver's phone.
            person_with_phone = person.car.driver if person.where is not Where.HOME else person
            if not person_with_phone.has_signal:
                return
        self.pass_the_word(person)
        if person.where is not Where.HOME:
            self.command(person.search, f"{person.where} for {person.name}")
        elif person.about_to_go and person.search.number == search.number:
            self.command(search, f"notyet for {person.name}")
        else:
            self.command(search, f"home for {person.name}")
