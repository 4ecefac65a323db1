"""Plays scenarios through the real engine, in words close to the rules they test."""

import contextlib

from bot.drill import script
from bot.drill.simulation import simulate
from bot.files.roster import read_roster
from bot.model.phrases import read_span
from bot.settings.conference_file import SAMPLE_ROSTER, load_conference


def first(name):
    return name.split()[0]


class Out(list):
    """The messages that one step caused, without edits to the live board."""

    def code(self, code):
        return Out(m for m in self if m.code == code)

    def to(self, *names):
        return Out(m for m in self if first(m.to) in names)

    def via(self, *vias):
        return Out(m for m in self if m.via in vias)

    def saying(self, words):
        return Out(m for m in self if words.lower() in m.text.lower())

    def at(self, clock):
        return Out(m for m in self if f"{m.at:%H:%M}" == clock)

    @property
    def people(self):
        return {first(m.to) for m in self if not m.to.startswith("#")}

    @property
    def text(self):
        return "\n".join(m.text for m in self)

    def button(self, label):
        [command] = {b.command for m in self for b in m.message.buttons if label.lower() in b.label.lower()}
        return f"/callout {command}"

    def __repr__(self):
        return "\n".join(f"{m.at:%H:%M} {m.to} [{m.via} {m.code}] {m.text}" for m in self) or "nothing"


def _out(sent):
    return Out(m for m in sent if not m.edit)


class Scenario:
    def __init__(self, simulation):
        self.simulation = simulation

    async def say(self, name, text, **how):
        return self._checked(await self.simulation.say(name, text, **how))

    async def text(self, name, text):
        """Send a command by SMS, and the code that confirms it."""
        await self.say(name, text, via="sms")
        return await self.say(name, self.simulation.last_code(name), via="sms")

    async def submit(self, event, key=None):
        return self._checked(await self.simulation.submit(event, key))

    async def wait(self, length):
        return self._checked(await self.simulation.wait(read_span(length)))

    async def restart(self, after="0s"):
        self.simulation.now += read_span(after)
        return self._checked(await self.simulation.restart())

    async def play(self, *lines):
        """Lines as in a drill script, such as `Avery: /callout 333`, `wait 5m` or `hold sms`."""
        out = Out()
        for line in lines:
            step = script.read_step(line, 0, self.simulation.engine.roster)
            out += self._checked(await script.take(self.simulation, step))
        return out

    def member(self, name):
        return self.simulation.engine.roster.named(name)

    def incident(self, number=1):
        return self.simulation.engine.view().world.numbered(number)

    def holder(self, duty, number=1):
        member_id = self.incident(number).duties.get(duty)
        return member_id and first(self.simulation.engine.roster[member_id].name)

    def responder(self, name, number=1):
        return self.incident(number).responder(self.member(name).id)

    @property
    def board(self):
        """The live board in the channel, as last edited."""
        return [m.text for m in self.simulation.sent if m.to == "#channel" and "BOARD" in m.text[:12]][-1]

    async def standing(self):
        """The board as it is now. The live one is edited only every few seconds."""
        return (await self.say("Wade", "/board")).text

    def _checked(self, sent):
        if faults := self.simulation.engine.faults:
            raise faults[0]
        return _out(sent)


@contextlib.asynccontextmanager
async def open_scenario(conference=None, members=None, **options):
    conference = conference or load_conference()
    members = read_roster(SAMPLE_ROSTER, conference) if members is None else members
    async with simulate(conference, members, **options) as simulation:
        yield Scenario(simulation)
