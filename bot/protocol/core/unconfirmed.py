"""Chases an urgent message that waits for its sender to answer a question or send back a code."""

from bot.model.incident import Incident
from bot.model.messages import Ladder, Message, Priority
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn


def remind(turn: Turn, _: Incident | None, key: str) -> None:
    """Tell someone that their command is still waiting for an answer or a code, and has not gone."""
    conversation = turn.shared.conversations.get(key)
    held = conversation.held if conversation else None
    if conversation is None or held is None:
        return
    conversation.held = None
    member = turn.roster[held.member]
    text = f"NOT DONE: your '{held.words}' is still waiting. Answer my last message, or send it again."
    ladder = Ladder.EVERY_TEXT if held.ending else Ladder.FIRST
    turn.page([member], Message(text), incident=None, priority=Priority.ROLE, ladder=ladder)
    if held.ending:
        desks = [one for incident in turn.world.open_incidents for one in holders.dispatch(turn, incident)]
        text = (
            f"{member.with_phone} sent '{held.words}' and has not answered my question about it."
            " It is NOT DONE, and nobody has been turned around. Ring them."
        )
        turn.tell([one for one in desks if one != member], None, text, priority=Priority.ROLE)
    if held.moving:
        minders = [
            minder
            for incident in turn.world.open_incidents
            for minder in holders.gdo_of(turn, incident, member.group) + holders.dispatch(turn, incident)
        ]
        text = (
            f"Someone on the phone that {member.with_phone} shares wrote"
            f" '{held.words}' and has not said who. Ring them."
        )
        turn.tell(minders, None, text)
