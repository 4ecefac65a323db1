"""Chases an urgent message that waits for its sender to answer a question or send back a code."""

from collections.abc import Collection

from bot.model.deadlines import Due
from bot.model.incident import Incident
from bot.model.members import Member
from bot.model.messages import Ladder, Message, Priority
from bot.model.world import Conversation, Held
from bot.protocol.core import holders, questions
from bot.protocol.core.turn import Turn
from bot.protocol.safety import attention

ENDINGS = ("find", "suspend", "444")
# Each of these speaks for its sender alone, so another's does not settle it.
_PERSONAL = ("avail", "take", "assign")


def remind(turn: Turn, _: Incident | None, key: str) -> None:
    """Tell someone that their command is still waiting for an answer or a code, and has not gone."""
    conversation = turn.shared.conversations.get(key)
    held = conversation.held if conversation else None
    if conversation is None or held is None:
        return
    conversation.held = None
    if held.answer:
        _chase_answer(turn, key, conversation, held)
        return
    member = turn.roster[held.member]
    if held.guess:
        for incident in _open(turn, held):
            reported = incident.responder(member.id).reported_at
            if not (reported and held.at and reported > held.at):
                attention.from_member(turn, incident, member, held.words, hints=held.hints)
        return
    text = f"NOT DONE: your '{held.words}' is still waiting."
    question = conversation.question
    if question and question.awaits in ENDINGS:
        question.put_again_at = turn.now
        message = questions.as_message(question, text)
    else:
        message = Message(f"{text} Answer my last message, or send it again.")
    ladder = Ladder.EVERY_TEXT if held.ending else Ladder.FIRST
    turn.page([member], message, incident=None, priority=Priority.ROLE, ladder=ladder)
    if held.ending:
        incidents = _open(turn, held) or turn.world.open_incidents
        desks = [one for incident in incidents for one in holders.dispatch(turn, incident)]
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


def _open(turn: Turn, held: Held) -> list[Incident]:
    return [incident for incident in turn.world.open_incidents if incident.id in held.incidents]


def _chase_answer(turn: Turn, key: str, conversation: Conversation, held: Held) -> None:
    """Ask once more which search an answer is for, and then leave it with whoever runs their group."""
    member, question = turn.roster[held.member], conversation.question
    incidents = [incident for incident in _open(turn, held) if incident.responding]
    if incidents and question and question.awaits == "avail" and not held.reminded:
        message = questions.as_message(question, f"NOT COUNTED YET: your '{held.words}'.")
        turn.page([member], message, incident=None, priority=Priority.REMINDER)
        conversation.held = held.model_copy(update={"reminded": True})
        turn.set_deadline(None, Due.HELD, key, turn.now + turn.conference.times.answer_wait)
        return
    for incident in incidents[-1:]:
        attention.from_unplaced(turn, incident, member, held.words)


def done(turn: Turn, incident: Incident, member: Member | None, *verbs: str) -> None:
    """Stop asking about and chasing words that stood for these commands, now that one is carried out."""

    def settled(awaits: str, writer: int | None, incidents: Collection[int | None]) -> bool:
        own = member is not None and writer == member.id
        return awaits in verbs and (own if awaits in _PERSONAL else incident.id in incidents)

    for search in turn.world.incidents.values():
        # Words from someone who may be out untracked hold the close until a person has seen them.
        items = [item for item in search.attention if settled(item.awaits, item.member, [search.id])]
        for item in items:
            item.urgent = False
        # An answer or a report that was understood takes the place of its writer's earlier unread words.
        for item in search.attention if member and "avail" in verbs else ():
            own = member and item.member == member.id and not item.named
            if own and item.at <= turn.written and not (item.urgent or item.awaits):
                item.doubt = False
        if items:
            attention.mark_seen(turn, search, [item for item in items if not item.doubt], "Done")
    for key, conversation in turn.shared.conversations.items():
        question, held = conversation.question, conversation.held
        if question and all(
            settled(question.awaits, c.member, [c.incident]) for c in question.choices.values()
        ):
            conversation.question = None
        if held and settled(
            "avail" if held.answer or held.guess else "find" * held.ending, held.member, held.incidents
        ):
            # Somebody else's find does not say which search these words were about.
            others = [one.id for one in _open(turn, held) if one is not incident and one.responding]
            if held.ending and others and not (member and member.id == held.member):
                held.incidents = others
                continue
            conversation.held = None
            turn.clear_deadlines(None, Due.HELD, key=key)
