"""The clock, and the only door to the bot: drill lines go in, and sent messages come out."""

import heapq
import math
import re
from datetime import timedelta
from itertools import count

from bot.drill import script
from tests.crowd import cast
from tests.crowd.truth import Heard, Truth

# With nothing left for anyone to do, the bot gets this long to raise an alarm.
_LINGER = 80 * 60
_LONGEST_AFTERMATH = 14 * 3600


def span(seconds):
    return f"{seconds // 60}m" if seconds % 60 == 0 else f"{seconds}s"


class Stage:
    """Runs processes, which are generators that yield the minutes until their next step."""

    def __init__(self, plan):
        self.plan = plan
        self.truth = Truth()
        self.people = {}
        self.now = 0
        # Words in which a person would see that their writer is going, or is out.
        self.reports = set()
        # Drill lines and comments, each with its time.
        self.lines = []
        self._agenda = []
        self._order = count()
        self._unsaid = []

    def start(self, process, minutes=0):
        heapq.heappush(self._agenda, (self.now + math.ceil(minutes * 60), next(self._order), process))

    def say(self, line):
        self._unsaid.append(line)
        self.lines.append((self.now, line))

    def note(self, fact):
        self.lines.append((self.now, f"# Truth: {fact}"))

    def clock(self, seconds):
        return (self.plan.start + timedelta(seconds=seconds)).astimezone(cast.CONFERENCE.zone)

    def search_of(self, message):
        """The callout that a message is about."""
        # A refusal names its incident only in its words.
        named = re.search(r"incident (\d)", message.text)
        number = message.incident or (named and int(named[1]))
        earlier = [s for s in self.truth.searches if s.number == number and s.opened <= message.at]
        return earlier[-1] if earlier else None

    async def run(self, simulation):
        """The bot is woken only when a script's `wait` would wake it, so that the script replays exactly."""
        limit = max(call.at + call.ends for call in self.plan.calls) * 60 + _LONGEST_AFTERMATH
        due, acted = math.inf, 0
        while (at := min(due, self._agenda[0][0] if self._agenda else math.inf)) <= limit:
            if at == due:
                if not self._agenda and due > acted + _LINGER:
                    break
                self.now = math.ceil(due)
                await self._wait(simulation, due)
            else:
                self.now, _, process = heapq.heappop(self._agenda)
                if (minutes := next(process, None)) is not None:
                    self.start(process, minutes)
                if not self._unsaid:
                    continue
                acted = self.now
                await self._wait(simulation, self.now)
                while self._unsaid:
                    step = script.read_step(self._unsaid.pop(0), 0, simulation.engine.roster)
                    self._hand_out(simulation, await script.take(simulation, step))
            next_due = await simulation.next_due()
            due = max(self._seconds(next_due), self._seconds(simulation.now) + 1e-6) if next_due else math.inf

    def _seconds(self, moment):
        return (moment - self.plan.start).total_seconds()

    async def _wait(self, simulation, until):
        length = self.plan.start + timedelta(seconds=until) - simulation.now
        self._hand_out(simulation, await simulation.wait(length))

    def _hand_out(self, simulation, sent):
        self.truth.faults += [(self.now, fault) for fault in simulation.engine.faults]
        simulation.engine.faults.clear()
        for one in (one for one in sent if not one.edit):
            at = self._seconds(one.at)
            message = Heard(at, one.to, one.via, one.code, one.incident, one.text, one.message.buttons)
            self.truth.sent.append(message)
            if one.to in self.people:
                self.people[one.to].receive(message, one.page)
