"""`ask` and `where`: the bot answers what it knows, and a person gets the rest."""

from collections.abc import Sequence

from bot.handlers.core.command import Command, Scope
from bot.handlers.core.permissions import LEVEL_SETTER, OFFICER_OR_GDO
from bot.handlers.core.request import Request
from bot.language import read_distress
from bot.language.queries import GROUP, MEMBER, SEARCH, About, Names, Query, read_query
from bot.model.incident import Incident, Place
from bot.model.members import Member
from bot.model.messages import Message
from bot.model.phrases import excerpt, fold, lines, sentences
from bot.model.readings import Distress, Status
from bot.model.refusal import Refused
from bot.protocol.core import holders
from bot.protocol.core.turn import Turn
from bot.protocol.safety import attention
from bot.protocol.views import answers
from bot.protocol.views.answers import Answer
from bot.protocol.views.owed import Owed

_CAN_ANSWER = (
    "I can say where base is, when to come, whether it is still on, who is in command and who is going."
)
# All that is still of use to someone who has been called off.
_PEOPLE_TO_RING = (About.COMMAND, About.CALL, About.GDO)


def read(turn: Turn, text: str) -> Query:
    """Read a message for questions, knowing the names of the groups and the searches."""
    names = Names(
        frozenset(group.name.lower() for group in turn.conference.groups),
        frozenset(
            word for incident in turn.world.incidents.values() for word in fold(incident.title).split()
        ),
        turn.roster.matching,
        turn.conference.vocabulary,
    )
    return read_query(text, names)


def ask(request: Request) -> None:
    if not request.text:
        raise Refused(f"Put your question after it: /callout ask who is IC. {_CAN_ANSWER}")
    _respond(request, read(request.turn, request.text), request.text)


def where(request: Request) -> None:
    turn, words = request.turn, sentences(request.verb, request.text)
    query = read(turn, words)
    if query.rest and request.verb == "directions" and LEVEL_SETTER.allows(turn, request.member, None):
        raise Refused(f"Nothing was changed. To set them: /callout form directions={excerpt(request.text)}")
    _respond(request, query if query.about else query._replace(about=(About.WHERE,)), words)


def _respond(request: Request, query: Query, words: str) -> None:
    """Answer a message that holds nothing to record. Unless it is all understood, a person gets it too."""
    turn, member = request.turn, request.member
    incidents = _meant(request, query)
    passed = ""
    minding = [*turn.world.out_on(member.id), *(i for i in incidents if i.open)]
    if not minding and read_distress(words) >= Distress.TROUBLE:
        minding = list(reversed(turn.world.incidents.values()))
    if not query.whole and minding:
        passed = f'I did not understand all of "{excerpt(words, 40)}". {request.pass_on(minding[0], words)}'
    elif set(query.about) & {About.ON, About.WHO} and (waiting := _awaiting_a_person(turn, member)):
        # "Any update?" may be about the trouble that they wrote of.
        passed = f"If that is about your earlier message: {request.pass_on(waiting, words)}"
    request.passed_on = True
    _reply(request, query, incidents, passed)


def _awaiting_a_person(turn: Turn, member: Member) -> Incident | None:
    for incident in turn.world.out_on(member.id):
        theirs = (item.words for item in incident.attention if item.member == member.id)
        if any(read_distress(words) >= Distress.TROUBLE for words in theirs):
            return incident
    return None


def answer(request: Request, question: str) -> None:
    """Answer the question in a message whose other words have been dealt with, and have had their reply."""
    query = read(request.turn, question)
    _reply(request, query, _meant(request, query), "", remind=False)


def _meant(request: Request, query: Query) -> list[Incident]:
    """The searches to answer for. Asking which would cost as many texts as answering for each."""
    world, member = request.turn.world, request.member
    out, opened = world.out_on(member.id), world.open_incidents
    title = set(query.names(SEARCH))
    titled = [i for i in world.incidents.values() if title and title <= set(fold(i.title).split())]
    if named := [request.target] if request.target else [i for i in titled if i.open] or titled[-1:]:
        # An order to turn around leads, whichever search they ask about.
        return [i for i in out if i not in named and _called_off(request.turn, i, member)] + named
    if any(incident.place_of(member.id) is not Place.HOMEWARD for incident in out):
        return out
    theirs = out or [i for i in opened if _taking_part(i, member)]
    if theirs and not any(i.responding and i not in out for i in theirs):
        theirs += [i for i in opened if i.responding and i.level and i not in theirs]
    recent = [i for i in world.incidents.values() if i.level or i.ending]
    return theirs or [i for i in opened if i.level] or opened or recent[-1:]


def _called_off(turn: Turn, incident: Incident, member: Member) -> bool:
    order = answers.order(turn, incident, member)
    return order is not None and bool(order.buttons)


def _taking_part(incident: Incident, member: Member) -> bool:
    return incident.status_of(member.id) is Status.YES or bool(holders.duties_of(incident, member))


def _reply(
    request: Request, query: Query, incidents: Sequence[Incident], passed: str, *, remind: bool = True
) -> None:
    turn, member = request.turn, request.member
    if not incidents:
        text = "No search is running. To report one, send /callout 100 and what you know."
        request.reply(sentences(text, "In an emergency call 911."))
    for incident in incidents:
        order = answers.order(turn, incident, member)
        afield = incident.afield(member.id)
        said = [
            _answer(request, incident, about, query)
            for about in query.about
            if not order or about in _PEOPLE_TO_RING or (afield and about is About.WHERE)
        ]
        if not passed and not all(one.known for one in said):
            # It was understood, so only a team that cannot find base is worth a phone call.
            passed = str(attention.from_member(turn, incident, member, query.question, chased=afield))
        desk = "" if set(query.about) & set(_PEOPLE_TO_RING) else answers.dispatch(turn, incident)
        step = answers.next_step(turn, incident, member) if remind else Owed("", ())
        step = order if order and order.buttons else step
        text = lines(
            order.text if order else "",
            *dict.fromkeys(one.text for one in said),
            passed,
            desk if About.WHERE in query.about else "",
            step.text if step is not order else "",
            f"This is {incident.name}." if turn.several or incidents[1:] else "",
        )
        request.replier.say(Message(text or _CAN_ANSWER, buttons=step.buttons), incident)
        passed = ""


def _answer(request: Request, incident: Incident, about: About, query: Query) -> Answer:
    turn, member = request.turn, request.member
    group = next((g.name for g in turn.conference.groups if g.name.lower() in query.names(GROUP)), "")
    if about is About.WHO:
        sees_answers = OFFICER_OR_GDO.allows(turn, member, incident)
        names = query.names(MEMBER)
        # Two words may be one member's names, or two members.
        people = turn.roster.matching(" ".join(names)) if names else []
        if people := people or [one for name in names for one in turn.roster.matching(name)]:
            return answers.are_they_going(turn, incident, people, sees_answers=sees_answers)
        return answers.who_is_going(turn, incident, member, group, sees_answers=sees_answers)
    if about is About.GDO:
        return answers.own_gdo(turn, incident, member, group)
    view = {
        About.WHERE: answers.where,
        About.WHEN: answers.when,
        About.ON: answers.still_on,
        About.COMMAND: answers.in_command,
        About.CALL: answers.whom_to_ring,
    }[about]
    return view(turn, incident, member)


COMMANDS = (
    Command(
        "where",
        "",
        "get directions, the latest updates and whom to ring",
        where,
        scope=Scope.NONE,
        aliases=("directions",),
    ),
    Command(
        "ask",
        "QUESTION",
        "ask when to come, whether it is still on, who is in command or who is going",
        ask,
        scope=Scope.NONE,
    ),
)
