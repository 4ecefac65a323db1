"""Answers to the bot's own question about somebody's words: a choice, an offer, or a confirmation code."""

import hmac
import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from bot.handlers.conversation.yes_or_no import no_while_out
from bot.handlers.core.grammar import Words
from bot.handlers.core.replying import Replier
from bot.handlers.core.which_incident import descriptions
from bot.language import read_member, routine, searches
from bot.language.markup import is_a_thumbs_up
from bot.model.members import Member, Via
from bot.model.messages import Message
from bot.model.phrases import excerpt, fold, sentences, span
from bot.model.readings import Status
from bot.model.refusal import Refused
from bot.model.world import Choice, Question
from bot.protocol.core import questions
from bot.protocol.core.turn import Turn
from bot.protocol.safety.unconfirmed import ENDINGS

QUESTION_LASTS = timedelta(minutes=30)
# Until then, a late answer to a question that must not be forgotten gets the question again.
QUESTION_KEPT = timedelta(hours=12)
CODE_LASTS = timedelta(minutes=10)
CODE_TRIES = 3
_MOST_PUT = 3
_YES = ("y", "yes", "yep", "yeah", "yup", "ok", "okay")
_NO = ("n", "no", "nope")
# Only an offer can be answered so.
_ACCEPTS = re.compile(
    r"(?:(?:y|yes|yep|yeah|ok) )?(?:please|correct|right|thats right|confirm(?:ed)?|affirmative"
    r"|do it|send(?: it)?|send the (?:\d{3}|find)|go ahead)(?: please| now)?"
)
_DECLINES = re.compile(
    r"(?:no )?(?:not yet|wait|wrong|dont|(?:dont|do not) send(?: it)?|never ?mind|negative)"
)


@dataclass
class OpenQuestion:
    """What one address has been asked, and how to carry out what it chooses."""

    turn: Turn
    replier: Replier
    speakers: list[Member]
    carry_out: Callable[[Choice], None]

    def answered_by(self, text: str, command: Words | None) -> bool:
        """Act on words that answer the question or send back a code. False for any others."""
        self._adopt_an_ending(fold(text))
        conversation = self.turn.shared.conversations.get(self.replier.key)
        question, key = conversation.question if conversation else None, fold(text)
        answered = conversation.just_answered if conversation else None
        if conversation:
            conversation.just_answered = None
        if answered and not (question or command) and self._chooses_again(answered, key, text):
            return True
        if command and command.verb == "pick":
            asked, _, key = command.text.partition(" ")
            if not (
                question and asked == str(question.id) and self._answers(question, key, "", pressed=True)
            ):
                raise Refused("That question has been answered or has lapsed. Send your message again.")
            return True
        key = key or ("yes" if question and question.offer and is_a_thumbs_up(text) else "")
        # "Yes" with a stop sign is no plain yes.
        if (
            question
            and not (command or routine.odd_signs(text.replace("?", "")))
            and self._answers(question, key, text)
        ):
            return True
        code = re.fullmatch(r"(?:callout )?(?:confirm )?(\d{6})", key)
        if code and self.replier.sender.via is Via.SMS:
            self._confirm(code[1])
            return True
        aside = command.verb in ("ack", "seen") if command else re.fullmatch(r"(?:\d )?ack", key)
        if conversation and question and question.at <= self.turn.written and not aside:
            self._drop_a_guess(question)
        return False

    def _drop_a_guess(self, question: Question) -> None:
        """Other words replace those that a guess was about, so a later yes is not for it."""
        if question.offer and not question.awaits:
            self.replier.conversation.question = None

    def _adopt_an_ending(self, key: str) -> None:
        """Let a yes on any route answer the offer of a find, once its reminder has gone by them all."""
        own = self.turn.shared.conversations.get(self.replier.key)
        if key not in (*_YES, *_NO, "1", "2", "3") or (own and own.question) or self.speakers[1:]:
            return
        for other in list(self.turn.shared.conversations.values()):
            question = other.question
            theirs = (
                question and question.choices.get("1") and question.choices["1"].member == self.speakers[0].id
            )
            if question and theirs and question.awaits in ENDINGS and question.put_again_at:
                self.replier.conversation.question, other.question = question, None
                return

    def _is_stale(self, question: Question) -> bool:
        """Whether an offer's subject has written since it was made, or its search has ended."""
        if not question.offer or question.awaits in ENDINGS:
            return False
        for incident in self.turn.world.incidents.values():
            responder = incident.responders.get(question.about or 0)
            car = incident.car_of(question.about or 0)
            heard = (responder and responder.reported_at, car and car.heard_at)
            if any(at and at > question.at for at in heard):
                return True
            meant = any(choice.incident == incident.id for choice in question.choices.values())
            if question.awaits and meant and incident.ending and incident.ending.at >= question.at:
                return True
        return False

    def keep_open(self, question: Question) -> None:
        """After other words, put again a question that must not be forgotten, or in the end drop it."""
        conversation = self.replier.conversation
        if conversation.question is not question or question.at > self.turn.written:
            return
        if (
            question.times_put < _MOST_PUT
            and not self._is_stale(question)
            and self.turn.now - question.last_put(self.turn.now) <= QUESTION_LASTS
        ):
            self.replier.ask_again(question, _still_waiting(question))
        elif question.offer:
            # A yes that follows is for whatever the bot has said since.
            conversation.question = None

    def _chooses_again(self, answered: Question, key: str, text: str) -> bool:
        """Take "2" after "the kid" as the same answer again, or as its correction."""
        recent = self.turn.now - answered.last_put(self.turn.now) <= QUESTION_LASTS
        chosen = self._chosen(answered, key, text) if recent else []
        self._carry_out_all(answered, chosen)
        return bool(chosen)

    def _carry_out_all(self, question: Question, chosen: list[Choice]) -> None:
        for choice in chosen:
            if question.awaits == "avail":
                self.replier.conversation.just_answered = question
            if len({one.incident for one in question.choices.values()}) > 1:
                self.replier.understood = self.turn.world.incidents.get(choice.incident or 0)
            self.carry_out(choice)

    def _answers(self, question: Question, key: str, text: str, *, pressed: bool = False) -> bool:
        turn, conversation = self.turn, self.replier.conversation
        if question.offer and "?" not in text:
            key = "yes" if _ACCEPTS.fullmatch(key) else "no" if _DECLINES.fullmatch(key) else key
        bare = key in (*_YES, *_NO)
        overtaken = (
            bare and not pressed and any(questions.asked_since(turn, m, question) for m in self.speakers)
        )
        age = turn.now - question.last_put(turn.written)
        if (
            question.at > turn.written
            or overtaken
            or age > (QUESTION_KEPT if question.awaits or question.offer else QUESTION_LASTS)
        ):
            return False
        chosen = self._chosen(question, key, text)
        held = conversation.held
        if chosen and self._is_stale(question):
            conversation.question = None
            self.replier.say(
                Message(
                    "There has been newer word since I asked, so nothing was done. Send it again if it holds."
                )
            )
        elif chosen and question.offer and key in ("ok", "okay") and not pressed:
            self.replier.ask_again(question, "I need a yes or a no, so nothing is done yet.")
        elif chosen and age > QUESTION_LASTS:
            self.replier.ask_again(question, f"I asked {span(age)} ago, so nothing is done yet.")
        elif chosen or (key in _NO and (question.offer or len(question.choices) == 1)):
            conversation.question = None
            self.replier.release(ending=question.awaits in ENDINGS)
            self._carry_out_all(question, chosen)
            if not chosen and question.otherwise:
                self.carry_out(question.otherwise)
            elif not chosen:
                self.replier.say(Message(sentences("Understood. Nothing was changed.", question.if_not)))
        elif key in _NO and any(no_while_out(turn, member, text) for member in self.speakers):
            # It may be a late answer to "is all well?".
            return False
        elif (bare and question.offer) or (
            bare and not question.awaits and question.times_put == 1 and not held
        ):
            self.replier.ask_again(question, "I need a number.")
        elif bare and ((held and not held.answer) or any(turn.world.out_on(m.id) for m in self.speakers)):
            waiting = f"Your '{held.words}' is still waiting." if held else "I need a number."
            self.replier.ask(f"{waiting} Choose one:", question.choices, awaits=question.awaits)
        else:
            return False
        return True

    def _chosen(self, question: Question, key: str, text: str) -> list[Choice]:
        """The choice that the words pick. Only a no can be for every search at once."""
        if (picked := _picked(question, key)) in question.choices:
            return [question.choices[picked]]
        by_search = {choice.incident: choice for choice in question.choices.values() if choice.incident}
        incidents = [incident for incident in self.turn.world.incidents.values() if incident.id in by_search]
        keys = searches.chosen(text, descriptions(incidents)) if incidents[1:] else []
        chosen = [by_search[one] for one in keys]
        if chosen and question.awaits == "avail":
            # "Yes for the kid" after a no is a new answer.
            needed = Status.NO if chosen[1:] else Status.YES if key.split()[0] in ("y", "yes") else None
            return chosen if needed in (None, _status(self.turn, chosen[0])) else []
        return [] if chosen[1:] else chosen

    def _confirm(self, code: str) -> None:
        conversation = self.replier.conversation
        for report in conversation.earlier_reports:
            if self.turn.now - report.at <= CODE_LASTS and hmac.compare_digest(
                code.encode(), report.code.encode()
            ):
                conversation.earlier_reports.remove(report)
                self.carry_out(report.choice)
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
            self.carry_out(waiting.choice)
            return
        waiting.tries += 1
        if waiting.tries >= CODE_TRIES:
            conversation.confirmation, conversation.earlier_reports = None, []
        fix = "Check it and try again." if conversation.confirmation else "Send the command again."
        self.replier.puzzled(Message(f"That is not the code, so nobody was paged. {fix}"))


def _status(turn: Turn, choice: Choice) -> Status:
    return read_member(choice.text.removeprefix("/callout avail "), turn.local_now).status


def _still_waiting(question: Question) -> str:
    words = next(iter(question.choices.values())).text.removeprefix("/callout avail ")
    return (
        f"Your '{excerpt(words, 40)}' is not counted yet." if question.awaits == "avail" else "NOT DONE YET."
    )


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
