"""A form as a short conversation, for channels that have no dialogs."""

from collections.abc import Callable
from datetime import timedelta

from bot.handlers.core.replying import Voice
from bot.handlers.core.request import Request
from bot.model.members import CHAT
from bot.model.messages import Button, Form, Message
from bot.model.phrases import counted, fold, lines, listed, sentences
from bot.model.refusal import Refused
from bot.model.world import Choice, Interview

# After this long, free text is an answer to a callout again.
PATIENCE = timedelta(minutes=10)


def begin(request: Request, form: Form) -> None:
    voice = request.voice
    if form.in_words:
        voice.say(form.in_words, request.target)
        return
    questions = {}
    # A form that is filled a little at a time asks only for what it lacks.
    lacking = [field for field in form.fields if not field.value] if form.keeps_part else []
    for field in lacking or form.fields:
        shown = field.value if voice.sender.via in CHAT else ""
        questions[field.key] = sentences(
            field.label if field.label.endswith("?") else f"{field.label}?",
            f"({listed(field.choices, 'or')})" if field.choices else field.hint and f"({field.hint})",
            f"Now: {shown}" if shown else "",
        )
    command = bound(request, form.command)
    interview = Interview(command=command, member=request.member.id, at=request.turn.now, questions=questions)
    interview.keeps_part = form.keeps_part
    voice.conversation.interview = interview
    _ask(voice, interview, f"{form.title}: {counted(len(questions), 'question')}. Skip any.")


def bound(request: Request, command: str) -> str:
    return f"#{request.target.id} {command}" if request.target else command


def current(voice: Voice) -> Interview | None:
    conversation = voice.turn.net.conversations.get(voice.key)
    return conversation.interview if conversation else None


def answer(voice: Voice, interview: Interview, text: str) -> Choice | None:
    """Take one answer. Returns the filled form once there is nothing more to ask."""
    word = fold(text)
    if word == "done":
        return finish(voice, interview)
    key = next(iter(interview.questions))
    del interview.questions[key]
    if word not in ("skip", ""):
        interview.answers[key] = text
    interview.at = voice.turn.now
    if not interview.questions:
        return finish(voice, interview)
    _ask(voice, interview)
    return None


def finish(voice: Voice, interview: Interview) -> Choice:
    voice.conversation.interview = None
    return Choice(text=f"/callout {interview.command}", member=interview.member, fields=interview.answers)


def leave(voice: Voice, interview: Interview, submit: Callable[[Choice], None]) -> None:
    """End an interview early. A refusal of the half-filled form must not refuse the message that ended it."""
    filled = finish(voice, interview)
    if not interview.answers:
        return
    if not interview.keeps_part:
        voice.say(Message("Your unfinished form was not saved. Open it again when you have time."))
        return
    try:
        submit(filled)
    except Refused as refusal:
        voice.say(Message(f"Your unfinished form was not saved. {refusal}"))


def _ask(voice: Voice, interview: Interview, lead: str = "") -> None:
    buttons = (Button("Skip", "answer skip"), Button("Save what I gave", "answer done"))
    text = lines(lead, next(iter(interview.questions.values())))
    voice.say(Message(text, reply="Answer, or reply SKIP or DONE.", buttons=buttons))
