"""Questions in plain words that the bot can answer."""

from bot.handlers.conversation import forms
from bot.handlers.core import context
from bot.handlers.core.grammar import Words
from bot.handlers.travel import asking
from bot.handlers.travel.asking import answer
from bot.language import read_distress
from bot.language.queries import About
from bot.model.members import Member
from bot.model.readings import Distress, Status
from bot.protocol.core.turn import Turn
from bot.protocol.safety import emergencies

__all__ = ["answer", "read", "split"]


def read(turn: Turn, member: Member, text: str) -> Words | None:
    """The command that answers a message, if it is a question and nothing else."""
    query = asking.read(turn, text)
    if not (query.about and query.only_asks) or _writing_to_someone(turn, member):
        return None
    if query.rest and _may_be_news(turn, member, text):
        return None
    # From either end of an emergency, "any update?" is about that.
    alarms = (alarm.emergency for alarm in emergencies.open_alarms(turn))
    in_one = any(member.id in (one.member, one.taken_by) for one in alarms)
    if in_one and (query.rest or query.about != (About.WHERE,)):
        return None
    return Words("ask", text, slash=False)


def split(turn: Turn, text: str) -> tuple[str, str]:
    """A message's other words, and the question in it that the bot can answer. Either may be empty.

    A question that is only guessed at stays among the other words too, since a person must read it.
    """
    query = asking.read(turn, text)
    return query.rest, query.question


def _may_be_news(turn: Turn, member: Member, text: str) -> bool:
    """Whether a question that is only guessed at could be an answer, trouble or a field team's report."""
    return (
        context.answer(turn, member, text).status is not Status.UNCLEAR
        or read_distress(text) >= Distress.TROUBLE
        or any(incident.afield(member.id) for incident in turn.world.out_on(member.id))
    )


def _writing_to_someone(turn: Turn, member: Member) -> bool:
    """Whether the bot has just asked an officer for the words that `tell` is to send."""
    filling = (conversation.interview for conversation in turn.shared.conversations.values())
    return any(
        form.member == member.id
        and "tell" in form.command.split()[:2]
        and turn.now - form.at <= forms.PATIENCE
        for form in filling
        if form
    )
