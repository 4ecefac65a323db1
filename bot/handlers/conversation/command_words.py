"""A message as a command's verb and text, whether it was typed as one or in plain words."""

import re
from dataclasses import replace

from bot.handlers.callout.levels import opens_next
from bot.handlers.conversation import (
    free_text,
)
from bot.handlers.conversation.registry import BY_VERB
from bot.handlers.core import context
from bot.handlers.core.grammar import Words, read_command
from bot.model.incident import Incident
from bot.model.members import Member, Via
from bot.model.phrases import excerpt, listed, sentences
from bot.model.readings import Status
from bot.model.refusal import Refused, nearest
from bot.protocol.core.turn import Turn

_SLACK_ID = re.compile(r"\b[UW][A-Z0-9]{8,}\b")


def read(turn: Turn, member: Member, text: str) -> Words:
    """Raises Refused for a command that does not exist."""
    words = read_command(text)
    if words is None:
        # A Slack mention arrives as an id, and a person may have to read these words.
        text = _SLACK_ID.sub(lambda id_: listed(turn.roster.at(Via.SLACK, id_[0])) or id_[0], text)
        return free_text.as_command(turn, member, text)
    if not words.verb:
        return replace(words, verb="help")
    if words.verb in ("avail", "aca") and words.number is None and words.bound is None:
        number, rest = free_text.split_prefix(turn, words.text)
        return replace(words, number=number, text=rest)
    if words.number and not turn.world.numbered(words.number) and opens_next(turn, words.verb, words.number):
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
    if not words.slash and context.answer(turn, member, text).status is not Status.UNCLEAR:
        return free_text.as_command(turn, member, text)
    raise Refused(_unknown(words))


def incident_named(turn: Turn, words: Words, implied: int | None) -> Incident | None:
    """The incident given by a digit or a button, or else by the thread."""
    world = turn.world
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
