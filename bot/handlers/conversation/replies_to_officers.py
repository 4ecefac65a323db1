"""A member's reply to an officer's `tell`. Only the officer knows what a yes or a no to it means."""

import re

from bot.handlers.conversation.yes_or_no import NO, YES
from bot.handlers.core.replying import Replier
from bot.model.members import Member
from bot.model.messages import Message
from bot.model.phrases import fold, sentences
from bot.protocol.core import questions
from bot.protocol.safety import attention, emergencies

_BARE = re.compile(rf"(?:{YES}|yup|ya|{NO})(?: (?:please|pls|thanks|thx|thank you|i am|im not|i do|i dont))*")


def passes_back(replier: Replier, member: Member, text: str) -> bool:
    """Send the officer their answer. True if that is all there is to do with it."""
    turn = replier.turn
    if not (incident := questions.told_last(turn, member)):
        return False
    responder = incident.responder(member.id)
    asked = responder.told
    # An "ok" or a "what" may come before the answer.
    responder.told = "" if _BARE.fullmatch(fold(text)) or text.split()[1:] else asked
    if not _BARE.fullmatch(fold(text)) or emergencies.own(turn, member):
        if "?" in asked:
            officer = turn.members([responder.told_by])
            turn.tell(officer, incident, f'{member} answers your "{asked}": "{text}"')
        return False
    out = incident.may_be_out(member.id)
    # The question may have been whether they are on the road.
    doubt = not (out or incident.responding)
    words = f"{text} [in answer to: {asked}]"
    passed = attention.from_member(turn, incident, member, words, loud=out, doubt=doubt)
    order = "If you are driving to base, turn around and reply HOMEWARD." if doubt else ""
    reply = sentences(f'I took that for your answer to "{asked}", and recorded nothing.', str(passed), order)
    replier.say(Message(reply), incident)
    return True
