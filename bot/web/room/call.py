"""A telephone call in the drill room: what the bot says, and the keys that answer it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from uuid import uuid4

from bot.drill.training.session import Session
from bot.model.events import Said
from bot.model.members import Member, Via
from bot.model.messages import Button, Message
from bot.paging.buttons import is_sos, verb_of
from bot.paging.gateways.twilio.script import by_key
from bot.paging.plain import pager_text


@dataclass
class Call:
    member: Member
    # The bot rang them, and they have pressed nothing yet.
    ringing: bool
    heard: list[str] = field(default_factory=list)
    keys: dict[int, Button] = field(default_factory=dict)

    def speak(self, messages: Iterable[Message], buttons: Iterable[Button]) -> None:
        self.heard += map(pager_text, messages)
        self.keys = by_key(buttons)

    async def press(self, session: Session, key: str) -> None:
        self.ringing = False
        button = {str(number): button for number, button in self.keys.items()}.get(key)
        if button is None:
            self.heard.append(f"{key} is not a choice.")
            return
        said = Said(
            via=Via.VOICE, address=self.member.phone, member=self.member.id, text=f"/callout {button.command}"
        )
        replies = await session.simulation.engine.converse(said, uuid4().hex)
        self.heard.append(f"You pressed {key}.")
        # As on a real call, only a question changes the keys: a second 1 must not mean something new.
        offered = [choice for reply in replies for choice in reply.buttons]
        asked = [choice for choice in offered if verb_of(choice) == "pick"]
        earlier = [choice for choice in self.keys.values() if not is_sos(choice)]
        kept = earlier if len(earlier) > 1 and verb_of(button) != "pick" else []
        self.speak(replies, [*(asked or kept), *filter(is_sos, [*self.keys.values(), *offered])])
        await session.simulation.run_due()
        await session.catch_up()
