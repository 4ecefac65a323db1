"""Yes-or-no questions: one at a time for each person, and read against what they had seen."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from bot.model.deadlines import Due
from bot.model.incident import Incident
from bot.model.members import Member
from bot.model.messages import Button, Message, Priority, Topic
from bot.model.phrases import lines, listed, sentences
from bot.model.world import Prompt, Question, WaitingPrompt
from bot.protocol.core.labels import how_to_answer
from bot.protocol.core.turn import Turn

# How long a question has to itself before another may follow it.
PATIENCE = timedelta(minutes=5)
_KEPT = 3
# Other pages that a bare yes or no could be answering.
_ASKING = (Topic.CALLOUT, Topic.TURNAROUND, Topic.ENDING, Topic.DUTY, Topic.SUMMONS, Topic.EMERGENCY)


def ask(
    turn: Turn,
    members: Iterable[Member],
    incident: Incident,
    text: str,
    yes: Button,
    no: Button,
    *others: Button,
    topic: str,
) -> None:
    """Put a question. The `when` of `yes` and of `no` says what Y and N mean. Stopping `topic` closes it."""
    prefix = f"{incident.number}-" if turn.several else ""
    reply = sentences(f"Reply Y {yes.when}, N {no.when}.", how_to_answer(others, prefix))
    message = Message(text, reply=reply, buttons=(yes, no, *others))
    prompt = Prompt(incident=incident.id, topic=topic, at=turn.now, yes=yes.command, no=no.command)
    for member in dict.fromkeys(members):
        waiting = WaitingPrompt(member=member.id, prompt=prompt.model_copy(), message=message)
        if _busy_until(turn, waiting):
            turn.shared.waiting_prompts.append(waiting)
        else:
            _put(turn, waiting)


def ask_those_waiting(turn: Turn, *_: object) -> None:
    """Put each held-back question whose member is free for it. Runs after every turn."""
    held, turn.shared.waiting_prompts = turn.shared.waiting_prompts, []
    times = []
    for waiting in held:
        if until := _busy_until(turn, waiting):
            turn.shared.waiting_prompts.append(waiting)
            times.append(until)
        elif waiting.prompt.incident in turn.world.incidents:
            _put(turn, waiting)
    turn.keep_deadline(None, Due.QUESTION, "", min(times, default=None))


def _busy_until(turn: Turn, waiting: WaitingPrompt) -> datetime | None:
    for last in turn.shared.prompts.get(waiting.member, [])[-1:]:
        if (
            not last.closed
            and last.topic != waiting.prompt.topic
            and last.at <= turn.now < last.at + PATIENCE
        ):
            return last.at + PATIENCE
    return None


def _put(turn: Turn, waiting: WaitingPrompt) -> None:
    prompt = waiting.prompt.model_copy(update={"at": turn.now})
    earlier = turn.shared.prompts.get(waiting.member, [])
    turn.shared.prompts[waiting.member] = [*earlier, prompt][-_KEPT:]
    turn.page(
        [turn.roster[waiting.member]],
        waiting.message,
        incident=turn.world.incidents[prompt.incident],
        priority=Priority.REMINDER,
        topic=prompt.topic,
    )


def being_answered(
    turn: Turn, member: Member, incident: Incident | None = None, *, no: bool = False
) -> Prompt | None:
    """The question that a bare yes or no answers: the last one seen, unless another page has asked since."""
    prompts = [
        prompt
        for prompt in turn.shared.prompts.get(member.id, [])
        if (incident is None or prompt.incident == incident.id) and turn.saw(member, prompt.topic, prompt.at)
    ]
    asking = [
        seen
        for seen in turn.seen
        if seen.member == member.id
        and (incident is None or seen.topic.startswith(incident.topic()))
        and (any(seen.topic == p.topic for p in prompts) or set(seen.topic.split("/")[:2]) & set(_ASKING))
    ]
    if no and prompts:
        # Nobody says no to the news that another search has ended.
        own = f"{prompts[-1].incident}/"
        asking = [s for s in asking if s.topic.startswith(own) or Topic.ENDING not in s.topic.split("/")[:2]]
    last = max(asking, key=lambda seen: (seen.left_at, seen.page), default=None)
    return next((prompt for prompt in reversed(prompts) if last and prompt.topic == last.topic), None)


def told_last(turn: Turn, member: Member) -> Incident | None:
    """The search whose officer wrote to a member with `tell`, if no page has asked them anything since."""
    prompts = {prompt.topic for prompt in turn.shared.prompts.get(member.id, [])}
    asking = [
        seen
        for seen in turn.seen
        if seen.member == member.id
        and (seen.topic in prompts or set(seen.topic.split("/")[:2]) & {*_ASKING, Topic.TOLD})
    ]
    last = max(asking, key=lambda seen: (seen.left_at, seen.page), default=None)
    for incident in turn.world.incidents.values():
        responder = incident.responders.get(member.id)
        if responder and responder.told and last and last.topic == incident.topic(Topic.TOLD):
            return incident
    return None


def as_message(question: Question, lead: str = "") -> Message:
    """A question about somebody's own words, with a button for each answer."""
    text, choices = sentences(lead, question.text), question.choices
    if question.offer and len(choices) == 1:
        yes, no = (
            Button("Yes, that is right", f"pick {question.id} 1"),
            Button("No", f"pick {question.id} no"),
        )
        return Message(text, reply="Reply Y or N.", buttons=(yes, no))
    buttons = [
        Button(f"{key}. {choice.label}", f"pick {question.id} {key}") for key, choice in choices.items()
    ]
    return Message(
        lines(text, *(button.label for button in buttons)),
        reply=f"Reply {listed([*choices, *['N'] * question.offer], 'or')}.",
        buttons=(*buttons, *[Button("No", f"pick {question.id} no")] * question.offer),
    )


def asked_since(turn: Turn, member: Member, question: Question) -> bool:
    """Whether a page that a bare yes or no could answer has reached a member since this question."""
    since = question.last_put(turn.written)
    asking = {*_ASKING, *((Topic.TOLD, Topic.UPDATE) if question.offer else ())}
    prompt = being_answered(turn, member)
    if prompt and prompt.at > since:
        return not prompt.closed
    return any(
        seen.member == member.id
        and seen.left_at >= since
        and seen.page > question.after_page
        and (
            set(seen.topic.split("/")[:2]) & asking
            or (prompt and not prompt.closed and seen.topic == prompt.topic)
        )
        for seen in turn.seen
    )


def forget(turn: Turn, incident: Incident) -> None:
    kept = {key: [p for p in all_ if p.incident != incident.id] for key, all_ in turn.shared.prompts.items()}
    turn.shared.prompts = {key: prompts for key, prompts in kept.items() if prompts}
