"""What a message is, before it is a command: a call for help, a stranger's, an answer, or part of a form."""

from dataclasses import dataclass
from datetime import datetime

from bot.handlers.conversation import (
    calls_for_help,
    forms,
    free_text,
    officers_words,
    triage,
)
from bot.handlers.conversation.acting import Acting
from bot.handlers.conversation.open_question import OpenQuestion
from bot.handlers.core import context
from bot.handlers.core.grammar import Words, clean, read_command
from bot.handlers.core.replying import Replier
from bot.language import read_member
from bot.language.officers import Act
from bot.model.conference import Duty
from bot.model.events import Said
from bot.model.members import CHAT, Member, Via
from bot.model.phrases import listed
from bot.model.readings import MAX_LENGTH
from bot.model.refusal import Refused
from bot.model.world import Choice
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn


@dataclass
class IncomingMessage:
    """One message, on its way to a command."""

    turn: Turn
    replier: Replier
    at: datetime
    speakers: list[Member]

    @property
    def _acting(self) -> Acting:
        return Acting(self.turn, self.replier, self.at, self.speakers)

    def hear(self, said: Said, under: int | None) -> None:
        text = clean(said.text)
        command = read_command(text)
        overheard = said.in_channel and under is None and not said.to_bot and not (command and command.slash)
        # First, whatever else is pending. A submitted form is about the search, not its sender.
        if self.speakers and said.fields is None and self._rings(text, overheard=overheard):
            return
        if overheard:
            return
        if not self.speakers:
            self._turn_away(said)
            return
        if said.attachment:
            triage.attachment(self.replier, self.speakers, said.attachment, text)
            if not text:
                return
        fields = None if said.fields is None else {key: clean(value) for key, value in said.fields.items()}
        if (longest := max(map(len, [text, *(fields or {}).values()]))) > MAX_LENGTH:
            raise Refused(f"That is {longest:,} characters and I read up to {MAX_LENGTH:,}. Send it shorter.")
        # A phone's own reactions and auto-replies are no answer, and must get none.
        if not command and read_member(text, self.at).automatic:
            triage.automatic(self.turn, self.speakers, text)
            return
        if said.via is Via.SMS:
            self.replier.repeating = self.replier.conversation.last_text == text and len(text) > 12
            self.replier.conversation.last_text = text
        asked = OpenQuestion(
            self.turn, self.replier, self.speakers, lambda one: self._acting.carry_out(one, now=True)
        )
        standing = self.replier.standing
        if asked.answered_by(text, command):
            return
        if not self._fills_a_form(text, command, said.in_channel):
            self._acting.carry_out(Choice(text=text, incident=under, fields=fields))
        if standing:
            asked.keep_open(standing)

    def _rings(self, text: str, *, overheard: bool) -> bool:
        """Raise the emergency that a message reports. An officer's find is about the subject, and is none."""
        turn, member = self.turn, self.speakers[0]
        alone = not (overheard or self.speakers[1:] or read_command(text))
        proposal = officers_words.read(self.replier, member, text) if alone else None
        find = proposal if proposal and proposal.allowed and proposal.reading.act is Act.FIND else None
        if find and officers_words.only_of_the_subject(turn, member, find):
            return False
        # The words of a find can hide a call for help that comes with them.
        readings = [text, *([officers_words.beside_the_command(turn, text)] if find else [])]
        if not any(
            calls_for_help.rings(self.replier, self.speakers, one, overheard=overheard)
            for one in readings
            if one
        ):
            return False
        if find:
            officers_words.offer(self.replier, member, find)
        return True

    def _turn_away(self, said: Said) -> None:
        triage.from_a_stranger(self.turn, said, clean(said.text))
        # A reply to an unknown number would only feed another machine.
        if said.via not in CHAT:
            return
        ask = holders.administrators(self.turn) or holders.all_qualified(self.turn, Duty.AO)
        text = (
            f"You are not on the {self.turn.conference.name} roster,"
            " so nothing was done and nobody was paged."
            f" Ask {listed(ask[:3], 'or') or 'whoever runs this bot'}"
            f" to add you; your {said.via.title()} id is"
            f" {said.address}. In an emergency, call 911."
        )
        self.replier.to_stranger(text)

    def _fills_a_form(self, text: str, command: Words | None, in_channel: bool) -> bool:
        current = forms.current(self.replier)
        pressed = command is not None and command.verb == "answer"
        if current is None:
            if pressed:
                raise Refused("That form has been saved already. Open it again to change it.")
            return False
        member = self.turn.roster[current.member]
        typed = command is None and not in_channel and self.turn.now - current.at <= forms.PATIENCE
        if typed and free_text.as_command(self.turn, member, text).verb not in (
            "avail",
            "radio",
            "help",
            "board",
        ):
            typed = False
        # Where somebody is matters more than any form, and so does a find.
        typed = typed and not context.answer(self.turn, member, text).moving
        if typed and "tell" not in current.command.split()[:2]:
            proposal = officers_words.read(self.replier, member, text)
            typed = not (proposal and proposal.allowed and proposal.reading.act is Act.FIND)
        if pressed or typed:
            if filled := forms.answer(self.replier, current, command.text if command else text):
                self._acting.carry_out(filled, now=True)
            return True
        # They have moved on. What they gave is kept, and this message is read as usual.
        forms.leave(self.replier, current, lambda filled: self._acting.carry_out(filled, now=True))
        return False
