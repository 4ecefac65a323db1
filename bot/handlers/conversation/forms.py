"""A form as a short conversation, for channels that have no dialogs."""

from collections.abc import Callable
from datetime import timedelta

from bot.handlers.core.replying import Replier
from bot.handlers.core.request import Request
from bot.model.members import CHAT
from bot.model.messages import Button, Form, Message
from bot.model.phrases import counted, fold, lines, listed, sentences
from bot.model.refusal import Refused
from bot.model.world import Choice, Interview

# After this long, free text is an answer to a callout again.
PATIENCE = timedelta(minutes=10)


def begin(request: Request, form: Form) -> None:
    replier = request.replier
    if form.in_words:
        replier.say(form.in_words, request.target)
        return
    questions = {}
    # A form that is filled a little at a time asks only for what it lacks.
    lacking = [field for field in form.fields if not field.value] if form.keeps_part else []
    for field in lacking or form.fields:
        shown = field.value if replier.sender.via in CHAT else ""
        questions[field.key] = sentences(
            field.label if field.label.endswith("?") else f"{field.label}?",
            f"({listed(field.choices, 'or')})" if field.choices else field.hint and f"({field.hint})",
            f"Now: {shown}" if shown else "",
        )
    command = bound(request, form.command)
    interview = Interview(command=command, member=request.member.id, at=request.turn.now, questions=questions)
    interview.keeps_part = form.keeps_part
    replier.conversation.interview = interview
    _ask(replier, interview, f"{form.title}: {counted(len(questions), 'question')}. Skip any.")


def bound(request: Request, command: str) -> str:
    return f"#{request.target.id} {command}" if request.target else command


def current(replier: Replier) -> Interview | None:
    conversation = replier.turn.shared.conversations.get(replier.key)
    return conversation.interview if conversation else None


def answer(replier: Replier, interview: Interview, text: str) -> Choice | None:
    """Take one answer. Returns the filled form once there is nothing more to ask."""
    word = fold(text)
    if word == "done":
        return finish(replier, interview)
    key = next(iter(interview.questions))
    del interview.questions[key]
    if word not in ("skip", ""):
        interview.answers[key] = text
    interview.at = replier.turn.now
    if not interview.questions:
        return finish(replier, interview)
    _ask(replier, interview)
    return None


def finish(replier: Replier, interview: Interview) -> Choice:
    replier.conversation.interview = None
    return Choice(text=f"/callout {interview.command}", member=interview.member, fields=interview.answers)


def leave(replier: Replier, interview: Interview, submit: Callable[[Choice], None]) -> None:
    """End an interview early. A refusal of the half-filled form must not refuse the message that ended it."""
    filled = finish(replier, interview)
    if not interview.answers:
        return
    if not interview.keeps_part:
        replier.say(Message("Your unfinished form was not saved. Open it again when you have time."))
        return
    try:
        submit(filled)
    except Refused as refusal:
        replier.say(Message(f"Your unfinished form was not saved. {refusal}"))


def _ask(replier: Replier, interview: Interview, lead: str = "") -> None:
    buttons = (Button("Skip", "answer skip"), Button("Save what I gave", "answer done"))
    text = lines(lead, next(iter(interview.questions.values())))
    replier.say(Message(text, reply="Answer, or reply SKIP or DONE.", buttons=buttons))
