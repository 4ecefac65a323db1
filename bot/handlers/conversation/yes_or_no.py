"""A bare yes or no, read against the question that the bot last asked."""

import re

from bot.handlers.core import context
from bot.handlers.core.grammar import Words
from bot.handlers.safety.sos import SOFT
from bot.language import read_news, read_times, routine
from bot.model.incident import OUT, Place
from bot.model.members import Member
from bot.model.messages import Topic
from bot.model.phrases import fold, sentences
from bot.model.readings import Move, Status, Times
from bot.model.world import Prompt
from bot.protocol.core import questions
from bot.protocol.core.turn import Turn

YES = r"y|yes|yep|yeah"
NO = r"not yet|nope|no|n|nah|negative"


def answer_to_a_question(turn: Turn, member: Member, text: str, number: int | None) -> Words | None:
    """The command that a yes or no stands for, alone or with a time, if a question is open."""
    said = re.fullmatch(rf"(?:(?P<yes>{YES}|yup|ya|affirmative)|{NO})(?: (?P<rest>.+))?", fold(text))
    incident = turn.world.numbered(number) if number else None
    if not said or "?" in text:
        return None
    prompt = questions.being_answered(turn, member, incident, no=not said["yes"])
    if not (prompt := prompt or (_have_they_left(turn, member) if said["yes"] else None)):
        return None
    rest = re.sub(r"^\W*(?:not yet|\w+)\W*", "", text, flags=re.IGNORECASE) if said["rest"] else ""
    timed = read_times(rest, turn.local_now) != Times() and not context.answer(turn, member, rest).moving
    has_left = said["yes"] and prompt.yes.startswith("enroute") and _goes_with_leaving(turn, member, rest)
    # "N, Petra is driving" is no withdrawal.
    has_not = (
        not said["yes"] and prompt.no == "notyet" and not prompt.closed and not _withdraws(turn, member, rest)
    )
    if has_not and rest and (routine.hints_at_being_out(rest) or context.answer(turn, member, rest).moving):
        # "No, already on the road" and "no, going back home" are from a car.
        back = read_news(rest, turn.local_now, context.writer(turn, member)).move is Move.HOMEWARD
        return Words("homeward" if back else "enroute", rest, slash=False, bound=prompt.incident)
    if (
        rest
        and not (has_left or has_not)
        and (not timed or routine.unexplained(rest) or routine.refuses(rest))
    ):
        return None
    if prompt.closed:
        # A second or late "no" to "have you left?" is no withdrawal.
        asked = turn.world.incidents.get(prompt.incident)
        # A GDO's late yes is about their team, and no offer to go.
        if said["yes"] and asked and " for " in prompt.yes and not rest:
            return Words("ack", SOFT, slash=False, bound=asked.id)
        if said["yes"] or not (asked and asked.may_be_out(member.id)):
            return None
        verb = "notyet" if prompt.no == "notyet" and asked.place_of(member.id) is Place.READY else "problem"
        return Words(
            verb,
            rest if verb == "notyet" else f'Answered "{text}" to an earlier question',
            slash=False,
            bound=asked.id,
        )
    verb, _, options = (prompt.yes if said["yes"] else prompt.no).partition(" ")
    if verb == "problem" and rest:
        rest = text
    return Words(verb, sentences(options, rest), slash=False, bound=prompt.incident, confirmed=True)


def _goes_with_leaving(turn: Turn, member: Member, rest: str) -> bool:
    """Whether the words after a yes leave it an answer to "have you left?": "yes, on 211 now"."""
    reading = context.answer(turn, member, rest)
    answers_again = reading.status is not Status.UNCLEAR or reading.guess is not None
    return not (answers_again or routine.is_yet_to_leave(rest) or routine.objects(rest))


def _withdraws(turn: Turn, member: Member, rest: str) -> bool:
    return routine.refuses(rest) or context.answer(turn, member, rest).status is Status.NO


def _have_they_left(turn: Turn, member: Member) -> Prompt | None:
    """A GDO's open question, which the find has overtaken. Their yes must not settle a team that has left."""
    for prompt in turn.shared.prompts.get(member.id, [])[-1:]:
        incident = turn.world.incidents.get(prompt.incident)
        still_open = not prompt.closed and turn.saw(member, prompt.topic, prompt.at)
        if incident and incident.ending and still_open and prompt.yes.startswith("enroute for"):
            return prompt
    return None


def no_while_out(turn: Turn, member: Member, text: str) -> bool:
    """Whether a bare no may answer an earlier "is all well?". From a car or base it is no withdrawal."""
    if not re.fullmatch(NO, fold(text)):
        return False
    responders = (incident.responders.get(member.id) for incident in turn.world.incidents.values())
    before = ([visit.place for visit in r.visits if visit.at <= turn.written] for r in responders if r)
    out = any(places and places[-1] in OUT for places in before)
    last = max((seen for seen in turn.seen if seen.member == member.id), key=lambda s: s.page, default=None)
    return out and not (last and {Topic.CALLOUT, Topic.DUTY} & set(last.topic.split("/")[:2]))
