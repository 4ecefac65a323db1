"""Someone with a phone: signal, sleep, and the delays between them and the bot."""

import re
from random import Random

from bot.model.members import CHAT, Via
from tests.crowd import cast, guesses, phrases
from tests.crowd.stage import span

_LATE_TEXT = 0.1
_LOST_TEXT = 0.01


class Phone:
    def __init__(self, stage, name, slow):
        self.stage, self.name, self.slow = stage, name, slow
        # Each has their own, so that taking one person away changes the others as little as it can.
        self.random = Random(f"{stage.plan.seed}/{name}")
        self.via = next(iter(cast.writes_on(name)), None)
        self.no_signal_until = self.asleep_until = 0
        self._read = set()
        stage.people[name] = self

    @property
    def has_signal(self):
        return self.stage.now >= self.no_signal_until

    def chance(self, odds):
        return self.random.random() < odds

    def minutes(self, least, most):
        return self.random.uniform(least, most)

    def read(self, message):
        """Act on a message. This is a process."""
        raise NotImplementedError

    def weigh(self, message, guess):
        """Answer the bot's guess at what they meant. This is a process."""
        raise NotImplementedError

    def answer_guess(self, message, right, arrived=None):
        self.stage.truth.tally["guesses refused"] += not right
        pressed = self.chance(0.5) and self.button(message, r"pick \d+ " + ("1" if right else "no"))
        self.write(pressed or self.random.choice(phrases.RIGHT if right else phrases.WRONG), arrived)

    def receive(self, message, page):
        self.stage.start(self._arrive(message, page))

    def _arrive(self, message, page):
        if message.via is Via.VOICE:
            if not (self.has_signal and self.chance(0.5)):
                return
            self.asleep_until = 0
        elif message.via not in CHAT:
            if self.chance(_LOST_TEXT):
                return
            yield self.minutes(1, 20) if self.chance(_LATE_TEXT) else 0.1
        while not self.has_signal or self.stage.now < self.asleep_until:
            yield 3
        yield 0.1 + (0 if message.via is Via.VOICE else self.random.expovariate(1 / self.slow))
        # A page that came by two routes is sometimes answered twice.
        if page not in self._read or self.chance(0.1):
            self._read.add(page)
            if guess := guesses.read(message):
                self.stage.truth.tally["guesses offered"] += 1
                yield from self.weigh(message, guess)
            yield from self.read(message)

    def write(self, text, arrived=None, *, prompt=False):
        """Send words, and call `arrived` when they reach the bot. No carrier delays what is `prompt`."""
        if self.via:
            self.stage.start(self._send(text, self.via, arrived, prompt))

    def _send(self, text, via, arrived, prompt):
        written = self.stage.now
        while not self.has_signal:
            yield self.minutes(1, 3)
        if via is Via.SMS and not prompt and self.chance(_LATE_TEXT):
            yield self.minutes(1, 25)
        late = self.stage.now - written
        self.stage.truth.tally["late messages"] += late > 0
        how = f"{via}, sent {span(late)} ago" if late else via
        self.stage.say(f"{self.name.split()[0]} ({how}): {text}")
        if arrived:
            arrived()

    def button(self, message, command):
        """What pressing a message's button would say, if it came in chat and has that button."""
        pressable = message.buttons if message.via in CHAT and self.via in CHAT else ()
        found = [b.command for b in pressable if re.fullmatch(rf"(#\d+ )?{command}", b.command)]
        return f"/callout {found[0]}" if found else ""
