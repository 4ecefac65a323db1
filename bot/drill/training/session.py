"""One sitting in the drill room: a simulation, its cast, and what everyone has said and been sent."""

import contextlib
import secrets
from collections.abc import AsyncIterator, Callable
from dataclasses import dataclass
from datetime import datetime, timedelta

from bot.drill import script
from bot.drill.simulation import Sent, Simulation, simulate
from bot.drill.training.cast import Cast
from bot.drill.training.facts import Scope
from bot.drill.training.lessons import Lesson
from bot.drill.training.progress import Exam, Story
from bot.files.roster import read_roster
from bot.model.events import Said
from bot.model.log import Kind
from bot.model.members import Member, Via
from bot.model.phrases import fold
from bot.outbox.parcel import SendError
from bot.protocol.core.turn import Turn
from bot.settings.conference_file import SAMPLE_ROSTER, load_conference
from bot.store import log
from bot.store.state import Snapshot, save_snapshot

# How soon the cast notices a text or a call that a ladder sent.
GLANCE = timedelta(minutes=1)


@dataclass(frozen=True)
class Spoken:
    """A member's own message, as their device shows it."""

    at: datetime
    by: str
    via: Via
    text: str
    in_channel: bool = False


class Session:
    def __init__(self, lesson: Lesson, simulation: Simulation) -> None:
        self.lesson = lesson
        self.simulation = simulation
        self.lines: list[Sent | Spoken] = []
        self.story = Story(lesson.steps)
        self.exam = Exam(lesson, simulation.now)
        self._cast = Cast(lesson.cues)
        self._reached: set[tuple[int, str, str]] = set()
        self._collected = 0

    def member(self, name: str) -> Member:
        return self.simulation.engine.roster.named(name)

    async def say(self, member: Member, said: Said, shown: str = "") -> None:
        """Send a member's message.

        `shown` replaces the words on their own screen, as for a button's label.
        """
        await self._say(member, said, shown)
        await self._note_calls()
        await self.catch_up()

    async def wait(self, length: timedelta, stop: Callable[[], bool] = lambda: False) -> None:
        """Let time pass. It stops early at a new task, so that a skip never costs a trainee one unseen."""
        simulation, shown = self.simulation, len(self.exam.shown)
        end = simulation.now + length
        while simulation.now < end and not (stop() or self.exam.score or len(self.exam.shown) > shown):
            soonest = (simulation.now + GLANCE, self._cast.next_at, self.exam.next_at, self.story.next_at)
            step = min(end, *(at for at in soonest if at and at > simulation.now))
            await simulation.wait(step - simulation.now)
            await self.catch_up()

    async def catch_up(self) -> None:
        """Let the cast, the story and the tasks catch up with what has happened."""
        while True:
            self._collect()
            turn = self.simulation.engine.view()
            scope = self._scopes(turn)
            self.story.check(turn.now, scope)
            if alert := self.exam.check(turn, scope(self.lesson.you, 1)):
                await self.simulation.submit(alert)
            elif not self.exam.score and (part := self._cast.due(turn.now, scope)):
                member = self.member(part.name)
                via = turn.routes(member)[0]
                words = part.words(several=turn.several)
                await self._say(member, Said(via=via, address=member.address(via), text=words))
            else:
                return

    def _scopes(self, turn: Turn) -> Callable[[str, int], Scope]:
        members: dict[str, Member] = {}

        def scope(name: str, number: int) -> Scope:
            members[name] = members.get(name) or self.member(name)
            return Scope(turn, number, members[name], self._reached)

        return scope

    async def _say(self, member: Member, said: Said, shown: str = "") -> None:
        at = self.simulation.now.astimezone(self.simulation.conference.zone)
        self.lines.append(Spoken(at, member.name, said.via, shown or said.text, said.in_channel))
        await self.simulation.submit(said)

    def _collect(self) -> None:
        new, self._collected = self.simulation.sent[self._collected :], len(self.simulation.sent)
        self.lines += new
        self._reached |= {
            (one.incident or 0, one.to, what) for one in new for what in (one.code, one.via) if what
        }

    async def _note_calls(self) -> None:
        """Treat each call that is logged to a member as having rung them."""
        engine = self.simulation.engine
        for incident in engine.view().world.open_incidents:
            async with engine.database.transaction(write=False) as connection:
                calls = [
                    entry for entry in await log.read(connection, incident.id) if entry.kind is Kind.CALL
                ]
            words = {word for call in calls for word in fold(call.text.partition(":")[0]).split()}
            rung = [member for member in engine.roster if words & set(fold(member.name).split())]
            self._reached |= {(incident.number, member.name, "rung") for member in rung}


async def _choose_a_secret(simulation: Simulation) -> None:
    """Replace the simulation's seeded secret, or its links could be guessed and outlast the sitting."""
    world = simulation.engine.view().world
    before, world.shared.secret = Snapshot.of(world), secrets.token_hex()
    async with simulation.engine.database.transaction() as connection:
        await save_snapshot(connection, before, Snapshot.of(world), world)
    await simulation.restart()


@contextlib.asynccontextmanager
async def sit(lesson: Lesson) -> AsyncIterator[Session]:
    """Start a session on the shipped conference and the sample roster, whose members the lessons name."""
    conference = load_conference()
    async with simulate(conference, read_roster(SAMPLE_ROSTER, conference), lesson.start) as simulation:
        await _choose_a_secret(simulation)
        roster = simulation.engine.roster
        for member in map(roster.named, lesson.unreachable):
            error = SendError("the number is not in service", permanent=True)
            simulation.failing |= {(via, member.address(via)): error for via in Via if member.address(via)}
        for line in lesson.prelude:
            await script.take(simulation, script.read_step(line, 0, roster))
        session = Session(lesson, simulation)
        await session.catch_up()
        yield session
