"""Which incident a message is for: by a name in it, by its sender's duty or place, or by asking."""

import re
from collections.abc import Sequence

from bot.handlers.core import context
from bot.handlers.core.command import Command
from bot.handlers.core.request import Request
from bot.language import searches
from bot.model.conference import Duty
from bot.model.incident import OUT, Incident
from bot.model.members import Member
from bot.model.messages import Message
from bot.model.phrases import excerpt, fold
from bot.model.readings import Status
from bot.model.world import Choice, Held
from bot.protocol.core import holders, questions
from bot.protocol.core.turn import Turn

# The AO is not among these, since an agency may ring an AO about any search.
_OF_ONE_SEARCH = (Duty.IC, Duty.AR, Duty.DS, Duty.CDO, Duty.GR)
# These answer a page, which may be from a search other than the sender's own.
_ANSWERS = ("take", "pass", "101", "avail")
_CLAUSE_END = re.compile(r"[,;.\n]\s|\s(?:but|and)\s", re.IGNORECASE)


def descriptions(incidents: Sequence[Incident]) -> dict[int, str]:
    return {incident.id: incident.details or incident.title for incident in incidents}


def mentions(turn: Turn, text: str) -> list[searches.Mention]:
    """Where a text names one of the open incidents, if several are open."""
    if not turn.several:
        return []
    taken = {word for word in fold(text).split() if turn.roster.matching(word) or turn.conference.group(word)}
    return searches.mentions(text, descriptions(turn.world.open_incidents), taken)


def by_name(turn: Turn, text: str) -> list[tuple[Incident, str]]:
    """Each incident that a text says it is for, with what it says to that one, less the name."""
    named = [mention for mention in mentions(turn, text) if mention.pointed]
    if len({mention.search for mention in named}) == 1:
        return [(turn.world.incidents[named[0].search], searches.without(text, named))]
    parts = _CLAUSE_END.split(text) if named else []
    each = [by_name(turn, part) for part in parts] if parts[1:] else []
    return [one[0] for one in each] if all(len(one) == 1 and one[0][1] for one in each) else []


def own(member: Member, incidents: Sequence[Incident], *, by_place: bool = True) -> Incident | None:
    """The one search on which a member has a duty, or is out."""
    theirs = [
        incident
        for incident in incidents
        if any(duty in _OF_ONE_SEARCH for duty in holders.duties_of(incident, member))
        or (by_place and incident.place_of(member.id) in OUT)
    ]
    return theirs[0] if len(theirs) == 1 else None


def meant(command: Command, request: Request, incidents: Sequence[Incident]) -> Incident | None:
    """The incident that a command names, or else its sender's own. None if the two disagree."""
    turn, member = request.turn, request.member
    theirs = None if command.verb in _ANSWERS else own(member, incidents, by_place=command.may.anyone)
    named = [] if command.verb == "avail" else mentions(turn, request.text)
    if theirs:
        return theirs if all(mention.search == theirs.id for mention in named) else None
    if len({mention.search for mention in named}) == 1 and any(mention.pointed for mention in named):
        return next((incident for incident in incidents if incident.id == named[0].search), None)
    return None


def ask_which(request: Request, incidents: list[Incident]) -> None:
    """Ask which incident is meant. An answer to a callout is kept and chased until its writer says."""
    replier, answers = request.replier, request.verb == "avail" and request.fields is None
    reading = request.answer()
    counts = context.report(request.turn, request.text, request.at).counts
    if answers and replier.standing and reading.status is Status.UNCLEAR and counts is None:
        # These words are about the open question, and must not take the place of what waits on it.
        passed = request.pass_on(incidents[-1], request.text)
        replier.puzzled(Message(f'I could not read "{excerpt(request.text, 40)}". {passed}'))
        return
    # Riders whom it names must not be lost if the question is never answered.
    if (
        request.verb in ("avail", "enroute")
        and context.hints(request.turn, request.member, request.text).others
    ):
        request.pass_on(incidents[-1], request.said or request.words)
    choices = {str(i.number): _for(request, i) for i in incidents}
    # Someone who has set out is chased as a traveller.
    chased = answers and not reading.moving
    replier.ask("Which incident is that for? It counts once you choose.", choices, awaits="avail" * chased)
    held = replier.conversation.held
    if chased and not (held and held.ending):
        keys = [incident.id for incident in incidents]
        replier.hold(Held(member=request.member.id, words=excerpt(request.text), answer=True, incidents=keys))


def _for(request: Request, incident: Incident) -> Choice:
    """The request, for one incident. Where "have you left?" is open, a bare no is an answer to that."""
    choice = request.again(incident.heading, incident=incident)
    bare = request.verb == "avail" and fold(request.text) in ("n", "no", "nope", "nah")
    prompt = questions.being_answered(request.turn, request.member, incident, no=True) if bare else None
    if prompt and not prompt.closed and prompt.no == "notyet":
        choice.text = "/callout notyet"
    return choice


def over(turn: Turn, incident: Incident) -> str:
    when = f" at {turn.clock(incident.closed_at)}" if incident.closed_at else ""
    return f"That is over: {incident.name} closed{when}."
