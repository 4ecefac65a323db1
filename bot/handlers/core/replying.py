"""The bot's side of the conversation with one address."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from bot.model.deadlines import Due
from bot.model.incident import Incident
from bot.model.members import CHAT, Via
from bot.model.messages import Message, Priority, Sender, Topic
from bot.model.phrases import lines, sentences, stopped
from bot.model.world import Choice, Conversation, Held, Question
from bot.protocol.core import questions, rate_limits
from bot.protocol.core.labels import with_sos
from bot.protocol.core.turn import Turn
from bot.protocol.safety import unconfirmed
from bot.protocol.safety.unconfirmed import ENDINGS


@dataclass
class Replier:
    turn: Turn
    sender: Sender
    # Collects the replies for a caller who is waiting on the line.
    spoken: list[Message] | None = None
    # Nothing in the sender's message was new, so a reply counts against the cap.
    repeating: bool = False
    # The incident that was worked out from a name or a duty. A text's digit alone would not show a mistake.
    understood: Incident | None = None

    @property
    def key(self) -> str:
        return f"{self.sender.via}:{self.sender.address}"

    @property
    def conversation(self) -> Conversation:
        conversation = self.turn.shared.conversations.setdefault(self.key, Conversation(at=self.turn.now))
        conversation.at = self.turn.now
        return conversation

    def say(
        self, message: Message, incident: Incident | None = None, priority: Priority = Priority.REPLY
    ) -> None:
        if self.repeating and self.sender.via is Via.SMS and not rate_limits.take_reply(self.turn, self.key):
            return
        if incident and incident is self.understood and self.sender.via not in CHAT:
            self.understood = None
            if incident.name not in message.text:
                message = replace(message, text=f"{incident.heading}: {message.text}")
        if message.private and self.sender.via not in CHAT:
            withheld = "Some details are shown only in chat."
            message = replace(message, text=lines(message.text, withheld), private="")
        if self.sender.via is Via.VOICE and self.sender.member:
            # Directions heard once at 03:00 are forgotten, so they follow in writing.
            self.turn.page(
                [self.sender.member],
                message,
                incident=incident,
                priority=Priority.ECHO,
                topic=Topic.REPLY.path,
            )
        elif self.sender.via is not Via.VOICE:
            self.turn.reply(
                self.sender,
                message,
                incident,
                priority if self.sender.via is Via.SMS else min(priority, Priority.REPLY),
            )
        if self.spoken is not None:
            out = self.sender.member and self.turn.world.out_on(self.sender.member.id)
            self.spoken.append(with_sos(message) if out else message)

    def to_stranger(self, text: str) -> None:
        """Reply to someone who is not on the roster, last and rate-limited, since anyone can write."""
        if rate_limits.take_reply(self.turn, self.key):
            self.turn.reply(self.sender, Message(text), None, Priority.ADMIN)

    def puzzled(self, message: Message, incident: Incident | None = None) -> None:
        """Reply to something that was not understood or was refused."""
        self.repeating = True
        self.say(message, incident)

    def ask(
        self,
        question: str,
        choices: Mapping[str, Choice],
        *,
        lead: str = "",
        awaits: str = "",
        offer: bool = False,
    ) -> None:
        """Ask for one of some choices. `awaits` is the command that waits, if it must not be forgotten."""
        asked = Question(
            id=self.turn.serial(),
            at=self.turn.now,
            choices=dict(choices),
            text=question,
            awaits=awaits,
            offer=offer,
        )
        self._put(asked, lead)

    def offer(
        self, guess: str, choice: Choice, *, lead: str = "", awaits: str = "", about: int | None = None
    ) -> Question | None:
        """Offer a reading that is not sure enough to act on. Y carries out the choice, and N drops it."""
        standing = self.standing
        if standing and standing.awaits in ENDINGS and awaits not in ENDINGS:
            # One question at a time, and a find comes first.
            self.say(Message(sentences(lead, "I did nothing more with it. Send it again after this.")))
            return None
        self.ask(stopped(f"Sounds like {guess}"), {"1": choice}, lead=lead, awaits=awaits, offer=True)
        asked = self.conversation.question
        assert asked is not None
        asked.about = about
        return asked

    def ask_again(self, question: Question, lead: str) -> None:
        """Put a question once more, so that it is again the last thing that was asked."""
        question.times_put, question.put_again_at = question.times_put + 1, self.turn.now
        self._put(question, lead)

    def _put(self, question: Question, lead: str) -> None:
        question.after_page = max((seen.page for seen in self.turn.seen), default=0)
        self.conversation.question = question
        self.say(questions.as_message(question, lead))

    @property
    def standing(self) -> Question | None:
        """The open question, if a command that must not be forgotten waits on it."""
        conversation = self.turn.shared.conversations.get(self.key)
        question = conversation.question if conversation else None
        return question if question and question.awaits else None

    def hold(self, held: Held) -> None:
        if (earlier := self.conversation.held) and earlier.ending and not held.ending:
            return
        self._chase_another_ending(held.incidents)
        self.conversation.held = held
        self.turn.set_deadline(
            None, Due.HELD, self.key, self.turn.now + self.turn.conference.times.text_after
        )

    def _chase_another_ending(self, incidents: list[int]) -> None:
        """Before a find for these searches takes its place, raise one that is waiting for another."""
        conversation = self.turn.shared.conversations.get(self.key)
        held = conversation.held if conversation else None
        if held and held.ending and held.incidents and not set(incidents) & set(held.incidents):
            unconfirmed.remind(self.turn, None, self.key)

    def release(self, *, ending: bool = False, of: Incident | None = None) -> None:
        """Stop chasing what is held. A find or a suspension is let go only by word of an `ending`."""
        if ending and of:
            self._chase_another_ending([of.id])
        conversation = self.turn.shared.conversations.get(self.key)
        if conversation and conversation.held and (ending or not conversation.held.ending):
            conversation.held = None
            self.turn.clear_deadlines(None, Due.HELD, key=self.key)
