"""From somebody's words to a command: who is speaking, and are they answering the bot's own question."""

import hmac
import re
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from bot.handlers.callout.levels import opens_next
from bot.handlers.conversation import calls_for_help, forms, free_text, router, shared_phone, triage
from bot.handlers.conversation.registry import BY_VERB
from bot.handlers.core.grammar import Words, clean, read_command
from bot.handlers.core.replying import Replier
from bot.handlers.core.request import Request
from bot.language import read_member
from bot.model.conference import Duty
from bot.model.events import Said
from bot.model.incident import Incident
from bot.model.members import CHAT, Member, Via
from bot.model.messages import Message
from bot.model.phrases import excerpt, fold, listed, sentences
from bot.model.readings import MAX_LENGTH, Status
from bot.model.refusal import Refused, nearest
from bot.model.world import Choice, Question
from bot.protocol.core import holders, questions
from bot.protocol.core.turn import Turn

QUESTION_LASTS = timedelta(minutes=30)
CODE_LASTS = timedelta(minutes=10)
CODE_TRIES = 3
_SLACK_ID = re.compile(r"\b[UW][A-Z0-9]{8,}\b")
_YES = ("y", "yes", "yep", "yeah", "ok", "okay")
_NO = ("n", "no", "nope")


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
        if (
            self.speakers
            and said.fields is None
            and calls_for_help.rings(self.replier, self.speakers, text, overheard=overheard)
        ):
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
        if not self._answers_the_bot(text, command, said.in_channel):
            self._carry_out(Choice(text=text, incident=under, fields=fields))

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

    def _answers_the_bot(self, text: str, command: Words | None, in_channel: bool) -> bool:
        conversation = self.turn.shared.conversations.get(self.replier.key)
        question = conversation.question if conversation else None
        if question and not self._may_answer(question, fold(text)):
            question = None
        key = fold(text)
        if command and command.verb == "pick":
            asked, _, key = command.text.partition(" ")
            if not question or asked != str(question.id) or key not in (*question.choices, "no"):
                raise Refused("That question has been answered or has lapsed. Send your message again.")
        elif question and not command:
            key = _picked(question, key)
        if conversation and question and key in question.choices:
            conversation.question = None
            self.replier.release()
            self._carry_out(question.choices[key], now=True)
            return True
        held = conversation.held if conversation else None
        out = any(self.turn.world.out_on(member.id) for member in self.speakers)
        # Taken as availability, it would withdraw someone, or leave them thinking that a page had gone.
        if question and key in (*_YES, *_NO) and len(question.choices) > 1 and (held or out):
            waiting = f"Your '{held.words}' is still waiting." if held else "I need a number."
            self.replier.ask(f"{waiting} Choose one:", question.choices)
            return True
        if conversation and question and len(question.choices) == 1 and key in _NO:
            conversation.question = None
            self.replier.release()
            self.replier.say(Message("Understood. Nothing was changed."))
            return True
        code = re.fullmatch(r"(?:callout )?(?:confirm )?(\d{6})", key)
        if code and self.replier.sender.via is Via.SMS:
            self._confirm(code[1])
            return True
        return self._fills_a_form(text, command, in_channel)

    def _may_answer(self, question: Question, words: str) -> bool:
        """Whether words could answer this question: it came first, has not lapsed, and is the latest."""
        turn = self.turn
        prompts = (questions.being_answered(turn, member) for member in self.speakers)
        overtaken = words in (*_YES, *_NO) and any(p and not p.closed and p.at > question.at for p in prompts)
        return question.at <= turn.written and turn.now - question.at <= QUESTION_LASTS and not overtaken

    def _confirm(self, code: str) -> None:
        conversation = self.replier.conversation
        for report in conversation.earlier_reports:
            if self.turn.now - report.at <= CODE_LASTS and hmac.compare_digest(
                code.encode(), report.code.encode()
            ):
                conversation.earlier_reports.remove(report)
                self._carry_out(report.choice, now=True)
                return
        waiting = conversation.confirmation
        if waiting is None or self.turn.now - waiting.at > CODE_LASTS:
            text = "No command is waiting for a code, so nobody was paged. Send the command again."
            if not conversation.earlier_reports:
                raise Refused(text)
            # Nothing counts wrong guesses now, so one ends them.
            conversation.earlier_reports = []
            self.replier.puzzled(Message(text))
            return
        if hmac.compare_digest(code.encode(), waiting.code.encode()):
            conversation.confirmation = None
            self.replier.release()
            self._carry_out(waiting.choice, now=True)
            return
        waiting.tries += 1
        if waiting.tries >= CODE_TRIES:
            conversation.confirmation, conversation.earlier_reports = None, []
        fix = "Check it and try again." if conversation.confirmation else "Send the command again."
        self.replier.puzzled(Message(f"That is not the code, so nobody was paged. {fix}"))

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
        # Where somebody is matters more than any form.
        typed = typed and not read_member(text, self.at).moving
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
        words = self._words(member, text)
        incident = self._named(words, choice.incident)
        at = turn.local_now if now else self.at
        request = Request(turn, self.replier, member, words.verb, words.text, at, choice.fields, incident)
        request.named, request.confirmed = incident is not None, choice.confirmed or words.confirmed
        request.pressed = words.bound is not None
        # An officer who types the whole command wants the list, and nobody need be woken.
        request.passed_on = words.slash and words.verb == "help" and triage.has_a_desk(turn, member)
        unread = triage.unread(turn, member, words, text) if choice.fields is None else ""
        minding = triage.incident_for(turn, member, unread) if unread else None
        if minding and minding.may_be_out(member.id):
            request.unread = unread
            if triage.must_wait_for_a_person(words, text):
                request.verb, request.text = "avail", unread
            # Words that need a person must not wait for an answer to "which incident?".
            request.target = incident or (minding if request.verb == "avail" else None)
        router.run(BY_VERB[request.verb], request)
        minding = minding or (triage.incident_for(turn, member, unread) if unread else None)
        if not minding or request.passed_on:
            return
        doubt = not minding.may_be_out(member.id) and triage.stranded_after(turn, member, unread) is minding
        if not (passed := request.pass_on(minding, unread, doubt=doubt)).repeat:
            self.replier.repeating = False
            self.replier.say(
                Message(f'I did not understand all of "{excerpt(unread, 40)}". {passed}'), minding
            )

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
        if not words.slash and read_member(text, self.at).status is not Status.UNCLEAR:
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


def _picked(question: Question, words: str) -> str:
    """The key of the choice that "yes", "incident 2", a name or one word of its label means."""
    words = re.sub(r"^(?:(?:for|to|the|incident|number|option) )+| (?:one|search|incident)$", "", words)
    if words in question.choices:
        return words
    if words in _YES and len(question.choices) == 1:
        return next(iter(question.choices))
    words = {"same": "change", "existing": "change", "both": "all", "both of us": "all"}.get(words, words)
    labels = {key: fold(choice.label).split() for key, choice in question.choices.items()}
    named = [
        key
        for key, label in labels.items()
        if words.split() == label[: len(words.split())] and len(words) > 3
    ]
    named = (
        named
        if len(named) == 1
        else [key for key, label in labels.items() if words in (label if len(words) > 3 else label[:1])]
    )
    return named[0] if len(named) == 1 else words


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
