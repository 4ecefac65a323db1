"""Works out which member of a household sent a text from the phone that they share."""

import re

from bot.handlers.core.replying import Replier
from bot.language import read_member
from bot.model.members import Member
from bot.model.phrases import excerpt
from bot.model.world import Choice, Held
from bot.protocol.views import owed


def speaker(replier: Replier, household: list[Member], choice: Choice) -> tuple[Member | None, str]:
    """Who wrote, and their words. None if they had to be asked."""
    turn = replier.turn
    signed = re.match(r"([^\s:,]+)[\s:,]+(.+)", choice.text, re.DOTALL)
    named = [member for member in turn.roster.matching(signed[1]) if member in household] if signed else []
    if signed and len(named) == 1:
        return named[0], signed[2]
    # Anyone in a car answers its 444.
    for incident in turn.world.incidents.values():
        turning = [member for member in household if owed.turnaround(incident, member)]
        if len({incident.responders[member.id].team for member in turning}) == 1:
            return turning[0], choice.text
    choices = {
        str(number): choice.model_copy(update={"label": member.name, "member": member.id})
        for number, member in enumerate(household, 1)
    }
    choices[str(len(choices) + 1)] = choice.model_copy(update={"label": "All of us", "everyone": True})
    words = excerpt(choice.text, 40)
    replier.ask(f"This phone is shared. Who sent '{words}'? Next time, start with your first name.", choices)
    if read_member(choice.text, turn.local_now).moving:
        replier.hold(Held(member=household[0].id, words=words, moving=True))
    return None, ""
