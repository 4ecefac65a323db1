"""A group dispatch officer, who reports bare counts and alone knows who is in them."""

import re
from collections import Counter

from bot.model.members import Via
from tests.crowd import cast
from tests.crowd.car import Car
from tests.crowd.officer import Officer
from tests.crowd.plan import Way
from tests.crowd.truth import Where
from tests.crowd.volunteer import ENDINGS, Volunteer

_QUESTION = re.compile(r"Have they left\?|Have you heard from them|Are they still there\?")


def _verb(team):
    return "home" if team is None else "notyet" if team.where is Where.HOME else team.where


class Gdo(Officer):
    def __init__(self, stage, name, group):
        super().__init__(stage, name, slow=3)
        self.group = group
        self.via = Via.SMS if self.chance(0.15) else self.via
        self._teams = {}
        self._polled, self._has_go = set(), set()
        # Those whom the bot has shown as available, by search.
        self._shown = set()
        # Their last report, as a number for each level.
        self._levels = Counter()

    def would_chat(self, whom):
        # "Our team" means something only to a GDO who has exactly one.
        return (whom != self.group or len(self._teams) == 1) and self.chance(0.3)

    def weigh(self, message, guess):
        if counts := {level: int(n) for n, level in re.findall(r"(\d+) (FT[LM]|CQ)", guess.words)}:
            self.answer_guess(message, counts == self._levels)
        else:
            yield from super().weigh(message, guess)

    def attend(self, message, search):
        text = message.text
        if "or replace it?" in text:
            self.write("replace")
        elif message.code == "333" and search not in self._polled:
            self._polled.add(search)
            yield from self._poll(search)
        elif text.startswith("GO for"):
            self._has_go.add(search)
        elif text.startswith("New answers"):
            self._shown |= {(search, name) for name in re.findall(r"(\w+ \w+) \(\w+\): available", text)}
        elif message.code in ENDINGS and "GDO: acknowledge" in text:
            yield from self._acknowledge(message, search)
        elif _QUESTION.search(text) or re.search("Tell them to stay|They must not leave", text):
            self.once((search, "team"), self._find_team(search, text))

    def _poll(self, search):
        if self.chance(0.5):
            self.write(f"{search.number}-ack" if self.stage.plan.two_at_once else "ack")
        yield self.minutes(3, 30)
        if search in self.knows_over:
            return
        people = [
            person
            for person in self.stage.people.values()
            if isinstance(person, Volunteer)
            and person.group == self.group
            and person.way(search) is Way.COUNTED
            and person.free
            and person.has_signal
        ]
        for person in people:
            person.join(search)
            person.promise(search)
            person.asleep_until = 0
        names = {person.name for person in people} | {name for s, name in self._shown if s is search}
        levels = self._levels = Counter(
            cast.MEMBERS[name].level if name in cast.MEMBERS else "FTM" for name in sorted(names)
        )
        counts = " ".join(f"{number} {level}" for level, number in levels.items() if level != "IC")
        leaves = self.stage.now + self.minutes(15, 60) * 60
        timed = f" leaving {self.stage.clock(leaves):%H%M}" if counts and self.chance(0.5) else ""
        prefix = f"{search.number}: " if self.stage.plan.two_at_once else ""
        self.write(f"{prefix}{counts or 'nobody'}{timed}")
        if people:
            team = self._teams[search] = Car(self.stage, search, people, counted_by=self.group)
            yield from self._see_off(team, leaves + self.minutes(-10, 20) * 60 if timed else 0)

    def _see_off(self, team, leaves):
        search = team.search
        while search not in self._has_go or self.stage.now < leaves:
            if search in self.knows_over:
                self._call_off(team)
                return
            yield 2
        yield self.minutes(3, 20)
        if not team.called_off and all(person.car is team for person in team.people):
            team.set_out()
            self.stage.truth.tally["counted teams"] += 1
            if self.chance(0.3):
                self.record(search, "enroute", self.group)

    def _call_off(self, team):
        for person in team.people:
            person.knows_over.add(team.search)

    def _reach(self, search):
        """Ring the teams of an incident until each answers. Returns one that is out or about to go."""
        for team in self._teams_of(search):
            while not any(person.has_signal for person in team.people):
                yield 5
            for person in team.people:
                self.pass_the_word(person)
        return self._team(search)

    def _teams_of(self, search):
        return [team for team in self._teams.values() if team.search.number == search.number]

    def _team(self, search):
        teams = self._teams_of(search)
        going = (t for t in teams if t.where is not Where.HOME or not (t.has_left or t.called_off))
        return next(going, None)

    def _place(self, search, team):
        self.record(search, _verb(team), self.group)

    def whereabouts(self, search, name):
        return _verb(self._team(search)) if name == self.group else super().whereabouts(search, name)

    def _acknowledge(self, message, search):
        def ack():
            plain = (
                f"{search.number}-ack" if self.stage.plan.two_at_once else self.random.choice(("ack", "ok"))
            )
            self.write(self.button(message, "ack") or plain)

        asked_to_look_first = "first send" in message.text
        if not asked_to_look_first:
            ack()
        yield self.minutes(1, 10)
        team = yield from self._reach(search)
        if team and (asked_to_look_first or self.chance(0.5)):
            self._place(search, team)
        if asked_to_look_first:
            # By text, the report must first be confirmed with its code.
            yield 12 if self.via is Via.SMS and team else 0.5
            ack()

    def asked_by(self, officer, search):
        self.knows_over |= officer.knows_over
        self.once((search, "team"), self._find_team(search, ""))

    def _find_team(self, search, question):
        yield self.minutes(1, 10)
        team = yield from self._reach(search)
        bare = team and self.chance(0.6)
        if team is None and "They must not leave" in question:
            return
        if bare and "Have they left" in question and team.where in (Where.HOME, Where.ENROUTE):
            self.write("Y" if team.where is Where.ENROUTE else "N")
        elif bare and "Have you heard" in question and team.where in (Where.ENROUTE, Where.HOMEWARD):
            self.write("Y")
        else:
            self._place(search, team)

    def accept(self, search):
        """Take on the group's homeward teams, as dispatch has asked. This is a process."""
        yield self.minutes(1, 8)
        truth = self.stage.truth
        self.command(
            search, "accept", lambda: truth.accepted.append((self.stage.now, self.group, search.number))
        )
