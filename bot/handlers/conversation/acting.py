"""Acts on a member's words: runs the command that they stand for, offers it, or passes them to a person."""

from dataclasses import dataclass, replace
from datetime import datetime

from bot.handlers.conversation import (
    command_words,
    free_text,
    officers_words,
    queries,
    replies_to_officers,
    router,
    shared_phone,
    triage,
)
from bot.handlers.conversation.officers_words import Proposal
from bot.handlers.conversation.registry import BY_VERB
from bot.handlers.core import context, which_incident
from bot.handlers.core.grammar import Words, read_command
from bot.handlers.core.options import first_word
from bot.handlers.core.replying import Replier
from bot.handlers.core.request import Request
from bot.language import read_distress, read_member
from bot.language.officers import Act
from bot.model.incident import Incident, Place
from bot.model.members import Member, Via
from bot.model.messages import Message
from bot.model.phrases import excerpt, sentences
from bot.model.readings import Distress, Status
from bot.model.refusal import Refused
from bot.model.world import Choice
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.safety import attention
from bot.protocol.safety.attention import Sounds


@dataclass
class Acting:
    """The members who share one address, and when their message was written."""

    turn: Turn
    replier: Replier
    at: datetime
    speakers: list[Member]

    def carry_out(self, choice: Choice, *, now: bool = False) -> None:
        if choice.everyone:
            for speaker in self.speakers:
                self.carry_out(choice.model_copy(update={"everyone": False, "member": speaker.id}), now=now)
            return
        member, text = self._speaker(choice)
        if member is None:
            self._pass_on_unsigned(choice.text)
            return
        turn = self.turn
        turn.author = member
        self.replier.sender = replace(self.replier.sender, member=member)
        self._note_route(member)
        at = turn.local_now if now else self.at
        words = command_words.read(self.turn, member, text)
        incident = command_words.incident_named(self.turn, words, choice.incident)
        in_words = choice.fields is None and read_command(text) is None
        if in_words and replies_to_officers.passes_back(self.replier, member, text):
            return
        if in_words and (proposal := officers_words.read(self.replier, member, text, incident)):
            self._propose(member, proposal, choice, words, at)
        elif words.guess:
            self._offer(member, text, words, incident)
        elif (
            in_words and words.verb != "ask" and all(mixed := queries.split(turn, text)) and mixed[0] != text
        ):
            self._run_and_answer(member, *mixed, choice, incident, at)
        elif incident is None and (parts := self._by_search(member, text, words)):
            for search, part in parts:
                self.replier.understood = search
                self._run(member, part, command_words.read(self.turn, member, part), choice, search, at)
        else:
            self._run(member, text, words, choice, incident, at)

    def _offer(self, member: Member, text: str, words: Words, incident: Incident | None) -> None:
        """Offer the command that news of someone else sounds like. Dispatch sees the words in any case."""
        turn = self.turn
        minding = incident or next(
            iter([*turn.world.out_on(member.id), *reversed(turn.world.incidents.values())])
        )
        passed = attention.from_member(
            turn,
            minding,
            member,
            text,
            loud=read_distress(text) >= Distress.TROUBLE,
            hints=context.hints(turn, member, text),
        )
        command = f"/callout {words.verb} {words.text}"
        choice = Choice(text=command, member=member.id, incident=incident.id if incident else None)
        self.replier.offer(
            words.guess,
            choice,
            about=words.about,
            lead=sentences(f'I am not sure of "{excerpt(text, 40)}".', str(passed)),
        )

    def _run_and_answer(
        self,
        member: Member,
        rest: str,
        question: str,
        choice: Choice,
        incident: Incident | None,
        at: datetime,
    ) -> None:
        """Deal with a message that holds a question which the bot can answer, and other words too."""
        # A person who must read the other words needs the question with them.
        text = rest if self._is_read(member, rest) else choice.text
        self._run(member, text, command_words.read(self.turn, member, text), choice, incident, at)
        queries.answer(
            Request(self.turn, self.replier, member, "ask", question, at, None, incident), question
        )

    def _propose(
        self, member: Member, proposal: Proposal, choice: Choice, words: Words, at: datetime
    ) -> None:
        """Deal with words that stand for an officer's command, and with whatever else they say."""
        turn, text, incident = self.turn, proposal.text, proposal.incident
        out = bool(turn.world.out_on(member.id))
        named = command_words.incident_named(turn, words, None) or incident
        if proposal.sure:
            self._run(member, text, command_words.read(turn, member, proposal.command), choice, incident, at)
        elif proposal.allowed:
            setting_out = not out and context.answer(turn, member, text).moving and not proposal.ends
            if words.verb == "radio" or setting_out:
                self._run(member, text, words, choice, named, at, passed_on=True)
            officers_words.offer(self.replier, member, proposal)
        elif proposal.reading.act is Act.FIND and (words.verb != "avail" or not out):
            self._run(member, text, words, choice, named, at, sounds_like=proposal.sounds)
        else:
            officers_words.pass_up(self.replier, member, proposal)

    def _by_search(self, member: Member, text: str, words: Words) -> list[tuple[Incident, str]]:
        """The searches that a member's own words name, each with what is said to it."""
        turn, typed = self.turn, read_command(text) is not None
        if typed and words.verb != "avail":
            return []
        parts = which_incident.by_name(turn, words.text if typed else text)
        if all(self._is_read(member, part) for _, part in parts):
            return parts
        # A person must see the words whole. From someone who is out, the name may be only a place.
        return [] if parts[1:] or turn.world.out_on(member.id) else [(parts[0][0], text)]

    def _is_read(self, member: Member, text: str) -> bool:
        turn, words = self.turn, free_text.as_command(self.turn, member, text)
        if turn.world.out_on(member.id) and triage.unread(turn, member, words, text):
            return False
        return (
            words.verb != "avail"
            or context.answer(turn, member, text, self.at).status is not Status.UNCLEAR
            or context.report(turn, text, self.at).counts is not None
        )

    def _run(
        self,
        member: Member,
        text: str,
        words: Words,
        choice: Choice,
        incident: Incident | None,
        at: datetime,
        *,
        passed_on: bool = False,
        sounds_like: Sounds | None = None,
    ) -> None:
        turn = self.turn
        request = Request(turn, self.replier, member, words.verb, words.text, at, choice.fields, incident)
        request.sounds_like = sounds_like
        request.said = "" if read_command(text) or words.bound is not None else text
        request.named, request.confirmed = incident is not None, choice.confirmed or words.confirmed
        request.pressed = words.bound is not None
        # An officer who types the whole command wants the list, and nobody need be woken.
        request.passed_on = passed_on or (
            words.slash and words.verb == "help" and triage.has_a_desk(turn, member)
        )
        unread = triage.unread(turn, member, words, text) if choice.fields is None else ""
        minding = triage.incident_for(turn, member, unread) if unread else None
        if minding and minding.may_be_out(member.id):
            request.unread = unread
            if triage.must_wait_for_a_person(words, text):
                request.verb, request.text = "avail", unread
            # Words that need a person must not wait for an answer to "which incident?".
            request.target = incident or (minding if request.verb == "avail" else None)
        elif request.verb == "avail" and incident is None:
            request.target = triage.not_home_from(turn, member, text)
        router.run(BY_VERB[request.verb], request)
        if request.verb == "take":
            self._set_out(request)
        if sounds_like and incident and not request.passed_on:
            self.replier.say(Message(f"That sounds like a find. {request.pass_on(incident, text)}"), incident)
        minding = minding or (triage.incident_for(turn, member, unread) if unread else None)
        # What comes with an ack, or is said of another member, is news although its writer is at home.
        news = bool(unread) and (request.verb == "ack" or context.hints(turn, member, unread).others)
        minding = minding or (request.target or _latest(turn) if news else None)
        if not minding or request.passed_on:
            return
        doubt = not minding.may_be_out(member.id) and (
            triage.stranded_after(turn, member, unread) is minding
            or (request.verb == "ack" and not minding.responding and holders.is_gdo(turn, minding, member))
        )
        if not (passed := request.pass_on(minding, unread, doubt=doubt)).repeat:
            self.replier.repeating = False
            self.replier.say(
                Message(f'I did not understand all of "{excerpt(unread, 40)}". {passed}'), minding
            )

    def _set_out(self, request: Request) -> None:
        """Track someone who takes a duty and says in the same breath that they are on their way."""
        words = first_word(request.text)[1]
        ready = request.target and request.target.place_of(request.member.id) is Place.READY
        if ready and read_member(words, request.at).moving:
            router.run(BY_VERB["enroute"], replace(request, verb="enroute", text=words))

    def _pass_on_unsigned(self, text: str) -> None:
        """Words from a shared phone do not wait for their writer's name, if one of the household is out."""
        turn = self.turn
        for member in [member for member in self.speakers if turn.world.out_on(member.id)][:1]:
            words = read_command(text) or free_text.as_command(turn, member, text)
            if triage.unread(turn, member, words, text) and (
                passed := triage.after_refusal(turn, [member], text)
            ):
                self.replier.say(Message(passed))

    def _speaker(self, choice: Choice) -> tuple[Member | None, str]:
        speakers = [member for member in self.speakers if choice.member in (None, member.id)]
        if not speakers:
            raise Refused("The roster has changed since I asked. Send your message again.")
        return (
            shared_phone.speaker(self.replier, speakers, choice)
            if speakers[1:]
            else (speakers[0], choice.text)
        )

    def _note_route(self, member: Member) -> None:
        via = self.replier.sender.via
        if via is Via.SMS and member.phone in self.turn.shared.opted_out:
            return
        if via in (Via.VOICE, *self.turn.routes(member)[:1]):
            self.turn.shared.heard_on.pop(member.id, None)
        else:
            self.turn.shared.heard_on[member.id] = via


def _latest(turn: Turn) -> Incident | None:
    return next(reversed(turn.world.open_incidents or list(turn.world.incidents.values())), None)
