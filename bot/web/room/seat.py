"""The player's seat: who they are, which device they hold, and what is on it."""

from dataclasses import dataclass, field
from datetime import timedelta

from bot.drill.simulation import Sent
from bot.drill.training.lessons import Device
from bot.drill.training.session import Session, Spoken
from bot.handlers.conversation.help import spoken_status
from bot.model.events import Said
from bot.model.members import CHAT, Member, Via
from bot.model.messages import Form, Priority
from bot.model.refusal import Refused
from bot.web.room.call import Call

# Longer than a real phone rings, so that a player has time to come to it.
RINGS_FOR = timedelta(minutes=10)
_VIAS = {Device.SMS: Via.SMS, Device.CALL: Via.VOICE, Device.PAGER: Via.PAGER, Device.EMAIL: Via.EMAIL}


def devices(member: Member) -> dict[Device, Via]:
    """The devices that the roster gives a member, best first."""
    chat = next((via for via in CHAT if member.address(via)), Via.SLACK)
    routes = {Device.CHAT: chat, Device.CHANNEL: chat} | _VIAS
    return {device: via for device, via in routes.items() if member.address(via)}


@dataclass
class Seat:
    session: Session
    member: Member
    device: Device = Device.CHAT
    paused: bool = False
    # The digit of the incident on the board, once the player has chosen one.
    watching: int | None = None
    _call: Call | None = None
    # The last call that each member was shown, by its page.
    _picked_up: dict[Member, int] = field(default_factory=dict)
    _read: dict[tuple[Member, Device], int] = field(default_factory=dict)

    @property
    def running(self) -> bool:
        """Whether the clock runs. A story's starts at its first message, not when the page opens."""
        session = self.session
        return bool(session.lines or session.lesson.tasks) and not (self.paused or session.exam.score)

    @property
    def visiting(self) -> bool:
        """Whether a scenario's trainee is looking at someone else's device, where they cannot speak."""
        session = self.session
        return bool(session.lesson.tasks) and self.member != session.member(session.lesson.you)

    def take(self, member: Member, device: Device | None = None) -> None:
        theirs = devices(member)
        if device and device not in theirs:
            raise Refused(f"{member} has no {device} on the roster.")
        self._call = self._call if member == self.member else None
        self.member, self.device = member, device or next(iter(theirs))

    def thread(self, device: Device) -> list[Sent | Spoken]:
        via, channel = devices(self.member)[device], device is Device.CHANNEL
        shown: dict[object, Sent | Spoken] = {}
        for number, line in enumerate(self.session.lines):
            if isinstance(line, Spoken):
                if (
                    line.in_channel == channel
                    and line.via is via
                    and (channel or line.by == self.member.name)
                ):
                    shown[number] = line
            elif line.via is via and line.to == ("#channel" if channel else self.member.name):
                # The live board is the channel's one reminder, and each edit takes its place.
                shown[line.ref if channel and line.priority is Priority.REMINDER else number] = line
        return list(shown.values())

    def unread(self, device: Device) -> int:
        if device is Device.CALL:
            return int(bool(self.call and self.call.ringing))
        count = sum(isinstance(line, Sent) for line in self.thread(device))
        if device is self.device:
            self._read[self.member, device] = count
        return count - self._read.get((self.member, device), 0)

    @property
    def call(self) -> Call | None:
        """The call in progress. A new one from the bot takes its place."""
        rung = (
            [line for line in self.thread(Device.CALL) if isinstance(line, Sent)] if self.member.phone else []
        )
        fresh = rung and self.session.simulation.now - rung[-1].at < RINGS_FOR
        if fresh and self._picked_up.get(self.member) != rung[-1].page:
            call = Call(self.member, ringing=True)
            call.speak([rung[-1].message], rung[-1].message.buttons)
            return call
        return self._call

    def hang_up(self) -> None:
        for line in self.thread(Device.CALL):
            if isinstance(line, Sent):
                self._picked_up[self.member] = line.page
        self._call = None

    def dial(self) -> None:
        self._check_turn()
        self.hang_up()
        status = spoken_status(self.session.simulation.engine.view(), self.member)
        self._call = Call(self.member, ringing=False)
        self._call.speak([status], status.buttons)

    async def press_key(self, key: str) -> None:
        self._check_turn()
        if (call := self.call) is None:
            raise Refused("There is no call. Wait for one, or ring the bot.")
        self.hang_up()
        self._call = call
        await call.press(self.session, key)

    async def say(self, text: str, shown: str = "", fields: dict[str, str] | None = None) -> Form | None:
        """Send the words, or return the form that they ask for without sending them."""
        self._check_turn()
        if self.device not in (Device.CHAT, Device.CHANNEL, Device.SMS):
            raise Refused("Nothing can be typed on this device. Choose chat or texts.")
        via, channel = devices(self.member)[self.device], self.device is Device.CHANNEL
        posts = [line.ref for line in self.thread(self.device) if channel and isinstance(line, Sent)]
        typed = channel and not shown
        said = Said(
            via=via,
            address=self.member.address(via),
            text=text,
            fields=fields,
            in_channel=typed,
            under=posts[-1] if posts and typed and not text.startswith("/") else "",
        )
        if via in CHAT and fields is None and (form := self.session.simulation.engine.form_for(said)):
            return form
        await self.session.say(self.member, said, shown)
        return None

    def _check_turn(self) -> None:
        if self.session.exam.score:
            raise Refused("This scenario is over. Start it again, or choose another.")
        if self.visiting:
            raise Refused(f"In this scenario you speak only as {self.session.lesson.you}.")
