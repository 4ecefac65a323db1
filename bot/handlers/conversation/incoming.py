"""From somebody's words to a command: who is speaking, what do they ask, and for which incident."""

import re
from dataclasses import dataclass, replace
from datetime import datetime

from bot.handlers.callout.levels import opens_next
from bot.handlers.conversation import (
    calls_for_help,
    forms,
    free_text,
    officers_words,
    queries,
    router,
    shared_phone,
    triage,
)
from bot.handlers.conversation.officers_words import Proposal
from bot.handlers.conversation.open_question import OpenQuestion
from bot.handlers.conversation.registry import BY_VERB
from bot.handlers.core import context, which_incident
from bot.handlers.core.grammar import Words, clean, read_command
from bot.handlers.core.options import first_word
from bot.handlers.core.replying import Replier
from bot.handlers.core.request import Request
from bot.language import read_distress, read_member
from bot.language.officers import Act
from bot.model.conference import Duty
from bot.model.events import Said
from bot.model.incident import Incident, Place
from bot.model.members import CHAT, Member, Via
from bot.model.messages import Message
from bot.model.phrases import excerpt, listed, sentences
from bot.model.readings import MAX_LENGTH, Distress, Status
from bot.model.refusal import Refused, nearest
from bot.model.world import Choice
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.safety import attention
from bot.protocol.safety.attention import Sounds

_SLACK_ID = re.compile(r"\b[UW][A-Z0-9]{8,}\b")


@dataclass
class IncomingMessage:
    """One message, on its way to a command."""

    turn: Turn
    replier: Replier
    at: datetime
    speakers: list[Member]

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
            self.turn, self.replier, self.speakers, lambda one: self._carry_out(one, now=True)
        )
        standing = self.replier.standing
        if asked.answered_by(text, command):
            return
        if not self._fills_a_form(text, command, said.in_channel):
            self._carry_out(Choice(text=text, incident=under, fields=fields))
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
                self._carry_out(filled, now=True)
            return True
        # They have moved on. What they gave is kept, and this message is read as usual.
        forms.leave(self.replier, current, lambda filled: self._carry_out(filled, now=True))
        return False

    def _carry_out(self, choice: Choice, *, now: bool = False) -> None:
        if choice.everyone:
            for speaker in self.speakers:
                self._carry_out(choice.model_copy(update={"everyone": False, "member": speaker.id}), now=now)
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
        words = self._words(member, text)
        incident = self._named(words, choice.incident)
        in_words = choice.fields is None and read_command(text) is None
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
                self._run(member, part, self._words(member, part), choice, search, at)
        else:
            self._run(member, text, words, choice, incident, at)

    def _offer(self, member: Member, text: str, words: Words, incident: Incident | None) -> None:
        """Offer the command that news of someone else sounds like. Dispatch sees the words in any case."""
        turn = self.turn
        minding = incident or next(
            iter([*turn.world.out_on(member.id), *reversed(turn.world.incidents.values())])
        )
        passed = attention.from_member(
            turn, minding, member, text, loud=read_distress(text) >= Distress.TROUBLE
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
        self._run(member, text, self._words(member, text), choice, incident, at)
        queries.answer(
            Request(self.turn, self.replier, member, "ask", question, at, None, incident), question
        )

    def _propose(
        self, member: Member, proposal: Proposal, choice: Choice, words: Words, at: datetime
    ) -> None:
        """Deal with words that stand for an officer's command, and with whatever else they say."""
        turn, text, incident = self.turn, proposal.text, proposal.incident
        out = bool(turn.world.out_on(member.id))
        if proposal.sure:
            self._run(member, text, self._words(member, proposal.command), choice, incident, at)
        elif proposal.allowed:
            if words.verb == "radio" or (
                not out and context.answer(turn, member, text).moving and not proposal.ends
            ):
                self._run(
                    member, text, words, choice, self._named(words, None) or incident, at, passed_on=True
                )
            officers_words.offer(self.replier, member, proposal)
        elif proposal.reading.act is Act.FIND and (words.verb != "avail" or not out):
            self._run(
                member,
                text,
                words,
                choice,
                self._named(words, None) or incident,
                at,
                sounds_like=proposal.sounds,
            )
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
        router.run(BY_VERB[request.verb], request)
        if request.verb == "take":
            self._set_out(request)
        if sounds_like and incident and not request.passed_on:
            self.replier.say(Message(f"That sounds like a find. {request.pass_on(incident, text)}"), incident)
        minding = minding or (triage.incident_for(turn, member, unread) if unread else None)
        if not minding or request.passed_on:
            return
        doubt = not minding.may_be_out(member.id) and triage.stranded_after(turn, member, unread) is minding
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

    def _words(self, member: Member, text: str) -> Words:
        words = read_command(text)
        if words is None:
            # A Slack mention arrives as an id, and a person may have to read these words.
            text = _SLACK_ID.sub(lambda id_: listed(self.turn.roster.at(Via.SLACK, id_[0])) or id_[0], text)
            return free_text.as_command(self.turn, member, text)
        if not words.verb:
            return replace(words, verb="help")
        if words.verb in ("avail", "aca") and words.number is None and words.bound is None:
            number, rest = free_text.split_prefix(self.turn, words.text)
            return replace(words, number=number, text=rest)
        if (
            words.number
            and not self.turn.world.numbered(words.number)
            and opens_next(self.turn, words.verb, words.number)
        ):
            return replace(words, number=None, text=f"new {words.text.removeprefix('new')}".strip())
        if (
            words.verb in BY_VERB
            and words.text.lower() in ("help", "--help")
            and words.verb not in ("100", "avail", "task")
        ):
            return replace(words, verb="help", text=words.verb)
        if words.verb in BY_VERB:
            return words
        if re.fullmatch(r"\d+(-\d+)+|0\d\d|[67]\d\d", words.verb):
            return replace(words, verb="page", text=f"{words.verb} {words.text}".strip())
        # "Callout received, on my way" is an answer.
        if not words.slash and context.answer(self.turn, member, text).status is not Status.UNCLEAR:
            return free_text.as_command(self.turn, member, text)
        raise Refused(_unknown(words))

    def _named(self, words: Words, implied: int | None) -> Incident | None:
        world = self.turn.world
        if words.number is not None and words.bound is None:
            if incident := world.numbered(words.number):
                return incident
            known = listed(incident.name for incident in world.open_incidents) or "none"
            raise Refused(f"There is no incident {words.number}, so nothing was done. Open now: {known}.")
        key = words.bound or implied
        if key is not None and key not in world.incidents:
            raise Refused("That message is about an incident that is over, so nothing was done.")
        return world.incidents[key] if key else None


def _unknown(words: Words) -> str:
    if words.verb in ("cancel", "abort", "stand", "standdown", "stop", "end"):
        return (
            f"'{words.verb}' is not a command, so nothing was done."
            " To withdraw a mistaken page: /callout 000."
            " To end a search: /callout suspend. If you cannot go yourself, reply NO."
        )
    if words.verb.isdecimal():
        # One wrong digit. Level codes come first, since they are what a hurried thumb is after.
        codes = sorted((verb for verb in BY_VERB if verb.isdecimal()), key=lambda code: code != "333")
        close = [
            c
            for c in codes
            if len(words.verb) == 3 and sum(a != b for a, b in zip(c, words.verb, strict=False)) == 1
        ]
        guess = close[0] if close else nearest(words.verb, codes)
    else:
        guess = nearest(words.verb, BY_VERB)
    if nearest(words.verb, [*BY_VERB, "callout"]) == "callout":
        guess = ""
    hint = "" if guess is None else sentences("Did you mean /callout", guess, excerpt(words.text, 60)) + "? "
    return (
        f"'{excerpt(words.verb, 30)}' is not a command, so nobody was paged. {hint}"
        "/callout help shows what you can do now."
    )
