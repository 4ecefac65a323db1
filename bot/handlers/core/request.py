"""One member's command, and the ways to answer it."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from bot.handlers.core import context
from bot.handlers.core.replying import Replier
from bot.language import read_distress, read_member, read_times
from bot.model.incident import Incident
from bot.model.members import CHAT, Member
from bot.model.messages import Button, Message, Priority
from bot.model.phrases import excerpt
from bot.model.readings import Distress, MemberReading, Times
from bot.model.world import Choice
from bot.model.writer import Writer
from bot.protocol.core import last_record
from bot.protocol.core.turn import Turn
from bot.protocol.safety import attention


@dataclass
class Request:
    turn: Turn
    replier: Replier
    member: Member
    # As typed, in lower case. It may be an alias.
    verb: str
    text: str
    # When it was written, in the conference's zone. Times in the text count from then.
    at: datetime
    fields: dict[str, str] | None = None
    target: Incident | None = None
    # The sender named the incident, by prefix, button or thread.
    named: bool = False
    confirmed: bool = False
    # It came from a button, which says exactly which page it answers.
    pressed: bool = False
    # The message as it was written, if it was in plain words and `text` is what they stand for.
    said: str = ""
    # The message as it was written, if it holds words that the bot cannot account for.
    unread: str = ""
    # What became of those words, once a handler has passed them to a person.
    passed_on: bool = False
    # The words sound like news of a find, which their writer may not send.
    sounds_like: attention.Sounds | None = None

    @property
    def incident(self) -> Incident:
        """The incident that the command is for. Only for commands whose scope ensures one."""
        assert self.target is not None
        return self.target

    @property
    def writer(self) -> Writer:
        return context.writer(self.turn, self.member)

    @property
    def words(self) -> str:
        """The request as its sender would know it."""
        whole = self.verb == "avail" or self.text.lower().startswith(self.verb)
        return self.text if whole else f"{self.verb} {self.text}".strip()

    def answer(self) -> MemberReading:
        """The text, read as the sender's answer to a callout."""
        return read_member(self.text, self.at, self.writer)

    def times(self, bare: str = "eta") -> Times:
        return read_times(self.text, self.at, bare, self.writer)

    def recording(self) -> None:
        """Let the sender take back what follows with `undo`. Call it before changing anything."""
        last_record.begin(self.turn, self.incident, excerpt(self.words, 60), confirmed=self.confirmed)

    def pass_on(
        self, incident: Incident, words: str, *, loud: bool = False, doubt: bool = False
    ) -> attention.Passed:
        """Put the sender's words on the attention list."""
        self.passed_on = True
        loud = loud or self.sounds_like is not None or read_distress(words) >= Distress.TROUBLE
        return attention.from_member(
            self.turn,
            incident,
            self.member,
            words,
            loud=loud,
            doubt=doubt,
            was_out=bool(self.unread),
            sounds_like=self.sounds_like,
            hints=context.hints(self.turn, self.member, words),
        )

    def reply(self, text: str, *buttons: Button, private: str = "", short: str = "") -> None:
        self.replier.say(Message(text, short=short, private=private, buttons=buttons), self.target)

    def reply_with_link(self, text: str, url: str, *buttons: Button) -> None:
        """Reply with a personal link, keeping it out of shared chats."""
        if self.replier.sender.via in CHAT:
            self.reply(text, *buttons, private=url)
        else:
            self.reply(f"{text}\n{url}", *buttons)

    def echo(self, text: str, *buttons: Button) -> None:
        """Confirm a reading. By SMS it waits until the pages are out."""
        self.replier.say(Message(text, buttons=buttons), self.target, Priority.ECHO)

    def ask(self, question: str, choices: Mapping[str, Choice]) -> None:
        self.replier.ask(question, choices)

    def offer(self, guess: str, choice: Choice, *, lead: str = "") -> None:
        self.replier.offer(guess, choice, lead=lead)

    def again(self, label: str = "", text: str | None = None, incident: Incident | None = None) -> Choice:
        """This command, or a variant of it, as something to choose or confirm."""
        incident = incident or (self.target if self.named else None)
        return Choice(
            label=label,
            text=f"/callout {self.verb} {self.text if text is None else text}".strip(),
            member=self.member.id,
            incident=incident.id if incident else None,
            fields=self.fields,
            confirmed=self.confirmed,
        )
